//! How characters are drawn: a face, and the print modes that change it.

use crate::font::{Face, Typeface};
use crate::raster::{Bitmap, GlyphWriter, Rect, Scale, Turn};
use crate::units::Dots;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TextStyle {
    pub face: Face,
    pub scale: Scale,
    pub bold: bool,
    /// The thickness of the underline and of the overline, in dots. Zero means that there is none.
    pub underline: u8,
    pub overline: u8,
    pub slashed_zero: bool,
    /// Characters are white on black.
    pub reverse: bool,
    /// Each character is turned 90° clockwise.
    pub rotated: bool,
    /// The spacing before and after each character, already multiplied by the scale.
    pub before: Dots,
    pub after: Dots,
}

impl TextStyle {
    pub fn plain(face: Face) -> Self {
        Self {
            face,
            scale: Scale::NORMAL,
            bold: false,
            underline: 0,
            overline: 0,
            slashed_zero: false,
            reverse: false,
            rotated: false,
            before: Dots::ZERO,
            after: Dots::ZERO,
        }
    }

    /// The width and height of a glyph on the paper, once it is enlarged and rotated.
    fn glyph_size(&self) -> (Dots, Dots) {
        let width = self.face.width() * self.scale.x;
        let height = self.face.height() * self.scale.y;
        if self.rotated {
            (height, width)
        } else {
            (width, height)
        }
    }

    /// The distance from the start of one character to the start of the next.
    pub fn pitch(&self) -> Dots {
        let (width, _) = self.glyph_size();
        self.before + width + self.after
    }

    pub fn width_of(&self, text: &str) -> Dots {
        self.pitch() * Dots::from_count(text.chars().count()).0
    }

    pub fn height(&self) -> Dots {
        let (_, height) = self.glyph_size();
        height
    }

    /// Whether an underline or an overline prints. Rotated characters get neither.
    fn has_lines(&self) -> bool {
        (self.underline > 0 || self.overline > 0) && !self.rotated
    }

    /// Whether even a space prints some dots.
    pub fn marks_spaces(&self) -> bool {
        self.reverse || self.has_lines()
    }

    /// Whether glyphs go to the paper just as they are stored.
    pub fn is_plain(&self) -> bool {
        let changes_glyph = self.bold || self.rotated || self.slashed_zero;
        self.scale == Scale::NORMAL && !changes_glyph && !self.marks_spaces()
    }

    /// Applies the style to a glyph of the face's size, and returns the whole cell that prints, with its spacing.
    pub fn cell(&self, mut glyph: Bitmap) -> Bitmap {
        if self.bold {
            glyph = self.emboldened(&glyph);
        }
        glyph = glyph.scaled(self.scale);
        if self.rotated {
            glyph = glyph.turned(Turn::Right);
        }
        let mut cell = Bitmap::new(self.pitch(), self.height());
        cell.blit(glyph.bits(), self.before, Dots::ZERO);
        if self.reverse {
            cell.invert();
        } else if self.has_lines() {
            let thickness = Dots::from(self.underline);
            let underline = Rect {
                y: cell.height() - thickness,
                height: thickness,
                ..cell.bounds()
            };
            let overline = Rect::sized(cell.width(), self.overline.into());
            cell.fill(underline);
            cell.fill(overline);
        }
        cell
    }

    /// A bold glyph is the plain one printed twice, the second time one dot to the right.
    fn emboldened(&self, glyph: &Bitmap) -> Bitmap {
        // An upright glyph gains a column, which prints if there is spacing after the character to hold it.
        let extra_width = if self.rotated { Dots::ZERO } else { Dots::ONE };
        let mut bold = Bitmap::new(glyph.width() + extra_width, glyph.height());
        bold.blit(glyph.bits(), Dots::ZERO, Dots::ZERO);
        bold.blit(glyph.bits(), Dots::ONE, Dots::ZERO);
        bold
    }

    fn glyph(&self, character: char, typeface: Typeface) -> Bitmap {
        let mut glyph = self.face.glyph(character, typeface);
        if character == '0' && self.slashed_zero {
            let slash = self.face.glyph('/', typeface);
            glyph.blit(slash.bits(), Dots::ZERO, Dots::ZERO);
        }
        glyph
    }

    /// Draws text with its top left corner at (`x`, `y`). Plain glyphs are copied straight from the font, for speed.
    pub fn write(&self, text: &str, typeface: Typeface, onto: &mut Bitmap, mut x: Dots, y: Dots) {
        let is_plain = self.is_plain();
        let pitch = self.pitch();
        let marks_spaces = self.marks_spaces();
        let mut writer = GlyphWriter::new(onto, x, y);
        for character in text.chars() {
            if character != ' ' || marks_spaces {
                if is_plain && let Some(bits) = self.face.stored(character, typeface) {
                    writer.add(bits, x + self.before);
                } else {
                    let cell = self.cell(self.glyph(character, typeface));
                    writer.add(cell.bits(), x);
                }
            }
            x += pitch;
        }
        writer.finish();
    }
}
