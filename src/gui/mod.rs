//! The window.
//!
//! A frame goes one way: `app` brings `state` up to date, the views draw it and send `message`s, and
//! `app` applies those. The views are `machine`, `roll`, `panels` and `dialogs`. They take their look
//! from `design`, and do not use one another.

mod app;
mod design;
mod dialogs;
mod machine;
mod message;
mod panels;
mod roll;
mod samples;
mod shortcuts;
mod state;
mod teach;

use crossbeam_channel::Receiver;
use eframe::egui::{ViewportBuilder, ViewportCommand};

use crate::spawn;

pub use self::app::{App, Start, StartJob};
#[cfg(feature = "internals")]
pub use self::samples::{samples, setting_example};
pub use self::state::Preferences;
#[cfg(feature = "internals")]
pub use self::{design::install as install_design, teach::Teach};

/// Runs until the window is closed, or `stop` gives a message.
pub fn run(start: Start, stop: Receiver<()>) -> Result<(), eframe::Error> {
    let viewport = ViewportBuilder::default()
        .with_title("tillroll")
        .with_app_id("tillroll")
        .with_inner_size([1440.0, 900.0])
        .with_min_inner_size([720.0, 540.0])
        .with_icon(design::window_icon());
    let options = eframe::NativeOptions {
        viewport,
        ..Default::default()
    };
    let create = |creation: &eframe::CreationContext<'_>| {
        let context = creation.egui_ctx.clone();
        let app = App::new(&context, start)?;
        let close_on_signal = move || {
            if stop.recv().is_ok() {
                context.send_viewport_cmd(ViewportCommand::Close);
            }
        };
        spawn::thread("signals", close_on_signal)?;
        Ok(Box::new(app) as Box<dyn eframe::App>)
    };
    eframe::run_native("tillroll", options, Box::new(create))
}
