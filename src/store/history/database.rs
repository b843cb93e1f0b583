//! Opens and writes a history's SQLite file.
//!
//! Each batch is one transaction in a write-ahead log, synced to the disk, so a kill or a power cut leaves every batch
//! whole or absent.

use std::fs::{self, File};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, params};

use super::record::RecordEncoder;
use super::timeline::TimelineChanges;
use super::{KeptReceipt, ReceiptRow, json_name, search};
use crate::store::files::{lock_file, set_aside};
use crate::store::{Loaded, StoreError};

const FILE_NAME: &str = "history.sqlite";
const VERSION: i64 = 1;
/// How long to wait for a tillroll that is just stopping to let go of the database.
const WAIT_FOR_LOCK: Duration = Duration::from_secs(3);
/// How long a write waits for another program that has the file open, before it counts as a failure.
const WAIT_FOR_OTHERS: Duration = Duration::from_secs(1);
/// The timeline keeps one entry for every this many bytes of the size limit, and so fills about a tenth of the limit.
const BYTES_PER_ENTRY: u64 = 2048;
/// Past the size limit, receipts are dropped in rounds. Each round drops their count divided by this.
const DROP_DIVISOR: u64 = 100;
const MAX_DROPPED_PER_ROUND: u64 = 100;

/// What is to be erased before a batch is added. Each variant includes those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Erasure {
    Nothing,
    ReceiptsUpTo(u64),
    Everything,
}

/// The changes that one transaction makes. Writing a batch twice does no harm.
pub struct WriteBatch {
    pub revision: u64,
    pub generation: u64,
    pub erasure: Erasure,
    pub receipts: Vec<KeptReceipt>,
    pub last_number: u64,
    pub timeline: TimelineChanges,
}

/// What the database holds.
pub struct Extent {
    /// The numbers of the stored receipts. The range ends with the number of the next receipt, even if it is empty.
    pub receipts: Range<u64>,
    pub last_entry: u64,
}

pub struct Database {
    connection: Connection,
    path: PathBuf,
    limit_bytes: u64,
    encoder: RecordEncoder,
    /// Keeps a second tillroll out, since two that wrote one history would give out the same numbers.
    lock: File,
}

impl Database {
    pub fn open(folder: &Path, limit_bytes: u64) -> Result<Loaded<Self>, StoreError> {
        let path = folder.join(FILE_NAME);
        let lock = lock_file(&path, WAIT_FOR_LOCK)?;
        let mut damage = None;
        let connection = match connect(&path) {
            Err(StoreError::Database { cause, .. }) if is_damage(&cause) => {
                let aside = set_aside(&path)?;
                damage = Some(format!(
                    "{} is damaged ({cause}), so a new history is started; it has been set aside as {}",
                    path.display(),
                    aside.display()
                ));
                connect(&path)?
            }
            other => other?,
        };
        let database = Self {
            connection,
            path,
            limit_bytes,
            encoder: RecordEncoder::new(),
            lock,
        };
        database
            .shrink_to_limit()
            .map_err(database_failed("shrink", &database.path))?;
        Ok(Loaded {
            content: database,
            damage,
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn extent(&self) -> Result<Extent, StoreError> {
        extent(&self.connection).map_err(database_failed("read", &self.path))
    }

    pub fn write(&mut self, batch: &WriteBatch) -> Result<Extent, StoreError> {
        if !self.path.exists() {
            self.start_again()?;
        }
        self.apply(batch)
            .map_err(database_failed("write", &self.path))?;
        self.extent()
    }

    /// Makes a new database after somebody has deleted the file, since writes to the deleted one would be lost.
    fn start_again(&mut self) -> Result<(), StoreError> {
        // The old connection deletes its log by name as it closes, so it has to go before the new one comes.
        self.connection =
            Connection::open_in_memory().map_err(database_failed("open", &self.path))?;
        self.lock
            .unlock()
            .map_err(StoreError::io("unlock", &self.path))?;
        self.lock = lock_file(&self.path, Duration::ZERO)?;
        self.connection = connect(&self.path)?;
        Ok(())
    }

    fn apply(&mut self, batch: &WriteBatch) -> rusqlite::Result<()> {
        self.erase(batch.erasure)?;
        let transaction = self.connection.transaction()?;
        for receipt in &batch.receipts {
            insert_receipt(&transaction, receipt, &mut self.encoder)?;
        }
        transaction
            .prepare_cached("UPDATE numbering SET last_receipt = ?1 WHERE last_receipt != ?1")?
            .execute([integer(batch.last_number)])?;
        replace_entries(&transaction, &batch.timeline)?;
        drop_oldest(&transaction, self.limit_bytes)?;
        transaction.commit()
    }

    /// Receipts hold customers' data, so what is erased must leave the file and its log, and not only the tables.
    fn erase(&self, erasure: Erasure) -> rusqlite::Result<()> {
        let connection = &self.connection;
        match erasure {
            Erasure::Nothing => return Ok(()),
            Erasure::ReceiptsUpTo(last) => {
                let transaction = connection.unchecked_transaction()?;
                delete_receipts_up_to(&transaction, last)?;
                transaction.commit()?;
                connection.execute_batch("VACUUM")?;
            }
            Erasure::Everything => {
                // Unlike DELETE, this takes no time and next to no disk space, however much there is.
                connection.set_db_config(DbConfig::SQLITE_DBCONFIG_RESET_DATABASE, true)?;
                let emptied = connection.execute_batch("VACUUM");
                connection.set_db_config(DbConfig::SQLITE_DBCONFIG_RESET_DATABASE, false)?;
                emptied?;
                empty_log(connection)?;
                create_tables(connection)?;
            }
        }
        empty_log(connection)
    }

    /// Compacts a file that is more than twice the limit, as it may be after the limit is lowered. SQLite reuses the
    /// space of dropped receipts, but does not shrink the file by itself.
    fn shrink_to_limit(&self) -> rusqlite::Result<()> {
        let file_bytes = fs::metadata(&self.path).map_or(0, |file| file.len());
        if file_bytes / 2 <= self.limit_bytes {
            return Ok(());
        }
        let transaction = self.connection.unchecked_transaction()?;
        drop_oldest(&transaction, self.limit_bytes)?;
        transaction.commit()?;
        self.connection.execute_batch("VACUUM")?;
        empty_log(&self.connection)
    }
}

pub fn database_failed(
    doing: &'static str,
    path: &Path,
) -> impl FnOnce(rusqlite::Error) -> StoreError {
    move |cause| StoreError::Database {
        doing,
        path: path.into(),
        cause,
    }
}

fn is_damage(error: &rusqlite::Error) -> bool {
    matches!(
        error.sqlite_error_code(),
        Some(ErrorCode::NotADatabase | ErrorCode::DatabaseCorrupt)
    )
}

/// Converts a number to SQLite's signed integer, saturating at its maximum.
pub fn integer(number: u64) -> i64 {
    i64::try_from(number).unwrap_or(i64::MAX)
}

fn connect(path: &Path) -> Result<Connection, StoreError> {
    // SQLite gives its log the permissions of the database.
    crate::os::create_private_file(path).map_err(StoreError::io("write", path))?;
    let connection = Connection::open(path).map_err(database_failed("open", path))?;
    let version = pragma(&connection, "user_version").map_err(database_failed("open", path))?;
    if version > VERSION.cast_unsigned() {
        return Err(StoreError::Newer {
            path: path.into(),
            version,
        });
    }
    let prepare = || {
        connection.busy_timeout(WAIT_FOR_OTHERS)?;
        connection.execute_batch(
            "PRAGMA page_size = 8192;
             PRAGMA journal_mode = WAL;
             PRAGMA synchronous = FULL;
             PRAGMA cache_size = -1024;
             PRAGMA journal_size_limit = 33554432;",
        )?;
        if version == 0 {
            create_tables(&connection)?;
        }
        extent(&connection)
    };
    prepare().map_err(database_failed("open", path))?;
    Ok(connection)
}

fn create_tables(connection: &Connection) -> rusqlite::Result<()> {
    let transaction = connection.unchecked_transaction()?;
    transaction.execute_batch(include_str!("schema.sql"))?;
    transaction.pragma_update(None, "user_version", VERSION)?;
    transaction.commit()
}

fn pragma(connection: &Connection, name: &str) -> rusqlite::Result<u64> {
    connection.pragma_query_value(None, name, |row| row.get(0).map(i64::cast_unsigned))
}

/// Moves the write-ahead log into the database, and cuts it to nothing.
fn empty_log(connection: &Connection) -> rusqlite::Result<()> {
    connection.query_row("PRAGMA wal_checkpoint(TRUNCATE)", [], |_| Ok(()))
}

fn extent(connection: &Connection) -> rusqlite::Result<Extent> {
    let mut query = connection.prepare_cached(
        "SELECT (SELECT min(number) FROM signatures), last_receipt, (SELECT max(id) FROM timeline)
         FROM numbering",
    )?;
    query.query_row([], |row| {
        let number = |column| {
            let value: Option<i64> = row.get(column)?;
            Ok::<_, rusqlite::Error>(value.map(|value| value.max(0).cast_unsigned()))
        };
        let first_stored = number(0)?;
        let last_receipt = number(1)?.unwrap_or(0);
        let last_entry = number(2)?.unwrap_or(0);
        let next_receipt = last_receipt + 1;
        let first_receipt = first_stored.unwrap_or(next_receipt).clamp(1, next_receipt);
        Ok(Extent {
            receipts: first_receipt..next_receipt,
            last_entry,
        })
    })
}

fn insert_receipt(
    connection: &Connection,
    receipt: &KeptReceipt,
    encoder: &mut RecordEncoder,
) -> rusqlite::Result<()> {
    let number = integer(receipt.number);
    let row = ReceiptRow::of(receipt);
    let barcode_data = receipt.barcode_data();
    connection
        .prepare_cached("REPLACE INTO receipts VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")?
        .execute(params![
            number,
            row.time.timestamp_millis(),
            row.sender.link,
            row.sender.name,
            row.model,
            row.width.0,
            row.height.0,
            json_name(&row.cut),
            integer(row.warnings as u64),
            row.thumbnail.bytes(),
            barcode_data,
            row.text,
        ])?;
    connection
        .prepare_cached("REPLACE INTO signatures VALUES (?, ?)")?
        .execute(params![number, search::signature(&row.text, &barcode_data)])?;
    let record = encoder
        .encode(&receipt.paper, &receipt.settings)
        .map_err(|error| rusqlite::Error::ToSqlConversionFailure(error.into()))?;
    connection
        .prepare_cached("REPLACE INTO records VALUES (?, ?)")?
        .execute(params![number, record])?;
    Ok(())
}

fn replace_entries(connection: &Connection, changes: &TimelineChanges) -> rusqlite::Result<()> {
    let Some(from_id) = changes.from_id else {
        return Ok(());
    };
    connection
        .prepare_cached("DELETE FROM timeline WHERE id >= ?")?
        .execute([integer(from_id)])?;
    let mut insert = connection.prepare_cached("INSERT INTO timeline VALUES (?, ?, ?, ?, ?)")?;
    for entry in &changes.entries {
        let activity = serde_json::to_string(&entry.activity)
            .map_err(|error| rusqlite::Error::ToSqlConversionFailure(error.into()))?;
        insert.execute(params![
            integer(entry.id),
            entry.time.timestamp_millis(),
            entry.last_time.timestamp_millis(),
            integer(entry.count),
            activity,
        ])?;
    }
    Ok(())
}

/// Drops the oldest entries and receipts until the rest fit the limit. The latest receipt stays, whatever its size.
fn drop_oldest(connection: &Connection, limit_bytes: u64) -> rusqlite::Result<()> {
    let Extent {
        mut receipts,
        last_entry,
    } = extent(connection)?;
    let last_dropped_entry = last_entry.saturating_sub(limit_bytes / BYTES_PER_ENTRY);
    connection
        .prepare_cached("DELETE FROM timeline WHERE id <= ?")?
        .execute([integer(last_dropped_entry)])?;
    while receipts.end - receipts.start > 1 && used_bytes(connection)? > limit_bytes {
        let share = (receipts.end - receipts.start) / DROP_DIVISOR;
        receipts.start += share.clamp(1, MAX_DROPPED_PER_ROUND);
        delete_receipts_up_to(connection, receipts.start - 1)?;
    }
    Ok(())
}

fn used_bytes(connection: &Connection) -> rusqlite::Result<u64> {
    let pages = pragma(connection, "page_count")?;
    let free_pages = pragma(connection, "freelist_count")?;
    Ok(pages.saturating_sub(free_pages) * pragma(connection, "page_size")?)
}

fn delete_receipts_up_to(connection: &Connection, last: u64) -> rusqlite::Result<()> {
    for table in ["receipts", "records", "signatures"] {
        connection
            .prepare_cached(&format!("DELETE FROM {table} WHERE number <= ?"))?
            .execute([integer(last)])?;
    }
    Ok(())
}
