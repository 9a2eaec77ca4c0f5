//! The shape of a pattern, and how frames are padded and stacked so that it can slide over them.

use super::playthrough::Frame;
use crate::level::{Point, Size};
use crate::wfc::Topology;

/// The extent of a pattern in time and space.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub frames: usize,
    pub size: Size,
    /// Whether the four corners of each frame count.
    pub corners: bool,
}

impl Window {
    /// Each place's frame and point. A point's frames are together, which keeps the diagram small.
    pub fn places(self) -> impl Iterator<Item = (usize, Point)> {
        let Size { width, height } = self.size;
        let is_corner = move |Point(x, y): Point| (x == 0 || x + 1 == width) && (y == 0 || y + 1 == height);
        let points = (0..self.size.cells()).map(move |cell| self.size.point(cell));
        let counted = points.filter(move |&point| self.corners || !is_corner(point));
        counted.flat_map(move |point| (0..self.frames).map(move |frame| (frame, point)))
    }
}

/// Frames with a margin round each, and a last layer that says "solved".
#[derive(Clone, Copy)]
pub struct Padded {
    window: Window,
    pub size: Size,
    pub plane: Size,
    pub frames: usize,
    /// Whether the layers are numbered from the last frame to the first.
    is_reversed: bool,
}

impl Padded {
    pub const OPEN: u8 = u8::MAX;

    pub fn new(window: Window, size: Size, frames: usize, is_reversed: bool) -> Self {
        let padded = |side: usize, span: usize| side + span / 2 * 2;
        let plane =
            Size { width: padded(size.width, window.size.width), height: padded(size.height, window.size.height) };
        Self { window, size, plane, frames, is_reversed }
    }

    pub fn topology(&self) -> Topology {
        Topology::planes(self.plane.width, self.plane.height, self.frames + 1)
    }

    /// Where a frame's layer begins. Frame `frames` is the solved layer.
    pub fn layer(&self, frame: usize) -> usize {
        self.plane.cells() * if self.is_reversed { self.frames - frame } else { frame }
    }

    /// Where a cell of the board lies in a frame.
    pub fn cell(&self, frame: usize, cell: usize) -> usize {
        let Point(x, y) = self.size.point(cell);
        let span = self.window.size;
        self.layer(frame) + self.plane.cell(Point(x + span.width / 2, y + span.height / 2))
    }

    /// The whole block, with `frames` written in from the first on.
    pub fn fill(&self, frames: &[Frame], pad: u8, solved: u8) -> Vec<u8> {
        let mut block = vec![pad; self.plane.cells() * (self.frames + 1)];
        block[self.layer(self.frames)..][..self.plane.cells()].fill(solved);
        for (index, frame) in frames.iter().enumerate() {
            frame.iter().enumerate().for_each(|(cell, &symbol)| block[self.cell(index, cell)] = symbol);
        }
        block
    }

    /// The whole block, with no symbol in any frame.
    pub fn blank(&self, pad: u8, solved: u8) -> Vec<u8> {
        self.fill(&vec![vec![Self::OPEN; self.size.cells()]; self.frames], pad, solved)
    }

    /// From a window's lowest corner to each of its places.
    pub fn offsets(&self) -> Vec<usize> {
        let layer = |frame| if self.is_reversed { self.window.frames - 1 - frame } else { frame };
        self.window.places().map(|(frame, point)| layer(frame) * self.plane.cells() + self.plane.cell(point)).collect()
    }

    /// The lowest corner of each window.
    pub fn origins(self) -> impl Iterator<Item = usize> {
        let plane = self.plane;
        let span = self.window.size;
        (0..(self.frames + 2 - self.window.frames) * plane.cells()).filter(move |cell| {
            let Point(x, y) = plane.point(cell % plane.cells());
            x + span.width <= plane.width && y + span.height <= plane.height
        })
    }
}
