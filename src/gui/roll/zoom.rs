//! The sizes at which paper is shown.

use crate::gui::design::ink::FULL_SIZE;

/// The size of a dot at each level, in sixteenths of a pixel. From full size up it is a whole number of pixels, so
/// dots stay square.
const LEVELS: [u16; 19] = [
    1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 32, 48, 64, 96, 160, 256,
];

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Zoom {
    level: usize,
}

impl Zoom {
    /// The largest zoom that has at most this many pixels to a dot.
    pub fn at_most(pixels_per_dot: f32) -> Self {
        let fits = |&level: &u16| f32::from(level) <= pixels_per_dot * FULL_SIZE as f32;
        Self {
            level: LEVELS.iter().rposition(fits).unwrap_or(0),
        }
    }

    pub fn stepped(self, steps: isize) -> Self {
        Self {
            level: self
                .level
                .saturating_add_signed(steps)
                .min(LEVELS.len() - 1),
        }
    }

    pub fn sixteenths(self) -> usize {
        LEVELS[self.level].into()
    }

    pub fn pixels_per_dot(self) -> f32 {
        self.sixteenths() as f32 / FULL_SIZE as f32
    }
}
