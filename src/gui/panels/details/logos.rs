//! The pictures that the printer keeps through power-off, and a way to store more.

use std::sync::Arc;

use eframe::egui::{Image, TextureHandle, TextureOptions, Ui, vec2};

use crate::engine::Snapshot;
use crate::gui::design::colour::PAPER;
use crate::gui::design::{ButtonWidget, Icon, Tone, ink, widgets};
use crate::gui::message::{FilePurpose, Message, Outbox, PrintJob};
use crate::gui::samples::stored_pictures;
use crate::gui::state::sentence;
use crate::printer::LogoSlot;
use crate::raster::{Bitmap, Rect};
use crate::units::Dots;

/// A preview shows at most this much each way, since it must fit in a texture.
const MAX_PREVIEW_SIZE: Dots = Dots(2048);

pub struct Logos {
    slot: String,
    previews: Vec<Preview>,
}

struct Preview {
    dots: Arc<Bitmap>,
    texture: TextureHandle,
}

impl Default for Logos {
    fn default() -> Self {
        Self {
            slot: "1".into(),
            previews: Vec::new(),
        }
    }
}

impl Logos {
    pub fn show(&mut self, ui: &mut Ui, snapshot: &Snapshot, outbox: &Outbox) {
        let profile = &snapshot.profile;
        let mut last_frame = std::mem::take(&mut self.previews);
        for picture in stored_pictures(&snapshot.state.nv, snapshot.state.config.emulation) {
            let known = last_frame
                .iter()
                .position(|preview| Arc::ptr_eq(&preview.dots, &picture.dots));
            let preview = match known {
                Some(index) => Some(last_frame.swap_remove(index)),
                None => Preview::new(ui, &picture.dots),
            };
            widgets::card(ui, Tone::Neutral, |ui| {
                let dots = &picture.dots;
                let name = |ui: &mut Ui| {
                    ui.label(format!(
                        "{}, {} × {}",
                        picture.name,
                        dots.width(),
                        dots.height()
                    ));
                };
                widgets::split_row(ui, name, |ui| {
                    let print = ButtonWidget::new("Print").name(format!("Print {}", picture.name));
                    if ui.add(print.link().small()).clicked() {
                        outbox.send(Message::Print(PrintJob::Bytes(picture.job.clone())));
                    }
                });
                if let Some(preview) = &preview {
                    let image = Image::new(&preview.texture)
                        .bg_fill(PAPER)
                        .alt_text(&picture.name);
                    ui.add(image.max_size(vec2(ui.available_width(), 200.0)));
                }
            });
            if let Some(preview) = preview {
                self.previews.push(preview);
            }
        }

        if profile.has_command("FS p") {
            self.show_loader(ui, profile.has_command("GS ( L"), outbox);
        } else if let Some(free) = snapshot.state.free_user_memory {
            let all = profile.memory.download_images;
            let forms = "Forms are recorded between FS Q and FS R, and appear here.";
            widgets::hint(
                ui,
                format!("{free} of {all} bytes of user memory are free. {forms}"),
            );
        } else if self.previews.is_empty() {
            widgets::hint(ui, "No picture can be stored in this model from here.");
        }
    }

    fn show_loader(&mut self, ui: &mut Ui, has_keys: bool, outbox: &Outbox) {
        ui.horizontal(|ui| {
            if ui
                .add(ButtonWidget::new("Store a picture…").icon(Icon::PICTURE))
                .clicked()
            {
                match self.slot.trim().parse::<LogoSlot>() {
                    Ok(slot) => outbox.ask_for_file(FilePurpose::Logo(slot)),
                    Err(error) => outbox.send(Message::Trouble(sentence(&error.to_string()))),
                }
            }
            ui.label("in slot");
            ui.add(widgets::text_field(&mut self.slot, "").desired_width(52.0))
                .accessible_name("Slot");
        });
        let keys = if has_keys {
            ", and keys of two characters with GS ( L"
        } else {
            ""
        };
        widgets::hint(ui, format!("Slots 1 to 255 print with FS p{keys}."));
    }
}

impl Preview {
    fn new(ui: &Ui, dots: &Arc<Bitmap>) -> Option<Self> {
        let shown = dots
            .bounds()
            .intersection(&Rect::sized(MAX_PREVIEW_SIZE, MAX_PREVIEW_SIZE))?;
        let picture = ink::picture(&dots.cropped(shown), ink::FULL_SIZE);
        Some(Self {
            dots: dots.clone(),
            texture: ui
                .ctx()
                .load_texture("logo", picture, TextureOptions::LINEAR),
        })
    }
}
