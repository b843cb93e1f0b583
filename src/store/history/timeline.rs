//! The latest entries of a timeline, with polling folded.
//!
//! A POS may ask for the status many times a second, and often on a new connection each time. So a question that gets
//! the same answer as before only adds to the count of the earlier entry, and so does a connection that brought nothing
//! else. Nothing is folded across any other kind of entry, so the order of questions, faults and receipts stays true.

use std::collections::{HashMap, VecDeque};
use std::ops::Range;

use chrono::{DateTime, SecondsFormat, Utc};
use serde::{Serialize, Serializer};

use super::{Activity, JobSender};

const MAX_IN_MEMORY: usize = 10_000;
/// The most entries that are searched, from the latest back, for one to fold into.
const FOLD_REACH: usize = 512;
/// A connection that asked for the status and sent no more than this was a poll.
const MAX_POLL_BYTES: u64 = 64;

#[derive(Debug, Clone, PartialEq)]
pub struct TimelineEntry {
    /// Later entries have higher ids. Folding leaves gaps.
    pub id: u64,
    /// When it first happened.
    pub time: DateTime<Utc>,
    pub last_time: DateTime<Utc>,
    /// How many times it happened.
    pub count: u64,
    pub activity: Activity,
}

impl Serialize for TimelineEntry {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Json<'a> {
            id: u64,
            time: String,
            #[serde(flatten)]
            activity: &'a Activity,
            message: String,
            count: u64,
            #[serde(skip_serializing_if = "Option::is_none")]
            last_time: Option<String>,
        }
        let json = Json {
            id: self.id,
            time: time_as_text(self.time),
            activity: &self.activity,
            message: self.activity.to_string(),
            count: self.count,
            last_time: (self.count > 1).then(|| time_as_text(self.last_time)),
        };
        json.serialize(serializer)
    }
}

/// RFC 3339 in UTC, always with milliseconds, so that times sort as text.
pub fn time_as_text(time: DateTime<Utc>) -> String {
    time.to_rfc3339_opts(SecondsFormat::Millis, true)
}

/// The entries that replace all those in the database from an id on.
#[derive(Debug, Default)]
pub struct TimelineChanges {
    pub from_id: Option<u64>,
    pub entries: Vec<TimelineEntry>,
}

pub struct Timeline {
    entries: VecDeque<TimelineEntry>,
    /// Entries with lower ids have been erased.
    first_id: u64,
    next_id: u64,
    /// The lowest id that has changed since `take_changes`.
    changed_from: Option<u64>,
    /// For each open connection, whether it has asked for the status.
    has_asked: HashMap<JobSender, bool>,
}

impl Timeline {
    /// An empty timeline whose ids go on from the last entry of the database.
    pub fn starting_after(last_id: u64) -> Self {
        Self {
            entries: VecDeque::new(),
            first_id: 1,
            next_id: last_id + 1,
            changed_from: None,
            has_asked: HashMap::new(),
        }
    }

    pub fn add(&mut self, activity: Activity, time: DateTime<Utc>) {
        let folded = match &activity {
            Activity::Connected { client } => {
                self.has_asked.insert(client.clone(), false);
                false
            }
            Activity::Status { client, .. } => {
                if let Some(has_asked) = self.has_asked.get_mut(client) {
                    *has_asked = true;
                }
                self.fold_status(&activity, time)
            }
            Activity::Disconnected { client, bytes } => {
                let has_asked = self.has_asked.remove(client) == Some(true);
                let was_poll = *bytes == 0 || (has_asked && *bytes <= MAX_POLL_BYTES);
                was_poll && self.fold_connection(client, *bytes, time)
            }
            _ => false,
        };
        if !folded {
            self.push(activity, time);
        }
    }

    fn push(&mut self, activity: Activity, time: DateTime<Utc>) {
        if self.entries.len() == MAX_IN_MEMORY {
            self.entries.pop_front();
        }
        self.mark_changed(self.next_id);
        self.entries.push_back(TimelineEntry {
            id: self.next_id,
            time,
            last_time: time,
            count: 1,
            activity,
        });
        self.next_id += 1;
    }

    /// The index of the latest wanted entry below `end`, provided that only polling lies between the two.
    fn find_back_from(&self, end: usize, is_wanted: impl Fn(&Activity) -> bool) -> Option<usize> {
        for index in (0..end).rev().take(FOLD_REACH) {
            let activity = &self.entries[index].activity;
            if !is_part_of_polling(activity) {
                return None;
            }
            if is_wanted(activity) {
                return Some(index);
            }
        }
        None
    }

    /// The index of the entry at which this client's connection began.
    fn find_connected(&self, end: usize, client: &JobSender) -> Option<usize> {
        self.find_back_from(
            end,
            |activity| matches!(activity, Activity::Connected { client: who } if who == client),
        )
    }

    /// Returns whether there was an entry to fold it into.
    fn fold_status(&mut self, status: &Activity, time: DateTime<Utc>) -> bool {
        let end = self.entries.len();
        // Only the latest answer to this question counts, so that one which changes and changes back shows both times.
        let earlier = self
            .find_back_from(end, |earlier| is_same_question(earlier, status))
            .filter(|&index| reply_of(&self.entries[index].activity) == reply_of(status));
        if let Some(index) = earlier {
            self.repeat(index, time);
        }
        earlier.is_some()
    }

    /// The indices of the start and the end of the latest connection from this host that sent as many bytes.
    fn find_similar_connection(&self, client: &JobSender, sent: u64) -> Option<(usize, usize)> {
        let end = self.entries.len();
        let earlier_end = self.find_back_from(end, |activity| {
            matches!(activity, Activity::Disconnected { client: earlier, bytes }
                if earlier.is_same_host(client) && *bytes == sent)
        })?;
        let earlier_client = self.entries[earlier_end].activity.client()?;
        let earlier_start = self.find_connected(earlier_end, earlier_client)?;
        Some((earlier_start, earlier_end))
    }

    /// Folds both ends of a connection into those of an earlier one like it. Returns whether there was one.
    fn fold_connection(&mut self, client: &JobSender, sent: u64, time: DateTime<Utc>) -> bool {
        let Some((earlier_start, earlier_end)) = self.find_similar_connection(client, sent) else {
            return false;
        };
        let own_start = match self.find_connected(self.entries.len(), client) {
            Some(index) if index != earlier_start => index,
            _ => return false,
        };

        self.repeat(earlier_start, self.entries[own_start].time);
        self.repeat(earlier_end, time);
        if let Some(removed) = self.entries.remove(own_start) {
            self.mark_changed(removed.id);
        }
        true
    }

    fn repeat(&mut self, index: usize, time: DateTime<Utc>) {
        let entry = &mut self.entries[index];
        entry.count += 1;
        entry.last_time = time;
        let id = entry.id;
        self.mark_changed(id);
    }

    fn mark_changed(&mut self, id: u64) {
        self.changed_from = Some(self.changed_from.map_or(id, |earlier| earlier.min(id)));
    }

    pub fn erase(&mut self) {
        self.entries.clear();
        self.first_id = self.next_id;
    }

    /// Newest first.
    pub fn newest_before(&self, before: u64, limit: usize) -> Vec<TimelineEntry> {
        let end = self.entries.partition_point(|entry| entry.id < before);
        self.entries
            .range(..end)
            .rev()
            .take(limit)
            .cloned()
            .collect()
    }

    /// The ids to look for in the database.
    pub fn ids_out_of_memory(&self) -> Range<u64> {
        self.first_id..self.entries.front().map_or(self.next_id, |entry| entry.id)
    }

    pub fn take_changes(&mut self) -> TimelineChanges {
        let Some(from_id) = self.changed_from.take() else {
            return TimelineChanges::default();
        };
        let start = self.entries.partition_point(|entry| entry.id < from_id);
        TimelineChanges {
            from_id: Some(from_id.max(self.ids_out_of_memory().end)),
            entries: self.entries.range(start..).cloned().collect(),
        }
    }

    /// Takes back changes that could not be written, so that the next `take_changes` includes them.
    pub fn put_back(&mut self, changes: &TimelineChanges) {
        if let Some(id) = changes.from_id {
            self.mark_changed(id);
        }
    }
}

fn is_part_of_polling(activity: &Activity) -> bool {
    matches!(
        activity,
        Activity::Connected { .. } | Activity::Disconnected { .. } | Activity::Status { .. }
    )
}

fn is_same_question(one: &Activity, other: &Activity) -> bool {
    let Activity::Status { client, asked, .. } = one else {
        return false;
    };
    matches!(other, Activity::Status { client: other_client, asked: other_asked, .. }
        if asked == other_asked && client.is_same_host(other_client))
}

fn reply_of(activity: &Activity) -> Option<&str> {
    match activity {
        Activity::Status { reply, .. } => Some(reply),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn client(name: &str) -> JobSender {
        JobSender {
            link: "tcp".into(),
            name: name.into(),
        }
    }

    fn connect(name: &str) -> Activity {
        Activity::Connected {
            client: client(name),
        }
    }

    fn disconnect(name: &str, bytes: u64) -> Activity {
        Activity::Disconnected {
            client: client(name),
            bytes,
        }
    }

    fn ask(name: &str, asked: &str, reply: &str) -> Activity {
        Activity::Status {
            client: client(name),
            asked: asked.into(),
            reply: reply.into(),
            answer: String::new(),
        }
    }

    fn paper_out() -> Activity {
        Activity::Fault {
            fault: "paper-out".into(),
        }
    }

    fn kind(activity: &Activity) -> &'static str {
        match activity {
            Activity::Connected { .. } => "connected",
            Activity::Disconnected { .. } => "disconnected",
            Activity::Status { .. } => "status",
            Activity::Fault { .. } => "fault",
            _ => "other",
        }
    }

    /// Each entry's kind and count.
    fn fold(activities: impl IntoIterator<Item = Activity>) -> Vec<(&'static str, u64)> {
        let mut timeline = Timeline::starting_after(0);
        for activity in activities {
            timeline.add(activity, DateTime::UNIX_EPOCH);
        }
        let entries = timeline.entries.iter();
        entries
            .map(|entry| (kind(&entry.activity), entry.count))
            .collect()
    }

    #[test]
    fn a_time_is_written_in_utc_with_its_milliseconds() {
        let time = DateTime::UNIX_EPOCH + std::time::Duration::from_secs(86_461);
        assert_eq!(time_as_text(time), "1970-01-02T00:01:01.000Z");
    }

    #[test]
    fn a_round_of_questions_folds_until_something_happens() {
        let round = ["DLE EOT 1", "DLE EOT 4"].map(|asked| ask("10.0.0.1:1", asked, "12"));
        let rounds = |count: usize| round.iter().cloned().cycle().take(2 * count);
        assert_eq!(
            fold(rounds(500).chain([paper_out()]).chain(rounds(3))),
            [
                ("status", 500),
                ("status", 500),
                ("fault", 1),
                ("status", 3),
                ("status", 3)
            ]
        );
    }

    #[test]
    fn another_answer_or_another_host_gets_its_own_entry() {
        let activities = [
            ask("10.0.0.1:1", "DLE EOT 1", "12"),
            ask("10.0.0.1:1", "DLE EOT 1", "16"),
            ask("10.0.0.1:1", "DLE EOT 1", "12"),
            ask("10.0.0.2:1", "DLE EOT 1", "12"),
        ];
        assert_eq!(fold(activities), [("status", 1); 4]);
    }

    #[test]
    fn polls_on_new_connections_fold_even_if_they_overlap() {
        let mut activities = Vec::new();
        for port in (1000..3000).step_by(2) {
            let [one, other] = [port, port + 1].map(|port| format!("10.0.0.1:{port}"));
            activities.extend([
                connect(&one),
                connect(&other),
                ask(&one, "DLE EOT 1", "12"),
                ask(&other, "DLE EOT 1", "12"),
                disconnect(&one, 3),
                disconnect(&other, 3),
            ]);
        }
        assert_eq!(
            fold(activities),
            [
                ("connected", 2000),
                ("status", 2000),
                ("disconnected", 2000)
            ]
        );
    }

    #[test]
    fn a_poll_that_straddles_an_event_does_not_stop_later_ones_from_folding() {
        let mut activities = vec![connect("till:1"), paper_out(), disconnect("till:1", 0)];
        for port in 2..102 {
            let name = format!("till:{port}");
            activities.extend([connect(&name), disconnect(&name, 0)]);
        }
        assert_eq!(
            fold(activities)[3..],
            [("connected", 100), ("disconnected", 100)]
        );
    }

    #[test]
    fn connections_that_bring_jobs_are_not_folded() {
        let activities = ["till:1", "till:2"]
            .into_iter()
            .flat_map(|name| [connect(name), disconnect(name, 9)]);
        assert_eq!(fold(activities).len(), 4);
    }

    #[test]
    fn memory_is_bounded() {
        let faults = std::iter::repeat_n(paper_out(), MAX_IN_MEMORY + 50);
        assert_eq!(fold(faults).len(), MAX_IN_MEMORY);
    }
}
