//! The samples in ESC/POS.

use super::writer::{CENTRE, LARGE, LEFT, PLAIN, RIGHT, SampleWriter};
use super::{Sample, is_japanese_font, setting_with};
use crate::barcode::Symbology;
use crate::font::DoubleByteCode;
use crate::profile::{Config, Effect, PaperType, Profile};
use crate::units::Dots;

// Print modes of `ESC !`.
const FONT_B: &[u8] = b"\x1B!\x01";
const BOLD_AND_TALL: &[u8] = b"\x1B!\x18";

pub fn samples(profile: &Profile, config: &Config) -> Vec<Sample> {
    let sample = |title, write: &dyn Fn(&mut SampleWriter<'_>)| {
        let mut job = SampleWriter::new(profile, config);
        write(&mut job);
        Sample {
            title,
            needs: None,
            bytes: job.finish(),
        }
    };
    let mut samples = vec![
        sample("A receipt", &receipt),
        sample("Common mistakes", &mistakes),
        sample("Fonts and styles", &styles),
        sample("Barcodes", &barcodes),
    ];
    if profile.has_command("ESC L") {
        samples.push(sample("Page mode", &page));
    }
    if let Some(code) = config.double_byte {
        samples.push(sample("Double-byte text", &|job| {
            job.double_byte_receipt(code)
        }));
    } else if let Some(font) = setting_with(profile, is_japanese_font) {
        samples.push(Sample {
            needs: Some(font),
            ..sample("Kanji", &|job| {
                job.double_byte_receipt(DoubleByteCode::ShiftJis)
            })
        });
    }
    if profile.has_command("DC3 L") {
        samples.push(sample("A ruled table", &table));
    }
    if profile.has_command("DC2 l") {
        let needs = match config.paper {
            PaperType::Labels => None,
            _ => setting_with(profile, |effect| {
                *effect == Effect::Paper(PaperType::Labels)
            }),
        };
        samples.push(Sample {
            needs,
            ..sample("Labels", &labels)
        });
    }
    if profile.has_command("GS c") {
        samples.push(sample("Numbered by its counter", &counter));
    }
    if profile.drawer {
        samples.push(sample("Drawer and buzzer", &drawer_and_buzzer));
    }
    samples
}

pub fn hello(profile: &Profile, config: &Config) -> Vec<u8> {
    let mut job = SampleWriter::new(profile, config);
    job.line("Hello").cut();
    job.into_bytes()
}

fn receipt(job: &mut SampleWriter<'_>) {
    job.raw(CENTRE).logo();
    job.raw(LARGE).line("CORNER CAFE");
    job.raw(PLAIN).line("12 Harbour Street");
    job.raw(LEFT).rule();
    job.priced("2 x Flat white", "6.80");
    job.priced("1 x Rye loaf", "4.10");
    job.rule();
    job.raw(BOLD_AND_TALL).priced("TOTAL", "10.90");
    job.raw(PLAIN).feed(12);
    job.raw(CENTRE).barcode().feed(16);
    job.qr(b"https://example.com/r/0042").feed(16);
    job.raw(FONT_B).line("Thank you, and see you soon");
}

fn mistakes(job: &mut SampleWriter<'_>) {
    job.raw(CENTRE).raw(LARGE).line("CORNER CAFE");
    job.raw(PLAIN).line("12 Harbour Street");
    job.raw(LEFT).rule();
    job.priced("2 x Flat white", "6.80");
    // This is UTF-8, which the printer does not read.
    job.priced("1 x Crème brûlée", "6.10");
    job.rule();
    job.raw(BOLD_AND_TALL).priced("TOTAL", "12.90");
    job.raw(PLAIN).feed(12);
    // The check digit should be 1.
    job.raw(CENTRE).raw(b"\x1Dh\x50\x1DH\x02");
    job.linear(Symbology::Ean13, b"4006381333930").feed(48);
    // Alignment only works at the start of a line.
    job.raw(LEFT)
        .raw(b"This should be centred")
        .raw(CENTRE)
        .feed(120);
}

fn styles(job: &mut SampleWriter<'_>) {
    let modes = [
        (0x00, "Font A"),
        (0x01, "Font B"),
        (0x08, "Emphasis"),
        (0x80, "Underline"),
        (0x10, "Double height"),
        (0x20, "Double width"),
        (0x38, "All at once"),
    ];
    for (mode, name) in modes {
        job.raw(&[0x1B, b'!', mode]).line(name);
    }
    job.raw(PLAIN);
    job.raw_if_supported("GS B", b"\x1DB\x01 Reversed \x1DB\x00\n");
    job.raw_if_supported("GS !", b"\x1D!\x33Large\x1D!\x00\n");
    job.raw(b"\x1B \x06Spaced out\x1B \x00\n");
    job.raw_if_supported("ESC V", b"\x1BV\x01Turned\x1BV\x00\n");
    job.raw(b"\x1B{\x01Upside down\n\x1B{\x00");
    job.line("Tabs\tare\tevery\teighth");
    job.raw(RIGHT).line("On the right");
    job.raw(LEFT);
    let alphabet: Vec<u8> = (b' '..=b'~').collect();
    for line in alphabet.chunks(job.columns()) {
        job.raw(line).raw(b"\n");
    }
}

fn barcodes(job: &mut SampleWriter<'_>) {
    let by_gs_k = [
        (Symbology::Ean13, "400638133393"),
        (Symbology::Ean8, "9638507"),
        (Symbology::UpcA, "03600029145"),
        (Symbology::Code39, "TILL"),
        (Symbology::Itf, "12345678"),
        (Symbology::Codabar, "A40156B"),
        (Symbology::Code93, "Till 93"),
        (Symbology::DataBar, "0950110153000"),
        (Symbology::Pdf417, "PDF417 on a kiosk"),
    ];
    job.raw(CENTRE).line("CODE128").barcode();
    for (symbology, data) in by_gs_k {
        if job.barcode_type(symbology).is_some() {
            job.line("").line(symbology.name());
            job.linear(symbology, data.as_bytes());
        }
    }
    job.line("").qr(b"https://example.com");

    // Each row has the `cn` of `GS ( k`, and one function that sets the symbol up.
    let stored = [
        (Symbology::Pdf417, b'0', b"C\x02"),
        (Symbology::Aztec, b'5', b"C\x05"),
        (Symbology::DataMatrix, b'6', b"C\x05"),
        (Symbology::MaxiCode, b'2', b"A4"),
    ];
    for (symbology, family, setup) in stored {
        if job.has("GS ( k") && job.profile.symbols.contains(&symbology) {
            job.line("").line(symbology.name());
            job.stored_symbol(family, setup, b"Printed dot for dot");
        }
    }
    if job.has("GS Q") {
        job.line("").line("PDF417");
        job.raw(b"\x1DQ\x02\x00\x00\x02\x05\x05\x00hello");
        job.line("").line("Data Matrix");
        job.raw(b"\x1DQ\x04\x00\x16\x05\x00hello");
        job.line("").line("MaxiCode");
        job.raw(b"\x1DQ\x05\x00\x05HELLO");
    }
}

fn page(job: &mut SampleWriter<'_>) {
    let profile = job.profile;
    let side = job.config.width.min(Dots(400)).count();
    let margin = (job.config.width.count() - side) / 2;
    let [_, feed_units_per_inch] = profile.motion_units;
    let side_in_feed_units = side * usize::from(feed_units_per_inch.0) / usize::from(profile.dpi.0);
    // `ESC L` enters page mode, and `ESC W` sets a square area in the middle of the paper.
    job.raw(b"\x1BL\x1BW").word(margin).word(0);
    job.word(side).word(side_in_feed_units);

    let directions = [
        "Left to right",
        "Bottom to top",
        "Right to left",
        "Top to bottom",
    ];
    for (direction, name) in (0..).zip(directions) {
        job.raw(&[0x1B, b'T', direction]);
        job.raw(b"\x1BE\x01    ").line(name);
        job.raw(b"\x1BE\x00    ")
            .line(&format!("ESC T {direction}"));
    }
    job.raw(b"\x0C");
}

/// Ruled line A runs across the paper, and line B has a dot for each upright.
fn table(job: &mut SampleWriter<'_>) {
    const PRINT_LINE_A: &[u8] = b"\x13A\x13P";
    let right = job.config.width.count() - 1;
    job.raw(b"\x13A\x13C\x13L").word(0).word(right);
    job.raw(b"\x13B\x13C");
    for dot in [0, right * 3 / 4, right] {
        job.raw(b"\x13D").word(dot);
    }
    job.raw(b"\x13+").raw(PRINT_LINE_A);
    let rows = [
        (" Meter reading", "04215 "),
        (" Last reading", "03988 "),
        (" Units used", "227 "),
    ];
    for (name, amount) in rows {
        job.raw(b"\x13B").priced(name, amount).raw(PRINT_LINE_A);
    }
    job.raw(b"\x13-\n");
}

fn labels(job: &mut SampleWriter<'_>) {
    // Labels 30 mm long and 3 mm apart.
    job.raw(b"\x12L\x1E\x03\x00\x00");
    for name in ["Rye loaf", "Seed bagel", "Flat white"] {
        job.raw(CENTRE).line("");
        job.raw(LARGE).line(name);
        job.raw(PLAIN).barcode().raw(b"\x12l");
    }
}

fn counter(job: &mut SampleWriter<'_>) {
    // Four digits, with leading zeros.
    job.raw(b"\x1DC0\x04\x01");
    job.raw(CENTRE).line("Your number");
    job.raw(b"\x1D!\x44\x1Dc\n");
}

fn drawer_and_buzzer(job: &mut SampleWriter<'_>) {
    job.line("The drawer opens, and it beeps.");
    job.raw(b"\x1Bp\x00\x32\x64");
    job.raw_if_supported("ESC B", b"\x1BB\x03\x02");
    job.raw_if_supported("ESC ( A", b"\x1B(A\x04\x000\x31\x03\x02");
}
