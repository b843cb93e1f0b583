//! Positions, feeds and page mode.

use super::{FamilyRows, Parsed, command};
use crate::lang::escpos::{
    Alignment, Command, FeedCommand, LayoutCommand, PageCommand, StyleCommand,
};
use crate::lang::table::{AllowedAt, Read, Reader, bad, within};
use crate::profile::Quirk;
use crate::raster::Turn;
use crate::units::{Dots, Motion, PerInch};

const MOST_TABS: usize = 32;
const DIRECTIONS: [Turn; 4] = [Turn::None, Turn::Left, Turn::Half, Turn::Right];

fn layout(layout: LayoutCommand<'_>) -> Parsed<'_> {
    Ok(Command::Layout(layout))
}

fn feed<'a>(feed: FeedCommand) -> Parsed<'a> {
    Ok(Command::Feed(feed))
}

fn page<'a>(page: PageCommand) -> Parsed<'a> {
    Ok(Command::Page(page))
}

pub static TABLE: FamilyRows = &[
    command("LF", "Print and feed a line", |_| feed(FeedCommand::Line)),
    command("CR", "Carriage return", |_| {
        feed(FeedCommand::CarriageReturn)
    }),
    command("ESC d", "Print and feed lines", |r| {
        feed(FeedCommand::Lines(r.byte()?))
    }),
    command("ESC J", "Print and feed", |r| {
        feed(FeedCommand::Forward(r.motion()?))
    }),
    command("ESC j", "Print and feed backwards", |r| {
        feed(FeedCommand::Backward(r.motion()?))
    }),
    command("ESC e", "Print and feed lines backwards", |r| {
        feed(FeedCommand::BackLines(r.byte()?))
    }),
    command("GS FF", "Feed to the next black mark", |_| {
        feed(FeedCommand::NextMark)
    }),
    command("DC2 l", "Feed to the next label", |_| {
        feed(FeedCommand::NextLabel)
    }),
    command("FF", "Print the page and leave page mode", |_| {
        page(PageCommand::Print { keep: false })
    })
    .at(AllowedAt::Page),
    command("FF (or line feed)", "Print the page, or feed a line", |r| {
        form_feed(r, FeedCommand::Line)
    }),
    command(
        "FF (page length)",
        "Print the page, or feed to the next",
        |r| form_feed(r, FeedCommand::NextPage),
    ),
    command("ESC C", "Set page length", |r| {
        layout(LayoutCommand::PageLines(r.byte_in(1..=255)?))
    }),
    command("ESC 2", "Set line spacing", |_| {
        layout(LayoutCommand::LineSpacing(None))
    }),
    command("ESC 3", "Set line spacing", |r| {
        layout(LayoutCommand::LineSpacing(Some(r.motion()?)))
    }),
    command("ESC A", "Set line spacing", |r| {
        layout(LayoutCommand::LineSpacing(Some(r.motion()?)))
    }),
    command("ESC 0", "Set line spacing", |_| {
        layout(LayoutCommand::LineSpacing(Some(Motion(16))))
    }),
    command("HT", "Horizontal tab", |_| layout(LayoutCommand::Tab)),
    command("ESC D", "Set tab positions", |r| {
        tab_stops(r, MOST_TABS, u8::le)
    }),
    command("ESC D (equal allowed)", "Set tab positions", |r| {
        tab_stops(r, MOST_TABS, u8::lt)
    }),
    command("ESC D (excess ignored)", "Set tab positions", |r| {
        tab_stops(r, usize::MAX, u8::le)
    }),
    command("ESC $", "Set print position", |r| {
        layout(LayoutCommand::Absolute(r.long_motion()?))
    }),
    command("ESC $ (to 511)", "Set print position", |r| {
        layout(LayoutCommand::Absolute(position(r, 511)?))
    }),
    command("ESC $ (to 127)", "Set print position", |r| {
        layout(LayoutCommand::Indent(position(r, 127)?))
    })
    .at(AllowedAt::LineStart),
    command("ESC \\", "Move print position", |r| {
        layout(LayoutCommand::Relative(r.signed_motion()?))
    }),
    command("ESC a", "Align", |r| {
        layout(LayoutCommand::Align(r.pick(&[
            Alignment::Left,
            Alignment::Centre,
            Alignment::Right,
        ])?))
    })
    .at(AllowedAt::LineStart),
    command("GS L", "Set left margin", |r| {
        layout(LayoutCommand::LeftMargin(r.long_motion()?))
    })
    .at(AllowedAt::LineStart),
    command("GS W", "Set print area width", |r| {
        let mut width = r.long_motion()?;
        if width == Motion(0) && r.profile().has(Quirk::ZeroAreaWidthIsFull) {
            width = Motion(u16::MAX.into());
        }
        layout(LayoutCommand::AreaWidth(width))
    })
    .at(AllowedAt::LineStart),
    command("GS T", "Return to the start of the line", |r| {
        layout(LayoutCommand::Restart {
            print: r.pick(&[false, true])?,
        })
    })
    .at(AllowedAt::Standard),
    command("GS P", "Set motion units", |r| {
        motion_units(r.array()?.map(u16::from))
    }),
    command("GS P (four bytes)", "Set motion units", |r| {
        let (x, y) = (r.word()?, r.word()?);
        motion_units([within("x", x, 0..=360)?, within("y", y, 0..=360)?])
    }),
    command("ESC L", "Enter page mode", |_| page(PageCommand::Begin))
        .at(AllowedAt::StandardLineStart),
    command("ESC S", "Drop the page and leave page mode", |_| {
        page(PageCommand::Discard)
    })
    .at(AllowedAt::Page),
    command("ESC FF", "Print the page and keep it", |_| {
        page(PageCommand::Print { keep: true })
    })
    .at(AllowedAt::Page),
    command("CAN", "Clear the page area", |_| page(PageCommand::Cancel)).at(AllowedAt::Page),
    command("CAN (line too)", "Clear the page area, or the line", |_| {
        page(PageCommand::Cancel)
    }),
    command("ESC W", "Set the page area", |r| {
        page(PageCommand::Area(area(r)?))
    }),
    command(
        "ESC W (or double width)",
        "Set the page area, or double width",
        |r| {
            if !r.context().page_mode {
                return Ok(Command::Style(StyleCommand::DoubleWidth(r.low_bit()?)));
            }
            let area = area(r)?;
            let [Motion(x), Motion(y), _, _] = area;
            within("the origin", x.max(y), 0..=830)?;
            page(PageCommand::Area(area))
        },
    ),
    command("ESC T", "Set the page's print direction", |r| {
        page(PageCommand::Direction(r.pick(&DIRECTIONS)?))
    }),
    command("ESC T (page only)", "Set the page's print direction", |r| {
        page(PageCommand::Direction(r.pick(&DIRECTIONS)?))
    })
    .at(AllowedAt::Page),
    command("GS $", "Set the baseline", |r| {
        page(PageCommand::Absolute(r.long_motion()?))
    })
    .at(AllowedAt::Page),
    command("GS \\", "Move the baseline", |r| {
        page(PageCommand::Relative(r.signed_motion()?))
    })
    .at(AllowedAt::Page),
    command("ESC l", "Draw a line", |r| {
        let thickness = r.byte()?;
        let (x1, y1) = point(r)?;
        let (x2, y2) = point(r)?;
        if x1 != x2 && y1 != y2 {
            return bad("a line must be horizontal or vertical");
        }
        page(PageCommand::Line {
            thickness,
            from: (x1, y1),
            to: (x2, y2),
        })
    })
    .at(AllowedAt::Page),
];

fn form_feed<'a>(r: &Reader<'a, '_>, in_standard_mode: FeedCommand) -> Parsed<'a> {
    if r.context().page_mode {
        page(PageCommand::Print { keep: false })
    } else {
        feed(in_standard_mode)
    }
}

fn position(r: &mut Reader<'_, '_>, most: u16) -> Read<Motion> {
    Ok(Motion(within("the position", r.word()?, 0..=most)?.into()))
}

fn point(r: &mut Reader<'_, '_>) -> Read<(Dots, Dots)> {
    Ok((r.word()?.into(), r.word()?.into()))
}

/// A unit of 0 stands for the model's default.
fn motion_units<'a>(units: [u16; 2]) -> Parsed<'a> {
    layout(LayoutCommand::MotionUnits(
        units.map(|unit| (unit > 0).then_some(PerInch(unit))),
    ))
}

fn area(r: &mut Reader<'_, '_>) -> Read<[Motion; 4]> {
    let x = r.long_motion()?;
    let y = r.long_motion()?;
    let width = r.long_motion()?;
    let height = r.long_motion()?;
    if width == Motion(0) || height == Motion(0) {
        bad("the area's width and height must be more than 0")
    } else {
        Ok([x, y, width, height])
    }
}

/// Reads columns up to a NUL, or until `most_read` have come. A column that is out of order ends the list too:
/// `is_out_of_order` is given that column and the one before it.
fn tab_stops<'a>(
    r: &mut Reader<'a, '_>,
    most_read: usize,
    is_out_of_order: fn(&u8, &u8) -> bool,
) -> Parsed<'a> {
    let start = r.position();
    let mut count = 0;
    let mut previous = 0;
    loop {
        let column = r.byte()?;
        if column != 0 && count == most_read {
            r.give_back_byte();
            break;
        }
        if column == 0 || is_out_of_order(&column, &previous) {
            break;
        }
        count += 1;
        previous = column;
    }
    layout(LayoutCommand::TabStops(
        &r.since(start)[..count.min(MOST_TABS)],
    ))
}
