//! Why a link could not be opened.

use std::io;
use std::path::{Path, PathBuf};

use crate::store::StoreError;

/// The messages name no command-line option, because the window shows them too.
#[derive(Debug, thiserror::Error)]
pub enum LinkError {
    #[error("{0:?} is not an address; write it as 127.0.0.1:9100, or as a port alone")]
    Address(String),
    #[error(
        "{address} is already in use, perhaps by another tillroll; stop that, or choose another port"
    )]
    InUse { address: String },
    #[error("cannot listen on {address}: {cause}; choose another address")]
    Listen { address: String, cause: io::Error },
    #[error("cannot make the virtual port{}: {cause}", after_a_space(symlink.as_deref()))]
    VirtualPort {
        symlink: Option<PathBuf>,
        cause: io::Error,
    },
    #[error(
        "cannot open the serial port {device}: {cause}; check its name, and that no other program has it"
    )]
    Serial {
        device: String,
        cause: serialport::Error,
    },
    #[error("{0:?} is not a printer's address; write it as 192.168.1.50:9100, or as NAME:PORT")]
    ForwardAddress(String),
    #[error(
        "{0} is this printer's own port, so each job would go round for ever; give the real printer's address"
    )]
    ForwardLoop(String),
    #[error(
        "{0:?} is not a server's address; write it as http://192.168.1.20/cloudprnt, or with https"
    )]
    Url(String),
    /// This model lacks the link. The message says which models have it.
    #[error("{0}")]
    NotOnModel(String),
    #[error("HTTPS needs a certificate, but tillroll {0}")]
    Certificate(#[from] StoreError),
    #[error("cannot start a thread: {0}")]
    Thread(#[from] io::Error),
}

impl LinkError {
    /// The message for the command line, where `option` is the one that asked for the link.
    pub fn with_option(&self, option: &str) -> String {
        match self {
            Self::InUse { .. } => format!("{self} with {option} (port 0 picks a free one)"),
            Self::Listen { .. } => format!("{self} with {option}"),
            Self::NotOnModel(_) => format!("{option}: {self}"),
            _ => self.to_string(),
        }
    }
}

fn after_a_space(path: Option<&Path>) -> String {
    path.map_or(String::new(), |path| format!(" {}", path.display()))
}
