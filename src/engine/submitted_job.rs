//! The sender's side of a job that is printed now or never. `submission` has the engine's side.

use std::time::Duration;

use tokio::sync::oneshot;

use super::handle::{EngineHandle, whole_job_client};
use super::submission::{JobOutcome, JobReport};
use super::transport::ClientKind;
use crate::lang::xml::Translation;
use crate::printer::Host;

impl EngineHandle {
    /// Puts a whole job in line, to be printed now or never. The result tells what became of it.
    pub fn submit(
        &self,
        kind: ClientKind,
        label: &str,
        job: impl Into<Translation>,
    ) -> SubmittedJob {
        let Translation { bytes, sources } = job.into();
        let host = self.new_host();
        let mut client = whole_job_client(kind, label, bytes.len());
        client.sources = sources;
        client.defer_real_time_commands();
        let (sender, report) = oneshot::channel();
        self.call(move |engine| engine.submit(host, client, bytes, sender));
        let engine = self.clone();
        SubmittedJob {
            cancel_on_drop: CancelOnDrop { engine, host },
            report,
        }
    }
}

/// Dropping it before the report has come cancels the job.
pub struct SubmittedJob {
    cancel_on_drop: CancelOnDrop,
    report: oneshot::Receiver<JobReport>,
}

struct CancelOnDrop {
    engine: EngineHandle,
    host: Host,
}

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        let host = self.host;
        self.engine
            .call(move |engine| engine.cancel_submission(host, JobOutcome::Discarded));
    }
}

impl SubmittedJob {
    /// Waits for the outcome, cancelling the job after `timeout`. Returns `None` if the engine has stopped.
    pub async fn wait(self, timeout: Duration) -> Option<JobReport> {
        self.set_timeout(timeout);
        self.report.await.ok()
    }

    /// The same as [`wait`](Self::wait), for a thread of its own.
    pub fn wait_blocking(self, timeout: Duration) -> Option<JobReport> {
        self.set_timeout(timeout);
        self.report.blocking_recv().ok()
    }

    fn set_timeout(&self, timeout: Duration) {
        let host = self.cancel_on_drop.host;
        self.cancel_on_drop.engine.call(move |engine| {
            if let Some(submission) = engine.submissions.get_mut(&host) {
                submission.deadline = engine.now.checked_add(timeout);
            }
        });
    }
}
