//! The numbers of RFC 2217.

/// The Telnet options that are supported.
pub mod option {
    pub const BINARY: u8 = 0;
    pub const SUPPRESS_GO_AHEAD: u8 = 3;
    pub const COM_PORT: u8 = 44;
    pub const ALL: [u8; 3] = [BINARY, SUPPRESS_GO_AHEAD, COM_PORT];
}

/// The client's commands. The server's have the same numbers plus `SERVER_OFFSET`.
pub mod command {
    pub const SIGNATURE: u8 = 0;
    pub const SET_BAUD_RATE: u8 = 1;
    pub const SET_DATA_SIZE: u8 = 2;
    pub const SET_PARITY: u8 = 3;
    pub const SET_STOP_SIZE: u8 = 4;
    pub const SET_CONTROL: u8 = 5;
    pub const NOTIFY_MODEM_STATE: u8 = 7;
    pub const SUSPEND: u8 = 8;
    pub const RESUME: u8 = 9;
    pub const SET_LINE_STATE_MASK: u8 = 10;
    pub const SET_MODEM_STATE_MASK: u8 = 11;
    pub const PURGE: u8 = 12;
    pub const SERVER_OFFSET: u8 = 100;
}

/// The values of `SET_CONTROL`. Each group has one value that asks, and others that set.
pub mod control {
    pub const ASK_FLOW: u8 = 0;
    pub const NO_FLOW: u8 = 1;
    pub const XON_XOFF_FLOW: u8 = 2;
    pub const HARDWARE_FLOW: u8 = 3;
    pub const ASK_BREAK: u8 = 4;
    pub const BREAK_ON: u8 = 5;
    pub const BREAK_OFF: u8 = 6;
    pub const ASK_DTR: u8 = 7;
    pub const DTR_ON: u8 = 8;
    pub const DTR_OFF: u8 = 9;
    pub const ASK_RTS: u8 = 10;
    pub const RTS_ON: u8 = 11;
    pub const RTS_OFF: u8 = 12;
    pub const ASK_INBOUND_FLOW: u8 = 13;
    pub const NO_INBOUND_FLOW: u8 = 14;
    pub const XON_XOFF_INBOUND_FLOW: u8 = 15;
    pub const HARDWARE_INBOUND_FLOW: u8 = 16;
    pub const DCD_FLOW: u8 = 17;
    pub const DTR_INBOUND_FLOW: u8 = 18;
    pub const DSR_FLOW: u8 = 19;
}

/// The bits of the modem state.
pub mod modem {
    /// The bit that says that a line has just changed is this many places below the line's own bit.
    pub const CHANGE_SHIFT: u8 = 4;
    pub const NO_CHANGES: u8 = 0;
    pub const CTS: u8 = 0x10;
    pub const DSR: u8 = 0x20;
    pub const CARRIER: u8 = 0x80;
}
