//! The patterns that part the rows of a composite, so that no bar runs from one into the next.

use std::ops::Range;

/// Where the wide elements of DataBar's finders are: in the left half, in the right half of a
/// single row, and in the bottom one of two rows.
pub const LEFT_FINDER: Range<usize> = 18..31;
pub const RIGHT_FINDER: Range<usize> = 63..76;
const BOTTOM_FINDER: Range<usize> = 19..32;
/// A DataBar's separators are light for this many modules at each end.
const MARGIN: usize = 4;

fn with_light_ends(mut row: Vec<bool>) -> Vec<bool> {
    let width = row.len();
    row[..MARGIN].fill(false);
    row[width - MARGIN..].fill(false);
    row
}

pub fn opposite(row: &[bool]) -> Vec<bool> {
    row.iter().map(|dark| !dark).collect()
}

/// The opposite of a DataBar's row, with every second module light beside a finder's wide spaces.
pub fn beside_databar(row: &[bool], finders: &[Range<usize>]) -> Vec<bool> {
    let mut separator = with_light_ends(opposite(row));
    for finder in finders {
        for x in finder.start + 1..finder.end {
            separator[x] &= !separator[x - 1];
        }
    }
    separator
}

/// The one row inside DataBar Stacked.
pub fn between_stacked(top: &[bool], bottom: &[bool]) -> Vec<bool> {
    let mut separator = vec![false; top.len()];
    for x in 1..top.len() {
        let neighbour = if top[x] == bottom[x] {
            top[x]
        } else {
            separator[x - 1]
        };
        separator[x] = !neighbour;
    }
    with_light_ends(separator)
}

/// The three rows inside DataBar Stacked Omnidirectional.
pub fn between_omnidirectional(
    top: &[bool],
    bottom: &[bool],
    bottom_finder: usize,
) -> [Vec<bool>; 3] {
    let middle = with_light_ends((0..top.len()).map(|x| x % 2 == 1).collect());
    let mut lower = beside_databar(bottom, &[BOTTOM_FINDER]);
    // Over the finder of value 3, the standard moves the only dark module to the right.
    if bottom_finder == 3 {
        lower[BOTTOM_FINDER].rotate_right(1);
    }
    [beside_databar(top, &[LEFT_FINDER]), middle, lower]
}

/// The three rows over UPC and EAN, which zigzag at the two ends. `width` includes one light module
/// on each side of the bars.
pub fn over_retail(width: usize) -> [Vec<bool>; 3] {
    [1, 0, 1].map(|inset| {
        (0..width)
            .map(|x| x == inset || x + 1 + inset == width)
            .collect()
    })
}
