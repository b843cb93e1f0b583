//! Turns paper into files: a picture, text, the bytes that made it, and a report.

mod deflate;
pub mod diff;
mod picture;
mod png_writer;
mod report;

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

pub use self::picture::read_png;
pub use self::png_writer::png_typeface;
use crate::font::Typeface;
use crate::paper::{Diagnostic, Event, EventKind, Piece, TILE_ROWS, add_or_count};
use crate::profile::Profile;
use crate::raster::Bitmap;
use crate::units::{Dots, Offset};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Png,
    Text,
    Bytes,
    Report,
}

impl Format {
    /// They are in the order that `--out` writes them.
    pub const ALL: [Self; 4] = [Self::Png, Self::Text, Self::Bytes, Self::Report];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Text => "txt",
            Self::Bytes => "bin",
            Self::Report => "json",
        }
    }

    pub fn of_file(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        let mut formats = Self::ALL.into_iter();
        formats.find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }
}

/// Whether the event is one that leaves no trace on any paper: a drawer pulse or a beep.
pub fn is_outward(event: &Event) -> bool {
    matches!(event.kind, EventKind::Drawer(_) | EventKind::Buzzer(_))
}

/// Pieces of paper in the order that they came out. The last may still be on the printer.
#[derive(Debug, Clone)]
pub struct Paper {
    pub profile: Arc<Profile>,
    pub pieces: Vec<Arc<Piece>>,
}

/// One tile of a piece, or of blank paper.
struct Tile<'a> {
    piece: Option<&'a Piece>,
    index: usize,
    rows: Dots,
}

impl<'a> Tile<'a> {
    /// The tiles that cover this length of a piece, or of blank paper.
    fn covering(piece: Option<&'a Piece>, length: Dots) -> impl Iterator<Item = Self> {
        let tops = (0..length.0).step_by(TILE_ROWS.count());
        tops.enumerate().map(move |(index, top)| Self {
            piece,
            index,
            rows: (length - Dots(top)).min(TILE_ROWS),
        })
    }

    /// Returns its rows, eight dots to a byte.
    fn draw(&self, width: Dots) -> Vec<u8> {
        let dots = match self.piece {
            Some(piece) => piece.draw_tile(self.index, width),
            None => Bitmap::new(width, self.rows),
        };
        let mut bytes = dots.into_bytes();
        bytes.truncate(width.count().div_ceil(8) * self.rows.count());
        bytes
    }
}

impl Paper {
    pub fn of(profile: &Arc<Profile>, piece: Arc<Piece>) -> Self {
        Self {
            profile: profile.clone(),
            pieces: vec![piece],
        }
    }

    /// Each piece with its top row, leaving out blank paper after the last cut.
    pub fn receipts(&self) -> impl Iterator<Item = (Dots, &Arc<Piece>)> {
        let receipts = self.pieces.iter().filter(|piece| piece.is_receipt());
        let mut next_top = Dots::ZERO;
        receipts.map(move |piece| {
            let top = next_top;
            next_top += piece.length;
            (top, piece)
        })
    }

    /// The same paper, with its text drawn in this typeface.
    pub fn in_typeface(&self, typeface: Typeface) -> Self {
        let pieces = self.pieces.iter();
        Self {
            profile: self.profile.clone(),
            pieces: pieces
                .map(|piece| Arc::new(piece.in_typeface(typeface)))
                .collect(),
        }
    }

    pub fn typeface(&self) -> Typeface {
        self.pieces
            .first()
            .map(|piece| piece.typeface)
            .unwrap_or_default()
    }

    /// Divides it into what `--out` writes. Whatever followed the last cut and printed nothing, such as a drawer
    /// pulse, goes with the last receipt.
    pub fn split_into_receipts(&self) -> Vec<Self> {
        let mut papers: Vec<Self> = Vec::new();
        for piece in &self.pieces {
            let has_events = piece.journal.events.iter().any(is_outward);
            match papers.last_mut() {
                _ if piece.is_receipt() => papers.push(Self::of(&self.profile, piece.clone())),
                Some(last) if has_events => last.pieces.push(piece.clone()),
                None if has_events => papers.push(Self::of(&self.profile, piece.clone())),
                _ => {}
            }
        }
        papers
    }

    pub fn width(&self) -> Dots {
        self.pieces
            .iter()
            .map(|piece| piece.width)
            .max()
            .unwrap_or(self.profile.width_dots)
    }

    /// The height of all the receipts, or of the blank paper if there is no receipt.
    pub fn height(&self) -> Dots {
        let height = match self.receipts().last() {
            Some((top, piece)) => top + piece.length,
            None => self.pieces.last().map_or(Dots::ZERO, |piece| piece.length),
        };
        // A PNG cannot be empty.
        height.max(Dots::ONE)
    }

    /// Offsets in reports count from here.
    pub fn origin(&self) -> Offset {
        self.pieces.first().map_or(0, |piece| piece.journal.origin)
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut all = Vec::new();
        for piece in &self.pieces {
            for diagnostic in piece.journal.diagnostics.iter() {
                add_or_count(&mut all, diagnostic.counted_from(self.origin()));
            }
        }
        all.sort_by_key(Diagnostic::offset);
        all
    }

    pub fn replies(&self) -> Vec<u8> {
        self.pieces
            .iter()
            .flat_map(|piece| piece.journal.replies.iter().copied())
            .collect()
    }

    pub fn text(&self) -> String {
        let texts: Vec<_> = self.receipts().map(|(_, piece)| piece.text()).collect();
        texts.join("\n")
    }

    /// Divides the picture into tiles, so that drawing any length of paper needs little memory.
    fn tiles(&self) -> Vec<Tile<'_>> {
        let mut tiles = Vec::new();
        for (_, piece) in self.receipts() {
            tiles.extend(Tile::covering(Some(piece), piece.length));
        }
        if self.receipts().next().is_none() {
            tiles.extend(Tile::covering(None, self.height()));
        }
        tiles
    }

    pub fn bitmap(&self) -> Bitmap {
        let width = self.width();
        let mut bytes = Vec::new();
        for tile in self.tiles() {
            bytes.extend(tile.draw(width));
        }
        Bitmap::from_owned_rows(width, bytes)
    }

    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Png => png_writer::write(self, out, &|_| ()),
            Format::Text => out.write_all(self.text().as_bytes()),
            Format::Bytes => self.write_job_bytes(out),
            Format::Report => report::write(self, out),
        }
    }

    fn write_job_bytes(&self, out: &mut dyn Write) -> io::Result<()> {
        for piece in &self.pieces {
            for bytes in piece.journal.bytes.slices() {
                out.write_all(bytes)?;
            }
        }
        Ok(())
    }

    /// `progress` is told how many more rows are done, as the work goes on.
    pub fn write_png(&self, out: &mut dyn Write, progress: &dyn Fn(usize)) -> io::Result<()> {
        png_writer::write(self, out, progress)
    }

    pub fn to_vec(&self, format: Format) -> Vec<u8> {
        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        self.write(format, &mut bytes).ok();
        bytes
    }
}
