//! `tillroll diff`: compares two receipts dot for dot, and says which lines differ.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use super::args::{Diff, JobArgs, Style};
use super::output::{to_file, to_stdout};
use super::{Verdict, setup};
use crate::export::diff::{DiffSource, Difference, compare, draw};
use crate::export::{Format, Paper, png_typeface, read_png};
use crate::font::Typeface;
use crate::job::Job;
use crate::text::json::write_json;
use crate::text::{harmless, plural, replacements};

/// A terminal is shown this many of the lines that differ.
const LINES_SHOWN: usize = 40;

/// One of the two things that are compared.
struct Side {
    name: String,
    source: DiffSource,
    /// A job's text, or that of the `.txt` file beside a picture.
    text: Option<String>,
    /// The typeface that a picture was drawn in. A job has none of its own.
    typeface: Option<Typeface>,
}

impl Side {
    fn read(path: &Path, job_args: &JobArgs) -> Result<Self> {
        let name = setup::name(path);
        let bytes = setup::read(path)?;
        if bytes.starts_with(b"\x89PNG") || Format::of_file(path) == Some(Format::Png) {
            let dots = read_png(&bytes).with_context(|| format!("cannot read {name}"))?;
            let text_file = std::fs::read(path.with_extension("txt")).ok();
            return Ok(Self {
                name,
                source: DiffSource::Dots(dots),
                typeface: Some(png_typeface(&bytes)),
                text: text_file.map(|bytes| crate::text::file::decode(&bytes)),
            });
        }
        let profile = job_args.model.load()?;
        let nv = job_args.memory.peek(&profile, &job_args.memory.set)?;
        let mut job = Job::new(profile, nv, job_args.memory.options());
        let bytes = setup::prepare(&mut job, path, job_args.input.decode(path, bytes)?)?;
        let paper = setup::print(job, &bytes)?.paper;
        Ok(Self {
            name,
            text: Some(paper.text()),
            source: DiffSource::Paper(paper),
            typeface: None,
        })
    }

    /// Draws a job in the typeface of the picture beside it, so that only real changes show.
    fn take_typeface_from(&mut self, other: &Self) {
        if let (DiffSource::Paper(paper), Some(typeface)) = (&mut self.source, other.typeface) {
            *paper = paper.in_typeface(typeface);
        }
    }

    fn paper(&self) -> Option<&Paper> {
        match &self.source {
            DiffSource::Paper(paper) => Some(paper),
            DiffSource::Dots(_) => None,
        }
    }

    fn to_json(&self) -> Value {
        let (width, height) = self.source.size();
        json!({"file": self.name, "width": width, "height": height})
    }
}

pub fn run(arguments: &Diff) -> Result<Verdict> {
    ensure!(
        !(setup::is_stdin(&arguments.a) && setup::is_stdin(&arguments.b)),
        "only one side can be stdin"
    );
    if let Some(path) = &arguments.output {
        ensure!(
            path.extension().is_none() || Format::of_file(path) == Some(Format::Png),
            "diff draws a PNG, so {} must end in .png",
            path.display()
        );
    }
    let mut a = Side::read(&arguments.a, &arguments.job_args)?;
    let mut b = Side::read(&arguments.b, &arguments.job_args)?;
    a.take_typeface_from(&b);
    b.take_typeface_from(&a);
    let difference = compare(&a.source, &b.source);
    if let Some(path) = &arguments.output {
        to_file(path, |out| draw(&a.source, &b.source, &difference, out))?;
    }

    let is_same = difference.first.is_none();
    let lines = changed_lines(&a, &b, &difference);
    to_stdout(|out| match arguments.format {
        Style::Txt => write_text(out, &a, &b, &difference, &lines),
        Style::Json => {
            let report = json!({
                "same": is_same,
                "a": a.to_json(),
                "b": b.to_json(),
                "dots": difference.dots,
                "first": difference.first.map(|(x, y)| json!({"x": x, "y": y})),
                "text": lines,
            });
            write_json(out, &report)
        }
    })?;
    Ok(if is_same {
        Verdict::Fine
    } else {
        Verdict::Found
    })
}

/// Each starts with `-` if only A has it, `+` if only B has it, or `~` if it is a job's line whose dots differ.
fn changed_lines(a: &Side, b: &Side, difference: &Difference) -> Vec<String> {
    if difference.first.is_none() {
        return Vec::new();
    }
    if let (Some(old), Some(new)) = (&a.text, &b.text)
        && old != new
    {
        return added_and_removed_lines(old, new);
    }
    match b.paper().or(a.paper()) {
        Some(paper) => lines_with_changed_dots(paper, difference),
        None => Vec::new(),
    }
}

fn added_and_removed_lines(old: &str, new: &str) -> Vec<String> {
    let old_lines: Vec<&[u8]> = old.lines().map(str::as_bytes).collect();
    let new_lines: Vec<&[u8]> = new.lines().map(str::as_bytes).collect();
    let marked = |sign, line| format!("{sign} {}", String::from_utf8_lossy(line).trim_end());
    let mut lines = Vec::new();
    for replacement in replacements(&old_lines, &new_lines) {
        for line in &old_lines[replacement.old] {
            lines.push(marked('-', line));
        }
        for line in &new_lines[replacement.new] {
            lines.push(marked('+', line));
        }
    }
    lines
}

fn lines_with_changed_dots(paper: &Paper, difference: &Difference) -> Vec<String> {
    // A line is known by its middle row.
    let half_a_line = paper.profile.fonts[0].height().count() / 2;
    let mut lines = Vec::new();
    for (top, piece) in paper.receipts() {
        for line in piece.lines() {
            let middle = (top + line.row).count();
            let rows = middle.saturating_sub(half_a_line)..middle + half_a_line;
            if !line.text.is_empty() && difference.touches(rows) {
                lines.push(format!("~ {}", line.text));
            }
        }
    }
    lines
}

fn write_text(
    out: &mut dyn Write,
    a: &Side,
    b: &Side,
    difference: &Difference,
    lines: &[String],
) -> io::Result<()> {
    let both = format!("{} and {}", a.name, b.name);
    let Some((x, y)) = difference.first else {
        return writeln!(out, "{both} are the same, dot for dot");
    };
    let how = match difference.dots {
        0 => "size".into(),
        dots => plural(dots as usize, "dot"),
    };
    writeln!(out, "{both} differ in {how}, first at x {x}, y {y}")?;
    if a.source.size() != b.source.size() {
        for side in [a, b] {
            let (width, height) = side.source.size();
            writeln!(out, "{} is {width} × {height}", side.name)?;
        }
    }
    for line in lines.iter().take(LINES_SHOWN) {
        writeln!(out, "{}", harmless(line))?;
    }
    if lines.len() > LINES_SHOWN {
        writeln!(out, "and {} more", lines.len() - LINES_SHOWN)?;
    }
    Ok(())
}
