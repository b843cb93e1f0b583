//! Finds the lines that were removed from a text, and those that were added.

use std::sync::mpsc;
use std::time::Duration;

use imara_diff::{Algorithm, Diff, InternedInput};

use crate::spawn;

/// The search for the shortest list can take minutes if the texts are long and have little in common.
const LONGEST_SEARCH: Duration = Duration::from_secs(2);

/// Each starts with `-` if it was removed, or `+` if it was added. If the search takes too long, the list is still
/// complete, but not the shortest.
pub fn added_and_removed_lines(old: &str, new: &str) -> Vec<String> {
    let (sender, receiver) = mpsc::channel();
    let texts = (old.to_owned(), new.to_owned());
    // The search cannot be stopped, so a slow one is left to end with the process.
    let search = spawn::thread("line diff", move || {
        sender.send(shortest_list(&texts.0, &texts.1)).ok();
    });
    if search.is_ok()
        && let Ok(lines) = receiver.recv_timeout(LONGEST_SEARCH)
    {
        return lines;
    }
    first_to_last_change(old, new)
}

fn shortest_list(old: &str, new: &str) -> Vec<String> {
    let input = InternedInput::new(old, new);
    let mut lines = Vec::new();
    for hunk in Diff::compute(Algorithm::Myers, &input).hunks() {
        for index in hunk.before {
            lines.push(marked('-', input.interner[input.before[index as usize]]));
        }
        for index in hunk.after {
            lines.push(marked('+', input.interner[input.after[index as usize]]));
        }
    }
    lines
}

/// Lists everything between the texts' common start and their common end.
fn first_to_last_change(old: &str, new: &str) -> Vec<String> {
    let mut old = old.lines().peekable();
    let mut new = new.lines().peekable();
    while old.peek().is_some() && old.peek() == new.peek() {
        old.next();
        new.next();
    }
    let mut removed: Vec<&str> = old.collect();
    let mut added: Vec<&str> = new.collect();
    while removed.last().is_some() && removed.last() == added.last() {
        removed.pop();
        added.pop();
    }

    let mut lines = Vec::new();
    for line in removed {
        lines.push(marked('-', line));
    }
    for line in added {
        lines.push(marked('+', line));
    }
    lines
}

fn marked(sign: char, line: &str) -> String {
    format!("{sign} {}", line.trim_end())
}

#[cfg(test)]
mod tests {
    use super::*;

    const OLD: &str = "Shop\nTea\nMilk\nCake\nTotal\n";
    const NEW: &str = "Shop\nCoffee\nMilk\nPie\nTotal\n";

    #[test]
    fn the_shortest_list_leaves_out_a_line_between_two_changes() {
        assert_eq!(
            shortest_list(OLD, NEW),
            ["- Tea", "+ Coffee", "- Cake", "+ Pie"]
        );
    }

    #[test]
    fn the_quick_list_leaves_out_only_the_common_start_and_end() {
        assert_eq!(
            first_to_last_change(OLD, NEW),
            ["- Tea", "- Milk", "- Cake", "+ Coffee", "+ Milk", "+ Pie"]
        );
    }

    #[test]
    fn a_repeated_line_is_not_taken_for_both_the_start_and_the_end() {
        assert_eq!(first_to_last_change("Tea\n", "Tea\nTea\n"), ["+ Tea"]);
        assert_eq!(first_to_last_change("Tea\nTea\n", "Tea\n"), ["- Tea"]);
    }
}
