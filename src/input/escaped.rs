//! A string as source code writes it: `\x1b@Total\n`, bare or in quotes.

use super::source::{self, Dialect, Escape};
use super::{TextError, TextResult};

pub fn parse(text: &str) -> TextResult<'_, Vec<u8>> {
    if source::has_bare_backslash(text) {
        return parse_bare(text);
    }
    if text.contains('\\') && text.contains(['"', '\'']) && starts_as_code(text) {
        return source::parse(text);
    }
    let unprefixed = text.trim_start().trim_start_matches(['b', 'B']);
    if unprefixed.starts_with(['"', '\''])
        && let Ok(bytes) = source::parse(text)
    {
        return Ok(bytes);
    }
    parse_bare(text)
}

/// Whether the first quote opens the text, or follows an assignment or the name of a call.
fn starts_as_code(text: &str) -> bool {
    let before_quote = text.split(['"', '\'']).next().unwrap_or_default().trim();
    let before_prefix = before_quote.trim_end_matches(['b', 'B', '$']);
    before_prefix.is_empty() || before_prefix.contains('=') || before_prefix.ends_with('(')
}

/// Characters in a text that stand for one byte, such as `\x1b` or `<ESC>`.
pub struct Marker {
    pub byte: u8,
    pub length: usize,
}

/// Reads the marker at the start of a text, if one is there.
pub type MarkerReader = for<'a> fn(&'a str) -> TextResult<'a, Option<Marker>>;

/// One line of a text with markers.
struct MarkedLine<'a> {
    bytes: Vec<u8>,
    ends_in_marker: bool,
    /// This is empty if the line has no line break, or if a backslash joins it to the next line.
    line_break: &'a str,
}

/// Reads a string that has no quotes around it.
pub fn parse_bare(text: &str) -> TextResult<'_, Vec<u8>> {
    parse_with_markers(text, read_escape)
}

fn read_escape(text: &str) -> TextResult<'_, Option<Marker>> {
    if !text.starts_with('\\') {
        return Ok(None);
    }
    let escape = Escape::read(text, Dialect::Unknown)?;
    let byte = u8::try_from(escape.code).map_err(|_| source::unclear_character(text))?;
    Ok(Some(Marker {
        byte,
        length: escape.length,
    }))
}

/// Reads text in which all but the markers stands for itself.
pub fn parse_with_markers(text: &str, read_marker: MarkerReader) -> TextResult<'_, Vec<u8>> {
    // Blank lines at the end of a file are not part of the job.
    let content_length = text.trim_end().len();
    let text = match text[content_length..].find('\n') {
        Some(blanks) => &text[..=content_length + blanks],
        None => text,
    };
    let mut lines = Vec::new();
    for line in text.split_inclusive('\n') {
        lines.push(read_line(line, read_marker)?);
    }
    let marks_line_feeds = lines.iter().any(|line| line.bytes.contains(&b'\n'));

    let mut bytes = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        bytes.extend(&line.bytes);
        let is_last = index + 1 == lines.len();
        // A line break after a marker is not part of the job if the text writes its line feeds as markers, or if the
        // break ends the file.
        let is_only_layout = line.ends_in_marker && (marks_line_feeds || is_last);
        if line.line_break.is_empty() || is_only_layout {
            continue;
        }
        if !marks_line_feeds {
            bytes.push(b'\n');
        } else if !is_last && !line.bytes.is_empty() {
            let why = "it is not clear whether this line break is part of the job; write one that is as the others \
                       are written, or end the line with \\";
            return Err(TextError::new(line.line_break, why));
        }
    }
    Ok(bytes)
}

fn read_line(whole_line: &str, read_marker: MarkerReader) -> TextResult<'_, MarkedLine<'_>> {
    let mut rest = whole_line.trim_end_matches('\n');
    let mut line = MarkedLine {
        bytes: Vec::new(),
        ends_in_marker: false,
        line_break: &whole_line[rest.len()..],
    };
    while let Some(&first) = rest.as_bytes().first() {
        if rest == "\\" {
            line.line_break = "";
            break;
        }
        let marker = read_marker(rest)?;
        line.ends_in_marker = marker.is_some();
        let Marker { byte, length } = match marker {
            Some(marker) => marker,
            None if first.is_ascii() => Marker {
                byte: first,
                length: 1,
            },
            None => return Err(source::unclear_character(rest)),
        };
        line.bytes.push(byte);
        rest = &rest[length..];
    }
    Ok(line)
}
