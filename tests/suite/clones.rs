//! The low-cost printers, and the Bixolon, Citizen and Custom models that build on the Epson set.

use rxing::BarcodeFormat;
use tillroll::internals::PresenterPhase;

use crate::bench::Bench;
use crate::job;
use crate::printed::*;

const XP80: &str = "xprinter-xp80";
const NETUM: &str = "netum-nt5890k";
const VKP80: &str = "custom-vkp80iii";

#[test]
fn each_numbers_its_code_pages_in_its_own_way() {
    assert_eq!(print(XP80, b"\x1Bt\x06Caf\xE9\n").lines(), ["Café"]);
    assert_eq!(
        print("rongta-rp326", b"\x1Bt\x06\xD7\xE0\xE9\n").lines(),
        ["Чай"]
    );
    assert_eq!(
        print("bixolon-srp350iii", b"\x1Bt\x1C\xD7\xE0\xE9\n").lines(),
        ["Чай"]
    );
    assert_eq!(print(XP80, b"\x1Bt\x0A").warnings(), ["not-emulated"]);
}

#[test]
fn chinese_mode_is_a_setting() {
    let paper = print_with(XP80, &[("cjk", "simplified-chinese")], b"r\xE9sum\xE9\n");
    assert_eq!(paper.warnings(), ["kanji-mode"]);
}

#[test]
fn a_question_with_no_answer_says_that_the_host_hangs() {
    for (model, question) in [
        (XP80, "1D4943"),
        (GENERIC, "100401"),
        (GENERIC, "1D7201"),
        (T20, "100409"),
    ] {
        let paper = print(model, hex(question));
        assert_eq!(paper.replies(), [0_u8; 0]);
        assert!(
            paper.each("diagnostics", "message")[0]
                .to_string()
                .contains("hangs"),
            "{model} {question}"
        );
    }
}

#[test]
fn the_netum_ignores_moves_that_the_pos_5890_makes() {
    let job = job![solid(), "#", hex("1B24 6400"), "#", hex("1B5C F4FF"), "\n"];
    assert_eq!(print("pos-5890", &job).spans(0), [(0, 12), (100, 12)]);
    assert_eq!(print(NETUM, &job).spans(0), [(0, 24)]);
}

#[test]
fn the_netum_drops_one_line_feed_after_a_raster() {
    let picture = raster(&pattern(16, 8), 0);
    assert_eq!(
        print(NETUM, job![picture, "\n\n", picture]).pitches(),
        [8 + 30]
    );
}

#[test]
fn the_netum_forgets_its_barcode_settings_after_the_nul_ended_form() {
    let barcode = b"\x1Dk\x02400638133393\0\n";
    let heights = print(NETUM, job![b"\x1Dh\x28", barcode, barcode]).each("items", "height");
    assert_eq!(heights, [40, 162]);
}

#[test]
fn the_netum_feeds_only_for_the_full_cut_that_it_cannot_make() {
    let pitch = |cut: &str| print(NETUM, job![solid(), "#\n", hex(cut), "#\n"]).pitches();
    assert_eq!([pitch("1D564132"), pitch("1D564232")], [[80], [30]]);
}

#[test]
fn the_vkp80_presents_and_then_retracts() {
    let mut kiosk = Bench::new(VKP80, &[]);
    kiosk
        .send(job!["ticket\n", hex("1C50 04 00 52 05")])
        .wait(4.0);
    assert_eq!(kiosk.state().phase, PresenterPhase::AtExit);
    assert_eq!(kiosk.ask(&[20]), hex("100F 20000000"));
    assert_eq!(kiosk.send(hex("1D6506")).replies(), [0x0C]);
    assert_eq!(kiosk.wait(2.0).state().in_bin, 1);
    assert_eq!(kiosk.send(hex("1DE2 1DE4")).replies(), b"1cuts1ret");
}

#[test]
fn the_vkp80_can_eject_a_ticket_that_it_never_offers() {
    let paper = print(VKP80, job!["ticket\n", hex("1D6505")]);
    assert_eq!(paper.each("events", "action"), ["ejected"]);
}

#[test]
fn the_vkp80_tells_of_changes_in_the_bytes_that_were_asked_for() {
    let mut kiosk = Bench::new(VKP80, &[]);
    assert_eq!(
        kiosk.send(hex("1DE001")).act("paper-near-end").replies(),
        hex("100104")
    );
}

#[test]
fn the_vkp80_numbers_qr_in_its_own_way() {
    let steps =
        ["1B\x03", "1C\x05", "1E2", "1P1KIOSK", "1Q1"].map(|body| function('k', body.as_bytes()));
    let paper = print(VKP80, steps.concat());
    assert_eq!(
        (paper.scan(BarcodeFormat::QR_CODE), paper.size()),
        ("KIOSK".into(), [29 * 5; 2])
    );
}

#[test]
fn the_vkp80_has_its_own_lamp_and_width_commands() {
    let paper = print(VKP80, job![hex("1C4C42 77804020 1D570000"), "ABC\n"]);
    assert_eq!(
        (paper.lines(), paper.warnings()),
        (vec!["ABC".into()], vec![])
    );
}
