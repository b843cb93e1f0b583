//! The names that printer manuals give to control characters.

/// The names of the bytes from 00h to 20h.
const NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

/// The byte that a name such as `ESC` stands for.
pub fn control_code(name: &str) -> Option<u8> {
    let index = NAMES.iter().position(|&known| known == name)?;
    u8::try_from(index).ok()
}

pub fn control_name(byte: u8) -> Option<&'static str> {
    NAMES.get(usize::from(byte)).copied()
}
