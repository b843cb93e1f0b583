//! The receive buffer, where bytes wait until the language reads them.

use crate::profile::BufferSpec;

#[derive(Debug, Default)]
pub struct ReceiveBuffer {
    bytes: Vec<u8>,
    /// The index of the first unread byte.
    start: usize,
    /// The least length of the command at the front, once that is known to be incomplete. Its
    /// bytes do not count against the buffer's size, since a real printer has taken them out.
    needed: usize,
    /// How many bytes remain of a command that is too long to keep.
    skipping: usize,
}

impl ReceiveBuffer {
    pub fn unread(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    /// How full the buffer is, in bytes.
    pub fn level(&self) -> usize {
        self.unread().len().saturating_sub(self.needed)
    }

    pub fn room(&self, spec: BufferSpec) -> usize {
        (spec.bytes + self.needed).saturating_sub(self.unread().len())
    }

    /// Whether the host is asked to wait. Once the printer is busy, it stays so until the level falls to `ready_at`.
    pub fn is_busy(&self, spec: BufferSpec, was_busy: bool) -> bool {
        let level = self.level();
        level >= spec.busy_at || (was_busy && level > spec.ready_at)
    }

    /// Whether the buffer is empty, or holds only the start of a command.
    pub fn needs_more_bytes(&self) -> bool {
        let unread = self.unread();
        unread.is_empty() || unread.len() < self.needed
    }

    pub fn is_mid_command(&self) -> bool {
        self.skipping > 0 || (self.needs_more_bytes() && !self.unread().is_empty())
    }

    /// The least number of bytes that would finish the command at the front.
    pub fn missing(&self) -> usize {
        self.skipping + self.needed.saturating_sub(self.unread().len())
    }

    pub fn push(&mut self, bytes: &[u8], spec: BufferSpec, seven_bits: bool) {
        self.bytes.drain(..self.start);
        self.start = 0;
        if self.bytes.is_empty() {
            // One large command, such as a picture, can grow the vector far past the buffer's size. Give that back.
            self.bytes.shrink_to(4 * spec.bytes);
        }
        if seven_bits {
            self.bytes.extend(bytes.iter().map(|byte| byte & 0x7F));
        } else {
            self.bytes.extend_from_slice(bytes);
        }
    }

    pub fn advance(&mut self, count: usize) {
        self.start += count;
        self.needed = 0;
        self.skipping = self.skipping.saturating_sub(count);
    }

    /// Notes that the command at the front is at least this long.
    pub fn wait_for(&mut self, length: usize) {
        self.needed = length;
    }

    pub fn skipping(&self) -> usize {
        self.skipping
    }

    pub fn start_skipping(&mut self, count: usize) {
        self.skipping = count;
    }

    /// Empties the buffer, and returns what was unread.
    pub fn take_unread(&mut self) -> Vec<u8> {
        self.needed = 0;
        self.skipping = 0;
        self.bytes.split_off(self.start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SPEC: BufferSpec = BufferSpec {
        bytes: 10,
        busy_at: 8,
        ready_at: 2,
    };

    #[test]
    fn a_command_longer_than_the_buffer_gets_room_to_finish() {
        let mut buffer = ReceiveBuffer::default();
        buffer.push(&[0; 10], SPEC, false);
        assert_eq!(buffer.room(SPEC), 0);
        buffer.wait_for(25);
        assert!(buffer.is_mid_command());
        assert_eq!((buffer.level(), buffer.missing()), (0, 15));
        assert_eq!(buffer.room(SPEC), 25);
    }

    #[test]
    fn busy_lasts_until_the_buffer_has_drained_to_the_lower_limit() {
        let mut buffer = ReceiveBuffer::default();
        buffer.push(&[0; 8], SPEC, false);
        assert!(buffer.is_busy(SPEC, false));
        buffer.advance(5);
        assert!(buffer.is_busy(SPEC, true) && !buffer.is_busy(SPEC, false));
        buffer.advance(1);
        assert!(!buffer.is_busy(SPEC, true));
    }

    #[test]
    fn seven_data_bits_lose_the_top_bit() {
        let mut buffer = ReceiveBuffer::default();
        buffer.push(b"\xE9", SPEC, true);
        assert_eq!(buffer.unread(), b"i");
    }
}
