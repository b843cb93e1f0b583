//! Cutting and tearing.

use super::Hardware;
use super::cut_plan::{CutPlan, CutRequest, CutTiming, ScheduledCut};
use super::mechanism::Operation;
use crate::device::Recorder;
use crate::paper::{Cut, DiagnosticCode, EventKind, Media};
use crate::profile::{Blade, Fault};
use crate::units::{Dots, Millimetres};

/// The cut position that cuts right on a black mark. It is also the lowest position that can be set.
pub const CUT_ON_MARK: Dots = Dots(19);
/// A printer looks this far for a black mark: 18 inches.
const MARK_SEARCH: Millimetres = Millimetres(457.2);
/// Roughly the memory that a receipt takes beside what is printed on it.
const BYTES_PER_CUT: usize = 1000;

impl Hardware {
    pub fn has_working_cutter(&self) -> bool {
        self.profile.cutter.blade != Blade::TearBar && !self.config.cutter_off
    }

    pub fn cut_position(&self) -> Dots {
        self.modes.cut_position
    }

    pub fn set_cut_position(&mut self, position: Dots) {
        self.modes.cut_position = position.max(CUT_ON_MARK);
    }

    /// A shorter ticket is fed to this length before it is cut.
    pub fn set_shortest_ticket(&mut self, length: Millimetres) {
        self.modes.shortest_ticket = length;
    }

    pub fn cuts_made(&self) -> usize {
        self.cuts_made
    }

    /// Queues a cut, or warns that this printer cannot make it.
    pub fn queue_cut(&mut self, request: CutRequest, recorder: &mut Recorder) {
        let at_mark = request.timing == CutTiming::AtMark;
        let mut ignore = |why| recorder.warn(DiagnosticCode::IgnoredCommand, why);
        if at_mark && !self.modes.marked_paper {
            ignore("the paper has no black marks; select marked paper with its switch");
            return;
        }
        if self.config.cutter_off {
            ignore("the cutter is switched off, so the paper is not cut");
            // The search for the mark goes on without the cutter.
            if !at_mark {
                return;
            }
        } else if self.profile.cutter.blade == Blade::TearBar {
            ignore("this model has no cutter");
            return;
        }
        let cut = match self.profile.cutter.blade {
            Blade::Partial => Cut::Partial,
            Blade::AsAsked if request.partial => Cut::Partial,
            _ => Cut::Full,
        };
        self.mechanism.queue(Operation::Cut(CutPlan {
            cut,
            timing: request.timing,
            extra_feed: request.extra_feed,
            present: request.present,
        }));
    }

    /// Queues a full cut that the printer makes of its own accord, and hands the ticket out.
    pub fn queue_own_cut(&mut self, timing: CutTiming, extra_feed: Dots) {
        self.mechanism.queue(Operation::Cut(CutPlan {
            cut: Cut::Full,
            timing,
            extra_feed,
            present: true,
        }));
    }

    /// Whether every cut on marked paper goes to the next mark, whatever its timing. That is so on the models that feed
    /// to the cutter by themselves, whose profiles put the cutter at a distance of 0.
    pub fn every_cut_finds_mark(&self) -> bool {
        self.roll.head_to_cutter() == Dots::ZERO
    }

    /// Turns a cut into the feed and the blade movement that it needs.
    pub(super) fn plan_cut(&mut self, plan: CutPlan, recorder: &mut Recorder) {
        if plan.timing == CutTiming::OnArrival {
            let row = self.roll.head() + plan.extra_feed;
            self.mechanism.scheduled_cut = Some(ScheduledCut { row, cut: plan.cut });
            return;
        }
        let row = self.row_to_cut(plan);
        let distance = row - self.roll.at_cutter();
        if plan.timing == CutTiming::AtMark {
            let search = self.profile.dots(MARK_SEARCH);
            let mark_is_missing = self.sensors.armed.remove(&Fault::MarkMissing);
            if mark_is_missing || distance > search {
                self.mechanism
                    .do_first([Operation::RaiseFault(Fault::MarkMissing)]);
                // The feed and the cut go ahead of the fault, so the paper is cut where the search gives up.
                let present = true;
                self.feed_and_cut(search, plan.cut, present);
                return;
            }
        }
        if !self.config.cutter_off {
            self.warn_if_printing_stays_behind(row, recorder);
            self.warn_if_ticket_may_jam(row, recorder);
        }
        self.mechanism.scheduled_cut = None;
        self.feed_and_cut(distance, plan.cut, plan.present);
    }

    fn row_to_cut(&self, plan: CutPlan) -> Dots {
        let asked = match plan.timing {
            CutTiming::Now => self.roll.at_cutter(),
            _ => self.roll.head() + plan.extra_feed,
        };
        let row = asked.max(self.profile.dots(self.modes.shortest_ticket));
        let finds_mark = plan.timing == CutTiming::AtMark || self.every_cut_finds_mark();
        match self.roll.piece().media {
            Media::Marked { first, pitch } if finds_mark => {
                let first_cut = first + self.modes.cut_position - CUT_ON_MARK;
                // Starting one dot back lets `row` itself be the answer.
                (row - Dots::ONE).next_on_grid(first_cut, pitch)
            }
            _ => row,
        }
    }

    /// Puts a feed and then a cut at the front of the queue. Each goes ahead of all the rest, so the cut is put first.
    fn feed_and_cut(&mut self, rows: Dots, cut: Cut, present: bool) {
        if !self.config.cutter_off {
            self.queue_cut_first(cut, present);
        }
        self.mechanism.do_first([Operation::Feed(rows)]);
    }

    fn queue_cut_first(&mut self, cut: Cut, present: bool) {
        self.mechanism
            .do_first([Operation::MoveBlade, Operation::FinishCut { cut, present }]);
    }

    pub(super) fn start_scheduled_cut_if_due(&mut self) {
        if let Some(scheduled) = self.mechanism.scheduled_cut
            && scheduled.row <= self.roll.at_cutter()
        {
            self.mechanism.scheduled_cut = None;
            let present = true;
            self.queue_cut_first(scheduled.cut, present);
        }
    }

    fn warn_if_printing_stays_behind(&self, row: Dots, recorder: &mut Recorder) {
        let mut lowest = row;
        for item in self.roll.piece().items_below(row) {
            if !item.is_blank() {
                lowest = lowest.max(item.rect.bottom());
            }
        }
        if lowest == row {
            return;
        }
        let gap = self.profile.dpi.millimetres(self.roll.head_to_cutter());
        let message = format!(
            "the cutter is {} mm past the head, so the last printing stays behind and tops the \
             next receipt; feed {} more dots before the cut",
            gap.0.round(),
            lowest - row
        );
        recorder.warn(DiagnosticCode::CutTooEarly, message);
    }

    fn warn_if_ticket_may_jam(&self, row: Dots, recorder: &mut Recorder) {
        let Some((least, most)) = self.profile.presenter.and_then(|spec| spec.ticket_mm) else {
            return;
        };
        let most = self.config.longest_ticket.unwrap_or(most);
        let length = self.profile.dpi.millimetres(row);
        if row > Dots::ZERO && !(least..=most).contains(&length) {
            let message = format!(
                "the ticket is {:.0} mm long, and the presenter is made for {} to {} mm; a real \
                 one may jam",
                length.0, least.0, most.0
            );
            recorder.warn(DiagnosticCode::TicketLength, message);
        }
    }

    pub(super) fn finish_cut(&mut self, cut: Cut, present: bool, recorder: &mut Recorder) {
        let paper_came_off = self.cut_paper(cut, recorder);
        self.cuts_made += 1;
        self.presenter.note_cut(paper_came_off);
        if present && self.presenter.holds_cut_ticket() {
            self.present(recorder);
        }
    }

    /// A hand pulls out all that is printed, and tears it off.
    pub fn tear_off(&mut self, recorder: &mut Recorder) {
        if self.roll.is_fresh() {
            return;
        }
        let length_before = self.roll.piece().length;
        self.roll.feed_to_end();
        self.mechanism
            .shorten_feed(self.roll.piece().length - length_before);
        self.roll.feed(self.roll.head_to_cutter());
        self.mechanism.scheduled_cut = None;
        self.mechanism.back_feed = Dots::ZERO;
        self.cut_paper(Cut::Tear, recorder);
    }

    /// Returns whether any paper came off. No paper does if the last cut was at the same place.
    fn cut_paper(&mut self, cut: Cut, recorder: &mut Recorder) -> bool {
        recorder.event(EventKind::Cut { cut }, recorder.command_start());
        recorder.budget().keep(BYTES_PER_CUT);
        let piece = self.roll.cut(cut);
        recorder.set_row(self.roll.head());
        let Some(piece) = piece else {
            return false;
        };
        // The items that the cut went through were copied to the new piece, which takes more memory.
        recorder.budget().keep(self.roll.piece().weight());
        recorder.finish_piece(piece);
        true
    }
}
