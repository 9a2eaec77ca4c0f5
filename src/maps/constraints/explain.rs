//! Says why a job has no map: the first constraint that leaves none, and the pinned cells that take part.

use super::Problem;
use super::problem::Scope;
use super::resolved::Stage;
use crate::level::{Code, Error, Result, quoted};
use crate::wfc::{Budget, Outcome, Random, bits};

/// Backtracks for each stage, when looking for the cause of a failure.
pub(super) const BACKTRACK_LIMIT: u64 = 200;
const MAX_NAMED_CELLS: usize = 12;
const MAX_NAMED_SYMBOLS: usize = 3;

impl Stage {
    /// What no map does, and the mend.
    fn failure(self) -> &'static str {
        match self {
            Self::Rules => "the rules allow no map of this size; allow more neighbours, or change `size` or `periodic`",
            Self::Weights => "no map is left without the tiles whose weight is 0; raise one",
            Self::Ground => "no map stands on the sample's last pattern; turn `ground` off",
            Self::Pins => "no map has these pins; loosen them",
            Self::Mirror => {
                "no map is its own mirror image; change a side of `size` by 1, add mirrored tiles, or raise a sample's `symmetry`"
            }
            Self::MaxRun => "no map has runs as short as `max_run` asks; raise it",
            Self::Separation => "no map has these tiles as far apart as `separation` asks; lower it",
            Self::Connected => "no map has these tiles all joined; list more in `connected`",
            Self::Paths => "no map has the network that `paths` asks for; add tiles or sockets, or allow `loops`",
            Self::Counts => "no map meets these counts along with the rest of the job; widen them",
        }
    }
}

impl Problem<'_> {
    pub(super) fn explain(&self, legend: &[String], random: &mut Random, budget: &mut Budget) -> Result<Error> {
        let stage = self.first_failing_stage(random, budget)?;
        let clash = if stage >= Stage::Pins { self.clashing_cells(stage, random, budget)? } else { Vec::new() };
        let lonely = self.tile_without_neighbour(legend).filter(|_| matches!(stage, Stage::Rules | Stage::Pins));
        let detail = if clash.is_empty() { stage.failure().to_owned() } else { self.describe(&clash, stage, legend) };
        let field = self.pin_fields(&clash).first().copied().filter(|_| stage == Stage::Pins).unwrap_or(stage.field());
        Ok(Error::new(Code::Unsatisfiable, lonely.unwrap_or_default() + &detail).at(field))
    }

    /// The first stage at which a short search finds no filling. The last one is known to have none.
    fn first_failing_stage(&self, random: &mut Random, budget: &mut Budget) -> Result<Stage> {
        let stages: Vec<_> = self.constraints.stages().collect();
        let (&last, earlier) = stages.split_last().expect("every job has rules");
        for &stage in earlier {
            let scope = Scope { stage, has_pins: true, has_preferences: false };
            let mut search = self.search(scope, &self.constraints.weights);
            if search.attempt(|_| Ok(()), BACKTRACK_LIMIT, random, budget)? == Outcome::Impossible {
                return Ok(stage);
            }
        }
        Ok(last)
    }

    /// The job's fields that pin these cells, each once, with `cells` first.
    fn pin_fields(&self, cells: &[usize]) -> Vec<&'static str> {
        let own = [Stage::Pins.field()];
        let of = |cell| self.constraints.pin_fields.get(cell).map_or(own.as_slice(), Vec::as_slice);
        let mut fields: Vec<_> = cells.iter().flat_map(of).copied().collect();
        fields.sort_unstable();
        fields.dedup();
        fields
    }

    fn describe(&self, clash: &[usize], stage: Stage, legend: &[String]) -> String {
        let fields: Vec<_> = self.pin_fields(clash).into_iter().map(quoted).collect();
        let fields = listed(&fields, "or");
        let pin = |cell: &usize| &self.constraints.pins[cell];
        if let Some(&cell) = clash.iter().find(|cell| bits::count(pin(cell)) == 0) {
            return format!(
                "the pins on the cell {} clash, and leave it no tile; loosen {fields}",
                self.layout.cell_name(cell)
            );
        }
        let named = |cell: &usize| {
            let name = self.layout.cell_name(*cell);
            if bits::count(pin(cell)) as usize > MAX_NAMED_SYMBOLS {
                return name;
            }
            let symbols: Vec<_> = bits::members(pin(cell)).map(|symbol| quoted(&legend[symbol])).collect();
            format!("{name} ({})", listed(&symbols, "or"))
        };
        let mut cells: Vec<_> = clash.iter().take(MAX_NAMED_CELLS).map(named).collect();
        cells.extend((clash.len() > MAX_NAMED_CELLS).then(|| format!("{} more", clash.len() - MAX_NAMED_CELLS)));
        let cells = listed(&cells, "and");
        let option = quoted(stage.field());
        match (clash.len(), stage) {
            (1, Stage::Pins) => format!("no map has the pin on the cell {cells}; loosen {fields}"),
            (_, Stage::Pins) => format!("the pins on the cells {cells} clash; loosen one, in {fields}"),
            (1, _) => format!("the pin on the cell {cells} clashes with {option}; loosen that, or {fields}"),
            _ => format!("the pins on the cells {cells} clash with {option}; loosen that, or {fields}"),
        }
    }

    /// The start of an error message, if some tile allows no neighbour on one side.
    fn tile_without_neighbour(&self, legend: &[String]) -> Option<String> {
        let model = &self.compiled.model;
        let directions = 2 * (self.topology.edges().map(|(.., axis)| axis).max()? + 1);
        let all = bits::set_of(model.patterns(), 0..model.patterns());
        let having_neighbour: Vec<_> = (0..directions).map(|direction| model.beside(&all, direction ^ 1)).collect();
        let tiles = (0..model.patterns()).filter(|_| self.compiled.side == 1);
        let mut sides = tiles.flat_map(|tile| (0..directions).map(move |direction| (tile, direction)));
        let (tile, direction) = sides.find(|&(tile, direction)| !bits::contains(&having_neighbour[direction], tile))?;
        let side = self.layout.grid.direction_phrase(direction);
        Some(format!("the tile {} has no possible neighbour {side}, and ", quoted(&legend[tile])))
    }
}

/// Such as "a, b and c".
fn listed(items: &[String], conjunction: &str) -> String {
    match items {
        [earlier @ .., last] if !earlier.is_empty() => format!("{} {conjunction} {last}", earlier.join(", ")),
        _ => items.concat(),
    }
}
