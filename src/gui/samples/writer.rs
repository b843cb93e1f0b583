//! Writes a job in one model's own dialect of ESC/POS.

use crate::barcode::Symbology;
use crate::barcode::code128::Notation;
use crate::font::{CjkLanguage, DoubleByteCode};
use crate::profile::{Blade, Config, PaperType, Profile};
use crate::raster::Bitmap;
use crate::units::Dots;

pub const LEFT: &[u8] = b"\x1Ba\x00";
pub const CENTRE: &[u8] = b"\x1Ba\x01";
pub const RIGHT: &[u8] = b"\x1Ba\x02";
/// `ESC !` with no mode set.
pub const PLAIN: &[u8] = b"\x1B!\x00";
/// `ESC !` with emphasis, double height and double width.
pub const LARGE: &[u8] = b"\x1B!\x38";
const INITIALIZE: &[u8] = b"\x1B@";

/// The parameter `cn` of `GS ( k` for a QR code.
const QR_FAMILY: u8 = b'1';

pub struct SampleWriter<'a> {
    pub profile: &'a Profile,
    pub config: &'a Config,
    bytes: Vec<u8>,
    lines_since_cut: usize,
}

impl<'a> SampleWriter<'a> {
    pub fn new(profile: &'a Profile, config: &'a Config) -> Self {
        Self {
            profile,
            config,
            bytes: INITIALIZE.to_vec(),
            lines_since_cut: 0,
        }
    }

    /// Ends the job with a cut, and leaves no mode set that could spoil the next.
    pub fn finish(mut self) -> Vec<u8> {
        self.raw(INITIALIZE).cut();
        self.bytes
    }

    /// The job as it stands.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    pub fn has(&self, command: &str) -> bool {
        self.profile.has_command(command)
    }

    /// How many characters of font A fit on a line.
    pub fn columns(&self) -> usize {
        (self.config.width.count() / self.profile.fonts[0].width().count()).max(1)
    }

    pub fn raw(&mut self, bytes: &[u8]) -> &mut Self {
        self.bytes.extend_from_slice(bytes);
        self
    }

    pub fn raw_if_supported(&mut self, command: &str, bytes: &[u8]) -> &mut Self {
        if self.has(command) {
            self.raw(bytes);
        }
        self
    }

    /// A parameter of two bytes, the low one first.
    pub fn word(&mut self, value: usize) -> &mut Self {
        self.raw(&(value as u16).to_le_bytes())
    }

    pub fn line(&mut self, text: &str) -> &mut Self {
        self.lines_since_cut += 1;
        self.raw(text.as_bytes()).raw(b"\n")
    }

    pub fn feed(&mut self, units: u8) -> &mut Self {
        if self.has("ESC J") {
            self.raw(&[0x1B, b'J', units])
        } else {
            self.line("")
        }
    }

    /// A line with the name at its left and the price at its right.
    pub fn priced(&mut self, name: impl AsRef<[u8]>, price: &str) -> &mut Self {
        let name = name.as_ref();
        let width = self.columns().saturating_sub(name.len());
        self.raw(name).line(&format!("{price:>width$}"))
    }

    pub fn rule(&mut self) -> &mut Self {
        self.line(&"-".repeat(self.columns()))
    }

    pub fn cut(&mut self) -> &mut Self {
        let lines = std::mem::take(&mut self.lines_since_cut);
        if self.profile.cutter.blade == Blade::TearBar {
            return self.raw(b"\n\n\n");
        }
        if self.has("GS V") {
            return self.raw(b"\x1DVB\x10");
        }
        // A presenter needs a ticket of some length to hold.
        let feed = 16_usize.saturating_sub(lines).max(4) as u8;
        self.raw_if_supported("ESC i", &[0x1B, b'd', feed, 0x1B, b'i'])
    }

    /// Goes to the next mark or label if the paper has them, and otherwise cuts.
    pub fn end_ticket(&mut self) -> &mut Self {
        match self.config.paper {
            PaperType::Labels => self.raw(b"\x12l"),
            PaperType::Marked => self.raw(b"\x1DS"),
            PaperType::Plain => self.cut(),
        }
    }

    /// A cup, as three bands of `ESC *`, or as a raster image on a model without that.
    pub fn logo(&mut self) -> &mut Self {
        const WIDTH: i32 = 96;
        if !self.has("ESC *") {
            let cup = Bitmap::from_fn(Dots(WIDTH), Dots(72), |x, y| is_in_cup(x as i32, y as i32));
            self.raw(b"\x1Dv0\x00")
                .word(cup.stride())
                .word(cup.height().count());
            return self.raw(cup.bytes());
        }
        self.raw(b"\x1B3\x00");
        for band in 0..3 {
            self.raw(b"\x1B*\x21").word(WIDTH as usize);
            for x in 0..WIDTH {
                let mut column = 0_u32;
                for y in band * 24..(band + 1) * 24 {
                    column = column << 1 | u32::from(is_in_cup(x, y));
                }
                self.raw(&column.to_be_bytes()[1..]);
            }
            self.raw(b"\n");
        }
        self.raw(b"\x1B2")
    }

    /// The first parameter of `GS k` for this symbology, if the model has it.
    pub fn barcode_type(&self, symbology: Symbology) -> Option<u8> {
        let mut types = self.profile.barcodes.types.iter();
        types
            .find(|&(_, &known)| known == symbology)
            .map(|(&number, _)| number)
    }

    /// A barcode by `GS k`. Below type 65 NUL ends the data, and from there on a count comes first.
    pub fn linear(&mut self, symbology: Symbology, data: &[u8]) -> &mut Self {
        match self.barcode_type(symbology) {
            Some(number @ ..65) => self.raw(&[0x1D, b'k', number]).raw(data).raw(b"\0"),
            Some(number) => self.raw(&[0x1D, b'k', number, data.len() as u8]).raw(data),
            None => self,
        }
    }

    /// A receipt's number in CODE128, with its caption below.
    pub fn barcode(&mut self) -> &mut Self {
        let code_set_b: &[u8] = match self.profile.barcodes.code128 {
            Notation::Braces => b"{B",
            Notation::StartByte => b"h",
            Notation::LetterPrefix => b"B",
        };
        // 56 dots high, with modules 2 dots wide.
        self.raw(b"\x1Dh\x38\x1Dw\x02\x1DH\x02");
        self.linear(Symbology::Code128, &[code_set_b, b"R-0042-17"].concat())
    }

    /// A two-dimensional symbol by `GS ( k`: set it up, store its data, and print it.
    pub fn stored_symbol(&mut self, family: u8, setup: &[u8], data: &[u8]) -> &mut Self {
        // The parameter `m` is 48, except that Custom's models want 49 for a QR code.
        let mut commands = self.profile.commands.iter();
        let is_custom_qr = family == QR_FAMILY && commands.any(|id| id == "GS ( k (Custom)");
        let m = if is_custom_qr { b'1' } else { b'0' };
        for function in [setup, &[&[b'P', m], data].concat(), &[b'Q', m]] {
            self.raw(b"\x1D(k").word(1 + function.len());
            self.raw(&[family]).raw(function);
        }
        self
    }

    pub fn qr(&mut self, data: &[u8]) -> &mut Self {
        if self.has("GS ( k") {
            self.stored_symbol(QR_FAMILY, b"C\x04", data)
        } else if self.has("ESC Z") {
            self.raw(b"\x1BZ\x00M\x04").word(data.len()).raw(data)
        } else if self.has("GS Q") {
            self.raw(b"\x1DQ\x06\x04\x02").word(data.len()).raw(data)
        } else {
            self.linear(Symbology::Qr, &[b"MA,", data].concat())
        }
    }

    /// A short receipt in the language of this code.
    pub fn double_byte_receipt(&mut self, code: DoubleByteCode) {
        let (encoding, [title, drink, food, total, thanks]) = match code.language() {
            CjkLanguage::Japanese => (
                encoding_rs::SHIFT_JIS,
                [
                    "領収書",
                    "抹茶ラテ",
                    "鮭おにぎり",
                    "合計",
                    "毎度ありがとうございます",
                ],
            ),
            CjkLanguage::SimplifiedChinese => (
                encoding_rs::GBK,
                ["收据", "茉莉花茶", "小笼包", "合计", "谢谢惠顾，欢迎再来"],
            ),
            CjkLanguage::TraditionalChinese => (
                encoding_rs::BIG5,
                ["收據", "烏龍茶", "滷肉飯", "合計", "謝謝光臨，歡迎再來"],
            ),
            CjkLanguage::Korean => (
                encoding_rs::EUC_KR,
                ["영수증", "녹차", "김밥", "합계", "감사합니다"],
            ),
        };
        let encoded = |text: &str| {
            let (bytes, _, _) = encoding.encode(text);
            bytes.into_owned()
        };
        if code.language() == CjkLanguage::Japanese {
            self.raw(b"\x1CC\x01");
        } else {
            self.raw(b"\x1C&");
        }
        self.raw(CENTRE).raw(b"\x1D!\x11").raw(&encoded(title));
        self.raw(b"\n\x1D!\x00\n").raw(LEFT);
        for (name, price) in [(drink, "480"), (food, "220"), (total, "700")] {
            self.priced(encoded(name), price);
        }
        self.line("").raw(CENTRE).raw(&encoded(thanks)).line("");
    }
}

/// Whether a dot of the samples' logo is black. The logo is a steaming cup, 96 dots wide and 72 high.
pub fn is_in_cup(x: i32, y: i32) -> bool {
    let bowl = y >= 30 && (x - 44).pow(2) + (y - 30).pow(2) * 9 / 10 < 1150;
    let handle = x > 72 && (36..130).contains(&((x - 82).pow(2) + (y - 43).pow(2)));
    let saucer = (67..71).contains(&y) && (8..84).contains(&x);
    let sway = ((y % 16 - 8).abs() - 4) / 2;
    let steam = y < 23 && [28, 44, 60].iter().any(|wisp| (x - wisp - sway).abs() < 2);
    bowl || handle || saucer || steam
}
