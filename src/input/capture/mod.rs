//! Packet captures: finds the TCP streams that went to the printer, and joins them in the order that they began.

mod packets;
mod stream;

use std::collections::{BTreeSet, HashMap};
use std::net::SocketAddr;

pub use self::packets::is_whole_packet;
use self::packets::{PCAPNG_MAGIC, Segment};
use self::stream::Stream;
use super::starts_with_command;

/// Printers take raw jobs on 9100, and print servers with several ports count up from there.
const RAW_PORTS: std::ops::RangeInclusive<u16> = 9100..=9109;
const LPD_PORT: u16 = 515;
const DLE: u8 = 0x10;

#[derive(Debug, Clone, thiserror::Error)]
pub enum CaptureError {
    #[error("it is not a pcap or pcapng file")]
    NotACapture,
    #[error("the capture is damaged or cut short at byte {0}; save it again")]
    Damaged(usize),
    #[error(
        "its packets are not from a network (link type {0}), as in a USB or Bluetooth capture; copy the job's bytes \
         out as hex"
    )]
    LinkType(i32),
    #[error("it holds no TCP stream to ports 9100 to 9109 or 515, and none that looks like a job")]
    NoJob,
    #[error(
        "it holds jobs for several printers ({0}); save the packets of one, with a filter on its address and port"
    )]
    SeveralPrinters(String),
    #[error(
        "bytes that {sender} sent are missing after the first {received}; capture again with whole packets \
         (tcpdump -s 0), and no filter that drops some"
    )]
    Gap { sender: SocketAddr, received: usize },
    #[error("the LPD job from {0} is not whole")]
    PartialLpdJob(SocketAddr),
}

/// Whether the bytes open as a pcap or pcapng file does.
pub fn is_capture(bytes: &[u8]) -> bool {
    if bytes.starts_with(PCAPNG_MAGIC) {
        // The byte-order mark follows the block's type and length.
        return matches!(
            bytes.get(8..12),
            Some([0x4D, 0x3C, 0x2B, 0x1A] | [0x1A, 0x2B, 0x3C, 0x4D])
        );
    }
    // A pcap file has either byte order, and counts time in microseconds or in nanoseconds.
    matches!(
        bytes,
        [0xD4, 0xC3, 0xB2, 0xA1, ..]
            | [0x4D, 0x3C, 0xB2, 0xA1, ..]
            | [0xA1, 0xB2, 0xC3, 0xD4, ..]
            | [0xA1, 0xB2, 0x3C, 0x4D, ..]
    )
}

/// All that was sent to the printer.
pub fn read(capture: &[u8]) -> Result<Vec<u8>, CaptureError> {
    if !is_capture(capture) {
        return Err(CaptureError::NotACapture);
    }
    let streams = into_streams(packets::segments(capture)?);
    let printer = find_printer(&streams)?;

    let mut job = Vec::new();
    for stream in streams.iter().filter(|stream| stream.receiver == printer) {
        let bytes = stream.reassemble()?;
        if printer.port() == LPD_PORT {
            let files = lpd_data_files(&bytes).ok_or(CaptureError::PartialLpdJob(stream.sender))?;
            job.extend(files);
        } else {
            job.extend(bytes);
        }
    }
    Ok(job)
}

/// One stream for each direction of each connection that carried data.
fn into_streams(segments: Vec<Segment<'_>>) -> Vec<Stream<'_>> {
    let mut streams: Vec<Stream<'_>> = Vec::new();
    let mut latest: HashMap<(SocketAddr, SocketAddr), usize> = HashMap::new();
    for segment in segments {
        let ends = (segment.sender, segment.receiver);
        match latest.get(&ends) {
            Some(&index) if streams[index].is_continued_by(&segment) => {
                streams[index].add(&segment)
            }
            _ => {
                latest.insert(ends, streams.len());
                streams.push(Stream::starting_with(&segment));
            }
        }
    }
    streams.retain(|stream| !stream.is_empty());
    streams
}

/// The printer is known by its port or, on any other port, by the commands that it is sent.
fn find_printer(streams: &[Stream<'_>]) -> Result<SocketAddr, CaptureError> {
    let has_printer_port = |stream: &Stream<'_>| {
        let port = stream.receiver.port();
        RAW_PORTS.contains(&port) || port == LPD_PORT
    };
    let has_commands = |stream: &Stream<'_>| {
        let start = stream.first_payload();
        // The status that a printer sends back can begin like a command, but is not as long as a job.
        starts_with_command(start) && (start[0] != DLE || start.len() > 4)
    };
    let receivers = |is_job: &dyn Fn(&Stream<'_>) -> bool| -> BTreeSet<SocketAddr> {
        let jobs = streams.iter().filter(|stream| is_job(stream));
        jobs.map(|stream| stream.receiver).collect()
    };

    let mut printers = receivers(&has_printer_port);
    if printers.is_empty() {
        printers = receivers(&has_commands);
    }
    if printers.is_empty() && streams.len() == 1 {
        printers = receivers(&|_| true);
    }
    if printers.len() > 1 {
        let names: Vec<_> = printers.iter().take(8).map(SocketAddr::to_string).collect();
        return Err(CaptureError::SeveralPrinters(names.join(", ")));
    }
    printers.pop_first().ok_or(CaptureError::NoJob)
}

/// RFC 1179: after the line that names the queue, each file is `CODE LENGTH NAME` on a line, its bytes, and a NUL.
fn lpd_data_files(stream: &[u8]) -> Option<Vec<u8>> {
    const RECEIVE_JOB: u8 = 2;
    const DATA_FILE: u8 = 3;

    let mut data = Vec::new();
    if stream.first() != Some(&RECEIVE_JOB) {
        return Some(data);
    }
    let mut rest = &stream[memchr::memchr(b'\n', stream)? + 1..];
    while let Some((&code, after_code)) = rest.split_first() {
        let (line, after_line) = after_code.split_at(memchr::memchr(b'\n', after_code)? + 1);
        let digits = line.split(|&byte| byte == b' ').next()?;
        let mut length = str::from_utf8(digits).ok()?.parse().ok()?;
        // A data file of length 0 runs to the end of the connection.
        if length == 0 && code == DATA_FILE {
            length = after_line.len();
        }
        let (file, after_file) = after_line.split_at_checked(length)?;
        if code == DATA_FILE {
            data.extend_from_slice(file);
        }
        rest = after_file.get(1..).unwrap_or_default();
    }
    Some(data)
}
