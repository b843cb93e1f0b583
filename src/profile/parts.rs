//! The hardware that a model is made of.
//!
//! The `part!` macro, from `inherit.rs`, declares two structs from one list of fields. So
//! `struct CutterSpec as CutterFields("Cutter")` declares:
//!
//! - `CutterSpec`, which the printer uses. Every field is public and has a value.
//! - `CutterFields`, which is read from a profile's file, where the struct's name is `Cutter`. Every field is optional.
//!
//! A field that a file leaves out comes from the profile that it extends, or else from the default after its `=`.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::inherit::part;
use crate::barcode::BarWidths;
use crate::barcode::Symbology;
use crate::barcode::code128::Notation;
use crate::units::{Dots, Millimetres, Milliseconds};

part! {
    #[derive(Debug, Clone, Copy)]
    struct CutterSpec as CutterFields("Cutter") {
        blade: Blade,
        /// The distance from the print head to the blade. It is 0 for a model that feeds to the blade and back by
        /// itself.
        distance_mm: Millimetres,
        /// A shorter ticket is fed to this length before it is cut.
        min_ticket_mm: Millimetres = Millimetres(0.0),
        /// How long one cut takes.
        time_ms: Milliseconds = Milliseconds(0),
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum Blade {
    /// There is no cutter.
    TearBar,
    Full,
    Partial,
    /// It cuts fully or partly, as the command asks.
    AsAsked,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields, rename = "Presenter")]
pub struct PresenterSpec {
    pub mode: PresenterMode,
    /// How many seconds a ticket waits at the exit before it is retracted or ejected. The other modes ignore this.
    #[serde(default)]
    pub timeout_s: u8,
    /// The shortest and longest ticket that it is made for.
    #[serde(default)]
    pub ticket_mm: Option<(Millimetres, Millimetres)>,
    /// How long it takes to present, retract or eject a ticket.
    pub time_ms: Milliseconds,
}

/// What becomes of a ticket that nobody takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum PresenterMode {
    Retract,
    Eject,
    /// The ticket waits at the exit until new printing ejects it.
    Wait,
    /// The presenter does not hold tickets, so each one leaves as soon as it is cut.
    Disabled,
    /// The ticket waits at the exit, and nothing more prints until it is taken.
    Halt,
}

part! {
    /// The receive buffer, in bytes.
    #[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
    struct BufferSpec as BufferFields("Buffer") {
        bytes: usize,
        /// The printer signals that it is busy when the buffer holds this many bytes.
        busy_at: usize,
        /// The printer signals that it is ready again when the buffer has drained to this many bytes.
        ready_at: usize,
    }
}

part! {
    /// The limits on what a host can store in the printer.
    #[derive(Debug, Clone, Copy)]
    struct MemorySpec as MemoryFields("Memory") {
        /// The widest character that `ESC &` can define, in columns of dots: first for font A, then for font B.
        character_columns: [u8; 2] = [0, 0],
        /// The least and the greatest height of such a character, in bytes of 8 dots.
        character_column_bytes: (u8, u8) = (0, 0),
        /// The highest character code that `ESC &` can define.
        last_character: u8 = 0,
        /// How many characters `FS 2` can define.
        external_characters: u8 = 0,
        /// The bytes of memory for the download images of `GS *`.
        download_images: usize = 0,
        /// The greatest height of a download image, in bytes of 8 dots.
        download_image_column_bytes: u8 = 0,
        /// The bytes of memory for the NV images of `FS q`.
        nv_images: usize = 0,
        /// The greatest height of an NV image, in bytes of 8 dots.
        nv_image_column_bytes: u16 = 0,
        /// The bytes of memory for the graphics that `GS ( L` keeps through power-off.
        nv_graphics: usize = 0,
        /// The bytes of memory for the graphics that `GS ( L` keeps in RAM.
        download_graphics: usize = 0,
        /// The length of the longest macro.
        macro_bytes: usize = 0,
        /// The unit of the delay in `GS ^`.
        macro_tick_ms: Milliseconds = Milliseconds(0),
        /// The bytes of `download_images` that are set aside: first for download characters, until `DC2 D` frees them,
        /// then for external characters, until `DC2 G` frees them.
        reserved: Option<(usize, usize)> = None,
        /// The length of the longest form that `FS Q` can store.
        form_rows: Dots = Dots::ZERO,
    }
}

part! {
    #[derive(Debug, Clone)]
    struct BarcodeRules as BarcodeFields("Barcodes") {
        /// The symbology that each value of `GS k`'s first parameter selects. From 65 on, a count comes before the
        /// data. Below that, NUL ends the data.
        types: BTreeMap<u8, Symbology>,
        /// The numbers of digits that each UPC and EAN code may be sent with.
        lengths: BTreeMap<Symbology, Vec<usize>>,
        code128: Notation,
        /// The bar widths that each parameter of `GS w` selects.
        widths: BTreeMap<u8, BarWidths>,
        /// The key of `widths` that is in force until `GS w` is used.
        default_width: u8,
        /// The width of CODE128's module until `GS w` is used, where it has one of its own.
        code128_module: Option<u8> = None,
        /// The most digits in a CODE128 that starts in set C.
        code128_digits: Option<usize> = None,
        mid_line: MidLine,
        bad_byte: BadByte,
        too_wide: TooWide,
        odd_itf: OddItf = OddItf::default(),
    }
}

/// What `GS k` does with an odd number of digits for ITF, which encodes them in pairs.
///
/// The command has two forms. In one, NUL ends the data. In the other, a count comes before the data.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
pub enum OddItf {
    /// The barcode is refused in both forms.
    #[default]
    Refused,
    /// The NUL-ended form drops the last digit, and the counted form is refused.
    DropsDigitIfNulEnded,
    /// The counted form drops the last digit, and the NUL-ended form is refused.
    DropsDigitIfCounted,
    /// The last digit is dropped in both forms of the command.
    DropsDigit,
    /// The NUL-ended form drops the last digit. In the counted form an odd count is out of range, so the digits after
    /// it are read as ordinary text.
    OddCountOutOfRange,
}

impl OddItf {
    /// `counted` is true for the form of `GS k` that has a count before its data.
    pub fn drops_digit(self, counted: bool) -> bool {
        match self {
            Self::Refused => false,
            Self::DropsDigitIfNulEnded | Self::OddCountOutOfRange => !counted,
            Self::DropsDigitIfCounted => counted,
            Self::DropsDigit => true,
        }
    }
}

/// What `GS k` does when the line already holds something.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum MidLine {
    DataAsText,
    Ignored,
    PrintLineFirst,
}

/// What `GS k` does at a byte that the symbology lacks. With `FeedOnly` and `PrintSoFar`, that byte
/// and the rest are read as normal data.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum BadByte {
    FeedOnly,
    PrintSoFar,
    Ignored,
}

/// What `GS k` does with a barcode that is wider than the print area.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum TooWide {
    FeedOnly,
    Clipped,
    Ignored,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub enum Button {
    Feed,
    Charge,
}

impl Button {
    pub fn label(self) -> &'static str {
        match self {
            Self::Feed => "FEED",
            Self::Charge => "CHARGE",
        }
    }
}

/// What starts when the power comes on with exactly these buttons held. The first match counts.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PowerOn {
    pub hold: Vec<Button>,
    #[serde(default)]
    pub cover_open: bool,
    pub starts: Service,
}

/// A service mode: something that the printer does in place of printing jobs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum Service {
    SelfTest,
    HexDump,
    Menu,
}

impl Service {
    pub fn label(self) -> &'static str {
        match self {
            Self::SelfTest => "self-test",
            Self::HexDump => "hex dump",
            Self::Menu => "function setting mode",
        }
    }
}

/// A set-up menu that is printed on the paper and answered with FEED and CHARGE.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Menu {
    pub title: String,
    /// Each page's question, and the keys of its settings.
    pub pages: Vec<(String, Vec<String>)>,
    /// The line that is printed under each question.
    pub prompt: String,
    /// The line that is printed when the menu ends.
    pub done: String,
}
