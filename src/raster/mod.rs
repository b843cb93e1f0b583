//! Black and white pictures, and the ways to copy, enlarge and turn them.

mod bitmap;
mod geometry;
mod glyph_writer;
mod stored;
mod tones;

pub use self::tones::{TonePlane, dither};
pub use bitmap::{Bitmap, Bits};
pub use geometry::{Rect, Scale, Turn};
pub use glyph_writer::GlyphWriter;
