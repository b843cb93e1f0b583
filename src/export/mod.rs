//! Paper as a picture, as text and as a report.

pub mod diff;
mod picture;
mod report;

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

pub use self::picture::{read_logo, read_png};
use crate::paper::{Cut, Diagnostic, Piece, TILE_ROWS, fold};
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
    /// In the order that `--out` writes them.
    pub const ALL: [Self; 4] = [Self::Png, Self::Text, Self::Bytes, Self::Report];

    pub fn extension(self) -> &'static str {
        ["png", "txt", "bin", "json"][self as usize]
    }

    pub fn of_file(path: &Path) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|format| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(format.extension())))
    }
}

/// Pieces of paper in the order that they came out. The last may still be on the printer.
#[derive(Debug, Clone)]
pub struct Paper {
    pub profile: Arc<Profile>,
    pub pieces: Vec<Arc<Piece>>,
}

impl Paper {
    pub fn of(profile: &Arc<Profile>, piece: Arc<Piece>) -> Self {
        Self { profile: profile.clone(), pieces: vec![piece] }
    }

    /// Each piece with its top row, leaving out blank paper after the last cut.
    pub fn receipts(&self) -> impl Iterator<Item = (Dots, &Arc<Piece>)> {
        let shown = self.pieces.iter().filter(|piece| piece.cut != Cut::None || piece.is_inked());
        shown.scan(Dots::ZERO, |top, piece| Some((std::mem::replace(top, *top + piece.length), piece)))
    }

    pub fn width(&self) -> Dots {
        self.pieces.iter().map(|piece| piece.width).max().unwrap_or(self.profile.width_dots)
    }

    /// With no receipt, that of the blank paper.
    pub fn height(&self) -> Dots {
        let end = self.receipts().last().map(|(top, piece)| top + piece.length);
        end.or(self.pieces.last().map(|piece| piece.length)).unwrap_or_default().max(Dots::ONE)
    }

    /// Offsets in reports count from here.
    pub fn origin(&self) -> Offset {
        self.pieces.first().map_or(0, |piece| piece.journal.origin)
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut all = Vec::new();
        for diagnostic in self.pieces.iter().flat_map(|piece| piece.journal.diagnostics.iter()) {
            fold(
                &mut all,
                Diagnostic { offset: diagnostic.offset.saturating_sub(self.origin()), ..diagnostic.clone() },
            );
        }
        all.sort_by_key(Diagnostic::offset);
        all
    }

    pub fn replies(&self) -> Vec<u8> {
        self.pieces.iter().flat_map(|piece| piece.journal.replies.iter().copied()).collect()
    }

    pub fn text(&self) -> String {
        let texts: Vec<_> = self.receipts().map(|(_, piece)| piece.text()).collect();
        texts.join("\n")
    }

    /// Hands over the picture a band at a time, so that no length of paper needs much memory.
    fn bands<E>(&self, mut take: impl FnMut(&mut [u8]) -> Result<(), E>) -> Result<(), E> {
        let (width, mut rows) = (self.width(), Dots::ZERO);
        let mut give = |dots: Bitmap, height: Dots| {
            let stride = dots.stride();
            take(&mut dots.into_bytes()[..stride * height.count()])
        };
        for (_, piece) in self.receipts() {
            for (tile, top) in (0..piece.length.0).step_by(TILE_ROWS.count()).enumerate() {
                give(piece.draw_tile(tile, width), (piece.length - Dots(top)).min(TILE_ROWS))?;
            }
            rows += piece.length;
        }
        (rows.0..self.height().0).try_for_each(|_| give(Bitmap::new(width, Dots::ONE), Dots::ONE))
    }

    pub fn bitmap(&self) -> Bitmap {
        let mut bytes = Vec::new();
        let Ok(()) = self.bands(|band| Ok::<_, std::convert::Infallible>(bytes.extend_from_slice(band)));
        Bitmap::from_owned_rows(self.width(), bytes)
    }

    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Png => picture::write_png(self, out, &|_| ()),
            Format::Text => out.write_all(self.text().as_bytes()),
            Format::Bytes => self
                .pieces
                .iter()
                .flat_map(|piece| piece.journal.bytes.slices())
                .try_for_each(|bytes| out.write_all(bytes)),
            Format::Report => report::write(self, out),
        }
    }

    /// `progress` is told of each band's rows.
    pub fn write_png(&self, out: &mut dyn Write, progress: &dyn Fn(usize)) -> io::Result<()> {
        picture::write_png(self, out, progress)
    }

    pub fn to_vec(&self, format: Format) -> Vec<u8> {
        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        let _ = self.write(format, &mut bytes);
        bytes
    }
}
