//! The XML that web pages print with: Epson's ePOS-Print and Star's WebPRNT.
//!
//! A document is translated to the bytes of the printer's own language, so it is printed by the
//! same code as any other job. A [`SourceMap`] leads back from each byte to its element. The
//! translation knows the model and its settings, but nothing of the device.

mod charset;
mod document;
mod element;
pub mod epos;
mod locator;
mod star_writer;
pub mod webprnt;
mod writer;

use self::document::XmlDocument;
pub use self::star_writer::{CutKind, StarWriter};
use super::TextCode;
use crate::paper::SourceMap;
use crate::profile::{Config, Profile, WebProtocol};
use crate::text::file::Position;

/// The model that a document is translated for, with the settings that are in force.
#[derive(Debug, Clone, Copy)]
pub struct TargetModel<'a> {
    pub profile: &'a Profile,
    pub config: &'a Config,
    /// The encoding that earlier jobs have left selected. There is none on a printer that has just been switched on.
    pub text_code: Option<TextCode>,
}

impl TargetModel<'_> {
    /// Whether the model has this protocol, and is set to a language that the protocol is translated to. A Star that is
    /// switched to ESC/POS is not.
    pub fn takes(self, protocol: WebProtocol) -> bool {
        self.profile.web.contains(&protocol) && protocol.works_in(self.config.emulation)
    }
}

/// A job in the printer's own language.
#[derive(Debug, Clone, Default)]
pub struct Translation {
    pub bytes: Vec<u8>,
    /// A job that was sent as bytes has none.
    pub sources: Option<SourceMap>,
}

impl From<Vec<u8>> for Translation {
    fn from(bytes: Vec<u8>) -> Self {
        Self {
            bytes,
            sources: None,
        }
    }
}

/// Why a document is refused. Nothing of such a document prints.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum XmlError {
    #[error("{at}: {why}")]
    Invalid { at: Position, why: String },
    #[error("{0}")]
    TooLarge(String),
    #[error("it is a document for {0}, which this model does not have")]
    Unsupported(WebProtocol),
}

/// Translates a saved document of either kind, with or without the wrapper that it is posted in.
pub fn translate(text: &str, target: TargetModel<'_>) -> Result<Translation, XmlError> {
    let document = document::parse(text)?;
    let protocol = protocol_of(&document)?;
    if !target.takes(protocol) {
        return Err(XmlError::Unsupported(protocol));
    }
    if protocol == WebProtocol::EposPrint {
        epos::translate(&document, target)
    } else {
        Ok(webprnt::read_document(&document, target)?.job)
    }
}

fn protocol_of(document: &XmlDocument<'_>) -> Result<WebProtocol, XmlError> {
    let root = document.root();
    match root.tag_name().name() {
        "Envelope" | "epos-print" => Ok(WebProtocol::EposPrint),
        "StarWebPrint" | "root" => Ok(WebProtocol::WebPrnt),
        _ => Err(document.invalid(
            root,
            "the document must start with <epos-print> or its SOAP <Envelope>, or with \
             <StarWebPrint> or its <root>",
        )),
    }
}
