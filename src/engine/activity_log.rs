//! Records in the timeline what the engine sees: who comes and goes, what they ask, and how the printer changes.

use std::collections::{BTreeMap, BTreeSet};

use super::ClientKind;
use super::client::Client;
use crate::device::StatusAnswer;
use crate::paper::{EventKind, Piece};
use crate::printer::{Host, Printer};
use crate::profile::{Fault, Profile, Switches};
use crate::store::{Activity, History, JobSender, json_name};
use crate::text::packed_hex;

pub struct ActivityLog {
    history: History,
    connections: BTreeMap<Host, OpenConnection>,
    /// The client that had the latest turn. It may have disconnected by the time that its paper is torn off.
    latest_sender: JobSender,
    /// The power, faults and switches as they were at the last check, so that only changes are recorded.
    power: bool,
    faults: BTreeSet<Fault>,
    switches: Switches,
}

struct OpenConnection {
    client: JobSender,
    bytes: u64,
    /// Whether the timeline has its `Connected` entry. A serial or virtual port is open from the start, so it gets the
    /// entry only when its first bytes arrive.
    is_recorded: bool,
}

impl OpenConnection {
    fn record_once(&mut self, history: &History) {
        if !self.is_recorded {
            self.is_recorded = true;
            history.record(Activity::Connected {
                client: self.client.clone(),
            });
        }
    }
}

impl ActivityLog {
    pub fn start(history: History, printer: &Printer) -> Self {
        history.record(Activity::Started {
            model: printer.profile().id.clone(),
        });
        Self {
            history,
            connections: BTreeMap::new(),
            latest_sender: JobSender::default(),
            power: printer.is_on(),
            faults: BTreeSet::new(),
            switches: printer.non_volatile().switches.clone(),
        }
    }

    /// Records each change of the power, the faults and the switches since the last call.
    pub fn follow(&mut self, printer: &Printer) {
        if self.power != printer.is_on() {
            self.power = printer.is_on();
            self.history.record(Activity::Power { on: self.power });
        }
        self.follow_faults(printer.faults());
        self.follow_switches(printer.profile(), &printer.non_volatile().switches);
    }

    /// Records the faults that have come or gone. Unlike the power, they can change while the printer works on a job.
    pub fn follow_faults(&mut self, faults: &BTreeSet<Fault>) {
        if *faults == self.faults {
            return;
        }
        for fault in names_of_missing(&self.faults, faults) {
            self.history.record(Activity::Cleared { fault });
        }
        for fault in names_of_missing(faults, &self.faults) {
            self.history.record(Activity::Fault { fault });
        }
        self.faults = faults.clone();
    }

    fn follow_switches(&mut self, profile: &Profile, switches: &Switches) {
        if *switches == self.switches {
            return;
        }
        let before = profile.positions(&self.switches);
        for (key, value) in profile.positions(switches) {
            if before.get(&key) != Some(&value) {
                self.history.record(Activity::Setting { key, value });
            }
        }
        self.switches = switches.clone();
    }

    pub fn connected(&mut self, host: Host, client: &Client) {
        let mut connection = OpenConnection {
            client: JobSender {
                link: client.kind().key().into(),
                name: client.label().into(),
            },
            bytes: 0,
            is_recorded: false,
        };
        if !matches!(client.kind(), ClientKind::VirtualPort | ClientKind::Serial) {
            connection.record_once(&self.history);
        }
        self.connections.insert(host, connection);
    }

    pub fn received(&mut self, host: Host, bytes: usize) {
        if let Some(connection) = self.connections.get_mut(&host) {
            connection.record_once(&self.history);
            connection.bytes += bytes as u64;
        }
    }

    pub fn disconnected(&mut self, host: Host) {
        if let Some(connection) = self.connections.remove(&host)
            && connection.is_recorded
        {
            self.history.record(Activity::Disconnected {
                client: connection.client,
                bytes: connection.bytes,
            });
        }
    }

    pub fn turn_started(&mut self, host: Host) {
        if let Some(connection) = self.connections.get(&host) {
            self.latest_sender = connection.client.clone();
        }
    }

    /// Who sent a piece of paper that has just come off. A self-test, or paper fed by hand, has no sender.
    pub fn sender_of(&self, piece: &Piece, is_in_turn: bool) -> JobSender {
        if is_in_turn || !piece.journal.bytes.is_empty() {
            self.latest_sender.clone()
        } else {
            JobSender::default()
        }
    }

    pub fn status(&self, host: Host, answer: StatusAnswer) {
        let Some(connection) = self.connections.get(&host) else {
            return;
        };
        let conditions = answer.conditions.join(", ").to_lowercase();
        self.history.record(Activity::Status {
            client: connection.client.clone(),
            asked: answer.asked,
            reply: packed_hex(&answer.reply),
            answer: if conditions.is_empty() {
                "all is well".into()
            } else {
                conditions
            },
        });
    }

    pub fn event(&self, event: EventKind) {
        if let Some(activity) = Activity::of_event(event) {
            self.history.record(activity);
        }
    }

    pub fn model_changed(&mut self, printer: &Printer) {
        self.history.record(Activity::Model {
            model: printer.profile().id.clone(),
        });
        self.power = printer.is_on();
        self.switches = printer.non_volatile().switches.clone();
    }

    pub fn notice(&self, message: &str) {
        self.history.record(Activity::Notice {
            message: message.into(),
        });
    }
}

/// The names of the faults that are in `faults` and not in `others`. Running out of paper trips the near-end sensor
/// too, which is not listed as a second fault.
fn names_of_missing(faults: &BTreeSet<Fault>, others: &BTreeSet<Fault>) -> Vec<String> {
    let mut missing = faults - others;
    if missing.contains(&Fault::PaperOut) {
        missing.remove(&Fault::PaperNearEnd);
    }
    missing.iter().map(json_name).collect()
}
