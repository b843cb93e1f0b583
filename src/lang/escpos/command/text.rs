//! Commands that shape characters, lines and pages.

use super::{Alignment, Font, LineStyle};
use crate::font::{CodePage, DoubleByteCode, International};
use crate::raster::{Scale, Turn};
use crate::units::{Dots, Motion, PerInch, Percent};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum StyleCommand {
    PrintMode {
        font: Font,
        emphasis: bool,
        scale: Scale,
        underline: bool,
    },
    Font(Font),
    /// Selects the font, and also ends double-byte mode.
    WesternFont(Font),
    DownloadFont,
    AsianFont,
    Size(Scale),
    DoubleWidth(bool),
    DoubleWidthForLine(bool),
    Emphasis(bool),
    DoubleStrike(bool),
    Underline(u8),
    Reverse(bool),
    UpsideDown(bool),
    Rotate(bool),
    Spacing(Motion),
    CodePage(CodePage),
    Utf8(bool),
    International(International),
    DownloadSet(bool),
    Kanji(bool),
    KanjiCode(DoubleByteCode),
    KanjiMode {
        scale: Scale,
        underline: bool,
    },
    KanjiSize(Scale),
    KanjiUnderline(u8),
    KanjiSpacing(Motion, Motion),
    Density(Percent),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum LayoutCommand<'a> {
    Tab,
    /// Back by one character, so that the next prints over it.
    Backspace,
    TabStops(&'a [u8]),
    Absolute(Motion),
    /// As `Absolute`, but in page mode it is kept for the first line after the page.
    Indent(Motion),
    Relative(Motion),
    Align(Alignment),
    LeftMargin(Motion),
    AreaWidth(Motion),
    /// With no length, the model's default comes back.
    LineSpacing(Option<Motion>),
    /// A line spacing that does not depend on the motion units.
    LineSpacingInDots(Dots),
    /// Across and along the paper. Where there is no unit, the model's default comes back.
    MotionUnits([Option<PerInch>; 2]),
    PageLines(u8),
    /// Back to the start of the line, printing what it holds or dropping it.
    Restart {
        print: bool,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FeedCommand {
    Line,
    CarriageReturn,
    Lines(u8),
    Forward(Motion),
    Backward(Motion),
    BackLines(u8),
    NextPage,
    NextMark,
    NextLabel,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PageCommand {
    Begin,
    Discard,
    Print {
        keep: bool,
    },
    /// Clears the print area in page mode, and the line in standard mode.
    Cancel,
    /// x, y, width, height.
    Area([Motion; 4]),
    Direction(Turn),
    Absolute(Motion),
    Relative(Motion),
    Line {
        thickness: u8,
        from: (Dots, Dots),
        to: (Dots, Dots),
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RuleCommand {
    /// Selects ruled-line buffer B if `true`, and A if `false`.
    BufferB(bool),
    Clear,
    /// First and last dot.
    Write(Dots, Dots),
    Enable(bool),
    PrintRow,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DrawCommand {
    /// In a page, between two points: x1, y1, x2 and y2.
    Line([Motion; 4], LineStyle),
    Rectangle([Motion; 4], LineStyle),
    /// In standard mode, between two places along the line.
    HorizontalLine {
        ends: [Motion; 2],
        feed: Motion,
        style: LineStyle,
    },
    /// With no style, the line that runs down the paper at this place ends.
    VerticalLine(Motion, Option<LineStyle>),
    /// Prints the batch if there is one. If `true`, it starts one that will be turned over.
    Batch(bool),
}
