//! Playthroughs as text: frames side by side, parted by spaces, with a blank line after each playthrough.

/// A frame is its rows.
pub type Rows = Vec<String>;

/// Each playthrough, with the byte at which it begins. The frames may be ragged.
pub fn read(text: &str) -> Vec<(usize, Vec<Rows>)> {
    let mut playthroughs = Vec::<(usize, Vec<Rows>)>::new();
    let mut at = 0;
    let mut is_open = false;
    let line_end = if text.contains('\n') { '\n' } else { '\r' };
    for line in text.split_inclusive(line_end) {
        let was_open = std::mem::replace(&mut is_open, !line.trim().is_empty());
        if is_open && !was_open {
            playthroughs.push((at, Vec::new()));
        }
        if let Some((_, frames)) = playthroughs.last_mut() {
            for (index, row) in line.split_whitespace().enumerate() {
                frames.resize(frames.len().max(index + 1), Rows::new());
                frames[index].push(row.to_owned());
            }
        }
        at += line.len();
    }
    playthroughs
}

/// One playthrough, whose frames are all one size.
pub fn write(frames: &[Rows]) -> String {
    let line = |y: usize| frames.iter().map(|rows| rows[y].as_str()).collect::<Vec<_>>().join(" ") + "\n";
    (0..frames.first().map_or(0, Vec::len)).map(line).collect()
}
