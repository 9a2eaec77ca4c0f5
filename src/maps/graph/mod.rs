//! `graph`: a tile on each node of any graph.
//!
//! This is the tiled model with nodes for cells and edges for adjacency. Edges have no direction, so one symmetric
//! table, from `allow` or `forbid`, says which tiles may be joined. Graph colouring is the simplest case.

use serde::{Deserialize, Serialize};
use serde_json::json;
use utoipa::ToSchema;

use super::shared::board::{Stats, describe};
use super::shared::compiled::Compiled;
use super::shared::r1::collapse::{MapConstraints, Problem};
use super::shared::r1::options::{job_constraints, map_options};
use super::tiled::r1::tileset::MAX_VARIANTS;
use crate::family::{Description, Generated, MapFamily, NoSolution, Sizes};
use crate::formats::TileMap;
use crate::level::{Error, Job, Result, Size, Tile, Tiles, within};
use crate::wfc::{Budget, Random, Topology};

const MAX_NODES: usize = 65_536;
const MAX_EDGES: usize = 200_000;

pub struct Graph;

map_options! {
    /// Each edge joins two tiles that are an `allow` pair, or are no `forbid` pair, in either order.
    #[schema(as = GraphOptions)]
    pub struct Options {
        /// How many nodes there are. They are numbered from 0.
        nodes: Option<usize> = None,
        #[schema(value_type = Vec<Vec<usize>>)]
        edges: Vec<[usize; 2]> = Vec::new(),
        tiles: Vec<String> = Vec::new(),
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(value_type = Option<Vec<Vec<String>>>)]
        allow: Option<Vec<[String; 2]>> = None,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(value_type = Option<Vec<Vec<String>>>)]
        forbid: Option<Vec<[String; 2]>> = None,
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[schema(as = GraphBoard)]
pub struct Board {
    legend: Vec<String>,
    /// Each node's index into `legend`.
    nodes: Vec<usize>,
}

/// A checked graph job. `pairs` are the tiles that an edge may join, as `[0, first, second]`.
pub struct Plan {
    nodes: usize,
    edges: Vec<(usize, usize)>,
    legend: Vec<String>,
    pairs: Vec<[u16; 3]>,
    constraints: MapConstraints,
}

impl Options {
    /// A wheel of six spokes, to be coloured with three colours.
    fn fill_in_sample(&mut self) {
        self.nodes = Some(7);
        self.edges = (1..=6).flat_map(|node| [[0, node], [node, node % 6 + 1]]).collect();
        self.tiles = ["red", "green", "blue"].map(str::to_owned).into();
        self.forbid = Some(self.tiles.iter().map(|tile| [tile.clone(), tile.clone()]).collect());
    }

    fn named_tiles(&self) -> Result<Tiles> {
        let field = "options.tiles";
        let names = &self.tiles;
        let is_valid = |(index, name): (usize, &String)| {
            (1..=64).contains(&name.chars().count()) && !names[..index].contains(name)
        };
        if !(1..=MAX_VARIANTS).contains(&names.len()) || !names.iter().enumerate().all(is_valid) {
            return Err(Error::invalid(
                field,
                format!(
                    "list 1 to {MAX_VARIANTS} tiles in `{field}`, each with a name of its own of 1 to 64 characters"
                ),
            ));
        }
        Ok(Tiles(names.iter().map(|name| Tile { name: name.clone(), group: name.clone(), weight: 1.0 }).collect()))
    }

    fn pairs(&self, tiles: &Tiles) -> Result<Vec<[u16; 3]>> {
        let (list, given) = match (&self.allow, &self.forbid) {
            (Some(pairs), None) => ("allow", pairs),
            (None, Some(pairs)) => ("forbid", pairs),
            _ => {
                return Err(Error::invalid(
                    "options.allow",
                    "give the pairs of tiles that may meet in `allow`, or those that may not in `forbid`, but not both",
                ));
            }
        };
        let count = tiles.0.len();
        let names = tiles.index();
        let mut is_listed = vec![false; count * count];
        for (index, pair) in given.iter().enumerate() {
            let [one, other] = pair.each_ref().map(|name| {
                names.named(name).map(|found| found[0]).map_err(|error| error.at(format!("options.{list}[{index}]")))
            });
            let one = one?;
            let other = other?;
            is_listed[one * count + other] = true;
            is_listed[other * count + one] = true;
        }
        let allowed = (0..count * count).filter(|&pair| is_listed[pair] == self.allow.is_some());
        Ok(allowed.map(|pair| [0, (pair / count) as u16, (pair % count) as u16]).collect())
    }
}

impl MapFamily for Graph {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Stats = Stats;

    fn describe(&self) -> Description {
        let options = json!({"nodes": 4, "edges": [[0, 1], [1, 2], [2, 3]], "tiles": ["sea", "sand", "land"], "forbid": [["sea", "land"]]});
        let rules = "Each node has a tile, and each edge joins two tiles that may meet.";
        describe("graph", "Graph", rules, Sizes::default(), json!({"ruleset": "graph", "seed": 42, "options": options}))
    }

    fn plan(&self, job: &mut Job<Options>, _: &mut Budget) -> Result<Plan> {
        if job.size.is_some() {
            return Err(Error::invalid("size", "a graph has no size; leave it out, and give `options.nodes`"));
        }
        let options = &mut job.options;
        let has_graph = options.nodes.is_some() || !options.edges.is_empty();
        let has_rules = !options.tiles.is_empty() || options.allow.is_some() || options.forbid.is_some();
        if !has_graph && !has_rules {
            options.fill_in_sample();
        }
        let nodes = within("options.nodes", options.nodes.unwrap_or(0), 1..=MAX_NODES)?;
        if options.edges.len() > MAX_EDGES {
            return Err(Error::invalid(
                "options.edges",
                format!("there are {} edges; give at most {MAX_EDGES}", options.edges.len()),
            ));
        }
        if let Some(index) = options.edges.iter().position(|&[one, other]| one == other || one.max(other) >= nodes) {
            return Err(Error::invalid(
                format!("options.edges[{index}]"),
                format!("edge {index} must join two different nodes, from 0 to {}", nodes - 1),
            ));
        }
        let tiles = options.named_tiles()?;
        let row = Size { width: nodes, height: 1 };
        let mut constraints = job_constraints(job, &tiles, row, true)?;
        let options @ Options { edges, .. } = &job.options;
        job.options.constraints().add_to(&mut constraints, &tiles, row)?;
        let edges = edges.iter().map(|&[one, other]| (one, other)).collect();
        Ok(Plan { nodes, edges, legend: options.tiles.clone(), pairs: options.pairs(&tiles)?, constraints })
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        let legend = plan.legend.clone();
        let compiled = Compiled::of_tiles(plan.legend.len(), 1, &plan.pairs)?;
        let topology = Topology::graph(plan.nodes, &plan.edges);
        let nodes = Problem::on_graph(&compiled, &plan.constraints, topology)?.solve(&legend, random, budget)?;
        Ok(Generated {
            stats: Stats::of(&nodes, legend.len(), legend.len()),
            board: Board { legend, nodes },
            solution: NoSolution {},
        })
    }

    /// The nodes in order, row by row, on the smallest square that holds them.
    fn tile_map(&self, board: &Board) -> TileMap {
        let width = (board.nodes.len() - 1).isqrt() + 1;
        TileMap::new(
            Size { width, height: board.nodes.len().div_ceil(width) },
            board.legend.clone(),
            board.nodes.iter().copied(),
        )
    }
}
