//! Text that the user has said is hex, whichever way it is laid out.

use super::hex::{mixes_hex_and_decimal, parse_assigned_bare_hex, parse_bare, words};
use super::{TextResult, dump, source};

/// Reads a dump, bare hex, or the arrays in some source code.
pub fn parse(text: &str) -> TextResult<'_, Vec<u8>> {
    if let Some(dump) = dump::parse(text) {
        return dump;
    }
    let bare = parse_bare(text);
    let is_code = match &bare {
        // In an array that marks its hex numbers, those that are not marked are decimal.
        Ok(_) => text.contains(['{', '[']) && mixes_hex_and_decimal(text),
        Err(_) => words(text).any(|word| word.contains('=') || word == "new"),
    };
    if !is_code {
        return bare;
    }
    if let Some(bytes) = parse_assigned_bare_hex(text) {
        return Ok(bytes);
    }
    let bytes = source::parse(text)?;
    // In `job = "1B 40"` it is the string that holds the hex.
    if text.contains(['"', '\''])
        && let Ok(string) = str::from_utf8(&bytes)
        && let Ok(inner) = parse_bare(string)
        && !inner.is_empty()
    {
        return Ok(inner);
    }
    Ok(bytes)
}
