//! Packed 1-bit pictures: blit, scale and turn.

mod bitmap;
mod geometry;
mod stored;

pub use bitmap::{Bitmap, Bits};
pub use geometry::{Rect, Scale, Turn};
