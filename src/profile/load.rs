//! Turns the text of a profile into a `Profile`, by laying it over the one that it extends.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;

use super::inherit::MissingField;
use super::syntax::{self, Mistake};
use super::version1::{self, WrittenQuirk};
use super::{Grade, Profile, ProfileFile, Source, patch};
use crate::text::file::Position;
use crate::text::harmless;

#[derive(Debug, Clone, thiserror::Error)]
pub enum ProfileError {
    #[error(
        "there is no model {id:?}. {hint} `tillroll models` lists them, and a profile's file name ends in .ron"
    )]
    Unknown { id: String, hint: String },
    #[error("cannot read the profile {}: {cause}", path.display())]
    Read { path: PathBuf, cause: String },
    #[error("{file}:{}:{}: {why} ({at})", at.line, at.column)]
    Invalid {
        file: String,
        at: Position,
        why: String,
    },
}

impl ProfileError {
    pub(super) fn invalid(file: &str, text: &str, mistake: Mistake) -> Self {
        Self::Invalid {
            file: harmless(file),
            at: mistake.position(text),
            why: harmless(&mistake.why),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Version {
    /// A field that the file gives replaces the base's field completely, even if it is a part or a list.
    One,
    /// A part is patched field by field, and `add` and `remove` patch the lists.
    Two,
}

impl Version {
    fn from_number(number: Option<u32>) -> Result<Self, Mistake> {
        match number {
            None | Some(1) => Ok(Self::One),
            Some(2) => Ok(Self::Two),
            Some(other) => Err(Mistake::at(
                &["version"],
                format!("this tillroll reads profiles of version 1 and 2, not {other}"),
            )),
        }
    }
}

pub(super) struct VersionedProfile {
    pub profile: Profile,
    pub version: Version,
}

/// Finds the model that `extends` names.
type FindBase = fn(&str) -> Result<Arc<Profile>, ProfileError>;

/// Reads a profile without validating it.
pub(super) fn read(
    file_name: &str,
    text: &str,
    find_base: FindBase,
) -> Result<VersionedProfile, ProfileError> {
    parse_file(text)
        .and_then(|file| resolve(file_name, file, find_base))
        .map_err(|mistake| ProfileError::invalid(file_name, text, mistake))
}

fn parse_file(text: &str) -> Result<ProfileFile, Mistake> {
    #[derive(Deserialize)]
    #[serde(rename = "Profile")]
    struct VersionOnly {
        version: Option<u32>,
    }

    syntax::from_ron(text).or_else(|mistake| {
        // A file from a later tillroll has fields that are unknown here. An error about its version helps more than
        // one about the first such field.
        if let Ok(VersionOnly { version }) = syntax::from_ron(text) {
            Version::from_number(version)?;
        }
        Err(mistake)
    })
}

fn resolve(
    file_name: &str,
    mut file: ProfileFile,
    find_base: FindBase,
) -> Result<VersionedProfile, Mistake> {
    let version = Version::from_number(file.version)?;
    let base = match &file.extends {
        Some(id) => {
            Some(find_base(id).map_err(|error| Mistake::at(&["extends"], error.to_string()))?)
        }
        None => None,
    };
    // The id names the state file, so a profile never takes its base's.
    let id = file.id.0.get_or_insert_with(|| id_from(file_name)).clone();
    file.name.0.get_or_insert(id);
    // The base's aliases are not inherited either.
    file.aliases.0.get_or_insert_default();
    if let Some(title) = file.source.take() {
        let grade = Grade::Unstated;
        file.sources
            .0
            .get_or_insert_default()
            .push(Source { grade, title });
    }

    let profile = match version {
        Version::One => resolve_version_1(file, base.as_deref())?,
        Version::Two => resolve_version_2(file, base.as_deref())?,
    };
    Ok(VersionedProfile { profile, version })
}

fn id_from(file_name: &str) -> String {
    let stem = Path::new(file_name).file_stem().unwrap_or_default();
    stem.to_string_lossy()
        .replace(|character: char| !character.is_alphanumeric(), "-")
}

fn resolve_version_1(mut file: ProfileFile, base: Option<&Profile>) -> Result<Profile, Mistake> {
    if file.add.is_some() || file.remove.is_some() {
        let section = if file.add.is_some() { "add" } else { "remove" };
        let why = format!("`{section}` needs `version: 2`");
        return Err(Mistake::at(&[section], why));
    }
    let quirks = file.quirks.0.take();
    let inherited = patch::Inherited::of(&file);
    let mut profile = file.over(base, None).map_err(explain_missing)?;
    inherited.forget_absent_settings(&mut profile);
    if let Some(written) = quirks {
        profile.quirks = current_quirks(&written).collect();
        version1::apply_retired_quirks(&mut profile, &written);
    } else if let Some(base) = base {
        // In version 1 `odd_itf` is a quirk, so it is inherited even if the file replaces the base's `barcodes`.
        profile.barcodes.odd_itf = base.barcodes.odd_itf;
    }
    Ok(profile)
}

fn resolve_version_2(mut file: ProfileFile, base: Option<&Profile>) -> Result<Profile, Mistake> {
    let quirks = file.quirks.0.take();
    let additions = file.add.take().unwrap_or_default();
    let removals = file.remove.take().unwrap_or_default();
    let inherited = patch::Inherited::of(&file);
    let mut profile = file.over(base, base).map_err(explain_missing)?;
    if let Some(written) = quirks {
        refuse_retired_quirks(&written)?;
        profile.quirks = current_quirks(&written).collect();
    }
    patch::refuse_overlap(&additions, &removals)?;
    removals.apply(&mut profile)?;
    inherited.forget_absent_settings(&mut profile);
    additions.apply(&mut profile)?;
    Ok(profile)
}

fn current_quirks(written: &[WrittenQuirk]) -> impl Iterator<Item = super::Quirk> {
    written.iter().filter_map(|quirk| match quirk {
        WrittenQuirk::Current(quirk) => Some(*quirk),
        WrittenQuirk::Retired(_) => None,
    })
}

fn refuse_retired_quirks(written: &[WrittenQuirk]) -> Result<(), Mistake> {
    for quirk in written {
        if let WrittenQuirk::Retired(quirk) = quirk {
            let name = format!("{quirk:?}");
            let why = format!("in version 2, write `{}` for {name}", quirk.replacement());
            return Err(Mistake::at(&[&name], why));
        }
    }
    Ok(())
}

fn explain_missing(MissingField { part, field }: MissingField) -> Mistake {
    match part {
        Some(part) => Mistake::at(&[part], format!("`{field}` is missing from `{part}`")),
        None => Mistake::at(
            &[],
            format!("`{field}` is missing; give it, or start from a model with `extends`"),
        ),
    }
}
