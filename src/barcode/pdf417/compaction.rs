//! Turns data into the fewest codewords, so that a symbol of fixed size holds all that it can.
//!
//! PDF417 has three modes of compaction: text, bytes and digits. Changing mode costs codewords, so
//! the cheapest mode for a byte depends on the bytes around it. `plan` finds the cheapest series of
//! modes, and the `write_` functions follow it.

use std::mem::discriminant;

use super::Codeword;

pub const LATCH_TEXT: Codeword = 900;
const LATCH_BYTES: Codeword = 901;
const LATCH_DIGITS: Codeword = 902;
const SHIFT_BYTE: Codeword = 913;
const LATCH_WHOLE_GROUPS: Codeword = 924;
const SPACE: u8 = 26;
const SHIFT_UPPER: u8 = 27;
/// This value also pads an odd number of text values.
const SHIFT_PUNCTUATION: u8 = 29;
const BYTE_GROUP: usize = 6;
const DIGIT_GROUP: usize = 44;

/// Text compaction has four sub-modes, of 30 values each. Two values make a codeword.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum SubMode {
    Upper,
    Lower,
    Mixed,
    Punctuation,
}

/// How a character is written in a sub-mode.
#[derive(Debug, Clone, Copy)]
struct TextValue {
    /// The shift that borrows it from another sub-mode, if it needs one.
    shift: Option<u8>,
    value: u8,
}

impl SubMode {
    const ALL: [Self; 4] = [Self::Upper, Self::Lower, Self::Mixed, Self::Punctuation];

    fn own_value(self, byte: u8) -> Option<u8> {
        if byte == b' ' && self != Self::Punctuation {
            return Some(SPACE);
        }
        let characters: &[u8] = match self {
            Self::Upper => b"ABCDEFGHIJKLMNOPQRSTUVWXYZ",
            Self::Lower => b"abcdefghijklmnopqrstuvwxyz",
            Self::Mixed => b"0123456789&\r\t,:#-.$/+%*=^",
            Self::Punctuation => b";<>@[\\]_`~!\r\t,:\n-.$/\"|*()?{}'",
        };
        memchr::memchr(byte, characters).map(|value| value as u8)
    }

    fn text_value(self, byte: u8) -> Option<TextValue> {
        let (shift, value) = if let Some(value) = self.own_value(byte) {
            (None, value)
        } else if let Some(value) = Self::Punctuation.own_value(byte) {
            (Some(SHIFT_PUNCTUATION), value)
        } else if self == Self::Lower {
            (Some(SHIFT_UPPER), Self::Upper.own_value(byte)?)
        } else {
            return None;
        };
        Some(TextValue { shift, value })
    }

    /// The values that change from this sub-mode to another.
    fn latch(self, to: Self) -> &'static [u8] {
        const TO_PUNCTUATION: u8 = 25;
        const TO_LOWER: u8 = 27;
        const TO_MIXED: u8 = 28;
        const MIXED_TO_UPPER: u8 = 28;
        const PUNCTUATION_TO_UPPER: u8 = 29;
        match (self, to) {
            (Self::Upper, Self::Upper)
            | (Self::Lower, Self::Lower)
            | (Self::Mixed, Self::Mixed)
            | (Self::Punctuation, Self::Punctuation) => &[],
            (Self::Upper | Self::Mixed, Self::Lower) => &[TO_LOWER],
            (Self::Upper | Self::Lower, Self::Mixed) => &[TO_MIXED],
            (Self::Upper | Self::Lower, Self::Punctuation) => &[TO_MIXED, TO_PUNCTUATION],
            (Self::Lower, Self::Upper) => &[TO_MIXED, MIXED_TO_UPPER],
            (Self::Mixed, Self::Upper) => &[MIXED_TO_UPPER],
            (Self::Mixed, Self::Punctuation) => &[TO_PUNCTUATION],
            (Self::Punctuation, Self::Upper) => &[PUNCTUATION_TO_UPPER],
            (Self::Punctuation, Self::Lower) => &[PUNCTUATION_TO_UPPER, TO_LOWER],
            (Self::Punctuation, Self::Mixed) => &[PUNCTUATION_TO_UPPER, TO_MIXED],
        }
    }
}

/// The mode after a byte. The counts are of the bytes or digits in the last group.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Compaction {
    /// No mode has been chosen yet.
    Unlatched,
    Text(SubMode),
    Bytes(usize),
    Digits(usize),
}

/// Costs are counted in text values, which are half a codeword each.
const CODEWORD_COST: usize = 2;

/// One way to encode the data so far, which is a candidate for the start of the cheapest encoding.
#[derive(Debug, Clone, Copy)]
struct PartialEncoding {
    mode: Compaction,
    cost: usize,
    /// The index of the candidate for the byte before, which this one continues.
    previous: usize,
}

impl PartialEncoding {
    /// Offers the mode and the total cost of each way to add a byte.
    fn continue_with(self, byte: u8, mut offer: impl FnMut(Compaction, usize)) {
        // Everything but text starts at a whole codeword.
        let padded = self.cost.next_multiple_of(CODEWORD_COST);
        let with_codewords = |count: usize| padded + count * CODEWORD_COST;

        let (from, cost_in_text) = match self.mode {
            Compaction::Text(sub_mode) => (sub_mode, self.cost),
            _ => (SubMode::Upper, with_codewords(1)),
        };
        for to in SubMode::ALL {
            let mode = Compaction::Text(to);
            if let Some(text) = to.text_value(byte) {
                let values = from.latch(to).len() + usize::from(text.shift.is_some()) + 1;
                offer(mode, cost_in_text + values);
            } else if self.mode == mode && to != SubMode::Punctuation {
                // A single byte can be shifted into text. In punctuation it cannot, because the
                // padding before the shift would latch out of that sub-mode.
                offer(mode, with_codewords(2));
            }
        }

        // Six bytes make five codewords, so the sixth is free.
        match self.mode {
            Compaction::Bytes(5) => offer(Compaction::Bytes(BYTE_GROUP), padded),
            Compaction::Bytes(count) => {
                offer(Compaction::Bytes(count % BYTE_GROUP + 1), with_codewords(1));
            }
            _ => offer(Compaction::Bytes(1), with_codewords(2)),
        }

        // A group of n digits makes n / 3 + 1 codewords.
        if byte.is_ascii_digit() {
            match self.mode {
                Compaction::Digits(DIGIT_GROUP) => offer(Compaction::Digits(1), with_codewords(1)),
                Compaction::Digits(count) => {
                    let added = usize::from(count % 3 == 2);
                    offer(Compaction::Digits(count + 1), with_codewords(added));
                }
                _ => offer(Compaction::Digits(1), with_codewords(2)),
            }
        }
    }
}

/// The cheapest candidate in each mode, after one more byte.
fn next_candidates(candidates: &[PartialEncoding], byte: u8) -> Vec<PartialEncoding> {
    let mut next: Vec<PartialEncoding> = Vec::new();
    for (previous, candidate) in candidates.iter().enumerate() {
        candidate.continue_with(byte, |mode, cost| {
            let offered = PartialEncoding {
                mode,
                cost,
                previous,
            };
            match next.iter_mut().find(|known| known.mode == mode) {
                Some(known) if cost < known.cost => *known = offered,
                Some(_) => {}
                None => next.push(offered),
            }
        });
    }
    next
}

/// The mode of each byte, in the cheapest encoding.
fn plan(data: &[u8], start: Compaction) -> Vec<Compaction> {
    let first = [PartialEncoding {
        mode: start,
        cost: 0,
        previous: 0,
    }];
    let mut after_each_byte: Vec<Vec<PartialEncoding>> = Vec::with_capacity(data.len());
    for &byte in data {
        let before = after_each_byte.last().map_or(&first[..], Vec::as_slice);
        after_each_byte.push(next_candidates(before, byte));
    }
    let Some(last) = after_each_byte.last() else {
        return Vec::new();
    };

    let mut index = (0..last.len())
        .min_by_key(|&index| last[index].cost)
        .unwrap_or(0);
    let mut modes = Vec::with_capacity(data.len());
    for candidates in after_each_byte.iter().rev() {
        modes.push(candidates[index].mode);
        index = candidates[index].previous;
    }
    modes.reverse();
    modes
}

/// With `binary`, only byte compaction is used. PDF417 starts in text compaction, and MicroPDF417
/// does not.
pub fn compact(data: &[u8], binary: bool, starts_in_text: bool) -> Vec<Codeword> {
    let mut out = Vec::new();
    if binary {
        write_bytes(data, &mut out);
        return out;
    }
    let start = if starts_in_text {
        Compaction::Text(SubMode::Upper)
    } else {
        Compaction::Unlatched
    };
    let modes = plan(data, start);
    let mut rest = data;
    for run in modes.chunk_by(|a, b| discriminant(a) == discriminant(b)) {
        let (part, after) = rest.split_at(run.len());
        rest = after;
        match run[0] {
            Compaction::Text(_) => {
                if !starts_in_text || !out.is_empty() {
                    out.push(LATCH_TEXT);
                }
                write_text(part, run, &mut out);
            }
            Compaction::Digits(_) => write_digits(part, &mut out),
            Compaction::Bytes(_) | Compaction::Unlatched => write_bytes(part, &mut out),
        }
    }
    out
}

fn write_text(text: &[u8], modes: &[Compaction], out: &mut Vec<Codeword>) {
    let mut sub_mode = SubMode::Upper;
    let mut values = Vec::new();
    for (&byte, &mode) in text.iter().zip(modes) {
        if let Compaction::Text(wanted) = mode {
            values.extend(sub_mode.latch(wanted));
            sub_mode = wanted;
        }
        if let Some(TextValue { shift, value }) = sub_mode.text_value(byte) {
            if let Some(shift) = shift {
                values.push(shift);
            }
            values.push(value);
        } else {
            write_text_values(&values, out);
            values.clear();
            out.extend([SHIFT_BYTE, byte.into()]);
        }
    }
    write_text_values(&values, out);
}

fn write_text_values(values: &[u8], out: &mut Vec<Codeword>) {
    for pair in values.chunks(2) {
        let second = pair.get(1).copied().unwrap_or(SHIFT_PUNCTUATION);
        out.push(30 * Codeword::from(pair[0]) + Codeword::from(second));
    }
}

fn write_digits(digits: &[u8], out: &mut Vec<Codeword>) {
    out.push(LATCH_DIGITS);
    for group in digits.chunks(DIGIT_GROUP) {
        // A 1 in front keeps the group's leading zeros.
        let number = std::iter::once(1).chain(group.iter().map(|digit| digit - b'0'));
        out.extend(in_base_900(number, 10, group.len() / 3 + 1));
    }
}

pub fn write_bytes(bytes: &[u8], out: &mut Vec<Codeword>) {
    let (groups, left_over) = bytes.as_chunks::<BYTE_GROUP>();
    if left_over.is_empty() {
        out.push(LATCH_WHOLE_GROUPS);
    } else {
        out.push(LATCH_BYTES);
    }
    for &group in groups {
        out.extend(in_base_900(group, 256, 5));
    }
    out.extend(left_over.iter().map(|&byte| Codeword::from(byte)));
}

/// Converts a number from `base` to `length` places in base 900.
fn in_base_900(
    digits: impl IntoIterator<Item = u8>,
    base: Codeword,
    length: usize,
) -> Vec<Codeword> {
    let mut places = vec![0; length];
    for digit in digits {
        let mut carry = Codeword::from(digit);
        for place in places.iter_mut().rev() {
            let sum = *place * base + carry;
            *place = sum % 900;
            carry = sum / 900;
        }
    }
    places
}

#[cfg(test)]
mod tests {
    use super::{compact, write_digits};

    /// These are the worked examples of ISO/IEC 15438.
    #[test]
    fn each_mode_gives_the_codewords_of_the_standard() {
        assert_eq!(compact(b"PDF417", false, true), [453, 178, 121, 239]);
        let mut digits = Vec::new();
        write_digits(b"000213298174000", &mut digits);
        assert_eq!(digits, [902, 1, 624, 434, 632, 282, 200]);
        assert_eq!(
            compact(&[231, 101, 11, 97, 205, 2], true, true),
            [924, 387, 700, 208, 213, 302]
        );
    }
}
