//! Which patterns may meet, compiled into the form that propagates fastest.

use std::hash::Hash;
use std::ops::Deref;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::{Budget, Stop, bits};

/// Models up to this many words wide, on one or two axes, get byte tables.
pub(super) const MAX_TABLE_WORDS: usize = 4;
/// Byte tables always hold four directions, so that a lookup has a fixed size.
pub(super) const TABLE_DIRECTIONS: usize = 4;

/// The patterns of a tile set or sample, and which may stand next to which. It never changes, so
/// any number of searches can share one.
#[derive(Debug)]
pub struct Model {
    patterns: usize,
    pub(super) support: Support,
    /// Whether each pattern has just one face that allows it, so that losing the face loses the pattern.
    pub(super) has_exclusive_faces: bool,
    fingerprint: OnceLock<blake3::Hash>,
}

/// Answers "what may stand beside any of these patterns?".
#[derive(Debug)]
pub(super) enum Support {
    /// For each byte of a domain and each of its 256 values: one set per direction.
    ByteTables(ByteTables),
    /// One entry per direction. Needs no pattern-by-pattern table, so it suits thousands of patterns.
    Faces(Vec<Faces>),
}

/// Words that begin at the start of a cache line, so that a lookup reads as few lines as it can.
#[derive(Debug)]
pub(super) struct ByteTables {
    words: Vec<u64>,
    start: usize,
}

impl Deref for ByteTables {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        &self.words[self.start..]
    }
}

/// Patterns that allow the same neighbours in one direction share a face.
#[derive(Debug)]
pub(super) struct Faces {
    pub face_of: Vec<u32>,
    starts: Vec<u32>,
    /// The non-zero words of each face's allowed set, with their indices.
    allowed: Vec<(u32, u64)>,
}

impl Faces {
    /// `allowed` lists each face's neighbours in rising order.
    fn new(face_of: Vec<u32>, allowed: &[Vec<u32>]) -> Self {
        let mut faces = Self { face_of, starts: vec![0], allowed: Vec::new() };
        for patterns in allowed {
            for run in patterns.chunk_by(|a, b| a / 64 == b / 64) {
                let word = run.iter().fold(0, |word, pattern| word | 1 << (pattern % 64));
                faces.allowed.push((run[0] / 64, word));
            }
            faces.starts.push(faces.allowed.len() as u32);
        }
        faces
    }

    fn from_rows(rows: impl Iterator<Item = Vec<u32>>) -> Self {
        let mut ids = FxHashMap::default();
        let mut allowed = Vec::new();
        let face_of = rows
            .map(|row| {
                *ids.entry(row).or_insert_with_key(|row| {
                    allowed.push(row.clone());
                    allowed.len() as u32 - 1
                })
            })
            .collect();
        Self::new(face_of, &allowed)
    }

    fn from_sets(sets: &[Vec<u64>]) -> Self {
        let mut ids = FxHashMap::default();
        let mut faces = Self { face_of: Vec::new(), starts: vec![0], allowed: Vec::new() };
        for set in sets {
            let id = *ids.entry(set).or_insert_with(|| {
                faces.allowed.extend((0..).zip(set.iter().copied()).filter(|&(_, word)| word != 0));
                faces.starts.push(faces.allowed.len() as u32);
                faces.count() as u32 - 1
            });
            faces.face_of.push(id);
        }
        faces
    }

    /// Each pattern shows `own[pattern]`, and fits the patterns whose `opposite` is the same.
    fn from_ids(own: &[u32], opposite: &[u32]) -> Self {
        let count = own.iter().chain(opposite).max().map_or(0, |&id| id as usize + 1);
        let mut allowed = vec![Vec::new(); count];
        for (pattern, &id) in opposite.iter().enumerate() {
            allowed[id as usize].push(pattern as u32);
        }
        Self::new(own.to_vec(), &allowed)
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The patterns that may meet `face`, as words and their indices.
    #[inline]
    pub fn allowed(&self, face: usize) -> &[(u32, u64)] {
        &self.allowed[self.starts[face] as usize..self.starts[face + 1] as usize]
    }

    /// Adds them to `set`.
    #[inline]
    pub fn add_allowed(&self, face: usize, set: &mut [u64]) {
        self.allowed(face).iter().for_each(|&(index, word)| set[index as usize] |= word);
    }
}

impl Model {
    /// `fits(axis, a, b)` says whether `b` may come one step after `a` along `axis`.
    pub fn from_rule(patterns: usize, axes: usize, fits: impl Fn(usize, usize, usize) -> bool) -> Self {
        let directions = (0..2 * axes).map(|direction| {
            let axis = direction / 2;
            let forwards = direction % 2 == 0;
            let may_meet = |own, other| if forwards { fits(axis, own, other) } else { fits(axis, other, own) };
            let row = |own| (0..patterns as u32).filter(|&other| may_meet(own, other as usize)).collect();
            Faces::from_rows((0..patterns).map(row))
        });
        Self::compile(patterns, directions.collect())
    }

    /// `sets[direction][pattern]` holds the patterns that may stand there. Opposite directions must agree.
    pub fn from_sets(sets: &[Vec<Vec<u64>>]) -> Self {
        Self::compile(sets[0].len(), sets.iter().map(|sets| Faces::from_sets(sets)).collect())
    }

    /// Patterns meet where their faces are the same. `ids[direction][pattern]` numbers the faces,
    /// densely and with one numbering for the two directions of an axis.
    pub fn from_faces(ids: &[Vec<u32>]) -> Self {
        let directions = (0..ids.len()).map(|direction| Faces::from_ids(&ids[direction], &ids[direction ^ 1]));
        let model = Self::compile(ids[0].len(), directions.collect());
        Self { has_exclusive_faces: matches!(model.support, Support::Faces(_)), ..model }
    }

    /// Patterns meet where they agree on the places that they share, one step apart.
    /// `places` gives the position of each of a pattern's symbols, along each axis.
    pub fn overlapping<Symbol: Copy + Eq + Hash, const AXES: usize>(
        patterns: &[impl AsRef<[Symbol]>],
        places: &[[usize; AXES]],
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let steps: [_; AXES] = std::array::from_fn(|axis| std::array::from_fn(|along| isize::from(along == axis)));
        Self::overlapping_along(patterns, places, &steps, budget)
    }

    /// The same, where each axis is one of `steps`. A grid of hexes has three in its plane.
    pub fn overlapping_along<Symbol: Copy + Eq + Hash, const AXES: usize>(
        patterns: &[impl AsRef<[Symbol]>],
        places: &[[usize; AXES]],
        steps: &[[isize; AXES]],
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let mut ids = vec![Vec::new(); 2 * steps.len()];
        for (axis, step) in steps.iter().enumerate() {
            let ahead = |behind: usize| {
                let place: [_; AXES] =
                    std::array::from_fn(|along| places[behind][along].wrapping_add_signed(step[along]));
                Some([places.iter().position(|&other| other == place)?, behind])
            };
            let shared: Vec<_> = (0..places.len()).filter_map(ahead).collect();
            let mut numbers = FxHashMap::default();
            for pattern in patterns {
                for side in 0..2 {
                    let face: Vec<_> = shared.iter().map(|pair| pattern.as_ref()[pair[side]]).collect();
                    let next = numbers.len() as u32;
                    ids[2 * axis + side].push(*numbers.entry(face).or_insert(next));
                }
                budget.work(20 * places.len())?;
            }
        }
        Ok(Self::from_faces(&ids))
    }

    fn compile(patterns: usize, directions: Vec<Faces>) -> Self {
        assert!(patterns > 0);
        let support = if bits::words_for(patterns) <= MAX_TABLE_WORDS && directions.len() <= TABLE_DIRECTIONS {
            Support::ByteTables(byte_tables(patterns, &directions))
        } else {
            Support::Faces(directions)
        };
        Self { patterns, support, has_exclusive_faces: false, fingerprint: OnceLock::new() }
    }

    /// Whether `other` may stand in that direction from `pattern`.
    #[inline]
    pub fn fits(&self, pattern: usize, direction: usize, other: usize) -> bool {
        let words = bits::words_for(self.patterns);
        match &self.support {
            Support::ByteTables(tables) => {
                let entry = pattern / 8 * 256 + (1 << (pattern % 8));
                bits::contains(&tables[(entry * TABLE_DIRECTIONS + direction) * words..], other)
            }
            Support::Faces(directions) => {
                let allowed = directions[direction].allowed(directions[direction].face_of[pattern] as usize);
                allowed.iter().any(|&(index, word)| index as usize == other / 64 && word >> (other % 64) & 1 == 1)
            }
        }
    }

    /// The patterns that may stand in that direction from some pattern of `set`.
    pub fn beside(&self, set: &[u64], direction: usize) -> Vec<u64> {
        let Support::Faces(directions) = &self.support else {
            let is_allowed = |&other: &usize| bits::members(set).any(|pattern| self.fits(pattern, direction, other));
            return bits::set_of(self.patterns, (0..self.patterns).filter(is_allowed));
        };
        let faces = &directions[direction];
        let mut allowed = vec![0; bits::words_for(self.patterns)];
        bits::members(set).for_each(|pattern| faces.add_allowed(faces.face_of[pattern] as usize, &mut allowed));
        allowed
    }

    /// Differs between models whose rules differ, so it can be part of a cache key.
    pub fn fingerprint(&self) -> blake3::Hash {
        *self.fingerprint.get_or_init(|| {
            let mut bytes = self.patterns.to_le_bytes().to_vec();
            match &self.support {
                Support::ByteTables(tables) => bytes.extend(tables.iter().flat_map(|word| word.to_le_bytes())),
                Support::Faces(directions) => {
                    for faces in directions {
                        let indices = faces.allowed.iter().map(|(index, _)| index);
                        let count = faces.count() as u32;
                        let numbers = [&count].into_iter().chain(&faces.face_of).chain(&faces.starts).chain(indices);
                        bytes.extend(numbers.flat_map(|number| number.to_le_bytes()));
                        bytes.extend(faces.allowed.iter().flat_map(|(_, word)| word.to_le_bytes()));
                    }
                }
            }
            blake3::hash(&bytes)
        })
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        match &self.support {
            Support::ByteTables(tables) => size_of_val(&**tables),
            Support::Faces(directions) => directions
                .iter()
                .map(|faces| size_of_val(&*faces.face_of) + size_of_val(&*faces.starts) + size_of_val(&*faces.allowed))
                .sum(),
        }
    }

    pub fn patterns(&self) -> usize {
        self.patterns
    }
}

fn byte_tables(patterns: usize, directions: &[Faces]) -> ByteTables {
    let words = bits::words_for(patterns);
    let entry = TABLE_DIRECTIONS * words;
    let length = patterns.div_ceil(8) * 256 * entry;
    let mut tables = vec![0; length + 7];
    let start = tables.as_ptr().addr().wrapping_neg() % 64 / 8;
    tables.truncate(start + length);
    for (byte, table) in tables[start..].chunks_mut(256 * entry).enumerate() {
        let values = 1_usize << (patterns - 8 * byte).min(8);
        for value in 1..values {
            // An entry is the one without its lowest pattern, plus that pattern's neighbours.
            let rest = value & (value - 1);
            table.copy_within(rest * entry..(rest + 1) * entry, value * entry);
            let pattern = 8 * byte + value.trailing_zeros() as usize;
            for (faces, set) in directions.iter().zip(table[value * entry..].chunks_mut(words)) {
                faces.add_allowed(faces.face_of[pattern] as usize, set);
            }
        }
    }
    ByteTables { words: tables, start }
}
