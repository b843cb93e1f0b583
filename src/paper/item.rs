//! An item is one thing on the paper: a run of text, a picture, a barcode or a rule.
//!
//! It is stored in the form that takes least memory, and drawn on demand. Text is kept as characters and a style.

use std::ops::Range;
use std::sync::Arc;

use super::TextStyle;
use crate::barcode::Symbology;
use crate::font::Typeface;
use crate::raster::{Bitmap, Rect, Turn};
use crate::units::{Dots, Offset, Percent};

#[derive(Debug, Clone)]
pub struct Item {
    pub rect: Rect,
    /// The bytes of the job that printed it.
    pub bytes: Range<Offset>,
    pub kind: ItemKind,
    pub ink: Ink,
    /// How far it has been turned from upright. `rect`, and any dots in `ink`, are already turned.
    pub turn: Turn,
    pub density: Percent,
    /// How far text reaches below its baseline. It is only needed until the text is transcribed.
    pub descent: Dots,
}

/// What an item is, and what it says.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ItemKind {
    Text(String),
    Image,
    /// A barcode or 2D symbol, with the data that a scanner would read.
    Barcode(Symbology, Arc<str>),
    Rule,
}

/// How an item is drawn.
#[derive(Debug, Clone)]
pub enum Ink {
    /// The characters of `ItemKind::Text` are drawn from the font, in this style.
    Glyphs(TextStyle),
    /// Text of which a part was cut off or wiped.
    ClippedGlyphs(Arc<ClippedText>),
    /// A bitmap of the whole item, as it lies on the paper.
    Dots(Arc<Bitmap>),
    /// One row, repeated down the item.
    Stripes(Arc<Bitmap>),
}

/// The dots that are left of text after part of it was cut off or wiped.
///
/// Such text can no longer be drawn from its characters. The typeface is not chosen until the paper is drawn, so there
/// is a bitmap for each typeface.
#[derive(Debug, Clone)]
pub struct ClippedText {
    pub classic: Arc<Bitmap>,
    pub till: Arc<Bitmap>,
}

impl ClippedText {
    pub fn dots(&self, typeface: Typeface) -> &Bitmap {
        match typeface {
            Typeface::Classic => &self.classic,
            Typeface::Till => &self.till,
        }
    }
}

impl Ink {
    /// Whether this is a bitmap with no black dot. `Glyphs` is not a bitmap, so it gives false.
    fn is_blank_picture(&self) -> bool {
        match self {
            Self::Glyphs(_) => false,
            // What counts as printed must not depend on the typeface, so `Classic` always decides.
            Self::ClippedGlyphs(text) => text.classic.is_blank(),
            Self::Dots(dots) | Self::Stripes(dots) => dots.is_blank(),
        }
    }
}

impl Item {
    pub fn text(&self) -> Option<&str> {
        if let ItemKind::Text(text) = &self.kind {
            Some(text)
        } else {
            None
        }
    }

    pub fn is_blank(&self) -> bool {
        match &self.ink {
            Ink::Glyphs(style) => {
                let text = self.text().unwrap_or_default();
                !style.marks_spaces() && text.chars().all(char::is_whitespace)
            }
            ink => ink.is_blank_picture(),
        }
    }

    pub fn is_blank_within(&self, rect: Rect) -> bool {
        self.redrawn(rect, |dots| dots).is_blank_picture()
    }

    /// Roughly the bytes of memory that it keeps alive.
    pub fn weight(&self) -> usize {
        let bitmap_bytes = match &self.ink {
            // A shared bitmap, such as a stored logo, takes no more memory for being printed.
            Ink::Dots(dots) | Ink::Stripes(dots) if Arc::strong_count(dots) == 1 => {
                dots.bytes().len()
            }
            Ink::ClippedGlyphs(text) => text.classic.bytes().len() + text.till.bytes().len(),
            _ => 0,
        };
        size_of::<Self>() + bitmap_bytes + self.text().map_or(0, str::len)
    }

    /// Draws it on a bitmap whose corner is at (`left`, `top`) of the paper.
    pub fn draw(&self, onto: &mut Bitmap, left: Dots, top: Dots, typeface: Typeface) {
        let rect = self.rect.moved(-left, -top);
        let text = self.text().unwrap_or_default();
        match &self.ink {
            Ink::Dots(dots) => onto.blit(dots.bits(), rect.x, rect.y),
            Ink::ClippedGlyphs(text) => onto.blit(text.dots(typeface).bits(), rect.x, rect.y),
            Ink::Stripes(row) => {
                let first_row = rect.y.max(Dots::ZERO);
                let end_row = rect.bottom().min(onto.height());
                for y in first_row.0..end_row.0 {
                    onto.blit(row.bits(), rect.x, Dots(y));
                }
            }
            Ink::Glyphs(style) if self.turn == Turn::None => {
                style.write(text, typeface, onto, rect.x, rect.y);
            }
            Ink::Glyphs(style) => {
                let (length, _) = self.upright_size();
                let mut upright = Bitmap::new(length, style.height());
                style.write(text, typeface, &mut upright, Dots::ZERO, Dots::ZERO);
                onto.blit(upright.turned(self.turn).bits(), rect.x, rect.y);
            }
        }
    }

    /// The item's width and height before it was turned.
    fn upright_size(&self) -> (Dots, Dots) {
        if self.turn.is_sideways() {
            (self.rect.height, self.rect.width)
        } else {
            (self.rect.width, self.rect.height)
        }
    }

    /// Draws the part of the item within `rect`, applies `change` to that bitmap, and returns the result as ink. Text
    /// is drawn once in each typeface.
    fn redrawn(&self, rect: Rect, change: impl Fn(Bitmap) -> Bitmap) -> Ink {
        let dots_in = |typeface| {
            let mut dots = Bitmap::new(rect.width, rect.height);
            self.draw(&mut dots, rect.x, rect.y, typeface);
            change(dots)
        };
        match self.ink {
            Ink::Glyphs(_) | Ink::ClippedGlyphs(_) => Ink::ClippedGlyphs(Arc::new(ClippedText {
                classic: dots_in(Typeface::Classic).into(),
                till: dots_in(Typeface::Till).into(),
            })),
            Ink::Dots(_) | Ink::Stripes(_) => Ink::Dots(dots_in(Typeface::default()).into()),
        }
    }

    pub fn moved(self, x: Dots, y: Dots) -> Self {
        Self {
            rect: self.rect.moved(x, y),
            ..self
        }
    }

    /// The item, after the frame that holds it is turned.
    pub fn turned(self, turn: Turn, frame_width: Dots, frame_height: Dots) -> Self {
        if turn == Turn::None {
            return self;
        }
        let ink = match &self.ink {
            // Glyphs are turned when they are drawn.
            Ink::Glyphs(style) => Ink::Glyphs(*style),
            Ink::Stripes(row) if turn == Turn::Half => {
                Ink::Stripes(Bitmap::clone(row).turned(turn).into())
            }
            _ => self.redrawn(self.rect, |dots| dots.turned(turn)),
        };
        Self {
            rect: self.rect.turned(turn, frame_width, frame_height),
            ink,
            turn: self.turn.then(turn),
            ..self
        }
    }

    /// The part of the item that lies within `area`, if any does.
    pub fn clipped(self, area: &Rect) -> Option<Self> {
        let rect = self.rect.intersection(area)?;
        if rect == self.rect {
            return Some(self);
        }
        let ink = self.redrawn(rect, |dots| dots);
        Some(Self { rect, ink, ..self })
    }

    /// Makes the item white wherever `mask` is black. The mask is aligned with the item's top right corner.
    pub fn whiten(&mut self, mask: &Bitmap) {
        self.ink = self.redrawn(self.rect, |mut dots| {
            // `blit` can only add black, so the mask is added to the negative.
            dots.invert();
            dots.blit(mask.bits(), dots.width() - mask.width(), Dots::ZERO);
            dots.invert();
            dots
        });
    }

    /// What is left of the item when `area` is wiped, if anything is.
    pub fn erased(self, area: &Rect) -> Option<Self> {
        let Some(wiped) = self.rect.intersection(area) else {
            return Some(self);
        };
        if wiped == self.rect {
            return None;
        }
        let ink = self.redrawn(self.rect, |mut dots| {
            dots.erase(wiped.moved(-self.rect.x, -self.rect.y));
            dots
        });
        if ink.is_blank_picture() {
            return None;
        }
        let kind = match &self.kind {
            ItemKind::Text(text) => ItemKind::Text(self.characters_outside(text, area)),
            other => other.clone(),
        };
        Some(Self { ink, kind, ..self })
    }

    /// The text, with spaces for the characters whose middle is in `area`.
    fn characters_outside(&self, text: &str, area: &Rect) -> String {
        let count = Dots::from_count(text.chars().count()).0;
        let (length, height) = self.upright_size();
        let is_wiped = |index: i32| {
            // The characters share the length equally, so this one's middle is `index + 1/2` cells along.
            let upright_middle = Rect {
                x: length * (2 * index + 1) / (2 * count),
                y: height / 2,
                width: Dots::ONE,
                height: Dots::ONE,
            };
            let middle = upright_middle
                .turned(self.turn, length, height)
                .moved(self.rect.x, self.rect.y);
            area.contains(middle.x, middle.y)
        };
        let mut kept = String::with_capacity(text.len());
        for (character, index) in text.chars().zip(0..) {
            kept.push(if is_wiped(index) { ' ' } else { character });
        }
        kept
    }
}
