//! Statements: declarations, assignments, and additions to a variable.

use super::SourceParser;
use super::call::is_append;
use super::lexer::{Lexer, TokenKind};
use super::program::unknown_name;
use super::value::Value;
use crate::input::{TextError, TextResult};

/// The most tokens that are searched for the `=` of a declaration.
const LONGEST_DECLARATION: usize = 24;

/// Lines that start with these say nothing about the job.
const IMPORTS: [&str; 6] = ["import", "from", "use", "using", "package", "require"];

/// The left side of an assignment.
struct Target<'a> {
    name: &'a str,
    /// A copy of the lexer that stands at the `=` or `+=`.
    operator: Lexer<'a>,
}

impl<'a> SourceParser<'a> {
    pub(super) fn statement(&mut self) -> TextResult<'a, ()> {
        let first = self.lexer.token;
        if matches!(
            first.text,
            ";" | "," | "<?php" | "?>" | "return" | "echo" | "await"
        ) {
            self.lexer.advance();
            return Ok(());
        }
        if self.pass_structure()? {
            return Ok(());
        }
        if IMPORTS.contains(&first.text) && self.lexer.peek().text != "(" && self.target().is_none()
        {
            self.skip_import();
            return Ok(());
        }
        // Go lists its imports in brackets, and PowerShell writes a type in square ones before a variable.
        if self.lexer.take("import") {
            return self.ignore_arguments();
        }
        if first.text == "[" && self.lexer.following_text().starts_with("byte[]]") {
            while !self.lexer.token.text.starts_with('$') && self.lexer.token.kind != TokenKind::End
            {
                self.lexer.advance();
            }
            return Ok(());
        }

        if self.lexer.take("#define") {
            let name = self.lexer.advance().text;
            let value = self.expression()?;
            self.program.define(name, value);
        } else if first.text == "define" && self.lexer.peek().text == "(" {
            self.define_php_constant()?;
        } else if self.is_at_element_assignment() {
            self.assign_element()?;
        } else if let Some(target) = self.target() {
            self.assign(target)?;
        } else if self.is_at_append() {
            self.append_by_calls()?;
        } else {
            let value = self.expression()?;
            self.program.add(first.text, value);
        }

        let next = self.lexer.token;
        let is_next_list = matches!(first.text, "[" | "{" | "<") && next.text == first.text;
        if next.starts_line || is_next_list || matches!(next.text, ";" | "," | "}" | "?>" | "") {
            return Ok(());
        }
        Err(self.unexpected("the end of the statement"))
    }

    /// As in `define('ESC', "\x1b")`.
    fn define_php_constant(&mut self) -> TextResult<'a, ()> {
        self.lexer.advance();
        self.expect("(")?;
        let name = self.lexer.advance().text.trim_matches(['"', '\'']);
        self.expect(",")?;
        let value = self.expression()?;
        self.program.define(name, value);
        self.expect(")")
    }

    fn skip_import(&mut self) {
        self.lexer.advance();
        while !self.lexer.token.starts_line && !matches!(self.lexer.token.text, ";" | "") {
            self.lexer.advance();
        }
    }

    /// Looks ahead for `=`, past whatever types and keywords stand around the variable's name.
    fn target(&self) -> Option<Target<'a>> {
        let mut ahead = self.lexer.clone();
        if ahead.token.kind != TokenKind::Name || matches!(ahead.token.text, "new" | "New") {
            return None;
        }
        let mut name = None;
        let mut is_name_settled = false;
        let mut brackets = 0;
        let mut previous = "";
        for index in 0..LONGEST_DECLARATION {
            let token = ahead.token;
            if index > 0 && token.starts_line && token.text != "=" {
                return None;
            }
            match token.text {
                "=" | ":=" | "+=" | ".=" => {
                    return Some(Target {
                        name: name?,
                        operator: ahead,
                    });
                }
                // C++ may leave out the `=` before a list.
                "{" if index > 1 && brackets == 0 => {
                    return Some(Target {
                        name: name?,
                        operator: ahead,
                    });
                }
                // Go's calls give an error beside their value.
                "," if matches!(ahead.peek().text, "err" | "_") => is_name_settled = true,
                "PROGMEM" => {}
                "[" | "<" => brackets += 1,
                "]" | ">" => brackets -= 1,
                // The type comes after the name in `job: bytes` and `job As Byte()`.
                ":" | "As" => is_name_settled = true,
                "(" if ahead.peek().text == ")" => {}
                ")" | "*" | "&" | "." | "::" | "->" => {}
                _ if brackets > 0 => {}
                text if token.kind == TokenKind::Name && !is_name_settled => {
                    name = Some(text);
                    is_name_settled = previous == "var";
                }
                _ if token.kind == TokenKind::Name => {}
                _ => return None,
            }
            previous = token.text;
            ahead.advance();
        }
        None
    }

    fn assign(&mut self, target: Target<'a>) -> TextResult<'a, ()> {
        let name = target.name;
        self.lexer = target.operator;
        let mut is_append = matches!(self.lexer.token.text, "+=" | ".=");
        if self.lexer.token.text != "{" {
            self.lexer.advance();
        }

        // `job = job + …` adds to the variable in place, or a long run of them would take quadratic time.
        let is_sequence = self
            .program
            .value_mut(name)
            .is_some_and(|value| value.is_sequence());
        if !is_append && is_sequence && self.lexer.token.text == name {
            let mut ahead = self.lexer.clone();
            ahead.advance();
            if ahead.take("+") || (ahead.take(".") && name.starts_with('$')) {
                self.lexer = ahead;
                is_append = true;
            }
        }

        let mut value = self.expression()?;
        // Python needs no brackets around a tuple.
        while self.lexer.token.text == "," && self.lexer.peek().kind == TokenKind::Number {
            let comma = self.lexer.advance().text;
            let next = Value::Bytes(self.expression()?.into_bytes(comma)?);
            value = Value::Bytes(value.into_bytes(name)?).join(next, comma)?;
        }
        if is_append {
            return self.append(name, value);
        }
        self.program.define(name, value);
        Ok(())
    }

    /// Adds to a variable. If there is none yet it is defined, since a paste may start in the middle of building it.
    fn append(&mut self, name: &'a str, more: Value<'a>) -> TextResult<'a, ()> {
        let Some(variable) = self.program.value_mut(name) else {
            self.program.define(name, more);
            return Ok(());
        };
        let value = std::mem::replace(variable, Value::Nothing);
        *variable = match (value, more) {
            (Value::Number(sum), Value::Number(more)) => Value::Number(sum.wrapping_add(more)),
            (value, more) => value.join(more, name)?,
        };
        Ok(())
    }

    /// As in `job.push(10)`.
    fn is_at_append(&mut self) -> bool {
        let mut ahead = self.lexer.clone();
        let variable = self.program.value_mut(ahead.advance().text);
        variable.is_some_and(|value| value.is_sequence())
            && ahead.take(".")
            && is_append(ahead.token.text)
    }

    fn append_by_calls(&mut self) -> TextResult<'a, ()> {
        let name = self.lexer.advance().text;
        while self.lexer.token.text == "." && is_append(self.lexer.peek().text) {
            self.lexer.advance();
            let method = self.lexer.advance().text;
            let arguments = self.arguments()?;
            let mut more = super::function::sent_value(method, arguments)?;
            // A list takes a number as a byte. A string builder would take it as digits, which `join` refuses.
            if matches!(self.program.value_mut(name), Some(Value::Bytes(_))) {
                more = Value::Bytes(more.into_bytes(method)?);
            }
            self.append(name, more)?;
        }
        Ok(())
    }

    fn is_at_element_assignment(&self) -> bool {
        let name = self.lexer.token.text;
        self.program.has_value(name)
            && self.lexer.peek().text == "["
            && !self.lexer.peek().starts_line
    }

    /// `job[0] = 27`, or PHP's `$job[] = 27`.
    fn assign_element(&mut self) -> TextResult<'a, ()> {
        let name = self.lexer.advance().text;
        self.expect("[")?;
        let mut index = None;
        if !self.lexer.take("]") {
            index = Some(self.expression()?.into_number(name)?);
            self.expect("]")?;
        }
        self.expect("=")?;
        let bytes = self.expression()?.into_bytes(name)?;
        let Some(index) = index else {
            return self.append(name, Value::Bytes(bytes));
        };

        let Some(Value::Bytes(array)) = self.program.value_mut(name) else {
            return Err(unknown_name(name));
        };
        let element = usize::try_from(index)
            .ok()
            .and_then(|index| array.get_mut(index));
        match (element, &bytes[..]) {
            (Some(element), &[byte]) => *element = byte,
            _ => return Err(TextError::new(name, format!("this does not fit in {name}"))),
        }
        Ok(())
    }
}
