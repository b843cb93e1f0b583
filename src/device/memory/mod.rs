//! What the printer remembers: its settings, and the pictures and characters that hosts define.

mod characters;
mod non_volatile;
mod pictures;

use std::sync::Arc;

pub use self::characters::CharacterStore;
use self::characters::UserCharacters;
pub use self::non_volatile::{AutomaticLogo, LabelFormat, LogoError, LogoSlot, NonVolatile};
use self::pictures::DownloadImages;
pub use self::pictures::{Graphics, GraphicsArea, NoRoom};
use super::Recorder;
use crate::profile::{Config, Profile, Switches};

pub struct Memory {
    profile: Arc<Profile>,
    nv: NonVolatile,
    /// The switches as the printer last read them. Those in `nv` may have moved since.
    in_force: Switches,
    /// What the switches in force add up to.
    config: Config,
    characters: UserCharacters,
    download_images: DownloadImages,
    /// Unlike the rest of RAM, download graphics survive initializing, and last until a reset.
    download_graphics: Graphics,
}

/// The characters and images that hosts have defined, and that initializing clears.
#[derive(Default)]
pub(super) struct Definitions {
    characters: UserCharacters,
    download_images: DownloadImages,
}

impl Memory {
    pub fn new(profile: Arc<Profile>, nv: NonVolatile) -> Self {
        Self {
            in_force: nv.switches.clone(),
            config: profile.configure(&nv.switches),
            characters: UserCharacters::default(),
            download_images: DownloadImages::default(),
            download_graphics: Graphics::new(),
            nv,
            profile,
        }
    }

    pub fn nv(&self) -> &NonVolatile {
        &self.nv
    }

    /// Gives the non-volatile memory to be changed, and has it saved afterwards.
    pub fn edit_nv(&mut self, recorder: &mut Recorder) -> &mut NonVolatile {
        recorder.nv_changed();
        &mut self.nv
    }

    pub fn config(&self) -> &Config {
        &self.config
    }

    pub fn switches_in_force(&self) -> &Switches {
        &self.in_force
    }

    /// Puts the switches in force as they stand now. The device must be initialized afterwards.
    pub fn read_switches(&mut self) {
        if self.in_force != self.nv.switches {
            self.in_force = self.nv.switches.clone();
            self.config = self.profile.configure(&self.in_force);
        }
    }

    pub(super) fn put_in_force(&mut self, key: String, value: String) {
        self.in_force.insert(key, value);
        self.config = self.profile.configure(&self.in_force);
    }

    pub(super) fn replace_definitions(&mut self, new: Definitions) -> Definitions {
        Definitions {
            characters: std::mem::replace(&mut self.characters, new.characters),
            download_images: std::mem::replace(&mut self.download_images, new.download_images),
        }
    }

    pub(super) fn clear_download_graphics(&mut self) {
        self.download_graphics.clear();
    }
}
