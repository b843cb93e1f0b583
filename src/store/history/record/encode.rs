//! From a receipt's paper to its record.
//!
//! The types of the paper are taken apart field by field, so that a new field does not compile until it is stored.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};
use std::io::{self, Write};
use std::sync::Arc;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use super::draw_glyphs;
use super::format::{
    Attachment, RecordDocument, StoredCommand, StoredDiagnostic, StoredGlyphs, StoredInk,
    StoredItem, StoredKind, StoredMedia, StoredPicture, StoredStyle,
};
use crate::export::Paper;
use crate::font::Typeface;
use crate::paper::{
    CommandRecord, Diagnostic, Ink, Item, ItemKind, Journal, Media, Piece, TextStyle,
};
use crate::profile::{Profile, Switches};
use crate::raster::{Bitmap, Turn};
use crate::units::{Dots, Percent};

/// Keeps its compressor from one receipt to the next, since making one costs as much as compressing a small receipt.
pub struct RecordEncoder {
    compressor: Option<ZlibEncoder<Vec<u8>>>,
}

impl RecordEncoder {
    pub fn new() -> Self {
        Self { compressor: None }
    }

    pub fn encode(&mut self, paper: &Paper, settings: &Switches) -> io::Result<Vec<u8>> {
        let [piece] = paper.pieces.as_slice() else {
            return Err(io::Error::other("a receipt must be one piece of paper"));
        };
        let mut attachments = Attachments::default();
        let document = document(&paper.profile, settings, piece, &mut attachments);
        let json = serde_json::to_vec(&document)?;

        let compressor = self
            .compressor
            .get_or_insert_with(|| ZlibEncoder::new(Vec::new(), Compression::fast()));
        compressor.write_all(&(json.len() as u64).to_le_bytes())?;
        compressor.write_all(&json)?;
        compressor.write_all(&attachments.bytes)?;
        compressor.reset(Vec::new())
    }
}

fn document<'a>(
    profile: &'a Profile,
    settings: &'a Switches,
    piece: &'a Piece,
    attachments: &mut Attachments,
) -> RecordDocument<'a> {
    let Journal {
        origin,
        bytes,
        commands,
        events,
        replies,
        diagnostics,
    } = &piece.journal;
    // The pictures come straight after the job's bytes, where the compressor finds most of them again.
    let bytes = attachments.add(bytes.slices());
    let mut inks = UsedInks::default();
    let mut items = Vec::new();
    for item in piece.items_below(Dots::ZERO) {
        items.push(stored_item(item, inks.add(item, attachments)));
    }
    let styles = inks
        .styles
        .iter()
        .map(|used| used.store(piece.typeface, attachments));
    RecordDocument {
        model: Cow::from(&profile.id),
        model_name: Cow::from(&profile.name),
        dpi: profile.dpi.0,
        settings: Cow::Borrowed(settings),
        width: piece.width.0,
        paper_width_mm: piece.paper_width.0,
        length: piece.length.0,
        cut: piece.cut,
        media: stored_media(piece.media),
        typeface: piece.typeface,
        origin: *origin,
        bytes,
        styles: styles.collect(),
        pictures: inks.pictures,
        replies: attachments.add(replies.slices()),
        items,
        lines: piece
            .lines()
            .map(|line| (line.row.0, Cow::from(&*line.text)))
            .collect(),
        commands: stored_commands(commands.iter()),
        events: events.iter().copied().collect(),
        diagnostics: diagnostics.iter().map(stored_diagnostic).collect(),
    }
}

#[derive(Default)]
struct Attachments {
    bytes: Vec<u8>,
}

impl Attachments {
    fn add<'a>(&mut self, parts: impl IntoIterator<Item = &'a [u8]>) -> Attachment {
        let start = self.bytes.len();
        for part in parts {
            self.bytes.extend_from_slice(part);
        }
        Attachment {
            start,
            length: self.bytes.len() - start,
        }
    }

    fn add_picture(&mut self, picture: &Bitmap) -> StoredPicture {
        StoredPicture {
            width: picture.width().0,
            rows: self.add([picture.bytes()]),
        }
    }
}

/// The styles and pictures of a receipt. Each is stored once, however many items share it.
#[derive(Default)]
struct UsedInks {
    styles: Vec<UsedStyle>,
    style_indices: HashMap<StoredStyle, usize>,
    pictures: Vec<StoredPicture>,
    picture_indices: HashMap<*const Bitmap, usize>,
}

impl UsedInks {
    fn add(&mut self, item: &Item, attachments: &mut Attachments) -> StoredInk {
        match &item.ink {
            Ink::Glyphs(style) => {
                StoredInk::Style(self.add_text(style, item.text().unwrap_or_default()))
            }
            Ink::ClippedGlyphs(text) => StoredInk::ClippedText {
                classic: self.add_picture(&text.classic, attachments),
                till: self.add_picture(&text.till, attachments),
            },
            Ink::Dots(dots) => StoredInk::Dots(self.add_picture(dots, attachments)),
            Ink::Stripes(row) => StoredInk::Stripes(self.add_picture(row, attachments)),
        }
    }

    fn add_text(&mut self, style: &TextStyle, text: &str) -> usize {
        let entry = self.style_indices.entry(stored_style(style));
        let index = *entry.or_insert_with(|| {
            self.styles.push(UsedStyle::new(*style));
            self.styles.len() - 1
        });
        self.styles[index].add(text);
        index
    }

    fn add_picture(&mut self, picture: &Arc<Bitmap>, attachments: &mut Attachments) -> usize {
        let entry = self.picture_indices.entry(Arc::as_ptr(picture));
        *entry.or_insert_with(|| {
            self.pictures.push(attachments.add_picture(picture));
            self.pictures.len() - 1
        })
    }
}

/// A style, and the set of characters that were printed in it.
struct UsedStyle {
    style: TextStyle,
    /// Nearly all characters are ASCII, for which a table is much quicker than a set.
    ascii: [bool; 128],
    others: BTreeSet<char>,
}

impl UsedStyle {
    fn new(style: TextStyle) -> Self {
        Self {
            style,
            ascii: [false; 128],
            others: BTreeSet::new(),
        }
    }

    fn add(&mut self, text: &str) {
        for character in text.chars() {
            if character.is_ascii() {
                self.ascii[character as usize] = true;
            } else {
                self.others.insert(character);
            }
        }
    }

    fn store(&self, typeface: Typeface, attachments: &mut Attachments) -> StoredGlyphs {
        let ascii = ('\0'..='\x7F').filter(|&character| self.ascii[character as usize]);
        let characters: String = ascii.chain(self.others.iter().copied()).collect();
        StoredGlyphs {
            style: stored_style(&self.style),
            glyphs: attachments.add_picture(&draw_glyphs(&self.style, &characters, typeface)),
            characters,
        }
    }
}

fn stored_style(style: &TextStyle) -> StoredStyle {
    let TextStyle {
        face,
        scale,
        bold,
        underline,
        overline,
        slashed_zero,
        reverse,
        rotated,
        before,
        after,
    } = *style;
    StoredStyle {
        face,
        scale: [scale.x, scale.y],
        bold,
        underline,
        overline,
        slashed_zero,
        reverse,
        rotated,
        spacing: [before.0, after.0],
    }
}

fn stored_item(item: &Item, ink: StoredInk) -> StoredItem<'_> {
    let Item {
        rect,
        bytes,
        kind,
        ink: _,
        turn,
        density,
        descent,
    } = item;
    StoredItem {
        rect: [rect.x.0, rect.y.0, rect.width.0, rect.height.0],
        bytes: [bytes.start, bytes.end],
        kind: match kind {
            ItemKind::Text(text) => StoredKind::Text(Cow::from(text)),
            ItemKind::Image => StoredKind::Image,
            ItemKind::Barcode(symbology, data) => {
                StoredKind::Barcode(*symbology, Cow::from(&**data))
            }
            ItemKind::Rule => StoredKind::Rule,
        },
        ink,
        turns: match turn {
            Turn::None => None,
            Turn::Left => Some(1),
            Turn::Half => Some(2),
            Turn::Right => Some(3),
        },
        density: (*density != Percent::default()).then_some(density.0),
        descent: descent.0,
    }
}

fn stored_media(media: Media) -> StoredMedia {
    match media {
        Media::Plain => StoredMedia::Plain,
        Media::Marked { first, pitch } => StoredMedia::Marked {
            first: first.0,
            pitch: pitch.0,
        },
        Media::Labels { first, length, gap } => StoredMedia::Labels {
            first: first.0,
            length: length.0,
            gap: gap.0,
        },
    }
}

fn stored_commands<'a>(
    commands: impl Iterator<Item = &'a CommandRecord>,
) -> Vec<StoredCommand<'a>> {
    let mut stored = Vec::new();
    let mut modes_before = "";
    for command in commands {
        let CommandRecord {
            bytes,
            name,
            meaning,
            replies,
            diagnostics,
            row,
            modes,
        } = command;
        stored.push(StoredCommand {
            bytes: [bytes.start, bytes.end],
            name: Cow::from(&**name),
            meaning: Cow::from(meaning),
            row: row.0,
            modes: (**modes != *modes_before).then(|| Cow::from(&**modes)),
            replies: replies.clone(),
            diagnostics: diagnostics
                .iter()
                .map(|(severity, message)| (*severity, Cow::from(&**message)))
                .collect(),
        });
        modes_before = modes;
    }
    stored
}

fn stored_diagnostic(diagnostic: &Diagnostic) -> StoredDiagnostic<'_> {
    let Diagnostic {
        offset,
        end,
        fix,
        severity,
        code,
        message,
        count,
        row,
        source,
    } = diagnostic;
    StoredDiagnostic {
        offset: *offset,
        end: *end,
        fix: fix.clone(),
        severity: *severity,
        code: Cow::from(code.name()),
        message: Cow::from(&**message),
        count: *count,
        source: source.clone(),
        row: row.0,
    }
}
