//! Starts the interpreter thread, and gives other threads their ways of talking to it.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::thread::JoinHandle;

use crossbeam_channel::{Sender, bounded};
use tokio::sync::oneshot;

use super::Engine;
use super::backpressure::Backpressure;
use super::client::Client;
use super::event_loop::EngineMessage;
use super::model::LoadedModel;
use super::notice::NoticeHandler;
use super::snapshot::Snapshot;
use super::submission::JobRefused;
use super::transport::{ClientKind, NoReplies, Transport};
use crate::input::Protocol;
use crate::lang::xml::Translation;
use crate::printer::{Host, Options};
use crate::spawn;
use crate::store::{History, ReceiptFolder};

/// Senders wait once this many messages are unread.
const CHANNEL_CAPACITY: usize = 1024;

pub struct EngineConfig {
    pub model: LoadedModel,
    pub options: Options,
    /// Where each receipt is written.
    pub out: Option<ReceiptFolder>,
    pub history: History,
    pub on_notice: NoticeHandler,
}

/// The running thread. Dropping it prints what was received, writes the uncut piece to `--out`, and waits for both.
pub struct EngineThread {
    handle: EngineHandle,
    thread: Option<JoinHandle<()>>,
}

impl EngineThread {
    pub fn start(config: EngineConfig) -> io::Result<Self> {
        let (sender, receiver) = bounded(CHANNEL_CAPACITY);
        let engine = Engine::new(
            config.model,
            config.options,
            config.out,
            config.history.clone(),
            config.on_notice,
        )?;
        let thread = spawn::thread("interpreter", move || engine.run(&receiver))?;
        Ok(Self {
            handle: EngineHandle {
                sender,
                next_host: Arc::new(AtomicU64::new(1)),
                read_ahead: Arc::default(),
                history: config.history,
            },
            thread: Some(thread),
        })
    }

    pub fn handle(&self) -> &EngineHandle {
        &self.handle
    }
}

impl Drop for EngineThread {
    fn drop(&mut self) {
        self.handle.send(EngineMessage::Stop);
        if let Some(thread) = self.thread.take() {
            // If the thread panicked, it has already said so on stderr.
            thread.join().ok();
        }
    }
}

/// A way to the engine from any thread. Once the engine has stopped, whatever is sent is dropped.
#[derive(Clone)]
pub struct EngineHandle {
    sender: Sender<EngineMessage>,
    next_host: Arc<AtomicU64>,
    /// How many bytes all the links have read that the printer has not yet taken.
    read_ahead: Arc<AtomicUsize>,
    history: History,
}

impl EngineHandle {
    /// The receipts and the timeline. Reading them does not involve the engine's thread.
    pub fn history(&self) -> &History {
        &self.history
    }

    fn send(&self, message: EngineMessage) {
        self.sender.send(message).ok();
    }

    pub(super) fn new_host(&self) -> Host {
        Host(self.next_host.fetch_add(1, Ordering::Relaxed))
    }

    /// Adds a client, whose replies go to `transport`. `label` is how it is named to the user.
    pub fn connect(
        &self,
        kind: ClientKind,
        label: String,
        transport: impl Transport + 'static,
    ) -> Connection {
        let host = self.new_host();
        let backpressure = Arc::new(Backpressure::sharing(self.read_ahead.clone()));
        let client = Client::new(kind, label, Box::new(transport), backpressure.clone());
        self.send(EngineMessage::Connect(host, Box::new(client)));
        Connection {
            engine: self.clone(),
            host,
            backpressure,
        }
    }

    /// Sends a whole job, whose replies nobody reads.
    pub fn print(&self, kind: ClientKind, label: &str, job: impl Into<Translation>) {
        let Translation { bytes, sources } = job.into();
        let host = self.new_host();
        let mut client = whole_job_client(kind, label, bytes.len());
        client.sources = sources;
        self.send(EngineMessage::Connect(host, client));
        self.send(EngineMessage::Data(host, bytes));
        self.send(EngineMessage::Disconnect(host));
    }

    /// Puts a whole job in line, where it waits out any fault. Returns `None` if the engine has stopped.
    pub async fn spool(
        &self,
        kind: ClientKind,
        label: &str,
        job: Vec<u8>,
    ) -> Option<Result<(), JobRefused>> {
        let host = self.new_host();
        let mut client = whole_job_client(kind, label, job.len());
        // The control API is also a way to send a real-time command to a printer that is stuck.
        if kind != ClientKind::Api {
            client.defer_real_time_commands();
        }
        let (sender, receiver) = oneshot::channel();
        self.call(move |engine| {
            sender.send(engine.spool(host, client, job)).ok();
        });
        receiver.await.ok()
    }

    /// Clears the bits that show in only one Star status frame. Call it after sending a host a snapshot's frame.
    pub fn mark_frame_sent(&self) {
        self.call(|engine| engine.printer.mark_frame_sent());
    }

    /// Passes on to the user that something outside the printer went wrong, or came right again.
    pub fn report(&self, trouble: String) {
        self.call(|engine| engine.report(trouble));
    }

    /// Runs `work` on the engine's thread, without waiting for it.
    pub fn call(&self, work: impl FnOnce(&mut Engine) + Send + 'static) {
        self.send(EngineMessage::Call(Box::new(work)));
    }

    /// Runs `work`, lets the printer do all that it can at once, and returns the result with a snapshot taken then.
    /// Returns `None` if the engine has stopped.
    pub fn ask<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Engine) -> T + Send + 'static,
    ) -> Option<(T, Snapshot)> {
        let (sender, receiver) = bounded(1);
        self.call_and_settle(work, move |result, snapshot| {
            sender.send((result, snapshot)).ok();
        });
        receiver.recv().ok()
    }

    /// The same as [`ask`](Self::ask), for the network thread, which must not block.
    pub async fn ask_async<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Engine) -> T + Send + 'static,
    ) -> Option<(T, Snapshot)> {
        let (sender, receiver) = oneshot::channel();
        self.call_and_settle(work, move |result, snapshot| {
            sender.send((result, snapshot)).ok();
        });
        receiver.await.ok()
    }

    /// How things stand once the printer has done all that it can at once. Returns `None` if the engine has stopped.
    pub fn snapshot(&self) -> Option<Snapshot> {
        let ((), snapshot) = self.ask(|_| ())?;
        Some(snapshot)
    }

    fn call_and_settle<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Engine) -> T + Send + 'static,
        done: impl FnOnce(T, Snapshot) + Send + 'static,
    ) {
        self.call(|engine| {
            let result = work(engine);
            engine.when_settled(Box::new(|snapshot| done(result, snapshot)));
        });
    }
}

pub(super) fn whole_job_client(kind: ClientKind, label: &str, length: usize) -> Box<Client> {
    let backpressure = Arc::new(Backpressure::default());
    backpressure.add(length);
    Box::new(Client::new(
        kind,
        label.into(),
        Box::new(NoReplies),
        backpressure,
    ))
}

/// A link's end of one client's stream of bytes. Dropping it ends the stream.
pub struct Connection {
    engine: EngineHandle,
    host: Host,
    backpressure: Arc<Backpressure>,
}

impl Connection {
    pub fn send(&self, bytes: Vec<u8>) {
        self.backpressure.add(bytes.len());
        self.engine.send(EngineMessage::Data(self.host, bytes));
    }

    /// Whether the link should read more. While a link does not read, the operating system makes the sender wait.
    pub fn has_room(&self) -> bool {
        self.backpressure.has_room()
    }

    pub async fn wait_for_room(&self) {
        self.backpressure.wait_for_room().await;
    }

    /// Says that the client broke the connection off, so its last bytes may be lost.
    pub fn report_reset(&self) {
        let host = self.host;
        self.engine.call(move |engine| engine.mark_reset(host));
    }

    /// Says that the client spoke another protocol, and was refused.
    pub fn report_wrong_protocol(&self, protocol: Protocol) {
        self.engine
            .call(move |engine| engine.warn_of_wrong_protocol(protocol));
    }

    /// Waits until the engine has let go of this client, which it does when it stops.
    pub async fn wait_for_release(&self) {
        self.backpressure.wait_for_release().await;
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.engine.send(EngineMessage::Disconnect(self.host));
    }
}
