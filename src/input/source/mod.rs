//! Jobs pasted from source code: the arrays and strings of C, C#, Java, Go, PHP, Python and JavaScript, JSON, and what
//! Node prints for a buffer.
//!
//! No code is run. A small reader works out literals, variables, arithmetic and the calls that turn text into bytes,
//! and refuses anything else at its place, since skipping it could leave out part of the job.

mod block;
mod call;
mod dialect;
mod expression;
mod function;
mod lexer;
mod literal;
mod method;
mod object;
mod program;
mod statement;
mod value;

pub use self::dialect::Dialect;
use self::lexer::{Lexer, TokenKind};
pub use self::literal::Escape;
use self::program::Program;
pub use self::value::to_byte;
pub use self::value::unclear_character;
use super::{TextError, TextResult};
use crate::text::harmless;

/// Deeper nesting than this is refused before it can exhaust the stack.
const DEEPEST_NESTING: usize = 40;

struct SourceParser<'a> {
    lexer: Lexer<'a>,
    dialect: Dialect,
    program: Program<'a>,
    /// How many expressions and functions the present one is inside.
    depth: usize,
}

pub fn parse(text: &str) -> TextResult<'_, Vec<u8>> {
    let mut parser = SourceParser {
        lexer: Lexer::new(text),
        dialect: Dialect::of(text),
        program: Program::default(),
        depth: 0,
    };
    while parser.lexer.token.kind != TokenKind::End {
        parser.statement()?;
    }
    parser.program.into_job()
}

/// Whether an escape stands outside all quotes and comments, as it never does in code.
pub fn has_bare_backslash(text: &str) -> bool {
    let mut lexer = Lexer::new(text);
    while lexer.token.kind != TokenKind::End {
        if lexer.token.text == "\\" && !starts_with_namespace(lexer.following_text()) {
            return true;
        }
        lexer.advance();
    }
    false
}

/// PHP separates the names of its namespaces with backslashes, and starts each with a capital. `\X` is a hex escape.
fn starts_with_namespace(after_backslash: &str) -> bool {
    match after_backslash.as_bytes() {
        [b'X', ..] => false,
        [first, second, ..] => first.is_ascii_uppercase() && second.is_ascii_lowercase(),
        _ => false,
    }
}

impl<'a> SourceParser<'a> {
    /// Goes one level deeper. The caller lowers `depth` again when it is done.
    fn descend(&mut self) -> TextResult<'a, ()> {
        self.depth += 1;
        if self.depth > DEEPEST_NESTING {
            return Err(TextError::new(
                self.lexer.token.text,
                "this is nested too deeply",
            ));
        }
        Ok(())
    }

    fn expect(&mut self, symbol: &str) -> TextResult<'a, ()> {
        if self.lexer.take(symbol) {
            return Ok(());
        }
        Err(self.unexpected(symbol))
    }

    /// The error for the present token, where `wanted` should be.
    fn unexpected(&self, wanted: &str) -> TextError<'a> {
        let token = self.lexer.token;
        let why = match token.text {
            _ if token.kind == TokenKind::End => {
                format!("the text ends where {wanted} should be; some of it is missing")
            }
            _ if token.kind == TokenKind::Unclosed => {
                "this string or comment is never closed".to_owned()
            }
            "..." | "…" => SHORTENED.to_owned(),
            "“" | "”" | "‘" | "’" => {
                "this is a curly quote, as web pages write them; use a straight one".to_owned()
            }
            text => {
                let start: String = text.chars().take(20).collect();
                format!("{wanted} should be here, not {}", harmless(&start))
            }
        };
        TextError::new(token.text, why)
    }
}

const SHORTENED: &str = "some bytes were left out here; print the whole job, for example as hex";
