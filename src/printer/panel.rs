//! The power switch, the buttons and the DIP switches.

use std::collections::BTreeSet;

use super::menu::OpenMenu;
use super::{LogoSlot, NonVolatile, Output, Printer, self_test};
use crate::device::hardware::CutTiming;
use crate::device::memory::LogoError;
use crate::lang::TestPrint;
use crate::profile::{Button, Fault, Quirk, Service, SettingError};
use crate::raster::Bitmap;
use crate::units::Dots;

impl Printer {
    /// Moves a switch. Most switches take effect only when the printer next reads them.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), SettingError> {
        self.device.set_switch(key, value)?;
        self.report_status();
        Ok(())
    }

    /// Stores a logo without a print job, as the maker's set-up tool would.
    pub fn store_logo(&mut self, slot: &LogoSlot, dots: &Bitmap) -> Result<(), LogoError> {
        let mut nv = self.non_volatile().clone();
        nv.store_logo(self.profile(), slot, dots)?;
        *self.device.memory.edit_nv(&mut self.device.recorder) = nv;
        Ok(())
    }

    /// Puts every switch back as it left the factory, erases all that is stored, and restarts.
    pub fn restore_factory_state(&mut self) {
        self.power_off();
        *self.device.memory.edit_nv(&mut self.device.recorder) = NonVolatile::default();
        self.power_on();
        self.follow_up();
    }

    /// Puts in a fresh roll, and throws away what was printed on the old one.
    pub fn discard_paper(&mut self) {
        self.device
            .hardware
            .discard_paper(&mut self.device.recorder);
    }

    /// Holds the printer off line for an outside reason, such as receipts that cannot be saved. `None` releases it.
    pub fn hold(&mut self, reason: Option<String>) {
        self.device.hardware.hold(reason);
        self.follow_up();
    }

    pub(super) fn power_off(&mut self) {
        self.lose_buffers("the printer was switched off");
        self.device.recorder.output(Output::Flush(None));
        self.device.hardware.power_off();
        self.hex_dump = Default::default();
        self.menu = None;
        self.saved_modes = None;
    }

    pub(super) fn power_on(&mut self) {
        if self.is_on() {
            return;
        }
        self.device.hardware.power_on();
        self.device.hardware.clear_errors();
        self.language.reset(&mut self.device);
        self.device.recorder.output(Output::PoweredOn);
        match self.service_chosen_at_power_on() {
            Some(Service::SelfTest) => self.start_test_print(TestPrint::Status),
            Some(Service::HexDump) => self.start_test_print(TestPrint::HexDump),
            Some(Service::Menu) => self.open_menu(),
            None => {
                let hardware = &mut self.device.hardware;
                if hardware.has_marked_paper() && self.device.profile.has(Quirk::PowerOnFindsMark) {
                    hardware.queue_own_cut(CutTiming::AtMark, Dots::ZERO);
                }
            }
        }
    }

    fn service_chosen_at_power_on(&self) -> Option<Service> {
        let hardware = &self.device.hardware;
        for rule in &self.profile().power_on {
            let buttons: BTreeSet<_> = rule.hold.iter().copied().collect();
            let cover_matches = !rule.cover_open || hardware.has_fault(Fault::CoverOpen);
            if buttons == *hardware.held_buttons() && cover_matches {
                return Some(rule.starts);
            }
        }
        None
    }

    pub(super) fn start_test_print(&mut self, pattern: TestPrint) {
        let device = &mut self.device;
        match pattern {
            TestPrint::HexDump => self.hex_dump.start(device),
            TestPrint::Status => self_test::print_status(self.language.code_page(), device),
            TestPrint::Rolling => self_test::print_rolling_pattern(device),
        }
    }

    pub(super) fn press(&mut self, button: Button) {
        let hardware = &mut self.device.hardware;
        if !hardware.hold_button(button) {
            return;
        }
        if let Some(menu) = self.menu.take() {
            self.answer_menu(menu, button);
        } else if button == Button::Charge {
            hardware.start_charge_timer();
        } else if hardware.awaits_feed_button() {
            hardware.end_wait_for_feed_button();
        } else if hardware.buttons_enabled() && !self.language.macro_uses_feed_button() {
            self.hex_dump.flush(&mut self.device);
            self.device.hardware.start_feeding();
        }
    }

    fn open_menu(&mut self) {
        self.menu = OpenMenu::open(&mut self.device);
    }

    fn answer_menu(&mut self, menu: OpenMenu, button: Button) {
        if menu.is_declined_by(button) {
            self.device.hardware.set_service(None);
            return;
        }
        self.menu = menu.answer(button, &mut self.device);
        if self.menu.is_none() {
            // The new settings take effect as they would at power-on.
            self.language.reset(&mut self.device);
        }
    }
}
