//! What the XML formats share: limits, line numbers, and care with namespaces and comments.

use quick_xml::events::Event;
use roxmltree::{Document, Error, ParsingOptions};

pub(crate) type Element<'a> = roxmltree::Node<'a, 'a>;

/// The most that a file may be, or expand to with its defaults.
pub(super) const MOST_BYTES: usize = 256 << 20;
/// Elements, and the texts and comments between them.
const MOST_NODES: u32 = 4_000_000;
/// Of one element. The parser compares each with all the others.
const MOST_ATTRIBUTES: usize = 500;
/// In force at one element. The parser copies them wherever one is added.
const MOST_NAMESPACES: usize = 64;

pub(crate) struct Xml<'a> {
    document: Document<'a>,
    /// Where each line ends, counted from the first tag.
    line_ends: Vec<usize>,
    blank_lines: usize,
}

impl<'a> Xml<'a> {
    pub fn parse(text: &'a str) -> Result<Self, String> {
        measure(text)?;
        let xml = text.trim_start();
        // Early GraphML files name a DTD. It is never fetched.
        let allow_dtd = !xml.contains("<!ENTITY");
        let options = ParsingOptions { allow_dtd, nodes_limit: MOST_NODES, ..Default::default() };
        let document = Document::parse_with_options(xml, options).map_err(|error| match error {
            Error::DtdDetected => {
                "the XML declares entities, which can expand past any limit; write them out".into()
            }
            error => format!("broken XML: {error}"),
        })?;
        Ok(Self {
            document,
            line_ends: xml.match_indices('\n').map(|(at, _)| at).collect(),
            blank_lines: text[..text.len() - xml.len()].matches('\n').count(),
        })
    }

    pub fn root(&self) -> Element<'_> {
        self.document.root_element()
    }

    pub fn origin(&self, element: Element) -> String {
        let lines = self.line_ends.partition_point(|&end| end < element.range().start);
        format!("line {}", self.blank_lines + lines + 1)
    }
}

/// Refuses what is past the limits before a tree is built. Broken XML is left to the parser.
fn measure(text: &str) -> Result<(), String> {
    if text.len() > MOST_BYTES {
        return Err(too_large());
    }
    let past = |limit: usize, what| Err(format!("the XML is past the limit of {limit} {what}"));
    let mut reader = quick_xml::Reader::from_str(text);
    let (mut nodes, mut namespaces_by_depth) = (0, Vec::new());
    while nodes <= MOST_NODES {
        let event = reader.read_event().unwrap_or(Event::Eof);
        nodes += u32::from(!matches!(event, Event::End(_) | Event::GeneralRef(_)));
        match &event {
            Event::Start(tag) | Event::Empty(tag) => {
                let mut namespaces = namespaces_by_depth.last().copied().unwrap_or(0);
                for (index, attribute) in tag.attributes().with_checks(false).flatten().enumerate()
                {
                    namespaces += usize::from(attribute.key.as_ref().starts_with("xmlns:"));
                    if index == MOST_ATTRIBUTES {
                        return past(MOST_ATTRIBUTES, "attributes on one element");
                    } else if namespaces > MOST_NAMESPACES {
                        return past(MOST_NAMESPACES, "namespaces");
                    }
                }
                if matches!(event, Event::Start(_)) {
                    namespaces_by_depth.push(namespaces);
                }
            }
            Event::End(_) => _ = namespaces_by_depth.pop(),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
    past(MOST_NODES as usize, "nodes")
}

pub(super) fn too_large() -> String {
    format!("the XML expands past the limit of {} MiB", MOST_BYTES >> 20)
}

/// The elements in `parent` that share its namespace. The others are extensions.
pub(super) fn own_children(parent: Element<'_>) -> impl DoubleEndedIterator<Item = Element<'_>> {
    let own = parent.tag_name().namespace();
    parent.children().filter(move |child| child.is_element() && child.tag_name().namespace() == own)
}

pub(super) fn children<'a>(parent: Element<'a>, name: &str) -> impl Iterator<Item = Element<'a>> {
    own_children(parent).filter(move |&child| is_named(child, name))
}

pub(crate) fn child<'a>(parent: Element<'a>, name: &str) -> Option<Element<'a>> {
    children(parent, name).next()
}

pub(super) fn is_named(element: Element, name: &str) -> bool {
    element.tag_name().name().eq_ignore_ascii_case(name)
}

/// `source`, but not an extension's `inv:source`.
pub(super) fn attribute<'a>(element: Element<'a>, name: &str) -> Option<&'a str> {
    let mut plain = element.attributes().filter(|attribute| attribute.namespace().is_none());
    plain.find(|attribute| attribute.name().eq_ignore_ascii_case(name)).map(|found| found.value())
}

/// All of an element's own text, which comments and processing instructions may cut up.
pub(super) fn text(element: Element) -> String {
    element.children().filter(Element::is_text).filter_map(|piece| piece.text()).collect()
}
