//! The commands and their options. The doc comments on commands and fields are the text of `--help`.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, ValueEnum};

use crate::font::Typeface;
use crate::input::Form;
use crate::link::parse_interval;
use crate::printer::LogoSlot;
use crate::units::Millimetres;

/// A virtual thermal receipt printer. With no command, it opens the window, listens, and prints the files.
#[derive(Debug, Parser)]
#[command(
    name = "tillroll",
    version,
    args_conflicts_with_subcommands = true,
    after_help = "\
Examples:
  tillroll                                  open the window, and listen on 127.0.0.1:9100
  tillroll --model citizen-ppu231 job.bin   print a file on a kiosk printer
  tillroll render job.bin -o job.png        make a picture, with no window
  tillroll check job.bin --model all        find the printers that a job works on

Exit status: 0 done; 1 check found a warning, or diff a difference; 2 could not run."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Subcommands>,
    #[command(flatten)]
    pub window: Window,
}

// Only the options of the command that runs are set up, which keeps start-up short.
#[derive(Debug, Parser)]
#[command(name = "tillroll", defer = true)]
pub enum Subcommands {
    /// Run the printer with no window, and write a JSON line for each thing that happens
    #[command(after_help = "Examples:
  tillroll serve --out receipts
  tillroll serve --shop shop.ron --http 9180 --history --state state
  tillroll serve --tcp 127.0.0.1:0 --http 127.0.0.1:0 --model microcom-814m --customer ignore")]
    Serve(Box<Serve>),
    /// Turn one job into a picture, text or a report
    #[command(after_help = "Examples:
  tillroll render job.bin -o job.png -o job.json
  echo '1B 40 48 69 0A' | tillroll render - --input hex")]
    Render(Render),
    /// List each command of a job, with what it means and what it did
    #[command(after_help = "Example:\n  tillroll explain job.bin --model generic-pos")]
    Explain(Explain),
    /// Report what would go wrong on one model or several
    #[command(
        after_help = "Examples:\n  tillroll check receipts/*.bin\n  tillroll check job.bin --model all"
    )]
    Check(Check),
    /// Compare two receipts dot for dot; each is a PNG or a job
    #[command(after_help = "Example:\n  tillroll diff golden.png job.bin -o changes.png")]
    Diff(Diff),
    /// List the models, or one model's commands, settings and actions
    #[command(after_help = "Example:\n  tillroll models citizen-ppu231")]
    Models(Models),
    /// Check a lesson for the window's Teach mode, and list its steps with what they print
    #[command(after_help = "Examples:
  tillroll lesson double-spacing --source > mine.ron
  tillroll lesson mine.ron")]
    Lesson {
        /// A file, or double-spacing, baud-rate, paper-out, cutter-jam, self-test or ticket-not-taken
        #[arg(value_name = "FILE.ron|NAME")]
        lesson: PathBuf,
        /// Write the file of a built-in lesson, to start your own from
        #[arg(long)]
        source: bool,
    },
    /// Write a completion script for a shell
    #[command(
        after_help = "Example:\n  tillroll completions bash > ~/.local/share/bash-completion/completions/tillroll"
    )]
    Completions { shell: clap_complete::Shell },
}

#[derive(Debug, Args)]
pub struct ModelArgs {
    /// A model that `tillroll models` lists, or a profile [default: epson-tm-t20]
    #[arg(long, value_name = "ID|FILE.ron")]
    pub model: Option<String>,
}

#[derive(Debug, Args)]
pub struct MemoryArgs {
    /// A DIP switch or setting at power-on; repeatable
    #[arg(long, value_name = "KEY=VALUE", value_parser = parse_pair)]
    pub set: Vec<(String, String)>,
    /// The folder that keeps non-volatile memory and settings
    #[arg(long, value_name = "DIR")]
    pub state: Option<PathBuf>,
    /// Store a picture as a logo: SLOT is 1 to 255 for FS p, or a two-character key for GS ( L; repeatable
    #[arg(long, value_name = "SLOT=FILE", value_parser = parse_logo)]
    pub logo: Vec<(LogoSlot, PathBuf)>,
    /// The most paper in one job, or in one uncut piece
    #[arg(long, value_name = "METRES", default_value = "1000", value_parser = parse_metres)]
    pub max_length: Millimetres,
    /// The letters to draw; the layout is the same in both. diff follows a PNG's own [default: till in the window, else classic]
    #[arg(long, value_name = "till|classic")]
    pub typeface: Option<Typeface>,
}

#[derive(Debug, Args)]
pub struct InputArgs {
    /// How the job is written [default: raw, or what the name of a .hex, .pcap or .xml file says]
    #[arg(long, value_name = "FORM", ignore_case = true)]
    pub input: Option<Form>,
}

#[derive(Debug, Args)]
pub struct LinkArgs {
    /// Listen for jobs here; port 0 picks a free one. With no --tcp, --pty or --serial: 127.0.0.1:9100 and a virtual port
    #[arg(long, value_name = "ADDR")]
    pub tcp: Option<String>,
    /// Make a virtual COM port (Unix), with a symlink that keeps its name between runs
    #[arg(long, value_name = "LINK")]
    pub pty: Option<Option<PathBuf>>,
    /// Use an existing serial port: a real one, or one end of a com0com pair
    #[arg(long, value_name = "DEVICE")]
    pub serial: Option<String>,
    /// Serve the control API here
    #[arg(long, value_name = "ADDR")]
    pub http: Option<String>,
    /// Take jobs from web pages here: ePOS-Print on the Epson models, WebPRNT on Star's
    #[arg(long, value_name = "ADDR")]
    pub web: Option<String>,
    /// The same over HTTPS, with a certificate that is kept in the --state folder
    #[arg(long, value_name = "ADDR")]
    pub web_tls: Option<String>,
    /// Poll this server for jobs, as a Star printer does
    #[arg(long, value_name = "URL")]
    pub cloudprnt: Option<String>,
    /// The time between two polls [default: 5]
    #[arg(long, value_name = "SECONDS", value_parser = parse_interval, requires = "cloudprnt")]
    pub cloudprnt_interval: Option<Duration>,
    /// Answer on Star's status port here, which is 9101 on the hardware
    #[arg(long, value_name = "ADDR")]
    pub star_status: Option<String>,
    /// Take jobs from print queues here (LPD, RFC 1179), under any queue name
    #[arg(long, value_name = "ADDR")]
    pub lpd: Option<String>,
    /// Be a serial port over TCP here (RFC 2217), with the printer's busy line
    #[arg(long, value_name = "ADDR")]
    pub rfc2217: Option<String>,
    /// Send every job on to a real printer too, and give clients its replies
    #[arg(long, value_name = "HOST:PORT")]
    pub forward: Option<String>,
    /// Write each finished receipt here, as 000001.png, .txt, .bin and .json
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Whether printing takes the model's own time [default: real in the window, instant in serve]
    #[arg(long)]
    pub timing: Option<Speed>,
    /// Whether someone takes each presented ticket [default: take]
    #[arg(long)]
    pub customer: Option<Customer>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Speed {
    Instant,
    Real,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Customer {
    Take,
    Ignore,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Style {
    #[default]
    #[value(alias = "text")]
    Txt,
    Json,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Rendering {
    Png,
    Txt,
    Json,
}

#[derive(Debug, Args)]
pub struct Window {
    /// Jobs to print; - is stdin
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub serve: Serve,
}

#[derive(Debug, Args)]
pub struct Serve {
    #[command(flatten)]
    pub model: ModelArgs,
    #[command(flatten)]
    pub memory: MemoryArgs,
    #[command(flatten)]
    pub links: LinkArgs,
    #[command(flatten)]
    pub history: HistoryArgs,
    /// Run the printers in this file, which gives each its model, settings and links
    #[arg(long, value_name = "FILE.ron", conflicts_with_all = ["model", "set", "logo"])]
    pub shop: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub struct HistoryArgs {
    /// Keep the receipts and the timeline in the --state folder, as the window always does
    #[arg(long)]
    pub history: bool,
    /// The size at which a printer's history drops its oldest receipts [default: 2048]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..))]
    pub history_limit: Option<u32>,
}

// How a job in a file is read and printed. As a doc comment, this would replace each command's own line in its help.
#[derive(Debug, Args)]
pub struct JobArgs {
    #[command(flatten)]
    pub model: ModelArgs,
    #[command(flatten)]
    pub memory: MemoryArgs,
    #[command(flatten)]
    pub input: InputArgs,
}

#[derive(Debug, Args)]
pub struct Render {
    /// The job; - is stdin
    pub file: PathBuf,
    /// Write a .png, .txt or .json file; repeatable
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// Write this to stdout [default: txt, if there is no -o or --out]
    #[arg(long, ignore_case = true)]
    pub format: Option<Rendering>,
    /// Write each receipt here, as 000001.png, .txt, .bin and .json
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    #[command(flatten)]
    pub job_args: JobArgs,
}

#[derive(Debug, Args)]
pub struct Explain {
    /// The job; - is stdin
    pub file: PathBuf,
    /// For a terminal, or for a script
    #[arg(long, value_enum, default_value_t)]
    pub format: Style,
    #[command(flatten)]
    pub job_args: JobArgs,
}

#[derive(Debug, Args)]
pub struct Check {
    /// The jobs; - is stdin
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// A model, a profile, or all; repeatable [default: epson-tm-t20]
    #[arg(long, value_name = "ID|FILE.ron|all")]
    pub model: Vec<String>,
    /// For a terminal, or for a script
    #[arg(long, value_enum, default_value_t)]
    pub format: Style,
    #[command(flatten)]
    pub memory: MemoryArgs,
    #[command(flatten)]
    pub input: InputArgs,
}

#[derive(Debug, Args)]
pub struct Diff {
    /// What is expected
    pub a: PathBuf,
    /// What there is
    pub b: PathBuf,
    /// Draw the two side by side, with the changes marked
    #[arg(short, long, value_name = "DIFF.png")]
    pub output: Option<PathBuf>,
    /// For a terminal, or for a script
    #[arg(long, value_enum, default_value_t)]
    pub format: Style,
    #[command(flatten)]
    pub job_args: JobArgs,
}

#[derive(Debug, Args)]
pub struct Models {
    /// A model, or a profile
    #[arg(value_name = "ID|FILE.ron")]
    pub id: Option<String>,
    /// For a terminal, or for a script
    #[arg(long, value_enum, default_value_t)]
    pub format: Style,
    #[command(flatten)]
    pub model: ModelArgs,
    #[command(flatten)]
    pub memory: MemoryArgs,
}

fn parse_pair(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=') {
        Some((key, value)) => Ok((key.into(), value.into())),
        None => Err("it needs an = between its two parts"),
    }
}

fn parse_logo(text: &str) -> Result<(LogoSlot, PathBuf), String> {
    let (slot, file) = parse_pair(text)?;
    let slot = slot.parse().map_err(|error| format!("{error}"))?;
    Ok((slot, file.into()))
}

fn parse_metres(text: &str) -> Result<Millimetres, &'static str> {
    match text.parse::<f32>() {
        Ok(metres) if metres > 0.0 && metres <= 40_000.0 => Ok(Millimetres(metres * 1000.0)),
        _ => Err("give a length in metres, more than 0 and up to 40000"),
    }
}
