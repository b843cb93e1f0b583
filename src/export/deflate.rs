//! Turns rows of dots into deflate blocks, and skips the work where nothing can be gained.

use std::io;

use flate2::{Compress, Compression, FlushCompress};

/// The first byte of a block that holds its bytes as they are, and is not the last.
const STORED_BLOCK: u8 = 0;
/// An empty deflate block that is marked as the last.
pub const LAST_BLOCK: [u8; 2] = [0x03, 0x00];

/// A run of blocks that ends on a byte boundary and has no last block, so that another run can follow it.
#[derive(Default)]
pub struct DeflateBlocks {
    bytes: Vec<u8>,
    compressor: Option<Compress>,
}

impl DeflateBlocks {
    pub fn add(&mut self, rows: &[u8]) -> io::Result<()> {
        if is_noise(rows) {
            self.end_compression()?;
            self.store(rows);
            return Ok(());
        }
        let zlib_header = false;
        let compressor = self
            .compressor
            .get_or_insert_with(|| Compress::new(Compression::fast(), zlib_header));
        compress_all(compressor, rows, &mut self.bytes, FlushCompress::None)
    }

    pub fn finish(mut self) -> io::Result<Vec<u8>> {
        self.end_compression()?;
        Ok(self.bytes)
    }

    /// A compressor refers back to earlier bytes by their distance, so it cannot go on after bytes that it has not seen.
    fn end_compression(&mut self) -> io::Result<()> {
        match self.compressor.take() {
            Some(mut last) => compress_all(&mut last, &[], &mut self.bytes, FlushCompress::Sync),
            None => Ok(()),
        }
    }

    fn store(&mut self, rows: &[u8]) {
        for block in rows.chunks(u16::MAX.into()) {
            let length = block.len() as u16;
            self.bytes.push(STORED_BLOCK);
            self.bytes.extend(length.to_le_bytes());
            self.bytes.extend((!length).to_le_bytes());
            self.bytes.extend_from_slice(block);
        }
    }
}

/// Whether the dots hardly ever repeat, as in a dithered photo. Compressing those is slow, and saves next to nothing.
/// Text, lines, margins and ordered dither all have many bytes that equal their neighbour.
fn is_noise(rows: &[u8]) -> bool {
    /// The repeats in a chunk are summed in a `u8`, which lets the compiler vectorise the loop. So this is under 256.
    const CHUNK: usize = 128;
    /// In noise, at most one byte in this many equals the next.
    const BYTES_PER_REPEAT: usize = 32;
    let Some(neighbours) = rows.get(1..) else {
        return false;
    };
    let most_repeats = rows.len() / BYTES_PER_REPEAT;
    let mut repeats = 0;
    for (left, right) in rows.chunks(CHUNK).zip(neighbours.chunks(CHUNK)) {
        let equal: u8 = left.iter().zip(right).map(|(a, b)| u8::from(a == b)).sum();
        repeats += usize::from(equal);
        if repeats > most_repeats {
            return false;
        }
    }
    true
}

fn compress_all(
    compressor: &mut Compress,
    input: &[u8],
    output: &mut Vec<u8>,
    flush: FlushCompress,
) -> io::Result<()> {
    let start = compressor.total_in();
    let mut consumed = 0;
    loop {
        output.reserve(input.len() / 2 + 1024);
        compressor.compress_vec(&input[consumed..], output, flush)?;
        consumed = (compressor.total_in() - start) as usize;
        // The compressor may have more to give for as long as it fills all the room that it is given.
        if consumed == input.len() && output.len() < output.capacity() {
            return Ok(());
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    fn noise(length: usize) -> Vec<u8> {
        let mut state = 1_u32;
        let mut bytes = Vec::new();
        for _ in 0..length {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            bytes.push((state >> 24) as u8);
        }
        bytes
    }

    #[test]
    fn stored_and_compressed_rows_inflate_as_one_stream() {
        let text = b"\xFF\xFF\xFF\x81\x7E".repeat(4000);
        let tiles = [noise(70_000), text.clone(), noise(300), text];
        let mut blocks = DeflateBlocks::default();
        for tile in &tiles {
            blocks.add(tile).unwrap();
        }
        let mut stream = blocks.finish().unwrap();
        assert!(stream.len() < 72_000, "the text must be compressed");

        stream.extend(LAST_BLOCK);
        let mut inflated = Vec::new();
        let mut decoder = flate2::read::DeflateDecoder::new(&stream[..]);
        decoder.read_to_end(&mut inflated).unwrap();
        assert!(inflated == tiles.concat());
    }

    #[test]
    fn only_dots_that_do_not_repeat_are_noise() {
        assert!(is_noise(&noise(5000)));
        assert!(!is_noise(&[noise(4000), vec![0xFF; 1000]].concat()));
        assert!(!is_noise(&[]));
    }
}
