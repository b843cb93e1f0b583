//! Keeps what one element needs to know of those before it.

use super::offline_job::OfflineJob;
use super::text_encoder::TextEncoder;
use crate::barcode::Symbology;
use crate::lang::xml::element::Element;
use crate::lang::xml::locator::Locator;
use crate::lang::xml::writer::JobWriter;
use crate::lang::xml::{TargetModel, XmlError};
use crate::paper::{DiagnosticCode, SourceElement};

const ALIGNMENTS: &[(&str, u8)] = &[("left", 0), ("center", 1), ("right", 2)];
const COLOURS: &[(&str, u8)] = &[
    ("none", 0),
    ("color_1", 1),
    ("color_2", 2),
    ("color_3", 3),
    ("color_4", 4),
];

pub struct Translator<'a> {
    pub target: TargetModel<'a>,
    pub out: JobWriter,
    pub text: TextEncoder,
    pub in_page: bool,
    /// Whether text waits in the line. Nothing but `<text>` puts it there.
    pub mid_line: bool,
    /// The parameters of the last `ESC a` and `ESC V`, unless raw commands have come since.
    pub alignment: Option<u8>,
    pub rotation: Option<u8>,
    /// The last `linespc`, in dots.
    pub line_spacing: Option<u8>,
    /// Whether a batch has begun and not ended.
    pub in_batch: bool,
    /// The symbols whose settings have been given ePOS-Print's defaults.
    pub prepared_symbols: Vec<Symbology>,
    /// The part of this document that a printer would carry out while it is off line.
    pub offline: OfflineJob,
    /// The first `<reset>`, which makes the printer ignore every other element.
    pub reset: Option<SourceElement>,
    pub locator: Locator<'a>,
}

impl<'a> Translator<'a> {
    pub fn new(target: TargetModel<'a>, locator: Locator<'a>) -> Self {
        Self {
            target,
            out: JobWriter::default(),
            text: TextEncoder::new(target),
            in_page: false,
            mid_line: false,
            alignment: Some(0),
            rotation: Some(0),
            line_spacing: None,
            in_batch: false,
            prepared_symbols: Vec::new(),
            offline: OfflineJob::default(),
            reset: None,
            locator,
        }
    }

    /// Writes a command whose parameters follow their length, such as `GS ( k`.
    pub fn write_sized(&mut self, command: &[u8], parameters: &[u8]) {
        let Ok(length) = u16::try_from(parameters.len()) else {
            return self.out.skip("the data is too long for any printer");
        };
        self.out.write(command);
        self.out.write_u16s(&[length]);
        self.out.write(parameters);
    }

    /// Runs `write` with motion units of one dot, which is what ePOS-Print measures in. The model's
    /// own units are then restored, since a `<command>` may rely on them.
    pub fn in_dots(&mut self, write: impl FnOnce(&mut Self)) {
        let profile = self.target.profile;
        match u8::try_from(profile.dpi.0) {
            Ok(dpi) if profile.motion_units != [profile.dpi; 2] => {
                self.out.write(&[0x1D, b'P', dpi, dpi]);
                write(self);
                self.out.write(b"\x1DP\0\0");
            }
            _ => write(self),
        }
    }

    /// Writes a command whose parameters are lengths in dots, of two bytes each.
    pub fn write_lengths(&mut self, command: &[u8], dots: &[u16]) {
        self.in_dots(|translator| {
            translator.out.write(command);
            translator.out.write_u16s(dots);
        });
    }

    /// ESC/POS keeps one spacing for pages and one for lines, so it is also written on entering and leaving a page.
    pub fn write_line_spacing(&mut self) {
        if let Some(dots) = self.line_spacing {
            self.in_dots(|translator| translator.out.write(&[0x1B, b'3', dots]));
        }
    }

    /// `rotate` is sent as `ESC V`, which turns only text.
    pub fn warn_if_rotated(&mut self) {
        if self.rotation == Some(1) && !self.in_page {
            self.out.warn(
                DiagnosticCode::NotEmulated,
                "tillroll does not rotate a barcode or a symbol; put it in a <page> with a <direction>",
            );
        }
    }

    /// Applies `align` and `rotate`, which several elements share.
    pub fn apply_line_modes(&mut self, element: &Element<'_>) -> Result<(), XmlError> {
        if let Some(alignment) = element.choice("align", ALIGNMENTS)?
            && self.alignment != Some(alignment)
            && self.can_set_line_mode("align")
        {
            self.out.write(&[0x1B, b'a', alignment]);
            self.alignment = Some(alignment);
        }
        if let Some(rotation) = element.boolean("rotate")?.map(u8::from)
            && self.rotation != Some(rotation)
            && self.can_set_line_mode("rotate")
        {
            self.out.write(&[0x1B, b'V', rotation]);
            self.rotation = Some(rotation);
        }
        Ok(())
    }

    /// Whether the attribute `name`, which is `align` or `rotate`, can take effect here. It warns if not.
    fn can_set_line_mode(&mut self, name: &str) -> bool {
        if self.in_page {
            self.out.skip(format!(
                "{name} has no effect in a page; use <position> and <direction>"
            ));
        } else if self.mid_line {
            self.out.skip(format!(
                "{name} counts only at the start of a line; end the line with &#10; first"
            ));
        }
        !self.in_page && !self.mid_line
    }

    /// Warns of any colour but the first, because every model with ePOS-Print has only that one.
    pub fn check_colour(&mut self, element: &Element<'_>) -> Result<(), XmlError> {
        if element.choice("color", COLOURS)?.is_some_and(|n| n != 1) {
            self.out.warn(
                DiagnosticCode::BadParameter,
                "this model has only color_1, so that is used",
            );
        }
        Ok(())
    }

    /// Whether something that needs a line of its own can print here. It warns if not.
    pub fn check_line_start(&mut self) -> bool {
        let blocked = self.mid_line && !self.in_page;
        if blocked {
            self.out.skip(
                "it is skipped, because the line already holds text; end the line with &#10; or \
                 <feed/> first",
            );
        }
        !blocked
    }
}
