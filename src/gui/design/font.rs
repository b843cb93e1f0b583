//! The window's typefaces and type sizes.

use std::sync::Arc;

use eframe::egui::{FontData, FontDefinitions, FontFamily, FontId};

/// Lettering on the drawing of the printer, and the numbers on the rulers.
pub const TINY: f32 = 10.5;
pub const SMALL: f32 = 12.0;
pub const BODY: f32 = 13.5;
pub const TITLE: f32 = 16.0;
pub const HEADING: f32 = 20.0;
/// The smallest type that reads from the back of a room.
pub const CLASSROOM: f32 = 24.0;
pub const CLASSROOM_HEADING: f32 = 32.0;

const MEDIUM: &str = "medium";
const BOLD: &str = "bold";
const ICONS: &str = "icons";

pub fn regular(size: f32) -> FontId {
    FontId::proportional(size)
}

pub fn medium(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(MEDIUM.into()))
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(BOLD.into()))
}

pub fn mono(size: f32) -> FontId {
    FontId::monospace(size)
}

pub(super) fn icons(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(ICONS.into()))
}

pub(super) fn definitions() -> FontDefinitions {
    macro_rules! embedded {
        ($file:literal) => {
            include_bytes!(concat!("../../../assets/fonts/", $file)).as_slice()
        };
    }
    let files = [
        ("regular", embedded!("window-regular.otf")),
        (MEDIUM, embedded!("window-medium.otf")),
        (BOLD, embedded!("window-bold.otf")),
        (ICONS, embedded!("window-icons.ttf")),
        ("cjk", embedded!("DroidSansFallback.ttf")),
    ];
    let mut fonts = FontDefinitions::default();
    for (name, bytes) in files {
        let data = Arc::new(FontData::from_static(bytes));
        fonts.font_data.insert(name.into(), data);
    }

    let families = [
        (FontFamily::Proportional, "regular"),
        (FontFamily::Monospace, "Hack"),
        (FontFamily::Name(MEDIUM.into()), MEDIUM),
        (FontFamily::Name(BOLD.into()), BOLD),
        (FontFamily::Name(ICONS.into()), ICONS),
    ];
    for (family, first) in families {
        // Hack comes with egui. It has the box-drawing characters that garbled receipts are full of.
        let fallbacks = ["Hack", "regular", "cjk", "egui-icons"];
        let mut names = vec![first.to_owned()];
        for name in fallbacks {
            if name != first {
                names.push(name.to_owned());
            }
        }
        fonts.families.insert(family, names);
    }
    fonts
}
