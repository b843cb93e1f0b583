//! Tells which language a paste is in, where that changes the bytes of its literals.

use std::collections::HashSet;

use super::lexer::{Lexer, TokenKind};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    C,
    CSharp,
    Go,
    Php,
    /// Kotlin and Dart, in whose ordinary strings `$name` is a variable.
    Kotlin,
    /// Python, JavaScript, Java and JSON agree on all that matters here.
    Unknown,
}

impl Dialect {
    /// Goes by the first token that only one of the languages has.
    pub fn of(text: &str) -> Self {
        let mut lexer = Lexer::new(text);
        let mut has_string_type = false;
        let mut variables = HashSet::new();
        while lexer.token.kind != TokenKind::End {
            let token = lexer.advance();
            let next = lexer.token;
            match (token.text, next.text) {
                ("<?php" | ".=", _) => return Self::Php,
                (name, _) if token.kind == TokenKind::Name && name.starts_with('$') => {
                    return Self::Php;
                }
                (".", _) if next.kind == TokenKind::String => return Self::Php,
                // Pascal assigns as Go does.
                (":=", _) if next.text.starts_with(['#', '\'']) => return Self::Unknown,
                (":=", _) | ("]", "byte" | "uint8") if !next.starts_line => return Self::Go,
                ("unsigned" | "uint8_t" | "std" | "#define", _) | ("char", "*") => return Self::C,
                ("char", _) if next.kind == TokenKind::Name && lexer.peek().text == "[" => {
                    return Self::C;
                }
                ("Encoding", ".") => return Self::CSharp,
                (name, "=") if token.kind == TokenKind::Name => {
                    variables.insert(name);
                }
                (string, _) if string.starts_with(['"', '\'']) => {
                    if names_a_variable(string, &variables) {
                        return Self::Kotlin;
                    }
                    // Only C# pads an escape to four digits.
                    let lower_case = string.to_ascii_lowercase();
                    if lower_case.contains("\\x001b") || lower_case.contains("\\x001d") {
                        return Self::CSharp;
                    }
                }
                // Go has this type too, so it decides only if nothing else does.
                ("string", _) if next.kind == TokenKind::Name => has_string_type = true,
                _ => {}
            }
        }
        if has_string_type {
            Self::CSharp
        } else {
            Self::Unknown
        }
    }

    /// Whether a string is the bytes of the source file, which is taken to be UTF-8.
    pub fn has_byte_strings(self) -> bool {
        matches!(self, Self::C | Self::Go | Self::Php)
    }
}

/// Whether the string holds `$name` or `${name}` for one of these variables.
fn names_a_variable(string: &str, variables: &HashSet<&str>) -> bool {
    string.split('$').skip(1).any(|after_dollar| {
        let mut words = after_dollar
            .trim_start_matches('{')
            .split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        words.next().is_some_and(|name| variables.contains(name))
    })
}
