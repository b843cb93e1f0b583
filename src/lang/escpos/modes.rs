//! The modes of ESC/POS that several families of commands share. `ESC @` puts them back, along with each family's own
//! and the device's.

use super::decode::ESC;
use crate::device::Composer;
use crate::lang::mistakes::SpacingCommand;
use crate::profile::Profile;
use crate::units::{Dots, Motion, PerInch};

const DEFAULT_PAGE_LINES: u8 = 44;

#[derive(Debug)]
pub struct Modes {
    /// While it is not selected, the printer drops all but the command that selects it.
    pub selected: bool,
    /// In user set-up mode, the printer takes only set-up commands.
    pub user_mode: bool,
    /// Whether an LF that comes next is ignored. Some models do that after CR, or after a raster image.
    pub drops_next_line_feed: bool,
    /// The download characters are on because `ESC M` chose them, so another font ends them.
    pub download_font: bool,
    /// The length of a page for `FF`, in lines.
    pub page_lines: u8,
    pub units: MotionUnits,
}

impl Modes {
    pub fn new(profile: &Profile) -> Self {
        Self {
            selected: true,
            user_mode: false,
            drops_next_line_feed: false,
            download_font: false,
            page_lines: DEFAULT_PAGE_LINES,
            units: MotionUnits::new(profile, [None, None]),
        }
    }
}

/// Commands give lengths in motion units, which `GS P` sets. These methods turn them into dots.
#[derive(Debug, Clone, Copy)]
pub struct MotionUnits {
    head: PerInch,
    across: PerInch,
    along: PerInch,
}

impl MotionUnits {
    /// Where a unit is not given, the model's default holds.
    pub fn new(profile: &Profile, [across, along]: [Option<PerInch>; 2]) -> Self {
        Self {
            head: profile.dpi,
            across: across.unwrap_or(profile.motion_units[0]),
            along: along.unwrap_or(profile.motion_units[1]),
        }
    }

    pub fn across_paper(self, length: Motion) -> Dots {
        self.head.convert(length, self.across)
    }

    pub fn along_paper(self, length: Motion) -> Dots {
        self.head.convert(length, self.along)
    }

    /// The `ESC 3` that makes lines this far apart.
    pub fn line_spacing_command(self, spacing: Dots) -> SpacingCommand {
        // If a unit is less than a dot, several values of n give the same spacing. The largest is chosen.
        let n = (0..=u8::MAX)
            .rfind(|&n| self.along_paper(Motion(n.into())) <= spacing)
            .unwrap_or(0);
        SpacingCommand {
            written: format!("ESC 3 {n}"),
            bytes: vec![ESC, b'3', n],
        }
    }

    /// For a length in the direction that text runs, which a page can turn.
    pub fn along_line(self, length: Motion, composer: &Composer) -> Dots {
        if composer.is_sideways() {
            self.along_paper(length)
        } else {
            self.across_paper(length)
        }
    }

    /// For a length from one line of text to the next.
    pub fn between_lines(self, length: Motion, composer: &Composer) -> Dots {
        if composer.is_sideways() {
            self.across_paper(length)
        } else {
            self.along_paper(length)
        }
    }
}
