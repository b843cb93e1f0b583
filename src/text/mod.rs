//! Helpers for messages: "did you mean", hex, and text that is safe to show.

mod changes;
mod control;
pub mod file;
pub mod json;

pub use self::changes::replacements;
pub use self::control::{control_code, control_name};

/// How alike two words must be, from 0 to 1, for one to be offered in place of the other.
const LIKE_ENOUGH: f64 = 0.55;
/// What a word's likeness gains if it contains what was typed. This alone is more than `LIKE_ENOUGH`.
const BONUS_FOR_CONTAINING: f64 = 0.6;
/// What was typed must have this many bytes to earn that bonus.
const SHORTEST_PART: usize = 3;
/// The most bytes of data that `quoted` shows.
const LONGEST_QUOTE: usize = 60;

/// A sentence that offers the nearest known word, or all of them if none is near.
pub fn suggest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let typed = typed.to_lowercase();
    let known: Vec<_> = known.into_iter().collect();
    let Some(&first) = known.first() else {
        return "There are none to choose from.".into();
    };
    let mut nearest = first;
    let mut best_likeness = 0.0;
    for &word in &known {
        let likeness = likeness(&typed, &word.to_lowercase());
        if likeness > best_likeness {
            nearest = word;
            best_likeness = likeness;
        }
    }
    if best_likeness >= LIKE_ENOUGH {
        format!("Did you mean {nearest}?")
    } else {
        format!("Choose from {}.", known.join(", "))
    }
}

/// People often type only part of a name, so a word that contains what was typed is always near.
fn likeness(typed: &str, word: &str) -> f64 {
    let spelling = strsim::normalized_damerau_levenshtein(typed, word);
    if typed.len() >= SHORTEST_PART && word.contains(typed) {
        spelling + BONUS_FOR_CONTAINING
    } else {
        spelling
    }
}

/// The text in small letters, without spaces or punctuation, for comparing names as people type them.
pub fn letters_and_digits(text: &str) -> String {
    text.to_lowercase()
        .replace(|character: char| !character.is_alphanumeric(), "")
}

pub fn plural(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

pub fn on_off(on: bool) -> &'static str {
    if on { "on" } else { "off" }
}

/// Bytes as the manuals write them: `1B 40`.
pub fn hex(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len() * 3);
    for &byte in bytes {
        if !text.is_empty() {
            text.push(' ');
        }
        text.extend(hex_digits(byte).map(|digit| digit.to_ascii_uppercase()));
    }
    text
}

/// Bytes as JSON carries them: `1b40`.
pub fn packed_hex(bytes: &[u8]) -> String {
    bytes.iter().copied().flat_map(hex_digits).collect()
}

fn hex_digits(byte: u8) -> [char; 2] {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    [byte >> 4, byte & 0x0F].map(|nibble| char::from(DIGITS[usize::from(nibble)]))
}

/// Whether a terminal would obey the character: a control, a line separator or a direction override.
pub fn is_harmful(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// The text with its harmful characters spelt out, so that a terminal shows them.
pub fn harmless(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_harmful(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// The start of some data, in quotes.
pub fn quoted(data: &[u8]) -> String {
    let start = &data[..data.len().min(LONGEST_QUOTE)];
    let text = harmless(&String::from_utf8_lossy(start));
    let ellipsis = if start.len() < data.len() { "…" } else { "" };
    format!("\"{text}{ellipsis}\"")
}

/// An argument as it can be pasted into a command line.
pub fn for_shell(argument: &str) -> String {
    let is_plain =
        |character: char| character.is_ascii_alphanumeric() || ":=._-".contains(character);
    if argument.chars().all(is_plain) {
        return argument.into();
    }
    // Double quotes work in every shell, but some shells act on these characters inside them.
    if argument.contains(['"', '$', '`', '\\', '!']) {
        format!("'{}'", argument.replace('\'', r"'\''"))
    } else {
        format!("\"{argument}\"")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_word_is_offered_only_if_it_is_near() {
        let known = ["paper-width", "cjk", "drawer-sensor"];
        assert_eq!(suggest("Paper-Widht", known), "Did you mean paper-width?");
        assert_eq!(suggest("drawer", known), "Did you mean drawer-sensor?");
        assert_eq!(
            suggest("zzz", known),
            "Choose from paper-width, cjk, drawer-sensor."
        );
        assert_eq!(suggest("zzz", []), "There are none to choose from.");
    }

    #[test]
    fn bytes_are_written_in_hex() {
        assert_eq!(hex(b"\x1b@\0"), "1B 40 00");
        assert_eq!(packed_hex(b"\x1b@\0"), "1b4000");
    }

    #[test]
    fn a_quote_is_short_and_safe_to_show() {
        assert_eq!(quoted(b"a\x1b[2J"), "\"a\\u{1b}[2J\"");
        assert_eq!(quoted(&[b'a'; 61]), format!("\"{}…\"", "a".repeat(60)));
    }
}
