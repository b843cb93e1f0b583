//! What `serve` says as it runs: a JSON line on stdout for each notice, and troubles on stderr too.
//!
//! Each stream is written by a thread of its own, so a reader that stalls never stalls the printer.

use std::io::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use crossbeam_channel::{Receiver, Sender, bounded};
use serde_json::{Value, json};

use super::output::tell;
use crate::engine::{Notice, NoticeHandler};
use crate::spawn;
use crate::station::FleetNoticeHandler;
use crate::text::json::write_json;
use crate::text::packed_hex;

/// When this many lines wait for stdout, later ones are dropped and counted.
const MAX_UNREAD_LINES: usize = 4096;
const MAX_UNREAD_TROUBLES: usize = 64;
/// Lines that come in a burst are written together, in batches of about this many bytes.
const BATCH_SIZE: usize = 1 << 16;
/// At the end, the longest to wait for stdout to take the last lines.
const MAX_FINISH_TIME: Duration = Duration::from_secs(1);

#[derive(Default)]
struct Losses {
    lines: AtomicU64,
    /// The first thing that could not be stored or forwarded.
    first_data: OnceLock<String>,
}

#[derive(Clone)]
struct NoticeSender {
    lines: Sender<Value>,
    troubles: Sender<String>,
    losses: Arc<Losses>,
}

impl NoticeSender {
    /// `printer` is the name of the printer that it comes from, in a shop.
    fn send(&self, printer: Option<&str>, notice: Notice) {
        if let Notice::Lost(message) = &notice {
            self.losses.first_data.get_or_init(|| message.clone());
        }
        if let Notice::Trouble(trouble) | Notice::Lost(trouble) = &notice {
            let message = match printer {
                Some(name) => format!("{name}: {trouble}"),
                None => trouble.clone(),
            };
            self.troubles.try_send(message).ok();
        }
        // The notice becomes JSON before it waits, so that it does not keep its paper in memory.
        let line = || {
            let mut line = to_json(notice);
            if let Some(name) = printer {
                line["printer"] = name.into();
            }
            line
        };
        if self.lines.is_full() || self.lines.try_send(line()).is_err() {
            self.losses.lines.fetch_add(1, Ordering::SeqCst);
        }
    }
}

/// Holds notices until `start_writing`, so that the `ready` line comes first.
pub struct NoticeQueue {
    sender: NoticeSender,
    lines: Receiver<Value>,
    troubles: Receiver<String>,
}

impl NoticeQueue {
    pub fn new() -> Self {
        let (line_sender, lines) = bounded(MAX_UNREAD_LINES);
        let (trouble_sender, troubles) = bounded(MAX_UNREAD_TROUBLES);
        let sender = NoticeSender {
            lines: line_sender,
            troubles: trouble_sender,
            losses: Arc::default(),
        };
        Self {
            sender,
            lines,
            troubles,
        }
    }

    pub fn handler(&self) -> NoticeHandler {
        let sender = self.sender.clone();
        Arc::new(move |notice| sender.send(None, notice))
    }

    pub fn fleet_handler(&self) -> FleetNoticeHandler {
        let sender = self.sender.clone();
        Arc::new(move |_, name, notice| sender.send(Some(name), notice))
    }

    pub fn start_writing(self) -> io::Result<NoticeWriter> {
        let Self {
            sender,
            lines,
            troubles,
        } = self;
        let (running, finished) = bounded(0);
        let losses = sender.losses.clone();
        let write_stdout = move || {
            // If stdout has closed, the printer goes on without it.
            write_lines(&lines, &losses).ok();
            drop(running);
        };
        let write_stderr = move || {
            for trouble in troubles {
                tell(&trouble);
            }
        };
        spawn::thread("stdout", write_stdout)?;
        spawn::thread("stderr", write_stderr)?;
        Ok(NoticeWriter {
            finished,
            losses: sender.losses,
        })
    }
}

pub struct NoticeWriter {
    /// Disconnects when the last line has been written.
    finished: Receiver<()>,
    losses: Arc<Losses>,
}

impl NoticeWriter {
    /// Call it once the engine has stopped. If any data was lost, returns the first message about that.
    pub fn finish(self) -> Option<String> {
        self.finished.recv_timeout(MAX_FINISH_TIME).ok();
        self.losses.first_data.get().cloned()
    }
}

fn write_lines(lines: &Receiver<Value>, losses: &Losses) -> io::Result<()> {
    let mut batch = Vec::new();
    for line in lines {
        let dropped = losses.lines.swap(0, Ordering::SeqCst);
        if dropped > 0 {
            write_json(&mut batch, &json!({"kind": "dropped", "lines": dropped}))?;
        }
        write_json(&mut batch, &line)?;
        if lines.is_empty() || batch.len() > BATCH_SIZE {
            io::stdout().write_all(&batch)?;
            batch.clear();
        }
    }
    Ok(())
}

fn to_json(notice: Notice) -> Value {
    match notice {
        Notice::Receipt {
            number,
            paper,
            report,
        } => json!({
            "kind": "receipt",
            "number": number,
            "width": paper.width(),
            "height": paper.height(),
            "cut": paper.pieces.first().map(|piece| piece.cut),
            "text": paper.text(),
            "report": report.as_ref().map(|path| path.to_string_lossy()),
        }),
        Notice::Event(event) => json!(event),
        Notice::Diagnostic(diagnostic) => {
            let mut line = json!(diagnostic);
            line["kind"] = "diagnostic".into();
            line
        }
        Notice::Reply {
            client,
            source,
            bytes,
        } => json!({
            "kind": "reply",
            "client": client,
            "from": source,
            "bytes": packed_hex(&bytes),
        }),
        Notice::Trouble(message) | Notice::Lost(message) => {
            json!({"kind": "notice", "message": message})
        }
    }
}
