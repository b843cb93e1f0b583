//! The pictures in a printer's memory, each with a job that prints it.

use std::sync::Arc;

use crate::printer::{LogoSlot, NonVolatile};
use crate::profile::Emulation;
use crate::raster::Bitmap;

/// At most this many pictures are listed. More would be too many to look through, and each takes a texture.
const MOST_LISTED: usize = 100;

pub struct PrintableLogo {
    pub name: String,
    pub dots: Arc<Bitmap>,
    pub job: Vec<u8>,
}

pub fn stored_pictures(memory: &NonVolatile, language: Emulation) -> Vec<PrintableLogo> {
    // Star's commands for logos are those of ESC/POS, with an ESC before them.
    let prefix: &[u8] = if language == Emulation::EscPos {
        b""
    } else {
        b"\x1B"
    };
    let mut pictures = Vec::new();
    for (&number, dots) in &memory.images {
        pictures.push(PrintableLogo {
            name: LogoSlot::Number(number).to_string(),
            dots: dots.clone(),
            job: [prefix, &[0x1C, b'p', number, 0]].concat(),
        });
    }
    for (key, dots) in memory.graphics.iter().take(MOST_LISTED) {
        pictures.push(PrintableLogo {
            name: LogoSlot::Key(key.clone()).to_string(),
            dots: dots.clone(),
            job: [prefix, b"\x1D(L\x06\x000E", key.as_bytes(), b"\x01\x01"].concat(),
        });
    }
    for (&number, form) in &memory.forms {
        pictures.push(PrintableLogo {
            name: format!("Form {number}"),
            dots: form.dots.clone(),
            job: print_form(number, form.dots.height().count()),
        });
    }
    pictures.truncate(MOST_LISTED);
    pictures
}

/// A form prints behind whatever is fed while it is switched on, so this feeds its whole length.
fn print_form(number: u8, rows: usize) -> Vec<u8> {
    const LINE_SPACING: u8 = 28;
    // `FS O` starts overlaying the form and `FS P` stops it. `ESC 3` sets the line spacing and `ESC 2` restores it.
    let mut job = vec![0x1C, b'O', number, 0x1B, b'3', LINE_SPACING];
    job.resize(job.len() + rows.div_ceil(LINE_SPACING.into()), b'\n');
    job.extend([0x1C, b'P', number, 0x1B, b'2']);
    job
}
