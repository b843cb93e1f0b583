//! Spots real-time commands as they arrive, even inside another command's data.

use std::sync::Arc;

use super::decode::DLE;
use super::table::{EscPosParser, rows};
use super::{Command, RealTime};
use crate::lang::FoundRealTime;
use crate::lang::table::{Context, Reader, Stop};
use crate::profile::Profile;

pub struct EscPosScanner {
    profile: Arc<Profile>,
    /// The model's real-time commands, by the byte that follows DLE.
    parsers: Vec<(u8, EscPosParser)>,
    /// The bytes so far of what may be a command.
    partial: Vec<u8>,
}

/// What the bytes in a scanner's `partial` amount to.
enum PartialParse {
    Whole(RealTime),
    Incomplete,
    NoCommand,
}

impl EscPosScanner {
    pub fn new(profile: Arc<Profile>) -> Self {
        let mut parsers = Vec::new();
        for row in rows().filter(|row| row.spec.id.starts_with("DLE")) {
            let is_listed = |ids: &[String]| ids.iter().any(|id| id == row.spec.id);
            if is_listed(&profile.commands)
                && !is_listed(&profile.inert_commands)
                && let [DLE, second] = row.spec.prefix()[..]
            {
                parsers.push((second, row.parse));
            }
        }
        Self {
            profile,
            parsers,
            partial: Vec::new(),
        }
    }

    /// How many of the last bytes may yet become a command.
    pub fn undecided(&self) -> usize {
        self.partial.len()
    }

    pub fn restart(&mut self) {
        self.partial.clear();
    }

    /// Finds the first command that ends in `bytes`. Call it again with the bytes after that end.
    pub fn find(&mut self, bytes: &[u8]) -> Option<FoundRealTime<RealTime>> {
        if self.parsers.is_empty() {
            return None;
        }
        let mut end = 0;
        loop {
            if self.partial.is_empty() {
                end += memchr::memchr(DLE, &bytes[end..])?;
            }
            let byte = *bytes.get(end)?;
            self.partial.push(byte);
            end += 1;
            match self.parse_partial() {
                PartialParse::Whole(command) => {
                    let length = self.partial.len();
                    self.partial.clear();
                    return Some(FoundRealTime {
                        command,
                        end,
                        length,
                    });
                }
                PartialParse::Incomplete => {}
                // The byte that spoils one command may start the next.
                PartialParse::NoCommand if byte == DLE => self.partial.truncate(1),
                PartialParse::NoCommand => self.partial.clear(),
            }
        }
    }

    fn parse_partial(&self) -> PartialParse {
        let Some(second) = self.partial.get(1) else {
            return PartialParse::Incomplete;
        };
        let Some((_, parse)) = self.parsers.iter().find(|(byte, _)| byte == second) else {
            return PartialParse::NoCommand;
        };
        let mut reader = Reader::new(&self.partial, 2, Context::at_rest(&self.profile));
        match parse(&mut reader) {
            Ok(Command::RealTime(command)) => PartialParse::Whole(command),
            Err(Stop::Need(_)) => PartialParse::Incomplete,
            _ => PartialParse::NoCommand,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::profile::built_in;

    fn scanner() -> EscPosScanner {
        EscPosScanner::new(built_in("epson-tm-t20").unwrap())
    }

    #[test]
    fn a_command_is_found_across_two_reads() {
        let mut scanner = scanner();
        assert!(scanner.find(b"text\x10\x04").is_none());
        assert_eq!(scanner.undecided(), 2);
        let found = scanner.find(b"\x02more").unwrap();
        assert_eq!(found.command, RealTime::Status(2));
        assert_eq!((found.end, found.length), (1, 3));
    }

    #[test]
    fn a_false_start_does_not_hide_the_command_after_it() {
        let found = scanner().find(b"\x10\x04\x10\x04\x01").unwrap();
        assert_eq!((found.command, found.end), (RealTime::Status(1), 5));
    }
}
