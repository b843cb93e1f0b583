//! Takes the next command from the job or from the macro, and carries it out unless the printer's state forbids it.

use std::time::Duration;

use super::command::*;
use super::decode::ESC;
use super::macros::MacroTakes;
use super::mistakes::{EscPosSyntax, star_model_for};
use super::{EscPos, perform};
use crate::device::{Composer, Device};
use crate::lang::table::{AllowedAt, Context, Decoded, Incomplete, Outcome};
use crate::lang::text::TextOrigin;
use crate::paper::{DiagnosticCode, Severity};
use crate::profile::Quirk;

const WORK_PER_MACRO_BYTE: Duration = Duration::from_nanos(30);

impl EscPos {
    pub fn interpret(&mut self, unread: &[u8], device: &mut Device) -> Result<usize, Incomplete> {
        let may_select = matches!(unread, [ESC] | [ESC, b'=', ..]);
        if !self.modes.selected && !may_select {
            return Ok(self.drop_while_deselected(unread, device));
        }
        let decoded = self.decode(unread, device)?;
        let bytes = &unread[..decoded.length];
        if decoded.is_text() {
            self.take_text(bytes, decoded, device);
        } else {
            self.take_command(bytes, decoded, device);
        }
        Ok(bytes.len())
    }

    pub fn continue_macro(&mut self, device: &mut Device) {
        let (stored, position) = self.macros.stored_and_position();
        let rest = &stored[position..];
        // A command that the macro's capacity cut short ends the run, as the macro's end does.
        let Ok(decoded) = self.decode(rest, device) else {
            self.macros.start_next_run(&mut device.hardware);
            return;
        };
        let bytes = &rest[..decoded.length];
        self.macros.advance(bytes.len());
        let work = WORK_PER_MACRO_BYTE * bytes.len() as u32;
        device.recorder.budget().spend(work);
        if !decoded.is_text() {
            self.text.end_half_character(device);
        }
        device.recorder.set_command_name(decoded.name.clone());
        if self.modes.selected || matches!(decoded.command(), Some(Command::Select(_))) {
            self.carry_out(bytes, decoded, TextOrigin::Command, device);
        }
    }

    fn decode<'a>(
        &self,
        bytes: &'a [u8],
        device: &Device,
    ) -> Result<Decoded<Command<'a>>, Incomplete> {
        let composer = &device.composer;
        let mut context = Context::at_rest(&device.profile);
        context.page_mode = composer.is_in_page_mode();
        // Commands that are stored without being carried out may change the font or end the line later, when the
        // macro runs. So they are decoded in the context that makes each command longest.
        let is_only_stored = self.macros.defining_since().is_some()
            && device.profile.has(Quirk::MacroRunsAfterDefinition);
        if !is_only_stored {
            context.line_empty = composer.is_line_empty();
            context.font = composer.style().font;
        }
        self.decoder.decode(bytes, context)
    }

    /// Drops the bytes up to the next ESC, which may select the printer, and returns their count.
    fn drop_while_deselected(&mut self, unread: &[u8], device: &mut Device) -> usize {
        let count = 1 + unread[1..].iter().take_while(|&&byte| byte != ESC).count();
        let recorder = &mut device.recorder;
        recorder.consume(&unread[..count]);
        recorder.set_command_name("ESC =".into());
        let modes = || self.describe_modes(&device.composer);
        recorder.begin_record("data for another device, dropped".into(), modes);
        let message = "the printer is deselected, so it drops this data; select it with ESC = 1";
        recorder.warn(DiagnosticCode::IgnoredCommand, message);
        count
    }

    fn take_text(&mut self, bytes: &[u8], decoded: Decoded<Command<'_>>, device: &mut Device) {
        let recorder = &mut device.recorder;
        recorder.consume(bytes);
        recorder.set_command_name(decoded.name.clone());
        recorder.continue_record("", || self.describe_modes(&device.composer));

        // Text that finishes a mangled parameter has been explained, and is not judged again.
        let syntax = EscPosSyntax::new(&self.decoder, &device.profile);
        let explained = self.command_checker.check_text(bytes, &syntax, recorder);
        self.families.pictures.strips.end_picture();
        let offset = recorder.command_start() + explained as u64;
        self.text_checker.add_text(&bytes[explained..], offset);

        self.store_or_carry_out(bytes, decoded, device);
    }

    fn take_command(&mut self, bytes: &[u8], decoded: Decoded<Command<'_>>, device: &mut Device) {
        self.check_text(device);
        self.text.end_half_character(device);

        let obeys_real_time = self.obeys_real_time(&device.hardware);
        let recorder = &mut device.recorder;
        recorder.consume(bytes);
        recorder.set_command_name(decoded.name.clone());
        let modes = || self.describe_modes(&device.composer);
        if bytes == [0] {
            recorder.continue_record("Padding", modes);
        } else {
            if recorder.keeps_commands() {
                recorder.begin_record(decoded.meaning(Command::details), modes);
            }
            self.text_checker.add_command(bytes);
        }
        let syntax = EscPosSyntax::new(&self.decoder, &device.profile);
        self.command_checker
            .check_command(bytes, decoded.command(), &syntax, recorder);
        if obeys_real_time && !matches!(decoded.command(), Some(Command::RealTime(_))) {
            self.command_checker.check_for_real_time(bytes, recorder);
        }

        self.store_or_carry_out(bytes, decoded, device);
        if device.recorder.keeps_commands() {
            let modes = self.describe_modes(&device.composer);
            device.recorder.end_record(modes);
        }
    }

    fn store_or_carry_out(
        &mut self,
        bytes: &[u8],
        decoded: Decoded<Command<'_>>,
        device: &mut Device,
    ) {
        let recorder = &mut device.recorder;
        match self
            .macros
            .store(bytes, &decoded, &device.profile, recorder)
        {
            MacroTakes::Nothing => self.carry_out(bytes, decoded, TextOrigin::Job, device),
            MacroTakes::All => {}
            MacroTakes::TextUpTo(count) => {
                recorder.set_command_start(recorder.command_start() + count as u64);
                self.text.print(&bytes[count..], TextOrigin::Job, device);
            }
        }
    }

    fn carry_out(
        &mut self,
        bytes: &[u8],
        decoded: Decoded<Command<'_>>,
        origin: TextOrigin,
        device: &mut Device,
    ) {
        let drops_line_feed = std::mem::take(&mut self.modes.drops_next_line_feed);
        let allowed_at = decoded
            .spec
            .map_or(AllowedAt::Anywhere, |spec| spec.allowed_at);
        let recorder = &mut device.recorder;
        match decoded.outcome {
            Outcome::Text if self.modes.user_mode => {
                let message = format!("ignored, because {IN_USER_MODE}");
                recorder.warn(DiagnosticCode::IgnoredCommand, message);
            }
            Outcome::Text => self.text.print(bytes, origin, device),
            Outcome::Command(Command::Feed(FeedCommand::Line)) if drops_line_feed => {}
            Outcome::Command(command) => {
                match self.why_ignored(&command, allowed_at, &device.composer) {
                    None => perform::perform(self, command, device),
                    Some(why) => {
                        let severity = if self.would_change_nothing(&command, &device.composer) {
                            Severity::Note
                        } else {
                            Severity::Warning
                        };
                        let message = format!("ignored, because {why}");
                        recorder.diagnose_command(
                            severity,
                            DiagnosticCode::IgnoredCommand,
                            &message,
                        );
                    }
                }
            }
            Outcome::BadParameter(why) => {
                let message = format!("{why}; the command is ignored");
                recorder.warn(DiagnosticCode::BadParameter, message);
            }
            Outcome::Ignored(why) => recorder.warn(DiagnosticCode::IgnoredCommand, why),
            Outcome::Inert => {
                let model = &device.profile.name;
                let message = format!("the {model} reads this command but does not act on it");
                recorder.warn(DiagnosticCode::IgnoredCommand, message);
            }
            Outcome::Unknown if star_model_for(bytes).is_some() => {}
            Outcome::Unknown => {
                let skipped_by_length = decoded.spec.is_some();
                self.unknown
                    .report(bytes, skipped_by_length, &device.profile, recorder);
            }
        }
    }

    /// Why the printer ignores the command in its present state, or `None` if it carries the command out.
    fn why_ignored(
        &self,
        command: &Command<'_>,
        allowed_at: AllowedAt,
        composer: &Composer,
    ) -> Option<&'static str> {
        if self.modes.user_mode && !works_in_user_mode(command) {
            return Some(IN_USER_MODE);
        }
        let in_page = composer.is_in_page_mode();
        let mid_line = !in_page && !composer.is_at_line_start();
        match allowed_at {
            AllowedAt::LineStart | AllowedAt::StandardLineStart if mid_line => Some(
                "it only works at the start of a line; send it before any text, tab or position, \
                 or after LF",
            ),
            AllowedAt::Standard | AllowedAt::StandardLineStart if in_page => {
                Some("it does not work in page mode; send it before ESC L, or after FF")
            }
            AllowedAt::Page if !in_page => Some("it only works in page mode, which ESC L starts"),
            _ => None,
        }
    }

    /// Whether the paper would be the same if the command were carried out. Libraries repeat commands just in case, so
    /// ignoring one of those earns only a note.
    fn would_change_nothing(&self, command: &Command<'_>, composer: &Composer) -> bool {
        let units = self.modes.units;
        match *command {
            Command::Layout(LayoutCommand::Align(alignment)) => alignment == composer.alignment(),
            Command::Layout(LayoutCommand::LeftMargin(margin)) => {
                units.across_paper(margin) == composer.left_margin()
            }
            Command::Layout(LayoutCommand::AreaWidth(width)) => {
                units.across_paper(width) == composer.area_width()
            }
            Command::Style(StyleCommand::UpsideDown(on)) => on == composer.style().upside_down,
            Command::Page(PageCommand::Begin) => composer.is_in_page_mode(),
            Command::Page(
                PageCommand::Discard | PageCommand::Cancel | PageCommand::Print { .. },
            ) => composer.is_line_empty(),
            _ => false,
        }
    }
}

const IN_USER_MODE: &str = "the printer is in user set-up mode; leave it with GS ( E function 2";

fn works_in_user_mode(command: &Command<'_>) -> bool {
    match command {
        Command::SetUp(command) => command.is_for_user_mode(),
        Command::Ask(Question::Identity(_)) | Command::RealTime(_) | Command::Nothing => true,
        _ => false,
    }
}
