//! Lines, rectangles and batches, which ePOS-Print's elements become.

use super::{FamilyRows, Parsed, command};
use crate::lang::escpos::{Command, DrawCommand, LineStyle};
use crate::lang::table::{AllowedAt, Read, Reader, Stop, bad};
use crate::units::{Dots, Motion};

// The functions of `GS ( Q`.
const LINE: u8 = 48;
const RECTANGLE: u8 = 49;
const HORIZONTAL_LINE: u8 = 50;
const VERTICAL_LINE: u8 = 51;

pub static TABLE: FamilyRows = &[
    command("GS ( Q", "Draw a line or a rectangle", |r| {
        r.sized(drawing_function)
    }),
    command("ESC ( Y", "Begin or print a batch", |r| {
        r.sized(|r| {
            let begins = r.pick(&[false, true])?;
            let is_turned = r.pick(&[false, true])?;
            // A batch that is not turned over leaves the same paper as no batch.
            Ok(Command::Draw(DrawCommand::Batch(begins && is_turned)))
        })
    })
    .at(AllowedAt::StandardLineStart),
];

fn drawing_function<'a>(r: &mut Reader<'a, '_>) -> Parsed<'a> {
    let function = r.named_byte("the function", LINE..=VERTICAL_LINE)?;
    let context = r.context();
    let command = match function {
        LINE | RECTANGLE if !context.page_mode => {
            return Err(Stop::Ignored(
                "this function only works in page mode, which ESC L starts",
            ));
        }
        HORIZONTAL_LINE | VERTICAL_LINE if context.page_mode => {
            return Err(Stop::Ignored("this function does not work in page mode"));
        }
        HORIZONTAL_LINE if !context.line_empty => {
            return Err(Stop::Ignored(
                "this function only works at the start of a line; send LF first",
            ));
        }
        LINE => {
            let ends @ [x1, y1, x2, y2] = two_points(r)?;
            if x1 != x2 && y1 != y2 {
                return bad("a line must be horizontal or vertical");
            }
            DrawCommand::Line(ends, line_style(r)?)
        }
        RECTANGLE => DrawCommand::Rectangle(two_points(r)?, line_style(r)?),
        HORIZONTAL_LINE => DrawCommand::HorizontalLine {
            ends: [r.long_motion()?, r.long_motion()?],
            feed: r.motion()?,
            style: line_style(r)?,
        },
        _ => {
            let x = r.long_motion()?;
            let begins = r.pick(&[false, true])?;
            let style = line_style(r)?;
            DrawCommand::VerticalLine(x, begins.then_some(style))
        }
    };
    Ok(Command::Draw(command))
}

fn two_points(r: &mut Reader<'_, '_>) -> Read<[Motion; 4]> {
    Ok([
        r.long_motion()?,
        r.long_motion()?,
        r.long_motion()?,
        r.long_motion()?,
    ])
}

/// Styles 1 to 3 are thin, medium and thick, and 4 to 6 are the same with two strokes.
fn line_style(r: &mut Reader<'_, '_>) -> Read<LineStyle> {
    const THICKNESSES: [Dots; 3] = [Dots(1), Dots(2), Dots(4)];
    r.named_byte("c", 1..=1)?;
    let index = usize::from(r.named_byte("the style", 1..=6)? - 1);
    Ok(LineStyle {
        thickness: THICKNESSES[index % 3],
        double: index >= 3,
    })
}
