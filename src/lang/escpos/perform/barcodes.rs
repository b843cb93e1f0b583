//! Prints `GS k`, as this model does when the data is right and when it is wrong.

use std::time::Duration;

use super::{SymbolModes, symbols};
use crate::barcode::code128::{self, Notation};
use crate::barcode::{BarWidths, BarcodeError, Encoded, Linear, Symbology, linear};
use crate::device::Device;
use crate::device::composer::BarcodeStyle;
use crate::lang::escpos::{BarcodeCommand, Captions, Font};
use crate::paper::DiagnosticCode;
use crate::profile::{BadByte, BarcodeRules, MidLine, Quirk, TooWide};
use crate::units::Dots;

const DEFAULT_HEIGHT: Dots = Dots(162);
/// These are used if a profile lists no bar widths for its default `GS w` value.
const FALLBACK_WIDTHS: BarWidths = BarWidths {
    module: 2,
    narrow: 2,
    wide: 5,
};

#[derive(Debug)]
pub struct BarcodeModes {
    style: BarcodeStyle,
    /// The parameter of `GS w`, once that has been sent.
    width: Option<u8>,
}

impl Default for BarcodeModes {
    fn default() -> Self {
        let style = BarcodeStyle {
            height: DEFAULT_HEIGHT,
            indent: Dots::ZERO,
            captions: Captions::default(),
            caption_font: Font::A,
        };
        Self { style, width: None }
    }
}

impl BarcodeModes {
    fn bar_widths(&self, symbology: Symbology, rules: &BarcodeRules) -> BarWidths {
        let chosen = rules.widths.get(&self.width.unwrap_or(rules.default_width));
        let mut widths = chosen.copied().unwrap_or(FALLBACK_WIDTHS);
        if symbology == Symbology::Code128
            && self.width.is_none()
            && let Some(module) = rules.code128_module
        {
            widths.module = module;
        }
        widths
    }
}

pub fn perform(
    command: BarcodeCommand<'_>,
    modes: &mut BarcodeModes,
    symbol_modes: &SymbolModes,
    device: &mut Device,
) {
    match command {
        BarcodeCommand::Height(height) => modes.style.height = height,
        BarcodeCommand::Width(n) => modes.width = Some(n),
        BarcodeCommand::Captions(captions) => modes.style.captions = captions,
        BarcodeCommand::CaptionFont(font) => modes.style.caption_font = font,
        BarcodeCommand::Indent(indent) => modes.style.indent = indent,
        BarcodeCommand::Print {
            symbology,
            data,
            flaw,
            counted,
        } => {
            if device.profile.barcodes.mid_line == MidLine::PrintLineFirst {
                device.composer.finish_line(&mut device.recorder);
            }
            if !device.composer.can_start_block(&mut device.recorder) {
                return;
            }
            if let Some(flaw) = flaw
                && !prints_despite(symbology, &flaw, modes, device)
            {
                return;
            }
            if let Symbology::Qr | Symbology::Pdf417 | Symbology::MaxiCode = symbology {
                print_symbol(symbology, data, modes, symbol_modes, device);
            } else {
                print_linear(symbology, data, modes, device);
            }
            if !counted && device.profile.has(Quirk::NulEndedBarcodeResets) {
                *modes = BarcodeModes::default();
            }
        }
    }
}

/// Does what the model does about a flaw in the data, and returns whether the barcode still prints.
fn prints_despite(
    symbology: Symbology,
    flaw: &BarcodeError,
    modes: &BarcodeModes,
    device: &mut Device,
) -> bool {
    let rules = &device.profile.barcodes;
    let recorder = &mut device.recorder;
    let mut warn = |effect| {
        let message = format!("this {symbology} {effect}, because {flaw}");
        recorder.warn(DiagnosticCode::BadBarcode, message);
    };
    if *flaw == BarcodeError::OddDigit {
        warn("prints without its last digit");
        return true;
    }
    let has_braces = symbology == Symbology::Code128 && rules.code128 == Notation::Braces;
    if has_braces || matches!(flaw, BarcodeError::Length(_) | BarcodeError::OddCount) {
        warn("does not print, and the rest of its data prints as text");
        return false;
    }
    match rules.bad_byte {
        BadByte::FeedOnly => {
            warn("leaves a blank, and the rest of its data prints as text");
            device
                .composer
                .feed_instead_of_barcode(&modes.style, recorder);
            false
        }
        BadByte::PrintSoFar => {
            warn("ends early, and the rest of its data prints as text");
            true
        }
        BadByte::Ignored => {
            warn("does not print");
            false
        }
    }
}

/// Prints one of the two-dimensional codes that some models have among the types of `GS k`.
fn print_symbol(
    symbology: Symbology,
    data: &[u8],
    modes: &BarcodeModes,
    symbol_modes: &SymbolModes,
    device: &mut Device,
) {
    let too_wide = device.profile.barcodes.too_wide;
    let Device {
        composer, recorder, ..
    } = device;
    let (matrix, shape) = symbol_modes.for_barcode_command(symbology);
    let encoded = composer.encode_symbol(matrix, shape, data, recorder);
    let Some(symbol) = symbols::printable(symbology, encoded, recorder) else {
        return;
    };
    let fitted = composer.print_symbol(symbol, too_wide, None, recorder);
    if !fitted && too_wide == TooWide::FeedOnly {
        composer.feed_instead_of_barcode(&modes.style, recorder);
    }
}

fn print_linear(symbology: Symbology, data: &[u8], modes: &BarcodeModes, device: &mut Device) {
    let rules = &device.profile.barcodes;
    let Device {
        composer, recorder, ..
    } = device;
    let work = Duration::from_micros(10 + data.len() as u64);
    recorder.budget().spend(work);
    match encode(symbology, data, rules) {
        Ok(barcode) => {
            let widths = modes.bar_widths(symbology, rules);
            composer.print_barcode(symbology, barcode, widths, &modes.style, recorder);
        }
        Err(error) => {
            let message = format!("this {symbology} does not print, because {error}");
            recorder.warn(DiagnosticCode::BadBarcode, message);
        }
    }
}

fn encode(symbology: Symbology, data: &[u8], rules: &BarcodeRules) -> Encoded<Linear> {
    if let Some(lengths) = rules.lengths.get(&symbology)
        && !lengths.contains(&data.len())
    {
        let lengths: Vec<_> = lengths.iter().map(usize::to_string).collect();
        return Err(BarcodeError::Encoder(format!(
            "it has {} digits, and takes {} on this model",
            data.len(),
            lengths.join(" or ")
        )));
    }
    if symbology != Symbology::Code128 {
        return linear::encode(symbology, data);
    }
    let (message, _) = code128::parse(rules.code128, data);
    if let (Some(digits), Some(most)) = (message.digits_from_set_c(), rules.code128_digits)
        && digits > most
    {
        return Err(BarcodeError::Encoder(format!(
            "code set C takes up to {most} digits on this model"
        )));
    }
    message.encode()
}
