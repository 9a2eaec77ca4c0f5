//! The counts by which a fill's look is judged, kept up to date as its links change.

use super::bare_board::BareBoard;
use super::shapes::{Kind, SHAPES, Shape, kind};

#[derive(Clone, Copy, Default)]
pub struct LookCounts {
    pub flows: i32,
    /// Pairs of a flow's nodes that touch but are not linked.
    pub touches: i32,
    /// The cells that flows lack of the job's least length, and of the look's.
    pub missing_cells: i32,
    pub wanted_cells: i32,
    pub squared_lengths: i32,
    /// Flows that take no detour.
    pub direct_flows: i32,
    /// The sum of the distances between the dots of each pair.
    pub distances: i32,
    pub corners: i32,
    /// Each warp that is used has two.
    pub warp_mouths: i32,
    /// The sum of the shapes' shortfalls in weight.
    pub shortfall: i32,
    pub rim_dots: i32,
    pub dots_beside_dots: i32,
    pub dots_diagonal_to_dots: i32,
    pub symmetric_dots: i32,
}

/// Each node's shape, and the counts.
#[derive(Clone)]
pub struct Pipes<'a> {
    bare: &'a BareBoard,
    pub counts: LookCounts,
    shapes: Vec<Shape>,
    /// For each node, how many dots are beside it and how many diagonal to it.
    dots_near: Vec<[i32; 2]>,
    is_corner: [bool; SHAPES],
    shortfalls: [i32; SHAPES],
    min_length: i32,
    wanted_length: i32,
}

impl<'a> Pipes<'a> {
    pub fn new(bare: &'a BareBoard, shortfalls: [i32; SHAPES], min_length: usize, wanted_length: usize) -> Self {
        Self {
            bare,
            counts: LookCounts::default(),
            shapes: vec![0; bare.places.len() + 1],
            dots_near: vec![[0; 2]; bare.places.len() + 1],
            is_corner: std::array::from_fn(|shape| kind(bare.graph.grid, shape as Shape) == Some(Kind::Corner)),
            shortfalls,
            min_length: min_length as i32,
            wanted_length: wanted_length as i32,
        }
    }

    #[inline]
    pub fn shape(&self, node: u16) -> Shape {
        self.shapes[usize::from(node)]
    }

    #[inline]
    pub fn is_dot(&self, node: u16) -> bool {
        self.shape(node).is_power_of_two()
    }

    /// Adds a flow to the counts, or with a `sign` of -1 takes it out.
    #[inline]
    pub fn count_flow(&mut self, sign: i32, ends: [u16; 2], length: usize) {
        let length = length as i32;
        let distance = self.bare.distance(ends[0], ends[1]);
        let counts = &mut self.counts;
        counts.flows += sign;
        counts.missing_cells += sign * (self.min_length - length).max(0);
        counts.wanted_cells += sign * (self.wanted_length - length).max(0);
        counts.squared_lengths += sign * length * length;
        counts.direct_flows += sign * i32::from(length - 1 <= distance);
        counts.distances += sign * distance;
    }

    /// Links two neighbours, or parts them if they are linked.
    pub fn toggle_link(&mut self, one: u16, other: u16) {
        let direction = self.bare.direction(one, other);
        self.reshape(one, self.shape(one) ^ 1 << direction);
        self.reshape(other, self.shape(other) ^ 1 << self.bare.direction(other, one));
    }

    #[inline]
    fn reshape(&mut self, node: u16, new: Shape) {
        let place = self.bare.place(node);
        let index = usize::from(node);
        let old = self.shapes[index];
        let counts = &mut self.counts;
        counts.corners += i32::from(self.is_corner[usize::from(new)]) - i32::from(self.is_corner[usize::from(old)]);
        counts.shortfall += self.shortfalls[usize::from(new)] - self.shortfalls[usize::from(old)];
        if (old ^ new) & place.warps != 0 {
            counts.warp_mouths += if new > old { 1 } else { -1 };
        }
        self.shapes[index] = new;
        let sign = i32::from(new.is_power_of_two()) - i32::from(old.is_power_of_two());
        if sign != 0 {
            self.counts.rim_dots += sign * i32::from(place.is_on_rim);
            self.counts.symmetric_dots += sign * 2 * i32::from(place.opposite != node && self.is_dot(place.opposite));
            self.counts.dots_beside_dots += self.count_near(sign, index, &place.touching, 0);
            self.counts.dots_diagonal_to_dots += self.count_near(sign, index, &place.diagonal, 1);
        }
    }

    /// Tells the nodes `near` a dot that it came or went. Returns the change in the dots that have another so near.
    #[inline]
    fn count_near(&mut self, sign: i32, dot: usize, near: &[u16], relation: usize) -> i32 {
        let mut changed = i32::from(self.dots_near[dot][relation] > 0);
        for &node in near {
            let count = &mut self.dots_near[usize::from(node)][relation];
            let is_only_one = *count == i32::from(sign < 0);
            *count += sign;
            changed += i32::from(is_only_one & self.is_dot(node));
        }
        sign * changed
    }
}
