//! Keeps the meaning of profiles of version 1.
//!
//! Version 1 had four quirks that were really two choices. They are now the fields
//! `full_line_tab` and `barcodes.odd_itf`.

use std::fmt;

use serde::Deserialize;
use serde::de::{self, Deserializer, EnumAccess, IntoDeserializer, VariantAccess, Visitor};

use super::{FullLineTab, OddItf, Profile, Quirk};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum RetiredQuirk {
    TabOnFullLineOnlyWraps,
    TabNeverWraps,
    OddItfDropsDigit,
    CountedItfDropsDigit,
}

impl RetiredQuirk {
    /// What a file of version 2 says in its place.
    pub fn replacement(self) -> &'static str {
        match self {
            Self::TabOnFullLineOnlyWraps => "full_line_tab: OnlyWraps",
            Self::TabNeverWraps => "full_line_tab: Ignored",
            Self::OddItfDropsDigit => "barcodes: (odd_itf: DropsDigitIfNulEnded)",
            Self::CountedItfDropsDigit => "barcodes: (odd_itf: DropsDigitIfCounted)",
        }
    }
}

/// A name in a file's list of quirks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WrittenQuirk {
    Current(Quirk),
    Retired(RetiredQuirk),
}

/// Sets the fields that a version 1 file chose through its list of quirks.
pub fn apply_retired_quirks(profile: &mut Profile, written: &[WrittenQuirk]) {
    let has = |quirk| written.contains(&WrittenQuirk::Retired(quirk));
    profile.full_line_tab = if has(RetiredQuirk::TabNeverWraps) {
        FullLineTab::Ignored
    } else if has(RetiredQuirk::TabOnFullLineOnlyWraps) {
        FullLineTab::OnlyWraps
    } else {
        FullLineTab::WrapsThenTabs
    };
    let nul_ended = has(RetiredQuirk::OddItfDropsDigit);
    let counted = has(RetiredQuirk::CountedItfDropsDigit);
    profile.barcodes.odd_itf = if nul_ended && counted {
        OddItf::DropsDigit
    } else if nul_ended {
        OddItf::DropsDigitIfNulEnded
    } else if counted {
        OddItf::DropsDigitIfCounted
    } else {
        OddItf::Refused
    };
}

// RON cannot try one enum and then another, so the name is read first and looked up in both.
impl<'de> Deserialize<'de> for WrittenQuirk {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_enum("Quirk", &[], QuirkVisitor)
    }
}

/// A bare name. RON reads a `String` only from quotes.
#[derive(Deserialize)]
#[serde(field_identifier)]
enum Identifier {
    Any(String),
}

struct QuirkVisitor;

impl<'de> Visitor<'de> for QuirkVisitor {
    type Value = WrittenQuirk;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the name of a quirk")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, data: A) -> Result<WrittenQuirk, A::Error> {
        let (Identifier::Any(name), variant) = data.variant()?;
        variant.unit_variant()?;
        // If the name is in neither enum, the error is `Quirk`'s, which lists the names that are current.
        let current = Quirk::deserialize(name.as_str().into_deserializer());
        current.map(WrittenQuirk::Current).or_else(|unknown| {
            let retired: Result<_, de::value::Error> =
                RetiredQuirk::deserialize(name.into_deserializer());
            retired.map(WrittenQuirk::Retired).or(Err(unknown))
        })
    }
}
