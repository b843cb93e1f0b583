//! GS1 DataBar with its linkage flag set, which `anyd` cannot do (ISO/IEC 24724).
//!
//! The flag adds a constant to the item number. That is split into characters, and each character
//! picks one of the ways to share out a fixed number of modules among its bars and spaces.

/// The widths of spaces and bars, in turn.
type Widths = Vec<usize>;

/// A range of character values that have the same number of modules in their odd elements.
struct Group {
    first_value: usize,
    /// How many patterns there are of the elements that must include a narrow one.
    narrow_patterns: usize,
    odd_modules: usize,
    widest_odd: usize,
}

const fn group(
    first_value: usize,
    narrow_patterns: usize,
    odd_modules: usize,
    widest_odd: usize,
) -> Group {
    Group {
        first_value,
        narrow_patterns,
        odd_modules,
        widest_odd,
    }
}

struct CharacterKind {
    modules: usize,
    /// How many odd elements it has, and as many even ones.
    elements: usize,
    /// Whether it is the odd elements that must include a narrow one, or the even.
    odd_has_narrow: bool,
    groups: &'static [Group],
}

const OUTSIDE: CharacterKind = CharacterKind {
    modules: 16,
    elements: 4,
    odd_has_narrow: false,
    groups: &[
        group(0, 1, 12, 8),
        group(161, 10, 10, 6),
        group(961, 34, 8, 4),
        group(2015, 70, 6, 3),
        group(2715, 126, 4, 1),
    ],
};
const INSIDE: CharacterKind = CharacterKind {
    modules: 15,
    elements: 4,
    odd_has_narrow: true,
    groups: &[
        group(0, 4, 5, 2),
        group(336, 20, 7, 4),
        group(1036, 48, 9, 6),
        group(1516, 81, 11, 8),
    ],
};
const LIMITED: CharacterKind = CharacterKind {
    modules: 26,
    elements: 7,
    odd_has_narrow: false,
    groups: &[
        group(0, 28, 17, 6),
        group(183_064, 728, 13, 5),
        group(820_064, 6454, 9, 3),
        group(1_000_776, 203, 15, 5),
        group(1_491_021, 2408, 11, 4),
        group(1_979_845, 1, 19, 8),
        group(1_996_939, 16_632, 7, 1),
    ],
};

/// The widest odd element and the widest even element of any group add up to this many modules.
const WIDEST_PAIR: usize = 9;

const GUARD: [usize; 2] = [1, 1];
const FINDERS: [[usize; 5]; 9] = [
    [3, 8, 2, 1, 1],
    [3, 5, 5, 1, 1],
    [3, 3, 7, 1, 1],
    [3, 1, 9, 1, 1],
    [2, 7, 4, 1, 1],
    [2, 5, 6, 1, 1],
    [2, 3, 8, 1, 1],
    [1, 5, 7, 1, 1],
    [1, 3, 9, 1, 1],
];
/// The patterns that DataBar Limited uses for its 89 check values, as inclusive ranges.
const LIMITED_CHECKS: [(usize, usize); 16] = [
    (0, 43),
    (45, 45),
    (52, 52),
    (57, 57),
    (63, 66),
    (73, 79),
    (82, 82),
    (126, 130),
    (132, 132),
    (141, 146),
    (210, 217),
    (220, 220),
    (316, 320),
    (322, 323),
    (326, 326),
    (337, 337),
];

impl CharacterKind {
    fn widths(&self, value: usize) -> Widths {
        let groups_begun = self
            .groups
            .partition_point(|group| group.first_value <= value);
        let group = &self.groups[groups_begun - 1];
        let value = value - group.first_value;
        let (free, narrow) = (value / group.narrow_patterns, value % group.narrow_patterns);
        let (odd_index, even_index) = if self.odd_has_narrow {
            (narrow, free)
        } else {
            (free, narrow)
        };
        let odd = ElementSet {
            count: self.elements,
            modules: group.odd_modules,
            widest: group.widest_odd,
            needs_narrow: self.odd_has_narrow,
        };
        let even = ElementSet {
            count: self.elements,
            modules: self.modules - group.odd_modules,
            widest: WIDEST_PAIR - group.widest_odd,
            needs_narrow: !self.odd_has_narrow,
        };
        interleaved(odd.pattern(odd_index), even.pattern(even_index))
    }
}

/// Bars or spaces among which some modules are shared out.
#[derive(Clone, Copy)]
struct ElementSet {
    count: usize,
    modules: usize,
    widest: usize,
    /// Whether at least one must be a single module.
    needs_narrow: bool,
}

impl ElementSet {
    /// The ways to choose the first element's width, each with what it leaves for the rest.
    fn choices(self) -> impl Iterator<Item = (usize, Self)> {
        (1..=self.widest.min(self.modules)).map(move |width| {
            let rest = Self {
                count: self.count - 1,
                modules: self.modules - width,
                needs_narrow: self.needs_narrow && width > 1,
                ..self
            };
            (width, rest)
        })
    }

    /// How many ways there are to share out the modules.
    fn patterns(self) -> usize {
        if !(self.count..=self.count * self.widest).contains(&self.modules) {
            0
        } else if self.count == 0 {
            usize::from(!self.needs_narrow)
        } else {
            self.choices().map(|(_, rest)| rest.patterns()).sum()
        }
    }

    /// The pattern at this place when they are all in dictionary order.
    fn pattern(self, mut index: usize) -> Widths {
        if self.count > 0 {
            for (width, rest) in self.choices() {
                match index.checked_sub(rest.patterns()) {
                    Some(later) => index = later,
                    None => return [vec![width], rest.pattern(index)].concat(),
                }
            }
        }
        Vec::new()
    }
}

fn interleaved(odd: Widths, even: Widths) -> Widths {
    odd.into_iter()
        .zip(even)
        .flat_map(<[usize; 2]>::from)
        .collect()
}

fn reversed(widths: &[usize]) -> Widths {
    widths.iter().rev().copied().collect()
}

/// The elements' weights are the powers of 3.
fn checksum(widths: &[usize], modulus: usize) -> usize {
    widths
        .iter()
        .rev()
        .fold(0, |sum, width| (3 * sum + width) % modulus)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FirstElement {
    Space,
    Bar,
}

fn modules(widths: &[usize], first: FirstElement) -> Vec<bool> {
    let starts_dark = first == FirstElement::Bar;
    let mut row = Vec::new();
    for (index, &width) in widths.iter().enumerate() {
        row.resize(row.len() + width, (index % 2 == 0) == starts_dark);
    }
    row
}

/// The two halves of an omnidirectional symbol, which make one row or two.
pub struct Halves {
    left: Widths,
    right: Widths,
    /// The right finder's value.
    pub right_finder: usize,
}

impl Halves {
    pub fn new(item_number: u64) -> Self {
        const LINKAGE: u64 = 10_000_000_000_000;
        const PAIR_VALUES: u64 = 4_537_077;
        const INSIDE_VALUES: usize = 1597;
        let value = item_number + LINKAGE;
        let pair = |value: u64| {
            let value = value as usize;
            [
                OUTSIDE.widths(value / INSIDE_VALUES),
                INSIDE.widths(value % INSIDE_VALUES),
            ]
        };
        let [first, second] = pair(value / PAIR_VALUES);
        let [third, fourth] = pair(value % PAIR_VALUES);

        // The checksum picks one of the 81 pairs of finders. Pairs 8 and 72 are not used, so it skips them.
        let mut finders = checksum(&[&first[..], &second, &third, &fourth].concat(), 79);
        finders += usize::from(finders >= 8);
        finders += usize::from(finders >= 72);
        let half = |outside: &[usize], finder: usize, inside: &[usize]| {
            [&GUARD[..], outside, &FINDERS[finder], &reversed(inside)].concat()
        };
        Self {
            left: half(&first, finders / 9, &second),
            right: reversed(&half(&third, finders % 9, &fourth)),
            right_finder: finders % 9,
        }
    }

    pub fn one_row(&self) -> Vec<bool> {
        modules(&[&self.left[..], &self.right].concat(), FirstElement::Space)
    }

    /// Each half gets a guard where it was parted from the other.
    pub fn two_rows(&self) -> [Vec<bool>; 2] {
        [
            modules(&[&self.left[..], &GUARD].concat(), FirstElement::Space),
            modules(&[&GUARD[..], &self.right].concat(), FirstElement::Bar),
        ]
    }
}

/// The item number must start with 0 or 1.
pub fn limited(item_number: u64) -> Vec<bool> {
    const LINKAGE: u64 = 2_015_133_531_096;
    const CHARACTER_VALUES: u64 = 2_013_571;
    let value = item_number + LINKAGE;
    let left = LIMITED.widths((value / CHARACTER_VALUES) as usize);
    let right = LIMITED.widths((value % CHARACTER_VALUES) as usize);

    let mut checks = LIMITED_CHECKS
        .into_iter()
        .flat_map(|(first, last)| first..=last);
    let check = checks
        .nth(checksum(&[&left[..], &right].concat(), 89))
        .unwrap_or_default();
    // The check character starts with six spaces and six bars. Each set of six has 21 patterns.
    let six = ElementSet {
        count: 6,
        modules: 8,
        widest: 3,
        needs_narrow: false,
    };
    let check = interleaved(six.pattern(check / 21), six.pattern(check % 21));
    modules(
        &[&GUARD[..], &left, &check, &GUARD, &right, &GUARD].concat(),
        FirstElement::Space,
    )
}
