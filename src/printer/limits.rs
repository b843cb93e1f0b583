//! Stops a job that would take unbounded paper, time or memory.

use super::{LimitExceeded, Output, Printer, Timing};
use crate::paper::DiagnosticCode;
use crate::profile::Fault;

/// Except with `Timing::Batch`, a piece that takes more bytes of memory than this is torn off.
const HEAVIEST_PIECE: usize = 256 << 20;

impl Printer {
    pub(super) fn enforce_limits(&mut self) {
        if self.device.recorder.budget().is_exhausted() {
            self.refuse(LimitExceeded::TooMuchWork);
        }
        if !self.is_batch() && self.device.uncut_weight() > HEAVIEST_PIECE {
            let recorder = &mut self.device.recorder;
            let limit = HEAVIEST_PIECE >> 20;
            let message = format!("this piece takes over {limit} MiB, so it is torn off here");
            recorder.note(DiagnosticCode::Limit, message);
            self.device.hardware.tear_off(recorder);
            // If nothing had printed, no piece came off to take the journal with it, so the journal is dropped here.
            recorder.restart_journal();
        }
    }

    /// With `Timing::Batch` the job is refused. A printer that goes on serving runs out of paper, as a real one would.
    pub(super) fn stop_at_paper_limit(&mut self) {
        let limit = self.options().max_length;
        if self.is_batch() {
            self.refuse(LimitExceeded::TooLong(limit));
            return;
        }
        let message = format!(
            "{} m of paper came out without a cut, so the roll has run out; --max-length sets this",
            limit.0 / 1000.0
        );
        let recorder = &mut self.device.recorder;
        recorder.warn(DiagnosticCode::Limit, message);
        self.device.hardware.tear_off(recorder);
        self.device.hardware.cause(Fault::PaperOut);
    }

    fn refuse(&mut self, limit: LimitExceeded) {
        let message = limit.to_string();
        self.device.recorder.warn(DiagnosticCode::Limit, message);
        self.clear_buffers();
        self.refused = self.is_batch();
        self.device.recorder.budget().forgive();
        self.device.recorder.output(Output::Refused(limit));
    }

    fn is_batch(&self) -> bool {
        self.device.hardware.options().timing == Timing::Batch
    }
}
