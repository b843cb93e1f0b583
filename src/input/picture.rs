//! Turns a picture file into dots.

use std::io::{self, Cursor};

use image::imageops::{self, BiLevel, FilterType};
use image::{DynamicImage, GrayImage, ImageDecoder, ImageError, ImageReader, Luma};

use crate::raster::Bitmap;
use crate::units::Dots;

/// The largest picture that is read, which is enough for a photograph from a phone. A small file can claim any size, so
/// this is checked before decoding.
const MOST_PIXELS: u64 = 64_000_000;

/// No command can store or print a taller picture.
const MOST_ROWS: u64 = 65_535;

const MID_GREY: u8 = 128;

#[derive(Debug, thiserror::Error)]
pub enum PictureFileError {
    #[error("it is not a picture that can be read (PNG, JPEG, BMP, GIF, WebP, TIFF or ICO): {0}")]
    Unreadable(#[from] ImageError),
    #[error("it is {0}, which has no dots; export it as a PNG")]
    Drawing(&'static str),
    #[error(
        "it is too large: {width} × {height} pixels, where the limit is {} million pixels and {MOST_ROWS} printed \
         rows; scale it down to the paper's width",
        MOST_PIXELS / 1_000_000
    )]
    TooLarge { width: u32, height: u32 },
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// How shades of grey become black and white dots.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shading {
    /// What is darker than mid-grey is black.
    Threshold,
    Dither,
}

/// Reads a picture the right way up, scaled down to `widest` if it is wider, and dithered.
pub fn read_logo(bytes: &[u8], widest: Dots) -> Result<Bitmap, PictureFileError> {
    let mut picture = read_grey(bytes)?;
    let (width, height) = picture.dimensions();
    let printed_width = width.min(widest.count() as u32);
    let printed_rows = u64::from(height) * u64::from(printed_width) / u64::from(width.max(1));
    if printed_rows > MOST_ROWS {
        return Err(PictureFileError::TooLarge { width, height });
    }
    if printed_width < width {
        let rows = printed_rows.max(1) as u32;
        picture = imageops::resize(&picture, printed_width, rows, FilterType::Triangle);
    }
    Ok(to_dots(picture, Shading::Dither))
}

/// Reads a picture the right way up, with a dot for each pixel.
pub fn read_picture(bytes: &[u8], shading: Shading) -> Result<Bitmap, PictureFileError> {
    Ok(to_dots(read_grey(bytes)?, shading))
}

fn to_dots(mut picture: GrayImage, shading: Shading) -> Bitmap {
    // Dithering spreads each error to the neighbouring pixels, so it needs at least two in each direction.
    if shading == Shading::Dither && picture.width() > 1 && picture.height() > 1 {
        imageops::dither(&mut picture, &BiLevel);
    }
    Bitmap::from_fn(
        Dots::from_count(picture.width() as usize),
        Dots::from_count(picture.height() as usize),
        |x, y| {
            let Luma([brightness]) = picture[(x as u32, y as u32)];
            brightness < MID_GREY
        },
    )
}

/// Decodes a picture to shades of grey, and turns it as its EXIF data says. Transparent parts become white.
fn read_grey(bytes: &[u8]) -> Result<GrayImage, PictureFileError> {
    let reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?;
    if reader.format().is_none() {
        let start = &bytes[..bytes.len().min(1024)];
        if memchr::memmem::find(start, b"<svg").is_some() {
            return Err(PictureFileError::Drawing("an SVG drawing"));
        }
        if start.starts_with(b"%PDF-") {
            return Err(PictureFileError::Drawing("a PDF document"));
        }
    }

    let mut decoder = reader.into_decoder()?;
    let (width, height) = decoder.dimensions();
    if u64::from(width) * u64::from(height) > MOST_PIXELS {
        return Err(PictureFileError::TooLarge { width, height });
    }
    let orientation = decoder.orientation()?;
    let decoded = DynamicImage::from_decoder(decoder)?.into_luma_alpha8();

    let grey = GrayImage::from_fn(decoded.width(), decoded.height(), |x, y| {
        let [light, opacity] = decoded[(x, y)].0.map(u16::from);
        Luma([(255 - (255 - light) * opacity / 255) as u8])
    });
    let mut upright = DynamicImage::ImageLuma8(grey);
    upright.apply_orientation(orientation);
    Ok(upright.into_luma8())
}
