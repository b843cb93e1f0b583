//! Finds the command at the start of some bytes.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashSet;

use super::{Context, Read, Reader, Row, Spec, Stop, mnemonic};
use crate::paper::CommandRecord;
use crate::profile::Profile;

/// The most bytes of text that are decoded at once, which keeps the work for one step small.
const LONGEST_TEXT: usize = 256;
/// Every command starts with an ASCII byte, and nearly all of them with a control code.
const FIRST_BYTES: usize = 128;

/// The rows of a command table that one model has.
pub struct Decoder<P: 'static> {
    /// In each list, longer prefixes come first, so that `GS ( k` is tried before `GS (`.
    rows_by_first_byte: [Vec<ModelRow<P>>; FIRST_BYTES],
}

/// A row of the command table, as one model has it.
struct ModelRow<P: 'static> {
    prefix: Vec<u8>,
    row: &'static Row<P>,
    /// The model reads this command, but does not act on it.
    inert: bool,
}

/// What the next bytes of a job are. `C` is the language's type for a command.
#[derive(Debug)]
pub struct Decoded<C> {
    pub length: usize,
    pub name: Cow<'static, str>,
    /// The command's description. It is `None` for text, and for a command that matches no row.
    pub spec: Option<&'static Spec>,
    pub outcome: Outcome<C>,
}

#[derive(Debug)]
pub enum Outcome<C> {
    Text,
    Command(C),
    BadParameter(Cow<'static, str>),
    /// The parameters are sound, but the model does not act, for this reason.
    Ignored(&'static str),
    /// The model reads the parameters, but never acts on this command.
    Inert,
    Unknown,
}

/// The bytes end inside a command.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Incomplete {
    /// The command is at least this long.
    pub least_length: usize,
}

impl Incomplete {
    pub fn one_more_than(bytes: &[u8]) -> Self {
        let least_length = bytes.len() + 1;
        Self { least_length }
    }
}

impl<P> Decoder<P> {
    pub fn new(profile: &Profile, rows: impl Iterator<Item = &'static Row<P>>) -> Self {
        let active: HashSet<&str> = profile.commands.iter().map(String::as_str).collect();
        let mut listed = Vec::new();
        for row in rows {
            let inert = profile.inert_commands.iter().any(|id| id == row.spec.id);
            if inert || active.contains(row.spec.id) {
                listed.push((row, inert));
            }
        }
        Self::of_rows(listed)
    }

    /// For a language whose commands are the same on every model.
    pub fn with_all(rows: impl Iterator<Item = &'static Row<P>>) -> Self {
        Self::of_rows(rows.map(|row| (row, false)).collect())
    }

    /// Each row comes with whether it is inert.
    fn of_rows(rows: Vec<(&'static Row<P>, bool)>) -> Self {
        let mut rows_by_first_byte = [const { Vec::new() }; FIRST_BYTES];
        for (row, inert) in rows {
            let prefix = row.spec.prefix();
            if let Some(&first) = prefix.first()
                && let Some(list) = rows_by_first_byte.get_mut(usize::from(first))
            {
                list.push(ModelRow { prefix, row, inert });
            }
        }
        for list in &mut rows_by_first_byte {
            list.sort_by_key(|candidate| Reverse(candidate.prefix.len()));
        }
        Self { rows_by_first_byte }
    }

    /// Decodes the text or the command that `bytes` start with. It returns `None` for a command
    /// that the model lacks, because each language has its own rule for how much of that is lost.
    pub fn decode<'a, 'p, C>(
        &self,
        bytes: &'a [u8],
        context: Context<'p>,
    ) -> Result<Option<Decoded<C>>, Incomplete>
    where
        P: Fn(&mut Reader<'a, 'p>) -> Read<C>,
    {
        if let [b' '..=u8::MAX, ..] = bytes {
            return Ok(Some(decode_text(bytes)));
        }
        self.decode_command(bytes, context)
    }

    /// Like [`Self::decode`], in a mode where a letter can start a command.
    pub fn decode_command<'a, 'p, C>(
        &self,
        bytes: &'a [u8],
        context: Context<'p>,
    ) -> Result<Option<Decoded<C>>, Incomplete>
    where
        P: Fn(&mut Reader<'a, 'p>) -> Read<C>,
    {
        let &first = bytes.first().ok_or(Incomplete::one_more_than(bytes))?;
        for candidate in self.rows_starting(first) {
            // For so few bytes, a loop is faster than `starts_with`.
            let shared = candidate.prefix.len().min(bytes.len());
            if (1..shared).any(|index| bytes[index] != candidate.prefix[index]) {
                continue;
            }
            if shared < candidate.prefix.len() {
                return Err(Incomplete::one_more_than(bytes));
            }
            return candidate.decode(bytes, context).map(Some);
        }
        Ok(None)
    }

    /// Whether any of the model's commands starts with this byte.
    pub fn has_command_starting(&self, first: u8) -> bool {
        !self.rows_starting(first).is_empty()
    }

    /// The name of a command of which only the start has come.
    pub fn name_of_start(&self, bytes: &[u8]) -> String {
        let Some(&first) = bytes.first() else {
            return String::new();
        };
        for candidate in self.rows_starting(first) {
            if bytes.starts_with(&candidate.prefix) {
                return candidate.row.spec.name().into();
            }
        }
        mnemonic(&bytes[..bytes.len().min(3)])
    }

    fn rows_starting(&self, first: u8) -> &[ModelRow<P>] {
        self.rows_by_first_byte
            .get(usize::from(first))
            .map_or(&[], Vec::as_slice)
    }
}

impl<P> ModelRow<P> {
    fn decode<'a, 'p, C>(
        &self,
        bytes: &'a [u8],
        context: Context<'p>,
    ) -> Result<Decoded<C>, Incomplete>
    where
        P: Fn(&mut Reader<'a, 'p>) -> Read<C>,
    {
        let mut reader = Reader::new(bytes, self.prefix.len(), context);
        let outcome = match (self.row.parse)(&mut reader) {
            Err(Stop::Need(least_length)) => return Err(Incomplete { least_length }),
            _ if self.inert => Outcome::Inert,
            Ok(command) => Outcome::Command(command),
            Err(Stop::Bad(why)) => Outcome::BadParameter(why),
            Err(Stop::Ignored(why)) => Outcome::Ignored(why),
            Err(Stop::Unknown) => Outcome::Unknown,
        };
        let length = reader.position();
        let name = match self.row.spec.name() {
            // A row such as `GS (` stands for a family, and the next byte names the member.
            family if family.ends_with('(') => {
                mnemonic(&bytes[..length.min(self.prefix.len() + 1)]).into()
            }
            name => name.into(),
        };
        Ok(Decoded {
            length,
            name,
            spec: Some(&self.row.spec),
            outcome,
        })
    }
}

fn decode_text<C>(bytes: &[u8]) -> Decoded<C> {
    let run = &bytes[..bytes.len().min(LONGEST_TEXT)];
    Decoded {
        length: run.iter().take_while(|&&byte| byte >= b' ').count(),
        name: CommandRecord::TEXT.into(),
        spec: None,
        outcome: Outcome::Text,
    }
}

impl<C> Decoded<C> {
    /// A command that the printer lacks, and of which it drops `length` bytes. It is named after the longest of
    /// `known_prefixes` that it starts with, so that a warning can say which models have it.
    pub fn unknown(
        bytes: &[u8],
        length: usize,
        known_prefixes: &[Vec<u8>],
    ) -> Result<Self, Incomplete> {
        let mut name_length = length;
        for prefix in known_prefixes {
            if bytes.starts_with(prefix) || prefix.starts_with(bytes) {
                name_length = name_length.max(prefix.len());
            }
        }
        let Some(named) = bytes.get(..name_length) else {
            return Err(Incomplete::one_more_than(bytes));
        };
        Ok(Self {
            length,
            name: mnemonic(named).into(),
            spec: None,
            outcome: Outcome::Unknown,
        })
    }

    pub fn is_text(&self) -> bool {
        matches!(self.outcome, Outcome::Text)
    }

    pub fn command(&self) -> Option<&C> {
        match &self.outcome {
            Outcome::Command(command) => Some(command),
            _ => None,
        }
    }

    /// What the command means, for `explain`: its title, and then `details` of its parameters.
    pub fn meaning(&self, details: impl FnOnce(&C) -> String) -> String {
        let details = match &self.outcome {
            Outcome::Text => String::new(),
            Outcome::Command(command) => details(command),
            Outcome::BadParameter(_) | Outcome::Ignored(_) | Outcome::Inert => "ignored".into(),
            Outcome::Unknown => return "Not a command of this model".into(),
        };
        let title = self.spec.map_or("", |spec| spec.title);
        if details.is_empty() {
            title.into()
        } else {
            format!("{title}: {details}")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::profile::built_in;

    type TestParser = for<'a, 'p> fn(&mut Reader<'a, 'p>) -> Read<u8>;

    static TABLE: &[Row<TestParser>] = &[
        Row::new("GS (", "Any function", |r| r.byte()),
        Row::new("GS ( k", "2D code", |r| r.byte_in(1..=3)),
        Row::new("DC2 V", "Not on this model", |r| r.byte()),
    ];

    fn decode(bytes: &[u8]) -> Result<Option<Decoded<u8>>, Incomplete> {
        let profile = built_in("epson-tm-t20").unwrap();
        Decoder::new(&profile, TABLE.iter()).decode(bytes, Context::at_rest(&profile))
    }

    #[test]
    fn the_longest_prefix_wins_and_a_family_is_named_by_its_member() {
        let decoded = decode(b"\x1D(k\x02rest").unwrap().unwrap();
        assert_eq!((decoded.length, decoded.command()), (4, Some(&2)));
        assert_eq!(decode(b"\x1D(z").unwrap().unwrap().name, "GS ( z");
    }

    #[test]
    fn it_waits_while_a_longer_prefix_or_a_parameter_may_still_come() {
        assert_eq!(decode(b"\x1D(").unwrap_err().least_length, 3);
        assert_eq!(decode(b"\x1D(k").unwrap_err().least_length, 4);
    }

    #[test]
    fn text_runs_to_the_next_control_code() {
        let decoded = decode(b"Caf\xE9\n").unwrap().unwrap();
        assert!(decoded.is_text());
        assert_eq!(decoded.length, 4);
    }

    #[test]
    fn a_row_that_the_profile_does_not_list_is_not_found() {
        assert!(decode(b"\x12V\x01").unwrap().is_none());
    }
}
