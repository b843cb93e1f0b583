//! Takes away what gets copied along with a job: Markdown, prompts, the labels of a log, and notes
//! in the margin. Each such character becomes a space, so that errors keep their line and column.

use super::hex;

/// What a log or a post writes before the bytes, in lower case.
const LABELS: [&str; 11] = [
    "tx:", "hex:", "data:", "sent:", "send:", "sending:", "bytes:", "job:", "output:", "dec:",
    "decimal:",
];

const MARGIN_NOTE_STARTS: [&str; 5] = ["; ", "-- ", "-> ", "<- ", "("];

pub fn blank_out(text: &str) -> String {
    let has_fence = text.lines().any(is_fence);
    let is_quotation = text
        .lines()
        .all(|line| line.is_empty() || line.starts_with("> ") || line == ">");
    let mut is_inside_fence = false;
    let mut cleaned = String::with_capacity(text.len());
    for whole_line in text.split_inclusive('\n') {
        let line = whole_line.trim_end_matches('\n');
        let unquoted = if is_quotation {
            line.trim_start_matches(['>', ' '])
        } else {
            line
        };
        is_inside_fence ^= is_fence(line);
        let is_prose = has_fence && !is_inside_fence && !could_hold_bytes(line);
        if is_fence(line) || is_prose || asks_for_a_value(line) {
            cleaned.extend(line.chars().map(|_| ' '));
        } else {
            let from_job = without_lead_in(unquoted);
            cleaned.extend(line[..line.len() - from_job.len()].chars().map(|_| ' '));
            cleaned.push_str(without_margin_note(from_job));
        }
        cleaned.push_str(&whole_line[line.len()..]);
    }
    cleaned
}

/// Three backticks, perhaps with the name of a language.
fn is_fence(line: &str) -> bool {
    let language = line.trim().strip_prefix("```");
    language.is_some_and(|name| name.len() <= 12 && !name.contains([' ', '`', '\\', ',', '"']))
}

fn could_hold_bytes(line: &str) -> bool {
    line.contains(|c: char| c.is_ascii_digit() || "\\\"[{".contains(c))
}

/// Whether the line only names a value at a prompt, as `>>> printer.output` does in Python. The value is on the next
/// line.
fn asks_for_a_value(line: &str) -> bool {
    let typed = line
        .strip_prefix(">>> ")
        .or_else(|| after_notebook_prompt(line, "In ["));
    typed.is_some_and(|name| {
        name.trim()
            .chars()
            .all(|c| c.is_alphanumeric() || "._".contains(c))
    })
}

fn after_notebook_prompt<'a>(line: &'a str, start: &str) -> Option<&'a str> {
    let number = line.strip_prefix(start)?;
    number
        .trim_start_matches(|c: char| c.is_ascii_digit())
        .strip_prefix("]: ")
}

fn without_lead_in(line: &str) -> &str {
    let line = after_time(line).unwrap_or(line);
    line.strip_prefix(">>> ")
        .or_else(|| after_android_tag(line))
        .or_else(|| after_notebook_prompt(line, "Out["))
        .or_else(|| after_label(line))
        .or_else(|| after_console_length(line))
        .unwrap_or(line)
}

/// As in `12:01:05.120 TX: 1B 40`. The fraction tells it from bytes with colons between them.
fn after_time(line: &str) -> Option<&str> {
    let (time, rest) = line.split_once(' ')?;
    let shape: String = time
        .trim_matches(['[', ']'])
        .chars()
        .map(|c| if c.is_ascii_digit() { '0' } else { c })
        .collect();
    (shape == "00:00:00.000").then_some(rest)
}

/// As in `I/flutter (12345): [27, 64]`.
fn after_android_tag(line: &str) -> Option<&str> {
    let tagged = line
        .strip_prefix(['V', 'D', 'I', 'W', 'E'])?
        .strip_prefix('/')?;
    let (_tag, message) = tagged.split_once(": ")?;
    Some(message)
}

fn after_label(line: &str) -> Option<&str> {
    let (label, rest) = line.split_once(' ')?;
    let is_label = LABELS.iter().any(|known| known.eq_ignore_ascii_case(label));
    let starts_job = rest
        .trim_start()
        .starts_with(|c: char| c.is_ascii_digit() || c == '[' || c == '<');
    (is_label && starts_job).then_some(rest)
}

/// A browser's console shows `(2) [27, 64]`, and Node's shows `Buffer(2) [Uint8Array] [27, 64]`.
fn after_console_length(line: &str) -> Option<&str> {
    let length = line.trim_start_matches("Buffer").strip_prefix('(')?;
    let rest = length
        .trim_start_matches(|c: char| c.is_ascii_digit())
        .strip_prefix(") ")?;
    rest.starts_with('[')
        .then(|| rest.trim_start_matches("[Uint8Array]"))
}

/// As in `1B 40    ; initialise`. A dump's column of characters is left for the dump's reader.
fn without_margin_note(line: &str) -> &str {
    let after_bytes =
        line.trim_start_matches(|c: char| c.is_ascii_hexdigit() || " \tx,".contains(c));
    let bytes = &line[..line.len() - after_bytes.len()];
    let has_note_start = MARGIN_NOTE_STARTS
        .iter()
        .any(|start| after_bytes.starts_with(start));
    let follows_bytes =
        bytes.starts_with(|c: char| c.is_ascii_digit()) && bytes.ends_with([' ', '\t']);
    if !has_note_start || !follows_bytes || after_bytes.contains(['"', '\'', '\\']) {
        return line;
    }
    let has_prose =
        hex::words(after_bytes).any(|word| word.len() > 2 && hex::parse_bare(word).is_err());
    if has_prose { bytes } else { line }
}
