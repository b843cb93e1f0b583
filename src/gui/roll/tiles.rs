//! Textures for the tiles of paper in view. A tile that is not drawn in a frame loses its texture.

use std::collections::HashMap;

use eframe::egui::{Context, TextureHandle};

use super::zoom::Zoom;
use crate::gui::design::ink;
use crate::gui::state::PlacedPiece;
use crate::paper::{Piece, TILE_ROWS};
use crate::units::{Dots, Percent};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct TileKey {
    receipt: u64,
    tile: usize,
    revision: usize,
    sixteenths: usize,
}

#[derive(Default)]
pub struct Tiles {
    /// The identity of the column that the textures belong to.
    column: u64,
    drawn: HashMap<TileKey, TextureHandle>,
    last_frame: HashMap<TileKey, TextureHandle>,
}

impl Tiles {
    /// `column` is the identity of the column that is about to be drawn.
    pub fn start_frame(&mut self, column: u64) {
        self.last_frame = std::mem::take(&mut self.drawn);
        if std::mem::replace(&mut self.column, column) != column {
            self.last_frame.clear();
        }
    }

    /// Returns `None` for a blank tile.
    pub fn get(
        &mut self,
        context: &Context,
        placed: &PlacedPiece,
        tile: usize,
        zoom: Zoom,
    ) -> Option<&TextureHandle> {
        let piece = &placed.piece;
        let key = TileKey {
            receipt: placed.number,
            tile,
            revision: piece.tile_revision(tile),
            sixteenths: zoom.sixteenths().min(ink::FULL_SIZE),
        };
        // A tile's revision is the number of items on it.
        if key.revision == 0 {
            return None;
        }
        let texture = self.drawn.entry(key).or_insert_with(|| {
            self.last_frame.remove(&key).unwrap_or_else(|| {
                let dots = piece.draw_tile(tile, piece.width);
                let picture = ink::reduced(&dots, key.sixteenths, &opacities(piece, tile));
                context.load_texture("tile", picture, ink::TEXTURE)
            })
        });
        Some(texture)
    }
}

/// How dark each row of the tile is, by the print density that it was printed with.
fn opacities(piece: &Piece, tile: usize) -> Vec<u8> {
    let mut rows = vec![ink::opacity(Percent::default()); TILE_ROWS.count()];
    let in_tile = |row: Dots| (row - TILE_ROWS * tile as i32).min(TILE_ROWS).count();
    for item in piece.items_in_tile(tile) {
        if item.density != Percent::default() {
            let covered = in_tile(item.rect.y)..in_tile(item.rect.bottom());
            rows[covered].fill(ink::opacity(item.density));
        }
    }
    rows
}
