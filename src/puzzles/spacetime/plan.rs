//! Checks a `spacetime` job.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

use super::patterns::{Symmetry, TrainingSet};
use super::playthrough::{Frame, Playthrough};
use super::window::Window;
use crate::family::Sizes;
use crate::formats::frames_text::{self, Rows};
use crate::level::{Error, Job, Result, Size, Tile, Tiles, input, quoted, within};
use crate::wfc::bits;

pub const SIZES: Sizes = Sizes { min: 1, max: 32, default: 6, square: false };
/// A level with fewer is trivial.
pub const MIN_MOVES: usize = 3;
pub const START: &str = "options.start";
const MAX_SYMBOLS: usize = 60;
const MAX_EXAMPLE_BYTES: usize = 256 << 10;
const DEFAULT_STEPS: usize = 20;
const KEYS_AND_DOORS: &str = include_str!("../../../config/rulesets/samples/keys.txt");

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = SpacetimeOptions)]
pub struct Options {
    /// Playthroughs, each a list of frames from a start to a solved state. Left out, a game of keys and doors.
    examples: Option<Vec<Vec<Rows>>>,
    /// A pattern's frames, rows and columns. Left out, [2, 3, 3].
    #[schema(value_type = Option<Vec<usize>>, min_items = 3, max_items = 3)]
    pattern: Option<[usize; 3]>,
    /// Whether a pattern's four corners count. Without them, far fewer examples show every situation.
    corners: Option<bool>,
    symmetry: Symmetry,
    /// The symbol all round the board. Left out, `#`.
    pad: Option<String>,
    /// The most frames.
    #[schema(minimum = 2, maximum = 64)]
    steps: Option<usize>,
    /// The fewest moves that the shortest playthrough may have.
    #[schema(minimum = 0, maximum = 63)]
    min_moves: Option<usize>,
    #[schema(value_type = Option<Start>)]
    start: Option<Value>,
}

/// Exact counts of symbols in the first frame, such as {"@": 1}, or the rows of that frame.
#[derive(ToSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "it describes the written forms to OpenAPI")]
enum Start {
    Counts(BTreeMap<String, usize>),
    Frame(Vec<String>),
}

/// A checked `spacetime` job, with its examples read and its symbols numbered.
pub struct Plan {
    pub size: Size,
    pub legend: Vec<char>,
    pub training: TrainingSet,
    pub weights: Vec<f64>,
    /// The symbols that each cell of the first frame may hold.
    pub first: Vec<u64>,
    /// Sets of symbols, and how many cells of the first frame hold one.
    pub counts: Vec<(u64, usize)>,
    pub min_moves: usize,
    pub max_moves: usize,
}

impl Plan {
    pub fn new(job: &mut Job<Options>) -> Result<Self> {
        job.refuse_grading()?;
        let (legend, training) = job.options.training()?;
        let given = job.options.first_frame(&legend)?;
        let default = given.as_ref().map_or(Size::square(SIZES.default), |playthrough| playthrough.size);
        let size = job.size.get_or_insert(default).within("size", SIZES.min..=SIZES.max)?;
        if given.is_some() && size != default {
            return Err(Error::invalid("size", format!("`{START}` is {default}, not {size}; leave `size` out")));
        }
        let tiles = tiles(&legend, &training.playthroughs);
        let weights = tiles.resolve_weights(&mut job.weights)?;
        let wanted = bits::set_of(legend.len(), (0..legend.len()).filter(|&symbol| weights[symbol] > 0.0))[0];
        let mut first = vec![wanted; size.cells()];
        let rules = tiles.resolve_cells(&mut job.cells, size)?;
        rules.iter().for_each(|(&cell, allowed)| first[cell] = allowed[0]);
        for (allowed, &symbol) in first.iter_mut().zip(given.iter().flat_map(|playthrough| &playthrough.frames[0])) {
            *allowed &= 1 << symbol;
        }
        let is_given = given.is_some() || rules.len() == size.cells() && first.iter().all(|set| set.is_power_of_two());
        let counts =
            if given.is_some() { Vec::new() } else { job.options.counts(&legend, &training.playthroughs, is_given)? };
        // What no example starts with, such as a player who holds the key, is no start unless it is asked for.
        let starting =
            training.playthroughs.iter().flat_map(|playthrough| &playthrough.frames[0]).map(|&symbol| 1 << symbol);
        let starting = starting.chain(counts.iter().map(|&(symbols, _)| symbols)).fold(0, |all, set| all | set);
        first.iter_mut().filter(|set| !is_given && **set & starting != 0).for_each(|set| *set &= starting);

        let Options { steps, min_moves, .. } = &mut job.options;
        let fewest = if is_given { 0 } else { MIN_MOVES };
        let min_moves = within("options.min_moves", *min_moves.get_or_insert(fewest), 0..=63)?.max(fewest);
        let steps = within("options.steps", *steps.get_or_insert(DEFAULT_STEPS.max(min_moves + 1)), 2..=64)?;
        Ok(Self { size, legend, training, weights, first, counts, min_moves, max_moves: most_moves(steps, min_moves)? })
    }

    /// The first frame, if the job leaves no cell of it open.
    pub fn given_frame(&self) -> Option<Frame> {
        self.first.iter().map(|set| set.is_power_of_two().then(|| set.ilog2() as u8)).collect()
    }
}

/// The moves that `steps` frames hold, if those are enough.
pub fn most_moves(steps: usize, min_moves: usize) -> Result<usize> {
    if steps > min_moves {
        return Ok(steps - 1);
    }
    let detail = format!("{min_moves} moves take {} frames, but `steps` is {steps}; raise `steps`", min_moves + 1);
    Err(Error::invalid("options.steps", detail))
}

/// A symbol weighs as many cells as it has in the examples' first frames.
fn tiles(legend: &[char], playthroughs: &[Playthrough]) -> Tiles {
    let tile = |(symbol, name): (u8, &char)| {
        let weight = playthroughs
            .iter()
            .map(|playthrough| count(&playthrough.frames[0], symbol))
            .sum::<usize>()
            .clamp(1, 1_000_000);
        Tile { name: name.to_string(), group: name.to_string(), weight: weight as f64 }
    };
    Tiles((0..).zip(legend).map(tile).collect())
}

fn count(frame: &Frame, symbol: u8) -> usize {
    frame.iter().filter(|&&held| held == symbol).count()
}

/// Rows that came as one text, or with their line ends, become plain rows.
fn plain_rows(rows: &[String]) -> Rows {
    rows.iter().flat_map(|row| row.split(['\n', '\r'])).filter(|row| !row.is_empty()).map(str::to_owned).collect()
}

fn known_symbol(legend: &[char], symbol: char) -> Result<u8, String> {
    let unknown = || format!("has {}, which the examples never show; add one that does", quoted(&symbol.to_string()));
    legend.iter().position(|&known| known == symbol).map(|index| index as u8).ok_or_else(unknown)
}

impl Options {
    fn training(&mut self) -> Result<(Vec<char>, TrainingSet)> {
        let corners = *self.corners.get_or_insert(self.examples.is_some());
        let examples = self.examples.get_or_insert_with(|| vec![vec![vec![KEYS_AND_DOORS.to_owned()]]]);
        let bytes = examples.iter().flatten().flatten().map(|row| row.len() + 1).sum::<usize>();
        if bytes > MAX_EXAMPLE_BYTES {
            return Err(Error::invalid(
                "options.examples",
                format!("the examples' rows hold {bytes} bytes; send at most {MAX_EXAMPLE_BYTES}"),
            ));
        }
        *examples = match examples.concat().concat().as_slice() {
            [text] => frames_text::read(text).into_iter().map(|(_, frames)| frames).collect(),
            _ => examples.iter().map(|frames| frames.iter().map(|rows| plain_rows(rows)).collect()).collect(),
        };
        let mut legend: Vec<_> = self.pad.get_or_insert_with(|| "#".to_owned()).chars().collect();
        if legend.len() != 1 {
            return Err(Error::invalid("options.pad", "`options.pad` is one symbol, such as `#`"));
        }
        let mut number = |symbol| {
            known_symbol(&legend, symbol).or_else(|_| {
                legend.push(symbol);
                let too_many = || format!("brings the symbols to over {MAX_SYMBOLS}; use fewer");
                (legend.len() <= MAX_SYMBOLS).then_some(legend.len() as u8 - 1).ok_or_else(too_many)
            })
        };
        let playthrough = |(index, frames): (usize, &Vec<Rows>)| {
            Playthrough::read(frames, |frame| format!("options.examples[{index}][{frame}]"), &mut number)
        };
        let playthroughs = examples.iter().enumerate().map(playthrough).collect::<Result<Vec<_>>>()?;
        let window = window(*self.pattern.get_or_insert([2, 3, 3]), corners, &playthroughs)?;
        Ok((
            legend.clone(),
            TrainingSet { playthroughs, symbols: legend.len() as u8, pad: 0, window, symmetry: self.symmetry },
        ))
    }

    fn first_frame(&mut self, legend: &[char]) -> Result<Option<Playthrough>> {
        let is_counts = |start: &Value| start.is_object() || start.as_str().is_some_and(|text| text.starts_with('{'));
        let Some(start) = self.start.as_mut().filter(|start| !is_counts(start)) else { return Ok(None) };
        let rows = plain_rows(&input::read_field::<Rows>(START, start)?);
        *start = rows.clone().into();
        Playthrough::read(&[rows], |_| START.to_owned(), |symbol| known_symbol(legend, symbol)).map(Some)
    }

    /// Left out, they are those of the symbols that occur just once at the start of every example.
    fn counts(&mut self, legend: &[char], playthroughs: &[Playthrough], is_given: bool) -> Result<Vec<(u64, usize)>> {
        let is_single =
            |&(symbol, _): &(u8, _)| playthroughs.iter().all(|playthrough| count(&playthrough.frames[0], symbol) == 1);
        let counts: BTreeMap<String, usize> = match &self.start {
            Some(start) => input::read_field(START, start)?,
            None if is_given => BTreeMap::new(),
            None => (0..).zip(legend).filter(is_single).map(|(_, name)| (name.to_string(), 1)).collect(),
        };
        self.start = Some(serde_json::json!(counts));
        let read = |(symbols, &count): (&String, &usize)| {
            let set = symbols.chars().try_fold(0, |set, symbol| Ok(set | 1 << known_symbol(legend, symbol)?));
            set.map(|set| (set, count)).map_err(|problem: String| Error::invalid(START, format!("`{START}` {problem}")))
        };
        within(START, counts.len(), 0..=MAX_SYMBOLS)?;
        counts.iter().map(read).collect()
    }
}

fn window([frames, height, width]: [usize; 3], corners: bool, playthroughs: &[Playthrough]) -> Result<Window> {
    if playthroughs.is_empty() {
        return Err(Error::invalid("options.examples", "`options.examples` is empty; add a playthrough"));
    }
    let holds = |playthrough: &Playthrough| {
        playthrough.frames.len() >= frames && playthrough.size.height >= height && playthrough.size.width >= width
    };
    if !playthroughs.iter().any(holds) {
        let length = playthroughs[0].frames.len();
        let size = playthroughs[0].size;
        let detail = format!(
            "the pattern [{frames}, {height}, {width}] is larger than the examples, the first of which is [{length}, {}, {}]; \
             shrink it, or add a larger example",
            size.height, size.width
        );
        return Err(Error::invalid("options.pattern", detail));
    }
    within("options.pattern[0]", frames, 2..=4)?;
    let size = Size {
        height: within("options.pattern[1]", height, 1..=5)?,
        width: within("options.pattern[2]", width, 1..=5)?,
    };
    if !corners && size.width.min(size.height) < 3 {
        return Err(Error::invalid(
            "options.corners",
            "a pattern under 3 by 3 needs its corners; set `corners` to true",
        ));
    }
    Ok(Window { frames, size, corners })
}
