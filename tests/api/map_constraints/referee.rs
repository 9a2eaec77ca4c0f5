//! Judges a map by the documented meaning of each constraint, from its tiles' names and sockets alone.

use std::collections::{BTreeSet, HashMap};

use serde_json::{Value, json};

pub type Place = [i64; 3];

#[derive(Clone)]
pub struct Tile {
    pub name: String,
    /// In the order in which a tile set writes them. Empty for a sample's symbol.
    pub sockets: Vec<String>,
}

pub struct Map {
    pub size: Place,
    pub is_hex: bool,
    pub is_periodic: bool,
    /// Row by row, then layer by layer.
    pub tiles: Vec<Tile>,
}

/// `variant` is such as `bend 1`: that many turns anticlockwise.
pub fn tile(tileset: &Value, variant: &str, is_hex: bool) -> Tile {
    let Some((name, turns)) = variant.rsplit_once(' ') else {
        return Tile { name: variant.to_owned(), sockets: Vec::new() };
    };
    let written = tileset["tiles"].as_array().unwrap().iter().find(|tile| tile["name"] == name).unwrap();
    let mut sockets: Vec<String> = serde_json::from_value(written["sockets"].clone()).unwrap();
    sockets[..if is_hex { 6 } else { 4 }].rotate_left(turns.parse().unwrap());
    Tile { name: name.to_owned(), sockets }
}

impl Map {
    pub fn of(level: &Value, tileset: &Value) -> Self {
        let board = &level["board"];
        let is_hex = board["grid"] == "hex";
        let layers = board.get("layers").cloned().unwrap_or_else(|| json!([board["cells"]]));
        let layers: Vec<Vec<Vec<usize>>> = serde_json::from_value(layers).unwrap();
        let names = board["legend"].as_array().unwrap();
        let legend: Vec<_> = names.iter().map(|name| tile(tileset, name.as_str().unwrap(), is_hex)).collect();
        Self {
            size: [layers[0][0].len(), layers[0].len(), layers.len()].map(|side| side as i64),
            is_hex,
            is_periodic: level["job"]["options"]["periodic"] == true,
            tiles: layers.concat().concat().into_iter().map(|symbol| legend[symbol].clone()).collect(),
        }
    }

    pub fn at(&self, [x, y, z]: Place) -> &Tile {
        &self.tiles[((z * self.size[1] + y) * self.size[0] + x) as usize]
    }

    fn places(&self) -> impl Iterator<Item = Place> {
        let [width, height, depth] = self.size;
        (0..width * height * depth).map(move |cell| [cell % width, cell / width % height, cell / (width * height)])
    }

    pub fn holding(&self, name: &str) -> Vec<Place> {
        self.places().filter(|&place| self.at(place).name == name).collect()
    }

    fn inside(&self, [x, y, z]: Place) -> Option<Place> {
        let place =
            if self.is_periodic { [x.rem_euclid(self.size[0]), y.rem_euclid(self.size[1]), z] } else { [x, y, z] };
        (0..3).all(|axis| (0..self.size[axis]).contains(&place[axis])).then_some(place)
    }

    fn step(&self, [x, y, z]: Place, side: usize) -> Option<Place> {
        let shift = y % 2;
        let steps = if self.is_hex {
            [[1, 0, 0], [shift, 1, 0], [shift - 1, 1, 0], [-1, 0, 0], [shift - 1, -1, 0], [shift, -1, 0]]
        } else {
            [[0, -1, 0], [1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, 0, 1], [0, 0, -1]]
        };
        self.inside([x + steps[side][0], y + steps[side][1], z + steps[side][2]])
    }

    /// How many networks the members make, and whether any has a loop.
    fn networks(&self, is_member: impl Fn(&Tile) -> bool, joins: impl Fn(&Tile, usize) -> bool) -> (usize, bool) {
        let mut left: BTreeSet<_> = self.places().filter(|&place| is_member(self.at(place))).collect();
        let members = left.len();
        let mut networks = 0;
        let mut ends = 0;
        while let Some(first) = left.pop_first() {
            networks += 1;
            let mut pending = vec![first];
            while let Some(place) = pending.pop() {
                let sides = (0..6).filter(|&side| joins(self.at(place), side));
                for next in sides.filter_map(|side| self.step(place, side)).filter(|&next| is_member(self.at(next))) {
                    ends += 1;
                    pending.extend(left.take(&next));
                }
            }
        }
        (networks, ends / 2 + networks > members)
    }

    /// The networks of the `road` socket, and whether any has a loop.
    pub fn roads(&self) -> (usize, bool) {
        let has_road = |tile: &Tile, side: usize| tile.sockets.get(side).is_some_and(|socket| socket == "road");
        self.networks(|tile| (0..6).any(|side| has_road(tile, side)), has_road)
    }

    /// The groups of neighbours that hold one of `names`, where a side with the socket `apart` joins nothing.
    pub fn groups(&self, names: &Value, apart: &str) -> usize {
        let is_listed = |tile: &Tile| names.as_array().unwrap().iter().any(|name| *name == tile.name);
        self.networks(is_listed, |tile, side| tile.sockets.get(side).is_none_or(|socket| socket != apart)).0
    }

    fn is_mirrored(&self, axis: usize) -> bool {
        let sides = match (self.is_hex, axis) {
            (false, 0) => [0, 3, 2, 1, 4, 5],
            (false, _) => [2, 1, 0, 3, 4, 5],
            (true, 0) => [3, 2, 1, 0, 5, 4],
            (true, _) => [0, 5, 4, 3, 2, 1],
        };
        self.places().all(|place| {
            let juts_out = self.is_hex && if axis == 0 { place[1] % 2 == 1 } else { self.size[1] % 2 == 0 };
            let mut image = place;
            image[axis] = self.size[axis] - 1 - i64::from(juts_out) - place[axis];
            let tile = self.at(place);
            self.inside(image).map(|image| self.at(image)).is_none_or(|image| {
                image.name == tile.name && tile.sockets.iter().zip(sides).all(|(own, side)| *own == image.sockets[side])
            })
        })
    }

    fn has_run_over(&self, name: &str, longest: usize) -> bool {
        let run = |first: Place, side: usize| {
            let line = std::iter::successors(Some(first), move |&place| self.step(place, side));
            line.take(longest + 1).take_while(|&place| self.at(place).name == name).count()
        };
        self.holding(name).into_iter().any(|first| (0..6).any(|side| run(first, side) > longest))
    }

    fn has_two_nearer(&self, name: &str, least: usize) -> bool {
        self.holding(name).into_iter().any(|first| {
            let mut near = BTreeSet::from([first]);
            for _ in 1..least {
                let next = near.iter().flat_map(|&place| (0..6).filter_map(move |side| self.step(place, side)));
                near.extend(next.collect::<Vec<_>>());
            }
            near.iter().any(|&place| place != first && self.at(place).name == name)
        })
    }

    /// The first of a job's `options` that the map breaks. Paths are taken to be roads, which `grass` sides keep apart.
    pub fn broken(&self, options: &Value) -> Option<&'static str> {
        let numbers = |option: &str| -> HashMap<String, usize> {
            serde_json::from_value(options.get(option).cloned().unwrap_or(json!({}))).unwrap()
        };
        let mirrors = |axis: usize| options["mirror"] == "both" || options["mirror"] == ["x", "y"][axis];
        let breaks_paths = |paths: &Value| {
            let (networks, has_loop) = self.roads();
            networks != 1 || (has_loop && paths["loops"] == false)
        };
        let breaks_count = |(name, bounds): (&String, &Value)| {
            let bounds = bounds["min"].as_u64().unwrap()..=bounds["max"].as_u64().unwrap();
            !bounds.contains(&(self.holding(name).len() as u64))
        };
        let verdicts = [
            ("paths", options.get("paths").is_some_and(breaks_paths)),
            ("connected", options.get("connected").is_some_and(|names| self.groups(names, "grass") > 1)),
            ("mirror", (0..2).any(|axis| mirrors(axis) && !self.is_mirrored(axis))),
            ("max_run", numbers("max_run").iter().any(|(name, &most)| self.has_run_over(name, most))),
            ("separation", numbers("separation").iter().any(|(name, &least)| self.has_two_nearer(name, least))),
            ("counts", options["counts"].as_object().into_iter().flatten().any(breaks_count)),
        ];
        verdicts.into_iter().find(|(_, is_broken)| *is_broken).map(|(option, _)| option)
    }
}
