//! The serial number counter, which `GS C` sets up and `GS c` prints.

use crate::lang::escpos::{CounterCommand, Padding};

#[derive(Debug, Clone, Copy)]
pub struct SerialCounter {
    from: u16,
    to: u16,
    step: u16,
    /// How many times each value prints before the next.
    repeats: u16,
    value: u16,
    /// How many times this value has printed.
    printed: u16,
    /// How many digits print. If this is 0, a number takes as many as it needs.
    digits: usize,
    padding: Padding,
}

impl Default for SerialCounter {
    fn default() -> Self {
        Self {
            from: 1,
            to: u16::MAX,
            step: 1,
            repeats: 1,
            value: 1,
            printed: 0,
            digits: 0,
            padding: Padding::default(),
        }
    }
}

impl SerialCounter {
    /// Returns the text to print, if the command prints.
    pub fn perform(&mut self, command: CounterCommand) -> Option<String> {
        match command {
            CounterCommand::Format { digits, padding } => {
                self.digits = digits.into();
                self.padding = padding;
                None
            }
            CounterCommand::Set([from, to, step, repeats, value]) => {
                self.from = from.unwrap_or(self.from);
                self.to = to.unwrap_or(self.to);
                self.step = step.unwrap_or(self.step);
                self.repeats = repeats.unwrap_or(self.repeats);
                self.go_to(Some(value.unwrap_or(self.value)));
                None
            }
            CounterCommand::Print => {
                let text = self.formatted();
                self.count_one_printing();
                Some(text)
            }
        }
    }

    fn is_stopped(&self) -> bool {
        self.from == self.to || self.step == 0 || self.repeats == 0
    }

    /// A value outside the range, or none after an overflow, starts the count again.
    fn go_to(&mut self, value: Option<u16>) {
        let range = self.from.min(self.to)..=self.from.max(self.to);
        self.value = match value {
            Some(value) if range.contains(&value) || self.is_stopped() => value,
            _ => self.from,
        };
        self.printed = 0;
    }

    fn count_one_printing(&mut self) {
        self.printed = self.printed.saturating_add(1);
        if self.is_stopped() || self.printed < self.repeats {
            return;
        }
        if self.from < self.to {
            self.go_to(self.value.checked_add(self.step));
        } else {
            self.go_to(self.value.checked_sub(self.step));
        }
    }

    /// A number with too many digits loses its first ones.
    fn formatted(&self) -> String {
        let width = self.digits;
        let mut number = self.value.to_string();
        if width > 0 {
            number.drain(..number.len().saturating_sub(width));
        }
        match self.padding {
            Padding::SpacesBefore => format!("{number:>width$}"),
            Padding::Zeros => format!("{number:0>width$}"),
            Padding::SpacesAfter => format!("{number:<width$}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn first_four(fields: [u16; 5], digits: u8) -> [String; 4] {
        let mut counter = SerialCounter::default();
        let padding = Padding::Zeros;
        counter.perform(CounterCommand::Format { digits, padding });
        counter.perform(CounterCommand::Set(fields.map(Some)));
        [(); 4].map(|()| counter.perform(CounterCommand::Print).unwrap())
    }

    #[test]
    fn it_counts_down_and_starts_again_past_the_end() {
        assert_eq!(first_four([5, 1, 2, 1, 5], 2), ["05", "03", "01", "05"]);
    }

    #[test]
    fn it_repeats_each_value_and_keeps_the_last_digits() {
        assert_eq!(first_four([1, 999, 1, 2, 199], 2), ["99", "99", "00", "00"]);
    }
}
