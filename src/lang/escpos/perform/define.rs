//! Commands that store characters and pictures in the printer's memory.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::pictures::{PictureModes, unpack};
use crate::device::memory::{CharacterStore, LogoSlot, NoRoom};
use crate::device::{Device, Memory, Recorder};
use crate::font::DoubleByteCode;
use crate::input::{Shading, read_picture};
use crate::lang::escpos::{DefineCommand, GraphicsArea, Image, KeyCode};
use crate::lang::text::TextDecoder;
use crate::paper::DiagnosticCode;
use crate::profile::{Profile, Quirk};
use crate::raster::Bitmap;
use crate::text::hex;

pub fn perform(
    command: DefineCommand<'_>,
    modes: &mut PictureModes,
    text: &TextDecoder,
    device: &mut Device,
) {
    let font = device.composer.style().font;
    let Device {
        memory, recorder, ..
    } = device;
    match command {
        DefineCommand::Characters { .. } if memory.is_freed(CharacterStore::Download) => {
            let message =
                "the memory for download characters has been freed; reserve it with DC2 D 1";
            recorder.warn(DiagnosticCode::IgnoredCommand, message);
        }
        DefineCommand::Characters { first, glyphs } => {
            for (code, glyph) in (first..=u8::MAX).zip(glyphs) {
                let glyph = Arc::unwrap_or_clone(unpack(glyph, recorder));
                memory.define_download_character(font, code, glyph);
            }
        }
        DefineCommand::CancelCharacter(code) => memory.delete_download_character(font, code),
        DefineCommand::External { code, glyph } => {
            define_external(code, glyph, text.kanji_code(), device);
        }
        DefineCommand::ImageNumber(number) => modes.image_number = number,
        DefineCommand::Image(image) => define_download_image(modes.image_number, image, device),
        DefineCommand::NvImages { images, whole } => {
            define_nv_images(&images, whole, memory, recorder);
        }
        DefineCommand::Graphics(area, key, image) => {
            define_graphics(area, key, unpack(image, recorder), memory, recorder);
        }
        DefineCommand::BmpFile {
            area,
            key,
            file,
            dithers,
        } => {
            if let Some(dots) = read_bmp(file, dithers, recorder) {
                define_graphics(area, key, dots.into(), memory, recorder);
            }
        }
        DefineCommand::Logo(number, image) => define_logo(number, image, device),
        DefineCommand::DeleteGraphics(area, None) => memory.edit_graphics(area, recorder).clear(),
        DefineCommand::DeleteGraphics(area, Some(key)) => {
            let key = String::from_utf8_lossy(&key);
            memory.edit_graphics(area, recorder).remove(&*key);
        }
        DefineCommand::ReserveCharacters(reserve) => {
            reserve_or_free(CharacterStore::Download, reserve, memory, recorder);
        }
        DefineCommand::ReserveExternal(reserve) => {
            reserve_or_free(CharacterStore::External, reserve, memory, recorder);
        }
    }
}

fn reserve_or_free(
    store: CharacterStore,
    reserve: bool,
    memory: &mut Memory,
    recorder: &mut Recorder,
) {
    if !reserve {
        memory.free(store);
    } else if let Err(NoRoom { size, free }) = memory.reserve(store) {
        let message =
            format!("it needs {size} bytes of user memory, and the download image leaves {free}");
        recorder.warn(DiagnosticCode::IgnoredCommand, message);
    }
}

fn define_download_image(number: u8, image: Image<'_>, device: &mut Device) {
    let dots = unpack(image, &mut device.recorder);
    let Err(NoRoom { size, free }) = device.memory.define_download_image(number, dots) else {
        return;
    };
    let fix = if device.profile.memory.reserved.is_some() {
        "free more with DC2 D 0 and DC2 G 0"
    } else if device.memory.has_download_image_besides(number) {
        "free the other images' memory with ESC @"
    } else {
        "send a smaller one"
    };
    let message =
        format!("the image takes {size} bytes and {free} are free, so it is not stored; {fix}");
    device.recorder.warn(DiagnosticCode::BadParameter, message);
}

/// `FS q` replaces all the NV images, and numbers the new ones from 1.
fn define_nv_images(
    images: &[Image<'_>],
    whole: bool,
    memory: &mut Memory,
    recorder: &mut Recorder,
) {
    if !whole {
        let message = format!(
            "image {} is out of range or does not fit, so it and the rest are read as normal data",
            images.len() + 1
        );
        recorder.warn(DiagnosticCode::BadParameter, message);
    }
    let mut numbered = BTreeMap::new();
    for (number, &image) in (1..=u8::MAX).zip(images) {
        numbered.insert(number, unpack(image, recorder));
    }
    memory.edit_nv(recorder).images = numbered;
}

fn define_graphics(
    area: GraphicsArea,
    key: KeyCode,
    dots: Arc<Bitmap>,
    memory: &mut Memory,
    recorder: &mut Recorder,
) {
    let key = String::from_utf8_lossy(&key).into_owned();
    if let Err(NoRoom { size, free }) = memory.define_graphics(area, key, dots, recorder) {
        let message =
            format!("the picture takes {size} bytes and {free} are free, so it is not stored");
        recorder.warn(DiagnosticCode::BadParameter, message);
    }
}

fn read_bmp(file: &[u8], dithers: bool, recorder: &mut Recorder) -> Option<Bitmap> {
    // The offsets of three fields in the file's headers.
    const WIDTH: usize = 18;
    const HEIGHT: usize = 22;
    const COMPRESSION: usize = 30;
    // The kinds of compression that use run-length encoding.
    const RLE8: u64 = 1;
    const RLE4: u64 = 2;

    let field = |start: usize| {
        file[start..].first_chunk().map_or(0, |&bytes| {
            u64::from(i32::from_le_bytes(bytes).unsigned_abs())
        })
    };
    let is_compressed = matches!(field(COMPRESSION), RLE8 | RLE4);
    // A file that is not compressed has at least a bit for each dot, so its size bounds the work.
    let is_cut_short = field(WIDTH) * field(HEIGHT) > 8 * file.len() as u64;
    if is_compressed || is_cut_short {
        let message = "the BMP file is compressed or cut short, so it is not stored";
        recorder.warn(DiagnosticCode::BadParameter, message);
        return None;
    }
    let shading = if dithers {
        Shading::Dither
    } else {
        Shading::Threshold
    };
    match read_picture(file, shading) {
        Ok(dots) => {
            recorder.budget().work_dots(dots.width() * 8, dots.height());
            Some(dots)
        }
        Err(error) => {
            recorder.warn(
                DiagnosticCode::BadParameter,
                format!("the file is not stored, because {error}"),
            );
            None
        }
    }
}

fn define_logo(number: u8, image: Image<'_>, device: &mut Device) {
    const STORED: &[u8] = b"<PC1\xAA>";
    const NOT_STORED: &[u8] = b"<PC0>";
    let recorder = &mut device.recorder;
    let dots = unpack(image, recorder);
    let nv = device.memory.edit_nv(recorder);
    match nv.store_logo(&device.profile, &LogoSlot::Number(number), &dots) {
        Ok(()) => recorder.reply_about("the logo is stored", STORED),
        Err(error) => {
            recorder.warn(DiagnosticCode::BadParameter, error.to_string());
            recorder.reply_about("the logo is not stored", NOT_STORED);
        }
    }
}

fn define_external(
    code: [u8; 2],
    glyph: Option<Image<'_>>,
    kanji_code: Option<DoubleByteCode>,
    device: &mut Device,
) {
    let Device {
        profile,
        memory,
        recorder,
        ..
    } = device;
    let Some(kanji_code) = kanji_code else {
        let message = "no double-byte font is fitted; choose one with the cjk setting";
        recorder.warn(DiagnosticCode::IgnoredCommand, message);
        return;
    };
    let places = profile.memory.external_characters;
    let place = external_place(code, kanji_code, profile);
    let Some(place) = place.filter(|&place| place < places) else {
        let code = hex(&code);
        let message =
            format!("{code} is not among this model's {places} external codes in {kanji_code}");
        recorder.warn(DiagnosticCode::BadParameter, message);
        return;
    };
    if memory.is_freed(CharacterStore::External) {
        let message = "the memory for external characters has been freed; reserve it with DC2 G 1";
        recorder.warn(DiagnosticCode::IgnoredCommand, message);
        return;
    }
    match glyph {
        Some(glyph) => memory.define_external_character(place, glyph.bitmap()),
        None => memory.delete_external_character(place),
    }
}

/// Which of the external characters has this code. Most models take row FE in every language.
fn external_place(code: [u8; 2], kanji_code: DoubleByteCode, profile: &Profile) -> Option<u8> {
    match (kanji_code.external(code), code) {
        (Some(place), _) => Some(place),
        (None, [0xFE, cell]) if !profile.has(Quirk::OnlyJapaneseExternalCodes) => {
            cell.checked_sub(0xA1)
        }
        (None, _) => None,
    }
}
