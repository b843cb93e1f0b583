//! Reads an element's attributes and content, and says what is wrong with them.

use std::borrow::Cow;
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use roxmltree::Node;

use super::XmlError;
use super::locator::Locator;
use crate::paper::SourceElement;
use crate::text::file::Position;
use crate::text::{quoted, suggest};

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);
const BOOLEANS: &[(&str, bool)] = &[("true", true), ("false", false), ("1", true), ("0", false)];

#[derive(Debug, Clone, Copy)]
pub struct Element<'a> {
    node: Node<'a, 'a>,
    pub name: &'static str,
    at: Position,
}

impl<'a> Element<'a> {
    /// Elements must be made in the order of the document, as the locator needs.
    pub fn new(node: Node<'a, 'a>, name: &'static str, locator: &mut Locator<'_>) -> Self {
        let at = locator.locate(node.range().start);
        Self { node, name, at }
    }

    pub fn source(&self) -> SourceElement {
        SourceElement {
            name: self.name.into(),
            line: self.at.line,
            column: self.at.column,
        }
    }

    /// The error for a child whose name is none of those that this element can hold.
    pub fn unknown_child(
        &self,
        child: Node<'_, '_>,
        known: impl IntoIterator<Item = &'static str>,
        locator: &mut Locator<'_>,
    ) -> XmlError {
        let name = child.tag_name().name();
        XmlError::Invalid {
            at: locator.locate(child.range().start),
            why: format!(
                "<{}> cannot hold an element named {}. {}",
                self.name,
                quoted(name.as_bytes()),
                suggestion(name, known)
            ),
        }
    }

    /// An error whose sentence starts with the element's name, and goes on with `why`.
    pub fn invalid(&self, why: impl Display) -> XmlError {
        XmlError::Invalid {
            at: self.at,
            why: format!("<{}> {why}", self.name),
        }
    }

    /// Refuses attributes that are not listed. Those in a namespace, such as `xml:space`, pass.
    pub fn check_attributes(&self, known: &[&'static str]) -> Result<(), XmlError> {
        for attribute in self.node.attributes() {
            let name = attribute.name();
            if attribute.namespace().is_none() && !known.contains(&name) {
                return Err(self.invalid(format!(
                    "has no attribute {}. {}",
                    quoted(name.as_bytes()),
                    suggestion(name, known.iter().copied())
                )));
            }
        }
        Ok(())
    }

    pub fn has_attributes(&self) -> bool {
        self.node.attributes().next().is_some()
    }

    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        self.node.attribute(name).map(str::trim_ascii)
    }

    pub fn choice<T: Copy>(
        &self,
        name: &str,
        choices: &[(&str, T)],
    ) -> Result<Option<T>, XmlError> {
        let Some(value) = self.attribute(name) else {
            return Ok(None);
        };
        match choices.iter().find(|(choice, _)| *choice == value) {
            Some(&(_, meaning)) => Ok(Some(meaning)),
            None => {
                let names: Vec<&str> = choices.iter().map(|&(choice, _)| choice).collect();
                Err(self.bad_value(name, value, format!("one of {}", names.join(", "))))
            }
        }
    }

    pub fn boolean(&self, name: &str) -> Result<Option<bool>, XmlError> {
        self.choice(name, BOOLEANS)
    }

    pub fn number<T: FromStr + PartialOrd + Display>(
        &self,
        name: &str,
        range: RangeInclusive<T>,
    ) -> Result<Option<T>, XmlError> {
        let Some(value) = self.attribute(name) else {
            return Ok(None);
        };
        match value.parse() {
            Ok(number) if range.contains(&number) => Ok(Some(number)),
            _ => {
                let wanted = format!("a whole number from {} to {}", range.start(), range.end());
                Err(self.bad_value(name, value, wanted))
            }
        }
    }

    pub fn required_choice<T: Copy>(
        &self,
        name: &str,
        choices: &[(&str, T)],
    ) -> Result<T, XmlError> {
        self.choice(name, choices)?
            .ok_or_else(|| self.missing(name))
    }

    pub fn required_number<T: FromStr + PartialOrd + Display>(
        &self,
        name: &str,
        range: RangeInclusive<T>,
    ) -> Result<T, XmlError> {
        self.number(name, range)?.ok_or_else(|| self.missing(name))
    }

    fn missing(&self, name: &str) -> XmlError {
        self.invalid(format!("needs the attribute {name}"))
    }

    fn bad_value(&self, name: &str, value: &str, wanted: String) -> XmlError {
        let value = quoted(value.as_bytes());
        self.invalid(format!("has {name}={value}, but it must be {wanted}"))
    }

    /// The elements inside it. Text between them is refused, since it would never print.
    pub fn children(&self) -> Result<impl Iterator<Item = Node<'a, 'a>> + use<'a>, XmlError> {
        for child in self.node.children().filter(Node::is_text) {
            let text = child.text().unwrap_or_default().trim_ascii();
            if !text.is_empty() {
                let text = quoted(text.as_bytes());
                return Err(self.invalid(format!("cannot hold the text {text}; put it in <text>")));
            }
        }
        Ok(self.node.children().filter(Node::is_element))
    }

    /// Refuses any content. A missing `/` would otherwise swallow the elements that follow.
    pub fn check_empty(&self) -> Result<(), XmlError> {
        match self.children()?.next() {
            Some(_) => Err(self.invalid("cannot hold other elements")),
            None => Ok(()),
        }
    }

    /// Its text, which comments may have split.
    pub fn content(&self) -> Result<Cow<'a, str>, XmlError> {
        let mut content = Cow::Borrowed("");
        for child in self.node.children() {
            if child.is_element() {
                return Err(self.invalid("cannot hold other elements"));
            }
            if child.is_text() {
                content += child.text().unwrap_or_default();
            }
        }
        Ok(content)
    }

    pub fn base64_content(&self) -> Result<Vec<u8>, XmlError> {
        let content = self.content()?;
        let decoded = BASE64.decode(content.trim_ascii()).or_else(|_| {
            // Many encoders break their output into lines.
            let joined: String = content.split_ascii_whitespace().collect();
            BASE64.decode(joined)
        });
        decoded.map_err(|_| self.invalid("must hold base64"))
    }

    pub fn hex_content(&self) -> Result<Vec<u8>, XmlError> {
        let content = self.content()?;
        let digits: String = content.split_ascii_whitespace().collect();
        let bytes: Option<Vec<u8>> = digits.as_bytes().chunks(2).map(hex_byte).collect();
        bytes.ok_or_else(|| self.invalid("must hold pairs of hex digits"))
    }

    /// The rows of a picture, each of `row_bytes` bytes. Data beyond the last row is dropped.
    pub fn picture_content(&self, row_bytes: usize, rows: u16) -> Result<Vec<u8>, XmlError> {
        let mut data = self.base64_content()?;
        let needed = row_bytes * usize::from(rows);
        if data.len() < needed {
            return Err(self.invalid(format!(
                "holds {} bytes, but its size needs {needed}: {rows} rows, each padded to {row_bytes}",
                data.len()
            )));
        }
        data.truncate(needed);
        Ok(data)
    }
}

/// Only the start of a very long name is compared with the known ones, which would otherwise take long.
fn suggestion(name: &str, known: impl IntoIterator<Item = &'static str>) -> String {
    const MAX_NAME_BYTES: usize = 40;
    suggest(&name[..name.floor_char_boundary(MAX_NAME_BYTES)], known)
}

fn hex_byte(pair: &[u8]) -> Option<u8> {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    match *pair {
        [high, low] => u8::try_from(digit(high)? * 16 + digit(low)?).ok(),
        _ => None,
    }
}

/// A part of content in which `\xHH` is a byte and `\\` is a backslash.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ContentPart<'a> {
    Text(&'a str),
    Byte(u8),
}

/// Splits content at its escapes. A backslash that starts neither escape stands for itself.
pub fn unescape(mut rest: &str) -> impl Iterator<Item = ContentPart<'_>> {
    std::iter::from_fn(move || {
        let escaped_byte = rest
            .strip_prefix("\\x")
            .and_then(|digits| hex_byte(digits.as_bytes().get(..2)?));
        let (part, length) = match (escaped_byte, rest.as_bytes()) {
            (_, []) => return None,
            (Some(byte), _) => (ContentPart::Byte(byte), 4),
            (None, [b'\\', b'\\', ..]) => (ContentPart::Byte(b'\\'), 2),
            (None, [b'\\', ..]) => (ContentPart::Byte(b'\\'), 1),
            (None, _) => {
                let length = rest.find('\\').unwrap_or(rest.len());
                (ContentPart::Text(&rest[..length]), length)
            }
        };
        rest = &rest[length..];
        Some(part)
    })
}

/// The data of a barcode or symbol: escapes become their bytes, and other characters UTF-8.
pub fn unescape_to_utf8(content: &str) -> Vec<u8> {
    let mut data = Vec::with_capacity(content.len());
    for part in unescape(content) {
        match part {
            ContentPart::Text(text) => data.extend_from_slice(text.as_bytes()),
            ContentPart::Byte(byte) => data.push(byte),
        }
    }
    data
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_become_bytes_and_other_backslashes_stay() {
        assert_eq!(unescape_to_utf8(r"a\x1Db\\x41é"), b"a\x1db\\x41\xc3\xa9");
        assert_eq!(unescape_to_utf8(r"\n\x4\xé\"), r"\n\x4\xé\".as_bytes());
    }
}
