//! Gathers the text between two commands, and judges it as a whole.

use std::ops::Range;
use std::time::Duration;

use super::encoding::{self, MeantText};
use super::{direction, format};
use crate::device::Device;
use crate::font::{CjkLanguage, CodePage, DoubleByteCode, Script, is_full_width};
use crate::input::Form;
use crate::lang::text::TextDecoder;
use crate::paper::{Diagnostic, DiagnosticCode};
use crate::profile::Emulation;
use crate::text::harmless;
use crate::units::Offset;

/// Only this much of each stretch of text is looked at.
const LONGEST_SPAN: usize = 1024;
/// A message quotes this many characters.
const QUOTED_CHARACTERS: usize = 24;
/// Guessing an encoding is slow, so a job gets only this many guesses in double-byte mode.
const MOST_DOUBLE_BYTE_GUESSES: usize = 16;
const WORK_PER_BYTE: Duration = Duration::from_nanos(200);

#[derive(Debug, Default)]
pub struct TextChecker {
    span: Vec<u8>,
    start: Offset,
    /// Whether this job has had a command of two bytes or more.
    has_commands: bool,
    double_byte_guesses: usize,
}

impl TextChecker {
    pub fn add_text(&mut self, bytes: &[u8], offset: Offset) {
        if self.span.is_empty() {
            self.start = offset;
        }
        let room = LONGEST_SPAN - self.span.len();
        self.span.extend_from_slice(&bytes[..bytes.len().min(room)]);
    }

    pub fn add_command(&mut self, bytes: &[u8]) {
        self.has_commands |= bytes.len() > 1;
    }

    pub fn end_job(&mut self) {
        self.has_commands = false;
        self.double_byte_guesses = 0;
    }

    /// Judges the text since the last command, with the modes that it was printed in.
    pub fn check(&mut self, modes: &TextDecoder, device: &mut Device) {
        if self.span.is_empty() {
            return;
        }
        let mut mistake = self.other_format();
        // Characters that the host has drawn can stand for anything.
        if mistake.is_none() && !self.span.is_ascii() && !modes.uses_download_set() {
            device
                .recorder
                .budget()
                .spend(WORK_PER_BYTE * self.span.len() as u32);
            mistake = self.wrong_characters(modes, device);
        }
        if let Some(diagnostic) = mistake {
            device.recorder.add_diagnostic(diagnostic);
        }
        self.span.clear();
    }

    fn bytes(&self) -> Range<Offset> {
        self.start..self.start + self.span.len() as Offset
    }

    /// A warning that starts at the first byte beyond ASCII.
    fn warning(&self, code: DiagnosticCode, message: &str) -> Diagnostic {
        let first = self.span.iter().position(|byte| !byte.is_ascii());
        Diagnostic::warning(
            code,
            self.start + first.unwrap_or(0) as Offset..self.bytes().end,
            message,
        )
    }

    fn other_format(&self) -> Option<Diagnostic> {
        if let Some(message) = format::describe_file(&self.span) {
            return Some(Diagnostic::warning(
                DiagnosticCode::WrongLanguage,
                self.bytes(),
                message,
            ));
        }
        if self.has_commands {
            return None;
        }
        let form = crate::input::guess(&self.span)?;
        let looks = match form {
            Form::Auto => "bytes that are written out in letters or numbers".into(),
            _ => format!("{form} text"),
        };
        let message = format!(
            "this job looks like {looks}, not raw bytes; send the bytes themselves, or read it with --input {form}"
        );
        Some(Diagnostic::warning(
            DiagnosticCode::LooksLikeHex,
            self.bytes(),
            message,
        ))
    }

    fn wrong_characters(&mut self, modes: &TextDecoder, device: &Device) -> Option<Diagnostic> {
        if modes.is_utf8() {
            return self.wrong_direction(&String::from_utf8_lossy(&self.span));
        }
        if let Some(mistake) = self
            .utf8(modes, device)
            .or_else(|| self.kanji_mode(modes, device))
        {
            return Some(mistake);
        }
        if let Some(code) = modes.double_byte() {
            self.double_byte_guesses += 1;
            if self.double_byte_guesses > MOST_DOUBLE_BYTE_GUESSES {
                return None;
            }
            let meant = encoding::instead_of_code(&self.span, code)?;
            return Some(self.wrong_code_page(&meant, modes, device));
        }
        match encoding::instead_of_page(&self.span, modes.code_page()) {
            Some(meant) => Some(self.wrong_code_page(&meant, modes, device)),
            None if encoding::is_chart(&self.span) => None,
            None => self.wrong_direction(&encoding::in_page(&self.span, modes.code_page())),
        }
    }

    fn utf8(&self, modes: &TextDecoder, device: &Device) -> Option<Diagnostic> {
        // A span that is full may have been cut off in the middle of a character.
        let whole_characters = match str::from_utf8(&self.span) {
            Err(error) if self.span.len() == LONGEST_SPAN && error.error_len().is_none() => {
                &self.span[..error.valid_up_to()]
            }
            _ => &self.span,
        };
        let text = encoding::as_utf8(
            whole_characters,
            modes.code_page(),
            modes.double_byte().is_some(),
        )?;
        let example = text.chars().find(|character| !character.is_ascii())?;
        let page = self.page_for(text, modes, device);
        let advice = match &page {
            Some(page) => format!(
                "encode it as {} and select that with {}",
                page.page, page.written
            ),
            None if is_full_width(example) => {
                "encode it in the printer's double-byte code (see the cjk setting)".into()
            }
            None => "encode it in one of the printer's code pages, or print it as a picture".into(),
        };
        let message = format!(
            "this text is UTF-8 (\"{}\"), but the printer reads {}, so it prints garbled; {advice}",
            harmless(&example.to_string()),
            name_of_encoding(modes)
        );
        Some(self.with_page(self.warning(DiagnosticCode::LooksLikeUtf8, &message), page))
    }

    fn kanji_mode(&self, modes: &TextDecoder, device: &Device) -> Option<Diagnostic> {
        let code = DiagnosticCode::KanjiMode;
        if modes.was_kanji_asked() && modes.kanji_code().is_none() {
            let message = "the job turns kanji mode on, but no double-byte font is fitted, so this \
                           prints as single bytes; choose one with the cjk setting";
            return Some(self.warning(code, message));
        }
        let double_byte = modes.double_byte()?;
        if matches!(double_byte, DoubleByteCode::Jis | DoubleByteCode::ShiftJis) {
            return None;
        }
        let has_accent = self
            .span
            .windows(3)
            .any(|three| matches!(three, [b'a'..=b'z', 0xC0..=0xFF, b'a'..=b'z']));
        let page = modes.code_page();
        let chose_a_page = !modes.was_kanji_asked()
            && !matches!(page, CodePage::Pc437 | CodePage::Katakana | CodePage::Star);
        if !has_accent && !chose_a_page {
            return None;
        }
        let cause =
            format!("kanji mode is on, so these bytes print in pairs as {double_byte} characters");
        if device.memory.config().emulation != Emulation::EscPos {
            return Some(self.warning(code, &format!("{cause}; send UTF-8, or set cjk to none")));
        }
        let warning = self.warning(code, &format!("{cause}; send FS . before {page} text"));
        Some(warning.with_fix(self.start..self.start, *b"\x1C."))
    }

    fn wrong_code_page(
        &self,
        meant: &MeantText,
        modes: &TextDecoder,
        device: &Device,
    ) -> Diagnostic {
        let page = if meant.double_byte.is_none() {
            self.page_for(&meant.text, modes, device)
        } else {
            None
        };
        let advice = match (meant.double_byte, &page) {
            (Some(language), _) => advice_for_double_byte(language, modes, device),
            (None, Some(page)) if page.text == self.span => {
                format!("select {} with {}", page.page, page.written)
            }
            (None, Some(page)) => format!(
                "encode it as {} and select that with {}",
                page.page, page.written
            ),
            (None, None) => "this model has no code page for it, so print it as a picture".into(),
        };
        let kind = match (meant.double_byte, meant.script()) {
            (Some(language), _) => language_name(language).into(),
            (None, Some(Script::Latin)) => "Latin".into(),
            (None, None) => "another page's".into(),
            (None, Some(script)) => script.to_string(),
        };
        let quote: String = meant.text.trim().chars().take(QUOTED_CHARACTERS).collect();
        let message = format!(
            "these bytes read as {kind} text (\"{}\"), but the printer reads {}, so they print garbled; {advice}",
            harmless(&quote),
            name_of_encoding(modes)
        );
        self.with_page(self.warning(DiagnosticCode::WrongCodePage, &message), page)
    }

    fn wrong_direction(&self, text: &str) -> Option<Diagnostic> {
        let warning = self.warning(DiagnosticCode::TextDirection, direction::check(text)?);
        let is_only_hebrew = text
            .chars()
            .all(|it| it == ' ' || Script::of(it) == Some(Script::Hebrew));
        if !is_only_hebrew || text.chars().count() != self.span.len() {
            return Some(warning);
        }
        let reversed: Vec<u8> = self.span.iter().rev().copied().collect();
        Some(warning.with_fix(self.bytes(), reversed))
    }

    /// A page of this model that has all the characters. One that needs no new bytes is preferred, and
    /// then one that has the rest of the Western letters and signs too.
    fn page_for(&self, text: &str, modes: &TextDecoder, device: &Device) -> Option<PageChoice> {
        // Only the first of these mistakes on a receipt is shown, and the search is slow.
        let is_repeated_mistake = |old: &Diagnostic| {
            old.count > 1
                && matches!(
                    old.code,
                    DiagnosticCode::LooksLikeUtf8 | DiagnosticCode::WrongCodePage
                )
        };
        let earlier = &device.recorder.journal().diagnostics;
        if earlier.iter().any(is_repeated_mistake) {
            return None;
        }
        let language = device.memory.config().emulation;
        let mut choices = Vec::new();
        for (&number, &page) in device.profile.code_pages_in(language) {
            if let Some(text) = page.encode(text) {
                choices.push(PageChoice::new(language, number, page, text, modes));
            }
        }
        let rank = |choice: &PageChoice| {
            let is_western = matches!(
                choice.page,
                CodePage::Pc437 | CodePage::Wpc1252 | CodePage::Pc858 | CodePage::Iso8859_15
            );
            (choice.text != self.span, !is_western)
        };
        choices.into_iter().min_by_key(rank)
    }

    fn with_page(&self, warning: Diagnostic, page: Option<PageChoice>) -> Diagnostic {
        match page {
            Some(page) if page.text == self.span => {
                warning.with_fix(self.start..self.start, page.command)
            }
            Some(page) if self.span.len() < LONGEST_SPAN => {
                warning.with_fix(self.bytes(), [page.command, page.text].concat())
            }
            _ => warning,
        }
    }
}

/// A code page, the command that selects it, and some text in it.
struct PageChoice {
    page: CodePage,
    /// The command as the manual writes it, such as `ESC t 16`.
    written: String,
    command: Vec<u8>,
    text: Vec<u8>,
}

impl PageChoice {
    fn new(
        language: Emulation,
        number: u8,
        page: CodePage,
        text: Vec<u8>,
        modes: &TextDecoder,
    ) -> Self {
        let (name, prefix): (_, &[u8]) = match language {
            Emulation::EscPos if modes.double_byte().is_some() => ("FS . and ESC t", b"\x1C.\x1Bt"),
            Emulation::EscPos => ("ESC t", b"\x1Bt"),
            _ => ("ESC GS t", b"\x1B\x1Dt"),
        };
        Self {
            page,
            written: format!("{name} {number}"),
            command: [prefix, &[number]].concat(),
            text,
        }
    }
}

fn name_of_encoding(modes: &TextDecoder) -> String {
    match modes.double_byte() {
        Some(code) => code.to_string(),
        None => modes.code_page().to_string(),
    }
}

fn language_name(language: CjkLanguage) -> &'static str {
    match language {
        CjkLanguage::Japanese => "Japanese",
        CjkLanguage::SimplifiedChinese => "Simplified Chinese",
        CjkLanguage::TraditionalChinese => "Traditional Chinese",
        CjkLanguage::Korean => "Korean",
    }
}

/// The value of the `cjk` setting that fits this language's font.
fn cjk_setting(language: CjkLanguage) -> &'static str {
    match language {
        CjkLanguage::Japanese => "japanese",
        CjkLanguage::SimplifiedChinese => "simplified-chinese",
        CjkLanguage::TraditionalChinese => "traditional-chinese",
        CjkLanguage::Korean => "korean",
    }
}

fn advice_for_double_byte(language: CjkLanguage, modes: &TextDecoder, device: &Device) -> String {
    let value = cjk_setting(language);
    let is_fitted = modes.kanji_code().map(DoubleByteCode::language) == Some(language);
    let can_be_fitted = device
        .profile
        .setting("cjk")
        .is_ok_and(|setting| setting.accept(value).is_ok());
    let command = match (device.memory.config().emulation, language) {
        (Emulation::EscPos, CjkLanguage::Japanese) => "FS C 1 and FS &",
        (Emulation::EscPos, _) => "FS &",
        _ => "ESC $ 1",
    };
    if is_fitted {
        format!("the font for cjk={value} is fitted, so turn double-byte mode on with {command}")
    } else if can_be_fitted {
        format!("it needs a printer with that font: set cjk={value}")
    } else {
        format!(
            "this model has no such font, so print it as a picture, or use a model with cjk={value}"
        )
    }
}
