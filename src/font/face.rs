//! The built-in bitmap fonts. The scripts in `scripts/fonts` make their files.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::raster::{Bitmap, Bits};
use crate::text::suggest;
use crate::units::Dots;

/// The shapes of the letters. Cells, and so the layout of a receipt, are the same in every typeface.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Typeface {
    /// Small, light letters. Its glyphs never change, so saved pictures go on matching.
    #[default]
    Classic,
    /// Tall, firm letters like those of a real receipt, for Latin, Greek and Cyrillic. Other
    /// characters are drawn as in `Classic`.
    Till,
}

impl Typeface {
    pub(crate) const ALL: [Self; 2] = [Self::Classic, Self::Till];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Classic => "classic",
            Self::Till => "till",
        }
    }
}

impl fmt::Display for Typeface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A name that no typeface has.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("there is no typeface {name:?}. {}", suggest(name, Typeface::ALL.map(Typeface::name)))]
pub struct UnknownTypeface {
    name: String,
}

impl FromStr for Typeface {
    type Err = UnknownTypeface;

    fn from_str(name: &str) -> Result<Self, UnknownTypeface> {
        Self::ALL
            .into_iter()
            .find(|typeface| typeface.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| UnknownTypeface { name: name.into() })
    }
}

/// One of a printer's fonts, named by its cell. The square ones hold the double-byte sets.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Face {
    Cell8x16,
    Cell9x17,
    Cell9x24,
    Cell10x24,
    Cell12x24,
    Cell13x24,
    Cell16x24,
    Cell18x34,
    Cell16x16,
    Cell24x24,
    Cell36x36,
}

/// A cell's measures, and its glyphs in each typeface.
struct Cell {
    width: u8,
    height: u8,
    classic: FontFile,
    till: FontFile,
}

impl Cell {
    const EMPTY: Self = Self {
        width: 0,
        height: 0,
        classic: FontFile::EMPTY,
        till: FontFile::EMPTY,
    };
}

/// Defines a `Cell` from the font files of that size, for the typefaces that are listed. The cell is a static, so that
/// each file is in the program only once.
macro_rules! cell {
    ($width:literal x $height:literal $(, $typeface:ident)*) => {{
        #[allow(clippy::needless_update)]
        static CELL: Cell = Cell {
            width: $width,
            height: $height,
            $($typeface: FontFile::new(include_bytes!(concat!(
                "../../assets/fonts/", stringify!($typeface), "-", $width, "x", $height, ".bin"
            ))),)*
            ..Cell::EMPTY
        };
        &CELL
    }};
}

impl Face {
    fn cell(self) -> &'static Cell {
        match self {
            Self::Cell8x16 => cell!(8 x 16, classic, till),
            Self::Cell9x17 => cell!(9 x 17, classic, till),
            Self::Cell9x24 => cell!(9 x 24, classic, till),
            Self::Cell10x24 => cell!(10 x 24, classic, till),
            Self::Cell12x24 => cell!(12 x 24, classic, till),
            Self::Cell13x24 => cell!(13 x 24, classic, till),
            Self::Cell16x24 => cell!(16 x 24, classic, till),
            Self::Cell18x34 => cell!(18 x 34, classic, till),
            Self::Cell16x16 => cell!(16 x 16, classic),
            Self::Cell24x24 => cell!(24 x 24, classic),
            Self::Cell36x36 => cell!(36 x 36),
        }
    }

    pub fn width(self) -> Dots {
        self.cell().width.into()
    }

    pub fn height(self) -> Dots {
        self.cell().height.into()
    }

    /// The face whose glyphs are enlarged where this one has none.
    fn smaller(self) -> Option<Self> {
        match self {
            Self::Cell36x36 => Some(Self::Cell24x24),
            Self::Cell24x24 => Some(Self::Cell16x16),
            _ => None,
        }
    }

    /// Whether there is a glyph for the character. The answer is the same in every typeface.
    pub fn has(self, character: char) -> bool {
        self.stored(character, Typeface::Classic).is_some()
            || self.smaller().is_some_and(|face| face.has(character))
    }

    /// Borrows the glyph from its font file, if one of this exact size has it.
    #[inline(always)]
    pub fn stored(self, character: char, typeface: Typeface) -> Option<Bits<'static>> {
        let cell = self.cell();
        if typeface == Typeface::Till
            && let Some(glyph) = cell.till.glyph(character)
        {
            return Some(glyph);
        }
        cell.classic.glyph(character)
    }

    /// Draws a character in a bitmap of the cell's size. A character with no glyph is an open box.
    ///
    /// A Thai vowel or tone mark lies where it belongs when it is printed over its consonant's cell.
    pub fn glyph(self, character: char, typeface: Typeface) -> Bitmap {
        if let Some(bits) = self.stored(character, typeface) {
            return Bitmap::from_rows(self.width(), bits.bytes);
        }
        match self.smaller() {
            Some(face) if face.has(character) => face
                .glyph(character, typeface)
                .resized(self.width(), self.height()),
            _ => self.open_box(),
        }
    }

    fn open_box(self) -> Bitmap {
        let left = 1;
        let right = self.width().count() - 2;
        let top = 2;
        let bottom = self.height().count() - 3;
        Bitmap::from_fn(self.width(), self.height(), |x, y| {
            let inside = (left..=right).contains(&x) && (top..=bottom).contains(&y);
            inside && (x == left || x == right || y == top || y == bottom)
        })
    }
}

/// A file in `assets/fonts`. It holds the cell's width and height, the number of glyphs, their code points in order, and
/// then their rows. The number and the code points are big-endian pairs.
#[derive(Clone, Copy)]
struct FontFile {
    width: u8,
    height: u8,
    codes: &'static [[u8; 2]],
    rows: &'static [u8],
}

impl FontFile {
    const EMPTY: Self = Self::new(&[0; 4]);

    /// This runs at compile time, so a file that is too short fails the build.
    const fn new(bytes: &'static [u8]) -> Self {
        let (header, rest) = bytes.split_at(4);
        let count = u16::from_be_bytes([header[2], header[3]]) as usize;
        let (codes, rows) = rest.split_at(2 * count);
        Self {
            width: header[0],
            height: header[1],
            codes: codes.as_chunks().0,
            rows,
        }
    }

    #[inline]
    fn glyph(&self, character: char) -> Option<Bits<'static>> {
        let index = find_code(self.codes, u16::try_from(character).ok()?)?;
        let length = usize::from(self.width).div_ceil(8) * usize::from(self.height);
        Some(Bits {
            width: self.width.into(),
            bytes: self.rows.get(index * length..(index + 1) * length)?,
        })
    }
}

#[inline]
fn find_code(codes: &[[u8; 2]], code: u16) -> Option<usize> {
    // A single-byte font starts with all of ASCII, so most characters need no search.
    let place_in_ascii = usize::from(code.wrapping_sub(u16::from(b' ')));
    if codes.get(place_in_ascii) == Some(&code.to_be_bytes()) {
        return Some(place_in_ascii);
    }
    search_for_code(codes, code)
}

/// Keeping this apart leaves `find_code` small enough to be inlined.
#[inline(never)]
fn search_for_code(codes: &[[u8; 2]], code: u16) -> Option<usize> {
    codes
        .binary_search_by_key(&code, |&stored| u16::from_be_bytes(stored))
        .ok()
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use super::*;

    const SINGLE_BYTE: [Face; 8] = [
        Face::Cell8x16,
        Face::Cell9x17,
        Face::Cell9x24,
        Face::Cell10x24,
        Face::Cell12x24,
        Face::Cell13x24,
        Face::Cell16x24,
        Face::Cell18x34,
    ];

    fn inked_rows(glyph: &Bitmap) -> Range<usize> {
        let rows = || glyph.bytes().chunks(glyph.stride());
        let is_inked = |row: &[u8]| row.iter().any(|&byte| byte != 0);
        rows().position(is_inked).unwrap()..rows().rposition(is_inked).unwrap() + 1
    }

    fn characters(file: FontFile) -> impl Iterator<Item = char> {
        (' '..='\u{FFFF}').filter(move |&character| file.glyph(character).is_some())
    }

    #[test]
    fn each_file_is_of_its_cell() {
        for face in SINGLE_BYTE {
            let cell = face.cell();
            for file in [cell.classic, cell.till] {
                assert_eq!((file.width, file.height), (cell.width, cell.height));
            }
        }
    }

    #[test]
    fn till_capitals_are_tall_and_stand_on_the_baseline() {
        for face in SINGLE_BYTE {
            let baseline = match face {
                Face::Cell8x16 => 14,
                Face::Cell9x17 => 16,
                Face::Cell18x34 => 30,
                _ => 21,
            };
            for capital in "AEHOSZ08ΓΣΩБЖЯ".chars() {
                let rows = inked_rows(&face.glyph(capital, Typeface::Till));
                assert_eq!(rows.end, baseline, "{capital} in {face:?}");
                if face.height() == Dots(24) {
                    assert_eq!(rows.len(), 19, "{capital} in {face:?}");
                }
            }
        }
    }

    #[test]
    fn every_accent_of_a_letter_looks_different() {
        for face in SINGLE_BYTE {
            for family in ["AÀÁÂÃÄÅĀĂĄ", "eèéêëēĕėęěẹẻẽếềểễệ", "uùúûüũūŭůűųư", "ИЙий"]
            {
                let mut seen = Vec::new();
                for letter in family.chars() {
                    let glyph = face.glyph(letter, Typeface::Till).into_bytes();
                    assert!(!seen.contains(&glyph), "{letter} in {face:?}");
                    seen.push(glyph);
                }
            }
        }
    }

    #[test]
    fn till_draws_no_character_that_classic_lacks() {
        for face in SINGLE_BYTE {
            let extra: String = characters(face.cell().till)
                .filter(|&character| !face.has(character))
                .collect();
            assert_eq!(extra, "", "{face:?}");
        }
    }

    #[test]
    fn box_lines_reach_the_edges_of_every_cell() {
        for face in SINGLE_BYTE {
            let cross = face.glyph('┼', Typeface::Till);
            assert_eq!(inked_rows(&cross), 0..face.height().count(), "{face:?}");
            let turned = cross.turned(crate::raster::Turn::Right);
            assert_eq!(inked_rows(&turned), 0..face.width().count(), "{face:?}");
        }
    }

    #[test]
    fn a_thai_tone_mark_lies_above_the_vowel_and_the_vowel_above_the_consonant() {
        let rows = |character| inked_rows(&Face::Cell12x24.glyph(character, Typeface::Classic));
        assert!(rows('\u{0E48}').end <= rows('\u{0E34}').start);
        assert!(rows('\u{0E34}').end <= rows('น').start);
        assert!(rows('น').end <= rows('\u{0E38}').start);
    }
}
