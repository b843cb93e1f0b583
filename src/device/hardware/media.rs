//! Plain paper, black marks and labels, and how far it is to the next one.

use super::Hardware;
use crate::device::memory::LabelFormat;
use crate::device::{FeedTarget, Recorder};
use crate::paper::{Media, Roll};
use crate::profile::PaperType;
use crate::units::{Dots, Millimetres};

impl Hardware {
    pub fn has_marked_paper(&self) -> bool {
        self.modes.marked_paper
    }

    pub fn has_label_paper(&self) -> bool {
        self.config.paper == PaperType::Labels
    }

    pub fn select_marked_paper(&mut self, marked: bool, recorder: &mut Recorder) {
        self.modes.marked_paper = marked;
        self.load_media(recorder);
    }

    pub fn set_label_format(&mut self, format: LabelFormat, recorder: &mut Recorder) {
        self.labels = format;
        self.load_media(recorder);
    }

    /// Makes page lengths count from the row that is under the head.
    pub fn set_top_of_form(&mut self) {
        self.roll.set_top_of_form();
    }

    pub fn rows_below_top_of_form(&self) -> Dots {
        self.roll.head() - self.roll.top_of_form()
    }

    /// Puts in a fresh roll, and throws away what was printed on the old one.
    pub fn discard_paper(&mut self, recorder: &mut Recorder) {
        let head_to_cutter = self.roll.head_to_cutter();
        self.roll = Roll::new(self.config.width, self.config.paper_width, head_to_cutter)
            .drawn_in(self.options.typeface);
        self.mechanism.scheduled_cut = None;
        recorder.restart_journal();
        recorder.set_row(self.roll.head());
        self.load_media(recorder);
    }

    /// Makes the paper match the settings. If the paper already has marks or labels, they keep their places.
    pub(in crate::device) fn load_media(&mut self, recorder: &mut Recorder) {
        let piece = self.roll.piece();
        if piece.width != self.config.width || piece.paper_width != self.config.paper_width {
            self.tear_off(recorder);
            self.roll
                .set_width(self.config.width, self.config.paper_width);
        }
        let first = match self.roll.piece().media {
            Media::Marked { first, .. } | Media::Labels { first, .. } => first,
            Media::Plain if self.modes.marked_paper => self.roll.last_known_mark(),
            Media::Plain => self.roll.head(),
        };
        let media = if self.modes.marked_paper {
            let pitch = self.profile.dots(self.config.mark_pitch);
            Media::Marked { first, pitch }
        } else if self.has_label_paper() {
            let length = self.whole_millimetres(self.labels.length.max(1));
            let gap = self.whole_millimetres(self.labels.gap);
            Media::Labels { first, length, gap }
        } else {
            Media::Plain
        };
        self.roll.set_media(media);
    }

    /// How far to feed to reach the first such target that is at least `least` away.
    pub(super) fn distance_to(&mut self, target: FeedTarget, least: Dots) -> Dots {
        let head = self.roll.head();
        // `next_on_grid` looks strictly beyond its start, so starting one dot short accepts a target at `least`.
        let from = head + (least - Dots::ONE).max(Dots::ZERO);
        let row = match (target, self.roll.piece().media) {
            (FeedTarget::Page(length), _) => {
                from.next_on_grid(self.roll.top_of_form(), length.max(Dots::ONE))
            }
            (FeedTarget::BlackMark, Media::Marked { first, pitch }) => {
                // Fresh paper may stand at a mark already, and the first search finds that one.
                let may_stay = self.roll.begin_mark_search() && self.roll.is_fresh();
                let from = if may_stay { from - Dots::ONE } else { from };
                from.next_on_grid(first, pitch)
            }
            (FeedTarget::Label, Media::Labels { first, length, gap }) => {
                // If nothing has printed on this label, the paper has not been drawn back yet.
                let end_of_printing = head - self.mechanism.back_feed + least - Dots::ONE;
                self.mechanism.back_feed = self.whole_millimetres(self.labels.back_before);
                // `first` is the top of the label in use. The next label is the first that starts after the printing.
                let first = first.max(end_of_printing).next_on_grid(first, length + gap);
                self.roll.set_media(Media::Labels { first, length, gap });
                first + self.whole_millimetres(self.labels.feed_after)
            }
            _ => head,
        };
        (row - head).max(least)
    }

    fn whole_millimetres(&self, millimetres: u8) -> Dots {
        self.profile.dots(Millimetres(millimetres.into()))
    }
}
