//! The window's look, defined once: colours, type, spacing, icons and the widgets that views share.
//!
//! Nothing here knows what the window shows. Views take their colours from [`palette`] and their
//! fonts from [`font`], and never write a colour or a type size of their own.

mod button;
pub mod colour;
mod dip_bank;
pub mod font;
mod icon;
pub mod ink;
mod lamp;
pub mod paint;
mod style;
pub mod widgets;
mod window_icon;

use std::time::Duration;

use eframe::egui::Context;

pub use self::button::ButtonWidget;
pub use self::colour::{Palette, Tone, palette};
pub use self::dip_bank::{DipBank, DipSwitch};
pub use self::icon::Icon;
pub use self::lamp::{LampPattern, lamp_colour, paint_lamp};
pub use self::style::install;
pub use self::window_icon::window_icon;

/// Distances between things, in points.
pub mod space {
    pub const TIGHT: f32 = 4.0;
    pub const SMALL: f32 = 8.0;
    pub const MEDIUM: f32 = 12.0;
    pub const LARGE: f32 = 16.0;
    pub const WIDE: f32 = 24.0;
}

/// Corner radii, in points.
pub mod radius {
    pub const SMALL: f32 = 4.0;
    pub const CONTROL: f32 = 7.0;
    pub const CARD: f32 = 9.0;
    pub const DIALOG: f32 = 12.0;
}

/// The height of a button or a text field, in points.
pub const CONTROL_HEIGHT: f32 = 30.0;

/// How long a part takes to move, in seconds.
pub const MOTION: f32 = 0.22;

/// Asks for one frame when `delay` has passed, and none before.
///
/// egui repaints one frame's length before the time that it is given, so that length is added here. Otherwise a view
/// would wake just before its deadline, and ask again in a tight loop.
pub fn repaint_in(context: &Context, delay: Duration) {
    let early = Duration::from_secs_f32(context.input(|input| input.predicted_dt));
    context.request_repaint_after(delay + early + Duration::from_millis(2));
}
