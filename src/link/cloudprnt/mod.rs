//! Star's CloudPRNT, in which the printer is the client: it polls a server, fetches each job, and
//! says when that has printed.

mod media;
mod poller;
mod server;

use std::time::Duration;

use crossbeam_channel::{Receiver, Sender, bounded};

use self::poller::Poller;
use self::server::Server;
use super::LinkError;
use crate::engine::EngineHandle;
use crate::spawn;

const DEFAULT_INTERVAL: Duration = Duration::from_secs(5);
/// When stopping, the longest to wait for a job that has printed to be confirmed.
const MAX_STOP_TIME: Duration = Duration::from_secs(2);

#[derive(Debug, Clone, Copy)]
pub struct PollSettings {
    pub interval: Option<Duration>,
    /// The last two bytes of the MAC address, by which a server tells printers apart.
    pub printer_number: u16,
}

/// Reads the seconds between two polls.
pub fn parse_interval(text: &str) -> Result<Duration, &'static str> {
    match text.parse() {
        Ok(seconds @ 0.01..=7200.0) => Ok(Duration::from_secs_f64(seconds)),
        _ => Err("give a number of seconds, from 0.01 to 7200"),
    }
}

/// Dropping it stops the polling.
pub struct CloudPrnt {
    name: String,
    stop: Sender<()>,
    /// Disconnects when the thread has ended.
    stopped: Receiver<()>,
}

impl CloudPrnt {
    pub fn start(
        url: &str,
        settings: PollSettings,
        engine: EngineHandle,
    ) -> Result<Self, LinkError> {
        let [high, low] = settings.printer_number.to_be_bytes();
        // The first three bytes are Star's.
        let server = Server::new(url, format!("00:11:62:00:{high:02x}:{low:02x}"))?;
        let name = server.name().to_owned();
        let (stop, told_to_stop) = bounded(1);
        let (running, stopped) = bounded(0);
        let poller = Poller::new(
            server,
            engine,
            settings.interval.unwrap_or(DEFAULT_INTERVAL),
        );
        spawn::thread("cloudprnt", move || {
            poller.run(&told_to_stop);
            drop(running);
        })?;
        Ok(Self {
            name,
            stop,
            stopped,
        })
    }

    /// The server's URL, with no password.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl Drop for CloudPrnt {
    fn drop(&mut self) {
        self.stop.try_send(()).ok();
        self.stopped.recv_timeout(MAX_STOP_TIME).ok();
    }
}
