//! Bit images, raster images and stored graphics.

use super::{FamilyRows, Parsed, command};
use crate::lang::escpos::{
    Command, DefineCommand, FIRST_COLOUR, GraphicsArea, Image, KeyCode, PictureCommand, Question,
};
use crate::lang::table::{AllowedAt, Read, Reader, Stop, bad, within};
use crate::profile::Quirk;
use crate::raster::Scale;
use crate::units::Dots;

const DOUBLE_WIDTH: Scale = Scale { x: 2, y: 1 };
const SCALES: [Scale; 4] = [
    Scale::NORMAL,
    DOUBLE_WIDTH,
    Scale { x: 1, y: 2 },
    Scale { x: 2, y: 2 },
];

/// How the data of a `GS ( L` picture is laid out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum DotOrder {
    Rows,
    Columns,
}

fn picture(picture: PictureCommand<'_>) -> Parsed<'_> {
    Ok(Command::Picture(picture))
}

fn define(define: DefineCommand<'_>) -> Parsed<'_> {
    Ok(Command::Define(define))
}

pub static TABLE: FamilyRows = &[
    command("ESC *", "Bit image", |r| {
        bit_image(r.byte()?, "0, 1, 32 or 33", r)
    }),
    command("ESC * (mode 35 too)", "Bit image", |r| {
        let mode = match r.byte()? {
            35 => 33,
            mode => mode,
        };
        bit_image(mode, "0, 1, 32, 33 or 35", r)
    }),
    command("ESC K", "8-dot bit image", |r| columns(r, 1, DOUBLE_WIDTH)).at(AllowedAt::Standard),
    command("ESC ^", "16-dot bit image", |r| match r.byte()? {
        0 | b'0' => columns(r, 2, DOUBLE_WIDTH),
        1 | b'1' => columns(r, 2, Scale::NORMAL),
        mode => bad(format!("the mode is {mode}, but this model takes 48 or 49")),
    })
    .at(AllowedAt::Standard),
    command("GS v 0", "Print a raster image", |r| {
        raster(r, u16::MAX, u16::MAX)
    }),
    command("GS v 0 (128 by 4095)", "Print a raster image", |r| {
        raster(r, 128, 4095)
    }),
    command("DC2 V", "Print a full-width raster image", |r| {
        let (rows, width) = (r.word()?, r.profile().width_dots);
        picture(PictureCommand::FullWidth(Image::Rows {
            width,
            data: r.take(usize::from(rows) * width.count().div_ceil(8))?,
        }))
    })
    .at(AllowedAt::Standard),
    command("GS #", "Number the download image", |r| {
        define(DefineCommand::ImageNumber(r.byte_in(0..=7)?))
    }),
    command("GS *", "Define the download image", |r| {
        let [x, y] = r.array()?;
        download_size(r, x, y)?;
        within(
            "x × y",
            usize::from(x) * usize::from(y),
            1..=r.profile().memory.download_images / 8,
        )?;
        define(DefineCommand::Image(block(r, x.into(), y.into())?))
    }),
    command(
        "GS * (data always read)",
        "Define the download image",
        |r| {
            let [x, y] = r.array()?;
            let image = block(r, x.into(), y.into())?;
            download_size(r, x, y)?;
            define(DefineCommand::Image(image))
        },
    ),
    command("GS /", "Print the download image", |r| {
        picture(PictureCommand::Download(r.pick(&SCALES)?))
    }),
    command("FS q", "Define the NV images", nv_images).at(AllowedAt::StandardLineStart),
    command("FS p", "Print an NV image", |r| {
        picture(PictureCommand::Nv(r.byte()?, r.pick(&SCALES)?))
    }),
    command("GS ( L", "Graphics", |r| r.sized(graphics)),
    command("GS D", "Define graphics from a BMP file", bmp_file),
    command("GS 8 L", "Graphics", |r| {
        let length = usize::try_from(u32::from_le_bytes(r.array()?)).unwrap_or(usize::MAX);
        r.body(length, graphics)
    }),
];

fn bit_image<'a>(mode: u8, modes: &str, r: &mut Reader<'a, '_>) -> Parsed<'a> {
    let tall = if r.profile().has(Quirk::FlatEightDotImages) {
        1
    } else {
        3
    };
    match mode {
        // Modes 0 and 1 have 8 dots in a column, and 32 and 33 have 24. The first of each pair is single density.
        0 => columns(r, 1, Scale { x: 2, y: tall }),
        1 => columns(r, 1, Scale { x: 1, y: tall }),
        32 => columns(r, 3, DOUBLE_WIDTH),
        33 => columns(r, 3, Scale::NORMAL),
        _ => bad(format!("the mode is {mode}, but this model takes {modes}")),
    }
}

/// Reads a bit image whose columns are each `bytes` tall.
fn columns<'a>(r: &mut Reader<'a, '_>, bytes: usize, scale: Scale) -> Parsed<'a> {
    let count = within("the number of columns", r.word()?, 0..=1023)?;
    picture(PictureCommand::BitImage(
        Image::Columns {
            bytes,
            data: r.take(bytes * usize::from(count))?,
        },
        scale,
    ))
}

fn raster<'a>(r: &mut Reader<'a, '_>, widest: u16, tallest: u16) -> Parsed<'a> {
    let (mode, x, y) = (r.byte()?, r.word()?, r.word()?);
    let scale = r.choose(mode, &SCALES)?;
    within("the width in bytes", x, 1..=widest)?;
    within("the height", y, 1..=tallest)?;
    picture(PictureCommand::Raster(
        Image::Rows {
            width: Dots::from(x) * 8,
            data: r.take(usize::from(x) * usize::from(y))?,
        },
        scale,
    ))
}

fn download_size(r: &Reader<'_, '_>, x: u8, y: u8) -> Read<u8> {
    within("x", x, 1..=255)?;
    within("y", y, 1..=r.profile().memory.download_image_column_bytes)
}

/// Reads a picture whose width and height are given in units of 8 dots.
fn block<'a>(r: &mut Reader<'a, '_>, x: usize, y: usize) -> Read<Image<'a>> {
    Ok(Image::Columns {
        bytes: y,
        data: r.take(x * y * 8)?,
    })
}

fn nv_images<'a>(r: &mut Reader<'a, '_>) -> Parsed<'a> {
    let memory = r.profile().memory;
    let mut images = Vec::new();
    let mut free = memory.nv_images;
    for _ in 0..r.byte_in(1..=255)? {
        let (x, y) = (r.word()?, r.word()?);
        match nv_image_size(x, y, memory.nv_image_column_bytes, free) {
            Ok(size) => free -= size,
            Err(stop) if images.is_empty() => return Err(stop),
            Err(_) => {
                return define(DefineCommand::NvImages {
                    images,
                    whole: false,
                });
            }
        }
        images.push(block(r, x.into(), y.into())?);
    }
    define(DefineCommand::NvImages {
        images,
        whole: true,
    })
}

/// The bytes that an NV image of this size takes in memory, if it is in range and fits.
fn nv_image_size(x: u16, y: u16, tallest: u16, free: usize) -> Read<usize> {
    const HEADER: usize = 4;
    within("x", x, 1..=1023)?;
    within("y", y, 1..=tallest)?;
    within(
        "the size in bytes",
        usize::from(x) * usize::from(y) * 8 + HEADER,
        0..=free,
    )
}

fn bmp_file<'a>(r: &mut Reader<'a, '_>) -> Parsed<'a> {
    /// The two headers of the simplest BMP file.
    const SHORTEST_FILE: usize = 54;
    r.named_byte("m", 48..=48)?;
    let area = match r.byte()? {
        67 => GraphicsArea::Nv,
        83 => GraphicsArea::Download,
        function => {
            return bad(format!(
                "the function is {function}, but this model has 67 and 83"
            ));
        }
    };
    r.named_byte("a", 48..=48)?;
    let key = key_code(r)?;
    let dithers = has_tones(r)?;
    first_colour(r)?;
    let start = r.position();
    if r.take(2)? != b"BM" {
        return bad("its data must be a whole BMP file, which starts with BM");
    }
    let length = u32::from_le_bytes(r.array()?) as usize;
    within("the file's length", length, SHORTEST_FILE..=usize::MAX)?;
    let already_read = r.position() - start;
    r.take(length - already_read)?;
    define(DefineCommand::BmpFile {
        area,
        key,
        file: r.since(start),
        dithers,
    })
}

fn graphics<'a>(r: &mut Reader<'a, '_>) -> Parsed<'a> {
    r.named_byte("m", 48..=48)?;
    let function = r.byte()?;
    let area = if matches!(function, 4 | 52 | 80..=85) {
        GraphicsArea::Download
    } else {
        GraphicsArea::Nv
    };
    match function {
        0 | 48 => Ok(Command::Ask(Question::NvCapacity)),
        1 | 49 => Ok(Command::Nothing),
        2 | 50 => picture(PictureCommand::PrintBuffered),
        3 | 51 | 4 | 52 => Ok(Command::Ask(Question::Remaining(area))),
        64 | 80 if r.take(2)? == b"KC" => Ok(Command::Ask(Question::KeyCodes(area))),
        65 | 81 if r.take(3)? == b"CLR" => define(DefineCommand::DeleteGraphics(area, None)),
        66 | 82 => define(DefineCommand::DeleteGraphics(area, Some(key_code(r)?))),
        67 | 83 => define_graphics(area, DotOrder::Rows, r),
        68 | 84 => define_graphics(area, DotOrder::Columns, r),
        69 | 85 => picture(PictureCommand::Graphics(
            area,
            key_code(r)?,
            graphics_scale(r)?,
        )),
        112 => buffer_graphics(DotOrder::Rows, r),
        113 => buffer_graphics(DotOrder::Columns, r),
        _ => bad(format!(
            "this model has no function {function} with these parameters"
        )),
    }
}

fn define_graphics<'a>(area: GraphicsArea, order: DotOrder, r: &mut Reader<'a, '_>) -> Parsed<'a> {
    let has_tones = has_tones(r)? && order == DotOrder::Rows;
    let key = key_code(r)?;
    let most_planes = if has_tones { 4 } else { 1 };
    let planes = r.named_byte("the number of colours", 1..=most_planes)?;
    let (width, height) = (r.word()?, r.word()?);
    if !has_tones {
        first_colour(r)?;
        return define(DefineCommand::Graphics(
            area,
            key,
            dots(r, width, height, order)?,
        ));
    }
    let start = r.position();
    for _ in 0..planes {
        tone_plane(r)?;
        dots(r, width, height, order)?;
    }
    let image = Image::Tones {
        width: width.into(),
        height: height.into(),
        data: r.since(start),
    };
    define(DefineCommand::Graphics(area, key, image))
}

fn buffer_graphics<'a>(order: DotOrder, r: &mut Reader<'a, '_>) -> Parsed<'a> {
    let has_tones = has_tones(r)?;
    let scale = graphics_scale(r)?;
    let plane = if has_tones {
        Some(tone_plane(r)?)
    } else {
        first_colour(r)?;
        None
    };
    let (width, height) = (r.word()?, r.word()?);
    let image = dots(r, width, height, order)?;
    picture(match plane {
        Some(plane) => PictureCommand::BufferTone(plane, image, scale),
        None => PictureCommand::Buffer(image, scale),
    })
}

/// Reads whether a picture has several tones.
fn has_tones(r: &mut Reader<'_, '_>) -> Read<bool> {
    match r.byte()? {
        48 => Ok(false),
        52 if r.profile().has(Quirk::MultiTone) => Ok(true),
        _ => Err(Stop::Ignored(
            "this model prints one tone; send the picture with a = 48",
        )),
    }
}

fn tone_plane(r: &mut Reader<'_, '_>) -> Read<u8> {
    Ok(r.named_byte("the tone's plane", FIRST_COLOUR..=FIRST_COLOUR + 3)? - FIRST_COLOUR)
}

fn first_colour(r: &mut Reader<'_, '_>) -> Read<()> {
    if r.byte()? == FIRST_COLOUR {
        Ok(())
    } else {
        Err(Stop::Ignored(
            "this model prints one colour; send the picture with c = 49",
        ))
    }
}

pub fn key_code(r: &mut Reader<'_, '_>) -> Read<KeyCode> {
    Ok([
        r.named_byte("kc1", 32..=126)?,
        r.named_byte("kc2", 32..=126)?,
    ])
}

fn graphics_scale(r: &mut Reader<'_, '_>) -> Read<Scale> {
    let [x, y] = r.array()?;
    // Each factor may be sent as a number or as its digit.
    let factor = |n: u8| within("the scale", if n > b'0' { n - b'0' } else { n }, 1..=2);
    Ok(Scale {
        x: factor(x)?,
        y: factor(y)?,
    })
}

fn dots<'a>(r: &mut Reader<'a, '_>, width: u16, height: u16, order: DotOrder) -> Read<Image<'a>> {
    within("the width", width, 1..=8192)?;
    let height = usize::from(within("the height", height, 1..=u16::MAX)?);
    if order == DotOrder::Columns {
        let bytes = height.div_ceil(8);
        return Ok(Image::Columns {
            bytes,
            data: r.take(bytes * usize::from(width))?,
        });
    }
    Ok(Image::Rows {
        width: width.into(),
        data: r.take(usize::from(width).div_ceil(8) * height)?,
    })
}
