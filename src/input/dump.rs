//! Dumps with an offset before each line: `xxd`, `hexdump -C`, `od -t x1`, Wireshark, hex editors and `Format-Hex`.

use super::hex::{has_wide_gap, is_character_column, push_digits};
use super::{TextError, TextResult};

/// The most bytes that a dump's `*` lines may stand for. Without a limit, a few such lines could claim any length.
const MOST_REPEATED_BYTES: usize = 4 << 20;

/// `od` and plain `hexdump` print offsets of this many digits, and no other tool does.
const OD_OFFSET_DIGITS: usize = 7;

/// Following a TCP stream, Wireshark indents what the printer sent back by this much.
const REPLY_INDENT: usize = 4;

/// One line, split after its offset.
struct DumpLine<'a> {
    offset: &'a str,
    has_colon: bool,
    /// The bytes and the column of characters.
    rest: &'a str,
}

impl<'a> DumpLine<'a> {
    fn split(line: &'a str) -> Option<Self> {
        let line = line.trim_start();
        let line = line.trim_start_matches("0x").trim_start_matches("0X");
        let after = line.trim_start_matches(|c: char| c.is_ascii_hexdigit());
        let offset = &line[..line.len() - after.len()];
        let offset_is_whole_word = after
            .chars()
            .next()
            .is_none_or(|c| c == ':' || c.is_whitespace());
        (offset.len() >= 4 && offset_is_whole_word).then(|| Self {
            offset,
            has_colon: after.starts_with(':'),
            rest: after.strip_prefix(':').unwrap_or(after),
        })
    }
}

/// None if the text is not a dump.
pub fn parse(text: &str) -> Option<TextResult<'_, Vec<u8>>> {
    let lines: Vec<_> = text.lines().filter(|line| !is_decoration(line)).collect();
    let first = DumpLine::split(lines.first()?)?;
    let first_word = first.rest.split_whitespace().next()?;
    let starts_at_zero = first.offset.bytes().all(|digit| digit == b'0');
    let is_from_od = !first.has_colon && first.offset.len() == OD_OFFSET_DIGITS;

    if is_from_od && starts_at_zero && first_word.len() > 2 {
        let why = "plain hexdump and od print words, whose byte order is not clear; dump it with hexdump -C or xxd";
        return Some(Err(TextError::new(first_word, why)));
    }
    let stands_apart = has_wide_gap(first.rest) || (starts_at_zero && first.offset.len() >= 6);
    let is_offset = first.has_colon || (stands_apart && first_word.len() == 2);
    if !first.offset.starts_with('0') || !is_offset {
        return None;
    }
    if !first.has_colon && !starts_at_zero && lines.len() == 1 {
        let why = "it is not clear whether this is an offset or bytes; put a colon after an offset, or one space after bytes";
        return Some(Err(TextError::new(first.offset, why)));
    }
    if is_little_endian(first_word, first.rest) {
        let why = "xxd -e turns each word round; dump it without -e";
        return Some(Err(TextError::new(first_word, why)));
    }
    let offset_radix = if is_from_od { 8 } else { 16 };
    Some(read_lines(&lines, offset_radix))
}

/// Blank lines, comments, shell prompts and the headings that some tools print.
fn is_decoration(line: &str) -> bool {
    const STARTS: [&str; 9] = [
        "#", "//", "```", "$ ", "PS ", "Path:", "Label:", "Offset", "------",
    ];
    let is_column_heading = line.starts_with("        ")
        && line.trim() == "00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F";
    let line = line.trim();
    line.is_empty() || is_column_heading || STARTS.iter().any(|start| line.starts_with(start))
}

/// Whether the line's column of characters shows the word's bytes backwards.
fn is_little_endian(word: &str, line: &str) -> bool {
    let mut bytes = Vec::new();
    if push_digits(word, &mut bytes).is_err() || bytes.len() < 4 {
        return false;
    }
    let shown = |&byte: &u8| match byte {
        b' '..=b'~' => char::from(byte.to_ascii_lowercase()),
        _ => '.',
    };
    let forwards: String = bytes.iter().map(shown).collect();
    let backwards: String = forwards.chars().rev().collect();
    let line = line.to_lowercase();
    !line.contains(forwards.trim()) && line.contains(backwards.trim())
}

fn read_lines<'a>(lines: &[&'a str], radix: u32) -> TextResult<'a, Vec<u8>> {
    let indent = |line: &&str| line.len() - line.trim_start().len();
    let margin = lines.iter().map(indent).min().unwrap_or_default();

    let mut bytes = Vec::new();
    let mut previous_line = Vec::new();
    let mut next_offset = None;
    let mut star = None;
    let mut repeated_bytes: usize = 0;
    for line in lines
        .iter()
        .filter(|line| indent(line) < margin + REPLY_INDENT)
    {
        let line = line.trim();
        if line == "*" {
            star = Some(line);
            continue;
        }
        let no_offset =
            || TextError::new(line, "this line of the dump does not start with an offset");
        let parts = DumpLine::split(line).ok_or_else(no_offset)?;
        let offset = usize::from_str_radix(parts.offset, radix).map_err(|_| no_offset())?;
        let expected = next_offset.unwrap_or(offset);

        if star.take().is_some() && offset >= expected && !previous_line.is_empty() {
            repeated_bytes = repeated_bytes.saturating_add(offset - expected);
            if repeated_bytes > MOST_REPEATED_BYTES {
                let why = format!(
                    "the * lines stand for over {} MiB; give the raw job, or dump it with hexdump -Cv",
                    MOST_REPEATED_BYTES >> 20
                );
                return Err(TextError::new(line, why));
            }
            bytes.extend(previous_line.iter().cycle().take(offset - expected));
        } else if offset != expected && offset != 0 {
            // Offset 0 is allowed anywhere, because each packet that is copied on its own starts again from there.
            let why = format!(
                "this offset does not follow from the {} bytes before it; a line is missing or damaged",
                bytes.len()
            );
            return Err(TextError::new(line, why));
        }
        previous_line = read_bytes(parts.rest)?;
        bytes.extend_from_slice(&previous_line);
        next_offset = Some(offset.saturating_add(previous_line.len()));
    }

    match star {
        Some(line) => Err(TextError::new(
            line,
            "the dump ends with *, so its length is not known",
        )),
        None => Ok(bytes),
    }
}

/// The bytes of one line, without the column of characters after them.
fn read_bytes(mut rest: &str) -> TextResult<'_, Vec<u8>> {
    /// The bars around a column of characters, and the space in its middle.
    const COLUMN_EXTRAS: usize = 3;

    let mut bytes = Vec::new();
    while let Some(word) = rest.split_whitespace().next() {
        if !bytes.is_empty() && is_character_column(rest, &bytes) {
            break;
        }
        let from_word = rest.trim_start();
        // DOS tools separate the two halves of a line with a dash.
        for digits in word.split('-') {
            if let Err(error) = push_digits(digits, &mut bytes) {
                // A column that was edited, or shown in another character set, still has a column's width.
                let stands_apart = has_wide_gap(rest) || word.starts_with(['|', '>']);
                if stands_apart && from_word.chars().count() <= bytes.len() + COLUMN_EXTRAS {
                    return Ok(bytes);
                }
                return Err(error);
            }
        }
        rest = &from_word[word.len()..];
    }
    Ok(bytes)
}
