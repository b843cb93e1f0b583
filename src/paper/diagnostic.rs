//! Warnings and notes about a job, and the changes that would put it right.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize, Serializer};

use super::{DiagnosticCode, SourceElement};
use crate::text::packed_hex;
use crate::units::{Dots, Offset};

/// A list keeps at most this many different messages of one code. Further ones count as repeats of the last.
const MESSAGES_PER_CODE: usize = 50;

/// Whether the paper differs from what the sender probably meant.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Severity {
    /// The paper differs from what the sender probably meant.
    Warning,
    /// The paper is as the sender meant it, but something is worth knowing.
    Note,
}

/// Why the paper is, or may be, not as it was meant.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic {
    pub(crate) offset: Offset,
    /// Just past the last byte concerned.
    pub(crate) end: Offset,
    pub(crate) severity: Severity,
    pub(crate) code: DiagnosticCode,
    pub(crate) message: Arc<str>,
    pub(crate) fix: Option<Fix>,
    pub(crate) count: u64,
    /// The row of the paper that was under the print head.
    pub(crate) row: Dots,
    /// In a job that was sent as XML, the element concerned.
    pub(crate) source: Option<SourceElement>,
}

/// A change to the job's bytes that puts a mistake right.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fix {
    /// The bytes to replace. If the range is empty, the new ones go in at its start.
    pub bytes: Range<u64>,
    /// What to send in their place.
    pub send: Vec<u8>,
}

impl Fix {
    /// The job with this change made. None if the job is too short to be the one that the fix is for.
    pub fn apply(&self, job: &[u8]) -> Option<Vec<u8>> {
        let before = job.get(..usize::try_from(self.bytes.start).ok()?)?;
        let after = job.get(usize::try_from(self.bytes.end).ok()?..)?;
        Some([before, &self.send, after].concat())
    }
}

impl Diagnostic {
    /// The first byte concerned.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// All the bytes concerned, the first time that it happened.
    pub fn bytes(&self) -> Range<u64> {
        self.offset..self.end
    }

    /// Whether the paper is affected.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// A name that stays the same between releases, such as `unknown-command`.
    pub fn code(&self) -> &'static str {
        self.code.name()
    }

    /// The code in a few words for people, such as "Unknown command".
    pub fn title(&self) -> &'static str {
        self.code.title()
    }

    /// What happened on this model, and how to fix it.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to send instead, the first time that it happened, where a change of bytes is the cure.
    pub fn fix(&self) -> Option<&Fix> {
        self.fix.as_ref()
    }

    /// How many times it happened.
    pub fn count(&self) -> u64 {
        self.count
    }
}

impl Diagnostic {
    pub(crate) fn new(
        severity: Severity,
        code: DiagnosticCode,
        bytes: Range<Offset>,
        message: impl Into<Arc<str>>,
    ) -> Self {
        Self {
            offset: bytes.start,
            end: bytes.end,
            severity,
            code,
            message: message.into(),
            fix: None,
            count: 1,
            row: Dots::ZERO,
            source: None,
        }
    }

    pub(crate) fn warning(
        code: DiagnosticCode,
        bytes: Range<Offset>,
        message: impl Into<Arc<str>>,
    ) -> Self {
        Self::new(Severity::Warning, code, bytes, message)
    }

    pub(crate) fn note(
        code: DiagnosticCode,
        bytes: Range<Offset>,
        message: impl Into<Arc<str>>,
    ) -> Self {
        Self::new(Severity::Note, code, bytes, message)
    }

    pub(crate) fn with_fix(mut self, bytes: Range<Offset>, send: impl Into<Vec<u8>>) -> Self {
        self.fix = Some(Fix {
            bytes,
            send: send.into(),
        });
        self
    }

    /// A copy whose offsets count from `origin`. A fix to bytes before `origin` is dropped.
    pub(crate) fn counted_from(&self, origin: Offset) -> Self {
        let fix = self.fix.as_ref().filter(|fix| fix.bytes.start >= origin);
        Self {
            offset: self.offset.saturating_sub(origin),
            end: self.end.saturating_sub(origin),
            message: self.message.clone(),
            source: self.source.clone(),
            fix: fix.map(|fix| Fix {
                bytes: fix.bytes.start - origin..fix.bytes.end - origin,
                send: fix.send.clone(),
            }),
            ..*self
        }
    }
}

impl Serialize for Diagnostic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct DiagnosticJson<'a> {
            offset: Offset,
            severity: Severity,
            code: DiagnosticCode,
            message: &'a str,
            count: u64,
            title: &'static str,
            bytes: [Offset; 2],
            #[serde(skip_serializing_if = "Option::is_none")]
            fix: Option<FixJson>,
            #[serde(flatten)]
            source: Option<&'a SourceElement>,
        }

        #[derive(Serialize)]
        struct FixJson {
            bytes: [Offset; 2],
            send: String,
        }

        let json = DiagnosticJson {
            offset: self.offset,
            severity: self.severity,
            code: self.code,
            message: &self.message,
            count: self.count,
            title: self.title(),
            source: self.source.as_ref(),
            bytes: [self.offset, self.end],
            fix: self.fix().map(|fix| FixJson {
                bytes: [fix.bytes.start, fix.bytes.end],
                send: packed_hex(&fix.send),
            }),
        };
        json.serialize(serializer)
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Warning => "warning",
            Self::Note => "note",
        })
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.source {
            Some(source) => write!(f, "{source}")?,
            None => write!(f, "byte {}", self.offset)?,
        }
        write!(f, ": {}: {} [{}]", self.severity, self.message, self.code())?;
        if self.count > 1 {
            write!(f, " ({} times)", self.count)?;
        }
        Ok(())
    }
}

/// Adds a diagnostic to the list, or counts it as a repeat of one that is there. Returns whether it is new.
pub fn add_or_count(list: &mut Vec<Diagnostic>, new: Diagnostic) -> bool {
    let is_same_kind = |old: &&mut Diagnostic| old.code == new.code && old.severity == new.severity;
    for (index, old) in list.iter_mut().filter(is_same_kind).enumerate() {
        let is_repeat = new.code.has_one_cause() || old.message == new.message;
        let is_last_allowed = index + 1 == MESSAGES_PER_CODE;
        if is_repeat || is_last_allowed {
            old.count += new.count;
            return false;
        }
    }
    list.push(new);
    true
}

pub fn warnings(diagnostics: &[Diagnostic]) -> impl Iterator<Item = &Diagnostic> {
    diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.severity == Severity::Warning)
}
