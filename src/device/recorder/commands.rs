//! Keeps track of the command that is being carried out, and lists commands for the inspector.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::Recorder;
use crate::paper::{CommandRecord, Severity};
use crate::units::Offset;

/// The limit on a record's diagnostics, and on the bytes of its replies. A macro can repeat either without end.
const MOST_IN_A_RECORD: usize = 64;

impl Recorder {
    /// The place of the next unread byte.
    pub fn offset(&self) -> Offset {
        self.offset
    }

    /// Counts `bytes` as read. They become the bytes of the current command.
    pub fn consume(&mut self, bytes: &[u8]) {
        if self.sources.is_some() {
            self.follow_sources();
        }
        let start = self.offset;
        self.offset += bytes.len() as Offset;
        self.command_bytes = start..self.offset;
        self.budget.earn_bytes(bytes.len());
        if self.keep_bytes {
            self.journal.bytes.extend_from_slice(bytes);
        }
    }

    pub fn command_bytes(&self) -> Range<Offset> {
        self.command_bytes.clone()
    }

    pub fn command_start(&self) -> Offset {
        self.command_bytes.start
    }

    /// Attributes the next items and diagnostics to these bytes, in place of the current command's.
    pub fn set_command_bytes(&mut self, bytes: Range<Offset>) {
        self.command_bytes = bytes;
    }

    /// Attributes the next items and diagnostics to the bytes from `start` to the end of the current command.
    pub fn set_command_start(&mut self, start: Offset) {
        self.command_bytes.start = start;
    }

    pub fn command_name(&self) -> &str {
        &self.command_name
    }

    pub fn set_command_name(&mut self, name: Cow<'static, str>) {
        self.command_name = name;
    }

    /// Says that what happens next is not the work of any command.
    pub fn clear_command(&mut self) {
        self.command_bytes = self.offset..self.offset;
        self.command_name = Cow::Borrowed("");
    }

    /// Whether commands are listed. Describing one is slow, so languages ask first.
    pub fn keeps_commands(&self) -> bool {
        self.keep_commands
    }

    /// Lists the current command. `describe_modes` is called only for the first of a piece, since
    /// each later one starts with the modes that the one before it left.
    pub fn begin_record(&mut self, meaning: String, describe_modes: impl FnOnce() -> String) {
        if !self.keep_commands {
            return;
        }
        let modes = match self.journal.commands.last() {
            Some(previous) if !previous.modes.is_empty() => previous.modes.clone(),
            _ => describe_modes().into(),
        };
        self.journal.commands.push(CommandRecord {
            bytes: self.command_bytes(),
            name: self.command_name.clone(),
            meaning,
            replies: Vec::new(),
            diagnostics: Vec::new(),
            row: self.row,
            modes,
        });
    }

    /// Lists text or padding. It arrives in runs of any length, but is one record until something
    /// else comes.
    pub fn continue_record(&mut self, meaning: &str, describe_modes: impl FnOnce() -> String) {
        if let Some(record) = self.journal.commands.last_mut()
            && record.name == self.command_name
            && record.bytes.end == self.command_bytes.start
        {
            record.bytes.end = self.command_bytes.end;
        } else {
            self.begin_record(meaning.into(), describe_modes);
        }
    }

    /// Notes the modes that the last command left in force.
    pub fn end_record(&mut self, modes: String) {
        if let Some(record) = self.journal.commands.last_mut()
            && *record.modes != modes
        {
            record.modes = modes.into();
        }
    }

    /// Adds to the meaning of a run of text, which is the characters that it prints.
    pub fn add_text_to_record(&mut self, text: &str) {
        if let Some(record) = self.journal.commands.last_mut()
            && record.name == CommandRecord::TEXT
        {
            record.meaning.push_str(text);
        }
    }

    pub(super) fn add_reply_to_record(&mut self, bytes: &[u8]) {
        if let Some(record) = self.journal.commands.last_mut()
            && record.replies.len() < MOST_IN_A_RECORD
        {
            record.replies.extend_from_slice(bytes);
        }
    }

    pub(super) fn clear_diagnostics_of_records(&mut self, bytes: &Range<Offset>) {
        let records = &mut self.journal.commands;
        let mut index = records.partition_point(|record| record.bytes.end <= bytes.start);
        while let Some(record) = records.get_mut(index)
            && record.bytes.start < bytes.end
        {
            record.diagnostics.clear();
            index += 1;
        }
    }

    /// Adds a diagnostic to the record of the command that holds the byte at `offset`.
    pub(super) fn add_diagnostic_to_record(
        &mut self,
        offset: Offset,
        severity: Severity,
        message: &Arc<str>,
    ) {
        let records = &mut self.journal.commands;
        let index = records.partition_point(|record| record.bytes.end <= offset);
        let Some(record) = records.get_mut(index) else {
            return;
        };
        let is_repeat = record.diagnostics.iter().any(|(_, old)| old == message);
        let has_room = record.diagnostics.len() < MOST_IN_A_RECORD;
        if record.bytes.contains(&offset) && has_room && !is_repeat {
            record.diagnostics.push((severity, message.clone()));
        }
    }
}
