//! The Citizen PPU-231. The tests named `sample` are the manual's sample programs.

use rxing::BarcodeFormat;
use tillroll::internals::PresenterPhase;

use crate::bench::Bench;
use crate::job;
use crate::printed::*;

const TICKET: &[u8] = b"ticket\n\x1Bd\x10\x1Bi";

fn sample(job: impl AsRef<[u8]>) -> Printed {
    print(CITIZEN, job![solid(), job])
}

#[test]
fn it_has_43_commands() {
    assert_eq!(
        tillroll::internals::built_in(CITIZEN)
            .unwrap()
            .commands
            .len(),
        43
    );
}

#[test]
fn sample_tabs() {
    let paper = sample("\t#\t#\n\x1BD\x03\x07\x0E\0\t#\t#\t#\n");
    assert_eq!(
        [paper.lefts(0), paper.lefts(1)],
        [vec![96, 192], vec![36, 84, 168]]
    );
    assert_eq!(
        print(
            CITIZEN,
            job!["\x1BD", (33..=70).collect::<Vec<u8>>(), "\0x\n"]
        )
        .lines(),
        ["x"]
    );
}

#[test]
fn sample_line_feeds_and_carriage_returns() {
    assert_eq!(sample("#\n#\n\n#\n").pitches(), [34, 68]);
    assert_eq!(
        print_with(CITIZEN, &[("ds1-2", "on")], job![solid(), "#\r#\r\r#\r"]).pitches(),
        [34, 68]
    );
    assert_eq!(print(CITIZEN, "AAA\rBBB\r\n").lines(), ["AAABBB"]);
}

#[test]
fn sample_character_spacing() {
    let paper = sample("\x1B \x00##\n\x1B \x01##\n\x1B \x0C##\n\x1B \x21##\n");
    assert_eq!(
        [0, 1, 2, 3].map(|line| paper.lefts(line)),
        [vec![0], vec![0, 13], vec![0, 24], vec![0, 24]]
    );
}

#[test]
fn sample_print_modes() {
    let paper = print(
        CITIZEN,
        [0x00, 0x01, 0x08, 0x10, 0x20, 0x80, 0xB9]
            .into_iter()
            .flat_map(|mode| [0x1B, b'!', mode, b'H'])
            .chain([b'\n'])
            .collect::<Vec<_>>(),
    );
    assert_eq!(paper.each("items", "width"), [12, 9, 12, 12, 24, 12, 18]);
    assert_eq!(paper.each("items", "height"), [24, 24, 24, 48, 24, 24, 48]);
}

#[test]
fn sample_download_characters() {
    let glyphs = hex(
        "06 ff8000 808000 808000 808000 ffffff ffffff 0c ffffff 8007f9 80fff9 87fe01 9f0601 f80601 f80601 9f0601 87fe01 80fff9 8007f9 ffffff",
    );
    let paper = print(
        CITIZEN,
        job!["\x1B&\x03@A", glyphs, "\x1B%\x00@A\n\x1B%\x01@A\n"],
    );
    assert_eq!(
        (paper.spans(1), paper.bands()[1].1),
        (vec![(0, 6), (12, 12)], 24)
    );
}

#[test]
fn sample_bit_images() {
    let (narrow, tall) = (
        job![[0xFF], [0x85; 18], [0xFF]],
        job![[0xFF; 3], [0x80, 0, 5].repeat(18), [0xFF; 3]],
    );
    let paper = print(
        CITIZEN,
        [(0, &narrow), (1, &narrow), (32, &tall), (33, &tall)]
            .map(|(mode, data)| job!["\x1B*", [mode, 20, 0], data, "\n"])
            .concat(),
    );
    assert_eq!(
        [0, 1, 2, 3].map(|line| (paper.spans(line)[0].1, paper.bands()[line].1)),
        [(40, 24), (20, 24), (40, 24), (20, 24)]
    );
}

#[test]
fn sample_underline() {
    assert_eq!(
        print(CITIZEN, "\x1B-\x00     \x1B-\x01     \n").bounds(),
        [60, 56 + 23, 60, 1]
    );
    assert_eq!(print(CITIZEN, "\x1B-1 \n").warnings(), ["bad-parameter"]);
}

#[test]
fn sample_line_spacing_is_in_360ths_of_an_inch() {
    let paper = sample("#\n\x1B3\x00#\n\x1B3\x32#\n\x1B2#\n#\x1BJ\x64#\n#\n");
    assert_eq!(paper.each("items", "y"), [56, 90, 114, 142, 176, 232, 266]);
    assert_eq!(sample("#\x1Bd\x02#\n").pitches(), [68]);
}

#[test]
fn sample_deselect() {
    assert_eq!(
        print(CITIZEN, "AAAAA\x1B=\x00aaaaa\n\x1B=\x01AAAAA\n").lines(),
        ["A".repeat(10)]
    );
}

#[test]
fn sample_rotation_and_initialize() {
    assert_eq!(
        print(CITIZEN, "\x1B!\x30\x1BV\x01AAA\n\x1B@AAA\n").each("items", "width"),
        [144, 36]
    );
    assert_eq!(sample("\x1BV\x00#####\x1BV\x01#####\n").size(), [180, 24]);
}

#[test]
fn sample_highlighting_and_double_printing_look_the_same() {
    let [plain, highlighted, doubled] = ["\x1BE\x00", "\x1BE\x01", "\x1BG\x01"]
        .map(|mode| print(CITIZEN, job![mode, "AAABBB\n"]).dots);
    assert!(highlighted == doubled && highlighted != plain);
}

#[test]
fn sample_international_sets_and_code_tables() {
    let paper = print(
        CITIZEN,
        (0..=10)
            .flat_map(|n| job![[0x1B, b'R', n], "#$@[\\\n"])
            .collect::<Vec<_>>(),
    );
    assert_eq!(
        paper.lines(),
        [
            "#$@[\\",
            "#$à°ç",
            "#$§ÄÖ",
            "£$@[\\",
            "#$@ÆØ",
            "#¤ÉÄÖ",
            "#$@°\\",
            "₧$@¡Ñ",
            "#$@[¥",
            "#¤ÉÆØ",
            "#$ÉÆØ"
        ]
    );
    assert_eq!(
        print(CITIZEN, b"\x1Bt\x00\xB1\xB2\n\x1Bt\x01\xB1\xB2\n").lines(),
        ["▒▓", "ｱｲ"]
    );
    assert_eq!(
        print_with(CITIZEN, &[("destination", "japan")], b"\\\xB1\n").lines(),
        ["¥ｱ"]
    );
}

#[test]
fn sample_alignment_and_inversion() {
    let paper = sample("\x1Ba\x00#####\n\x1Ba\x01#####\n\x1Ba\x02#####\n\x1Ba\x00\x1B{\x01#####\n");
    assert_eq!(
        [0, 1, 2, 3].map(|line| paper.lefts(line)[0]),
        [0, 258, 516, 516]
    );
}

#[test]
fn sample_positions() {
    let paper = sample(hex(
        "1b240000 23 1b243200 23 1b240001 23 0a 1b246400 23 1b5cc2ff 23 0a",
    ));
    assert_eq!(
        [paper.lefts(0), paper.lefts(1)],
        [vec![0, 50, 256], vec![50, 100]]
    );
}

#[test]
fn sample_cut_gives_short_tickets() {
    let paper = print(CITIZEN, b"AAAAA\x1BJ\x96\x1BiAAAAA\x1BJ\x96\x1Bm");
    assert_eq!(
        (
            paper.each("receipts", "cut"),
            paper.each("receipts", "height")
        ),
        (vec!["full".into(); 2], vec![85.into(); 2])
    );
    assert_eq!(paper.warnings(), ["ticket-length"; 2]);
}

#[test]
fn sample_barcodes() {
    let paper = print(CITIZEN, "\x1DH\x02\x1Dk\x04123\0");
    assert_eq!(
        (paper.scan(BarcodeFormat::CODE_39), paper.lines()),
        ("123".into(), vec!["*123*".into()])
    );
    let sizes = [(30, 2), (50, 3), (80, 4)].map(|(height, width)| {
        print(
            CITIZEN,
            job![[0x1D, b'h', height, 0x1D, b'w', width], "\x1Dk\x0412\0"],
        )
        .size()
    });
    assert_eq!(sizes, [[114, 30], [177, 50], [228, 80]]);
    assert_eq!(
        [0, 1, 2, 3].map(|at| print(
            CITIZEN,
            job!["\x1B3\x05\x1Dh\x32\x1DH", [at], "\x1Dk\x0412\0\n"]
        )
        .lines()
        .len()),
        [0, 1, 1, 2]
    );
    assert_eq!(
        [0, 1].map(
            |font| print(CITIZEN, job!["\x1DH\x02\x1Df", [font], "\x1Dk\x04123\0"])
                .each("items", "width")[1]
                .clone()
        ),
        [60, 45]
    );
    assert_eq!(
        print(CITIZEN, b"\x1Dk\x07BTEST\x85123\0").scan(BarcodeFormat::CODE_128),
        "TEST123"
    );
}

#[test]
fn barcode_cautions() {
    let broken = print(CITIZEN, "\x1Dk\x04ABcd\0\n");
    assert_eq!(
        (broken.each("items", "data"), broken.lines()),
        (vec!["AB".into()], vec!["cd".into()])
    );
    assert_eq!(
        print(CITIZEN, "x\x1Dk\x04AB\0\n").each("items", "kind"),
        ["text"]
    );
    assert!(
        print(CITIZEN, "\x1Dk\x05123\0\x1Dk\x02123\0")
            .dots
            .is_blank()
    );
    assert_eq!(
        print(CITIZEN, job!["\x1Dk\x04", "A".repeat(20), "\0"]).each("items", "width"),
        [576]
    );
}

#[test]
fn sample_download_image() {
    let data: Vec<u8> = (1..=80).flat_map(|column| [column; 5]).collect();
    let paper = print(
        CITIZEN,
        job![
            "\x1D*\x0A\x05",
            data,
            "\x1D/\x00\x1D/\x01\x1D/\x02\x1D/\x03"
        ],
    );
    assert_eq!(
        (paper.each("items", "width"), paper.each("items", "height")),
        (
            [80, 160, 80, 160].map(Into::into).to_vec(),
            [40, 40, 80, 80].map(Into::into).to_vec()
        )
    );
}

#[test]
fn sample_macro_waits_a_second_before_each_run() {
    let mut bench = Bench::new(CITIZEN, &[]);
    bench.send("\x1D:+-+\n| |\n+-+\n\x1D:\x1D^\x02\x0A\x00");
    assert_eq!(
        [0.9, 0.2, 1.0].map(|seconds| bench.wait(seconds).roll().lines().len()),
        [3, 6, 9]
    );
}

#[test]
fn a_macro_can_wait_for_feed() {
    let mut bench = Bench::new(CITIZEN, &[]);
    assert_eq!(
        bench
            .send("\x1D:a\n\x1D:\x1D^\x02\x00\x01")
            .wait(60.0)
            .state()
            .lamps[1],
        "1100"
    );
    assert_eq!(
        (
            bench.act("feed").roll().lines().len(),
            bench.act("feed").roll().lines().len(),
            bench.receipts()
        ),
        (2, 3, 0)
    );
}

#[test]
fn sample_status_sensors_and_panel_switch() {
    let mut bench = Bench::new(CITIZEN, &[]);
    assert_eq!(
        bench
            .send("\x1Bc3\x00\x1Bc3\x01\x1Bv")
            .act("paper-near-end")
            .send("\x1Bv")
            .replies(),
        [0, 1]
    );
    assert_eq!(
        [
            bench.state().online,
            bench.send("\x1Bc4\x00").state().online
        ],
        [false, true]
    );
    assert_eq!(
        [
            bench.send("\x1Bc5\x01").act("feed").receipts(),
            bench.send("\x1Bc5\x00").act("feed").receipts()
        ],
        [0, 1]
    );
    assert_eq!(
        (
            bench.state().phase,
            bench.act("paper-out").send("\x1Bv").replies()
        ),
        (PresenterPhase::AtExit, vec![5])
    );
    assert!(
        Bench::new(CITIZEN, &[("ds2-1", "off")])
            .act("paper-near-end")
            .state()
            .online
    );
}

#[test]
fn the_no_operations_take_their_parameters() {
    assert_eq!(print(CITIZEN, "\x1Bpabc\x1BudE\n").lines(), ["E"]);
}

#[test]
fn printing_halts_until_the_ticket_is_taken() {
    let mut bench = Bench::new(CITIZEN, &[]);
    assert_eq!(
        [
            bench.send(TICKET.repeat(2)).wait(600.0).receipts(),
            bench.act("take").receipts()
        ],
        [1, 2]
    );
}

#[test]
fn switches_are_read_by_initialize() {
    let mut bench = Bench::new(CITIZEN, &[]);
    bench.printer.set("ds1-2", "on").unwrap();
    assert_eq!(
        bench.send("A\rB\n\x1B@C\rD\n").roll().lines(),
        ["AB", "C", "D"]
    );
}

#[test]
fn each_switch_has_its_effect() {
    let config = |settings: &[(&str, &str)]| Bench::new(CITIZEN, settings).state().config;
    let line = config(&[("ds1-5", "on"), ("ds1-6", "on"), ("ds1-8", "on")]).line;
    assert_eq!(
        (
            line.baud,
            format!("{:?}", line.parity),
            config(&[]).line.baud
        ),
        (Some(19200), "Even".into(), Some(9600))
    );
    assert!(
        config(&[("ds2-6", "off")]).density < config(&[]).density
            && config(&[]).density < config(&[("ds1-3", "on")]).density
    );
    assert_eq!(
        print_with(CITIZEN, &[("ds1-1", "off")], TICKET).each("receipts", "cut"),
        ["none"]
    );
    assert_eq!(
        print_with(CITIZEN, &[("ds1-7", "off")], "\x1Bv").replies(),
        b""
    );
    assert_eq!(
        print_with(CITIZEN, &[("ds2-7", "off")], b"\xC1\x8A").lines(),
        ["A"]
    );
    let after_loading = |settings: &[(&str, &str)]| {
        Bench::new(CITIZEN, settings)
            .act("paper-out paper-load")
            .state()
            .phase
    };
    assert_eq!(
        [after_loading(&[]), after_loading(&[("ds2-4", "off")])],
        [PresenterPhase::AtExit, PresenterPhase::Empty]
    );
}

#[test]
fn xoff_at_128_bytes_free() {
    let mut bench = Bench::new(CITIZEN, &[("ds1-4", "on")]);
    bench.act("cover-open").send("\n").send([b'\n'; 3967]);
    assert_eq!(
        [
            bench.state().flow.xon,
            bench.send("\n").state().flow.xon,
            bench.act("cover-close").state().flow.xon
        ],
        [Some(true), Some(false), Some(true)]
    );
}

#[test]
fn black_marks_and_their_alarm() {
    assert_eq!(print(CITIZEN, "a\n\x1DS").warnings(), ["ignored-command"]);
    let mut bench = Bench::new(CITIZEN, &[("ds2-5", "off")]);
    assert_eq!(
        [
            bench.send("a\n\x1DS").state().phase,
            bench.send("\x1Bi").state().phase
        ],
        [PresenterPhase::Loading, PresenterPhase::AtExit]
    );
    assert!(
        !bench
            .act("take mark-missing")
            .send("b\n\x1DS")
            .state()
            .online
    );
    assert_eq!(bench.roll().each("receipts", "height"), [800, 34 + 3658]);
    assert!(bench.act("take power-off power-on").state().online && bench.receipts() == 3);
}

#[test]
fn the_self_test_shows_the_switches() {
    let lines = Bench::new(CITIZEN, &[("ds1-2", "on")])
        .act("power-off press-feed power-on")
        .roll()
        .lines();
    assert!(
        lines.contains(&"DS1-1 ON DS1-2 ON DS1-3 OFF DS1-4 OFF".into())
            && lines.contains(&"Connection speed: 9600 baud, no parity".into())
    );
}

#[test]
fn a_tab_never_feeds() {
    let paper = print(CITIZEN, job!["\x1BD\x03\0", "A".repeat(48), "\t\tB\n"]);
    assert_eq!(
        (paper.each("items", "x"), paper.each("items", "y")),
        (vec![0.into(); 2], vec![56.into(), 90.into()])
    );
}

#[test]
fn a_new_roll_is_loaded_after_near_end_but_not_during_it() {
    let phase = |actions| {
        Bench::new(CITIZEN, &[("ds2-1", "off")])
            .act(actions)
            .state()
            .phase
    };
    assert_eq!(
        [
            "paper-near-end paper-load",
            "paper-out cover-open paper-load paper-near-end cover-close"
        ]
        .map(phase),
        [PresenterPhase::AtExit, PresenterPhase::Empty]
    );
}

#[test]
fn lowering_the_lever_on_new_paper_loads_it_if_the_power_is_on() {
    let phase = |actions| {
        Bench::new(CITIZEN, &[])
            .act("cover-open")
            .act(actions)
            .state()
            .phase
    };
    for actions in [
        "paper-load cover-close",
        "power-off paper-load power-on cover-close",
        "paper-out clear-faults",
    ] {
        assert_eq!(phase(actions), PresenterPhase::AtExit, "{actions}");
    }
    for actions in [
        "cover-close",
        "paper-load",
        "paper-load power-off cover-close power-on",
    ] {
        assert_eq!(phase(actions), PresenterPhase::Empty, "{actions}");
    }
}

#[test]
fn without_auto_loading_it_prints_as_soon_as_it_has_paper() {
    let mut bench = Bench::new(CITIZEN, &[("ds2-4", "off")]).in_real_time();
    assert_eq!(
        bench
            .act("paper-out")
            .send("A\n")
            .act("paper-load")
            .wait(0.2)
            .roll()
            .lines(),
        ["A"]
    );
}

#[test]
fn marks_are_sought_with_the_cutter_off() {
    let mut bench = Bench::new(
        CITIZEN,
        &[("ds1-1", "off"), ("ds2-5", "off"), ("mark-pitch-mm", "600")],
    );
    assert!(!bench.send("A\n\x1DS").state().online);
    assert_eq!(
        (bench.receipts(), bench.roll().each("receipts", "height")),
        (0, vec![(56 + 34 + 3658).into()])
    );
}

#[test]
fn dtr_is_busy_during_the_self_test_with_either_flow_control() {
    for xon_xoff in ["off", "on"] {
        let mut bench = Bench::new(CITIZEN, &[("ds1-4", xon_xoff)]).in_real_time();
        bench.act("power-off press-feed power-on release-feed");
        assert_eq!(
            [
                bench.state().flow.line_ready,
                bench.wait(10.0).state().flow.line_ready
            ],
            [false, true]
        );
    }
}

#[test]
fn code128_ends_at_a_byte_that_it_cannot_hold_without_waiting_for_nul() {
    for rest in [job!["hello\n"], job!["hello\n", "x".repeat(3000)]] {
        let paper = print(CITIZEN, job!["\x1Dk\x07BAB\n", rest]);
        assert_eq!(
            (paper.each("items", "data"), &paper.each("items", "text")[0]),
            (vec!["AB".into()], &"hello".into())
        );
    }
    let mut bench = Bench::new(CITIZEN, &[]);
    b"\x1Dk\x07C1234\x00"
        .iter()
        .for_each(|&byte| _ = bench.send([byte]));
    assert_eq!(bench.roll().each("items", "data"), ["1234"]);
}

#[test]
fn a_barcode_of_any_length_is_clipped() {
    for kind in [4, 7] {
        let paper = print(CITIZEN, job!["\x1Dk", [kind], "1".repeat(300), "\x00"]);
        assert_eq!(
            (paper.each("items", "width"), paper.warnings()),
            (vec![576.into()], vec!["clipped"])
        );
    }
}

#[test]
fn paper_end_drops_dtr_with_either_flow_control() {
    for xon_xoff in ["off", "on"] {
        let mut bench = Bench::new(CITIZEN, &[("ds1-4", xon_xoff)]);
        assert!(bench.state().flow.line_ready);
        assert!(!bench.act("paper-out").state().flow.line_ready);
    }
}

#[test]
fn highlighting_reaches_into_the_spacing() {
    let last_column = job!["\x1B&\x03AA\x0C", [0; 33], [0xFF; 3], "\x1B%\x01\x1B \x04"];
    assert_eq!(
        print(CITIZEN, job![last_column, "A\x1BE\x01A\n"]).spans(0),
        [(11, 1), (27, 2)]
    );
}

#[test]
fn the_self_test_is_cut_on_a_mark_and_handed_out() {
    let mut bench = Bench::new(CITIZEN, &[("ds2-5", "off")]);
    let heights = bench
        .act("power-off press-feed power-on release-feed")
        .roll()
        .each("receipts", "height");
    assert_eq!(heights[0].as_u64().map(|height| height % 800), Some(0));
    assert_eq!(bench.state().phase, PresenterPhase::AtExit);
}

#[test]
fn a_mark_within_18_inches_is_found_however_far_apart_the_marks_are() {
    let mut bench = Bench::new(CITIZEN, &[("ds2-5", "off"), ("mark-pitch-mm", "600")]);
    assert!(bench.send("A\n\x1Bd\x50\x1DS").state().online);
    assert_eq!(bench.roll().each("receipts", "height"), [600 * 8]);
}

#[test]
fn a_letter_inside_codabar_is_named_as_the_cause() {
    let paper = print(CITIZEN, "\x1Dk\x06A1B2C\0");
    assert!(paper.dots.is_blank());
    assert!(
        paper.each("diagnostics", "message")[0]
            .as_str()
            .unwrap()
            .contains("letters only as its first and last")
    );
}

#[test]
fn code_7f_is_the_euro_sign() {
    assert_eq!(print("citizen-ppu231", "5\x7F\n").lines(), ["5€"]);
}
