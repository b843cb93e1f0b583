//! Whole jobs, from senders that expect to be told what became of them.
//!
//! A spooled job is refused or accepted, and once accepted it waits out any fault. A submitted job is followed to
//! its end, and if it cannot be printed now, what is left of it is dropped so that nothing of it prints later.

use std::time::Duration;

use tokio::sync::oneshot;

use super::Engine;
use super::client::Client;
use super::snapshot::Snapshot;
use crate::printer::Host;

/// A whole job is refused if it would bring the bytes that wait for the printer above this.
const MAX_QUEUED_BYTES: usize = 64 << 20;
/// A whole job is refused while the printer has this many clients.
const MAX_CLIENTS: usize = 2000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum JobRefused {
    #[error("the printer is switched off")]
    PoweredOff,
    #[error("too many jobs are waiting")]
    QueueFull,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum JobOutcome {
    /// All its bytes were read, and the mechanism has finished with them.
    Printed,
    /// The printer was off line, or went off line. The snapshot says why.
    Stopped,
    PoweredOff,
    /// The queue was full, the printer's buffers were cleared, or the job passed a limit.
    Discarded,
    TimedOut,
}

#[derive(Debug)]
pub struct JobReport {
    pub outcome: JobOutcome,
    /// Whether it got its turn. If it did not, nothing of it was printed.
    pub started: bool,
    /// How things stood when the outcome was decided.
    pub snapshot: Snapshot,
}

/// The engine's side of a submitted job.
pub struct Submission {
    report: oneshot::Sender<JobReport>,
    pub deadline: Option<Duration>,
    started: bool,
    /// Whether the printer has thrown some of it away.
    was_discarded: bool,
}

impl Submission {
    pub fn mark_started(&mut self) {
        self.started = true;
    }

    pub fn mark_discarded(&mut self) {
        self.was_discarded = true;
    }
}

impl Engine {
    /// Puts a whole job in line, unless it would be lost or there is no room for it.
    pub(super) fn spool(
        &mut self,
        host: Host,
        client: Box<Client>,
        job: Vec<u8>,
    ) -> Result<(), JobRefused> {
        if !self.printer.is_on() && !self.forwarding.is_on() {
            return Err(JobRefused::PoweredOff);
        }
        if self.queued_bytes() + job.len() > MAX_QUEUED_BYTES || self.clients.len() >= MAX_CLIENTS {
            return Err(JobRefused::QueueFull);
        }
        self.add_client(host, client);
        self.accept_bytes(host, job);
        self.accept_end(host);
        Ok(())
    }

    pub(super) fn submit(
        &mut self,
        host: Host,
        client: Box<Client>,
        job: Vec<u8>,
        report: oneshot::Sender<JobReport>,
    ) {
        let submission = Submission {
            report,
            deadline: None,
            started: false,
            was_discarded: false,
        };
        self.submissions.insert(host, submission);
        if let Some(outcome) = self.obstacle() {
            return self.report_submission(host, outcome);
        }
        if self.spool(host, client, job).is_err() {
            self.report_submission(host, JobOutcome::Discarded);
        }
    }

    /// What keeps any job from being printed now. A forwarded job is the real printer's to print.
    fn obstacle(&self) -> Option<JobOutcome> {
        if self.forwarding.is_on() {
            None
        } else if !self.printer.is_on() {
            Some(JobOutcome::PoweredOff)
        } else if !self.is_online() {
            Some(JobOutcome::Stopped)
        } else {
            None
        }
    }

    /// Cancels each submitted job that has met a fault or run out of time. Returns whether there were any.
    pub(super) fn cancel_failed_submissions(&mut self) -> bool {
        if self.submissions.is_empty() {
            return false;
        }
        let obstacle = self.obstacle();
        let mut failed = Vec::new();
        for (&host, submission) in &self.submissions {
            if let Some(outcome) = obstacle {
                failed.push((host, outcome));
            } else if submission.deadline.is_some_and(|time| time <= self.now) {
                failed.push((host, JobOutcome::TimedOut));
            }
        }
        for &(host, outcome) in &failed {
            self.cancel_submission(host, outcome);
        }
        !failed.is_empty()
    }

    pub(super) fn submission_deadline(&self) -> Option<Duration> {
        let submissions = self.submissions.values();
        submissions.filter_map(|it| it.deadline).min()
    }

    /// Drops all of the job that is not yet on the paper. A job that has had its report is left alone.
    pub(super) fn cancel_submission(&mut self, host: Host, outcome: JobOutcome) {
        if !self.submissions.contains_key(&host) {
            return;
        }
        self.forwarding.cancel(host);
        if self.turns.is_current(host) {
            self.printer
                .lose_buffers("its job could not be finished, and was cancelled");
            self.printer.end_job();
            self.deliver_outputs();
        }
        self.turns.withdraw(host);
        self.remove_client_with(host, outcome);
    }

    /// The outcome of a job whose last byte the printer has dealt with.
    pub(super) fn outcome_at_end(&self, host: Host) -> JobOutcome {
        match self.submissions.get(&host) {
            Some(submission) if submission.was_discarded => {
                self.obstacle().unwrap_or(JobOutcome::Discarded)
            }
            _ => JobOutcome::Printed,
        }
    }

    /// Sends a submitted job its report. Does nothing for any other client, or if the report has been sent already.
    pub(super) fn report_submission(&mut self, host: Host, outcome: JobOutcome) {
        let Some(submission) = self.submissions.remove(&host) else {
            return;
        };
        // Memory is saved first, so that whoever gets the report finds what the job stored in the state file.
        self.save_memory();
        let report = JobReport {
            outcome,
            started: submission.started,
            snapshot: self.snapshot(),
        };
        // The sender may have given up already.
        submission.report.send(report).ok();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::engine::submitted_job::SubmittedJob;
    use crate::engine::transport::NoReplies;
    use crate::engine::{ClientKind, EngineConfig, EngineThread, LoadedModel};
    use crate::printer::{Action, Options, Timing};
    use crate::units::Millimetres;

    const PATIENCE: Duration = Duration::from_secs(60);
    const CUT: &str = "\x1dVB\0";

    struct TestEngine {
        thread: EngineThread,
    }

    impl TestEngine {
        fn new() -> Self {
            let profile = crate::profile::built_in("epson-tm-t20").unwrap();
            let config = EngineConfig {
                model: LoadedModel::factory(profile),
                options: Options {
                    timing: Timing::Instant,
                    ..Options::default()
                },
                out: None,
                history: crate::store::History::in_memory(),
                on_notice: Arc::new(drop),
            };
            Self {
                thread: EngineThread::start(config).unwrap(),
            }
        }

        fn act(&self, action: Action) {
            let handle = self.thread.handle();
            let answer = handle.ask(move |engine| engine.printer().act(action));
            let (result, _) = answer.unwrap();
            result.unwrap();
        }

        fn submit(&self, job: &str) -> SubmittedJob {
            self.thread
                .handle()
                .submit(ClientKind::Api, "test", job.as_bytes().to_vec())
        }

        fn print(&self, job: &str) -> JobReport {
            self.submit(job).wait_blocking(PATIENCE).unwrap()
        }
    }

    #[test]
    fn printed_means_that_the_receipt_has_been_cut() {
        let report = TestEngine::new().print(&format!("one\n{CUT}"));
        assert_eq!(report.outcome, JobOutcome::Printed);
        assert_eq!(report.snapshot.receipts.count(), 1);
    }

    #[test]
    fn a_printer_that_cannot_print_reads_nothing_of_the_job() {
        for (action, outcome) in [
            ("cover-open", JobOutcome::Stopped),
            ("power-off", JobOutcome::PoweredOff),
        ] {
            let engine = TestEngine::new();
            engine.act(action.parse().unwrap());
            let report = engine.print("never\n");
            assert_eq!(report.outcome, outcome);
            assert!(!report.started);
            assert_eq!(report.snapshot.queued + report.snapshot.state.buffered, 0);
        }
    }

    #[test]
    fn the_rest_of_a_job_that_met_a_fault_never_prints() {
        let engine = TestEngine::new();
        engine.act(Action::PaperOutAfter(Millimetres(5.0)));
        let report = engine.print(&format!("1\n2\n{}{CUT}", "lost\n".repeat(5000)));
        assert_eq!(report.outcome, JobOutcome::Stopped);
        assert!(report.started);
        engine.act("paper-load".parse().unwrap());
        let next = engine.print(&format!("next\n{CUT}"));
        assert_eq!(next.snapshot.roll().text(), "1\n2\nnext\n");
    }

    #[test]
    fn a_job_that_times_out_in_line_has_done_nothing() {
        let engine = TestEngine::new();
        let slow = engine
            .thread
            .handle()
            .connect(ClientKind::Tcp, "slow".into(), NoReplies);
        slow.send(b"first\n".into());
        let with_real_time_pulse = engine.submit("\x10\x14\x01\x00\x01late\n");
        let report = with_real_time_pulse.wait_blocking(Duration::ZERO).unwrap();
        assert_eq!(report.outcome, JobOutcome::TimedOut);
        assert!(!report.started);
        drop(engine.submit("given up\n"));
        drop(slow);
        let snapshot = engine.print(CUT).snapshot;
        assert_eq!(snapshot.roll().text(), "first\n");
        assert!(!snapshot.state.drawer_open);
    }
}
