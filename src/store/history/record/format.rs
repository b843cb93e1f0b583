//! The JSON document of a record, in version 1 of the database.
//!
//! Users have these on their disks, so no field may be renamed, dropped or given another meaning. A new one needs
//! `#[serde(default)]`. The few types that come from elsewhere are written as in reports and profiles, whose
//! formats are just as fixed. Lengths are in dots.

use std::borrow::Cow;
use std::fmt::Debug;

use serde::{Deserialize, Serialize, Serializer};

use crate::barcode::Symbology;
use crate::font::{Face, Typeface};
use crate::paper::{Cut, Event, Fix, Severity, SourceElement};
use crate::profile::Switches;

#[derive(Serialize, Deserialize)]
pub struct RecordDocument<'a> {
    pub model: Cow<'a, str>,
    pub model_name: Cow<'a, str>,
    pub dpi: u16,
    pub settings: Cow<'a, Switches>,
    pub width: i32,
    pub paper_width_mm: f32,
    pub length: i32,
    pub cut: Cut,
    pub media: StoredMedia,
    #[serde(default)]
    pub typeface: Typeface,
    /// Where `bytes` start in all that the printer read. Every other offset counts in the same way.
    pub origin: u64,
    pub bytes: Attachment,
    pub replies: Attachment,
    pub pictures: Vec<StoredPicture>,
    pub styles: Vec<StoredGlyphs>,
    pub items: Vec<StoredItem<'a>>,
    /// The row and the text of each line.
    pub lines: Vec<(i32, Cow<'a, str>)>,
    pub commands: Vec<StoredCommand<'a>>,
    pub events: Vec<Event>,
    pub diagnostics: Vec<StoredDiagnostic<'a>>,
}

/// A run of the bytes that follow the document.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Attachment {
    pub start: usize,
    pub length: usize,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum StoredMedia {
    Plain,
    Marked { first: i32, pitch: i32 },
    Labels { first: i32, length: i32, gap: i32 },
}

#[derive(Serialize, Deserialize)]
pub struct StoredPicture {
    pub width: i32,
    /// Each row is padded to whole bytes. The first dot is the top bit, and 1 is black.
    pub rows: Attachment,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct StoredStyle {
    #[serde(serialize_with = "variant_name")]
    pub face: Face,
    /// Across and down.
    pub scale: [u8; 2],
    pub bold: bool,
    pub underline: u8,
    #[serde(default)]
    pub overline: u8,
    #[serde(default)]
    pub slashed_zero: bool,
    pub reverse: bool,
    pub rotated: bool,
    /// Before and after each character.
    pub spacing: [i32; 2],
}

/// A style, and how the characters that were printed in it looked.
#[derive(Serialize, Deserialize)]
pub struct StoredGlyphs {
    pub style: StoredStyle,
    pub characters: String,
    /// A cell of equal width for each of `characters`, side by side.
    pub glyphs: StoredPicture,
}

#[derive(Serialize, Deserialize)]
pub struct StoredItem<'a> {
    /// x, y, width and height.
    pub rect: [i32; 4],
    pub bytes: [u64; 2],
    pub kind: StoredKind<'a>,
    pub ink: StoredInk,
    /// Quarter turns anticlockwise.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub turns: Option<u8>,
    /// In percent, if it is not 100.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub density: Option<u8>,
    /// How far it hangs below the baseline.
    #[serde(default)]
    pub descent: i32,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum StoredKind<'a> {
    Text(Cow<'a, str>),
    Image,
    Barcode(
        #[serde(serialize_with = "variant_name")] Symbology,
        Cow<'a, str>,
    ),
    Rule,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum StoredInk {
    /// An index into `styles`.
    Style(usize),
    /// An index into `pictures`.
    Dots(usize),
    /// An index into `pictures`, of one row that is repeated down the item.
    Stripes(usize),
    /// Indices into `pictures`, of clipped text in each typeface.
    ClippedText { classic: usize, till: usize },
}

#[derive(Serialize, Deserialize)]
pub struct StoredCommand<'a> {
    pub bytes: [u64; 2],
    pub name: Cow<'a, str>,
    pub meaning: Cow<'a, str>,
    pub row: i32,
    /// Left out if the modes are the same as for the command before.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub modes: Option<Cow<'a, str>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub replies: Vec<u8>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub diagnostics: Vec<(Severity, Cow<'a, str>)>,
}

#[derive(Serialize, Deserialize)]
pub struct StoredDiagnostic<'a> {
    pub offset: u64,
    #[serde(default)]
    pub end: u64,
    #[serde(default)]
    pub fix: Option<Fix>,
    pub severity: Severity,
    pub code: Cow<'a, str>,
    pub message: Cow<'a, str>,
    pub count: u64,
    pub row: i32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub source: Option<SourceElement>,
}

/// Writes a value of a plain enum as a profile names it.
fn variant_name<S: Serializer>(value: &impl Debug, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&format_args!("{value:?}"))
}
