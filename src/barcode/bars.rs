//! A one-dimensional barcode once it is encoded, and how its bars are drawn.

use serde::Deserialize;

use crate::raster::{Bitmap, Rect};
use crate::units::Dots;

/// The widths in dots that one value of `GS w` gives. CODE39, ITF and CODABAR use `narrow` and
/// `wide`, and the rest use `module`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BarWidths {
    pub module: u8,
    pub narrow: u8,
    pub wide: u8,
}

#[derive(Debug, Clone)]
pub struct Linear {
    /// One row, a dot for each module.
    pub(super) modules: Bitmap,
    /// Whether bars are just narrow or wide, in a ratio that the printer chooses.
    pub(super) two_widths: bool,
    /// What a scanner reads.
    pub data: String,
    pub caption: String,
    pub doubt: Option<Doubt>,
}

/// A mistake that still prints.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Doubt {
    #[error(
        "its check digit is {sent} but should be {right}, so no scanner will read it; correct it, or leave it out for \
         the printer to add"
    )]
    CheckDigit { sent: u8, right: u8 },
    #[error(
        "code set C takes one byte, 0 to 99, for each pair of digits, so these ASCII digits scan as other numbers; \
         send the values, or use {{B"
    )]
    AsciiDigitsInSetC,
}

impl Linear {
    pub(super) fn new(modules: Bitmap, data: String) -> Self {
        Self {
            modules,
            two_widths: false,
            caption: data.clone(),
            data,
            doubt: None,
        }
    }

    /// Draws the bars one dot high.
    pub fn row(&self, widths: BarWidths) -> Bitmap {
        let is_dark: Vec<bool> = (0..self.modules.width().count())
            .map(|x| self.modules.get(x, 0))
            .collect();
        let mut bars = Vec::new();
        let mut x = Dots::ZERO;
        for run in is_dark.chunk_by(|a, b| a == b) {
            let width = self.width_of(run.len(), widths);
            if run[0] {
                bars.push(Rect::sized(width, Dots::ONE).moved(x, Dots::ZERO));
            }
            x += width;
        }
        let mut row = Bitmap::new(x, Dots::ONE);
        for bar in bars {
            row.fill(bar);
        }
        row
    }

    /// The printed width of a bar or a space of this many modules.
    fn width_of(&self, modules: usize, widths: BarWidths) -> Dots {
        if !self.two_widths {
            Dots::from_count(modules) * widths.module
        } else if modules == 1 {
            widths.narrow.into()
        } else {
            widths.wide.into()
        }
    }
}
