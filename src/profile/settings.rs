//! DIP switches and other settings, and the values that they take.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde::Deserialize;

use super::{Effect, Profile};
use crate::text::{letters_and_digits, suggest};

/// The distances between black marks that can be set, in millimetres.
pub const MARK_PITCHES: RangeInclusive<u16> = 10..=2000;

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Setting {
    /// What `--set` and the state file call it.
    pub key: String,
    pub title: String,
    /// Its value when the printer leaves the factory.
    pub default: String,
    #[serde(default)]
    pub kind: SettingKind,
    #[serde(default)]
    pub values: Vec<Choice>,
    /// Another default, for a variant of the model that is shipped with this switch set differently.
    #[serde(default)]
    pub variant: Option<VariantDefault>,
    /// The title and values as the set-up menu and the self-test print them, if they differ from the profile's.
    #[serde(default)]
    pub printed: Option<PrintedWords>,
}

/// While the setting `key` has the value `value`, a switch's default is `default`.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct VariantDefault {
    pub key: String,
    pub value: String,
    pub default: String,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PrintedWords {
    pub title: String,
    /// One for each of the setting's values, in the same order.
    pub values: Vec<String>,
}

#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
pub enum SettingKind {
    /// The printer keeps it in memory, and reads it when it reads its switches.
    #[default]
    Stored,
    /// A DIP switch: the bank's name, and the place in it from 1. The values are `on` and `off`.
    Dip(String, u8),
    /// The setting describes the printer's surroundings, so a change applies at once.
    Outside,
    /// A number of millimetres between black marks. It applies at once.
    MarkPitch,
}

/// One value of a setting.
#[derive(Debug, Clone, Deserialize)]
#[serde(from = "WrittenChoice")]
pub struct Choice {
    pub value: String,
    /// What the value does, in words for people.
    pub meaning: String,
    pub effects: Vec<Effect>,
}

/// A file writes a choice as one short row: `("on", "CR feeds a line", [CarriageReturn(LineFeed)])`.
#[derive(Deserialize)]
#[serde(rename = "Choice")]
struct WrittenChoice(String, String, Vec<Effect>);

impl From<WrittenChoice> for Choice {
    fn from(WrittenChoice(value, meaning, effects): WrittenChoice) -> Self {
        Self {
            value,
            meaning,
            effects,
        }
    }
}

/// Switches that only mean something together.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Combination {
    pub title: String,
    pub keys: Vec<String>,
    /// A case's value is the switches' values, in order, with spaces between.
    pub cases: Vec<Choice>,
}

/// The settings that have been changed, by key. The rest are as they left the factory.
pub type Switches = BTreeMap<String, String>;

#[derive(Debug, Clone, thiserror::Error)]
pub enum SettingError {
    #[error("{model} has no setting {key:?}. {hint}")]
    Key {
        model: String,
        key: String,
        hint: String,
    },
    #[error("{key} cannot be {value:?}. {hint}")]
    Value {
        key: String,
        value: String,
        hint: String,
    },
}

impl Setting {
    pub fn applies_at_once(&self) -> bool {
        matches!(self.kind, SettingKind::Outside | SettingKind::MarkPitch)
    }

    /// A stored value that this profile does not allow counts as the default.
    pub fn value<'a>(&'a self, switches: &'a Switches) -> &'a str {
        match switches.get(&self.key) {
            Some(stored) if self.allows(stored) => stored,
            _ => self.shipped_value(switches),
        }
    }

    fn shipped_value(&self, switches: &Switches) -> &str {
        match &self.variant {
            Some(variant) if switches.get(&variant.key) == Some(&variant.value) => &variant.default,
            _ => &self.default,
        }
    }

    /// The title as the printer itself prints it.
    pub fn printed_title(&self) -> &str {
        self.printed
            .as_ref()
            .map_or(&self.title, |words| &words.title)
    }

    /// The current value as the printer itself prints it.
    pub fn printed_value<'a>(&'a self, switches: &'a Switches) -> &'a str {
        let value = self.value(switches);
        match self.values.iter().position(|choice| choice.value == value) {
            Some(index) => self.printed_choice(index),
            None => value,
        }
    }

    fn printed_choice(&self, index: usize) -> &str {
        let own_word = self
            .printed
            .as_ref()
            .and_then(|words| words.values.get(index));
        own_word.unwrap_or(&self.values[index].meaning)
    }

    pub fn choice(&self, switches: &Switches) -> Option<&Choice> {
        let value = self.value(switches);
        self.values.iter().find(|choice| choice.value == value)
    }

    /// Whether this is one of its values, spelt exactly as the profile spells it.
    pub(super) fn allows(&self, value: &str) -> bool {
        self.accept(value).is_ok_and(|accepted| accepted == value)
    }

    /// Turns what a user typed into the value as the profile spells it. Case and punctuation do not
    /// matter. A value's meaning is accepted too, and so is the word that a set-up menu prints.
    pub fn accept(&self, typed: &str) -> Result<String, SettingError> {
        if self.kind == SettingKind::MarkPitch {
            return self.accept_mark_pitch(typed);
        }
        let wanted = letters_and_digits(typed);
        let is_wanted = |text: &str| letters_and_digits(text) == wanted;
        let by_value = self
            .values
            .iter()
            .position(|choice| is_wanted(&choice.value));
        let by_words = || {
            (0..self.values.len()).find(|&index| {
                is_wanted(&self.values[index].meaning) || is_wanted(self.printed_choice(index))
            })
        };
        match by_value.or_else(by_words) {
            Some(index) => Ok(self.values[index].value.clone()),
            None => {
                let known = self.values.iter().map(|choice| choice.value.as_str());
                Err(self.refuse(typed, suggest(typed, known)))
            }
        }
    }

    fn accept_mark_pitch(&self, typed: &str) -> Result<String, SettingError> {
        match typed.trim().parse() {
            Ok(pitch) if MARK_PITCHES.contains(&pitch) => Ok(pitch.to_string()),
            _ => {
                let hint = format!(
                    "Give a whole number from {} to {}.",
                    MARK_PITCHES.start(),
                    MARK_PITCHES.end()
                );
                Err(self.refuse(typed, hint))
            }
        }
    }

    fn refuse(&self, typed: &str, hint: String) -> SettingError {
        SettingError::Value {
            key: self.key.clone(),
            value: typed.into(),
            hint,
        }
    }
}

impl Combination {
    /// The case that the switches are in, if the profile defines it.
    pub fn case(&self, profile: &Profile, switches: &Switches) -> Option<&Choice> {
        let mut values = Vec::new();
        for key in &self.keys {
            values.push(profile.setting(key).ok()?.value(switches));
        }
        let wanted = values.join(" ");
        self.cases.iter().find(|case| case.value == wanted)
    }
}

impl Profile {
    pub fn setting(&self, key: &str) -> Result<&Setting, SettingError> {
        self.settings
            .iter()
            .find(|setting| setting.key.eq_ignore_ascii_case(key.trim()))
            .ok_or_else(|| SettingError::Key {
                model: self.id.clone(),
                key: key.into(),
                hint: suggest(key, self.settings.iter().map(|setting| &*setting.key)),
            })
    }

    /// Checks keys and values as a user typed them.
    pub fn switches(&self, typed: &[(String, String)]) -> Result<Switches, SettingError> {
        let mut switches = Switches::new();
        for (key, value) in typed {
            let setting = self.setting(key)?;
            switches.insert(setting.key.clone(), setting.accept(value)?);
        }
        Ok(switches)
    }

    /// Every setting's value, changed or not.
    pub fn positions(&self, switches: &Switches) -> Switches {
        self.settings
            .iter()
            .map(|setting| (setting.key.clone(), setting.value(switches).to_owned()))
            .collect()
    }
}
