//! Turns the parser's byte indices into the lines and columns of the text that the user has.

use crate::text::file::Position;

const CDATA_START: &str = "<![CDATA[";
const CDATA_END: &str = "]]>";

/// A locator only moves forward, so locating every element of a document takes one pass over the text.
#[derive(Debug, Clone)]
pub struct Locator<'a> {
    text: &'a str,
    /// How far into `text` it has counted, and the position there.
    index: usize,
    position: Position,
    /// The same place in the text that the parser saw.
    parsed_index: usize,
    /// Whether the parser saw this text with its escapes resolved.
    unescaped: bool,
    in_cdata: bool,
}

impl<'a> Locator<'a> {
    /// The parser saw `text` from the index `start` on.
    pub fn new(text: &'a str, start: usize) -> Self {
        Self {
            text,
            index: start,
            position: Position::of(text, start),
            parsed_index: 0,
            unescaped: false,
            in_cdata: false,
        }
    }

    /// A locator for a second document, which stands as escaped text at this index of the first.
    /// The parser did not see its first `indent` bytes.
    pub fn for_embedded(mut self, parsed_index: usize, indent: usize) -> Self {
        self.locate(parsed_index);
        self.parsed_index = 0;
        self.unescaped = true;
        self.locate(indent);
        self.parsed_index = 0;
        self
    }

    /// Indices must be asked for in rising order.
    pub fn locate(&mut self, parsed_index: usize) -> Position {
        let mut end = self.index;
        while end < self.text.len() {
            let wanted = parsed_index.saturating_sub(self.parsed_index);
            let step = self.next_step(&self.text[end..], wanted);
            if step.written == 0 {
                break;
            }
            end += step.written;
            self.parsed_index += step.parsed;
        }
        self.count_up_to(end);
        self.position
    }

    /// The next stretch of `rest` to pass, when `wanted` more parsed bytes are to be passed.
    fn next_step(&mut self, rest: &str, wanted: usize) -> Step {
        let plain = |length| Step::plain(rest.ceil_char_boundary(length));
        if !self.unescaped {
            return plain(wanted);
        }
        let marker = if self.in_cdata {
            CDATA_END
        } else {
            CDATA_START
        };
        if rest.starts_with(marker) {
            self.in_cdata = !self.in_cdata;
            return Step {
                written: marker.len(),
                parsed: 0,
            };
        }
        if wanted == 0 {
            return plain(0);
        }
        if !self.in_cdata && rest.starts_with('&') {
            return Step::reference(rest);
        }
        let stretch = &rest.as_bytes()[1..wanted.min(rest.len())];
        let special = memchr::memchr3(b'&', b'<', b']', stretch);
        plain(1 + special.unwrap_or(stretch.len()))
    }

    fn count_up_to(&mut self, end: usize) {
        let mut passed = &self.text[self.index..end];
        if let Some(last_break) = memchr::memrchr(b'\n', passed.as_bytes()) {
            self.position.line += memchr::memchr_iter(b'\n', passed.as_bytes()).count();
            self.position.column = 1;
            passed = &passed[last_break + 1..];
        }
        self.position.column += passed.chars().count();
        self.index = end;
    }
}

/// The length of a stretch of text as it is written, and as the parser saw it.
struct Step {
    written: usize,
    parsed: usize,
}

impl Step {
    fn plain(length: usize) -> Self {
        Self {
            written: length,
            parsed: length,
        }
    }

    /// `rest` starts with a reference such as `&lt;` or `&#233;`.
    fn reference(rest: &str) -> Self {
        let Some((name, _)) = rest.split_once(';') else {
            return Self::plain(1);
        };
        let code = match name.strip_prefix("&#x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok(),
            None => name
                .strip_prefix("&#")
                .and_then(|digits| digits.parse().ok()),
        };
        Self {
            written: name.len() + 1,
            parsed: code.and_then(char::from_u32).map_or(1, char::len_utf8),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(line: usize, column: usize) -> Position {
        Position { line, column }
    }

    #[test]
    fn columns_count_characters() {
        let text = "<a>é\n<b/>€<c/></a>";
        let mut locator = Locator::new(text, 0);
        assert_eq!(locator.locate(text.find("<b").unwrap()), at(2, 1));
        assert_eq!(locator.locate(text.find("<c").unwrap()), at(2, 6));
    }

    #[test]
    fn an_embedded_document_is_located_in_the_outer_text() {
        let inner = "<a>é<b/>\n<c/></a>";
        let escaped = "<r>&lt;a&gt;&#233;&lt;b/&gt;\n&lt;c/&gt;&lt;/a&gt;</r>";
        let mut locator = Locator::new(escaped, 0).for_embedded(3, 0);
        assert_eq!(locator.locate(inner.find("<b").unwrap()), at(1, 19));
        assert_eq!(locator.locate(inner.find("<c").unwrap()), at(2, 1));

        let cdata = format!("<r><![CDATA[{inner}]]></r>");
        let mut locator = Locator::new(&cdata, 0).for_embedded(3, 0);
        assert_eq!(locator.locate(0), at(1, 13));
        assert_eq!(locator.locate(inner.find("<b").unwrap()), at(1, 17));
    }
}
