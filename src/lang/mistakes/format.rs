//! Spots a job that is not made of printer commands at all: a document, an archive, or another protocol.

use crate::device::Recorder;
use crate::input::{Opening, is_capture};
use crate::paper::{Diagnostic, DiagnosticCode};
use crate::units::Offset;

/// A job is judged by this many of its first bytes.
const OPENING_BYTES: usize = 256;

const USE_A_RAW_QUEUE: &str =
    "send the printer's own commands, by a raw queue or a receipt library";
const CONVERT_THE_PICTURE: &str =
    "turn it into the printer's picture commands, or store it with --logo";

struct Signature {
    start: &'static [u8],
    name: &'static str,
    advice: &'static str,
}

const fn signature(start: &'static [u8], name: &'static str, advice: &'static str) -> Signature {
    Signature {
        start,
        name,
        advice,
    }
}

/// No line of a receipt starts as one of these does.
const SIGNATURES: &[Signature] = &[
    signature(b"%PDF-", "PDF", USE_A_RAW_QUEUE),
    signature(b"%!PS", "PostScript", USE_A_RAW_QUEUE),
    signature(b"@PJL", "PCL", USE_A_RAW_QUEUE),
    signature(b"\x1B%-12345X", "PCL", USE_A_RAW_QUEUE),
    signature(b"{\\rtf", "an RTF document", USE_A_RAW_QUEUE),
    signature(b"<!DOCTYPE html", "HTML", USE_A_RAW_QUEUE),
    signature(b"<html", "HTML", USE_A_RAW_QUEUE),
    signature(b"RaS2", "a CUPS raster", USE_A_RAW_QUEUE),
    signature(b"3SaR", "a CUPS raster", USE_A_RAW_QUEUE),
    signature(b"^XA", "ZPL, for label printers", USE_A_RAW_QUEUE),
    signature(b"! 0 200 200 ", "CPCL, for label printers", USE_A_RAW_QUEUE),
    signature(b"\x89PNG", "a PNG file", CONVERT_THE_PICTURE),
    signature(b"\xFF\xD8\xFF", "a JPEG file", CONVERT_THE_PICTURE),
    signature(b"GIF89a", "a GIF file", CONVERT_THE_PICTURE),
    signature(b"iVBORw0KGgo", "a PNG file in base64", CONVERT_THE_PICTURE),
    signature(b"data:image/", "a picture's data URL", CONVERT_THE_PICTURE),
    signature(
        b"PK\x03\x04",
        "a zip archive",
        "unpack it, and send the job that is inside",
    ),
    signature(
        b"\x1F\x8B\x08",
        "a gzip archive",
        "unpack it, and send the job that is inside",
    ),
    signature(b"<epos-print", "ePOS-Print XML", XML_ADVICE),
    signature(b"<s:Envelope", "ePOS-Print XML", XML_ADVICE),
    signature(b"<StarWebPrint", "WebPRNT XML", XML_ADVICE),
    signature(b"<?xml", "XML", XML_ADVICE),
];
const XML_ADVICE: &str = "post it to the --web port, or read the file with --input xml";

/// Gathers the first bytes of each job.
#[derive(Debug, Default)]
pub struct FormatChecker {
    opening: Vec<u8>,
    start: Offset,
    is_judged: bool,
}

impl FormatChecker {
    /// Takes the bytes that start at `offset` in the job.
    pub fn add(&mut self, bytes: &[u8], offset: Offset, recorder: &mut Recorder) {
        if self.is_judged {
            return;
        }
        if self.opening.is_empty() {
            self.start = offset;
        }
        let room = OPENING_BYTES - self.opening.len();
        self.opening
            .extend_from_slice(&bytes[..bytes.len().min(room)]);
        if self.opening.len() == OPENING_BYTES {
            self.judge(recorder);
        }
    }

    /// Judges a job that is shorter than the opening, and gets ready for the next.
    pub fn end_job(&mut self, recorder: &mut Recorder) {
        self.judge(recorder);
        self.opening.clear();
        self.is_judged = false;
    }

    fn judge(&mut self, recorder: &mut Recorder) {
        if self.is_judged {
            return;
        }
        self.is_judged = true;
        if let Some(message) = describe_opening(&self.opening) {
            let bytes = self.start..self.start + 1;
            let diagnostic = Diagnostic::warning(DiagnosticCode::WrongLanguage, bytes, message);
            recorder.add_root_cause(diagnostic, self.start..Offset::MAX);
        }
    }
}

fn describe_opening(opening: &[u8]) -> Option<String> {
    if let Opening::Protocol(protocol) = Opening::of(opening) {
        return Some(protocol.advice().into());
    }
    if is_capture(opening) {
        return Some("this is a packet capture, not a job; read it with --input pcap".into());
    }
    if is_utf16(opening) {
        return Some(
            "this job is UTF-16, with two bytes for each character, which spoils accents and every \
             command's parameters; save or encode it in one of the printer's code pages"
                .into(),
        );
    }
    if is_tspl(opening) {
        return Some(format!(
            "this job is TSPL, for label printers; {USE_A_RAW_QUEUE}"
        ));
    }
    describe_file(opening)
}

/// Says what kind of file these bytes start, if they start one.
pub fn describe_file(bytes: &[u8]) -> Option<String> {
    let start = bytes
        .strip_prefix(b"\xEF\xBB\xBF")
        .unwrap_or(bytes)
        .trim_ascii_start();
    // Every line of text comes through here, and its first byte rules out nearly all.
    let first = start.first()?;
    let Signature { name, advice, .. } = SIGNATURES
        .iter()
        .find(|known| known.start[0] == *first && start.starts_with(known.start))?;
    Some(format!(
        "this job is {name}, which a receipt printer prints as text; {advice}"
    ))
}

/// UTF-16 starts with a byte-order mark, or else has a NUL beside each of several letters and digits.
fn is_utf16(opening: &[u8]) -> bool {
    const TELLING_CHARACTERS: usize = 6;
    if matches!(opening, [0xFF, 0xFE, _, _, ..] | [0xFE, 0xFF, _, _, ..]) {
        return true;
    }
    let (pairs, _) = opening.as_chunks::<2>();
    // The high byte of a pair comes first or second, depending on the byte order.
    [0, 1].into_iter().any(|high| {
        let is_latin = |pair: &&[u8; 2]| pair[high] == 0 && pair[1 - high] != 0;
        let is_letter = |pair: &&[u8; 2]| pair[1 - high].is_ascii_alphanumeric();
        pairs.iter().take_while(is_latin).filter(is_letter).count() >= TELLING_CHARACTERS
    })
}

fn is_tspl(opening: &[u8]) -> bool {
    opening.starts_with(b"SIZE ") && memchr::memmem::find(opening, b"\nCLS").is_some()
}
