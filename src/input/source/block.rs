//! The structure around statements: functions, classes, `try`, `using` and `with`.
//!
//! What runs once, from top to bottom, is read. What only handles errors is passed over. A loop or
//! a condition is refused, since its effect is known only by running it.

use super::SourceParser;
use super::lexer::{Lexer, TokenKind};
use crate::input::{TextError, TextResult};

/// The most tokens that are searched for the `{` that ends the head of a function or a class.
const LONGEST_HEAD: usize = 60;

impl<'a> SourceParser<'a> {
    /// Passes what opens or closes a block. Returns false if the statement here is of another kind.
    pub(super) fn pass_structure(&mut self) -> TextResult<'a, bool> {
        let first = self.lexer.token;
        let second = self.lexer.peek();
        match (first.text, second.text) {
            ("}" | "defer" | "export" | "async", _) => {
                self.lexer.advance();
            }
            ("try" | "finally", "{" | ":") | ("@", "Override") => {
                self.lexer.advance();
                self.lexer.advance();
            }
            ("catch", _) | ("if", "err") => self.skip_braced_block()?,
            ("except", _) => self.skip_indented_block(),
            ("if", "__name__") | ("with" | "def", _) => self.pass_python_head(),
            ("using", "(") => {
                self.lexer.advance();
                self.skip_arguments()?;
                self.lexer.take("{");
            }
            ("for" | "foreach" | "while" | "do" | "if" | "else" | "switch", _) => {
                let why = "tillroll does not run code, so it cannot follow a loop or a condition; paste the bytes \
                           that it sends";
                return Err(TextError::new(first.text, why));
            }
            _ => match self.after_definition_head() {
                Some(body) => self.lexer = body,
                None => return Ok(false),
            },
        }
        Ok(true)
    }

    /// Looks past `public void print() throws IOException {` or `class Commands {`.
    fn after_definition_head(&self) -> Option<Lexer<'a>> {
        let mut ahead = self.lexer.clone();
        let mut names = 0;
        let mut is_definition = false;
        for _ in 0..LONGEST_HEAD {
            let token = ahead.advance();
            match token.text {
                "{" => return is_definition.then_some(ahead),
                "class" | "namespace" | "object" => is_definition = true,
                // A call has one name before its bracket, and a definition has a type or a keyword too.
                "(" if names < 2 => return None,
                "(" => is_definition = true,
                "=" | ":=" | ";" | "new" | "return" | "" => return None,
                "." | "::" | "->" if !is_definition => return None,
                _ if token.kind == TokenKind::Name => names += 1,
                _ if names == 0 || token.kind != TokenKind::Symbol => return None,
                _ => {}
            }
            if ahead.token.starts_line && !matches!(ahead.token.text, "{" | "throws") {
                return None;
            }
        }
        None
    }

    /// Passes the rest of the line, and the docstring after it.
    fn pass_python_head(&mut self) {
        let is_function = self.lexer.advance().text == "def";
        while !self.lexer.token.starts_line && self.lexer.token.kind != TokenKind::End {
            let token = self.lexer.advance();
            if token.text == ":" && !is_function {
                break;
            }
            self.program.mark_used(token.text);
        }
        if is_function && self.lexer.token.text.starts_with("\"\"\"") {
            self.lexer.advance();
        }
    }

    fn skip_braced_block(&mut self) -> TextResult<'a, ()> {
        let mut depth = 0;
        loop {
            match self.lexer.token.text {
                "{" => depth += 1,
                "}" if depth <= 1 => return self.expect("}"),
                "}" => depth -= 1,
                "" => return Err(self.unexpected("}")),
                _ => {}
            }
            self.lexer.advance();
        }
    }

    fn skip_indented_block(&mut self) {
        let indent = self.lexer.advance().indent;
        while self.lexer.token.kind != TokenKind::End
            && (!self.lexer.token.starts_line || self.lexer.token.indent > indent)
        {
            self.lexer.advance();
        }
    }

    /// Passes the arguments of a call that opens, closes or waits for a connection. A function among
    /// them is called when the connection is ready, so its statements are read.
    pub(super) fn skip_arguments(&mut self) -> TextResult<'a, ()> {
        let mut depth = 0;
        let mut is_in_function = false;
        loop {
            match self.lexer.token.text {
                "(" => depth += 1,
                ")" if is_in_function && depth == 1 => return Err(self.unexpected("{")),
                ")" => depth -= 1,
                "=>" | "function" => is_in_function = true,
                "{" if std::mem::take(&mut is_in_function) => self.function_body()?,
                "" | "lambda" => return Err(self.unexpected(")")),
                name => self.program.mark_used(name),
            }
            self.lexer.advance();
            if depth == 0 {
                return Ok(());
            }
        }
    }

    /// Passes the arguments of a call that has no bearing on the job, such as one that logs.
    pub(super) fn ignore_arguments(&mut self) -> TextResult<'a, ()> {
        let mut depth = 0;
        loop {
            match self.lexer.token.text {
                "(" => depth += 1,
                ")" if depth <= 1 => return self.expect(")"),
                ")" => depth -= 1,
                "" => return Err(self.unexpected(")")),
                _ => {}
            }
            self.lexer.advance();
        }
    }

    /// Reads from the opening brace, and stops at the closing one.
    fn function_body(&mut self) -> TextResult<'a, ()> {
        self.descend()?;
        self.lexer.advance();
        while self.lexer.token.text != "}" {
            if self.lexer.token.kind == TokenKind::End {
                return Err(self.unexpected("}"));
            }
            self.statement()?;
        }
        self.depth -= 1;
        Ok(())
    }
}
