//! Jobs that show what a model can do, written in its own dialect.

use crate::barcode::Symbology;
use crate::barcode::code128::Notation;
use crate::font::DoubleByteCode;
use crate::profile::{Config, Effect, PaperType, Profile};
use crate::units::Dots;

pub struct Sample {
    pub title: &'static str,
    /// A setting to make, with a power cycle, first.
    pub needs: Option<(String, String)>,
    pub bytes: Vec<u8>,
}

pub struct Writer<'a> {
    profile: &'a Profile,
    config: &'a Config,
    pub bytes: Vec<u8>,
}

const LEFT: &[u8] = b"\x1Ba\x00";
const CENTRE: &[u8] = b"\x1Ba\x01";
const PLAIN: &[u8] = b"\x1B!\x00";
const LARGE: &[u8] = b"\x1B!\x38";

impl<'a> Writer<'a> {
    pub fn new(profile: &'a Profile, config: &'a Config) -> Self {
        Self { profile, config, bytes: b"\x1B@".to_vec() }
    }

    pub fn raw(&mut self, bytes: &[u8]) -> &mut Self {
        self.bytes.extend_from_slice(bytes);
        self
    }

    fn word(&mut self, value: usize) -> &mut Self {
        self.raw(&(value as u16).to_le_bytes())
    }

    pub fn line(&mut self, text: &str) -> &mut Self {
        self.raw(text.as_bytes()).raw(b"\n")
    }

    fn has(&self, command: &str) -> bool {
        self.profile.has_command(command)
    }

    /// Only if the model has the command.
    fn with(&mut self, command: &str, bytes: &[u8]) -> &mut Self {
        if self.has(command) { self.raw(bytes) } else { self }
    }

    fn columns(&self) -> usize {
        self.config.width.count() / self.profile.fonts[0].width().count()
    }

    fn priced(&mut self, name: &str, price: &str) -> &mut Self {
        self.line(&format!("{name}{price:>width$}", width = self.columns().saturating_sub(name.len())))
    }

    fn rule(&mut self) -> &mut Self {
        self.line(&"-".repeat(self.columns()))
    }

    pub fn cut(&mut self) -> &mut Self {
        if self.has("GS V") { self.raw(b"\x1DVB\x10") } else { self.with("ESC i", b"\x1Bd\x04\x1Bi") }
    }

    /// To the next mark or label, if the paper has them.
    pub fn end_ticket(&mut self) -> &mut Self {
        match self.config.paper {
            PaperType::Labels => self.raw(b"\x12l"),
            PaperType::Marked => self.raw(b"\x1DS"),
            PaperType::Plain => self.cut(),
        }
    }

    /// A cup, as a bit image, which every model has.
    fn logo(&mut self) -> &mut Self {
        let black = |x: i32, y: i32| {
            let (cup, handle) = ((x - 44).pow(2) + (y - 30).pow(2) * 9 / 10, (x - 82).pow(2) + (y - 43).pow(2));
            let steam = [28, 44, 60].iter().any(|wisp| (x - wisp - ((y % 16 - 8).abs() - 4) / 2).abs() < 2);
            (y >= 30 && cup < 1150)
                || ((36..130).contains(&handle) && x > 72)
                || (y < 23 && steam)
                || ((67..71).contains(&y) && (8..84).contains(&x))
        };
        self.raw(b"\x1B3\x00");
        for band in 0..3 {
            self.raw(b"\x1B*\x21").word(96);
            self.bytes.extend((0..96 * 3).map(|at| {
                (0..8).fold(0, |byte, bit| byte << 1 | u8::from(black(at / 3, band * 24 + at % 3 * 8 + bit)))
            }));
            self.raw(b"\n");
        }
        self.raw(b"\x1B2")
    }

    fn linear(&mut self, symbology: Symbology, data: &[u8]) -> &mut Self {
        match self.profile.barcodes.types.iter().find(|&(_, &known)| known == symbology) {
            Some((&m @ ..65, _)) => self.raw(&[0x1D, b'k', m]).raw(data).raw(b"\0"),
            Some((&m, _)) => self.raw(&[0x1D, b'k', m, data.len() as u8]).raw(data),
            None => self,
        }
    }

    pub fn barcode(&mut self) -> &mut Self {
        let start: &[u8] = match self.profile.barcodes.code128 {
            Notation::Braces => b"{B",
            Notation::StartByte => b"h",
            Notation::LetterPrefix => b"B",
        };
        self.raw(b"\x1Dh\x38\x1Dw\x02\x1DH\x02").linear(Symbology::Code128, &[start, b"R-0042-17"].concat())
    }

    fn stored_symbol(&mut self, family: u8, setup: &[u8], data: &[u8]) -> &mut Self {
        for part in [setup, &[b"P0", data].concat(), b"Q0"] {
            self.raw(b"\x1D(k").word(1 + part.len()).raw(&[family]).raw(part);
        }
        self
    }

    fn qr(&mut self, data: &[u8]) -> &mut Self {
        match ["GS ( k", "ESC Z", "GS Q"].map(|command| self.has(command)) {
            [true, ..] => self.stored_symbol(b'1', b"C\x04", data),
            [_, true, _] => self.raw(b"\x1BZ\x00M\x04").word(data.len()).raw(data),
            [.., true] => self.raw(b"\x1DQ\x06\x04\x02").word(data.len()).raw(data),
            _ => self.linear(Symbology::Qr, &[b"MA,", data].concat()),
        }
    }

    pub fn kanji(&mut self, code: DoubleByteCode) -> &mut Self {
        use crate::font::Language::{Japanese, Korean, SimplifiedChinese, TraditionalChinese};
        let (encoding, [title, first, second, total, thanks]) = match code.language() {
            Japanese => {
                (encoding_rs::SHIFT_JIS, ["領収書", "抹茶ラテ", "鮭おにぎり", "合計", "毎度ありがとうございます"])
            }
            SimplifiedChinese => (encoding_rs::GBK, ["收据", "茉莉花茶", "小笼包", "合计", "谢谢惠顾，欢迎再来"]),
            TraditionalChinese => (encoding_rs::BIG5, ["收據", "烏龍茶", "滷肉飯", "合計", "謝謝光臨，歡迎再來"]),
            Korean => (encoding_rs::EUC_KR, ["영수증", "녹차", "김밥", "합계", "감사합니다"]),
        };
        let wide = |text: &str| encoding.encode(text).0.into_owned();
        self.raw(if code.language() == Japanese { b"\x1CC\x01" } else { b"\x1C&" });
        self.raw(CENTRE).raw(b"\x1D!\x11").raw(&wide(title)).raw(b"\n\x1D!\x00\n").raw(LEFT);
        for (name, price) in [(first, "480"), (second, "220"), (total, "700")] {
            let (name, columns) = (wide(name), self.columns());
            self.raw(&name).line(&format!("{price:>width$}", width = columns.saturating_sub(name.len())));
        }
        self.raw(b"\n").raw(CENTRE).raw(&wide(thanks)).raw(b"\n")
    }
}

/// The first is a plain receipt.
pub fn samples(profile: &Profile, config: &Config) -> Vec<Sample> {
    let mut samples = Vec::new();
    let mut add = |title, offered: bool, needs, write: &dyn Fn(&mut Writer<'_>)| {
        let mut writer = Writer::new(profile, config);
        write(&mut writer);
        samples.extend(offered.then(|| Sample { title, needs, bytes: std::mem::take(&mut writer.cut().bytes) }));
    };
    let setting_for = |wanted: &dyn Fn(&Effect) -> bool| {
        profile.settings.iter().find_map(|setting| {
            Some((setting.key.clone(), setting.values.iter().find(|choice| choice.2.iter().any(wanted))?.0.clone()))
        })
    };
    let has = |command| profile.has_command(command);
    add("A receipt", true, None, &receipt);
    add("Fonts and styles", true, None, &styles);
    add("Barcodes", true, None, &barcodes);
    add("Page mode", has("ESC L"), None, &page);
    match (config.double_byte, setting_for(&|effect| matches!(effect, Effect::DoubleByte(..)))) {
        (Some((code, _)), _) => add("Double-byte text", true, None, &|w| _ = w.kanji(code)),
        (None, font) => {
            add("Kanji (fits the Japanese font)", font.is_some(), font, &|w| _ = w.kanji(DoubleByteCode::ShiftJis))
        }
    }
    add("A ruled table", has("DC3 L"), None, &table);
    add(
        "Labels (loads label paper)",
        has("DC2 l"),
        setting_for(&|effect| *effect == Effect::Paper(PaperType::Labels)),
        &|w| {
            w.raw(b"\x12L\x1E\x03\x00\x00");
            for name in ["Rye loaf", "Seed bagel", "Flat white"] {
                w.raw(CENTRE).raw(b"\n").raw(LARGE).line(name).raw(PLAIN).barcode().raw(b"\x12l");
            }
        },
    );
    add("Numbered by its counter", has("GS c"), None, &|w| {
        _ = w.raw(b"\x1DC0\x04\x01").raw(CENTRE).line("Your number").raw(b"\x1D!\x44\x1Dc\n")
    });
    add("Drawer and buzzer", profile.drawer, None, &|w| {
        w.line("The drawer opens, and it beeps.")
            .raw(b"\x1Bp\x00\x32\x64")
            .with("ESC B", b"\x1BB\x03\x02")
            .with("ESC ( A", b"\x1B(A\x04\x000\x31\x03\x02");
    });
    add("Common mistakes", true, None, &|w| {
        w.raw(LARGE)
            .line("Mistakes")
            .raw(PLAIN)
            .line("UTF-8: Café crème 3.40 €")
            .raw(b"Centred too late")
            .raw(CENTRE)
            .raw(b"\n")
            .line("A wrong check digit:");
        w.raw(b"\x1Dh\x30\x1DH\x02")
            .linear(Symbology::Ean13, b"4006381333930")
            .line("A logo that is not there:")
            .raw(b"\x1Cp\x09\x00")
            .raw(&[b'\n'; 8]);
    });
    samples
}

fn receipt(w: &mut Writer<'_>) {
    w.raw(CENTRE).logo().raw(LARGE).line("CORNER CAFE").raw(PLAIN).line("12 Harbour Street").raw(LEFT).rule();
    w.priced("2 x Flat white", "6.80").priced("1 x Rye loaf", "4.10").priced("1 x Cardamom bun", "3.20");
    w.raw(b"\x1B!\x18").priced("TOTAL", "14.10").raw(PLAIN).raw(b"\x1BJ\x0C").raw(CENTRE);
    w.barcode()
        .raw(b"\x1BJ\x10")
        .qr(b"https://example.com/r/0042")
        .raw(b"\x1BJ\x10")
        .raw(b"\x1B!\x01")
        .line("Thank you, and see you soon")
        .raw(PLAIN);
}

fn styles(w: &mut Writer<'_>) {
    let modes = [
        (0x00, "Font A"),
        (0x01, "Font B"),
        (0x08, "Emphasis"),
        (0x80, "Underline"),
        (0x10, "Double height"),
        (0x20, "Double width"),
        (0x38, "All at once"),
    ];
    modes.into_iter().for_each(|(mode, name)| _ = w.raw(&[0x1B, b'!', mode]).line(name));
    w.raw(PLAIN)
        .with("GS B", b"\x1DB\x01 Reversed \x1DB\x00\n")
        .with("GS !", b"\x1D!\x33Large\x1D!\x00\n")
        .raw(b"\x1B \x06Spaced out\x1B \x00\n");
    w.with("ESC V", b"\x1BV\x01Turned\x1BV\x00\n")
        .raw(b"\x1B{\x01Upside down\n\x1B{\x00")
        .line("Tabs\tare\tevery\teighth")
        .raw(b"\x1Ba\x02")
        .line("On the right");
    w.raw(LEFT).line(&(' '..='~').collect::<String>());
}

fn barcodes(w: &mut Writer<'_>) {
    use Symbology::{Codabar, Code39, Code93, DataBar, Ean8, Ean13, Itf, Pdf417, UpcA};
    w.raw(CENTRE).line("CODE128").barcode();
    let linear = [
        (Ean13, "400638133393"),
        (Ean8, "9638507"),
        (UpcA, "03600029145"),
        (Code39, "TILL-42"),
        (Itf, "12345678"),
        (Codabar, "A40156B"),
    ];
    for (symbology, data) in
        linear.into_iter().chain([(Code93, "Till 93"), (DataBar, "0950110153000"), (Pdf417, "PDF417 on a kiosk")])
    {
        if w.profile.barcodes.types.values().any(|&known| known == symbology) {
            w.raw(b"\n").line(symbology.name()).linear(symbology, data.as_bytes());
        }
    }
    w.raw(b"\n").qr(b"https://example.com");
    if w.has("GS ( k") {
        for (name, family, setup) in [
            ("PDF417", b'0', b"C\x02"),
            ("Aztec", b'5', b"C\x05"),
            ("Data Matrix", b'6', b"C\x05"),
            ("MaxiCode", b'2', b"A4"),
        ] {
            w.raw(b"\n").line(name).stored_symbol(family, setup, b"Printed dot for dot");
        }
    }
    w.with("GS Q", b"\nPDF417\n\x1DQ\x02\x00\x00\x02\x05\x05\x00hello\nData Matrix\n\x1DQ\x04\x00\x16\x05\x00hello\nMaxiCode\n\x1DQ\x05\x00\x05HELLO");
}

fn page(w: &mut Writer<'_>) {
    let side = w.config.width.min(Dots(400)).count();
    let along = side * usize::from(w.profile.motion_units[1].0) / usize::from(w.profile.dpi.0);
    let margin = (w.config.width.count() - side) / 2;
    w.raw(b"\x1BL\x1BW").word(margin).word(0).word(side).word(along);
    for (direction, name) in (0..).zip(["Left to right", "Bottom to top", "Right to left", "Top to bottom"]) {
        w.raw(&[0x1B, b'T', direction])
            .raw(b"\x1BE\x01    ")
            .line(name)
            .raw(b"\x1BE\x00    ")
            .line(&format!("ESC T {direction}"));
    }
    w.raw(b"\x0C");
}

fn table(w: &mut Writer<'_>) {
    let right = w.config.width.count() - 1;
    w.raw(b"\x13A\x13C\x13L").word(0).word(right).raw(b"\x13B\x13C");
    [0, right * 3 / 4, right].into_iter().for_each(|dot| _ = w.raw(b"\x13D").word(dot));
    w.raw(b"\x13+\x13A\x13P");
    for (name, amount) in [(" Meter reading", "04215 "), (" Last reading", "03988 "), (" Units used", "227 ")] {
        w.raw(b"\x13B").priced(name, amount).raw(b"\x13A\x13P");
    }
    w.raw(b"\x13-\n");
}
