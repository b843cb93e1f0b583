//! Shows how far a long command has got.

use std::cell::{Cell, OnceCell};
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// Work that is done sooner than this shows no bar.
const DELAY: Duration = Duration::from_millis(300);

/// A bar on stderr, if that is a terminal and the work turns out to be long.
pub struct DelayedProgressBar {
    activity: &'static str,
    total: u64,
    done: Cell<u64>,
    started: Instant,
    bar: OnceCell<ProgressBar>,
}

impl DelayedProgressBar {
    pub fn new(activity: &'static str, total: usize) -> Self {
        Self {
            activity,
            total: total as u64,
            done: Cell::new(0),
            started: Instant::now(),
            bar: OnceCell::new(),
        }
    }

    pub fn advance(&self, amount: usize) {
        self.done.update(|done| done + amount as u64);
        if self.started.elapsed() > DELAY && io::stderr().is_terminal() {
            let bar = self.bar.get_or_init(|| self.new_bar());
            bar.set_position(self.done.get());
        }
    }

    fn new_bar(&self) -> ProgressBar {
        let bar = ProgressBar::new(self.total).with_message(self.activity);
        match ProgressStyle::with_template("{msg} {wide_bar} {percent}%") {
            Ok(style) => bar.with_style(style),
            Err(_) => bar,
        }
    }
}

impl Drop for DelayedProgressBar {
    fn drop(&mut self) {
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
    }
}
