//! Star's command table, and which of its rows each of Star's three languages has.
//!
//! The rows follow the STAR Line Mode Command Specifications, rev. 1.12, and the STAR Graphic Mode
//! Command Specifications, rev. 2.31. What only StarPRNT has comes from its client libraries.

mod codes;
mod layout;
mod machine;
mod pictures;
mod raster;
mod text;

use std::ops::RangeInclusive;

pub use self::codes::SYMBOLOGIES;
use super::command::StarCommand;
use crate::lang::table::{Read, Reader, Row, bad};
use crate::profile::Emulation;

type StarParsed<'a> = Read<StarCommand<'a>>;
pub type StarParser = for<'a, 'p> fn(&mut Reader<'a, 'p>) -> StarParsed<'a>;
pub type StarRow = Row<StarParser>;

/// Some rows, and the languages that have them.
pub struct Family {
    pub rows: &'static [StarRow],
    pub languages: &'static [Emulation],
}

const ALL: &[Emulation] = &[
    Emulation::StarLine,
    Emulation::StarPrnt,
    Emulation::StarGraphic,
];
const WITH_FONTS: &[Emulation] = &[Emulation::StarLine, Emulation::StarPrnt];
const PRNT_AND_GRAPHIC: &[Emulation] = &[Emulation::StarPrnt, Emulation::StarGraphic];
const LINE: &[Emulation] = &[Emulation::StarLine];
const PRNT: &[Emulation] = &[Emulation::StarPrnt];
const GRAPHIC: &[Emulation] = &[Emulation::StarGraphic];

const fn family(rows: &'static [StarRow], languages: &'static [Emulation]) -> Family {
    Family { rows, languages }
}

pub static FAMILIES: &[Family] = &[
    family(text::COMMON, WITH_FONTS),
    family(text::LINE, LINE),
    family(text::PRNT, PRNT),
    family(layout::COMMON, WITH_FONTS),
    family(layout::LINE, LINE),
    family(layout::PRNT, PRNT),
    family(pictures::COMMON, WITH_FONTS),
    family(pictures::PRNT, PRNT),
    family(codes::COMMON, WITH_FONTS),
    family(machine::COMMON, ALL),
    family(machine::WITH_FONTS, WITH_FONTS),
    family(machine::LINE, LINE),
    family(machine::PRNT_AND_GRAPHIC, PRNT_AND_GRAPHIC),
    family(machine::GRAPHIC, GRAPHIC),
    family(raster::COMMON, ALL),
    family(raster::WITH_FONTS, WITH_FONTS),
    family(raster::GRAPHIC, GRAPHIC),
];

/// The commands of one language. ESC/POS has none of them.
pub fn rows(language: Emulation) -> impl Iterator<Item = &'static StarRow> {
    FAMILIES
        .iter()
        .filter(move |family| family.languages.contains(&language))
        .flat_map(|family| family.rows)
}

/// Star takes most small parameters as a number or as its hex digit: 10 or `"A"`.
fn digit_value(byte: u8) -> u8 {
    match byte {
        b'0'..=b'9' => byte - b'0',
        b'A'..=b'F' => byte - b'A' + 10,
        _ => byte,
    }
}

/// Checks a parameter that may be a number or its hex digit. `what` names it in the warning.
fn digit_within(what: &str, byte: u8, range: RangeInclusive<u8>) -> Read<u8> {
    let value = digit_value(byte);
    if range.contains(&value) {
        return Ok(value);
    }
    let (least, most) = range.into_inner();
    bad(format!(
        "{what} is {byte}, but this model takes {least} to {most}, as a byte or as a digit"
    ))
}

fn digit(r: &mut Reader<'_, '_>, what: &str, range: RangeInclusive<u8>) -> Read<u8> {
    digit_within(what, r.byte()?, range)
}

/// Reads a parameter that picks from a list.
fn pick<T: Copy>(r: &mut Reader<'_, '_>, choices: &[T]) -> Read<T> {
    let last = choices.len() as u8 - 1;
    let index = digit(r, "the parameter", 0..=last)?;
    Ok(choices[usize::from(index)])
}

fn on_or_off(r: &mut Reader<'_, '_>) -> Read<bool> {
    pick(r, &[false, true])
}

/// Reads the parameters of a command that leaves no trace.
fn skip<'a>(r: &mut Reader<'a, '_>, count: usize) -> StarParsed<'a> {
    r.take(count)?;
    Ok(StarCommand::Nothing)
}

/// Reads the parameters of a command whose effect tillroll lacks, unless all of them are zero,
/// which turns that effect off.
fn not_emulated_if_on<'a>(
    r: &mut Reader<'a, '_>,
    count: usize,
    effect: &'static str,
) -> StarParsed<'a> {
    let is_off = r.take(count)?.iter().all(|&byte| digit_value(byte) == 0);
    Ok(if is_off {
        StarCommand::Nothing
    } else {
        StarCommand::NotEmulated(effect)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_language_has_two_rows_for_the_same_bytes() {
        for &language in ALL {
            let mut prefixes: Vec<_> = rows(language).map(|row| row.spec.prefix()).collect();
            prefixes.sort();
            for pair in prefixes.windows(2) {
                assert_ne!(pair[0], pair[1], "{language}");
            }
        }
    }

    #[test]
    fn every_word_of_a_name_is_a_byte() {
        for row in FAMILIES.iter().flat_map(|family| family.rows) {
            let words = row.spec.name().split(' ').count();
            assert_eq!(row.spec.prefix().len(), words, "{}", row.spec.id);
        }
    }

    #[test]
    fn a_parameter_may_be_its_hex_digit() {
        assert_eq!(digit_within("n", b'F', 0..=15).unwrap(), 15);
        assert_eq!(digit_within("n", 15, 0..=15).unwrap(), 15);
        assert!(digit_within("n", b'6', 0..=5).is_err());
    }
}
