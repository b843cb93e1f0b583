//! The `add` and `remove` sections, which change single entries in the lists of a base profile.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

use serde::Deserialize;
use serde::de::{self, Deserializer, MapAccess, Visitor};

use super::syntax::Mistake;
use super::{
    Combination, Effect, Fault, Lamp, Profile, ProfileFile, Query, Quirk, Setting, Source,
    StatusByte, command_name,
};
use crate::barcode::Symbology;
use crate::font::CodePage;

/// An entry takes the place of the base's entry of the same name, key or number, if there is one.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default, rename = "Add")]
pub struct Additions {
    sources: Vec<Source>,
    assumed: Vec<String>,
    commands: Vec<String>,
    inert_commands: Vec<String>,
    quirks: Vec<Quirk>,
    #[serde(deserialize_with = "numbered_once")]
    code_pages: BTreeMap<u8, CodePage>,
    #[serde(deserialize_with = "numbered_once")]
    barcode_types: BTreeMap<u8, Symbology>,
    #[serde(deserialize_with = "numbered_once")]
    identity: BTreeMap<u8, String>,
    faults: Vec<Fault>,
    errors: Vec<Fault>,
    status: Vec<StatusByte>,
    lamps: Vec<Lamp>,
    fixed: Vec<Effect>,
    settings: Vec<Setting>,
    combinations: Vec<Combination>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default, rename = "Remove")]
pub struct Removals {
    /// Each is a command's id, or its name, which stands for whichever form of it the base has.
    commands: Vec<String>,
    inert_commands: Vec<String>,
    quirks: Vec<Quirk>,
    code_pages: Vec<u8>,
    barcode_types: Vec<u8>,
    identity: Vec<u8>,
    faults: Vec<Fault>,
    errors: Vec<Fault>,
    status: Vec<Query>,
    /// The keys of the settings to remove.
    settings: Vec<String>,
}

impl Additions {
    pub fn apply(self, profile: &mut Profile) -> Result<(), Mistake> {
        let names = self.commands.iter().map(|id| command_name(id));
        refuse_repeats("commands", names)?;
        refuse_repeats("settings", self.settings.iter().map(|new| &*new.key))?;

        for id in self.commands {
            let is_other_form = |old: &String| command_name(old) == command_name(&id);
            profile.inert_commands.retain(|old| !is_other_form(old));
            profile.commands.retain(|old| !is_other_form(old));
            profile.commands.push(id);
        }
        for byte in self.status {
            for &query in &byte.asked_by {
                stop_answering(profile, query);
            }
            profile.status.push(byte);
        }
        add_or_replace(
            &mut profile.inert_commands,
            self.inert_commands,
            String::clone,
        );
        add_or_replace(&mut profile.faults, self.faults, |fault| *fault);
        add_or_replace(&mut profile.errors, self.errors, |fault| *fault);
        add_or_replace(&mut profile.lamps, self.lamps, |lamp| lamp.name.clone());
        add_or_replace(&mut profile.settings, self.settings, |setting| {
            setting.key.clone()
        });
        add_or_replace(&mut profile.combinations, self.combinations, |group| {
            group.title.clone()
        });
        // The file's own sources go first, because they are closer to its model than its base's are.
        profile.sources.splice(..0, self.sources);
        profile.assumed.extend(self.assumed);
        profile.quirks.extend(self.quirks);
        profile.code_pages.extend(self.code_pages);
        profile.barcodes.types.extend(self.barcode_types);
        profile.identity.extend(self.identity);
        profile.fixed.extend(self.fixed);
        Ok(())
    }
}

/// Puts each new entry in the place of the old one with the same key, or else at the end.
fn add_or_replace<T, K: PartialEq>(list: &mut Vec<T>, entries: Vec<T>, key: impl Fn(&T) -> K) {
    for entry in entries {
        match list.iter().position(|old| key(old) == key(&entry)) {
            Some(index) => list[index] = entry,
            None => list.push(entry),
        }
    }
}

fn refuse_repeats<'a>(list: &str, names: impl Iterator<Item = &'a str>) -> Result<(), Mistake> {
    match super::validate::first_repeat(names) {
        Some(name) => Err(Mistake::at(
            &["add", list, name, name],
            format!("{name} is added twice"),
        )),
        None => Ok(()),
    }
}

impl Removals {
    pub fn apply(self, profile: &mut Profile) -> Result<(), Mistake> {
        for id in &self.commands {
            let matches = |old: &String| old == id || command_name(old) == id;
            profile.inert_commands.retain(|old| !matches(old));
            let found = remove_matching(&mut profile.commands, matches);
            expect_found("commands", id, found)?;
        }
        for id in &self.inert_commands {
            let found = remove_matching(&mut profile.inert_commands, |old| old == id);
            expect_found("inert_commands", id, found)?;
        }
        for quirk in &self.quirks {
            expect_found("quirks", quirk, profile.quirks.remove(quirk))?;
        }
        for number in &self.code_pages {
            let found = profile.code_pages.remove(number).is_some();
            expect_found("code_pages", number, found)?;
        }
        for number in &self.barcode_types {
            let found = profile.barcodes.types.remove(number).is_some();
            expect_found("barcode_types", number, found)?;
        }
        for number in &self.identity {
            let found = profile.identity.remove(number).is_some();
            expect_found("identity", number, found)?;
        }
        for fault in &self.errors {
            let found = remove_matching(&mut profile.errors, |old| old == fault);
            expect_found("errors", fault, found)?;
        }
        for fault in &self.faults {
            profile.errors.retain(|old| old != fault);
            let found = remove_matching(&mut profile.faults, |old| old == fault);
            expect_found("faults", fault, found)?;
        }
        for query in &self.status {
            expect_found("status", query, stop_answering(profile, *query))?;
        }
        for key in &self.settings {
            let found = remove_matching(&mut profile.settings, |old| old.key == *key);
            expect_found("settings", key, found)?;
        }
        Ok(())
    }
}

/// Removes the matching entries, and says whether there were any.
fn remove_matching<T>(list: &mut Vec<T>, matches: impl Fn(&T) -> bool) -> bool {
    let length_before = list.len();
    list.retain(|entry| !matches(entry));
    list.len() < length_before
}

/// Removes the profile's answer to a query, and returns whether it had one.
fn stop_answering(profile: &mut Profile, query: Query) -> bool {
    let mut answered = false;
    for byte in &mut profile.status {
        answered |= remove_matching(&mut byte.asked_by, |old| *old == query);
    }
    profile.status.retain(|byte| !byte.asked_by.is_empty());
    answered
}

/// A mistake at an entry of `remove`. The derived `Debug` spells an entry as RON does.
fn mistake_in_removals(list: &str, entry: &impl fmt::Debug, why: &str) -> Mistake {
    let written = format!("{entry:?}");
    Mistake::at(&["remove", list, &written], format!("{written} {why}"))
}

fn expect_found(list: &str, entry: &impl fmt::Debug, found: bool) -> Result<(), Mistake> {
    if found {
        return Ok(());
    }
    let why = format!("cannot be removed, because it is not among the {list}");
    Err(mistake_in_removals(list, entry, &why))
}

/// Refuses a file that both adds and removes one entry.
pub fn refuse_overlap(add: &Additions, remove: &Removals) -> Result<(), Mistake> {
    fn check<'a, T: PartialEq + fmt::Debug + 'a>(
        list: &str,
        added: impl IntoIterator<Item = &'a T>,
        removed: &[T],
    ) -> Result<(), Mistake> {
        match added.into_iter().find(|entry| removed.contains(entry)) {
            Some(entry) => Err(mistake_in_removals(
                list,
                entry,
                "is both added and removed",
            )),
            None => Ok(()),
        }
    }

    let queries = add.status.iter().flat_map(|byte| &byte.asked_by);
    let keys = add.settings.iter().map(|setting| &setting.key);
    check("commands", &add.commands, &remove.commands)?;
    check(
        "inert_commands",
        &add.inert_commands,
        &remove.inert_commands,
    )?;
    check("quirks", &add.quirks, &remove.quirks)?;
    check("code_pages", add.code_pages.keys(), &remove.code_pages)?;
    check(
        "barcode_types",
        add.barcode_types.keys(),
        &remove.barcode_types,
    )?;
    check("identity", add.identity.keys(), &remove.identity)?;
    check("faults", &add.faults, &remove.faults)?;
    check("errors", &add.errors, &remove.errors)?;
    check("status", queries, &remove.status)?;
    check("settings", keys, &remove.settings)
}

/// Three fields of a profile refer to settings by their keys. This says which of them a file inherits from its base.
pub struct Inherited {
    settings: bool,
    combinations: bool,
    menu: bool,
}

impl Inherited {
    pub fn of(file: &ProfileFile) -> Self {
        Self {
            settings: file.settings.0.is_none(),
            combinations: file.combinations.0.is_none(),
            menu: file.menu.0.is_none(),
        }
    }

    /// Removes from the inherited fields every reference to a setting that the profile no longer has.
    pub fn forget_absent_settings(self, profile: &mut Profile) {
        let keys: Vec<_> = profile.settings.iter().map(|old| old.key.clone()).collect();
        let exists = |key: &String| keys.iter().any(|old| old.eq_ignore_ascii_case(key));
        if self.settings {
            for setting in &mut profile.settings {
                setting.variant.take_if(|variant| !exists(&variant.key));
            }
        }
        if self.combinations {
            profile
                .combinations
                .retain(|group| group.keys.iter().all(exists));
        }
        if self.menu
            && let Some(menu) = &mut profile.menu
        {
            for (_, keys) in &mut menu.pages {
                keys.retain(exists);
            }
            menu.pages.retain(|(_, keys)| !keys.is_empty());
        }
    }
}

/// Reads a map, and refuses one that gives a number two meanings.
fn numbered_once<'de, D, T>(deserializer: D) -> Result<BTreeMap<u8, T>, D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de>,
{
    struct Entries<T>(PhantomData<T>);

    impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
        type Value = BTreeMap<u8, T>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a map from numbers")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
            let mut map = BTreeMap::new();
            while let Some(number) = entries.next_key()? {
                if map.contains_key(&number) {
                    return Err(de::Error::custom(format!("{number} is added twice")));
                }
                map.insert(number, entries.next_value()?);
            }
            Ok(map)
        }
    }

    deserializer.deserialize_map(Entries(PhantomData))
}
