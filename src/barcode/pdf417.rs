//! PDF417 and MicroPDF417: a dot for each module, and one row of dots for each row of the symbol.

use anyd::codes::pdf417::{EcLevel, MicroPdf417Encoder, Pdf417Encoder, Pdf417Meta, Pdf417Variant};
use anyd::segment::{Mode, ModeCost, Segment, optimize_segments};
use anyd::traits::Encode;
use anyd::{Symbol, SymbolMeta};

use super::{BarcodeError, Encoded, grid, modules};
use crate::raster::Bitmap;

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
pub struct Room {
    pub most_modules: usize,
    /// The symbol's width in modules for each of its rows. Without it, the widest that fits.
    pub modules_per_row: Option<f32>,
}

impl Pdf417 {
    pub fn encode(self, data: &[u8], room: Room) -> Encoded<Bitmap> {
        let segments = compact(data, self.binary)?;
        let level = match self.correction {
            Correction::Level(level) => level,
            Correction::Ratio(tenths) => {
                let wanted = codewords(&segments)? * usize::from(tenths) / 10;
                1 + [3, 10, 20, 45, 100, 200, 400].iter().filter(|&&most| wanted > most).count() as u8
            }
        };
        let level = EcLevel::new(level).ok_or(BarcodeError::Takes("an error level from 0 to 8"))?;
        let shape = |columns| fewest_rows(&segments, level, columns).map(|rows| (columns, rows));
        let shapes = (1..=30).filter_map(shape);
        let chosen = match (self.columns, self.rows) {
            (Some(columns), _) => shape(columns.into()),
            (None, Some(asked)) => shapes.into_iter().find(|&(_, rows)| rows <= asked.into()),
            (None, None) => shapes.min_by_key(|&(columns, rows)| {
                let width = self.width(columns);
                let misfit =
                    room.modules_per_row.map_or(rows as f32, |ideal| (width as f32 / rows as f32 / ideal).ln().abs());
                (width.saturating_sub(room.most_modules), (misfit * 1000.0) as u32)
            }),
        };
        let (columns, fewest) = chosen.ok_or(BarcodeError::TooMuchData)?;
        let rows = self.rows.map_or(fewest, usize::from);
        if rows < fewest {
            return Err(BarcodeError::TooMuchData);
        }
        let meta = Pdf417Meta { rows, columns, ec_level: level, variant: Pdf417Variant::Standard };
        let symbol = Symbol::new(anyd::Symbology::Pdf417, segments, SymbolMeta::Pdf417(meta));
        let whole = modules(&Pdf417Encoder::new().encode(&symbol)?, 3);
        // A truncated symbol ends in one bar in place of the right indicator and the stop pattern.
        let width = self.width(columns);
        Ok(grid(width, rows, |x, y| x == width - 1 || whole.get(x, y)))
    }

    fn width(self, columns: usize) -> usize {
        17 * columns + if self.truncated { 35 } else { 69 }
    }
}

fn fewest_rows(segments: &[Segment], level: EcLevel, columns: usize) -> Option<usize> {
    match Pdf417Encoder::new().build_sized(segments.to_vec(), level, Some(columns)).ok()?.meta {
        SymbolMeta::Pdf417(meta) => Some(meta.rows),
        _ => None,
    }
}

/// The encoder keeps the count to itself; its narrowest layout gives it to within a row.
fn codewords(segments: &[Segment]) -> Encoded<usize> {
    let cells = |columns| Some(columns * fewest_rows(segments, EcLevel::new(0)?, columns)?);
    (1..=30).find_map(cells).map(|cells| cells - 2).ok_or(BarcodeError::TooMuchData)
}

fn compact(data: &[u8], binary: bool) -> Encoded<Vec<Segment>> {
    let cost = |mode, char_cost_sixths, accepts: fn(u8) -> bool| ModeCost {
        mode,
        head_bits: 10,
        tail_bits: 5,
        char_cost_sixths,
        accepts,
    };
    let costs = [
        cost(Mode::Byte, 50, |_| true),
        cost(Mode::Alphanumeric, 36, |b| matches!(b, b' '..=b'~' | b'\t' | b'\n' | b'\r')),
        cost(Mode::Numeric, 21, |b| b.is_ascii_digit()),
    ];
    if data.len() > 2710 {
        return Err(BarcodeError::TooMuchData);
    }
    optimize_segments(data, &costs[..if binary { 1 } else { 3 }])
        .filter(|parts| !parts.is_empty())
        .ok_or(BarcodeError::Empty)
}

/// The row counts of MicroPDF417's 34 sizes, for one to four columns, in the standard's order.
const MICRO_ROWS: [&[u8]; 4] = [
    &[11, 14, 17, 20, 24, 28],
    &[8, 11, 14, 17, 20, 23, 26],
    &[6, 8, 10, 12, 15, 20, 26, 32, 38, 44],
    &[4, 6, 8, 10, 12, 15, 20, 26, 32, 38, 44],
];

pub fn encode_micro(data: &[u8], columns: u8, rows: u8, binary: bool) -> Encoded<Bitmap> {
    let mut sizes =
        (1..).zip(MICRO_ROWS).flat_map(|(columns, heights)| heights.iter().map(move |&rows| (columns, rows)));
    let variant = sizes.position(|size| size == (columns, rows)).ok_or(BarcodeError::Takes("one of its 34 sizes"))?;
    let mut symbol = MicroPdf417Encoder::new().build_sized(compact(data, binary)?, Some(columns.into()))?;
    if let SymbolMeta::Pdf417(meta) = &mut symbol.meta {
        (meta.rows, meta.variant) = (rows.into(), Pdf417Variant::Micro(variant as u8));
    }
    Ok(modules(&MicroPdf417Encoder::new().encode(&symbol)?, 2))
}
