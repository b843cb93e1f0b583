//! Objects that hold a job: JSON, QZ Tray's print data, and what Node prints for a buffer.

use super::value::Value;
use super::{SHORTENED, SourceParser};
use crate::input::{TextError, TextResult, base64, hex};

/// Fields that say where or how often a job is printed.
const SETTING_FIELDS: [&str; 10] = [
    "printer",
    "printerName",
    "host",
    "ip",
    "port",
    "copies",
    "id",
    "jobId",
    "length",
    "language",
];

impl<'a> SourceParser<'a> {
    /// `<Buffer 1b 40>`
    pub(super) fn node_buffer(&mut self) -> TextResult<'a, Value<'a>> {
        let place = self.lexer.advance().text;
        let digits = self.lexer.take_text_until('>');
        let digits = digits.ok_or(TextError::new(place, "this buffer is never closed with >"))?;
        if let Some(index) = digits.find("...") {
            return Err(TextError::new(&digits[index..], SHORTENED));
        }
        Ok(Value::Bytes(hex::parse_bare(digits)?))
    }

    pub(super) fn is_at_object(&self) -> bool {
        let mut ahead = self.lexer.clone();
        ahead.advance();
        ahead.advance();
        ahead.token.text == ":"
    }

    /// The objects that hold a job: a buffer or typed array as JSON, one field of any name, and QZ Tray's print data.
    pub(super) fn object(&mut self) -> TextResult<'a, Value<'a>> {
        let place = self.lexer.advance().text;
        let mut bytes = Vec::new();
        let mut data_fields = 0;
        let mut flavour = String::new();
        while !self.lexer.take("}") {
            let key_token = self.lexer.advance().text;
            let key = key_token.trim_matches(['"', '\'']);
            self.expect(":")?;
            let value = self.expression()?;
            let is_first_data = data_fields == 0 && value.is_sequence();
            if matches!(key, "type" | "format" | "flavor" | "encoding") {
                flavour += &value.into_string();
            } else if SETTING_FIELDS.contains(&key) {
                // It is no part of the job.
            } else if is_first_data || key == bytes.len().to_string() {
                // A typed array in JSON has a field for each byte, whose key is that byte's index.
                bytes.extend(value.into_bytes(key_token)?);
                data_fields += 1;
            } else {
                let why =
                    "it is not clear which field of this object is the job; paste that field alone";
                return Err(TextError::new(key_token, why));
            }
            self.lexer.take(",");
        }

        let text = String::from_utf8_lossy(&bytes).into_owned();
        let is_file = ["image", "file", "pdf"]
            .iter()
            .any(|kind| flavour.contains(*kind));
        let decoded = if flavour.contains("hex") {
            hex::parse_bare(&text)
        } else if is_file {
            let why = "this object stands for a file, not for the bytes of a job";
            return Err(TextError::new(place, why));
        } else if flavour.contains("base64") {
            base64::parse(&text)
        } else {
            Ok(bytes)
        };
        decoded
            .map(Value::Bytes)
            .map_err(|error| TextError::new(place, error.why))
    }
}
