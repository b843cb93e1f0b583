//! Writes down what the printer did and why: diagnostics, events, replies and the commands read.
//!
//! All of it goes into the journal of the piece that is being printed. What the outside world
//! must hear of at once is also put out as an [`Output`].

mod budget;
mod commands;
mod diagnostics;
mod sources;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

pub use self::budget::{Budget, LimitExceeded};
pub use self::diagnostics::CommandNames;
use self::sources::JobSources;
use super::Options;
use crate::paper::{Diagnostic, Event, EventKind, Journal, Piece};
use crate::units::{Dots, Offset};

/// An event is priced as its JSON, which is what a report has to hold.
const BYTES_PER_EVENT: usize = 200;
/// A reply is priced as its own bytes and this many more.
const BYTES_PER_REPLY: usize = 64;

/// One sender of bytes. Replies go back to it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Host(pub u64);

/// How a host is connected. Some languages frame their replies for a network.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HostLink {
    Network,
    Cable,
}

/// A status that a host was sent, and what it means.
#[derive(Debug)]
pub struct StatusAnswer {
    /// The command that asked for it, such as `DLE EOT 4`.
    pub asked: String,
    pub reply: Vec<u8>,
    /// The conditions that it reports, such as "Paper out".
    pub conditions: Vec<&'static str>,
}

#[derive(Debug)]
pub enum Output {
    Reply(Host, Vec<u8>),
    /// What a reply means, for the timeline. This is not sent to the host.
    Status(Host, StatusAnswer),
    Receipt(Box<Piece>),
    Event(Event),
    /// A diagnostic that is the first of its kind on this piece of paper.
    Diagnostic(Diagnostic),
    /// The non-volatile memory has changed, and should be saved.
    Stored,
    /// The printer has cleared its buffers, so what waits to be sent to it must go too. It names
    /// the host that asked for this, if one did.
    Flush(Option<Host>),
    PoweredOn,
    /// The job has passed a limit, and the rest of it is dropped.
    Refused(LimitExceeded),
}

pub struct Recorder {
    journal: Journal,
    outputs: Vec<Output>,
    budget: Budget,
    keep_bytes: bool,
    keep_commands: bool,
    /// The place of the next unread byte, in all that the printer has read.
    offset: Offset,
    /// The bytes and the name of the command that is being carried out.
    command_bytes: Range<Offset>,
    command_name: Cow<'static, str>,
    command_names: &'static CommandNames,
    /// The row of the piece that is under the print head.
    row: Dots,
    /// The host whose bytes are being read.
    host: Host,
    /// The hosts that are connected. With `Timing::Batch` there are none.
    links: BTreeMap<Host, HostLink>,
    can_reply: bool,
    /// The bytes whose troubles have been put down to one mistake, and are not reported one by one.
    explained: Range<Offset>,
    sources: Option<JobSources>,
}

impl Recorder {
    pub fn new(options: &Options) -> Self {
        Self {
            journal: Journal::default(),
            outputs: Vec::new(),
            budget: Budget::new(options.max_length),
            keep_bytes: options.keep_bytes,
            keep_commands: options.keep_commands,
            offset: 0,
            command_bytes: 0..0,
            command_name: Cow::Borrowed(""),
            command_names: &CommandNames::IN_WORDS,
            row: Dots::ZERO,
            host: Host::default(),
            links: BTreeMap::new(),
            can_reply: true,
            explained: 0..0,
            sources: None,
        }
    }

    pub fn journal(&self) -> &Journal {
        &self.journal
    }

    pub fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }

    pub fn host(&self) -> Host {
        self.host
    }

    pub fn set_host(&mut self, host: Host) {
        self.host = host;
    }

    pub fn connect(&mut self, host: Host, link: HostLink) {
        self.links.insert(host, link);
    }

    pub fn disconnect(&mut self, host: Host) {
        self.links.remove(&host);
    }

    /// Every host that is connected, and the one whose bytes are being read.
    pub fn hosts(&self) -> Vec<Host> {
        let mut hosts: Vec<Host> = self.links.keys().copied().collect();
        if !self.links.contains_key(&self.host) {
            hosts.push(self.host);
        }
        hosts
    }

    pub fn is_on_network(&self, host: Host) -> bool {
        self.links.get(&host) == Some(&HostLink::Network)
    }

    pub fn row(&self) -> Dots {
        self.row
    }

    pub fn set_row(&mut self, row: Dots) {
        self.row = row;
    }

    /// A parallel interface carries no replies.
    pub fn set_can_reply(&mut self, can_reply: bool) {
        self.can_reply = can_reply;
    }

    pub fn output(&mut self, output: Output) {
        self.outputs.push(output);
    }

    pub fn take_outputs(&mut self) -> Vec<Output> {
        std::mem::take(&mut self.outputs)
    }

    pub fn nv_changed(&mut self) {
        if !matches!(self.outputs.last(), Some(Output::Stored)) {
            self.outputs.push(Output::Stored);
        }
    }

    /// Records an event that the command at `offset` caused.
    pub fn event(&mut self, kind: EventKind, offset: Offset) {
        let event = Event { kind, offset };
        self.budget.keep(BYTES_PER_EVENT);
        self.journal.events.push(event);
        self.outputs.push(Output::Event(event));
    }

    /// Answers the host whose bytes are being read.
    pub fn reply(&mut self, bytes: &[u8]) {
        let in_job = true;
        self.reply_to(self.host, bytes, in_job);
    }

    /// Answers a question that is not about the status. `subject` says for the timeline what the answer holds.
    pub fn reply_about(&mut self, subject: &'static str, bytes: &[u8]) {
        self.reply(bytes);
        let answer = StatusAnswer {
            asked: self.command_name().into(),
            reply: bytes.to_vec(),
            conditions: vec![subject],
        };
        self.explain_status(self.host, answer);
    }

    /// Answers any host. The reply goes into the journal only if it belongs to the job in print.
    pub fn reply_to(&mut self, host: Host, bytes: &[u8], in_job: bool) {
        if !self.can_reply || bytes.is_empty() {
            return;
        }
        if in_job {
            self.budget.keep(BYTES_PER_REPLY + bytes.len());
            self.journal.replies.extend_from_slice(bytes);
            self.add_reply_to_record(bytes);
        }
        self.outputs.push(Output::Reply(host, bytes.to_vec()));
    }

    /// Says what a reply to this host means, for the timeline.
    pub fn explain_status(&mut self, host: Host, answer: StatusAnswer) {
        if self.can_reply && !answer.reply.is_empty() && self.links.contains_key(&host) {
            self.outputs.push(Output::Status(host, answer));
        }
    }

    /// Moves the journal into a piece that has just been cut off, and puts that piece out as a receipt.
    pub fn finish_piece(&mut self, mut piece: Piece) {
        piece.journal = self.restart_journal();
        self.outputs.push(Output::Receipt(piece.into()));
    }

    /// Starts an empty journal at the next unread byte, and returns the old one.
    pub fn restart_journal(&mut self) -> Journal {
        let fresh = Journal {
            origin: self.offset,
            ..Journal::default()
        };
        std::mem::replace(&mut self.journal, fresh)
    }
}
