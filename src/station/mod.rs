//! One running printer with its links and stores. The command line, the library and the window all start theirs here.

mod fleet;
mod links;
mod shop;

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::io;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU16, Ordering};
use std::thread;
use std::time::{Duration, Instant};

pub use self::fleet::*;
pub use self::links::{Endpoint, LinkKind};
use self::links::{LinkContext, OpenLink};
#[cfg(feature = "internals")]
pub use self::shop::{NameError, Shop, ShopError};
pub use self::shop::{PrinterSpec, SHARED_FOLDER, ShopFile, check_name};
use crate::engine::{Engine, EngineConfig, EngineHandle, EngineThread, LoadedModel, NoticeHandler};
use crate::http::PrinterDirectory;
use crate::link::{LinkError, Network, PollSettings};
use crate::printer::{Options, Timing};
use crate::profile::Profile;
use crate::store::{History, ReceiptFolder, StoreError};

/// When stopping, clients have finished once no byte has come for this long.
const QUIET_TIME: Duration = Duration::from_millis(50);
/// When stopping, a client that keeps sending is cut off after this.
const MAX_STOP_TIME: Duration = Duration::from_secs(3);

/// Printers are numbered in the order that they start, so each gets the same MAC address every run.
static NEXT_PRINTER_NUMBER: AtomicU16 = AtomicU16::new(1);

pub struct StationConfig {
    pub model: LoadedModel,
    pub options: Options,
    /// Where each receipt is written.
    pub out: Option<ReceiptFolder>,
    /// Where the HTTPS certificate is kept, and where a new model's memory is found if the model is changed.
    pub state_folder: Option<PathBuf>,
    /// Where the receipts and the timeline are kept.
    pub history: History,
    /// The printers that its control API also serves, by name.
    pub directory: PrinterDirectory,
    pub on_notice: NoticeHandler,
    /// The time between two polls of a CloudPRNT server, if it is not the usual one.
    pub cloudprnt_interval: Option<Duration>,
}

impl StationConfig {
    /// A printer that keeps its receipts in memory only, and whose notices nobody reads.
    pub fn new(model: LoadedModel, options: Options) -> Self {
        Self {
            model,
            options,
            out: None,
            state_folder: None,
            history: History::in_memory(),
            directory: PrinterDirectory::default(),
            on_notice: Arc::new(drop),
            cloudprnt_interval: None,
        }
    }
}

/// Dropping it closes the links, prints what was received, and stores all that is not yet stored.
pub struct Station {
    // Fields are dropped in this order: no link may outlive the engine, and the engine's last replies need the network.
    links: BTreeMap<LinkKind, OpenLink>,
    engine: EngineThread,
    network: Network,
    profile: Arc<Profile>,
    state_folder: Option<PathBuf>,
    directory: PrinterDirectory,
    polling: PollSettings,
    /// What each open link was asked to open.
    targets: BTreeMap<LinkKind, String>,
}

impl Station {
    /// Switches the printer on, with no link open. Any number of stations can share one network thread.
    pub fn start(config: StationConfig, network: &Network) -> io::Result<Self> {
        let profile = config.model.profile.clone();
        let engine = EngineThread::start(EngineConfig {
            model: config.model,
            options: config.options,
            out: config.out,
            history: config.history,
            on_notice: config.on_notice,
        })?;
        Ok(Self {
            links: BTreeMap::new(),
            engine,
            network: network.clone(),
            profile,
            state_folder: config.state_folder,
            directory: config.directory,
            polling: PollSettings {
                interval: config.cloudprnt_interval,
                printer_number: NEXT_PRINTER_NUMBER.fetch_add(1, Ordering::Relaxed),
            },
            targets: BTreeMap::new(),
        })
    }

    pub fn engine(&self) -> &EngineHandle {
        self.engine.handle()
    }

    pub fn profile(&self) -> &Arc<Profile> {
        &self.profile
    }

    pub fn history(&self) -> &History {
        self.engine().history()
    }

    /// Opens a link, in place of any of the same kind. [`LinkKind`] says what each takes as its `target`.
    pub fn open(
        &mut self,
        kind: LinkKind,
        target: impl AsRef<OsStr>,
    ) -> Result<&Endpoint, LinkError> {
        kind.check_model(&self.profile)?;
        // The old link goes first, since the new one may want the same port.
        self.close(kind);
        let context = LinkContext {
            network: &self.network,
            engine: self.engine.handle(),
            own_ports: self.endpoints().filter_map(|(_, it)| it.socket()).collect(),
            directory: &self.directory,
            state_folder: self.state_folder.as_deref(),
            polling: self.polling,
        };
        let link = links::start(kind, target.as_ref(), &context)?;
        self.targets
            .insert(kind, target.as_ref().display().to_string());
        Ok(self.links.entry(kind).or_insert(link).endpoint())
    }

    /// Takes no new clients on this link. Network clients that are already connected stay.
    pub fn close(&mut self, kind: LinkKind) {
        self.links.remove(&kind);
        self.targets.remove(&kind);
    }

    /// Each open link, with the target that opens it again.
    pub fn targets(&self) -> Vec<(LinkKind, String)> {
        self.targets.clone().into_iter().collect()
    }

    /// Where this link is, if it is open.
    pub fn endpoint(&self, kind: LinkKind) -> Option<&Endpoint> {
        self.links.get(&kind).map(OpenLink::endpoint)
    }

    pub fn endpoints(&self) -> impl Iterator<Item = (LinkKind, &Endpoint)> {
        let links = self.links.iter();
        links.map(|(&kind, link)| (kind, link.endpoint()))
    }

    /// The key of every kind of link, with its address if it is open, and the path of the certificate.
    pub fn addresses(&self) -> BTreeMap<&'static str, Option<String>> {
        let mut addresses = BTreeMap::new();
        for &kind in LinkKind::ALL {
            addresses.insert(kind.key(), self.endpoint(kind).map(Endpoint::to_string));
        }
        addresses.insert(
            "certificate",
            self.certificate(LinkKind::WebTls)
                .map(|path| path.display().to_string()),
        );
        addresses
    }

    /// The file that clients must trust, if this link is open and speaks HTTPS.
    pub fn certificate(&self, kind: LinkKind) -> Option<&Path> {
        self.links.get(&kind)?.certificate()
    }

    /// A warning for each link that other machines can reach.
    pub fn exposure_warnings(&self) -> Vec<String> {
        let addresses = self.endpoints().filter_map(|(_, it)| it.socket());
        addresses.filter_map(exposure_warning).collect()
    }

    /// Puts another model on the same links, with its own memory from the state folder. What the old one had printed
    /// is torn off and kept. If the new model's state file was damaged, returns what was done about that.
    pub fn change_model(&mut self, profile: Arc<Profile>) -> Result<Option<String>, StoreError> {
        let mut damage = None;
        if profile.id == self.profile.id {
            // The engine holds the lock on this model's state file, and already has what is in it.
            let profile = profile.clone();
            self.engine().call(|engine| engine.change_profile(profile));
        } else {
            let folder = self.state_folder.as_deref();
            let loaded = LoadedModel::open(profile.clone(), folder, Duration::ZERO)?;
            let model = loaded.content;
            self.engine().call(|engine| engine.change_model(model));
            damage = loaded.damage;
        }
        self.profile = profile;
        Ok(damage)
    }

    /// Stops as dropping does, but first waits for bytes that clients have sent and the system still holds.
    pub fn stop(self) {
        let engine = self.engine();
        engine.call(|engine| engine.printer().options().timing = Timing::Instant);
        let give_up = Instant::now() + MAX_STOP_TIME;
        let mut received_before = None;
        let progress =
            |engine: &mut Engine| (engine.bytes_received(), engine.has_bytes_to_forward());
        while let Some(((received, is_forwarding), _)) = engine.ask(progress) {
            let is_quiet = received_before == Some(received) && !is_forwarding;
            if is_quiet || Instant::now() >= give_up {
                break;
            }
            received_before = Some(received);
            thread::sleep(QUIET_TIME);
        }
    }
}

/// A warning, if other machines can reach this address.
pub fn exposure_warning(address: SocketAddr) -> Option<String> {
    let warning = "is open beyond this machine, with no login: anyone on the network can use it";
    (!address.ip().is_loopback()).then(|| format!("{address} {warning}"))
}
