//! Chooses the mask that makes a QR Code easiest to scan, by the four penalties of ISO/IEC 18004.
//!
//! `anyd` scores the eight masks one after another, which takes longer than reading the rest of a receipt. Here each
//! module is a byte whose bit N is its colour under mask N, so one pass scores them all.

use crate::barcode::grid;
use crate::raster::{Bitmap, Rect};
use crate::units::Dots;

/// One bit for each of the eight masks.
type MaskSet = u8;
const ALL_MASKS: MaskSet = 0xFF;

/// The row and the column of the timing patterns.
const TIMING: usize = 6;
/// The row and the column of the format information, which names the level and the mask.
const FORMAT: usize = 8;

/// Takes a symbol that has mask 0, and returns it with the best mask. Of equally good ones, the first wins.
pub fn with_best_mask(symbol: &Bitmap) -> Bitmap {
    let side = symbol.width().count();
    let modules = modules_under_each_mask(symbol);
    let penalties = penalties(&modules, side);
    let best = (0..8).min_by_key(|&mask| penalties[mask]).unwrap_or(0);
    grid(side, side, |x, y| modules[y * side + x] >> best & 1 == 1)
}

fn modules_under_each_mask(symbol: &Bitmap) -> Vec<MaskSet> {
    let side = symbol.width().count();
    let not_data = function_patterns(side);
    let mut modules = Vec::with_capacity(side * side);
    for y in 0..side {
        for x in 0..side {
            let mut module = all_if(symbol.get(x, y));
            if !not_data.get(x, y) {
                let flipping = masks_that_flip(x, y);
                let undo_mask_0 = all_if(flipping & 1 == 1);
                module ^= undo_mask_0 ^ flipping;
            }
            modules.push(module);
        }
    }
    for mask in 0..8 {
        let changes = format_changes(mask);
        for bit in (0..15).filter(|bit| changes >> bit & 1 == 1) {
            for (x, y) in format_places(bit, side) {
                modules[y * side + x] ^= 1 << mask;
            }
        }
    }
    modules
}

/// Marks the modules that hold no data, and so are not masked.
fn function_patterns(side: usize) -> Bitmap {
    let mut marked = Bitmap::new(Dots::from_count(side), Dots::from_count(side));
    // The patterns are symmetric about the diagonal.
    let mut mark = |x: usize, y: usize, width: usize, height: usize| {
        let [x, y, width, height] = [x, y, width, height].map(Dots::from_count);
        marked.fill(Rect::sized(width, height).moved(x, y));
        marked.fill(Rect::sized(height, width).moved(y, x));
    };
    // Each finder pattern goes with its margin and the format information beside it.
    mark(0, 0, 9, 9);
    mark(side - 8, 0, 8, 9);
    mark(0, TIMING, side, 1);
    let version = (side - 17) / 4;
    if version >= 7 {
        // Larger symbols state their version.
        mark(side - 11, 0, 3, 6);
    }
    let centres = alignment_centres(version, side);
    for &x in &centres {
        for &y in &centres {
            let is_on_finder = x.min(y) == TIMING && [TIMING, side - 7].contains(&x.max(y));
            if !is_on_finder {
                mark(x - 2, y - 2, 5, 5);
            }
        }
    }
    marked
}

/// The rows, and so the columns, of the alignment patterns. They are an even distance apart, counting from the last.
fn alignment_centres(version: usize, side: usize) -> Vec<usize> {
    if version == 1 {
        return Vec::new();
    }
    let gaps = version / 7 + 1;
    let last = side - 7;
    let distance = match version {
        // The standard's table rounds this one down.
        32 => 26,
        _ => (last - TIMING).div_ceil(gaps).next_multiple_of(2),
    };
    let mut centres = vec![TIMING];
    centres.extend((0..gaps).map(|index| last - index * distance));
    centres
}

fn all_if(condition: bool) -> MaskSet {
    if condition { ALL_MASKS } else { 0 }
}

/// The standard's eight patterns. A mask flips the modules where its formula gives 0.
fn masks_that_flip(x: usize, y: usize) -> MaskSet {
    let formulas = [
        (x + y) % 2,
        y % 2,
        x % 3,
        (x + y) % 3,
        (y / 2 + x / 3) % 2,
        x * y % 2 + x * y % 3,
        (x * y % 2 + x * y % 3) % 2,
        ((x + y) % 2 + x * y % 3) % 2,
    ];
    let mut masks = 0;
    for (mask, value) in formulas.into_iter().enumerate() {
        masks |= MaskSet::from(value == 0) << mask;
    }
    masks
}

/// The bits of the format information that differ from those for mask 0. They are the same at every level, because
/// the ten check bits are the remainder of a division.
fn format_changes(mask: u16) -> u16 {
    const DIVISOR: u16 = 0b101_0011_0111;
    let mut remainder = mask << 10;
    for shift in (0..3).rev() {
        if remainder >> (10 + shift) & 1 == 1 {
            remainder ^= DIVISOR << shift;
        }
    }
    mask << 10 | remainder
}

/// Each bit is written twice: round the top left finder pattern, and beside one of the other two.
fn format_places(bit: usize, side: usize) -> [(usize, usize); 2] {
    let skip_timing = |place| if place < TIMING { place } else { place + 1 };
    if bit < 8 {
        [(FORMAT, skip_timing(bit)), (side - 1 - bit, FORMAT)]
    } else {
        [(skip_timing(14 - bit), FORMAT), (FORMAT, side - 15 + bit)]
    }
}

/// Points that are each given to a set of masks.
struct Tally([u32; 256]);

impl Tally {
    fn new() -> Self {
        Self([0; 256])
    }

    fn add(&mut self, masks: MaskSet, points: u32) {
        self.0[usize::from(masks)] += points;
    }

    fn total(&self, mask: usize) -> u32 {
        let mut total = 0;
        for masks in 0..self.0.len() {
            total += self.0[masks] * (masks >> mask & 1) as u32;
        }
        total
    }
}

fn penalties(modules: &[MaskSet], side: usize) -> [u32; 8] {
    let mut tally = Tally::new();
    let mut column = Vec::new();
    for index in 0..side {
        column.clear();
        for y in 0..side {
            column.push(modules[y * side + index]);
        }
        for line in [&modules[index * side..][..side], &column] {
            score_runs(line, &mut tally);
            score_false_finders(line, &mut tally);
        }
    }
    score_squares(modules, side, &mut tally);

    let mut dark = Tally::new();
    for &module in modules {
        dark.add(module, 1);
    }
    std::array::from_fn(|mask| {
        tally.total(mask) + imbalance(dark.total(mask), modules.len() as u32)
    })
}

/// The masks under which these modules all have one colour.
fn alike(first: MaskSet, others: &[MaskSet]) -> MaskSet {
    let mut masks = ALL_MASKS;
    for other in others {
        masks &= !(first ^ other);
    }
    masks
}

/// A run of five modules of one colour costs 3 points, and each further module 1.
fn score_runs(line: &[MaskSet], tally: &mut Tally) {
    let mut in_run_before = 0;
    for &[first, ref others @ ..] in line.array_windows::<5>() {
        let in_run = alike(first, others);
        tally.add(in_run & !in_run_before, 3);
        tally.add(in_run & in_run_before, 1);
        in_run_before = in_run;
    }
}

/// What looks like a finder pattern, with four light modules on one side, costs 40 points.
fn score_false_finders(line: &[MaskSet], tally: &mut Tally) {
    let finder = |m: &[MaskSet]| m[0] & !m[1] & m[2] & m[3] & m[4] & !m[5] & m[6];
    let light = |m: &[MaskSet]| !(m[0] | m[1] | m[2] | m[3]);
    for window in line.array_windows::<11>() {
        let light_after = finder(&window[..7]) & light(&window[7..]);
        let light_before = light(&window[..4]) & finder(&window[4..]);
        tally.add(light_after | light_before, 40);
    }
}

/// Each square of four modules of one colour costs 3 points.
fn score_squares(modules: &[MaskSet], side: usize, tally: &mut Tally) {
    for y in 0..side - 1 {
        for x in 0..side - 1 {
            let at = y * side + x;
            let others = [modules[at + 1], modules[at + side], modules[at + side + 1]];
            tally.add(alike(modules[at], &others), 3);
        }
    }
}

/// Each whole 5% by which the share of dark modules differs from a half costs 10 points.
fn imbalance(dark: u32, all: u32) -> u32 {
    let steps = (2 * dark).abs_diff(all) * 10 / all;
    steps * 10
}

#[cfg(test)]
mod tests {
    use anyd::segment::Segment;

    use super::*;
    use crate::barcode::qr::{Level, Qr};

    #[test]
    fn the_choice_is_that_of_the_encoder_s_own_search() {
        let mut chosen = [false; 8];
        for index in 0..160_usize {
            let data: Vec<u8> = (0..=index % 7).map(|n| (index * 37 + n) as u8).collect();
            let segments = [Segment::byte(data)];
            let qr = Qr {
                level: Level::ALL[index / 40],
                version: Some(index as u8 % 40 + 1),
                mask: None,
            };
            let with = |mask| qr.draw(&segments, mask).unwrap();
            let best = with_best_mask(&with(Some(0)));
            assert!(best == with(None), "{qr:?}");
            let mask = (0..8).find(|&mask| with(Some(mask)) == best).unwrap();
            chosen[usize::from(mask)] = true;
        }
        assert_eq!(chosen, [true; 8], "each mask must win at least once");
    }
}
