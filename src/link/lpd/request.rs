//! The command lines of RFC 1179. Each is a code, its operands and a line feed.

/// In place of a length that they do not know, CUPS gives the first of these and Windows the second.
const MADE_UP_LENGTHS: [u64; 2] = [2_147_483_647, 125_899_906_843_000];

// The codes of the daemon commands.
const PRINT_WAITING_JOBS: u8 = 1;
const RECEIVE_JOB: u8 = 2;
const SEND_SHORT_QUEUE_STATE: u8 = 3;
const SEND_LONG_QUEUE_STATE: u8 = 4;
const REMOVE_JOBS: u8 = 5;

// The codes of the subcommands of `RECEIVE_JOB`.
const ABORT_JOB: u8 = 1;
const RECEIVE_CONTROL_FILE: u8 = 2;
const RECEIVE_DATA_FILE: u8 = 3;

/// The first line of a connection. The queue's name is ignored, since every queue is this printer.
#[derive(Debug, PartialEq, Eq)]
pub enum DaemonCommand {
    ReceiveJob,
    SendQueueState,
    /// To start printing, or to remove jobs. A job is the printer's once it is received, so there is nothing to do.
    Other,
}

impl DaemonCommand {
    pub fn from_code(code: u8) -> Option<Self> {
        match code {
            RECEIVE_JOB => Some(Self::ReceiveJob),
            SEND_SHORT_QUEUE_STATE | SEND_LONG_QUEUE_STATE => Some(Self::SendQueueState),
            PRINT_WAITING_JOBS | REMOVE_JOBS => Some(Self::Other),
            _ => None,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileLength {
    Exactly(usize),
    /// The file runs to the end of the connection.
    Unknown,
    /// In RFC 1179 this means `Unknown`, but senders also give it for an empty file.
    Zero,
}

/// A line that follows `ReceiveJob`.
#[derive(Debug, PartialEq, Eq)]
pub enum Subcommand {
    Abort,
    ControlFile { length: usize },
    DataFile { length: FileLength, name: Vec<u8> },
}

impl Subcommand {
    /// `operands` is the rest of the line, without its line feed.
    pub fn parse(code: u8, operands: &[u8]) -> Option<Self> {
        if code == ABORT_JOB {
            return Some(Self::Abort);
        }
        let space = operands.iter().position(u8::is_ascii_whitespace)?;
        let (count, name) = operands.split_at(space);
        let count: u64 = str::from_utf8(count).ok()?.parse().ok()?;
        match code {
            RECEIVE_CONTROL_FILE => Some(Self::ControlFile {
                length: count.try_into().ok()?,
            }),
            RECEIVE_DATA_FILE => Some(Self::DataFile {
                length: match count {
                    0 => FileLength::Zero,
                    _ if MADE_UP_LENGTHS.contains(&count) => FileLength::Unknown,
                    _ => FileLength::Exactly(count.try_into().ok()?),
                },
                name: name.trim_ascii().into(),
            }),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_data_file_has_a_length_or_runs_to_the_end() {
        for (line, length) in [
            ("12 dfA001till", FileLength::Exactly(12)),
            ("0 dfA001till", FileLength::Zero),
            ("3000000000 dfA001till", FileLength::Exactly(3_000_000_000)),
            ("2147483647 dfA001till", FileLength::Unknown),
            ("125899906843000 dfA001till", FileLength::Unknown),
        ] {
            let name = "dfA001till".into();
            let expected = Subcommand::DataFile { length, name };
            assert_eq!(Subcommand::parse(3, line.as_bytes()), Some(expected));
        }
    }

    #[test]
    fn a_malformed_line_is_refused() {
        for (code, line) in [(3, ""), (3, "12"), (2, "-1 cfA"), (2, "x cfA"), (4, "1 a")] {
            assert_eq!(Subcommand::parse(code, line.as_bytes()), None, "{line}");
        }
    }
}
