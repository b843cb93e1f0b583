//! Refuses profiles that no printer could match, so that the rest of the code can trust them.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::mem::discriminant;
use std::ops::RangeInclusive;

use super::syntax::Mistake;
use super::{
    Blade, BufferSpec, Choice, Effect, Fault, Profile, Setting, SettingKind, command_name,
};
use crate::text::suggest;

type ValidationResult = Result<(), Mistake>;

const WIDTHS_IN_DOTS: RangeInclusive<i32> = 8..=4096;
const PAPER_WIDTHS_MM: RangeInclusive<f32> = 10.0..=600.0;
const BUFFER_SIZES: RangeInclusive<usize> = 16..=LARGEST_MEMORY;
const LARGEST_MEMORY: usize = 1 << 24;

/// Checks that each value is possible.
pub fn values(profile: &Profile, command_ids: &[&str]) -> ValidationResult {
    id(&profile.id)?;
    figures(profile)?;
    parts(profile)?;
    barcodes(profile)?;
    settings(profile)?;
    commands(profile, command_ids)?;
    lamps(profile)
}

fn within<T: PartialOrd + Display>(
    field: &str,
    value: T,
    range: RangeInclusive<T>,
) -> ValidationResult {
    if range.contains(&value) {
        return Ok(());
    }
    let why = format!(
        "{field} is {value}, but must be from {} to {}",
        range.start(),
        range.end()
    );
    Err(Mistake::at(&[field], why))
}

fn id(id: &str) -> ValidationResult {
    let is_plain = |character: char| character.is_alphanumeric() || "-_. ".contains(character);
    if id.chars().all(is_plain) && !id.starts_with('.') && (1..=64).contains(&id.len()) {
        return Ok(());
    }
    let why = "id names a file, so it takes 1 to 64 letters, digits, spaces, -, _ and dots, and cannot start with a dot";
    Err(Mistake::at(&["id"], why))
}

fn figures(profile: &Profile) -> ValidationResult {
    within("width_dots", profile.width_dots.0, WIDTHS_IN_DOTS)?;
    within("paper_width_mm", profile.paper_width_mm.0, PAPER_WIDTHS_MM)?;
    within("dpi", profile.dpi.0, 50..=1200)?;
    within("speed_mm_per_s", profile.speed_mm_per_s.0, 1.0..=10_000.0)?;
    within("line_spacing", profile.line_spacing.0, 1..=1000)?;
    for unit in profile.motion_units {
        within("motion_units", unit.0, 1..=3600)?;
    }
    for (face, rows) in &profile.baselines {
        within("baselines", rows.0, 1..=face.height().0)?;
    }
    within("max_feed_mm", profile.max_feed_mm.0, 1.0..=20_000.0)?;
    within(
        "max_character_spacing",
        profile.max_character_spacing.0,
        0..=1000,
    )?;
    within("max_kanji_spacing", profile.max_kanji_spacing.0, 0..=1000)?;
    within("max_character_size", profile.max_character_size, 1..=8)?;
    if let Some(length) = profile.default_page_length {
        within("default_page_length", length.0, 1..=20_000)?;
    }
    within("page_length", profile.page_length.0, 1..=20_000)
}

fn parts(profile: &Profile) -> ValidationResult {
    let cutter = profile.cutter;
    within("distance_mm", cutter.distance_mm.0, 0.0..=200.0)?;
    within("min_ticket_mm", cutter.min_ticket_mm.0, 0.0..=1000.0)?;

    buffer(profile.buffer)?;

    let memory = profile.memory;
    within("form_rows", memory.form_rows.0, 0..=20_000)?;
    let (characters, external) = memory.reserved.unwrap_or_default();
    let reserved = characters.saturating_add(external);
    within("reserved", reserved, 0..=memory.download_images)?;
    for bytes in [
        memory.download_images,
        memory.nv_images,
        memory.nv_graphics,
        memory.download_graphics,
        memory.macro_bytes,
    ] {
        within("memory", bytes, 0..=LARGEST_MEMORY)?;
    }
    Ok(())
}

fn buffer(buffer: BufferSpec) -> ValidationResult {
    within("bytes", buffer.bytes, BUFFER_SIZES)?;
    within("busy_at", buffer.busy_at, 1..=buffer.bytes)?;
    within("ready_at", buffer.ready_at, 0..=buffer.busy_at - 1)
}

fn barcodes(profile: &Profile) -> ValidationResult {
    let barcodes = &profile.barcodes;
    if !barcodes.widths.contains_key(&barcodes.default_width) {
        let why = "default_width is not among the widths";
        return Err(Mistake::at(&["default_width"], why));
    }
    for widths in barcodes.widths.values() {
        for dots in [widths.module, widths.narrow, widths.wide] {
            within("widths", dots, 1..=64)?;
        }
    }
    match barcodes.code128_module {
        Some(dots) => within("code128_module", dots, 1..=64),
        None => Ok(()),
    }
}

fn settings(profile: &Profile) -> ValidationResult {
    for setting in &profile.settings {
        check_setting(setting)?;
    }
    let in_combinations = profile.combinations.iter().flat_map(|group| &group.keys);
    let menu_pages = profile.menu.iter().flat_map(|menu| &menu.pages);
    let in_menu = menu_pages.flat_map(|(_, keys)| keys);
    let variants = profile.settings.iter().flat_map(|setting| &setting.variant);
    let in_variants = variants.map(|variant| &variant.key);
    for key in in_combinations.chain(in_menu).chain(in_variants) {
        if let Err(error) = profile.setting(key) {
            return Err(Mistake::at(&[key], error.to_string()));
        }
    }
    let chosen = choices(profile).flat_map(|choice| &choice.effects);
    for &effect in chosen.chain(&profile.fixed) {
        check_effect(effect)?;
    }
    Ok(())
}

/// The values of every setting, and the cases of every combination.
fn choices(profile: &Profile) -> impl Iterator<Item = &Choice> {
    let values = profile.settings.iter().flat_map(|setting| &setting.values);
    let cases = profile.combinations.iter().flat_map(|group| &group.cases);
    values.chain(cases)
}

fn check_setting(setting: &Setting) -> ValidationResult {
    let Setting { key, default, .. } = setting;
    if !setting.allows(default) {
        let why = format!("the default of {key}, {default:?}, is not one of its values");
        return Err(Mistake::at(&[key], why));
    }
    if let Some(variant) = &setting.variant
        && !setting.allows(&variant.default)
    {
        let why = format!("{:?} is not one of the values of {key}", variant.default);
        return Err(Mistake::at(&[key, "variant"], why));
    }
    if let Some(words) = &setting.printed
        && words.values.len() != setting.values.len()
    {
        let why = format!("{key} needs one printed word for each of its values");
        return Err(Mistake::at(&[key, "printed"], why));
    }
    let is_on_or_off =
        setting.values.len() == 2 && setting.accept("on").is_ok() && setting.accept("off").is_ok();
    if matches!(setting.kind, SettingKind::Dip(..)) && !is_on_or_off {
        let why = format!("{key} is a DIP switch, so its values are on and off");
        return Err(Mistake::at(&[key], why));
    }
    Ok(())
}

fn check_effect(effect: Effect) -> ValidationResult {
    match effect {
        Effect::Width(dots, paper) => {
            within("Width", dots.0, WIDTHS_IN_DOTS)?;
            within("Width", paper.0, PAPER_WIDTHS_MM)
        }
        Effect::Buffer {
            bytes,
            busy_at,
            ready_at,
        } => buffer(BufferSpec {
            bytes,
            busy_at,
            ready_at,
        }),
        Effect::LongestTicket(length) => within("LongestTicket", length.0, 10.0..=20_000.0),
        Effect::Baud(baud) => within("Baud", baud, 50..=4_000_000),
        _ => Ok(()),
    }
}

fn commands(profile: &Profile, command_ids: &[&str]) -> ValidationResult {
    for id in profile.commands.iter().chain(&profile.inert_commands) {
        if !command_ids.contains(&id.as_str()) {
            let hint = suggest(id, command_ids.iter().copied());
            let why = format!("there is no command {id:?}. {hint}");
            return Err(Mistake::at(&[id], why));
        }
    }
    Ok(())
}

fn lamps(profile: &Profile) -> ValidationResult {
    for (_, pattern) in profile.lamps.iter().flat_map(|lamp| &lamp.shows) {
        if pattern.is_empty() || pattern.contains(|digit| digit != '0' && digit != '1') {
            let why = format!("the pattern {pattern:?} must be made of 1 and 0");
            return Err(Mistake::at(&["lamps"], why));
        }
    }
    Ok(())
}

/// Checks that no two values contradict each other.
pub fn consistency(profile: &Profile) -> ValidationResult {
    consistent_commands(profile)?;
    consistent_barcodes(profile)?;
    consistent_hardware(profile)?;
    consistent_settings(profile)
}

pub fn first_repeat<T: Ord + Clone>(entries: impl IntoIterator<Item = T>) -> Option<T> {
    let mut seen = BTreeSet::new();
    entries
        .into_iter()
        .find(|entry| !seen.insert(entry.clone()))
}

fn consistent_commands(profile: &Profile) -> ValidationResult {
    if let Some(name) = first_repeat(profile.commands.iter().map(|id| command_name(id))) {
        let why = format!("{name} is listed twice, and a model has only one form of a command");
        return Err(Mistake::at(&["commands", name, name], why));
    }
    let queries = profile.status.iter().flat_map(|byte| &byte.asked_by);
    if let Some(query) = first_repeat(queries) {
        let written = format!("{query:?}");
        let why = format!("{query} has two answers");
        return Err(Mistake::at(&["status", &written, &written], why));
    }
    Ok(())
}

fn consistent_barcodes(profile: &Profile) -> ValidationResult {
    use crate::barcode::Symbology::{Aztec, Composite, DataMatrix, MicroPdf417, MicroQr};

    for symbology in profile.barcodes.types.values() {
        if matches!(
            symbology,
            Aztec | Composite | DataMatrix | MicroPdf417 | MicroQr
        ) {
            let name = format!("{symbology:?}");
            let why = format!("GS k cannot print {name}, so it cannot be among the barcode types");
            return Err(Mistake::at(&[&name], why));
        }
    }
    Ok(())
}

fn consistent_hardware(profile: &Profile) -> ValidationResult {
    let has_cutter = profile.cutter.blade != Blade::TearBar;
    let has_presenter = profile.presenter.is_some();
    if has_presenter && !has_cutter {
        let why = "a presenter needs a cutter, but the blade is TearBar";
        return Err(Mistake::at(&["presenter", "TearBar"], why));
    }
    if profile.faults.contains(&Fault::CutterJam) && !has_cutter {
        let why = "a tear bar cannot jam; write `remove: (faults: [CutterJam])`";
        return Err(Mistake::at(&["TearBar"], why));
    }
    if profile.faults.contains(&Fault::PresenterJam) && !has_presenter {
        let why = "there is no presenter to jam; write `remove: (faults: [PresenterJam])`";
        return Err(Mistake::at(&["presenter", "PresenterJam"], why));
    }
    for error in &profile.errors {
        if !profile.faults.contains(error) {
            let name = format!("{error:?}");
            let why = format!("{name} is among the errors, but not among the faults");
            return Err(Mistake::at(&["errors", &name], why));
        }
    }
    Ok(())
}

fn consistent_settings(profile: &Profile) -> ValidationResult {
    if let Some(key) = first_repeat(profile.settings.iter().map(|setting| &setting.key)) {
        let why = format!("there are two settings with the key {key}");
        return Err(Mistake::at(&[key, key], why));
    }
    let mut places = BTreeSet::new();
    for Setting {
        key, kind, values, ..
    } in &profile.settings
    {
        if let SettingKind::Dip(bank, place) = kind
            && !places.insert((bank, place))
        {
            let why = format!("another setting is already switch {place} of {bank}");
            return Err(Mistake::at(&[key, "Dip"], why));
        }
        if let Some(value) = first_repeat(values.iter().map(|choice| &choice.value)) {
            let why = format!("{key} has the value {value:?} twice");
            return Err(Mistake::at(&[key, "values", value, value], why));
        }
    }
    for choice in choices(profile) {
        for (index, effect) in choice.effects.iter().enumerate() {
            let same_kind = |other: &&Effect| discriminant(*other) == discriminant(effect);
            if let Some(earlier) = choice.effects[..index].iter().find(same_kind) {
                let why = format!("{:?} has both {earlier:?} and {effect:?}", choice.value);
                return Err(Mistake::at(&[&choice.meaning], why));
            }
        }
    }
    Ok(())
}
