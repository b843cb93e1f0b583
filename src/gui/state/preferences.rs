//! The choices that the window remembers, in `.window.json` in the state folder.
//!
//! Fields are only ever added, each with a default, so every file of version 1 opens as it is.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::link::DEFAULT_TCP;
use crate::profile::DEFAULT_MODEL;
use crate::station::{LinkKind, PrinterSpec, SHARED_FOLDER};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ThemeChoice {
    #[default]
    System,
    Light,
    Dark,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    /// The first printer's name.
    pub name: String,
    /// The first printer's model: an id, or the path of a profile.
    pub model: Option<String>,
    /// The first printer's ways in.
    pub links: SavedLinks,
    pub more_printers: Vec<SavedPrinter>,
    pub real_timing: bool,
    pub customer_takes: bool,
    pub look: ThemeChoice,
}

impl Preferences {
    /// No model's id starts with a dot, so no model's state file can have this name.
    pub const FILE: &str = ".window";

    /// The first printer keeps its memory in the state folder itself, where the command line also finds it.
    pub fn first_printer(&self) -> SavedPrinter {
        SavedPrinter {
            name: self.name.clone(),
            model: self.model.clone().unwrap_or_else(|| DEFAULT_MODEL.into()),
            folder: Some(SHARED_FOLDER.into()),
            links: self.links.clone(),
        }
    }

    /// The specs that start each printer as it was left.
    pub fn printers(&self) -> Vec<PrinterSpec> {
        let mut printers = vec![self.first_printer().spec()];
        printers.extend(self.more_printers.iter().map(SavedPrinter::spec));
        printers
    }

    pub fn set_first_printer(&mut self, printer: SavedPrinter) {
        self.name = printer.name;
        self.model = Some(printer.model);
        self.links = printer.links;
    }
}

impl Default for Preferences {
    fn default() -> Self {
        let mut links = SavedLinks::default();
        links.set(LinkKind::Tcp, Some(DEFAULT_TCP.into()));
        links.set(
            LinkKind::VirtualPort,
            crate::os::HAS_VIRTUAL_PORT.then(String::new),
        );
        Self {
            name: "Till".into(),
            model: None,
            links,
            more_printers: Vec::new(),
            real_timing: true,
            customer_takes: true,
            look: ThemeChoice::System,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct SavedPrinter {
    pub name: String,
    pub model: String,
    /// The printer's own folder, under the state folder. It stays the same when the printer is renamed.
    pub folder: Option<String>,
    pub links: SavedLinks,
}

impl SavedPrinter {
    pub fn spec(&self) -> PrinterSpec {
        PrinterSpec {
            name: self.name.clone(),
            model: self.model.clone(),
            folder: self.folder.clone(),
            links: self.links.to_list(),
            ..PrinterSpec::default()
        }
    }
}

/// The ways in that are switched on, each with its address or device.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct SavedLinks {
    virtual_port: bool,
    /// The path that is linked to the virtual port.
    link: Option<String>,
    /// All the other kinds, by their keys.
    #[serde(flatten)]
    targets: BTreeMap<String, Option<String>>,
}

impl SavedLinks {
    /// A `target` of `None` switches the link off.
    pub fn set(&mut self, kind: LinkKind, target: Option<String>) {
        if kind == LinkKind::VirtualPort {
            self.virtual_port = target.is_some();
            self.link = target.filter(|path| !path.is_empty());
        } else {
            self.targets.insert(kind.key().into(), target);
        }
    }

    pub fn get(&self, kind: LinkKind) -> Option<String> {
        if kind == LinkKind::VirtualPort {
            self.virtual_port
                .then(|| self.link.clone().unwrap_or_default())
        } else {
            self.targets.get(kind.key())?.clone()
        }
    }

    pub fn to_list(&self) -> Vec<(LinkKind, String)> {
        let kinds = LinkKind::ALL.iter();
        kinds
            .filter_map(|&kind| Some((kind, self.get(kind)?)))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn preferences_of_the_first_release_open_whole() {
        let stored = r#"{
            "model": "citizen-ppu231", "look": "dark", "real_timing": false, "customer_takes": false,
            "links": {"tcp": "0.0.0.0:9200", "virtual_port": true, "link": "/tmp/till", "serial": null, "http": "9180"}
        }"#;
        let preferences: Preferences = serde_json::from_str(stored).unwrap();
        assert_eq!(preferences.model.as_deref(), Some("citizen-ppu231"));
        assert_eq!(preferences.look, ThemeChoice::Dark);
        assert!(!preferences.real_timing && !preferences.customer_takes);
        let links = [
            (LinkKind::Tcp, "0.0.0.0:9200".into()),
            (LinkKind::VirtualPort, "/tmp/till".into()),
            (LinkKind::Api, "9180".into()),
        ];
        assert_eq!(preferences.links.to_list(), links);

        let saved = serde_json::to_string(&preferences).unwrap();
        assert_eq!(
            serde_json::from_str::<Preferences>(&saved).unwrap(),
            preferences
        );
    }
}
