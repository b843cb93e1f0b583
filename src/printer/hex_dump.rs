//! Hex dump mode, in which the printer prints the bytes that it receives instead of obeying them.

use crate::device::Device;
use crate::profile::Service;
use crate::text::hex;
use crate::units::Offset;

const MOST_BYTES_PER_LINE: usize = 16;

#[derive(Debug, Default)]
pub struct HexDump {
    /// The bytes of the line that is not yet full.
    line: Vec<u8>,
}

impl HexDump {
    pub fn start(&mut self, device: &mut Device) {
        self.line.clear();
        device.hardware.set_service(Some(Service::HexDump));
        for line in ["Hexadecimal Dump", "Switch the printer off to end it.", ""] {
            device.print_message(line);
        }
    }

    pub fn add(&mut self, byte: u8, device: &mut Device) {
        device.recorder.consume(&[byte]);
        self.line.push(byte);
        if self.line.len() >= bytes_per_line(device) {
            self.flush(device);
        }
    }

    /// Prints the bytes so far, even if they do not fill a line.
    pub fn flush(&mut self, device: &mut Device) {
        if self.line.is_empty() {
            return;
        }
        let bytes = std::mem::take(&mut self.line);
        let end = device.recorder.offset();
        let start = end.saturating_sub(bytes.len() as Offset);
        device.recorder.set_command_bytes(start..end);

        let width = 3 * bytes_per_line(device);
        let mut line = format!("{:width$} ", hex(&bytes));
        for byte in bytes {
            let is_printable = (b' '..=b'~').contains(&byte);
            line.push(if is_printable { byte.into() } else { '.' });
        }
        device.print_message(&line);
    }
}

/// Each byte takes three columns as hex and one as text, and one more column separates the hex from the text. The
/// result is rounded down to an even number.
fn bytes_per_line(device: &Device) -> usize {
    let fitting = device.composer.plain_columns().saturating_sub(1) / 4;
    fitting.clamp(1, MOST_BYTES_PER_LINE) / 2 * 2
}
