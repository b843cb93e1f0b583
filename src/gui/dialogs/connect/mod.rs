//! Connect: for each way in, a switch, its address, and a snippet to copy.

mod serial_ports;
mod snippets;
mod ways;

use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use eframe::egui::{Align, Label, Layout, Rect, RichText, ScrollArea, Ui, UiBuilder, vec2};

use self::ways::Way;
use super::{DialogFlow, STAY, complain, scroll_height};
use crate::engine::ClientKind;
use crate::gui::design::{ButtonWidget, Icon, font, paint, palette, space, widgets};
use crate::gui::message::{Message, Outbox, ShopMessage};
use crate::gui::state::{LinkEntry, PrinterEntry};
use crate::station::LinkKind;
use crate::text::{harmless, plural};

const LIST_WIDTH: f32 = 262.0;

pub struct Connect {
    kind: LinkKind,
    /// What is in the address field, once the user has changed it.
    typed: Option<String>,
    /// An index into the way's snippets.
    snippet: usize,
    /// This machine's address on its network, for other devices.
    own_address: Option<IpAddr>,
}

impl Default for Connect {
    fn default() -> Self {
        let interfaces = if_addrs::get_if_addrs().unwrap_or_default();
        let mut addresses = interfaces.iter().map(if_addrs::Interface::ip);
        Self {
            kind: LinkKind::Tcp,
            typed: None,
            snippet: 0,
            own_address: addresses.find(|address| address.is_ipv4() && !address.is_loopback()),
        }
    }
}

impl Connect {
    pub fn show(&mut self, ui: &mut Ui, printer: &PrinterEntry, outbox: &Outbox) -> DialogFlow {
        let size = vec2(ui.available_width(), scroll_height(ui.ctx(), 30.0, 520.0));
        let (_, body) = ui.allocate_space(size);
        let (list, rest) =
            body.split_left_right_at_x(body.left() + LIST_WIDTH.min(body.width() * 0.38));
        let column = |ui: &mut Ui, name: &str, rect: Rect| {
            ui.new_child(
                UiBuilder::new()
                    .id_salt(name)
                    .max_rect(rect)
                    .layout(Layout::top_down(Align::Min)),
            )
        };
        ScrollArea::vertical().show(&mut column(ui, "ways", list), |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            let is_on = |kind: LinkKind| printer.link(kind).is_some();
            for way in ways::all(&printer.snapshot.profile, is_on) {
                self.show_row(ui, &way, printer.link(way.kind), outbox);
            }
        });
        let detail = rest.with_min_x(rest.left() + space::WIDE);
        ScrollArea::vertical().show(&mut column(ui, "way", detail), |ui| {
            self.show_way(ui, printer, outbox);
        });
        STAY
    }

    fn choose(&mut self, kind: LinkKind) {
        if std::mem::replace(&mut self.kind, kind) != kind {
            self.typed = None;
            self.snippet = 0;
        }
    }

    fn target(&self, way: &Way, link: Option<&LinkEntry>) -> String {
        let in_use = link.map(|link| link.target.clone());
        self.typed
            .clone()
            .or(in_use)
            .unwrap_or_else(|| way.suggestion.into())
    }

    fn open(&mut self, target: &str, outbox: &Outbox) {
        self.typed = Some(target.into());
        outbox.send(Message::Shop(ShopMessage::OpenLink {
            kind: self.kind,
            target: target.trim().into(),
        }));
    }

    fn show_row(&mut self, ui: &mut Ui, way: &Way, link: Option<&LinkEntry>, outbox: &Outbox) {
        let palette = palette(ui);
        let row = widgets::list_row(ui, 44.0, self.kind == way.kind, way.title);
        let (state, colour) = match link.map(|link| &link.endpoint) {
            Some(Ok(endpoint)) => (endpoint.to_string(), palette.muted),
            Some(Err(_)) => ("Could not be opened".into(), palette.warning),
            None => ("Off".into(), palette.muted),
        };
        let start = row.rect.left_center() + vec2(space::MEDIUM, 0.0);
        let width = row.rect.width() - 66.0;
        let medium = font::medium(font::BODY);
        paint::line_of_text(
            ui.painter(),
            start - vec2(0.0, 8.0),
            width,
            way.title,
            medium,
            palette.text,
        );
        let small = font::regular(font::SMALL);
        paint::line_of_text(
            ui.painter(),
            start + vec2(0.0, 9.0),
            width,
            &state,
            small,
            colour,
        );

        let rect =
            Rect::from_center_size(row.rect.right_center() - vec2(28.0, 0.0), vec2(34.0, 20.0));
        let mut corner = ui.new_child(UiBuilder::new().max_rect(rect));
        let switch = widgets::toggle(
            &mut corner,
            link.is_some(),
            &format!("Switch for {}", way.title),
        );
        if row.clicked() || switch.clicked() {
            self.choose(way.kind);
        }
        if switch.clicked() {
            let target = self.target(way, link);
            if link.is_some() {
                self.typed = Some(target);
                outbox.send(Message::Shop(ShopMessage::CloseLink(way.kind)));
            } else {
                self.open(&target, outbox);
            }
        }
    }

    fn show_way(&mut self, ui: &mut Ui, printer: &PrinterEntry, outbox: &Outbox) {
        let way = ways::describe(self.kind);
        let link = printer.link(self.kind);
        widgets::title(ui, way.title);
        ui.label(RichText::new(way.purpose).color(palette(ui).muted));
        self.show_target(ui, &way, link, outbox);
        if self.kind == LinkKind::Serial
            && let Some(port) = serial_ports::show(ui)
        {
            self.open(&port, outbox);
        }
        match link.map(|link| &link.endpoint) {
            Some(Err(error)) => complain(ui, error),
            Some(Ok(endpoint)) => {
                if let Some(address) = endpoint.socket() {
                    self.show_sharing(ui, address, outbox);
                }
            }
            None => {}
        }
        if let Some(path) = link.and_then(|link| link.certificate.as_ref()) {
            let button = ButtonWidget::new("Copy the certificate's path")
                .icon(Icon::COPY)
                .small();
            if ui
                .add(button)
                .on_hover_text(path.display().to_string())
                .clicked()
            {
                outbox.send(Message::CopyText(path.display().to_string()));
            }
        }
        if let Some(address) = link.and_then(LinkEntry::local_address) {
            self.show_snippets(ui, printer, &address, outbox);
        }
        if self.kind == LinkKind::Tcp {
            show_clients(ui, printer);
        }
    }

    fn show_target(&mut self, ui: &mut Ui, way: &Way, link: Option<&LinkEntry>, outbox: &Outbox) {
        ui.add_space(space::TIGHT);
        widgets::section(ui, way.field);
        let mut target = self.target(way, link);
        ui.horizontal(|ui| {
            let field = widgets::text_field(&mut target, way.placeholder)
                .desired_width(ui.available_width() - 110.0);
            let field = ui.add(field).accessible_name(way.field);
            if field.changed() {
                self.typed = Some(target.clone());
            }
            let is_open =
                link.is_some_and(|link| link.endpoint.is_ok() && link.target == target.trim());
            let button = if link.is_some() {
                ButtonWidget::new("Apply")
            } else {
                ButtonWidget::new("Turn on").primary()
            };
            if ui.add_enabled(!is_open, button).clicked() || widgets::entered(ui, &field) {
                self.open(&target, outbox);
            }
        });
    }

    fn show_sharing(&mut self, ui: &mut Ui, address: SocketAddr, outbox: &Outbox) {
        const LABEL: &str = "Allow other devices";
        let shared = !address.ip().is_loopback();
        ui.horizontal(|ui| {
            if widgets::toggle(ui, shared, LABEL).clicked() {
                let host = if shared {
                    Ipv4Addr::LOCALHOST
                } else {
                    Ipv4Addr::UNSPECIFIED
                };
                self.open(
                    &SocketAddr::from((host, address.port())).to_string(),
                    outbox,
                );
            }
            ui.label(LABEL);
            if address.ip().is_unspecified()
                && let Some(own) = self.own_address
            {
                let remote_address = SocketAddr::new(own, address.port()).to_string();
                if ui
                    .add(
                        ButtonWidget::new(&remote_address)
                            .icon(Icon::COPY)
                            .link()
                            .small(),
                    )
                    .clicked()
                {
                    outbox.send(Message::CopyText(remote_address));
                }
            }
        });
        if shared {
            complain(
                ui,
                "There is no login, so anyone on this network can use it.",
            );
        }
    }

    fn show_snippets(
        &mut self,
        ui: &mut Ui,
        printer: &PrinterEntry,
        address: &str,
        outbox: &Outbox,
    ) {
        let snippets = snippets::for_link(
            self.kind,
            &printer.snapshot.profile,
            &printer.snapshot.state.config,
            address,
        );
        let Some(snippet) = snippets.get(self.snippet).or(snippets.first()) else {
            return;
        };
        ui.add_space(space::SMALL);
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
            for (index, other) in snippets.iter().enumerate() {
                let tab = ButtonWidget::new(other.title)
                    .quiet()
                    .small()
                    .selected(other.title == snippet.title);
                if ui.add(tab).clicked() {
                    self.snippet = index;
                }
            }
        });
        widgets::well(ui, |ui| {
            let text = RichText::new(&snippet.text);
            ui.add(
                Label::new(if snippet.is_code {
                    text.monospace()
                } else {
                    text
                })
                .selectable(true),
            );
        });
        if ui
            .add(
                ButtonWidget::new("Copy the snippet")
                    .icon(Icon::COPY)
                    .primary(),
            )
            .clicked()
        {
            outbox.send(Message::CopyText(snippet.text.clone()));
        }
    }
}

fn show_clients(ui: &mut Ui, printer: &PrinterEntry) {
    const MOST_NAMED: usize = 5;
    let mut names = Vec::new();
    for client in &printer.snapshot.clients {
        if client.kind == ClientKind::Tcp {
            let doing = if client.has_turn { " (printing)" } else { "" };
            names.push(format!("{}{doing}", harmless(&client.label)));
        }
    }
    if !names.is_empty() {
        let named = names[..names.len().min(MOST_NAMED)].join(", ");
        widgets::hint(
            ui,
            format!("{} connected: {named}", plural(names.len(), "client")),
        );
    }
}
