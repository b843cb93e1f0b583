//! One receipt of a history: whole, and as a row of a list.

use std::sync::Arc;

use chrono::{DateTime, Utc};

use super::JobSender;
use crate::export::Paper;
use crate::paper::{Cut, Ink, Item, ItemKind, warnings};
use crate::profile::Switches;
use crate::raster::{Bitmap, Rect};
use crate::units::Dots;

pub const THUMBNAIL_WIDTH: Dots = Dots(48);
const MAX_THUMBNAIL_HEIGHT: Dots = Dots(64);

#[derive(Debug, Clone)]
pub struct KeptReceipt {
    /// Receipts are numbered from 1.
    pub number: u64,
    /// When it was cut.
    pub time: DateTime<Utc>,
    pub sender: JobSender,
    /// The settings that had been changed from the model's defaults.
    pub settings: Arc<Switches>,
    /// A receipt's paper is always one piece.
    pub paper: Arc<Paper>,
}

impl KeptReceipt {
    /// Roughly the bytes of memory that it takes.
    pub fn weight(&self) -> usize {
        self.paper.pieces.iter().map(|piece| piece.weight()).sum()
    }

    pub fn cut(&self) -> Cut {
        self.paper.pieces.last().map_or(Cut::None, |last| last.cut)
    }

    /// How many different warnings it has.
    pub fn warnings(&self) -> usize {
        let pieces = self.paper.pieces.iter();
        pieces
            .map(|piece| warnings(&piece.journal.diagnostics).count())
            .sum()
    }

    /// The data of each barcode, on a line of its own.
    pub(super) fn barcode_data(&self) -> String {
        let mut lines = String::new();
        for item in self.paper.pieces.iter().flat_map(|piece| piece.items()) {
            if let ItemKind::Barcode(_, data) = &item.kind {
                lines.push_str(data);
                lines.push('\n');
            }
        }
        lines
    }
}

/// What a list shows of a receipt. It is read without the receipt's paper.
#[derive(Debug, Clone, PartialEq)]
pub struct ReceiptRow {
    pub number: u64,
    pub time: DateTime<Utc>,
    pub sender: JobSender,
    /// The id of the model that printed it.
    pub model: String,
    pub width: Dots,
    pub height: Dots,
    pub cut: Cut,
    pub warnings: usize,
    pub text: String,
    /// A sketch of the top of the receipt, in which a word is a dash.
    pub thumbnail: Bitmap,
}

impl ReceiptRow {
    pub(super) fn of(receipt: &KeptReceipt) -> Self {
        let paper = &receipt.paper;
        Self {
            number: receipt.number,
            time: receipt.time,
            sender: receipt.sender.clone(),
            model: paper.profile.id.clone(),
            width: paper.width(),
            height: paper.height(),
            cut: receipt.cut(),
            warnings: receipt.warnings(),
            text: paper.text(),
            thumbnail: Sketch::of(paper),
        }
    }

    /// The first line that has a letter or a digit, so not a rule of dashes or stars.
    pub fn first_line(&self) -> &str {
        let mut lines = self.text.lines();
        let line = lines.find(|line| line.contains(char::is_alphanumeric));
        line.unwrap_or_default().trim()
    }
}

/// Draws a thumbnail from where the items lie, which is far quicker than drawing them and scaling down.
struct Sketch {
    pixels: Bitmap,
    dots_per_pixel: i32,
}

impl Sketch {
    fn of(paper: &Paper) -> Bitmap {
        let dots_per_pixel = paper.width().count().div_ceil(THUMBNAIL_WIDTH.count());
        let dots_per_pixel = dots_per_pixel.max(1) as i32;
        let height = (paper.height() / dots_per_pixel).clamp(Dots::ONE, MAX_THUMBNAIL_HEIGHT);
        let mut sketch = Self {
            pixels: Bitmap::new(THUMBNAIL_WIDTH, height),
            dots_per_pixel,
        };
        for item in paper.pieces.iter().flat_map(|piece| piece.items()) {
            if item.rect.y / dots_per_pixel < height {
                sketch.add(item);
            }
        }
        sketch.pixels
    }

    fn add(&mut self, item: &Item) {
        let area = Rect {
            x: item.rect.x / self.dots_per_pixel,
            y: item.rect.y / self.dots_per_pixel,
            width: (item.rect.width / self.dots_per_pixel).max(Dots::ONE),
            height: (item.rect.height / self.dots_per_pixel).max(Dots::ONE),
        };
        match (item.text(), &item.ink) {
            (Some(text), _) if !item.turn.is_sideways() => self.add_dashes(text, area),
            (_, Ink::Dots(dots) | Ink::Stripes(dots)) => self.add_picture(dots, area),
            _ => self.pixels.fill(area),
        }
    }

    fn add_picture(&mut self, dots: &Bitmap, area: Rect) {
        let visible_height = area.height.min(self.pixels.height() - area.y);
        let small = Bitmap::from_fn(area.width, visible_height, |x, y| {
            dots.get(
                x * dots.width().count() / area.width.count(),
                y * dots.height().count() / area.height.count(),
            )
        });
        self.pixels.blit(small.bits(), area.x, area.y);
    }

    fn add_dashes(&mut self, text: &str, area: Rect) {
        let is_ink: Vec<bool> = text.chars().map(|letter| letter != ' ').collect();
        let width = area.width.count();
        let height = (area.height / 2).max(Dots::ONE);
        let dashes = Bitmap::from_fn(area.width, height, |x, _| {
            is_ink.get(x * is_ink.len() / width) == Some(&true)
        });
        self.pixels.blit(dashes.bits(), area.x, area.y);
    }
}
