//! The rows for feeds, positions, margins, tabs and page mode.

use super::{StarParsed, StarRow, digit, not_emulated_if_on, pick};
use crate::device::composer::Alignment;
use crate::lang::star::command::{StarCommand, StarFeed, StarLayout, StarPage};
use crate::lang::table::{AllowedAt, Read, Reader, Stop, bad};
use crate::raster::{Rect, Turn};
use crate::units::Dots;

/// Star's two line spacings are 3 mm and 4 mm.
const NARROW_LINES: Dots = Dots(24);
const WIDE_LINES: Dots = Dots(32);
/// `ESC C NUL` counts in units of 24 mm.
const PAGE_UNIT: Dots = Dots(192);
const MOST_TAB_STOPS: usize = 16;
/// A list of tab stops that has no NUL is given up after this many bytes.
const LONGEST_TAB_LIST: usize = 255;

const ALIGNMENTS: [Alignment; 3] = [Alignment::Left, Alignment::Centre, Alignment::Right];
const DIRECTIONS: [Turn; 4] = [Turn::None, Turn::Left, Turn::Half, Turn::Right];

pub const COMMON: &[StarRow] = &[
    StarRow::new("LF", "Print and feed a line", |_| feed(StarFeed::Lines(1))),
    StarRow::new("CR", "Carriage return", |_| feed(StarFeed::CarriageReturn)),
    StarRow::new("ESC a", "Print and feed lines", |r| {
        feed(StarFeed::Lines(r.byte_in(1..=127)?))
    }),
    StarRow::new("ESC J", "Print and feed", |r| {
        feed(StarFeed::Dots(Dots(2) * r.byte_in(1..=255)?))
    }),
    StarRow::new("ESC I", "Print and feed", |r| {
        feed(StarFeed::Dots(r.byte_in(1..=255)?.into()))
    }),
    StarRow::new("ESC 0", "Set line spacing", |_| {
        layout(StarLayout::LineSpacing(NARROW_LINES))
    }),
    StarRow::new("FF", "Print and feed to the next page", |_| {
        feed(StarFeed::NextPage)
    })
    .at(AllowedAt::Standard),
    StarRow::new("ESC C", "Set page length", |r| {
        match r.byte_in(0..=127)? {
            0 => layout(StarLayout::PageLength(PAGE_UNIT * r.byte_in(1..=22)?)),
            lines => layout(StarLayout::PageLines(lines)),
        }
    }),
    StarRow::new("ESC N", "Set the bottom margin", |r| {
        not_emulated_if_on(r, 1, "the bottom margin")
    }),
    StarRow::new("ESC O", "Cancel the bottom margin", |_| {
        Ok(StarCommand::Nothing)
    }),
    StarRow::new("VT", "Vertical tab", |_| feed(StarFeed::VerticalTab)).at(AllowedAt::Standard),
    StarRow::new("ESC B", "Set vertical tab positions", |r| {
        layout(StarLayout::VerticalTabStops(tab_stops(r)?))
    }),
    StarRow::new("HT", "Horizontal tab", |_| layout(StarLayout::Tab)),
    StarRow::new("ESC D", "Set tab positions", |r| {
        layout(StarLayout::TabStops(tab_stops(r)?))
    }),
    StarRow::new("ESC l", "Set left margin", |r| {
        layout(StarLayout::LeftMargin(r.byte()?))
    }),
    StarRow::new("ESC Q", "Set right margin", |r| {
        layout(StarLayout::RightMargin(r.byte()?))
    }),
    StarRow::new("ESC GS A", "Set print position", |r| {
        layout(StarLayout::Absolute(r.word()?.into()))
    }),
    StarRow::new("ESC GS R", "Move print position", |r| {
        layout(StarLayout::Relative(signed_dots(r)?))
    }),
    StarRow::new("ESC GS a", "Align", |r| {
        layout(StarLayout::Align(pick(r, &ALIGNMENTS)?))
    }),
];

pub const LINE: &[StarRow] = &[
    StarRow::new("ESC z (4 mm)", "Set line spacing", |r| {
        digit(r, "the parameter", 1..=1)?;
        layout(StarLayout::LineSpacing(WIDE_LINES))
    }),
    StarRow::new(
        "ESC GS P (no page mode)",
        "Page mode, which is read and ignored",
        absent_page_mode,
    ),
];

pub const PRNT: &[StarRow] = &[
    StarRow::new("ESC z (3 or 4 mm)", "Set line spacing", |r| {
        layout(StarLayout::LineSpacing(pick(
            r,
            &[NARROW_LINES, WIDE_LINES],
        )?))
    }),
    StarRow::new("ESC GS P 0", "Enter page mode", |_| page(StarPage::Begin))
        .at(AllowedAt::StandardLineStart),
    StarRow::new("ESC GS P 1", "Drop the page and leave page mode", |_| {
        page(StarPage::Discard)
    })
    .at(AllowedAt::Page),
    StarRow::new("ESC GS P 2", "Set the page's print direction", |r| {
        page(StarPage::Direction(pick(r, &DIRECTIONS)?))
    }),
    StarRow::new("ESC GS P 3", "Set the page area", page_area),
    StarRow::new("ESC GS P 4", "Set the baseline", |r| {
        page(StarPage::Baseline(r.word()?.into()))
    })
    .at(AllowedAt::Page),
    StarRow::new("ESC GS P 5", "Move the baseline", |r| {
        page(StarPage::MoveBaseline(signed_dots(r)?))
    })
    .at(AllowedAt::Page),
    StarRow::new("ESC GS P 6", "Print the page and keep it", |_| {
        page(StarPage::Print { keep: true })
    })
    .at(AllowedAt::Page),
    StarRow::new("ESC GS P 7", "Print the page and leave page mode", |_| {
        page(StarPage::Print { keep: false })
    })
    .at(AllowedAt::Page),
    StarRow::new("ESC GS P 8", "Clear the page area", |_| {
        page(StarPage::ClearArea)
    })
    .at(AllowedAt::Page),
];

fn feed<'a>(feed: StarFeed) -> StarParsed<'a> {
    Ok(StarCommand::Feed(feed))
}

fn layout(layout: StarLayout<'_>) -> StarParsed<'_> {
    Ok(StarCommand::Layout(layout))
}

fn page<'a>(page: StarPage) -> StarParsed<'a> {
    Ok(StarCommand::Page(page))
}

fn signed_dots(r: &mut Reader<'_, '_>) -> Read<Dots> {
    Ok(Dots(r.word()?.cast_signed().into()))
}

/// The stops must rise. The first that does not is dropped, with all the rest up to the NUL.
fn tab_stops<'a>(r: &mut Reader<'a, '_>) -> Read<&'a [u8]> {
    let list = r.until_nul(LONGEST_TAB_LIST)?;
    let rising = list.chunk_by(|a, b| a < b).next().unwrap_or_default();
    Ok(&rising[..rising.len().min(MOST_TAB_STOPS)])
}

fn page_area<'a>(r: &mut Reader<'a, '_>) -> StarParsed<'a> {
    let area = Rect {
        x: r.word()?.into(),
        y: r.word()?.into(),
        width: r.word()?.into(),
        height: r.word()?.into(),
    };
    if area.width == Dots::ZERO || area.height == Dots::ZERO {
        return bad("the area's width and height must be more than 0");
    }
    page(StarPage::Area(area))
}

/// Reads and ignores a page mode command, on a model that has no page mode.
fn absent_page_mode<'a>(r: &mut Reader<'a, '_>) -> StarParsed<'a> {
    let parameters = match r.byte()? {
        b'2' => 1,
        b'3' => 8,
        b'4' | b'5' => 2,
        _ => 0,
    };
    r.take(parameters)?;
    Err(Stop::Ignored(
        "this model has no page mode, so what follows prints line by line; star-mc-print3 has it",
    ))
}
