//! Star's three languages: Line Mode, StarPRNT, and Graphic Mode, which has only raster rows.
//!
//! They share most of their commands, so one interpreter serves them all. The [`table`] parses
//! bytes into a [`StarCommand`](command::StarCommand). [`Star`] decides whether the present mode allows
//! that command, and hands it to the function in [`perform`] for its family.

mod command;
mod decode;
mod document;
mod interpret;
mod meaning;
mod mistakes;
mod modes;
mod perform;
mod raster;
mod scanner;
mod status;
mod table;
mod unknown;

pub use self::command::StarRealTime;
use self::decode::StarDecoder;
pub use self::decode::languages_of;
use self::document::DocumentTracker;
use self::mistakes::StarSyntax;
use self::modes::{Peripherals, StarModes};
use self::raster::RasterMode;
pub use self::scanner::StarScanner;
pub use self::status::StatusFrame;
use self::status::StatusReporter;
pub use self::table::SYMBOLOGIES;
use super::mistakes::{FramingChecker, StripChecker, TextChecker};
use super::table::Spec;
use super::text::TextDecoder;
use super::{PrinterRequest, RealTimeOrigin};
use crate::device::hardware::Signals;
use crate::device::{CommandNames, Composer, Device, Hardware, Host, Recorder};
use crate::font::CodePage;
use crate::paper::DiagnosticCode;
use crate::profile::{Emulation, Fault};

const COMMAND_NAMES: CommandNames = CommandNames {
    set_tabs: "ESC D",
    set_bar_width: "a lower width mode in ESC b",
    set_baseline: "ESC GS P 4",
    set_page_area: "ESC GS P 3",
    end_kanji: "ESC q",
    end_shift_jis: "ESC $ 0",
};

/// The commands of one of Star's languages.
pub fn specs(language: Emulation) -> impl Iterator<Item = &'static Spec> {
    table::rows(language).map(|row| &row.spec)
}

/// The interpreter of Star's languages. It keeps only the state that the device has no use for.
pub struct Star {
    language: Emulation,
    decoder: &'static StarDecoder,
    modes: StarModes,
    peripherals: Peripherals,
    text: TextDecoder,
    raster: RasterMode,
    status: StatusReporter,
    document: DocumentTracker,
    after_printing: Option<AfterPrinting>,
    text_checker: TextChecker,
    framing_checker: FramingChecker,
    strip_checker: StripChecker,
    request: Option<PrinterRequest>,
}

/// The rest of a command that has to wait until the paper has stopped.
#[derive(Debug, Clone, Copy)]
enum AfterPrinting {
    StartPage,
    CountBlock,
    AdvanceCounter([u8; 2]),
    EndDocument,
}

pub struct SavedStarModes {
    modes: StarModes,
    text: TextDecoder,
    raster: RasterMode,
}

impl Star {
    pub fn new(device: &mut Device) -> Self {
        device.recorder.set_command_names(&COMMAND_NAMES);
        let language = device.memory.config().emulation;
        Self {
            language,
            decoder: StarDecoder::of(language),
            modes: StarModes::new(device),
            peripherals: Peripherals::default(),
            text: new_text_decoder(device),
            raster: RasterMode::default(),
            status: StatusReporter::new(device),
            document: DocumentTracker::new(language),
            after_printing: None,
            text_checker: TextChecker::default(),
            framing_checker: FramingChecker::default(),
            strip_checker: StripChecker::default(),
            request: None,
        }
    }

    pub fn language(&self) -> Emulation {
        self.language
    }

    pub fn text(&self) -> &TextDecoder {
        &self.text
    }

    pub fn text_mut(&mut self) -> &mut TextDecoder {
        &mut self.text
    }

    pub fn take_request(&mut self) -> Option<PrinterRequest> {
        self.request.take()
    }

    pub fn name_of_start(&self, bytes: &[u8]) -> String {
        self.decoder.name_of_start(bytes)
    }

    pub fn describe_modes(&self, composer: &Composer) -> String {
        if self.raster.is_on() {
            "raster mode".into()
        } else if self.language == Emulation::StarGraphic {
            "outside raster mode".into()
        } else {
            // Star's languages have no command that deselects the printer.
            let is_selected = true;
            super::describe_modes(&self.text, composer, is_selected)
        }
    }

    pub fn reset(&mut self, device: &mut Device) {
        device.reset();
        // The switches may now select another language. The printer then replaces this interpreter.
        if device.memory.config().emulation == self.language {
            *self = Self::new(device);
        }
    }

    pub fn take_modes(&mut self, device: &Device) -> SavedStarModes {
        SavedStarModes {
            modes: std::mem::replace(&mut self.modes, StarModes::new(device)),
            text: std::mem::replace(&mut self.text, new_text_decoder(device)),
            raster: std::mem::take(&mut self.raster),
        }
    }

    pub fn restore_modes(&mut self, saved: SavedStarModes) {
        self.modes = saved.modes;
        self.text = saved.text;
        self.raster = saved.raster;
    }

    /// Puts the modes back, as `ESC @` and `CAN` do. Density, the drawer's and the buzzer's times,
    /// the status conditions and the characters that the host has defined all stay.
    fn initialize(&mut self, device: &mut Device) {
        let density = device.composer.style().density;
        device.restore_default_modes();
        device.composer.style_mut().density = density;
        self.modes = StarModes::new(device);
        self.text = new_text_decoder(device);
        self.raster = RasterMode::default();
    }

    /// Carries out the part of `CAN` that concerns the interpreter. The receive buffer is cleared elsewhere.
    fn cancel(&mut self, device: &mut Device) {
        self.initialize(device);
        self.status.clear_block_count();
    }

    pub fn is_waiting_for_printing(&self) -> bool {
        self.after_printing.is_some()
    }

    /// Finishes the command that was waiting for all before it to print.
    pub fn paper_has_stopped(&mut self, device: &mut Device) {
        match self.after_printing.take() {
            Some(AfterPrinting::StartPage) => device.hardware.set_top_of_form(),
            Some(AfterPrinting::CountBlock) => self.status.count_block(device),
            Some(AfterPrinting::AdvanceCounter(tag)) => self.status.advance_counter(tag, device),
            Some(AfterPrinting::EndDocument) => self.document.end(),
            None => {}
        }
    }

    pub fn clear_buffers(&mut self) {
        self.raster.clear();
        self.after_printing = None;
        self.framing_checker.clear();
        self.text.drop_half_character();
    }

    pub fn check_text(&mut self, device: &mut Device) {
        self.text_checker.check(&self.text, device);
    }

    /// `unread` is the start of a command that has not ended.
    pub fn check_commands(&mut self, unread: &[u8], device: &mut Device) {
        let syntax = StarSyntax::new(self.decoder, &device.profile);
        self.framing_checker
            .end_job(unread, &syntax, &mut device.recorder);
    }

    pub fn end_job(&mut self, device: &mut Device) {
        self.text.end_half_character(device);
        self.text_checker.end_job();
        self.warn_of_unprinted(device);
    }

    fn warn_of_unprinted(&self, device: &mut Device) {
        let composer = &device.composer;
        let (offset, message) = match (self.raster.first_unprinted(), composer.first_unprinted()) {
            (Some(offset), _) => (
                offset,
                "these raster rows were never printed; end them with ESC * r B or ESC FF NUL",
            ),
            (None, Some(offset)) if composer.is_in_page_mode() => {
                (offset, "the page was never printed; end it with ESC GS P 7")
            }
            (None, Some(offset)) => (
                offset,
                "the last line stays in the print buffer, unprinted; end it with LF",
            ),
            (None, None) => return,
        };
        let recorder = &mut device.recorder;
        recorder.warn_at(offset, DiagnosticCode::UnprintedData, message);
    }

    /// Leaves raster mode and drops its rows. Otherwise they would print at the top of the next job, and that job's
    /// text would be read as raster rows.
    pub fn abandon_job(&mut self) {
        self.raster = RasterMode::default();
    }

    pub fn why_holding_print(&self, composer: &Composer) -> Option<&'static str> {
        if self.raster.has_waiting_rows() {
            Some("Raster rows are waiting. They print when the host sends ESC * r B.")
        } else if composer.is_in_page_mode() {
            Some("A page is being put together. It prints when the host sends ESC GS P 7.")
        } else if !composer.is_line_empty() {
            Some("A line waits in the print buffer. It prints when the host sends LF.")
        } else {
            None
        }
    }

    /// Whether it is throwing away a document that a fault has spoilt. It does that off line too.
    pub fn is_dropping_document(&self, hardware: &Hardware) -> bool {
        self.document.is_being_dropped(hardware.now())
    }

    pub fn on_fault(&mut self, fault: Fault, device: &mut Device) {
        if fault == Fault::PaperNearEnd || !self.document.spoil(device.hardware.now()) {
            return;
        }
        self.clear_buffers();
        device.hardware.stop(&mut device.recorder);
        device.composer.discard();
        let message = format!(
            "a fault ({}) struck inside a document, so the printer drops the rest of it; send it \
             again",
            fault.label().to_lowercase()
        );
        let recorder = &mut device.recorder;
        recorder.warn_at(recorder.offset(), DiagnosticCode::UnprintedData, message);
    }

    pub fn report_status(&mut self, signals: Signals, recorder: &mut Recorder) {
        self.status.report(signals, recorder);
    }

    pub fn greet(&mut self, host: Host, device: &mut Device) {
        self.status.greet(host, device);
    }

    pub fn mark_frame_sent(&mut self) {
        self.status.mark_frame_sent();
    }

    pub fn note_overrun(&mut self) {
        self.status.note_overrun(self.language);
    }

    pub fn status_frame(&self, hardware: &Hardware) -> StatusFrame {
        self.status.frame(hardware.signals())
    }

    pub fn real_time(
        &mut self,
        command: StarRealTime,
        origin: RealTimeOrigin,
        device: &mut Device,
    ) -> Vec<u8> {
        match command {
            StarRealTime::Cancel => self.cancel(device),
            StarRealTime::Reset => {
                device.hardware.clear_errors();
                self.reset(device);
            }
            question => return self.status.answer(question, origin, device),
        }
        Vec::new()
    }
}

fn new_text_decoder(device: &Device) -> TextDecoder {
    let mut config = *device.memory.config();
    config.code_page.get_or_insert(CodePage::Star);
    TextDecoder::new(&device.profile, &config)
}
