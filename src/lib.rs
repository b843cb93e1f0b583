//! A virtual thermal receipt printer that behaves as a named ESC/POS or Star model does.
//!
//! Bytes in, receipts out:
//!
//! ```
//! let printout = tillroll::Setup::model("epson-tm-t20")?.render(b"\x1b@Total 7.50\n\x1dVB\x00")?;
//! assert_eq!(printout.receipts()[0].text(), "Total 7.50\n");
//! assert!(printout.diagnostics().is_empty());
//! # Ok::<(), tillroll::Error>(())
//! ```
//!
//! A printer on a free port, for a test:
//!
//! ```
//! use std::{io::Write, net::TcpStream, time::Duration};
//!
//! let printer = tillroll::Setup::model("epson-tm-t20")?.listen()?;
//! printer.act("paper-out")?;
//! TcpStream::connect(printer.address())?.write_all(b"Held\n\x1dVB\x00")?;
//! printer.act("paper-load")?;
//! assert_eq!(printer.receipt(1, Duration::from_secs(10))?.text(), "Held\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![deny(unsafe_code)]
// Without the window, what only it shows is unused.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod barcode;
mod catalog;
mod cli;
mod device;
mod engine;
mod export;
mod font;
#[cfg(feature = "gui")]
mod gui;
mod http;
mod input;
mod job;
mod lang;
mod lesson;
mod library;
mod link;
mod os;
mod paper;
mod printer;
mod profile;
mod raster;
mod spawn;
mod station;
mod store;
mod text;
mod units;

pub use cli::main as run_command_line;
pub use font::{Typeface, UnknownTypeface};
pub use library::{Error, Printout, Receipt, Setup, TestPrinter};
pub use paper::{Cut, Diagnostic, Fix, Severity};

/// For this package's own tests, benchmarks and fuzz targets. Nothing here is stable.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    pub use crate::catalog::parse as parse_profile;
    pub use crate::cli::command_table;
    pub use crate::engine::{
        ClientKind, EngineHandle, JobOutcome, JobReport, LoadedModel, Snapshot, SubmittedJob,
    };
    pub use crate::export::{Format, Paper, read_png};
    #[cfg(feature = "gui")]
    pub use crate::gui::{
        App, Preferences, Start, Teach, install_design, samples, setting_example,
    };
    pub use crate::input::{Form, Payload, decode, read_logo};
    pub use crate::job::Job;
    pub use crate::lang::RealTimeScanner;
    pub use crate::lang::table::mnemonic;
    pub use crate::link::lpd::{Spool as LpdSpool, Subcommand as LpdSubcommand};
    pub use crate::link::rfc2217::ComPort;
    pub use crate::link::{Network, crypto_provider};
    pub use crate::printer::{
        Action, Host, NonVolatile, Options, Output, PresenterPhase, Printer, PrinterState,
        RunOutcome, Timing,
    };
    pub use crate::profile::{Emulation, Profile, built_in, built_in_ids};
    pub use crate::raster::Bitmap;
    pub use crate::station::{
        Fleet, FleetConfig, LinkKind, NameError, PrinterSpec, SHARED_FOLDER, Shop, ShopError,
        ShopFile,
    };
    pub use crate::store::{
        Activity, DEFAULT_HISTORY_LIMIT, History, JobSender, ReceiptFilter, StateFile,
    };
    pub use crate::units::{Dots, Millimetres};

    /// The first bytes of every command of every model.
    pub fn command_prefixes() -> Vec<Vec<u8>> {
        let star = [
            Emulation::StarLine,
            Emulation::StarPrnt,
            Emulation::StarGraphic,
        ]
        .into_iter()
        .flat_map(crate::lang::star::specs);
        crate::lang::escpos::specs()
            .chain(star)
            .map(crate::lang::table::Spec::prefix)
            .collect()
    }
}
