//! GS1 Composite (ISO/IEC 24723): a barcode with a 2D component on top that holds more fields.

mod bits;
mod databar;
mod separators;

use std::ops::Range;

use anyd::SymbolMeta;
use anyd::codes::code128::Code128Encoder;
use anyd::output::LinearPattern;

use self::bits::FieldBits;
use self::databar::Halves;
use self::separators::{LEFT_FINDER, RIGHT_FINDER};
use super::gs1::{Elements, item_number};
use super::pdf417::Component;
use super::{BarcodeError, Encoded, Symbology, code128, grid, linear};
use crate::raster::{Bitmap, Scale};
use crate::units::Dots;

const CODE128_CHARACTER_MODULES: i32 = 11;

/// The barcode at the bottom.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LinearKind {
    /// UPC or EAN.
    Retail(Symbology),
    DataBar,
    DataBarTruncated,
    DataBarStacked,
    DataBarStackedOmnidirectional,
    DataBarLimited,
    Gs1128,
}

impl LinearKind {
    /// The columns of a CC-A or CC-B on top of it.
    fn columns(self) -> usize {
        match self {
            Self::Retail(Symbology::UpcE)
            | Self::DataBarStacked
            | Self::DataBarStackedOmnidirectional => 2,
            Self::Retail(Symbology::Ean8) | Self::DataBarLimited => 3,
            _ => 4,
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Composite<'a> {
    pub linear: LinearKind,
    pub linear_data: &'a [u8],
    /// Use a CC-C even for short data. Only GS1-128 can have one.
    pub full_size: bool,
}

pub struct CompositeSymbol {
    pub modules: Bitmap,
    /// What a scanner reads from the two components, with a `|` between them.
    pub data: String,
}

/// The linear component, with the separator over it.
struct LinearComponent {
    /// Each row, and its height in modules.
    rows: Vec<(Vec<bool>, usize)>,
    data: Vec<u8>,
}

impl LinearComponent {
    fn width(&self) -> usize {
        let (top_row, _) = &self.rows[0];
        top_row.len()
    }

    fn bitmap(&self) -> Bitmap {
        let mut row_at = Vec::new();
        for (row, height) in &self.rows {
            row_at.extend(std::iter::repeat_n(row, *height));
        }
        grid(self.width(), row_at.len(), |x, y| row_at[y][x])
    }
}

impl Composite<'_> {
    /// `fields` is the data of the 2D component.
    pub fn encode(self, fields: &[u8]) -> Encoded<CompositeSymbol> {
        let fields = Elements::parse(fields, Symbology::Composite)?.encoded;
        let bits = FieldBits::new(&fields)?;
        let component = self.choose_component(bits.needed())?;
        let linear = self.linear_component(component.is_full_size())?;

        let row_height = if component.is_full_size() { 3 } else { 2 };
        let top = component.draw(&bits.filling(component.bits()))?;
        let top = top.scaled(Scale {
            x: 1,
            y: row_height,
        });
        let bottom = linear.bitmap();
        let indent = self.indent(component, top.width(), bottom.width());
        let (top_left, bottom_left) = (indent.max(Dots::ZERO), (-indent).max(Dots::ZERO));

        let width = (top_left + top.width()).max(bottom_left + bottom.width());
        let mut modules = Bitmap::new(width, top.height() + bottom.height());
        modules.blit(top.bits(), top_left, Dots::ZERO);
        modules.blit(bottom.bits(), bottom_left, top.height());
        let data = [&linear.data[..], b"|", &fields].concat();
        let data = String::from_utf8_lossy(&data).into_owned();
        Ok(CompositeSymbol { modules, data })
    }

    /// The text for people that goes under the symbol.
    pub fn caption(self) -> Encoded<String> {
        Ok(match self.linear {
            LinearKind::Retail(symbology) => linear::encode(symbology, self.linear_data)?.caption,
            LinearKind::Gs1128 => Elements::parse(self.linear_data, Symbology::Gs1128)?.caption,
            _ => Elements::of_item_number(&item_number(self.linear_data)?).caption,
        })
    }

    fn choose_component(self, bits: usize) -> Encoded<Component> {
        if !self.full_size
            && let Some(small) = Component::small(self.linear.columns(), bits)
        {
            return Ok(small);
        }
        match self.linear {
            LinearKind::Gs1128 => {
                // A CC-C is as wide as the barcode with its quiet zones allows. Each column is 17 modules.
                let under_full_size = true;
                let barcode_width = self.linear_component(under_full_size)?.width();
                let columns = barcode_width.saturating_sub(52) / 17;
                Component::full_size(columns, bits).ok_or(BarcodeError::TooMuchData)
            }
            _ if self.full_size => Err(BarcodeError::Takes("a CC-C only on top of GS1-128")),
            _ => Err(BarcodeError::TooMuchData),
        }
    }

    /// How far to the right of the linear component's left edge the 2D component starts.
    fn indent(self, component: Component, top_width: Dots, bottom_width: Dots) -> Dots {
        let flush_right = bottom_width - top_width;
        match self.linear {
            LinearKind::Retail(_) => flush_right,
            LinearKind::DataBarStacked | LinearKind::DataBarStackedOmnidirectional => Dots::ONE,
            LinearKind::Gs1128 if component.is_full_size() => Dots(-7),
            LinearKind::Gs1128 => {
                // The 2D component ends at the last space of one of the barcode's characters. The longer the barcode,
                // the further that character is from the right end.
                let characters = bottom_width.0 / CODE128_CHARACTER_MODULES;
                match (characters - 9) / 2 {
                    0 => flush_right - Dots::ONE,
                    from_right => flush_right - Dots(CODE128_CHARACTER_MODULES * from_right + 3),
                }
            }
            _ => flush_right - Dots::ONE,
        }
    }

    fn linear_component(self, under_full_size: bool) -> Encoded<LinearComponent> {
        match self.linear {
            LinearKind::Retail(symbology) => retail(symbology, self.linear_data),
            LinearKind::Gs1128 => gs1_128(self.linear_data, under_full_size),
            kind => linked_databar(kind, self.linear_data),
        }
    }
}

fn retail(symbology: Symbology, data: &[u8]) -> Encoded<LinearComponent> {
    let barcode = linear::encode(symbology, data)?;
    // The separator reaches one module past each end of the bars.
    let mut bars = vec![false];
    bars.extend((0..barcode.modules.width().count()).map(|x| barcode.modules.get(x, 0)));
    bars.push(false);
    let height = if symbology == Symbology::Ean8 { 55 } else { 69 };
    let mut rows = Vec::from(separators::over_retail(bars.len()).map(|row| (row, 2)));
    rows.push((bars, height));
    let data = barcode.data.into_bytes();
    Ok(LinearComponent { rows, data })
}

fn gs1_128(data: &[u8], under_full_size: bool) -> Encoded<LinearComponent> {
    let elements = Elements::parse(data, Symbology::Gs1128)?;
    let SymbolMeta::Code128(meta) = elements.as_gs1_128()?.meta else {
        return Err(BarcodeError::Empty);
    };
    let mut values = meta.symbols;
    values.push(code128::linkage_flag(&values, under_full_size));
    let mut pattern = LinearPattern::new();
    Code128Encoder::new().encode_into(&values, &mut pattern)?;
    let bars = pattern.modules;
    Ok(LinearComponent {
        rows: vec![(separators::opposite(&bars), 1), (bars, 32)],
        data: elements.encoded,
    })
}

fn linked_databar(kind: LinearKind, digits: &[u8]) -> Encoded<LinearComponent> {
    let data = Elements::of_item_number(&item_number(digits)?).encoded;
    let number = digits
        .iter()
        .fold(0, |number, digit| 10 * number + u64::from(digit - b'0'));
    let under_separator = |row: Vec<bool>, height: usize, finders: &[Range<usize>]| {
        vec![
            (separators::beside_databar(&row, finders), 1),
            (row, height),
        ]
    };
    let halves = Halves::new(number);
    let [top, bottom] = halves.two_rows();
    let rows = match kind {
        LinearKind::DataBarLimited if digits[0] > b'1' => {
            return Err(BarcodeError::Takes(
                "a number that starts with 0 or 1 for DataBar Limited",
            ));
        }
        LinearKind::DataBarLimited => under_separator(databar::limited(number), 10, &[]),
        LinearKind::DataBarStacked => {
            let between = separators::between_stacked(&top, &bottom);
            let mut rows = under_separator(top, 5, &[LEFT_FINDER]);
            rows.extend([(between, 1), (bottom, 7)]);
            rows
        }
        LinearKind::DataBarStackedOmnidirectional => {
            let between = separators::between_omnidirectional(&top, &bottom, halves.right_finder);
            let mut rows = under_separator(top, 33, &[LEFT_FINDER]);
            rows.extend(between.map(|row| (row, 1)));
            rows.push((bottom, 33));
            rows
        }
        _ => {
            let height = if kind == LinearKind::DataBarTruncated {
                13
            } else {
                33
            };
            under_separator(halves.one_row(), height, &[LEFT_FINDER, RIGHT_FINDER])
        }
    };
    Ok(LinearComponent { rows, data })
}
