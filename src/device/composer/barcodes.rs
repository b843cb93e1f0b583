//! Lays out a linear barcode and its captions.

use super::{Advance, Composer, Font};
use crate::barcode::Symbology;
use crate::barcode::{BarWidths, Linear};
use crate::device::Recorder;
use crate::paper::{DiagnosticCode, Ink, Item, ItemKind, TextStyle};
use crate::profile::{Quirk, TooWide};
use crate::raster::Rect;
use crate::units::Dots;

/// Where the barcode's data is printed as text. The manuals call that HRI.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Captions {
    pub above: bool,
    pub below: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct BarcodeStyle {
    pub height: Dots,
    pub indent: Dots,
    pub captions: Captions,
    pub caption_font: Font,
}

/// The DataBar standard fixes the least height of each kind, in modules.
fn least_height_in_modules(symbology: Symbology) -> Dots {
    Dots(match symbology {
        Symbology::DataBar => 33,
        Symbology::DataBarTruncated => 13,
        Symbology::DataBarLimited => 10,
        Symbology::DataBarExpanded => 34,
        _ => 0,
    })
}

impl Composer {
    /// Prints a barcode on a line of its own. In page mode it joins the line.
    pub fn print_barcode(
        &mut self,
        symbology: Symbology,
        barcode: Linear,
        widths: BarWidths,
        style: &BarcodeStyle,
        recorder: &mut Recorder,
    ) {
        if self.add_barcode(symbology, barcode, widths, style, recorder) {
            self.print_block(self.style.upside_down, recorder);
        }
    }

    /// Adds a barcode to the line, and returns whether it fitted.
    pub fn add_barcode(
        &mut self,
        symbology: Symbology,
        barcode: Linear,
        widths: BarWidths,
        style: &BarcodeStyle,
        recorder: &mut Recorder,
    ) -> bool {
        let row = barcode.row(widths);
        let height = style
            .height
            .max(least_height_in_modules(symbology) * widths.module);
        let bars = Rect::sized(row.width(), height).moved(style.indent, -height);

        let too_wide = self.profile.barcodes.too_wide;
        let command = recorder.command_names().set_bar_width;
        let fix = format!("narrow the bars with {command}");
        let Some(shown) = self.fit_code(symbology, bars.right(), too_wide, &fix, recorder) else {
            if too_wide == TooWide::FeedOnly {
                self.feed_instead_of_barcode(style, recorder);
            }
            return false;
        };
        if let Some(doubt) = barcode.doubt {
            let message = format!("this {symbology} prints, but {doubt}");
            recorder.warn(DiagnosticCode::BadBarcode, message);
        }

        let kind = ItemKind::Barcode(symbology, barcode.data.into());
        let mut items = vec![self.item(kind, Ink::Stripes(row.into()), bars, recorder)];
        let spreads =
            symbology == Symbology::Code39 && self.profile.has(Quirk::SpreadCode39Caption);
        items.extend(self.captions(&barcode.caption, bars, spreads, style, recorder));
        let is_clipped = shown < bars.right();
        if is_clipped {
            items = clipped_at(items, shown);
        }
        // A caption that is wider than its bars stands out past them.
        let right_edges = items.iter().map(|item| item.rect.right());
        let mut width = right_edges.max().unwrap_or_default();
        if self.is_in_page_mode() {
            width = bars.right();
        } else if !is_clipped && width > self.config.width {
            let message =
                format!("this {symbology}'s caption is wider than the paper, so its end is lost");
            recorder.warn(DiagnosticCode::Clipped, message);
        }

        if self.profile.has(Quirk::PageBarcodeStandsOnBaseline) {
            self.fix_baseline(recorder);
        }
        for item in items {
            self.add_to_line(item, recorder);
        }
        self.line.advance(width);
        true
    }

    /// Leaves the blank that a barcode would have filled, as some models do when they refuse one.
    pub fn feed_instead_of_barcode(&mut self, style: &BarcodeStyle, recorder: &mut Recorder) {
        if self.is_in_page_mode() {
            return;
        }
        let caption_count = u8::from(style.captions.above) + u8::from(style.captions.below);
        let caption_height = self.face(style.caption_font).height();
        let height = style.height + caption_height * caption_count;
        self.print_line(Advance::Dots(height), recorder);
    }

    /// How much of a barcode or symbol of this width prints, if any does. `fix` is the advice to
    /// give if it is too wide.
    pub(super) fn fit_code(
        &self,
        symbology: Symbology,
        width: Dots,
        too_wide: TooWide,
        fix: &str,
        recorder: &mut Recorder,
    ) -> Option<Dots> {
        let room = self.room_in_line().max(Dots::ZERO);
        if width <= room {
            return Some(width);
        }
        let clips = too_wide == TooWide::Clipped && !self.is_in_page_mode();
        let (code, effect) = if clips {
            (DiagnosticCode::Clipped, "its right side is lost")
        } else {
            (DiagnosticCode::BadBarcode, "it does not print")
        };
        let message = format!(
            "this {symbology} is too wide: {width} dots, with room for {room}, so {effect}; {fix}, \
             or shorten the data"
        );
        recorder.warn(code, message);
        clips.then_some(room)
    }

    /// Makes the items for a barcode's captions. With `spreads`, the characters are spaced out to the bars' width.
    pub(super) fn captions(
        &self,
        caption: &str,
        bars: Rect,
        spreads: bool,
        style: &BarcodeStyle,
        recorder: &Recorder,
    ) -> Vec<Item> {
        let mut items = Vec::new();
        let drops_controls = self.profile.has(Quirk::CaptionDropsControls);
        let text = caption.replace(char::is_control, if drops_controls { "" } else { " " });
        if text.is_empty() {
            return items;
        }
        let mut text_style = TextStyle::plain(self.face(style.caption_font));
        if spreads {
            let pitch = bars.width / Dots::from_count(text.chars().count()).0;
            let gap = (pitch - text_style.pitch()).max(Dots::ZERO);
            text_style.before = gap / 2;
            text_style.after = gap - text_style.before;
        }
        let size = Rect::sized(text_style.width_of(&text), text_style.height());
        let x = (bars.x + (bars.width - size.width) / 2).max(Dots::ZERO);
        let mut add_at = |y| {
            let kind = ItemKind::Text(text.clone());
            items.push(self.item(kind, Ink::Glyphs(text_style), size.moved(x, y), recorder));
        };
        if style.captions.above {
            add_at(bars.y - size.height);
        }
        if style.captions.below {
            add_at(bars.bottom());
        }
        items
    }
}

/// Drops all that lies to the right of `right`.
fn clipped_at(items: Vec<Item>, right: Dots) -> Vec<Item> {
    let mut kept = Vec::new();
    for item in items {
        let room = Rect::sized(right, item.rect.height).moved(Dots::ZERO, item.rect.y);
        if let Some(part) = item.clipped(&room) {
            kept.push(part);
        }
    }
    kept
}
