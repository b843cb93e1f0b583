//! Jobs as people paste them.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tillroll::internals::{Form, command_prefixes, decode, mnemonic};

const JOB: &[u8] = b"\x1B@Total 7.50 ab cd ef\n\x1DVB\x00";

/// As it is, and as editors and shells would save it.
fn saved(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let wide =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    vec![
        text.into(),
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(text, u16::to_le_bytes),
        marked.into(),
    ]
}

#[test]
fn hex_in_each_of_its_forms() {
    let each = |form: fn(u8) -> String, separator| {
        JOB.iter()
            .copied()
            .map(form)
            .collect::<Vec<_>>()
            .join(separator)
    };
    for text in [
        each(|byte| format!("{byte:02x}"), " "),
        each(|byte| format!("{byte:02x}"), ""),
        each(|byte| format!("{byte:02x}"), "\n"),
        each(|byte| format!("{byte:02x}h"), "-"),
        each(|byte| format!("{byte:#04x}"), ""),
        format!("unsigned char job[] = {{\n{} // done\n}};\nunsigned int job_len = 26;", each(|byte| format!("{byte:#x}"), ", ")),
        "00000000: 1b40 546f 7461 6c20 372e 3530 2061 6220  .@Total 7.50 ab \n00000010: 6364 2065 660a 1d56 4200                 cd ef..VB.\n".into(),
        "00000000  1b 40 54 6f 74 61 6c 20  37 2e 35 30 20 61 62 20  |.@Total 7.50 ab |\n00000010  63 64 20 65 66 0a 1d 56  42 00                    |cd ef..VB.|\n0000001a\n".into(),
        "0000   1b 40 54 6f 74 61 6c 20 37 2e 35 30 20 61 62 20   .@Total 7.50 ab \n0010   63 64 20 65 66 0a 1d 56 42 00                     cd ef..VB.\n".into(),
        "00000000  1b 40 54 6f 74 61 6c 20  37 2e 35 30 20 61 62 20   .@Total  7.50 ab \n    00000000  16        .\n00000010  63 64 20 65 66 0a 1d 56  42 00                     cd ef..V B.\n".into(),
        "0000000 1b 40 54 6f 74 61 6c 20 37 2e 35 30 20 61 62 20\n0000020 63 64 20 65 66 0a 1d 56 42 00\n0000032\n".into(),
    ] {
        for bytes in [saved(&text), saved(&text.to_uppercase())].concat() {
            assert_eq!(decode(Form::Hex, bytes.clone()).unwrap(), JOB, "{text}");
            assert_eq!(decode(Form::Auto, bytes).unwrap(), JOB, "{text}");
        }
    }
}

#[test]
fn templates_logs_and_the_habits_of_single_languages() {
    for paste in [
        "val esc = \"\\u001B\"\nval s = \"${esc}@Hi\\n\"",
        "const esc = '\\x1B';\nfinal s = '$esc@Hi\\n';",
        "var s = \"\\x001B@Hi\\n\";",
        "string s = Convert.ToString((char)27) + \"@Hi\\n\";",
        "byteArrayOf(27, '@'.code.toByte(), 72, 105, 10)",
        "s = Chr(27) & \"@Hi\" & Chr(10) ' a greeting",
        "I/flutter (12345): [27, 64, 72, 105, 10]",
        "12:01:05.120 TX: 1B 40\n12:01:05.180 TX: 48 69 0A",
    ] {
        assert_eq!(
            decode(Form::Auto, paste.into()).unwrap(),
            b"\x1B@Hi\n",
            "{paste}"
        );
    }
}

#[test]
fn commands_as_manuals_write_them() {
    let cases: [(&str, &[u8]); 9] = [
        ("ESC 3 27 ESC 2 # back to 1/6 inch", b"\x1B3\x1B\x1B2"),
        ("ESC J 27 ESC @", b"\x1BJ\x1B\x1B@"),
        ("ESC * 0 1 0 255", b"\x1B*\x00\x01\x00\xFF"),
        ("ESC GS y S 0 2", b"\x1B\x1DyS0\x02"),
        ("ESC RS a 1 ESC FS p 1 0", b"\x1B\x1Ea\x01\x1B\x1Cp\x01\x00"),
        ("ESC # * LF NUL", b"\x1B#*\n\x00"),
        (r#"ESC @ "say \"hi\"" "\\" LF"#, b"\x1B@say \"hi\"\\\n"),
        ("ESC @ DC2 l 1", b"\x1B@\x12l\x01"),
        ("^[@^?M-^?", b"\x1B@\x7F\xFF"),
    ];
    for (paste, job) in cases {
        assert_eq!(decode(Form::Auto, paste.into()).unwrap(), job, "{paste}");
    }
}

#[test]
fn every_command_is_read_by_its_name() {
    let mut misread = Vec::new();
    for prefix in command_prefixes() {
        // A letter that is a command by itself, in Star's raster mode, cannot be told from a parameter's name.
        if prefix[0] > b' ' {
            continue;
        }
        let name = mnemonic(&prefix);
        let job = decode(Form::Auto, format!("ESC @ {name} 1").into());
        if job.ok() != Some([b"\x1B@", &prefix[..], b"\x01"].concat()) {
            misread.push(name);
        }
    }
    misread.sort();
    misread.dedup();
    // Longer names start with these, so the 1 after them is read as part of a name.
    assert_eq!(misread, ["DC2", "ESC (", "ESC GS P", "FS", "FS (", "GS ("]);
}

#[test]
fn a_star_in_a_dump_repeats_the_line_before() {
    let dump = format!(
        "00000000 {}  |{}|\n*\n00000030  0a  |.|\n00000031\n",
        " 41".repeat(16),
        "A".repeat(16)
    );
    assert_eq!(
        decode(Form::Hex, dump.into()).unwrap(),
        [&[b'A'; 48][..], b"\n"].concat()
    );
}

#[test]
fn base64_and_escaped_strings() {
    for (form, text) in [
        (Form::Base64, "G0BUb3RhbCA3LjUwIGFi\nIGNkIGVmCh1WQgA=\n"),
        (Form::Base64, "G0BUb3RhbCA3LjUwIGFiIGNkIGVmCh1WQgA"),
        (Form::Escaped, "\\x1b@Total 7.50 ab cd ef\\n\\x1DVB\\x00\n"),
        (
            Form::Escaped,
            "b'\\033@Total 7.50 '\nb\"ab cd ef\\n\\u001dVB\\0\"\n",
        ),
        (
            Form::Escaped,
            "job = b'\\x1b@' b'Total ' + \"7.50 ab cd ef\\n\\x1dVB\\0\";\n",
        ),
        (Form::Escaped, "\\e@Total 7.50 ab cd ef\n\\x1dVB\\0\n"),
    ] {
        for bytes in saved(text) {
            assert_eq!(decode(form, bytes.clone()).unwrap(), JOB, "{text}");
            assert_eq!(decode(Form::Auto, bytes).unwrap(), JOB, "{text}");
        }
    }
}

#[test]
fn what_is_ambiguous_is_refused_with_its_place() {
    for (form, text, place) in [
        (Form::Hex, "1b 40\n48 6 0a", "line 2, column 4"),
        (Form::Hex, "1b 4g", "line 1, column 5"),
        (Form::Hex, "0000000 401b 6948\n", "line 1, column 9"),
        (
            Form::Hex,
            "00000000: 1b40\n00000020: 0a\n",
            "line 2, column 1",
        ),
        (Form::Hex, "0a1b40  41 42 0a", "line 1, column 1"),
        (
            Form::Hex,
            "00000000: 6948401b                             .@Hi",
            "line 1, column 11",
        ),
        (
            Form::Hex,
            "00000000  1b 40\n*\n0fffff00\n",
            "line 3, column 1: the * lines",
        ),
        (Form::Base64, "G0BU\nb3*h", "line 2, column 3"),
        (Form::Escaped, "caf\u{e9}", "line 1, column 4"),
        (Form::Escaped, "a\\q", "line 1, column 2"),
        (Form::Escaped, "one\ntwo\\n", "line 1, column 4"),
    ] {
        let error = decode(form, text.into()).unwrap_err().to_string();
        assert!(error.starts_with(place), "{text}: {error}");
    }
}

#[test]
fn hex_drops_no_array_and_no_sign() {
    let read = |text: &str| decode(Form::Hex, text.into());
    let two = "byte[] a = {0x41,0x0A};\nbyte[] b = {0x42, 10};";
    assert_eq!(read(two).unwrap(), b"A\nB\n");
    assert_eq!(read("{0x1B, 64}").unwrap(), b"\x1B@");
    assert_eq!(read("job = {1B, 40};").unwrap(), b"\x1B@");
    assert_eq!(read("job = '1B 40'").unwrap(), b"\x1B@");
    assert_eq!(read("1B /* escape */ 40").unwrap(), b"\x1B@");
    assert_eq!(read("0000  1b  40  0a").unwrap(), b"\x1B@\n");
    for text in ["[27, -28]", "#27#64", "1B /* 40"] {
        assert!(read(text).is_err(), "{text}");
    }
}

#[test]
fn pastes_from_each_language() {
    let pastes = r#"
[27, 64, 67, 97, 102, 130, 10, 29, 86, 0]
---
[27 64 67 97 102 -126 10 29 86 0]
---
27,64,67,97,102,130,10,29,86,0
---
{"type":"Buffer","data":[27,64,67,97,102,130,10,29,86,0]}
---
{"0":27,"1":64,"2":67,"3":97,"4":102,"5":130,"6":10,"7":29,"8":86,"9":0}
---
{"job": "G0BDYWaCCh1WAA=="}
---
<Buffer 1b 40 43 61 66>
<Buffer 82 0a 1d 56 00>
---
Uint8Array(10) [ 27, 64, 67, 97, 102, 130, 10, 29, 86, 0 ]
---
['0x1b', '0x40', '0x43', '0x61', '0x66', '0x82', '0xa', '0x1d', '0x56', '0x0']
---
%1B%40%43%61%66%82%0A%1D%56%00
---
```text
1B 40 43 61 66 82 0A 1D 56 00
```
---
1B 40 43 61 66 82 0A 1D  .@Caf...
56 00                    V.
---
Offset(h) 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F
00000000  1B 40 43 61 66 82 0A 1D 56 00                    .@Caf‚..V.
---
#include <stdint.h>
#define RESET "\033@"
static const char job[] = RESET "Caf\x82\n" "\x1dV\0";
---
static const unsigned char job[10] = { 033, '@', 'C', 'a', 'f', 0x82, '\n', /* cut */ 0x1D, 'V', 0 };
---
const char *job = "\x1b" "@Caf\202\n"
                  "\x1dV\0";
---
char peer0_0[] = { /* Packet 4 */
0x1b, 0x40, 0x43, 0x61, 0x66 };
char peer1_0[] = { 0x16 };
char peer0_1[] = { 0x82, 0x0a, 0x1d, 0x56, 0x00 };
---
var job = new List<byte> { 0x1B, (byte)'@' };
job.AddRange(Encoding.GetEncoding(437).GetBytes("Café\n"));
job.AddRange(new byte[] { 29, 86, 0 });
stream.Write(job.ToArray(), 0, job.Count);
---
string job = (char)27 + "@Caf" + Convert.ToChar(130) + "\n\x001DV\0";
---
out.write(new byte[]{0x1b, 0x40});
out.write("Caf\u00e9\n".getBytes("Cp437"));
byte cut[] = new byte[3];
cut[0] = 0x1d; cut[1] = 'V';
out.write(cut);
out.flush();
---
private static final byte[] JOB = {27, 64, 67, 97, 102, (byte) 0x82, 10, 29, 86, 0};
---
val job = byteArrayOf(0x1B, 0x40, 67, 97, 102, 0x82.toByte(), 10, 29, 86, 0)
---
job := []byte{0x1b, '@'}
job = append(job, []byte("Caf\x82\n")...)
job = append(job, 0x1d, 0x56, 0)
---
<?php
$esc = chr(27);
$job = "{$esc}@" . 'Caf' . "\x82\n";   # the name
$job .= GS."V".chr(0);
fwrite($printer, $job);
---
ESC = b"\x1b"
FS = b"\x1c"
text = "Café\n".encode("cp437")
job = ESC + b"@" + text + bytes([0x1D, 86, len(text) // 256])
---
import socket
host = "192.0.2.1"
s = socket.create_connection((host, 9100))
s.sendall(bytes.fromhex("1b40") + bytearray(b'Caf\x82\n\x1dV\x00'))
s.close()
---
var data = [
   '\x1B' + '\x40',          // don't skip this
   `Caf\x82\n`,
   { type: 'raw', format: 'command', flavor: 'hex', data: '1D5600' },
];
---
const reset = [0x1b, 0x40];
const job = Buffer.concat([Buffer.from([...reset]), Buffer.from('Caf\x82\n', 'latin1'), Buffer.from('HVYA', 'base64')]);
---
Dim job As String = Chr(&H1B) & "@Caf" & Chr(130) & Chr(10) & Chr(29) & "V" & Chr(0)
"#;
    for paste in pastes.split("\n---\n") {
        for bytes in saved(paste) {
            let job = decode(Form::Auto, bytes).map_err(|error| error.to_string());
            assert_eq!(job.as_deref(), Ok(&b"\x1B@Caf\x82\n\x1DV\0"[..]), "{paste}");
        }
    }
}

#[test]
fn a_paste_keeps_the_mistakes_of_its_code() {
    for (paste, job) in [
        (r"Buffer.from('\x82')", &b"\xC2\x82"[..]),
        (r"$job = '\x1b@';", br"\x1b@"),
        (r#"$job = "é";"#, b"\xC3\xA9"),
        ("\x1B@raw\n", b"\x1B@raw\n"),
    ] {
        assert_eq!(decode(Form::Auto, paste.into()).unwrap(), job, "{paste}");
    }
}

#[test]
fn a_paste_that_could_be_misread_is_refused() {
    let doubling = format!("a = 'x' * 999\n{}", "b = a + a\na = b\n".repeat(40));
    let packet = "4500 002a 0001 0000 4006 0000 7f00 0001 7f00 0001 c350 238c 0000 0001 0000 0001 5018 0200 0000 0000 1b40";
    for (paste, place, cause) in [
        ("27 64 10", "line 1, column 1", "hex or decimal"),
        ("0x1B 64 10", "line 1, column 1", "hex or decimal"),
        ("[27, 64,\n 300]", "line 2, column 2", "not a byte"),
        ("[27, 64, ...]", "line 1, column 10", "left out"),
        (
            "<Buffer 1b 40 ... 9 more bytes>",
            "line 1, column 15",
            "left out",
        ),
        ("[27, 64, size]", "line 1, column 10", "what size is"),
        ("[27, 64", "line 1, column 1", "never closed"),
        ("b'\\x1b@' +\n'Café'", "line 2, column 5", "which bytes"),
        ("'\\x1b@' + 1", "line 1, column 9", "byte or digits"),
        ("'\\x1b@", "line 1, column 1", "never closed"),
        (
            "char job[] = \"\\x1bE1\";",
            "line 1, column 15",
            "hex digits that follow",
        ),
        (
            "p.write(b'\\x1b@')\np.cut()",
            "line 2, column 3",
            "does not run code",
        ),
        (
            "a = [27, 64]\nb = [10]\np.write(a)",
            "line 2, column 1",
            "never used",
        ),
        (
            "shop = 'Corner Cafe'\njob = [27, 64]",
            "line 1, column 1",
            "never used",
        ),
        (
            "{\"a\": [1], \"b\": [2]}",
            "line 1, column 12",
            "which field",
        ),
        ("Hello, world", "line 1, column 1", "in quotes"),
        ("// nothing", "line 1, column 1", "no bytes"),
        (packet, "line 1, column 1", "headers"),
        (&doubling, "line", "64 MiB"),
        (&"(".repeat(10_000), "line 1", "too deeply"),
    ] {
        let error = decode(Form::Auto, paste.into())
            .expect_err(paste)
            .to_string();
        assert!(
            error.starts_with(place) && error.contains(cause),
            "{paste}: {error}"
        );
    }
}

/// Each way of writing a job out, as a function of its bytes.
const WRITERS: [fn(&[u8]) -> String; 7] = [
    |job| format!("{job:?}"),
    |job| {
        format!(
            "{:?}",
            Vec::from_iter(job.iter().map(|byte| byte.cast_signed()))
        )
    },
    |job| {
        format!(
            "byte[] job = new byte[] {{ {} }};",
            each(job, |byte| format!("(byte) {byte:#04x},"))
        )
    },
    |job| format!("job = b'{}'  # done", job.escape_ascii()),
    |job| {
        format!(
            "$job = \"\"{};",
            each(job, |byte| format!(" . chr({byte})"))
        )
    },
    |job| format!("\"{}\"", each(job, |byte| format!("\\u{byte:04x}"))),
    |job| format!("<Buffer{}>", each(job, |byte| format!(" {byte:02x}"))),
];

fn each(job: &[u8], write: fn(u8) -> String) -> String {
    job.iter().copied().map(write).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(14), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_job_is_read_back_from_any_paste(job in prop::collection::vec(any::<u8>(), 1..60)) {
        for write in WRITERS {
            let paste = write(&job);
            prop_assert_eq!(&decode(Form::Auto, paste.clone().into()).unwrap(), &job, "{}", paste);
        }
    }

    #[test]
    fn a_paste_that_is_cut_short_is_refused_or_gives_the_start_of_the_job(
        job in prop::collection::vec(any::<u8>(), 2..30),
        cut in any::<prop::sample::Index>(),
    ) {
        for write in WRITERS {
            let paste = write(&job);
            let start = &paste[..cut.index(paste.len())];
            if let Ok(bytes) = decode(Form::Auto, start.into()) {
                prop_assert!(job.starts_with(&bytes), "{}", start);
            }
        }
    }

    #[test]
    fn scraps_of_code_never_panic(
        text in r#"(\[|\]|\{|\}|\(|\)|"|'|\\|x|u|0|27|é|\$a|a|=|\.|,|\+|\*|-|#|/| |\n|new |chr|0000:|<Buffer|>){0,24}"#,
    ) {
        for form in [Form::Auto, Form::Hex, Form::Base64, Form::Escaped] {
            if let Err(error) = decode(form, text.clone().into()) {
                prop_assert!(error.to_string().starts_with("line "));
            }
        }
    }
}
