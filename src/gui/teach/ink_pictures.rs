//! The printing on a lesson's paper, as textures. Each is drawn again only when its paper changes.

use std::collections::BTreeMap;
use std::ops::Range;

use eframe::egui::{Context, TextureFilter, TextureHandle, TextureId, TextureOptions};

use crate::gui::design::ink;
use crate::lesson::Player;
use crate::paper::{Piece, TILE_ROWS};
use crate::raster::Bitmap;

/// A texture is at most this many tiles high, which every graphics card can take.
const MOST_TILES: usize = 8;
/// A picture shows at most this many rows. Of a longer piece, it shows the end.
pub const MOST_ROWS: usize = (MOST_TILES - 1) * TILE_ROWS.0 as usize;
const TICKETS_KEPT: usize = 8;

#[derive(Clone, Copy)]
pub struct InkPicture {
    /// The texture for the ticket that is shown face on.
    pub large: TextureId,
    /// The texture for the cutaway. Seen at a slant, the large one would be blurred.
    pub small: TextureId,
    first_row: f32,
    row_count: f32,
}

impl InkPicture {
    /// How far down the texture a row of the piece is, from 0 to 1.
    pub fn depth_of(self, row: f32) -> f32 {
        ((row - self.first_row) / self.row_count).clamp(0.0, 1.0)
    }
}

struct Textures {
    tiles: Range<usize>,
    revision: usize,
    large: TextureHandle,
    small: TextureHandle,
}

impl Textures {
    fn draw(context: &Context, piece: &Piece, tiles: Range<usize>, revision: usize) -> Self {
        let mut rows = Vec::new();
        for tile in tiles.clone() {
            rows.extend(piece.draw_tile(tile, piece.width).into_bytes());
        }
        let dots = Bitmap::from_owned_rows(piece.width, rows);
        let max_side = context.input(|input| input.max_texture_side);
        let large_size = if piece.width.count() > max_side {
            ink::FULL_SIZE / 2
        } else {
            ink::FULL_SIZE
        };
        let any_size = TextureOptions::LINEAR.with_mipmap_mode(Some(TextureFilter::Linear));
        Self {
            tiles,
            revision,
            large: context.load_texture("ticket", ink::picture(&dots, large_size), any_size),
            small: context.load_texture(
                "paper path",
                ink::picture(&dots, ink::FULL_SIZE / 4),
                TextureOptions::LINEAR,
            ),
        }
    }
}

#[derive(Default)]
pub struct InkPictures {
    printers_used: usize,
    /// By the ticket's number. Paper that is not cut yet has the number that it will get.
    textures: BTreeMap<usize, Textures>,
}

impl InkPictures {
    /// Drops the textures if the lesson has replaced its printer, whose tickets then count from 1 again.
    pub fn forget_if_replaced(&mut self, player: &Player) {
        if self.printers_used != player.printers_used() {
            self.printers_used = player.printers_used();
            self.textures.clear();
        }
    }

    pub fn of(&mut self, context: &Context, number: usize, piece: &Piece) -> InkPicture {
        let end = piece.length.count() / TILE_ROWS.count() + 1;
        let tiles = end.saturating_sub(MOST_TILES)..end;
        let revision = tiles.clone().map(|tile| piece.tile_revision(tile)).sum();
        self.textures.retain(|&kept, textures| {
            let has_changed = textures.tiles != tiles || textures.revision != revision;
            if kept == number {
                !has_changed
            } else {
                kept + TICKETS_KEPT > number
            }
        });
        let entry = self.textures.entry(number);
        let textures =
            entry.or_insert_with(|| Textures::draw(context, piece, tiles.clone(), revision));
        InkPicture {
            large: textures.large.id(),
            small: textures.small.id(),
            first_row: (tiles.start * TILE_ROWS.count()) as f32,
            row_count: (tiles.len() * TILE_ROWS.count()) as f32,
        }
    }
}
