//! The smallest program that prints, for each way in and each common library.
//!
//! In a template, `{address}`, `{host}` and `{port}` stand for where the link is open, and `{job}` for
//! a short job in the model's language, with `\x` escapes.

use crate::gui::samples::hello;
use crate::profile::{Config, Emulation, Profile, WebProtocol};
use crate::station::LinkKind;

pub struct Snippet {
    pub title: &'static str,
    pub text: String,
    /// Whether the text is code, as opposed to steps for a person to follow.
    pub is_code: bool,
}

struct Template {
    title: &'static str,
    text: &'static str,
    kind: TemplateKind,
}

#[derive(PartialEq, Eq)]
enum TemplateKind {
    Code,
    /// Code for a library that writes ESC/POS.
    EscPos,
    Steps,
}

const fn code(title: &'static str, text: &'static str) -> Template {
    Template {
        title,
        text,
        kind: TemplateKind::Code,
    }
}

const fn library(title: &'static str, text: &'static str) -> Template {
    Template {
        title,
        text,
        kind: TemplateKind::EscPos,
    }
}

const fn steps(title: &'static str, text: &'static str) -> Template {
    Template {
        title,
        text,
        kind: TemplateKind::Steps,
    }
}

const TCP: &[Template] = &[
    library(
        "python-escpos",
        r#"from escpos.printer import Network

printer = Network("{host}", {port})
printer.textln("Hello")
printer.cut()
printer.close()"#,
    ),
    library(
        "escpos-php",
        r#"use Mike42\Escpos\PrintConnectors\NetworkPrintConnector;
use Mike42\Escpos\Printer;

$printer = new Printer(new NetworkPrintConnector("{host}", {port}));
$printer->text("Hello\n");
$printer->cut();
$printer->close();"#,
    ),
    code(
        "Node",
        r#"import { connect } from "node:net";

// Latin-1 turns each character into one byte.
const job = Buffer.from("{job}", "latin1");
connect({port}, "{host}").end(job);"#,
    ),
    code(
        "C#",
        r#"using System.Net.Sockets;

using var printer = new TcpClient("{host}", {port});
printer.GetStream().Write(Convert.FromHexString("{hex}"));"#,
    ),
    code(
        "Java",
        r#"try (var printer = new java.net.Socket("{host}", {port})) {
    var job = java.util.HexFormat.of().parseHex("{hex}");
    printer.getOutputStream().write(job);
}"#,
    ),
    code("Bash", r"printf '{job}' > /dev/tcp/{host}/{port}"),
    code(
        "CUPS",
        "lpadmin -p tillroll -E -v socket://{address} -m raw\nlp -d tillroll -o raw job.bin",
    ),
    steps(
        "Windows",
        "1. In Settings, open Printers & scanners, then Add device, then Add manually.
2. Choose to add a local or network printer with manual settings, and create a Standard TCP/IP Port.
3. Give {host} as its address, and untick the box that queries the printer.
4. Choose Custom, and set Raw, port {port}, with SNMP off.
5. Pick the driver Generic / Text Only, which passes raw jobs on unchanged.",
    ),
];

const VIRTUAL_PORT: &[Template] = &[
    library(
        "python-escpos",
        r#"from escpos.printer import Serial

printer = Serial("{address}")
printer.textln("Hello")
printer.cut()
printer.close()"#,
    ),
    code("Bash", r"printf '{job}' > {address}"),
];

const SERIAL: &[Template] = &[code(
    "pyserial",
    r#"import serial

# Open the other end of the cable or pair, not {address}.
with serial.Serial("COM10", {baud}) as printer:
    printer.write(b"{job}")"#,
)];

const API: &[Template] = &[code(
    "curl",
    r"printf '{job}' | curl --data-binary @- http://{address}/print
curl http://{address}/receipts
curl -X POST http://{address}/actions/paper-out",
)];

const LPD: &[Template] = &[code(
    "CUPS",
    "lpadmin -p tillroll -E -v lpd://{address}/receipts -m raw\nlp -d tillroll -o raw job.bin",
)];

const RFC_2217: &[Template] = &[code(
    "pyserial",
    r#"import serial

with serial.serial_for_url("rfc2217://{address}", {baud}) as printer:
    printer.write(b"{job}")"#,
)];

const EPOS_PRINT: &[Template] = &[code(
    "JavaScript",
    r#"const job = `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>
  <epos-print xmlns="http://www.epson-pos.com/schemas/2011/03/epos-print">
    <text>Hello&#10;</text><cut/>
  </epos-print></s:Body></s:Envelope>`;
await fetch("{scheme}://{address}/cgi-bin/epos/service.cgi?devid=local_printer",
  { method: "POST", body: job });"#,
)];

const WEBPRNT: &[Template] = &[code(
    "Star's SDK",
    r#"const builder = new StarWebPrintBuilder();
const request = builder.createTextElement({ data: "Hello\n" })
  + builder.createCutPaperElement({ feed: true });
const url = "{scheme}://{address}/StarWebPRNT/SendMessage";
new StarWebPrintTrader({ url }).sendMessage({ request });"#,
)];

const STAR_STATUS: &[Template] = &[code(
    "Python",
    r#"import socket

with socket.create_connection(("{host}", {port})) as printer:
    printer.sendall(b"2" + bytes(50))
    print(printer.recv(11).hex(" "))"#,
)];

fn templates(kind: LinkKind, profile: &Profile) -> &'static [Template] {
    match kind {
        LinkKind::Tcp => TCP,
        LinkKind::VirtualPort => VIRTUAL_PORT,
        LinkKind::Serial => SERIAL,
        LinkKind::Web | LinkKind::WebTls if profile.web.contains(&WebProtocol::EposPrint) => {
            EPOS_PRINT
        }
        LinkKind::Web | LinkKind::WebTls => WEBPRNT,
        LinkKind::StarStatus => STAR_STATUS,
        LinkKind::Api => API,
        LinkKind::Lpd => LPD,
        LinkKind::Rfc2217 => RFC_2217,
        LinkKind::CloudPrnt | LinkKind::Forward => &[],
    }
}

pub fn for_link(kind: LinkKind, profile: &Profile, config: &Config, address: &str) -> Vec<Snippet> {
    let job = hello(profile, config);
    let scheme = if kind == LinkKind::WebTls {
        "https"
    } else {
        "http"
    };
    let (host, port) = address.rsplit_once(':').unwrap_or((address, ""));
    let values = [
        ("{job}", escaped(&job)),
        ("{hex}", crate::text::packed_hex(&job)),
        ("{baud}", config.line.baud.unwrap_or(9600).to_string()),
        ("{host}", host.trim_matches(['[', ']']).into()),
        ("{scheme}", scheme.into()),
        ("{port}", port.into()),
        ("{address}", address.into()),
    ];
    let mut snippets = Vec::new();
    for template in templates(kind, profile) {
        // These libraries cut with `GS V`, so they are no use to a model without it.
        let suits_libraries = config.emulation == Emulation::EscPos && profile.has_command("GS V");
        if template.kind == TemplateKind::EscPos && !suits_libraries {
            continue;
        }
        let mut text = template.text.to_owned();
        for (name, value) in &values {
            text = text.replace(name, value);
        }
        snippets.push(Snippet {
            title: template.title,
            text,
            is_code: template.kind != TemplateKind::Steps,
        });
    }
    snippets
}

/// Writes a job as the inside of a string literal that Python, JavaScript and `printf` all read alike.
fn escaped(job: &[u8]) -> String {
    let mut text = String::new();
    for &byte in job {
        match byte {
            b'\n' => text += "\\n",
            b'@' | b'A'..=b'Z' | b'a'..=b'z' => text.push(byte.into()),
            _ => text += &format!("\\x{byte:02x}"),
        }
    }
    text
}
