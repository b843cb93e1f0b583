//! Forms: printing that is recorded instead of printed, and is later laid over other printing.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Composer;
use crate::device::Recorder;
use crate::paper::{DiagnosticCode, Ink, Item, ItemKind};
use crate::raster::{Bitmap, Rect};
use crate::units::{Dots, Offset};

/// Printing that was recorded, to be laid over later printing.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredForm {
    pub upside_down: bool,
    pub dots: Arc<Bitmap>,
}

#[derive(Debug, Default)]
pub(super) struct Forms {
    recording: Option<Recording>,
    /// The forms that are being laid over the printing, by their number.
    overlays: BTreeMap<u8, Overlay>,
}

#[derive(Debug)]
struct Recording {
    number: u8,
    since: Offset,
    dots: Bitmap,
    /// The rows so far. This may be more than `dots` can hold.
    rows: Dots,
}

#[derive(Debug)]
struct Overlay {
    dots: Arc<Bitmap>,
    next_row: Dots,
    /// The command that started the overlay.
    bytes: Range<Offset>,
}

impl Composer {
    /// Whether a form is being recorded or overlaid.
    pub fn is_using_form(&self) -> bool {
        self.forms.recording.is_some() || !self.forms.overlays.is_empty()
    }

    /// The number of the form that is being recorded.
    pub fn form_being_recorded(&self) -> Option<u8> {
        Some(self.forms.recording.as_ref()?.number)
    }

    /// The offset of the command that started the recording.
    pub fn form_recording_since(&self) -> Option<Offset> {
        Some(self.forms.recording.as_ref()?.since)
    }

    pub fn start_recording_form(&mut self, number: u8, recorder: &mut Recorder) {
        let dots = Bitmap::new(self.config.width, self.profile.memory.form_rows);
        // Zeroed memory costs little until it is written, so only a sixteenth of it is charged here.
        recorder.budget().keep(dots.bytes().len() / 16);
        self.forms.recording = Some(Recording {
            number,
            since: recorder.command_start(),
            dots,
            rows: Dots::ZERO,
        });
    }

    /// Ends the recording, and returns the form to be stored.
    pub fn finish_recording_form(&mut self, recorder: &mut Recorder) -> Option<StoredForm> {
        let recording = self.forms.recording.take()?;
        let capacity = recording.dots.height();
        if recording.rows > capacity {
            let message = format!(
                "the form is {} dots long, and only the first {capacity} are kept",
                recording.rows
            );
            recorder.warn(DiagnosticCode::Clipped, message);
        }
        let used = Rect::sized(recording.dots.width(), recording.rows.min(capacity));
        let dots = Arc::new(recording.dots.cropped(used));
        if let Some(overlay) = self.forms.overlays.get_mut(&recording.number) {
            overlay.dots = dots.clone();
        }
        let upside_down = self.style.upside_down;
        Some(StoredForm { upside_down, dots })
    }

    pub fn start_overlay(&mut self, number: u8, form: &StoredForm, recorder: &Recorder) {
        let overlay = Overlay {
            dots: form.dots.clone(),
            next_row: Dots::ZERO,
            bytes: recorder.command_bytes(),
        };
        self.forms.overlays.insert(number, overlay);
    }

    pub fn end_overlay(&mut self, number: u8) {
        self.forms.overlays.remove(&number);
    }

    /// Returns whether a recording took these items in place of the paper.
    pub(super) fn record_in_form(
        &mut self,
        items: &[Item],
        rows: Dots,
        recorder: &mut Recorder,
    ) -> bool {
        let Some(recording) = &mut self.forms.recording else {
            return false;
        };
        if recording.rows < recording.dots.height() {
            for item in items {
                recorder.budget().print(item);
                item.draw(
                    &mut recording.dots,
                    Dots::ZERO,
                    -recording.rows,
                    self.typeface,
                );
            }
        }
        recording.rows += rows;
        true
    }

    /// Adds the next `rows` of each form that is being overlaid.
    pub(super) fn overlay_forms(&mut self, items: &mut Vec<Item>, rows: Dots, recorder: &Recorder) {
        let mut parts = Vec::new();
        for overlay in self.forms.overlays.values_mut() {
            let wanted = Rect::sized(self.config.width, rows).moved(Dots::ZERO, overlay.next_row);
            overlay.next_row += rows;
            if let Some(rect) = wanted.intersection(&overlay.dots.bounds()) {
                parts.push((overlay.dots.cropped(rect), overlay.bytes.clone()));
            }
        }
        for (dots, bytes) in parts {
            if !dots.is_blank() {
                let rect = dots.bounds();
                let item = self.item(ItemKind::Image, Ink::Dots(dots.into()), rect, recorder);
                items.push(Item { bytes, ..item });
            }
        }
    }
}
