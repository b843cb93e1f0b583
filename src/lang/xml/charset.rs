//! Finds the bytes that make a model print a Unicode character.

use std::cell::OnceCell;

use crate::font::{CodePage, DoubleByteCharacter, DoubleByteCode};
use crate::profile::{Emulation, Profile};

/// A byte of a code page, and the number that selects that page.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PageByte {
    pub page: u8,
    pub byte: u8,
}

/// A model's code pages, in the order of their numbers.
#[derive(Debug)]
pub struct CodePages(Vec<NumberedPage>);

#[derive(Debug)]
struct NumberedPage {
    number: u8,
    page: CodePage,
    /// The bytes from 80h up, sorted by their characters. Most jobs need only a few pages.
    by_character: OnceCell<Vec<(char, u8)>>,
}

impl NumberedPage {
    fn find(&self, character: char) -> Option<PageByte> {
        let table = self.by_character.get_or_init(|| {
            let characters = self.page.upper_half().iter().copied();
            let mut table: Vec<_> = characters.zip(0x80..=0xFF).collect();
            table.sort_unstable();
            table
        });
        let index = table
            .binary_search_by_key(&character, |&(character, _)| character)
            .ok()?;
        let (_, byte) = table[index];
        Some(PageByte {
            page: self.number,
            byte,
        })
    }
}

impl CodePages {
    pub fn of(profile: &Profile, language: Emulation) -> Self {
        let pages = profile
            .code_pages_in(language)
            .iter()
            .map(|(&number, &page)| NumberedPage {
                number,
                page,
                by_character: OnceCell::new(),
            });
        Self(pages.collect())
    }

    /// Looks in the page `preferred`, and then for the first page that has the character.
    pub fn find(&self, character: char, preferred: Option<u8>) -> Option<PageByte> {
        let preferred = self.0.iter().find(|page| Some(page.number) == preferred);
        let mut pages = preferred.into_iter().chain(&self.0);
        pages.find_map(|page| page.find(character))
    }
}

/// The two bytes of a character in a double-byte font, or the four that GB18030 has for some.
pub fn double_byte(code: DoubleByteCode, character: char) -> Option<Vec<u8>> {
    let encoding = match code {
        DoubleByteCode::Jis | DoubleByteCode::EucJp => encoding_rs::EUC_JP,
        DoubleByteCode::ShiftJis => encoding_rs::SHIFT_JIS,
        DoubleByteCode::Gbk | DoubleByteCode::Gb18030 => encoding_rs::GB18030,
        DoubleByteCode::Big5 => encoding_rs::BIG5,
        DoubleByteCode::EucKr => encoding_rs::EUC_KR,
    };
    let mut buffer = [0; 4];
    let (bytes, _, unmappable) = encoding.encode(character.encode_utf8(&mut buffer));
    if unmappable {
        return None;
    }
    let mut bytes = bytes.into_owned();
    // A JIS code is its EUC-JP code with the high bit of each byte cleared.
    if code == DoubleByteCode::Jis {
        for byte in &mut bytes {
            *byte ^= 0x80;
        }
    }
    // The web's encodings have extensions that a printer's font lacks.
    let prints =
        bytes.len() > 1 && matches!(code.decode(&bytes), DoubleByteCharacter::Character(_));
    prints.then_some(bytes)
}

/// Splits text after its leading ASCII. That part needs no search, because every code page has it.
pub fn split_ascii(text: &str) -> (&str, &str) {
    if text.is_ascii() {
        return (text, "");
    }
    let length = text.bytes().take_while(u8::is_ascii).count();
    text.split_at(length)
}

/// How a message names a character.
pub fn describe(character: char) -> String {
    let shown = crate::text::harmless(&character.to_string());
    format!("{shown} (U+{:04X})", u32::from(character))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_page_in_use_is_kept_while_it_has_the_character() {
        let profile = crate::profile::built_in("epson-tm-t20").unwrap();
        let pages = CodePages::of(&profile, Emulation::EscPos);
        let found = |page, byte| Some(PageByte { page, byte });
        assert_eq!(pages.find('é', Some(16)), found(16, 0xE9));
        assert_eq!(pages.find('é', Some(17)), found(0, 0x82));
        assert_eq!(pages.find('🙂', Some(0)), None);
    }

    #[test]
    fn double_byte_codes_hold_only_what_the_font_has() {
        let jis = |character| double_byte(DoubleByteCode::Jis, character);
        assert_eq!(jis('亜'), Some(vec![0x30, 0x21]));
        assert_eq!(jis('ｱ'), None);
        assert_eq!(jis('한'), None);
        let korean = double_byte(DoubleByteCode::EucKr, '가');
        assert_eq!(korean, Some(vec![0xB0, 0xA1]));
    }
}
