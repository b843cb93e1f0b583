//! `tillroll serve`: connections, the control API and the folder of receipts.

use std::io::{BufRead, Read, Write};

use serde_json::{Value, json};

use crate::job;
use crate::printed::*;
use crate::server::{Server, read, run, until};

#[test]
fn two_hundred_clients_at_once_get_whole_receipts() {
    let server = Server::start("");
    let links: Vec<_> = (0..200)
        .map(|client| server.send(format!("order {client:03}\n")))
        .collect();
    for (client, mut link) in links.into_iter().enumerate() {
        link.write_all(&job![format!("order {client:03}\n"), CUT])
            .unwrap();
    }
    let mut texts = server.texts(200);
    texts.sort();
    assert_eq!(
        texts,
        (0..200)
            .map(|client| format!("order {client:03}\n").repeat(2))
            .collect::<Vec<_>>()
    );
}

#[test]
fn a_client_that_drops_in_mid_command_does_not_harm_the_next() {
    let mut server = Server::start("");
    drop(server.send(b"half\x1Dv0\x00\x10\x00\x10\x00abc"));
    drop(server.send(job!["whole\n", CUT]));
    assert_eq!(server.texts(1), ["whole\n"]);
    let lines = server
        .stdout
        .by_ref()
        .lines()
        .map(|line| serde_json::from_str::<Value>(&line.unwrap()).unwrap());
    let kinds: Vec<_> = lines
        .take(4)
        .map(|line| line.get("code").unwrap_or(&line["kind"]).clone())
        .collect();
    assert_eq!(
        kinds,
        ["unprinted-data", "truncated-command", "cut", "receipt"]
    );
}

#[test]
fn a_client_that_stalls_loses_the_turn_and_can_go_on_later() {
    let server = Server::start("");
    let mut stalled = server.send("\x10\x04\x01slow\x1B");
    assert_eq!(read(&mut stalled), [0x16]);
    drop(server.send(job!["quick\n", CUT]));
    assert_eq!(server.texts(1), ["quick\n"]);
    stalled.write_all(&job!["E\x00 one\n", CUT]).unwrap();
    assert_eq!(server.texts(2)[1], "slow one\n");
}

#[test]
fn a_batch_that_stalls_does_not_take_in_the_next_client_s_lines() {
    let server = Server::start("");
    let mut stalled = server.send("\x1B(Y\x02\x00\x01\x01turned\n\x10\x04\x01");
    assert_eq!(read(&mut stalled), [0x16]);
    drop(server.send(job!["first\nsecond\n", CUT]));
    assert_eq!(server.texts(1), ["first\nsecond\n"]);
    stalled
        .write_all(&job!["\x1B(Y\x02\x00\x00\x00", CUT])
        .unwrap();
    assert_eq!(server.texts(2)[1], "turned\n");
}

#[test]
fn a_client_that_waited_for_a_reply_keeps_the_turn_to_go_on() {
    let server = Server::start("");
    server.json("POST /actions/cover-open");
    let mut first = server.send("first\n\x1Dr\x01\x10\x04\x01");
    assert_eq!(read(&mut first), [0x1E]);
    drop(server.send(job!["second\n", CUT]));
    std::thread::sleep(std::time::Duration::from_millis(1100));
    server.json("POST /actions/cover-close");
    assert_eq!(read(&mut first), [0]);
    first.write_all(CUT).unwrap();
    assert_eq!(server.texts(2), ["first\n", "second\n"]);
}

#[test]
fn status_overtakes_a_large_held_job_and_each_reply_goes_to_who_asked() {
    let server = Server::start("");
    let mut watcher = server.send("\x1Da\x08");
    assert_eq!(read(&mut watcher), [0x14, 0, 0, 0x0F]);
    assert_eq!(
        server.json("POST /actions/paper-out")["faults"],
        json!(["paper-out", "paper-near-end"])
    );
    let mut sender = server.send(job![vec![0; 1_000_000], "held\n", CUT, "\x10\x04\x04"]);
    assert_eq!(
        (
            read(&mut sender),
            read(&mut server.send("\x10\x04\x02")),
            read(&mut watcher)
        ),
        ([0x7E], [0x32], [0x1C, 0, 0x0F, 0x0F])
    );
    server.json("POST /actions/paper-load");
    assert_eq!(server.texts(1), ["held\n"]);
}

#[test]
fn with_real_timing_a_query_waits_for_the_command_that_enables_it() {
    let server = Server::start("--model microcom-814m --timing real");
    assert_eq!(
        read(&mut server.send("\x1Bc@\x00a\nb\n\x1Bc@\x01\x10\x04\x04")),
        [0x12]
    );
}

#[test]
fn unread_replies_and_an_unread_stdout_stall_nothing() {
    let server = Server::start("");
    drop((
        server.send(b"\x1DIB".repeat(200_000)),
        server.send(job!["a line of text\n", CUT].repeat(6000)),
    ));
    until(|| server.json("GET /state")["receipts"] == 6000);
}

#[test]
fn only_the_latest_receipts_are_kept() {
    let server = Server::start("");
    server.http("POST /print", job!["a\n", CUT].repeat(10_005));
    until(|| server.json("GET /state")["receipts"] == 10_005);
    assert_eq!(
        [5, 6, 10_006].map(|number| server.http(&format!("GET /receipts/{number}.txt"), "").0),
        [410, 200, 404]
    );
}

#[test]
fn the_api_runs_out_of_paper_in_mid_job_and_gives_the_receipt() {
    let (server, job) = (Server::start(""), job!["1\n2\n3\n4\n", CUT]);
    server.json("POST /actions/paper-out?after-mm=5");
    server.http("POST /print", &job);
    let state = server.json("GET /state");
    assert_eq!(
        (
            &state["online"],
            &state["leds"]["PAPER"],
            &state["buffered"]
        ),
        (&json!(false), &json!("on"), &json!(8))
    );
    assert_eq!(
        server.json("GET /roll.json")["receipts"][0]["text"],
        "1\n2\n"
    );
    server.json("POST /actions/paper-load");
    let [png, report, bytes] =
        ["png", "json", "bin"].map(|form| server.http(&format!("GET /receipts/1.{form}"), "").1);
    assert_eq!(
        (Printed::read(&png, &report).dots, bytes),
        (print(T20, &job).dots, job)
    );
    assert_eq!(server.json("DELETE /receipts")["receipts"], 0);
}

#[test]
fn the_api_refuses_what_it_should() {
    let server = Server::start("");
    for (request, body, status) in [
        ("POST /actions/take", "", 409),
        ("POST /actions/paper-uot", "", 404),
        ("POST /actions/paper-out?after-mm=-1", "", 400),
        ("PUT /settings/colour", "red", 404),
        ("PUT /settings/paper-width", "57", 400),
        ("GET /receipts/1.gif", "", 404),
        ("GET /receipts?timeout=-1", "", 400),
        ("GET /receipts?timeout=NaN", "", 400),
    ] {
        assert_eq!(server.http(request, body).0, status, "{request}");
    }
    for (headers, status) in [
        ("Host: example.com", 403),
        ("Host: localhost\r\nOrigin: http://example.com", 403),
        ("Host: localhost\r\nOrigin: null", 403),
        ("Host: [::1]:80\r\nOrigin: http://[::1]:80", 200),
        ("Host: localhost\r\nContent-Length: 99999999", 413),
    ] {
        assert_eq!(
            server.http_with("POST /print", headers, b"").0,
            status,
            "{headers}"
        );
    }
    assert_eq!(server.json("GET /state")["online"], true);
}

#[test]
fn the_end_of_a_connection_tears_off_unless_that_is_turned_off() {
    let server = Server::start("--model sanei-bl112ps");
    drop(server.send("one\n"));
    assert_eq!(server.texts(1), ["one\n"]);
    server.http("PUT /settings/tear-on-close", "off");
    ["two\n", "three\n"]
        .into_iter()
        .for_each(|job| drop(server.send(job)));
    until(|| server.http("GET /roll.txt", "").1.ends_with(b"three\n"));
    server.json("POST /actions/tear");
    assert_eq!(server.texts(2)[1], "two\nthree\n");
}

#[test]
fn a_folder_that_cannot_be_written_holds_the_printer_until_it_can() {
    let server = Server::start("--out out");
    std::fs::remove_dir(server.path("out"))
        .and_then(|()| std::fs::write(server.path("out"), "in the way"))
        .unwrap();
    drop(server.send(job!["one\n", CUT]));
    until(|| server.json("GET /state")["online"] == false);
    drop(server.send(job!["two\n", CUT]));
    std::fs::remove_file(server.path("out")).unwrap();
    until(|| server.path("out/000002.json").exists());
    assert_eq!(
        ["1", "2"].map(|number| std::fs::read_to_string(
            server.path(&format!("out/00000{number}.txt"))
        )
        .unwrap()),
        ["one\n", "two\n"]
    );
}

#[test]
fn two_instances_share_a_folder_of_receipts_but_not_a_state() {
    let server = Server::start("--out out --state state");
    assert!(
        run(
            server.folder.path(),
            "render - --out out",
            job!["other\n", CUT]
        )
        .status
        .success()
    );
    drop(server.send(job!["own\n", CUT]));
    until(|| server.path("out/000002.json").exists());
    assert_eq!(
        std::fs::read_to_string(server.path("out/000001.txt")).unwrap(),
        "other\n"
    );
    let second = run(server.folder.path(), "render - --state state", "");
    assert!(
        second.status.code() == Some(2)
            && String::from_utf8_lossy(&second.stderr).contains("another tillroll")
    );
}

#[test]
fn a_port_in_use_is_named_with_the_way_out() {
    let server = Server::start("");
    let second = run(
        server.folder.path(),
        &format!("serve --tcp {}", server.ready["tcp"].as_str().unwrap()),
        "",
    );
    assert!(
        second.status.code() == Some(2)
            && String::from_utf8_lossy(&second.stderr).contains("choose another port with --tcp")
    );
}

#[cfg(target_os = "linux")]
mod ports {
    use std::fs::File;
    use std::time::Duration;

    use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
    use serialport::{FlowControl, SerialPort};

    use super::*;

    fn open(server: &Server, baud: u32, flow: FlowControl) -> Box<dyn SerialPort> {
        serialport::new(server.path("port").to_str().unwrap(), baud)
            .flow_control(flow)
            .timeout(Duration::from_secs(60))
            .open()
            .unwrap()
    }

    fn codes(server: &Server) -> String {
        server.json("GET /roll.json")["diagnostics"].to_string()
    }

    #[test]
    fn the_virtual_port_outlasts_its_clients_and_their_broken_jobs() {
        let server = Server::start("--pty port");
        let plain = |job: &[u8]| {
            File::options()
                .write(true)
                .open(server.path("port"))
                .unwrap()
                .write_all(job)
                .unwrap()
        };
        plain(b"\x1Dv0\x00\x10\x00");
        until(|| codes(&server).contains("truncated-command"));
        let mut port = open(&server, 9600, FlowControl::None);
        port.write_all(&job!["one\n", CUT, "\x10\x04\x01"]).unwrap();
        assert_eq!(read(&mut port), [0x16]);
        drop(port);
        until(|| {
            File::options()
                .write(true)
                .open(server.path("port"))
                .is_ok()
        });
        plain(&job!["two\n", CUT]);
        assert_eq!(server.texts(2), ["one\n", "two\n"]);
    }

    #[test]
    fn a_live_link_is_kept_and_a_left_over_one_is_replaced() {
        let server = Server::start("--pty port");
        let second = crate::server::run(&server.path(""), "serve --pty port", "");
        assert_eq!(second.status.code(), Some(2));
        assert!(
            String::from_utf8_lossy(&second.stderr).contains("already leads to")
                && server.path("port").exists()
        );
        std::os::unix::fs::symlink("/dev/pts/99999", server.path("old")).unwrap();
        let _third = Server::start(&format!("--pty {}", server.path("old").display()));
        assert!(server.path("old").exists());
    }

    #[test]
    fn xoff_when_it_cannot_print_and_xon_after() {
        let server = Server::start("--pty port --model sanei-bl112ps --set flow-control=xon-xoff");
        let mut port = open(&server, 9600, FlowControl::None);
        for (action, expected) in [("cover-open", 0x13), ("cover-close", 0x11)] {
            server.json(&format!("POST /actions/{action}"));
            assert_eq!(read(&mut port), [expected]);
        }
    }

    #[test]
    fn a_host_that_ignores_xoff_overruns_the_buffer_and_one_that_obeys_does_not() {
        for (flow, overruns) in [(FlowControl::None, true), (FlowControl::Software, false)] {
            let server = Server::start(
                "--pty port --model sanei-bl112ps --timing real --set flow-control=xon-xoff --set baud-rate=115200",
            );
            let mut port = open(&server, 115_200, flow);
            port.write_all(&job!["\x1BJ\u{7F}".repeat(6), [0; 3000], "end\n"])
                .unwrap();
            until(|| {
                codes(&server).contains("buffer-overrun")
                    || server.http("GET /roll.txt", "").1 == b"end\n"
            });
            assert_eq!(codes(&server).contains("buffer-overrun"), overruns);
        }
    }

    #[test]
    fn a_host_at_the_wrong_baud_rate_prints_question_marks() {
        let server = Server::start("--pty port --model citizen-ppu231 --set line-errors=on");
        let mut port = open(&server, 19_200, FlowControl::None);
        port.write_all(&[b'a'; 49]).unwrap();
        until(|| server.http("GET /roll.txt", "").1 == job!["?".repeat(48), "\n"]);
    }

    #[test]
    fn a_serial_device_can_be_unplugged_and_come_back() {
        let folder = tempfile::tempdir().unwrap();
        let (device, mut server) = (folder.path().join("device"), None);
        for (count, text) in [(1, "before\n"), (2, "after\n")] {
            // Not inherited by the server, or closing it would unplug nothing.
            let master =
                openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
            grantpt(&master).and(unlockpt(&master)).unwrap();
            rustix::io::ioctl_fionbio(&master, true).unwrap();
            let _ = std::fs::remove_file(&device);
            std::os::unix::fs::symlink(ptsname(&master, []).unwrap().to_str().unwrap(), &device)
                .unwrap();
            let server = server
                .get_or_insert_with(|| Server::start(&format!("--serial {}", device.display())));
            until(|| {
                rustix::termios::tcgetattr(&master)
                    .is_ok_and(|line| !line.local_modes.contains(rustix::termios::LocalModes::ECHO))
            });
            let (mut host, mut status) = (File::from(master), [0]);
            until(|| {
                host.write_all(b"\x10\x04\x01").is_ok()
                    && host.read(&mut status).is_ok()
                    && status == [0x16]
            });
            host.write_all(&job![text, CUT]).unwrap();
            assert_eq!(server.texts(count)[count - 1], text);
        }
    }

    #[test]
    fn stopping_with_a_receipt_unwritten_is_an_error() {
        let mut server = Server::start("--out out");
        std::fs::remove_dir(server.path("out"))
            .and_then(|()| std::fs::write(server.path("out"), "in the way"))
            .unwrap();
        drop(server.send(job!["one\n", CUT]));
        until(|| server.json("GET /state")["online"] == false);
        assert_eq!(server.terminate(), Some(2));
    }

    #[test]
    fn a_signal_finishes_the_job_writes_the_uncut_piece_and_removes_the_link() {
        let mut server = Server::start("--pty port --out out --timing real");
        let mut link = server.send(job!["\x10\x04\x01", "line\n".repeat(500)]);
        assert_eq!(read(&mut link), [0x16]);
        assert!(server.terminate() == Some(0) && !server.path("port").is_symlink());
        assert_eq!(
            std::fs::read_to_string(server.path("out/000001.txt")).unwrap(),
            "line\n".repeat(500)
        );
    }
}
