//! Draws a line of glyphs quickly. This is the inner loop of all text.

use super::{Bitmap, Bits};
use crate::units::Dots;

/// The height of the tallest glyph that is gathered.
const ROWS: usize = 24;
const COLUMN_DOTS: usize = u16::BITS as usize;
/// This is enough for the 960 dots of the widest built-in model. Glyphs beyond are drawn one by one.
const MOST_COLUMNS: usize = 62;

/// An upright strip of the line, 16 dots wide. Each row holds its two bytes in the order that a bitmap does.
type Column = [u16; ROWS];

/// Gathers glyphs in columns, where a glyph's rows lie side by side and the processor can shift eight at a time. That
/// works for glyphs of 9 to 16 dots across, which are nearly all. Others, and those that cross an edge, are drawn at once.
pub struct GlyphWriter<'a> {
    onto: &'a mut Bitmap,
    /// Where the first column starts. It is a multiple of 8.
    left: usize,
    y: Dots,
    /// These are not on the heap, whose lock the threads that draw would queue for.
    columns: [Column; MOST_COLUMNS],
    /// The columns from this one on are blank.
    columns_used: usize,
}

impl<'a> GlyphWriter<'a> {
    /// The line's top left corner is at (`x`, `y`).
    #[inline]
    pub fn new(onto: &'a mut Bitmap, x: Dots, y: Dots) -> Self {
        Self {
            onto,
            left: x.count() / 8 * 8,
            y,
            columns: [[0; ROWS]; MOST_COLUMNS],
            columns_used: 0,
        }
    }

    /// The glyph may not be on the bitmap until [`Self::finish`] is called.
    #[inline]
    pub fn add(&mut self, glyph: Bits<'_>, x: Dots) {
        let (rows, _) = glyph.bytes.as_chunks();
        let is_common_size = glyph.width.div_ceil(8) == 2 && rows.len() <= ROWS;
        let fits_across = x >= Dots::ZERO && x.count() + glyph.width <= self.onto.width().count();
        if is_common_size
            && fits_across
            && let Some(from_left) = x.count().checked_sub(self.left)
            && let Some([first, second, ..]) = self.columns.get_mut(from_left / COLUMN_DOTS..)
        {
            add_across(first, second, &padded(rows), from_left % COLUMN_DOTS);
            self.columns_used = self.columns_used.max(from_left / COLUMN_DOTS + 2);
        } else {
            self.onto.blit(glyph, x, self.y);
        }
    }

    /// Puts the gathered glyphs on the bitmap.
    pub fn finish(&mut self) {
        for row in 0..ROWS {
            let y = self.y + Dots::from_count(row);
            if let Some(bytes) = self.onto.row_mut(y)
                && let Some(bytes) = bytes.get_mut(self.left / 8..)
            {
                merge_row(bytes, &self.columns[..self.columns_used], row);
            }
        }
    }
}

/// With a fixed number of rows, the compiler turns the loop over them into a few vector instructions.
#[inline]
fn padded(rows: &[[u8; 2]]) -> [[u8; 2]; ROWS] {
    if let Ok(full) = rows.try_into() {
        return full;
    }
    let mut padded = [[0; 2]; ROWS];
    padded[..rows.len()].copy_from_slice(rows);
    padded
}

/// Adds a glyph that starts `shift` dots into the first of two columns.
#[inline]
fn add_across(first: &mut Column, second: &mut Column, glyph: &[[u8; 2]; ROWS], shift: usize) {
    for (index, &row) in glyph.iter().enumerate() {
        let dots = u16::from_be_bytes(row);
        first[index] |= (dots >> shift).to_be();
        // A shift by all 16 bits would overflow, so it is made in two steps.
        second[index] |= (dots << 1 << (COLUMN_DOTS - 1 - shift)).to_be();
    }
}

fn merge_row(bytes: &mut [u8], columns: &[Column], row: usize) {
    let (pairs, odd_byte) = bytes.as_chunks_mut();
    if let ([byte], Some(column)) = (odd_byte, columns.get(pairs.len())) {
        *byte |= column[row].to_ne_bytes()[0];
    }
    for index in 0..pairs.len().min(columns.len()) {
        pairs[index] = (u16::from_ne_bytes(pairs[index]) | columns[index][row]).to_ne_bytes();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_draws_what_blit_draws_glyph_by_glyph() {
        for (width, height) in [(8, 16), (9, 17), (12, 24), (16, 24), (13, 25), (24, 24)] {
            let glyph = Bitmap::from_fn(Dots(width), Dots(height), |x, y| (x * 7 + y) % 3 != 0);
            for paper_width in [20, 100, 112, 1500] {
                for pitch in [width, width + 3, 110, -width] {
                    for (x, y) in [(0, 0), (-5, -7), (3, 20), (95, 6), (1, -30), (1, 40)] {
                        let mut expected = Bitmap::new(Dots(paper_width), Dots(30));
                        let mut drawn = expected.clone();
                        let mut writer = GlyphWriter::new(&mut drawn, Dots(x), Dots(y));
                        for index in 0..14 {
                            writer.add(glyph.bits(), Dots(x + index * pitch));
                            expected.blit(glyph.bits(), Dots(x + index * pitch), Dots(y));
                        }
                        writer.finish();
                        assert_eq!(drawn, expected, "{width} wide, every {pitch}, at {x}, {y}");
                    }
                }
            }
        }
    }
}
