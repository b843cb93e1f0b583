//! What the settings in force add up to.

use super::effect::{CarriageReturn, Effect, Emulation, FlowControl, PaperType, Parity};
use super::{BufferSpec, Profile, Quirk, Setting, SettingKind, Switches};
use crate::font::{CodePage, DoubleByteCode, Face, International};
use crate::units::{Dots, Millimetres, Percent};

const DEFAULT_MARK_PITCH: Millimetres = Millimetres(100.0);

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct SerialLine {
    /// None for a model whose usual interface is USB or Ethernet.
    pub baud: Option<u32>,
    pub parity: Parity,
    pub seven_bits: bool,
    pub flow: FlowControl,
    /// Replies are held back until the host raises DSR.
    pub waits_for_dsr: bool,
}

/// The sum of the [`Effect`]s of the settings in force. Most fields are set by the effect of the same name.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Config {
    pub emulation: Emulation,
    /// The printable width.
    pub width: Dots,
    pub paper_width: Millimetres,
    /// The code of the double-byte font, if one is fitted.
    pub double_byte: Option<DoubleByteCode>,
    /// Whether double-byte mode is on at power-on.
    pub starts_in_kanji_mode: bool,
    /// The code page and the international set that a setting selects at power-on, if one does.
    pub code_page: Option<CodePage>,
    pub international: Option<International>,
    /// Font B is selected at power-on.
    pub font_b: bool,
    /// A cell that takes the place of the profile's font A.
    pub font_a: Option<Face>,
    pub carriage_return: CarriageReturn,
    pub cutter_off: bool,
    pub density: Percent,
    pub paper: PaperType,
    pub mark_pitch: Millimetres,
    pub near_end_stops: bool,
    pub auto_load: bool,
    pub clear_at_paper_end: bool,
    pub parallel: bool,
    pub line: SerialLine,
    /// A host that sends at the wrong baud rate is noticed, and its bytes are garbled.
    pub checks_baud_rate: bool,
    /// The paper is torn off when a TCP connection ends.
    pub tear_on_close: bool,
    pub drawer_closed_low: bool,
    pub presenter_in_sensor: bool,
    pub buffer: BufferSpec,
    pub busy_only_when_full: bool,
    pub ignores_line_errors: bool,
    pub not_serial: bool,
    pub lacks_near_end_sensor: bool,
    pub longest_ticket: Option<Millimetres>,
    pub never_retracts: bool,
}

impl Config {
    fn apply_all(&mut self, effects: &[Effect]) {
        for &effect in effects {
            self.apply(effect);
        }
    }

    fn apply(&mut self, effect: Effect) {
        match effect {
            Effect::Emulation(emulation) => self.emulation = emulation,
            Effect::Width(dots, paper) => {
                self.width = dots;
                self.paper_width = paper;
            }
            Effect::DoubleByte(code, starts_on) => {
                self.double_byte = Some(code);
                self.starts_in_kanji_mode = starts_on;
            }
            Effect::CodePage(page) => self.code_page = Some(page),
            Effect::International(set) => self.international = Some(set),
            Effect::FontB => self.font_b = true,
            Effect::FontA(face) => self.font_a = Some(face),
            Effect::NoRetraction => self.never_retracts = true,
            Effect::CarriageReturn(meaning) => self.carriage_return = meaning,
            Effect::CutterOff => self.cutter_off = true,
            Effect::Density(density) => self.density = density,
            Effect::Paper(paper) => self.paper = paper,
            Effect::NearEndStops => self.near_end_stops = true,
            Effect::AutoLoad => self.auto_load = true,
            Effect::ClearAtPaperEnd => self.clear_at_paper_end = true,
            Effect::Parallel => self.parallel = true,
            Effect::Baud(baud) => self.line.baud = Some(baud),
            Effect::Parity(parity) => self.line.parity = parity,
            Effect::SevenBits => self.line.seven_bits = true,
            Effect::Flow(flow) => self.line.flow = flow,
            Effect::LineErrors => self.checks_baud_rate = true,
            Effect::TearOnClose => self.tear_on_close = true,
            Effect::DrawerClosedLow => self.drawer_closed_low = true,
            Effect::PresenterInSensor => self.presenter_in_sensor = true,
            Effect::Buffer {
                bytes,
                busy_at,
                ready_at,
            } => {
                self.buffer = BufferSpec {
                    bytes,
                    busy_at,
                    ready_at,
                }
            }
            Effect::BusyOnlyWhenFull => self.busy_only_when_full = true,
            Effect::IgnoreLineErrors => self.ignores_line_errors = true,
            Effect::NotSerial => self.not_serial = true,
            Effect::NoNearEndSensor => self.lacks_near_end_sensor = true,
            Effect::LongestTicket(length) => self.longest_ticket = Some(length),
        }
    }
}

impl Profile {
    /// Adds up the effects: first the fixed ones, then each setting's, then each combination's.
    pub fn configure(&self, switches: &Switches) -> Config {
        let mut config = Config {
            emulation: self.emulation,
            width: self.width_dots,
            paper_width: self.paper_width_mm,
            buffer: self.buffer,
            mark_pitch: self.mark_pitch(switches).unwrap_or(DEFAULT_MARK_PITCH),
            ..Config::default()
        };
        config.apply_all(&self.fixed);
        for setting in &self.settings {
            if let Some(choice) = setting.choice(switches) {
                config.apply_all(&choice.effects);
            }
        }
        for combination in &self.combinations {
            if let Some(case) = combination.case(self, switches) {
                config.apply_all(&case.effects);
            }
        }
        config.line.waits_for_dsr =
            config.line.flow == FlowControl::DtrDsr && self.has(Quirk::RepliesWaitForDsr);
        if config.parallel || config.not_serial {
            config.line = SerialLine::default();
        }
        config
    }

    fn mark_pitch(&self, switches: &Switches) -> Option<Millimetres> {
        let is_pitch = |setting: &&Setting| setting.kind == SettingKind::MarkPitch;
        let setting = self.settings.iter().find(is_pitch)?;
        setting.value(switches).parse().ok().map(Millimetres)
    }
}
