//! An existing serial device. If it is unplugged, it is opened again when it comes back.
//!
//! One thread reads the device, and another writes replies and sets the modem lines.

use std::io::{self, ErrorKind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, bounded};
use serialport::DataBits;

use super::LinkError;
use crate::engine::{ClientKind, EngineHandle, Transport};
use crate::os::SERIAL_READS_BLOCK_WRITES;
use crate::profile::{FlowControl, Parity, SerialLine};
use crate::spawn;

/// The speed for a model that has no baud rate of its own.
const DEFAULT_BAUD: u32 = 9600;
/// A read gives up after this, so that the thread notices when it is no longer wanted.
const READ_TIMEOUT: Duration = Duration::from_millis(200);
const REOPEN_INTERVAL: Duration = Duration::from_millis(200);
const DSR_POLL: Duration = Duration::from_millis(10);
/// How often the reader checks for room while backpressure has stopped it.
const ROOM_POLL: Duration = Duration::from_millis(5);
/// How often a port is checked for input, on a system where a read must never be left waiting.
const INPUT_POLL: Duration = Duration::from_millis(2);
/// Replies that wait for DSR are kept up to this many bytes. Later ones are dropped.
const MAX_UNSENT_REPLIES: usize = 1 << 20;
/// The capacity of the channel to the writing thread.
const MAX_REQUESTS: usize = 64;

type SerialDevice = Box<dyn serialport::SerialPort>;

/// Dropping it closes the device.
pub struct SerialPort {
    is_wanted: Arc<AtomicBool>,
}

impl SerialPort {
    pub fn open(name: &str, engine: EngineHandle) -> Result<Self, LinkError> {
        let handles = DeviceHandles::open(name).map_err(|cause| LinkError::Serial {
            device: name.into(),
            cause,
        })?;
        let is_wanted = Arc::new(AtomicBool::new(true));
        let server = PortServer {
            name: name.into(),
            engine,
            is_wanted: is_wanted.clone(),
        };
        spawn::thread("serial port", move || server.run(handles))?;
        Ok(Self { is_wanted })
    }
}

impl Drop for SerialPort {
    fn drop(&mut self) {
        self.is_wanted.store(false, Ordering::Relaxed);
    }
}

struct DeviceHandles {
    reader: SerialDevice,
    writer: SerialDevice,
}

impl DeviceHandles {
    fn open(name: &str) -> Result<Self, serialport::Error> {
        let writer = serialport::new(name, DEFAULT_BAUD)
            .timeout(READ_TIMEOUT)
            .open()?;
        let reader = writer.try_clone()?;
        Ok(Self { reader, writer })
    }
}

struct PortServer {
    name: String,
    engine: EngineHandle,
    is_wanted: Arc<AtomicBool>,
}

impl PortServer {
    fn is_wanted(&self) -> bool {
        self.is_wanted.load(Ordering::Relaxed)
    }

    fn run(&self, mut handles: DeviceHandles) {
        let name = &self.name;
        while let Err(error) = self.serve(handles) {
            self.engine.report(format!(
                "The serial port {name} has gone ({error}). It will be opened again when it is back."
            ));
            let Some(reopened) = self.reopen() else {
                return;
            };
            handles = reopened;
            self.engine
                .report(format!("The serial port {name} is back."));
        }
    }

    /// Tries until the device opens, or is no longer wanted.
    fn reopen(&self) -> Option<DeviceHandles> {
        loop {
            thread::sleep(REOPEN_INTERVAL);
            if !self.is_wanted() {
                return None;
            }
            if let Ok(handles) = DeviceHandles::open(&self.name) {
                return Some(handles);
            }
        }
    }

    /// Reads the device until it fails, or is no longer wanted.
    fn serve(&self, handles: DeviceHandles) -> io::Result<()> {
        let DeviceHandles { mut reader, writer } = handles;
        let (sender, requests) = bounded(MAX_REQUESTS);
        spawn::thread("serial replies", move || write_replies(writer, &requests))?;
        let replies = SerialReplies { requests: sender };
        let connection = self
            .engine
            .connect(ClientKind::Serial, self.name.clone(), replies);

        let mut buffer = [0; 4096];
        while self.is_wanted() {
            if !connection.has_room() {
                thread::sleep(ROOM_POLL);
                continue;
            }
            if SERIAL_READS_BLOCK_WRITES && reader.bytes_to_read()? == 0 {
                thread::sleep(INPUT_POLL);
                continue;
            }
            match reader.read(&mut buffer) {
                Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
                Ok(count) => connection.send(buffer[..count].to_vec()),
                Err(error) if is_temporary(&error) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}

fn is_temporary(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::TimedOut | ErrorKind::Interrupted | ErrorKind::WouldBlock
    )
}

/// What the engine asks of the writing thread.
enum WriteRequest {
    Send(Vec<u8>),
    SetLine { line: SerialLine, ready: bool },
}

struct SerialReplies {
    requests: Sender<WriteRequest>,
}

impl Transport for SerialReplies {
    fn send(&mut self, bytes: &[u8]) -> usize {
        // Half of the channel is kept free for the modem lines.
        if self.requests.len() >= MAX_REQUESTS / 2 {
            return 0;
        }
        match self.requests.try_send(WriteRequest::Send(bytes.to_vec())) {
            Ok(()) => bytes.len(),
            Err(_) => 0,
        }
    }

    fn set_line(&mut self, line: SerialLine, ready: bool) {
        self.requests
            .try_send(WriteRequest::SetLine { line, ready })
            .ok();
    }
}

/// Errors are ignored here: the reading thread finds a device that has gone, and a device with no parity or modem
/// lines works without them.
fn write_replies(mut device: SerialDevice, requests: &Receiver<WriteRequest>) {
    let mut line_in_use: Option<SerialLine> = None;
    let mut unsent = Vec::new();
    loop {
        let patience = if unsent.is_empty() {
            Duration::MAX
        } else {
            DSR_POLL
        };
        match requests.recv_timeout(patience) {
            Ok(WriteRequest::Send(bytes)) => {
                let room = MAX_UNSENT_REPLIES - unsent.len();
                unsent.extend(bytes.into_iter().take(room));
            }
            Ok(WriteRequest::SetLine { line, ready }) => {
                if line_in_use != Some(line) {
                    line_in_use = Some(line);
                    configure(&mut device, line);
                }
                signal_ready(&mut device, line, ready);
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
        let waits_for_dsr = line_in_use.is_some_and(|line| line.waits_for_dsr);
        if !waits_for_dsr || device.read_data_set_ready().unwrap_or(true) {
            device.write_all(&unsent).ok();
            unsent.clear();
        }
    }
}

fn configure(device: &mut SerialDevice, line: SerialLine) {
    let data_bits = if line.seven_bits {
        DataBits::Seven
    } else {
        DataBits::Eight
    };
    let parity = match line.parity {
        Parity::Absent => serialport::Parity::None,
        Parity::Odd => serialport::Parity::Odd,
        Parity::Even => serialport::Parity::Even,
    };
    device.set_baud_rate(line.baud.unwrap_or(DEFAULT_BAUD)).ok();
    device.set_data_bits(data_bits).ok();
    device.set_parity(parity).ok();
}

/// One of RTS and DTR is the busy line. The other stays raised.
fn signal_ready(device: &mut SerialDevice, line: SerialLine, ready: bool) {
    let uses_rts = line.flow == FlowControl::RtsCts;
    device.write_request_to_send(ready || !uses_rts).ok();
    device.write_data_terminal_ready(ready || uses_rts).ok();
}
