//! A shop: the description of several printers, and the RON file that holds it. `docs/shop.md` lists the fields.

mod error;
mod read;
mod ron_text;
mod write;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

pub use self::error::ShopError;
pub use self::read::ShopFile;
use super::LinkKind;
use crate::printer::Timing;
use crate::profile::DEFAULT_MODEL;

const VERSION: u32 = 1;
const MAX_NAME_LENGTH: usize = 40;
/// As a printer's folder, this means the state or `--out` folder itself, where a single printer keeps its files.
pub const SHARED_FOLDER: &str = ".";

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Shop {
    pub printers: Vec<PrinterSpec>,
}

/// All that it takes to start one printer of a shop.
#[derive(Debug, Clone, PartialEq)]
pub struct PrinterSpec {
    pub name: String,
    /// A built-in model's id, or the path of a profile.
    pub model: String,
    /// Switches and settings, as `--set` gives them.
    pub set: BTreeMap<String, String>,
    /// The picture to store in each slot, as `--logo` gives them.
    pub logos: BTreeMap<String, PathBuf>,
    /// Each link with its target, as [`Station::open`](super::Station::open) takes them.
    pub links: Vec<(LinkKind, String)>,
    /// Its folder inside the fleet's state and `--out` folders, if that is not its name.
    pub folder: Option<String>,
    /// Where its receipts are written, if not inside the fleet's `--out` folder.
    pub out: Option<PathBuf>,
    /// `None` means the fleet's timing.
    pub timing: Option<Timing>,
    /// Whether the customer takes each ticket. `None` means the fleet's setting.
    pub customer_takes: Option<bool>,
    pub cloudprnt_interval: Option<Duration>,
}

impl Default for PrinterSpec {
    fn default() -> Self {
        Self {
            name: String::new(),
            model: DEFAULT_MODEL.into(),
            set: BTreeMap::new(),
            logos: BTreeMap::new(),
            links: Vec::new(),
            folder: None,
            out: None,
            timing: None,
            customer_takes: None,
            cloudprnt_interval: None,
        }
    }
}

impl PrinterSpec {
    pub fn folder(&self) -> &str {
        self.folder.as_deref().unwrap_or(&self.name)
    }
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum NameError {
    #[error("a printer needs a name")]
    Empty,
    #[error("a printer's name has at most {MAX_NAME_LENGTH} characters")]
    TooLong,
    #[error(
        "{0:?} will not do as a name, since it also names a folder; use letters, digits, - and _, with spaces only between them"
    )]
    Characters(String),
    #[error("{0:?} will not do as a name, since Windows allows no folder of that name")]
    Reserved(String),
    #[error("there is already a printer named {0:?}; give each its own name")]
    Taken(String),
}

/// A name is also a folder and a part of a URL, on any system that the shop file is taken to.
pub fn check_name<'a>(
    name: &str,
    other_names: impl IntoIterator<Item = &'a str>,
) -> Result<(), NameError> {
    let is_allowed = |letter: char| {
        letter.is_alphanumeric() || is_combining_mark(letter) || matches!(letter, '-' | '_' | ' ')
    };
    if name.is_empty() {
        return Err(NameError::Empty);
    }
    if name.chars().count() > MAX_NAME_LENGTH {
        return Err(NameError::TooLong);
    }
    if !name.chars().all(is_allowed) || name.trim() != name {
        return Err(NameError::Characters(name.into()));
    }
    if is_windows_device(name) {
        return Err(NameError::Reserved(name.into()));
    }
    let mut other_names = other_names.into_iter();
    if other_names.any(|other| is_same_name(other, name)) {
        return Err(NameError::Taken(name.into()));
    }
    Ok(())
}

/// Many file systems take no notice of letter case, or of how an accent is encoded.
pub fn is_same_name(one: &str, other: &str) -> bool {
    one.to_lowercase().nfc().eq(other.to_lowercase().nfc())
}

fn is_windows_device(name: &str) -> bool {
    match name.to_ascii_lowercase().as_bytes() {
        b"con" | b"prn" | b"aux" | b"nul" => true,
        [port @ .., b'1'..=b'9'] => port == b"com" || port == b"lpt",
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_must_be_safe_as_a_folder() {
        for name in ["till", "Kitchen 2", "cold_side-1", "Küche", "厨房", "com10"] {
            assert_eq!(check_name(name, []), Ok(()), "{name}");
        }
        for name in ["", "..", "a/b", "a\\b", " till", "a\n", "c:", "NUL", "lpt1"] {
            assert!(check_name(name, []).is_err(), "{name:?}");
        }
    }

    #[test]
    fn names_that_would_share_a_folder_are_the_same() {
        assert!(check_name("Till", ["till"]).is_err());
        assert!(check_name("Ku\u{308}che", ["küche"]).is_err());
    }
}
