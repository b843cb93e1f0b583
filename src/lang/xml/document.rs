//! Parses a document within fixed limits, so that no input takes long or much memory.

use roxmltree::{Node, ParsingOptions};

use super::XmlError;
use super::locator::Locator;
use crate::text::file::Position;
use crate::text::harmless;

pub const MAX_BYTES: usize = 32 << 20;
/// This limit counts elements, runs of text and comments together.
const MAX_NODES: u32 = 2_000_000;
/// The deepest real document has five levels: `Envelope`, `Body`, `epos-print`, `page`, `text`.
const MAX_DEPTH: usize = 16;
/// This limit counts the attributes of an element and of those around it together, because the parser compares each
/// attribute and namespace with all the others that are in scope.
const MAX_ATTRIBUTES: usize = 40;
/// The parser's messages are cut to this length, because they quote names from the document, which can be very long.
const MAX_MESSAGE_BYTES: usize = 200;

pub struct XmlDocument<'a> {
    /// All of the text, with any white space before the XML declaration.
    text: &'a str,
    /// How many bytes of white space that is.
    indent: usize,
    tree: roxmltree::Document<'a>,
}

impl<'a> XmlDocument<'a> {
    pub fn root(&self) -> Node<'_, 'a> {
        self.tree.root_element()
    }

    pub fn locator(&self) -> Locator<'a> {
        Locator::new(self.text, self.indent)
    }

    pub fn invalid(&self, node: Node<'_, '_>, why: impl Into<String>) -> XmlError {
        XmlError::Invalid {
            at: self.locator().locate(node.range().start),
            why: why.into(),
        }
    }
}

pub fn parse(text: &str) -> Result<XmlDocument<'_>, XmlError> {
    if text.len() > MAX_BYTES {
        let limit = MAX_BYTES >> 20;
        return Err(XmlError::TooLarge(format!("it is larger than {limit} MB")));
    }
    check_structure(text).map_err(|flaw| XmlError::Invalid {
        at: Position::of(text, flaw.index),
        why: flaw.why,
    })?;

    // A template string in a script often starts with a line break, and a file with a byte-order mark.
    let trimmed = text.trim_start_matches(['\u{FEFF}', ' ', '\t', '\r', '\n']);
    let indent = text.len() - trimmed.len();
    let options = ParsingOptions {
        allow_dtd: false,
        nodes_limit: MAX_NODES,
        ..ParsingOptions::default()
    };
    match roxmltree::Document::parse_with_options(trimmed, options) {
        Ok(tree) => Ok(XmlDocument { text, indent, tree }),
        Err(error) => Err(describe(&error, text, indent)),
    }
}

fn describe(error: &roxmltree::Error, text: &str, indent: usize) -> XmlError {
    use roxmltree::Error::{NodesLimitReached, UnclosedRootNode, UnexpectedEndOfStream};

    let found = error.pos();
    let at = match error {
        NodesLimitReached => {
            return XmlError::TooLarge(format!("it has more than {MAX_NODES} parts"));
        }
        UnclosedRootNode | UnexpectedEndOfStream => Position::of(text, text.len()),
        _ => {
            let start = Position::of(text, indent);
            let first_column = if found.row == 1 { start.column } else { 1 };
            Position {
                line: start.line - 1 + found.row as usize,
                column: first_column - 1 + found.col as usize,
            }
        }
    };
    let mut message = error.to_string().replace(&format!(" at {found}"), "");
    message.truncate(message.floor_char_boundary(MAX_MESSAGE_BYTES));
    XmlError::Invalid {
        at,
        why: format!("this is not well-formed XML ({})", harmless(&message)),
    }
}

struct StructureError {
    index: usize,
    why: String,
}

/// Refuses DTDs, deep nesting and long lists of attributes before the parser spends time on them.
/// Whatever else is wrong is left for the parser to name.
fn check_structure(text: &str) -> Result<(), StructureError> {
    let bytes = text.as_bytes();
    // For each open element, how many attributes it and those around it have.
    let mut open: Vec<usize> = Vec::new();
    let mut next = 0;
    while let Some(distance) = memchr::memchr(b'<', &bytes[next..]) {
        let index = next + distance;
        let flaw = |why: String| Err(StructureError { index, why });
        let markup = &bytes[index..];
        let length = match markup.get(1) {
            Some(b'!') if markup.starts_with(b"<!--") => length_through(markup, b"<!--", b"-->"),
            Some(b'!') if markup.starts_with(b"<![CDATA[") => {
                length_through(markup, b"<![CDATA[", b"]]>")
            }
            Some(b'!') => return flaw("a DTD or an entity declaration is not allowed".into()),
            Some(b'?') => length_through(markup, b"<?", b"?>"),
            Some(b'/') => {
                open.pop();
                "</".len()
            }
            _ => {
                let tag = StartTag::read(markup);
                let attributes = tag.attributes + open.last().unwrap_or(&0);
                if attributes > MAX_ATTRIBUTES {
                    return flaw(format!(
                        "this element and those around it have more than {MAX_ATTRIBUTES} attributes"
                    ));
                }
                if open.len() == MAX_DEPTH {
                    return flaw(format!("elements are nested more than {MAX_DEPTH} deep"));
                }
                if !tag.self_closing {
                    open.push(attributes);
                }
                tag.length
            }
        };
        next = index + length;
    }
    Ok(())
}

/// The length of some markup, through the first `closer` after its opener.
fn length_through(markup: &[u8], opener: &[u8], closer: &[u8]) -> usize {
    match memchr::memmem::find(&markup[opener.len()..], closer) {
        Some(index) => opener.len() + index + closer.len(),
        None => markup.len(),
    }
}

struct StartTag {
    length: usize,
    attributes: usize,
    self_closing: bool,
}

impl StartTag {
    fn read(markup: &[u8]) -> Self {
        let mut tag = Self {
            length: markup.len(),
            attributes: 0,
            self_closing: false,
        };
        let mut open_quote = None;
        for (index, &byte) in markup.iter().enumerate() {
            match (open_quote, byte) {
                (None, b'"' | b'\'') => {
                    open_quote = Some(byte);
                    tag.attributes += 1;
                }
                (None, b'>') => {
                    tag.length = index + 1;
                    tag.self_closing = markup[..index].ends_with(b"/");
                    break;
                }
                (Some(quote), _) if byte == quote => open_quote = None,
                _ => {}
            }
        }
        tag
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(text: &str) -> String {
        parse(text).err().map(|e| e.to_string()).unwrap_or_default()
    }

    #[test]
    fn a_dtd_is_refused_but_the_same_letters_in_text_are_not() {
        let dtd = "<?xml version=\"1.0\"?>\n<!DOCTYPE a [<!ENTITY e \"x\">]><a>&e;</a>";
        assert!(refusal(dtd).starts_with("line 2, column 1: a DTD"));
        assert!(parse("<a><![CDATA[<!DOCTYPE a>]]><!-- <!DOCTYPE a> --></a>").is_ok());
    }

    #[test]
    fn nesting_is_limited() {
        let nested = |depth| "<a>".repeat(depth) + &"</a>".repeat(depth);
        assert!(parse(&nested(MAX_DEPTH)).is_ok());
        assert!(refusal(&nested(MAX_DEPTH + 1)).contains("nested more than 16 deep"));
    }

    #[test]
    fn attributes_are_limited_even_when_their_values_look_like_the_end_of_a_tag() {
        let element = |count| {
            let attributes: String = (0..count).map(|n| format!(" a{n}='/>\"'")).collect();
            format!("<a{attributes}/>")
        };
        assert!(parse(&element(MAX_ATTRIBUTES)).is_ok());
        assert!(refusal(&element(MAX_ATTRIBUTES + 1)).contains("more than 40 attributes"));
    }

    #[test]
    fn positions_count_the_white_space_before_the_declaration() {
        let text = "\n  <?xml version=\"1.0\"?>\n<a>\n  </b>";
        assert!(refusal(text).starts_with("line 4, column 3: this is not well-formed"));
    }
}
