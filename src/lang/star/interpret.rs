//! Takes the next command from the job, and carries it out unless the printer ignores it in its present mode.

use super::command::{StarCommand, StarPage, StarRaster, StarStatus, StarStyle};
use super::decode::is_in_raster_mode_after;
use super::mistakes::StarSyntax;
use super::{Star, perform, unknown};
use crate::device::{Composer, Device};
use crate::lang::table::{AllowedAt, Decoded, Incomplete, Outcome};
use crate::paper::{DiagnosticCode, Severity};
use crate::profile::Emulation;

impl Star {
    pub fn interpret(&mut self, unread: &[u8], device: &mut Device) -> Result<usize, Incomplete> {
        let decoded = self
            .decoder
            .decode(unread, self.raster.is_on(), &device.profile)?;
        let bytes = &unread[..decoded.length];
        let ends_document = matches!(
            decoded.command(),
            Some(StarCommand::Status(StarStatus::EndDocument))
        );
        if self.is_dropping_document(&device.hardware) {
            self.drop_from_document(bytes, &decoded, device);
            if ends_document {
                self.document.end();
            }
        } else if decoded.is_text() {
            self.take_text(bytes, &decoded, device);
        } else {
            self.take_command(bytes, decoded, device);
        }
        Ok(bytes.len())
    }

    fn drop_from_document(
        &mut self,
        bytes: &[u8],
        decoded: &Decoded<StarCommand<'_>>,
        device: &mut Device,
    ) {
        self.document.keep_dropping(device.hardware.now());
        // Raster mode is still followed, so that the end is not looked for inside a row.
        let is_on = is_in_raster_mode_after(decoded, self.raster.is_on());
        self.raster.set_on(is_on);
        let recorder = &mut device.recorder;
        recorder.consume(bytes);
        recorder.set_command_name("Dropped".into());
        let meaning = "The rest of a document that a fault has spoilt";
        recorder.continue_record(meaning, || self.describe_modes(&device.composer));
    }

    fn take_text(&mut self, bytes: &[u8], decoded: &Decoded<StarCommand<'_>>, device: &mut Device) {
        let recorder = &mut device.recorder;
        recorder.consume(bytes);
        recorder.set_command_name(decoded.name.clone());
        recorder.continue_record("", || self.describe_modes(&device.composer));
        if self.raster.is_on() || self.language == Emulation::StarGraphic {
            recorder.add_text_to_record(&bytes.escape_ascii().to_string());
            unknown::report_text(bytes.len(), self.language, device);
            return;
        }
        self.text_checker.add_text(bytes, recorder.command_start());
        self.framing_checker.add_text(
            bytes,
            &StarSyntax::new(self.decoder, &device.profile),
            recorder,
        );
        self.strip_checker.end_picture();
        perform::print_text(bytes, &self.modes.characters, &mut self.text, device);
    }

    fn take_command(
        &mut self,
        bytes: &[u8],
        decoded: Decoded<StarCommand<'_>>,
        device: &mut Device,
    ) {
        self.check_text(device);
        self.text.end_half_character(device);

        let recorder = &mut device.recorder;
        recorder.consume(bytes);
        recorder.set_command_name(decoded.name.clone());
        let modes = || self.describe_modes(&device.composer);
        if bytes == [0] {
            recorder.continue_record("Padding", modes);
        } else if recorder.keeps_commands() {
            recorder.begin_record(decoded.meaning(StarCommand::details), modes);
        }
        self.text_checker.add_command(bytes);
        let syntax = StarSyntax::new(self.decoder, &device.profile);
        self.framing_checker
            .add_command(bytes, decoded.command().is_some(), &syntax, recorder);

        self.carry_out(bytes, decoded, device);
        if device.recorder.keeps_commands() {
            let modes = self.describe_modes(&device.composer);
            device.recorder.end_record(modes);
        }
    }

    fn carry_out(&mut self, bytes: &[u8], decoded: Decoded<StarCommand<'_>>, device: &mut Device) {
        let allowed_at = decoded
            .spec
            .map_or(AllowedAt::Anywhere, |spec| spec.allowed_at);
        let recorder = &mut device.recorder;
        match decoded.outcome {
            Outcome::Command(command) => {
                let Some(why) = self.why_ignored(&command, allowed_at, &device.composer) else {
                    return perform::perform(self, command, device);
                };
                let severity = if would_change_nothing(&command, &device.composer) {
                    Severity::Note
                } else {
                    Severity::Warning
                };
                let message = format!("ignored, because {why}");
                recorder.diagnose_command(severity, DiagnosticCode::IgnoredCommand, &message);
            }
            Outcome::BadParameter(why) => {
                // Bad data for a QR code also clears the data that was stored before it.
                if decoded.name.starts_with("ESC GS y D") {
                    self.modes.symbols.qr_data = None;
                }
                let message = format!("{why}; the command is ignored");
                recorder.warn(DiagnosticCode::BadParameter, message);
            }
            Outcome::Ignored(why) => recorder.warn(DiagnosticCode::IgnoredCommand, why),
            Outcome::Unknown => unknown::report_command(bytes, self.language, device),
            Outcome::Text | Outcome::Inert => {}
        }
    }

    /// The reason, if the printer ignores this command in its present mode or at this place in the line.
    fn why_ignored(
        &self,
        command: &StarCommand<'_>,
        allowed_at: AllowedAt,
        composer: &Composer,
    ) -> Option<&'static str> {
        if self.raster.is_on() && !works_in_raster_mode(command) {
            return Some("it does not work in raster mode; leave that first, with ESC * r B");
        }
        if !self.raster.is_on() && needs_raster_mode(command) {
            return Some("it only works in raster mode, which ESC * r A starts");
        }
        let in_page = composer.is_in_page_mode();
        let mid_line = !in_page && !composer.is_at_line_start();
        match allowed_at {
            AllowedAt::LineStart | AllowedAt::StandardLineStart if mid_line => Some(
                "it only works at the start of a line; send it before any text, tab or position, \
                 or after LF",
            ),
            AllowedAt::Standard | AllowedAt::StandardLineStart if in_page => Some(
                "it does not work in page mode; send it before ESC GS P 0, or after ESC GS P 7",
            ),
            AllowedAt::Page if !in_page => {
                Some("it only works in page mode, which ESC GS P 0 starts")
            }
            _ => None,
        }
    }
}

fn works_in_raster_mode(command: &StarCommand<'_>) -> bool {
    matches!(
        command,
        StarCommand::Raster(_)
            | StarCommand::Machine(_)
            | StarCommand::Status(_)
            | StarCommand::RealTime(_)
            | StarCommand::Style(StarStyle::Density(_))
            | StarCommand::Initialize
            | StarCommand::Nothing
            | StarCommand::NotEmulated(_)
    )
}

fn needs_raster_mode(command: &StarCommand<'_>) -> bool {
    match command {
        StarCommand::Raster(StarRaster::Enter | StarRaster::Initialize) => false,
        StarCommand::Raster(_) => true,
        _ => false,
    }
}

/// Whether ignoring the command leaves the paper as it was meant. Libraries send such commands just in case.
fn would_change_nothing(command: &StarCommand<'_>, composer: &Composer) -> bool {
    match *command {
        StarCommand::Style(StarStyle::UpsideDown(on)) => on == composer.style().upside_down,
        StarCommand::Page(StarPage::Begin) => composer.is_in_page_mode(),
        StarCommand::Page(StarPage::Discard)
        | StarCommand::Raster(StarRaster::Leave | StarRaster::Clear) => true,
        _ => false,
    }
}
