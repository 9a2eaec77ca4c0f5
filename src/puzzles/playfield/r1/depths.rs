//! Measures how far each position of a room is from solved, by playing backwards from every solved one.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::level::Side;
use crate::puzzles::playfield::rules::{FLOOR, Position, Room, TARGET};
use crate::wfc::{Budget, Stop};

pub const MAX_BOXES: usize = 3;
const NO_BOX: u16 = u16::MAX;

/// A position packed small, since a room can have a million.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PackedPosition(u64);

impl PackedPosition {
    fn new(player: usize, [a, b, c]: [u16; MAX_BOXES]) -> Self {
        let low = a.min(b).min(c);
        let high = a.max(b).max(c);
        let cells = [player as u16, low, a ^ b ^ c ^ low ^ high, high];
        Self(cells.iter().rfold(0, |packed, &cell| packed << 16 | u64::from(cell)))
    }

    pub fn of(position: &Position) -> Self {
        Self::new(
            position.player,
            std::array::from_fn(|index| position.boxes.get(index).map_or(NO_BOX, |&at| at as u16)),
        )
    }

    fn player(self) -> usize {
        usize::from(self.0 as u16)
    }

    fn boxes(self) -> [u16; MAX_BOXES] {
        [16, 32, 48].map(|shift| (self.0 >> shift) as u16)
    }

    pub fn position(self) -> Position {
        let boxes = self.boxes().into_iter().filter(|&cell| cell != NO_BOX);
        Position { player: self.player(), boxes: boxes.map(usize::from).collect() }
    }

    /// Visits each pose that is one move before this.
    fn each_before(self, room: &Room, mut visit: impl FnMut(Self)) {
        let player = self.player();
        let boxes = self.boxes();
        for side in Side::ALL {
            let Some(from) = room.way(player, side).filter(|&from| !boxes.contains(&(from as u16))) else { continue };
            visit(Self::new(from, boxes));
            if let Some(pushed) = room.way(player, side.opposite()).filter(|&ahead| boxes.contains(&(ahead as u16))) {
                visit(Self::new(
                    from,
                    boxes.map(|cell| if usize::from(cell) == pushed { player as u16 } else { cell }),
                ));
            }
        }
    }
}

/// Entry `n` holds the poses whose shortest solution has `n` moves.
pub struct Depths(pub Vec<Vec<PackedPosition>>);

impl Depths {
    pub fn measure(room: &Room, most_moves: usize, budget: &mut Budget) -> Result<Self, Stop> {
        let standing = |player| Position { player, boxes: room.cells_of(TARGET).collect() };
        let solved = room.cells_of(FLOOR).map(standing).filter(|position| room.is_solved(position));
        let mut layers = vec![solved.map(|position| PackedPosition::of(&position)).collect::<Vec<_>>()];
        let mut seen: FxHashSet<_> = layers[0].iter().copied().collect();
        while layers.len() <= most_moves {
            let mut next = Vec::new();
            for packed in &layers[layers.len() - 1] {
                packed.each_before(room, |before| next.extend(seen.insert(before).then_some(before)));
                budget.work(24)?;
            }
            if next.is_empty() {
                break;
            }
            layers.push(next);
        }
        Ok(Self(layers))
    }

    /// The poses on the shortest solutions of `starts`, which take `moves`, each with the moves it has left.
    pub fn on_the_way(
        &self,
        room: &Room,
        starts: impl Iterator<Item = PackedPosition>,
        moves: usize,
        budget: &mut Budget,
    ) -> Result<FxHashMap<PackedPosition, usize>, Stop> {
        let mut found: FxHashMap<_, _> = starts.map(|packed| (packed, moves)).collect();
        for left in (0..moves).rev() {
            for &packed in &self.0[left] {
                let mut is_on_the_way = false;
                packed.each_before(room, |before| is_on_the_way |= found.get(&before) == Some(&(left + 1)));
                found.extend(is_on_the_way.then_some((packed, left)));
                budget.work(24)?;
            }
        }
        Ok(found)
    }
}
