//! Tells from a connection's first bytes that its client speaks a network protocol, and is not sending a raw job.

const HTTP_METHODS: [&[u8]; 9] = [
    b"GET ",
    b"POST ",
    b"PUT ",
    b"HEAD ",
    b"OPTIONS ",
    b"DELETE ",
    b"PATCH ",
    b"CONNECT ",
    b"PRI ",
];

/// A path this long is taken for HTTP before its line ends, so that a web page cannot hide behind a long address.
const LONGEST_UNDECIDED_PATH: usize = 200;

/// How far into a request its headers are searched.
const HEADER_BYTES: usize = 4096;

const LONGEST_LPD_QUEUE_NAME: usize = 64;

/// A protocol that clients speak to the raw port by mistake.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Protocol {
    Http,
    /// IPP travels in an HTTP request.
    Ipp,
    Lpd,
    Tls,
}

/// What the first bytes of a connection show.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Opening {
    Protocol(Protocol),
    /// More bytes could make it either. If none come, it is a job.
    Undecided,
    Job,
}

impl Protocol {
    /// The message of the `wrong-language` warning.
    pub fn advice(self) -> &'static str {
        match self {
            Self::Http => {
                "this is an HTTP request, but the raw port takes only the bytes of a job; send those over a plain TCP \
                 socket, or use --web for ePOS-Print and WebPRNT, or POST /print with --http"
            }
            Self::Ipp => {
                "this is an IPP request over HTTP, but the raw port takes only the bytes of a job; set the queue up as \
                 raw (socket://HOST:9100), or as LPD with --lpd"
            }
            Self::Lpd => {
                "this is an LPD request, but the raw port takes only the bytes of a job; set the sender's port to Raw, \
                 or listen for LPD with --lpd"
            }
            Self::Tls => {
                "this is a TLS handshake, as HTTPS begins, but the raw port takes only the bytes of a job; send those \
                 over a plain TCP socket, or use --web-tls for ePOS-Print and WebPRNT"
            }
        }
    }
}

impl Opening {
    /// `start` is all that has arrived so far.
    pub fn of(start: &[u8]) -> Self {
        match start {
            // A TLS handshake record starts with 16h, and then a version from 3.0 to 3.4.
            [] | [0x16] | [0x16, 0x03] => Self::Undecided,
            [0x16, 0x03, 0x00..=0x04, ..] => Self::Protocol(Protocol::Tls),
            [0x02, rest @ ..] => lpd_request(rest),
            _ => http_request(start),
        }
    }
}

/// RFC 1179: a job opens with 02, the queue's name and LF. The client then waits, or announces a file with 02 or 03.
fn lpd_request(after_code: &[u8]) -> Opening {
    let name_length = count_graphic(after_code, LONGEST_LPD_QUEUE_NAME);
    match &after_code[name_length..] {
        [] => Opening::Undecided,
        [b'\n'] | [b'\n', 0x02 | 0x03, ..] if name_length > 0 => Opening::Protocol(Protocol::Lpd),
        _ => Opening::Job,
    }
}

fn http_request(start: &[u8]) -> Opening {
    let Some(method) = HTTP_METHODS.iter().find(|method| start.starts_with(method)) else {
        if HTTP_METHODS.iter().any(|method| method.starts_with(start)) {
            return Opening::Undecided;
        }
        return Opening::Job;
    };

    let target = &start[method.len()..];
    let path_length = count_graphic(target, LONGEST_UNDECIDED_PATH);
    let after_path = &target[path_length..];
    let version = b" HTTP/";
    let has_long_path = path_length == LONGEST_UNDECIDED_PATH && target.starts_with(b"/");
    if has_long_path || after_path.starts_with(version) {
        let headers = start[..start.len().min(HEADER_BYTES)].to_ascii_lowercase();
        if memchr::memmem::find(&headers, b"application/ipp").is_some() {
            return Opening::Protocol(Protocol::Ipp);
        }
        return Opening::Protocol(Protocol::Http);
    }
    if version.starts_with(after_path) {
        Opening::Undecided
    } else {
        Opening::Job
    }
}

/// How many of the first bytes, up to `most`, are visible ASCII.
fn count_graphic(bytes: &[u8], most: usize) -> usize {
    let first = bytes.iter().take(most);
    first.take_while(|byte| byte.is_ascii_graphic()).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_request_is_never_taken_for_a_job_however_it_is_split() {
        let long = format!("POST /{} HTTP/1.1\r\n", "a".repeat(5000));
        let ipp = "POST /ipp/print HTTP/1.1\r\nContent-Type: Application/IPP\r\n\r\n";
        for (request, protocol) in [
            ("GET / HTTP/1.1\r\n\r\n", Protocol::Http),
            ("OPTIONS * HTTP/1.1\r\n", Protocol::Http),
            (&long, Protocol::Http),
            (ipp, Protocol::Ipp),
            ("\x02lp\n\x0247 cfA001till\n", Protocol::Lpd),
            ("\x16\x03\x01\x02\x00", Protocol::Tls),
        ] {
            let request = request.as_bytes();
            for length in 0..request.len() {
                assert_ne!(Opening::of(&request[..length]), Opening::Job);
            }
            assert_eq!(Opening::of(request), Opening::Protocol(protocol));
        }
    }

    #[test]
    fn a_receipt_may_open_with_the_same_words() {
        for job in [
            "GET ONE FREE\n",
            "POST OFFICE\n",
            "HEAD / TAIL\n",
            "\x02Total 7.50\n",
            "\x1B@",
        ] {
            assert_eq!(Opening::of(job.as_bytes()), Opening::Job, "{job}");
        }
    }
}
