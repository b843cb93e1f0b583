//! The models that are compiled into the program.

use std::sync::{Arc, OnceLock};

use super::Profile;
use super::load::{ProfileError, read};
use crate::text::suggest;

struct BuiltIn {
    id: &'static str,
    text: &'static str,
}

macro_rules! files {
    ($($id:literal,)*) => {
        &[$(BuiltIn { id: $id, text: include_str!(concat!("../../profiles/", $id, ".ron")) },)*]
    };
}

const FILES: &[BuiltIn] = files![
    "epson-tm-t20",
    "epson-tm-t88",
    "epson-tm-t88vii",
    "epson-tm-m30",
    "xprinter-xp80",
    "rongta-rp326",
    "netum-nt5890k",
    "pos-5890",
    "generic-pos",
    "bixolon-srp350iii",
    "citizen-ct-s310ii",
    "citizen-ppu231",
    "star-tsp650ii",
    "star-tsp143iii",
    "star-mc-print3",
    "custom-vkp80iii",
    "microcom-814m",
    "microcom-814m-300",
    "sanei-bl112ps",
    "sanei-bl112ui",
];

type BuiltInResult = Result<Arc<Profile>, ProfileError>;

static PARSED: [OnceLock<BuiltInResult>; FILES.len()] = [const { OnceLock::new() }; FILES.len()];

pub fn built_in_ids() -> impl Iterator<Item = &'static str> {
    FILES.iter().map(|file| file.id)
}

/// To keep start-up short, a model is parsed when it is first asked for, and is not validated here. The tests validate
/// every built-in model.
pub fn built_in(id: &str) -> Result<Arc<Profile>, ProfileError> {
    let Some(index) = built_in_ids().position(|known| known.eq_ignore_ascii_case(id)) else {
        return Err(ProfileError::Unknown {
            id: id.into(),
            hint: suggest(id, built_in_ids()),
        });
    };
    let file = &FILES[index];
    let parse = || read(file.id, file.text, built_in).map(|loaded| Arc::new(loaded.profile));
    PARSED[index].get_or_init(parse).clone()
}
