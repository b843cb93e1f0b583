//! `tillroll` with no command: opens the window as it was last left, except where an option says otherwise.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};

use super::args::{Customer, LinkArgs, Serve, Speed, Window};
use super::output::tell;
use super::{Verdict, serving, setup};
use crate::catalog;
use crate::font::Typeface;
use crate::gui::{self, Preferences, Start, StartJob};
use crate::printer::{LogoSlot, Options, Timing};
use crate::profile::DEFAULT_MODEL;
use crate::station::{LinkKind, PrinterSpec, ShopFile};
use crate::store::StateFile;

const WITHOUT_A_WINDOW: &str = "`tillroll serve` runs the printer with no window, and `tillroll render FILE -o FILE.png` makes a picture";

pub fn run(arguments: Window) -> Result<Verdict> {
    let flags = &arguments.serve;
    let mut jobs = Vec::new();
    for path in &arguments.files {
        jobs.push(StartJob {
            job: arguments.input.read(path)?,
            file: (!setup::is_stdin(path)).then(|| path.clone()),
        });
    }
    // A mistake in the options is worth reporting even where no window could open.
    flags.model.load()?;
    let shop = flags
        .shop
        .as_deref()
        .map(|path| shop_printers(path, &flags.links));
    let shop = shop.transpose()?;
    ensure!(
        crate::os::has_display(),
        "there is no display to open the window on (DISPLAY and WAYLAND_DISPLAY are not set); {WITHOUT_A_WINDOW}"
    );

    let mut notices = Vec::new();
    let remembered = Remembered::open(flags.memory.state.clone(), &mut notices)?;
    let start = Start {
        remembers_printers: shop.is_none(),
        printers: match shop {
            Some(printers) => printers,
            None => remembered.printers(flags, &mut notices)?,
        },
        options: options(flags, &remembered.preferences),
        state_folder: remembered.folder,
        history_limit: flags.history.limit(),
        out: flags.links.out.clone(),
        preferences: remembered.preferences,
        preferences_file: remembered.file,
        jobs,
        input: arguments.input.input,
        notices,
        tell,
    };
    gui::run(start, serving::stop_signal()?).map_err(|error| match error {
        eframe::Error::AppCreation(cause) => anyhow!(cause),
        error => anyhow!("cannot open the window: {error}; {WITHOUT_A_WINDOW}"),
    })?;
    Ok(Verdict::Fine)
}

fn shop_printers(path: &Path, flags: &LinkArgs) -> Result<Vec<PrinterSpec>> {
    flags.check_for_shop()?;
    let mut printers = ShopFile::load(path)?.shop.printers;
    // Any printer's control API serves the others too.
    if let Some(address) = &flags.http {
        let first = printers.first_mut().context("the shop has no printer")?;
        set_link(first, LinkKind::Api, address.clone());
    }
    Ok(printers)
}

fn set_link(printer: &mut PrinterSpec, kind: LinkKind, target: String) {
    printer.links.retain(|(other, _)| *other != kind);
    printer.links.push((kind, target));
}

/// The window's state folder, and the preferences in it.
#[derive(Default)]
struct Remembered {
    folder: Option<PathBuf>,
    file: Option<StateFile>,
    preferences: Preferences,
}

impl Remembered {
    /// Opens the folder that was asked for, or else the user's own.
    fn open(asked_folder: Option<PathBuf>, notices: &mut Vec<String>) -> Result<Self> {
        let was_asked_for = asked_folder.is_some();
        let Some(folder) = asked_folder.or_else(default_state_folder) else {
            return Ok(Self::default());
        };
        let file = match StateFile::open(&folder, Preferences::FILE, Duration::ZERO) {
            Ok(file) => file,
            Err(error) if was_asked_for => return Err(error.into()),
            // A second window is still useful, though it must not share the first one's memory.
            Err(error) => {
                notices.push(format!("This window remembers nothing, because {error}"));
                return Ok(Self::default());
            }
        };
        let loaded = file.load()?;
        notices.extend(loaded.damage);
        Ok(Self {
            folder: Some(folder),
            file: Some(file),
            preferences: loaded.content,
        })
    }

    /// The printers as they were left. The options apply to the first.
    fn printers(&self, flags: &Serve, notices: &mut Vec<String>) -> Result<Vec<PrinterSpec>> {
        let mut printers = self.preferences.printers();
        let first = &mut printers[0];
        if let Some(model) = &flags.model.model {
            first.model = model.clone();
        } else if let Err(error) = catalog::load(&first.model) {
            notices.push(error.to_string());
            first.model = DEFAULT_MODEL.into();
        }
        self.apply_memory_options(first, flags, notices)?;
        apply_link_options(first, &flags.links);
        Ok(printers)
    }

    /// `--set` and `--logo` are checked, and stored if there is a folder, before the window opens.
    fn apply_memory_options(
        &self,
        printer: &mut PrinterSpec,
        flags: &Serve,
        notices: &mut Vec<String>,
    ) -> Result<()> {
        let loaded = flags
            .memory
            .load(catalog::load(&printer.model)?, self.folder.as_deref())?;
        notices.extend(loaded.damage);
        if self.folder.is_none() {
            printer.set = loaded.content.nv.switches;
            for (slot, path) in &flags.memory.logo {
                let slot = match slot {
                    LogoSlot::Number(number) => number.to_string(),
                    LogoSlot::Key(key) => key.clone(),
                };
                printer.logos.insert(slot, path.clone());
            }
        }
        Ok(())
    }
}

fn default_state_folder() -> Option<PathBuf> {
    let folders = directories::ProjectDirs::from("", "", "tillroll")?;
    Some(folders.data_dir().to_owned())
}

fn options(flags: &Serve, preferences: &Preferences) -> Options {
    let timing = match flags.links.timing {
        Some(Speed::Real) => Timing::Real,
        None if preferences.real_timing => Timing::Real,
        Some(Speed::Instant) | None => Timing::Instant,
    };
    let customer_takes = match flags.links.customer {
        Some(customer) => customer == Customer::Take,
        None => preferences.customer_takes,
    };
    Options {
        timing,
        customer_takes,
        keep_bytes: true,
        keep_commands: true,
        typeface: flags.memory.typeface.unwrap_or(Typeface::Till),
        ..flags.memory.options()
    }
}

/// Any option that names a way to print replaces all the remembered links. Others add to them.
fn apply_link_options(printer: &mut PrinterSpec, flags: &LinkArgs) {
    if flags.replaces_default_links() {
        printer.links.clear();
    }
    printer.cloudprnt_interval = flags.cloudprnt_interval.or(printer.cloudprnt_interval);
    for &kind in LinkKind::ALL {
        if let Some(target) = flags.target(kind) {
            set_link(printer, kind, target.to_string_lossy().into_owned());
        }
    }
}
