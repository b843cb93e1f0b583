//! The history: what it keeps through a restart, and how it searches, drops and erases.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use tillroll::internals::{
    DEFAULT_HISTORY_LIMIT, Format, History, Job, JobSender, NonVolatile, Options, Paper,
    ReceiptFilter, built_in, built_in_ids, read_png,
};

use crate::job;
use crate::printed::{CUT, T20, hex, pattern, raster};
use crate::server::run;

const PATIENCE: Duration = Duration::from_secs(60);
pub const DATABASE: &str = "history.sqlite";

/// Each piece of paper of a job, with all that the window would keep of it.
fn pieces(model: &str, job: &[u8]) -> Vec<Paper> {
    let options = Options {
        keep_bytes: true,
        keep_commands: true,
        ..Options::default()
    };
    let job = Job::new(built_in(model).unwrap(), NonVolatile::default(), options).print(job);
    let paper = job.unwrap().paper;
    let pieces = paper.pieces.iter().filter(|piece| piece.is_receipt());
    pieces
        .map(|piece| Paper::of(&paper.profile, piece.clone()))
        .collect()
}

fn add(history: &History, job: impl AsRef<[u8]>) {
    for paper in pieces(T20, &job![job, b"\n", CUT]) {
        history.add_receipt(paper, JobSender::default(), Arc::default());
    }
}

fn open(folder: &Path) -> History {
    let loaded = History::open(folder, DEFAULT_HISTORY_LIMIT).unwrap();
    assert_eq!(loaded.damage, None);
    loaded.content
}

fn search(history: &History, text: &str) -> Vec<u64> {
    let filter = ReceiptFilter {
        search: text.into(),
        ..ReceiptFilter::default()
    };
    history.find(&filter).unwrap()
}

/// Whether these bytes are anywhere in the folder's files.
pub fn is_on_disk(folder: &Path, text: &str) -> bool {
    let mut files = std::fs::read_dir(folder).unwrap();
    files.any(|file| {
        let bytes = std::fs::read(file.unwrap().path()).unwrap_or_default();
        memchr::memmem::find(&bytes, text.as_bytes()).is_some()
    })
}

/// Text in several styles, barcodes, a picture, a page, a drawer pulse, a reply, a mistake, and a cut through a line.
fn varied_job() -> Vec<u8> {
    let lines = include_str!("../golden/receipt.hex").lines();
    let receipt: String = lines.filter(|line| !line.starts_with('#')).collect();
    job![
        hex(&receipt),
        raster(&pattern(64, 40), 0),
        b"\x1B{\x01Upside down\n\x1B{\x00\x1BV\x01Turned\x1BV\x00\n",
        b"\x1BL\x1BW\0\0\0\0\x00\x01\x00\x01\x1BT\x01Left\x1BT\x03Right\x0C",
        b"\x1Bp\x00\x19\xFA\x1Dr\x01\x1B\x01\x1D!\x77Cut\n\x1DV\x00\x1D!\x00After\n",
        CUT
    ]
}

#[test]
fn a_receipt_of_any_model_opens_the_same_after_a_restart() {
    let folder = tempfile::tempdir().unwrap();
    let history = open(folder.path());
    let sender = JobSender {
        link: "tcp".into(),
        name: "10.0.0.7:50312".into(),
    };
    let settings = Arc::new([("paper-width".to_owned(), "80".to_owned())].into());
    let mut printed = Vec::new();
    for paper in built_in_ids().flat_map(|model| pieces(model, &varied_job())) {
        let number = history.add_receipt(paper, sender.clone(), Arc::clone(&settings));
        printed.push(history.receipt(number).unwrap().unwrap());
    }
    let rows = history.rows(&ReceiptFilter::default()).unwrap();
    drop(history);

    let history = open(folder.path());
    assert_eq!(history.rows(&ReceiptFilter::default()).unwrap(), rows);
    for before in printed {
        let after = history.receipt(before.number).unwrap().unwrap();
        assert_eq!(after.time, before.time);
        assert_eq!(after.sender, sender);
        assert_eq!(after.settings, settings);
        for format in Format::ALL {
            let is_same = after.paper.to_vec(format) == before.paper.to_vec(format);
            assert!(is_same, "{format:?} of {}", before.paper.profile.id);
        }
        // The inspector also shows what no export has: the commands, and how each item is drawn.
        let inspected = |paper: &Paper| {
            let piece = &paper.pieces[0];
            let items: Vec<_> = piece.items().collect();
            let journal = &piece.journal;
            let records = (&journal.commands, &journal.diagnostics);
            format!("{items:?} {records:?} {:?}", piece.media)
        };
        assert_eq!(inspected(&after.paper), inspected(&before.paper));
    }
}

#[test]
fn a_history_of_version_1_still_opens() {
    let folder = tempfile::tempdir().unwrap();
    let stored = include_bytes!("../golden/history-1.sqlite");
    std::fs::write(folder.path().join(DATABASE), stored).unwrap();
    let history = open(folder.path());

    let receipt = history.receipt(1).unwrap().unwrap();
    let picture = read_png(include_bytes!("../golden/history-1.png")).unwrap();
    assert!(receipt.paper.bitmap() == picture);
    assert_eq!(receipt.sender.link, "tcp");
    assert_eq!(receipt.warnings(), 1);
    assert_eq!(search(&history, "CRÈME"), [1]);
    assert_eq!(search(&history, "example.com"), [1]);
    let timeline = history.timeline(None, 10).unwrap();
    let kinds: Vec<_> = timeline
        .iter()
        .map(|entry| serde_json::to_value(&entry.activity).unwrap()["kind"].take())
        .collect();
    assert_eq!(kinds, ["started", "connected", "receipt", "disconnected"]);
}

#[test]
fn search_and_pages_run_on_from_memory_into_the_database() {
    let folder = tempfile::tempdir().unwrap();
    let history = open(folder.path());
    add(&history, "Order 41");
    add(&history, b"\x1DkI\x09{BRCPT-77");
    add(&history, "100% it's_\"so\"");
    drop(history);
    let history = open(folder.path());
    add(&history, "ORDER 42");

    assert_eq!(search(&history, "order 4"), [4, 1]);
    assert_eq!(search(&history, "rcpt-7"), [2]);
    for literal in ["%", "'s_\"", "_"] {
        assert_eq!(search(&history, literal), [3], "{literal}");
    }
    assert_eq!(search(&history, "order 43"), [0; 0]);

    let mut page = ReceiptFilter {
        search: "R".into(),
        before: None,
        limit: Some(2),
    };
    assert_eq!(history.find(&page).unwrap(), [4, 2]);
    page.before = Some(2);
    assert_eq!(history.rows(&page).unwrap()[0].first_line(), "Order 41");
}

#[test]
fn clearing_can_be_undone_until_the_receipts_are_erased() {
    let folder = tempfile::tempdir().unwrap();
    for history in [History::in_memory(), open(folder.path())] {
        add(&history, "Jane Doe");
        history.flush(PATIENCE).unwrap();
        history.clear();
        add(&history, "Later");
        assert_eq!(search(&history, "a"), [2]);
        assert!(history.receipt(1).unwrap().is_none());
        history.undo_clear();
        assert_eq!(search(&history, "a"), [2, 1]);

        history.clear();
        add(&history, "Last");
        history.erase_cleared();
        history.undo_clear();
        assert_eq!(history.numbers(), 3..4);
        history.flush(PATIENCE).unwrap();
        assert!(!is_on_disk(folder.path(), "Jane Doe"));
        history.clear();
    }
    // Stopping erases what is still cleared, and the numbers go on even so.
    assert_eq!(open(folder.path()).numbers(), 4..4);
}

#[test]
fn the_oldest_receipts_go_at_the_size_limit() {
    const LIMIT: u64 = 1 << 20;
    let folder = tempfile::tempdir().unwrap();
    let file_size = || folder.path().join(DATABASE).metadata().unwrap().len();
    let history = History::open(folder.path(), 4 * LIMIT).unwrap().content;
    let long = pieces(
        T20,
        &job![
            "Forty-two letters of text on a long receipt\n".repeat(400),
            CUT
        ],
    );
    for number in 1..=300 {
        history.add_receipt(long[0].clone(), JobSender::default(), Arc::default());
        if number % 10 == 0 {
            history.flush(PATIENCE).unwrap();
        }
    }
    drop(history);
    assert!((3 * LIMIT..5 * LIMIT).contains(&file_size()));

    // A lower limit also gives the disk its space back.
    let history = History::open(folder.path(), LIMIT).unwrap().content;
    assert!(file_size() <= LIMIT);
    let kept = history.numbers();
    assert!(
        kept.end == 301 && (250..290).contains(&kept.start),
        "{kept:?}"
    );
    assert!(history.receipt(kept.start).unwrap().is_some());
    assert!(history.receipt(kept.start - 1).unwrap().is_none());
}

#[test]
fn a_damaged_history_is_set_aside_and_a_newer_one_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(DATABASE);
    std::fs::write(
        &path,
        "not a database, though long enough for one ".repeat(20),
    )
    .unwrap();
    let loaded = History::open(folder.path(), DEFAULT_HISTORY_LIMIT).unwrap();
    assert!(loaded.damage.unwrap().contains("history.damaged-1"));
    assert!(is_on_disk(folder.path(), "not a database"));
    drop(loaded.content);

    let database = rusqlite::Connection::open(&path).unwrap();
    database.pragma_update(None, "user_version", 2).unwrap();
    drop(database);
    let refused = run(folder.path(), "serve --tcp 0 --history --state .", "");
    assert_eq!(refused.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&refused.stderr).contains("from a newer tillroll"));
}

#[cfg(unix)]
#[test]
fn a_history_that_is_deleted_while_in_use_is_made_again_for_its_owner_alone() {
    use std::os::unix::fs::PermissionsExt;
    let parent = tempfile::tempdir().unwrap();
    let folder = parent.path().join("state");
    let history = open(&folder);
    add(&history, "Before");
    history.flush(PATIENCE).unwrap();
    std::fs::remove_dir_all(&folder).unwrap();
    add(&history, "After");
    drop(history);

    assert_eq!(search(&open(&folder), "e"), [2]);
    let permissions = folder.join(DATABASE).metadata().unwrap().permissions();
    assert_eq!(permissions.mode() & 0o077, 0);
}
