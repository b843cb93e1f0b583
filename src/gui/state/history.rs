//! The part of a printer's history that the list shows.

use std::ops::Range;

use chrono::{DateTime, Local};

use super::BackgroundQuery;
use crate::raster::Bitmap;
use crate::store::{History, ReceiptFilter, ReceiptRow};
use crate::text::harmless;

/// The list starts with this many receipts, and doubles when it is scrolled to its end.
const FIRST_PAGE: usize = 50;
/// The list grows to at most this many receipts. Older ones can only be found by searching.
const LONGEST_LIST: usize = 12_800;

pub struct HistoryList {
    pub search: String,
    pub length: usize,
    pub query: BackgroundQuery<HistoryQuery, HistoryPage>,
}

impl Default for HistoryList {
    fn default() -> Self {
        Self {
            search: String::new(),
            length: FIRST_PAGE,
            query: BackgroundQuery::default(),
        }
    }
}

impl HistoryList {
    pub fn set_search(&mut self, search: String) {
        self.search = search;
        self.length = FIRST_PAGE;
    }

    pub fn can_grow(&self) -> bool {
        self.length < LONGEST_LIST
    }

    pub fn grow(&mut self) {
        self.length = (self.length * 2).min(LONGEST_LIST);
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HistoryQuery {
    pub generation: u64,
    pub numbers: Range<u64>,
    pub search: String,
    pub length: usize,
}

/// What the timeline asks the history for. A change to either field loads it again.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TimelineExtent {
    pub revision: u64,
    pub length: usize,
}

pub struct HistoryPage {
    /// Newest first.
    pub items: Vec<HistoryItem>,
    /// The indices of the items that start a new day.
    pub days: Vec<usize>,
    pub has_more: bool,
}

pub struct HistoryItem {
    pub number: u64,
    pub time: DateTime<Local>,
    /// The receipt's first line.
    pub title: String,
    /// The line that the search found, unless that is the first.
    pub found: Option<String>,
    /// The kind of link that it came by.
    pub link: String,
    /// The client's own name or address.
    pub client: String,
    pub warnings: usize,
    pub thumbnail: Bitmap,
}

impl HistoryQuery {
    pub fn run(&self, history: &History) -> Result<HistoryPage, String> {
        let filter = ReceiptFilter {
            search: self.search.clone(),
            before: Some(self.numbers.end),
            limit: Some(self.length),
        };
        let rows = history.rows(&filter).map_err(|error| error.to_string())?;
        let mut page = HistoryPage {
            items: Vec::new(),
            days: Vec::new(),
            has_more: rows.len() == self.length,
        };
        for row in rows {
            let item = self.item(row);
            let newer_date = page.items.last().map(|newer| newer.time.date_naive());
            if newer_date != Some(item.time.date_naive()) {
                page.days.push(page.items.len());
            }
            page.items.push(item);
        }
        Ok(page)
    }

    fn item(&self, row: ReceiptRow) -> HistoryItem {
        let title = collapse_spaces(row.first_line());
        let wanted = self.search.to_lowercase();
        let found = if wanted.is_empty() {
            None
        } else {
            let mut lines = row.text.lines();
            lines.find(|line| line.to_lowercase().contains(&wanted))
        };
        HistoryItem {
            number: row.number,
            time: row.time.with_timezone(&Local),
            found: found.map(collapse_spaces).filter(|found| *found != title),
            title: if title.is_empty() {
                "No text".into()
            } else {
                title
            },
            link: row.sender.link,
            client: harmless(&row.sender.name),
            warnings: row.warnings,
            thumbnail: row.thumbnail,
        }
    }
}

/// A printed line without the spaces that laid it out.
fn collapse_spaces(line: &str) -> String {
    const MOST_WORDS: usize = 40;
    let parts: Vec<&str> = line.split_whitespace().take(MOST_WORDS).collect();
    harmless(&parts.join(" "))
}
