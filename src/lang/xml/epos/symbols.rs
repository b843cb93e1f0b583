//! `<symbol>`: two-dimensional codes, which `GS ( k` sets up, stores and prints.

use super::translator::Translator;
use crate::barcode::Symbology::{self, Aztec, DataBarStacked, DataMatrix, MaxiCode, Pdf417, Qr};
use crate::lang::xml::XmlError;
use crate::lang::xml::element::{ContentPart, Element, unescape, unescape_to_utf8};
use crate::paper::DiagnosticCode;

// The functions of `GS ( k`. A number can mean something else in each family.
const SET_PDF417_COLUMNS: u8 = 65;
const SET_QR_MODEL: u8 = 65;
const SET_MAXICODE_MODE: u8 = 65;
/// Aztec and Data Matrix have this function.
const SET_TYPE_AND_SIZE: u8 = 66;
const SET_MODULE_SIZE: u8 = 67;
const SET_PDF417_ROW_HEIGHT: u8 = 68;
const SET_LEVEL: u8 = 69;
const SET_PDF417_TRUNCATED: u8 = 70;
const SET_DATABAR_WIDTH: u8 = 71;
const STORE_DATA: u8 = 80;
const PRINT_STORED: u8 = 81;

/// A family of `GS ( k`, and the parameter that picks one form of it.
#[derive(Debug, Clone, Copy)]
struct SymbolType {
    family: Symbology,
    form: u8,
}

const fn of(family: Symbology, form: u8) -> SymbolType {
    SymbolType { family, form }
}

const TYPES: &[(&str, SymbolType)] = &[
    ("pdf417_standard", of(Pdf417, 0)),
    ("pdf417_truncated", of(Pdf417, 1)),
    ("qrcode_model_1", of(Qr, 49)),
    ("qrcode_model_2", of(Qr, 50)),
    ("qrcode_micro", of(Qr, 51)),
    ("maxicode_mode_2", of(MaxiCode, 50)),
    ("maxicode_mode_3", of(MaxiCode, 51)),
    ("maxicode_mode_4", of(MaxiCode, 52)),
    ("maxicode_mode_5", of(MaxiCode, 53)),
    ("maxicode_mode_6", of(MaxiCode, 54)),
    ("gs1_databar_stacked", of(DataBarStacked, 72)),
    (
        "gs1_databar_stacked_omnidirectional",
        of(DataBarStacked, 73),
    ),
    ("gs1_databar_expanded_stacked", of(DataBarStacked, 76)),
    ("azteccode_fullrange", of(Aztec, 0)),
    ("azteccode_compact", of(Aztec, 1)),
    ("datamatrix_square", of(DataMatrix, 0)),
    ("datamatrix_rectangle_8", of(DataMatrix, 8)),
    ("datamatrix_rectangle_12", of(DataMatrix, 12)),
    ("datamatrix_rectangle_16", of(DataMatrix, 16)),
];

/// An error correction level. Each kind belongs to one family.
#[derive(Debug, Clone, Copy)]
enum SymbolLevel {
    Default,
    Pdf417(u8),
    Qr(u8),
    AztecPercent(u8),
}

const LEVELS: &[(&str, SymbolLevel)] = &[
    ("default", SymbolLevel::Default),
    ("level_0", SymbolLevel::Pdf417(0)),
    ("level_1", SymbolLevel::Pdf417(1)),
    ("level_2", SymbolLevel::Pdf417(2)),
    ("level_3", SymbolLevel::Pdf417(3)),
    ("level_4", SymbolLevel::Pdf417(4)),
    ("level_5", SymbolLevel::Pdf417(5)),
    ("level_6", SymbolLevel::Pdf417(6)),
    ("level_7", SymbolLevel::Pdf417(7)),
    ("level_8", SymbolLevel::Pdf417(8)),
    ("level_l", SymbolLevel::Qr(0)),
    ("level_m", SymbolLevel::Qr(1)),
    ("level_q", SymbolLevel::Qr(2)),
    ("level_h", SymbolLevel::Qr(3)),
];

pub fn symbol(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let SymbolType { family, form } = element.required_choice("type", TYPES)?;
    let level = match element.number("level", 0..=u8::MAX) {
        Ok(percent) => percent.map(SymbolLevel::AztecPercent),
        Err(_) => element.choice("level", LEVELS)?,
    };
    // Scripts pass 0 for the sizes that a type does not use.
    let width = element.number("width", 0..=u8::MAX)?.filter(|&n| n > 0);
    let height = element.number("height", 0..=u8::MAX)?.filter(|&n| n > 0);
    let size = element.number("size", 0..=u16::MAX)?;
    let content = element.content()?;
    translator.apply_line_modes(element)?;
    translator.warn_if_rotated();

    let mut writer = SymbolWriter { translator, family };
    writer.prepare();
    writer.set_form(form);
    if let Some(level) = level {
        writer.set_level(level);
    }
    if let Some(width) = width
        && family != MaxiCode
    {
        writer.function(SET_MODULE_SIZE, &[width]);
    }
    if let Some(height) = height
        && family == Pdf417
    {
        writer.function(SET_PDF417_ROW_HEIGHT, &[height]);
    }
    if let Some(size) = size {
        writer.set_size(size);
    }
    writer.print(form, &content);
    Ok(())
}

struct SymbolWriter<'t, 'a> {
    translator: &'t mut Translator<'a>,
    family: Symbology,
}

impl SymbolWriter<'_, '_> {
    fn function(&mut self, function: u8, parameters: &[u8]) {
        let family = match self.family {
            Pdf417 => 48,
            Qr => 49,
            MaxiCode => 50,
            DataBarStacked => 51,
            Aztec => 53,
            _ => 54,
        };
        let parameters = [&[family, function], parameters].concat();
        self.translator.write_sized(b"\x1D(k", &parameters);
    }

    /// Sends ePOS-Print's default level and size before a family's first symbol, because `ESC @` leaves other values.
    fn prepare(&mut self) {
        if !self.translator.prepared_symbols.contains(&self.family) {
            self.translator.prepared_symbols.push(self.family);
            self.set_level(SymbolLevel::Default);
            self.set_size(0);
        }
    }

    fn set_form(&mut self, form: u8) {
        match self.family {
            Pdf417 => self.function(SET_PDF417_TRUNCATED, &[form]),
            Qr => self.function(SET_QR_MODEL, &[form, 0]),
            MaxiCode => self.function(SET_MAXICODE_MODE, &[form]),
            Aztec => self.function(SET_TYPE_AND_SIZE, &[form, 0]),
            DataMatrix => self.function(SET_TYPE_AND_SIZE, &[(form > 0).into(), form, 0]),
            // The form of a DataBar goes before its data.
            _ => {}
        }
    }

    fn set_level(&mut self, level: SymbolLevel) {
        match (self.family, level) {
            (Pdf417, SymbolLevel::Default) => self.set_level(SymbolLevel::Pdf417(1)),
            (Qr, SymbolLevel::Default) => self.set_level(SymbolLevel::Qr(1)),
            (Aztec, SymbolLevel::Default) => self.set_level(SymbolLevel::AztecPercent(23)),
            (Pdf417, SymbolLevel::Pdf417(level)) => self.function(SET_LEVEL, &[48, 48 + level]),
            (Qr, SymbolLevel::Qr(level)) => self.function(SET_LEVEL, &[48 + level]),
            (Aztec, SymbolLevel::AztecPercent(percent)) => self.function(SET_LEVEL, &[percent]),
            (Pdf417 | Qr | Aztec, _) => self.translator.out.warn(
                DiagnosticCode::BadParameter,
                format!("{} has no such level, so its level stays", self.family),
            ),
            _ => {}
        }
    }

    fn set_size(&mut self, size: u16) {
        match self.family {
            Pdf417 => self.function(SET_PDF417_COLUMNS, &[u8::try_from(size).unwrap_or(u8::MAX)]),
            DataBarStacked => self.function(SET_DATABAR_WIDTH, &size.to_le_bytes()),
            _ => {}
        }
    }

    fn print(&mut self, form: u8, content: &str) {
        if !self.translator.check_line_start() {
            return;
        }
        let mut parameters = vec![48];
        if self.family == DataBarStacked {
            parameters.push(form);
        }
        let is_japanese = self.family == Qr && content.chars().any(is_kana_or_kanji);
        if is_japanese && let Some(shift_jis) = unescape_to_shift_jis(content) {
            parameters.extend(shift_jis);
        } else {
            parameters.extend(unescape_to_utf8(content));
        }
        // The command's length also counts the family and the function. If the data is too long to store, nothing must
        // be printed, or the symbol that was stored before would come out again.
        if parameters.len() + 2 > u16::MAX.into() {
            return self.translator.out.warn(
                DiagnosticCode::BadBarcode,
                format!("no {} can hold this much data", self.family),
            );
        }
        self.function(STORE_DATA, &parameters);
        self.function(PRINT_STORED, &[48]);
    }
}

fn is_kana_or_kanji(character: char) -> bool {
    matches!(character, '\u{3000}'..='\u{9FFF}' | '\u{FF00}'..='\u{FFEF}')
}

/// A QR code takes Japanese text as Shift JIS. This is None for text that Shift JIS cannot hold.
fn unescape_to_shift_jis(content: &str) -> Option<Vec<u8>> {
    let mut data = Vec::new();
    for part in unescape(content) {
        match part {
            ContentPart::Byte(byte) => data.push(byte),
            ContentPart::Text(text) => {
                let (bytes, _, unmappable) = encoding_rs::SHIFT_JIS.encode(text);
                if unmappable {
                    return None;
                }
                data.extend_from_slice(&bytes);
            }
        }
    }
    Some(data)
}
