//! Spots a picture that is sent in strips, one on each line, with a line spacing that does not fit.

use std::sync::Arc;

use crate::device::Device;
use crate::paper::{Diagnostic, DiagnosticCode};
use crate::raster::{Bitmap, Scale};
use crate::units::{Dots, Offset};

#[derive(Debug, Default)]
pub struct StripChecker {
    last: Option<Strip>,
}

#[derive(Debug)]
struct Strip {
    dots: Arc<Bitmap>,
    x: Dots,
    row: Dots,
    /// Where the first strip of its picture is in the job.
    picture_start: Offset,
}

/// The command that sets a line spacing, as the manual writes it and as it is sent.
pub struct SpacingCommand {
    pub written: String,
    pub bytes: Vec<u8>,
}

impl StripChecker {
    /// Call this when text arrives, because strips with text between them belong to different pictures.
    pub fn end_picture(&mut self) {
        self.last = None;
    }

    /// Takes a strip that is about to join the line.
    pub fn add(
        &mut self,
        dots: &Arc<Bitmap>,
        scale: Scale,
        device: &mut Device,
        spacing_for: impl FnOnce(Dots) -> SpacingCommand,
    ) {
        let Device {
            composer, recorder, ..
        } = device;
        if !composer.is_line_empty() {
            return;
        }
        let row = if composer.is_in_page_mode() {
            composer.baseline()
        } else {
            recorder.row()
        };
        let mut strip = Strip {
            dots: dots.clone(),
            x: composer.position(),
            row,
            picture_start: recorder.command_start(),
        };
        let height = dots.height() * scale.y;
        if let Some(above) = self.last.take()
            && above.x == strip.x
            && above.dots.width() == dots.width()
        {
            strip.picture_start = above.picture_start;
            let pitch = row - above.row;
            let is_next_line = pitch > Dots::ZERO && pitch <= composer.spacing().line;
            if is_next_line && pitch != height && ink_carries_over(&above.dots, dots) {
                let diagnostic = describe(
                    pitch,
                    height,
                    spacing_for(height),
                    &strip,
                    recorder.command_bytes().end,
                );
                recorder.add_diagnostic(diagnostic);
            }
        }
        self.last = Some(strip);
    }
}

/// Pictures that are meant to stand apart have a blank edge, or ink in other places.
fn ink_carries_over(above: &Bitmap, below: &Bitmap) -> bool {
    let last_row = above
        .bytes()
        .rchunks(above.stride().max(1))
        .next()
        .unwrap_or_default();
    last_row
        .iter()
        .zip(below.bytes())
        .any(|(upper, lower)| upper & lower != 0)
}

fn describe(
    pitch: Dots,
    height: Dots,
    spacing: SpacingCommand,
    strip: &Strip,
    end: Offset,
) -> Diagnostic {
    let effect = if pitch > height {
        format!("white bands of {} dots part them", pitch - height)
    } else {
        format!("they overlap by {} dots", height - pitch)
    };
    let message = format!(
        "the picture's strips are {height} dots tall and the lines are {pitch} apart, so {effect}; \
         send {} before the first strip",
        spacing.written
    );
    let start = strip.picture_start;
    Diagnostic::warning(DiagnosticCode::ImageGaps, start..end, message)
        .with_fix(start..start, spacing.bytes)
}
