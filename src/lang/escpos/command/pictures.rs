//! Commands that print and store pictures and characters.

use super::GraphicsArea;
use crate::raster::{Bitmap, Scale, TonePlane, dither};
use crate::units::Dots;

/// How `GS ( L` names the only colour, or the first plane of a picture of several tones.
pub const FIRST_COLOUR: u8 = 49;

/// Picture data as it was sent.
#[derive(Debug, Clone, Copy)]
pub enum Image<'a> {
    /// Row after row, each padded to a whole byte.
    Rows { width: Dots, data: &'a [u8] },
    /// Column after column, each this many bytes tall.
    Columns { bytes: usize, data: &'a [u8] },
    /// Up to four planes of rows, each after a byte from 49 to 52 that says which it is.
    Tones {
        width: Dots,
        height: usize,
        data: &'a [u8],
    },
}

impl Image<'_> {
    pub fn bitmap(self) -> Bitmap {
        match self {
            Self::Rows { width, data } => Bitmap::from_rows(width, data),
            Self::Columns { bytes, data } => Bitmap::from_columns(bytes, data),
            Self::Tones {
                width,
                height,
                data,
            } => {
                let mut planes = Vec::new();
                for plane in data.chunks(1 + width.count().div_ceil(8) * height) {
                    planes.push(TonePlane {
                        number: plane[0] - FIRST_COLOUR,
                        dots: Bitmap::from_rows(width, &plane[1..]),
                    });
                }
                dither(&planes)
            }
        }
    }

    /// The width and the height, in dots.
    pub fn size(self) -> (usize, usize) {
        match self {
            Self::Rows { width, data } => {
                (width.count(), data.len() / width.count().div_ceil(8).max(1))
            }
            Self::Columns { bytes, data } => (data.len() / bytes.max(1), bytes * 8),
            Self::Tones { width, height, .. } => (width.count(), height),
        }
    }
}

pub type KeyCode = [u8; 2];

#[derive(Debug, Clone, Copy)]
pub enum PictureCommand<'a> {
    /// It joins the line, as a character does.
    BitImage(Image<'a>, Scale),
    Raster(Image<'a>, Scale),
    /// A raster that takes no notice of margins.
    FullWidth(Image<'a>),
    /// Kept in the print buffer until `PrintBuffered`.
    Buffer(Image<'a>, Scale),
    /// Like `Buffer`, for one plane of a picture of several tones. The first field is the plane's number, from 0.
    BufferTone(u8, Image<'a>, Scale),
    PrintBuffered,
    Download(Scale),
    Nv(u8, Scale),
    Graphics(GraphicsArea, KeyCode, Scale),
}

#[derive(Debug, Clone)]
pub enum DefineCommand<'a> {
    Characters {
        first: u8,
        glyphs: Vec<Image<'a>>,
    },
    CancelCharacter(u8),
    /// Defines a double-byte character. With no glyph, it deletes that character.
    External {
        code: [u8; 2],
        glyph: Option<Image<'a>>,
    },
    ImageNumber(u8),
    Image(Image<'a>),
    /// `whole` is false if an image out of range ended the command.
    NvImages {
        images: Vec<Image<'a>>,
        whole: bool,
    },
    Graphics(GraphicsArea, KeyCode, Image<'a>),
    /// Stores one NV image, keeps the others, and replies whether it could.
    Logo(u8, Image<'a>),
    /// `dithers` says whether shades of grey are kept.
    BmpFile {
        area: GraphicsArea,
        key: KeyCode,
        file: &'a [u8],
        dithers: bool,
    },
    /// With no key, this deletes all the graphics in the area.
    DeleteGraphics(GraphicsArea, Option<KeyCode>),
    /// Reserves memory for download characters, or frees it (`DC2 D`).
    ReserveCharacters(bool),
    /// The same for external characters (`DC2 G`).
    ReserveExternal(bool),
}
