//! A board drawn as rows of text, as people keep it: with titles, comments and a first line with the size, and its
//! cells side by side, spaced, or saved from a spreadsheet.

use super::collection::grid_paragraphs;
use super::dialect::Dialect;
use super::encoding::refuse_strays;
use super::grid_lines::{GridLines, Line, size_numbers};
use super::notes::{self, EMPTY_CELLS};
use crate::level::{Error, Result, Size};

/// What a game allows of a grid.
#[derive(Clone, Copy)]
pub struct GridRules {
    pub longest_side: usize,
    /// Whether a blank cell of a spreadsheet can be a cell of the board.
    pub has_blank_cells: bool,
}

pub struct TextGrid<'a> {
    pub size: Size,
    /// Row by row. A blank cell is empty text.
    pub cells: Vec<&'a str>,
}

type Rows<'a> = Vec<Vec<&'a str>>;

impl TextGrid<'_> {
    /// Reads the one board in `text`. `parse` makes a game's board of the cells; where the text can be taken in two
    /// ways, it settles which is meant.
    pub fn read<Board>(text: &str, rules: GridRules, parse: fn(TextGrid<'_>) -> Result<Board>) -> Result<Board> {
        let lines = GridLines::read(text)?;
        let whole = read_one(&lines, rules, parse);
        let parts = grid_paragraphs(text);
        // A blank line may also have strayed into one board.
        if parts.len() < 2 || parts.iter().any(|part| part.rows < 3) {
            return whole.map(|(board, _)| board);
        }
        let size_of = |text: &str| Some(read_one(&GridLines::read(text).ok()?, rules, parse).ok()?.1.size);
        let sizes: Vec<_> = parts.iter().filter_map(|part| size_of(&part.text)).collect();
        let is_series = sizes.len() == parts.len()
            && (sizes.iter().all(|&size| size == sizes[0]) || sizes.iter().any(|size| size.width == size.height));
        match whole {
            Ok((board, shape)) if !is_series || shape.is_declared || shape.size.width == shape.size.height => Ok(board),
            Err(error) if sizes.is_empty() => Err(error),
            _ => {
                let detail = format!(
                    "the text holds {} boards; send one at a time, or if it is one board, take out the lines between \
                     its rows",
                    parts.len()
                );
                Err(Error::invalid("board", detail))
            }
        }
    }

    /// The share of a text's cells that a game could use, however malformed its grid. `count` counts those.
    pub fn resemblance(text: &str, count: impl Fn(&[&str]) -> usize) -> f64 {
        let Ok(lines) = GridLines::read(text) else { return 0.0 };
        let rows = lines.rows(true);
        let cells: Vec<&str> = rows.iter().flat_map(|row| &row.cells).map(|cell| &**cell).collect();
        count(&cells) as f64 / cells.len().max(1) as f64
    }
}

struct Shape {
    size: Size,
    /// Whether a first line gave the size.
    is_declared: bool,
}

fn read_one<Board>(
    lines: &GridLines<'_>,
    rules: GridRules,
    parse: fn(TextGrid<'_>) -> Result<Board>,
) -> Result<(Board, Shape)> {
    let attempt = |rows: &[&Line<'_>]| -> Result<(Board, Shape)> {
        let (grid, is_declared) = grid_of(lines, rows, rules)?;
        let has_titles = rows.len() < lines.lines.len();
        if has_titles && grid.cells.iter().all(|cell| cell.is_empty() || EMPTY_CELLS.contains(cell)) {
            return Err(Error::invalid("board", "the board has only empty cells; write in its dots or clues"));
        }
        let size = grid.size;
        Ok((parse(grid)?, Shape { size, is_declared }))
    };
    let rows = lines.rows(false);
    if rows.is_empty() {
        return Err(Error::invalid("board", "the text holds no board; write its rows, one on each line"));
    }
    let error = match attempt(&rows) {
        Ok(read) => return Ok(read),
        Err(error) => error,
    };
    let fewer = lines.rows(true);
    if fewer.len() < rows.len() && !fewer.is_empty() {
        return attempt(&fewer).map_err(|error| naming_title(error, lines, &fewer));
    }
    Err(naming_title(error, lines, &rows))
}

/// The real fault may be a row so mistyped that it was skipped.
fn naming_title(mut error: Error, lines: &GridLines<'_>, rows: &[&Line<'_>]) -> Error {
    let is_next_to_rows =
        |line: &&Line<'_>| line.number + 1 == rows[0].number || line.number == rows[rows.len() - 1].number + 1;
    if let Some(title) = lines.lines.iter().filter(is_next_to_rows).find(|line| !notes::is_comment(line.text)) {
        error.detail += &format!(" (line {} was skipped as a title)", title.number);
    }
    error
}

/// The grid, and whether a first line gave its size.
fn grid_of<'a>(lines: &GridLines<'_>, rows: &[&'a Line<'_>], rules: GridRules) -> Result<(TextGrid<'a>, bool)> {
    let first = rows.iter().position(|row| !row.is_blank()).unwrap_or(0);
    let header = read_header(lines, rows[first], rows.len() - first - 1);
    let follows_title = lines.lines[0].number < rows[0].number;
    let rows = if header.is_some() { &rows[first + 1..] } else { rows };
    for row in rows {
        refuse_strays(row.text, row.number).map_err(|error| error.at("board"))?;
    }
    let mut cells: Rows<'a> = rows.iter().map(|&row| row.cells.iter().map(|cell| &**cell).collect()).collect();
    let is_declared = |size: Size| header.is_some_and(|header| header == size || header == size.transposed());
    let is_sheet = matches!(lines.dialect, Dialect::Delimited(_));
    let is_settled = !is_sheet || is_rectangle(&cells) && is_declared(size_of(&cells));
    if let Some(unpadded) = without_padding(&cells, rules).filter(|_| !is_settled) {
        cells = unpadded;
    } else if let Some(index) = cells.iter().position(|row| row.len() != cells[0].len()) {
        let detail = format!(
            "line {} has {} cells, but line {} has {}; make the rows one length, writing out empty cells",
            rows[index].number,
            cells[index].len(),
            rows[0].number,
            cells[0].len()
        );
        return Err(Error::invalid("board", detail));
    } else if !is_settled {
        settle_blank_edges(&mut cells, header, follows_title)?;
    }
    let size = size_of(&cells).within("board", 1..=rules.longest_side)?;
    if let Some(header) = header.filter(|_| !is_declared(size)) {
        let detail = format!("the first line says {header}, but the rows make {size}; mend one or the other");
        return Err(Error::invalid("board", detail));
    }
    Ok((TextGrid { size, cells: cells.concat() }, header.is_some()))
}

/// `W H`, `WxH`, or one number for a square, on a line that has `rows` rows below it.
fn read_header(lines: &GridLines<'_>, line: &Line<'_>, rows: usize) -> Option<Size> {
    let is_spaced = notes::tokens(line.text).count() > 1;
    let numbers = size_numbers(line.text)?;
    let size = match numbers[..] {
        [side] if side == rows => Size::square(side),
        [width, height] if is_spaced || height == rows => Size { width, height },
        _ => return None,
    };
    // As wide as the board, it may be a row with two clues.
    let could_be_row = lines.dialect != Dialect::Packed && line.cells.len() == lines.width;
    let is_at_start = line.cells.iter().skip(2).all(|cell| cell.is_empty()) && numbers.len() == 2;
    let below = Size { width: lines.width, height: rows };
    (!could_be_row || is_at_start && (size == below || size == below.transposed())).then_some(size)
}

fn size_of(rows: &Rows<'_>) -> Size {
    Size { width: rows.first().map_or(0, Vec::len), height: rows.len() }
}

fn is_rectangle(rows: &Rows<'_>) -> bool {
    rows.iter().all(|row| row.len() == rows[0].len())
}

fn is_blank(row: &[&str]) -> bool {
    row.iter().all(|cell| cell.is_empty())
}

/// In a sheet that writes its empty cells out, blank rows and columns and trailing separators are only padding.
fn without_padding<'a>(rows: &Rows<'a>, rules: GridRules) -> Option<Rows<'a>> {
    let writes_empty_cells = rows.iter().flatten().any(|cell| EMPTY_CELLS.contains(cell));
    if rules.has_blank_cells && !writes_empty_cells {
        return None;
    }
    let filled: Vec<_> = rows.iter().filter(|row| !is_blank(row)).collect();
    let same_blanks = |row: &&Vec<&str>| row.iter().zip(filled[0]).all(|(one, top)| one.is_empty() == top.is_empty());
    let are_blanks_cells = is_rectangle(rows) && !filled.iter().all(same_blanks);
    let unpadded: Rows<'a> =
        filled.iter().map(|row| row.iter().copied().filter(|cell| !cell.is_empty()).collect()).collect();
    (is_rectangle(&unpadded) && !are_blanks_cells).then_some(unpadded)
}

/// Where blank cells are cells, a blank last column may still be a trailing separator, and a blank row a margin.
/// Most boards are square, so one that only such an edge keeps from being square needs its size given.
fn settle_blank_edges(rows: &mut Rows<'_>, header: Option<Size>, follows_title: bool) -> Result<()> {
    let has_blank_column = |rows: &Rows<'_>| rows.iter().all(|row| row.last().is_some_and(|cell| cell.is_empty()));
    if let Some(header) = header {
        while rows.len() > header.height && rows.last().is_some_and(|row| is_blank(row)) {
            rows.pop();
        }
        while size_of(rows).width > header.width && has_blank_column(rows) {
            rows.iter_mut().for_each(|row| row.truncate(row.len() - 1));
        }
        return Ok(());
    }
    let Size { width, height } = size_of(rows);
    let above = rows.iter().take_while(|row| follows_title && is_blank(row)).count();
    let below = rows.iter().rev().take_while(|row| is_blank(row)).count();
    let detail = if width == height + 1 && has_blank_column(rows) {
        format!(
            "every row ends in a separator, which may or may not make a blank last column; add a first line with the \
             size, `{height} {height}` or `{width} {height}`"
        )
    } else if height > width && height - width <= above + below {
        format!(
            "the blank rows at the edge may or may not be part of the board; take them out, or put the line \
             `{width} {height}` above the rows"
        )
    } else {
        return Ok(());
    };
    Err(Error::invalid("board", detail))
}
