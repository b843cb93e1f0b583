//! Several named printers in one process. Each has its own interpreter thread, state, history and `--out` folder, so
//! that nothing which happens to one touches another.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock};
use std::thread;
use std::time::Duration;

use super::shop::{NameError, PrinterSpec, SHARED_FOLDER, Shop, check_name, is_same_name};
use super::{LinkKind, Station, StationConfig};
use crate::catalog;
use crate::engine::{LoadedModel, Notice};
use crate::http::PrinterDirectory;
use crate::input::read_logo;
use crate::link::{LinkError, Listener, Network};
use crate::printer::{LogoSlot, NonVolatile, Options};
use crate::profile::{Profile, ProfileError, SettingError};
use crate::store::{History, ReceiptFolder, StoreError};

/// How long to wait for a tillroll that is just stopping to let go of a printer's state.
const STATE_LOCK_PATIENCE: Duration = Duration::from_secs(3);

/// Identifies a printer in a fleet. It stays the same when the printer is renamed, and is never given to another.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PrinterId(u64);

/// Receives each notice with its printer's id and name. It must not block.
pub type FleetNoticeHandler = Arc<dyn Fn(PrinterId, &str, Notice) + Send + Sync>;

/// What all the printers of a fleet have in common.
#[derive(Clone)]
pub struct FleetConfig {
    pub options: Options,
    /// Each printer keeps its memory and its history in a folder inside this one.
    pub state: Option<PathBuf>,
    /// Each printer writes its receipts to a folder inside this one.
    pub out: Option<PathBuf>,
    /// The size limit of each printer's history, if it is kept on disk. That needs `state`.
    pub history: Option<u64>,
    /// Whether a printer with no history on disk keeps its latest receipts in memory, or only counts them.
    pub keep_receipts: bool,
    pub on_notice: FleetNoticeHandler,
}

#[derive(Debug, thiserror::Error)]
pub enum FleetError {
    #[error(transparent)]
    Name(#[from] NameError),
    #[error(transparent)]
    Profile(#[from] ProfileError),
    #[error(transparent)]
    Setting(#[from] SettingError),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error("cannot store {} as {slot}: {why}", path.display())]
    Logo {
        slot: String,
        path: PathBuf,
        why: String,
    },
    #[error("cannot start a thread: {0}")]
    Thread(#[from] io::Error),
}

/// A printer that has been started. It runs even if some of its links could not be opened.
pub struct Added {
    pub id: PrinterId,
    pub link_errors: Vec<(LinkKind, LinkError)>,
}

pub struct FleetPrinter {
    pub station: Station,
    id: PrinterId,
    spec: PrinterSpec,
    /// The name again, for the printer's own threads to put on its notices.
    shared_name: Arc<RwLock<String>>,
}

impl FleetPrinter {
    pub fn name(&self) -> &str {
        &self.spec.name
    }

    /// A spec that would start this printer again as it is now, with its present links and switches.
    pub fn spec(&self) -> PrinterSpec {
        let mut spec = self.spec.clone();
        spec.links = self.station.targets();
        if let Some(snapshot) = self.station.engine().snapshot() {
            spec.set = snapshot.state.nv.switches;
        }
        spec
    }
}

pub struct Fleet {
    printers: Vec<FleetPrinter>,
    config: FleetConfig,
    network: Network,
    directory: PrinterDirectory,
    next_id: u64,
}

impl Fleet {
    pub fn new(config: FleetConfig, network: &Network) -> Self {
        Self {
            printers: Vec::new(),
            config,
            network: network.clone(),
            directory: PrinterDirectory::default(),
            next_id: 0,
        }
    }

    /// In the order that they were added.
    pub fn printers(&self) -> &[FleetPrinter] {
        &self.printers
    }

    pub fn get(&self, id: PrinterId) -> Option<&FleetPrinter> {
        self.printers.iter().find(|printer| printer.id == id)
    }

    pub fn get_mut(&mut self, id: PrinterId) -> Option<&mut FleetPrinter> {
        self.printers.iter_mut().find(|printer| printer.id == id)
    }

    /// Whether a new printer could have this name.
    pub fn check_name(&self, name: &str) -> Result<(), NameError> {
        check_name(name, self.printers.iter().map(FleetPrinter::name))
    }

    /// Starts a printer, and opens its links. A damaged state file or history is reported as a notice.
    pub fn add(&mut self, spec: &PrinterSpec) -> Result<Added, FleetError> {
        self.check_name(&spec.name)?;
        let mut spec = spec.clone();
        self.give_own_folder(&mut spec);
        let id = self.new_id();
        let shared_name = Arc::new(RwLock::new(spec.name.clone()));

        let mut damage = Vec::new();
        let mut config = self.station_config(&spec, &mut damage)?;
        let on_notice = self.config.on_notice.clone();
        let name = shared_name.clone();
        config.on_notice = Arc::new(move |notice| {
            let name = name.read().unwrap_or_else(PoisonError::into_inner);
            on_notice(id, &name, notice);
        });
        let mut station = Station::start(config, &self.network)?;
        for message in damage {
            station.engine().report(message);
        }

        self.directory.add(&spec.name, station.engine());
        let mut link_errors = Vec::new();
        for (kind, target) in &spec.links {
            if let Err(error) = station.open(*kind, target) {
                link_errors.push((*kind, error));
            }
        }
        self.printers.push(FleetPrinter {
            station,
            id,
            spec,
            shared_name,
        });
        Ok(Added { id, link_errors })
    }

    fn new_id(&mut self) -> PrinterId {
        self.next_id += 1;
        PrinterId(self.next_id)
    }

    /// A printer that was renamed keeps its folder, so a new one with its old name needs another.
    fn give_own_folder(&self, spec: &mut PrinterSpec) {
        let wanted = spec.folder().to_owned();
        let is_taken = |folder: &str| {
            let mut others = self.printers.iter();
            others.any(|other| is_same_name(other.spec.folder(), folder))
        };
        if is_taken(&wanted) {
            let mut numbered = (2..).map(|number| format!("{}-{number}", spec.name));
            spec.folder = numbered.find(|folder| !is_taken(folder));
        }
    }

    fn station_config(
        &self,
        spec: &PrinterSpec,
        damage: &mut Vec<String>,
    ) -> Result<StationConfig, FleetError> {
        let inside = |parent: &PathBuf| match spec.folder() {
            SHARED_FOLDER => parent.clone(),
            folder => parent.join(folder),
        };
        let state_folder = self.config.state.as_ref().map(inside);
        let out_folder = spec.out.clone().or(self.config.out.as_ref().map(inside));

        let model = load_model(spec, state_folder.as_deref(), damage)?;
        let history = match (&state_folder, self.config.history) {
            (Some(folder), Some(limit)) => {
                let loaded = History::open(folder, limit)?;
                if let Some(message) = loaded.damage {
                    damage.push(message);
                }
                loaded.content
            }
            _ if self.config.keep_receipts => History::in_memory(),
            _ => History::counting_only(),
        };
        let mut options = self.config.options;
        options.timing = spec.timing.unwrap_or(options.timing);
        options.customer_takes = spec.customer_takes.unwrap_or(options.customer_takes);
        options.keep_bytes |= out_folder.is_some();
        Ok(StationConfig {
            out: out_folder.as_deref().map(ReceiptFolder::open).transpose()?,
            state_folder,
            history,
            directory: self.directory.clone(),
            cloudprnt_interval: spec.cloudprnt_interval,
            ..StationConfig::new(model, options)
        })
    }

    /// Gives a printer another name while it runs. It keeps its folders.
    pub fn rename(&mut self, id: PrinterId, name: &str) -> Result<(), FleetError> {
        let others = self.printers.iter().filter(|printer| printer.id != id);
        check_name(name, others.map(FleetPrinter::name))?;
        let directory = self.directory.clone();
        let Some(printer) = self.get_mut(id) else {
            return Ok(());
        };
        directory.rename(printer.name(), name);
        let folder = printer.spec.folder().to_owned();
        printer.spec.folder = (folder != name).then_some(folder);
        printer.spec.name = name.into();
        let shared_name = printer.shared_name.write();
        *shared_name.unwrap_or_else(PoisonError::into_inner) = name.into();
        Ok(())
    }

    /// Puts another model, given by its id or its file, on a printer's links.
    pub fn change_model(&mut self, id: PrinterId, model: &str) -> Result<(), FleetError> {
        let Some(printer) = self.get_mut(id) else {
            return Ok(());
        };
        if let Some(damage) = printer.station.change_model(catalog::load(model)?)? {
            printer.station.engine().report(damage);
        }
        printer.spec.model = model.into();
        // The logos were for the old model, which may have had slots that this one lacks.
        printer.spec.logos.clear();
        Ok(())
    }

    /// Stops a printer. Its folders stay, so adding the result again brings it back with its history.
    pub fn remove(&mut self, id: PrinterId) -> Option<PrinterSpec> {
        let index = self.printers.iter().position(|printer| printer.id == id)?;
        let printer = self.printers.remove(index);
        self.directory.remove(printer.name());
        Some(printer.spec())
    }

    /// The printers as they stand now, to be saved as a shop file.
    pub fn shop(&self) -> Shop {
        Shop {
            printers: self.printers.iter().map(FleetPrinter::spec).collect(),
        }
    }

    /// Serves the control API for the whole fleet. The plain routes control the first printer. Returns `None` if the
    /// fleet is empty.
    pub fn serve_api(&self, address: &str) -> Option<Result<Listener, LinkError>> {
        let first = self.printers.first()?.station.engine().clone();
        let directory = self.directory.clone();
        Some(crate::http::listen(
            &self.network,
            address,
            first,
            directory,
        ))
    }

    /// Stops each printer as [`Station::stop`] does, all at the same time.
    pub fn stop(self) {
        thread::scope(|scope| {
            for printer in self.printers {
                // If there is no thread to be had, the printer is dropped here, which also stops it.
                let stop = move || printer.station.stop();
                thread::Builder::new().spawn_scoped(scope, stop).ok();
            }
        });
    }
}

/// Reads the model's memory, applies the printer's settings and logos, and saves what they changed.
fn load_model(
    spec: &PrinterSpec,
    state_folder: Option<&Path>,
    damage: &mut Vec<String>,
) -> Result<LoadedModel, FleetError> {
    let profile = catalog::load(&spec.model)?;
    let loaded = LoadedModel::open(profile, state_folder, STATE_LOCK_PATIENCE)?;
    if let Some(message) = loaded.damage {
        damage.push(message);
    }
    let mut model = loaded.content;

    let mut memory = model.nv.clone();
    let settings: Vec<(String, String)> = spec.set.clone().into_iter().collect();
    memory.switches.extend(model.profile.switches(&settings)?);
    for (slot, path) in &spec.logos {
        store_logo(&mut memory, &model.profile, slot, path).map_err(|error| FleetError::Logo {
            slot: slot.clone(),
            path: path.clone(),
            why: error.to_string(),
        })?;
    }
    if let Some(file) = &model.state_file
        && memory != model.nv
    {
        file.save(&memory)?;
    }
    model.nv = memory;
    Ok(model)
}

fn store_logo(
    memory: &mut NonVolatile,
    profile: &Profile,
    slot: &str,
    path: &Path,
) -> Result<(), Box<dyn std::error::Error>> {
    let slot: LogoSlot = slot.parse()?;
    let paper_width = profile.configure(&memory.switches).width;
    let dots = read_logo(&std::fs::read(path)?, paper_width)?;
    Ok(memory.store_logo(profile, &slot, &dots)?)
}
