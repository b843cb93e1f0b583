//! The evidence bundle: one zip file with all that a bug report needs.

use std::io::{self, BufWriter, Write};
use std::ops::RangeInclusive;
use std::sync::Arc;

use chrono::{Datelike, Local, Timelike, Utc};
use serde::Serialize;
use serde_json::{Value, json};
use zip::write::{SimpleFileOptions, StreamWriter};
use zip::{CompressionMethod, ZipWriter};

use super::state::file_contents;
use super::{History, JobSender, KeptReceipt, StoreError, time_as_text};
use crate::export::{Format, Paper};
use crate::font::Typeface;
use crate::paper::Piece;
use crate::printer::{NonVolatile, PrinterState};
use crate::profile::Profile;
use crate::text::json::write_json;

const VERSION: u32 = 1;
/// The most receipts in a bundle. A zip file ends with a list of its members, which is held in memory until then.
const MAX_RECEIPTS: u64 = 10_000;
const MAX_TIMELINE_ENTRIES: usize = 10_000;

const README: &str = "\
Evidence from tillroll, a virtual receipt printer

printer.json   the model, its settings and its faults
receipts.json  each receipt's time, sender and model
timeline.json  who connected, what they asked and were told, faults and receipts, oldest first
000001.png     a receipt, dot for dot; .txt is its text, .json its report and .bin the bytes that made it
uncut.png      what was printed and not yet cut off, if anything was
state/         what the printer had stored, such as logos, if it had stored anything

To print a receipt again, run the `render` command that receipts.json gives for it, in this folder.
A .bin starts at the cut before it, so it lacks any mode that an earlier receipt left switched on.
To include those, join the .bin files in order and render the result.
";

#[derive(Debug, thiserror::Error)]
pub enum EvidenceError {
    #[error(transparent)]
    History(#[from] StoreError),
    #[error("cannot write the evidence: {0}")]
    Write(#[from] io::Error),
}

/// A printer as it stands at one moment.
pub struct Evidence<'a> {
    pub history: &'a History,
    pub profile: &'a Arc<Profile>,
    pub state: &'a PrinterState,
    pub uncut_piece: &'a Arc<Piece>,
}

impl Evidence<'_> {
    /// Writes the bundle as it is made, so it needs little memory. If more than `MAX_RECEIPTS` are wanted, it takes the
    /// latest.
    pub fn write(&self, wanted: RangeInclusive<u64>, out: impl Write) -> Result<(), EvidenceError> {
        let kept = self.history.numbers();
        let last = (kept.end - 1).min(*wanted.end());
        let first_wanted = kept.start.max(*wanted.start());
        let first = first_wanted.max((last + 1).saturating_sub(MAX_RECEIPTS));

        let mut bundle = Bundle::new(out);
        bundle.add_bytes("README.txt", README.as_bytes())?;
        bundle.add_json("printer.json", &self.describe_printer(first - first_wanted))?;
        let timeline = self.history.timeline(None, MAX_TIMELINE_ENTRIES)?;
        bundle.add_json("timeline.json", &timeline)?;
        drop(timeline);
        let has_memory = self.add_memory(&mut bundle)?;

        let mut receipts = Vec::new();
        for receipt in self.history.receipts_numbered(first..=last) {
            let receipt = receipt?;
            bundle.add_paper(&format!("{:06}", receipt.number), &receipt.paper)?;
            receipts.push(ReceiptJson::of(&receipt, has_memory));
        }
        bundle.add_json("receipts.json", &receipts)?;
        if self.uncut_piece.is_inked() {
            bundle.add_paper("uncut", &Paper::of(self.profile, self.uncut_piece.clone()))?;
        }
        Ok(bundle.finish()?)
    }

    fn describe_printer(&self, receipts_left_out: u64) -> Value {
        let Self { profile, state, .. } = self;
        json!({
            "version": VERSION,
            "tillroll": env!("CARGO_PKG_VERSION"),
            "time": time_as_text(Utc::now()),
            "model": profile.id,
            "name": profile.name,
            "settings": profile.positions(&state.nv.switches),
            "settings_in_force": profile.positions(&state.in_force),
            "power": state.power,
            "online": state.online,
            "faults": state.faults,
            "why": state.why_not_printing,
            "receipts_left_out": receipts_left_out,
        })
    }

    /// Adds a state folder with the printer's logos and the like. Returns whether there were any.
    fn add_memory(&self, bundle: &mut Bundle<impl Write>) -> io::Result<bool> {
        let mut memory = self.state.nv.clone();
        // Each receipt's command gives the settings that it was printed with.
        memory.switches.clear();
        if memory == NonVolatile::default() {
            return Ok(false);
        }
        let name = format!("state/{}.json", self.profile.id);
        bundle.add_bytes(&name, &file_contents(&memory)?)?;
        Ok(true)
    }
}

#[derive(Serialize)]
struct ReceiptJson {
    number: u64,
    time: String,
    #[serde(flatten)]
    sender: JobSender,
    model: String,
    warnings: usize,
    /// The command that prints it again. It has the settings that the receipt was printed with.
    render: String,
}

impl ReceiptJson {
    fn of(receipt: &KeptReceipt, has_memory: bool) -> Self {
        let number = receipt.number;
        let model = receipt.paper.profile.id.clone();
        let mut render = format!("tillroll render {number:06}.bin -o again.png --model {model}");
        for (key, value) in receipt.settings.iter() {
            render += &format!(" --set {key}={value}");
        }
        if receipt.paper.typeface() == Typeface::Till {
            render += " --typeface till";
        }
        if has_memory {
            render += " --state state";
        }
        Self {
            number,
            time: time_as_text(receipt.time),
            sender: receipt.sender.clone(),
            model,
            warnings: receipt.warnings(),
            render,
        }
    }
}

struct Bundle<W: Write> {
    zip: ZipWriter<StreamWriter<W>>,
    options: SimpleFileOptions,
}

impl<W: Write> Bundle<W> {
    fn new(out: W) -> Self {
        // A zip file holds local time.
        let now = Local::now();
        let time = zip::DateTime::from_date_and_time(
            now.year() as u16,
            now.month() as u8,
            now.day() as u8,
            now.hour() as u8,
            now.minute() as u8,
            now.second() as u8,
        );
        Self {
            zip: ZipWriter::new_stream(out),
            options: SimpleFileOptions::default()
                .compression_method(CompressionMethod::Deflated)
                .compression_level(Some(2))
                .last_modified_time(time.unwrap_or_default()),
        }
    }

    fn add_bytes(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.zip.start_file(name, self.options)?;
        self.zip.write_all(bytes)
    }

    fn add_json(&mut self, name: &str, value: &impl Serialize) -> io::Result<()> {
        self.zip.start_file(name, self.options)?;
        // JSON comes a few bytes at a time, which the compressor is slow to take.
        let mut out = BufWriter::new(&mut self.zip);
        write_json(&mut out, value)?;
        out.into_inner()?;
        Ok(())
    }

    fn add_paper(&mut self, stem: &str, paper: &Paper) -> io::Result<()> {
        for format in Format::ALL {
            let name = format!("{stem}.{}", format.extension());
            self.add_bytes(&name, &paper.to_vec(format))?;
        }
        Ok(())
    }

    fn finish(self) -> io::Result<()> {
        self.zip.finish()?.flush()
    }
}
