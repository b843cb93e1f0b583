//! The hardware that a model is made of.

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
        /// From the head. It is 0 for a model that feeds to the blade and back by itself.
        distance_mm: Millimetres,
        /// A shorter ticket is fed to this length before it is cut.
        min_ticket_mm: Millimetres = Millimetres(0.0),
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
    #[serde(default)]
    pub timeout_s: u8,
    /// The shortest and longest ticket that it is made for.
    #[serde(default)]
    pub ticket_mm: Option<(Millimetres, Millimetres)>,
    /// For each move: presenting, retracting, ejecting.
    pub time_ms: Milliseconds,
}

/// What becomes of a ticket that nobody takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum PresenterMode {
    Retract,
    Eject,
    /// It waits, until new printing ejects it.
    Wait,
    Disabled,
    /// It waits, and so does printing.
    Halt,
}

part! {
    /// The receive buffer, in bytes.
    #[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
    struct BufferSpec as BufferFields("Buffer") {
        bytes: usize,
        /// The printer signals that it is busy when it holds this many.
        busy_at: usize,
        /// It is ready again when it holds no more than this.
        ready_at: usize,
    }
}

part! {
    /// Capacities, in bytes unless the name says otherwise.
    #[derive(Debug, Clone, Copy)]
    struct MemorySpec as MemoryFields("Memory") {
        /// The most columns that `ESC &` can define in fonts A and B.
        character_columns: [u8; 2] = [0, 0],
        /// The fewest and the most bytes in such a column.
        character_column_bytes: (u8, u8) = (0, 0),
        /// The last code that `ESC &` can define.
        last_character: u8 = 0,
        /// How many characters `FS 2` can define.
        external_characters: u8 = 0,
        /// The room for `GS *`.
        download_images: usize = 0,
        download_image_column_bytes: u8 = 0,
        /// The room for `FS q`.
        nv_images: usize = 0,
        nv_image_column_bytes: u16 = 0,
        /// The room for the graphics of `GS ( L` that outlast a power cut.
        nv_graphics: usize = 0,
        /// The room for those that do not.
        download_graphics: usize = 0,
        macro_bytes: usize = 0,
        /// The unit of the delay in `GS ^`.
        macro_tick_ms: Milliseconds = Milliseconds(0),
        /// What download characters and external characters take from `download_images`, until
        /// `DC2 D` and `DC2 G` free it.
        reserved: Option<(usize, usize)> = None,
        /// The length of the longest form that `FS Q` can store.
        form_rows: Dots = Dots::ZERO,
    }
}

part! {
    #[derive(Debug, Clone)]
    struct BarcodeRules as BarcodeFields("Barcodes") {
        /// By the first parameter of `GS k`. From 65 on, a count comes before the data. Below that,
        /// NUL ends the data.
        types: BTreeMap<u8, Symbology>,
        /// The numbers of digits that each UPC and EAN code may be sent with.
        lengths: BTreeMap<Symbology, Vec<usize>>,
        code128: Notation,
        /// By the parameter of `GS w`.
        widths: BTreeMap<u8, BarWidths>,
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
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
pub enum OddItf {
    #[default]
    Refused,
    DropsDigitIfNulEnded,
    DropsDigitIfCounted,
    /// The last digit is dropped in both forms of the command.
    DropsDigit,
    /// As `DropsDigitIfNulEnded`, and an odd count is out of range, so the digits are normal data.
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
    pub prompt: String,
    pub done: String,
}
