//! Looks for the small change that would make sense of a suspect command and what follows it.

use super::evidence::{FramingEvidence, FramingMistake, LF, deliberate_command, is_introducer};
use super::lengths;
use super::syntax::{Framing, Reading, Syntax};
use crate::lang::table::mnemonic;
use crate::paper::DiagnosticCode;
use crate::text::plural;

pub fn find(evidence: &mut FramingEvidence, syntax: &impl Syntax) -> Option<FramingMistake> {
    match evidence.framing.clone() {
        Framing::Opaque => None,
        Framing::Fixed if evidence.never_ended => None,
        Framing::Fixed => swallowed_command(evidence, syntax),
        Framing::List { start } => unended_list(evidence, start),
        Framing::Terminated { start, terminator } => unended_data(evidence, start, terminator),
        Framing::Function(field)
        | Framing::Barcode(field)
        | Framing::Symbol(field)
        | Framing::Picture(field) => lengths::find(evidence, &field, syntax),
    }
}

fn swallowed_command(evidence: &FramingEvidence, syntax: &impl Syntax) -> Option<FramingMistake> {
    // Each word of a name stands for one byte.
    let first_parameter = evidence.name.split(' ').count();
    for index in first_parameter..evidence.length {
        let Some((name, length)) = deliberate_command(&evidence.bytes[index..], syntax) else {
            continue;
        };
        // Parameters can look like a whole command by chance, as the position 1B 32 does. So the swallowed command
        // must reach past them, unless it is an ESC @ that ends with them.
        let end = index + length;
        let is_swallowed = end > evidence.length || (end == evidence.length && name == "ESC @");
        if !is_swallowed {
            continue;
        }
        let missing = evidence.length - index;
        let message = format!(
            "it is {} short, so it takes the start of the {name} after it, which is lost; send all \
             its parameters",
            plural(missing, "byte")
        );
        let mut diagnostic = evidence.warning(DiagnosticCode::SwallowedCommand, &message);
        let mended = [&evidence.bytes[..index], &vec![0; missing]].concat();
        if missing == 1 && matches!(syntax.read(&mended), Reading::Command { .. }) {
            let gap = evidence.offset_of(index);
            diagnostic = diagnostic.with_fix(gap..gap, [0]);
        }
        return Some(FramingMistake {
            diagnostic,
            reach: end,
        });
    }
    None
}

fn unended_list(evidence: &FramingEvidence, start: usize) -> Option<FramingMistake> {
    /// A list of this many entries is full, and needs no NUL.
    const MOST_ENTRIES: usize = 32;
    const HT: u8 = 0x09;
    let list = evidence.bytes.get(start..evidence.length)?;
    let starts_text = |&byte: &u8| is_introducer(byte) || byte > b'@';
    if list.len() >= MOST_ENTRIES || (evidence.never_ended && !list.iter().any(starts_text)) {
        return None;
    }
    let message = "no NUL ends its list, so what follows is taken for tab positions and is lost; \
                   end the list with NUL";
    let mut diagnostic = evidence.warning(DiagnosticCode::MissingTerminator, message);
    let mut count = list
        .iter()
        .position(starts_text)
        .unwrap_or(list.len().saturating_sub(1));
    if count > 1 && list[count - 1] == HT {
        count -= 1;
    }
    if count > 0 {
        let end = evidence.offset_of(start + count);
        diagnostic = diagnostic.with_fix(end..end, [0]);
    }
    Some(FramingMistake {
        diagnostic,
        reach: evidence.length,
    })
}

fn unended_data(
    evidence: &FramingEvidence,
    start: usize,
    terminator: u8,
) -> Option<FramingMistake> {
    // A command that ended among its parameters has had its terminator.
    if evidence.length <= start {
        return None;
    }
    let data = evidence.bytes.get(start..)?;
    let count = data.iter().position(|&byte| byte < b' ')?;
    // A line end just before the terminator is bad data, and not a missing terminator.
    let next = data[count..]
        .iter()
        .find(|&&byte| byte != LF && byte != b'\r');
    if count == 0 || next == Some(&terminator) {
        return None;
    }
    let name = mnemonic(&[terminator]);
    let message = format!(
        "no {name} ends its data, so it runs on into what follows and the barcode does not print as \
         meant; end the data with {name}"
    );
    let end = evidence.offset_of(start + count);
    let diagnostic = evidence.warning(DiagnosticCode::MissingTerminator, &message);
    Some(FramingMistake {
        diagnostic: diagnostic.with_fix(end..end, [terminator]),
        reach: evidence.length.max(start + count),
    })
}
