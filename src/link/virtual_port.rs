//! The virtual COM port. Each time that it is opened and closed counts as one connection.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Weak};
use std::thread;
use std::time::Duration;

use super::LinkError;
use crate::engine::{Handle, Link, LinkKind};
use crate::os::{HostLine, Pty, PtyEvent};

/// Dropping it removes the link, and closes the port within a second.
pub struct VirtualPort {
    pty: Arc<Pty>,
}

struct Session {
    pty: Weak<Pty>,
    /// Replies that come after the hang-up must not reach the next client.
    over: Arc<AtomicBool>,
    /// The client's settings go with it, while its bytes may still be on their way.
    last_seen: std::cell::Cell<Option<HostLine>>,
}

impl Session {
    fn pty(&self) -> Option<Arc<Pty>> {
        self.pty.upgrade().filter(|_| !self.over.load(SeqCst))
    }
}

impl Link for Session {
    fn send(&mut self, bytes: &[u8]) -> usize {
        self.pty().map_or(bytes.len(), |pty| pty.write(bytes))
    }

    fn host_line(&self) -> Option<HostLine> {
        self.last_seen.set(self.pty().and_then(|pty| pty.host_line()).or(self.last_seen.get()));
        self.last_seen.get()
    }
}

impl VirtualPort {
    pub fn open(link: Option<&Path>, engine: Handle) -> Result<Self, LinkError> {
        let pty =
            Arc::new(Pty::open(link).map_err(|cause| LinkError::VirtualPort { link: link.map(Into::into), cause })?);
        let (weak, name) = (Arc::downgrade(&pty), pty.path().display().to_string());
        thread::Builder::new()
            .name("virtual port".into())
            .spawn(move || while session(&weak, &name, &engine).is_some() {})?;
        Ok(Self { pty })
    }

    pub fn path(&self) -> &Path {
        self.pty.path()
    }
}

impl Drop for VirtualPort {
    fn drop(&mut self) {
        self.pty.unlink();
    }
}

/// None when the port has gone.
fn session(pty: &Weak<Pty>, name: &str, engine: &Handle) -> Option<()> {
    let over = Arc::<AtomicBool>::default();
    let link = Session { pty: pty.clone(), over: over.clone(), last_seen: None.into() };
    let (connection, mut buffer, mut used) =
        (engine.connect(LinkKind::VirtualPort, name.into(), link), [0; 4096], false);
    loop {
        let pty = pty.upgrade()?;
        if !connection.window.is_open() {
            thread::sleep(Duration::from_millis(5));
            continue;
        }
        match pty.wait(&mut buffer) {
            Ok(PtyEvent::Data(count)) => {
                connection.send(buffer[..count].to_vec());
                used = true;
            }
            Ok(PtyEvent::Hangup) if used => break,
            Ok(PtyEvent::Hangup | PtyEvent::Nothing) => {}
            Err(error) => {
                let trouble = format!("The virtual port {name} has stopped, because {error}.");
                engine.call(move |core| core.report(trouble));
                return None;
            }
        }
    }
    over.store(true, SeqCst);
    Some(())
}
