//! A black and white picture, packed eight dots to the byte as printers take it.
//!
//! The leftmost dot of a byte is its top bit, and 1 is black.

use super::{Rect, Scale, Turn};
use crate::units::Dots;

/// Borrowed rows, each padded with zeros to whole bytes.
#[derive(Debug, Clone, Copy)]
pub struct Bits<'a> {
    pub width: usize,
    pub bytes: &'a [u8],
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Bitmap {
    width: usize,
    height: usize,
    /// The padding at the end of each row is always zero.
    bytes: Vec<u8>,
}

impl Bitmap {
    pub fn new(width: Dots, height: Dots) -> Self {
        let width = width.count();
        let height = height.count();
        Self {
            width,
            height,
            bytes: vec![0; width.div_ceil(8) * height],
        }
    }

    /// `black` is asked about each (x, y).
    pub fn from_fn(width: Dots, height: Dots, mut black: impl FnMut(usize, usize) -> bool) -> Self {
        let mut bitmap = Self::new(width, height);
        let stride = bitmap.stride();
        for y in 0..bitmap.height {
            for x in 0..bitmap.width {
                bitmap.bytes[y * stride + x / 8] |= u8::from(black(x, y)) << (7 - x % 8);
            }
        }
        bitmap
    }

    /// Raster format: row after row. An incomplete last row is left out.
    pub fn from_rows(width: Dots, data: &[u8]) -> Self {
        Self::from_owned_rows(width, data.to_vec())
    }

    pub fn from_owned_rows(width: Dots, mut bytes: Vec<u8>) -> Self {
        let width = width.count();
        let stride = width.div_ceil(8);
        let height = bytes.len().checked_div(stride).unwrap_or(0);
        bytes.truncate(stride * height);
        let mut bitmap = Self {
            width,
            height,
            bytes,
        };
        bitmap.clear_padding();
        bitmap
    }

    /// Column format: each column from the top, `column_bytes` long.
    pub fn from_columns(column_bytes: usize, data: &[u8]) -> Self {
        let width = data.len().checked_div(column_bytes).unwrap_or(0);
        Self::from_fn(
            Dots::from_count(width),
            Dots::from_count(column_bytes * 8),
            |x, y| data[x * column_bytes + y / 8] & (0x80 >> (y % 8)) != 0,
        )
    }

    pub fn width(&self) -> Dots {
        Dots::from_count(self.width)
    }

    pub fn height(&self) -> Dots {
        Dots::from_count(self.height)
    }

    pub fn bounds(&self) -> Rect {
        Rect::sized(self.width(), self.height())
    }

    /// The bytes in a row.
    pub fn stride(&self) -> usize {
        self.width.div_ceil(8)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    pub fn bits(&self) -> Bits<'_> {
        Bits {
            width: self.width,
            bytes: &self.bytes,
        }
    }

    pub fn is_blank(&self) -> bool {
        self.bytes.iter().all(|&byte| byte == 0)
    }

    /// Whether a dot is black. Everything outside the bitmap is white.
    pub fn get(&self, x: usize, y: usize) -> bool {
        x < self.width
            && y < self.height
            && self.bytes[y * self.stride() + x / 8] & (0x80 >> (x % 8)) != 0
    }

    /// Adds the black dots of `source`, with its corner at (x, y). What falls outside is lost.
    pub fn blit(&mut self, source: Bits<'_>, x: Dots, y: Dots) {
        let stride = self.stride();
        let source_stride = source.width.div_ceil(8);
        if stride == 0 || source_stride == 0 {
            return;
        }
        let Some(from_first_row) = self.bytes.get_mut(y.count() * stride..) else {
            return;
        };
        let rows_above_top = (-y).count();
        let Some(source_bytes) = source.bytes.get(rows_above_top * source_stride..) else {
            return;
        };
        let first_byte = x.count() / 8;
        let shift = x.count() % 8;
        let fits_across = x.0 >= 0 && x.count() + source.width <= self.width;
        let target_rows = from_first_row.chunks_exact_mut(stride);
        let source_rows = source_bytes.chunks_exact(source_stride);
        if fits_across && shift == 0 {
            for (row, target) in source_rows.zip(target_rows) {
                for (target_byte, byte) in target[first_byte..].iter_mut().zip(row) {
                    *target_byte |= byte;
                }
            }
        } else {
            let padding_mask = last_byte_mask(self.width);
            for (row, target) in source_rows.zip(target_rows) {
                merge_shifted(target, row, x.0);
                target[stride - 1] &= padding_mask;
            }
        }
    }

    /// The bytes of a row, if the bitmap has that row. The caller must leave the padding white.
    #[inline]
    pub(super) fn row_mut(&mut self, y: Dots) -> Option<&mut [u8]> {
        let stride = self.stride();
        let start = usize::try_from(y.0).ok()? * stride;
        self.bytes.get_mut(start..start + stride)
    }

    pub fn fill(&mut self, rect: Rect) {
        self.paint(rect, |byte, mask| byte | mask);
    }

    pub fn erase(&mut self, rect: Rect) {
        self.paint(rect, |byte, mask| byte & !mask);
    }

    pub fn invert(&mut self) {
        for byte in &mut self.bytes {
            *byte = !*byte;
        }
        self.clear_padding();
    }

    /// The part under `rect`, which may reach past the edges.
    pub fn cropped(&self, rect: Rect) -> Self {
        let mut part = Self::new(rect.width, rect.height);
        part.blit(self.bits(), -rect.x, -rect.y);
        part
    }

    pub fn scaled(self, scale: Scale) -> Self {
        if scale == Scale::NORMAL || self.bytes.is_empty() {
            return self;
        }
        let wide = if scale.x == 1 {
            self
        } else {
            let times = usize::from(scale.x);
            Self::from_fn(self.width() * scale.x, self.height(), |x, y| {
                self.get(x / times, y)
            })
        };
        let times = usize::from(scale.y);
        let mut bytes = Vec::with_capacity(wide.bytes.len() * times);
        for row in wide.bytes.chunks_exact(wide.stride().max(1)) {
            for _ in 0..times {
                bytes.extend_from_slice(row);
            }
        }
        Self {
            width: wide.width,
            height: wide.height * times,
            bytes,
        }
    }

    /// Nearest-dot scaling to any size.
    pub fn resized(&self, width: Dots, height: Dots) -> Self {
        Self::from_fn(width, height, |x, y| {
            self.get(
                x * self.width / width.count(),
                y * self.height / height.count(),
            )
        })
    }

    pub fn turned(self, turn: Turn) -> Self {
        let last_x = self.width.saturating_sub(1);
        let last_y = self.height.saturating_sub(1);
        match turn {
            Turn::None => self,
            Turn::Left => {
                Self::from_fn(self.height(), self.width(), |x, y| self.get(last_x - y, x))
            }
            Turn::Half => Self::from_fn(self.width(), self.height(), |x, y| {
                self.get(last_x - x, last_y - y)
            }),
            Turn::Right => {
                Self::from_fn(self.height(), self.width(), |x, y| self.get(y, last_y - x))
            }
        }
    }

    /// Changes each byte under `rect`. `mix` gets the byte, and a mask of its dots that are inside.
    fn paint(&mut self, rect: Rect, mix: impl Fn(u8, u8) -> u8) {
        let Some(rect) = rect.intersection(&self.bounds()) else {
            return;
        };
        let left = rect.x.count();
        let right = rect.right().count();
        let first_byte = left / 8;
        let last_byte = (right - 1) / 8;
        let stride = self.stride();
        let rows = &mut self.bytes[rect.y.count() * stride..rect.bottom().count() * stride];
        for row in rows.chunks_exact_mut(stride) {
            for (index, byte) in (first_byte..).zip(&mut row[first_byte..=last_byte]) {
                let mut mask = 0xFF;
                if index == first_byte {
                    mask >>= left % 8;
                }
                if index == last_byte {
                    mask &= last_byte_mask(right);
                }
                *byte = mix(*byte, mask);
            }
        }
    }

    fn clear_padding(&mut self) {
        let mask = last_byte_mask(self.width);
        if mask == 0xFF {
            return;
        }
        let stride = self.stride();
        for row in self.bytes.chunks_exact_mut(stride) {
            row[stride - 1] &= mask;
        }
    }
}

/// The bits of a row's last byte that are dots, and not padding.
fn last_byte_mask(width: usize) -> u8 {
    0xFF << ((8 - width % 8) % 8)
}

/// Adds the black dots of one row to another, from dot `x`, which may be outside the target.
fn merge_shifted(target: &mut [u8], source: &[u8], x: i32) {
    let first_byte = i64::from(x.div_euclid(8));
    let shift = x.rem_euclid(8);
    let source_byte = |index: i64| match usize::try_from(index) {
        Ok(index) => source.get(index).copied().unwrap_or(0),
        Err(_) => 0,
    };
    // The shift can push dots into one more byte than the source has.
    let start = first_byte.max(0);
    let end = (first_byte + source.len() as i64 + 1).min(target.len() as i64);
    for at in start..end {
        let index = at - first_byte;
        let pair = u16::from_be_bytes([source_byte(index - 1), source_byte(index)]);
        target[at as usize] |= (pair >> shift) as u8;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pattern(width: i32) -> Bitmap {
        Bitmap::from_fn(Dots(width), Dots(3), |x, y| (x + y) % 3 != 0)
    }

    #[test]
    fn every_path_of_blit_agrees_with_copying_dot_by_dot() {
        for width in [Dots(20), Dots(43)] {
            for source in [pattern(5), pattern(12), pattern(24)] {
                for x in -26..46 {
                    for y in -4..6 {
                        assert_blit_copies_each_dot(&source, width, x, y);
                    }
                }
            }
        }
    }

    fn assert_blit_copies_each_dot(source: &Bitmap, width: Dots, x: i32, y: i32) {
        let mut target = Bitmap::new(width, Dots(4));
        target.blit(source.bits(), Dots(x), Dots(y));
        let expected = Bitmap::from_fn(width, Dots(4), |across, down| {
            let across = usize::try_from(across as i32 - x);
            let down = usize::try_from(down as i32 - y);
            matches!((across, down), (Ok(across), Ok(down)) if source.get(across, down))
        });
        assert_eq!(target, expected, "at {x}, {y}");
    }

    #[test]
    fn a_filled_rectangle_is_clipped_to_the_bitmap() {
        let mut bitmap = Bitmap::new(Dots(12), Dots(2));
        bitmap.fill(Rect::sized(Dots(99), Dots(99)).moved(Dots(3), Dots(1)));
        assert_eq!(bitmap.bytes(), [0, 0, 0x1F, 0xF0]);
        bitmap.erase(Rect::sized(Dots(2), Dots(2)).moved(Dots(4), Dots(0)));
        assert_eq!(bitmap.bytes(), [0, 0, 0x13, 0xF0]);
    }

    #[test]
    fn a_left_turn_takes_the_top_right_corner_to_the_top_left() {
        let corner = Bitmap::from_fn(Dots(3), Dots(2), |x, y| x == 2 && y == 0);
        assert_eq!(corner.clone().turned(Turn::Left).bytes(), [0x80, 0, 0]);
        assert_eq!(corner.turned(Turn::Right).bytes(), [0, 0, 0x40]);
    }
}
