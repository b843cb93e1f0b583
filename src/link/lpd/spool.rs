//! The files that one LPD connection has sent, until they make a whole job.
//!
//! A job is a control file and the data files that it names, in any order. Each line of the control file that starts
//! with a lower-case letter prints a data file once, so a file that is named twice is two copies.

use std::collections::BTreeMap;

/// The most bytes that one job may print, counting its copies.
pub const MAX_JOB_BYTES: usize = 32 << 20;

#[derive(Debug, PartialEq, Eq)]
pub struct JobTooLarge;

#[derive(Debug, Default)]
pub struct Spool {
    /// The data files' names and contents, in the order that they came.
    data_files: Vec<(Vec<u8>, Vec<u8>)>,
    /// The names that the control file prints, in its order. It is empty until that file has come.
    print_list: Vec<Vec<u8>>,
}

impl Spool {
    pub fn add_control_file(&mut self, contents: &[u8]) {
        for line in contents.split(|&byte| byte == b'\n') {
            if let [format, name @ ..] = line
                && format.is_ascii_lowercase()
            {
                self.print_list.push(name.trim_ascii().to_vec());
            }
        }
    }

    pub fn add_data_file(&mut self, name: Vec<u8>, contents: Vec<u8>) {
        self.data_files.push((name, contents));
    }

    /// Whether a control file has come, and every file that it names.
    pub fn is_complete(&self) -> bool {
        let files = self.files_by_name();
        let mut names = self.print_list.iter();
        !self.print_list.is_empty() && names.all(|name| files.contains_key(name.as_slice()))
    }

    /// Whether the control file names files that have not come. That is forgiven if only files of other names have
    /// come, because some senders name theirs carelessly.
    pub fn is_cut_short(&self) -> bool {
        let mut files = self.data_files.iter();
        let has_only_other_names =
            self.has_data() && files.all(|(name, _)| !self.print_list.contains(name));
        !self.print_list.is_empty() && !self.is_complete() && !has_only_other_names
    }

    pub fn has_data(&self) -> bool {
        !self.data_files.is_empty()
    }

    fn files_by_name(&self) -> BTreeMap<&[u8], &[u8]> {
        let files = self.data_files.iter();
        files.map(|(name, data)| (&name[..], &data[..])).collect()
    }

    /// Joins the files as the control file asks. Where it is missing or names other files, each data file is taken
    /// once, as a printer's own LPD server does.
    pub fn into_job(self) -> Result<Vec<u8>, JobTooLarge> {
        let parts: Vec<&[u8]> = if self.is_complete() {
            let files = self.files_by_name();
            self.print_list.iter().map(|it| files[&it[..]]).collect()
        } else {
            self.data_files.iter().map(|(_, data)| &data[..]).collect()
        };
        if parts.iter().map(|part| part.len()).sum::<usize>() > MAX_JOB_BYTES {
            return Err(JobTooLarge);
        }
        Ok(parts.concat())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    #[test]
    fn the_control_file_gives_the_order_and_the_copies() {
        let mut spool = Spool::default();
        spool.add_data_file("dfA".into(), "a".into());
        assert!(!spool.is_complete());
        spool.add_control_file(b"Htill\nPann\nfdfB\r\nldfA\nldfA\nUdfA\n");
        assert!(spool.is_cut_short());
        spool.add_data_file("dfB".into(), "b".into());
        assert!(spool.is_complete());
        assert_eq!(spool.into_job(), Ok("baa".into()));
    }

    #[test]
    fn data_that_no_control_file_names_is_printed_once() {
        let mut spool = Spool::default();
        spool.add_control_file(b"Htill\nlanother\n");
        spool.add_data_file("dfA".into(), "a".into());
        assert!(!spool.is_cut_short());
        assert_eq!(spool.into_job(), Ok("a".into()));
    }

    #[test]
    fn copies_count_towards_the_limit() {
        let mut spool = Spool::default();
        spool.add_control_file("ldfA\n".repeat(33).as_bytes());
        spool.add_data_file("dfA".into(), vec![0; 1 << 20]);
        assert_eq!(spool.into_job(), Err(JobTooLarge));
    }

    proptest! {
        #![proptest_config(Config {
            rng_seed: RngSeed::Fixed(515),
            failure_persistence: None,
            ..Config::default()
        })]

        /// Each file holds its own one-letter name, so the job spells out the order of printing.
        #[test]
        fn a_job_follows_its_control_file_whenever_that_arrives(order in "[abc]{1,8}", arrives_before in 0..3_usize) {
            let control: String = order.chars().map(|name| format!("Nreceipt\nl{name}\n")).collect();
            let mut spool = Spool::default();
            for (index, name) in ["c", "a", "b"].into_iter().enumerate() {
                if index == arrives_before {
                    spool.add_control_file(control.as_bytes());
                }
                spool.add_data_file(name.into(), name.into());
            }
            prop_assert_eq!(spool.into_job(), Ok(order.into_bytes()));
        }
    }
}
