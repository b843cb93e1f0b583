//! Commands that work the mechanism, or ask about it.

use super::{Beep, GraphicsArea, LabelFormat, Pulse, TestPrint};
use crate::profile::{PresenterMode, Query};
use crate::units::{Dots, Motion};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CutWhen {
    Now,
    /// After feeding what is printed past the cutter, and this much more.
    AfterFeed(Motion),
    /// As `AfterFeed`, but with no feed: the cut waits until later printing brings that place to the cutter.
    OnArrival(Motion),
    AtMark,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HardwareCommand<'a> {
    Cut {
        partial: bool,
        when: CutWhen,
        /// False for a mode that clients send, but that the model's manual does not list.
        documented: bool,
    },
    Pulse(Pulse),
    Buzz(Beep),
    Buttons(bool),
    NearEndStops(bool),
    MarkedPaper(bool),
    /// Sets the cut position. `None` stores the present one, so that it lasts through power-off.
    CutPosition(Option<Dots>),
    Labels(LabelFormat),
    PresenterMode(PresenterMode),
    PresenterTimeout(u8),
    Retract,
    RealTimeCommands(bool),
    /// Pairs of a `DLE DC4` function and whether it is enabled.
    RealTimeFunctions(&'a [u8]),
    TestPrint(TestPrint),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Status(Query),
    /// Which changes to report: drawer 1, on line 2, error 4, paper 8. 0 turns it off.
    Automatic(u8),
    Identity(u8),
    ProcessId([u8; 4]),
    /// Which bytes of the full status to send at each change, a bit for each. 0 turns it off.
    AutomaticFull(u8),
    OptionStatus,
    Counter(u16),
    NvCapacity,
    Remaining(GraphicsArea),
    KeyCodes(GraphicsArea),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RealTime {
    Status(u8),
    /// Microcom's `DLE EOT 11`, which acts as `DLE ENQ 1` does.
    ClearError,
    Recover {
        clear_buffers: bool,
    },
    Reset,
    Pulse(Pulse),
    PowerOff,
    Buzz(Beep),
    AutomaticStatus,
    /// Custom's four bytes of status.
    FullStatus,
    /// Epson's SDK sends it after connecting, and waits for the reply.
    Handshake,
    ClearBuffers,
}
