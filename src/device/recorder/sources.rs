//! For a job that was translated from XML, says which element each command and diagnostic is from.

use std::collections::VecDeque;

use super::Recorder;
use crate::paper::{CommandRecord, Diagnostic, SourceElement, SourceMap};
use crate::units::Offset;

#[derive(Debug)]
pub(super) struct JobSources {
    /// Where the job starts in all that the printer has read.
    start: Offset,
    map: SourceMap,
    /// The translation's diagnostics about bytes that the printer has not read yet.
    diagnostics: VecDeque<Diagnostic>,
    /// The element that was last listed among the commands.
    listed: Option<SourceElement>,
}

impl JobSources {
    fn element_at(&self, offset: Offset) -> Option<&SourceElement> {
        let (_, element) = self.map.find(offset.checked_sub(self.start)?)?;
        Some(element)
    }
}

impl Recorder {
    /// Says where the bytes that are read from now on came from.
    pub fn begin_sources(&mut self, mut map: SourceMap) {
        let diagnostics = std::mem::take(&mut map.diagnostics).into();
        self.sources = Some(JobSources {
            start: self.offset,
            map,
            diagnostics,
            listed: None,
        });
    }

    pub fn end_sources(&mut self) {
        self.record_translation_up_to(Offset::MAX);
        self.sources = None;
    }

    /// Records the translation's diagnostics up to the next unread byte, and lists that byte's element. Call it before
    /// the byte is counted as read.
    pub(super) fn follow_sources(&mut self) {
        self.record_translation_up_to(self.offset);
        if self.keep_commands
            && let Some(sources) = &self.sources
            && let Some(element) = sources.element_at(self.offset)
        {
            self.list_element(element.clone());
        }
    }

    pub(super) fn name_source(&self, diagnostic: &mut Diagnostic) {
        let Some(sources) = &self.sources else {
            return;
        };
        if diagnostic.source.is_none()
            && let Some(element) = sources.element_at(diagnostic.offset)
        {
            // A fix changes bytes, which is no help to a sender who wrote only XML.
            if !element.holds_raw_bytes() {
                diagnostic.fix = None;
            }
            diagnostic.source = Some(element.clone());
        }
    }

    fn record_translation_up_to(&mut self, offset: Offset) {
        while let Some(sources) = &mut self.sources
            && let Some(mut diagnostic) = sources
                .diagnostics
                .pop_front_if(|next| sources.start + next.offset <= offset)
        {
            diagnostic.offset = self.offset;
            diagnostic.end = self.offset;
            if self.keep_commands
                && let Some(element) = &diagnostic.source
            {
                self.list_element(element.clone());
                if let Some(record) = self.journal.commands.last_mut() {
                    record
                        .diagnostics
                        .push((diagnostic.severity, diagnostic.message.clone()));
                }
            }
            self.add_diagnostic(diagnostic);
        }
    }

    /// Lists an element as a record with no bytes, ahead of the commands that it stands for.
    fn list_element(&mut self, element: SourceElement) {
        let Some(sources) = &mut self.sources else {
            return;
        };
        if sources.listed.as_ref() == Some(&element) {
            return;
        }
        let previous = self.journal.commands.last();
        let modes = previous.map(|record| record.modes.clone());
        self.journal.commands.push(CommandRecord {
            bytes: self.offset..self.offset,
            name: format!("<{}>", element.name).into(),
            meaning: format!("line {}, column {}", element.line, element.column),
            replies: Vec::new(),
            diagnostics: Vec::new(),
            row: self.row,
            modes: modes.unwrap_or_default(),
        });
        sources.listed = Some(element);
    }
}
