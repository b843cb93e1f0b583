//! The command line. `args` declares the commands, and each has a module of its own.

mod args;
mod check;
#[cfg(feature = "internals")]
mod command_table;
mod diff;
mod explain;
mod lesson;
mod models;
mod notices;
mod output;
mod progress_bar;
mod render;
mod serve;
mod serving;
mod setup;
mod shop;
#[cfg(feature = "gui")]
mod window;

use std::process::ExitCode;

use anyhow::{Result, bail, ensure};
use clap::{CommandFactory, Parser};
use clap_complete::Shell;

use self::args::{Arguments, Subcommands};
#[cfg(feature = "internals")]
pub use self::command_table::command_table;
use self::output::{tell, to_stdout};
use crate::text::suggest;

/// What a command that could run has found.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Fine,
    /// `check` found a warning, or `diff` a difference.
    Found,
}

/// Runs the `tillroll` command with this process's arguments.
pub fn main() -> ExitCode {
    match run() {
        Ok(Verdict::Fine) => ExitCode::SUCCESS,
        Ok(Verdict::Found) => ExitCode::from(1),
        Err(error) => {
            let message = format!("{error:#}");
            tell(&message);
            crate::os::show_error_if_console_is_closed(&message);
            ExitCode::from(2)
        }
    }
}

fn run() -> Result<Verdict> {
    crate::os::survive_file_size_limit();
    // Most of a short `render` is start-up, so it is spared the window's options.
    if std::env::args_os()
        .nth(1)
        .is_some_and(|word| word == "render")
    {
        crate::os::use_one_heap();
        crate::os::use_huge_pages();
        return run_command(Subcommands::parse());
    }

    let arguments = Arguments::parse();
    let runs_for_long = matches!(arguments.command, None | Some(Subcommands::Serve(_)));
    if runs_for_long {
        crate::os::use_one_heap();
        crate::os::raise_descriptor_limit();
        start_logging();
    }
    match arguments.command {
        Some(command) => run_command(command),
        None => open_window(arguments.window),
    }
}

fn run_command(command: Subcommands) -> Result<Verdict> {
    match command {
        Subcommands::Serve(arguments) => serve::run(&arguments),
        Subcommands::Render(arguments) => render::run(&arguments),
        Subcommands::Explain(arguments) => explain::run(&arguments),
        Subcommands::Check(arguments) => check::run(&arguments),
        Subcommands::Diff(arguments) => diff::run(&arguments),
        Subcommands::Models(arguments) => models::run(&arguments),
        Subcommands::Lesson { lesson, source } => lesson::run(&lesson, source),
        Subcommands::Completions { shell } => write_completions(shell),
    }
}

/// The libraries behind the window and TLS tell of their failures only through `log`. `TILLROLL_LOG` asks for more.
fn start_logging() {
    let filter = env_logger::Env::new().filter_or("TILLROLL_LOG", "error,rfd=warn");
    // A program that embeds the command line may have set its own logger.
    env_logger::Builder::from_env(filter).try_init().ok();
}

fn write_completions(shell: Shell) -> Result<Verdict> {
    // The generator panics if it cannot write, so it is given memory to write to.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "tillroll", &mut script);
    to_stdout(|out| out.write_all(&script))?;
    Ok(Verdict::Fine)
}

fn open_window(arguments: args::Window) -> Result<Verdict> {
    crate::os::close_own_console();
    refuse_misspelt_command(&arguments)?;
    #[cfg(feature = "gui")]
    return window::run(arguments);
    #[cfg(not(feature = "gui"))]
    bail!(
        "this tillroll was built without its window; run `tillroll serve`, or install it again with the default features"
    )
}

/// A misspelt command is parsed as a file to print, so a bare word that names no file is taken to be one.
fn refuse_misspelt_command(arguments: &args::Window) -> Result<()> {
    let Some(path) = arguments.files.first() else {
        return Ok(());
    };
    if path.exists() || path.extension().is_some() || setup::is_stdin(path) {
        return Ok(());
    }
    let word = path.to_string_lossy();
    let parser = Arguments::command();
    ensure!(
        parser.find_subcommand(&*word).is_none(),
        "options go after the command: tillroll {word} --…"
    );
    let commands = parser.get_subcommands().map(clap::Command::get_name);
    bail!(
        "{word:?} is neither a file nor a command. {}",
        suggest(&word, commands)
    );
}
