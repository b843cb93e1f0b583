//! Formats times and messages for the window.

use chrono::{DateTime, Datelike, Local, NaiveDate};

use crate::paper::Diagnostic;
use crate::profile::{Blade, Profile};
use crate::text::harmless;

pub fn clock(time: &DateTime<Local>) -> String {
    time.format("%H:%M").to_string()
}

pub fn day(date: NaiveDate, today: NaiveDate) -> String {
    if date == today {
        "Today".into()
    } else if today.pred_opt() == Some(date) {
        "Yesterday".into()
    } else if date.year() == today.year() {
        date.format("%A %-d %B").to_string()
    } else {
        date.format("%-d %B %Y").to_string()
    }
}

/// What tells a model from the others at a glance: "80 mm · 203 dpi · cutter".
pub fn model_facts(profile: &Profile) -> String {
    let exit = if profile.presenter.is_some() {
        "presenter"
    } else if profile.cutter.blade == Blade::TearBar {
        "tear bar"
    } else {
        "cutter"
    };
    format!(
        "{:.0} mm · {} dpi · {exit}",
        profile.paper_width_mm.0, profile.dpi.0
    )
}

/// Gives a message that was written for the terminal a capital and a full stop.
pub fn sentence(message: &str) -> String {
    let mut text = harmless(message.trim());
    // A file's name or a command such as "python-escpos" keeps its case.
    let first_word = text.split([' ', ',', ':']).next().unwrap_or_default();
    if !first_word.is_empty() && first_word.bytes().all(|byte| byte.is_ascii_lowercase()) {
        text[..1].make_ascii_uppercase();
    }
    if !text.ends_with(['.', '?', '…']) {
        text.push('.');
    }
    text
}

/// What went wrong, without the name of the command before it or the advice after it.
pub fn summary(diagnostic: &Diagnostic) -> String {
    first_clause(diagnostic.message())
}

fn first_clause(message: &str) -> String {
    const LONGEST_COMMAND_NAME: usize = 12;
    let message = match message.split_once(": ") {
        Some((command, rest)) if command.len() <= LONGEST_COMMAND_NAME => rest,
        _ => message,
    };
    sentence(message.split("; ").next().unwrap_or(message))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_are_named_as_people_name_them() {
        let date = |year, month, day| NaiveDate::from_ymd_opt(year, month, day).unwrap();
        let today = date(2026, 3, 1);
        assert_eq!(day(today, today), "Today");
        assert_eq!(day(date(2026, 2, 28), today), "Yesterday");
        assert_eq!(day(date(2026, 2, 2), today), "Monday 2 February");
        assert_eq!(day(date(2025, 12, 31), today), "31 December 2025");
    }

    #[test]
    fn a_summary_is_the_cause_alone() {
        assert_eq!(
            first_clause("GS k: its check digit is wrong; send 1"),
            "Its check digit is wrong."
        );
        assert_eq!(sentence("job.hex is empty"), "job.hex is empty.");
    }
}
