//! A printer model as data: its figures, commands, quirks and settings.
//!
//! `docs/profiles.md` describes each field for those who write a profile.

mod about;
mod built_in;
mod config;
mod effect;
mod inherit;
mod load;
mod parts;
mod patch;
mod quirk;
mod settings;
mod signals;
mod syntax;
mod user_file;
mod validate;
mod version1;
mod web;

use std::collections::{BTreeMap, HashMap};

pub use self::about::*;
pub use self::built_in::{built_in, built_in_ids};
pub use self::config::*;
pub use self::effect::*;
use self::inherit::profile;
pub use self::load::ProfileError;
pub use self::parts::*;
pub use self::quirk::*;
pub use self::settings::*;
pub use self::signals::*;
pub use self::syntax::{Mistake, from_ron};
pub use self::user_file::parse;
pub use self::web::WebProtocol;
use crate::barcode::Symbology;
use crate::font::{CodePage, DoubleByteCode, Face, International};
use crate::units::{Dots, Millimetres, PerInch};

pub const DEFAULT_MODEL: &str = "epson-tm-t20";

// This declares `Profile`, and `ProfileFile`, in which every field is optional. `inherit.rs` explains the syntax.
profile! {
    fields {
        /// Picks the model on the command line, and names its state file.
        id: String,
        name: String,
        maker: String = "Unbranded".into(),
        /// Other names that it is sold under, and close relatives that it can stand in for.
        aliases: Vec<String> = Vec::new(),
        appearance: Appearance = Appearance::default(),
        /// Where the facts come from. The first source is the one that most of the profile rests on.
        sources: Vec<Source> = Vec::new(),
        /// The figures and behaviours that no source gives.
        assumed: Vec<String> = Vec::new(),
        /// The command language that it speaks, unless a setting chooses another.
        emulation: Emulation = Emulation::default(),
        width_dots: Dots,
        paper_width_mm: Millimetres,
        dpi: PerInch,
        speed_mm_per_s: Millimetres,
        /// Fonts A and B.
        fonts: [Face; 2],
        font_c: Option<Face> = None,
        /// For each cell, how many of its rows are above the baseline. See `Profile::baseline`.
        baselines: HashMap<Face, Dots> = HashMap::new(),
        /// The double-byte fonts that go with fonts A and B.
        kanji_fonts: [Face; 2],
        line_spacing: Dots,
        /// The units of distance across and along the paper, until `GS P` changes them.
        motion_units: [PerInch; 2],
        max_feed_mm: Millimetres,
        max_character_spacing: Dots,
        /// The most space on each side of a double-byte character, after it is enlarged.
        max_kanji_spacing: Dots = Dots(1000),
        max_character_size: u8 = 8,
        /// The length of the longest page in page mode.
        page_length: Dots = Dots::ONE,
        /// The length of a page until a command sets its area, if that is not the longest.
        default_page_length: Option<Dots> = None,
        full_line_tab: FullLineTab = FullLineTab::default(),
        /// The code page that each parameter of `ESC t` selects.
        code_pages: BTreeMap<u8, CodePage> = BTreeMap::new(),
        /// The code page that each parameter of Star's `ESC GS t` selects.
        star_code_pages: BTreeMap<u8, CodePage> = BTreeMap::new(),
        /// The sets that `ESC R` selects, in order from 0.
        international_sets: Vec<International> = Vec::new(),
        /// The codes that `FS C` selects, in order from 0.
        japanese_codes: Vec<DoubleByteCode> = Vec::new(),
        /// The 2D symbols that `GS ( k` can print.
        symbols: Vec<Symbology> = Symbology::STORED.to_vec(),
        presenter: Option<PresenterSpec> = None,
        drawer: bool = false,
        /// Its ways of printing over HTTP.
        web: Vec<WebProtocol> = Vec::new(),
        /// The largest request that its web port takes.
        max_web_request_mb: u8 = 2,
        /// Ids from the command table.
        commands: Vec<String>,
        /// Commands that are read with their parameters, but not acted on.
        inert_commands: Vec<String> = Vec::new(),
        faults: Vec<Fault>,
        /// The faults that set `Signal::Error`.
        errors: Vec<Fault> = Vec::new(),
        status: Vec<StatusByte> = Vec::new(),
        /// The replies to `GS I`, by its parameter.
        identity: BTreeMap<u8, String> = BTreeMap::new(),
        lamps: Vec<Lamp>,
        buttons: Vec<Button> = vec![Button::Feed],
        power_on: Vec<PowerOn> = Vec::new(),
        /// The effects that hold before any setting is read.
        fixed: Vec<Effect> = Vec::new(),
        settings: Vec<Setting> = Vec::new(),
        combinations: Vec<Combination> = Vec::new(),
        menu: Option<Menu> = None,
    }
    parts {
        cutter: CutterSpec as CutterFields,
        buffer: BufferSpec as BufferFields,
        memory: MemorySpec as MemoryFields,
        barcodes: BarcodeRules as BarcodeFields,
    }
}

impl Profile {
    pub fn has(&self, quirk: Quirk) -> bool {
        self.quirks.contains(&quirk)
    }

    /// Whether the model acts on some form of the command with this name, such as `GS ( k`.
    pub fn has_command(&self, name: &str) -> bool {
        self.commands
            .iter()
            .any(|id| command_name(id) == name && !self.inert_commands.contains(id))
    }

    /// How many rows of a cell are above the baseline that a line's characters share. A cell that
    /// the profile does not list stands on its bottom row.
    pub fn baseline(&self, face: Face) -> Dots {
        self.baselines.get(&face).copied().unwrap_or(face.height())
    }

    /// The code pages, by the numbers that this language gives them.
    pub fn code_pages_in(&self, language: Emulation) -> &BTreeMap<u8, CodePage> {
        match language {
            Emulation::EscPos => &self.code_pages,
            _ => &self.star_code_pages,
        }
    }

    /// The status byte that answers a query, if the model answers it.
    pub fn status_byte(&self, query: Query) -> Option<&StatusByte> {
        let mut bytes = self.status.iter();
        bytes.find(|byte| byte.asked_by.contains(&query))
    }

    pub fn dots(&self, length: Millimetres) -> Dots {
        self.dpi.dots(length)
    }
}

/// The name in a command's id. Where makers disagree about a command, each form has an id such as
/// `GS V (partial)`, and all the forms share the name `GS V`.
pub fn command_name(id: &str) -> &str {
    if id.ends_with(')')
        && let Some((name, _form)) = id.rsplit_once(" (")
    {
        return name;
    }
    id
}

#[cfg(test)]
mod tests {
    use super::command_name;

    #[test]
    fn a_bracket_that_is_a_byte_of_the_command_stays_in_its_name() {
        assert_eq!(command_name("GS V (partial)"), "GS V");
        assert_eq!(command_name("GS ( k"), "GS ( k");
        assert_eq!(command_name("GS ("), "GS (");
        assert_eq!(command_name("GS ( E (memory switches)"), "GS ( E");
    }
}
