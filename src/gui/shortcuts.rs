//! The keys of the window. One table says what each does and what the list of them shows.

use eframe::egui::{Context, Event, Key, KeyboardShortcut, Modifiers, Popup};

use super::message::{DialogKind, FilePurpose, Message, Outbox, PrintJob, ZoomChange};
use super::state::Tab;
use crate::export::Format;

pub struct Shortcut {
    pub keys: KeyboardShortcut,
    pub does: &'static str,
    /// None where egui or a view reads the key itself.
    message: Option<fn() -> Message>,
}

pub struct ShortcutGroup {
    pub title: &'static str,
    pub shortcuts: &'static [Shortcut],
}

pub const fn command(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND, key)
}

const fn plain(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::NONE, key)
}

const fn sends(keys: KeyboardShortcut, does: &'static str, message: fn() -> Message) -> Shortcut {
    Shortcut {
        keys,
        does,
        message: Some(message),
    }
}

const fn listed(keys: KeyboardShortcut, does: &'static str) -> Shortcut {
    Shortcut {
        keys,
        does,
        message: None,
    }
}

#[rustfmt::skip] // A table reads best with one row to a line.
pub const GROUPS: [ShortcutGroup; 4] = [
    ShortcutGroup { title: "Printing", shortcuts: &[
        listed(command(Key::V), "Print the job on the clipboard"),
        sends(command(Key::O), "Print a file", || Message::OpenDialog(DialogKind::File(FilePurpose::Job))),
        sends(command(Key::T), "Type a job", || Message::OpenDialog(DialogKind::TypeJob)),
        sends(command(Key::P), "Print a sample", || Message::Print(PrintJob::FirstSample)),
        sends(command(Key::K), "Connect", || Message::OpenDialog(DialogKind::Connect)),
        sends(command(Key::M), "Change the model", || Message::OpenDialog(DialogKind::ChangeModel)),
        sends(command(Key::N), "Add a printer", || Message::OpenDialog(DialogKind::AddPrinter)),
        sends(command(Key::Z), "Undo", || Message::Undo),
    ]},
    ShortcutGroup { title: "Receipts", shortcuts: &[
        listed(command(Key::C), "Copy the receipt's text"),
        sends(command(Key::S), "Save it as a picture", || Message::SaveReceipt(Format::Png)),
        sends(command(Key::F), "Search", || Message::FocusSearch),
        sends(plain(Key::OpenBracket), "Older receipt", || Message::StepReceipt(-1)),
        sends(plain(Key::CloseBracket), "Newer receipt", || Message::StepReceipt(1)),
        sends(plain(Key::Comma), "Step back one command", || Message::StepCommand(-1)),
        sends(plain(Key::Period), "Step on one command", || Message::StepCommand(1)),
        sends(plain(Key::Escape), "Back to the printer", || Message::BackToPrinter),
    ]},
    ShortcutGroup { title: "Paper", shortcuts: &[
        listed(plain(Key::PageUp), "Scroll up"),
        listed(plain(Key::PageDown), "Scroll down"),
        listed(plain(Key::Home), "Scroll to the top"),
        listed(plain(Key::End), "Scroll to the end"),
        sends(plain(Key::Plus), "Zoom in", || Message::Zoom(ZoomChange::In)),
        sends(plain(Key::Minus), "Zoom out", || Message::Zoom(ZoomChange::Out)),
        sends(plain(Key::Num0), "Fit", || Message::Zoom(ZoomChange::Fit)),
        sends(plain(Key::R), "Rulers", || Message::ToggleRuler),
    ]},
    ShortcutGroup { title: "Window", shortcuts: &[
        sends(command(Key::Num1), "Inspector", || Message::ShowTab(Tab::Inspector)),
        sends(command(Key::Num2), "Timeline", || Message::ShowTab(Tab::Timeline)),
        sends(command(Key::Num3), "Switches", || Message::ShowTab(Tab::Switches)),
        sends(command(Key::Num4), "Printer", || Message::ShowTab(Tab::Printer)),
        sends(command(Key::B), "Fold the left panel", || Message::ToggleList),
        sends(command(Key::J), "Fold the right panel", || Message::ToggleDetails),
        sends(plain(Key::F5), "Teach", || Message::Teach),
        sends(plain(Key::Questionmark), "This list", || Message::OpenDialog(DialogKind::Shortcuts)),
    ]},
];

/// A shortcut as the user's system writes it: "Ctrl+C", or "⌘C".
pub fn label(context: &Context, keys: KeyboardShortcut) -> String {
    match keys.logical_key {
        Key::PageUp => "Page Up".into(),
        Key::PageDown => "Page Down".into(),
        key if keys.modifiers.is_none() => key.symbol_or_name().into(),
        _ => context.format_shortcut(&keys),
    }
}

/// Sends a message for each shortcut that was pressed. Call it before the views are drawn.
pub fn read(context: &Context, outbox: &Outbox) {
    let typing = context.text_edit_focused();
    // A text field keeps the keys that edit text, and an open menu keeps Escape.
    let busy = typing || Popup::is_any_open(context);
    for shortcut in GROUPS.iter().flat_map(|group| group.shortcuts) {
        let keys = shortcut.keys;
        let edits_text = keys.modifiers.is_none() || keys.logical_key == Key::Z;
        if let Some(message) = shortcut.message
            && !(busy && edits_text)
            && context.input_mut(|input| input.consume_shortcut(&keys))
        {
            outbox.send(message());
        }
    }
    if typing {
        return;
    }
    for event in context.input(|input| input.events.clone()) {
        match event {
            Event::Copy if !has_selected_text(context) => {
                outbox.send(Message::CopyReceipt(Format::Text));
            }
            Event::Paste(text) => outbox.send(Message::Print(PrintJob::Text(text))),
            _ => {}
        }
    }
}

fn has_selected_text(context: &Context) -> bool {
    let labels = context.plugin::<eframe::egui::text_selection::LabelSelectionState>();
    labels.lock().has_selection()
}
