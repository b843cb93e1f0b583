//! Commands that move the print position or the paper, and those of page mode.

use crate::device::composer::{Advance, CharacterWidth, PrintArea};
use crate::device::{Composer, Device, FeedTarget, Recorder};
use crate::lang::star::command::{StarFeed, StarLayout, StarPage};
use crate::lang::star::modes::LayoutModes;
use crate::paper::DiagnosticCode;
use crate::profile::CarriageReturn;
use crate::units::Dots;

/// Margins must leave 36 mm between them.
const NARROWEST_AREA: Dots = Dots(288);

pub fn perform(command: StarLayout<'_>, modes: &mut LayoutModes, device: &mut Device) {
    let Device {
        composer,
        hardware,
        recorder,
        ..
    } = device;
    let pitch = composer.text_style(CharacterWidth::Half).pitch();
    let line_spacing = composer.spacing().line;
    match command {
        StarLayout::LineSpacing(dots) => composer.set_line_spacing(dots),
        StarLayout::Align(alignment) => composer.set_alignment(alignment),
        StarLayout::LeftMargin(columns) => {
            set_margins(
                pitch * columns,
                modes.right_margin,
                modes,
                composer,
                recorder,
            );
        }
        StarLayout::RightMargin(columns) => {
            let right = (pitch * columns).min(composer.printable_width());
            set_margins(modes.left_margin, right, modes, composer, recorder);
        }
        StarLayout::Absolute(x) => composer.move_to(x, recorder),
        StarLayout::Relative(dots) => composer.move_to(composer.position() + dots, recorder),
        StarLayout::Tab => tab(modes, composer, recorder),
        StarLayout::TabStops(columns) => {
            let stops = columns.iter().map(|&column| pitch * column).collect();
            if composer.is_in_page_mode() {
                modes.page_tab_stops = stops;
            } else {
                modes.tab_stops = stops;
            }
        }
        StarLayout::VerticalTabStops(lines) => {
            modes.vertical_tab_stops = lines.iter().map(|&line| line_spacing * line).collect();
        }
        StarLayout::PageLines(lines) => {
            modes.page_length = line_spacing * lines;
            hardware.set_top_of_form();
        }
        StarLayout::PageLength(length) => {
            modes.page_length = length;
            hardware.set_top_of_form();
        }
    }
}

fn set_margins(
    left: Dots,
    right: Dots,
    modes: &mut LayoutModes,
    composer: &mut Composer,
    recorder: &mut Recorder,
) {
    if right - left < NARROWEST_AREA {
        let message = format!(
            "margins at dots {left} and {right} would leave under 36 mm ({NARROWEST_AREA} dots), \
             so the command is ignored"
        );
        recorder.warn(DiagnosticCode::BadParameter, message);
        return;
    }
    modes.left_margin = left;
    modes.right_margin = right;
    apply_margins(modes, composer);
}

pub fn apply_margins(modes: &LayoutModes, composer: &mut Composer) {
    composer.set_print_area_from_next_line(PrintArea {
        left: modes.left_margin,
        width: modes.right_margin - modes.left_margin,
    });
}

/// Star's tab stops count from the paper's edge, and a tab never starts a new line.
fn tab(modes: &LayoutModes, composer: &mut Composer, recorder: &mut Recorder) {
    let (stops, line_start) = if composer.is_in_page_mode() {
        (&modes.page_tab_stops, Dots::ZERO)
    } else {
        (&modes.tab_stops, composer.print_area().left)
    };
    let mut positions = stops.iter().map(|&stop| stop - line_start);
    match positions.find(|&x| x > composer.position()) {
        Some(x) if x <= composer.line_length() => composer.move_to(x, recorder),
        _ => {
            let message = "there is no further tab position; a Star has none until ESC D sets them";
            recorder.note(DiagnosticCode::IgnoredCommand, message);
        }
    }
}

pub fn feed(command: StarFeed, modes: &LayoutModes, device: &mut Device) {
    let Device {
        composer,
        hardware,
        memory,
        recorder,
        ..
    } = device;
    let next_page = Advance::To(FeedTarget::Page(modes.page_length));
    match command {
        StarFeed::Lines(count) => composer.print_line(Advance::Lines(count), recorder),
        StarFeed::Dots(rows) => composer.feed_forward(rows, recorder),
        StarFeed::CarriageReturn => {
            if memory.config().carriage_return != CarriageReturn::Ignored {
                composer.line_feed(recorder);
            }
        }
        StarFeed::NextPage => composer.print_line(next_page, recorder),
        StarFeed::VerticalTab if modes.vertical_tab_stops.is_empty() => {
            let message = "no vertical tab positions are set; ESC B sets them";
            recorder.note(DiagnosticCode::IgnoredCommand, message);
        }
        StarFeed::VerticalTab => {
            let below_top = hardware.rows_below_top_of_form();
            let row = Dots(below_top.0.rem_euclid(modes.page_length.0));
            let advance = match modes.vertical_tab_stops.iter().find(|&&stop| stop > row) {
                Some(&stop) if stop < modes.page_length => Advance::Dots(stop - row),
                _ => next_page,
            };
            composer.print_line(advance, recorder);
        }
    }
}

pub fn page(command: StarPage, device: &mut Device) {
    let Device {
        composer, recorder, ..
    } = device;
    match command {
        StarPage::Begin => composer.begin_page(),
        StarPage::Discard => composer.leave_page(),
        StarPage::Print { keep } => {
            composer.print_page(recorder);
            if !keep {
                composer.leave_page();
            }
        }
        StarPage::ClearArea => composer.clear_page_area(recorder),
        StarPage::Direction(direction) => composer.set_page_direction(direction, recorder),
        StarPage::Area(area) => composer.set_page_area(area, recorder),
        StarPage::Baseline(row) => composer.move_baseline(row, recorder),
        StarPage::MoveBaseline(rows) => {
            composer.move_baseline(composer.baseline() + rows, recorder)
        }
    }
}
