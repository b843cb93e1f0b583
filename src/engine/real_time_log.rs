//! The latest real-time commands that were not part of any job, for the window to show.

use std::collections::VecDeque;

use crate::lang::RealTimeCommand;

const MAX_RECORDS: usize = 100;
/// A client polls with a few different queries in rotation, so a repeat is looked for this far back.
const FOLD_DISTANCE: usize = 4;

#[derive(Debug, Clone)]
pub struct RealTimeRecord {
    pub command: RealTimeCommand,
    pub reply: Vec<u8>,
    /// How many times it came and got this reply.
    pub count: u64,
}

#[derive(Debug, Default)]
pub struct RealTimeLog {
    records: VecDeque<RealTimeRecord>,
}

impl RealTimeLog {
    /// Adds a record at the end. An equal recent record is merged into it, so that polling does not push others out.
    pub fn add(&mut self, command: RealTimeCommand, reply: Vec<u8>) {
        let recent = self.records.len().saturating_sub(FOLD_DISTANCE)..self.records.len();
        let same = recent.rev().find(|&index| {
            let record = &self.records[index];
            record.command == command && record.reply == reply
        });
        let earlier = same.and_then(|index| self.records.remove(index));
        self.records.push_back(RealTimeRecord {
            command,
            reply,
            count: earlier.map_or(0, |record| record.count) + 1,
        });
        if self.records.len() > MAX_RECORDS {
            self.records.pop_front();
        }
    }

    pub fn clear(&mut self) {
        self.records.clear();
    }

    pub fn to_vec(&self) -> Vec<RealTimeRecord> {
        self.records.iter().cloned().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::escpos::RealTime;

    #[test]
    fn polling_is_folded_until_the_answer_changes() {
        let mut log = RealTimeLog::default();
        for _ in 0..3 {
            log.add(RealTimeCommand::EscPos(RealTime::Status(1)), vec![0x16]);
            log.add(RealTimeCommand::EscPos(RealTime::Status(4)), vec![0x12]);
        }
        log.add(RealTimeCommand::EscPos(RealTime::Status(4)), vec![0x7E]);
        let counts: Vec<_> = log.to_vec().iter().map(|record| record.count).collect();
        assert_eq!(counts, [3, 3, 1]);
    }
}
