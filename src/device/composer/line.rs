//! The line that is being put together. The manuals call it the print buffer.

use std::ops::Range;

use crate::paper::{Ink, Item, ItemKind, TextStyle};
use crate::units::{Dots, Offset};

/// Items lie along the line from its start, with row 0 just under the baseline.
#[derive(Debug, Default)]
pub(super) struct Line {
    pub items: Vec<Item>,
    /// The print position.
    pub x: Dots,
    /// The furthest that the print position has been.
    pub extent: Dots,
    /// How far the tallest item reaches above the baseline.
    pub ascent: Dots,
    /// How far the lowest item reaches below the baseline.
    pub descent: Dots,
    /// If the page was printed in mid-line, this is the ascent that the line had then. The rest of
    /// the line stands on that baseline, however tall it is.
    pub printed_ascent: Option<Dots>,
    /// A tab or a command has moved the print position, so this is not the start of the line.
    pub displaced: bool,
}

impl Line {
    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    pub fn height(&self) -> Dots {
        self.ascent + self.descent
    }

    pub fn first_offset(&self) -> Option<Offset> {
        self.items.first().map(|item| item.bytes.start)
    }

    /// Moves the print position past something that has just been added.
    pub fn advance(&mut self, width: Dots) {
        self.x += width;
        self.extent = self.extent.max(self.x);
    }

    /// Moves the print position without printing.
    pub fn skip_to(&mut self, x: Dots) {
        self.displaced |= x > Dots::ZERO;
        self.advance(x - self.x);
    }

    /// Resets the line's height, for when its items have been placed or wiped and should no longer add to its feed.
    pub fn forget_height(&mut self) {
        self.ascent = Dots::ZERO;
        self.descent = Dots::ZERO;
        self.printed_ascent = None;
    }

    /// Adds an item whose place is given from the print position. That position stays.
    pub fn add(&mut self, item: Item) {
        self.ascent = self.ascent.max(-item.rect.y);
        self.descent = self.descent.max(item.rect.bottom());
        self.items.push(item.moved(self.x, Dots::ZERO));
    }

    /// Joins `more` to the last run of text, if it follows on in the same style. Returns whether
    /// it did.
    pub fn extend_text(&mut self, style: &TextStyle, more: &str, bytes: &Range<Offset>) -> bool {
        let Some(last) = self.items.last_mut() else {
            return false;
        };
        let (ItemKind::Text(text), Ink::Glyphs(last_style)) = (&mut last.kind, &last.ink) else {
            return false;
        };
        // A barcode's caption is text too, but it is off the baseline.
        let touches = last.rect.right() == self.x && last.rect.bottom() == last.descent;
        // All the text of one macro run has the same bytes: those of the command that ran it.
        let bytes_follow = last.bytes.end == bytes.start || last.bytes == *bytes;
        if last_style != style || !touches || !bytes_follow {
            return false;
        }
        let width = style.width_of(more);
        text.push_str(more);
        last.rect.width += width;
        last.bytes.end = bytes.end;
        self.advance(width);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::font::Face;
    use crate::raster::{Rect, Turn};
    use crate::units::Percent;

    fn line_with_one_letter(style: TextStyle) -> Line {
        let mut line = Line::default();
        line.add(Item {
            rect: Rect::sized(Dots(12), Dots(24)).moved(Dots::ZERO, Dots(-24)),
            bytes: 0..1,
            kind: ItemKind::Text("a".into()),
            ink: Ink::Glyphs(style),
            turn: Turn::None,
            density: Percent::default(),
            descent: Dots::ZERO,
        });
        line.advance(Dots(12));
        line
    }

    #[test]
    fn text_that_follows_on_joins_the_run() {
        let style = TextStyle::plain(Face::Cell12x24);
        let mut line = line_with_one_letter(style);
        assert!(line.extend_text(&style, "bc", &(1..3)));
        assert_eq!(line.items[0].text(), Some("abc"));
        assert_eq!(line.x, Dots(36));
    }

    #[test]
    fn a_new_style_a_command_or_a_gap_ends_the_run() {
        let style = TextStyle::plain(Face::Cell12x24);
        let bold = TextStyle {
            bold: true,
            ..style
        };
        let mut line = line_with_one_letter(style);
        assert!(!line.extend_text(&bold, "b", &(1..2)));
        assert!(!line.extend_text(&style, "b", &(4..5)));
        line.skip_to(Dots(96));
        assert!(!line.extend_text(&style, "b", &(1..2)));
    }
}
