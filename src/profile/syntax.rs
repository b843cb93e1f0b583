//! The text of a RON file: parsing it, and finding the place to point at in an error.

use ron::extensions::Extensions;
use serde::de::DeserializeOwned;

use crate::text::file::Position;
use crate::text::suggest;

/// Something wrong with a profile.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Mistake {
    pub location: MistakeLocation,
    pub why: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum MistakeLocation {
    Exactly(Position),
    /// Words to find one after another, such as `remove`, `commands`, `ESC r`. A parsed value does
    /// not remember where it was written, so it has to be found again.
    Words(Vec<String>),
}

impl Mistake {
    pub fn at(words: &[&str], why: impl Into<String>) -> Self {
        Self {
            location: MistakeLocation::Words(words.iter().map(|&word| word.to_owned()).collect()),
            why: why.into(),
        }
    }

    /// Where the mistake is in `text`. For `Words`, that is the last word that can be found, or else the file's start.
    pub fn position(&self, text: &str) -> Position {
        let words = match &self.location {
            MistakeLocation::Exactly(position) => return *position,
            MistakeLocation::Words(words) => words,
        };
        let mut found = 0;
        let mut search_from = 0;
        for word in words {
            if let Some(index) = find_word(text, search_from, word) {
                found = index;
                search_from = index + word.len();
            }
        }
        Position::of(text, found)
    }
}

pub fn from_ron<T: DeserializeOwned>(text: &str) -> Result<T, Mistake> {
    let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    options.from_str(text).map_err(|error| match error.code {
        ron::Error::NoSuchStructField {
            expected, found, ..
        } => {
            let hint = suggest(&found, expected.iter().copied());
            Mistake::at(&[&found], format!("there is no field `{found}`. {hint}"))
        }
        other => Mistake {
            location: MistakeLocation::Exactly(Position {
                line: error.span.start.line,
                column: error.span.start.col,
            }),
            why: other.to_string(),
        },
    })
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The index of the next use of a whole word, outside lines that are comments.
fn find_word(text: &str, from: usize, word: &str) -> Option<usize> {
    let mut line_start = from;
    for line in text[from..].split_inclusive('\n') {
        if !line.trim_start().starts_with("//") {
            for (index, _) in line.match_indices(word) {
                let is_whole = !line[..index].ends_with(is_word_character)
                    && !line[index + word.len()..].starts_with(is_word_character);
                if is_whole {
                    return Some(line_start + index);
                }
            }
        }
        line_start += line.len();
    }
    None
}

/// Turns `WIDTH_DOTS:` into `width_dots:`. The text keeps its length, so the positions in errors stay right.
pub fn lower_field_names(text: &str) -> String {
    let mut lowered = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let mut in_string = false;
        for piece in line.split_inclusive(['"', ':']) {
            match piece.strip_suffix(':') {
                Some(before_colon) if !in_string => {
                    lowered += &lower_last_word(before_colon);
                    lowered.push(':');
                }
                _ => lowered += piece,
            }
            if ends_with_unescaped_quote(piece) {
                in_string = !in_string;
            }
        }
    }
    lowered
}

fn ends_with_unescaped_quote(text: &str) -> bool {
    let Some(before_quote) = text.strip_suffix('"') else {
        return false;
    };
    let backslashes = before_quote.len() - before_quote.trim_end_matches('\\').len();
    backslashes.is_multiple_of(2)
}

/// A word with small letters in it is left alone, because it may be a map's key such as `Ean8`.
fn lower_last_word(text: &str) -> String {
    let start = text.trim_end().trim_end_matches(is_word_character).len();
    let (before, word) = text.split_at(start);
    if word.contains(|character: char| character.is_ascii_lowercase()) {
        text.to_owned()
    } else {
        before.to_owned() + &word.to_ascii_lowercase()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_field_names_in_capitals_are_lowered() {
        assert_eq!(
            lower_field_names("(WIDTH_DOTS : 1, NAME: \"A: B\", lengths: {UpcA: [1]})"),
            "(width_dots : 1, name: \"A: B\", lengths: {UpcA: [1]})"
        );
    }

    #[test]
    fn an_escaped_quote_does_not_end_a_string() {
        assert_eq!(
            lower_field_names(r#"(NAME: "3\" WIDE: \\", DPI: 1)"#),
            r#"(name: "3\" WIDE: \\", dpi: 1)"#
        );
    }

    #[test]
    fn words_are_found_whole_in_order_and_outside_comments() {
        let text = "// dpi\n(max_dpi: 1, dpi: 2,\n add: (dpi: 3))";
        let position = |words| Mistake::at(words, "").position(text).to_string();
        assert_eq!(position(&["dpi"]), "line 2, column 14");
        assert_eq!(position(&["add", "dpi"]), "line 3, column 8");
        assert_eq!(position(&["add", "absent"]), "line 3, column 2");
        assert_eq!(position(&["absent"]), "line 1, column 1");
    }
}
