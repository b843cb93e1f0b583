//! The Microcom 814M. The tests named `example` are from section 4 of its manual.

use rxing::BarcodeFormat;
use tillroll::internals::PresenterPhase;

use crate::bench::Bench;
use crate::job;
use crate::printed::*;

const FULL_CUT: &str = "\x1DV\x00";
const PAGE: &[u8] = b"\x1BL\x1BW\x20\x00\x00\x00\x60\x02\x20\x03";

fn waiting(mode: u8) -> Bench {
    let mut bench = Bench::new(KIOSK, &[]);
    bench.send(job!["\x1Bc8", [mode], "ticket\n", FULL_CUT]);
    bench
}

#[test]
fn example_standard_mode_and_the_shortest_ticket() {
    assert_eq!(print(KIOSK, "\x1B@ABCDEF\n").lines(), ["ABCDEF"]);
    let paper = print(
        KIOSK,
        job!["\x1B@\x1Bc0\x00Microcom Corporation\n", FULL_CUT],
    );
    assert_eq!(
        (
            paper.lines(),
            paper.each("receipts", "height"),
            paper.warnings()
        ),
        (
            vec!["Microcom Corporation".into()],
            vec![512.into()],
            vec![]
        )
    );
}

#[test]
fn example_page_mode() {
    let paper = print(KIOSK, job![PAGE, "Print In Page Mode333\x0C", FULL_CUT]);
    assert_eq!(
        (paper.each("items", "x"), paper.each("receipts", "height")),
        (vec![32.into()], vec![800.into()])
    );
    assert_eq!(
        print(KIOSK, job!["\n", PAGE, "\x0C", FULL_CUT]).each("receipts", "height"),
        [834]
    );
}

#[test]
fn example_a_page_printed_and_cut_three_times() {
    let paper = print(
        KIOSK,
        job![
            PAGE,
            "Print In Page Mode\x1B\x0C",
            FULL_CUT,
            "\x1B\x0C",
            FULL_CUT,
            "\x0C",
            FULL_CUT
        ],
    );
    assert_eq!(
        (paper.lines(), paper.each("receipts", "height")),
        (vec!["Print In Page Mode".into(); 3], vec![800.into(); 3])
    );
}

#[test]
fn example_directions() {
    let lines: Vec<_> = (0..4)
        .flat_map(|direction| {
            job![
                "\x1BT",
                [direction],
                format!("{direction}").repeat(12),
                "\n"
            ]
        })
        .collect();
    let paper = print(KIOSK, job![PAGE, lines, "Print End\x0C", FULL_CUT]);
    assert_eq!(paper.each("items", "x"), [32, 32, 496, 616, 582]);
    assert_eq!(paper.each("items", "y"), [0, 656, 776, 0, 0]);
}

#[test]
fn example_marked_paper() {
    let paper = print(
        KIOSK,
        job!["\x1Bc0\x02\x1D\x0C3333Black Mark Paper\n", FULL_CUT].repeat(2),
    );
    assert_eq!(
        (paper.each("receipts", "height"), paper.each("items", "y")),
        (vec![800.into(); 2], vec![0.into(), 800.into()])
    );
    assert_eq!(
        print(KIOSK, job!["\x1Bc0\x01a\n\x1D\x0Cb\n"]).each("items", "y"),
        [0, 800]
    );
    assert_eq!(
        print(KIOSK, job!["\x1Bc0\x01\x1Bc1\x3B\x00a\n\x1Bi"]).each("receipts", "height"),
        [840]
    );
}

#[test]
fn example_retraction_after_four_seconds() {
    let mut bench = Bench::new(KIOSK, &[]);
    bench.send(job![
        "\n\x1B@\x1Bc0\x00\x1Bc9\x04\x1Bc8\x00\x1BS33333 In standard mode.\n",
        FULL_CUT
    ]);
    assert_eq!(
        [
            bench.wait(3.9).state().in_bin,
            bench.wait(0.2).state().in_bin
        ],
        [0, 1]
    );
}

#[test]
fn example_a_marked_page_that_waits() {
    let mut bench = Bench::new(KIOSK, &[]);
    bench.send(job![
        hex("0a 1b40 1b633002 1b633904 1b633802 1b4c 1b570000000080020004"),
        "33333 In page mode\x0C",
        FULL_CUT
    ]);
    assert_eq!(
        (
            bench.wait(300.0).state().phase,
            bench.roll().each("receipts", "height")
        ),
        (PresenterPhase::AtExit, vec![1600.into()])
    );
}

#[test]
fn example_tabs_and_position() {
    let paper = print(
        KIOSK,
        job![
            "\n\x1B@\x1BS333333\x1BD\x08\x10\x20\0\t3333\t3333\t3333\n\n\x1B$\x50\x003333\n",
            FULL_CUT
        ],
    );
    assert_eq!(
        (paper.each("items", "x"), paper.warnings()),
        ([0, 96, 192, 384, 80].map(Into::into).to_vec(), vec![])
    );
}

#[test]
fn example_character_properties() {
    let paper = print(
        KIOSK,
        "\n\x1B@\x1BSSelect\x1B-\x02Now\x1B!\x013333\x1B!\x00Open\n\x1B{\x01OK!\n\x1B{\x00\x1D!\x33OK!\n\x1D!\x00\x1DB\x013333\x1DB\x00333\n",
    );
    assert_eq!(paper.each("items", "x"), [0, 72, 108, 144, 604, 0, 0, 48]);
    assert_eq!(
        paper.each("items", "height"),
        [24, 24, 17, 24, 24, 96, 24, 24]
    );
}

#[test]
fn example_code128_needs_an_empty_line_or_a_page() {
    let barcode = "\x1Dh\x78\x1Dw\x03\x1Df\x00\x1DH\x03\x1DkI\x0B{BNo.123456";
    assert_eq!(
        print(KIOSK, job!["Print Code 128", barcode, "\n"]).warnings(),
        ["ignored-command"]
    );
    for job in [
        job!["Print Code 128\n", barcode],
        job![PAGE, b"\x1D\\\x80\x00", barcode, "\x0C"],
    ] {
        let paper = print(KIOSK, job);
        assert_eq!(
            (
                paper.scan(BarcodeFormat::CODE_128).as_str(),
                paper.warnings()
            ),
            ("No.123456", vec![])
        );
        assert!(
            paper
                .lines()
                .ends_with(&["No.123456".into(), "No.123456".into()])
        );
    }
}

#[test]
fn example_numbered_images_in_ram() {
    let define = |number: u8, side: u8| {
        job![
            "\x1D#",
            [number],
            "\x1D*",
            [side, side],
            vec![0xFF; usize::from(side * side * 8)]
        ]
    };
    let paper = print(
        KIOSK,
        job![
            define(0, 1),
            define(1, 2),
            "\x1D/\x00\x1D#\x00\x1D/\x00\x1D/\x01\x1D/\x02\x1D/\x03"
        ],
    );
    assert_eq!(paper.each("items", "width"), [16, 8, 16, 8, 16]);
}

#[test]
fn example_status_of_a_jam_while_retracting() {
    let mut bench = waiting(0);
    assert_eq!(bench.send("\x1Da\x01\x1B@").replies(), hex("000104f0"));
    assert!(
        bench
            .act("paper-near-end presenter-jam")
            .wait(30.0)
            .replies()
            .ends_with(&hex("010415f0"))
    );
    assert_eq!(bench.send("\x10\x04\x0B").ask(&[6, 7]), [0, 0]);
}

#[test]
fn automatic_status_walks_through_each_process() {
    let mut bench = Bench::new(KIOSK, &[]).in_real_time();
    let replies = bench
        .send(job!["\x1Da\x01ticket\n", FULL_CUT])
        .wait(40.0)
        .replies();
    assert_eq!(
        replies
            .chunks(4)
            .map(|status| status[2])
            .collect::<Vec<_>>(),
        [0, 1, 2, 3, 4, 5, 0]
    );
}

#[test]
fn real_time_status() {
    for (action, expected) in [
        ("clear-faults", "12 12 12 00 00 00 10"),
        ("paper-near-end", "12 12 1e 01 00 00 10"),
        ("cover-open", "56 32 12 02 00 10 10"),
        ("paper-out", "72 12 7e 05 00 10 10"),
        ("overheat", "52 52 12 08 00 10 10"),
        ("loading-error", "12 12 12 00 10 00 10"),
        ("system-error", "12 12 12 00 40 00 10"),
    ] {
        assert_eq!(
            Bench::new(KIOSK, &[])
                .act(action)
                .ask(&[2, 3, 4, 5, 6, 7, 9]),
            hex(expected),
            "{action}"
        );
    }
    assert_eq!(print(KIOSK, "\x10\x04\x01").warnings(), ["bad-parameter"]);
    assert_eq!(
        Bench::new(KIOSK, &[])
            .act("paper-near-end")
            .send(b"\x1Bv\x1Dr1\x1DI\x99")
            .replies(),
        b"\x01\x03814M\0"
    );
}

#[test]
fn real_time_commands_can_be_switched_off_until_an_error() {
    let mut bench = Bench::new(KIOSK, &[]);
    assert_eq!(
        [
            bench.send("\x1Bc@\x00").ask(&[4]),
            bench.act("paper-out").ask(&[4])
        ],
        [vec![], vec![0x7E]]
    );
    assert!(
        bench
            .send("lost\n\x10\x04\x0A")
            .act("paper-load")
            .roll()
            .dots
            .is_blank()
    );
}

#[test]
fn the_four_presenter_modes() {
    let outcome = |mode, then: &str| {
        waiting(mode)
            .send(then)
            .wait(31.0)
            .roll()
            .each("events", "action")
    };
    assert_eq!(
        [0, 1, 2, 3].map(|mode| outcome(mode, "").len()),
        [2, 2, 1, 0]
    );
    assert_eq!(
        [
            outcome(0, ""),
            outcome(1, ""),
            outcome(2, "next\n"),
            outcome(2, "\x1BcI")
        ]
        .map(|moves| moves[1].clone()),
        ["retracted", "ejected", "ejected", "retracted"]
    );
}

#[test]
fn a_ticket_snatched_while_retracting_is_reported() {
    let mut bench = Bench::new(KIOSK, &[("presenter-in-sensor", "on")]).in_real_time();
    assert_eq!(
        bench
            .send(job!["\x1Bc9\x00a\n", FULL_CUT])
            .wait(2.0)
            .state()
            .phase,
        PresenterPhase::Retracting
    );
    assert_eq!(bench.act("take").ask(&[7]), [0xA0]);
}

#[test]
fn its_2d_codes() {
    for (job, format, expected) in [
        (
            job!["\x1Dk\x0BQA,0123456789ABCD 2D code\0"],
            BarcodeFormat::QR_CODE,
            "0123456789ABCD 2D code",
        ),
        (
            job!["\x1DkL\x12HM,N12345678912345"],
            BarcodeFormat::QR_CODE,
            "12345678912345",
        ),
        (
            job!["\x1Dk\x0BLM,N0123456789012345,AABC,B0006qrcode\0"],
            BarcodeFormat::QR_CODE,
            "0123456789012345ABCqrcode",
        ),
        (
            job!["\x1Dk\x0BD0102AB,MA,first half\0"],
            BarcodeFormat::QR_CODE,
            "first half",
        ),
        (
            job!["\x1Dq\x03\x1Dk\x0Akiosk 417\0"],
            BarcodeFormat::PDF_417,
            "kiosk 417",
        ),
        (
            job!["\x1Dk\x0C327895555840666THIS PACKAGE.\0"],
            BarcodeFormat::MAXICODE,
            "327895555\x1D840\x1D666\x1DTHIS PACKAGE.",
        ),
    ] {
        assert_eq!(print(KIOSK, job).scan(format), expected);
    }
    assert_eq!(
        print(KIOSK, "\x1Do\x00\x06\x00\x02\x1Dk\x0BLA,a\0").size(),
        [126, 126]
    );
    assert_eq!(
        print(KIOSK, "\x1Dp\x01\x02\x0A\x03\x02\x05\x1Dk\x0Aa\0").size(),
        [240, 50]
    );
}

#[test]
fn the_counter() {
    let count =
        |setup: &[u8]| print(KIOSK, job![setup, "[\x1Dc]\n".repeat(3)]).each("receipts", "text");
    assert_eq!(
        count(b"\x1DC0\x04\x01\x1DC;1;3;1;1;2;"),
        ["[0002]\n[0003]\n[0001]\n"]
    );
    assert_eq!(
        count(b"\x1DC0\x03\x02\x1DC1\x0A\0\0\0\x04\x02\x1DC2\x0A\0"),
        ["[10 ]\n[10 ]\n[6  ]\n"]
    );
}

#[test]
fn a_macro_runs_once_when_it_is_defined_and_ticks_in_quarter_seconds() {
    let mut bench = Bench::new(KIOSK, &[]);
    assert!(bench.send("\x1D:m\n").roll().dots.is_blank());
    bench.send("\x1D:\x1D^\x01\x04\x00");
    assert_eq!(
        [0.9, 0.2].map(|seconds| bench.wait(seconds).roll().lines().len()),
        [1, 2]
    );
}

#[test]
fn a_macro_can_change_the_font_and_then_define_a_character() {
    let define = job!["\x1BM\0\x1B&\x03AA\x0C", [0xFF; 35], "\x1C"];
    let paper = print(KIOSK, job!["\x1BM\x01\x1D:", define, "\x1D:\x1B%\x01A\n"]);
    assert_eq!((paper.size(), paper.warnings()), ([12, 24], vec![]));
}

#[test]
fn advice_names_what_this_model_can_do() {
    let advice = |job: Vec<u8>| print(KIOSK, job).each("diagnostics", "message")[0].to_string();
    assert!(advice(job!["\x1B*\x02"]).contains("33 or 35"));
    let half = |number: u8| job!["\x1D#", [number], "\x1D*\x20\x1C", vec![0; 32 * 28 * 8]];
    assert!(advice(job![half(0), half(1), half(2)]).contains("memory with ESC @"));
}

#[test]
fn a_test_print_ends_a_definition_and_keeps_the_macro() {
    let lines = print(
        KIOSK,
        job!["\x1D:kept\n", function('A', b"\0\x03"), "\x1D^\x01\0\0"],
    )
    .lines();
    assert_eq!(lines[24..], ["kept", "kept"]);
}

#[test]
fn a_tab_prints_a_line_that_has_no_room_for_another_character() {
    for (model, first_stop) in [(KIOSK, 96), ("microcom-814m-300", 144)] {
        let left = |columns| {
            print(model, job!["A".repeat(columns), "\t\tX\n"])
                .each("items", "x")
                .pop()
        };
        assert_eq!([53, 52].map(left), [first_stop, 0].map(|x| Some(x.into())));
    }
}

#[test]
fn what_follows_32_tab_positions_is_data() {
    let after =
        |rest: &str| print(KIOSK, job!["\x1BD", Vec::from_iter(0x23..=0x42_u8), rest]).lines();
    assert_eq!(
        ["ABC\n", "\0ABC\n", "\x1BE\x01ABC\n"].map(after),
        [["ABC"]; 3]
    );
}

#[test]
fn memory_switches_need_user_mode_and_outlast_the_power() {
    let set = job![
        function('E', b"\x03\x0210110001"),
        function('E', b"\x03\x0222222210")
    ];
    let mut bench = Bench::new(KIOSK, &[]);
    bench.send(job![
        set,
        function('E', b"\x04\x02"),
        function('E', b"\x01IN"),
        set,
        "ignored\n",
        function('E', b"\x02OUT")
    ]);
    assert_eq!(
        bench
            .act("power-off power-on")
            .send(function('E', b"\x04\x02"))
            .replies(),
        b"7!00000000\x007 \x007!10110010\0"
    );
    assert!(bench.roll().dots.is_blank());
}

#[test]
fn lines_in_page_mode() {
    let line =
        |thickness: u8, ends| print(KIOSK, job![PAGE, "\x1Bl", [thickness], words(ends), "\x0C"]);
    assert_eq!(
        [
            line(3, [10, 20, 309, 20]).bounds(),
            line(2, [10, 20, 10, 119]).bounds()
        ],
        [[42, 20, 300, 3], [42, 20, 2, 100]]
    );
    assert_eq!(line(1, [0, 0, 9, 9]).warnings(), ["bad-parameter"]);
}

#[test]
fn test_prints_end_in_a_cut() {
    assert_eq!(
        print(
            KIOSK,
            job![function('A', b"\x00\x02"), function('A', b"03")]
        )
        .each("receipts", "cut"),
        ["full", "full"]
    );
    assert_eq!(
        print(KIOSK, job![function('A', b"\x00\x01"), "AB"])
            .lines()
            .last()
            .unwrap(),
        "41 42 AB"
    );
}

#[test]
fn where_it_differs_from_epson() {
    let cell = |model, setup: &str| print(model, job![REVERSE, hex(setup), " \n"]).bounds();
    assert_eq!(
        [
            cell(KIOSK, "1d2177"),
            cell(KIOSK, "1d50 1d001d00 1b240a00"),
            cell(KIOSK, "1d4c0010")
        ],
        [[0, 0, 72, 144], [70, 0, 12, 24], [0, 0, 12, 24]]
    );
    assert_eq!(
        [
            cell("microcom-814m-300", ""),
            cell("microcom-814m-300", "1b4d01")
        ],
        [[0, 0, 18, 34], [0, 0, 13, 24]]
    );
    assert_eq!(
        print(KIOSK, job![REVERSE, b" \x0C \x1B3\xFF\x1Bd\xFF \n"]).pitches(),
        [34, 7200]
    );
    assert_eq!(
        print_with(KIOSK, &[("auto-line-feed", "on")], "a\rb\r").lines(),
        ["a", "b"]
    );
    assert_eq!(
        print(KIOSK, job![solid(), "\x1B%\x00\x1BM\x02#\n\x1BM\x00#\n"])
            .bands()
            .iter()
            .map(|band| band.1 == 24)
            .collect::<Vec<_>>(),
        [true, false]
    );
}

#[test]
fn asian_fonts_start_on() {
    let japanese = |model, job: &[u8]| print_with(model, &[("cjk", "japanese")], job);
    assert_eq!(
        japanese(
            KIOSK,
            b"\xB4\xC1\n\x1CC\x01\x8A\xBF\n\x1BM\x00\x82\n\x1BM\x03\x8A\xBF\n"
        )
        .lines(),
        ["漢", "漢", "é", "漢"]
    );
    assert_eq!(
        japanese("microcom-814m-300", b"\xB4\xC1\n").each("items", "width"),
        [36]
    );
}

#[test]
fn marks_stay_where_they_are_through_initialize_and_each_search_finds_the_next() {
    let ticket = job!["\x1B@\x1Bc0\x02\x1Bc1\x63\x00A\n", FULL_CUT];
    assert_eq!(
        print(KIOSK, ticket.repeat(3)).each("receipts", "height"),
        [880, 800, 800]
    );
    assert_eq!(
        print(KIOSK, "\x1Bc0\x02\x1D\x0C\x1D\x0C\x1D\x0CA\n").each("items", "y"),
        [1600]
    );
}

#[test]
fn in_a_page_a_barcode_needs_room_above_and_an_image_ends_its_line() {
    let barcode = print(KIOSK, "\x1BL\x1Dh\x78\x1DkI\x04{BAB\x0C");
    assert_eq!(
        (barcode.size()[1], barcode.warnings()),
        (24, vec!["clipped"])
    );
    let images = print(
        KIOSK,
        job!["\x1D*\x01\x01", [0xFF; 8], "\x1BL\x1D/\x00\x1D/\x00\x0C"],
    );
    assert_eq!(images.bounds(), [0, 0, 8, 42]);
}

#[test]
fn the_asian_font_ends_the_download_font() {
    let chinese = |job: Vec<u8>| print_with(KIOSK, &[("cjk", "simplified-chinese")], job).dots;
    assert_eq!(
        chinese(job![solid(), "\x1B%\x00\x1BM\x02\x1BM\x03#\n"]),
        chinese(job!["#\n"])
    );
}

#[test]
fn symbols_refuse_data_outside_their_ranges() {
    let digits = "327895555840666";
    for job in [
        job!["\x1Dk\x0C", digits, "A".repeat(70), "\0"],
        job!["\x1Dk\x0C", digits, "#\0"],
        job!["\x1DkM\x10", digits, "a"],
        job!["\x1Dk\x0BLM,N12x\0"],
        job!["\x1Dk\x0BLM,Kab\0"],
    ] {
        let paper = print(KIOSK, job);
        assert!(paper.dots.is_blank() && paper.warnings() == ["bad-barcode"]);
    }
    assert_eq!(
        print(KIOSK, b"\x1Dk\x0BLM,K\xB1\xB2\0").each("items", "symbology"),
        ["QR"]
    );
}

#[test]
fn a_linked_qr_code_keeps_its_character_modes() {
    let digits = "1234567890".repeat(10);
    let paper = print(
        KIOSK,
        job![
            "\x1Dk\x0BD010200,LM,N",
            digits,
            b",AAB-,K\x8A\xBF\xE0\x40\0"
        ],
    );
    assert_eq!(
        (paper.size(), paper.scan(BarcodeFormat::QR_CODE)),
        ([116, 116], digits + "AB-漢漾")
    );
}

#[test]
fn a_reset_loads_the_paper_again() {
    let mut bench = Bench::new(KIOSK, &[]).in_real_time();
    assert_eq!(
        [
            bench.send("\x10\x04\x0A").ask(&[7]),
            bench.wait(1.1).ask(&[7])
        ],
        [[7], [0]]
    );
}

#[test]
fn a_line_in_a_page_feeds_by_its_own_height_alone() {
    let tops =
        |job: Vec<u8>| print(KIOSK, job!["\x1BL", job, "\x1B$\x00\x00A\nB\x0C"]).each("items", "y");
    assert_eq!(
        tops(job![
            "\x1D$",
            words([200]),
            "\x1DkI\x03{BA\x1D$",
            words([300])
        ]),
        [38, 276, 310]
    );
    assert_eq!(tops(job!["\x1D!\x55X\x18\x1D!\x00"]), [0, 34]);
    assert_eq!(
        tops(job![
            "\x1D*\x01\x01",
            [0xFF; 8],
            "\x1D$",
            words([100]),
            "\x1D/\x00"
        ]),
        [92, 110, 144]
    );
}

#[test]
fn initialize_enables_real_time_commands() {
    let mut bench = Bench::new(KIOSK, &[]);
    assert!(bench.send("\x1Bc@\x00").ask(&[2]).is_empty());
    assert_eq!(bench.send("\x1B@").ask(&[2]), [0x12]);
}

#[test]
fn a_position_or_a_tab_ends_the_beginning_of_the_line() {
    let paper = print(KIOSK, job![REVERSE, "\x1B$", words([100]), "\x1Ba\x01 \n"]);
    assert_eq!(
        (paper.lefts(0), paper.warnings()),
        (vec![100], vec!["ignored-command"])
    );
    assert_eq!(
        print(KIOSK, job![REVERSE, "\x1B$", words([0]), "\x1Ba\x02 \n"]).lefts(0),
        [628]
    );
    assert_eq!(
        print(KIOSK, job!["A\n\t", FULL_CUT]).each("receipts", "cut"),
        ["none"]
    );
}

#[test]
fn what_cannot_be_drawn_as_asked_says_so() {
    let codes = |job: Vec<u8>| print(KIOSK, job).each("diagnostics", "code");
    assert_eq!(codes(job!["\x1DkI\x06{A1{A2\n"]), ["bad-barcode"]);
    let area = job!["\x1BL\x1BW", words([0, 0, 200, 200])];
    assert_eq!(
        codes(job![area, "\x1Bl\x02", words([0, 200, 100, 200]), "\x0C"]),
        ["bad-parameter"]
    );
    let advice =
        print(KIOSK, "\x1Dp\x01\x02\x5A\x0B\x02\x02\x1Dk\x0AA\x00").each("diagnostics", "message");
    assert!(advice[0].to_string().contains("928"), "{advice:?}");
}

#[test]
fn text_follows_the_bars_in_a_page_and_not_their_wider_caption() {
    for captions in [1, 2] {
        let paper = print(
            "microcom-814m-300",
            job![
                b"\x1BL\x1D$\xF0\x00\x1DH",
                [captions],
                "\x1DkC\x0C490123456789X\x0C"
            ],
        );
        let items = paper.report["items"].as_array().unwrap();
        let text = items.iter().find(|item| item["text"] == "X").unwrap();
        assert_eq!([&text["x"], &text["y"]], [95 * 2, 240 - 34]);
    }
}

#[test]
fn printing_a_page_leaves_the_baseline_where_it_was() {
    for (before, after, top) in [
        ("\x1D!\x11A\x1D!\x00", "\x1D\\\x0A\x00B", 48 + 10 - 24),
        ("A", "\n\x1D!\x11B", 34),
        ("A", "\x18\x1D!\x11B", 0),
    ] {
        let last_top = |between| {
            let paper = print(KIOSK, job!["\x1BL", before, between, after, "\x0C"]);
            paper
                .each("items", "y")
                .last()
                .and_then(|top| top.as_u64())
                .map(|top| top % 2400)
        };
        assert_eq!(["", "\x1B\x0C"].map(last_top), [Some(top); 2], "{after:?}");
    }
}

#[test]
fn user_mode_is_not_entered_twice() {
    let paper = print(KIOSK, function('E', b"\x01IN").repeat(2));
    assert_eq!(
        (paper.replies(), paper.warnings()),
        (hex("37 20 00"), vec!["ignored-command"])
    );
}

#[test]
fn a_test_print_on_marked_paper_is_cut_on_a_mark_and_presented() {
    let mut bench = Bench::new(KIOSK, &[]);
    assert_eq!(
        bench
            .send(job!["\x1Bc0\x02", function('A', &[0, 3])])
            .state()
            .phase,
        PresenterPhase::AtExit
    );
    // Its 24 lines reach past the first mark.
    assert_eq!(bench.roll().each("receipts", "height"), [2 * 800]);
}

#[test]
fn near_end_lets_the_page_that_is_printing_finish() {
    let mut bench = Bench::new(KIOSK, &[]).in_real_time();
    bench
        .send("\x1Bc4\x01\x1BLA\x0CB\n")
        .wait(0.5)
        .act("paper-near-end");
    assert_eq!(
        [bench.state().online, bench.wait(5.0).state().online],
        [true, false]
    );
    assert_eq!(bench.roll().report["height"], 2400);
    assert_eq!(
        bench.act("paper-load").wait(5.0).roll().each("items", "y"),
        [0, 2400]
    );
}

#[test]
fn dle_eot_11_inside_a_picture_is_named_as_it_was_sent() {
    let picture = b"\x1B*\x00\x03\x00\x10\x04\x0B\n";
    let diagnostics = print("microcom-814m", picture).report["diagnostics"].to_string();
    assert!(diagnostics.contains("DLE EOT"), "{diagnostics}");
}
