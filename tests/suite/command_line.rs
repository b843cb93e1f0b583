//! The commands, run as a user runs them.

use std::fs;
use std::io::Write;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::job;
use crate::printed::*;
use crate::server::{run, start};

const JOB: &str = "\x1B@Total 7.50\n\x1DVB\x00";

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// The exit status, stdout and stderr.
    fn run(&self, arguments: &str, stdin: impl AsRef<[u8]>) -> (i32, String, String) {
        let output = run(self.0.path(), arguments, stdin);
        (
            output.status.code().unwrap(),
            String::from_utf8_lossy(&output.stdout).into(),
            String::from_utf8_lossy(&output.stderr).into(),
        )
    }

    fn json(&self, arguments: &str, stdin: impl AsRef<[u8]>) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --format json"), stdin).1).unwrap()
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.0.path().join(name).parent().unwrap())
            .and_then(|()| fs::write(self.0.path().join(name), bytes))
            .unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }
}

#[test]
fn render_writes_text_files_and_numbered_receipts() {
    let folder = Folder::new();
    assert_eq!(
        folder.run("render -", JOB),
        (0, "Total 7.50\n".into(), String::new())
    );
    folder.write("a.TXT", "a much longer file that was there before");
    folder.write("out/000007.png", "old");
    folder.write("job.HEX", "41 0a 1d564200 42 0a");
    assert_eq!(
        folder
            .run("render job.HEX -o a.png -o a.json -o a.TXT --out out", "")
            .0,
        0
    );
    assert_eq!(
        Printed::read(&folder.read("a.png"), &folder.read("a.json")).lines(),
        ["A", "B"]
    );
    assert_eq!(
        ["a.TXT", "out/000008.bin", "out/000009.txt"].map(|name| folder.read(name)),
        [&b"A\n\nB\n"[..], b"A\n\x1DVB\0", b"B\n"]
    );
}

#[test]
fn what_cannot_run_exits_2_with_the_way_out() {
    for (arguments, words) in [
        ("render - --model epson-t20", "Did you mean epson-tm-t20?"),
        ("render - --set paper-widht=58", "Did you mean paper-width?"),
        ("render - --set paper-width=12", "80, 58"),
        ("render missing.bin", "cannot read missing.bin"),
        ("render - -o out.jpg", ".png, .txt or .json"),
        ("render - --input hex", "line 1, column 1"),
        ("render - --max-length 0.001", "--max-length"),
        ("render - --logo 1=missing.png", "missing.png"),
        ("rendr", "Did you mean render?"),
    ] {
        let (status, _, stderr) = Folder::new().run(arguments, JOB);
        assert!(
            status == 2 && stderr.contains(words),
            "{arguments}: {stderr}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_it_points_to_serve() {
    let (status, _, stderr) = Folder::new().run("", "");
    assert!(status == 2 && stderr.contains("tillroll serve"), "{stderr}");
}

#[test]
fn explain_lists_each_command_and_what_it_did() {
    let commands = Folder::new().json("explain -", job![JOB, "\x1Dr\x01"])["commands"].take();
    assert_eq!(
        commands[1],
        json!({"offset": 2, "length": 10, "name": "text", "meaning": "Total 7.50"})
    );
    assert_eq!(
        (
            &commands[2]["effects"],
            &commands[3]["effects"],
            &commands[4]["replies"]
        ),
        (
            &json!(["fed 30 dots"]),
            &json!(["fed 112 dots", "partial cut"]),
            &json!("00")
        )
    );
}

#[test]
fn text_from_a_job_cannot_steer_a_terminal() {
    let hostile = function('k', "1P0\x1B[2J\u{9B}\u{202E}".as_bytes());
    for arguments in [
        "explain -",
        "explain - --format json",
        "render - --format json",
    ] {
        let (_, stdout, _) = Folder::new().run(arguments, job![hostile, function('k', b"1Q0")]);
        assert!(
            stdout.contains("[2J") && !stdout.contains(['\x1B', '\u{9B}', '\u{202E}']),
            "{stdout}"
        );
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new();
    for arguments in ["explain -", "render - --format png"] {
        let mut child = start(folder.0.path(), arguments);
        drop(child.stdout.take());
        child
            .stdin
            .take()
            .unwrap()
            .write_all(JOB.repeat(2000).as_bytes())
            .unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty());
    }
}

#[test]
fn check_says_which_printers_a_job_works_on() {
    let folder = Folder::new();
    assert_eq!(folder.run("check -", JOB).0, 0);
    let (status, stdout, _) = folder.run("check - --model all --set paper-width=58", JOB);
    assert_eq!(status, 1);
    let verdicts: Vec<_> = stdout.split("\n\n").collect();
    let verdict_of = |id| *verdicts.iter().find(|text| text.contains(id)).unwrap();
    let working = verdict_of("epson-tm-t20");
    assert!(working.contains("models: ok") && working.contains("generic-pos"));
    let tear_bar = verdict_of("netum-nt5890k");
    assert!(tear_bar.contains("pos-5890"), "{stdout}");
    assert_eq!(tear_bar.matches("has no cutter").count(), 1, "{stdout}");
    assert_eq!(
        folder.json("check - --model citizen-ppu231", JOB)["results"][0]["diagnostics"][0]["code"],
        "unknown-command"
    );
}

#[test]
fn diff_says_where_and_what() {
    let folder = Folder::new();
    folder.write("a.bin", JOB);
    folder.run("render a.bin -o golden.png", "");
    assert_eq!(folder.run("diff golden.png a.bin", "").0, 0);
    let changed = JOB.replace("7.50", "7.60");
    let (status, stdout, _) = folder.run("diff golden.png - -o diff.png", &changed);
    assert!(
        status == 1 && stdout.ends_with("~ Total 7.60\n"),
        "{stdout}"
    );
    assert_eq!(
        image::load_from_memory(&folder.read("diff.png"))
            .unwrap()
            .width(),
        2 * 576 + 16
    );
    let report = folder.json("diff a.bin -", &changed);
    assert!(
        report["text"] == json!(["- Total 7.50", "+ Total 7.60"])
            && (96..108).contains(&report["first"]["x"].as_u64().unwrap())
    );
    assert_eq!(folder.run("diff a.bin -", JOB.replace('\n', "\n\n")).0, 1);
}

#[test]
fn diff_lists_no_rule_that_stands_between_changed_lines() {
    let receipt = |price: u8| {
        let group = |n| format!("Tea {n} {price}\nPie {n} {price}\nBun {n} {price}\n");
        [1, 2, 3, 4, 5].map(group).join("-----\n")
    };
    let folder = Folder::new();
    folder.write("a.bin", receipt(1));
    let report = folder.json("diff a.bin -", receipt(2));
    assert_eq!(report["text"].as_array().unwrap().len(), 2 * 15);
}

#[test]
fn diff_finds_a_change_far_down_and_one_of_length_alone() {
    let folder = Folder::new();
    let feed = b"\x1Bd\xFF".repeat(20);
    folder.write("a.bin", job![feed, "x\n"]);
    let first = folder.json("diff a.bin - -o d.png", job![feed, "y\n"])["first"]["y"]
        .as_u64()
        .unwrap();
    // The paper starts with the 112 dots between the head and the cutter.
    assert!((0..24).contains(&(first - 112 - 20 * 255 * 30)), "{first}");
    assert!(
        folder
            .run("diff a.bin -", job![feed, "x\n\n"])
            .1
            .contains("differ in size")
    );
    assert_eq!(folder.run("diff a.bin a.bin -o d.jpg", "").0, 2);
}

#[test]
fn models_and_completions() {
    let folder = Folder::new();
    let list = folder.run("models", "").1;
    assert!(list.contains("\nEpson\n  epson-tm-t20 "), "{list}");
    assert_eq!(folder.json("models TM-T20III", "")["id"], "epson-tm-t20");
    assert_eq!(folder.json("models pos58", "")["id"], "pos-5890");
    let by_maker = folder.json("models sanei", "");
    assert_eq!(by_maker["models"].as_array().unwrap().len(), 2);
    let model = folder.json("models citizen-ppu231", "");
    assert_eq!(
        (
            model["commands"].as_array().unwrap().len(),
            &model["settings"][0]["key"]
        ),
        (43, &json!("ds1-1"))
    );
    assert!(
        folder
            .run("completions bash", "")
            .1
            .contains("--max-length")
    );
}

#[test]
fn a_logo_and_a_setting_are_kept_in_the_state_folder() {
    let folder = Folder::new();
    image::GrayImage::from_pixel(40, 16, [0].into())
        .save(folder.0.path().join("logo.png"))
        .unwrap();
    assert_eq!(
        folder
            .run(
                "render - --state s --logo 2=logo.png --logo AB=logo.png --set paper-width=58",
                ""
            )
            .0,
        0
    );
    let report = folder.json(
        "render - --state s",
        job!["\x1Cp\x02\x00", function('L', b"0EAB\x02\x01")],
    );
    assert_eq!(
        [
            &report["width"],
            &report["items"][0]["width"],
            &report["items"][1]["width"]
        ],
        [420, 40, 80]
    );
}

/// Files in a released format must open for good: add to these, and never change them.
#[test]
fn state_files_of_version_1_open_whole() {
    let folder = Folder::new();
    folder.write(
        "s/epson-tm-t20.json",
        include_bytes!("../golden/state-1.json"),
    );
    let paper = folder.json(
        "render - --state s",
        job![
            "\x1Cp\x01\x00",
            function('L', b"0EAB\x01\x01"),
            function('E', b"\x04\x02")
        ],
    );
    assert_eq!(
        (
            &paper["width"],
            paper["items"].as_array().unwrap().len(),
            &paper["replies"]
        ),
        (&json!(420), 2, &json!("3721313031313030303100"))
    );
    let state = tillroll::internals::StateFile::peek::<tillroll::internals::NonVolatile>(
        &folder.0.path().join("s"),
        T20,
    )
    .unwrap()
    .content;
    assert_eq!(
        json!(state),
        serde_json::from_slice::<Value>(&folder.read("s/epson-tm-t20.json")).unwrap()["content"]
    );
}

#[test]
fn a_damaged_state_file_is_set_aside_and_a_newer_one_is_left_alone() {
    let folder = Folder::new();
    folder.write("s/epson-tm-t20.json", "{\"version\": 1, \"cont");
    let (status, _, stderr) = folder.run("render - --state s --set cjk=korean", JOB);
    assert!(
        status == 0
            && stderr.contains("damaged")
            && folder.read("s/epson-tm-t20.damaged-1").ends_with(b"cont"),
        "{stderr}"
    );
    folder.write("s/epson-tm-t20.json", "{\"version\": 99}");
    assert_eq!(
        (
            folder.run("render - --state s", JOB).0,
            folder.read("s/epson-tm-t20.json").len()
        ),
        (2, 15)
    );
}

#[test]
fn each_command_s_help_opens_with_its_line_in_the_list_of_commands() {
    let folder = Folder::new();
    let (_, list, _) = folder.run("--help", "");
    let list = list.split_whitespace().collect::<Vec<_>>().join(" ");
    for command in "serve render explain check diff models lesson completions".split(' ') {
        let (_, help, _) = folder.run(&format!("{command} --help"), "");
        let summary = help.lines().next().unwrap();
        assert!(
            list.contains(&format!(" {command} {summary}")),
            "{command}: {summary}"
        );
    }
}
