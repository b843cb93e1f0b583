//! The large bank of DIP switches, and a card that explains the switch that the step is about.

use eframe::egui::{ScrollArea, Ui};

use super::TypeScale;
use crate::gui::design::{DipBank, DipSwitch, Tone, palette, widgets};
use crate::lesson::{LessonOperation, LessonStep, Player, PracticePrinter, PrinterPart};
use crate::profile::{Combination, Setting, SettingKind};
use crate::text::on_off;

/// The DIP switches that a step moves or points at.
fn named_in<'a>(step: &'a LessonStep, player: &'a Player) -> impl Iterator<Item = &'a Setting> {
    let pointed_at = match &step.point_at {
        Some(PrinterPart::Switch(key)) => Some(key),
        _ => None,
    };
    let moved = step
        .task
        .iter()
        .chain(&step.first)
        .filter_map(|operation| match operation {
            LessonOperation::Set { key, .. } => Some(key),
            _ => None,
        });
    let profile = player.printer().profile();
    let keys = pointed_at.into_iter().chain(moved);
    keys.filter_map(|key| profile.setting(key).ok())
        .filter(|setting| bank_and_number(setting).is_some())
}

/// The name of a switch's bank, and its number there.
fn bank_and_number(setting: &Setting) -> Option<(&str, u8)> {
    match &setting.kind {
        SettingKind::Dip(bank, number) => Some((bank, *number)),
        _ => None,
    }
}

/// The bank of the switch that was last named, or else of the first that will be.
pub fn bank_to_show(player: &Player) -> Option<&str> {
    let (so_far, later) = player.lesson().steps.split_at(player.index() + 1);
    let mut steps = so_far.iter().rev().chain(later);
    let setting = steps.find_map(|step| named_in(step, player).next())?;
    bank_and_number(setting).map(|(bank, _)| bank)
}

fn is_pending(setting: &Setting, printer: &PracticePrinter) -> bool {
    let state = printer.state();
    setting.value(&state.nv.switches) != setting.value(&state.in_force)
}

/// Returns the move of a switch that was clicked, or whose number was typed.
pub fn show(ui: &mut Ui, player: &Player, bank: &str, scale: TypeScale) -> Option<LessonOperation> {
    let printer = player.printer();
    let named: Vec<&Setting> = named_in(player.step(), player).collect();
    let mut settings = Vec::new();
    let mut switches = Vec::new();
    for setting in &printer.profile().settings {
        let Some((_, number)) = bank_and_number(setting).filter(|&(name, _)| name == bank) else {
            continue;
        };
        settings.push(setting);
        switches.push(DipSwitch {
            number,
            name: format!("{bank}-{number}"),
            tooltip: String::new(),
            on: setting.value(&printer.state().nv.switches) == "on",
            pending: is_pending(setting, printer),
            highlighted: named.iter().any(|other| other.key == setting.key),
        });
    }
    let drawing = DipBank {
        name: bank,
        switches: &switches,
        text_size: (ui.available_width() / 13.0)
            .min(ui.available_height() / 19.0)
            .max(scale.body),
    };
    let typed = super::typed_digit(ui).and_then(|digit| {
        switches
            .iter()
            .position(|switch| usize::from(switch.number) == digit)
    });
    let moved = drawing.show(ui).or(typed);

    // A switch that has been moved and is not yet in force is explained in preference to the one that the step names.
    let pending = settings.iter().find(|setting| is_pending(setting, printer));
    if let Some(setting) = pending.or(named.first()) {
        ScrollArea::vertical().show(ui, |ui| explain(ui, setting, player, scale));
    }
    moved.map(|index| LessonOperation::Set {
        key: settings[index].key.clone(),
        value: on_off(!switches[index].on).into(),
    })
}

fn explain(ui: &mut Ui, setting: &Setting, player: &Player, scale: TypeScale) {
    let palette = palette(ui);
    let printer = player.printer();
    let number = bank_and_number(setting).map_or(0, |(_, number)| number);
    let pending = is_pending(setting, printer);
    widgets::card(
        ui,
        if pending {
            Tone::Warning
        } else {
            Tone::Neutral
        },
        |ui| {
            ui.spacing_mut().item_spacing.y = scale.gap() / 2.0;
            ui.label(scale.bold_text(format!("Switch {number}: {}", setting.title), palette.text));
            if pending {
                let position = setting.value(&printer.state().nv.switches);
                let text =
                    format!("Moved to {position}, but not in force until the power is cycled.");
                ui.label(scale.bold_text(text, palette.warning));
            }
            let mut combinations = printer.profile().combinations.iter();
            match combinations.find(|combination| combination.keys.contains(&setting.key)) {
                Some(combination) => explain_combination(ui, combination, player, scale),
                None => explain_positions(ui, setting, printer, scale),
            }
        },
    );
}

/// What each position does. The one that is in force stands out.
fn explain_positions(ui: &mut Ui, setting: &Setting, printer: &PracticePrinter, scale: TypeScale) {
    let palette = palette(ui);
    for choice in &setting.values {
        let position = if choice.value == "on" { "On" } else { "Off" };
        let in_force = choice.value == setting.value(&printer.state().in_force);
        let colour = if in_force {
            palette.text
        } else {
            palette.muted
        };
        ui.label(scale.text(format!("{position}: {}", choice.meaning), colour));
    }
}

/// A switch that means nothing alone is explained by what it and its neighbours add up to.
fn explain_combination(ui: &mut Ui, combination: &Combination, player: &Player, scale: TypeScale) {
    let palette = palette(ui);
    let printer = player.printer();
    if let Some(case) = combination.case(printer.profile(), &printer.state().in_force) {
        ui.label(scale.text(format!("Printer: {}", case.meaning), palette.text));
    }
    if let Some(baud) = player.lesson().baud {
        ui.label(scale.text(format!("Computer: {baud} baud"), palette.text));
    }
}
