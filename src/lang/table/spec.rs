//! The description of one command, and how the manuals spell bytes.

use crate::profile::command_name;
use crate::text::{control_code, control_name};

/// One row of a command table. `P` is the type of the language's parsers.
#[derive(Debug)]
pub struct Row<P> {
    pub spec: Spec,
    /// Reads the parameters that follow the command's prefix.
    pub parse: P,
}

#[derive(Debug)]
pub struct Spec {
    /// The command's name, which spells its first bytes. Where makers disagree about a command,
    /// the name of this form follows in brackets: `GS V (partial)`.
    pub id: &'static str,
    pub title: &'static str,
    pub allowed_at: AllowedAt,
}

/// Where a command takes effect. Elsewhere it is read and ignored.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AllowedAt {
    Anywhere,
    /// At the start of a line, or anywhere in page mode.
    LineStart,
    /// Anywhere in standard mode.
    Standard,
    /// At the start of a line in standard mode.
    StandardLineStart,
    /// Anywhere in page mode.
    Page,
}

impl<P: Copy> Row<P> {
    pub const fn new(id: &'static str, title: &'static str, parse: P) -> Self {
        let allowed_at = AllowedAt::Anywhere;
        Self {
            spec: Spec {
                id,
                title,
                allowed_at,
            },
            parse,
        }
    }

    /// Limits the command to one place.
    pub const fn at(mut self, allowed_at: AllowedAt) -> Self {
        self.spec.allowed_at = allowed_at;
        self
    }
}

impl Spec {
    pub fn name(&self) -> &'static str {
        command_name(self.id)
    }

    /// The bytes that the command starts with.
    pub fn prefix(&self) -> Vec<u8> {
        self.name().split(' ').filter_map(byte_named).collect()
    }
}

/// Reads one word of a command's name: a character, a control code's name, or hex such as `E0h`.
fn byte_named(word: &str) -> Option<u8> {
    if let [character] = word.as_bytes() {
        return Some(*character);
    }
    if let Some(code) = control_code(word) {
        return Some(code);
    }
    u8::from_str_radix(word.strip_suffix('h')?, 16).ok()
}

/// Spells bytes as the manuals do: `GS ( k`.
pub fn mnemonic(bytes: &[u8]) -> String {
    let mut words = Vec::new();
    for &byte in bytes {
        words.push(match control_name(byte) {
            Some(name) => name.to_string(),
            None if byte.is_ascii_graphic() => char::from(byte).to_string(),
            None => format!("{byte:02X}h"),
        });
    }
    words.join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_spells_the_prefix_and_leaves_out_the_form() {
        assert_eq!(Row::new("GS ( k", "", ()).spec.prefix(), b"\x1D(k");
        assert_eq!(Row::new("ESC SP (to 32)", "", ()).spec.prefix(), b"\x1B ");
    }

    #[test]
    fn every_byte_is_read_back_from_its_mnemonic() {
        for byte in 0..=u8::MAX {
            assert_eq!(byte_named(&mnemonic(&[byte])), Some(byte));
        }
    }
}
