//! Walks the print elements by a table: where each may stand, its attributes, and the function that translates it.

use super::translator::Translator;
use super::{NAMESPACE, barcodes, graphics, machine, page, symbols, text};
use crate::lang::xml::element::Element;
use crate::lang::xml::locator::Locator;
use crate::lang::xml::{TargetModel, Translation, XmlError};

struct EposElement {
    name: &'static str,
    parent: Parent,
    attributes: &'static [&'static str],
    has_content: bool,
    translate: TranslateEpos,
}

type TranslateEpos = fn(&mut Translator<'_>, &Element<'_>) -> Result<(), XmlError>;

/// Which element may hold another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Parent {
    EposPrint,
    Page,
    Either,
}

const fn element(
    name: &'static str,
    parent: Parent,
    attributes: &'static [&'static str],
    translate: TranslateEpos,
) -> EposElement {
    EposElement {
        name,
        parent,
        attributes,
        has_content: false,
        translate,
    }
}

impl EposElement {
    const fn with_content(self) -> Self {
        Self {
            has_content: true,
            ..self
        }
    }
}

const TEXT: &[&str] = &[
    "lang", "font", "smooth", "dw", "dh", "width", "height", "reverse", "ul", "em", "color", "x",
    "y", "align", "rotate", "linespc",
];
const FEED: &[&str] = &["unit", "line", "linespc", "pos"];
const IMAGE: &[&str] = &["width", "height", "color", "align", "mode"];
const BARCODE: &[&str] = &["type", "hri", "font", "width", "height", "align", "rotate"];
const SYMBOL: &[&str] = &[
    "type", "level", "width", "height", "size", "align", "rotate",
];
const AREA: &[&str] = &["x", "y", "width", "height"];
const CORNERS: &[&str] = &["x1", "y1", "x2", "y2", "style"];
const SOUND: &[&str] = &["pattern", "repeat", "cycle"];
const LAYOUT: &[&str] = &[
    "type",
    "width",
    "height",
    "margin-top",
    "margin-bottom",
    "offset-cut",
    "offset-label",
];

static ELEMENTS: &[EposElement] = {
    use Parent::{Either, EposPrint, Page};
    &[
        element("text", Either, TEXT, text::text).with_content(),
        element("feed", Either, FEED, text::feed),
        element("image", Either, IMAGE, graphics::image).with_content(),
        element("logo", Either, &["key1", "key2", "align"], graphics::logo),
        element("barcode", Either, BARCODE, barcodes::barcode).with_content(),
        element("symbol", Either, SYMBOL, symbols::symbol).with_content(),
        element("command", Either, &[], machine::command).with_content(),
        element("hline", EposPrint, &["x1", "x2", "style"], graphics::hline),
        element("vline-begin", EposPrint, &["x", "style"], graphics::vline),
        element("vline-end", EposPrint, &["x", "style"], graphics::vline),
        element("page", EposPrint, &[], translate_page).with_content(),
        element("area", Page, AREA, page::area),
        element("direction", Page, &["dir"], page::direction),
        element("position", Page, &["x", "y"], page::position),
        element("line", Page, CORNERS, graphics::line),
        element("rectangle", Page, CORNERS, graphics::rectangle),
        element("cut", EposPrint, &["type"], machine::cut),
        element("pulse", EposPrint, &["drawer", "time"], machine::pulse),
        element("sound", EposPrint, SOUND, machine::sound),
        element("layout", EposPrint, LAYOUT, machine::layout),
        element("recovery", EposPrint, &[], machine::recovery),
        element("reset", EposPrint, &[], machine::reset),
        element("batch-begin", EposPrint, &[], machine::begin_batch),
        element("batch-end", EposPrint, &[], machine::end_batch),
        element("rotate-begin", EposPrint, &[], machine::begin_batch),
        element("rotate-end", EposPrint, &[], machine::end_batch),
    ]
};

pub fn translate(
    root: &Element<'_>,
    force: bool,
    locator: Locator<'_>,
    target: TargetModel<'_>,
) -> Result<Translation, XmlError> {
    root.check_attributes(&["force"])?;
    if root.children()?.next().is_none() {
        return Ok(Translation::default());
    }
    let mut translator = Translator::new(target, locator);
    translator.out.begin(root.source());
    translator.out.write(b"\x1B@");
    translate_children(&mut translator, root)?;
    translator.out.begin(root.source());
    machine::print_batch(&mut translator);

    if force {
        return Ok(translator.offline.finish());
    }
    Ok(match translator.reset {
        Some(source) => machine::reset_job(source),
        None => translator.out.finish(),
    })
}

fn translate_children(
    translator: &mut Translator<'_>,
    parent: &Element<'_>,
) -> Result<(), XmlError> {
    let wrong_parent = if translator.in_page {
        Parent::EposPrint
    } else {
        Parent::Page
    };
    for node in parent.children()? {
        let name = node.tag_name().name();
        let Some(kind) = ELEMENTS.iter().find(|kind| kind.name == name) else {
            let allowed = ELEMENTS.iter().filter(|kind| kind.parent != wrong_parent);
            let names = allowed.map(|kind| kind.name);
            return Err(parent.unknown_child(node, names, &mut translator.locator));
        };
        let element = Element::new(node, kind.name, &mut translator.locator);
        translator.out.begin(element.source());
        if node.tag_name().namespace() != Some(NAMESPACE) {
            // Scripts that build the document with `createElement` send `xmlns=""`.
            translator.out.skip(
                "this element is not in the ePOS-Print namespace, so the printer skips it; \
                     remove its xmlns attribute",
            );
            continue;
        }
        if kind.parent == wrong_parent {
            let place = if translator.in_page {
                "inside"
            } else {
                "outside"
            };
            return Err(element.invalid(format!("cannot stand {place} a <page>")));
        }
        element.check_attributes(kind.attributes)?;
        if !kind.has_content {
            element.check_empty()?;
        }
        (kind.translate)(translator, &element)?;
        translator.out.check_size()?;
    }
    Ok(())
}

fn translate_page(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    page::begin(translator);
    translate_children(translator, element)?;
    page::end(translator, element);
    Ok(())
}
