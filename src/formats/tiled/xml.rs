//! Reads and writes the XML of TMX and TSX files.

use roxmltree::{Document, Node, ParsingOptions};

use super::element::Element;
use super::refuse;
use crate::formats::xml::excess;
use crate::level::Result;
use crate::wfc::Budget;

pub const MAX_NESTING: usize = 32;
const MAX_NODES: u32 = 600_000;

pub fn read(text: &str, budget: &mut Budget) -> Result<Element> {
    // Old versions of Tiled wrote a DOCTYPE. It is never fetched, and without entities it cannot expand.
    if text.contains("<!ENTITY") {
        return Err(refuse("the XML declares entities, which are not read; take its DOCTYPE out"));
    }
    if let Some(problem) = excess(text) {
        return Err(refuse(format!("the XML {problem}")));
    }
    let options = ParsingOptions { allow_dtd: true, nodes_limit: MAX_NODES, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).map_err(|error| match error {
        roxmltree::Error::NodesLimitReached => {
            refuse(format!("the XML has over {MAX_NODES} nodes; save the map with CSV or base64 layers"))
        }
        _ => refuse(format!(
            "the XML cannot be read ({:.200}); send the whole file as Tiled saves it",
            error.to_string()
        )),
    })?;
    element_of(document.root_element(), 1, budget)
}

fn element_of(node: Node<'_, '_>, depth: usize, budget: &mut Budget) -> Result<Element> {
    budget.work(100)?;
    if depth > MAX_NESTING {
        return Err(refuse(format!("the XML nests over {MAX_NESTING} deep; use fewer groups inside groups")));
    }
    let mut element = Element::new(node.tag_name().name());
    let own_attributes = node.attributes().filter(|attribute| attribute.namespace().is_none());
    element.attributes.extend(own_attributes.map(|attribute| (attribute.name().into(), attribute.value().into())));
    let holds_cells = matches!(element.name.as_str(), "data" | "chunk");
    for child in node.children() {
        if holds_cells && child.has_tag_name("tile") {
            // The oldest encoding has an element for each cell. It is kept as CSV, which is far smaller.
            element.text.push_str(child.attribute("gid").unwrap_or("0"));
            element.text.push(',');
        } else if child.is_element() {
            element.children.push(element_of(child, depth + 1, budget)?);
        } else if child.is_text() {
            element.text.push_str(child.text().unwrap_or_default());
        }
    }
    if !element.children.is_empty() {
        element.text = String::new();
    }
    Ok(element)
}

pub fn write(root: &Element) -> String {
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    write_element(root, 0, &mut xml);
    xml
}

fn write_element(element: &Element, depth: usize, xml: &mut String) {
    let Element { name, attributes, children, text } = element;
    let indent = " ".repeat(depth);
    *xml += &format!("{indent}<{name}");
    for (attribute, value) in attributes {
        // A parser turns white space in an attribute into spaces, unless it is escaped.
        *xml += &format!(" {attribute}=\"{}\"", escaped(value).replace('\n', "&#10;").replace('\t', "&#9;"));
    }
    if !children.is_empty() {
        *xml += ">\n";
        children.iter().for_each(|child| write_element(child, depth + 1, xml));
        *xml += &format!("{indent}</{name}>\n");
    } else if text.is_empty() {
        *xml += "/>\n";
    } else {
        *xml += &format!(">{}</{name}>\n", escaped(text));
    }
}

/// Characters that XML cannot hold at all become U+FFFD.
fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\r' => escaped.push_str("&#13;"),
            '\n' | '\t' => escaped.push(character),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped
}
