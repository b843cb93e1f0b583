//! The head, the platen and the cutter. Commands queue movements here, and the next command is read when they are
//! done. So a fault only has to stop this queue, and nothing is lost or printed twice.

use std::collections::VecDeque;
use std::time::Duration;

use super::budget::Refusal;
use super::modes::CUT_ON_MARK;
use super::{Output, Printer, Timing};
use crate::escpos::{CutWhen, LabelFormat};
use crate::paper::{Code, Cut, Happening, Item, Roll, Stock, TextLine};
use crate::profile::{Fault, PaperType, Process};
use crate::units::{Dots, Millimetres};

/// With real timing the paper moves this far at a time, which is smooth to the eye.
const STRIDE: Dots = Dots(16);
/// Up to this, a feed counts as one line, and paper that runs out lets it finish.
const ONE_LINE: Dots = Dots(255);
/// How far a printer looks for a black mark: 18 inches.
const MARK_SEARCH: Millimetres = Millimetres(457.2);
const DEFAULT_LABELS: LabelFormat = LabelFormat { length: 40, gap: 0, feed_after: 0, back_before: 0 };

#[derive(Debug)]
pub enum Op {
    Print(Vec<Item>, Vec<TextLine>),
    Feed(Dots),
    /// By at least this much.
    FeedTo(Target, Dots),
    /// It becomes the feed that it needs, then `Blade` and `Sever`.
    Cut {
        cut: Cut,
        when: CutWhen,
        more: Dots,
        present: bool,
    },
    Blade,
    Sever {
        cut: Cut,
        present: bool,
    },
    Tear(Cut),
    Wait(Duration),
    Waited,
    AwaitFeed,
    LoadPaper,
    PresentScrap,
    Strike(Fault),
    EndService,
}

#[derive(Debug, Clone, Copy)]
pub enum Target {
    /// The top of the next page of this length.
    Page(Dots),
    Mark,
    Label,
}

#[derive(Debug, Default)]
pub struct Mechanism {
    ops: VecDeque<Op>,
    busy_until: Duration,
    pub process: Option<Process>,
    /// A cut that waits for its row to reach the cutter.
    booked_cut: Option<(Dots, Cut)>,
    /// The paper has been fed out to a label's edge, and goes back before it prints again.
    back_feed: Dots,
}

impl Mechanism {
    pub fn queue(&mut self, op: Op) {
        if !matches!(op, Op::Feed(Dots::ZERO) | Op::Wait(Duration::ZERO)) {
            self.ops.push_back(op);
        }
    }

    /// In this order, before all that is queued.
    pub fn do_first<const N: usize>(&mut self, ops: [Op; N]) {
        ops.into_iter().rev().for_each(|op| self.ops.push_front(op));
    }

    pub fn is_idle(&self) -> bool {
        self.ops.is_empty()
    }

    pub fn deadline(&self, now: Duration) -> Option<Duration> {
        Some(self.busy_until).filter(|&until| until > now)
    }

    pub fn awaits_feed(&self, now: Duration) -> bool {
        matches!(self.ops.front(), Some(Op::AwaitFeed)) && self.busy_until <= now
    }

    pub fn end_wait_for_feed(&mut self) {
        self.ops.pop_front();
    }
}

impl Printer {
    /// Returns whether the queue is empty.
    pub(super) fn move_paper(&mut self) -> bool {
        while self.mechanism.busy_until <= self.now && self.can_do_next() {
            let Some(op) = self.mechanism.ops.pop_front() else { break };
            self.do_op(op);
        }
        self.mechanism.is_idle()
    }

    fn can_do_next(&mut self) -> bool {
        let at_risk = match self.mechanism.ops.front() {
            None => return false,
            Some(Op::Wait(_) | Op::Waited | Op::Tear(_) | Op::Strike(_) | Op::EndService | Op::Sever { .. }) => {
                return true;
            }
            Some(Op::AwaitFeed) => {
                self.set_process(None);
                return self.options.timing == Timing::Batch;
            }
            Some(Op::LoadPaper | Op::PresentScrap) => return !self.is_offline() && self.presenter_is_clear(false),
            Some(Op::Print(..) | Op::Feed(_) | Op::FeedTo(Target::Page(_) | Target::Label, _)) => Some(Fault::PaperJam),
            Some(Op::Blade) => Some(Fault::CutterJam),
            Some(Op::Cut { when: CutWhen::AtMark, .. }) => None,
            Some(Op::Cut { .. }) if self.roll.leader() > Dots::ZERO => None,
            Some(Op::Cut { .. } | Op::FeedTo(Target::Mark, _)) => {
                Some(Fault::MarkMissing).filter(|_| self.modes.marked_paper)
            }
        };
        if self.is_offline() || !self.presenter_is_clear(true) {
            return false;
        }
        let cutting = matches!(self.mechanism.ops.front(), Some(Op::Cut { .. } | Op::Blade))
            || matches!(self.mechanism.ops.get(1), Some(Op::Blade));
        self.set_process(Some(if cutting { Process::Cutting } else { Process::Printing }));
        !at_risk.is_some_and(|fault| self.strike_if_armed(fault))
    }

    fn do_op(&mut self, op: Op) {
        match op {
            Op::Print(items, lines) => {
                self.roll.feed(-std::mem::take(&mut self.mechanism.back_feed));
                self.roll.print(items, lines);
            }
            Op::Feed(rows) => self.turn_platen(rows),
            Op::FeedTo(target, least) => {
                let rows = self.distance_to(target, least);
                self.mechanism.do_first([Op::Feed(rows)]);
            }
            Op::Cut { cut, when, more, present } => self.plan_cut(cut, when, more, present),
            Op::Blade => self.take_time(self.profile.cutter.time_ms.into()),
            Op::Sever { cut, present } => self.sever(cut, present),
            Op::Tear(cut) => self.tear_off(cut),
            Op::Wait(time) if self.options.timing != Timing::Batch => {
                self.mechanism.busy_until = self.now + time;
                // Nothing after it may be read until the time is up.
                self.mechanism.do_first([Op::Waited]);
                self.set_process(None);
            }
            Op::Wait(_) | Op::Waited | Op::AwaitFeed => {}
            Op::LoadPaper => {
                self.set_process(Some(Process::LoadingPaper));
                self.take_time(Duration::from_secs(1));
            }
            Op::PresentScrap => self.present(),
            Op::Strike(fault) => self.strike(fault),
            Op::EndService => self.end_service(),
        }
    }

    pub(super) fn set_process(&mut self, process: Option<Process>) {
        if std::mem::replace(&mut self.mechanism.process, process) != process {
            self.report_status();
        }
    }

    /// Tells the printer that no more bytes are waiting for it, so that it counts as idle when it is done.
    pub fn rest(&mut self) {
        if self.mechanism.is_idle() && self.mechanism.busy_until <= self.now {
            self.set_process(None);
        }
    }

    fn take_time(&mut self, time: Duration) {
        if self.options.timing == Timing::Real {
            // A late wake-up is made good, so that the speed stays true.
            let start = self.mechanism.busy_until.max(self.now.saturating_sub(Duration::from_millis(20)));
            self.mechanism.busy_until =
                if self.now - start < Duration::from_millis(20) { start } else { self.now } + time;
        }
    }

    fn turn_platen(&mut self, rows: Dots) {
        let limit = self.profile.dots(self.options.max_length);
        let mut step = if self.options.timing == Timing::Real { rows.clamp(-STRIDE, STRIDE) } else { rows };
        if let Some(left) = self.sensors.paper_left.filter(|_| rows > ONE_LINE) {
            step = step.min(left.max(Dots::ONE));
        }
        if let Some((row, _)) = self.mechanism.booked_cut {
            step = step.min((row - self.roll.at_cutter()).max(Dots::ZERO));
        }
        let before = self.roll.piece.length;
        self.roll.feed(step);
        let fresh = self.roll.piece.length - before;
        self.budget.fed += fresh;
        self.take_time(Duration::from_secs_f32(
            self.profile.dpi.millimetres(step).0.abs() / self.profile.speed_mm_per_s.0,
        ));
        if step != rows {
            self.mechanism.do_first([Op::Feed(rows - step)]);
        }
        if let Some((_, cut)) = self.mechanism.booked_cut.take_if(|(row, _)| *row <= self.roll.at_cutter()) {
            self.mechanism.do_first([Op::Blade, Op::Sever { cut, present: true }]);
        }
        self.use_paper(fresh, rows - step > Dots::ZERO && rows <= ONE_LINE);
        if self.options.timing == Timing::Batch && self.budget.fed > limit {
            self.refuse(Refusal::TooLong(self.options.max_length));
        } else if self.options.timing != Timing::Batch && self.roll.piece.length > limit + self.roll.leader() {
            let metres = self.options.max_length.0 / 1000.0;
            self.warn(
                Code::Limit,
                format!("{metres} m of paper came out without a cut, so the roll has run out; --max-length sets this"),
            );
            self.tear_off(Cut::Tear);
            self.strike(Fault::PaperOut);
        }
    }

    fn distance_to(&mut self, target: Target, least: Dots) -> Dots {
        let head = self.roll.head();
        let from = head + (least - Dots::ONE).max(Dots::ZERO);
        let row = match (target, self.roll.piece.stock) {
            (Target::Page(length), _) => from.next_on_grid(self.roll.top_of_form, length.max(Dots::ONE)),
            // Fresh paper may stand at a mark already.
            (Target::Mark, Stock::Marked { first, pitch }) => {
                (from - Dots(self.roll.is_fresh().into())).next_on_grid(first, pitch)
            }
            (Target::Label, Stock::Labels { first, length, gap }) => {
                let format = self.nv.labels.unwrap_or(DEFAULT_LABELS);
                let [after, back] =
                    [format.feed_after, format.back_before].map(|mm| self.profile.dots(Millimetres(mm.into())));
                self.mechanism.back_feed = back;
                // `first` is kept at the top of the label in use. One that is full has already brought the next up.
                let first = first.max(head + least - Dots::ONE).next_on_grid(first, length + gap);
                self.roll.piece.stock = Stock::Labels { first, length, gap };
                first + after
            }
            _ => head,
        };
        (row - head).max(least)
    }

    fn plan_cut(&mut self, cut: Cut, when: CutWhen, more: Dots, present: bool) {
        let (head, at_cutter) = (self.roll.head(), self.roll.at_cutter());
        if let CutWhen::OnArrival(_) = when {
            self.mechanism.booked_cut = Some((head + more, cut));
            return;
        }
        if when == CutWhen::AtMark
            && (self.sensors.armed.remove(&Fault::MarkMissing) || self.config.mark_pitch > MARK_SEARCH)
        {
            let feed = Op::Feed(self.profile.dots(MARK_SEARCH));
            return self.mechanism.do_first([
                feed,
                Op::Blade,
                Op::Sever { cut, present: true },
                Op::Strike(Fault::MarkMissing),
            ]);
        }
        let shortest = self.profile.dots(self.profile.cutter.min_ticket_mm);
        let mut row = if when == CutWhen::Now { at_cutter } else { head + more }.max(shortest);
        // A printer that feeds to the cutter by itself also finds the mark by itself.
        if let Stock::Marked { first, pitch } = self.roll.piece.stock
            && (when == CutWhen::AtMark || self.roll.leader() == Dots::ZERO)
        {
            row = (row - Dots::ONE).next_on_grid(first + self.modes.cut_position - CUT_ON_MARK, pitch);
        }
        self.mechanism.booked_cut = None;
        self.mechanism.do_first([Op::Feed(row - at_cutter), Op::Blade, Op::Sever { cut, present }]);
    }

    fn sever(&mut self, cut: Cut, present: bool) {
        let (row, leader) = (self.roll.at_cutter(), self.roll.leader());
        let stranded = self
            .roll
            .piece
            .items_below(row)
            .into_iter()
            .filter(|item| !item.is_blank())
            .map(|item| item.rect.bottom())
            .max();
        if let Some(bottom) = stranded.filter(|_| self.current.name.starts_with(['G', 'E'])) {
            let (short, mm) = (bottom - row, self.profile.dpi.millimetres(leader).0.round());
            self.warn(Code::CutTooEarly, format!("the cutter is {mm} mm past the head, so the last printing stays behind and tops the next receipt; feed {short} more dots before the cut"));
        }
        let length = self.profile.dpi.millimetres(row);
        if let Some((least, most)) =
            self.profile.presenter.and_then(|presenter| presenter.ticket_mm).filter(|_| row > Dots::ZERO)
            && !(least..=most).contains(&length)
        {
            self.warn(
                Code::TicketLength,
                format!(
                    "the ticket is {:.0} mm long, and the presenter is made for {} to {} mm; a real one may jam",
                    length.0, least.0, most.0
                ),
            );
        }
        let severed = self.cut_paper(cut);
        self.presenter.taken_in_retraction = false;
        // A ticket that was cut and not handed out goes with the next cut that does.
        self.presenter.holds_cut_ticket |= severed;
        if present && self.presenter.holds_cut_ticket {
            self.present();
        }
    }

    /// Returns whether any paper came off.
    fn cut_paper(&mut self, cut: Cut) -> bool {
        self.event(Happening::Cut { cut }, self.current.bytes.start);
        let piece = self.roll.cut(cut, self.input.offset);
        self.budget.keep(1000 + if piece.is_some() { self.roll.piece.weight() } else { 0 });
        piece.map(|piece| self.outputs.push(Output::Receipt(piece.into()))).is_some()
    }

    /// A hand pulls out all that is printed, and tears it off.
    pub(super) fn tear_off(&mut self, cut: Cut) {
        if !self.roll.is_fresh() {
            let unfed = self.roll.piece.length;
            self.roll.feed_to_end();
            if let Some(Op::Feed(rest)) = self.mechanism.ops.front_mut().filter(|_| self.roll.piece.length > unfed) {
                *rest = (*rest - (self.roll.piece.length - unfed)).max(Dots::ZERO);
            }
            self.roll.feed(self.roll.leader());
            (self.mechanism.booked_cut, self.mechanism.back_feed) = (None, Dots::ZERO);
            self.cut_paper(cut);
        }
    }

    pub(super) fn stop_paper(&mut self) {
        if !self.mechanism.is_idle() {
            self.roll.feed_to_end();
        }
        self.mechanism = Mechanism::default();
    }

    /// A fresh roll, without what was on the old one.
    pub fn discard_paper(&mut self) {
        self.roll = Roll::new(self.config.width, self.config.paper_width, self.roll.leader());
        self.roll.piece.journal.origin = self.input.offset;
        self.mechanism.booked_cut = None;
        self.load_stock();
    }

    /// Makes the paper match the settings. Marks and labels keep their places if they were there before.
    pub(super) fn load_stock(&mut self) {
        if (self.roll.piece.width, self.roll.piece.paper_width) != (self.config.width, self.config.paper_width) {
            self.tear_off(Cut::Tear);
            (self.roll.piece.width, self.roll.piece.paper_width) = (self.config.width, self.config.paper_width);
        }
        let labels = self.nv.labels.unwrap_or(DEFAULT_LABELS);
        let dots = |mm: u8| self.profile.dots(Millimetres(mm.into()));
        let first = match self.roll.piece.stock {
            Stock::Marked { first, .. } | Stock::Labels { first, .. } => first,
            Stock::Plain if self.modes.marked_paper => Dots::ZERO,
            Stock::Plain => self.roll.head(),
        };
        self.roll.piece.stock = match self.config.paper {
            _ if self.modes.marked_paper => Stock::Marked { first, pitch: self.profile.dots(self.config.mark_pitch) },
            PaperType::Labels => Stock::Labels { first, length: dots(labels.length.max(1)), gap: dots(labels.gap) },
            _ => Stock::Plain,
        };
    }
}
