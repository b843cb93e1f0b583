//! Where in an XML document the bytes of a job came from.

use std::borrow::Cow;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::Diagnostic;
use crate::units::Offset;

/// An element, and the position of its `<`. Lines and columns count from 1.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct SourceElement {
    #[serde(rename = "element")]
    pub name: Cow<'static, str>,
    pub line: usize,
    pub column: usize,
}

impl SourceElement {
    /// Whether the element holds printer commands that the sender wrote, which the translation passes on as they are.
    pub fn holds_raw_bytes(&self) -> bool {
        matches!(&*self.name, "command" | "rawdata")
    }
}

impl fmt::Display for SourceElement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, line, column } = self;
        write!(f, "<{name}> at line {line}, column {column}")
    }
}

/// The element that each byte of a translated job stands for. Offsets count from the job's start.
#[derive(Debug, Clone, Default)]
pub struct SourceMap {
    /// Each element with the offset just past its last byte, in order.
    ends: Vec<(Offset, SourceElement)>,
    /// The diagnostics from translating the XML, in the order of their offsets.
    pub diagnostics: Vec<Diagnostic>,
}

impl SourceMap {
    /// Gives `source` the bytes from the end of the last element up to `end`, if there are any.
    pub fn extend_to(&mut self, end: Offset, source: SourceElement) {
        let covered = self.ends.last().map_or(0, |(end, _)| *end);
        if end > covered {
            self.ends.push((end, source));
        }
    }

    /// The element of the byte at `offset`, and the offset at which that element ends.
    pub fn find(&self, offset: Offset) -> Option<&(Offset, SourceElement)> {
        let index = self.ends.partition_point(|(end, _)| *end <= offset);
        self.ends.get(index)
    }
}
