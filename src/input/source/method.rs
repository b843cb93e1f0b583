//! The methods that follow a value, such as `.encode("cp437")` and `.length`.

use super::SourceParser;
use super::dialect::Dialect;
use super::function::{cast, encoding_argument, join_arguments, unknown_call};
use super::lexer::TokenKind;
use super::value::Value;
use crate::input::TextResult;

/// Methods that change nothing about the bytes.
const CONVERSIONS: [&str; 10] = [
    "toarray",
    "tobytearray",
    "tostring",
    "tobytes",
    "bytes",
    "c_str",
    "data",
    "b",
    "codeunits",
    "buffer",
];

impl<'a> SourceParser<'a> {
    /// Applies the methods that follow a value. `uses_before` is the program's count of uses before that value.
    pub(super) fn methods(
        &mut self,
        mut value: Value<'a>,
        uses_before: usize,
    ) -> TextResult<'a, Value<'a>> {
        while self.lexer.token.text == "." && self.dialect != Dialect::Php {
            let next = self.lexer.peek();
            if next.kind != TokenKind::Name
                || self.program.has_value(next.text)
                || next.text == "chr"
            {
                break;
            }
            self.lexer.advance();
            let place = self.lexer.advance().text;
            if matches!((&value, place), (Value::Nothing, "catch")) {
                self.ignore_arguments()?;
                continue;
            }
            let mut arguments = Vec::new();
            if self.lexer.token.text == "(" {
                arguments = self.arguments()?;
            }
            if matches!(place, "length" | "Length" | "size" | "Count" | "len") {
                self.program.forget_uses_after(uses_before);
                value = Value::Number(value.length() as i64);
            } else {
                value = self.method(value, place, arguments)?;
            }
        }
        Ok(value)
    }

    fn method(
        &mut self,
        value: Value<'a>,
        place: &'a str,
        mut arguments: Vec<Value<'a>>,
    ) -> TextResult<'a, Value<'a>> {
        let name = place.to_ascii_lowercase();
        if name == "concat" {
            arguments.insert(0, value);
            return join_arguments(place, arguments);
        }
        let argument = arguments.into_iter().next();
        match (name.as_str(), value, argument) {
            ("getbytes" | "encode", Value::Encoding(encoding), Some(text)) => {
                text.encode(&encoding, place)
            }
            ("getbytes" | "encode" | "tobytearray", text, encoding) => {
                text.encode(&encoding_argument(encoding), place)
            }
            ("repeat", value, Some(times)) => self.repeat(value, times, place),
            ("code" | "toint", value, None) => cast("int", value),
            ("tobyte" | "toubyte" | "tochar", value, None) => cast(place, value),
            ("join", separator, Some(items))
                if separator.is_sequence() && separator.length() == 0 =>
            {
                Ok(items)
            }
            ("join", items, Some(separator))
                if separator.is_sequence() && separator.length() == 0 =>
            {
                Ok(items)
            }
            (name, value, None) if CONVERSIONS.contains(&name) && value.is_sequence() => Ok(value),
            _ => Err(unknown_call(place)),
        }
    }
}
