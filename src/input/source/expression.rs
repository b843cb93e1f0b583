//! Expressions: operators, casts, strings, lists and objects.

use super::SourceParser;
use super::dialect::Dialect;
use super::lexer::TokenKind;
use super::literal::{self, StringPart, StringReader};
use super::value::{Text, Value};
use crate::input::{TextError, TextResult};

const TYPE_WORDS: [&str; 14] = [
    "byte", "Byte", "sbyte", "char", "int", "short", "long", "unsigned", "signed", "const",
    "uint8_t", "uint8", "BYTE", "*",
];

/// How tightly an operator binds. None if the symbol is not one.
fn precedence(symbol: &str) -> Option<u8> {
    match symbol {
        "|" => Some(1),
        "&" => Some(2),
        "<<" | ">>" => Some(3),
        "+" | "-" | "." => Some(4),
        "*" | "/" | "//" | "%" => Some(5),
        _ => None,
    }
}

impl<'a> SourceParser<'a> {
    pub(super) fn expression(&mut self) -> TextResult<'a, Value<'a>> {
        self.operations_above(0)
    }

    /// Reads an expression as far as its operators have a precedence above `level`.
    fn operations_above(&mut self, level: u8) -> TextResult<'a, Value<'a>> {
        let mut left = self.operand()?;
        while let Some(next_level) = precedence(self.lexer.token.text).filter(|&next| next > level)
        {
            let operator = self.lexer.advance().text;
            // A paste of some lines from a longer expression may end with the operator that joined the next.
            if matches!(operator, "+" | ".") && self.lexer.token.kind == TokenKind::End {
                break;
            }
            let right = self.operations_above(next_level)?;
            left = self.apply(operator, left, right)?;
        }
        Ok(left)
    }

    fn apply(
        &mut self,
        operator: &'a str,
        left: Value<'a>,
        right: Value<'a>,
    ) -> TextResult<'a, Value<'a>> {
        let has_sequence = left.is_sequence() || right.is_sequence();
        match operator {
            "+" if has_sequence => return left.join(right, operator),
            "&" if left.is_sequence() && right.is_sequence() => return left.join(right, operator),
            "." => return left.join(right, operator),
            "*" if left.is_sequence() => return self.repeat(left, right, operator),
            "*" if right.is_sequence() => return self.repeat(right, left, operator),
            _ => {}
        }
        let left = left.into_number(operator)?;
        let right = right.into_number(operator)?;
        let shift = u32::try_from(right).unwrap_or(u32::MAX);
        let result = match operator {
            "+" => left.checked_add(right),
            "-" => left.checked_sub(right),
            "*" => left.checked_mul(right),
            "/" | "//" => left.checked_div(right),
            "%" => left.checked_rem(right),
            "<<" => left.checked_shl(shift),
            ">>" => left.checked_shr(shift),
            "&" => Some(left & right),
            _ => Some(left | right),
        };
        let result = result.ok_or(TextError::new(operator, "this cannot be worked out"))?;
        Ok(Value::Number(result))
    }

    pub(super) fn repeat(
        &mut self,
        value: Value<'a>,
        times: Value<'a>,
        place: &'a str,
    ) -> TextResult<'a, Value<'a>> {
        let times = usize::try_from(times.into_number(place)?).unwrap_or_default();
        self.program
            .count_copy(value.length().saturating_mul(times), place)?;
        Ok(match value {
            Value::Text(text) => Value::Text(Text {
                string: text.string.repeat(times),
                ..text
            }),
            other => Value::Bytes(other.into_bytes(place)?.repeat(times)),
        })
    }

    /// A value with the signs and casts before it and the methods after it.
    fn operand(&mut self) -> TextResult<'a, Value<'a>> {
        let place = self.lexer.token.text;
        self.descend()?;
        let uses_before = self.program.use_count();
        let value = if self.lexer.take("-") {
            Value::Number(self.operand()?.into_number(place)?.wrapping_neg())
        } else if self.take_spread() || self.lexer.take("+") || self.lexer.take("&") {
            self.operand()?
        } else if let Some(type_name) = self.take_cast() {
            super::function::cast(type_name, self.operand()?)?
        } else {
            let mut value = self.primary()?;
            // In C, the name of a macro may stand between strings.
            while self.dialect == Dialect::C && value.is_sequence() && self.is_at_adjacent_string()
            {
                value = value.join(self.primary()?, place)?;
            }
            self.methods(value, uses_before)?
        };
        self.depth -= 1;
        Ok(value)
    }

    fn is_at_adjacent_string(&self) -> bool {
        let token = self.lexer.token;
        !token.starts_line
            && (token.kind == TokenKind::String || self.program.has_value(token.text))
    }

    /// Passes the operator of JavaScript's `...list` or Python's `*list`. No space follows it, which tells it from the
    /// dots that stand for bytes that were left out.
    fn take_spread(&mut self) -> bool {
        let touches = self
            .lexer
            .following_text()
            .starts_with(|c: char| c.is_ascii_alphabetic() || c == '[');
        touches && (self.lexer.take("...") || self.lexer.take("*"))
    }

    /// Passes `(unsigned char)` or the like, and returns its last word.
    fn take_cast(&mut self) -> Option<&'a str> {
        if self.lexer.token.text != "(" {
            return None;
        }
        let mut ahead = self.lexer.clone();
        ahead.advance();
        let mut last_word = None;
        while TYPE_WORDS.contains(&ahead.token.text) {
            last_word = Some(ahead.advance().text);
        }
        if last_word.is_none() || !ahead.take(")") {
            return None;
        }
        self.lexer = ahead;
        last_word
    }

    fn primary(&mut self) -> TextResult<'a, Value<'a>> {
        let token = self.lexer.token;
        match (token.kind, token.text) {
            (TokenKind::Number, text) => {
                self.lexer.advance();
                Ok(Value::Number(literal::number(text, self.dialect)?))
            }
            (TokenKind::String | TokenKind::Character, _) => self.strings(),
            (TokenKind::Name, _) => self.named(),
            (_, "(") => self.parenthesised(),
            (_, "[") if self.take_go_slice_type() => self.go_slice(),
            (_, "[") => self.list("[", "]"),
            (_, "{") if self.is_at_object() => self.object(),
            (_, "{") => self.list("{", "}"),
            (_, "<") if self.lexer.peek().text == "Buffer" => self.node_buffer(),
            _ => Err(self.unexpected("a number, a string or a list")),
        }
    }

    /// Strings that stand side by side are one string.
    fn strings(&mut self) -> TextResult<'a, Value<'a>> {
        let mut value = Value::Text(Text::default());
        while matches!(
            self.lexer.token.kind,
            TokenKind::String | TokenKind::Character
        ) {
            let place = self.lexer.advance().text;
            let Some(mut reader) = StringReader::new(place, self.dialect) else {
                value = value.join(literal::pascal_character(place)?, place)?;
                continue;
            };
            while let Some(part) = reader.next_part()? {
                let part = match part {
                    StringPart::Literal(literal) => literal,
                    StringPart::Variable(name) => match self.program.look_up(name)? {
                        Value::Number(number) => Value::Text(Text {
                            string: number.to_string(),
                            first_unclear: None,
                        }),
                        other => other,
                    },
                };
                value = value.join(part, place)?;
            }
        }
        // C# marks a string as UTF-8 bytes with a suffix.
        if self.lexer.token.text == "u8" {
            return value.encode("utf-8", self.lexer.advance().text);
        }
        Ok(value)
    }

    /// An expression in brackets, or a tuple.
    fn parenthesised(&mut self) -> TextResult<'a, Value<'a>> {
        let place = self.lexer.advance().text;
        let mut value = self.expression()?;
        if self.lexer.token.text != "," {
            self.expect(")")?;
            return Ok(value);
        }
        value = Value::Bytes(value.into_bytes(place)?);
        value.join(self.list(",", ")")?, place)
    }

    /// The items of a list may be numbers, strings or other lists.
    pub(super) fn list(&mut self, open: &str, close: &str) -> TextResult<'a, Value<'a>> {
        self.expect(open)?;
        let mut bytes = Vec::new();
        while !self.lexer.take(close) {
            let place = self.lexer.token.text;
            bytes.extend(self.expression()?.into_bytes(place)?);
            if !self.lexer.take(",") && self.lexer.token.text != close {
                return Err(self.unexpected(&format!("a comma or {close}")));
            }
        }
        Ok(Value::Bytes(bytes))
    }

    /// Passes `[]byte`, `[4]byte` or `[...]byte`.
    fn take_go_slice_type(&mut self) -> bool {
        let mut ahead = self.lexer.clone();
        ahead.advance();
        if ahead.token.text != "]" {
            ahead.advance();
        }
        let is_type = ahead.take("]")
            && !ahead.token.starts_line
            && (ahead.take("byte") || ahead.take("uint8"));
        if is_type {
            self.lexer = ahead;
        }
        is_type
    }

    fn go_slice(&mut self) -> TextResult<'a, Value<'a>> {
        if self.lexer.token.text == "(" {
            self.list("(", ")")
        } else {
            self.list("{", "}")
        }
    }
}
