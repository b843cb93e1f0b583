//! The variables of a paste and what it sends, from which the job is put together.

use std::collections::HashMap;
use std::net::IpAddr;

use super::value::Value;
use crate::input::{TextError, TextResult};

/// Variables and repeats can multiply a small paste without end, so what they copy is limited.
const MOST_COPIED_BYTES: usize = 64 << 20;

/// The names of control characters that pasted code often uses without defining them.
const CONTROL_NAMES: [(&str, u8); 17] = [
    ("NUL", 0x00),
    ("EOT", 0x04),
    ("ENQ", 0x05),
    ("HT", 0x09),
    ("LF", 0x0A),
    ("PHP_EOL", 0x0A),
    ("vbTab", 0x09),
    ("vbLf", 0x0A),
    ("vbCr", 0x0D),
    ("FF", 0x0C),
    ("CR", 0x0D),
    ("DLE", 0x10),
    ("DC4", 0x14),
    ("CAN", 0x18),
    ("ESC", 0x1B),
    ("FS", 0x1C),
    ("GS", 0x1D),
];

/// A value that may be part of the job: a variable, an expression that stands alone, or what a call sends.
struct Fragment<'a> {
    /// The variable's name, or the start of the expression.
    place: &'a str,
    is_variable: bool,
    value: Value<'a>,
}

#[derive(Default)]
pub struct Program<'a> {
    /// In the order of the text. A variable that is set again gets a new fragment.
    fragments: Vec<Fragment<'a>>,
    /// The index of each variable's latest fragment.
    variables: HashMap<&'a str, usize>,
    /// The indices of the fragments that other code has used, once for each use. A used fragment is not added to the
    /// job by itself.
    used: Vec<usize>,
    /// Whether the code itself says what is sent, with `write` or the like.
    has_writes: bool,
    copied_bytes: usize,
}

impl<'a> Program<'a> {
    pub fn define(&mut self, name: &'a str, value: Value<'a>) {
        self.variables.insert(name, self.fragments.len());
        self.fragments.push(Fragment {
            place: name,
            is_variable: true,
            value,
        });
    }

    /// Adds an expression that stands alone.
    pub fn add(&mut self, place: &'a str, value: Value<'a>) {
        if !matches!(value, Value::Nothing) {
            self.fragments.push(Fragment {
                place,
                is_variable: false,
                value,
            });
        }
    }

    pub fn write(&mut self, place: &'a str, value: Value<'a>) {
        self.has_writes = true;
        self.add(place, value);
    }

    /// The value of a variable, or `None` if there is no such variable.
    pub fn value_mut(&mut self, name: &str) -> Option<&mut Value<'a>> {
        Some(&mut self.fragments[*self.variables.get(name)?].value)
    }

    /// Whether the name stands for a value, and not for a module or a connection.
    pub fn has_value(&self, name: &str) -> bool {
        match self.variables.get(name) {
            Some(&index) => !matches!(self.fragments[index].value, Value::Nothing),
            None => control_character(name).is_some(),
        }
    }

    pub fn look_up(&mut self, name: &'a str) -> TextResult<'a, Value<'a>> {
        let Some(&index) = self.variables.get(name) else {
            if matches!(name, "vbCrLf" | "vbNewLine") {
                return Value::character(0x0D, name)?.join(Value::character(0x0A, name)?, name);
            }
            return match control_character(name) {
                Some(code) => Value::character(code.into(), name),
                None => Err(unknown_name(name)),
            };
        };
        self.count_copy(self.fragments[index].value.length(), name)?;
        self.used.push(index);
        Ok(self.fragments[index].value.clone())
    }

    /// Records a use of the variable with this name, if there is one.
    pub fn mark_used(&mut self, name: &str) {
        if let Some(&index) = self.variables.get(name) {
            self.used.push(index);
        }
    }

    pub fn use_count(&self) -> usize {
        self.used.len()
    }

    /// Takes back the uses since [`Self::use_count`] returned `count`. This is for code such as `len(job)`, which reads
    /// a variable without putting its bytes anywhere.
    pub fn forget_uses_after(&mut self, count: usize) {
        self.used.truncate(count);
    }

    /// Counts bytes that are about to be copied, and fails if the total is over the limit.
    pub fn count_copy(&mut self, bytes: usize, place: &'a str) -> TextResult<'a, ()> {
        self.copied_bytes = self.copied_bytes.saturating_add(bytes);
        if self.copied_bytes > MOST_COPIED_BYTES {
            let why = format!(
                "its variables and repeats come to over {} MiB; give the raw job",
                MOST_COPIED_BYTES >> 20
            );
            return Err(TextError::new(place, why));
        }
        Ok(())
    }

    /// Joins, in order, every array and string that has not gone into another.
    pub fn into_job(self) -> TextResult<'a, Vec<u8>> {
        let mut is_used = vec![false; self.fragments.len()];
        for &index in &self.used {
            is_used[index] = true;
        }
        // The job is assembled from named parts if the code uses any variable that holds more than one byte of it.
        let is_assembled = self.used.iter().any(|&index| {
            let fragment = &self.fragments[index];
            fragment.could_be_in_job() && fragment.value.length() > 1
        });
        let mut parts = Vec::new();
        for (fragment, is_used) in self.fragments.into_iter().zip(is_used) {
            if !is_used && fragment.could_be_in_job() {
                parts.push(fragment);
            }
        }

        let is_only_part = parts.len() == 1;
        let mut job = Vec::new();
        for Fragment {
            place,
            is_variable,
            value,
        } in parts
        {
            let is_text = matches!(value, Value::Text(_));
            let bytes = value.into_bytes(place)?;
            // A string with no control character in it may as well be an address or a printer's name.
            let is_plain_string = is_text && !bytes.iter().any(u8::is_ascii_control);
            // A variable that is never used may be meant to stay out of the job. That is so if the code says what it
            // sends. Beside other parts, it is also so for a plain string, and in a job that is assembled.
            let is_doubtful_part = !is_only_part && (is_plain_string || is_assembled);
            let may_stay_out = self.has_writes || is_doubtful_part;
            if is_variable && !bytes.is_empty() && may_stay_out {
                let why = format!(
                    "{place} is never used, so it is not clear whether it is part of the job; join it to the rest, or \
                     take it out"
                );
                return Err(TextError::new(place, why));
            }
            job.extend(bytes);
        }
        Ok(job)
    }
}

impl Fragment<'_> {
    /// Whether this could be bytes of the job. A variable could not if it holds a number, an IP address or the
    /// printer's reply, or if it only names a control character.
    fn could_be_in_job(&self) -> bool {
        if !self.is_variable {
            return true;
        }
        let is_control_name = control_character(self.place).is_some() && self.value.length() == 1;
        // Wireshark's "C Arrays" view puts what the printer sent back in peer1_0, peer1_1 and so on.
        let is_reply = self.place.starts_with("peer1_");
        let is_address =
            matches!(&self.value, Value::Text(text) if text.string.parse::<IpAddr>().is_ok());
        let has_other_purpose = is_control_name || is_reply || is_address;
        self.value.is_sequence() && !has_other_purpose
    }
}

fn control_character(name: &str) -> Option<u8> {
    let name = name.trim_start_matches('$');
    let found = CONTROL_NAMES.iter().find(|(known, _)| *known == name);
    found.map(|&(_, code)| code)
}

pub fn unknown_name(name: &str) -> TextError<'_> {
    let why = format!(
        "the paste does not say what {name} is; add the line that sets it, or write its value"
    );
    TextError::new(name, why)
}
