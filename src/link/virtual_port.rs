//! The virtual COM port. Each time that it is opened and closed counts as one client.

use std::io;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread;
use std::time::Duration;

use super::LinkError;
use crate::engine::{ClientKind, EngineHandle, Transport};
use crate::os::{HostLine, Pty, PtyEvent};
use crate::spawn;

/// How often the reader checks for room while backpressure has stopped it.
const ROOM_POLL: Duration = Duration::from_millis(5);

/// Dropping it removes the symlink at once, and closes the port within a second.
pub struct VirtualPort {
    pty: Arc<Pty>,
}

impl VirtualPort {
    pub fn open(symlink: Option<&Path>, engine: EngineHandle) -> Result<Self, LinkError> {
        let pty = Pty::open(symlink).map_err(|cause| LinkError::VirtualPort {
            symlink: symlink.map(Into::into),
            cause,
        })?;
        let pty = Arc::new(pty);
        let name = pty.path().display().to_string();
        // The thread holds the port weakly, and ends when this struct has let go of it.
        let weak_pty = Arc::downgrade(&pty);
        spawn::thread("virtual port", move || serve(&weak_pty, &name, &engine))?;
        Ok(Self { pty })
    }

    pub fn path(&self) -> &Path {
        self.pty.path()
    }
}

impl Drop for VirtualPort {
    fn drop(&mut self) {
        self.pty.remove_symlink();
    }
}

fn serve(pty: &Weak<Pty>, name: &str, engine: &EngineHandle) {
    while pty.strong_count() > 0 {
        if let Err(error) = serve_one_client(pty, name, engine) {
            engine.report(format!(
                "The virtual port {name} has stopped, because {error}."
            ));
            return;
        }
    }
}

/// Returns when a client has written to the port and closed it, or the port is no longer wanted.
fn serve_one_client(pty: &Weak<Pty>, name: &str, engine: &EngineHandle) -> io::Result<()> {
    let replies = PtyReplies {
        pty: pty.clone(),
        client: Arc::default(),
    };
    let connection = engine.connect(ClientKind::VirtualPort, name.into(), replies.clone());
    let mut buffer = [0; 4096];
    let mut has_written = false;
    while let Some(pty) = pty.upgrade() {
        if !connection.has_room() {
            thread::sleep(ROOM_POLL);
            continue;
        }
        match pty.wait(&mut buffer)? {
            PtyEvent::Data(count) => {
                replies.client().settings = pty.host_line();
                connection.send(buffer[..count].to_vec());
                has_written = true;
            }
            PtyEvent::Hangup if has_written => break,
            PtyEvent::Hangup | PtyEvent::Nothing => {}
        }
    }
    replies.client().has_gone = true;
    Ok(())
}

/// What the port's thread knows of one client.
#[derive(Default)]
struct PtyClient {
    /// Replies that come after the hang-up must not reach the next client.
    has_gone: bool,
    /// The port's settings when the client last wrote. They are copied because the port is reset at the hang-up, when
    /// the client's bytes may still be waiting.
    settings: Option<HostLine>,
}

#[derive(Clone)]
struct PtyReplies {
    pty: Weak<Pty>,
    client: Arc<Mutex<PtyClient>>,
}

impl PtyReplies {
    fn client(&self) -> MutexGuard<'_, PtyClient> {
        self.client.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Transport for PtyReplies {
    fn send(&mut self, bytes: &[u8]) -> usize {
        match self.pty.upgrade() {
            Some(pty) if !self.client().has_gone => pty.write(bytes),
            _ => bytes.len(),
        }
    }

    fn host_line(&self) -> Option<HostLine> {
        self.client().settings
    }
}
