//! Built-in profiles, and users' own.

use tillroll::internals::{Profile, built_in, built_in_ids, parse_profile};

/// Reads a profile that extends the TM-T20. `fields` starts on line 2, column 2.
fn extend_t20(version: u32, fields: &str) -> Result<Profile, String> {
    let text = format!("(version: {version}, extends: \"epson-tm-t20\",\n {fields})");
    parse_profile("my.ron", text.as_bytes()).map_err(|error| error.to_string())
}

fn keys(profile: &Profile) -> Vec<&str> {
    let settings = profile.settings.iter();
    settings.map(|setting| setting.key.as_str()).collect()
}

#[track_caller]
fn assert_refused(version: u32, fields: &str, place: &str, words: &str) {
    let error = extend_t20(version, fields).map(|_| ()).unwrap_err();
    assert!(error.starts_with(&format!("my.ron:{place}")), "{error}");
    assert!(error.contains(words), "{error}");
}

#[test]
fn every_built_in_profile_is_valid() {
    for id in built_in_ids() {
        let file = format!("{}/profiles/{id}.ron", env!("CARGO_MANIFEST_DIR"));
        let profile = parse_profile(&file, &std::fs::read(&file).unwrap()).unwrap();
        assert_eq!(profile.id, id);
    }
}

#[test]
fn a_profile_overrides_its_base_however_it_was_saved() {
    let text = "// Narrow\n(id: \"narrow\", extends: \"epson-tm-t20\",\n width_dots: 432, presenter: None)\n";
    let utf16 = format!("\u{FEFF}{}", text.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let capitals = text.to_uppercase().replace("NONE", "None").into_bytes();
    for bytes in [text.into(), utf16, capitals] {
        let profile = parse_profile("narrow.ron", &bytes).unwrap();
        assert_eq!(profile.width_dots.0, 432);
        assert_eq!(profile.dpi.0, 203);
    }
}

#[test]
fn mistakes_are_given_with_their_line_and_column() {
    for version in [1, 2] {
        let refused = |fields, place, words| assert_refused(version, fields, place, words);
        refused("widht_dots: 432", "2:2:", "Did you mean width_dots?");
        refused("width_dots: 0", "2:2:", "from 8 to 4096");
        refused("dpi: \"high\"", "2:", "integer");
        refused("commands: [\"LF\", \"ESC E E\"]", "2:20:", "no command");
        refused("quirks: [Sings]", "2:", "Sings");
        refused(
            "buffer: (bytes: 100, busy_at: 200, ready_at: 1)",
            "2:23:",
            "busy_at",
        );
        refused("id: \"../escape\"", "2:2:", "names a file");
    }
    assert_refused(3, "field_to_come: [A(1)]", "1:2:", "version 1 and 2, not 3");
    let error = parse_profile("my.ron", b"(id: \"alone\")").unwrap_err();
    assert!(error.to_string().contains("`width_dots` is missing"));
}

#[test]
fn contradictions_are_given_with_their_line_and_column() {
    let refused = |fields, place, words| assert_refused(2, fields, place, words);
    refused(
        "commands: [\"GS V\", \"GS V (full)\"]",
        "2:22:",
        "only one form",
    );
    refused(
        "add: (commands: [\"GS V\", \"GS V (full)\"])",
        "2:28:",
        "added twice",
    );
    refused(
        "add: (code_pages: {6: Pc437, 6: Pc850})",
        "2:",
        "6 is added twice",
    );
    refused(
        "add: (code_pages: {2: Pc858}), remove: (code_pages: [2])",
        "2:55:",
        "both added and removed",
    );
    refused(
        "remove: (commands: [\"DC2 V\"])",
        "2:22:",
        "not among the commands",
    );
    refused("cutter: (blade: TearBar)", "2:18:", "cannot jam");
    refused(
        "add: (barcode_types: {80: Aztec})",
        "2:28:",
        "GS k cannot print",
    );
    refused("errors: [MarkMissing]", "2:11:", "not among the faults");
    refused("quirks: [TabNeverWraps]", "2:11:", "full_line_tab: Ignored");
    refused(
        "status: [(asked_by: [EscV]), (asked_by: [EscV])]",
        "2:43:",
        "ESC v has two answers",
    );
    refused(
        r#"add: (settings: [(key: "k", title: "", default: "a", values: [("a", "Both", [Baud(300), Baud(600)])])])"#,
        "2:71:",
        "both Baud(300) and Baud(600)",
    );
}

#[test]
fn version_2_changes_single_entries_and_keeps_the_rest() {
    let base = built_in("epson-tm-t20").unwrap();
    let profile = extend_t20(
        2,
        r#"cutter: (blade: Partial),
        add: (
            commands: ["GS V (partial)", "ESC B"],
            code_pages: {2: Pc858},
            settings: [(key: "cjk", title: "Fixed", default: "none", values: [("none", "None", [])])],
        ),
        remove: (commands: ["GS ( L"], code_pages: [3], settings: ["paper-width"])"#,
    )
    .unwrap();

    assert_eq!(format!("{:?}", profile.cutter.blade), "Partial");
    assert_eq!(profile.cutter.time_ms, base.cutter.time_ms);
    assert!(profile.has_command("ESC B") && profile.has_command("GS ( k"));
    assert!(!profile.has_command("GS ( L"));
    assert!(profile.commands.contains(&"GS V (partial)".into()));
    assert!(!profile.commands.contains(&"GS V".into()));
    assert_eq!(profile.code_pages[&2].to_string(), "PC858");
    assert_eq!(profile.code_pages.len(), base.code_pages.len() - 1);
    assert_eq!(keys(&profile), keys(&base)[1..]);
    assert_eq!(profile.settings[0].title, "Fixed");
}

#[test]
fn a_removed_setting_leaves_the_menu_and_the_combinations() {
    let usb = built_in("sanei-bl112ui").unwrap();
    assert_eq!(usb.menu.as_ref().unwrap().pages.len(), 1);

    let text = br#"(version: 2, extends: "citizen-ppu231", remove: (settings: ["ds1-3"]))"#;
    let profile = parse_profile("my.ron", text).unwrap();
    let groups = profile.combinations.iter();
    assert!(
        groups
            .flat_map(|group| &group.keys)
            .all(|key| key != "ds2-6")
    );
    assert!(!profile.combinations.is_empty());
}

#[test]
fn version_1_replaces_a_field_whole() {
    let fields = "cutter: (blade: TearBar, distance_mm: 11), code_pages: {0: Pc850}, settings: []";
    let unversioned = format!("(extends: \"epson-tm-t20\", {fields})");
    for profile in [
        extend_t20(1, fields).unwrap(),
        parse_profile("my.ron", unversioned.as_bytes()).unwrap(),
    ] {
        assert_eq!(profile.cutter.time_ms.0, 0);
        assert_eq!(profile.code_pages.len(), 1);
        assert!(profile.settings.is_empty());
    }
    assert_refused(
        1,
        "cutter: (blade: Full)",
        "2:2:",
        "`distance_mm` is missing",
    );
    assert_refused(1, "add: (commands: [])", "2:2:", "needs `version: 2`");
}

#[test]
fn version_1_quirks_keep_their_meaning() {
    let choices = |fields| {
        let profile = extend_t20(1, fields).unwrap();
        format!("{:?} {:?}", profile.full_line_tab, profile.barcodes.odd_itf)
    };
    assert_eq!(choices("quirks: []"), "WrapsThenTabs Refused");
    assert_eq!(
        choices("quirks: [TabNeverWraps, CountedItfDropsDigit]"),
        "Ignored DropsDigitIfCounted"
    );
    assert_eq!(
        choices("quirks: [TabOnFullLineOnlyWraps, OddItfDropsDigit, CountedItfDropsDigit]"),
        "OnlyWraps DropsDigit"
    );
    let own_barcodes = "barcodes: (types: {}, lengths: {}, code128: Braces, default_width: 2, \
        widths: {2: (module: 2, narrow: 2, wide: 5)}, mid_line: Ignored, bad_byte: Ignored, too_wide: Ignored)";
    assert_eq!(choices(own_barcodes), "WrapsThenTabs DropsDigitIfNulEnded");
}

#[test]
fn a_profile_can_give_a_model_another_models_command() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("reversing.RON");
    std::fs::write(&path, "(extends: \"epson-tm-t20\", inert_commands: [])").unwrap();
    let printed = crate::printed::print(path.to_str().unwrap(), "a\n\n\x1Be\x02b\n");
    assert_eq!(printed.each("items", "y"), [112, 112]);
}
