//! Turns what a CloudPRNT server sends into Star's commands.

use ureq::http::HeaderMap;

use super::server::{Download, StatusCode};
use crate::input::{PictureFileError, Shading, read_picture};
use crate::lang::xml::{CutKind, StarWriter, TargetModel, Translation};
use crate::units::Milliseconds;

const DRAWER_PULSE: Milliseconds = Milliseconds(200);
const FIRST_BUZZER: u8 = 1;
const UTF8_BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Content {
    Commands,
    Text,
    Picture,
}

const MEDIA_TYPES: [(&str, Content); 8] = [
    ("application/vnd.star.starprnt", Content::Commands),
    ("application/vnd.star.starprntcore", Content::Commands),
    ("application/vnd.star.line", Content::Commands),
    ("application/vnd.star.raster", Content::Commands),
    ("application/octet-stream", Content::Commands),
    ("text/plain", Content::Text),
    ("image/png", Content::Picture),
    ("image/jpeg", Content::Picture),
];

pub fn supported_types() -> Vec<&'static str> {
    MEDIA_TYPES.iter().map(|&(name, _)| name).collect()
}

/// The first of the server's types that the printer can print, with no parameters.
pub fn choose_type(offered: &[String]) -> Option<&'static str> {
    let (name, _) = offered.iter().find_map(|name| look_up(name))?;
    Some(name)
}

fn look_up(media_type: &str) -> Option<(&'static str, Content)> {
    let name = media_type.split(';').next()?.trim();
    MEDIA_TYPES
        .into_iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name))
}

/// A header's value in lower case and without spaces. It is empty if the header is missing.
fn header(headers: &HeaderMap, name: &str) -> String {
    let value = headers.get(name).and_then(|value| value.to_str().ok());
    value
        .unwrap_or_default()
        .replace(' ', "")
        .to_ascii_lowercase()
}

pub fn translate(
    download: Download,
    asked_type: &str,
    target: TargetModel<'_>,
) -> Result<Translation, StatusCode> {
    let Download { headers, body } = download;
    // A proxy or a broken server may send a web page in place of the job.
    if header(&headers, "content-type").starts_with("text/html") {
        return Err(StatusCode::UnsupportedType);
    }
    let (_, content) = look_up(asked_type).ok_or(StatusCode::UnsupportedType)?;
    if content == Content::Commands {
        return Ok(body.into());
    }
    let mut writer = StarWriter::new(target);
    writer.initialize();
    drive_peripherals("start", &headers, &mut writer);
    if content == Content::Text {
        write_text(&body, &mut writer);
    } else {
        let is_dithered = header(&headers, "x-star-imageditherpattern") != "none";
        let shading = if is_dithered {
            Shading::Dither
        } else {
            Shading::Threshold
        };
        match read_picture(&body, shading) {
            Ok(picture) => writer.picture(&picture),
            Err(PictureFileError::TooLarge { .. }) => return Err(StatusCode::TooLarge),
            Err(_) => return Err(StatusCode::Undecodable),
        }
    }
    let cut = header(&headers, "x-star-cut");
    if !cut.starts_with("none") {
        writer.cut(CutKind {
            partial: !cut.starts_with("full"),
            feed: !cut.contains("feed=false"),
        });
    }
    drive_peripherals("end", &headers, &mut writer);
    Ok(writer.finish())
}

/// Opens the drawer and rings the buzzer, if the headers ask for that at this `moment`: `start` or `end`.
fn drive_peripherals(moment: &str, headers: &HeaderMap, writer: &mut StarWriter<'_>) {
    if header(headers, "x-star-cashdrawer") == moment {
        writer.pulse_first_drawer(DRAWER_PULSE, DRAWER_PULSE);
    }
    if let Ok(times @ 1..=3) = header(headers, &format!("x-star-buzzer{moment}pattern")).parse() {
        writer.ring(FIRST_BUZZER, times);
    }
}

/// Text that is not UTF-8 is taken to be in the printer's own code page. Control codes are removed, except LF and HT.
fn write_text(body: &[u8], writer: &mut StarWriter<'_>) {
    let mut bytes = body
        .strip_prefix(UTF8_BYTE_ORDER_MARK)
        .unwrap_or(body)
        .to_vec();
    bytes.retain(|&byte| byte >= b' ' || byte == b'\n' || byte == b'\t');
    if bytes.last().is_some_and(|&last| last != b'\n') {
        bytes.push(b'\n');
    }
    match str::from_utf8(&bytes) {
        Ok(text) => writer.text(text),
        Err(_) => {
            for byte in bytes {
                writer.text_byte(byte);
            }
        }
    }
}
