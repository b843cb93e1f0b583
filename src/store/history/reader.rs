//! Reads a history's SQLite file. Each reader has a connection of its own, so it never waits for the writer.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use chrono::{DateTime, Utc};
use rusqlite::{Connection, OpenFlags, OptionalExtension, Row};

use super::database::{database_failed, integer};
use super::receipt::THUMBNAIL_WIDTH;
use super::search::Search;
use super::{JobSender, KeptReceipt, ReceiptRow, TimelineEntry, record};
use crate::raster::Bitmap;
use crate::store::StoreError;
use crate::units::Dots;

pub struct DatabaseReader {
    connection: Connection,
    path: PathBuf,
}

impl DatabaseReader {
    pub fn open(path: &Path) -> Result<Self, StoreError> {
        // A reader of a write-ahead log has to write the log's index, but it must not create the database.
        let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        let open = || {
            let connection = Connection::open_with_flags(path, flags)?;
            connection.execute_batch("PRAGMA query_only = ON; PRAGMA cache_size = -512;")?;
            Ok(connection)
        };
        Ok(Self {
            connection: open().map_err(database_failed("read", path))?,
            path: path.into(),
        })
    }

    fn read<T>(
        &self,
        query: impl FnOnce(&Connection) -> rusqlite::Result<T>,
    ) -> Result<T, StoreError> {
        query(&self.connection).map_err(database_failed("read", &self.path))
    }

    /// The first `limit` of these numbers that match, from the highest down.
    pub fn search(
        &self,
        search: &Search,
        numbers: Range<u64>,
        limit: usize,
    ) -> Result<Vec<u64>, StoreError> {
        self.read(|connection| {
            let mut signatures = connection.prepare(
                "SELECT signature, number FROM signatures WHERE number >= ? AND number < ?
                 ORDER BY number DESC",
            )?;
            let mut texts =
                connection.prepare("SELECT text, barcode_data FROM receipts WHERE number = ?")?;
            let mut candidates = signatures.query([numbers.start, numbers.end].map(integer))?;
            let mut found = Vec::new();
            while found.len() < limit
                && let Some(candidate) = candidates.next()?
            {
                if !search.may_match(candidate.get_ref(0)?.as_blob()?) {
                    continue;
                }
                let number: i64 = candidate.get(1)?;
                let matches = texts.query_row([number], |row| {
                    Ok(search.matches(row.get_ref(0)?.as_str()?, row.get_ref(1)?.as_str()?))
                })?;
                if matches {
                    found.push(number.cast_unsigned());
                }
            }
            Ok(found)
        })
    }

    pub fn row(&self, number: u64) -> Result<Option<ReceiptRow>, StoreError> {
        self.read(|connection| {
            let mut query = connection.prepare_cached("SELECT * FROM receipts WHERE number = ?")?;
            let row = query.query_row([integer(number)], |row| {
                Ok(ReceiptRow {
                    number,
                    time: time(row, "time")?,
                    sender: sender(row)?,
                    model: row.get("model")?,
                    width: Dots(row.get("width")?),
                    height: Dots(row.get("height")?),
                    cut: record::named(row.get_ref("cut")?.as_str()?).unwrap_or_default(),
                    warnings: row.get::<_, u32>("warnings")? as usize,
                    text: row.get("text")?,
                    thumbnail: Bitmap::from_owned_rows(THUMBNAIL_WIDTH, row.get("thumbnail")?),
                })
            });
            row.optional()
        })
    }

    pub fn receipt(&self, number: u64) -> Result<Option<KeptReceipt>, StoreError> {
        let found = self.read(|connection| {
            let mut query = connection.prepare_cached(
                "SELECT time, link, sender, record FROM receipts JOIN records USING (number)
                 WHERE number = ?",
            )?;
            let row = query.query_row([integer(number)], |row| {
                let decoded = record::decode(row.get_ref("record")?.as_blob()?);
                Ok((time(row, "time")?, sender(row)?, decoded))
            });
            row.optional()
        })?;
        let Some((time, sender, decoded)) = found else {
            return Ok(None);
        };
        let (paper, settings) = decoded.map_err(|cause| StoreError::DamagedReceipt {
            path: self.path.clone(),
            number,
            cause,
        })?;
        Ok(Some(KeptReceipt {
            number,
            time,
            sender,
            settings: Arc::new(settings),
            paper: Arc::new(paper),
        }))
    }

    /// The first `limit` entries with these ids, from the highest down.
    pub fn newest_entries(
        &self,
        ids: Range<u64>,
        limit: usize,
    ) -> Result<Vec<TimelineEntry>, StoreError> {
        self.read(|connection| {
            let mut query = connection
                .prepare("SELECT * FROM timeline WHERE id >= ? AND id < ? ORDER BY id DESC")?;
            let mut rows = query.query([ids.start, ids.end].map(integer))?;
            let mut entries = Vec::new();
            while entries.len() < limit
                && let Some(row) = rows.next()?
            {
                // A later release may have written kinds of entry that this one does not know.
                let Ok(activity) = serde_json::from_str(row.get_ref("activity")?.as_str()?) else {
                    continue;
                };
                entries.push(TimelineEntry {
                    id: row.get::<_, i64>("id")?.cast_unsigned(),
                    time: time(row, "time")?,
                    last_time: time(row, "last_time")?,
                    count: row.get::<_, i64>("count")?.cast_unsigned(),
                    activity,
                });
            }
            Ok(entries)
        })
    }
}

fn time(row: &Row<'_>, column: &str) -> rusqlite::Result<DateTime<Utc>> {
    Ok(DateTime::from_timestamp_millis(row.get(column)?).unwrap_or_default())
}

fn sender(row: &Row<'_>) -> rusqlite::Result<JobSender> {
    Ok(JobSender {
        link: row.get("link")?,
        name: row.get("sender")?,
    })
}
