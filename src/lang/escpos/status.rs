//! Encodes the device's signals as ESC/POS status bytes, and sends automatic status back (ASB).

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use crate::device::hardware::Signals;
use crate::device::{Host, Recorder, StatusAnswer};
use crate::profile::{Fault, Profile, Query, Signal, StatusByte};

const WORK_PER_SUBSCRIBER: Duration = Duration::from_nanos(500);

// The bits of `GS a`, each of which asks to hear of one kind of change.
const WATCH_DRAWER: u8 = 0x01;
const WATCH_ONLINE: u8 = 0x02;
const WATCH_ERRORS: u8 = 0x04;
const WATCH_PAPER: u8 = 0x08;
const WATCH_BUTTONS: u8 = 0x40;
pub const ALL_WATCH_BITS: u8 =
    WATCH_DRAWER | WATCH_ONLINE | WATCH_ERRORS | WATCH_PAPER | WATCH_BUTTONS;

/// Custom's full status starts with this byte. The next has a bit for each of the four status bytes that may follow.
const FULL_STATUS_START: u8 = 0x10;
pub const ALL_FOUR_BYTES: u8 = 0x0F;

fn answer(asked: String, layout: &[&StatusByte], signals: Signals) -> StatusAnswer {
    StatusAnswer {
        asked,
        reply: layout.iter().map(|byte| signals.value_of(byte)).collect(),
        conditions: signals.names_in(layout.iter().copied()),
    }
}

/// The answer to a status query. Its reply is empty if this model does not answer that query.
pub fn answer_to(query: Query, profile: &Profile, signals: Signals) -> StatusAnswer {
    answer(
        query.to_string(),
        profile.status_byte(query).as_slice(),
        signals,
    )
}

pub fn automatic_status(profile: &Profile, signals: Signals) -> StatusAnswer {
    answer(
        "automatic status".into(),
        &automatic_status_layout(profile),
        signals,
    )
}

pub fn full_status(profile: &Profile, signals: Signals) -> StatusAnswer {
    part_of_full_status(ALL_FOUR_BYTES, profile, signals)
}

fn part_of_full_status(wanted: u8, profile: &Profile, signals: Signals) -> StatusAnswer {
    let numbers = (1..=4).filter(|number| wanted & (1 << (number - 1)) != 0);
    let layout: Vec<_> = numbers
        .filter_map(|number| profile.status_byte(Query::Frame(number)))
        .collect();
    let mut status = answer("full status".into(), &layout, signals);
    status.reply.splice(..0, [FULL_STATUS_START, wanted]);
    status
}

fn automatic_status_layout(profile: &Profile) -> Vec<&StatusByte> {
    (1..=u8::MAX)
        .map_while(|number| profile.status_byte(Query::Asb(number)))
        .collect()
}

/// The bits of `GS a` that ask for changes in this signal.
fn watched_by(signal: Signal) -> u8 {
    match signal {
        Signal::DrawerPinHigh => WATCH_DRAWER,
        Signal::Offline | Signal::Fault(Fault::CoverOpen) => WATCH_ONLINE,
        Signal::FeedButton => WATCH_ONLINE | WATCH_BUTTONS,
        Signal::Fault(Fault::PaperNearEnd | Fault::PaperOut) => WATCH_PAPER,
        _ => WATCH_ERRORS,
    }
}

/// What a host has asked to hear of.
#[derive(Clone, Copy)]
enum Interest {
    /// Automatic status back. It holds the parameter of `GS a`, which is made of the `WATCH_` bits.
    Changes(u8),
    /// Custom's full status. It holds a bit for each of the status bytes that the host wants.
    FullStatusBytes(u8),
}

impl Interest {
    /// The status with only the signals that the host watches. A change in this value is what triggers a report.
    fn watched_status(self, profile: &Profile, signals: Signals) -> Vec<u8> {
        let Self::Changes(watched) = self else {
            return self.status(profile, signals).reply;
        };
        let is_watched = |signal| watched_by(signal) & watched != 0;
        let layout = automatic_status_layout(profile);
        layout
            .iter()
            .map(|byte| signals.value_counting(byte, is_watched))
            .collect()
    }

    fn status(self, profile: &Profile, signals: Signals) -> StatusAnswer {
        match self {
            Self::Changes(_) => automatic_status(profile, signals),
            Self::FullStatusBytes(wanted) => part_of_full_status(wanted, profile, signals),
        }
    }
}

struct Subscription {
    interest: Interest,
    last_seen: Vec<u8>,
}

/// The hosts that have turned automatic status on.
pub struct AutomaticStatus {
    profile: Arc<Profile>,
    subscriptions: BTreeMap<Host, Subscription>,
}

impl AutomaticStatus {
    pub fn new(profile: Arc<Profile>) -> Self {
        Self {
            profile,
            subscriptions: BTreeMap::new(),
        }
    }

    /// Subscribes the host whose bytes are being read. It gets the present status at once.
    pub fn subscribe(&mut self, watched: u8, signals: Signals, recorder: &mut Recorder) {
        self.add(Interest::Changes(watched), signals, recorder.host());
        let status = automatic_status(&self.profile, signals);
        recorder.reply(&status.reply);
        recorder.explain_status(recorder.host(), status);
    }

    /// Like [`Self::subscribe`], for Custom's full status, which is sent only at a change.
    pub fn subscribe_to_full(&mut self, wanted: u8, signals: Signals, recorder: &Recorder) {
        self.add(Interest::FullStatusBytes(wanted), signals, recorder.host());
    }

    fn add(&mut self, interest: Interest, signals: Signals, host: Host) {
        let last_seen = interest.watched_status(&self.profile, signals);
        self.subscriptions.insert(
            host,
            Subscription {
                interest,
                last_seen,
            },
        );
    }

    pub fn unsubscribe(&mut self, host: Host) {
        self.subscriptions.remove(&host);
    }

    pub fn unsubscribe_all(&mut self) {
        self.subscriptions.clear();
    }

    /// Sends the whole status to each host for which something that it watches has changed.
    pub fn report(&mut self, signals: Signals, recorder: &mut Recorder) {
        for (&host, subscription) in &mut self.subscriptions {
            recorder.budget().spend(WORK_PER_SUBSCRIBER);
            let seen = subscription.interest.watched_status(&self.profile, signals);
            if seen != subscription.last_seen {
                subscription.last_seen = seen;
                let status = subscription.interest.status(&self.profile, signals);
                recorder.reply_to(host, &status.reply, host == recorder.host());
                recorder.explain_status(host, status);
            }
        }
    }
}
