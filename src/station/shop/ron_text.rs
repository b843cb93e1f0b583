//! Takes a RON file apart in a way that keeps the position of every key and value.
//!
//! RON's own errors have a position only while it parses. So each value is first taken as a slice of the file's text,
//! whose position is still known when the value turns out to be wrong.

use std::collections::BTreeSet;
use std::fmt;
use std::path::Path;

use ron::value::RawValue;
use serde::Deserializer;
use serde::de::{DeserializeSeed, MapAccess, Visitor};

use super::ShopError;
use crate::text::file::Position;
use crate::text::suggest;

/// A whole file. Each part or value that its methods take must be a slice of `text`.
pub struct RonText<'a> {
    pub path: &'a Path,
    pub text: &'a str,
}

impl<'a> RonText<'a> {
    pub fn check_keys(&self, fields: &[Field<'a>], known: &[&str]) -> Result<(), ShopError> {
        let mut seen = BTreeSet::new();
        for field in fields {
            let key = field.key;
            if !known.iter().any(|name| field.is(name)) {
                let hint = suggest(key, known.iter().copied());
                return Err(self.invalid(key, format!("there is no field `{key}`. {hint}")));
            }
            if !seen.insert(key.to_ascii_lowercase()) {
                return Err(self.invalid(key, format!("`{key}` is given twice")));
            }
        }
        Ok(())
    }

    pub fn required(
        &self,
        fields: &[Field<'a>],
        name: &str,
        parent: &'a str,
    ) -> Result<&'a str, ShopError> {
        given(fields, name).ok_or_else(|| self.invalid(parent, format!("`{name}` is missing")))
    }

    /// A string, or a number as it is written: `58` is as good as `"58"`.
    pub fn text_of(&self, value: &'a str) -> Result<String, ShopError> {
        let parsed = match ron::from_str(value) {
            Ok(ron::Value::Option(Some(inner))) => Ok(*inner),
            other => other,
        };
        match parsed {
            Ok(ron::Value::String(text)) => Ok(text),
            Ok(ron::Value::Number(_)) => Ok(value.into()),
            _ => Err(self.invalid(value, "this should be text, in double quotes")),
        }
    }

    pub fn choose<T>(&self, value: &'a str, choices: [(&str, T); 2]) -> Result<T, ShopError> {
        let text = self.text_of(value)?;
        let [(first, _), (second, _)] = &choices;
        let why = format!("this should be {first:?} or {second:?}");
        let mut choices = choices.into_iter();
        match choices.find(|(name, _)| name.eq_ignore_ascii_case(&text)) {
            Some((_, choice)) => Ok(choice),
            None => Err(self.invalid(value, why)),
        }
    }

    /// Parses a part of the file, and turns the position of an error within it into one within the file.
    pub fn parse<S: DeserializeSeed<'a>>(
        &self,
        part: &'a str,
        seed: S,
    ) -> Result<S::Value, ShopError> {
        let parsed = ron::Options::default().from_str_seed(part, seed);
        parsed.map_err(|error| {
            let mut at = self.position(part);
            let within = error.span.end;
            if within.line == 1 {
                at.column += within.col - 1;
            } else {
                at.line += within.line - 1;
                at.column = within.col;
            }
            ShopError::Invalid {
                path: self.path.into(),
                at,
                why: error.code.to_string(),
            }
        })
    }

    /// The line and column at which `part` starts, found from its address within `text`.
    pub fn position(&self, part: &str) -> Position {
        let index = part
            .as_ptr()
            .addr()
            .saturating_sub(self.text.as_ptr().addr());
        Position::of(self.text, index)
    }

    pub fn invalid(&self, part: &str, why: impl fmt::Display) -> ShopError {
        ShopError::Invalid {
            path: self.path.into(),
            at: self.position(part),
            why: why.to_string(),
        }
    }
}

/// A field of a struct, or an entry of a map. Both parts are slices of the file's text.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub key: &'a str,
    pub value: &'a str,
}

impl Field<'_> {
    /// A field's name may be in any letter case.
    pub fn is(&self, name: &str) -> bool {
        self.key.eq_ignore_ascii_case(name)
    }
}

/// The value of a field, unless it is left out or is `None`.
pub fn given<'a>(fields: &[Field<'a>], name: &str) -> Option<&'a str> {
    let field = fields.iter().find(|field| field.is(name))?;
    (field.value != "None").then_some(field.value)
}

/// Splits a struct or a map into its fields, whatever they are.
#[derive(Clone, Copy)]
pub enum FieldsOf {
    /// With the name that may stand before its opening bracket.
    Struct(&'static str),
    Map,
}

impl<'a> DeserializeSeed<'a> for FieldsOf {
    type Value = Vec<Field<'a>>;

    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        match self {
            Self::Struct(name) => deserializer.deserialize_struct(name, &[], self),
            Self::Map => deserializer.deserialize_map(self),
        }
    }
}

impl<'a> Visitor<'a> for FieldsOf {
    type Value = Vec<Field<'a>>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Struct(_) => "fields in round brackets",
            Self::Map => "keys and values in curly brackets",
        })
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let source_of = |raw: &'a RawValue| raw.trim().get_ron();
        let mut fields = Vec::new();
        loop {
            let key = match self {
                Self::Struct(_) => map.next_key::<&str>()?,
                Self::Map => map.next_key()?.map(source_of),
            };
            let Some(key) = key else {
                return Ok(fields);
            };
            let value = source_of(map.next_value()?);
            fields.push(Field { key, value });
        }
    }
}
