//! The things that a timeline records. Both the control API and the database use their JSON, so kinds and fields may be
//! added, but never renamed or removed.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::paper::{Cut, EventKind};
use crate::text::{harmless, on_off, plural};

/// Who sent something. Both fields are empty for paper that a button or the printer itself caused.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct JobSender {
    /// The kind of link, such as `tcp`.
    pub link: String,
    /// An address, a port's path or a file's name.
    #[serde(rename = "client")]
    pub name: String,
}

impl JobSender {
    /// Whether the two differ at most in their TCP port, which a host picks anew for each connection.
    pub(super) fn is_same_host(&self, other: &Self) -> bool {
        self.link == other.link && self.host() == other.host()
    }

    fn host(&self) -> &str {
        match self.name.rsplit_once(':') {
            Some((host, port)) if port.parse::<u16>().is_ok() => host,
            _ => &self.name,
        }
    }
}

impl fmt::Display for JobSender {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.name.is_empty() {
            f.write_str("the printer")
        } else {
            f.write_str(&harmless(&self.name))
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Activity {
    Started {
        model: String,
    },
    Connected {
        #[serde(flatten)]
        client: JobSender,
    },
    Disconnected {
        #[serde(flatten)]
        client: JobSender,
        /// How many bytes the client sent.
        bytes: u64,
    },
    Status {
        #[serde(flatten)]
        client: JobSender,
        /// The command, such as `DLE EOT 4`.
        asked: String,
        /// In hex.
        reply: String,
        /// The reply in words, such as `paper out`.
        answer: String,
    },
    Receipt {
        number: u64,
        #[serde(flatten)]
        client: JobSender,
        cut: Cut,
        warnings: usize,
    },
    Fault {
        fault: String,
    },
    Cleared {
        fault: String,
    },
    Power {
        on: bool,
    },
    Drawer {
        pin: u8,
        on_ms: u32,
        off_ms: u32,
    },
    Buzzer {
        beeps: u8,
        on_ms: u32,
    },
    Presenter {
        action: String,
    },
    Setting {
        key: String,
        value: String,
    },
    Model {
        model: String,
    },
    Notice {
        /// An entry's JSON gives this as its `message`.
        #[serde(rename = "notice")]
        message: String,
    },
    Erased,
}

impl Activity {
    /// Returns `None` for a cut, which the receipt's own entry covers.
    pub fn of_event(event: EventKind) -> Option<Self> {
        match event {
            EventKind::Cut { .. } => None,
            EventKind::Drawer(pulse) => Some(Self::Drawer {
                pin: pulse.pin,
                on_ms: pulse.on_ms.0,
                off_ms: pulse.off_ms.0,
            }),
            EventKind::Buzzer(beep) => Some(Self::Buzzer {
                beeps: beep.count,
                on_ms: beep.on_ms.0,
            }),
            EventKind::Presenter { action } => Some(Self::Presenter {
                action: json_name(&action),
            }),
        }
    }

    pub fn client(&self) -> Option<&JobSender> {
        match self {
            Self::Connected { client }
            | Self::Disconnected { client, .. }
            | Self::Status { client, .. }
            | Self::Receipt { client, .. } => Some(client),
            _ => None,
        }
    }

    /// The number of the receipt that it is about.
    pub fn receipt(&self) -> Option<u64> {
        match self {
            Self::Receipt { number, .. } => Some(*number),
            _ => None,
        }
    }
}

/// The name by which JSON knows a plain enum's value, such as `paper-out`.
pub fn json_name(value: &impl Serialize) -> String {
    match serde_json::to_value(value) {
        Ok(serde_json::Value::String(name)) => name,
        _ => String::new(),
    }
}

impl fmt::Display for Activity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Started { model } => write!(f, "Started as {model}"),
            Self::Connected { client } => write!(f, "{client} connected"),
            Self::Disconnected { client, bytes } => {
                let sent = plural(*bytes as usize, "byte");
                write!(f, "{client} disconnected after {sent}")
            }
            Self::Status {
                client,
                asked,
                answer,
                ..
            } => write!(f, "{client} asked {asked}: {answer}"),
            Self::Receipt {
                number,
                client,
                warnings,
                ..
            } => {
                write!(f, "Receipt {number} from {client}")?;
                if *warnings > 0 {
                    write!(f, ", with {}", plural(*warnings, "warning"))?;
                }
                Ok(())
            }
            Self::Fault { fault } => write!(f, "Fault: {}", fault.replace('-', " ")),
            Self::Cleared { fault } => write!(f, "Cleared: {}", fault.replace('-', " ")),
            Self::Power { on } => write!(f, "Switched {}", on_off(*on)),
            Self::Drawer { pin, on_ms, .. } => {
                write!(f, "Drawer pulse on pin {pin}, for {on_ms} ms")
            }
            Self::Buzzer { beeps, on_ms } => {
                let beeps = plural(usize::from(*beeps), "beep");
                write!(f, "Buzzer: {beeps} of {on_ms} ms")
            }
            Self::Presenter { action } => write!(f, "Ticket {action}"),
            Self::Setting { key, value } => write!(f, "Set {key} to {value}"),
            Self::Model { model } => write!(f, "Changed the model to {model}"),
            Self::Notice { message } => f.write_str(message),
            Self::Erased => f.write_str("The receipts and the timeline were erased"),
        }
    }
}
