//! The parts that move or sense: the paper feed, cutter, presenter, drawer, sensors and buttons.
//!
//! The hardware does not know how a status is spelt, or what is in the printer's buffers. When
//! something happens that concerns those, it leaves a [`HardwareNotice`] for the printer.

mod buttons;
mod cut_plan;
mod cutter;
mod drawer;
mod faults;
mod mechanism;
mod media;
mod presenter;
mod signals;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use self::buttons::Buttons;
pub use self::cut_plan::{CutRequest, CutTiming};
pub use self::cutter::CUT_ON_MARK;
use self::drawer::Drawer;
use self::faults::Sensors;
use self::mechanism::Mechanism;
use self::presenter::Presenter;
pub use self::presenter::{Disposal, PresenterPhase};
pub use self::signals::Signals;
use super::memory::LabelFormat;
use super::{NonVolatile, Options, Recorder};
use crate::paper::{Piece, Roll};
use crate::profile::{Config, Fault, PaperType, PresenterMode, Profile, Service};
use crate::units::{Dots, Millimetres};

/// Something that the rest of the printer must react to.
#[derive(Debug, Clone, Copy)]
pub enum HardwareNotice {
    /// The signals may have changed, and these are their values. One movement can pass through
    /// several states at once, and a host with automatic status must see each of them.
    Status(Signals),
    FaultRaised(Fault),
    /// More paper has come out than `Options::max_length` allows.
    PaperLimit,
}

/// The hardware's settings that commands change, and that initializing puts back.
#[derive(Debug, Clone, Copy)]
pub(super) struct HardwareModes {
    buttons_enabled: bool,
    stops_at_near_end: bool,
    marked_paper: bool,
    cut_position: Dots,
    presenter_mode: PresenterMode,
    /// With `None`, a ticket never times out, and waits until the next one pushes it out.
    presenter_timeout_s: Option<u8>,
    shortest_ticket: Millimetres,
}

impl HardwareModes {
    fn new(profile: &Profile, config: &Config) -> Self {
        let presenter = profile.presenter;
        Self {
            buttons_enabled: true,
            stops_at_near_end: config.near_end_stops,
            marked_paper: config.paper == PaperType::Marked,
            cut_position: CUT_ON_MARK,
            presenter_mode: presenter.map_or(PresenterMode::Disabled, |spec| spec.mode),
            presenter_timeout_s: presenter.map(|spec| spec.timeout_s),
            shortest_ticket: profile.cutter.min_ticket_mm,
        }
    }
}

pub struct Hardware {
    profile: Arc<Profile>,
    config: Config,
    options: Options,
    now: Duration,
    power: bool,
    /// The self-test, hex dump or menu that is running.
    service: Option<Service>,
    /// Whether the receive buffer is so full that the host is asked to wait.
    buffer_full: bool,
    modes: HardwareModes,
    labels: LabelFormat,
    roll: Roll,
    /// All the paper that has been fed. With `Timing::Batch`, `Options::max_length` limits this.
    paper_fed: Dots,
    cuts_made: usize,
    starts: usize,
    mechanism: Mechanism,
    presenter: Presenter,
    sensors: Sensors,
    drawer: Drawer,
    buttons: Buttons,
    notices: VecDeque<HardwareNotice>,
}

impl Hardware {
    pub fn new(profile: Arc<Profile>, config: Config, options: Options) -> Self {
        let head_to_cutter = profile.dots(profile.cutter.distance_mm);
        Self {
            options,
            now: Duration::ZERO,
            power: true,
            service: None,
            buffer_full: false,
            modes: HardwareModes::new(&profile, &config),
            labels: LabelFormat::default(),
            roll: Roll::new(config.width, config.paper_width, head_to_cutter)
                .drawn_in(options.typeface),
            paper_fed: Dots::ZERO,
            cuts_made: 0,
            starts: 1,
            mechanism: Mechanism::default(),
            presenter: Presenter::default(),
            sensors: Sensors::default(),
            drawer: Drawer::default(),
            buttons: Buttons::default(),
            notices: VecDeque::new(),
            config,
            profile,
        }
    }

    pub(super) fn set_config(&mut self, config: Config) {
        self.config = config;
    }

    pub(super) fn initialize(&mut self, nv: &NonVolatile, recorder: &mut Recorder) {
        self.modes = HardwareModes::new(&self.profile, &self.config);
        self.modes.cut_position = nv.cut_position.unwrap_or(CUT_ON_MARK);
        self.labels = nv.labels.unwrap_or_default();
        self.set_top_of_form();
        self.load_media(recorder);
    }

    pub(super) fn modes(&self) -> HardwareModes {
        self.modes
    }

    pub(super) fn restore_modes(&mut self, modes: HardwareModes, recorder: &mut Recorder) {
        self.modes = modes;
        self.load_media(recorder);
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    pub fn uncut_paper(&self) -> &Piece {
        self.roll.piece()
    }

    pub fn head_row(&self) -> Dots {
        self.roll.head()
    }

    /// The time as the hardware was last told it.
    pub fn now(&self) -> Duration {
        self.now
    }

    pub fn is_on(&self) -> bool {
        self.power
    }

    pub fn power_on(&mut self) {
        self.power = true;
        self.starts += 1;
    }

    /// How many times it has been switched on.
    pub fn starts(&self) -> usize {
        self.starts
    }

    pub fn power_off(&mut self) {
        self.power = false;
        self.service = None;
        self.buttons.cancel_timers();
    }

    pub fn service(&self) -> Option<Service> {
        self.service
    }

    pub fn set_service(&mut self, service: Option<Service>) {
        self.service = service;
    }

    pub fn is_buffer_full(&self) -> bool {
        self.buffer_full
    }

    pub fn set_buffer_full(&mut self, full: bool) {
        self.buffer_full = full;
        self.notice_status();
    }

    /// `now` counts from any fixed moment, and never goes back.
    pub fn set_time(&mut self, now: Duration, recorder: &mut Recorder) {
        recorder.budget().earn_time(now.saturating_sub(self.now));
        self.now = now;
        self.tick_buttons();
        self.tick_presenter(recorder);
    }

    /// When the hardware will next have something to do, if nobody touches it.
    pub fn next_deadline(&self) -> Option<Duration> {
        let deadlines = [
            self.mechanism_deadline(),
            self.presenter_deadline(),
            self.buttons.deadline(),
        ];
        deadlines.into_iter().flatten().min()
    }

    pub fn take_notice(&mut self) -> Option<HardwareNotice> {
        self.notices.pop_front()
    }

    /// Queues a [`HardwareNotice::Status`] with the signals' present values.
    pub fn notice_status(&mut self) {
        if self.power {
            let signals = self.signals();
            self.notices.push_back(HardwareNotice::Status(signals));
        }
    }
}
