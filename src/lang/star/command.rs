//! What Star's commands ask for, once their parameters are read. Distances are in dots.

use crate::barcode::BarWidths;
use crate::barcode::Symbology;
use crate::barcode::qr::Level;
use crate::device::composer::{Alignment, Font};
use crate::font::{CodePage, International};
use crate::paper::Beep;
use crate::raster::{Rect, Scale, Turn};
use crate::units::{Dots, Milliseconds, Percent};

#[derive(Debug, Clone)]
pub enum StarCommand<'a> {
    Style(StarStyle),
    Characters(StarCharacters<'a>),
    Layout(StarLayout<'a>),
    Feed(StarFeed),
    Page(StarPage),
    Picture(StarPicture<'a>),
    Barcode(StarBarcode<'a>),
    Symbol(StarSymbol<'a>),
    Raster(StarRaster<'a>),
    Machine(StarMachine),
    Status(StarStatus),
    RealTime(StarRealTime),
    Initialize,
    /// The command leaves no trace on the paper or in the status.
    Nothing,
    /// A real printer does this, and tillroll does not.
    NotEmulated(&'static str),
}

#[derive(Debug, Clone, Copy)]
pub enum StarStyle {
    Font(Font),
    /// The magnification. A factor that is `None` stays as it is.
    Size {
        width: Option<u8>,
        height: Option<u8>,
    },
    Emphasis(bool),
    Reverse(bool),
    Underline(bool),
    Overline(bool),
    UpsideDown(bool),
    SlashedZero(bool),
    Spacing(Dots),
    FullWidthKanjiSpacing(SideSpacing),
    HalfWidthKanjiSpacing(SideSpacing),
    Density(Percent),
}

/// The blank on each side of a character.
#[derive(Debug, Clone, Copy)]
pub struct SideSpacing {
    pub left: Dots,
    pub right: Dots,
}

/// Commands that decide which character a byte stands for.
#[derive(Debug, Clone, Copy)]
pub enum StarCharacters<'a> {
    CodePage(CodePage),
    /// UTF-8, chosen as a code page. The next code page ends it.
    Utf8Page,
    /// UTF-8, whichever code page is chosen.
    Utf8(bool),
    /// Whether UTF-8 characters that Unicode gives no certain width print as wide as kanji.
    WideAmbiguous(bool),
    International(International),
    Jis(bool),
    ShiftJis(bool),
    DownloadSet(bool),
    /// With no rows, the character is deleted.
    Define {
        code: u8,
        rows: Option<&'a [u8]>,
    },
    DefineKanji {
        code: [u8; 2],
        rows: &'a [u8],
    },
}

#[derive(Debug, Clone, Copy)]
pub enum StarLayout<'a> {
    LineSpacing(Dots),
    Align(Alignment),
    /// Both margins are in characters from the left edge.
    LeftMargin(u8),
    RightMargin(u8),
    Absolute(Dots),
    Relative(Dots),
    Tab,
    TabStops(&'a [u8]),
    VerticalTabStops(&'a [u8]),
    PageLines(u8),
    PageLength(Dots),
}

#[derive(Debug, Clone, Copy)]
pub enum StarFeed {
    Lines(u8),
    Dots(Dots),
    CarriageReturn,
    NextPage,
    VerticalTab,
}

#[derive(Debug, Clone, Copy)]
pub enum StarPage {
    Begin,
    Discard,
    Print { keep: bool },
    ClearArea,
    Direction(Turn),
    Area(Rect),
    Baseline(Dots),
    MoveBaseline(Dots),
}

#[derive(Debug, Clone)]
pub enum StarPicture<'a> {
    /// A picture that joins the line, 24 dots high.
    InLine(PictureData<'a>, Scale),
    /// A picture that prints at once, on a line of its own.
    Block(PictureData<'a>),
    /// `whole` is false if a bad size broke the list off.
    DefineLogos {
        logos: Vec<PictureData<'a>>,
        whole: bool,
    },
    PrintLogo(u8, Scale),
    DefineGraphics([u8; 2], PictureData<'a>),
    /// With no key code, all are deleted.
    DeleteGraphics(Option<[u8; 2]>),
    PrintGraphics([u8; 2], Scale),
}

/// A picture's dots as they stand in the job.
#[derive(Debug, Clone, Copy)]
pub enum PictureData<'a> {
    Rows {
        width: Dots,
        data: &'a [u8],
    },
    /// Each column has this many bytes.
    Columns {
        bytes: usize,
        data: &'a [u8],
    },
    /// Rows, compressed with PackBits.
    Packed {
        size: Rect,
        data: &'a [u8],
    },
}

#[derive(Debug, Clone, Copy)]
pub struct StarBarcode<'a> {
    pub symbology: Symbology,
    pub caption: bool,
    /// Whether the line prints at once. If not, more can follow beside the barcode.
    pub feeds: bool,
    pub widths: BarWidths,
    pub height: Dots,
    pub data: &'a [u8],
}

#[derive(Debug, Clone)]
pub enum StarSymbol<'a> {
    QrModel(u8),
    QrLevel(Level),
    QrCell(u8),
    Pdf417Shape(Pdf417Shape),
    Pdf417Level(u8),
    Pdf417Module(u8),
    /// The height of a row, in modules.
    Pdf417RowHeight(u8),
    /// The data is these blocks, one after another.
    Store(SymbolKind, Vec<&'a [u8]>),
    Print(SymbolKind),
    /// Asks whether the symbol would print.
    Ask(SymbolKind),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SymbolKind {
    Qr,
    Pdf417,
}

#[derive(Debug, Clone, Copy)]
pub enum Pdf417Shape {
    Ratio {
        height: u8,
        width: u8,
    },
    /// The printer chooses whichever is not given.
    Fixed {
        rows: Option<u8>,
        columns: Option<u8>,
    },
}

#[derive(Debug, Clone, Copy)]
pub enum StarRaster<'a> {
    Enter,
    Initialize,
    Leave,
    Clear,
    /// `advances` says whether the next row goes below this one, or over it.
    Row {
        dots: &'a [u8],
        advances: bool,
    },
    MoveDown(Dots),
    /// With no length, the paper is continuous.
    PageLength(Option<Dots>),
    LeftMargin(Dots),
    RightMargin(Dots),
    /// `None` restores the model's default ending.
    SetEnding(EndingMode, Option<PageEnding>),
    End(EndingMode),
    /// Runs the EM mode, if rows are waiting.
    EndBlock,
    /// Prints the rows that are waiting, and does not cut.
    Print,
    Drawers {
        first: bool,
        second: bool,
    },
}

/// Raster mode remembers three ways to end a page. The manual names each for the control code
/// that runs it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum EndingMode {
    Eot,
    Ff,
    Em,
}

/// What happens after a raster page has printed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PageEnding {
    Stay,
    FeedToCutter,
    Cut(StarCut),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct StarCut {
    pub partial: bool,
    /// Whether what is printed is fed past the cutter first.
    pub feeds: bool,
}

#[derive(Debug, Clone, Copy)]
pub enum StarMachine {
    Cut(StarCut),
    FirstDrawerTimes {
        on_ms: Milliseconds,
        off_ms: Milliseconds,
    },
    FirstDrawer,
    SecondDrawer,
    Buzz(Beep),
    /// `terminal` is 0 or 1, for the two places where a buzzer can be wired.
    BuzzerTime {
        terminal: usize,
        on_ms: Milliseconds,
    },
    RingBuzzer {
        terminal: usize,
        count: u8,
    },
    ResetAndSelfTest,
}

#[derive(Debug, Clone, Copy)]
pub enum StarStatus {
    /// `None` restores the factory's conditions.
    Conditions(Option<StatusConditions>),
    SendFrame,
    /// `ETB` adds one to a counter in the status frame, once everything before it has printed.
    CountBlock,
    ClearBlockCount,
    /// The print-end counter. A reply repeats the host's two bytes, which it may use as a tag.
    ReadCounter([u8; 2]),
    AdvanceCounter([u8; 2]),
    ClearCounter,
    BeginDocument,
    EndDocument,
    /// The timeout is in seconds. `None` restores the factory's.
    SetDataTimeout(Option<u8>),
    ReadDataTimeout,
    Version,
}

/// When the printer sends its status frame without being asked.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct StatusConditions {
    /// At every change. The manuals call this ASB.
    pub on_change: bool,
    /// When a host connects over the network. The manuals call this NSB.
    pub on_connect: bool,
}

/// These act as they arrive, even while the printer is off line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StarRealTime {
    Frame,
    Enq,
    Eot,
    Cancel,
    Reset,
}

impl StarRealTime {
    pub fn name(self) -> &'static str {
        match self {
            Self::Frame => "ESC ACK SOH",
            Self::Enq => "ENQ",
            Self::Eot => "EOT",
            Self::Cancel => "CAN",
            Self::Reset => "ESC ACK CAN",
        }
    }

    pub fn clears_buffers(self) -> bool {
        matches!(self, Self::Cancel | Self::Reset)
    }
}
