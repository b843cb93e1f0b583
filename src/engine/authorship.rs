//! Follows whose printing is on the uncut paper, to notice when two clients share one receipt.

use crate::paper::{Piece, Severity, TILE_ROWS};
use crate::units::Offset;

#[derive(Debug)]
struct Author {
    label: String,
    /// Whether it ended its job, and did not just fall silent.
    has_finished: bool,
}

/// What has been printed since the paper was last observed.
#[derive(Debug, PartialEq, Eq)]
pub enum NewInk {
    None,
    /// There is new printing, and nothing to report about it.
    Unmixed,
    /// For the first time on this piece, one client has printed after another.
    Mixed {
        severity: Severity,
        message: String,
    },
}

/// Who has printed on the uncut piece. Each piece of paper gets a new one.
#[derive(Debug, Default)]
pub struct Authorship {
    /// Where the bytes of the latest printing end in the printer's input.
    latest_ink: Option<Offset>,
    /// New printing is looked for from this tile down.
    first_tile: usize,
    author: Option<Author>,
    is_mixed: bool,
}

impl Authorship {
    /// Whether anything has been printed since the last cut.
    pub fn has_ink(&self) -> bool {
        self.latest_ink.is_some()
    }

    /// Looks for printing that is new since the last call, and attributes it to `client`. With no client, the
    /// printing is the printer's own, such as a self-test. `origin` is where the piece's bytes start in the printer's
    /// input.
    pub fn observe(&mut self, piece: &Piece, origin: Offset, client: Option<&str>) -> NewInk {
        let Some(latest) = self.find_new_ink(piece, origin) else {
            return NewInk::None;
        };
        self.latest_ink = Some(latest);
        let Some(label) = client else {
            return NewInk::Unmixed;
        };
        let earlier = self.author.replace(Author {
            label: label.into(),
            has_finished: false,
        });
        match earlier {
            Some(earlier) if earlier.label != label && !self.is_mixed => {
                self.is_mixed = true;
                describe_mixing(&earlier, label)
            }
            _ => NewInk::Unmixed,
        }
    }

    /// Whether the latest printing since the last cut is this client's.
    pub fn is_author(&self, label: &str) -> bool {
        self.author.as_ref().is_some_and(|it| it.label == label)
    }

    /// Records that this client has ended its job.
    pub fn finish(&mut self, label: &str) {
        if let Some(author) = &mut self.author
            && author.label == label
        {
            author.has_finished = true;
        }
    }

    fn find_new_ink(&mut self, piece: &Piece, origin: Offset) -> Option<Offset> {
        let last_tile = piece.length.count() / TILE_ROWS.count();
        let tiles = self.first_tile..=last_tile;
        // The paper can be fed back a little, so the next search starts a tile higher.
        self.first_tile = last_tile.saturating_sub(1);
        // What an early cut left behind came before this piece's own bytes, and has its own warning.
        let known_up_to = self.latest_ink.unwrap_or(origin);
        for tile in tiles.rev() {
            let newest_first = piece.items_in_tile(tile).rev();
            let mut new_items = newest_first.take_while(|item| item.bytes.end > known_up_to);
            if let Some(item) = new_items.find(|item| !item.is_blank()) {
                return Some(item.bytes.end);
            }
        }
        None
    }
}

fn describe_mixing(earlier: &Author, later: &str) -> NewInk {
    let first = &earlier.label;
    let cause = if earlier.has_finished {
        "ended its job without a cut"
    } else {
        "paused for too long before its cut"
    };
    // Some POS software opens a new connection for each part of a receipt, and means them to join.
    let may_be_meant = earlier.has_finished && without_port(first) == without_port(later);
    NewInk::Mixed {
        severity: if may_be_meant {
            Severity::Note
        } else {
            Severity::Warning
        },
        message: format!(
            "{first} and {later} printed on one receipt, because {first} {cause}; send each receipt in one go, and \
             end it with a cut"
        ),
    }
}

fn without_port(label: &str) -> &str {
    label.rsplit_once(':').map_or(label, |(machine, _)| machine)
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::printer::{NonVolatile, Options, Printer};

    struct ObservedPrinter {
        printer: Printer,
        authorship: Authorship,
    }

    impl ObservedPrinter {
        fn new() -> Self {
            let profile = crate::profile::built_in("epson-tm-t20").unwrap();
            Self {
                printer: Printer::new(profile, NonVolatile::default(), Options::default()),
                authorship: Authorship::default(),
            }
        }

        fn print(&mut self, client: &str, bytes: &[u8]) -> NewInk {
            self.printer.receive(bytes);
            self.printer.run(Duration::from_secs(1));
            let piece = self.printer.piece();
            self.authorship
                .observe(&piece, piece.journal.origin, Some(client))
        }
    }

    fn severity(ink: NewInk) -> Option<Severity> {
        match ink {
            NewInk::Mixed { severity, .. } => Some(severity),
            _ => None,
        }
    }

    #[test]
    fn only_ink_makes_a_second_client_an_author() {
        let mut observed = ObservedPrinter::new();
        assert_eq!(observed.print("till:1", b"one\n"), NewInk::Unmixed);
        assert_eq!(observed.print("bar:2", b"\x1dr\x01  \n\n"), NewInk::None);
        assert_eq!(observed.print("till:1", b"two\n"), NewInk::Unmixed);
        let mixed = observed.print("bar:2", b"three\n");
        assert_eq!(severity(mixed), Some(Severity::Warning));
        assert_eq!(observed.print("till:1", b"said once\n"), NewInk::Unmixed);
    }

    #[test]
    fn a_receipt_sent_in_parts_from_one_machine_gets_only_a_note() {
        for (second, expected) in [("till:2", Severity::Note), ("bar:2", Severity::Warning)] {
            let mut observed = ObservedPrinter::new();
            observed.print("till:1", b"one\n");
            observed.authorship.finish("till:1");
            assert_eq!(severity(observed.print(second, b"two\n")), Some(expected));
        }
    }

    #[test]
    fn what_an_early_cut_leaves_behind_has_no_author() {
        let mut observed = ObservedPrinter::new();
        assert_eq!(observed.print("till:1", b"one\n\x1dV\x01"), NewInk::None);
        assert!(observed.printer.piece().is_inked());
        assert_eq!(observed.print("bar:2", b"two\n"), NewInk::Unmixed);
    }
}
