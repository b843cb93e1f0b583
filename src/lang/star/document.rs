//! Documents: a host marks where one starts and ends, and a fault in between drops the rest of it.
//! That keeps half a receipt from coming out when the fault is cleared.

use std::time::Duration;

use crate::profile::Emulation;

#[derive(Debug)]
pub struct DocumentTracker {
    stage: DocumentStage,
    /// A spoilt document whose end never comes is over after this long with no data.
    timeout: Duration,
}

#[derive(Debug, Clone, Copy)]
enum DocumentStage {
    Outside,
    Open,
    Spoilt { last_heard: Duration },
}

impl DocumentTracker {
    pub fn new(language: Emulation) -> Self {
        let seconds = if language == Emulation::StarGraphic {
            10
        } else {
            2
        };
        Self {
            stage: DocumentStage::Outside,
            timeout: Duration::from_secs(seconds),
        }
    }

    pub fn begin(&mut self) {
        self.stage = DocumentStage::Open;
    }

    pub fn end(&mut self) {
        self.stage = DocumentStage::Outside;
    }

    /// Takes note of a fault, and returns whether it struck inside a document.
    pub fn spoil(&mut self, now: Duration) -> bool {
        let was_open = matches!(self.stage, DocumentStage::Open);
        if was_open {
            self.keep_dropping(now);
        }
        was_open
    }

    /// Takes note that more of the spoilt document has come.
    pub fn keep_dropping(&mut self, now: Duration) {
        self.stage = DocumentStage::Spoilt { last_heard: now };
    }

    pub fn is_being_dropped(&self, now: Duration) -> bool {
        matches!(self.stage, DocumentStage::Spoilt { last_heard } if now < last_heard + self.timeout)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dropping_lasts_while_data_keeps_coming() {
        let at = Duration::from_secs;
        let mut document = DocumentTracker::new(Emulation::StarLine);
        assert!(!document.spoil(at(0)));
        document.begin();
        assert!(document.spoil(at(10)));
        document.keep_dropping(at(11));
        assert!(document.is_being_dropped(at(12)));
        assert!(!document.is_being_dropped(at(13)));
    }
}
