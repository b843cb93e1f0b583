//! Turns printed dots into pictures for the screen: ink on a clear ground, to be drawn over paper.

use eframe::egui::{Color32, ColorImage, TextureFilter, TextureOptions};

use super::colour::INK;
use crate::raster::Bitmap;
use crate::units::Percent;

/// Dots stay square when they are enlarged, and blend when they are reduced.
pub const TEXTURE: TextureOptions = TextureOptions {
    magnification: TextureFilter::Nearest,
    ..TextureOptions::LINEAR
};

/// A size of one pixel to a dot, in the sixteenths that `reduced` takes.
pub const FULL_SIZE: usize = 16;

/// The opacity of ink at this print density, from 0 to 255. The normal density of 100% gives 235.
pub fn opacity(density: Percent) -> u8 {
    let percent = f32::from(density.0);
    if percent < 100.0 {
        (2.35 * percent) as u8
    } else {
        (235.0 + 0.4 * (percent - 100.0)) as u8
    }
}

/// The dots at `sixteenths` of their size, in fully black ink.
pub fn picture(dots: &Bitmap, sixteenths: usize) -> ColorImage {
    reduced(dots, sixteenths, &[])
}

/// The dots at `sixteenths` of their size. Each pixel is as dark as the share of it that ink covers,
/// so that thin strokes and bars keep their weight.
///
/// `opacities` has a value for each row of dots. Rows past its end are fully black.
pub fn reduced(dots: &Bitmap, sixteenths: usize, opacities: &[u8]) -> ColorImage {
    let sixteenths = sixteenths.clamp(1, FULL_SIZE);
    let width = (dots.width().count() * sixteenths).div_ceil(FULL_SIZE);
    let height = (dots.height().count() * sixteenths).div_ceil(FULL_SIZE);

    // `shares` always names two pixels, even for a dot at the edge, so there is a spare row and a spare column.
    let stride = dots.stride() * 8 + 1;
    let mut across = vec![0; stride];
    let mut cover = vec![0_u16; width * (height + 1)];
    for (y, row) in dots.bytes().chunks(dots.stride().max(1)).enumerate() {
        if row.iter().all(|&byte| byte == 0) {
            continue;
        }
        across.fill(0);
        spread_row(row, sixteenths, &mut across);
        let opacity = u16::from(opacities.get(y).copied().unwrap_or(u8::MAX));
        for Share { pixel, amount } in shares(y, sixteenths) {
            let pixels = &mut cover[pixel * width..][..width];
            for (cover, &across) in pixels.iter_mut().zip(&across) {
                *cover += across * amount * opacity;
            }
        }
    }

    let inks: [Color32; 256] = std::array::from_fn(|alpha| INK.gamma_multiply_u8(alpha as u8));
    // `cover` sums sixteenths across, times sixteenths down, times opacity, so 256 of it make one step of alpha.
    let shown = cover[..width * height].iter();
    let pixels = shown.map(|&cover| inks[usize::from(cover >> 8)]);
    ColorImage::new([width, height], pixels.collect())
}

/// How many sixteenths of one pixel a dot covers, along one axis.
struct Share {
    pixel: usize,
    amount: u16,
}

/// A dot is no larger than a pixel, so it falls on at most two.
fn shares(dot: usize, sixteenths: usize) -> [Share; 2] {
    let start = dot * sixteenths;
    let first = sixteenths.min(FULL_SIZE - start % FULL_SIZE);
    [
        Share {
            pixel: start / FULL_SIZE,
            amount: first as u16,
        },
        Share {
            pixel: start / FULL_SIZE + 1,
            amount: (sixteenths - first) as u16,
        },
    ]
}

/// Adds to each pixel of `across` the sixteenths of its width that this row's dots cover.
fn spread_row(row: &[u8], sixteenths: usize, across: &mut [u16]) {
    for (index, &byte) in row.iter().enumerate() {
        let mut rest = byte;
        while rest != 0 {
            let bit = rest.leading_zeros() as usize;
            rest &= !(0x80 >> bit);
            for Share { pixel, amount } in shares(index * 8 + bit, sixteenths) {
                across[pixel] += amount;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::units::Dots;

    fn alphas(rows: &[u8], sixteenths: usize) -> Vec<u8> {
        let dots = Bitmap::from_owned_rows(Dots(8), rows.to_vec());
        let pixels = reduced(&dots, sixteenths, &[]).pixels;
        pixels.iter().map(Color32::a).collect()
    }

    #[test]
    fn at_half_size_a_pixel_averages_four_dots() {
        assert_eq!(alphas(&[0b1110_1000, 0b1110_0000], 8), [255, 127, 63, 0]);
    }

    #[test]
    fn a_dot_that_straddles_two_pixels_is_shared_between_them() {
        // At 12/16, the second dot covers the last 4/16 of pixel 0 and the first 8/16 of pixel 1.
        assert_eq!(alphas(&[0b0100_0000; 4], 12)[..6], [63, 127, 0, 0, 0, 0]);
    }
}
