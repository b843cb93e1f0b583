//! All that differs between operating systems.

#[cfg(feature = "gui")]
mod com0com;
mod file_size;
mod heap;
mod new_file;
#[cfg_attr(unix, path = "unix_process.rs")]
#[cfg_attr(windows, path = "windows_process.rs")]
mod process;
#[cfg(unix)]
mod pty;
#[cfg(not(unix))]
#[path = "no_pty.rs"]
mod pty;

#[cfg(feature = "gui")]
pub use com0com::com0com_pairs;
pub use file_size::survive_file_size_limit;
pub use heap::{use_huge_pages, use_one_heap};
pub use new_file::NewFile;
pub use process::{
    close_own_console, on_stop_request, raise_descriptor_limit, show_error_if_console_is_closed,
};
pub use pty::Pty;

pub const HAS_VIRTUAL_PORT: bool = cfg!(unix);
/// On Unix, `SO_REUSEADDR` lets a port be listened on again straight after a restart. On Windows it would let two
/// programs listen at once.
pub const REUSE_ADDRESS: bool = cfg!(unix);

/// On Windows, while a read waits on a serial port, a write on a clone of its handle waits too.
pub const SERIAL_READS_BLOCK_WRITES: bool = cfg!(windows);

/// Asks the system to acknowledge what this client sends next without the usual delay.
///
/// A client holds a small write back until its last one is acknowledged. If it then closes with a reply unread, its
/// system drops that write. Linux starts to delay acknowledgements again after each reply that is sent.
#[cfg(target_os = "linux")]
pub fn acknowledge_at_once(stream: &tokio::net::TcpStream) {
    stream.set_quickack(true).ok();
}

#[cfg(not(target_os = "linux"))]
pub fn acknowledge_at_once(_stream: &tokio::net::TcpStream) {}

/// Makes an empty file, unless it exists, that only its owner may read. On Windows it takes its folder's permissions.
pub fn create_private_file(path: &std::path::Path) -> std::io::Result<()> {
    let mut options = std::fs::File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    match options.open(path) {
        Err(error) if error.kind() != std::io::ErrorKind::AlreadyExists => Err(error),
        _ => Ok(()),
    }
}

/// Whether a window has somewhere to open, as far as can be told without trying.
#[cfg(feature = "gui")]
pub fn has_display() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos")) || is_set("DISPLAY") || is_set("WAYLAND_DISPLAY")
}

/// How a client has set up its end of a serial line.
#[derive(Debug, Clone, Copy)]
pub struct HostLine {
    pub baud: u32,
    pub obeys_xoff: bool,
}

/// What happened on a pseudo-terminal.
#[cfg_attr(not(unix), expect(dead_code))]
pub enum PtyEvent {
    /// This many bytes were read.
    Data(usize),
    /// The last client has closed the port, and all that it wrote has been read.
    Hangup,
    Nothing,
}
