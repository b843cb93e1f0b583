//! Answers the commands that ask about the printer, when their turn in the job comes.

use crate::device::{Device, Memory};
use crate::font::CjkLanguage;
use crate::lang::escpos::status::{AutomaticStatus, answer_to};
use crate::lang::escpos::{GraphicsArea, Question};
use crate::paper::DiagnosticCode;
use crate::profile::Profile;

// The parameters of `GS I` whose replies depend on the double-byte font.
const TYPE_ID: u8 = 2;
const FONT_NAME: u8 = 69;
/// The reply to `FS ( e`, as a TM-m30 gives it when nothing is amiss.
const OPTION_STATUS: &[u8] = b"\x39\x41\x40\0";

// The identifiers that say what a framed reply answers.
const PROCESS_ID_REPLY: u8 = 0x22;
const NV_CAPACITY_REPLY: u8 = 0x30;
const NV_REMAINING_REPLY: u8 = 0x31;
const DOWNLOAD_REMAINING_REPLY: u8 = 0x32;
const NV_KEYS_REPLY: u8 = 0x72;
const DOWNLOAD_KEYS_REPLY: u8 = 0x73;

pub fn answer(question: Question, automatic_status: &mut AutomaticStatus, device: &mut Device) {
    let Device {
        profile,
        hardware,
        memory,
        recorder,
        ..
    } = device;
    if memory.config().parallel && question != Question::Automatic(0) {
        let message = "the parallel interface sends no reply, so a host that waits for one hangs; \
                       set the interface to serial";
        recorder.warn(DiagnosticCode::IgnoredCommand, message);
        return;
    }
    match question {
        Question::Status(query) => {
            let answer = answer_to(query, profile, hardware.signals());
            recorder.reply(&answer.reply);
            recorder.explain_status(recorder.host(), answer);
        }
        Question::Automatic(0) => automatic_status.unsubscribe(recorder.host()),
        Question::Automatic(watched) => {
            automatic_status.subscribe(watched, hardware.signals(), recorder);
        }
        Question::Identity(n) => {
            recorder.reply_about("its identity", &identity(n, profile, memory))
        }
        Question::ProcessId(id) => {
            recorder.reply_about("printed up to here", &framed(PROCESS_ID_REPLY, id))
        }
        Question::AutomaticFull(0) => automatic_status.unsubscribe(recorder.host()),
        Question::AutomaticFull(bytes) => {
            automatic_status.subscribe_to_full(bytes, hardware.signals(), recorder)
        }
        Question::OptionStatus => recorder.reply_about("its options' status", OPTION_STATUS),
        Question::Counter(_) => {
            let message = "tillroll keeps no maintenance counters, so each reads 0";
            recorder.note(DiagnosticCode::NotEmulated, message);
            recorder.reply_about("a maintenance counter", b"_0\0");
        }
        Question::NvCapacity => {
            let bytes = memory.graphics_capacity(GraphicsArea::Nv);
            recorder.reply_about(
                "its memory's size",
                &framed(NV_CAPACITY_REPLY, bytes.to_string()),
            );
        }
        Question::Remaining(area) => {
            let identifier = match area {
                GraphicsArea::Nv => NV_REMAINING_REPLY,
                GraphicsArea::Download => DOWNLOAD_REMAINING_REPLY,
            };
            let bytes = memory.free_graphics_memory(area);
            recorder.reply_about("its free memory", &framed(identifier, bytes.to_string()));
        }
        Question::KeyCodes(area) => {
            let identifier = match area {
                GraphicsArea::Nv => NV_KEYS_REPLY,
                GraphicsArea::Download => DOWNLOAD_KEYS_REPLY,
            };
            // The `@` says that no further block of keys follows.
            let mut body = String::from("@");
            body.extend(memory.graphics(area).keys().map(String::as_str));
            recorder.reply_about("its logos' keys", &framed(identifier, body));
        }
    }
}

/// Most longer replies are 37h, a byte that says what they answer, their body and NUL.
pub(super) fn framed(identifier: u8, body: impl AsRef<[u8]>) -> Vec<u8> {
    [&[0x37, identifier], body.as_ref(), &[0]].concat()
}

fn identity(n: u8, profile: &Profile, memory: &Memory) -> Vec<u8> {
    let reply = profile.identity.get(&n).map_or(&[][..], String::as_bytes);
    let Some(code) = memory.config().double_byte else {
        return reply.to_vec();
    };
    match (n, reply) {
        // The lowest bit says that a double-byte font is fitted.
        (TYPE_ID, &[byte]) => vec![byte | 1],
        (FONT_NAME, b"_\0") => {
            let name = match code.language() {
                CjkLanguage::Japanese => "KANJI JAPANESE",
                CjkLanguage::SimplifiedChinese => "CHINA GB18030",
                CjkLanguage::TraditionalChinese => "TAIWAN BIG-5",
                CjkLanguage::Korean => "KOREA C-5601C",
            };
            format!("_{name}\0").into_bytes()
        }
        _ => reply.to_vec(),
    }
}
