//! Tells garbled text from real text, by whether its words could be words in any language.

use crate::font::{Script, is_thai_mark};

/// These stand beside words and numbers in real text, so they count as spaces do.
const PUNCTUATION: &str = "\u{A0}«»“”„‘’…–—¡¿·•°²³®©™ºª€£¥¢¤₪₫฿×½¼¾№§µ│║█■،؛؟";
/// A real Latin word of at least this many letters has one without an accent.
const ACCENTED_RUN: usize = 5;

/// Whether a good part of the characters beyond ASCII are in words that no language has.
pub fn is_garbled(text: &str) -> bool {
    let (odd, all) = count_odd_characters(text);
    odd > 0 && odd * 3 >= all
}

/// Whether it has letters beyond ASCII, and every word could be a word.
pub fn is_sound(text: &str) -> bool {
    let has_letters = text
        .chars()
        .any(|letter| !letter.is_ascii() && Script::of(letter).is_some());
    if !has_letters {
        return false;
    }
    let (odd, _) = count_odd_characters(text);
    odd == 0
}

/// Of the characters beyond ASCII, how many are in odd words, and how many there are in all.
fn count_odd_characters(text: &str) -> (usize, usize) {
    let is_separator = |character: char| match character {
        '\0'..='\x7F' => !character.is_ascii_alphanumeric(),
        // These are CJK punctuation and the full-width forms.
        '\u{3000}'..='\u{303F}' | '\u{FF01}'..='\u{FF65}' | '\u{FFE0}'..='\u{FFE6}' => true,
        _ => Script::of(character).is_none() && PUNCTUATION.contains(character),
    };
    let (mut odd, mut all) = (0, 0);
    for word in text.split(is_separator).filter(|word| !word.is_ascii()) {
        let word: Vec<char> = word.chars().collect();
        let count = word
            .iter()
            .filter(|character| !character.is_ascii())
            .count();
        all += count;
        if is_odd(&word) {
            odd += count;
        }
    }
    (odd, all)
}

/// Whether no language could have this word.
fn is_odd(word: &[char]) -> bool {
    let scripts: Vec<Script> = word.iter().copied().filter_map(Script::of).collect();
    let Some(&script) = scripts.first() else {
        return is_tangle_of_lines(word);
    };
    // Units such as kΩ mix scripts, and Asian text runs straight into Latin.
    let may_mix = word.iter().any(char::is_ascii_digit) && scripts.len() <= 2;
    let is_unspaced = |script: &Script| matches!(script, Script::Cjk | Script::Thai);
    let mixes_scripts = scripts.iter().any(|&other| other != script)
        && !may_mix
        && !scripts.iter().any(is_unspaced);
    let is_all_accents = script == Script::Latin
        && scripts.len() >= ACCENTED_RUN
        && !word.iter().any(char::is_ascii);
    mixes_scripts
        || is_all_accents
        || is_thai_mark(word[0])
        || has_stray_capital(word)
        || has_stray_symbol(word)
}

/// Names such as McDonald have a capital inside, but not an accented one after a small letter.
fn has_stray_capital(word: &[char]) -> bool {
    const LONGEST_UNIT: usize = 3;
    let is_stray = |pair: &[char]| {
        pair[0].is_lowercase() && pair[0] != 'ß' && pair[1].is_uppercase() && !pair[1].is_ascii()
    };
    let is_unit = word.iter().filter(|letter| letter.is_alphabetic()).count() <= LONGEST_UNIT
        && !word[0].is_ascii_alphabetic();
    !is_unit && word.windows(2).any(is_stray)
}

/// Whether it is a box-drawing character or a block.
pub fn is_line(character: char) -> bool {
    ('\u{2500}'..='\u{259F}').contains(&character)
}

/// A frame may touch a word at its ends, but no symbol stands inside one.
fn has_stray_symbol(word: &[char]) -> bool {
    let is_letter = |character: Option<&char>| {
        character.is_some_and(|&it| Script::of(it).is_some_and(|it| it != Script::Cjk))
    };
    for (index, &character) in word.iter().enumerate() {
        // Unicode counts the florin sign as a letter, but here it is a symbol.
        if (character.is_alphanumeric() && character != 'ƒ') || Script::of(character).is_some() {
            continue;
        }
        let before = index.checked_sub(1).and_then(|index| word.get(index));
        let after = word.get(index + 1);
        let is_ornament =
            matches!(character, '←'..='↓' | '─' | '═' | '▀'..='♯' | '√' | '±' | '≥' | '≤');
        let is_in_frame = is_line(character)
            && [before, after]
                .into_iter()
                .flatten()
                .any(|&it| matches!(it, '─' | '═'));
        let is_inside = is_letter(before) && is_letter(after);
        let touches = is_letter(before) || is_letter(after);
        if is_inside || (touches && !is_ornament && !is_in_frame) {
            return true;
        }
    }
    false
}

/// Whether a word is mostly corners and joints, of several kinds. A real frame is mostly straight line, and a real
/// pattern repeats one or two characters.
fn is_tangle_of_lines(word: &[char]) -> bool {
    let mut joints: Vec<char> = word
        .iter()
        .copied()
        .filter(|&it| ('┌'..='╬').contains(&it) && it != '═')
        .collect();
    let is_mostly_joints = joints.len() * 10 >= word.len() * 7;
    joints.sort_unstable();
    joints.dedup();
    is_mostly_joints && joints.len() >= 4
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn real_text_is_not_garbled() {
        let lines = [
            "Crème brûlée",
            "GRÖßE",
            "żółć",
            "Спасибо, 5 кВт",
            "Ευχαριστώ",
            "10kΩ 5µg",
            "│Tea│2.00│",
            "╔═╦═╗",
            "─┤Menu├─",
            "được",
        ];
        for line in lines {
            assert!(!is_garbled(line), "{line}");
        }
    }

    #[test]
    fn text_in_the_wrong_page_is_garbled() {
        for line in [
            "CafΘ",
            "CAF╔",
            "Mⁿller╒s",
            "╧≡ΦΓσ≥",
            "╤╧└╤╚┴╬",
            "Ïðèâåò",
            "Caf‚",
            "S├O PAULO",
        ] {
            assert!(is_garbled(line), "{line}");
        }
    }
}
