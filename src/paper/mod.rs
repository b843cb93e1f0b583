//! The roll, its cuts, what is printed on it and which bytes made it.

mod chunked;
mod diagnostic;
mod diagnostic_code;
mod item;
mod journal;
mod piece;
mod roll;
mod source;
mod text_style;
mod transcript;

pub use chunked::Chunked;
pub use diagnostic::{Diagnostic, Fix, Severity, add_or_count, warnings};
pub use diagnostic_code::DiagnosticCode;
pub use item::{ClippedText, Ink, Item, ItemKind};
pub use journal::{Beep, CommandRecord, Event, EventKind, Journal, Pulse, TicketMove};
pub use piece::{Cut, Media, Piece, TILE_ROWS, TextLine};
pub use roll::Roll;
pub use source::{SourceElement, SourceMap};
pub use text_style::TextStyle;
pub use transcript::transcribe;
