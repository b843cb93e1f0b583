//! The Japanese, Chinese and Korean codes, in which a character takes two bytes or more.

use serde::Deserialize;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum CjkLanguage {
    Japanese,
    SimplifiedChinese,
    TraditionalChinese,
    Korean,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum DoubleByteCode {
    Jis,
    ShiftJis,
    EucJp,
    Gbk,
    Gb18030,
    Big5,
    EucKr,
}

/// What the bytes so far, starting with a lead byte, amount to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DoubleByteCharacter {
    Incomplete,
    Character(char),
    /// The place, from 0, of a character that `FS 2` defines.
    External(u8),
    /// Well formed, but the set has nothing there.
    Unassigned,
    /// The last byte cannot follow the others.
    Malformed,
}

impl DoubleByteCode {
    pub fn language(self) -> CjkLanguage {
        match self {
            Self::Jis | Self::ShiftJis | Self::EucJp => CjkLanguage::Japanese,
            Self::Gbk | Self::Gb18030 => CjkLanguage::SimplifiedChinese,
            Self::Big5 => CjkLanguage::TraditionalChinese,
            Self::EucKr => CjkLanguage::Korean,
        }
    }

    /// Whether a character can start with this byte.
    pub fn is_lead(self, byte: u8) -> bool {
        match self {
            Self::Jis => (0x21..=0x7E).contains(&byte),
            Self::ShiftJis => matches!(byte, 0x81..=0x9F | 0xE0..=0xFC),
            Self::Gbk | Self::Gb18030 => (0x81..=0xFE).contains(&byte),
            Self::EucJp | Self::Big5 | Self::EucKr => (0xA1..=0xFE).contains(&byte),
        }
    }

    /// Whether this can be the second byte of a character.
    fn is_trail(self, byte: u8) -> bool {
        match self {
            Self::Jis | Self::EucJp | Self::EucKr => self.is_lead(byte),
            Self::ShiftJis => matches!(byte, 0x40..=0x7E | 0x80..=0xFC),
            Self::Gbk | Self::Gb18030 => matches!(byte, 0x40..=0x7E | 0x80..=0xFE),
            Self::Big5 => matches!(byte, 0x40..=0x7E | 0xA1..=0xFE),
        }
    }

    /// The place of a code in the row that is set aside for external characters.
    pub fn external(self, code: [u8; 2]) -> Option<u8> {
        match (self, code) {
            (Self::Jis, [0x77, second @ 0x21..=0x7E]) => Some(second - 0x21),
            (Self::ShiftJis, [0xEC, second @ 0x40..=0x7E]) => Some(second - 0x40),
            // 7Fh is never a second byte, so the places after it are one lower.
            (Self::ShiftJis, [0xEC, second @ 0x80..=0x9E]) => Some(second - 0x41),
            (Self::Jis | Self::ShiftJis, _) => None,
            (_, [0xFE, second @ 0xA1..=0xFE]) => Some(second - 0xA1),
            _ => None,
        }
    }

    pub fn decode(self, bytes: &[u8]) -> DoubleByteCharacter {
        // GB18030 also has characters of four bytes, whose second and fourth are digits.
        let four_bytes = self == Self::Gb18030;
        match *bytes {
            [_] => DoubleByteCharacter::Incomplete,
            [_, b'0'..=b'9'] | [_, b'0'..=b'9', 0x81..=0xFE] if four_bytes => {
                DoubleByteCharacter::Incomplete
            }
            [_, _, _, b'0'..=b'9'] if four_bytes => self.look_up(bytes),
            [first, second] if self.is_lead(first) && self.is_trail(second) => {
                match self.external([first, second]) {
                    Some(place) => DoubleByteCharacter::External(place),
                    // JIS is EUC-JP without the top bits.
                    None if self == Self::Jis => self.look_up(&[first | 0x80, second | 0x80]),
                    None => self.look_up(bytes),
                }
            }
            _ => DoubleByteCharacter::Malformed,
        }
    }

    fn look_up(self, bytes: &[u8]) -> DoubleByteCharacter {
        let encoding = match self {
            Self::Jis | Self::EucJp => encoding_rs::EUC_JP,
            Self::ShiftJis => encoding_rs::SHIFT_JIS,
            Self::Gbk | Self::Gb18030 => encoding_rs::GB18030,
            Self::Big5 => encoding_rs::BIG5,
            Self::EucKr => encoding_rs::EUC_KR,
        };
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        match text.and_then(|text| text.chars().next()) {
            Some(character) => DoubleByteCharacter::Character(character),
            None => DoubleByteCharacter::Unassigned,
        }
    }
}

impl std::fmt::Display for DoubleByteCode {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Jis => "JIS",
            Self::ShiftJis => "Shift-JIS",
            Self::EucJp => "EUC-JP",
            Self::Gbk => "GBK",
            Self::Gb18030 => "GB18030",
            Self::Big5 => "Big5",
            Self::EucKr => "KS X 1001",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::DoubleByteCharacter::{Character, External, Incomplete, Malformed};
    use super::DoubleByteCode::{Gb18030, Gbk, Jis, ShiftJis};

    #[test]
    fn one_kanji_has_a_code_in_each_japanese_set() {
        assert_eq!(Jis.decode(&[0x30, 0x21]), Character('亜'));
        assert_eq!(ShiftJis.decode(&[0x88, 0x9F]), Character('亜'));
        assert_eq!(Jis.decode(&[0x77, 0x22]), External(1));
    }

    #[test]
    fn only_gb18030_has_characters_of_four_bytes() {
        assert_eq!(Gb18030.decode(&[0x81, 0x30, 0x84]), Incomplete);
        assert_eq!(Gb18030.decode(&[0x81, 0x30, 0x84, 0x36]), Character('¥'));
        assert_eq!(Gbk.decode(&[0x81, 0x30]), Malformed);
    }
}
