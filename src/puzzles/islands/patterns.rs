//! What the laws of colour force, found for a whole board at once. Every revision's grader uses them.
//!
//! A 2x2 block is named by its top left cell, and its other three are shifted onto that.

use super::laws::Colour::{Island, Wall};
use super::mask::BoardMask;
use crate::logic::cells::Cells;
use crate::wfc::Conflict;

impl<const WORDS: usize> BoardMask<WORDS> {
    /// The cells that would complete a 2x2 square of `own`.
    #[inline]
    pub fn completing_square(&self, own: Cells<WORDS>) -> Cells<WORDS> {
        let row = self.stride;
        let right = own >> 1;
        let below = own >> row;
        let top = own & right;
        let bottom = below & below >> 1;
        right & bottom | (own & bottom) << 1 | (top & below >> 1) << row | (top & below) << (row + 1)
    }

    /// The cells that would complete a chequered 2x2 square if they took the `other` colour.
    #[inline]
    pub fn completing_chequer(&self, own: Cells<WORDS>, other: Cells<WORDS>) -> Cells<WORDS> {
        let row = self.stride;
        let falling = own & own >> (row + 1);
        let rising = own >> 1 & own >> row;
        (falling & other >> 1) << row
            | (falling & other >> row) << 1
            | (rising & other) << (row + 1)
            | rising & other >> (row + 1)
    }

    /// The cells where a wall would have three wall neighbours, or give a third to another.
    #[inline]
    pub fn completing_junction(&self, walls: Cells<WORDS>) -> Cells<WORDS> {
        let left = walls << 1;
        let right = walls >> 1;
        let above = walls << self.stride;
        let below = walls >> self.stride;
        let two = left & right | above & below | (left | right) & (above | below);
        let three = left & right & (above | below) | above & below & (left | right);
        three | (self.grown(walls & two) - walls)
    }

    /// The open cells of the rim that each colour must take. Two joined colours cannot cross, so round the edge they
    /// change places at most twice.
    pub fn rim_stretches(&self, [walls, islands]: [Cells<WORDS>; 2]) -> Result<[Cells<WORDS>; 2], Conflict> {
        let rim = &self.rim;
        let colour_at = |bit: usize| if walls.has(bit) { Some(Wall) } else { islands.has(bit).then_some(Island) };
        let Some(start) = rim.iter().position(|&bit| walls.has(bit)) else { return Ok([Cells::NONE; 2]) };
        let mut last = Wall;
        let mut changes = 0;
        let mut gap = Cells::NONE;
        let mut filled = [Cells::NONE; 2];
        for &bit in rim[start + 1..].iter().chain(&rim[..=start]) {
            let Some(colour) = colour_at(bit) else {
                gap |= Cells::only(bit);
                continue;
            };
            if colour == last {
                filled[colour as usize] |= gap
            } else {
                changes += 1
            }
            last = colour;
            gap = Cells::NONE;
        }
        match changes {
            0 => Ok([Cells::NONE; 2]),
            2 => Ok(filled),
            _ => Err(Conflict),
        }
    }
}
