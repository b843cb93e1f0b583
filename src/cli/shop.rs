//! `tillroll serve --shop`: runs the printers of a shop file, until a signal stops them.

use std::path::Path;

use anyhow::{Context, Result, anyhow};
use serde_json::{Value, json};

use super::Verdict;
use super::args::Serve;
use super::notices::NoticeQueue;
use super::output::{tell, to_stdout};
use super::serving::{options, stop_signal, verdict};
use crate::link::{Listener, Network};
use crate::station::{Fleet, FleetConfig, FleetPrinter, LinkKind, ShopFile, exposure_warning};
use crate::text::json::write_json;

pub fn serve(arguments: &Serve, path: &Path) -> Result<Verdict> {
    arguments.links.check_for_shop()?;
    let file = ShopFile::load(path)?;
    let stop = stop_signal()?;
    let notices = NoticeQueue::new();

    let mut links = file.shop.printers.iter().flat_map(|printer| &printer.links);
    let has_api = arguments.links.http.is_some() || links.any(|(kind, _)| *kind == LinkKind::Api);
    let config = FleetConfig {
        options: options(arguments, has_api),
        state: arguments.memory.state.clone(),
        out: arguments.links.out.clone(),
        history: arguments.history.limit_if_asked(&arguments.memory)?,
        keep_receipts: has_api,
        on_notice: notices.fleet_handler(),
    };
    let fleet = start(&file, config)?;
    let api = match &arguments.links.http {
        Some(address) => fleet.serve_api(address).transpose(),
        None => Ok(None),
    };
    let api = api.map_err(|error| anyhow!(error.with_option(&LinkKind::Api.option())))?;

    let stations = fleet.printers().iter().map(|printer| &printer.station);
    let mut warnings: Vec<String> = stations.flat_map(|it| it.exposure_warnings()).collect();
    warnings.extend(
        api.as_ref()
            .map(Listener::address)
            .and_then(exposure_warning),
    );
    for warning in warnings {
        tell(&warning);
    }
    let ready = ready_line(&fleet, api.as_ref());
    to_stdout(|out| write_json(out, &ready))?;
    let writer = notices.start_writing()?;

    stop.recv().ok();
    drop(api);
    fleet.stop();
    verdict(writer)
}

/// Starts every printer of the file, or none.
fn start(file: &ShopFile, config: FleetConfig) -> Result<Fleet> {
    let mut fleet = Fleet::new(config, &Network::start()?);
    for spec in &file.shop.printers {
        let added = fleet
            .add(spec)
            .with_context(|| format!("cannot start the printer {}", spec.name))?;
        if let Some((kind, error)) = added.link_errors.first() {
            return Err(file.link_error(&spec.name, *kind, error).into());
        }
    }
    Ok(fleet)
}

/// Outside `printers`, it is the first printer's line, so that a script that knows only one printer still works.
fn ready_line(fleet: &Fleet, api: Option<&Listener>) -> Value {
    let describe = |printer: &FleetPrinter| {
        let mut entry = json!(printer.station.addresses());
        entry["model"] = printer.station.profile().id.as_str().into();
        entry
    };
    let mut printers = Vec::new();
    for printer in fleet.printers() {
        let mut entry = describe(printer);
        entry["name"] = printer.name().into();
        printers.push(entry);
    }
    let mut ready = fleet.printers().first().map(describe).unwrap_or_default();
    ready["kind"] = "ready".into();
    ready["printers"] = printers.into();
    if let Some(api) = api {
        ready[LinkKind::Api.key()] = api.address().to_string().into();
    }
    ready
}
