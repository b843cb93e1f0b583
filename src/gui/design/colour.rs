//! Every colour in the window. There is one accent; amber and red mean only warning and fault.

use eframe::egui::{Color32, Ui};

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

// Things that are drawn as objects keep their colour in both themes.
pub const PAPER: Color32 = rgb(0xFCFBF6);
pub const INK: Color32 = rgb(0x17161B);
/// The waxed backing that labels are stuck to.
pub const LINER: Color32 = rgb(0xEEE2BA);
pub const LINER_EDGE: Color32 = rgb(0xC4B68C);
/// The cardboard tube inside a roll.
pub const ROLL_CORE: Color32 = rgb(0xB08A55);
pub const METAL: Color32 = rgb(0xB4BBC7);
/// The inside of a slot or of an open case.
pub const CAVITY: Color32 = rgb(0x0C0D10);
pub const LEVER: Color32 = rgb(0x5B8FD9);
pub const LAMP_GREEN: Color32 = rgb(0x4ADE80);
pub const LAMP_AMBER: Color32 = rgb(0xFBB024);
pub const LAMP_BLUE: Color32 = Color32::from_rgb(0x4D, 0xA3, 0xFF);
pub const LAMP_RED: Color32 = rgb(0xF8615A);
pub const CASE_BLACK: Color32 = rgb(0x2A2C32);
pub const CASE_DARK_GREY: Color32 = rgb(0x3B414D);
pub const CASE_WHITE: Color32 = rgb(0xE6E8EA);
pub const CASE_BEIGE: Color32 = rgb(0xD9D3C2);
pub const CASE_STEEL: Color32 = rgb(0xA9B1BD);
pub const BANKNOTES: [Color32; 4] = [rgb(0x8FBF9F), rgb(0x8FB0D6), rgb(0xD9A98C), rgb(0xB9A3D3)];
pub const DIP_BODY: Color32 = rgb(0xB4232F);
pub const DIP_SLOT: Color32 = rgb(0x4C0D13);
pub const DIP_SLIDER: Color32 = rgb(0xF5F4EE);

// Marks on the paper, which is light in both themes.
pub const PAPER_SELECTION: Color32 = rgb(0x0D9488);
pub const PAPER_WARNING: Color32 = rgb(0xD9920A);
pub const PAPER_DIFFERENCE: Color32 = rgb(0xE11D48);

/// The colours that change with the theme.
#[derive(Debug)]
pub struct Palette {
    /// Behind the printer.
    pub desk: Color32,
    /// The pool of light on the desk.
    pub desk_light: Color32,
    pub panel: Color32,
    pub card: Color32,
    /// Text fields and blocks of code.
    pub well: Color32,
    pub control: Color32,
    pub hover: Color32,
    pub line: Color32,
    pub text: Color32,
    pub muted: Color32,
    pub accent: Color32,
    /// Text on a fill of the accent.
    pub on_accent: Color32,
    /// The fill of what is selected.
    pub selected: Color32,
    pub good: Color32,
    pub warning: Color32,
    pub warning_fill: Color32,
    pub warning_line: Color32,
    pub fault: Color32,
    pub fault_fill: Color32,
    pub shadow: Color32,
}

pub const DARK: Palette = Palette {
    desk: rgb(0x131519),
    desk_light: rgb(0x232833),
    panel: rgb(0x1C1F26),
    card: rgb(0x262A33),
    well: rgb(0x131519),
    control: rgb(0x2A2F39),
    hover: rgb(0x333945),
    line: rgb(0x343A46),
    text: rgb(0xE9EBEF),
    muted: rgb(0xA0A8B7),
    accent: rgb(0x2DD4BF),
    on_accent: rgb(0x062925),
    selected: rgb(0x1D3739),
    good: rgb(0x4ADE80),
    warning: rgb(0xFBBF24),
    warning_fill: rgb(0x352C14),
    warning_line: rgb(0x7C6119),
    fault: rgb(0xFB8585),
    fault_fill: rgb(0x3B1F23),
    shadow: Color32::from_black_alpha(130),
};

pub const LIGHT: Palette = Palette {
    desk: rgb(0xD3D8E0),
    desk_light: rgb(0xE9ECF1),
    panel: rgb(0xF7F8FA),
    card: rgb(0xFFFFFF),
    well: rgb(0xEEF0F4),
    control: rgb(0xFFFFFF),
    hover: rgb(0xE7EAEF),
    line: rgb(0xD5D9E0),
    text: rgb(0x191C22),
    muted: rgb(0x515968),
    accent: rgb(0x0A6C63),
    on_accent: rgb(0xFFFFFF),
    selected: rgb(0xD7F0EC),
    good: rgb(0x126B33),
    warning: rgb(0x824A00),
    warning_fill: rgb(0xFEF3D4),
    warning_line: rgb(0xDDAE4B),
    fault: rgb(0xB01B1B),
    fault_fill: rgb(0xFDE4E2),
    shadow: Color32::from_black_alpha(60),
};

pub fn palette(ui: &Ui) -> &'static Palette {
    if ui.visuals().dark_mode {
        &DARK
    } else {
        &LIGHT
    }
}

/// How good or bad a message or a state is, which decides its colours.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Neutral,
    Good,
    Warning,
    Fault,
}

impl Tone {
    pub fn text(self, palette: &Palette) -> Color32 {
        match self {
            Self::Neutral => palette.muted,
            Self::Good => palette.good,
            Self::Warning => palette.warning,
            Self::Fault => palette.fault,
        }
    }

    pub fn fill(self, palette: &Palette) -> Color32 {
        match self {
            Self::Neutral | Self::Good => palette.card,
            Self::Warning => palette.warning_fill,
            Self::Fault => palette.fault_fill,
        }
    }
}

/// Moves a colour towards white by `amount`, from 0 to 1.
pub fn lighter(colour: Color32, amount: f32) -> Color32 {
    colour.lerp_to_gamma(Color32::WHITE, amount)
}

/// Moves a colour towards black by `amount`, from 0 to 1.
pub fn darker(colour: Color32, amount: f32) -> Color32 {
    colour.lerp_to_gamma(Color32::BLACK, amount)
}

/// The contrast ratio of WCAG 2, from 1 to 21.
pub fn contrast(one: Color32, other: Color32) -> f32 {
    let luminance = |colour: Color32| {
        let linear = eframe::egui::Rgba::from(colour);
        0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b() + 0.05
    };
    let ratio = luminance(one) / luminance(other);
    ratio.max(1.0 / ratio)
}

/// The colour of lettering on a case of any colour.
pub fn lettering_on(case: Color32) -> Color32 {
    if contrast(DARK.text, case) > contrast(LIGHT.text, case) {
        DARK.text
    } else {
        LIGHT.text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn contrast_spans_the_range_of_wcag() {
        assert!((contrast(Color32::BLACK, Color32::WHITE) - 21.0).abs() < 0.01);
        assert!((contrast(rgb(0x767676), Color32::WHITE) - 4.54).abs() < 0.01);
    }

    #[test]
    fn all_text_reads_on_every_fill() {
        for p in [&DARK, &LIGHT] {
            let fills = [
                p.panel,
                p.card,
                p.well,
                p.control,
                p.hover,
                p.selected,
                p.warning_fill,
                p.fault_fill,
            ];
            for text in [p.text, p.muted, p.accent, p.good, p.warning, p.fault] {
                for fill in fills {
                    assert!(contrast(text, fill) >= 4.5, "{text:?} on {fill:?}");
                }
            }
            assert!(contrast(p.muted, p.desk) >= 4.5);
            assert!(contrast(p.on_accent, p.accent) >= 4.5);
        }
    }
}
