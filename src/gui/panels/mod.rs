//! The bar along the top, the two side panels, and the messages over the desk.

pub mod banner;
pub mod details;
pub mod list;
pub mod toasts;
pub mod top_bar;
pub mod welcome;

use eframe::egui::{Painter, Pos2};

use super::design::colour::{LAMP_AMBER, LAMP_GREEN, LAMP_RED, METAL};
use super::design::{Tone, paint_lamp};

/// The height of the top bar, in points.
pub const BAR_HEIGHT: f32 = 52.0;

/// The lamp that sums up a printer, as opposed to the model's own lamps.
fn paint_state_lamp(painter: &Painter, centre: Pos2, tone: Tone) {
    let colour = match tone {
        Tone::Good => LAMP_GREEN,
        Tone::Warning => LAMP_AMBER,
        Tone::Fault => LAMP_RED,
        Tone::Neutral => {
            painter.circle_filled(centre, 4.5, METAL);
            return;
        }
    };
    paint_lamp(painter, centre, 4.5, colour, true);
}
