//! Looks for the length that a suspect command should have been given.

use super::evidence::{FramingEvidence, FramingMistake, LF, deliberate_command, is_like_dots};
use super::mangling;
use super::syntax::{Framing, LengthField, Reading, Syntax};
use crate::paper::DiagnosticCode;

const ESC: u8 = 0x1B;
const GS: u8 = 0x1D;
/// Trying a length means decoding the command again, so only this many are tried.
const MOST_TRIES: usize = 64;

pub fn find(
    evidence: &mut FramingEvidence,
    field: &LengthField,
    syntax: &impl Syntax,
) -> Option<FramingMistake> {
    mangled_length(evidence, field)
        .or_else(|| width_in_dots(evidence, field, syntax))
        .or_else(|| wrong_length(evidence, field, syntax))
}

/// A length byte above 7Fh becomes two bytes if it is encoded as UTF-8. The length is then far too
/// large, so the command never ends.
fn mangled_length(evidence: &FramingEvidence, field: &LengthField) -> Option<FramingMistake> {
    if !evidence.never_ended {
        return None;
    }
    let index = mangling::find_pair(evidence.bytes.get(..field.bytes.end + 1)?)?;
    let pair = &evidence.bytes[index..index + 2];
    let diagnostic = mangling::describe(
        &evidence.name,
        evidence.start,
        pair,
        evidence.offset_of(index),
    );
    Some(FramingMistake {
        diagnostic,
        reach: evidence.length,
    })
}

/// Finds a raster image whose width was given in dots, where the command takes bytes.
fn width_in_dots(
    evidence: &FramingEvidence,
    height: &LengthField,
    syntax: &impl Syntax,
) -> Option<FramingMistake> {
    // The height counts rows, so its unit is the width.
    let declared_width = height.unit;
    let is_raster = evidence.name == "GS v 0" && declared_width >= 8;
    if !is_raster || !evidence.never_ended {
        return None;
    }
    let row_bytes = declared_width.div_ceil(8);
    let end = height.bytes.end + row_bytes * read_field(&evidence.bytes, height)?;
    let job_ends = true;
    if !is_boundary(evidence.bytes.get(end..)?, job_ends, syntax) {
        return None;
    }
    let message = format!(
        "its width is given as {declared_width}, which is in dots, so the printer waits for data that never \
         comes; the width is in bytes, and {row_bytes} would fit"
    );
    let width_field =
        evidence.offset_of(height.bytes.start - 2)..evidence.offset_of(height.bytes.start);
    let diagnostic = evidence.warning(DiagnosticCode::LengthMismatch, &message);
    let diagnostic = diagnostic.with_fix(width_field, &row_bytes.to_le_bytes()[..2]);
    Some(FramingMistake {
        diagnostic,
        reach: evidence.length,
    })
}

fn read_field(bytes: &[u8], field: &LengthField) -> Option<usize> {
    let low_first = bytes.get(field.bytes.clone())?;
    Some(
        low_first
            .iter()
            .rev()
            .fold(0, |number, &byte| (number << 8) | usize::from(byte)),
    )
}

/// Whether a command could well end just before these bytes. They must start with another command, perhaps after a few
/// line ends. If the job ends with them, the line ends are enough.
fn is_boundary(rest: &[u8], job_ends: bool, syntax: &impl Syntax) -> bool {
    let line_ends = rest
        .iter()
        .take(8)
        .take_while(|&&byte| byte == LF || byte == b'\r')
        .count();
    match &rest[line_ends..] {
        [] => job_ends,
        rest => deliberate_command(rest, syntax).is_some(),
    }
}

/// Like [`is_boundary`], but the end of the job does not count.
fn is_before_command(rest: &[u8], syntax: &impl Syntax) -> bool {
    let job_ends = false;
    is_boundary(rest, job_ends, syntax)
}

/// Whether the evidence is as it would be if the command had been meant to end at `end`.
fn could_end_at(evidence: &FramingEvidence, end: usize, syntax: &impl Syntax) -> bool {
    let rest = &evidence.bytes[end..];
    let left_over = evidence.bytes.get(evidence.length..end).unwrap_or_default();
    let is_shorter = end < evidence.length;
    let job_ends = evidence.job_ended && !evidence.never_ended;
    match evidence.framing {
        // Text straight after a barcode is usual. It is suspect only if it is as short as a check digit, or as the two
        // bytes that the sender forgot to count for `{B`.
        Framing::Barcode(ref field) if evidence.is_sound && !is_shorter => {
            let data = &evidence.bytes[field.bytes.end..end];
            let is_data = match data {
                [b'{', ..] => left_over.iter().all(u8::is_ascii_alphanumeric),
                _ => data.iter().all(u8::is_ascii_digit),
            };
            is_data && left_over.len() <= 2 && matches!(rest, [LF | ESC | GS, ..])
        }
        Framing::Barcode(_) if !evidence.is_sound => matches!(rest, [LF | ESC | GS, ..]),
        // A whole line of text may come between storing a symbol and printing it, but half a line is left-over data.
        // The next function of the symbol starts with the same three bytes as this one.
        Framing::Symbol(_) if !is_shorter => {
            let is_next_function = rest.starts_with(&evidence.bytes[..3]);
            is_next_function && left_over.last().is_some_and(|&byte| byte >= b' ')
        }
        Framing::Symbol(_) => {
            rest.starts_with(&evidence.bytes[..3]) && is_before_command(rest, syntax)
        }
        Framing::Picture(_) if is_shorter => {
            evidence.never_ended && ends_as_a_job_does(rest, syntax)
        }
        Framing::Picture(ref field) => {
            let lacks_high_byte =
                left_over.len().is_multiple_of(256 * field.unit) && starts_with_text(rest);
            let ends_here = lacks_high_byte
                || is_boundary(rest, job_ends, syntax)
                || is_line_before_boundary(rest, job_ends, syntax);
            ends_here && is_like_dots(left_over)
        }
        _ if evidence.is_sound => is_shorter && is_before_command(rest, syntax),
        _ => is_boundary(rest, job_ends, syntax),
    }
}

fn is_text(byte: &u8) -> bool {
    matches!(*byte, LF | b'\r' | b' '..=b'~')
}

/// Whether these bytes are a few whole lines of text, and then a command or the end of the job.
fn is_line_before_boundary(rest: &[u8], job_ends: bool, syntax: &impl Syntax) -> bool {
    const MOST_TEXT: usize = 512;
    let length = rest
        .iter()
        .take(MOST_TEXT)
        .take_while(|byte| is_text(byte))
        .count();
    let (text, after) = rest.split_at(length);
    length >= 4 && text.ends_with(&[LF]) && is_boundary(after, job_ends, syntax)
}

fn starts_with_text(bytes: &[u8]) -> bool {
    bytes
        .first_chunk::<12>()
        .is_some_and(|start| start.iter().all(is_text))
}

/// Whether these bytes are a few lines and sound commands, and so are no part of a picture.
fn ends_as_a_job_does(mut rest: &[u8], syntax: &impl Syntax) -> bool {
    const MOST_STEPS: usize = 2000;
    let mut has_command = false;
    for _ in 0..MOST_STEPS {
        let length = match rest {
            [] => return has_command,
            [LF | b'\r' | b' '..=b'~', ..] => 1,
            _ => match syntax.read(rest) {
                Reading::Command {
                    length: length @ 2..,
                    ..
                } => length,
                _ => return false,
            },
        };
        has_command |= length > 1;
        rest = &rest[length..];
    }
    false
}

/// Tries other lengths by writing each into `evidence.bytes`, which nothing reads afterwards.
fn wrong_length(
    evidence: &mut FramingEvidence,
    field: &LengthField,
    syntax: &impl Syntax,
) -> Option<FramingMistake> {
    let declared = read_field(&evidence.bytes, field)?;
    if evidence.is_whole_picture() {
        return None;
    }
    let most = (evidence.bytes.len() - field.bytes.end) / field.unit;
    let end_of = |count: usize| field.bytes.end + count * field.unit;
    let fits_the_field = |count: &usize| {
        count.to_le_bytes()[field.bytes.len()..]
            .iter()
            .all(|&byte| byte == 0)
    };
    let counts = (1..=most)
        .filter(|&count| count != declared)
        .take_while(fits_the_field);
    let candidates: Vec<usize> = counts
        .filter(|&count| could_end_at(evidence, end_of(count), syntax))
        .take(MOST_TRIES)
        .collect();
    for count in candidates {
        let length_bytes = &count.to_le_bytes()[..field.bytes.len()];
        evidence.bytes[field.bytes.clone()].copy_from_slice(length_bytes);
        let Reading::Command { length, .. } = syntax.read(&evidence.bytes) else {
            continue;
        };
        if length != end_of(count) {
            continue;
        }
        let effect = if count > declared {
            "the rest of its data is read as text"
        } else {
            "it takes what follows for its data"
        };
        let mut message =
            format!("its length is given as {declared}, so {effect}; {count} would fit");
        if declared % 256 == usize::from(b'?') && count % 256 > 0x7F {
            message += ". 63 is the ? that an ASCII encoder puts for a byte above 7Fh, so send bytes and not a string";
        }
        let diagnostic = evidence.warning(DiagnosticCode::LengthMismatch, &message);
        let field_bytes =
            evidence.offset_of(field.bytes.start)..evidence.offset_of(field.bytes.end);
        // The next command is spoilt too: it is taken for data, or it finds left-over data waiting in the line. One
        // more byte covers the start of the command after that, which may also find the line in use.
        let next = deliberate_command(&evidence.bytes[end_of(count)..], syntax);
        let reach = end_of(count) + next.map_or(0, |(_, length)| length) + 1;
        return Some(FramingMistake {
            diagnostic: diagnostic.with_fix(field_bytes, length_bytes),
            reach: reach.max(evidence.length),
        });
    }
    None
}
