//! A style: a sample, what its symbols mean, and how it meets its surroundings.

use serde_json::json;

use super::board::{DOOR, ENTRANCE, EXIT, FLOOR, INSIDE, WALL};
use super::job;
use crate::level::{Error, Grid, Point, Result, input, quoted};
use crate::maps::sample::{Purpose, Reading, Sample, SamplePart, SampleSource};
use crate::wfc::Budget;

/// Drawn so that every building and corridor can end, which those of revision 1 cannot.
const BUILT_IN: [(&str, &str); 4] = [
    ("ruins", include_str!("../../../config/rulesets/samples/dungeon/ruins.txt")),
    ("crypt", include_str!("../../../config/rulesets/samples/dungeon/crypt.txt")),
    ("village", include_str!("../../../config/rulesets/samples/dungeon/village.txt")),
    ("caves", include_str!("../../../config/rulesets/samples/dungeon/caves.txt")),
];

/// A second symbol for floor inside. Drawn in the middle of a sample's rooms, it keeps the map's at least 3x3.
const CORE: u8 = b';';

/// Smoothing changes fewer of a cave's cells than this. It takes the corners off rooms, and erases thin walls.
const MAX_ROUGH_SHARE: f64 = 0.04;

pub struct Style {
    /// The path of the job's field, for errors.
    pub field: String,
    /// The name of a built-in style, or nothing.
    pub name: String,
    pub sample: Sample,
    /// What each of the sample's symbols is on the map.
    pub terrain: Vec<u8>,
    /// What surrounds the buildings: `FLOOR` if they stand in a cavern, and `WALL` if they are cut into rock.
    /// `None` for natural caves.
    pub ground: Option<u8>,
    /// The share of the sample's cells that stand out: walls in a cavern, or else floor in the rock.
    pub density: f64,
}

pub fn built_in() -> impl Iterator<Item = SampleSource> {
    BUILT_IN.into_iter().map(|(name, _)| SampleSource(name.into()))
}

impl Style {
    /// Reads the style at `index` in the job's list, and leaves `source` canonical.
    pub fn read(index: usize, source: &mut SampleSource, budget: &mut Budget) -> Result<Self> {
        let field = job::style_field(index);
        let reading = Reading { field: &field, grid: Grid::Square, purpose: Purpose::Learn };
        let mut name = source.0.as_str().unwrap_or_default().to_owned();
        let sample = if let Ok(text) = input::built_in("sample", &mut name, &BUILT_IN) {
            source.0 = name.as_str().into();
            SampleSource(json!({"rows": text.lines().collect::<Vec<_>>()})).resolve(reading, budget)?
        } else {
            name.clear();
            source.resolve(reading, budget)?
        };
        if sample.grid != Grid::Square {
            let detail = format!("`{field}` is a map of {}; draw it on squares", sample.grid.cells_name());
            return Err(Error::invalid(field, detail));
        }
        let legend = super::shades::purified(&field, &sample.legend)?;
        let terrain: Vec<_> = legend.iter().map(|symbol| terrain_of(&field, symbol)).collect::<Result<_>>()?;
        job::require_floor(&field, &terrain)?;
        let mut census = Census::default();
        sample.parts.iter().try_for_each(|part| census.add(part, &terrain, budget))?;
        let ground = census.ground();
        let wall_share = census.wall as f64 / census.cells as f64;
        let density = if ground == Some(FLOOR) { wall_share } else { 1.0 - wall_share };
        let name = name.trim_start_matches(input::BUILT_IN_PREFIX).to_owned();
        Ok(Self { field, name, sample, terrain, ground, density })
    }
}

/// A finished dungeon's symbols are read too, so that one can be edited and sent back as a style.
fn terrain_of(field: &str, symbol: &str) -> Result<u8> {
    let words = [("wall", WALL), ("floor", FLOOR), ("inside", INSIDE), ("door", DOOR)];
    let named = || words.into_iter().find(|(word, _)| input::same_name(symbol, word)).map(|(_, kind)| kind);
    let terrain = match symbol.as_bytes() {
        [DOOR] => Some(DOOR),
        [CORE] => Some(INSIDE),
        [ENTRANCE | EXIT] => Some(FLOOR),
        _ => job::terrain_of(symbol).or_else(named),
    };
    terrain.ok_or_else(|| {
        let mend = "use `#` or `wall`, `.` or `floor`, `,` or `inside` for floor in a building, and `+` or `door`";
        Error::invalid(field, format!("`{field}` has {}; {mend}", quoted(symbol)))
    })
}

/// Counts of a sample's drawn cells.
#[derive(Default)]
struct Census {
    cells: usize,
    wall: usize,
    floor: usize,
    /// Those that differ from most of the 3x3 cells around them.
    rough: usize,
    /// Those on a drawing's edge, which show what lies around its buildings.
    outer: usize,
    outer_floor: usize,
}

impl Census {
    fn add(&mut self, part: &SamplePart, terrain: &[u8], budget: &mut Budget) -> Result<()> {
        let size = part.size;
        let kind_at = |x: usize, y: usize| {
            part.cells[size.cell(Point(x % size.width, y % size.height))].map(|symbol| terrain[usize::from(symbol)])
        };
        for Point(x, y) in (0..size.cells()).map(|cell| size.point(cell)) {
            let Some(kind) = kind_at(x + 1, y + 1) else { continue };
            let alike = (0..9).filter(|at| kind_at(x + at % 3, y + at / 3) == Some(kind)).count();
            self.cells += 1;
            self.wall += usize::from(kind == WALL);
            self.floor += usize::from(kind == FLOOR);
            self.rough += usize::from(alike < 5);
            budget.work(40)?;
        }
        for symbol in size.rim().filter_map(|(cell, _)| part.cells[cell]) {
            self.outer += 1;
            self.outer_floor += usize::from(terrain[usize::from(symbol)] == FLOOR);
        }
        Ok(())
    }

    fn ground(&self) -> Option<u8> {
        let has_insides = self.wall + self.floor < self.cells;
        let is_natural = !has_insides && (self.rough as f64) < MAX_ROUGH_SHARE * self.cells as f64;
        (!is_natural).then_some(if 2 * self.outer_floor > self.outer { FLOOR } else { WALL })
    }
}
