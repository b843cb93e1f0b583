//! Works out which encoding some text is really in, when it is not the one that the printer reads.

use std::collections::BTreeSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;

use super::garble;
use crate::font::{CjkLanguage, CodePage, DoubleByteCode, Script, is_full_width};

/// Text as its sender meant it.
#[derive(Debug)]
pub struct MeantText {
    pub text: String,
    /// The language, if it was sent in a double-byte code.
    pub double_byte: Option<CjkLanguage>,
}

impl MeantText {
    fn single_byte(text: String) -> Self {
        Self {
            text,
            double_byte: None,
        }
    }

    pub fn script(&self) -> Option<Script> {
        self.text
            .chars()
            .filter(|letter| !letter.is_ascii())
            .find_map(Script::of)
    }
}

pub fn in_page(bytes: &[u8], page: CodePage) -> String {
    bytes.iter().map(|&byte| page.character(byte)).collect()
}

/// The text, if these bytes are UTF-8 by design. A few bytes of real text can be valid UTF-8 by
/// chance: box lines, a short Cyrillic word, a hanzi.
pub fn as_utf8(bytes: &[u8], page: CodePage, is_double_byte: bool) -> Option<&str> {
    let text = str::from_utf8(bytes).ok()?;
    let others: Vec<char> = text
        .chars()
        .filter(|character| !character.is_ascii())
        .collect();
    if others.is_empty() || !others.iter().copied().all(is_seen_on_receipts) {
        return None;
    }
    let is_in_a_word = bytes
        .windows(2)
        .any(|pair| pair.iter().any(u8::is_ascii_alphabetic) && !pair.is_ascii());
    let may_be_chance = if is_double_byte {
        may_be_double_byte_text(&others)
    } else {
        may_be_text_in_page(bytes, page, &others)
    };
    (is_in_a_word || !may_be_chance).then_some(text)
}

/// Whether double-byte text could read as UTF-8 by chance, with `others` as its characters beyond ASCII.
fn may_be_double_byte_text(others: &[char]) -> bool {
    let full_width = others
        .iter()
        .filter(|&&character| is_full_width(character))
        .count();
    let has_currency_sign = others.contains(&'£') || others.contains(&'€');
    others.len() < 4 && full_width < 2 && !has_currency_sign
}

/// Whether the bytes print in `page` as a frame or a short word. `others` are their UTF-8 characters beyond ASCII.
fn may_be_text_in_page(bytes: &[u8], page: CodePage, others: &[char]) -> bool {
    const START_OF_GREEK: char = '\u{370}';
    let printed = in_page(bytes, page).replace(|character: char| character.is_ascii(), "");
    let is_frame = printed.chars().all(garble::is_line);
    let is_short_word = others.len() < 3
        && printed
            .chars()
            .all(|it| it > START_OF_GREEK && it.is_alphabetic());
    is_frame || is_short_word
}

fn is_seen_on_receipts(character: char) -> bool {
    matches!(
        character,
        '\u{A0}'..='\u{21B}' // Latin
            | '\u{300}'..='\u{4FF}' // combining accents, Greek and Cyrillic
            | '\u{5D0}'..='\u{6FF}' // Hebrew and Arabic
            | '\u{900}'..='\u{97F}' // Devanagari
            | '\u{E00}'..='\u{E7F}' // Thai
            | '\u{1EA0}'..='\u{1EFF}' // Vietnamese
            | '\u{2010}'..='\u{27BF}' // punctuation, currency signs, box drawing and other symbols
            | '\u{3000}'..='\u{30FF}' // CJK punctuation and kana
            | '\u{4E00}'..='\u{9FFF}' // CJK ideographs
            | '\u{AC00}'..='\u{D7A3}' // Hangul
            | '\u{FE0F}' // the selector of emoji style
            | '\u{FE70}'..='\u{FFEF}' // shaped Arabic, and full-width and half-width forms
            | '\u{1F300}'..='\u{1FAFF}' // emoji
    )
}

/// What was meant, if these bytes print as nonsense in `page` and as real text in something else.
pub fn instead_of_page(bytes: &[u8], page: CodePage) -> Option<MeantText> {
    let printed = in_page(bytes, page);
    if let Some(text) = with_currency_sign(bytes, &printed) {
        return Some(MeantText::single_byte(text));
    }
    if is_dos_rule(bytes)
        && printed
            .chars()
            .any(|it| !it.is_ascii() && it.is_alphabetic())
    {
        return Some(MeantText::single_byte(in_page(bytes, CodePage::Pc437)));
    }
    let is_wrong = garble::is_garbled(&printed) || has_words_of_blanks(bytes, page);
    if !is_wrong || is_chart(bytes) {
        return None;
    }
    // The detector knows nothing of the DOS pages, and needs more than an accent or two.
    let western = [CodePage::Wpc1252, CodePage::Pc858]
        .map(|page| MeantText::single_byte(in_page(bytes, page)));
    let others = [CodePage::Pc866, CodePage::Pc737, CodePage::Pc862]
        .map(|page| MeantText::single_byte(in_page(bytes, page)));
    let detected = detect(bytes, None);
    let is_confirmed = detected.as_ref().is_some_and(|meant| meant.text == printed);
    if is_confirmed && !(page == CodePage::Wpc1252 && has_dos_accent(bytes)) {
        return None;
    }
    // Latin text has a few accents among plain letters. Other scripts have runs of bytes beyond ASCII, and for those
    // the detector's guess is tried first.
    let is_in_runs = bytes.windows(3).any(|run| !run.iter().any(u8::is_ascii));
    let mut candidates = Vec::from(western);
    if let Some(detected) = detected {
        let rank = if is_in_runs { 0 } else { 1 };
        candidates.insert(rank, detected);
    }
    candidates.extend(others);
    candidates
        .into_iter()
        .find(|meant| garble::is_sound(&meant.text) && (is_in_runs || meant.double_byte.is_none()))
}

/// What was meant, if these bytes are in the double-byte code of another language.
pub fn instead_of_code(bytes: &[u8], code: DoubleByteCode) -> Option<MeantText> {
    /// A text with fewer bytes beyond ASCII than this reads well enough in several codes, so it is not judged.
    const TELLING_BYTES: usize = 12;
    if bytes.iter().filter(|byte| !byte.is_ascii()).count() < TELLING_BYTES {
        return None;
    }
    let country: &[u8] = match code.language() {
        CjkLanguage::Japanese => b"jp",
        CjkLanguage::SimplifiedChinese => b"cn",
        CjkLanguage::TraditionalChinese => b"tw",
        CjkLanguage::Korean => b"kr",
    };
    detect(bytes, Some(country)).filter(|meant| {
        meant
            .double_byte
            .is_some_and(|language| language != code.language())
    })
}

/// `country` is a top-level domain, which makes the detector favour that country's encoding.
fn detect(bytes: &[u8], country: Option<&[u8]>) -> Option<MeantText> {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let is_last_part = true;
    detector.feed(bytes, is_last_part);
    let encoding = detector.guess(country, Utf8Detection::Deny);
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
    Some(MeantText {
        text: text.into_owned(),
        double_byte: language_of(encoding),
    })
}

fn language_of(encoding: &'static Encoding) -> Option<CjkLanguage> {
    match encoding.name() {
        "Shift_JIS" | "EUC-JP" => Some(CjkLanguage::Japanese),
        "GBK" => Some(CjkLanguage::SimplifiedChinese),
        "Big5" => Some(CjkLanguage::TraditionalChinese),
        "EUC-KR" => Some(CjkLanguage::Korean),
        _ => None,
    }
}

/// The commonest accented letters of the DOS pages are signs in Windows-1252 that never follow a letter.
fn has_dos_accent(bytes: &[u8]) -> bool {
    let is_accent =
        |pair: &[u8]| pair[0].is_ascii_alphabetic() && matches!(pair[1], 0x81..=0x84 | 0x87..=0x8A);
    bytes.windows(2).any(is_accent)
}

/// Whether these bytes are one long line across the paper, as the DOS pages draw it.
fn is_dos_rule(bytes: &[u8]) -> bool {
    const SINGLE_LINE: u8 = 0xC4;
    const DOUBLE_LINE: u8 = 0xCD;
    let rule = bytes.trim_ascii();
    rule.len() >= 8
        && matches!(rule[0], SINGLE_LINE | DOUBLE_LINE)
        && rule.iter().all(|&byte| byte == rule[0])
}

/// Whether many different bytes print as nothing. A frame, unlike a word, repeats its bytes.
fn has_words_of_blanks(bytes: &[u8], page: CodePage) -> bool {
    let is_blank = |byte: &&u8| !byte.is_ascii() && page.character(**byte) == ' ';
    let blanks: BTreeSet<&u8> = bytes.iter().filter(is_blank).collect();
    let repeats = |run: &[u8]| run[0] == run[1] && run[1] == run[2] && !run.is_ascii();
    blanks.len() >= 5 && !bytes.windows(3).any(repeats)
}

/// A chart of a code page has its bytes in order.
pub fn is_chart(bytes: &[u8]) -> bool {
    let runs = bytes.chunk_by(|&byte, &next| byte.checked_add(1) == Some(next));
    runs.into_iter()
        .any(|run| run.len() >= 8 && !run.is_ascii())
}

/// Finds a pound or euro sign of another page, which prints as a lone oddity beside a price.
fn with_currency_sign(bytes: &[u8], printed: &str) -> Option<String> {
    let index = bytes.iter().position(|byte| !byte.is_ascii())?;
    let page = match (bytes[index], printed.chars().nth(index)?) {
        (0x80, 'Ç') | (0xA3, 'ú') => CodePage::Wpc1252,
        (0xD5, '╒' | 'ı' | 'Õ') | (0x9C, 'œ') => CodePage::Pc858,
        (0xA4, 'ñ' | '¤') => CodePage::Iso8859_15,
        _ => return None,
    };
    let (before, after) = (&bytes[..index], &bytes[index + 1..]);
    let touches_letter = [before.last(), after.first()]
        .into_iter()
        .flatten()
        .any(u8::is_ascii_alphabetic);
    let neighbours = [
        before.trim_ascii_end().last(),
        after.trim_ascii_start().first(),
    ];
    let is_beside_number = neighbours.into_iter().flatten().any(u8::is_ascii_digit);
    let is_only_oddity = bytes
        .iter()
        .all(|&byte| byte.is_ascii() || byte == bytes[index]);
    let has_price = bytes
        .windows(3)
        .any(|three| matches!(three, [b'0'..=b'9', b'.' | b',', b'0'..=b'9']));
    let is_part_of_price = has_price && is_beside_number && !touches_letter;
    (is_part_of_price && is_only_oddity).then(|| in_page(bytes, page))
}
