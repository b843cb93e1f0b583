//! Takes the TCP segments out of a pcap or pcapng file.

use std::net::{IpAddr, SocketAddr};

use etherparse::{LaxNetSlice, LaxSlicedPacket, SlicedPacket, TransportSlice};
use pcap_parser::{Block, Linktype};

use super::CaptureError;

pub const PCAPNG_MAGIC: &[u8] = b"\x0A\x0D\x0D\x0A";

/// One TCP packet.
pub struct Segment<'a> {
    pub sender: SocketAddr,
    pub receiver: SocketAddr,
    pub sequence: u32,
    /// Whether the SYN flag is set.
    pub opens: bool,
    /// Whether the FIN flag is set.
    pub closes: bool,
    pub payload: &'a [u8],
    /// Whether the capture kept only the start of the payload.
    pub is_cut_short: bool,
}

/// A packet as it was captured, with the header of its link.
struct Frame<'a> {
    link: Linktype,
    bytes: &'a [u8],
}

/// The TCP segments, in the order that they were captured.
pub fn segments(capture: &[u8]) -> Result<Vec<Segment<'_>>, CaptureError> {
    let frames = if capture.starts_with(PCAPNG_MAGIC) {
        pcapng_frames(capture)?
    } else {
        pcap_frames(capture)?
    };
    let segments: Vec<_> = frames.iter().filter_map(Frame::segment).collect();
    match frames.first() {
        Some(frame) if segments.is_empty() && frame.header_length().is_none() => {
            Err(CaptureError::LinkType(frame.link.0))
        }
        _ => Ok(segments),
    }
}

/// Whether the bytes are a TCP packet with its headers, as Wireshark and tcpdump show one.
pub fn is_whole_packet(bytes: &[u8]) -> bool {
    let readings = [
        SlicedPacket::from_ethernet(bytes),
        SlicedPacket::from_ip(bytes),
    ];
    readings
        .into_iter()
        .flatten()
        .any(|packet| matches!(packet.transport, Some(TransportSlice::Tcp(_))))
}

fn pcap_frames(capture: &[u8]) -> Result<Vec<Frame<'_>>, CaptureError> {
    let (mut rest, header) =
        pcap_parser::parse_pcap_header(capture).map_err(|_| CaptureError::Damaged(0))?;
    let mut frames = Vec::new();
    while !rest.is_empty() {
        let parsed = if header.is_bigendian() {
            pcap_parser::parse_pcap_frame_be(rest)
        } else {
            pcap_parser::parse_pcap_frame(rest)
        };
        let (after, frame) =
            parsed.map_err(|_| CaptureError::Damaged(capture.len() - rest.len()))?;
        frames.push(Frame {
            link: header.network,
            bytes: frame.data,
        });
        rest = after;
    }
    Ok(frames)
}

fn pcapng_frames(capture: &[u8]) -> Result<Vec<Frame<'_>>, CaptureError> {
    let mut frames = Vec::new();
    let mut interfaces = Vec::new();
    let mut is_big_endian = false;
    let mut rest = capture;
    while !rest.is_empty() {
        let damaged = CaptureError::Damaged(capture.len() - rest.len());
        let parsed = if is_big_endian {
            pcap_parser::parse_block_be(rest)
        } else {
            pcap_parser::parse_block_le(rest)
        };
        let (after, block) = parsed.map_err(|_| damaged.clone())?;
        rest = after;

        let (interface, padded, length) = match block {
            Block::SectionHeader(section) => {
                is_big_endian = section.big_endian();
                interfaces.clear();
                continue;
            }
            Block::InterfaceDescription(interface) => {
                interfaces.push(interface.linktype);
                continue;
            }
            Block::EnhancedPacket(packet) => (packet.if_id, packet.data, packet.caplen),
            Block::SimplePacket(packet) => (0, packet.data, packet.origlen),
            _ => continue,
        };
        frames.push(Frame {
            link: *interfaces.get(interface as usize).ok_or(damaged)?,
            bytes: padded.get(..length as usize).unwrap_or(padded),
        });
    }
    Ok(frames)
}

impl<'a> Frame<'a> {
    /// The bytes before the IP header, not counting VLAN tags. None on a link that does not carry IP.
    fn header_length(&self) -> Option<usize> {
        match self.link {
            Linktype::ETHERNET => Some(14),
            Linktype::NULL | Linktype::LOOP => Some(4),
            Linktype::LINUX_SLL => Some(16),
            Linktype::LINUX_SLL2 => Some(20),
            Linktype::RAW | Linktype::IPV4 | Linktype::IPV6 => Some(0),
            _ => None,
        }
    }

    fn segment(&self) -> Option<Segment<'a>> {
        // The lax readers accept the length of 0 that a network card's offloading leaves in the IP header.
        let packet = if self.link == Linktype::ETHERNET {
            LaxSlicedPacket::from_ethernet(self.bytes).ok()?
        } else {
            LaxSlicedPacket::from_ip(self.bytes.get(self.header_length()?..)?).ok()?
        };
        let network = packet.net?;
        let (from, to): (IpAddr, IpAddr) = match &network {
            LaxNetSlice::Ipv4(ip) => (
                ip.header().source_addr().into(),
                ip.header().destination_addr().into(),
            ),
            LaxNetSlice::Ipv6(ip) => (
                ip.header().source_addr().into(),
                ip.header().destination_addr().into(),
            ),
            LaxNetSlice::Arp(_) => return None,
        };
        let TransportSlice::Tcp(tcp) = packet.transport? else {
            return None;
        };
        Some(Segment {
            sender: SocketAddr::new(from, tcp.source_port()),
            receiver: SocketAddr::new(to, tcp.destination_port()),
            sequence: tcp.sequence_number(),
            opens: tcp.syn(),
            closes: tcp.fin(),
            // A reset may carry a reason, which the receiver never reads as data.
            payload: if tcp.rst() { &[] } else { tcp.payload() },
            is_cut_short: network.ip_payload_ref()?.incomplete,
        })
    }
}
