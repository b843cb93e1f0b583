//! The rows for pictures and stored logos.

use super::{StarParsed, StarRow, digit, pick, skip};
use crate::lang::star::command::{PictureData, StarCommand, StarPicture};
use crate::lang::table::{AllowedAt, Read, Reader, Stop, bad, within};
use crate::raster::{Rect, Scale};
use crate::units::Dots;

/// Every picture that joins a line is this many dots high.
const LINE_PICTURE_ROWS: usize = 24;
const MOST_BYTES_IN_A_ROW: u16 = 128;

const LOGO_SCALES: [Scale; 4] = [
    Scale::NORMAL,
    Scale { x: 2, y: 1 },
    Scale { x: 1, y: 2 },
    Scale { x: 2, y: 2 },
];

pub const COMMON: &[StarRow] = &[
    StarRow::new("ESC K", "8-dot bit image", |r| {
        columns(r, 1, Scale { x: 3, y: 3 })
    }),
    StarRow::new("ESC L", "8-dot bit image, high density", |r| {
        columns(r, 1, Scale { x: 1, y: 3 })
    }),
    StarRow::new("ESC X", "24-dot bit image, by columns", |r| {
        columns(r, 3, Scale::NORMAL)
    }),
    StarRow::new("ESC k", "24-dot bit image, by rows", |r| {
        let bytes = count_across(r, "the width in bytes", 8)?;
        let data = r.take(bytes * LINE_PICTURE_ROWS)?;
        let width = Dots::from_count(8 * bytes);
        picture(StarPicture::InLine(
            PictureData::Rows { width, data },
            Scale::NORMAL,
        ))
    }),
    StarRow::new("ESC FS q", "Define the logos", logos),
    StarRow::new("ESC FS p", "Print a logo", |r| {
        let number = r.named_byte("the logo's number", 1..=255)?;
        picture(StarPicture::PrintLogo(number, pick(r, &LOGO_SCALES)?))
    })
    .at(AllowedAt::Standard),
    StarRow::new("ESC RS L", "Print or delete all the logos", |r| {
        r.byte()?;
        Ok(StarCommand::NotEmulated(
            "printing or deleting all the logos at once",
        ))
    }),
];

pub const PRNT: &[StarRow] = &[
    StarRow::new("ESC GS S", "Print a raster image", |r| {
        let size = raster_size(r)?;
        r.named_byte("the colour", 0..=0)?;
        let data = r.take(size.width.count() / 8 * size.height.count())?;
        picture(StarPicture::Block(PictureData::Rows {
            width: size.width,
            data,
        }))
    }),
    StarRow::new(
        "ESC GS X",
        "Print a compressed raster image",
        compressed_raster,
    ),
    StarRow::new("ESC GS ( L", "NV graphics", |r| r.sized(graphics)),
    StarRow::new("ESC GS 8 L", "NV graphics", |r| {
        // The data is at most what the memory can store, and 16 bytes allow for the parameters before it.
        let most = r.profile().memory.nv_graphics + 16;
        let length = long_length(r, most)?;
        r.body(length, graphics)
    }),
    StarRow::new("ESC RS T", "Set the top margin", |r| skip(r, 1)),
];

fn picture(picture: StarPicture<'_>) -> StarParsed<'_> {
    Ok(StarCommand::Picture(picture))
}

/// Reads how many units of `unit_dots` a picture is across. One that is wider than the head is out
/// of range, so its data is read as text and commands.
fn count_across(r: &mut Reader<'_, '_>, what: &str, unit_dots: usize) -> Read<usize> {
    let most = r.profile().width_dots.count() / unit_dots;
    within(what, r.word()?.into(), 1..=most)
}

fn columns<'a>(r: &mut Reader<'a, '_>, bytes: usize, scale: Scale) -> StarParsed<'a> {
    let count = count_across(r, "the number of columns", scale.x.into())?;
    let data = r.take(count * bytes)?;
    picture(StarPicture::InLine(
        PictureData::Columns { bytes, data },
        scale,
    ))
}

fn raster_size(r: &mut Reader<'_, '_>) -> Read<Rect> {
    r.named_byte("m", 1..=1)?;
    let bytes = within("the width in bytes", r.word()?, 1..=MOST_BYTES_IN_A_ROW)?;
    let rows = within("the height", r.word()?, 1..=u16::MAX)?;
    Ok(Rect::sized(Dots::from(bytes) * 8, rows.into()))
}

fn long_length(r: &mut Reader<'_, '_>, most: usize) -> Read<usize> {
    let length = usize::try_from(u32::from_le_bytes(r.array()?)).unwrap_or(usize::MAX);
    within("the length of the data", length, 1..=most)
}

fn compressed_raster<'a>(r: &mut Reader<'a, '_>) -> StarParsed<'a> {
    let size = raster_size(r)?;
    // At its worst, PackBits takes two bytes for each byte of the picture.
    let length = long_length(r, 2 * (size.width.count() / 8) * size.height.count())?;
    r.named_byte("the colour", 0..=0)?;
    let data = r.take(length)?;
    picture(StarPicture::Block(PictureData::Packed { size, data }))
}

fn logos<'a>(r: &mut Reader<'a, '_>) -> StarParsed<'a> {
    let mut free = r.profile().memory.nv_images;
    let mut logos = Vec::new();
    for _ in 0..r.named_byte("the number of logos", 1..=255)? {
        let (bytes, length) = match logo_size(r, free) {
            Ok(size) => size,
            // The logos before a bad one are kept.
            Err(Stop::Bad(_)) if !logos.is_empty() => {
                return picture(StarPicture::DefineLogos {
                    logos,
                    whole: false,
                });
            }
            Err(stop) => return Err(stop),
        };
        free -= length;
        logos.push(PictureData::Columns {
            bytes,
            data: r.take(length)?,
        });
    }
    picture(StarPicture::DefineLogos { logos, whole: true })
}

/// Returns the bytes in one column, and in the whole logo.
fn logo_size(r: &mut Reader<'_, '_>, free: usize) -> Read<(usize, usize)> {
    let tallest = r.profile().memory.nv_image_column_bytes;
    let across = usize::from(within("x", r.word()?, 1..=1023)?);
    let down = usize::from(within("y", r.word()?, 1..=tallest)?);
    let length = within("the size in bytes", 8 * across * down, 0..=free)?;
    Ok((down, length))
}

fn graphics<'a>(r: &mut Reader<'a, '_>) -> StarParsed<'a> {
    r.named_byte("m", 48..=48)?;
    match r.byte()? {
        65 if r.take(3)? == b"CLR" => picture(StarPicture::DeleteGraphics(None)),
        66 => picture(StarPicture::DeleteGraphics(Some(key_code(r)?))),
        67 => define_graphics(r),
        69 => {
            let key = key_code(r)?;
            let x = digit(r, "the horizontal scale", 1..=2)?;
            let y = digit(r, "the vertical scale", 1..=2)?;
            picture(StarPicture::PrintGraphics(key, Scale { x, y }))
        }
        function => bad(format!(
            "this model has no function {function} with these parameters"
        )),
    }
}

fn key_code(r: &mut Reader<'_, '_>) -> Read<[u8; 2]> {
    Ok([
        r.named_byte("kc1", 32..=126)?,
        r.named_byte("kc2", 32..=126)?,
    ])
}

fn define_graphics<'a>(r: &mut Reader<'a, '_>) -> StarParsed<'a> {
    r.named_byte("the tone", 48..=48)?;
    let key = key_code(r)?;
    r.named_byte("the number of colours", 1..=1)?;
    let width = Dots::from(within("the width", r.word()?, 1..=8192)?);
    let height = within("the height", r.word()?, 1..=2304)?;
    r.named_byte("the colour", 49..=49)?;
    let data = r.take(width.count().div_ceil(8) * usize::from(height))?;
    picture(StarPicture::DefineGraphics(
        key,
        PictureData::Rows { width, data },
    ))
}
