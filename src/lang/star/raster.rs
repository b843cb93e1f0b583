//! Raster mode, in which the host sends the paper row by row. The rows wait here until a command
//! prints them, or until they fill a page.

use std::ops::Range;

use super::command::{EndingMode, PageEnding};
use crate::device::{Device, Recorder};
use crate::paper::DiagnosticCode;
use crate::raster::Bitmap;
use crate::units::{Dots, Offset};

/// Continuous paper is printed in pages of this length, with nothing between them.
pub const LONGEST_PAGE: Dots = Dots(64_000);

#[derive(Debug, Default)]
pub struct RasterMode {
    on: bool,
    pub settings: RasterSettings,
    waiting: Vec<Stretch>,
    /// The next row is drawn over the last one.
    overprints: bool,
    /// Rows have been printed for the sake of another command, and their page has not been ended yet.
    has_early_rows: bool,
    /// How many rows of this page are printed or waiting.
    rows_in_page: Dots,
}

#[derive(Debug, Default)]
pub struct RasterSettings {
    /// With no length, the paper is continuous.
    pub page_length: Option<Dots>,
    /// Each margin counts from its own edge.
    pub left_margin: Dots,
    pub right_margin: Dots,
    /// The ending of each `EndingMode`. Where there is none, the model's default holds.
    eot_ending: Option<PageEnding>,
    ff_ending: Option<PageEnding>,
    em_ending: Option<PageEnding>,
}

impl RasterSettings {
    pub fn ending(&self, mode: EndingMode) -> Option<PageEnding> {
        match mode {
            EndingMode::Eot => self.eot_ending,
            EndingMode::Ff => self.ff_ending,
            EndingMode::Em => self.em_ending,
        }
    }

    pub fn set_ending(&mut self, mode: EndingMode, ending: Option<PageEnding>) {
        match mode {
            EndingMode::Eot => self.eot_ending = ending,
            EndingMode::Ff => self.ff_ending = ending,
            EndingMode::Em => self.em_ending = ending,
        }
    }
}

/// Some rows that follow one another.
#[derive(Debug)]
enum Stretch {
    /// Each row is as wide as the head. `bytes` are those of the job that brought them.
    Drawn {
        rows: Vec<u8>,
        bytes: Range<Offset>,
    },
    Blank(Dots),
}

impl RasterMode {
    pub fn is_on(&self) -> bool {
        self.on
    }

    /// Entering or leaving raster mode puts its settings back, and drops any rows that are waiting.
    pub fn set_on(&mut self, on: bool) {
        if on != self.on {
            *self = Self {
                on,
                ..Self::default()
            };
        }
    }

    /// Rows that were only moved over count too, as Star's CUPS driver expects.
    pub fn has_waiting_rows(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// Whether there is anything for the end of a page to feed and cut.
    pub fn has_page(&self) -> bool {
        self.has_waiting_rows() || self.has_early_rows
    }

    pub fn first_unprinted(&self) -> Option<Offset> {
        self.waiting.iter().find_map(|stretch| match stretch {
            Stretch::Drawn { bytes, .. } => Some(bytes.start),
            Stretch::Blank(_) => None,
        })
    }

    pub fn clear(&mut self) {
        self.waiting.clear();
        self.has_early_rows = false;
        self.overprints = false;
        self.rows_in_page = Dots::ZERO;
    }

    pub fn add_row(&mut self, dots: &[u8], advances: bool, device: &mut Device) {
        let head_bytes = device.composer.printable_width().count().div_ceil(8);
        if !self.overprints {
            self.make_room_for(Dots::ONE, device);
            self.push_blank_row(head_bytes, &mut device.recorder);
        }
        self.overprints = !advances;
        let Some(Stretch::Drawn { rows, bytes }) = self.waiting.last_mut() else {
            return;
        };
        bytes.end = device.recorder.command_bytes().end;

        let row_start = rows.len() - head_bytes;
        let left = self.settings.left_margin.count() / 8;
        let room = head_bytes.saturating_sub(left + self.settings.right_margin.count() / 8);
        let (kept, lost) = dots.split_at(room.min(dots.len()));
        for (old, new) in rows[row_start + left..].iter_mut().zip(kept) {
            *old |= new;
        }
        if lost.iter().any(|&byte| byte != 0) {
            let message = format!(
                "the row is wider than the {} dots between the margins, so its right side is \
                 lost; scale the picture down",
                8 * room
            );
            device.recorder.warn(DiagnosticCode::Clipped, message);
        }
    }

    fn push_blank_row(&mut self, head_bytes: usize, recorder: &mut Recorder) {
        recorder.budget().keep(head_bytes);
        match self.waiting.last_mut() {
            Some(Stretch::Drawn { rows, .. }) => rows.resize(rows.len() + head_bytes, 0),
            _ => self.waiting.push(Stretch::Drawn {
                rows: vec![0; head_bytes],
                bytes: recorder.command_bytes(),
            }),
        }
    }

    pub fn move_down(&mut self, mut rows: Dots, device: &mut Device) {
        // A row that is open to overprinting is already counted, so the first step down only closes it.
        if rows > Dots::ZERO && std::mem::take(&mut self.overprints) {
            rows -= Dots::ONE;
        }
        if rows > Dots::ZERO {
            self.make_room_for(rows, device);
            self.waiting.push(Stretch::Blank(rows));
        }
    }

    /// Counts more rows. If they run over the end of the page, what is waiting prints first.
    fn make_room_for(&mut self, rows: Dots, device: &mut Device) {
        let page_length = self.settings.page_length.unwrap_or(LONGEST_PAGE);
        self.rows_in_page += rows;
        if self.rows_in_page > page_length {
            self.print(device);
            self.rows_in_page = Dots((self.rows_in_page.0 - 1) % page_length.0 + 1);
        }
    }

    /// Prints the rows that are waiting, so that a drawer pulse or a count comes after them. The page must still be
    /// ended.
    pub fn print_early(&mut self, device: &mut Device) {
        self.has_early_rows |= self.has_waiting_rows();
        self.print(device);
    }

    /// Prints the rows that are waiting. The page goes on below them.
    pub fn print(&mut self, device: &mut Device) {
        let Device {
            composer, recorder, ..
        } = device;
        let command = recorder.command_bytes();
        for stretch in self.waiting.drain(..) {
            match stretch {
                Stretch::Drawn { rows, bytes } => {
                    let dots = Bitmap::from_owned_rows(composer.printable_width(), rows);
                    recorder.set_command_bytes(bytes);
                    composer.print_full_width(dots.into(), recorder);
                }
                Stretch::Blank(rows) => composer.feed_forward(rows, recorder),
            }
        }
        recorder.set_command_bytes(command);
        self.overprints = false;
    }

    /// Prints the rows that are waiting, and starts a new page just below them.
    pub fn end_page_here(&mut self, device: &mut Device) {
        self.print(device);
        self.has_early_rows = false;
        self.rows_in_page = Dots::ZERO;
    }

    /// Like [`Self::end_page_here`], but a page of fixed length is fed to its end.
    pub fn end_page(&mut self, device: &mut Device) {
        let used = self.rows_in_page;
        self.end_page_here(device);
        if let Some(length) = self.settings.page_length
            && (Dots::ONE..length).contains(&used)
        {
            device
                .composer
                .feed_forward(length - used, &mut device.recorder);
        }
    }
}
