//! Puts the segments of one direction of a TCP connection in order, and drops the repeats.

use std::net::SocketAddr;

use super::CaptureError;
use super::packets::Segment;

/// The payload of one segment.
#[derive(Clone, Copy)]
struct Part<'a> {
    /// Counted from the first segment that was captured, so a late one may be negative.
    position: i64,
    bytes: &'a [u8],
}

pub struct Stream<'a> {
    pub sender: SocketAddr,
    pub receiver: SocketAddr,
    /// The sequence number of position 0.
    origin: u32,
    /// Whether the capture has the start of the connection, so that the data must begin at position 0.
    has_opening: bool,
    /// The data is known to reach at least this position.
    least_end: Option<i64>,
    parts: Vec<Part<'a>>,
}

impl<'a> Stream<'a> {
    pub fn starting_with(segment: &Segment<'a>) -> Self {
        let mut stream = Self {
            sender: segment.sender,
            receiver: segment.receiver,
            origin: first_data_sequence(segment),
            has_opening: segment.opens,
            least_end: None,
            parts: Vec::new(),
        };
        stream.add(segment);
        stream
    }

    /// Whether the segment belongs to this connection, and not to a new one that the client opens from the same port.
    pub fn is_continued_by(&self, segment: &Segment<'_>) -> bool {
        !segment.opens || first_data_sequence(segment) == self.origin
    }

    pub fn add(&mut self, segment: &Segment<'a>) {
        // Sequence numbers wrap round, so only their difference counts.
        let distance = first_data_sequence(segment).wrapping_sub(self.origin);
        let position = i64::from(distance.cast_signed());
        if segment.closes || segment.is_cut_short {
            // A segment that was cut short had at least one more byte than the capture kept.
            let end = position + segment.payload.len() as i64 + i64::from(segment.is_cut_short);
            self.least_end = self.least_end.max(Some(end));
        }
        if !segment.payload.is_empty() {
            self.parts.push(Part {
                position,
                bytes: segment.payload,
            });
        }
    }

    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    pub fn first_payload(&self) -> &'a [u8] {
        let first = self.parts.iter().min_by_key(|part| part.position);
        first.map_or(&[], |part| part.bytes)
    }

    pub fn reassemble(&self) -> Result<Vec<u8>, CaptureError> {
        let mut parts = self.parts.clone();
        parts.sort_by_key(|part| part.position);
        let mut next = match parts.first() {
            Some(first) if !self.has_opening => first.position,
            _ => 0,
        };

        let mut bytes = Vec::new();
        let gap = |received| CaptureError::Gap {
            sender: self.sender,
            received,
        };
        for part in parts {
            let repeated = usize::try_from(next - part.position).map_err(|_| gap(bytes.len()))?;
            let new = part.bytes.get(repeated..).unwrap_or_default();
            bytes.extend_from_slice(new);
            next += new.len() as i64;
        }
        if self.least_end.is_some_and(|end| next < end) {
            return Err(gap(bytes.len()));
        }
        Ok(bytes)
    }
}

/// The sequence number of the segment's first byte of data. A SYN takes up one number before it.
fn first_data_sequence(segment: &Segment<'_>) -> u32 {
    segment.sequence.wrapping_add(u32::from(segment.opens))
}
