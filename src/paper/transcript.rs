//! Reads printed text back as lines of Unicode.

use super::{Item, TextLine};
use crate::raster::{Rect, Turn};
use crate::units::Dots;

/// One item of text.
struct TextRun<'a> {
    text: &'a str,
    /// Where it lies when the paper is turned for reading it.
    upright: Rect,
    item: &'a Item,
}

impl TextRun<'_> {
    /// Runs are on one line if they read the same way and stand on the same row.
    fn line(&self) -> (u8, Dots) {
        (
            self.item.turn as u8,
            self.upright.bottom() - self.item.descent,
        )
    }
}

/// Text, and the stretch of its line that it covers.
#[derive(PartialEq)]
struct Span<'a> {
    left: Dots,
    right: Dots,
    text: &'a str,
}

/// Gives a line of text for each baseline among the items that lie on `paper`. A gap becomes
/// spaces, and `column` is the width that one space stands for.
pub fn transcribe(items: &[Item], paper: Rect, column: Dots) -> Vec<TextLine> {
    let mut runs = Vec::new();
    for item in items {
        if let Some(text) = item.text() {
            let upright = upright(item, paper);
            runs.push(TextRun {
                text,
                upright,
                item,
            });
        }
    }
    runs.sort_by_key(|run| (run.line(), run.upright.x));

    let mut lines = Vec::new();
    for line in runs.chunk_by(|a, b| a.line() == b.line()) {
        lines.push(TextLine {
            row: line[0].item.rect.middle_row(),
            text: join(&spans_in_order(line), column).into(),
        });
    }
    lines
}

fn upright(item: &Item, paper: Rect) -> Rect {
    let back = match item.turn {
        Turn::Left => Turn::Right,
        Turn::Right => Turn::Left,
        same => same,
    };
    item.rect.turned(back, paper.width, paper.height)
}

fn spans_in_order<'a>(runs: &[TextRun<'a>]) -> Vec<Span<'a>> {
    let overlap = |pair: &[TextRun]| pair[1].upright.x < pair[0].upright.right();
    let mut spans = Vec::new();
    if !runs.windows(2).any(overlap) {
        for run in runs {
            spans.push(Span {
                left: run.upright.x,
                right: run.upright.right(),
                text: run.text,
            });
        }
        return spans;
    }
    // Text that went back over spaces, as tables do, is put in order character by character.
    for run in runs {
        add_characters(run, &mut spans);
    }
    spans.sort_by_key(|span| span.left);
    spans.dedup();
    spans
}

/// Adds a span for each character of the run but its spaces.
fn add_characters<'a>(run: &TextRun<'a>, spans: &mut Vec<Span<'a>>) {
    let count = Dots::from_count(run.text.chars().count()).0.max(1);
    let pitch = run.upright.width / count;
    let mut left = run.upright.x;
    for (index, character) in run.text.char_indices() {
        let right = left + pitch;
        if character != ' ' {
            let text = &run.text[index..index + character.len_utf8()];
            spans.push(Span { left, right, text });
        }
        left = right;
    }
}

fn join(spans: &[Span<'_>], column: Dots) -> String {
    let mut line = String::new();
    let mut end = Dots::ZERO;
    for span in spans {
        let gap = span.left - end;
        let mut spaces = ((gap + column / 2) / column.0).count();
        if gap > Dots::ZERO && !line.is_empty() {
            // Even a narrow gap separates two words.
            spaces = spaces.max(1);
        }
        line.extend(std::iter::repeat_n(' ', spaces));
        line += span.text;
        end = end.max(span.right);
    }
    line.truncate(line.trim_end_matches(' ').len());
    line
}
