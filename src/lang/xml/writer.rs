//! Collects the bytes of a translation, with the element that each came from.

use super::{Translation, XmlError};
use crate::paper::{Diagnostic, DiagnosticCode, Severity, SourceElement, SourceMap};
use crate::units::Offset;

/// A translation needs a limit of its own, because a short element can stand for a large picture.
const MAX_BYTES: usize = 32 << 20;
const MAX_DIAGNOSTICS: usize = 1000;

#[derive(Debug, Default)]
pub struct JobWriter {
    bytes: Vec<u8>,
    sources: SourceMap,
    /// The element that is being translated. A job that is not XML has none.
    source: Option<SourceElement>,
}

impl JobWriter {
    /// The bytes that follow stand for this element.
    pub fn begin(&mut self, source: SourceElement) {
        self.end_element();
        self.source = Some(source);
    }

    fn end_element(&mut self) {
        if let Some(source) = self.source.take() {
            self.sources.extend_to(self.offset(), source);
        }
    }

    fn offset(&self) -> Offset {
        self.bytes.len() as Offset
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
    }

    /// Both languages send the low byte of a number first.
    pub fn write_u16s(&mut self, numbers: &[u16]) {
        for number in numbers {
            self.write(&number.to_le_bytes());
        }
    }

    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    pub fn check_size(&self) -> Result<(), XmlError> {
        if self.bytes.len() > MAX_BYTES {
            let limit = MAX_BYTES >> 20;
            return Err(XmlError::TooLarge(format!(
                "it stands for more than {limit} MB of printer commands"
            )));
        }
        Ok(())
    }

    pub fn warn(&mut self, code: DiagnosticCode, message: impl AsRef<str>) {
        self.diagnose(Severity::Warning, code, message.as_ref());
    }

    pub fn note(&mut self, code: DiagnosticCode, message: impl AsRef<str>) {
        self.diagnose(Severity::Note, code, message.as_ref());
    }

    /// Warns that the element, or a part of it, has no effect.
    pub fn skip(&mut self, message: impl AsRef<str>) {
        self.warn(DiagnosticCode::IgnoredCommand, message);
    }

    fn diagnose(&mut self, severity: Severity, code: DiagnosticCode, message: &str) {
        if self.sources.diagnostics.len() < MAX_DIAGNOSTICS {
            let here = self.offset()..self.offset();
            let mut diagnostic = Diagnostic::new(severity, code, here, message);
            diagnostic.source = self.source.clone();
            self.sources.diagnostics.push(diagnostic);
        }
    }

    pub fn finish(mut self) -> Translation {
        self.end_element();
        Translation {
            bytes: self.bytes,
            sources: Some(self.sources),
        }
    }
}
