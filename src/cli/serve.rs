//! `tillroll serve`: runs a printer with no window, until a signal stops it.

use anyhow::{Result, anyhow};
use serde_json::json;

use super::Verdict;
use super::args::Serve;
use super::notices::NoticeQueue;
use super::output::{tell, to_stdout};
use super::serving::{options, stop_signal, verdict};
use crate::link::Network;
use crate::station::{Station, StationConfig};
use crate::store::History;
use crate::text::json::write_json;

pub fn run(arguments: &Serve) -> Result<Verdict> {
    if let Some(path) = &arguments.shop {
        return super::shop::serve(arguments, path);
    }
    let mut config = station_config(arguments)?;
    let stop = stop_signal()?;
    let notices = NoticeQueue::new();
    config.on_notice = notices.handler();
    let model = config.model.profile.id.clone();

    let mut station = Station::start(config, &Network::start()?)?;
    for (kind, target) in arguments.links.requested() {
        let opened = station.open(kind, target);
        opened.map_err(|error| anyhow!(error.with_option(&kind.option())))?;
    }
    for warning in station.exposure_warnings() {
        tell(&warning);
    }

    let mut ready = json!(station.addresses());
    ready["kind"] = "ready".into();
    ready["model"] = model.into();
    to_stdout(|out| write_json(out, &ready))?;
    let writer = notices.start_writing()?;

    stop.recv().ok();
    station.stop();
    verdict(writer)
}

fn station_config(arguments: &Serve) -> Result<StationConfig> {
    let Serve { memory, links, .. } = arguments;
    let history_limit = arguments.history.limit_if_asked(memory)?;
    let model = memory.load_and_tell(arguments.model.load()?)?;
    let has_api = links.http.is_some();
    let history = match (&memory.state, history_limit) {
        (Some(folder), Some(limit)) => {
            let loaded = History::open(folder, limit)?;
            if let Some(damage) = &loaded.damage {
                tell(damage);
            }
            loaded.content
        }
        _ if has_api => History::in_memory(),
        // Only the control API could ask for a receipt again.
        _ => History::counting_only(),
    };
    Ok(StationConfig {
        out: links.open_out_folder()?,
        state_folder: memory.state.clone(),
        history,
        cloudprnt_interval: links.cloudprnt_interval,
        ..StationConfig::new(model, options(arguments, has_api))
    })
}
