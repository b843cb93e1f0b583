//! Code pages, which say what the bytes 80h to FFh mean.
//!
//! Most tables come from the `oem_cp` and `encoding_rs` crates. The rest are written here, as
//! changes to a page that is like them. `NOTICE.md` names their sources.

use std::fmt;
use std::sync::OnceLock;

use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;
use serde::Deserialize;

/// `Pc` pages are IBM's, and `Wpc` pages are those of Windows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum CodePage {
    Pc437,
    Pc720,
    Pc737,
    Pc775,
    Pc850,
    Pc771,
    Pc851,
    Pc852,
    Pc853,
    Pc855,
    Pc856,
    Pc857,
    Pc858,
    Pc860,
    Pc861,
    Pc862,
    Pc863,
    Pc864,
    Pc865,
    Pc866,
    Pc869,
    Pc874,
    Pc1098,
    /// Also known as 774.
    Pc1118,
    /// Also known as 772.
    Pc1119,
    Pc1125,
    /// Latvian with Latin letters.
    Pc3011,
    /// Latvian with Cyrillic letters.
    Pc3012,
    Wpc1250,
    Wpc1251,
    Wpc1252,
    Wpc1253,
    Wpc1254,
    Wpc1255,
    Wpc1256,
    Wpc1257,
    Wpc1258,
    Iso8859_1,
    Iso8859_2,
    Iso8859_3,
    Iso8859_4,
    Iso8859_5,
    Iso8859_6,
    Iso8859_7,
    Iso8859_8,
    Iso8859_9,
    Iso8859_15,
    Kz1048,
    /// Bulgarian.
    Mik,
    Katakana,
    /// Only the Hebrew letters, from 80h.
    HebrewAt80,
    /// Only the Hebrew letters, from E0h.
    HebrewAtE0,
    /// The Thai standard. Thai codes 11 to 18 add lines and arrows in its unused cells.
    Tis620,
    Thai11,
    Thai13,
    Thai14,
    Thai16,
    Thai18,
    Thai42,
    Tcvn3Small,
    Tcvn3Capital,
    Viscii,
    /// The page that Star's printers start with.
    Star,
    /// The printer has a page with this number, but no table of it is known.
    Unknown,
    /// Every byte is a space. This variant must stay last, because `upper_half` counts the pages by it.
    Blank,
}

type UpperHalf = [char; 128];

impl CodePage {
    /// The characters from 80h on. Unassigned bytes are spaces.
    pub fn upper_half(self) -> &'static UpperHalf {
        // Each page's table is built when it is first used, and kept in the slot for its variant.
        const PAGES: usize = CodePage::Blank as usize + 1;
        static TABLES: [OnceLock<UpperHalf>; PAGES] = [const { OnceLock::new() }; PAGES];
        TABLES[self as usize].get_or_init(|| self.table().finish())
    }

    /// The character that a byte stands for. Below 80h, every page is ASCII.
    pub fn character(self, byte: u8) -> char {
        match byte.checked_sub(0x80) {
            Some(index) => self.upper_half()[usize::from(index)],
            None => byte.into(),
        }
    }

    /// The bytes of a text in this page, if the page has all its characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let byte_of = |character: char| match u8::try_from(character) {
            Ok(byte) if byte.is_ascii() => Some(byte),
            _ => (0x80..=0xFF).find(|&byte| self.character(byte) == character),
        };
        text.chars().map(byte_of).collect()
    }

    fn table(self) -> Table {
        use encoding_rs::*;
        match self {
            Self::Pc437 => Table::ibm(437),
            Self::Pc720 => Table::ibm(720),
            Self::Pc737 => Table::ibm(737),
            Self::Pc775 => Table::ibm(775),
            Self::Pc850 => Table::ibm(850),
            Self::Pc771 => Table::ibm(866)
                .with(0xDC, "ĄąČč")
                .with(0xF0, "ĘęĖėĮįŠšŲųŪūŽž"),
            Self::Pc851 => Table::BLANK.with(0x80, GREEK),
            Self::Pc852 => Table::ibm(852),
            Self::Pc853 => Table::BLANK.with(0x80, TURKISH),
            Self::Pc855 => Table::ibm(855),
            Self::Pc856 => Table::BLANK.with(0x80, HEBREW).with(0x9B, PC856_SYMBOLS),
            Self::Pc857 => Table::ibm(857).with(0xD5, "€"),
            Self::Pc858 => Table::ibm(858),
            Self::Pc860 => Table::ibm(860),
            Self::Pc861 => Table::ibm(861),
            Self::Pc862 => Table::ibm(862),
            Self::Pc863 => Table::ibm(863),
            Self::Pc864 => Table::ibm(864),
            Self::Pc865 => Table::ibm(865),
            Self::Pc866 => Table::ibm(866),
            Self::Pc869 => Table::ibm(869),
            Self::Pc874 => Table::of(WINDOWS_874),
            Self::Pc1098 => Table::BLANK.with(0x80, FARSI),
            Self::Pc1118 => Table::ibm(437).with_lithuanian().with(0xF4, "„“"),
            Self::Pc1119 => Table::ibm(866).with_lithuanian().with(0xF2, "≥≤„“÷≈°∙·√ⁿ²"),
            Self::Pc1125 => Table::ibm(866).with(0xF2, "ҐґЄєІіЇї"),
            Self::Pc3011 => Table::ibm(437).with_latvian(),
            Self::Pc3012 => Table::ibm(866)
                .with_latvian()
                .with(0xBD, "Ō")
                .with(0xF8, "Žō"),
            Self::Wpc1250 => Table::of(WINDOWS_1250),
            Self::Wpc1251 => Table::of(WINDOWS_1251),
            Self::Wpc1252 => Table::of(WINDOWS_1252),
            Self::Wpc1253 => Table::of(WINDOWS_1253),
            Self::Wpc1254 => Table::of(WINDOWS_1254),
            Self::Wpc1255 => Table::of(WINDOWS_1255),
            Self::Wpc1256 => Table::of(WINDOWS_1256),
            Self::Wpc1257 => Table::of(WINDOWS_1257),
            Self::Wpc1258 => Table::of(WINDOWS_1258),
            Self::Iso8859_1 => Table::iso_part_of(WINDOWS_1252),
            Self::Iso8859_2 => Table::of(ISO_8859_2),
            Self::Iso8859_3 => Table::of(ISO_8859_3),
            Self::Iso8859_4 => Table::of(ISO_8859_4),
            Self::Iso8859_5 => Table::of(ISO_8859_5),
            Self::Iso8859_6 => Table::of(ISO_8859_6),
            Self::Iso8859_7 => Table::of(ISO_8859_7),
            Self::Iso8859_8 => Table::of(ISO_8859_8),
            Self::Iso8859_9 => Table::iso_part_of(WINDOWS_1254),
            Self::Iso8859_15 => Table::of(ISO_8859_15),
            Self::Kz1048 => Table::of(WINDOWS_1251)
                .with(0x8D, "ҚҺ")
                .with(0x9D, "қһ")
                .with(0xA1, "ҰұӘ¤Ө")
                .with(0xAA, "Ғ")
                .with(0xAF, "Ү")
                .with(0xB4, "ө")
                .with(0xBA, "ғ»әҢңү"),
            Self::Mik => Table::ibm(437)
                .with(0x80, &String::from_iter('А'..='я'))
                .with(0xC0, "└┴┬├─┼╣║╚╔╩╦╠═╬┐░▒▓│┤№§╗╝┘┌█▄▌▐▀"),
            Self::Katakana => Table::of(SHIFT_JIS)
                .with(0x80, "▁▂▃▄▅▆▇█▏▎▍▌▋▊▉┼┴┬┤├▔─│▕┌┐└┘╭╮╰╯")
                .with(0xE0, "═╞╪╡◢◣◥◤♠♥♦♣●○╱╲╳円年月日時分秒〒市区町村人▓"),
            Self::HebrewAt80 => Table::BLANK.with(0x80, HEBREW),
            Self::HebrewAtE0 => Table::BLANK.with(0xE0, HEBREW),
            Self::Tis620 => Table::iso_part_of(WINDOWS_874),
            Self::Thai11 => Self::Tis620
                .table()
                .with(0x99, "┌┐└┘│├┤")
                .with(0xDB, "─┴┬┼"),
            Self::Thai13 => Self::Tis620.table().with(0xFC, "←↑→↓"),
            Self::Thai14 => Self::Tis620.table().with(0x80, THAI_BOX_LINES),
            Self::Thai16 => Self::Thai14.table().with(0x8C, "←↑→↓"),
            Self::Thai18 => Self::Thai16.table(),
            Self::Thai42 => Table::BLANK
                .with(0x80, THAI_BOX_LINES)
                .with(0x8C, "←↑→↓๐๑๒๓๔๕๖๗๘๙ฃฅ")
                .with(0xA1, KASET),
            Self::Tcvn3Small => Table::BLANK.with(0xA8, "ăâêôơưđ").with(0xB5, VIETNAMESE),
            Self::Tcvn3Capital => Table::BLANK
                .with(0xA1, "ĂÂ    Đ  ÊÔƠƯ")
                .with(0xB5, &VIETNAMESE.to_uppercase()),
            Self::Viscii => Table::BLANK.with(0x80, VISCII),
            Self::Star => Table::BLANK.with(0xA0, STAR),
            Self::Unknown | Self::Blank => Table::BLANK,
        }
    }
}

impl fmt::Display for CodePage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = format!("{self:?}").replace('_', "-");
        let is_abbreviation = ["Pc", "Wpc", "Iso", "Kz", "Tis", "Mik"]
            .iter()
            .any(|prefix| name.starts_with(prefix));
        if is_abbreviation {
            f.write_str(&name.to_uppercase())
        } else {
            f.write_str(&name)
        }
    }
}

/// A page that is being put together.
struct Table(UpperHalf);

impl Table {
    const BLANK: Self = Self([' '; 128]);

    fn ibm(number: u16) -> Self {
        match DECODING_TABLE_CP_MAP.get(&number) {
            Some(TableType::Complete(table)) => Self(**table),
            Some(TableType::Incomplete(table)) => Self(table.map(|entry| entry.unwrap_or(' '))),
            None => Self::BLANK,
        }
    }

    fn of(encoding: &'static Encoding) -> Self {
        let mut table = Self::BLANK;
        for (entry, byte) in table.0.iter_mut().zip(0x80..=0xFF) {
            let bytes = [byte];
            let (text, _had_errors) = encoding.decode_without_bom_handling(&bytes);
            *entry = text.chars().next().unwrap_or(' ');
        }
        table
    }

    /// An ISO page that `encoding_rs` has only as a Windows page, which also fills 80h to 9Fh.
    fn iso_part_of(encoding: &'static Encoding) -> Self {
        let mut table = Self::of(encoding);
        table.0[..0x20].fill(' ');
        table
    }

    /// Puts a run of characters at `first` and the bytes after it.
    fn with(mut self, first: u8, characters: &str) -> Self {
        let entries = &mut self.0[usize::from(first - 0x80)..];
        for (entry, character) in entries.iter_mut().zip(characters.chars()) {
            *entry = character;
        }
        self
    }

    fn with_lithuanian(self) -> Self {
        self.with(0xB5, "ĄČĘĖ╣║╗╝ĮŠ")
            .with(0xC6, "ŲŪ")
            .with(0xCF, "Žąčęėįšųūž")
    }

    fn with_latvian(self) -> Self {
        self.with(0xB5, "Ā╢ņ")
            .with(0xC6, "ā")
            .with(0xD0, "Š╤čČ╘╒ģĪī┘┌█▄ūŪ")
            .with(0xF0, "ĒēĢķĶļĻžŽ∙·√Ņš")
    }

    /// Decoders give controls, direction marks or U+FFFD where a printer leaves the cell empty.
    fn finish(self) -> UpperHalf {
        self.0.map(|character| match character {
            '\u{200C}'..='\u{200F}' | char::REPLACEMENT_CHARACTER => ' ',
            _ if character.is_control() => ' ',
            _ => character,
        })
    }
}

/// PC851, from 80h.
const GREEK: &str = "ÇüéâäàΆçêëèïîΈÄΉΊ ΌôöΎûùΏÖÜά£έήίϊΐόύΑΒΓΔΕΖΗ½ΘΙ«»░▒▓│┤ΚΛΜΝ╣║╗╝ΞΟ┐\
    └┴┬├─┼ΠΡ╚╔╩╦╠═╬ΣΤΥΦΧΨΩαβγ┘┌█▄δε▀ζηθικλμνξοπρσςτ´\u{AD}±υφχ§ψ¸°¨ωϋΰώ■\u{A0}";
/// The small letters of TCVN-3, from B5h.
const VIETNAMESE: &str =
    "àảãáạ ằẳẵắ       ặầẩẫấậè ẻẽéẹềểễếệìỉ   ĩíịò ỏõóọồổỗốộờởỡớợù ủũúụừửữứựỳỷỹýỵ";
/// PC853, from 80h.
const TURKISH: &str = concat!(
    "ÇüéâäàĉçêëèïîìÄĈÉċĊôöòûùİÖÜĝ£Ĝ×ĵ",
    "áíóúñÑĞğĤĥ ½Ĵş«»░▒▓│┤ÁÂÀŞ╣║╗╝Żż┐",
    "└┴┬├─┼Ŝŝ╚╔╩╦╠═╬¤  ÊËÈıÍÎÏ┘┌█▄ Ì▀",
    "ÓßÔÒĠġµĦħÚÛÙŬŭ ´\u{AD} ℓŉ˘§÷¸°¨˙ ³²■\u{A0}",
);
/// PC1098, from 80h.
const FARSI: &str = concat!(
    "  ،؛؟\u{64B}ﺁﺂ ﺍﺎ ﺀﺃﺄ ﺅﺋﺏﺑﭖﭘﺕﺗﺙﺛﺝﺟﭺﭼ×ﺡ",
    "ﺣﺥﺧﺩﺫﺭﺯﮊﺱﺳﺵﺷﺹﺻ«»░▒▓│┤ﺽﺿﻁﻃ╣║╗╝¤ﻅ┐",
    "└┴┬├─┼ﻇﻉ╚╔╩╦╠═╬ ﻊﻋﻌﻍﻎﻏﻐﻑﻓ┘┌█▄ﻕﻗ▀",
    "ﮎﻛﮒﮔﻝﻟﻡﻣﻥﻧﻭﻩﻫﻬﮤﯼ\u{AD}ﯽﯾـ۰۱۲۳۴۵۶۷۸۹■\u{A0}",
);
/// VISCII, from 80h. Its six capitals in place of control codes cannot be sent to a printer.
const VISCII: &str = concat!(
    "ẠẮẰẶẤẦẨẬẼẸẾỀỂỄỆỐỒỔỖỘỢỚỜỞỊỎỌỈỦŨỤỲ",
    "ÕắằặấầẩậẽẹếềểễệốồổỗỠƠộờởịỰỨỪỬơớƯ",
    "ÀÁÂÃẢĂẳẵÈÉÊẺÌÍĨỳĐứÒÓÔạỷừửÙÚỹỵÝỡư",
    "àáâãảăữẫèéêẻìíĩỉđựòóôõỏọụùúũủýợỮ",
);
/// Thai code 42, from A1h. It follows Kasetsart University's order. The cells after it hold two marks
/// each, and are left blank.
const KASET: &str = concat!(
    "กขคฆงจฉชซฌญฎฏฐฑฒณดตถทธน",
    "บปผฝพฟภมยรฤลวศษสหฬอฮะฦา",
    "ำเแโใไๆฯ\u{E38}\u{E39}\u{E34}\u{E35}\u{E36}\u{E37}\u{E31}\u{E4D}\u{E47}\u{E48}\u{E49}\u{E4A}\u{E4B}\u{E4C}",
);
/// PC856, from 9Bh, after its Hebrew letters.
const PC856_SYMBOLS: &str = concat!(
    " £ ×          ®¬½¼ «»░▒▓│┤   ©╣║╗╝",
    "¢¥┐└┴┬├─┼  ╚╔╩╦╠═╬¤         ┘┌█▄¦ ",
    "▀      µ       ¯´\u{AD}±‗¾¶§÷¸°¨·¹³²■\u{A0}",
);
/// Star's own page, from A0h. The cells for which no source was found are blank.
const STAR: &str = "ÄÖÜß§ªº ¢½  ¥¼Āëéèēêïíìīîöóòōôüúùūûç¿  Ēↄ¡ÅøØäáàāâ°℃℉ΩµΣσ  χ∞±÷π";

const HEBREW: &str = "אבגדהוזחטיךכלםמןנסעףפץצקרשת";
const THAI_BOX_LINES: &str = "┌┐└┘│─├┤┴┬┼█";

#[cfg(test)]
mod tests {
    use super::CodePage;

    fn read(page: CodePage, bytes: &[u8]) -> String {
        let character = |byte: &u8| page.upper_half()[usize::from(byte - 0x80)];
        bytes.iter().map(character).collect()
    }

    /// Each sample ends late in its table, so a run that is a character short or long would show.
    #[test]
    fn the_written_tables_spell_words_of_their_languages() {
        assert_eq!(read(CodePage::Pc853, b"\xA6\xAD\x98\xD5\xFE"), "Ğşİı■");
        assert_eq!(read(CodePage::Pc856, b"\x99\x8C\x85\x8D\xFE"), "שלום■");
        assert_eq!(read(CodePage::Pc1098, b"\x82\xF5\xFE"), "،۱■");
        assert_eq!(read(CodePage::Mik, b"\x97\xA0\xA9\xBF\xD5"), "Чайя№");
        assert_eq!(read(CodePage::Pc3012, b"\xB5\xBD\xF9\xFD"), "ĀŌōš");
        assert_eq!(read(CodePage::Viscii, b"\x80\xAE\xF0\xFF"), "ẠệđỮ");
    }

    #[test]
    fn thai_42_has_its_own_order_and_the_rest_follow_tis_620() {
        assert_eq!(read(CodePage::Thai42, b"\xB9\xE1\xCE\xB8\xE4"), "ป้าบ์");
        for page in [
            CodePage::Thai11,
            CodePage::Thai14,
            CodePage::Thai18,
            CodePage::Tis620,
        ] {
            assert_eq!(read(page, b"\xBB\xE9\xD2\xBA\xEC"), "ป้าบ์");
        }
    }

    #[test]
    fn an_iso_page_has_nothing_below_a0h() {
        assert_eq!(read(CodePage::Iso8859_1, b"\x80\xE9"), " é");
        assert_eq!(read(CodePage::Iso8859_9, b"\x80\xF0"), " ğ");
    }
}
