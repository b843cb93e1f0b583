//! The serial ports of this machine, with com0com's listed as the pairs that they are.

use eframe::egui::Ui;
use serialport::{SerialPortInfo, SerialPortType};

use crate::gui::design::widgets::{self, MenuItem};
use crate::gui::design::{ButtonWidget, Icon};

#[derive(Clone)]
struct Port {
    name: String,
    note: String,
}

/// A menu of the ports. Returns the one that was chosen.
pub fn show(ui: &mut Ui) -> Option<String> {
    let id = ui.scope_id().with("ports");
    let button = ui.add(
        ButtonWidget::new("Find a port")
            .icon(Icon::SEARCH)
            .menu()
            .small(),
    );
    if button.clicked() {
        // Asking the system takes too long for every frame.
        ui.data_mut(|data| data.insert_temp(id, find()));
    }
    let mut chosen = None;
    widgets::fill_menu(eframe::egui::Popup::menu(&button), 380.0, |ui| {
        let ports: Vec<Port> = ui.data(|data| data.get_temp(id)).unwrap_or_default();
        if ports.is_empty() {
            widgets::menu_section(ui, "No serial port was found");
        }
        for port in &ports {
            if MenuItem::new(&port.name)
                .icon(Icon::CONNECT)
                .note(&port.note)
                .show(ui)
            {
                chosen = Some(port.name.clone());
            }
        }
    });
    if cfg!(windows) {
        let advice = "Windows has no virtual COM ports of its own. Install com0com and make a pair, \
            such as COM10 and COM11. Choose one end here, and give the other to the POS software.";
        widgets::hint(ui, advice);
    }
    chosen
}

fn find() -> Vec<Port> {
    let mut ports = Vec::new();
    for [one, other] in crate::os::com0com_pairs() {
        for (own, far) in [(&one, &other), (&other, &one)] {
            ports.push(Port {
                name: own.clone(),
                note: format!("com0com: give {far} to the POS"),
            });
        }
    }
    for found in serialport::available_ports().unwrap_or_default() {
        if !ports.iter().any(|port| port.name == found.port_name) {
            ports.push(Port {
                note: product(&found),
                name: found.port_name,
            });
        }
    }
    ports
}

fn product(port: &SerialPortInfo) -> String {
    match &port.port_type {
        SerialPortType::UsbPort(usb) => usb.product.clone().unwrap_or_else(|| "USB".into()),
        SerialPortType::BluetoothPort => "Bluetooth".into(),
        _ => String::new(),
    }
}
