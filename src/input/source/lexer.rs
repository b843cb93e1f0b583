//! Splits source code into tokens. One set of rules serves all the languages, since jobs use so little of each.

/// Longer ones come first, so that `+=` is not read as `+`.
const LONG_SYMBOLS: [&str; 12] = [
    "<?php", "...", "+=", ".=", ":=", "::", "->", "=>", "<<", ">>", "//", "?>",
];

/// The letters that may stand before a quote, in lower case.
const STRING_PREFIXES: [&str; 10] = ["b", "r", "u", "f", "br", "rb", "u8", "@", "$", ""];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    Name,
    Number,
    /// The token's text includes the string's prefix and its quotes.
    String,
    /// Pascal's `#27`.
    Character,
    /// A string or comment that runs to the end of the text.
    Unclosed,
    Symbol,
    End,
}

#[derive(Debug, Clone, Copy)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub starts_line: bool,
    /// How many blanks come before the token. It is meaningful only if the token starts a line.
    pub indent: usize,
}

/// A place in the text. To look ahead, advance a copy.
#[derive(Debug, Clone)]
pub struct Lexer<'a> {
    pub token: Token<'a>,
    /// What follows the token.
    rest: &'a str,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut lexer = Self {
            token: Token {
                kind: TokenKind::End,
                text: &text[..0],
                starts_line: true,
                indent: 0,
            },
            rest: text,
        };
        lexer.advance();
        lexer
    }

    /// Moves on, and returns the token that it has passed.
    pub fn advance(&mut self) -> Token<'a> {
        let passed = self.token;
        let touches_name = passed.kind == TokenKind::Name && self.rest.starts_with('\'');
        let before = self.rest;
        let starts_line = self.skip_blanks_and_comments();
        let skipped = &before[..before.len() - self.rest.len()];
        let (kind, length) = if touches_name {
            // It is an apostrophe, as in "Joe's".
            (TokenKind::Symbol, 1)
        } else {
            measure_token(self.rest)
        };
        let (text, rest) = self.rest.split_at(length);
        self.rest = rest;
        self.token = Token {
            kind,
            text,
            starts_line,
            indent: skipped.rsplit('\n').next().map_or(0, str::len),
        };
        passed
    }

    /// The token after the present one.
    pub fn peek(&self) -> Token<'a> {
        let mut ahead = self.clone();
        ahead.advance();
        ahead.token
    }

    /// Moves on if the present token is `text`.
    pub fn take(&mut self, text: &str) -> bool {
        let is_there = self.token.text == text;
        if is_there {
            self.advance();
        }
        is_there
    }

    /// Passes the present token and the text up to `end`, and returns that text.
    pub fn take_text_until(&mut self, end: char) -> Option<&'a str> {
        let (text, rest) = self.rest.split_once(end)?;
        self.rest = rest;
        self.advance();
        Some(text)
    }

    pub fn following_text(&self) -> &'a str {
        self.rest
    }

    /// Returns whether a line ended on the way.
    fn skip_blanks_and_comments(&mut self) -> bool {
        let mut line_ended = false;
        loop {
            let rest = self.rest;
            // C and Python go on to the next line after a backslash, and Visual Basic after an underscore.
            if let Some(after) = rest.strip_prefix("\\\n").or(rest.strip_prefix("_\n")) {
                self.rest = after;
            } else if let Some(after) = rest.strip_prefix(is_blank) {
                line_ended |= rest.starts_with('\n');
                self.rest = after;
            } else if let Some((_, after)) =
                rest.strip_prefix("/*").and_then(|r| r.split_once("*/"))
            {
                self.rest = after;
            } else if self.is_at_line_comment(line_ended) {
                self.rest = &rest[rest.find('\n').unwrap_or(rest.len())..];
            } else {
                return line_ended;
            }
        }
    }

    /// Pascal writes ESC as `#27` or `#$1B`, in places where no comment would start.
    fn is_at_pascal_character(&self) -> bool {
        let previous = self.token.text;
        let touches_previous = previous.as_bytes().as_ptr_range().end == self.rest.as_ptr();
        let digits = self.rest[1..].trim_start_matches('$');
        let after = digits.trim_start_matches(|c: char| c.is_ascii_hexdigit());
        let is_whole = after
            .trim_start_matches(' ')
            .starts_with(['#', '\'', '+', ';', ')', '\n'])
            || after.is_empty();
        let is_in_expression = matches!(previous, "+" | ":=" | "(") || touches_previous;
        digits.starts_with(|c: char| c.is_ascii_digit()) && is_whole && is_in_expression
    }

    fn is_at_line_comment(&self, line_ended: bool) -> bool {
        // Visual Basic's comments start with a quote, which is then never closed.
        if let Some(after) = self.rest.strip_prefix("' ") {
            let ends_statement = line_ended || self.token.text == ")" || self.token.text.is_empty();
            return ends_statement
                && after.chars().find(|c| matches!(c, '\'' | '\n')) != Some('\'');
        }
        let Some(after) = self.rest.strip_prefix("//") else {
            return self.rest.starts_with('#')
                && !self.rest.starts_with("#define ")
                && !self.is_at_pascal_character();
        };
        // Python divides with `//`, as in `length // 256`.
        let follows_operand = self.token.kind == TokenKind::Name || self.token.text == ")";
        let divisor = after.trim_start_matches(' ');
        let after_divisor = divisor.trim_start_matches(|c: char| c.is_ascii_hexdigit() || c == 'x');
        let is_number = divisor.starts_with(|c: char| c.is_ascii_digit());
        let ends_there = after_divisor
            .trim_start_matches(' ')
            .starts_with([')', ']', ',', '\n', '%', '&', '#']);
        let is_division = follows_operand && is_number && ends_there;
        line_ended || !is_division
    }
}

/// Web pages add spaces of no width to what is copied from them.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}')
}

/// The kind of the token that `text` starts with, and its length in bytes.
fn measure_token(text: &str) -> (TokenKind, usize) {
    let Some(first) = text.chars().next() else {
        return (TokenKind::End, 0);
    };
    let word_length = |from: usize| {
        let after =
            text[from..].trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        text.len() - after.len()
    };
    if first.is_ascii_digit() || text.starts_with("&H") {
        return (TokenKind::Number, word_length(1));
    }
    if let Some(string) = measure_string(text) {
        return string;
    }
    if first == '#' && !text.starts_with("#define") {
        let prefix = if text.starts_with("#$") { "#$" } else { "#" };
        return (TokenKind::Character, word_length(prefix.len()));
    }
    if text.starts_with("Chr$(") || text.starts_with("CHR$(") {
        return (TokenKind::Name, "Chr$".len());
    }
    if first.is_ascii_alphabetic() || matches!(first, '_' | '$' | '#') {
        return (TokenKind::Name, word_length(1));
    }
    if text.starts_with("/*") {
        return (TokenKind::Unclosed, text.len());
    }
    let long = LONG_SYMBOLS.iter().find(|symbol| text.starts_with(*symbol));
    (
        TokenKind::Symbol,
        long.map_or(first.len_utf8(), |symbol| symbol.len()),
    )
}

/// A string token, taken apart.
pub struct Quoted<'a> {
    /// In lower case.
    pub prefix: &'static str,
    pub quote: &'static str,
    /// All that follows the opening quote.
    pub rest: &'a str,
}

impl<'a> Quoted<'a> {
    pub fn split(text: &'a str) -> Option<Self> {
        for prefix in STRING_PREFIXES {
            let Some((start, after)) = text.split_at_checked(prefix.len()) else {
                continue;
            };
            if !start.eq_ignore_ascii_case(prefix) {
                continue;
            }
            for quote in ["\"\"\"", "'''", "\"", "'", "`"] {
                if let Some(rest) = after.strip_prefix(quote) {
                    return Some(Self {
                        prefix,
                        quote,
                        rest,
                    });
                }
            }
        }
        None
    }
}

fn measure_string(text: &str) -> Option<(TokenKind, usize)> {
    let Quoted {
        prefix,
        quote,
        rest,
    } = Quoted::split(text)?;
    let body = rest.as_bytes();
    // C# has no escapes after `@`, and writes a quote there as two.
    let escape: &[u8] = if prefix == "@" { b"\"\"" } else { b"\\" };
    let mut index = 0;
    while index < body.len() {
        if body[index..].starts_with(escape) {
            index += 2;
        } else if body[index..].starts_with(quote.as_bytes()) {
            return Some((
                TokenKind::String,
                text.len() - rest.len() + index + quote.len(),
            ));
        } else {
            index += 1;
        }
    }
    Some((TokenKind::Unclosed, text.len()))
}
