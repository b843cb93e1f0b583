//! The functions that make bytes, such as `chr`, `bytes` and `Buffer.from`.

use super::SourceParser;
use super::value::{Text, Value};
use crate::input::{TextError, TextResult, base64, hex};

/// These make one array of all their arguments.
const LIST_CALLS: [&str; 22] = [
    "array",
    "data",
    "bytearrayof",
    "ubytearrayof",
    "listof",
    "of",
    "aslist",
    "concat",
    "append",
    "array_merge",
    "list",
    "arraylist",
    "vector",
    "bytearrayoutputstream",
    "memorystream",
    "fromlist",
    "join",
    "implode",
    "unchecked",
    "stringbuilder",
    "stringbuffer",
    "string",
];

impl<'a> SourceParser<'a> {
    /// Works out a call to the function `place`, whose arguments come next.
    pub(super) fn function(
        &mut self,
        qualifier: &str,
        place: &'a str,
    ) -> TextResult<'a, Value<'a>> {
        let name = place.trim_end_matches('$').to_ascii_lowercase();
        if !is_known_function(&name) {
            return Err(unknown_call(place));
        }

        let uses_before = self.program.use_count();
        let arguments = self.arguments()?;
        if LIST_CALLS.contains(&name.as_str()) {
            return join_arguments(place, arguments);
        }
        let mut arguments = arguments.into_iter();
        let first = arguments.next().unwrap_or(Value::Bytes(Vec::new()));
        match name.as_str() {
            "len" | "strlen" | "sizeof" | "count" => {
                self.program.forget_uses_after(uses_before);
                Ok(Value::Number(first.length() as i64))
            }
            "str_repeat" => self.repeat(first, arguments.next().unwrap_or(Value::Nothing), place),
            "fromcharcode" | "pack" => characters(place, first, arguments),
            "getencoding" | "forname" | "charset" => Ok(Value::Encoding(first.into_string())),
            "tostring" if first.is_sequence() => Ok(first),
            "tostring" => Err(unknown_call(place)),
            "textencoder" => Ok(Value::Encoding("utf-8".to_owned())),
            "getbytes" => first.encode(qualifier, place),
            "fromhex" | "hex2bin" | "unhexlify" | "fromhexstring" => decode(first, "hex", place),
            "atob" | "base64_decode" | "b64decode" | "frombase64string" => {
                decode(first, "base64", place)
            }
            "bytes" | "bytearray" | "uint8array" | "int8array" | "buffer" | "from" | "encode" => {
                match first {
                    Value::Number(_) => self.repeat(Value::Bytes(vec![0]), first, place),
                    _ => decode(first, &encoding_argument(arguments.next()), place),
                }
            }
            _ => cast(place, first),
        }
    }
}

/// Whether `SourceParser::function` can work out a call to this name. It is checked before the arguments are read, so
/// that the error names the call and not one of them.
fn is_known_function(name: &str) -> bool {
    const FUNCTIONS: &str = "len strlen sizeof count str_repeat fromcharcode pack getencoding forname charset \
        textencoder getbytes fromhex hex2bin unhexlify fromhexstring atob base64_decode b64decode frombase64string \
        bytes bytearray uint8array int8array buffer from encode chr chrw char tochar byte tobyte uint8 int ord \
        tostring";
    LIST_CALLS.contains(&name) || FUNCTIONS.split(' ').any(|known| known == name)
}

pub fn unknown_call(name: &str) -> TextError<'_> {
    let why = format!(
        "tillroll does not run code, and cannot tell which bytes {name} makes; paste the bytes that it sends"
    );
    TextError::new(name, why)
}

/// `type_name` is the type of a cast, or a function that does the same, such as `chr`.
pub fn cast<'a>(type_name: &'a str, value: Value<'a>) -> TextResult<'a, Value<'a>> {
    if type_name == "*" {
        return Ok(value);
    }
    let number = value.into_number(type_name)?;
    match type_name.to_ascii_lowercase().as_str() {
        "char" | "chr" | "chr$" | "chrw" | "tochar" => Value::character(number, type_name),
        "int" | "short" | "long" | "ord" => Ok(Value::Number(number)),
        _ => Ok(Value::Number(number & 0xFF)),
    }
}

/// Every language here encodes as UTF-8 unless it is told otherwise.
pub fn encoding_argument(argument: Option<Value<'_>>) -> String {
    argument.map_or("utf-8".to_owned(), Value::into_string)
}

/// The bytes of a string in one of Node's "encodings", among which are hex and base64.
fn decode<'a>(value: Value<'a>, encoding: &str, place: &'a str) -> TextResult<'a, Value<'a>> {
    let parse = match encoding {
        "hex" => hex::parse_bare,
        "base64" => base64::parse,
        _ => return value.encode(encoding, place),
    };
    match parse(&value.into_string()) {
        Ok(bytes) => Ok(Value::Bytes(bytes)),
        Err(error) => Err(TextError::new(
            place,
            format!("in its {encoding}, {}", error.why),
        )),
    }
}

pub fn join_arguments<'a>(
    place: &'a str,
    mut arguments: Vec<Value<'a>>,
) -> TextResult<'a, Value<'a>> {
    let name = place.to_ascii_lowercase();
    let has_separator = matches!(name.as_str(), "join" | "implode") && arguments.len() > 1;
    if has_separator && arguments[0].length() > 0 {
        return Err(unknown_call(place));
    }
    // Python's `array('B', […])` names the type of its items first.
    if name == "array"
        && matches!(&arguments[..], [Value::Text(code), Value::Bytes(_)] if code.string == "B")
    {
        arguments.remove(0);
    }
    let is_string = name.starts_with("string");
    let mut joined = Value::Text(Text::default());
    for argument in arguments {
        joined = match argument {
            Value::Number(_) if !is_string => {
                joined.join(Value::Bytes(argument.into_bytes(place)?), place)?
            }
            other => joined.join(other, place)?,
        };
    }
    if is_string || joined.length() > 0 {
        Ok(joined)
    } else {
        Ok(Value::Bytes(Vec::new()))
    }
}

/// `String.fromCharCode(27, 64)`, and PHP's `pack("C*", 27, 64)` and `pack("H*", "1b40")`.
fn characters<'a>(
    place: &'a str,
    first: Value<'a>,
    mut rest: impl Iterator<Item = Value<'a>>,
) -> TextResult<'a, Value<'a>> {
    let mut text = Value::Text(Text::default());
    if place != "pack" {
        text = cast_to_character(first, place)?;
    } else {
        let format = first.into_string();
        if format == "H*" {
            return decode(rest.next().unwrap_or(Value::Nothing), "hex", place);
        }
        if !format
            .chars()
            .all(|c| "CcB*".contains(c) || c.is_ascii_digit())
        {
            return Err(unknown_call(place));
        }
    }
    for code in rest {
        text = text.join(cast_to_character(code, place)?, place)?;
    }
    Ok(text)
}

/// Turns a number into its character. Any other value, such as a list that was spread into the call, stays as it is.
fn cast_to_character<'a>(value: Value<'a>, place: &'a str) -> TextResult<'a, Value<'a>> {
    match value {
        Value::Number(code) => Value::character(code, place),
        other => Ok(other),
    }
}

/// What a call such as `write(job, 0, job.length)` or `push(27, 64)` sends.
pub fn sent_value<'a>(call: &'a str, mut arguments: Vec<Value<'a>>) -> TextResult<'a, Value<'a>> {
    let takes_handle = matches!(call, "write" | "send" | "fwrite" | "fputs" | "socket_write");
    let takes_name = call == "file_put_contents" || call.ends_with("ToPrinter");
    let starts_with_handle = match arguments[..] {
        [Value::Nothing, _, ..] => takes_handle || takes_name || call == "print",
        [Value::Number(_), Value::Text(_) | Value::Bytes(_), ..] => takes_handle,
        [_, _, ..] => takes_name,
        _ => false,
    };
    if starts_with_handle {
        arguments.remove(0);
    }
    if call == "push" {
        return join_arguments(call, arguments);
    }
    let mut arguments = arguments.into_iter();
    let mut value = arguments.next().ok_or_else(|| unknown_call(call))?;
    for argument in arguments {
        match argument {
            Value::Number(number) if number == 0 || number == value.length() as i64 => {}
            Value::Text(encoding) => value = decode(value, &encoding.string, call)?,
            _ => {
                let why = "it is not clear how much of its first argument this call sends; leave out the others";
                return Err(TextError::new(call, why));
            }
        }
    }
    // `write(27)` sends a byte, but `print(27)` sends digits.
    let prints_digits = matches!(value, Value::Number(_)) && matches!(call, "print" | "text");
    if matches!(value, Value::Nothing) || prints_digits {
        return Err(unknown_call(call));
    }
    Ok(value)
}
