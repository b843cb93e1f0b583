//! Commands that print pictures, whether they bring the dots or name a stored picture.

use std::sync::Arc;

use crate::device::{Device, Recorder};
use crate::lang::escpos::modes::Modes;
use crate::lang::escpos::{GraphicsArea, Image, KeyCode, PictureCommand};
use crate::lang::mistakes::StripChecker;
use crate::paper::DiagnosticCode;
use crate::profile::Quirk;
use crate::raster::{Bitmap, Scale, TonePlane, dither};
use crate::text::{for_shell, quoted};
use crate::units::Offset;

#[derive(Debug, Default)]
pub struct PictureModes {
    /// Which of the download images `GS *` defines and `GS /` prints.
    pub(super) image_number: u8,
    buffered: Option<BufferedPicture>,
    pub strips: StripChecker,
}

/// A picture that `GS ( L` has put in the print buffer, for a later function to print.
#[derive(Debug)]
struct BufferedPicture {
    dots: BufferedDots,
    scale: Scale,
    since: Offset,
}

#[derive(Debug)]
enum BufferedDots {
    OneTone(Arc<Bitmap>),
    Tones(Vec<TonePlane>),
}

impl PictureModes {
    /// The offset of the command that buffered a picture which has not been printed.
    pub fn buffered_since(&self) -> Option<Offset> {
        Some(self.buffered.as_ref()?.since)
    }

    pub fn drop_buffered(&mut self) {
        self.buffered = None;
    }
}

/// Turns the data of a command into dots, and charges the work to the budget.
pub(super) fn unpack(image: Image<'_>, recorder: &mut Recorder) -> Arc<Bitmap> {
    let dots = image.bitmap();
    if !matches!(image, Image::Rows { .. }) {
        recorder.budget().work_dots(dots.width(), dots.height());
    }
    dots.into()
}

pub fn perform(
    command: PictureCommand<'_>,
    modes: &mut PictureModes,
    shared: &mut Modes,
    device: &mut Device,
) {
    let Device {
        profile,
        composer,
        recorder,
        ..
    } = device;
    match command {
        PictureCommand::BitImage(image, scale) => {
            let dots = unpack(image, recorder);
            let units = shared.units;
            modes.strips.add(&dots, scale, device, |height| {
                units.line_spacing_command(height)
            });
            device
                .composer
                .add_bit_image(dots, scale, &mut device.recorder);
        }
        // Upside-down mode does not turn a raster image.
        PictureCommand::Raster(image, scale) => {
            let upside_down = false;
            composer.print_picture(unpack(image, recorder), scale, upside_down, recorder);
            shared.drops_next_line_feed = profile.has(Quirk::RasterDropsLineFeed);
        }
        PictureCommand::FullWidth(image) => {
            composer.print_full_width(unpack(image, recorder), recorder);
        }
        // In page mode the page is the print buffer.
        PictureCommand::Buffer(image, scale) if composer.is_in_page_mode() => {
            composer.place_picture(unpack(image, recorder), scale, recorder);
        }
        PictureCommand::Buffer(image, scale) => buffer(
            BufferedDots::OneTone(unpack(image, recorder)),
            scale,
            modes,
            recorder,
        ),
        PictureCommand::BufferTone(..) if composer.is_in_page_mode() => {
            let message = "a page cannot hold a picture of several tones";
            recorder.warn(DiagnosticCode::IgnoredCommand, message);
        }
        PictureCommand::BufferTone(number, image, scale) => {
            let dots = Arc::unwrap_or_clone(unpack(image, recorder));
            buffer_tone(TonePlane { number, dots }, scale, modes, recorder);
        }
        PictureCommand::PrintBuffered if composer.is_in_page_mode() => {}
        PictureCommand::PrintBuffered => print_buffered(modes, device),
        PictureCommand::Download(scale) => print_download_image(modes.image_number, scale, device),
        PictureCommand::Nv(number, scale) => print_nv_image(number, scale, device),
        PictureCommand::Graphics(area, key, scale) => print_graphics(area, key, scale, device),
    }
}

fn print_stored(dots: Arc<Bitmap>, scale: Scale, device: &mut Device) {
    let composer = &mut device.composer;
    let upside_down = composer.style().upside_down;
    composer.print_picture(dots, scale, upside_down, &mut device.recorder);
}

/// Adds a plane to the picture in the buffer, or starts a new picture if the buffered one already has that plane.
fn buffer_tone(plane: TonePlane, scale: Scale, modes: &mut PictureModes, recorder: &mut Recorder) {
    recorder
        .budget()
        .work_dots(plane.dots.width(), plane.dots.height());
    match modes.buffered.as_mut().map(|picture| &mut picture.dots) {
        Some(BufferedDots::Tones(planes))
            if planes.iter().all(|old| old.number != plane.number) =>
        {
            planes.push(plane)
        }
        _ => buffer(BufferedDots::Tones(vec![plane]), scale, modes, recorder),
    }
}

fn buffer(dots: BufferedDots, scale: Scale, modes: &mut PictureModes, recorder: &mut Recorder) {
    if let Some(offset) = modes.buffered_since() {
        let message = "GS ( L: another picture replaced this one before it was printed; follow \
                       each with function 50";
        recorder.warn_at(offset, DiagnosticCode::UnprintedData, message);
    }
    modes.buffered = Some(BufferedPicture {
        dots,
        scale,
        since: recorder.command_start(),
    });
}

fn print_buffered(modes: &mut PictureModes, device: &mut Device) {
    let Some(picture) = modes.buffered.take() else {
        let message = "no picture is in the print buffer; function 112 puts one there";
        device
            .recorder
            .note(DiagnosticCode::IgnoredCommand, message);
        return;
    };
    device.recorder.set_command_start(picture.since);
    let dots = match picture.dots {
        BufferedDots::OneTone(dots) => dots,
        BufferedDots::Tones(planes) => dither(&planes).into(),
    };
    print_stored(dots, picture.scale, device);
}

fn print_download_image(number: u8, scale: Scale, device: &mut Device) {
    let Some(dots) = device.memory.download_image(number) else {
        let message = "no download image is defined, so nothing prints; define one with GS * \
                       (ESC @ clears it)";
        device
            .recorder
            .warn(DiagnosticCode::IgnoredCommand, message);
        return;
    };
    print_stored(dots.clone(), scale, device);
    if device.composer.is_in_page_mode() && device.profile.has(Quirk::PageImageEndsLine) {
        device.composer.line_feed(&mut device.recorder);
    }
}

fn print_nv_image(number: u8, scale: Scale, device: &mut Device) {
    let Some(dots) = device.memory.nv().images.get(&number) else {
        let message = format!(
            "NV image {number} was never stored, so nothing prints; store it with FS q, or load \
             it with --logo {number}=FILE"
        );
        device
            .recorder
            .warn(DiagnosticCode::IgnoredCommand, message);
        return;
    };
    print_stored(dots.clone(), scale, device);
}

fn print_graphics(area: GraphicsArea, key: KeyCode, scale: Scale, device: &mut Device) {
    let name = String::from_utf8_lossy(&key);
    if let Some(dots) = device.memory.graphics(area).get(&*name) {
        if device.composer.is_in_page_mode() {
            device
                .composer
                .place_picture(dots.clone(), scale, &mut device.recorder);
        } else {
            print_stored(dots.clone(), scale, device);
        }
        return;
    }
    let fix = match area {
        GraphicsArea::Nv => format!(
            "function 67, or load it with --logo {}",
            for_shell(&format!("key:{name}=FILE"))
        ),
        GraphicsArea::Download => "function 83".into(),
    };
    let key = quoted(&key);
    let message = format!("{area} {key} was never stored, so nothing prints; store it with {fix}");
    device
        .recorder
        .warn(DiagnosticCode::IgnoredCommand, message);
}
