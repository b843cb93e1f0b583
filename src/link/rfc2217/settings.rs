//! The settings of the port that an RFC 2217 client controls.

use std::ops::RangeInclusive;

use super::codes::control;

/// In bits.
pub const DATA_SIZES: RangeInclusive<u8> = 5..=8;
/// The codes for none, odd, even, mark and space.
pub const PARITIES: RangeInclusive<u8> = 1..=5;
/// The codes for one, two, and one and a half stop bits.
pub const STOP_SIZES: RangeInclusive<u8> = 1..=3;

/// What the client has set, each as its value in RFC 2217.
#[derive(Debug)]
pub struct PortSettings {
    /// Until the client sets one, the port runs at the printer's rate.
    pub baud: Option<u32>,
    pub data_size: u8,
    pub parity: u8,
    pub stop_size: u8,
    pub flow: u8,
    pub inbound_flow: u8,
    pub break_state: u8,
    pub dtr: u8,
    pub rts: u8,
    pub modem_state_mask: u8,
}

impl Default for PortSettings {
    /// Eight data bits, no parity and one stop bit, with both of the client's lines raised.
    fn default() -> Self {
        Self {
            baud: None,
            data_size: 8,
            parity: 1,
            stop_size: 1,
            flow: control::NO_FLOW,
            inbound_flow: control::NO_INBOUND_FLOW,
            break_state: control::BREAK_OFF,
            dtr: control::DTR_ON,
            rts: control::RTS_ON,
            modem_state_mask: u8::MAX,
        }
    }
}

impl PortSettings {
    /// Carries out `SET_CONTROL`. Returns the value now in force in the group that `value` belongs to.
    pub fn set_control(&mut self, value: u8) -> u8 {
        use control::*;
        let setting = match value {
            ASK_FLOW | NO_FLOW | XON_XOFF_FLOW | HARDWARE_FLOW | DCD_FLOW | DSR_FLOW => {
                &mut self.flow
            }
            ASK_BREAK | BREAK_ON | BREAK_OFF => &mut self.break_state,
            ASK_DTR | DTR_ON | DTR_OFF => &mut self.dtr,
            ASK_RTS | RTS_ON | RTS_OFF => &mut self.rts,
            ASK_INBOUND_FLOW
            | NO_INBOUND_FLOW
            | XON_XOFF_INBOUND_FLOW
            | HARDWARE_INBOUND_FLOW
            | DTR_INBOUND_FLOW => &mut self.inbound_flow,
            _ => return value,
        };
        if ![ASK_FLOW, ASK_BREAK, ASK_DTR, ASK_RTS, ASK_INBOUND_FLOW].contains(&value) {
            *setting = value;
        }
        *setting
    }
}

/// Takes the value if it is in range, and returns the one in force.
pub fn set_within(setting: &mut u8, value: u8, allowed: RangeInclusive<u8>) -> u8 {
    if allowed.contains(&value) {
        *setting = value;
    }
    *setting
}
