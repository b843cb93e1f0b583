//! Builds the line or page that will print next: styles, positions, text, pictures and symbols.
//!
//! In standard mode, things gather in one [`Line`], which becomes a [`Band`] when it is printed. In
//! page mode, each line is placed in a [`Page`], which becomes one band as a whole.

mod barcodes;
mod batch;
mod drawing;
mod forms;
mod layout;
mod line;
mod page;
mod pictures;
mod printing;
mod ruled_lines;
mod style;
mod symbols;
mod text;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use self::barcodes::{BarcodeStyle, Captions};
use self::batch::UpsideDownBatch;
pub use self::drawing::{LineStyle, Point};
use self::forms::Forms;
pub use self::forms::StoredForm;
use self::layout::LineLayout;
pub use self::layout::{Alignment, PrintArea};
use self::line::Line;
use self::page::{Page, PageLayout};
pub use self::printing::Advance;
use self::ruled_lines::RuledLines;
pub use self::style::{CharacterStyle, CharacterWidth, Font, SizeAndUnderline, Spacing};
pub use self::symbols::{EncodedSymbol, Matrix, SymbolShape};
use super::{Band, Recorder};
use crate::font::Typeface;
use crate::paper::{Ink, Item, ItemKind};
use crate::profile::{Config, Profile};
use crate::raster::{Rect, Turn};
use crate::units::{Dots, Offset};

pub struct Composer {
    profile: Arc<Profile>,
    config: Config,
    /// The composer needs the typeface where it draws text as dots itself, as in a stored form.
    typeface: Typeface,
    style: CharacterStyle,
    /// Standard mode and page mode each keep their own spacing.
    standard_spacing: Spacing,
    page_spacing: Spacing,
    layout: LineLayout,
    page_layout: PageLayout,
    line: Line,
    /// There is a page only in page mode.
    page: Option<Page>,
    ruled_lines: RuledLines,
    /// The lines that run down the paper, by their left edge.
    vertical_lines: BTreeMap<Dots, LineStyle>,
    forms: Forms,
    batch: Option<UpsideDownBatch>,
    /// The bands that are ready for the mechanism.
    bands: Vec<Band>,
}

/// A line or page that was set aside unfinished.
#[derive(Debug, Default)]
pub struct Unfinished {
    line: Line,
    page: Option<Page>,
    batch: Option<UpsideDownBatch>,
}

impl Composer {
    pub fn new(profile: Arc<Profile>, config: Config, typeface: Typeface) -> Self {
        let style = CharacterStyle::new(&config);
        Self {
            standard_spacing: Spacing::new(&profile),
            page_spacing: Spacing::new(&profile),
            layout: LineLayout::new(config.width, style.font.face(&profile, &config)),
            page_layout: PageLayout::default(),
            line: Line::default(),
            page: None,
            ruled_lines: RuledLines::default(),
            vertical_lines: BTreeMap::new(),
            forms: Forms::default(),
            batch: None,
            bands: Vec::new(),
            style,
            config,
            typeface,
            profile,
        }
    }

    pub(super) fn set_config(&mut self, config: Config) {
        self.config = config;
    }

    /// Drops the line and the page, and puts every mode back. Finished bands still print.
    pub(super) fn initialize(&mut self) {
        *self = Self {
            bands: std::mem::take(&mut self.bands),
            ..Self::new(self.profile.clone(), self.config, self.typeface)
        };
    }

    pub(super) fn take_bands(&mut self) -> impl Iterator<Item = Band> {
        self.bands.drain(..)
    }

    pub fn is_in_page_mode(&self) -> bool {
        self.page.is_some()
    }

    pub fn is_line_empty(&self) -> bool {
        self.line.is_empty()
    }

    /// The offset of the first thing in the line, the page or the batch that has not been printed.
    pub fn first_unprinted(&self) -> Option<Offset> {
        let in_page = self.page.as_ref().and_then(Page::first_unprinted);
        let in_batch = self.batch.as_ref().and_then(UpsideDownBatch::first_offset);
        in_batch.or(in_page).or(self.line.first_offset())
    }

    /// The offset of the first thing in the line.
    pub fn first_in_line(&self) -> Option<Offset> {
        self.line.first_offset()
    }

    /// Drops the line, the page and the batch, but leaves the modes as they are.
    pub fn discard(&mut self) {
        self.line = Line::default();
        self.page = None;
        self.batch = None;
    }

    /// Whether a line, a page or a batch has been begun, and not yet printed.
    pub fn has_unfinished(&self) -> bool {
        !self.line.is_empty() || self.page.is_some() || self.batch.is_some()
    }

    /// Takes the line, the page and the batch out, so that another host's job is not mixed with them.
    pub fn set_aside(&mut self) -> Unfinished {
        Unfinished {
            line: std::mem::take(&mut self.line),
            page: self.page.take(),
            batch: self.batch.take(),
        }
    }

    pub fn resume(&mut self, unfinished: Unfinished) {
        self.line = unfinished.line;
        self.page = unfinished.page;
        self.batch = unfinished.batch;
    }

    /// Makes an item, and credits it to the command that is being carried out.
    fn item(&self, kind: ItemKind, ink: Ink, rect: Rect, recorder: &Recorder) -> Item {
        Item {
            rect,
            bytes: recorder.command_bytes(),
            kind,
            ink,
            turn: Turn::None,
            density: self.style.density,
            descent: Dots::ZERO,
        }
    }

    /// Adds an item whose place is given from the print position and the baseline.
    fn add_to_line(&mut self, item: Item, recorder: &mut Recorder) {
        recorder.budget().keep(item.weight());
        self.line.add(item);
    }
}
