//! Hex bytes, with any of the usual separators, prefixes and comments.

use super::{TextError, TextResult};
use crate::text::harmless;

const SEPARATORS: &str = ",;:-[]{}()<>\"'`\\\u{200B}";
const PREFIXES: [&str; 8] = ["0x", "0X", "x", "X", "$", "%", "&H", "&h"];

/// Reads `job = { 1B, 40 };`, which is no programming language, but is clear enough.
pub fn parse_assigned_bare_hex(text: &str) -> Option<Vec<u8>> {
    let (name, value) = text.split_once('=')?;
    let has_bare_letters = words(value).any(|word| {
        word.len() == 2 && word.contains(char::is_alphabetic) && !word.starts_with(['x', 'X'])
    });
    let is_array = value.trim_start().starts_with(['{', '[']) && !value.contains(['"', '\'']);
    if name.contains(['{', '"', '\'', ';']) || !is_array || !has_bare_letters {
        return None;
    }
    parse_bare(value).ok()
}

/// Reads text that holds nothing but hex bytes, separators and comments.
pub fn parse_bare(text: &str) -> TextResult<'_, Vec<u8>> {
    let mut bytes = Vec::new();
    for line in code_lines(text) {
        let start = bytes.len();
        let mut rest = line;
        while let Some(word) = split_words(rest).next() {
            let (before, after) = rest.split_at(rest.find(word).unwrap_or_default());
            // A printer's own hex dump has a column of characters, and no offsets.
            if bytes.len() > start && is_character_column(rest, &bytes[start..]) {
                break;
            }
            if before.ends_with('-') && before.len() > 1 {
                let why =
                    "a negative number is not hex; write the bytes as a list in square brackets";
                return Err(TextError::new(word, why));
            }
            push_word(word, &mut bytes)?;
            rest = &after[word.len()..];
        }
    }
    Ok(bytes)
}

/// The words of a text, without its separators and comments.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    code_lines(text).flat_map(split_words)
}

fn split_words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| c.is_whitespace() || SEPARATORS.contains(c))
        .filter(|word| !word.is_empty())
}

/// Each stretch of a line that lies outside comments.
pub fn code_lines(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        let mut candidates = rest.match_indices(['\n', '#', '/']);
        let end = candidates.find(|&(index, _)| {
            let from_here = &rest[index..];
            from_here.starts_with('\n') || is_comment(from_here)
        });
        let (code, after) = rest.split_at(end.map_or(rest.len(), |(index, _)| index));
        let closing = if after.starts_with("/*") { "*/" } else { "\n" };
        match after.split_once(closing) {
            Some((_, next)) => rest = next,
            // A comment that is never closed stays in the text, where it is refused.
            None if closing == "*/" => return Some(std::mem::take(&mut rest)),
            None => rest = "",
        }
        Some(code)
    })
}

/// Whether a comment starts here. Pascal writes bytes as `#27#64`, which must not pass for one.
fn is_comment(text: &str) -> bool {
    let Some(after) = text.strip_prefix('#') else {
        return text.starts_with("//") || text.starts_with("/*");
    };
    let after_digits = after.trim_start_matches(|c: char| c == '$' || c.is_ascii_hexdigit());
    after_digits.len() == after.len() || !after_digits.starts_with(['#', '\''])
}

/// Whether some words are marked with `0x`, and all the others could be decimal.
pub fn mixes_hex_and_decimal(text: &str) -> bool {
    let is_marked = |word: &str| word.starts_with("0x") || word.starts_with("0X");
    let is_decimal = |word: &str| word.bytes().all(|digit| digit.is_ascii_digit());
    words(text).any(is_marked)
        && words(text).any(is_decimal)
        && words(text).all(|word| is_marked(word) || is_decimal(word))
}

fn push_word<'a>(word: &'a str, bytes: &mut Vec<u8>) -> TextResult<'a, ()> {
    let Some(prefix) = PREFIXES.iter().find(|prefix| word.starts_with(*prefix)) else {
        return match word.strip_suffix(['h', 'H']) {
            Some(digits) => push_marked_digits(digits, bytes),
            None => push_digits(word, bytes),
        };
    };
    // The prefix may be all that separates the bytes, as in 0x1B0x40.
    for digits in word.split(prefix).skip(1) {
        push_marked_digits(digits, bytes)?;
    }
    Ok(())
}

/// Where a prefix or suffix shows the byte's extent, one digit is enough.
fn push_marked_digits<'a>(digits: &'a str, bytes: &mut Vec<u8>) -> TextResult<'a, ()> {
    if digits.is_empty() {
        return Err(TextError::new(digits, "a hex number lacks its digits here"));
    }
    if digits.len() == 1
        && let Ok(byte) = u8::from_str_radix(digits, 16)
    {
        bytes.push(byte);
        return Ok(());
    }
    push_digits(digits, bytes)
}

/// Reads two digits for each byte. On an error, nothing has been added.
pub fn push_digits<'a>(digits: &'a str, bytes: &mut Vec<u8>) -> TextResult<'a, ()> {
    if let Some((index, wrong)) = digits.char_indices().find(|(_, c)| !c.is_ascii_hexdigit()) {
        let shown = harmless(&wrong.to_string());
        let why = format!("'{shown}' is not a hex digit");
        return Err(TextError::new(&digits[index..], why));
    }
    if digits.len() % 2 == 1 {
        let why = "this has an odd number of digits, so it is not clear where its bytes begin; write two for each byte";
        return Err(TextError::new(digits, why));
    }
    for start in (0..digits.len()).step_by(2) {
        // This cannot fail, since the digits were checked above.
        if let Ok(byte) = u8::from_str_radix(&digits[start..start + 2], 16) {
            bytes.push(byte);
        }
    }
    Ok(())
}

/// Whether `rest`, the end of a line, only shows as characters the `bytes` that came before it.
pub fn is_character_column(rest: &str, bytes: &[u8]) -> bool {
    let column = rest.trim();
    // After a single space, two hex digits are one more byte, whatever they happen to spell.
    let could_be_hex = || column.bytes().all(|c| c.is_ascii_hexdigit() || c == b' ');
    let follows_space = rest.starts_with(char::is_whitespace);
    let unbarred = column
        .strip_prefix('|')
        .and_then(|rest| rest.strip_suffix('|'));

    let mut shown = unbarred
        .unwrap_or(column)
        .chars()
        .filter(|c| !c.is_whitespace());
    for &byte in bytes.iter().filter(|&&byte| byte != b' ') {
        let is_shown = shown.next().is_some_and(|character| {
            if byte.is_ascii_graphic() {
                character.eq_ignore_ascii_case(&char::from(byte))
            } else {
                character == '.' || !character.is_ascii()
            }
        });
        if !is_shown {
            return false;
        }
    }
    if shown.next().is_some() || !follows_space {
        return false;
    }
    has_wide_gap(rest) || !could_be_hex()
}

/// Whether the text starts with more than a single space.
pub fn has_wide_gap(text: &str) -> bool {
    let blanks = text.chars().take(2).take_while(|c| c.is_whitespace());
    text.starts_with('\t') || blanks.count() == 2
}
