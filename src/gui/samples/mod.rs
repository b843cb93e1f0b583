//! Jobs that show what a model can do, and what each of its settings does.

mod escpos;
mod setting_example;
mod star;
mod stored;
mod writer;

pub use self::setting_example::setting_example;
pub use self::stored::stored_pictures;
use crate::font::CjkLanguage;
use crate::profile::{Config, Effect, Emulation, Profile};

pub struct Sample {
    pub title: &'static str,
    /// A setting that it cannot print without, as a key and a value.
    ///
    /// The user's settings are not touched, so such a sample is printed on a copy of their printer.
    pub needs: Option<(String, String)>,
    pub bytes: Vec<u8>,
}

/// The samples for a model with these settings in force. The first is a plain receipt.
pub fn samples(profile: &Profile, config: &Config) -> Vec<Sample> {
    match config.emulation {
        Emulation::EscPos => escpos::samples(profile, config),
        _ => star::samples(profile, config),
    }
}

/// The shortest job that prints a word and cuts.
pub fn hello(profile: &Profile, config: &Config) -> Vec<u8> {
    match config.emulation {
        Emulation::EscPos => escpos::hello(profile, config),
        _ => star::hello(config),
    }
}

fn is_japanese_font(effect: &Effect) -> bool {
    matches!(effect, Effect::DoubleByte(code, _) if code.language() == CjkLanguage::Japanese)
}

/// The first setting, as a key and a value, that has an effect of the wanted kind.
fn setting_with(profile: &Profile, wanted: impl Fn(&Effect) -> bool) -> Option<(String, String)> {
    for setting in &profile.settings {
        for choice in &setting.values {
            if choice.effects.iter().any(&wanted) {
                return Some((setting.key.clone(), choice.value.clone()));
            }
        }
    }
    None
}
