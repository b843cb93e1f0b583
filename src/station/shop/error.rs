//! Why a shop file cannot be used.

use std::path::PathBuf;

use crate::text::file::Position;
use crate::text::harmless;

#[derive(Debug, thiserror::Error)]
pub enum ShopError {
    #[error("cannot read the shop {}: {cause}", path.display())]
    Read {
        path: PathBuf,
        cause: std::io::Error,
    },
    #[error("{}:{}:{}: {} ({at})", path.display(), at.line, at.column, harmless(why))]
    Invalid {
        path: PathBuf,
        at: Position,
        why: String,
    },
}
