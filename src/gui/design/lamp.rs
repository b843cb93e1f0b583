//! A printer's lamps.

use std::time::Duration;

use eframe::egui::{Color32, Context, Painter, Pos2, Stroke, Vec2};

use super::colour::{CAVITY, LAMP_AMBER, LAMP_BLUE, LAMP_GREEN, LAMP_RED, lighter};
use super::{paint, repaint_in};
use crate::profile::LampColour;

/// How long each character of a pattern lasts.
const STEP: Duration = Duration::from_millis(100);

/// What a lamp shows, as a profile writes it: a `1` or a `0` for each tenth of a second, repeated.
#[derive(Debug, Clone, Copy)]
pub struct LampPattern<'a>(pub &'a str);

impl LampPattern<'_> {
    /// Whether the lamp is lit at `now`. If it blinks, asks for a frame at its next change.
    pub fn animate(self, context: &Context, now: Duration) -> bool {
        if let Some(delay) = self.next_change(now) {
            repaint_in(context, delay);
        }
        self.is_lit(step_at(now))
    }

    /// "on", "off" or "blinking", for screen readers.
    pub fn in_words(self) -> &'static str {
        if !self.0.contains('1') {
            "off"
        } else if self.0.contains('0') {
            "blinking"
        } else {
            "on"
        }
    }

    fn is_lit(self, step: u64) -> bool {
        let index = step % self.0.len().max(1) as u64;
        self.0.as_bytes().get(index as usize) == Some(&b'1')
    }

    fn next_change(self, now: Duration) -> Option<Duration> {
        let step = step_at(now);
        let mut later = step + 1..=step + self.0.len() as u64;
        let change = later.find(|&later| self.is_lit(later) != self.is_lit(step))?;
        Some(Duration::from_millis(change * STEP.as_millis() as u64).saturating_sub(now))
    }
}

fn step_at(time: Duration) -> u64 {
    (time.as_millis() / STEP.as_millis()) as u64
}

pub fn lamp_colour(colour: LampColour) -> Color32 {
    match colour {
        LampColour::Green => LAMP_GREEN,
        LampColour::Amber => LAMP_AMBER,
        LampColour::Red => LAMP_RED,
        LampColour::Blue => LAMP_BLUE,
    }
}

pub fn paint_lamp(painter: &Painter, centre: Pos2, radius: f32, colour: Color32, lit: bool) {
    if lit {
        let halo = Vec2::splat(radius * 2.8);
        paint::glow(painter, centre, halo, colour.gamma_multiply(0.55));
        painter.circle_filled(centre, radius, colour);
        painter.circle_filled(centre, radius * 0.45, lighter(colour, 0.45));
    } else {
        let rim = Stroke::new(1.0, Color32::from_black_alpha(70));
        painter.circle(centre, radius, colour.lerp_to_gamma(CAVITY, 0.72), rim);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lamp_waits_for_its_next_change() {
        let wait = |pattern, now| LampPattern(pattern).next_change(Duration::from_millis(now));
        assert_eq!(wait("1111100000", 30), Some(Duration::from_millis(470)));
        assert_eq!(wait("1111100000", 1_650), Some(Duration::from_millis(350)));
        for steady in ["1", "000", ""] {
            assert_eq!(wait(steady, 30), None);
        }
    }
}
