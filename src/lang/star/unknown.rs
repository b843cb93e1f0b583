//! Explains what a Star printer drops: commands that it lacks, ESC/POS, and text that it has no
//! font for.

use super::decode::is_escpos;
use super::specs;
use crate::device::{Device, Recorder};
use crate::paper::DiagnosticCode;
use crate::profile::{Emulation, Profile};

const NUL: u8 = 0x00;

/// Reports the current command, of which the printer has dropped `bytes`.
pub fn report_command(bytes: &[u8], language: Emulation, device: &mut Device) {
    let recorder = &mut device.recorder;
    let model = &device.profile.name;
    let dropped = match bytes {
        // Senders pad with NUL on every model.
        [NUL] => return,
        [_] => {
            let message = format!("the {model} ignores this control code");
            recorder.note(DiagnosticCode::UnknownCommand, message);
            return;
        }
        _ => bytes.len(),
    };
    if is_escpos(bytes) {
        return report_escpos(language, &device.profile, recorder);
    }
    let mut message = format!(
        "the {model} has no such command, so it drops {dropped} bytes and reads the rest as data"
    );
    if let Some(other) = language_with(recorder.command_name()) {
        message += &format!(". {other} has it, but this model speaks {language}");
    }
    recorder.warn(DiagnosticCode::UnknownCommand, message);
}

/// The first of Star's languages that has a command of this name.
fn language_with(name: &str) -> Option<Emulation> {
    let languages = [
        Emulation::StarPrnt,
        Emulation::StarLine,
        Emulation::StarGraphic,
    ];
    languages
        .into_iter()
        .find(|&language| specs(language).any(|spec| spec.name() == name))
}

fn report_escpos(language: Emulation, profile: &Profile, recorder: &mut Recorder) {
    let other_way = if profile.commands.is_empty() {
        "use an ESC/POS model such as epson-tm-t20"
    } else {
        "set the printer's switches to ESC/POS (`tillroll models ID` lists them)"
    };
    let message = format!(
        "this job is ESC/POS, but the {} speaks {language}; set the sender to Star, or {other_way}",
        profile.name
    );
    recorder.warn_of_other_language(&message);
}

/// Reports `count` bytes of text that were sent to a printer that has no fonts, or in raster mode.
pub fn report_text(count: usize, language: Emulation, device: &mut Device) {
    let (code, message) = if language == Emulation::StarGraphic {
        let message = format!(
            "the {} has no fonts, so this text prints nothing. It takes only {language}'s raster \
             rows: have the sender draw the receipt as a picture, or use a model with fonts such \
             as star-mc-print3",
            device.profile.name
        );
        (DiagnosticCode::WrongLanguage, message)
    } else {
        let message = "text prints nothing in raster mode; leave that first, with ESC * r B";
        (DiagnosticCode::IgnoredCommand, message.into())
    };
    let recorder = &mut device.recorder;
    recorder.warn_of_bytes(recorder.command_start(), count, code, &message);
}
