//! What the engine tells whoever started it.

use std::path::PathBuf;
use std::sync::Arc;

use crate::export::Paper;
use crate::paper::{Diagnostic, Event};

#[derive(Debug)]
pub enum Notice {
    /// A receipt is finished. With `--out`, its files have been written, and `report` is the last of them.
    Receipt {
        number: u64,
        paper: Paper,
        report: Option<PathBuf>,
    },
    Event(Event),
    Diagnostic(Diagnostic),
    /// While jobs are forwarded, one of the two printers has answered a client.
    Reply {
        client: String,
        source: ReplySource,
        bytes: Vec<u8>,
    },
    /// Something outside the printer went wrong, or came right again.
    Trouble(String),
    /// Something could not be stored or forwarded, and now never will be.
    Lost(String),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum ReplySource {
    RealPrinter,
    /// The model's replies are only shown to the user. The client never gets them.
    Model,
}

/// Receives each notice. It is called on the engine's own threads, so it must not block.
pub type NoticeHandler = Arc<dyn Fn(Notice) + Send + Sync>;
