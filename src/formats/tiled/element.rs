//! A Tiled file as a tree of elements. JSON is converted to and from this tree, so the rest knows only TMX's names.

use std::fmt::Display;
use std::str::FromStr;

use super::refuse;
use crate::level::{Result, quoted};

#[derive(Clone, Debug, Default)]
pub struct Element {
    pub name: String,
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
    pub text: String,
}

impl Element {
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    #[must_use]
    pub fn with(mut self, attribute: &str, value: impl Display) -> Self {
        self.set(attribute, value);
        self
    }

    #[must_use]
    pub fn with_children(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    pub fn get(&self, attribute: &str) -> Option<&str> {
        self.attributes.iter().find(|(name, _)| name == attribute).map(|(_, value)| value.as_str())
    }

    pub fn set(&mut self, attribute: &str, value: impl Display) {
        match self.attributes.iter_mut().find(|(name, _)| name == attribute) {
            Some((_, old)) => *old = value.to_string(),
            None => self.attributes.push((attribute.to_owned(), value.to_string())),
        }
    }

    pub fn remove(&mut self, attributes: &[&str]) {
        self.attributes.retain(|(name, _)| !attributes.contains(&name.as_str()));
    }

    /// A numeric attribute, if it is there.
    pub fn number<T: FromStr>(&self, attribute: &str) -> Result<Option<T>> {
        let Some(text) = self.get(attribute) else { return Ok(None) };
        // Some exporters write every number with a fraction.
        let number = text.trim().trim_end_matches(".0").parse().map_err(|_| {
            let problem = format!("{} has {} as its `{attribute}`", self.description(), quoted(text));
            refuse(format!("{problem}; write a number in range, as Tiled does"))
        });
        number.map(Some)
    }

    pub fn required<T: FromStr>(&self, attribute: &str) -> Result<T> {
        let missing =
            || refuse(format!("{} has no `{attribute}`; send the file as Tiled saves it", self.description()));
        self.number(attribute)?.ok_or_else(missing)
    }

    /// A boolean attribute, if it is there.
    pub fn flag(&self, attribute: &str) -> Option<bool> {
        self.get(attribute).map(|value| matches!(value.trim(), "1" | "true"))
    }

    /// What a message calls it, such as "the layer `Ground`".
    pub fn description(&self) -> String {
        let label = self.get("name").map(|name| format!(" {}", quoted(name)));
        format!("the {}{}", self.name, label.unwrap_or_default())
    }

    pub fn children_named(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children_named(name).next()
    }

    /// The tile layers of a map or a group, from the bottom up.
    pub fn tile_layers(&self) -> Vec<&Self> {
        let mut layers = Vec::new();
        for child in &self.children {
            match child.name.as_str() {
                "layer" => layers.push(child),
                "group" => layers.extend(child.tile_layers()),
                _ => {}
            }
        }
        layers
    }

    pub fn tile_layers_mut(&mut self) -> Vec<&mut Self> {
        let mut layers = Vec::new();
        for child in &mut self.children {
            match child.name.as_str() {
                "layer" => layers.push(child),
                "group" => layers.extend(child.tile_layers_mut()),
                _ => {}
            }
        }
        layers
    }

    /// The `image` elements of a tile set: its sheet, or those of its tiles.
    pub fn images(&self) -> impl Iterator<Item = &Self> {
        self.child("image").into_iter().chain(self.children_named("tile").filter_map(|tile| tile.child("image")))
    }

    /// The base64 inside an `image` element.
    pub fn embedded_image(&self) -> Option<&str> {
        self.child("data").map(|data| data.text.trim())
    }

    pub fn embed_png(&mut self, base64: String) {
        self.set("format", "png");
        self.children.push(Self { text: base64, ..Self::new("data").with("encoding", "base64") });
    }

    /// Calls `visit` on this element, and then on everything inside it.
    pub fn visit_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        self.children.iter_mut().for_each(|child| child.visit_mut(visit));
    }

    /// Roughly the memory that it holds.
    pub fn bytes(&self) -> usize {
        let attributes: usize = self.attributes.iter().map(|(name, value)| 64 + name.len() + value.len()).sum();
        size_of::<Self>() + self.text.len() + attributes + self.children.iter().map(Self::bytes).sum::<usize>()
    }
}
