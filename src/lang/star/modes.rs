//! The modes that only Star's languages have.

use super::command::{Pdf417Shape, SideSpacing};
use crate::barcode::qr::Level;
use crate::device::Device;
use crate::units::{Dots, Milliseconds, Offset};

const DEFAULT_PAGE_LINES: u8 = 42;
pub const DEFAULT_PULSE: Milliseconds = Milliseconds(200);

/// `ESC @` puts these back, along with the device's own modes.
#[derive(Debug)]
pub struct StarModes {
    pub layout: LayoutModes,
    pub characters: CharacterModes,
    pub symbols: StarSymbolModes,
}

impl StarModes {
    pub fn new(device: &Device) -> Self {
        Self {
            layout: LayoutModes::new(device),
            characters: CharacterModes::default(),
            symbols: StarSymbolModes::default(),
        }
    }
}

/// Margins and tab stops count from the paper's left edge, and vertical stops from the page's top.
#[derive(Debug)]
pub struct LayoutModes {
    pub left_margin: Dots,
    pub right_margin: Dots,
    pub tab_stops: Vec<Dots>,
    /// Page mode has tab stops of its own.
    pub page_tab_stops: Vec<Dots>,
    pub vertical_tab_stops: Vec<Dots>,
    pub page_length: Dots,
}

impl LayoutModes {
    pub fn new(device: &Device) -> Self {
        Self {
            left_margin: Dots::ZERO,
            right_margin: device.composer.printable_width(),
            tab_stops: Vec::new(),
            page_tab_stops: Vec::new(),
            vertical_tab_stops: Vec::new(),
            page_length: device.profile.line_spacing * DEFAULT_PAGE_LINES,
        }
    }
}

/// Star has two switches each for kanji and for UTF-8, where the text decoder has one.
#[derive(Debug, Default)]
pub struct CharacterModes {
    pub jis: bool,
    pub shift_jis: bool,
    pub utf8_page: bool,
    pub utf8_always: bool,
    /// Once it is set, it replaces the character spacing while text is read as Shift-JIS.
    pub half_width_kanji_spacing: Option<SideSpacing>,
}

#[derive(Debug)]
pub struct StarSymbolModes {
    pub qr_model: u8,
    pub qr_level: Level,
    pub qr_cell: u8,
    pub qr_data: Option<SymbolData>,
    pub pdf417_shape: Pdf417Shape,
    pub pdf417_level: u8,
    pub pdf417_module: u8,
    pub pdf417_row_height: u8,
    pub pdf417_data: Option<SymbolData>,
}

#[derive(Debug)]
pub struct SymbolData {
    pub bytes: Vec<u8>,
    /// The offset of the command that stored it.
    pub stored_at: Offset,
}

impl Default for StarSymbolModes {
    fn default() -> Self {
        Self {
            qr_model: 2,
            qr_level: Level::L,
            qr_cell: 3,
            qr_data: None,
            pdf417_shape: Pdf417Shape::Ratio {
                height: 1,
                width: 2,
            },
            pdf417_level: 1,
            pdf417_module: 2,
            pdf417_row_height: 3,
            pdf417_data: None,
        }
    }
}

/// How the first drawer and the buzzers are driven. Only a reset puts this back.
#[derive(Debug)]
pub struct Peripherals {
    pub drawer_on_ms: Milliseconds,
    pub drawer_off_ms: Milliseconds,
    /// By terminal. A buzzer is silent until it is given a time.
    pub buzzer_on_ms: [Milliseconds; 2],
}

impl Default for Peripherals {
    fn default() -> Self {
        Self {
            drawer_on_ms: DEFAULT_PULSE,
            drawer_off_ms: DEFAULT_PULSE,
            buzzer_on_ms: [Milliseconds(0); 2],
        }
    }
}
