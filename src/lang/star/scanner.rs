//! Spots Star's real-time commands as they arrive.
//!
//! They are single control codes, which also turn up all the time as parameters and in pictures.
//! So they count only between commands, and the scanner has to follow the length of every command.

use std::sync::Arc;

use super::command::{StarCommand, StarRealTime};
use super::decode::{ACK, ESC, StarDecoder, is_in_raster_mode_after};
use crate::lang::FoundRealTime;
use crate::profile::{Emulation, Profile};

pub struct StarScanner {
    profile: Arc<Profile>,
    decoder: &'static StarDecoder,
    in_raster_mode: bool,
    /// The bytes so far of a command that has not all come.
    partial: Vec<u8>,
    /// That command is at least this long.
    needed: usize,
}

/// A command or a run of text that has been passed.
struct Passed {
    length: usize,
    real_time: Option<StarRealTime>,
}

impl StarScanner {
    pub fn new(profile: Arc<Profile>, language: Emulation, in_raster_mode: bool) -> Self {
        Self {
            profile,
            decoder: StarDecoder::of(language),
            in_raster_mode,
            partial: Vec::new(),
            needed: 0,
        }
    }

    /// How many of the last bytes may yet become a real-time command.
    pub fn undecided(&self) -> usize {
        match self.partial[..] {
            [ESC] | [ESC, ACK] => self.partial.len(),
            _ => 0,
        }
    }

    /// Finds the first command that ends in `bytes`. Call it again with the bytes after that end.
    pub fn find(&mut self, bytes: &[u8]) -> Option<FoundRealTime<StarRealTime>> {
        let mut end = 0;
        loop {
            let passed = if self.partial.is_empty() {
                self.pass_next(bytes, &mut end)?
            } else {
                self.pass_partial(bytes, &mut end)?
            };
            if let Some(command) = passed.real_time {
                return Some(FoundRealTime {
                    command,
                    end,
                    length: passed.length,
                });
            }
        }
    }

    /// Moves `end` past the command that starts there. It returns `None` if the bytes run out.
    fn pass_next(&mut self, bytes: &[u8], end: &mut usize) -> Option<Passed> {
        let rest = &bytes[*end..];
        let Some(passed) = self.decode(rest) else {
            self.partial.extend_from_slice(rest);
            return None;
        };
        *end += passed.length;
        Some(passed)
    }

    /// Like [`Self::pass_next`], for the command that earlier bytes began.
    fn pass_partial(&mut self, bytes: &[u8], end: &mut usize) -> Option<Passed> {
        loop {
            let missing = self.needed.saturating_sub(self.partial.len());
            let count = missing.min(bytes.len() - *end);
            self.partial.extend_from_slice(&bytes[*end..*end + count]);
            *end += count;
            if count < missing {
                return None;
            }
            let mut partial = std::mem::take(&mut self.partial);
            let passed = self.decode(&partial);
            if let Some(passed) = &passed {
                // An undefined command can be shorter than the bytes that were needed to rule out every known one.
                partial = partial.split_off(passed.length);
                self.needed = 0;
            }
            self.partial = partial;
            if passed.is_some() {
                return passed;
            }
        }
    }

    fn decode(&mut self, bytes: &[u8]) -> Option<Passed> {
        match self
            .decoder
            .decode(bytes, self.in_raster_mode, &self.profile)
        {
            Ok(decoded) => {
                self.in_raster_mode = is_in_raster_mode_after(&decoded, self.in_raster_mode);
                let real_time = match decoded.command() {
                    Some(&StarCommand::RealTime(command)) => Some(command),
                    _ => None,
                };
                Some(Passed {
                    length: decoded.length,
                    real_time,
                })
            }
            Err(incomplete) => {
                self.needed = incomplete.least_length;
                None
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::profile::built_in;

    /// Where each real-time command ends, when the job comes in parts of this size.
    fn ends(job: &[u8], part_size: usize) -> Vec<usize> {
        let profile = built_in("star-tsp650ii").unwrap();
        let mut scanner = StarScanner::new(profile, Emulation::StarLine, false);
        let mut ends = Vec::new();
        for (index, part) in job.chunks(part_size).enumerate() {
            let mut scanned = 0;
            while let Some(found) = scanner.find(&part[scanned..]) {
                scanned += found.end;
                ends.push(index * part_size + scanned);
            }
        }
        ends
    }

    #[test]
    fn parameters_and_raster_rows_hide_no_commands() {
        let job = b"\x1BJ\x18\x05\x1B*rAb\x02\0\x04\x18\x1B*rBb\x04\x1B\x06\x01";
        for part_size in 1..=job.len() {
            assert_eq!(ends(job, part_size), [4, 19, 22], "{part_size}");
        }
    }

    #[test]
    fn a_command_straight_after_an_undefined_one_is_found() {
        let job = b"\x1B\x06\x05\x1B?\n\x04";
        for part_size in 1..=job.len() {
            assert_eq!(ends(job, part_size), [3, 7], "{part_size}");
        }
    }
}
