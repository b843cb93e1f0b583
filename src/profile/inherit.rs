//! How a field that a file leaves out is taken from the profile that it extends.
//!
//! Each struct exists twice: complete, for the printer, and with every field optional, for the
//! file. The macros here write both from one list. In that list, `name: Type = value` is a field
//! with a default, and `name: Type` is one that the file or its base must give.

use serde::{Deserialize, Deserializer};

/// A field that has no default, and that neither the file nor its base gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct MissingField {
    /// The part that it belongs to, such as `cutter`, if any.
    pub part: Option<&'static str>,
    pub field: &'static str,
}

/// A field that a file may leave out. Unlike an `Option`, it tells `presenter: None` from a file with no `presenter`.
pub struct Given<T>(pub Option<T>);

impl<T> Default for Given<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Given<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(Some(T::deserialize(deserializer)?)))
    }
}

/// The value of one field: the file's own, or else the base's, or else the default.
macro_rules! inherited {
    ($file:expr, $base:expr, $field:ident $(, $default:expr)?) => {
        $file.$field.0
            .or_else(|| $base.map(|base| Clone::clone(&base.$field)))
            $(.or_else(|| Some($default)))?
            .ok_or(crate::profile::inherit::MissingField {
                part: None,
                field: stringify!($field),
            })?
    };
}

/// Declares a part of the hardware, whose fields a file can change one at a time. `parts.rs` explains the syntax.
macro_rules! part {
    (
        $(#[$attribute:meta])*
        struct $name:ident as $written:ident($name_in_file:literal) {
            $($(#[$doc:meta])* $field:ident: $type:ty $(= $default:expr)?,)*
        }
    ) => {
        $(#[$attribute])*
        pub struct $name {
            $($(#[$doc])* pub $field: $type,)*
        }

        #[derive(serde::Deserialize)]
        #[serde(deny_unknown_fields, rename = $name_in_file)]
        pub(super) struct $written {
            $(
                #[serde(default)]
                pub $field: crate::profile::inherit::Given<$type>,
            )*
        }

        impl $written {
            pub fn over(
                self,
                base: Option<&$name>,
            ) -> Result<$name, crate::profile::inherit::MissingField> {
                Ok($name {
                    $($field: crate::profile::inherit::inherited!(self, base, $field $(, $default)?),)*
                })
            }
        }
    };
}

/// Declares `Profile`, and `ProfileFile`, which is what one file says.
macro_rules! profile {
    (
        fields { $($(#[$doc:meta])* $field:ident: $type:ty $(= $default:expr)?,)* }
        parts { $($part:ident: $part_type:ty as $written_part:ty,)* }
    ) => {
        #[derive(Debug, Clone)]
        pub struct Profile {
            $($(#[$doc])* pub $field: $type,)*
            $(pub $part: $part_type,)*
            pub quirks: std::collections::BTreeSet<Quirk>,
        }

        #[derive(serde::Deserialize)]
        #[serde(deny_unknown_fields, rename = "Profile")]
        struct ProfileFile {
            version: Option<u32>,
            extends: Option<String>,
            /// Version 1 has this in place of `sources`.
            source: Option<String>,
            $(#[serde(default)] $field: inherit::Given<$type>,)*
            $(#[serde(default)] $part: inherit::Given<$written_part>,)*
            #[serde(default)]
            quirks: inherit::Given<Vec<version1::WrittenQuirk>>,
            add: Option<patch::Additions>,
            remove: Option<patch::Removals>,
        }

        impl ProfileFile {
            /// Fills in what the file leaves out from `base`. The quirks are always the base's.
            ///
            /// A part that the file gives takes its missing fields from `base_of_parts`. That is `None` for a file of
            /// version 1, whose parts replace the base's whole.
            fn over(
                self,
                base: Option<&Profile>,
                base_of_parts: Option<&Profile>,
            ) -> Result<Profile, inherit::MissingField> {
                Ok(Profile {
                    $($field: inherit::inherited!(self, base, $field $(, $default)?),)*
                    $($part: match (self.$part.0, base) {
                        (Some(written), _) => written
                            .over(base_of_parts.map(|base| &base.$part))
                            .map_err(|missing| inherit::MissingField {
                                part: Some(stringify!($part)),
                                ..missing
                            })?,
                        (None, Some(base)) => Clone::clone(&base.$part),
                        (None, None) => {
                            return Err(inherit::MissingField {
                                part: None,
                                field: stringify!($part),
                            });
                        }
                    },)*
                    quirks: base.map(|base| base.quirks.clone()).unwrap_or_default(),
                })
            }
        }
    };
}

pub(super) use {inherited, part, profile};
