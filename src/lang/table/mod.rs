//! What every language's command table is made of.
//!
//! A language describes each of its commands once, as a [`Row`]: an id, a title and a parser. The
//! interpreter, `explain`, the inspector and the docs all work from those rows. A profile picks the
//! ones that its model has, by id, and a [`Decoder`] finds them in the bytes of a job.

mod decoder;
mod reader;
mod spec;

pub use decoder::{Decoded, Decoder, Incomplete, Outcome};
pub use reader::{Context, LONGEST_COMMAND, Read, Reader, Stop, bad, within};
pub use spec::{AllowedAt, Row, Spec, mnemonic};
