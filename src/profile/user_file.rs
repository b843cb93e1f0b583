//! Reads a profile that a user wrote, which cannot be trusted as the built-in ones are.

use super::load::{ProfileError, Version, VersionedProfile, read};
use super::{Profile, built_in, syntax, validate};
use crate::text::{file, harmless};

/// Reads and validates a user's file. `command_ids` are all the commands that a profile may name.
pub fn parse(file_name: &str, bytes: &[u8], command_ids: &[&str]) -> Result<Profile, ProfileError> {
    let text = syntax::lower_field_names(&file::decode(bytes));
    let VersionedProfile {
        mut profile,
        version,
    } = read(file_name, &text, built_in)?;
    make_harmless(&mut profile);
    let invalid = |mistake| ProfileError::invalid(file_name, &text, mistake);
    validate::values(&profile, command_ids).map_err(invalid)?;
    // Version 1 let contradictions through, and its files must go on loading.
    if version == Version::Two {
        validate::consistency(&profile).map_err(invalid)?;
    }
    Ok(profile)
}

/// Spells out the escape codes in every text that may be shown, so that no terminal obeys them.
fn make_harmless(profile: &mut Profile) {
    let mut texts = vec![&mut profile.name, &mut profile.maker];
    texts.extend(&mut profile.aliases);
    texts.extend(&mut profile.assumed);
    texts.extend(profile.sources.iter_mut().map(|source| &mut source.title));
    texts.extend(profile.lamps.iter_mut().map(|lamp| &mut lamp.name));
    let mut choices = Vec::new();
    for setting in &mut profile.settings {
        texts.extend([&mut setting.key, &mut setting.title, &mut setting.default]);
        choices.extend(&mut setting.values);
    }
    for combination in &mut profile.combinations {
        texts.push(&mut combination.title);
        texts.extend(&mut combination.keys);
        choices.extend(&mut combination.cases);
    }
    for choice in choices {
        texts.extend([&mut choice.value, &mut choice.meaning]);
    }
    for text in texts {
        *text = harmless(text);
    }
}
