//! Names the mistakes that senders make. Nothing here changes what prints.
//!
//! Each checker watches the job go by, and warns only on evidence that a correct job cannot give.
//! `docs/troubleshooting.md` describes the mistakes for users.

mod direction;
mod encoding;
mod evidence;
mod format;
mod framing;
mod garble;
mod lengths;
mod mangling;
mod repair;
mod spill;
mod strips;
mod syntax;
mod text;

pub use self::format::FormatChecker;
pub use self::framing::FramingChecker;
pub use self::mangling::ManglingChecker;
pub use self::spill::SpillChecker;
pub use self::strips::{SpacingCommand, StripChecker};
pub use self::syntax::{Framing, LengthField, Reading, Syntax};
pub use self::text::TextChecker;
