//! Starts threads and tasks.
//!
//! The work is boxed, so that the machinery behind each is compiled once, and not once for each caller.

use std::io;
use std::pin::Pin;
use std::thread::{Builder, JoinHandle};

/// `name` is what a debugger or a panic shows.
pub fn thread(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<JoinHandle<()>> {
    let work: Box<dyn FnOnce() + Send> = Box::new(work);
    Builder::new().name(name.into()).spawn(work)
}

/// It runs on the runtime that the caller is in.
pub fn task(work: impl Future<Output = ()> + Send + 'static) -> tokio::task::JoinHandle<()> {
    let work: Pin<Box<dyn Future<Output = ()> + Send>> = Box::pin(work);
    tokio::spawn(work)
}
