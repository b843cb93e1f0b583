//! Writes a shop file, with a line for each printer and only the fields that it needs.

use std::path::Path;

use super::{PrinterSpec, Shop, VERSION};
use crate::catalog;
use crate::printer::Timing;

impl Shop {
    pub fn to_ron(&self) -> String {
        let mut text = format!("(version: {VERSION}, printers: [\n");
        for printer in &self.printers {
            text += &format!("    ({}),\n", fields(printer).join(", "));
        }
        text + "])\n"
    }
}

fn fields(printer: &PrinterSpec) -> Vec<String> {
    let field = |key: &str, value: &str| format!("{key}: {}", quoted(value));
    let model = if catalog::is_profile_path(&printer.model) {
        absolute(printer.model.as_ref())
    } else {
        printer.model.clone()
    };
    let mut fields = vec![field("name", &printer.name), field("model", &model)];
    if !printer.set.is_empty() {
        fields.push(format!("set: {}", map(printer.set.clone())));
    }
    if !printer.logos.is_empty() {
        let logos = printer.logos.iter();
        let logos = logos.map(|(slot, path)| (slot.clone(), absolute(path)));
        fields.push(format!("logo: {}", map(logos)));
    }
    for (kind, target) in &printer.links {
        fields.push(field(kind.key(), target));
    }
    if let Some(folder) = &printer.folder {
        fields.push(field("folder", folder));
    }
    if let Some(out) = &printer.out {
        fields.push(field("out", &absolute(out)));
    }
    if let Some(timing) = printer.timing {
        let is_real = timing == Timing::Real;
        fields.push(field("timing", if is_real { "real" } else { "instant" }));
    }
    if let Some(takes) = printer.customer_takes {
        fields.push(field("customer", if takes { "take" } else { "ignore" }));
    }
    if let Some(interval) = printer.cloudprnt_interval {
        fields.push(format!("cloudprnt_interval: {}", interval.as_secs_f64()));
    }
    fields
}

/// Paths are written absolute, because a relative one would be read from the shop file's folder and not the current
/// one.
fn absolute(path: &Path) -> String {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    path.display().to_string()
}

fn map(entries: impl IntoIterator<Item = (String, String)>) -> String {
    let mut pairs = Vec::new();
    for (key, value) in entries {
        pairs.push(format!("{}: {}", quoted(&key), quoted(&value)));
    }
    format!("{{{}}}", pairs.join(", "))
}

/// RON writes a string as Rust does.
fn quoted(text: &str) -> String {
    format!("{text:?}")
}
