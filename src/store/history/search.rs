//! Finds any part of a receipt's text or barcode data, in any letter case.
//!
//! Reading the text of 100,000 receipts takes too long, so each has a signature: a small Bloom filter of the short runs
//! of bytes in its text. Only a receipt whose signature has every run of the search is read. SQLite's own trigram index
//! would not do, since it cannot find one or two characters, which in Chinese or Japanese are a word.
//!
//! Signatures are stored, so the way in which they are made is part of the database's version.

use memchr::memmem::Finder;

/// The lengths of the runs, in bytes. The longest tells apart numbers that have all their short runs in common.
const RUN_LENGTHS: [usize; 4] = [1, 2, 3, 5];
/// A signature starts with `1 << MAX_BITS_LOG2` bits, and is halved for as long as it stays sparse.
const MAX_BITS_LOG2: u32 = 15;
const MIN_BYTES: usize = 16;

pub struct Search {
    finder: Finder<'static>,
    /// The bit of each run of the search, in a signature of the largest size.
    bits: Vec<usize>,
}

impl Search {
    pub fn new(text: &str) -> Self {
        let folded = fold_case(text);
        let mut bits = Vec::new();
        for_each_run(folded.as_bytes(), |bit| bits.push(bit));
        Self {
            finder: Finder::new(&folded).into_owned(),
            bits,
        }
    }

    /// False only if the receipt with this signature cannot match.
    pub fn may_match(&self, signature: &[u8]) -> bool {
        if !signature.len().is_power_of_two() {
            return true;
        }
        // Halving a signature merges its two halves, so an index wraps round at the signature's length.
        let index_mask = signature.len() - 1;
        self.bits
            .iter()
            .all(|&bit| signature[(bit / 8) & index_mask] & (1 << (bit % 8)) != 0)
    }

    pub fn matches(&self, text: &str, barcode_data: &str) -> bool {
        let is_in = |part| self.finder.find(fold_case(part).as_bytes()).is_some();
        is_in(text) || is_in(barcode_data)
    }
}

pub fn signature(text: &str, barcode_data: &str) -> Vec<u8> {
    let mut signature = vec![0_u8; (1 << MAX_BITS_LOG2) / 8];
    for part in [text, barcode_data] {
        for_each_run(fold_case(part).as_bytes(), |bit| {
            signature[bit / 8] |= 1 << (bit % 8);
        });
    }
    while signature.len() > MIN_BYTES {
        let (low, high) = signature.split_at(signature.len() / 2);
        let halved: Vec<u8> = low.iter().zip(high).map(|(low, high)| low | high).collect();
        if !is_sparse(&halved) {
            break;
        }
        signature = halved;
    }
    signature
}

/// Whether at most a third of the bits are set. Such a signature rules out two in three of the runs that its text
/// lacks.
fn is_sparse(signature: &[u8]) -> bool {
    let ones: u32 = signature.iter().map(|byte| byte.count_ones()).sum();
    ones as usize * 3 <= signature.len() * 8
}

/// Hashes each run of bytes of one of the `RUN_LENGTHS`, and calls `visit` with its bit in a full-size signature.
fn for_each_run(bytes: &[u8], mut visit: impl FnMut(usize)) {
    /// 2 to the 64th, divided by the golden ratio: multiplying by it spreads any input over the top bits.
    const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;
    let mut latest_bytes = 0_u64;
    for (index, &byte) in bytes.iter().enumerate() {
        latest_bytes = (latest_bytes << 8) | u64::from(byte);
        for length in RUN_LENGTHS {
            if length <= index + 1 {
                let run = latest_bytes & ((1 << (8 * length)) - 1);
                visit((run.wrapping_mul(SPREAD) >> (64 - MAX_BITS_LOG2)) as usize);
            }
        }
    }
}

/// Going through upper case makes `ß` equal `ss`, and the two Greek sigmas equal each other.
fn fold_case(text: &str) -> String {
    /// The lower case of the Turkish `İ` is an `i` followed by this.
    const DOT_ABOVE: char = '\u{307}';
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut folded = String::with_capacity(text.len());
    for letter in text.chars() {
        if letter.is_ascii() {
            folded.push(letter.to_ascii_lowercase());
        } else {
            let lower = letter.to_uppercase().flat_map(char::to_lowercase);
            folded.extend(lower.filter(|&part| part != DOT_ABOVE));
        }
    }
    folded
}

#[cfg(test)]
mod tests {
    use super::*;

    fn finds(search: &str, text: &str) -> bool {
        let search = Search::new(search);
        search.may_match(&signature(text, "")) && search.matches(text, "")
    }

    #[test]
    fn letter_case_does_not_matter_in_any_script() {
        assert!(finds("CRÈME", "1 x Crème brûlée"));
        assert!(finds("STRASSE", "Hafenstraße 12"));
        assert!(finds("οδος", "ΟΔΟΣ ΕΡΜΟΥ"));
        assert!(finds("итого", "ИТОГО 450"));
        assert!(finds("istanbul", "İSTANBUL"));
        assert!(!finds("creme", "Crème"));
    }

    #[test]
    fn a_signature_admits_every_part_of_its_text() {
        let text = "Order 0041\n2 x Flat white   6.80\n合計 ¥1,200\n100% _off_\n";
        let starts: Vec<usize> = text.char_indices().map(|(index, _)| index).collect();
        for &start in &starts {
            for &end in starts.iter().filter(|&&end| end > start) {
                assert!(finds(&text[start..end], text), "{:?}", &text[start..end]);
            }
        }
    }

    #[test]
    fn signatures_rule_out_nearly_all_other_order_numbers() {
        let search = Search::new("order 1234\n");
        let admitted = (0..2000)
            .map(|number| signature(&format!("Order {number}\nTotal 7.50\n"), ""))
            .filter(|signature| search.may_match(signature))
            .count();
        assert!((1..20).contains(&admitted), "{admitted}");
    }
}
