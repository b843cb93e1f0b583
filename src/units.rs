//! Lengths and times, in the units that the manuals use.

use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use serde::{Deserialize, Serialize};

const MM_PER_INCH: f32 = 25.4;

/// A length or position in dots of the print head.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(transparent)]
pub struct Dots(pub i32);

impl Dots {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    pub fn from_count(count: usize) -> Self {
        Self(i32::try_from(count).unwrap_or(i32::MAX))
    }

    /// The length as a count or an index. A negative length gives 0.
    pub fn count(self) -> usize {
        usize::try_from(self.0).unwrap_or(0)
    }

    /// The next line of a grid, strictly beyond this position. The grid has a line at `origin`, and one every `pitch`.
    pub fn next_on_grid(self, origin: Self, pitch: Self) -> Self {
        let past_last_line = (self - origin).0.rem_euclid(pitch.0.max(1));
        self + pitch - Self(past_last_line)
    }
}

impl From<u8> for Dots {
    fn from(dots: u8) -> Self {
        Self(dots.into())
    }
}

impl From<u16> for Dots {
    fn from(dots: u16) -> Self {
        Self(dots.into())
    }
}

// A job can send any number, so the arithmetic saturates and never overflows.
impl Add for Dots {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Dots {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl AddAssign for Dots {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Dots {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Neg for Dots {
    type Output = Self;
    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl<T: Into<i32>> Mul<T> for Dots {
    type Output = Self;
    fn mul(self, times: T) -> Self {
        Self(self.0.saturating_mul(times.into()))
    }
}

impl Div<i32> for Dots {
    type Output = Self;
    fn div(self, parts: i32) -> Self {
        Self(self.0 / parts)
    }
}

impl fmt::Display for Dots {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A length in motion units, as a command gives it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Motion(pub i32);

#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Millimetres(pub f32);

/// How many dots or motion units make an inch.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct PerInch(pub u16);

impl PerInch {
    /// The dots in a millimetre. A "203 dpi" head really has exactly 8, and a "305 dpi" one 12, so a whole number is
    /// used if it rounds to the stated dpi.
    pub fn per_mm(self) -> f32 {
        let per_inch = f32::from(self.0);
        let exact = per_inch / MM_PER_INCH;
        let whole = exact.round();
        if (whole * MM_PER_INCH - per_inch).abs() < 0.5 {
            whole
        } else {
            exact
        }
    }

    pub fn dots(self, length: Millimetres) -> Dots {
        Dots((length.0 * self.per_mm()).round() as i32)
    }

    pub fn millimetres(self, length: Dots) -> Millimetres {
        Millimetres(length.0 as f32 / self.per_mm())
    }

    /// Converts a length in motion units to the nearest whole number of this head's dots.
    pub fn convert(self, length: Motion, unit: PerInch) -> Dots {
        let dots = f64::from(length.0) * f64::from(self.0) / f64::from(unit.0.max(1));
        Dots(dots.round() as i32)
    }
}

/// Print density, where 100 is the standard.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Percent(pub u8);

impl Default for Percent {
    fn default() -> Self {
        Self(100)
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Milliseconds(pub u32);

impl Milliseconds {
    pub fn times(self, count: u8) -> Self {
        Self(self.0.saturating_mul(count.into()))
    }
}

impl From<Milliseconds> for std::time::Duration {
    fn from(time: Milliseconds) -> Self {
        Self::from_millis(time.0.into())
    }
}

/// The position of a byte in the stream that the printer has read.
pub type Offset = u64;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_metric_head_has_whole_dots_to_the_millimetre() {
        assert_eq!(PerInch(203).dots(Millimetres(1000.0)), Dots(8000));
        assert_eq!(PerInch(305).dots(Millimetres(1000.0)), Dots(12_000));
        assert_eq!(PerInch(180).dots(Millimetres(254.0)), Dots(1800));
    }

    #[test]
    fn the_next_line_of_a_grid_lies_strictly_beyond() {
        assert_eq!(Dots(5).next_on_grid(Dots(5), Dots(10)), Dots(15));
        assert_eq!(Dots(-7).next_on_grid(Dots(5), Dots(10)), Dots(-5));
    }
}
