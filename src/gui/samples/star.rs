//! The samples in Star's languages.

use super::writer::is_in_cup;
use super::{Sample, is_japanese_font, setting_with};
use crate::font::{CjkLanguage, Typeface};
use crate::job::Job;
use crate::printer::{NonVolatile, Options};
use crate::profile::{Config, Emulation, Profile, built_in};
use crate::raster::Bitmap;
use crate::units::Dots;

const INITIALIZE: &[u8] = b"\x1B@";
const CUT: &[u8] = b"\x1Bd\x03";
const LEFT: &[u8] = b"\x1B\x1Da\x00";
const CENTRE: &[u8] = b"\x1B\x1Da\x01";
/// `ESC i`: double height and double width, and back to one of each.
const DOUBLE_SIZE: &[u8] = b"\x1Bi\x01\x01";
const NORMAL_SIZE: &[u8] = b"\x1Bi\x00\x00";
const EMPHASIS_ON: &[u8] = b"\x1BE";
const EMPHASIS_OFF: &[u8] = b"\x1BF";
const COLUMNS: usize = 48;

// Barcode types, as the first parameter of `ESC b` numbers them.
const EAN13: u8 = 3;
const CODE39: u8 = 4;
const ITF: u8 = 5;
const CODE128: u8 = 6;
const NW7: u8 = 8;

pub fn samples(profile: &Profile, config: &Config) -> Vec<Sample> {
    let sample = |title, body: Vec<u8>| Sample {
        title,
        needs: None,
        bytes: for_model(config, &body),
    };
    let mut samples = vec![sample("A receipt", receipt())];
    if config.emulation == Emulation::StarGraphic {
        // The commonest mistake on this model is to send it any text at all.
        let bytes = [
            &for_model(config, &receipt()),
            &b"This line is sent as text\n"[..],
        ]
        .concat();
        samples.push(Sample {
            title: "Common mistakes",
            needs: None,
            bytes,
        });
    } else {
        samples.push(sample("Common mistakes", mistakes()));
        samples.push(sample("Fonts and styles", styles()));
    }
    samples.push(sample("Barcodes", barcodes()));
    if config.emulation == Emulation::StarPrnt {
        samples.push(sample("Page mode", page()));
        samples.push(sample("UTF-8", utf8()));
    }
    if let Some(font) = setting_with(profile, is_japanese_font) {
        let is_fitted = config
            .double_byte
            .is_some_and(|code| code.language() == CjkLanguage::Japanese);
        samples.push(Sample {
            needs: (!is_fitted).then_some(font),
            ..sample("Kanji", kanji())
        });
    }
    let text = for_model(config, b"The drawer opens, and it beeps.\n");
    // `BEL` pulses the drawer, and `ESC GS BEL` sounds the buzzer.
    let bytes = [&text, &b"\x07\x1B\x1D\x07\x01\x0A\x0A"[..]].concat();
    samples.push(Sample {
        title: "Drawer and buzzer",
        needs: None,
        bytes,
    });
    samples
}

/// A model with no fonts needs a picture, so its shortest job is a black bar.
pub fn hello(config: &Config) -> Vec<u8> {
    match config.emulation {
        Emulation::StarGraphic => raster_job(&Bitmap::from_fn(Dots(32), Dots(2), |_, _| true)),
        _ => for_model(config, b"Hello\n"),
    }
}

/// A short job that shows which language the printer reads, and with which font.
pub fn setting_example() -> Vec<u8> {
    [
        INITIALIZE,
        CENTRE,
        DOUBLE_SIZE,
        b"Written for Star\n",
        NORMAL_SIZE,
        &kanji(),
        CUT,
    ]
    .concat()
}

/// Ends the job with a cut, and leaves no mode set that could spoil the next.
fn for_model(config: &Config, body: &[u8]) -> Vec<u8> {
    let job = [INITIALIZE, body, INITIALIZE, CUT].concat();
    match config.emulation {
        Emulation::StarGraphic => drawn(&job).map_or(job, |picture| raster_job(&picture)),
        _ => job,
    }
}

/// Draws a job on a model that has fonts, as a driver does for one that has none.
fn drawn(job: &[u8]) -> Option<Bitmap> {
    let options = Options {
        typeface: Typeface::Till,
        ..Options::default()
    };
    let printer = Job::new(
        built_in("star-tsp650ii").ok()?,
        NonVolatile::default(),
        options,
    );
    Some(printer.print(job).ok()?.paper.bitmap())
}

/// Enters raster mode, sends each row with `b` from the first that has any ink, and leaves raster mode.
fn raster_job(picture: &Bitmap) -> Vec<u8> {
    let mut job = b"\x1B*rA".to_vec();
    let is_blank = |row: &&[u8]| row.iter().all(|&byte| byte == 0);
    for row in picture
        .bytes()
        .chunks(picture.stride())
        .skip_while(is_blank)
    {
        job.push(b'b');
        job.extend((row.len() as u16).to_le_bytes());
        job.extend(row);
    }
    job.extend(b"\x1B*rB");
    job
}

fn priced(name: &str, price: &str) -> Vec<u8> {
    let width = COLUMNS - name.len();
    format!("{name}{price:>width$}\n").into_bytes()
}

fn rule() -> Vec<u8> {
    format!("{}\n", "-".repeat(COLUMNS)).into_bytes()
}

fn heading() -> Vec<u8> {
    [
        CENTRE,
        EMPHASIS_ON,
        DOUBLE_SIZE,
        b"CORNER CAFE\n",
        EMPHASIS_OFF,
        NORMAL_SIZE,
        b"12 Harbour Street\n",
        LEFT,
        &rule(),
    ]
    .concat()
}

/// A rule, then the total in emphasis and double height, then a feed of 12 dots.
fn total(amount: &str) -> Vec<u8> {
    [
        &rule()[..],
        b"\x1BE\x1Bh\x01",
        &priced("TOTAL", amount),
        b"\x1BF\x1Bh\x00\x1BI\x0C",
    ]
    .concat()
}

/// A cup, as three strips of `ESC k`.
fn logo() -> Vec<u8> {
    let cup = Bitmap::from_fn(Dots(96), Dots(72), |x, y| is_in_cup(x as i32, y as i32));
    let mut job = [CENTRE, b"\x1B0"].concat();
    for strip in cup.bytes().chunks(24 * cup.stride()) {
        job.extend([b"\x1Bk\x0C\x00", strip, b"\n"].concat());
    }
    job.extend(b"\x1Bz\x01");
    job
}

/// A barcode by `ESC b`, and a feed of 16 dots.
fn barcode(kind: u8, data: &str) -> Vec<u8> {
    const WITH_CAPTION_AND_FEED: u8 = 2;
    const WIDTH_MODE: u8 = 1;
    const HEIGHT: u8 = 56;
    [
        &[0x1B, b'b', kind, WITH_CAPTION_AND_FEED, WIDTH_MODE, HEIGHT],
        data.as_bytes(),
        b"\x1E\x1BI\x10",
    ]
    .concat()
}

/// Sets a cell size of 4, stores the data, prints the code, and feeds 16 dots.
fn qr(data: &str) -> Vec<u8> {
    let length = (data.len() as u16).to_le_bytes();
    [
        b"\x1B\x1DyS2\x04\x1B\x1DyD1\x00",
        &length[..],
        data.as_bytes(),
        b"\x1B\x1DyP\x1BI\x10",
    ]
    .concat()
}

fn receipt() -> Vec<u8> {
    let items = [
        priced("2 x Flat white", "6.80"),
        priced("1 x Rye loaf", "4.10"),
    ]
    .concat();
    let codes = [
        CENTRE,
        &barcode(CODE128, "R-0042-17"),
        &qr("https://example.com/r/0042"),
    ]
    .concat();
    let thanks = b"\x1B\x1EF\x01Thank you, and see you soon\n".to_vec();
    [logo(), heading(), items, total("10.90"), codes, thanks].concat()
}

fn mistakes() -> Vec<u8> {
    // This is UTF-8, which the printer has not been told to read.
    let items = [
        priced("2 x Flat white", "6.80"),
        priced("1 x Crème brûlée", "6.10"),
    ]
    .concat();
    // This is how ESC/POS asks for large text.
    let for_epson = b"\x1BI\x30\x1D!\x11Thank you\n".to_vec();
    [heading(), items, total("12.90"), for_epson].concat()
}

fn styles() -> Vec<u8> {
    let lines: [&[u8]; 11] = [
        b"Font A\n",
        b"\x1B\x1EF\x01Font B\n\x1B\x1EF\x00",
        b"\x1BEEmphasis\x1BF\n",
        b"\x1B-\x01Underline\x1B-\x00 and \x1B_\x01overline\x1B_\x00\n",
        b"\x1Bh\x01Double height\x1Bh\x00\n",
        b"\x1BW\x01Double width\x1BW\x00\n",
        b"\x1B4 Reversed \x1B5\n",
        b"\x1Bi\x03\x03Large\x1Bi\x00\x00\n",
        b"\x1B \x06Spaced out\x1B \x00\n",
        b"\x1B/\x01Slashed zeros: 1000\x1B/\x00\n",
        b"\x0FUpside down\n\x12",
    ];
    lines.concat()
}

fn barcodes() -> Vec<u8> {
    let kinds = [
        ("CODE128", CODE128, "R-0042-17"),
        ("EAN-13", EAN13, "400638133393"),
        ("CODE39", CODE39, "TILL-42"),
        ("ITF", ITF, "12345678"),
        ("NW-7", NW7, "A40156B"),
    ];
    let mut job = CENTRE.to_vec();
    for (name, kind, data) in kinds {
        job.extend([name.as_bytes(), b"\n", &barcode(kind, data)].concat());
    }
    job.extend([&b"QR\n"[..], &qr("https://example.com")].concat());
    job.extend(b"PDF417\n\x1B\x1DxD\x13\x00Printed dot for dot\x1B\x1DxP");
    job
}

fn page() -> Vec<u8> {
    // An area of 400 by 400 dots, in the middle of the paper.
    let mut job = b"\x1B\x1DP0\x1B\x1DP3\x58\x00\x00\x00\x90\x01\x90\x01".to_vec();
    for (direction, name) in (0..).zip([
        "Left to right",
        "Bottom to top",
        "Right to left",
        "Top to bottom",
    ]) {
        job.extend([0x1B, 0x1D, b'P', b'2', direction]);
        job.extend(format!("    {name}\n").bytes());
    }
    job.extend(b"\x1B\x1DP7");
    job
}

fn utf8() -> Vec<u8> {
    let text = "Crème brûlée 6,10 €\nСпасибо\nΕυχαριστώ\nありがとう\n谢谢\n감사합니다\n";
    [b"\x1B\x1D)U\x02\x000\x01", text.as_bytes()].concat()
}

fn kanji() -> Vec<u8> {
    let (text, _, _) =
        encoding_rs::SHIFT_JIS.encode("領収書\n抹茶ラテ 480\n毎度ありがとうございます\n");
    [&b"\x1B$\x01"[..], &text].concat()
}
