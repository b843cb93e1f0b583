//! What `tillroll serve` does alike for one printer and for a shop.

use anyhow::{Context, Result, bail};
use crossbeam_channel::{Receiver, bounded};

use super::Verdict;
use super::args::{Customer, Serve, Speed};
use super::notices::NoticeWriter;
use crate::printer::{Options, Timing};

pub fn options(arguments: &Serve, has_api: bool) -> Options {
    let Serve { memory, links, .. } = arguments;
    let has_history = arguments.history.history;
    Options {
        timing: match links.timing {
            Some(Speed::Real) => Timing::Real,
            Some(Speed::Instant) | None => Timing::Instant,
        },
        customer_takes: links.customer != Some(Customer::Ignore),
        keep_bytes: has_api || has_history || links.out.is_some(),
        ..memory.options()
    }
}

/// Gets a message when the process is asked to stop.
pub fn stop_signal() -> Result<Receiver<()>> {
    let (sender, stop) = bounded(1);
    let on_signal = move || {
        // A second signal adds nothing to the first.
        sender.try_send(()).ok();
    };
    crate::os::on_stop_request(on_signal).context("cannot handle signals")?;
    Ok(stop)
}

/// Call it once every printer has stopped.
pub fn verdict(writer: NoticeWriter) -> Result<Verdict> {
    match writer.finish() {
        Some(loss) => bail!("stopped with data lost. {loss}"),
        None => Ok(Verdict::Fine),
    }
}
