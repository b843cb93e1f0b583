//! From a record back to a receipt's paper.

use std::collections::HashMap;
use std::io::{self, Read};
use std::sync::Arc;

use flate2::bufread::ZlibDecoder;

use super::format::{
    Attachment, RecordDocument, StoredCommand, StoredDiagnostic, StoredGlyphs, StoredInk,
    StoredItem, StoredKind, StoredMedia, StoredPicture, StoredStyle,
};
use super::{draw_glyphs, named};
use crate::export::Paper;
use crate::font::Typeface;
use crate::paper::{
    Chunked, ClippedText, CommandRecord, Diagnostic, DiagnosticCode, Ink, Item, ItemKind, Media,
    Piece, TextLine, TextStyle,
};
use crate::profile::{self, DEFAULT_MODEL, Profile, Switches};
use crate::raster::{Bitmap, Rect, Scale, Turn};
use crate::units::{Dots, Millimetres, PerInch, Percent};

/// Returns the paper, and the settings that it was printed with.
pub fn decode(record: &[u8]) -> io::Result<(Paper, Switches)> {
    let mut content = Vec::new();
    ZlibDecoder::new(record).read_to_end(&mut content)?;
    let (length, rest) = content.split_first_chunk().ok_or_else(missing_part)?;
    let length = usize::try_from(u64::from_le_bytes(*length)).map_err(io::Error::other)?;
    let (json, attachments) = rest.split_at_checked(length).ok_or_else(missing_part)?;

    let mut document: RecordDocument<'_> = serde_json::from_slice(json)?;
    let profile = profile_of(&document)?;
    let settings = std::mem::take(&mut document.settings).into_owned();
    let piece = piece(document, attachments)?;
    Ok((Paper::of(&profile, Arc::new(piece)), settings))
}

fn missing_part() -> io::Error {
    io::Error::other("a part of it is missing")
}

/// A profile with the stored id, name and resolution, which are nearly all that paper needs of its model. They override
/// a built-in profile, because a user's model file may be gone, and a built-in may have been corrected.
fn profile_of(document: &RecordDocument<'_>) -> io::Result<Arc<Profile>> {
    let known = profile::built_in(&document.model)
        .or_else(|_| profile::built_in(DEFAULT_MODEL))
        .map_err(io::Error::other)?;
    let dpi = PerInch(document.dpi);
    if known.id == document.model && known.name == document.model_name && known.dpi == dpi {
        return Ok(known);
    }
    let mut profile = Profile::clone(&known);
    profile.id = document.model.to_string();
    profile.name = document.model_name.to_string();
    profile.dpi = dpi;
    Ok(Arc::new(profile))
}

fn piece(document: RecordDocument<'_>, attachments: &[u8]) -> io::Result<Piece> {
    let mut piece = Piece::blank(
        Dots(document.width),
        Millimetres(document.paper_width_mm),
        Dots(document.length),
    );
    piece.cut = document.cut;
    piece.typeface = document.typeface;
    piece.media = media(&document.media);

    let mut inks = DecodedInks::default();
    for stored in &document.pictures {
        inks.pictures.push(Arc::new(picture(stored, attachments)?));
    }
    for stored in &document.styles {
        inks.styles
            .push(TextSource::new(stored, document.typeface, attachments)?);
    }
    for stored in document.items {
        piece.add(item(stored, &inks)?);
    }
    for (row, text) in document.lines {
        piece.add_line(TextLine {
            row: Dots(row),
            text: text.into(),
        });
    }

    let journal = &mut piece.journal;
    journal.origin = document.origin;
    journal
        .bytes
        .extend_from_slice(attached(document.bytes, attachments)?);
    journal
        .replies
        .extend_from_slice(attached(document.replies, attachments)?);
    journal.events.extend_from_slice(&document.events);
    journal.commands = commands(document.commands);
    journal.diagnostics = Arc::new(document.diagnostics.into_iter().map(diagnostic).collect());
    Ok(piece)
}

fn attached(attachment: Attachment, attachments: &[u8]) -> io::Result<&[u8]> {
    attachments
        .get(attachment.start..)
        .and_then(|rest| rest.get(..attachment.length))
        .ok_or_else(missing_part)
}

fn picture(stored: &StoredPicture, attachments: &[u8]) -> io::Result<Bitmap> {
    let rows = attached(stored.rows, attachments)?;
    Ok(Bitmap::from_rows(Dots(stored.width), rows))
}

#[derive(Default)]
struct DecodedInks {
    pictures: Vec<Arc<Bitmap>>,
    styles: Vec<TextSource>,
}

/// How the text of one stored style is drawn.
enum TextSource {
    /// This release draws it just as it was printed, so it can stay text.
    Unchanged(TextStyle),
    /// This release would draw it otherwise, so it is put together from the stored glyphs.
    Stored(GlyphCells),
}

impl TextSource {
    fn new(stored: &StoredGlyphs, typeface: Typeface, attachments: &[u8]) -> io::Result<Self> {
        let style = text_style(&stored.style);
        let glyphs = picture(&stored.glyphs, attachments)?;
        if draw_glyphs(&style, &stored.characters, typeface) == glyphs {
            Ok(Self::Unchanged(style))
        } else {
            Ok(Self::Stored(GlyphCells::cut_from(
                &glyphs,
                &stored.characters,
            )))
        }
    }
}

/// The stored glyphs of one style, cut into a cell for each character.
struct GlyphCells {
    size: Rect,
    by_character: HashMap<char, Bitmap>,
}

impl GlyphCells {
    fn cut_from(glyphs: &Bitmap, characters: &str) -> Self {
        let count = Dots::from_count(characters.chars().count()).0.max(1);
        let size = Rect::sized(glyphs.width() / count, glyphs.height());
        let mut by_character = HashMap::new();
        for (character, index) in characters.chars().zip(0..) {
            let cell = glyphs.cropped(size.moved(size.width * index, Dots::ZERO));
            by_character.insert(character, cell);
        }
        Self { size, by_character }
    }

    /// The dots of a text item, as they lie on the paper.
    fn write(&self, text: &str, rect: Rect, turn: Turn) -> Bitmap {
        let length = if turn.is_sideways() {
            rect.height
        } else {
            rect.width
        };
        let mut upright = Bitmap::new(length, self.size.height);
        for (character, index) in text.chars().zip(0..) {
            if let Some(cell) = self.by_character.get(&character) {
                upright.blit(cell.bits(), self.size.width * index, Dots::ZERO);
            }
        }
        upright.turned(turn)
    }
}

fn text_style(stored: &StoredStyle) -> TextStyle {
    let [x, y] = stored.scale;
    let [before, after] = stored.spacing.map(Dots);
    TextStyle {
        face: stored.face,
        scale: Scale { x, y },
        bold: stored.bold,
        underline: stored.underline,
        overline: stored.overline,
        slashed_zero: stored.slashed_zero,
        reverse: stored.reverse,
        rotated: stored.rotated,
        before,
        after,
    }
}

fn item(stored: StoredItem<'_>, inks: &DecodedInks) -> io::Result<Item> {
    let [x, y, width, height] = stored.rect.map(Dots);
    let rect = Rect {
        x,
        y,
        width,
        height,
    };
    let turn = match stored.turns {
        Some(1) => Turn::Left,
        Some(2) => Turn::Half,
        Some(3) => Turn::Right,
        _ => Turn::None,
    };
    let kind = match stored.kind {
        StoredKind::Text(text) => ItemKind::Text(text.into_owned()),
        StoredKind::Image => ItemKind::Image,
        StoredKind::Barcode(symbology, data) => ItemKind::Barcode(symbology, data.into()),
        StoredKind::Rule => ItemKind::Rule,
    };
    let picture = |index: usize| inks.pictures.get(index).cloned().ok_or_else(missing_part);
    let ink = match stored.ink {
        StoredInk::Dots(index) => Ink::Dots(picture(index)?),
        StoredInk::Stripes(index) => Ink::Stripes(picture(index)?),
        StoredInk::ClippedText { classic, till } => Ink::ClippedGlyphs(Arc::new(ClippedText {
            classic: picture(classic)?,
            till: picture(till)?,
        })),
        StoredInk::Style(index) => match (inks.styles.get(index), &kind) {
            (Some(TextSource::Unchanged(style)), _) => Ink::Glyphs(*style),
            (Some(TextSource::Stored(cells)), ItemKind::Text(text)) => {
                Ink::Dots(Arc::new(cells.write(text, rect, turn)))
            }
            _ => return Err(missing_part()),
        },
    };
    let [start, end] = stored.bytes;
    Ok(Item {
        descent: Dots(stored.descent),
        rect,
        bytes: start..end,
        kind,
        ink,
        turn,
        density: stored.density.map(Percent).unwrap_or_default(),
    })
}

fn media(stored: &StoredMedia) -> Media {
    match *stored {
        StoredMedia::Plain => Media::Plain,
        StoredMedia::Marked { first, pitch } => Media::Marked {
            first: Dots(first),
            pitch: Dots(pitch),
        },
        StoredMedia::Labels { first, length, gap } => Media::Labels {
            first: Dots(first),
            length: Dots(length),
            gap: Dots(gap),
        },
    }
}

fn commands(stored: Vec<StoredCommand<'_>>) -> Chunked<CommandRecord> {
    let mut commands = Chunked::default();
    let mut modes: Arc<str> = Arc::from("");
    for command in stored {
        if let Some(changed) = command.modes {
            modes = changed.into();
        }
        let [start, end] = command.bytes;
        let diagnostics = command.diagnostics.into_iter();
        commands.push(CommandRecord {
            bytes: start..end,
            name: command.name.into_owned().into(),
            meaning: command.meaning.into_owned(),
            replies: command.replies,
            diagnostics: diagnostics
                .map(|(severity, message)| (severity, message.into()))
                .collect(),
            row: Dots(command.row),
            modes: modes.clone(),
        });
    }
    commands
}

fn diagnostic(stored: StoredDiagnostic<'_>) -> Diagnostic {
    Diagnostic {
        offset: stored.offset,
        end: stored.end.max(stored.offset),
        fix: stored.fix,
        severity: stored.severity,
        // A later release may have written a code that this one lacks. Its message still says what happened.
        code: named(&stored.code).unwrap_or(DiagnosticCode::NotEmulated),
        message: stored.message.into(),
        count: stored.count,
        source: stored.source,
        row: Dots(stored.row),
    }
}
