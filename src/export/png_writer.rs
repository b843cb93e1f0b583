//! Writes paper as a 1-bit PNG. A long roll is drawn and compressed in parts, on several threads.
//!
//! Each part is a run of deflate blocks that ends on a byte boundary, so the parts join into one zlib stream. The
//! parts are the same whatever the number of threads, and so is the file.

use std::io::{self, Write};
use std::thread;

use simd_adler32::Adler32;

use super::deflate::{DeflateBlocks, LAST_BLOCK};
use super::{Paper, Tile};
use crate::font::Typeface;
use crate::units::Dots;

const TILES_PER_PART: usize = 24;
const MAX_THREADS: usize = 4;
/// Each thread works this many parts ahead of the one that is being written.
const PARTS_AHEAD: usize = 2;
/// It announces deflate with a 32 KiB window, at the fastest level.
const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];
/// The Adler-32 checksum of no bytes.
const EMPTY_CHECKSUM: u32 = 1;
/// Each PNG row starts with the number of its filter.
const NO_FILTER: u8 = 0;
/// The keyword of the text chunk that names the typeface.
const TYPEFACE_KEYWORD: &str = "Typeface";

struct CompressedPart {
    bytes: Vec<u8>,
    /// The checksum and the length are those of the rows before compression.
    checksum: u32,
    length: usize,
}

/// The typeface that a PNG was drawn in.
pub fn png_typeface(bytes: &[u8]) -> Typeface {
    let Ok(reader) = png::Decoder::new(io::Cursor::new(bytes)).read_info() else {
        return Typeface::Classic;
    };
    let mut chunks = reader.info().uncompressed_latin1_text.iter();
    chunks
        .find(|chunk| chunk.keyword == TYPEFACE_KEYWORD)
        .and_then(|chunk| chunk.text.parse().ok())
        .unwrap_or(Typeface::Classic)
}

/// `progress` is told how many rows each finished part has.
pub fn write(paper: &Paper, out: &mut dyn Write, progress: &dyn Fn(usize)) -> io::Result<()> {
    let width = paper.width();
    let dots_per_metre = (paper.profile.dpi.per_mm() * 1000.0).round() as u32;
    let mut encoder = png::Encoder::new(out, width.count() as u32, paper.height().count() as u32);
    encoder.set_depth(png::BitDepth::One);
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: dots_per_metre,
        yppu: dots_per_metre,
        unit: png::Unit::Meter,
    }));
    // Classic is recorded by having no chunk, so that files stay as the first release wrote them.
    if paper.typeface() != Typeface::Classic {
        encoder
            .add_text_chunk(TYPEFACE_KEYWORD.into(), paper.typeface().to_string())
            .map_err(to_io_error)?;
    }
    let mut writer = encoder.write_header().map_err(to_io_error)?;
    let mut write_data = |bytes: &[u8]| {
        let written = writer.write_chunk(png::chunk::IDAT, bytes);
        written.map_err(to_io_error)
    };

    write_data(&ZLIB_HEADER)?;
    let mut checksum = EMPTY_CHECKSUM;
    let bytes_per_row = 1 + width.count().div_ceil(8);
    compress_in_parts(&paper.tiles(), width, |part| {
        checksum = join_checksums(checksum, part.checksum, part.length);
        progress(part.length / bytes_per_row);
        write_data(&part.bytes)
    })?;
    write_data(&[&LAST_BLOCK[..], &checksum.to_be_bytes()].concat())?;
    writer.finish().map_err(to_io_error)
}

/// The crate's own conversion loses the error's kind, by which a closed pipe is known.
pub(super) fn to_io_error(error: png::EncodingError) -> io::Error {
    match error {
        png::EncodingError::IoError(error) => error,
        other => other.into(),
    }
}

/// Gives `take` each part in order. With N threads, each compresses every Nth part.
fn compress_in_parts(
    tiles: &[Tile<'_>],
    width: Dots,
    mut take: impl FnMut(CompressedPart) -> io::Result<()>,
) -> io::Result<()> {
    if tiles.len() <= TILES_PER_PART {
        return take(compress_part(tiles, width)?);
    }
    let parts = tiles.chunks(TILES_PER_PART);
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let threads = cores.min(MAX_THREADS);
    thread::scope(|scope| {
        let mut results = Vec::new();
        for first in 0..threads {
            let (sender, receiver) = crossbeam_channel::bounded(PARTS_AHEAD);
            let own_parts = parts.clone().skip(first).step_by(threads);
            thread::Builder::new().spawn_scoped(scope, move || {
                for part in own_parts {
                    if sender.send(compress_part(part, width)).is_err() {
                        // Writing has failed, so the rest is not needed.
                        break;
                    }
                }
            })?;
            results.push(receiver);
        }
        for index in 0..parts.len() {
            let part = results[index % threads].recv().map_err(io::Error::other)?;
            take(part?)?;
        }
        Ok(())
    })
}

fn compress_part(tiles: &[Tile<'_>], width: Dots) -> io::Result<CompressedPart> {
    let mut blocks = DeflateBlocks::default();
    let mut checksum = Adler32::new();
    let mut length = 0;
    let mut rows = Vec::new();
    for tile in tiles {
        let mut dots = tile.draw(width);
        // In a PNG, 1 is white.
        for byte in &mut dots {
            *byte = !*byte;
        }
        rows.clear();
        for row in dots.chunks_exact(width.count().div_ceil(8)) {
            rows.push(NO_FILTER);
            rows.extend_from_slice(row);
        }
        checksum.write(&rows);
        length += rows.len();
        blocks.add(&rows)?;
    }
    Ok(CompressedPart {
        bytes: blocks.finish()?,
        checksum: checksum.finish(),
        length,
    })
}

/// The Adler-32 checksum of two runs of bytes, one after the other, from the checksum of each.
///
/// The low half of a checksum is 1 plus the sum of the bytes. The high half is the sum of the low half's value after
/// each byte. So the first run's byte sum is added once to the low half, and once for each later byte to the high.
fn join_checksums(first: u32, second: u32, second_length: usize) -> u32 {
    const MODULUS: u64 = 65_521;
    let low_half = |checksum: u32| u64::from(checksum & 0xFFFF);
    let high_half = |checksum: u32| u64::from(checksum >> 16);
    let first_byte_sum = low_half(first) + MODULUS - 1;
    let carried = second_length as u64 % MODULUS * first_byte_sum;
    let low = (first_byte_sum + low_half(second)) % MODULUS;
    let high = (high_half(first) + high_half(second) + carried) % MODULUS;
    ((high << 16) | low) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joined_checksums_equal_the_checksum_of_the_whole() {
        let checksum = |bytes: &[u8]| simd_adler32::adler32(&bytes);
        let bytes: Vec<u8> = (0..=255).cycle().take(200_000).collect();
        for split in [0, 1, 70_000, bytes.len()] {
            let (first, second) = bytes.split_at(split);
            let joined = join_checksums(checksum(first), checksum(second), second.len());
            assert_eq!(joined, checksum(&bytes));
        }
    }
}
