//! Every ESC/POS command of every model, each described once. A profile picks from these by id.

mod barcodes;
mod drawing;
mod hardware;
mod kiosk;
mod layout;
mod pictures;
mod programs;
mod set_up;
mod sized_symbols;
mod status;
mod symbols;
mod text;

use super::Command;
use crate::lang::table::{Read, Reader, Row};

pub type EscPosParser = for<'a, 'p> fn(&mut Reader<'a, 'p>) -> Parsed<'a>;
type Parsed<'a> = Read<Command<'a>>;
/// The rows of one family of commands.
type FamilyRows = &'static [Row<EscPosParser>];

pub fn rows() -> impl Iterator<Item = &'static Row<EscPosParser>> {
    let families = [
        text::TABLE,
        layout::TABLE,
        pictures::TABLE,
        barcodes::TABLE,
        symbols::TABLE,
        programs::TABLE,
        hardware::TABLE,
        status::TABLE,
        set_up::TABLE,
        drawing::TABLE,
        kiosk::TABLE,
    ];
    families.into_iter().flatten()
}

const fn command(id: &'static str, title: &'static str, parse: EscPosParser) -> Row<EscPosParser> {
    Row::new(id, title, parse)
}

/// Reads past the parameters of a command that changes nothing on a thermal roll.
fn skip<'a>(r: &mut Reader<'a, '_>, count: usize) -> Parsed<'a> {
    r.take(count)?;
    Ok(Command::Nothing)
}

/// Like [`skip`], for a command that gives its own length.
fn skip_by_length<'a>(r: &mut Reader<'a, '_>) -> Parsed<'a> {
    r.sized(|_| Ok(Command::Nothing))
}
