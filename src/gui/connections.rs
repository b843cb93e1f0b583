//! The ways in: what is open, how to change it, and who is connected.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use eframe::egui::{self, RichText, Ui};

use super::preferences::Wanted;
use super::request::{Outbox, Request, Tab};
use super::theme;
use crate::engine::{Handle, LinkKind, Snapshot};
use crate::link::{DEFAULT_TCP, LinkError, Listening, Network, SerialPort, VirtualPort};

type Opened<T> = Option<Result<T, LinkError>>;

pub struct Connections {
    wanted: Wanted,
    tcp: Opened<Listening>,
    http: Opened<Listening>,
    virtual_port: Opened<VirtualPort>,
    serial: Opened<SerialPort>,
    /// This machine's address on its network, for other devices.
    own_address: Option<IpAddr>,
    /// What is in the four text fields.
    typed: [String; 4],
    network: Network,
}

fn working<T>(opened: &Opened<T>) -> Option<&T> {
    opened.as_ref()?.as_ref().ok()
}

/// Closes before it opens, since the new one may want the same port.
fn reopen<T>(slot: &mut Opened<T>, changed: bool, open: impl FnOnce() -> Opened<T>) {
    if changed || working(slot).is_none() {
        *slot = None;
        *slot = open();
    }
}

impl Connections {
    pub fn new() -> Result<Self, LinkError> {
        let (wanted, typed) = Default::default();
        Ok(Self {
            wanted,
            tcp: None,
            http: None,
            virtual_port: None,
            serial: None,
            own_address: None,
            typed,
            network: Network::start()?,
        })
    }

    /// Returns what the user should be told.
    pub fn open(&mut self, wanted: Wanted, engine: &Handle) -> Vec<String> {
        let (old, network) = (std::mem::replace(&mut self.wanted, wanted.clone()), &self.network);
        reopen(&mut self.tcp, old.tcp != wanted.tcp, || {
            Some(network.listen_for_jobs(wanted.tcp.as_ref()?, engine.clone()))
        });
        reopen(&mut self.http, old.http != wanted.http, || {
            Some(crate::api::listen(network, wanted.http.as_ref()?, engine.clone()))
        });
        reopen(&mut self.serial, old.serial != wanted.serial, || {
            Some(SerialPort::open(wanted.serial.as_ref()?, engine.clone()))
        });
        let moved = (old.virtual_port, &old.link) != (wanted.virtual_port, &wanted.link);
        reopen(&mut self.virtual_port, moved, || {
            wanted.virtual_port.then(|| VirtualPort::open(wanted.link.as_deref(), engine.clone()))
        });
        let interfaces = if_addrs::get_if_addrs().unwrap_or_default();
        self.own_address = interfaces
            .iter()
            .filter(|interface| !interface.is_loopback())
            .map(if_addrs::Interface::ip)
            .find(IpAddr::is_ipv4);
        let link = wanted.link.map(|link| link.display().to_string());
        self.typed = [
            wanted.tcp.or(Some(DEFAULT_TCP.into())),
            link,
            wanted.serial,
            wanted.http.or(Some("127.0.0.1:9180".into())),
        ]
        .map(Option::unwrap_or_default);
        let exposed = [&self.tcp, &self.http].into_iter().filter_map(|opened| working(opened)?.exposure());
        self.errors().into_iter().flatten().map(ToString::to_string).chain(exposed).collect()
    }

    fn errors(&self) -> [Option<&LinkError>; 4] {
        fn error<T>(opened: &Opened<T>) -> Option<&LinkError> {
            opened.as_ref()?.as_ref().err()
        }
        [error(&self.tcp), error(&self.virtual_port), error(&self.serial), error(&self.http)]
    }

    /// Each open way in, with what to give the POS software.
    pub fn addresses(&self) -> Vec<(&'static str, String)> {
        let tcp = working(&self.tcp).map(|listening| listening.address);
        let everywhere = tcp.filter(|address| address.ip().is_unspecified());
        let all = [
            (
                "TCP",
                everywhere
                    .map(|address| (Ipv4Addr::LOCALHOST, address.port()).into())
                    .or(tcp)
                    .map(|address| address.to_string()),
            ),
            (
                "Tablet",
                everywhere.zip(self.own_address).map(|(address, own)| SocketAddr::new(own, address.port()).to_string()),
            ),
            ("COM port", working(&self.virtual_port).map(|port| port.path().display().to_string())),
            ("Serial", working(&self.serial).map(|port| port.device.to_string())),
            ("API", working(&self.http).map(|listening| format!("http://{}", listening.address))),
        ];
        all.into_iter().filter_map(|(name, address)| Some((name, address?))).collect()
    }

    pub fn summary(&self, ui: &mut Ui, outbox: &Outbox) {
        theme::section(ui, "Print to");
        for (name, address) in self.addresses() {
            let left = |ui: &mut Ui| {
                (
                    ui.add_sized([56.0, 20.0], egui::Label::new(RichText::new(name).small().weak())),
                    ui.monospace(&address),
                )
            };
            egui::Sides::new().shrink_left().truncate().show(ui, left, |ui| {
                if theme::named(ui.small_button("Copy"), format_args!("Copy the {name} address")).clicked() {
                    ui.ctx().copy_text(address.clone());
                }
            });
        }
        if (self.errors().iter().any(Option::is_some) || self.addresses().is_empty())
            && ui.button("A connection is not open…").clicked()
        {
            outbox.send(Request::Show(Some(Tab::Connections)));
        }
    }

    pub fn show(&mut self, ui: &mut Ui, snapshot: &Snapshot, outbox: &Outbox) {
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            self.editors(ui, outbox);
            theme::section(ui, "Connected now");
            let clients = snapshot.hosts.iter().filter(|(kind, _, has_turn)| *kind == LinkKind::Tcp || *has_turn);
            for (_, name, has_turn) in clients.clone().take(50) {
                ui.monospace(format!("{name}{}", if *has_turn { "  printing" } else { "" }));
            }
            theme::hint(
                ui,
                match clients.count() {
                    0 => "Nobody.".into(),
                    count => crate::words::plural(count, "client"),
                },
            );
        });
    }

    fn editors(&mut self, ui: &mut Ui, outbox: &Outbox) {
        let (errors, wanted) = (self.errors().map(|error| error.map(ToString::to_string)), &self.wanted);
        let kinds = [
            ("Listen on TCP", "TCP address", wanted.tcp.is_some()),
            ("Make a virtual COM port", "A link that keeps its name between runs", wanted.virtual_port),
            ("Use a serial port", "Serial device", wanted.serial.is_some()),
            ("Serve the control API", "API address", wanted.http.is_some()),
        ];
        let listening = working(&self.tcp).map(|listening| listening.address);
        for (index, ((title, field, mut on), (typed, error))) in
            kinds.into_iter().zip(self.typed.iter_mut().zip(errors)).enumerate()
        {
            let apply = theme::card(ui, theme::palette(ui).card, |ui| {
                let (mut apply, label) = (ui.checkbox(&mut on, title).changed(), theme::hint(ui, field));
                ui.horizontal(|ui| {
                    let edit = ui
                        .add(
                            egui::TextEdit::singleline(typed)
                                .background_color(theme::palette(ui).panel)
                                .desired_width(ui.available_width() - 130.0),
                        )
                        .labelled_by(label.id);
                    if theme::named(ui.button("Use"), format_args!("Use this {field}")).clicked()
                        || (edit.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)))
                    {
                        (on, apply) = (true, true);
                    }
                    if index == 2 {
                        ui.menu_button("Find…", |ui| {
                            found_port(ui).map(|port| (*typed, on, apply) = (port, true, true))
                        });
                    }
                });
                let mut open = listening.is_some_and(|address| !address.ip().is_loopback());
                if let Some(address) =
                    listening.filter(|_| index == 0 && ui.checkbox(&mut open, "Allow other devices").changed())
                {
                    (*typed, apply) = (
                        SocketAddr::from((
                            if open { Ipv4Addr::UNSPECIFIED } else { Ipv4Addr::LOCALHOST },
                            address.port(),
                        ))
                        .to_string(),
                        true,
                    );
                }
                error.iter().for_each(|error| _ = ui.colored_label(theme::palette(ui).warning, error));
                apply
            });
            if apply {
                let (mut wanted, text) =
                    (wanted.clone(), Some(typed.trim().to_owned()).filter(|text| on && !text.is_empty()));
                match index {
                    0 => wanted.tcp = text,
                    1 => (wanted.virtual_port, wanted.link) = (on, text.map(Into::into)),
                    2 => wanted.serial = text,
                    _ => wanted.http = text,
                }
                outbox.send(Request::Connect(wanted));
            }
        }
    }
}

fn found_port(ui: &mut Ui) -> Option<String> {
    let ports = serialport::available_ports().unwrap_or_default();
    if ports.is_empty() {
        ui.label("No serial port was found.");
    }
    ports
        .into_iter()
        .fold(None, |chosen, port| if ui.button(&port.port_name).clicked() { Some(port.port_name) } else { chosen })
}
