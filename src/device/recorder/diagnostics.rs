//! Records warnings and notes.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use super::{Output, Recorder};
use crate::paper::{Diagnostic, DiagnosticCode, Severity, add_or_count};
use crate::units::Offset;

const WORK_PER_DIAGNOSTIC: Duration = Duration::from_nanos(700);

/// What the language in use calls the commands that the device's advice mentions.
#[derive(Debug)]
pub struct CommandNames {
    pub set_tabs: &'static str,
    pub set_bar_width: &'static str,
    pub set_baseline: &'static str,
    pub set_page_area: &'static str,
    pub end_kanji: &'static str,
    pub end_shift_jis: &'static str,
}

impl CommandNames {
    /// These stand in until a language gives its own.
    pub(super) const IN_WORDS: Self = Self {
        set_tabs: "the command for tab positions",
        set_bar_width: "the command for bar width",
        set_baseline: "the command for the vertical position",
        set_page_area: "the command for the page area",
        end_kanji: "the command that ends kanji mode",
        end_shift_jis: "the command that ends Shift-JIS",
    };
}

impl Recorder {
    pub fn command_names(&self) -> &'static CommandNames {
        self.command_names
    }

    pub fn set_command_names(&mut self, names: &'static CommandNames) {
        self.command_names = names;
    }

    /// Warns about the current command, whose name goes before the message.
    pub fn warn(&mut self, code: DiagnosticCode, message: impl AsRef<str>) {
        self.diagnose_command(Severity::Warning, code, message.as_ref());
    }

    /// Like [`Self::warn`], for something that leaves the paper as the sender meant it.
    pub fn note(&mut self, code: DiagnosticCode, message: impl AsRef<str>) {
        self.diagnose_command(Severity::Note, code, message.as_ref());
    }

    pub fn diagnose_command(&mut self, severity: Severity, code: DiagnosticCode, message: &str) {
        let message: Arc<str> = if self.command_name.is_empty() {
            message.into()
        } else {
            format!("{}: {message}", self.command_name).into()
        };
        self.add_diagnostic(Diagnostic::new(
            severity,
            code,
            self.command_bytes(),
            message,
        ));
    }

    /// Warns about the byte at `offset`. The message is used as it is.
    pub fn warn_at(&mut self, offset: Offset, code: DiagnosticCode, message: impl AsRef<str>) {
        self.warn_of_bytes(offset, 1, code, message.as_ref());
    }

    /// Warns about something that happened to each of `count` bytes.
    pub fn warn_of_bytes(
        &mut self,
        offset: Offset,
        count: usize,
        code: DiagnosticCode,
        message: &str,
    ) {
        let mut diagnostic = Diagnostic::warning(code, offset..offset + count as Offset, message);
        diagnostic.count = count as u64;
        self.add_diagnostic(diagnostic);
    }

    /// Records a diagnostic as it is, at the row that is under the head.
    pub fn add_diagnostic(&mut self, mut diagnostic: Diagnostic) {
        self.budget.spend(WORK_PER_DIAGNOSTIC);
        diagnostic.row = self.row;
        if !is_explained(&diagnostic, &self.explained) {
            self.write_down(diagnostic);
        }
    }

    /// Records a mistake that accounts for all that goes wrong in the bytes `consequences`, and silences the other
    /// diagnostics about those bytes.
    pub fn add_root_cause(&mut self, diagnostic: Diagnostic, consequences: Range<Offset>) {
        if is_explained(&diagnostic, &self.explained) {
            return;
        }
        self.budget.spend(WORK_PER_DIAGNOSTIC);
        self.explain_away(consequences);
        self.write_down(diagnostic);
    }

    /// Removes the diagnostics about the bytes `consequences`, and suppresses later ones. Call it directly if the
    /// mistake that caused them has already had its warning.
    pub fn explain_away(&mut self, consequences: Range<Offset>) {
        if self.explained.contains(&consequences.start) {
            self.explained.end = self.explained.end.max(consequences.end);
            return;
        }
        Arc::make_mut(&mut self.journal.diagnostics)
            .retain(|old| !is_explained(old, &consequences));
        self.clear_diagnostics_of_records(&consequences);
        self.explained = consequences;
    }

    /// Warns that the current command belongs to another language. One such command may be a slip.
    /// After a second, the job's other troubles are put down to its language.
    pub fn warn_of_other_language(&mut self, message: &str) {
        let code = DiagnosticCode::WrongLanguage;
        let is_second = self.journal.diagnostics.iter().any(|old| old.code == code);
        self.warn(code, message);
        if is_second {
            self.explained = self.command_start()..Offset::MAX;
        } else {
            // Its first parameter is read as text, or as a control code.
            let end = self.command_bytes().end;
            self.explain_away(end..end + 1);
        }
    }

    /// Stops suppressing diagnostics, since an earlier mistake does not explain those of a new job.
    pub fn forget_root_cause(&mut self) {
        self.explained = 0..0;
    }

    /// Counts one more of a diagnostic that this piece already has, and returns whether it has one.
    /// This is far quicker than wording the message again.
    pub fn count_repeat(&mut self, code: DiagnosticCode) -> bool {
        let list = &mut self.journal.diagnostics;
        let Some(index) = list.iter().position(|old| old.code == code) else {
            return false;
        };
        Arc::make_mut(list)[index].count += 1;
        true
    }

    fn write_down(&mut self, mut diagnostic: Diagnostic) {
        self.name_source(&mut diagnostic);
        self.add_diagnostic_to_record(diagnostic.offset, diagnostic.severity, &diagnostic.message);
        let list = Arc::make_mut(&mut self.journal.diagnostics);
        let is_new = add_or_count(list, diagnostic.clone());
        if is_new {
            self.outputs.push(Output::Diagnostic(diagnostic));
        }
    }
}

fn is_explained(diagnostic: &Diagnostic, explained: &Range<Offset>) -> bool {
    diagnostic.code.is_about_the_bytes() && explained.contains(&diagnostic.offset)
}
