//! What the search for a misplaced end needs to know of a language's commands.

use std::borrow::Cow;
use std::ops::Range;

pub trait Syntax {
    fn framing(&self, command: &[u8]) -> Framing;
    fn read(&self, bytes: &[u8]) -> Reading;
}

/// How a command says where it ends.
#[derive(Debug, Clone)]
pub enum Framing {
    /// It has a set number of parameters.
    Fixed,
    /// Any bytes may come in it, and nothing tells whether they are right.
    Opaque,
    /// A list of numbers runs up to a NUL.
    List { start: usize },
    /// Printable data runs up to a terminator.
    Terminated { start: usize, terminator: u8 },
    /// Parameters follow their length.
    Function(LengthField),
    /// The data of a barcode follows its length.
    Barcode(LengthField),
    /// The data of a 2D symbol follows its length. Another command prints it.
    Symbol(LengthField),
    /// Rows or columns of dots follow their count.
    Picture(LengthField),
}

/// A number in a command, low byte first, that counts what comes after it.
#[derive(Debug, Clone)]
pub struct LengthField {
    pub bytes: Range<usize>,
    /// The data has this many bytes for each unit of the number, such as the bytes in one row of a picture.
    pub unit: usize,
}

impl LengthField {
    pub fn of_bytes(bytes: Range<usize>) -> Self {
        Self { bytes, unit: 1 }
    }
}

/// What a model makes of some bytes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Reading {
    /// A command that the model has, with nothing wrong in it.
    Command {
        name: Cow<'static, str>,
        length: usize,
    },
    /// The start of a command that the model has.
    Incomplete {
        name: String,
        least_length: usize,
    },
    Other,
}
