//! A line printer daemon (RFC 1179), for print queues.
//!
//! A job is printed only once it has all arrived, and its last file is acknowledged only once the printer has taken
//! it. A spooler that is refused or cut off can therefore send it again, and nothing prints twice.

mod request;
mod spool;

use std::io;
use std::sync::Arc;
use std::time::Duration;

use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::TcpStream;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

pub use self::request::Subcommand;
use self::request::{DaemonCommand, FileLength};
use self::spool::MAX_JOB_BYTES;
pub use self::spool::Spool;
use super::network::accept_or_turn_away;
use super::{LinkError, Listener, Network};
use crate::engine::{ClientKind, EngineHandle, JobRefused};
use crate::spawn;
use crate::text::plural;

const MAX_CLIENTS: usize = 64;
const MAX_LINE_BYTES: u64 = 1024;
const MAX_CONTROL_FILE_BYTES: usize = 64 << 10;
const MAX_FILES_IN_A_JOB: usize = 64;
/// All the jobs that are still arriving share this much memory.
const MAX_SPOOLED_BYTES: usize = 64 << 20;
const IDLE_TIMEOUT: Duration = Duration::from_secs(30);
/// A file of length 0 is empty if the zero that would end it is followed by this much silence.
const EMPTY_FILE_SILENCE: Duration = Duration::from_secs(1);
const ACCEPTED: u8 = 0;
const REFUSED: u8 = 1;

/// Each message completes the sentence "it was refused, because …".
#[derive(Debug, thiserror::Error)]
enum LpdError {
    #[error("it is not LPD; a job's bytes alone go to the raw port, --tcp")]
    NotLpd,
    #[error("a command or a file in it does not follow RFC 1179")]
    Malformed,
    #[error("a job is at most {} MiB, counting its copies", MAX_JOB_BYTES >> 20)]
    JobTooLarge,
    #[error("a control file is at most {} KiB", MAX_CONTROL_FILE_BYTES >> 10)]
    ControlFileTooLarge,
    #[error("a job has at most {MAX_FILES_IN_A_JOB} files")]
    TooManyFiles,
    #[error("{} MiB of jobs are already arriving", MAX_SPOOLED_BYTES >> 20)]
    SpoolFull,
    #[error("the sender was silent for {} s", IDLE_TIMEOUT.as_secs())]
    Idle,
    #[error("the connection ended before the job did")]
    CutShort,
    #[error("the connection failed: {0}")]
    Io(#[from] io::Error),
    #[error(transparent)]
    Printer(#[from] JobRefused),
    #[error("tillroll is stopping")]
    Stopping,
}

pub fn listen(
    network: &Network,
    address: &str,
    engine: EngineHandle,
) -> Result<Listener, LinkError> {
    network.listen(address, |listener| async move {
        let permits = Arc::new(Semaphore::new(MAX_CLIENTS));
        let spool_memory = Arc::new(Semaphore::new(MAX_SPOOLED_BYTES));
        loop {
            let client = accept_or_turn_away(&listener, &permits).await;
            let session = LpdSession {
                stream: BufReader::new(client.stream),
                peer: client.peer.to_string(),
                engine: engine.clone(),
                spool_memory: spool_memory.clone(),
                pending: PendingJob::default(),
                _permit: client.permit,
            };
            spawn::task(session.run());
        }
    })
}

/// The job that is arriving, and what it counts against the limits.
#[derive(Default)]
struct PendingJob {
    spool: Spool,
    files: usize,
    memory: Option<OwnedSemaphorePermit>,
}

struct LpdSession {
    stream: BufReader<TcpStream>,
    peer: String,
    engine: EngineHandle,
    /// The memory that all sessions share, as one permit for each byte.
    spool_memory: Arc<Semaphore>,
    pending: PendingJob,
    _permit: OwnedSemaphorePermit,
}

async fn unless_idle<T>(io: impl Future<Output = io::Result<T>>) -> Result<T, LpdError> {
    let result = tokio::time::timeout(IDLE_TIMEOUT, io).await;
    Ok(result.map_err(|_| LpdError::Idle)??)
}

impl LpdSession {
    async fn run(mut self) {
        if let Err(error) = self.serve().await {
            let peer = &self.peer;
            self.engine.report(format!(
                "What {peer} sent to the LPD port was refused, because {error}."
            ));
            // The client may have gone already.
            self.send(&[REFUSED]).await.ok();
        }
    }

    async fn serve(&mut self) -> Result<(), LpdError> {
        // A port scan or a health check sends nothing, which is no error.
        let Ok(Some(code)) = self.read_byte().await else {
            return Ok(());
        };
        let command = DaemonCommand::from_code(code).ok_or(LpdError::NotLpd)?;
        self.read_rest_of_line().await?;
        match command {
            DaemonCommand::ReceiveJob => self.receive_jobs().await,
            DaemonCommand::SendQueueState => self.send_queue_state().await,
            DaemonCommand::Other => Ok(()),
        }
    }

    async fn receive_jobs(&mut self) -> Result<(), LpdError> {
        self.send(&[ACCEPTED]).await?;
        while let Some(code) = self.read_byte().await? {
            // Some senders put an extra zero after a file.
            if code == 0 {
                continue;
            }
            let operands = self.read_rest_of_line().await?;
            match Subcommand::parse(code, &operands).ok_or(LpdError::Malformed)? {
                Subcommand::Abort => self.pending = PendingJob::default(),
                Subcommand::ControlFile { length } => {
                    if length > MAX_CONTROL_FILE_BYTES {
                        return Err(LpdError::ControlFileTooLarge);
                    }
                    let contents = self.receive_file(FileLength::Exactly(length)).await?;
                    self.pending.spool.add_control_file(&contents);
                }
                Subcommand::DataFile { length, name } => {
                    let contents = self.receive_file(length).await?;
                    self.pending.spool.add_data_file(name, contents);
                }
            }
            if self.pending.spool.is_complete() {
                self.print().await?;
            }
            // A sender that streams its file has closed by now, and waits for no answer.
            self.send(&[ACCEPTED]).await.ok();
        }
        if self.pending.spool.is_cut_short() {
            return Err(LpdError::CutShort);
        }
        if self.pending.spool.has_data() {
            self.print().await?;
        }
        Ok(())
    }

    /// Accepts the file's announcement, and reads the file and the zero that ends it.
    async fn receive_file(&mut self, length: FileLength) -> Result<Vec<u8>, LpdError> {
        self.pending.files += 1;
        if self.pending.files > MAX_FILES_IN_A_JOB {
            return Err(LpdError::TooManyFiles);
        }
        if matches!(length, FileLength::Exactly(length) if length > MAX_JOB_BYTES) {
            return Err(LpdError::JobTooLarge);
        }
        self.send(&[ACCEPTED]).await?;
        match length {
            FileLength::Exactly(length) => self.read_counted_file(length).await,
            FileLength::Unknown => self.read_streamed_file(Vec::new()).await,
            FileLength::Zero => {
                let start = self.read_up_to(1).await?;
                if start == [0] && self.falls_silent().await {
                    return Ok(Vec::new());
                }
                self.read_streamed_file(start).await
            }
        }
    }

    async fn read_counted_file(&mut self, length: usize) -> Result<Vec<u8>, LpdError> {
        let contents = self.read_up_to(length).await?;
        if contents.len() < length {
            return Err(LpdError::CutShort);
        }
        match self.read_byte().await? {
            Some(0) | None => Ok(contents),
            Some(_) => Err(LpdError::Malformed),
        }
    }

    /// Reads a file that runs to the end of the connection. `contents` is the part that has been read already.
    async fn read_streamed_file(&mut self, mut contents: Vec<u8>) -> Result<Vec<u8>, LpdError> {
        contents.append(&mut self.read_up_to(MAX_JOB_BYTES + 1).await?);
        if contents.len() > MAX_JOB_BYTES {
            return Err(LpdError::JobTooLarge);
        }
        Ok(contents)
    }

    async fn falls_silent(&mut self) -> bool {
        let next_bytes = self.stream.fill_buf();
        tokio::time::timeout(EMPTY_FILE_SILENCE, next_bytes)
            .await
            .is_err()
    }

    async fn print(&mut self) -> Result<(), LpdError> {
        let pending = std::mem::take(&mut self.pending);
        let job = pending
            .spool
            .into_job()
            .map_err(|_| LpdError::JobTooLarge)?;
        let spooled = self.engine.spool(ClientKind::Lpd, &self.peer, job).await;
        Ok(spooled.ok_or(LpdError::Stopping)??)
    }

    async fn send_queue_state(&mut self) -> Result<(), LpdError> {
        let answer = self.engine.ask_async(|_| ()).await;
        let ((), snapshot) = answer.ok_or(LpdError::Stopping)?;
        let why = snapshot.state.why_not_printing.as_deref();
        let entries = match snapshot.queued + snapshot.state.buffered {
            0 => "no entries".into(),
            bytes => format!("{} to print", plural(bytes, "byte")),
        };
        let model = &snapshot.profile.id;
        let text = format!("{model}: {}\n{entries}\n", why.unwrap_or("Ready."));
        self.send(text.as_bytes()).await
    }

    async fn send(&mut self, bytes: &[u8]) -> Result<(), LpdError> {
        unless_idle(self.stream.write_all(bytes)).await
    }

    /// Returns `None` at the end of the connection.
    async fn read_byte(&mut self) -> Result<Option<u8>, LpdError> {
        let mut byte = [0];
        let count = unless_idle(self.stream.read(&mut byte)).await?;
        Ok((count > 0).then_some(byte[0]))
    }

    async fn read_rest_of_line(&mut self) -> Result<Vec<u8>, LpdError> {
        let mut line = Vec::new();
        let mut limited = (&mut self.stream).take(MAX_LINE_BYTES);
        unless_idle(limited.read_until(b'\n', &mut line)).await?;
        match line.pop() {
            Some(b'\n') => Ok(line),
            _ => Err(LpdError::Malformed),
        }
    }

    /// Reads `wanted` bytes, or fewer if the connection ends. Memory is taken as the bytes come, so a stated length
    /// reserves none.
    async fn read_up_to(&mut self, wanted: usize) -> Result<Vec<u8>, LpdError> {
        let mut contents = Vec::new();
        while contents.len() < wanted {
            let arrived = unless_idle(self.stream.fill_buf()).await?;
            let count = arrived.len().min(wanted - contents.len());
            if count == 0 {
                break;
            }
            contents.extend_from_slice(&arrived[..count]);
            self.stream.consume(count);
            self.claim_memory(count)?;
        }
        Ok(contents)
    }

    fn claim_memory(&mut self, bytes: usize) -> Result<(), LpdError> {
        let claim = self
            .spool_memory
            .clone()
            .try_acquire_many_owned(bytes as u32);
        let claim = claim.map_err(|_| LpdError::SpoolFull)?;
        match &mut self.pending.memory {
            Some(held) => held.merge(claim),
            None => self.pending.memory = Some(claim),
        }
        Ok(())
    }
}
