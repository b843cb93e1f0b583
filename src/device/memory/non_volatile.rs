//! What the printer keeps through power-off. State files hold this, so every later release must read its fields.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Graphics;
use super::pictures::bytes_used;
use crate::device::composer::{Alignment, StoredForm};
use crate::profile::{Emulation, Profile, Switches};
use crate::raster::{Bitmap, Rect};
use crate::units::Dots;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct NonVolatile {
    pub switches: Switches,
    /// Logos by number.
    pub images: BTreeMap<u8, Arc<Bitmap>>,
    /// Logos by key code.
    pub graphics: Graphics,
    pub forms: BTreeMap<u8, StoredForm>,
    pub labels: Option<LabelFormat>,
    /// Where marked paper is cut, counted from the mark.
    pub cut_position: Option<Dots>,
    pub memory_switches: [u8; 8],
    /// The set-up values that a host has changed, by their number.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub custom_values: BTreeMap<u8, u16>,
    /// The values of the serial interface that a host has changed, by their number. They are sent as digits.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub serial_values: BTreeMap<u8, String>,
    /// Bytes that a host keeps in the printer, up to the last that it has written.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub user_data: Vec<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub top_logo: Option<AutomaticLogo>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bottom_logo: Option<AutomaticLogo>,
}

/// NV graphics that the printer adds to every receipt by itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AutomaticLogo {
    pub key: [u8; 2],
    pub alignment: Alignment,
}

/// The size of the labels on label paper. All four are in millimetres.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct LabelFormat {
    pub length: u8,
    pub gap: u8,
    /// How far a finished label is fed out, so that it can be torn off.
    pub feed_after: u8,
    /// How far the paper is drawn back before the next label prints.
    pub back_before: u8,
}

impl Default for LabelFormat {
    fn default() -> Self {
        Self {
            length: 40,
            gap: 0,
            feed_after: 0,
            back_before: 0,
        }
    }
}

/// Where a logo is kept.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum LogoSlot {
    Number(u8),
    Key(String),
}

#[derive(Debug, Clone, thiserror::Error)]
pub enum LogoError {
    #[error(
        "{0:?} is not a slot: give a number from 1 to 255 (for FS p), or a key of two characters \
         (for GS ( L; key:10 if they are digits)"
    )]
    NotASlot(String),
    #[error("the {model} has no {command}, so it cannot keep a logo in that slot")]
    NoSuchMemory {
        model: String,
        command: &'static str,
    },
    #[error("the picture takes {size} bytes and {free} are free; use a smaller one")]
    TooLarge { size: usize, free: usize },
}

impl FromStr for LogoSlot {
    type Err = LogoError;

    fn from_str(text: &str) -> Result<Self, LogoError> {
        if let Ok(number @ 1..) = text.parse() {
            return Ok(Self::Number(number));
        }
        let key = text.strip_prefix("key:").unwrap_or(text);
        let is_printable = key.bytes().all(|byte| (b' '..=b'~').contains(&byte));
        if key.len() == 2 && is_printable {
            Ok(Self::Key(key.into()))
        } else {
            Err(LogoError::NotASlot(text.into()))
        }
    }
}

impl fmt::Display for LogoSlot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "NV image {number}"),
            Self::Key(key) => write!(f, "NV graphics {key:?}"),
        }
    }
}

impl NonVolatile {
    /// Stores a logo without a print job, as the maker's set-up tool would.
    pub fn store_logo(
        &mut self,
        profile: &Profile,
        slot: &LogoSlot,
        dots: &Bitmap,
    ) -> Result<(), LogoError> {
        let (command, capacity, used) = match slot {
            LogoSlot::Number(number) => {
                let used = bytes_used(&self.images, Some(number));
                ("FS p", profile.memory.nv_images, used)
            }
            LogoSlot::Key(key) => {
                let used = bytes_used(&self.graphics, Some(key));
                ("GS ( L", profile.memory.nv_graphics, used)
            }
        };
        let lacks_command = profile.emulation == Emulation::EscPos && !profile.has_command(command);
        if lacks_command || capacity == 0 {
            let model = profile.name.clone();
            return Err(LogoError::NoSuchMemory { model, command });
        }
        let size = dots.bytes().len();
        let free = capacity.saturating_sub(used);
        if size > free {
            return Err(LogoError::TooLarge { size, free });
        }
        match slot {
            LogoSlot::Number(number) => self.images.insert(*number, padded_to_bytes(dots).into()),
            LogoSlot::Key(key) => self.graphics.insert(key.clone(), dots.clone().into()),
        };
        Ok(())
    }
}

/// A numbered logo is always a whole number of bytes each way.
fn padded_to_bytes(dots: &Bitmap) -> Bitmap {
    let width = Dots::from_count(dots.width().count().next_multiple_of(8));
    let height = Dots::from_count(dots.height().count().next_multiple_of(8));
    dots.cropped(Rect::sized(width, height))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slot_is_a_number_or_a_key() {
        let slot = |text: &str| text.parse::<LogoSlot>().ok();
        assert_eq!(slot("10"), Some(LogoSlot::Number(10)));
        assert_eq!(slot("key:10"), Some(LogoSlot::Key("10".into())));
        assert_eq!(slot("A1"), Some(LogoSlot::Key("A1".into())));
        assert_eq!(slot("256"), None);
        assert_eq!(slot("0"), None);
    }
}
