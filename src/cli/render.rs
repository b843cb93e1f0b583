//! `tillroll render`: prints one job, and writes its picture, text or report.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Result, bail};

use super::args::{Render, Rendering};
use super::output::{tell, to_file, to_stdout};
use super::progress_bar::DelayedProgressBar;
use super::{Verdict, setup};
use crate::export::{Format, Paper};
use crate::job::Job;
use crate::paper::warnings;
use crate::printer::Options;
use crate::store::ReceiptFolder;

pub fn run(arguments: &Render) -> Result<Verdict> {
    // Every option is checked before any work is done.
    let mut files = Vec::new();
    for path in &arguments.output {
        files.push((path, format_of(path)?));
    }
    let job_args = &arguments.job_args;
    let profile = job_args.model.load()?;
    let payload = job_args.input.read(&arguments.file)?;
    let model = job_args.memory.load_and_tell(profile)?;
    let folder = match &arguments.out {
        Some(path) => Some(ReceiptFolder::open(path)?),
        None => None,
    };
    // This comes after `--out` and `--state` have made their folders, which may hold these files too.
    for path in &arguments.output {
        check_folder_of(path)?;
    }

    let options = Options {
        keep_bytes: folder.is_some(),
        ..job_args.memory.options()
    };
    let mut job = Job::new(model.profile, model.nv.clone(), options);
    let bytes = setup::prepare(&mut job, &arguments.file, payload)?;
    let finished = setup::print(job, &bytes)?;
    if let Some(state_file) = model.state_file
        && finished.nv != model.nv
    {
        state_file.save(&finished.nv)?;
    }

    let paper = finished.paper;
    for (path, format) in files {
        to_file(path, |out| write(&paper, format, out))?;
    }
    if let Some(mut folder) = folder {
        for receipt in paper.split_into_receipts() {
            folder.write(&receipt)?;
        }
    }
    let stdout_format = stdout_format(arguments);
    if let Some(format) = stdout_format {
        to_stdout(|out| write(&paper, format, out))?;
    }
    // A report on stdout holds the warnings already.
    if stdout_format != Some(Format::Report) {
        for warning in warnings(&paper.diagnostics()) {
            tell(&warning.to_string());
        }
    }
    // The process ends here, and freeing a long roll item by item would only make that slower.
    std::mem::forget(paper);
    Ok(Verdict::Fine)
}

fn format_of(path: &Path) -> Result<Format> {
    match Format::of_file(path) {
        Some(Format::Bytes) | None => bail!(
            "cannot tell what to write to {}; its name must end in .png, .txt or .json",
            path.display()
        ),
        Some(format) => Ok(format),
    }
}

fn check_folder_of(path: &Path) -> Result<()> {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() && !folder.is_dir() => {
            bail!(
                "cannot write {}: there is no folder {}",
                path.display(),
                folder.display()
            )
        }
        _ => Ok(()),
    }
}

/// If no output at all is asked for, the text goes to stdout.
fn stdout_format(arguments: &Render) -> Option<Format> {
    match arguments.format {
        Some(Rendering::Png) => Some(Format::Png),
        Some(Rendering::Txt) => Some(Format::Text),
        Some(Rendering::Json) => Some(Format::Report),
        None if arguments.output.is_empty() && arguments.out.is_none() => Some(Format::Text),
        None => None,
    }
}

fn write(paper: &Paper, format: Format, out: &mut dyn Write) -> io::Result<()> {
    if format != Format::Png {
        return paper.write(format, out);
    }
    let progress = DelayedProgressBar::new("Drawing", paper.height().count());
    paper.write_png(out, &|rows| progress.advance(rows))
}
