//! Compares two pictures dot for dot, and draws the result.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;

use super::Paper;
use super::png_writer::to_io_error;
use crate::raster::Bitmap;

/// The drawing shows at most this many rows.
const MAX_ROWS_DRAWN: usize = 20_000;
/// A drawing that cannot show everything starts this many rows above the first difference.
const ROWS_OF_CONTEXT: usize = 500;
/// The space between the two sides, in dots.
const GUTTER: usize = 16;

#[derive(Debug, Default)]
pub struct Difference {
    /// How many dots differ.
    pub dots: u64,
    /// The x and y of the first of them. If only the sizes differ, it is the first place that one picture lacks.
    pub first: Option<(usize, usize)>,
    /// Each stretch of rows in which dots differ, from the top.
    pub rows: Vec<Range<usize>>,
}

impl Difference {
    /// Whether a dot differs in any of these rows.
    pub fn touches(&self, rows: Range<usize>) -> bool {
        let above = self.rows.partition_point(|it| it.end <= rows.start);
        self.rows.get(above).is_some_and(|it| it.start < rows.end)
    }

    fn add_row(&mut self, y: usize) {
        match self.rows.last_mut() {
            Some(rows) if rows.end == y => rows.end += 1,
            _ => self.rows.push(y..y + 1),
        }
    }
}

/// One side of a comparison.
pub enum DiffSource {
    Dots(Bitmap),
    /// It is drawn a tile at a time, since a short job can feed more paper than memory holds.
    Paper(Paper),
}

impl DiffSource {
    /// The width and the height.
    pub fn size(&self) -> (usize, usize) {
        match self {
            Self::Dots(dots) => (dots.width().count(), dots.height().count()),
            Self::Paper(paper) => (paper.width().count(), paper.height().count()),
        }
    }

    fn rows(&self) -> RowReader<'_> {
        let tiles: Box<dyn Iterator<Item = _>> = match self {
            Self::Dots(dots) => Box::new(std::iter::once(Cow::Borrowed(dots.bytes()))),
            Self::Paper(paper) => {
                let width = paper.width();
                let tiles = paper.tiles().into_iter();
                Box::new(tiles.map(move |tile| Cow::Owned(tile.draw(width))))
            }
        };
        let (width, _) = self.size();
        RowReader {
            tiles,
            tile: Cow::default(),
            position: 0,
            bytes_per_row: width.div_ceil(8),
        }
    }
}

/// Gives a picture's rows in order, eight dots to a byte.
struct RowReader<'a> {
    tiles: Box<dyn Iterator<Item = Cow<'a, [u8]>> + 'a>,
    tile: Cow<'a, [u8]>,
    position: usize,
    bytes_per_row: usize,
}

impl RowReader<'_> {
    /// Past the end of the picture, each row is empty.
    fn next_row(&mut self) -> &[u8] {
        if self.position >= self.tile.len() {
            self.tile = self.tiles.next().unwrap_or_default();
            self.position = 0;
        }
        let start = self.position;
        self.position += self.bytes_per_row;
        self.tile.get(start..self.position).unwrap_or_default()
    }
}

/// What lies past the end of a row is white.
fn is_black(row: &[u8], x: usize) -> bool {
    let byte = row.get(x / 8).copied().unwrap_or(0);
    byte & (0x80 >> (x % 8)) != 0
}

fn count_differing_dots(a: &[u8], b: &[u8]) -> u64 {
    if a == b {
        return 0;
    }
    let shared = a.len().min(b.len());
    let mut count = 0;
    for (a_byte, b_byte) in a.iter().zip(b) {
        count += (a_byte ^ b_byte).count_ones();
    }
    for byte in a[shared..].iter().chain(&b[shared..]) {
        count += byte.count_ones();
    }
    count.into()
}

pub fn compare(a: &DiffSource, b: &DiffSource) -> Difference {
    let (a_width, a_height) = a.size();
    let (b_width, b_height) = b.size();
    let mut a_rows = a.rows();
    let mut b_rows = b.rows();
    let mut difference = Difference::default();
    for y in 0..a_height.max(b_height) {
        let a_row = a_rows.next_row();
        let b_row = b_rows.next_row();
        let dots = count_differing_dots(a_row, b_row);
        if dots == 0 {
            continue;
        }
        difference.dots += dots;
        difference.add_row(y);
        if difference.first.is_none() {
            let mut columns = 0..a_row.len().max(b_row.len()) * 8;
            let x = columns.find(|&x| is_black(a_row, x) != is_black(b_row, x));
            difference.first = x.map(|x| (x, y));
        }
    }
    if difference.first.is_none() {
        if a_width != b_width {
            difference.first = Some((a_width.min(b_width), 0));
        } else if a_height != b_height {
            difference.first = Some((0, a_height.min(b_height)));
        }
    }
    difference
}

/// The colours of the drawing, as places in `PALETTE`.
#[derive(Clone, Copy)]
enum Shade {
    Paper,
    Both,
    OnlyA,
    OnlyB,
    ChangedRow,
    Background,
}

const PALETTE: [[u8; 3]; 6] = [
    [255, 255, 255],
    [60, 60, 60],
    [215, 25, 28],
    [0, 90, 220],
    [255, 243, 196],
    [190, 190, 190],
];

/// Draws the two side by side as a PNG. Rows that differ are tinted. Dots that only A has are red, and dots that
/// only B has are blue.
pub fn draw(
    a: &DiffSource,
    b: &DiffSource,
    difference: &Difference,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (a_width, a_height) = a.size();
    let (b_width, b_height) = b.size();
    let shown = rows_to_draw(a_height.max(b_height), difference);
    let width = a_width + GUTTER + b_width;
    let mut encoder = png::Encoder::new(out, width as u32, shown.len() as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(PALETTE.as_flattened());
    let mut writer = encoder.write_header().map_err(to_io_error)?;
    let mut stream = writer.stream_writer().map_err(to_io_error)?;

    let mut a_rows = a.rows();
    let mut b_rows = b.rows();
    let mut pixels = vec![0; width];
    for y in 0..shown.end {
        let a_row = a_rows.next_row();
        let b_row = b_rows.next_row();
        if y < shown.start {
            continue;
        }
        let (paper, gutter) = if difference.touches(y..y + 1) {
            (Shade::ChangedRow, Shade::OnlyA)
        } else {
            (Shade::Paper, Shade::Background)
        };
        pixels.fill(gutter as u8);
        shade_row(&mut pixels[..a_width], a_row, b_row, Shade::OnlyA, paper);
        shade_row(
            &mut pixels[a_width + GUTTER..],
            b_row,
            a_row,
            Shade::OnlyB,
            paper,
        );
        stream.write_all(&pixels)?;
    }
    stream.finish().map_err(to_io_error)?;
    writer.finish().map_err(to_io_error)
}

fn rows_to_draw(height: usize, difference: &Difference) -> Range<usize> {
    let top = match difference.first {
        Some((_, y)) if height > MAX_ROWS_DRAWN => y.saturating_sub(ROWS_OF_CONTEXT),
        _ => 0,
    };
    top..height.min(top + MAX_ROWS_DRAWN)
}

/// Draws one side's row. A dot that the other side lacks gets the shade `alone`.
fn shade_row(pixels: &mut [u8], own: &[u8], other: &[u8], alone: Shade, paper: Shade) {
    for (x, pixel) in pixels.iter_mut().enumerate() {
        let shade = if own.is_empty() {
            Shade::Background
        } else if !is_black(own, x) {
            paper
        } else if is_black(other, x) {
            Shade::Both
        } else {
            alone
        };
        *pixel = shade as u8;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::units::Dots;

    fn picture(width: i32, height: i32, black: &[(usize, usize)]) -> DiffSource {
        let is_black = |x, y| black.contains(&(x, y));
        DiffSource::Dots(Bitmap::from_fn(Dots(width), Dots(height), is_black))
    }

    #[test]
    fn dots_outside_the_smaller_picture_count() {
        let small = picture(8, 2, &[(1, 0)]);
        let large = picture(16, 5, &[(1, 0), (12, 1), (3, 2), (3, 4)]);
        let difference = compare(&small, &large);
        assert_eq!(difference.dots, 3);
        assert_eq!(difference.first, Some((12, 1)));
        assert_eq!(difference.rows, [1..3, 4..5]);
        assert!(!difference.touches(3..4));
    }

    #[test]
    fn more_blank_paper_is_a_difference() {
        let difference = compare(&picture(8, 2, &[]), &picture(8, 5, &[]));
        assert_eq!(difference.dots, 0);
        assert_eq!(difference.first, Some((0, 2)));
    }
}
