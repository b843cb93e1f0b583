//! Star's WebPRNT, translated to Line Mode or StarPRNT.
//!
//! The elements and their values are those that the builder of Star's WebPRNT SDK makes. Star does
//! not publish their defaults with it, nor the commands that they become, so those are assumed.

mod elements;
mod text;

use self::elements::ELEMENTS;
use super::document::{self, XmlDocument};
use super::element::Element;
use super::locator::Locator;
use super::{StarWriter, TargetModel, Translation, XmlError};

pub const NAMESPACE: &str = "http://www.star-m.jp";
/// The printer adds one to a counter in its status when everything before this byte has printed.
const ETB: u8 = 0x17;

/// What a web page has posted.
#[derive(Debug)]
pub struct WebPrntRequest {
    /// Whether the response waits until the job has printed.
    pub checked: bool,
    /// The job has no bytes if the document is empty, which asks for the status.
    pub job: Translation,
}

pub fn read(text: &str, target: TargetModel<'_>) -> Result<WebPrntRequest, XmlError> {
    read_document(&document::parse(text)?, target)
}

pub(super) fn read_document(
    document: &XmlDocument<'_>,
    target: TargetModel<'_>,
) -> Result<WebPrntRequest, XmlError> {
    let wrapper = document.root();
    if wrapper.tag_name().name() != "StarWebPrint" {
        return translate(document, document.locator(), target);
    }
    let request = wrapper
        .children()
        .find(|child| child.tag_name().name() == "Request");
    let Some(request) = request else {
        return Err(document.invalid(wrapper, "<StarWebPrint> must hold a <Request>"));
    };
    let element = Element::new(request, "Request", &mut document.locator());
    let text = element
        .content()
        .map_err(|_| element.invalid("must hold its document as text, with &lt; for each <"))?;
    let embedded = document::parse(&text).map_err(|error| match error {
        XmlError::Invalid { at, why } => {
            element.invalid(format!("holds a faulty document: at its {at}, {why}"))
        }
        other => other,
    })?;
    let start = request.first_child().unwrap_or(request).range().start;
    let indent = text.len() - text.trim_ascii_start().len();
    let locator = document.locator().for_embedded(start, indent);
    translate(&embedded, locator, target)
}

fn translate(
    document: &XmlDocument<'_>,
    mut locator: Locator<'_>,
    target: TargetModel<'_>,
) -> Result<WebPrntRequest, XmlError> {
    let node = document.root();
    if node.tag_name().name() != "root" {
        return Err(XmlError::Invalid {
            at: locator.locate(node.range().start),
            why: "a WebPRNT job must be a <root> element".into(),
        });
    }
    let root = Element::new(node, "root", &mut locator);
    root.check_attributes(&["checkedblock", "papertype", "holdprint_timeout"])?;
    let checked = root.boolean("checkedblock")?.unwrap_or(true);

    let mut writer = StarWriter::new(target);
    for node in root.children()? {
        let name = node.tag_name().name();
        let Some(kind) = ELEMENTS.iter().find(|kind| kind.name == name) else {
            let names = ELEMENTS.iter().map(|kind| kind.name);
            return Err(root.unknown_child(node, names, &mut locator));
        };
        let element = Element::new(node, kind.name, &mut locator);
        element.check_attributes(kind.attributes)?;
        if !kind.has_content {
            element.check_empty()?;
        }
        writer.out.begin(element.source());
        (kind.translate)(&mut writer, &element)?;
        writer.out.check_size()?;
    }
    if checked && !writer.out.is_empty() {
        writer.out.begin(root.source());
        writer.out.write(&[ETB]);
    }
    Ok(WebPrntRequest {
        checked,
        job: writer.finish(),
    })
}
