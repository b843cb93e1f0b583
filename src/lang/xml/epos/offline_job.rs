//! The part of a document that a printer carries out while it is off line.

use crate::lang::xml::Translation;
use crate::lang::xml::element::Element;
use crate::lang::xml::writer::JobWriter;

/// The real-time commands that a document stands for when it has `force="true"`.
#[derive(Debug, Default)]
pub struct OfflineJob(JobWriter);

impl OfflineJob {
    pub fn write(&mut self, element: &Element<'_>, bytes: &[u8]) {
        self.0.begin(element.source());
        self.0.write(bytes);
    }

    pub fn finish(self) -> Translation {
        self.0.finish()
    }
}
