//! Finds what was removed from a list, and what was added to it.

use std::ops::Range;
use std::time::{Duration, Instant};

use similar::DiffTag;
use similar::algorithms::{Capture, Compact, Replace, myers};

/// After this, the search settles for a result that is complete but not the shortest.
const LONGEST_SEARCH: Duration = Duration::from_secs(2);

/// Entries of the old list, and those of the new list that took their place. Either range may be empty.
#[derive(Debug, PartialEq, Eq)]
pub struct Replacement {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

/// An entry is a line, or a single byte.
///
/// This calls Myers's algorithm itself, and for one type of entry. The crate's shortcuts would compile all of its
/// algorithms several times over.
pub fn replacements(old: &[&[u8]], new: &[&[u8]]) -> Vec<Replacement> {
    let deadline = Some(Instant::now() + LONGEST_SEARCH);
    let mut steps = Compact::new(Replace::new(Capture::new()), old, new);
    let Ok(()) = myers::diff_deadline(&mut steps, old, 0..old.len(), new, 0..new.len(), deadline);

    let mut replacements = Vec::new();
    for step in steps.into_inner().into_inner().into_ops() {
        let (tag, old, new) = step.as_tag_tuple();
        if tag != DiffTag::Equal {
            replacements.push(Replacement { old, new });
        }
    }
    replacements
}
