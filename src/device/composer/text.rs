//! Puts characters in the line.

use std::ops::Range;

use super::Composer;
use crate::device::Recorder;
use crate::paper::{Ink, Item, ItemKind, TextStyle};
use crate::raster::{Bitmap, Rect};
use crate::units::{Dots, Offset};

/// A Thai consonant carries at most a vowel and a tone mark.
const MOST_MARKS: usize = 2;

impl Composer {
    /// Starts a new line if this width does not fit, and returns whether it did.
    pub fn wrap_for(&mut self, width: Dots, recorder: &mut Recorder) -> bool {
        let wraps = self.needs_new_line_for(width);
        if wraps {
            self.line_feed(recorder);
        }
        wraps
    }

    /// Adds a character of the font. `bytes` are those that stand for it in the job.
    pub fn put_character(
        &mut self,
        style: &TextStyle,
        character: char,
        bytes: Range<Offset>,
        recorder: &mut Recorder,
    ) {
        let mut buffer = [0; 4];
        let text = &*character.encode_utf8(&mut buffer);
        recorder.add_text_to_record(text);
        if !self.line.extend_text(style, text, &bytes) {
            self.add_cell(style, character, Ink::Glyphs(*style), bytes, recorder);
        }
    }

    /// Prints a mark, such as a Thai vowel, in the cell of the character before it. Returns false if
    /// there is no such character.
    pub fn stack_mark(
        &mut self,
        style: &TextStyle,
        mark: char,
        bytes: Range<Offset>,
        recorder: &mut Recorder,
    ) -> bool {
        let position = self.line.x;
        let is_before = |item: &&mut Item| item.text().is_some() && item.rect.right() == position;
        // The cell before the print position holds a consonant, and perhaps its earlier marks.
        let latest_items = self.line.items.iter_mut().rev().take(MOST_MARKS + 1);
        let mut neighbours = latest_items.filter(is_before).peekable();
        if neighbours.peek().is_none() || position < style.pitch() {
            return false;
        }
        let mut ink = Ink::Glyphs(*style);
        if style.reverse {
            // A white mark cannot be printed over a black cell, so it is taken out of that cell.
            let plain = TextStyle {
                reverse: false,
                underline: 0,
                ..*style
            };
            let mask = plain.cell(style.face.glyph(mark, self.typeface));
            for item in neighbours {
                recorder
                    .budget()
                    .work_dots(item.rect.width, item.rect.height);
                item.whiten(&mask);
            }
            ink = Ink::Dots(Bitmap::new(mask.width(), mask.height()).into());
        }
        recorder.add_text_to_record(mark.encode_utf8(&mut [0; 4]));
        let item = self.cell_item(style, mark, ink, bytes, recorder);
        self.add_to_line(item.moved(-style.pitch(), Dots::ZERO), recorder);
        true
    }

    /// Adds a character that the host has drawn. The receipt's text shows it as `character`.
    pub fn put_glyph(
        &mut self,
        style: &TextStyle,
        character: char,
        glyph: Bitmap,
        bytes: Range<Offset>,
        recorder: &mut Recorder,
    ) {
        recorder.add_text_to_record(character.encode_utf8(&mut [0; 4]));
        recorder.budget().work_dots(style.pitch(), style.height());
        let ink = Ink::Dots(style.cell(glyph).into());
        self.add_cell(style, character, ink, bytes, recorder);
    }

    /// Joins as much printable ASCII to the last run of text as the line holds, and returns how
    /// many bytes that was. Most text takes this path, which is far quicker than one at a time.
    pub fn extend_with_ascii(
        &mut self,
        style: &TextStyle,
        bytes: &[u8],
        offset: Offset,
        recorder: &mut Recorder,
    ) -> usize {
        let room = self.room_in_line().count() / style.pitch().count();
        let fitting = &bytes[..room.min(bytes.len())];
        let count = fitting.iter().take_while(|&&byte| byte <= b'~').count();
        let text = str::from_utf8(&bytes[..count]).unwrap_or_default();
        let range = offset..offset + count as Offset;
        if !self.line.extend_text(style, text, &range) {
            return 0;
        }
        recorder.add_text_to_record(text);
        count
    }

    fn add_cell(
        &mut self,
        style: &TextStyle,
        character: char,
        ink: Ink,
        bytes: Range<Offset>,
        recorder: &mut Recorder,
    ) {
        let item = self.cell_item(style, character, ink, bytes, recorder);
        self.add_to_line(item, recorder);
        self.line.advance(style.pitch());
    }

    /// Makes the item for one character at the print position, standing on the baseline.
    fn cell_item(
        &self,
        style: &TextStyle,
        character: char,
        ink: Ink,
        bytes: Range<Offset>,
        recorder: &Recorder,
    ) -> Item {
        let descent = self.descent(style);
        let rect =
            Rect::sized(style.pitch(), style.height()).moved(Dots::ZERO, descent - style.height());
        Item {
            bytes,
            descent,
            ..self.item(ItemKind::Text(character.into()), ink, rect, recorder)
        }
    }
}
