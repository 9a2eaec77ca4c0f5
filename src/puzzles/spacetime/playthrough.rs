//! A playthrough, as numbered symbols.

use crate::formats::frames_text::Rows;
use crate::level::{Error, Result, Size, quoted};

const MAX_SIDE: usize = 64;
const MAX_FRAMES: usize = 500;

/// Each cell's symbol, row by row.
pub type Frame = Vec<u8>;

/// The frames of one game, from its start to a solved state.
#[derive(Clone, Debug)]
pub struct Playthrough {
    pub size: Size,
    pub frames: Vec<Frame>,
}

impl Playthrough {
    /// `number` gives each symbol its number, or says what is wrong with it.
    pub fn read(
        frames: &[Rows],
        field: impl Fn(usize) -> String,
        mut number: impl FnMut(char) -> Result<u8, String>,
    ) -> Result<Self> {
        let first = frames.first().map_or(&[][..], Vec::as_slice);
        let size = Size { width: first.first().map_or(0, |row| row.chars().count()), height: first.len() };
        let refuse = |index, problem: String| Error::invalid(field(index), format!("`{}` {problem}", field(index)));
        if size.cells() == 0 {
            return Err(refuse(0, "is empty; give it rows of symbols".to_owned()));
        }
        if size.width.max(size.height) > MAX_SIDE || frames.len() > MAX_FRAMES {
            let problem =
                format!("begins {} frames of {size}; use at most {MAX_FRAMES}, of {MAX_SIDE} a side", frames.len());
            return Err(refuse(0, problem));
        }
        let mut read_frame = |(index, rows): (usize, &Rows)| {
            let odd_row = rows.iter().find(|row| row.chars().count() != size.width);
            let ragged = match odd_row {
                Some(row) => format!("its row {} has {} cells", quoted(row), row.chars().count()),
                None if rows.len() != size.height => format!("it has {} rows", rows.len()),
                None => {
                    let symbols = rows.iter().flat_map(|row| row.chars()).map(&mut number);
                    return symbols.collect::<Result<Frame, _>>().map_err(|problem| refuse(index, problem));
                }
            };
            Err(refuse(index, format!("is ragged: {ragged}; make every frame of the playthrough {size}")))
        };
        Ok(Self { size, frames: frames.iter().enumerate().map(&mut read_frame).collect::<Result<_>>()? })
    }

    pub fn rows(&self, legend: &[char]) -> Vec<Rows> {
        let row = |row: &[u8]| row.iter().map(|&symbol| legend[usize::from(symbol)]).collect();
        self.frames.iter().map(|frame| frame.chunks(self.size.width).map(row).collect()).collect()
    }

    /// See [`Size::image`].
    pub fn image(&self, symmetry: u8) -> Self {
        let (size, sources) = self.size.image(symmetry);
        let image = |frame: &Frame| sources.iter().map(|&cell| frame[cell]).collect();
        Self { size, frames: self.frames.iter().map(image).collect() }
    }
}
