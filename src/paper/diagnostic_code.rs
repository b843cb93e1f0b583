//! The kinds of diagnostic. `docs/troubleshooting.md` describes each.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DiagnosticCode {
    UnknownCommand,
    IgnoredCommand,
    BadParameter,
    BadBarcode,
    Clipped,
    MissingGlyph,
    UnprintedData,
    TruncatedCommand,
    CutTooEarly,
    LooksLikeUtf8,
    BufferOverrun,
    KanjiMode,
    RealTimeInData,
    WrongLanguage,
    LooksLikeHex,
    TicketLength,
    LineError,
    NotEmulated,
    Limit,
    ImageGaps,
    TextDirection,
    SwallowedCommand,
    MissingTerminator,
    LengthMismatch,
    WrongCodePage,
    LineWrapped,
    EmptyJob,
    JobsMixed,
    ConnectionReset,
}

impl DiagnosticCode {
    /// The code as reports spell it. Scripts rely on these names, so they never change.
    pub fn name(self) -> &'static str {
        let (name, _) = self.name_and_title();
        name
    }

    /// A few words for a call-out.
    pub fn title(self) -> &'static str {
        let (_, title) = self.name_and_title();
        title
    }

    fn name_and_title(self) -> (&'static str, &'static str) {
        match self {
            Self::UnknownCommand => ("unknown-command", "Unknown command"),
            Self::IgnoredCommand => ("ignored-command", "Command ignored"),
            Self::BadParameter => ("bad-parameter", "Value out of range"),
            Self::BadBarcode => ("bad-barcode", "Bad barcode"),
            Self::Clipped => ("clipped", "Clipped at the edge"),
            Self::MissingGlyph => ("missing-glyph", "Missing character"),
            Self::UnprintedData => ("unprinted-data", "Never printed"),
            Self::TruncatedCommand => ("truncated-command", "Command cut short"),
            Self::CutTooEarly => ("cut-too-early", "Cut too early"),
            Self::LooksLikeUtf8 => ("looks-like-utf8", "Sent as UTF-8"),
            Self::BufferOverrun => ("buffer-overrun", "Bytes lost"),
            Self::KanjiMode => ("kanji-mode", "Wrong kanji mode"),
            Self::RealTimeInData => ("real-time-in-data", "Command inside data"),
            Self::WrongLanguage => ("wrong-language", "Wrong printer language"),
            Self::LooksLikeHex => ("looks-like-hex", "Bytes sent as text"),
            Self::TicketLength => ("ticket-length", "Wrong ticket length"),
            Self::LineError => ("line-error", "Wrong baud rate"),
            Self::NotEmulated => ("not-emulated", "Not emulated"),
            Self::Limit => ("limit", "Limit reached"),
            Self::ImageGaps => ("image-gaps", "Strips do not meet"),
            Self::TextDirection => ("text-direction", "Text prints backwards"),
            Self::SwallowedCommand => ("swallowed-command", "Parameter missing"),
            Self::MissingTerminator => ("missing-terminator", "NUL missing"),
            Self::LengthMismatch => ("length-mismatch", "Wrong length"),
            Self::WrongCodePage => ("wrong-code-page", "Wrong code page"),
            Self::LineWrapped => ("line-wrapped", "Line too long"),
            Self::EmptyJob => ("empty-job", "Nothing to print"),
            Self::JobsMixed => ("jobs-mixed", "Two jobs mixed"),
            Self::ConnectionReset => ("connection-reset", "Connection reset"),
        }
    }

    /// Whether it is about what a job says, and not about its connection or tillroll's limits.
    pub fn is_about_the_bytes(self) -> bool {
        !matches!(
            self,
            Self::Limit
                | Self::BufferOverrun
                | Self::LineError
                | Self::JobsMixed
                | Self::ConnectionReset
        )
    }

    /// Whether all diagnostics of this kind in a job come from one mistake, so that the first can speak for the rest.
    pub(super) fn has_one_cause(self) -> bool {
        matches!(
            self,
            Self::LooksLikeUtf8
                | Self::LooksLikeHex
                | Self::KanjiMode
                | Self::TextDirection
                | Self::LineWrapped
                | Self::WrongCodePage
                | Self::WrongLanguage
                | Self::ImageGaps
        )
    }
}

impl Serialize for DiagnosticCode {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}
