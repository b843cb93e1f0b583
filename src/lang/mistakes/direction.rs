//! Spots Hebrew and Arabic that is sent as it is stored. A printer puts each character to the right
//! of the last, and never joins letters, so the sender has to do both jobs.

use unicode_normalization::UnicodeNormalization;

use crate::font::Script;

/// Words that receipts have, and whose letters alone do not show which way they run.
const COMMON_WORDS: [&str; 22] = [
    "תודה",
    "רבה",
    "קבלה",
    "חשבונית",
    "מחיר",
    "כמות",
    "שעה",
    "אשראי",
    "הזמנה",
    "הנחה",
    "קפה",
    "חלב",
    "סהכ",
    "מעמ",
    "פריט",
    "קופה",
    "شكرا",
    "مرحبا",
    "مجموع",
    "سعر",
    "تاريخ",
    "نقدا",
];
const HEBREW_FINAL_LETTERS: [char; 5] = ['ך', 'ם', 'ן', 'ף', 'ץ'];

/// The message of the warning, if this text will not read as it should.
pub fn check(text: &str) -> Option<&'static str> {
    let script = text
        .chars()
        .filter_map(Script::of)
        .find(|it| matches!(it, Script::Hebrew | Script::Arabic))?;
    if script == Script::Arabic && has_unshaped_word(text) {
        return Some(
            "this Arabic is not shaped, so its letters print apart, and from left to right; shape \
             it and reverse each line before sending it in PC864, or print it as a picture",
        );
    }
    if !is_in_reading_order(text, script) {
        return None;
    }
    Some(match script {
        Script::Hebrew => {
            "this Hebrew is in reading order, and the printer goes from left to right, so it prints \
             backwards; reverse each line before sending it (but not its numbers), or print it as a picture"
        }
        _ => {
            "this Arabic is in reading order, and the printer goes from left to right, so it prints \
             backwards; reverse each line before sending it (but not its numbers), or print it as a picture"
        }
    })
}

/// Shaped text is made of Unicode's presentation forms, and not of the plain letters.
fn has_unshaped_word(text: &str) -> bool {
    let is_plain_letter = |character: char| ('\u{621}'..='\u{64A}').contains(&character);
    text.split(|character| !is_plain_letter(character))
        .any(|word| word.chars().count() >= 3)
}

fn is_in_reading_order(text: &str, script: Script) -> bool {
    let plain: String = text.nfkc().filter(|&character| character != '"').collect();
    let (mut forwards, mut backwards) = (0, 0);
    for word in plain.split(|character| Script::of(character) != Some(script)) {
        forwards += signs_of_reading_order(word);
        backwards += signs_of_reading_order(&word.chars().rev().collect::<String>());
    }
    forwards > backwards
}

/// Scores a word by the signs that it runs in reading order. A certain sign counts twice as much as a likely one.
fn signs_of_reading_order(word: &str) -> usize {
    if word.chars().count() < 2 {
        return 0;
    }
    let is_certain =
        COMMON_WORDS.contains(&word) || word.ends_with(HEBREW_FINAL_LETTERS) || word.ends_with('ة');
    let is_likely = word.chars().count() > 3 && (word.ends_with("ות") || word.starts_with("ال"));
    2 * usize::from(is_certain) + usize::from(is_likely)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hebrew_is_wrong_only_in_reading_order() {
        for line in ["תודה", "לחם 5.50", "סה\"כ לתשלום", "עוגיות"] {
            assert!(check(line).is_some(), "{line}");
            assert_eq!(
                check(&line.chars().rev().collect::<String>()),
                None,
                "{line}"
            );
        }
    }
}
