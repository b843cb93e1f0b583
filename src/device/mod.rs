//! The printer without its command language.
//!
//! A language turns bytes into calls on the four parts of a [`Device`]. Each part owns its state
//! and knows no command:
//!
//! - the [`Composer`] builds lines and pages, and hands them out as [`Band`]s;
//! - the [`Hardware`] prints those bands, moves and cuts the paper, and has faults;
//! - the [`Memory`] keeps settings, logos and characters that the host has defined;
//! - the [`Recorder`] writes down what happened, and collects the [`Output`]s.

mod band;
pub mod composer;
pub mod hardware;
pub mod memory;
mod options;
pub mod recorder;

use std::sync::Arc;

pub use self::band::{Band, FeedTarget, Movement};
pub use self::composer::Composer;
pub use self::hardware::Hardware;
use self::hardware::HardwareModes;
use self::memory::Definitions;
pub use self::memory::{Memory, NonVolatile};
pub use self::options::{DEFAULT_MAX_LENGTH, Options, Timing};
pub use self::recorder::{CommandNames, Host, HostLink, Output, Recorder, StatusAnswer};
use crate::paper::Piece;
use crate::profile::{Profile, SettingError};

/// The parts are public so that a command can borrow just the ones that it needs.
pub struct Device {
    pub profile: Arc<Profile>,
    pub composer: Composer,
    pub hardware: Hardware,
    pub memory: Memory,
    pub recorder: Recorder,
}

/// The modes and definitions that initializing the device would lose, kept so that they can be put back.
pub struct DeviceModes {
    composer: Composer,
    hardware: HardwareModes,
    definitions: Definitions,
}

impl Device {
    /// Makes a device that is switched on and has a fresh roll.
    pub fn new(profile: Arc<Profile>, nv: NonVolatile, options: Options) -> Self {
        let memory = Memory::new(profile.clone(), nv);
        let config = *memory.config();
        let mut device = Self {
            composer: Composer::new(profile.clone(), config, options.typeface),
            hardware: Hardware::new(profile.clone(), config, options),
            recorder: Recorder::new(&options),
            memory,
            profile,
        };
        device.recorder.set_row(device.hardware.head_row());
        device.initialize();
        device
    }

    /// Puts every mode back to its default, and forgets what the host has defined in RAM.
    pub fn initialize(&mut self) {
        self.memory.replace_definitions(Definitions::default());
        self.restore_default_modes();
    }

    /// Puts every mode back to its default. What the host has defined stays.
    pub fn restore_default_modes(&mut self) {
        self.share_config();
        self.composer.initialize();
        self.hardware
            .initialize(self.memory.nv(), &mut self.recorder);
    }

    /// Initializes the device, and returns what it had before.
    pub fn take_modes(&mut self) -> DeviceModes {
        let fresh = Composer::new(
            self.profile.clone(),
            *self.memory.config(),
            self.hardware.options().typeface,
        );
        let modes = DeviceModes {
            composer: std::mem::replace(&mut self.composer, fresh),
            hardware: self.hardware.modes(),
            definitions: self.memory.replace_definitions(Definitions::default()),
        };
        self.initialize();
        modes
    }

    pub fn restore_modes(&mut self, modes: DeviceModes) {
        self.composer = modes.composer;
        self.memory.replace_definitions(modes.definitions);
        self.share_config();
        self.hardware
            .restore_modes(modes.hardware, &mut self.recorder);
    }

    /// Does what power-on does: reads the switches again, and clears all of RAM.
    pub fn reset(&mut self) {
        self.memory.read_switches();
        self.memory.clear_download_graphics();
        self.initialize();
    }

    /// Moves a switch. Most switches take effect only when the printer next reads them.
    pub fn set_switch(&mut self, key: &str, value: &str) -> Result<(), SettingError> {
        let setting = self.profile.setting(key)?;
        let value = setting.accept(value)?;
        let key = setting.key.clone();
        if setting.applies_at_once() {
            self.memory.put_in_force(key.clone(), value.clone());
            self.share_config();
            self.hardware.load_media(&mut self.recorder);
        }
        let nv = self.memory.edit_nv(&mut self.recorder);
        nv.switches.insert(key, value);
        Ok(())
    }

    /// Hands the bands that the composer has finished to the mechanism.
    ///
    /// The printer calls this after each command. A command that prints a line and then works the
    /// mechanism itself must call it in between, so that the two happen in order.
    pub fn queue_bands(&mut self) {
        for band in self.composer.take_bands() {
            self.hardware.queue_band(band);
        }
    }

    /// Prints one of the printer's own messages, such as a line of its self-test.
    pub fn print_message(&mut self, text: &str) {
        self.composer.print_message(text, &mut self.recorder);
        self.queue_bands();
    }

    /// Roughly the bytes of memory that the uncut paper and its journal take.
    pub fn uncut_weight(&self) -> usize {
        self.hardware.uncut_paper().weight() + self.recorder.journal().weight()
    }

    /// A copy of the paper that has not been cut off, with its journal so far.
    pub fn uncut_piece(&self) -> Piece {
        let mut piece = self.hardware.uncut_paper().clone();
        piece.journal = self.recorder.journal().clone();
        piece
    }

    /// Passes the memory's `Config` on to the parts that keep a copy of it.
    fn share_config(&mut self) {
        let config = *self.memory.config();
        self.composer.set_config(config);
        self.hardware.set_config(config);
        self.recorder.set_can_reply(!config.parallel);
    }
}
