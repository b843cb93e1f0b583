//! Compares two pictures dot for dot, and draws the result.

use std::io::{self, Write};
use std::ops::Range;

use serde::Serialize;

use crate::raster::Bitmap;

/// The most rows that the drawing shows, from a little before the first difference.
const TALLEST: usize = 20_000;
const GUTTER: usize = 16;

#[derive(Debug, Default, Serialize)]
pub struct Difference {
    pub dots: u64,
    /// x and y. If only the sizes differ, the first place that one of them lacks.
    pub first: Option<(usize, usize)>,
    /// Each stretch of rows in which dots differ.
    #[serde(skip)]
    pub rows: Vec<Range<usize>>,
}

fn size(picture: &Bitmap) -> (usize, usize) {
    (picture.width().count(), picture.height().count())
}

fn row(picture: &Bitmap, y: usize) -> &[u8] {
    picture.bytes().get(y * picture.stride()..(y + 1) * picture.stride()).unwrap_or_default()
}

pub fn compare(a: &Bitmap, b: &Bitmap) -> Difference {
    let ((a_width, a_height), (b_width, b_height), mut found) = (size(a), size(b), Difference::default());
    for y in (0..a_height.max(b_height)).filter(|&y| row(a, y) != row(b, y)) {
        let mut differing = (0..a_width.max(b_width)).filter(|&x| a.get(x, y) != b.get(x, y));
        let Some(x) = differing.next() else { continue };
        found.dots += 1 + differing.count() as u64;
        found.first.get_or_insert((x, y));
        match found.rows.last_mut().filter(|rows| rows.end == y) {
            Some(rows) => rows.end += 1,
            None => found.rows.push(y..y + 1),
        }
    }
    if found.first.is_none() && size(a) != size(b) {
        found.first = Some(if a_width == b_width { (0, a_height.min(b_height)) } else { (a_width.min(b_width), 0) });
    }
    found
}

/// The two side by side. Rows that differ are tinted; dots that only A has are red, and only B, blue.
pub fn draw(a: &Bitmap, b: &Bitmap, difference: &Difference, out: &mut dyn Write) -> io::Result<()> {
    const PALETTE: [[u8; 3]; 6] =
        [[255, 255, 255], [60, 60, 60], [215, 25, 28], [0, 90, 220], [255, 243, 196], [190, 190, 190]];
    let tallest = size(a).1.max(size(b).1);
    let top = if tallest > TALLEST { difference.first.map_or(0, |(_, y)| y.saturating_sub(500)) } else { 0 };
    let (width, rows) = (size(a).0 + GUTTER + size(b).0, top..tallest.min(top + TALLEST));
    let mut encoder = png::Encoder::new(out, width as u32, rows.len() as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(PALETTE.as_flattened());
    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer()?;
    for y in rows {
        let changed = difference
            .rows
            .get(difference.rows.partition_point(|rows| rows.end <= y))
            .is_some_and(|rows| rows.contains(&y));
        let side = |own: &Bitmap, other: &Bitmap, colour| -> Vec<u8> {
            let dot = |x| match (own.get(x, y), other.get(x, y)) {
                _ if y >= size(own).1 => 5,
                (true, true) => 1,
                (true, false) => colour,
                (false, _) => {
                    if changed {
                        4
                    } else {
                        0
                    }
                }
            };
            (0..size(own).0).map(dot).collect()
        };
        stream.write_all(&[side(a, b, 2), vec![if changed { 2 } else { 5 }; GUTTER], side(b, a, 3)].concat())?;
    }
    stream.finish()?;
    Ok(writer.finish()?)
}
