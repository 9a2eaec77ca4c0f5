//! `options.border`: the tiles allowed along a map's edges.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::MapConstraints;
use crate::level::{Error, Grid, Layout, Result, Tiles};

/// The tiles allowed along the edges. `all` holds at each end of the rows and columns that has no list of its own.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Border {
    pub all: Vec<String>,
    /// The first row.
    pub top: Vec<String>,
    /// The last row.
    pub bottom: Vec<String>,
    pub left: Vec<String>,
    pub right: Vec<String>,
    /// The highest layer of cubes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub above: Vec<String>,
    /// The ground layer of cubes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub below: Vec<String>,
}

impl Border {
    /// Pins each edge cell to its border's tiles.
    pub fn add_to(&self, constraints: &mut MapConstraints, tiles: &Tiles, layout: Layout) -> Result<()> {
        const VERTICAL: usize = 2;
        // Each edge's list, and the coordinate that its cells share, with its value.
        let edges = [
            ("top", &self.top, 1, 0),
            ("bottom", &self.bottom, 1, layout.size.height - 1),
            ("left", &self.left, 0, 0),
            ("right", &self.right, 0, layout.size.width - 1),
            ("above", &self.above, VERTICAL, layout.depth - 1),
            ("below", &self.below, VERTICAL, 0),
        ];
        let index = tiles.index();
        for (name, own, axis, at) in edges {
            let (name, names) = if own.is_empty() && axis != VERTICAL { ("all", &self.all) } else { (name, own) };
            if names.is_empty() {
                continue;
            }
            let field = || format!("options.border.{name}");
            if axis == VERTICAL && layout.grid != Grid::Cube {
                return Err(Error::invalid(
                    field(),
                    format!("only a map of cubes has `{name}`; use `top` or `bottom`"),
                ));
            }
            let allowed = index.set_named(names, field)?;
            let edge = (0..layout.cells()).filter(|&cell| layout.position(cell)[axis] == at as i64);
            edge.for_each(|cell| constraints.pin_from("options.border", cell, &allowed));
        }
        Ok(())
    }
}
