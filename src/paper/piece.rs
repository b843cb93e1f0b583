//! The paper between two cuts.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Chunked, Item, Journal};
use crate::font::Typeface;
use crate::raster::Bitmap;
use crate::units::{Dots, Millimetres};

/// Items are filed under each tile of this many rows that they touch.
pub const TILE_ROWS: Dots = Dots(256);

/// How a piece of paper left the printer.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Cut {
    /// Cut right through.
    Full,
    /// Cut but for one point.
    Partial,
    /// Torn off by hand.
    Tear,
    /// It is still on the printer.
    #[default]
    None,
}

impl Cut {
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Full => "full cut",
            Self::Partial => "partial cut",
            Self::Tear => "torn off",
            Self::None => "not cut",
        }
    }
}

/// The kind of paper. Marks and labels repeat evenly, and `first` is the row of any one mark or any one label's top.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Media {
    #[default]
    Plain,
    Marked {
        first: Dots,
        pitch: Dots,
    },
    Labels {
        first: Dots,
        length: Dots,
        gap: Dots,
    },
}

#[derive(Debug, Clone)]
pub struct TextLine {
    pub row: Dots,
    pub text: Box<str>,
}

impl TextLine {
    /// Roughly the bytes of memory that it takes.
    pub fn weight(&self) -> usize {
        size_of::<Self>() + self.text.len()
    }
}

#[derive(Debug, Clone, Default)]
pub struct Piece {
    pub width: Dots,
    pub paper_width: Millimetres,
    pub length: Dots,
    pub cut: Cut,
    pub media: Media,
    /// The typeface that its text is drawn in. Nothing else about a piece depends on this.
    pub typeface: Typeface,
    pub journal: Journal,
    /// The items, in print order. An item that a cut went through is in both pieces.
    items: Chunked<Item>,
    /// For each tile, the indices in `items` of those that touch it. A blank tile is `None`.
    tiles: Vec<Option<Arc<Vec<u32>>>>,
    lines: Chunked<TextLine>,
    inked: bool,
    items_weight: usize,
}

impl Piece {
    pub fn blank(width: Dots, paper_width: Millimetres, length: Dots) -> Self {
        Self {
            width,
            paper_width,
            length,
            ..Self::default()
        }
    }

    /// A copy that is drawn in another typeface. It shares what is printed on it with this one.
    pub fn in_typeface(&self, typeface: Typeface) -> Self {
        Self {
            typeface,
            ..self.clone()
        }
    }

    pub fn is_inked(&self) -> bool {
        self.inked
    }

    /// Whether the piece counts as a receipt, which it does once it has been cut off or printed on.
    pub fn is_receipt(&self) -> bool {
        self.cut != Cut::None || self.is_inked()
    }

    /// Roughly the bytes of memory that it takes.
    pub fn weight(&self) -> usize {
        size_of::<Self>() + self.items_weight + self.journal.weight()
    }

    pub fn add(&mut self, item: Item) {
        let first = tile_of(item.rect.y);
        let last = tile_of(item.rect.bottom() - Dots::ONE);
        if self.tiles.len() <= last {
            self.tiles.resize(last + 1, None);
        }
        for tile in self.tiles.iter_mut().take(last + 1).skip(first) {
            Arc::make_mut(tile.get_or_insert_default()).push(self.items.len() as u32);
        }
        self.inked = self.inked || !item.is_blank();
        self.items_weight += item.weight();
        self.items.push(item);
    }

    pub fn add_line(&mut self, line: TextLine) {
        self.items_weight += line.weight();
        self.lines.push(line);
    }

    fn holds(&self, row: Dots) -> bool {
        (Dots::ZERO..self.length).contains(&row)
    }

    /// The items whose middle row is on this piece. So an item that a cut went through is listed on only one piece.
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.items
            .iter()
            .filter(|item| self.holds(item.rect.middle_row()))
    }

    pub fn lines(&self) -> impl Iterator<Item = &TextLine> {
        self.lines.iter().filter(|line| self.holds(line.row))
    }

    /// A line for each printed line, without the blank ones at either end.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for line in self.lines().skip_while(|line| line.text.is_empty()) {
            text.push_str(&line.text);
            text.push('\n');
        }
        // Of the line feeds at the end, only the first is kept.
        text.truncate(text.trim_end_matches('\n').len() + 1);
        text
    }

    pub fn items_in_tile(&self, tile: usize) -> impl DoubleEndedIterator<Item = &Item> {
        self.tile(tile)
            .iter()
            .filter_map(|&index| self.items.get(index as usize))
    }

    /// Tiles only ever gain items, so this changes whenever the tile's dots do.
    pub fn tile_revision(&self, tile: usize) -> usize {
        self.tile(tile).len()
    }

    fn tile(&self, tile: usize) -> &[u32] {
        match self.tiles.get(tile) {
            Some(Some(indices)) => indices.as_slice(),
            _ => &[],
        }
    }

    pub fn draw_tile(&self, tile: usize, width: Dots) -> Bitmap {
        let mut dots = Bitmap::new(width, TILE_ROWS);
        for item in self.items_in_tile(tile) {
            item.draw(
                &mut dots,
                Dots::ZERO,
                TILE_ROWS * tile as i32,
                self.typeface,
            );
        }
        dots
    }

    /// The items that reach below `row`, in print order.
    pub fn items_below(&self, row: Dots) -> Vec<&Item> {
        let mut indices: Vec<_> = (tile_of(row)..self.tiles.len())
            .flat_map(|tile| self.tile(tile))
            .collect();
        indices.sort_unstable();
        indices.dedup();
        indices
            .into_iter()
            .filter_map(|&index| self.items.get(index as usize))
            .filter(|item| item.rect.bottom() > row)
            .collect()
    }

    /// Shortens this piece to `row`, and returns the rest, with an empty journal.
    pub(super) fn split_off(&mut self, row: Dots) -> Self {
        let mut rest = Self::blank(self.width, self.paper_width, self.length - row);
        rest.typeface = self.typeface;
        rest.media = match self.media {
            Media::Plain => Media::Plain,
            Media::Marked { first, pitch } => Media::Marked {
                first: Dots((first - row).0.rem_euclid(pitch.0)),
                pitch,
            },
            Media::Labels { first, length, gap } => Media::Labels {
                first: first - row,
                length,
                gap,
            },
        };
        for item in self.items_below(row) {
            rest.add(item.clone().moved(Dots::ZERO, -row));
        }
        for line in self.lines.iter().filter(|line| line.row >= row) {
            rest.add_line(TextLine {
                row: line.row - row,
                text: line.text.clone(),
            });
        }
        self.length = row;
        rest
    }
}

fn tile_of(row: Dots) -> usize {
    row.count() / TILE_ROWS.count()
}
