//! The rows of raster mode. Their numbers are decimal digits, ended by NUL.

use std::ops::RangeInclusive;

use super::machine::terminal;
use super::{StarParsed, StarRow, skip};
use crate::lang::star::command::{
    EndingMode, PageEnding, StarCommand, StarCut, StarMachine, StarRaster, StarStatus,
};
use crate::lang::star::raster::LONGEST_PAGE;
use crate::lang::table::{AllowedAt, Read, Reader, bad, within};
use crate::units::Dots;

const MOST_DIGITS: usize = 255;
const SHORTEST_PAGE: i32 = 200;

pub const COMMON: &[StarRow] = &[
    StarRow::new("ESC * r A", "Enter raster mode", |_| {
        raster(StarRaster::Enter)
    })
    .at(AllowedAt::Standard),
    StarRow::new("ESC * r R", "Initialize raster mode", |_| {
        raster(StarRaster::Initialize)
    }),
    StarRow::new("ESC * r B", "Leave raster mode", |_| {
        raster(StarRaster::Leave)
    }),
    StarRow::new("ESC * r C", "Clear the rows that are waiting", |_| {
        raster(StarRaster::Clear)
    }),
    StarRow::new("b", "Raster row", |r| {
        let dots = row_dots(r)?;
        raster(StarRaster::Row {
            dots,
            advances: true,
        })
    }),
    StarRow::new("k", "Raster row, which the next one overprints", |r| {
        let dots = row_dots(r)?;
        raster(StarRaster::Row {
            dots,
            advances: false,
        })
    }),
    StarRow::new("ESC * r Y", "Move down", |r| {
        // A move that is longer than the longest page is cut down to that.
        raster(StarRaster::MoveDown(Dots(number(r)?).min(LONGEST_PAGE)))
    }),
    StarRow::new("ESC * r m l", "Set the raster left margin", |r| {
        raster(StarRaster::LeftMargin(margin(r)?))
    }),
    StarRow::new("ESC * r m r", "Set the raster right margin", |r| {
        raster(StarRaster::RightMargin(margin(r)?))
    }),
    StarRow::new("ESC * r E", "Set the EOT mode", |r| {
        set_ending(EndingMode::Eot, r)
    }),
    StarRow::new("ESC * r F", "Set the FF mode", |r| {
        set_ending(EndingMode::Ff, r)
    }),
    StarRow::new("ESC FF EOT", "Print, and run the EOT mode", |_| {
        raster(StarRaster::End(EndingMode::Eot))
    }),
    StarRow::new("ESC FF NUL", "Print, and run the FF mode", |_| {
        raster(StarRaster::End(EndingMode::Ff))
    }),
    StarRow::new("ESC * r D", "Pulse the drawers", |r| {
        let bits = number_in(r, 0..=3)?;
        raster(StarRaster::Drawers {
            first: bits & 1 != 0,
            second: bits & 2 != 0,
        })
    }),
    StarRow::new("ESC * r Q", "Set raster print quality", skip_number),
    StarRow::new("ESC * r K", "Set raster print colour", skip_number),
    StarRow::new("ESC * r T", "Set the raster top margin", skip_number),
    StarRow::new("ESC * r t", "Set the raster top margin", skip_number),
];

pub const WITH_FONTS: &[StarRow] = &[
    StarRow::new("ESC * r P", "Set the raster page length", |r| {
        page_length(r, 1)
    }),
    StarRow::new("ESC * r N", "Drop the next bytes", |r| {
        let count = number_in(r, 1..=9999)?;
        skip(r, count as usize)
    }),
    StarRow::new("ESC * r V", "Sound the buzzer with its times", |r| {
        let terminal = terminal(r)?;
        let count = number_in(r, 1..=20)? as u8;
        Ok(StarCommand::Machine(StarMachine::RingBuzzer {
            terminal,
            count,
        }))
    }),
    StarRow::new("ESC * r e (document)", "A document's start or end", |r| {
        Ok(StarCommand::Status(match number_in(r, 3..=4)? {
            3 => StarStatus::BeginDocument,
            _ => StarStatus::EndDocument,
        }))
    }),
];

pub const GRAPHIC: &[StarRow] = &[
    StarRow::new("ESC * r P (from 200)", "Set the raster page length", |r| {
        page_length(r, SHORTEST_PAGE)
    }),
    StarRow::new("ESC * r a", "Start a block, in raster mode", |_| {
        raster(StarRaster::Enter)
    }),
    StarRow::new("ESC * r b", "End the block", |_| {
        raster(StarRaster::EndBlock)
    }),
    StarRow::new("ESC * r e (EM mode)", "Set the EM mode", |r| {
        set_ending(EndingMode::Em, r)
    }),
    StarRow::new("ESC FF EM", "Print, and run the EM mode", |_| {
        raster(StarRaster::End(EndingMode::Em))
    }),
    StarRow::new("ESC FF LF", "Print the rows that are waiting", |_| {
        raster(StarRaster::Print)
    }),
];

fn raster(command: StarRaster<'_>) -> StarParsed<'_> {
    Ok(StarCommand::Raster(command))
}

fn row_dots<'a>(r: &mut Reader<'a, '_>) -> Read<&'a [u8]> {
    let length = r.word()?;
    r.take(length.into())
}

fn number(r: &mut Reader<'_, '_>) -> Read<i32> {
    let mut value: i32 = 0;
    for _ in 0..=MOST_DIGITS {
        match r.byte()? {
            0 => return Ok(value),
            byte @ b'0'..=b'9' => {
                value = value
                    .saturating_mul(10)
                    .saturating_add((byte - b'0').into());
            }
            byte => {
                return bad(format!(
                    "its number is written in ASCII digits and ended by NUL, but has the byte {byte:02X}h"
                ));
            }
        }
    }
    bad(format!(
        "no NUL ends its number within {MOST_DIGITS} digits"
    ))
}

fn number_in(r: &mut Reader<'_, '_>, range: RangeInclusive<i32>) -> Read<i32> {
    within("the number", number(r)?, range)
}

fn skip_number<'a>(r: &mut Reader<'a, '_>) -> StarParsed<'a> {
    number(r)?;
    Ok(StarCommand::Nothing)
}

/// Margins are given in bytes, of eight dots each.
fn margin(r: &mut Reader<'_, '_>) -> Read<Dots> {
    let most = r.profile().width_dots.0 / 8 - 1;
    Ok(Dots(8 * number_in(r, 0..=most)?))
}

fn page_length<'a>(r: &mut Reader<'a, '_>, least: i32) -> StarParsed<'a> {
    let length = match number(r)? {
        0 => None,
        rows => Some(Dots(within("the length", rows, least..=LONGEST_PAGE.0)?)),
    };
    raster(StarRaster::PageLength(length))
}

fn set_ending<'a>(mode: EndingMode, r: &mut Reader<'a, '_>) -> StarParsed<'a> {
    let ending = match number(r)? {
        0 => None,
        1 => Some(PageEnding::Stay),
        // 3 feeds to the tear bar, and a model that has a cutter feeds to that instead.
        2 | 3 => Some(PageEnding::FeedToCutter),
        number @ (8 | 9 | 12 | 13) => Some(PageEnding::Cut(StarCut {
            partial: matches!(number, 12 | 13),
            feeds: matches!(number, 9 | 13),
        })),
        n => {
            return bad(format!(
                "the mode is {n}, but this model takes 0 to 3, 8, 9, 12 or 13"
            ));
        }
    };
    raster(StarRaster::SetEnding(mode, ending))
}
