//! Works out how a pasted job is written, and hands it to the reader for that form.

use super::{
    TextError, TextResult, base64, capture, dump, escaped, hex, notation, shell, source,
    starts_with_command,
};
use crate::text::file;

/// Whether the bytes are a job already: written-out jobs hold no control characters but white space.
pub fn is_raw(bytes: &[u8]) -> bool {
    let is_control = |c: char| c.is_ascii_control() && !c.is_ascii_whitespace();
    let text = file::decode(bytes);
    // Read as UTF-16, a job that opens with ESC and has a NUL as its second or fourth byte may hide its controls.
    starts_with_command(bytes) || (text.contains(is_control) && source::parse(&text).is_err())
}

pub fn parse(text: &str) -> TextResult<'_, Vec<u8>> {
    let paste = without_backticks(text);
    let bytes = parse_any_form(paste)?;
    if bytes.is_empty() {
        return Err(TextError::new(paste, "there are no bytes in this text"));
    }
    if capture::is_whole_packet(&bytes) {
        let why = "this is a whole network packet, with its headers; copy only the TCP payload, or save the capture \
                   as a .pcap file";
        return Err(TextError::new(paste, why));
    }
    Ok(bytes)
}

/// Markdown's backticks on the same line as the job are not part of it.
fn without_backticks(text: &str) -> &str {
    let inside = text
        .trim()
        .strip_prefix("```")
        .and_then(|rest| rest.strip_suffix("```"));
    inside.unwrap_or(text)
}

fn parse_any_form(text: &str) -> TextResult<'_, Vec<u8>> {
    if let Some(commands) = shell::parse(text) {
        return commands;
    }
    if let Some(dump) = dump::parse(text) {
        return dump;
    }
    if let Some(numbers) = parse_numbers(text) {
        return numbers;
    }
    if let Some(bytes) = hex::parse_assigned_bare_hex(text) {
        return Ok(bytes);
    }
    if let Some(bytes) = parse_likely_base64(text) {
        return Ok(bytes);
    }
    let manual_style = notation::parse_manual_style(text);
    // A backslash is an escape, except in the names `ESC \` and `GS \`.
    if source::has_bare_backslash(text) && !matches!(manual_style, Some(Ok(_))) {
        return escaped::parse_bare(text.trim_start_matches([' ', '\n']));
    }
    if let Some(words) = manual_style {
        // Code may open with the same names, as in `ESC + "@"`.
        let is_code = matches!(
            text.split_whitespace().nth(1),
            Some("+" | "." | "&" | "=" | ":=")
        );
        return if is_code {
            source::parse(text).or_else(|error| words.map_err(|_| error))
        } else {
            words
        };
    }
    if let Some(marked) = notation::parse_marked_text(text) {
        return marked;
    }
    let is_code = |line: &str| line.contains(['"', '\'', '`', '[', '{', '(', '<', '=']);
    if hex::code_lines(text).any(is_code) {
        return source::parse(text).map(unwrap_encoded_string);
    }
    let starts_with_number = hex::words(text)
        .next()
        .is_none_or(|word| word.contains(char::is_numeric));
    match hex::parse_bare(text) {
        result if starts_with_number => result,
        Ok(bytes) if bytes.len() > 1 && text.contains(char::is_numeric) => Ok(bytes),
        _ => Err(TextError::new(
            text.trim_start(),
            "this is not hex, base64, a list of numbers or source code; if it is the text to print, put it in quotes",
        )),
    }
}

/// Whether a word is a hex or decimal number, with or without `0x`.
fn is_number(word: &str) -> bool {
    let digits = word.trim_start_matches("0x").trim_start_matches("0X");
    digits.bytes().all(|digit| digit.is_ascii_hexdigit())
}

/// None unless the text is only numbers, with separators, brackets and comments.
fn parse_numbers(text: &str) -> Option<TextResult<'_, Vec<u8>>> {
    let first_word = hex::words(text).next()?;
    if hex::code_lines(text).any(|line| line.contains(['"', '\'', '`', '\\'])) {
        return parse_quoted_hex(text).map(Ok);
    }
    // Words such as "b" and "face" are hex too, but no job is written without a single digit.
    if !text.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    if !hex::words(text).all(is_number) {
        return None;
    }
    let is_list = hex::code_lines(text).any(|line| line.contains(['[', '{', '(']));
    let has_commas = hex::code_lines(text).any(|line| line.contains(','));
    let count = |brackets| {
        hex::code_lines(text)
            .flat_map(|line| line.matches(brackets))
            .count()
    };
    if count(['[', '{', '(']) > count([']', '}', ')']) {
        let why = "this list is never closed, so some of it may be missing";
        return Some(Err(TextError::new(text.trim_start(), why)));
    }

    if hex::mixes_hex_and_decimal(text) {
        if has_commas {
            return Some(source::parse(text));
        }
        let why = "only some of these numbers have 0x, so it is not clear whether the others are hex or decimal";
        return Some(Err(TextError::new(first_word, why)));
    }
    let is_decimal = |word: &str| word.len() <= 3 && word.bytes().all(|c| c.is_ascii_digit());
    if !hex::words(text).all(is_decimal) {
        // `[27, 300]` and `[27, 64, x]` are lists with a mistake, not hex.
        let is_hex = hex::words(text).any(|word| word.contains(char::is_alphabetic));
        if has_commas && !is_hex {
            return Some(parse_decimal(text));
        }
        return Some(hex::parse_bare(text));
    }

    // Only the way that they are written can tell hex from decimal now.
    let has_padding = hex::words(text).any(|word| word.len() == 2 && word.starts_with('0'));
    let has_other_widths = hex::words(text).any(|word| word.len() != 2);
    // These are ESC, FS and GS.
    let opens_with_decimal_command = matches!(first_word, "27" | "28" | "29");
    let is_written_as_decimal = is_list || (has_commas && opens_with_decimal_command);
    if has_other_widths || (is_written_as_decimal && !has_padding) {
        return Some(parse_decimal(text));
    }
    if has_padding && !opens_with_decimal_command {
        return Some(hex::parse_bare(text));
    }
    let why = "it is not clear whether these numbers are hex or decimal; put 0x before hex ones, or square brackets \
               around decimal ones";
    Some(Err(TextError::new(first_word, why)))
}

/// Reads `["1B", "40"]`, `['0x1b', '0x40']` and `\x1b \x40`, in which each word is one byte.
fn parse_quoted_hex(text: &str) -> Option<Vec<u8>> {
    let is_marked = |word: &str| word.starts_with("0x") || word.starts_with('x');
    let bytes = hex::parse_bare(text).ok()?;
    let has_one_word_each = bytes.len() == hex::words(text).count() && bytes.len() > 1;
    let is_hex = if text.contains('\\') {
        !text.contains(['"', '\'', '`']) && text.split_whitespace().all(|word| word.len() == 4)
    } else {
        starts_with_command(&bytes) || hex::words(text).all(is_marked)
    };
    (has_one_word_each && is_hex).then_some(bytes)
}

/// Reads a list of decimal bytes. They may be negative, since Java prints the bytes from 80h up that way.
fn parse_decimal(text: &str) -> TextResult<'_, Vec<u8>> {
    let is_separator = |c: char| c.is_whitespace() || ",;:[]{}()<>".contains(c);
    let mut bytes = Vec::new();
    for line in hex::code_lines(text) {
        for word in line.split(is_separator).filter(|word| !word.is_empty()) {
            let number = word
                .parse()
                .map_err(|_| TextError::new(word, "this is not a decimal number"))?;
            bytes.push(source::to_byte(number, word)?);
        }
    }
    Ok(bytes)
}

/// Almost any word is valid base64. So text is taken for base64 only if it is labelled as that, if it is padded with
/// `=`, or if it decodes to what looks like a job.
fn parse_likely_base64(text: &str) -> Option<Vec<u8>> {
    let bytes = base64::parse(text).ok()?;
    if text.contains("base64,") {
        return Some(bytes);
    }
    let has_spaces = text.lines().any(|line| line.trim().contains(' '));
    if has_spaces {
        return None;
    }
    let is_padded = text.trim_end().ends_with('=') && text.trim().len() >= 8;
    (is_padded || looks_like_job(&bytes, text)).then_some(bytes)
}

/// Whether `bytes`, which were decoded from the base64 in `text`, look like a print job.
fn looks_like_job(bytes: &[u8], text: &str) -> bool {
    /// Fewer bytes than this may well have come from an ordinary word, so they need better evidence.
    const SHORT_JOB: usize = 16;
    const INITIALIZE: &[u8] = b"\x1B@";

    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    if bytes.len() < SHORT_JOB {
        let is_quoted = text.trim_start().starts_with(['"', '\'']);
        let has_whole_groups = text.trim().len().is_multiple_of(4);
        let is_likely_command = starts_with_command(bytes) && !is_quoted && has_whole_groups;
        let is_line_of_text = bytes.ends_with(b"\n") && bytes.iter().all(is_text);
        return bytes.starts_with(INITIALIZE) || is_likely_command || is_line_of_text;
    }
    let opens_with_text = bytes.contains(&b'\n') && bytes[..8].iter().all(is_text);
    let initializes_early = memchr::memmem::find(&bytes[..SHORT_JOB], INITIALIZE).is_some();
    starts_with_command(bytes) || opens_with_text || initializes_early
}

/// A string in code or JSON often holds the job as hex or base64.
fn unwrap_encoded_string(bytes: Vec<u8>) -> Vec<u8> {
    let Ok(string) = str::from_utf8(&bytes) else {
        return bytes;
    };
    if let Ok(job) = hex::parse_bare(string)
        && starts_with_command(&job)
    {
        return job;
    }
    parse_likely_base64(string).unwrap_or(bytes)
}
