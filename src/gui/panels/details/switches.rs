//! The DIP banks, and every setting with what its positions mean.

use std::collections::BTreeMap;

use eframe::egui::{Frame, Margin, RichText, ScrollArea, Slider, Ui};

use super::MARGIN;
use crate::engine::Snapshot;
use crate::gui::design::widgets::{self, MenuItem};
use crate::gui::design::{ButtonWidget, DipBank, DipSwitch, Icon, Tone, font, palette, space};
use crate::gui::message::{CompareWith, Message, Outbox, PrinterMessage};
use crate::profile::{Combination, MARK_PITCHES, Setting, SettingKind};
use crate::text::plural;

/// A setting with more choices than this has them in a menu.
const MOST_LISTED: usize = 5;

struct SwitchesTab<'a> {
    snapshot: &'a Snapshot,
    outbox: &'a Outbox,
}

pub fn show(ui: &mut Ui, snapshot: &Snapshot, outbox: &Outbox) {
    let view = SwitchesTab { snapshot, outbox };
    let profile = &snapshot.profile;
    Frame::new()
        .inner_margin(Margin {
            bottom: 0,
            ..MARGIN
        })
        .show(ui, |ui| view.show_restart(ui));
    ScrollArea::vertical()
        .auto_shrink(false)
        .content_margin(Margin { top: 0, ..MARGIN })
        .show(ui, |ui| {
            view.show_banks(ui);
            for combination in &profile.combinations {
                widgets::card(ui, Tone::Neutral, |ui| {
                    view.show_combination(ui, combination)
                });
            }
            for setting in &profile.settings {
                if view.combination_of(setting).is_none() {
                    widgets::card(ui, Tone::Neutral, |ui| view.show_setting(ui, setting));
                }
            }
            let reset = ui.add(ButtonWidget::new("Reset to factory").icon(Icon::UNDO));
            if reset
                .on_hover_text("Resets every setting, and erases stored logos")
                .clicked()
            {
                outbox.send(Message::Printer(PrinterMessage::FactoryReset));
            }
        });
}

impl<'a> SwitchesTab<'a> {
    fn value(&self, setting: &'a Setting) -> &'a str {
        setting.value(&self.snapshot.state.nv.switches)
    }

    fn is_pending(&self, setting: &'a Setting) -> bool {
        self.value(setting) != setting.value(&self.snapshot.state.in_force)
    }

    fn combination_of(&self, setting: &Setting) -> Option<&'a Combination> {
        let mut combinations = self.snapshot.profile.combinations.iter();
        combinations.find(|combination| combination.keys.contains(&setting.key))
    }

    fn set(&self, key: &str, value: &str) {
        self.outbox.send(Message::Printer(PrinterMessage::Set {
            key: key.into(),
            value: value.into(),
        }));
    }

    /// The card is always shown, at one height, so that the switches below it do not move under the mouse.
    fn show_restart(&self, ui: &mut Ui) {
        let settings = &self.snapshot.profile.settings;
        let pending = settings
            .iter()
            .filter(|setting| self.is_pending(setting))
            .count();
        let mut button = ButtonWidget::new("Switch off and on").small();
        let mut tone = Tone::Neutral;
        let mut title = "All in force".to_owned();
        let mut hint = "Read at power-on";
        if pending > 0 {
            button = button.primary();
            tone = Tone::Warning;
            title = format!("{} waiting", plural(pending, "change"));
            hint = "Not in force yet";
        }
        widgets::card(ui, tone, |ui| {
            let state = |ui: &mut Ui| {
                ui.vertical(|ui| {
                    ui.spacing_mut().item_spacing.y = 0.0;
                    widgets::strong(ui, &title);
                    widgets::hint(ui, hint);
                });
            };
            widgets::split_row(ui, state, |ui| {
                if ui.add(button).clicked() {
                    self.outbox.power_cycle();
                }
            });
        });
    }

    fn show_banks(&self, ui: &mut Ui) {
        let mut banks: BTreeMap<&str, Vec<(u8, &Setting)>> = BTreeMap::new();
        for setting in &self.snapshot.profile.settings {
            if let SettingKind::Dip(bank, number) = &setting.kind {
                banks.entry(bank).or_default().push((*number, setting));
            }
        }
        for (name, settings) in banks {
            let mut switches = Vec::new();
            for &(number, setting) in &settings {
                switches.push(DipSwitch {
                    number,
                    name: setting.key.to_uppercase(),
                    tooltip: self.explain(setting),
                    on: self.value(setting) == "on",
                    pending: self.is_pending(setting),
                    highlighted: false,
                });
            }
            let bank = DipBank {
                name,
                switches: &switches,
                text_size: font::SMALL,
            };
            if let Some(index) = bank.show(ui) {
                let (_, setting) = settings[index];
                self.set(&setting.key, if switches[index].on { "off" } else { "on" });
            }
        }
    }

    /// What each position of a switch would mean, with the others where they are.
    fn explain(&self, setting: &'a Setting) -> String {
        let mut text = format!("{}: {}", setting.key.to_uppercase(), setting.title);
        for choice in &setting.values {
            let mut meaning = choice.meaning.as_str();
            if let Some(combination) = self.combination_of(setting) {
                let mut switches = self.snapshot.state.nv.switches.clone();
                switches.insert(setting.key.clone(), choice.value.clone());
                let case = combination.case(&self.snapshot.profile, &switches);
                meaning = case.map_or("not defined", |case| &case.meaning);
            }
            text += &format!("\n{}: {meaning}", choice.value.to_uppercase());
        }
        text
    }

    fn show_heading(&self, ui: &mut Ui, title: &str, keys: &[String], pending: bool) {
        ui.spacing_mut().item_spacing.y = space::TIGHT;
        let heading = |ui: &mut Ui| {
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                widgets::strong(ui, title);
                if pending {
                    let text = RichText::new("Moved, but not in force yet").small();
                    ui.label(text.color(palette(ui).warning));
                } else {
                    widgets::hint(ui, keys.join(", "));
                }
            });
        };
        widgets::split_row(ui, heading, |ui| {
            let Some(key) = keys.first() else {
                return;
            };
            let show_me = ButtonWidget::new("Show me")
                .name(format!("Show me {key}"))
                .link()
                .small();
            if ui.add(show_me).clicked() {
                self.outbox
                    .send(Message::Compare(CompareWith::Setting(key.clone())));
            }
        });
    }

    /// Switches that only mean something together are set together, by what they mean.
    fn show_combination(&self, ui: &mut Ui, combination: &Combination) {
        let profile = &self.snapshot.profile;
        let state = &self.snapshot.state;
        let meaning = |switches| {
            combination
                .case(profile, switches)
                .map(|case| case.meaning.as_str())
        };
        let now = meaning(&state.nv.switches);
        let pending = now != meaning(&state.in_force);
        self.show_heading(ui, &combination.title, &combination.keys, pending);

        let button = ButtonWidget::new(now.unwrap_or("Not defined"))
            .menu()
            .small();
        widgets::menu(ui, button, 290.0, |ui| {
            for case in &combination.cases {
                if MenuItem::new(&case.meaning)
                    .checked(now == Some(&case.meaning))
                    .show(ui)
                {
                    for (key, value) in combination.keys.iter().zip(case.value.split(' ')) {
                        self.set(key, value);
                    }
                }
            }
        });
    }

    fn show_setting(&self, ui: &mut Ui, setting: &'a Setting) {
        let keys = std::slice::from_ref(&setting.key);
        self.show_heading(ui, &setting.title, keys, self.is_pending(setting));
        let value = self.value(setting);
        if setting.kind == SettingKind::MarkPitch {
            let mut pitch: u16 = value.parse().unwrap_or_default();
            if ui
                .add(
                    Slider::new(&mut pitch, MARK_PITCHES)
                        .logarithmic(true)
                        .text("mm"),
                )
                .changed()
            {
                self.set(&setting.key, &pitch.to_string());
            }
        } else if setting.values.len() > MOST_LISTED {
            let chosen = setting.choice(&self.snapshot.state.nv.switches);
            let button = ButtonWidget::new(chosen.map_or(value, |choice| &choice.meaning))
                .menu()
                .small();
            widgets::menu(ui, button, 290.0, |ui| {
                for choice in &setting.values {
                    if MenuItem::new(&choice.meaning)
                        .checked(choice.value == value)
                        .show(ui)
                    {
                        self.set(&setting.key, &choice.value);
                    }
                }
            });
        } else {
            for choice in &setting.values {
                let text = match setting.kind {
                    SettingKind::Dip(..) => {
                        format!("{}: {}", choice.value.to_uppercase(), choice.meaning)
                    }
                    _ => choice.meaning.clone(),
                };
                if widgets::radio(ui, choice.value == value, &text).clicked() {
                    self.set(&setting.key, &choice.value);
                }
            }
        }
    }
}
