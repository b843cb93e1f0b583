//! What a person can do to a printer, and the faults that a tester can give it.

use super::Printer;
use crate::device::Device;
use crate::profile::{Button, Fault, Profile};
use crate::text::suggest;
use crate::units::Millimetres;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Action {
    Power(bool),
    Cause(Fault),
    /// Clears one fault, or disarms it if it has not been raised yet.
    Clear(Fault),
    PaperOutAfter(Millimetres),
    LoadPaper,
    ClearFaults,
    Drawer {
        open: bool,
    },
    /// Takes the ticket from the presenter.
    Take,
    Tear,
    /// Presses a button and releases it at once.
    Tap(Button),
    Press(Button),
    Release(Button),
}

#[derive(Debug, Clone, thiserror::Error)]
pub enum ActionError {
    #[error("there is no action {name:?}. {hint}")]
    Unknown { name: String, hint: String },
    #[error("the {model} has no {part}")]
    NoSuchPart { model: String, part: &'static str },
}

const ACTIONS_BY_NAME: [(&str, Action); 26] = [
    ("power-off", Action::Power(false)),
    ("power-on", Action::Power(true)),
    ("cover-open", Action::Cause(Fault::CoverOpen)),
    ("cover-close", Action::Clear(Fault::CoverOpen)),
    ("paper-near-end", Action::Cause(Fault::PaperNearEnd)),
    ("paper-out", Action::Cause(Fault::PaperOut)),
    ("paper-load", Action::LoadPaper),
    ("overheat", Action::Cause(Fault::Overheat)),
    ("low-voltage", Action::Cause(Fault::LowVoltage)),
    ("cutter-jam", Action::Cause(Fault::CutterJam)),
    ("paper-jam", Action::Cause(Fault::PaperJam)),
    ("presenter-jam", Action::Cause(Fault::PresenterJam)),
    ("mark-missing", Action::Cause(Fault::MarkMissing)),
    ("loading-error", Action::Cause(Fault::LoadingError)),
    ("system-error", Action::Cause(Fault::SystemError)),
    ("clear-faults", Action::ClearFaults),
    ("drawer-open", Action::Drawer { open: true }),
    ("drawer-close", Action::Drawer { open: false }),
    ("take", Action::Take),
    ("tear", Action::Tear),
    ("feed", Action::Tap(Button::Feed)),
    ("charge", Action::Tap(Button::Charge)),
    ("press-feed", Action::Press(Button::Feed)),
    ("release-feed", Action::Release(Button::Feed)),
    ("press-charge", Action::Press(Button::Charge)),
    ("release-charge", Action::Release(Button::Charge)),
];

impl std::str::FromStr for Action {
    type Err = ActionError;

    fn from_str(name: &str) -> Result<Self, ActionError> {
        for (known, action) in ACTIONS_BY_NAME {
            if known.eq_ignore_ascii_case(name) {
                return Ok(action);
            }
        }
        Err(ActionError::Unknown {
            name: name.into(),
            hint: suggest(name, ACTIONS_BY_NAME.map(|(known, _)| known)),
        })
    }
}

impl Action {
    /// The names of the actions that this model has the parts for.
    pub fn names(profile: &Profile) -> Vec<&'static str> {
        let mut names = Vec::new();
        for (name, action) in ACTIONS_BY_NAME {
            if action.missing_part(profile).is_none() {
                names.push(name);
            }
        }
        names
    }

    fn loads_paper(self) -> bool {
        matches!(
            self,
            Self::LoadPaper
                | Self::ClearFaults
                | Self::Clear(Fault::PaperOut | Fault::PaperNearEnd)
        )
    }

    fn missing_part(self, profile: &Profile) -> Option<&'static str> {
        match self {
            Self::Cause(fault) | Self::Clear(fault) if !profile.faults.contains(&fault) => {
                Some(match fault {
                    Fault::CutterJam => "cutter",
                    Fault::PresenterJam => "presenter",
                    Fault::MarkMissing => "black-mark alarm",
                    Fault::PaperNearEnd => "near-end sensor",
                    _ => "sensor for that fault",
                })
            }
            Self::Drawer { .. } if !profile.drawer => Some("cash drawer"),
            Self::Take if profile.presenter.is_none() => Some("presenter"),
            Self::Tap(button) | Self::Press(button) | Self::Release(button)
                if !profile.buttons.contains(&button) =>
            {
                Some("such button")
            }
            _ => None,
        }
    }
}

impl Printer {
    /// Does the action at once. Call `run` afterwards, since the printer may now be able to go on.
    pub fn act(&mut self, action: Action) -> Result<(), ActionError> {
        if let Some(part) = action.missing_part(self.profile()) {
            let model = self.profile().name.clone();
            return Err(ActionError::NoSuchPart { model, part });
        }
        if self.device.hardware.is_idle() {
            self.device.recorder.clear_command();
        }
        if action.loads_paper() && self.device.hardware.has_fault(Fault::PaperOut) {
            self.clear_for_paper_end();
        }
        let Device {
            profile,
            hardware,
            recorder,
            ..
        } = &mut self.device;
        match action {
            Action::Power(true) => self.power_on(),
            Action::Power(false) => self.power_off(),
            Action::Cause(fault) => hardware.cause(fault),
            Action::Clear(fault) => hardware.clear_fault(fault),
            Action::PaperOutAfter(length) if length.0 > 0.0 => {
                hardware.run_out_of_paper_after(profile.dots(length));
            }
            Action::PaperOutAfter(_) => hardware.cause(Fault::PaperOut),
            Action::LoadPaper => hardware.clear_fault(Fault::PaperOut),
            Action::ClearFaults => hardware.clear_all_faults(),
            Action::Drawer { open } => hardware.move_drawer(open),
            Action::Take => hardware.take_ticket(recorder),
            Action::Tear => hardware.tear_off(recorder),
            Action::Tap(button) => {
                self.press(button);
                self.report_status();
                self.device.hardware.release_button(button);
            }
            Action::Press(button) => self.press(button),
            Action::Release(button) => hardware.release_button(button),
        }
        self.report_status();
        Ok(())
    }
}
