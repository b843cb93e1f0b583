//! PDF417. It is drawn with one row of dots for each row of the symbol.

mod compaction;
mod component;
mod micro;

use std::sync::LazyLock;

use anyd::codes::pdf417::ec;
use rxing::pdf417::pdf_417_common::{CODEWORD_TABLE, SYMBOL_TABLE};

use self::compaction::{LATCH_TEXT, compact};
pub(super) use self::component::Component;
pub use self::micro::{Code128Flag, MicroPdf417};
use super::{BarcodeError, Encoded, grid};
use crate::raster::Bitmap;

/// From 0 to 928.
type Codeword = u32;

const CODEWORDS: usize = 929;
const CODEWORD_MODULES: usize = 17;
const FEWEST_ROWS: usize = 3;
const MOST_ROWS: usize = 90;
const MOST_COLUMNS: usize = 30;
/// The largest symbol holds this many digits, so longer data is refused without trying to encode it.
const MOST_DATA: usize = 2710;
const START: u32 = 0b1_1111_1110_1010_1000;
/// The stop pattern, without its last bar.
const STOP: u32 = 0b1_1111_1101_0001_0100;

/// Each codeword's bars, in the three clusters that rows take in turn. `rxing` lists them in the
/// order of their patterns, so its table is turned round here.
static PATTERNS: LazyLock<[[u32; CODEWORDS]; 3]> = LazyLock::new(|| {
    let mut patterns = [[0; CODEWORDS]; 3];
    for (pattern, number) in SYMBOL_TABLE.into_iter().zip(CODEWORD_TABLE) {
        patterns.as_flattened_mut()[number as usize - 1] = pattern;
    }
    patterns
});

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Correction {
    /// 0 to 8.
    Level(u8),
    /// In tenths of the data's length.
    Ratio(u8),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pdf417 {
    pub columns: Option<u8>,
    pub rows: Option<u8>,
    pub correction: Correction,
    pub truncated: bool,
    /// Byte compaction only.
    pub binary: bool,
}

/// What decides the shape when neither columns nor rows are given.
#[derive(Debug, Clone, Copy)]
pub struct SizeLimits {
    pub most_modules: usize,
    /// The symbol's width in modules for each of its rows. Without it, the symbol is the widest
    /// that fits.
    pub modules_per_row: Option<f32>,
}

#[derive(Debug, Clone, Copy)]
struct GridSize {
    columns: usize,
    rows: usize,
}

impl GridSize {
    fn codewords(self) -> usize {
        self.columns * self.rows
    }
}

impl Correction {
    fn level(self, data_codewords: usize) -> usize {
        // The most correction codewords that can be wanted at levels 1 to 7. More gives level 8.
        const LEVEL_LIMITS: [usize; 7] = [3, 10, 20, 45, 100, 200, 400];
        match self {
            Self::Level(level) => usize::from(level.min(8)),
            Self::Ratio(tenths) => {
                let wanted = data_codewords * usize::from(tenths) / 10;
                1 + LEVEL_LIMITS.partition_point(|&limit| limit < wanted)
            }
        }
    }
}

impl Pdf417 {
    pub fn encode(self, data: &[u8], room: SizeLimits) -> Encoded<Bitmap> {
        if data.len() > MOST_DATA {
            return Err(BarcodeError::TooMuchData);
        }
        if let (Some(rows), Some(columns)) = (self.rows, self.columns)
            && usize::from(rows) * usize::from(columns) >= CODEWORDS
        {
            return Err(BarcodeError::Takes(
                "no more than 928 for its rows times its columns",
            ));
        }
        // The first codeword counts the data, which is known once the shape is.
        let mut codewords = vec![0];
        let starts_in_text = true;
        codewords.extend(compact(data, self.binary, starts_in_text));
        let level = self.correction.level(codewords.len());
        let correction = correction_codewords(level);
        let shape = self
            .shape(codewords.len() + correction, room)
            .ok_or(BarcodeError::TooMuchData)?;
        codewords[0] = (shape.codewords() - correction) as Codeword;
        let codewords = complete(codewords, shape.codewords(), correction)?;
        Ok(self.draw(&codewords, shape, level))
    }

    fn draw(
        self,
        codewords: &[Codeword],
        GridSize { columns, rows }: GridSize,
        level: usize,
    ) -> Bitmap {
        // The indicators at the ends of the rows take turns to tell these three facts.
        let facts = [(rows - 1) / 3, 3 * level + (rows - 1) % 3, columns - 1];
        let width = self.width(columns);
        grid(width, rows, |x, y| {
            let cluster = &PATTERNS[y % 3];
            let indicator = |fact: usize| cluster[30 * (y / 3) + facts[fact % 3]];
            let pattern = match x / CODEWORD_MODULES {
                0 => START,
                1 => indicator(y),
                place if place < columns + 2 => {
                    cluster[codewords[y * columns + place - 2] as usize]
                }
                place if place == columns + 2 => indicator(y + 2),
                _ => STOP,
            };
            // A truncated symbol has only the last bar, in place of the right indicator and the
            // stop pattern.
            x == width - 1 || has_bar(pattern, x % CODEWORD_MODULES)
        })
    }

    /// The best shape that the options allow for this many codewords.
    fn shape(self, needed: usize, room: SizeLimits) -> Option<GridSize> {
        let column_counts = match self.columns {
            Some(columns) => usize::from(columns)..=usize::from(columns),
            None => 1..=MOST_COLUMNS,
        };
        let with_columns = |columns: usize| {
            let fewest_rows = needed.div_ceil(columns).max(FEWEST_ROWS);
            let rows = self.rows.map_or(fewest_rows, usize::from);
            GridSize { columns, rows }
        };
        let holds_data = |shape: &GridSize| {
            shape.rows <= MOST_ROWS && (needed..CODEWORDS).contains(&shape.codewords())
        };
        let mut shapes = column_counts.map(with_columns).filter(holds_data);
        if self.rows.is_some() {
            return shapes.next();
        }
        // Fitting the paper comes first, and then the proportions.
        shapes.min_by_key(|shape| {
            let width = self.width(shape.columns);
            let overhang = width.saturating_sub(room.most_modules);
            let misfit = match room.modules_per_row {
                Some(ideal) => (width as f32 / shape.rows as f32 / ideal).ln().abs(),
                None => shape.rows as f32,
            };
            // A key must be `Ord`, so the misfit is counted in whole thousandths.
            (overhang, (misfit * 1000.0) as u32)
        })
    }

    /// The width in modules, with the start and stop patterns and the row indicators.
    fn width(self, columns: usize) -> usize {
        let other_columns = if self.truncated { 2 } else { 4 };
        CODEWORD_MODULES * (columns + other_columns) + 1
    }
}

/// Level 0 has two codewords of error correction, and each further level doubles them.
fn correction_codewords(level: usize) -> usize {
    2 << level
}

/// Pads the data and adds its error correction, to fill a symbol.
fn complete(mut data: Vec<Codeword>, total: usize, correction: usize) -> Encoded<Vec<Codeword>> {
    if data.len() + correction > total {
        return Err(BarcodeError::TooMuchData);
    }
    // The standard pads with the latch to text, which changes nothing.
    data.resize(total - correction, LATCH_TEXT);
    data.extend(ec::encode(&data, correction));
    Ok(data)
}

fn has_bar(pattern: u32, module: usize) -> bool {
    (pattern >> (CODEWORD_MODULES - 1 - module)) & 1 == 1
}
