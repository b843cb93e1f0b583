//! Epson's ePOS-Print XML, translated to ESC/POS.
//!
//! The elements follow Epson's ePOS-Print XML User's Manual, revision AF. Epson does not publish
//! the commands that they become, so each is the ESC/POS command that does what the manual says.

mod barcodes;
mod elements;
mod graphics;
mod machine;
mod offline_job;
mod page;
mod symbols;
mod text;
mod text_encoder;
mod translator;

use std::time::Duration;

use roxmltree::Node;

use super::document::{self, XmlDocument};
use super::element::Element;
use super::{TargetModel, Translation, XmlError};

pub const NAMESPACE: &str = "http://www.epson-pos.com/schemas/2011/03/epos-print";
pub const SOAP_NAMESPACE: &str = "http://schemas.xmlsoap.org/soap/envelope/";

/// What a web page has posted.
#[derive(Debug)]
pub struct EposRequest {
    pub parameters: Parameters,
    /// The job is for a printer that is off line, and its bytes are real-time commands.
    pub force: bool,
    /// The job has no bytes if the document is empty, which asks for the status.
    pub job: Result<Translation, XmlError>,
}

/// What the SOAP header can hold.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Parameters {
    pub device_id: Option<String>,
    pub timeout: Option<Duration>,
    pub job_id: Option<String>,
}

/// Reads a request as far as it is sound: a faulty job still has its parameters, for the response.
pub fn read(text: &str, target: TargetModel<'_>) -> EposRequest {
    let mut request = EposRequest {
        parameters: Parameters::default(),
        force: false,
        job: Ok(Translation::default()),
    };
    request.job = document::parse(text).and_then(|document| {
        request.parameters = parameters(&document)?;
        let mut locator = document.locator();
        let root = Element::new(epos_print(&document)?, "epos-print", &mut locator);
        request.force = root.boolean("force")?.unwrap_or(false);
        elements::translate(&root, request.force, locator, target)
    });
    request
}

/// Translates a saved document, for a printer that is on line.
pub(super) fn translate(
    document: &XmlDocument<'_>,
    target: TargetModel<'_>,
) -> Result<Translation, XmlError> {
    parameters(document)?;
    let mut locator = document.locator();
    let root = Element::new(epos_print(document)?, "epos-print", &mut locator);
    let force = root.boolean("force")?.unwrap_or(false);
    if force {
        return Err(root.invalid("has force=\"true\", which only a printer that is off line takes"));
    }
    elements::translate(&root, force, locator, target)
}

fn child<'a>(parent: Node<'a, 'a>, namespace: &str, name: &str) -> Option<Node<'a, 'a>> {
    parent
        .children()
        .find(|child| child.has_tag_name((namespace, name)))
}

fn epos_print<'a>(document: &'a XmlDocument<'a>) -> Result<Node<'a, 'a>, XmlError> {
    let root = document.root();
    let mut job = root;
    if root.tag_name().name() == "Envelope" {
        let Some(body) = child(root, SOAP_NAMESPACE, "Body") else {
            let why = format!("<Envelope> must hold a <Body> in the namespace {SOAP_NAMESPACE}");
            return Err(document.invalid(root, why));
        };
        let Some(first) = body.first_element_child() else {
            return Err(document.invalid(body, "<Body> must hold an <epos-print>"));
        };
        if let Some(second) = first.next_sibling_element() {
            return Err(document.invalid(second, "<Body> can hold only one element"));
        }
        job = first;
    }
    if !job.has_tag_name((NAMESPACE, "epos-print")) {
        let why = format!("this element must be <epos-print xmlns=\"{NAMESPACE}\">");
        return Err(document.invalid(job, why));
    }
    Ok(job)
}

fn parameters<'a>(document: &'a XmlDocument<'a>) -> Result<Parameters, XmlError> {
    /// A value's length is limited, because the printer echoes the ids and remembers those of recent jobs.
    const MAX_VALUE_BYTES: usize = 100;

    let mut parameters = Parameters::default();
    let header = child(document.root(), SOAP_NAMESPACE, "Header");
    let Some(list) = header.and_then(|header| child(header, NAMESPACE, "parameter")) else {
        return Ok(parameters);
    };
    for node in list.children().filter(Node::is_element) {
        let value = node.text().unwrap_or_default().trim_ascii();
        if value.len() > MAX_VALUE_BYTES {
            let why = format!("a parameter can be at most {MAX_VALUE_BYTES} bytes long");
            return Err(document.invalid(node, why));
        }
        match node.tag_name().name() {
            _ if value.is_empty() => {}
            "devid" => parameters.device_id = Some(value.into()),
            "printjobid" => parameters.job_id = Some(value.into()),
            "timeout" => {
                let milliseconds = value.parse().map_err(|_| {
                    document.invalid(node, "<timeout> must hold a number of milliseconds")
                })?;
                parameters.timeout = Some(Duration::from_millis(milliseconds));
            }
            _ => {}
        }
    }
    Ok(parameters)
}
