//! Commands that print pictures, and those that store them as logos.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::device::memory::{GraphicsArea, NoRoom};
use crate::device::{Device, Recorder};
use crate::lang::mistakes::{SpacingCommand, StripChecker};
use crate::lang::star::command::{PictureData, StarPicture};
use crate::paper::DiagnosticCode;
use crate::raster::{Bitmap, Rect, Scale};

pub fn perform(command: StarPicture<'_>, strips: &mut StripChecker, device: &mut Device) {
    let Device {
        memory, recorder, ..
    } = device;
    match command {
        StarPicture::InLine(data, scale) => {
            let dots = unpack(data, recorder);
            // Every such picture is 24 dots high, which is the spacing that `ESC 0` sets.
            strips.add(&dots, scale, device, |_| SpacingCommand {
                written: "ESC 0".into(),
                bytes: b"\x1B0".into(),
            });
            device
                .composer
                .add_bit_image(dots, scale, &mut device.recorder);
        }
        StarPicture::Block(data) => {
            let dots = unpack(data, recorder);
            print_on_own_line(dots, Scale::NORMAL, device);
        }
        StarPicture::DefineLogos { logos, whole } => define_logos(&logos, whole, device),
        StarPicture::PrintLogo(number, scale) => match memory.nv().images.get(&number).cloned() {
            Some(dots) => print_on_own_line(dots, scale, device),
            None => warn_of_missing(&format!("logo {number}"), "ESC FS q", recorder),
        },
        StarPicture::DefineGraphics(key, data) => {
            let dots = unpack(data, recorder);
            let stored = memory.define_graphics(GraphicsArea::Nv, key_text(key), dots, recorder);
            if let Err(NoRoom { size, free }) = stored {
                let message =
                    format!("it needs {size} bytes and {free} are free, so it is not stored");
                recorder.warn(DiagnosticCode::BadParameter, message);
            }
        }
        StarPicture::DeleteGraphics(None) => {
            memory.edit_graphics(GraphicsArea::Nv, recorder).clear()
        }
        StarPicture::DeleteGraphics(Some(key)) => {
            memory
                .edit_graphics(GraphicsArea::Nv, recorder)
                .remove(&key_text(key));
        }
        StarPicture::PrintGraphics(key, scale) => {
            let key = key_text(key);
            match memory.graphics(GraphicsArea::Nv).get(&key).cloned() {
                Some(dots) => print_on_own_line(dots, scale, device),
                None => warn_of_missing(&format!("picture {key:?}"), "function 67", recorder),
            }
        }
    }
}

fn key_text(key: [u8; 2]) -> String {
    String::from_utf8_lossy(&key).into_owned()
}

fn print_on_own_line(dots: Arc<Bitmap>, scale: Scale, device: &mut Device) {
    let Device {
        composer, recorder, ..
    } = device;
    composer.finish_line(recorder);
    composer.print_picture(dots, scale, composer.style().upside_down, recorder);
}

fn warn_of_missing(what: &str, command: &str, recorder: &mut Recorder) {
    let message =
        format!("no {what} is stored, so nothing prints; store it with {command} or --logo");
    recorder.warn(DiagnosticCode::IgnoredCommand, message);
}

/// The new logos replace all the old ones, and are numbered from 1.
fn define_logos(logos: &[PictureData<'_>], whole: bool, device: &mut Device) {
    let recorder = &mut device.recorder;
    if !whole {
        let message = format!(
            "logo {} is out of range or does not fit, so it and the rest are read as normal data",
            logos.len() + 1
        );
        recorder.warn(DiagnosticCode::BadParameter, message);
    }
    let mut numbered = BTreeMap::new();
    for (number, &logo) in (1..=u8::MAX).zip(logos) {
        numbered.insert(number, unpack(logo, recorder));
    }
    device.memory.edit_nv(recorder).images = numbered;
}

fn unpack(picture: PictureData<'_>, recorder: &mut Recorder) -> Arc<Bitmap> {
    let dots = match picture {
        PictureData::Rows { width, data } => Bitmap::from_rows(width, data),
        PictureData::Columns { bytes, data } => Bitmap::from_columns(bytes, data),
        PictureData::Packed { size, data } => decompress(size, data, recorder),
    };
    recorder.budget().keep(dots.bytes().len());
    dots.into()
}

fn decompress(size: Rect, data: &[u8], recorder: &mut Recorder) -> Bitmap {
    let length = size.width.count() / 8 * size.height.count();
    let mut rows = unpack_bits(data, length);
    if rows.len() < length {
        let message = format!(
            "the data unpacks to {} bytes, and the picture takes {length}, so the rest is blank",
            rows.len()
        );
        recorder.warn(DiagnosticCode::BadParameter, message);
    }
    rows.resize(length, 0);
    Bitmap::from_owned_rows(size.width, rows)
}

/// Undoes PackBits, and stops once it has `enough` bytes.
fn unpack_bits(mut packed: &[u8], enough: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    while bytes.len() < enough {
        // A control byte below 128 is followed by bytes to copy, and one above it by a byte to repeat. 128 is skipped.
        packed = match *packed {
            [128, ref rest @ ..] => rest,
            [control @ 129..=255, byte, ref rest @ ..] => {
                bytes.resize(bytes.len() + 257 - usize::from(control), byte);
                rest
            }
            [control @ 0..=127, ref rest @ ..] => {
                let (literal, rest) = rest.split_at(rest.len().min(usize::from(control) + 1));
                bytes.extend_from_slice(literal);
                rest
            }
            _ => break,
        };
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::unpack_bits;

    #[test]
    fn packbits_copies_and_repeats() {
        assert_eq!(unpack_bits(b"\x01ab\xFEc\x80\x00d", 99), b"abcccd");
    }

    #[test]
    fn data_that_is_cut_short_gives_what_it_has() {
        assert_eq!(unpack_bits(b"\x05ab", 99), b"ab");
        assert_eq!(unpack_bits(b"\x00a\xFE", 99), b"a");
    }
}
