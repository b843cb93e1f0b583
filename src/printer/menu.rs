//! The set-up menu that some models print on the paper.
//!
//! Each page asks whether to change its settings. FEED says yes, and then goes from one setting to
//! the next. CHARGE says no, or gives the setting that was last printed its next value.

use crate::device::Device;
use crate::profile::{Button, Menu, Profile, Service, Setting, Switches};

#[derive(Debug)]
pub struct OpenMenu {
    page: usize,
    /// The index of the setting on this page. There is none while the page's question is open.
    entry: Option<usize>,
    /// These are stored only when the menu is finished.
    chosen: Switches,
}

/// A setting as the menu and the self-test print it.
pub fn setting_line(setting: &Setting, switches: &Switches) -> String {
    let title = setting.printed_title().to_uppercase();
    format!("{title} = {}", setting.printed_value(switches))
}

impl OpenMenu {
    /// Prints the present settings and the first question, if the model has a menu.
    pub fn open(device: &mut Device) -> Option<Self> {
        let profile = device.profile.clone();
        let menu = profile.menu.as_ref()?;
        let chosen = device.memory.nv().switches.clone();
        device.print_message(&menu.title);
        for (_, keys) in &menu.pages {
            for setting in keys.iter().filter_map(|key| profile.setting(key).ok()) {
                device.print_message(&setting_line(setting, &chosen).to_uppercase());
            }
        }
        device.hardware.set_service(Some(Service::Menu));
        let first_question = Self {
            page: 0,
            entry: None,
            chosen,
        };
        first_question.print_next(menu, device)
    }

    /// A no to the very first question closes the menu, and changes nothing.
    pub fn is_declined_by(&self, button: Button) -> bool {
        button == Button::Charge && self.page == 0 && self.entry.is_none()
    }

    /// Takes a press of a button, and returns the menu unless that has finished it.
    pub fn answer(mut self, button: Button, device: &mut Device) -> Option<Self> {
        let profile = device.profile.clone();
        let menu = profile.menu.as_ref()?;
        match (button, self.entry) {
            (Button::Feed, None) => self.entry = Some(0),
            (Button::Feed, Some(entry)) => self.entry = Some(entry + 1),
            // A no to a question skips all the pages that are left.
            (Button::Charge, None) => self.page = menu.pages.len(),
            (Button::Charge, Some(_)) => self.choose_next_value(menu, &profile),
        }
        self.print_next(menu, device)
    }

    fn setting<'p>(&self, menu: &Menu, profile: &'p Profile) -> Option<&'p Setting> {
        let (_, keys) = menu.pages.get(self.page)?;
        profile.setting(keys.get(self.entry?)?).ok()
    }

    fn choose_next_value(&mut self, menu: &Menu, profile: &Profile) {
        let Some(setting) = self.setting(menu, profile) else {
            return;
        };
        let choices = &setting.values;
        let current = setting.value(&self.chosen);
        let index = choices.iter().position(|choice| choice.value == current);
        let following = index.and_then(|index| choices.get(index + 1));
        if let Some(next) = following.or(choices.first()) {
            self.chosen.insert(setting.key.clone(), next.value.clone());
        }
    }

    /// Prints the setting or the question that comes next. After the last, it stores the choices.
    fn print_next(mut self, menu: &Menu, device: &mut Device) -> Option<Self> {
        if self.entry.is_some() {
            if let Some(setting) = self.setting(menu, &device.profile) {
                device.print_message(&setting_line(setting, &self.chosen));
                return Some(self);
            }
            self.page += 1;
            self.entry = None;
        }
        if let Some((question, _)) = menu.pages.get(self.page) {
            device.print_message(question);
            device.print_message(&menu.prompt);
            return Some(self);
        }
        device.print_message(&menu.done);
        device.memory.edit_nv(&mut device.recorder).switches = self.chosen;
        device.hardware.set_service(None);
        None
    }
}
