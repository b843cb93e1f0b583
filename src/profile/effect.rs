//! What a setting can do.

use std::fmt;

use serde::Deserialize;

use crate::font::{CodePage, DoubleByteCode, Face, International};
use crate::units::{Dots, Millimetres, Percent};

/// What one value of a setting changes. `docs/profiles.md` describes each.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
pub enum Effect {
    Emulation(Emulation),
    /// Printable dots, and the paper's width.
    Width(Dots, Millimetres),
    /// The code, and whether double-byte mode is on at power-on.
    DoubleByte(DoubleByteCode, bool),
    CodePage(CodePage),
    International(International),
    FontB,
    /// Another cell for font A, which changes the number of columns.
    FontA(Face),
    CarriageReturn(CarriageReturn),
    CutterOff,
    Density(Percent),
    Paper(PaperType),
    NearEndStops,
    AutoLoad,
    ClearAtPaperEnd,
    Parallel,
    Baud(u32),
    Parity(Parity),
    SevenBits,
    Flow(FlowControl),
    LineErrors,
    TearOnClose,
    DrawerClosedLow,
    PresenterInSensor,
    /// Another size of receive buffer, or other thresholds.
    Buffer {
        bytes: usize,
        busy_at: usize,
        ready_at: usize,
    },
    /// Going off line does not tell the host to stop sending.
    BusyOnlyWhenFull,
    /// A byte that arrives with an error is dropped, and leaves no `?`.
    IgnoreLineErrors,
    /// The interface is not a serial one, so the serial settings do nothing.
    NotSerial,
    NoNearEndSensor,
    /// The longest ticket that the presenter is made for.
    LongestTicket(Millimetres),
    /// The presenter ejects a ticket that it is told to retract.
    NoRetraction,
}

/// A command language.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
pub enum Emulation {
    #[default]
    EscPos,
    StarLine,
    StarPrnt,
    StarGraphic,
}

impl fmt::Display for Emulation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::EscPos => "ESC/POS",
            Self::StarLine => "Star Line Mode",
            Self::StarPrnt => "StarPRNT",
            Self::StarGraphic => "Star Graphic Mode",
        })
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
pub enum CarriageReturn {
    #[default]
    Ignored,
    LineFeed,
    /// A line feed, and an LF straight after it is dropped.
    LineFeedPaired,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
pub enum PaperType {
    #[default]
    Plain,
    Marked,
    Labels,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
pub enum Parity {
    #[default]
    Absent,
    Odd,
    Even,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
pub enum FlowControl {
    #[default]
    DtrDsr,
    RtsCts,
    XonXoff,
}
