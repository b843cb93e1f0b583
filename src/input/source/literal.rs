//! The values of numbers and strings, by the rules of their language.

use super::dialect::Dialect;
use super::lexer::Quoted;
use super::value::{Text, Value, unclear_character};
use crate::input::{TextError, TextResult};

pub fn number(token: &str, dialect: Dialect) -> TextResult<'_, i64> {
    let plain = token.replace('_', "").to_ascii_lowercase();
    let plain = plain.trim_end_matches("u8").trim_end_matches(['u', 'l']);
    let (digits, radix) = match plain.split_at_checked(2) {
        Some(("0x" | "&h", digits)) => (digits, 16),
        Some(("0o", digits)) => (digits, 8),
        Some(("0b", digits)) if !digits.is_empty() => (digits, 2),
        Some(_) if plain.starts_with('0') && dialect != Dialect::CSharp => (plain, 8),
        _ => (plain, 10),
    };
    i64::from_str_radix(digits, radix).map_err(|_| {
        TextError::new(
            token,
            "this is not a number that can be read; put 0x before a hex one",
        )
    })
}

/// `token` is `#27` or `#$1B`.
pub fn pascal_character(token: &str) -> TextResult<'_, Value<'_>> {
    let code = match token.strip_prefix("#$") {
        Some(digits) => i64::from_str_radix(digits, 16),
        None => token.trim_start_matches('#').parse(),
    };
    let code = code.map_err(|_| TextError::new(token, "this is not a character's number"))?;
    Value::character(code, token)
}

/// A backslash and what belongs to it.
pub struct Escape {
    pub code: u32,
    pub length: usize,
    /// Whether it names a character, as `\u` does, and not a byte.
    is_unicode: bool,
}

impl Escape {
    /// `text` starts with the backslash.
    pub fn read(text: &str, dialect: Dialect) -> TextResult<'_, Self> {
        let letter = text[1..].chars().next().unwrap_or_default();
        let code = match letter.to_ascii_lowercase() {
            'x' => return Self::read_hex(text, dialect),
            'u' => return Self::read_unicode(text, dialect),
            '0' if dialect == Dialect::CSharp => 0,
            '0'..='7' => return Self::read_digits(text, 1, 3, 8),
            'a' => 0x07,
            'b' => 0x08,
            'e' => 0x1B,
            'f' => 0x0C,
            'n' => 0x0A,
            'r' => 0x0D,
            't' => 0x09,
            'v' => 0x0B,
            '\\' | '\'' | '"' | '`' | '/' | '$' | '?' => u32::from(letter),
            _ => {
                let why = "this is not an escape that tillroll knows; write \\\\ for a backslash";
                return Err(TextError::new(text, why));
            }
        };
        Ok(Self {
            code,
            length: 2,
            is_unicode: false,
        })
    }

    fn read_hex(text: &str, dialect: Dialect) -> TextResult<'_, Self> {
        let most_digits = match dialect {
            Dialect::C => 8,
            Dialect::CSharp => 4,
            _ => 2,
        };
        let escape = Self::read_digits(text, 2, most_digits, 16)?;
        if escape.code > 0xFF {
            let why = format!(
                "in C and C#, \\x takes the hex digits that follow it too, so {} is one character and not a byte; \
                 close the string after two digits, and open another",
                &text[..escape.length]
            );
            return Err(TextError::new(text, why));
        }
        Ok(escape)
    }

    fn read_unicode(text: &str, dialect: Dialect) -> TextResult<'_, Self> {
        let mut escape;
        let is_whole;
        if text[2..].starts_with('{') {
            escape = Self::read_digits(text, 3, 6, 16)?;
            is_whole = text[escape.length..].starts_with('}');
            escape.length += 1;
        } else if dialect == Dialect::Php {
            let why = "PHP does not read this as an escape; write it with \\x";
            return Err(TextError::new(text, why));
        } else {
            let is_long = text.starts_with("\\U0000") || text.starts_with("\\U0001");
            let digits = if is_long { 8 } else { 4 };
            escape = Self::read_digits(text, 2, digits, 16)?;
            is_whole = escape.length == 2 + digits;
        }
        if !is_whole {
            return Err(TextError::new(text, "this escape lacks digits"));
        }
        escape.is_unicode = true;
        Ok(escape)
    }

    /// Reads up to `most` digits, which begin at the index `start` of the escape.
    fn read_digits(text: &str, start: usize, most: usize, radix: u32) -> TextResult<'_, Self> {
        let digits = text[start..]
            .chars()
            .take(most)
            .take_while(|c| c.is_digit(radix));
        let length = start + digits.count();
        let code = u32::from_str_radix(&text[start..length], radix)
            .map_err(|_| TextError::new(text, "this escape lacks digits"))?;
        Ok(Self {
            code,
            length,
            is_unicode: false,
        })
    }
}

/// One part of a string. There are several only where the language lets variables stand inside a string.
pub enum StringPart<'a> {
    Literal(Value<'a>),
    Variable(&'a str),
}

/// Reads a string token, a part at a time.
pub struct StringReader<'a> {
    rest: &'a str,
    prefix: &'static str,
    quote: &'static str,
    dialect: Dialect,
}

impl<'a> StringReader<'a> {
    pub fn new(token: &'a str, dialect: Dialect) -> Option<Self> {
        let Quoted {
            prefix,
            quote,
            rest,
        } = Quoted::split(token)?;
        Some(Self {
            rest: rest.strip_suffix(quote)?,
            prefix,
            quote,
            dialect,
        })
    }

    pub fn next_part(&mut self) -> TextResult<'a, Option<StringPart<'a>>> {
        if self.rest.is_empty() {
            return Ok(None);
        }
        if self.is_at_variable() {
            return Ok(Some(StringPart::Variable(self.read_variable()?)));
        }
        let mut text = Text::default();
        while let Some(character) = self.rest.chars().next() {
            if self.is_at_variable() {
                break;
            }
            let length = if let Some(doubled) = self.doubled_character() {
                text.string.push(doubled);
                2
            } else if character == '\\' && self.has_escapes() {
                self.push_escape(&mut text)?
            } else {
                self.push_character(character, &mut text);
                character.len_utf8()
            };
            self.rest = &self.rest[length..];
        }
        if self.prefix.contains('b') || self.dialect.has_byte_strings() {
            let bytes = Value::Text(text).into_bytes(self.rest)?;
            return Ok(Some(StringPart::Literal(Value::Bytes(bytes))));
        }
        Ok(Some(StringPart::Literal(Value::Text(text))))
    }

    fn is_php_single_quoted(&self) -> bool {
        self.dialect == Dialect::Php && self.quote == "'"
    }

    fn has_escapes(&self) -> bool {
        let is_go_raw = self.dialect == Dialect::Go && self.quote == "`";
        !(self.prefix.contains(['r', '@']) || is_go_raw || self.is_php_single_quoted())
    }

    /// Python's f-strings and C#'s `$"…"` hold variables in braces.
    fn has_braced_variables(&self) -> bool {
        self.prefix == "f" || (self.prefix == "$" && self.quote == "\"")
    }

    /// The character that the next two stand for, in a string that has such pairs.
    fn doubled_character(&self) -> Option<char> {
        match self.rest.get(..2)? {
            "{{" if self.has_braced_variables() => Some('{'),
            "}}" if self.has_braced_variables() => Some('}'),
            "\"\"" if self.prefix == "@" => Some('"'),
            "\\\\" if self.is_php_single_quoted() => Some('\\'),
            "\\'" if self.is_php_single_quoted() => Some('\''),
            _ => None,
        }
    }

    fn is_at_variable(&self) -> bool {
        let is_php = self.dialect == Dialect::Php && self.quote == "\"";
        let is_template = self.quote == "`" && self.dialect != Dialect::Go;
        let takes_dollar = is_php || (self.dialect == Dialect::Kotlin && self.prefix.is_empty());
        match self.rest.as_bytes() {
            [b'$', b'{', ..] => takes_dollar || is_template,
            [b'$', next, ..] => takes_dollar && (next.is_ascii_alphabetic() || *next == b'_'),
            [b'{', b'$', ..] => is_php,
            [b'{', next, ..] => self.has_braced_variables() && *next != b'{',
            _ => false,
        }
    }

    fn read_variable(&mut self) -> TextResult<'a, &'a str> {
        let start = self.rest;
        let braced = start.strip_prefix("${").or(start.strip_prefix('{'));
        let from_name = braced.unwrap_or(start);
        let after = from_name.strip_prefix('$').unwrap_or(from_name);
        let after = after.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        self.rest = after;
        if braced.is_some() {
            let why = "only the name of a variable can be read inside a string; write its value";
            self.rest = after.strip_prefix('}').ok_or(TextError::new(start, why))?;
        }
        let name = &from_name[..from_name.len() - after.len()];
        if self.dialect == Dialect::Kotlin {
            return Ok(name.trim_start_matches('$'));
        }
        Ok(name)
    }

    /// Returns the length of the escape.
    fn push_escape(&self, text: &mut Text<'a>) -> TextResult<'a, usize> {
        if self.rest.starts_with("\\\n") {
            return Ok(2);
        }
        let escape = Escape::read(self.rest, self.dialect)?;
        let character = char::from_u32(escape.code).ok_or_else(|| unclear_character(self.rest))?;
        if escape.code > 0xFF || (escape.is_unicode && self.dialect.has_byte_strings()) {
            self.push_character(character, text);
        } else {
            text.string.push(character);
        }
        Ok(escape.length)
    }

    fn push_character(&self, character: char, text: &mut Text<'a>) {
        if self.dialect.has_byte_strings() {
            let mut buffer = [0; 4];
            let bytes = character.encode_utf8(&mut buffer).bytes();
            text.string.extend(bytes.map(char::from));
            return;
        }
        if !character.is_ascii() {
            text.first_unclear.get_or_insert(self.rest);
        }
        text.string.push(character);
    }
}
