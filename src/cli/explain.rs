//! `tillroll explain`: lists each command of a job, with what it means and what it did.

use std::io::{self, Write};
use std::sync::Arc;

use anyhow::Result;
use serde::Serialize;

use super::args::{Explain, Style};
use super::output::to_stdout;
use super::{Verdict, setup};
use crate::export::Paper;
use crate::job::Job;
use crate::paper::{Cut, Diagnostic, Piece, Severity};
use crate::printer::Options;
use crate::profile::Profile;
use crate::text::json::write_json;
use crate::text::{harmless, hex, packed_hex};
use crate::units::Offset;

/// The table shows this many of a command's bytes.
const BYTES_SHOWN: usize = 8;
const EFFECTS_SHOWN: usize = 8;

#[derive(Serialize)]
struct Explanation<'a> {
    model: &'a str,
    commands: Vec<ExplainedCommand<'a>>,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Serialize)]
struct ExplainedCommand<'a> {
    offset: Offset,
    length: Offset,
    name: &'a str,
    meaning: &'a str,
    /// What it did, in words.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    effects: Vec<String>,
    #[serde(skip_serializing_if = "String::is_empty")]
    replies: String,
    #[serde(skip)]
    diagnostics: &'a [(Severity, Arc<str>)],
}

pub fn run(arguments: &Explain) -> Result<Verdict> {
    let job_args = &arguments.job_args;
    let profile = job_args.model.load()?;
    let payload = job_args.input.read(&arguments.file)?;
    let nv = job_args.memory.peek(&profile, &job_args.memory.set)?;
    let options = Options {
        keep_commands: true,
        ..job_args.memory.options()
    };
    let mut job = Job::new(profile, nv, options);
    let bytes = setup::prepare(&mut job, &arguments.file, payload)?;
    let paper = setup::print(job, &bytes)?.paper;
    let explanation = explain(&paper);
    to_stdout(|out| match arguments.format {
        Style::Json => write_json(out, &explanation),
        Style::Txt => write_table(out, &explanation, &bytes),
    })?;
    Ok(Verdict::Fine)
}

fn explain(paper: &Paper) -> Explanation<'_> {
    let mut commands = Vec::new();
    for piece in &paper.pieces {
        let had_commands = !commands.is_empty();
        add_commands(&mut commands, piece, &paper.profile);
        // An event is an effect of the last command that starts at or before it.
        for event in piece.journal.events.iter() {
            let started = commands.partition_point(|command| command.offset <= event.offset);
            if started > 0 || had_commands {
                let cause = &mut commands[started.saturating_sub(1)];
                cause.effects.push(event.kind.to_string());
            }
        }
    }
    Explanation {
        model: &paper.profile.id,
        commands,
        diagnostics: paper.diagnostics(),
    }
}

fn add_commands<'a>(commands: &mut Vec<ExplainedCommand<'a>>, piece: &'a Piece, profile: &Profile) {
    // At a cut, the head is further down the paper than the blade.
    let mut last_row = piece.length;
    if piece.cut != Cut::None {
        last_row += profile.dots(profile.cutter.distance_mm);
    }
    let records = &piece.journal.commands;
    for (index, record) in records.iter().enumerate() {
        let row_after = records.get(index + 1).map_or(last_row, |next| next.row);
        let mut effects = Vec::new();
        if row_after != record.row {
            effects.push(format!("fed {} dots", row_after - record.row));
        }
        commands.push(ExplainedCommand {
            offset: record.bytes.start,
            length: record.bytes.end - record.bytes.start,
            name: &record.name,
            meaning: &record.meaning,
            effects,
            replies: packed_hex(&record.replies),
            diagnostics: &record.diagnostics,
        });
    }
}

fn write_table(out: &mut dyn Write, explanation: &Explanation<'_>, job: &[u8]) -> io::Result<()> {
    writeln!(out, "{:>7}  {:25} {:8} meaning", "offset", "bytes", "name")?;
    for command in &explanation.commands {
        let ExplainedCommand { offset, name, .. } = command;
        let bytes = command.first_bytes(job);
        writeln!(out, "{offset:7}  {bytes:25} {name:8} {}", command.summary())?;
        for (severity, message) in command.diagnostics {
            writeln!(out, "{:9}{severity}: {message}", "")?;
        }
    }
    Ok(())
}

impl ExplainedCommand<'_> {
    fn first_bytes(&self, job: &[u8]) -> String {
        let range = self.offset as usize..(self.offset + self.length) as usize;
        let bytes = job.get(range).unwrap_or_default();
        if bytes.len() > BYTES_SHOWN {
            hex(&bytes[..BYTES_SHOWN]) + " …"
        } else {
            hex(bytes)
        }
    }

    /// Its meaning, and after an arrow what it did.
    fn summary(&self) -> String {
        let meaning = if self.name == "text" {
            format!("\"{}\"", harmless(self.meaning))
        } else {
            self.meaning.to_owned()
        };
        let mut effects: Vec<_> = self.effects.iter().take(EFFECTS_SHOWN).cloned().collect();
        if !self.replies.is_empty() {
            effects.push(format!("replied {}", self.replies.to_uppercase()));
        }
        if effects.is_empty() {
            meaning
        } else {
            format!("{meaning} → {}", effects.join(", "))
        }
    }
}
