//! Pairs of cells that show mirror images of each other.

use crate::wfc::{Conflict, Constraint, Wave, bits};

/// What a mirror does to a wave. It matches classes of patterns: a class is one pattern, or all that show one symbol.
pub struct Reflection {
    /// Each cell's image, if it has one.
    pub cell_images: Vec<Option<usize>>,
    /// Each pattern's class. `None` if each is its own.
    pub class_of: Option<Vec<usize>>,
    /// Each class's image, if it has one. The image of an image is the class itself.
    pub class_images: Vec<Option<usize>>,
}

impl Reflection {
    #[inline]
    fn class(&self, pattern: usize) -> usize {
        self.class_of.as_ref().map_or(pattern, |classes| classes[pattern])
    }

    /// Whether the second pattern may stand at the image of a cell that holds the first.
    pub fn matches(&self, pattern: usize, other: usize) -> bool {
        self.class_images[self.class(pattern)] == Some(self.class(other))
    }
}

/// Keeps in each cell only the images of what its partner can still hold.
pub struct Mirror<'a> {
    reflection: &'a Reflection,
    classes: Vec<u64>,
    steps: usize,
}

impl<'a> Mirror<'a> {
    pub fn new(reflection: &'a Reflection) -> Self {
        Self { reflection, classes: vec![0; bits::words_for(reflection.class_images.len())], steps: 0 }
    }

    fn reflect(&mut self, cell: usize, image: usize, wave: &mut Wave) -> Result<(), Conflict> {
        let reflection = self.reflection;
        self.classes.fill(0);
        for pattern in bits::members(wave.domain(cell)) {
            self.steps += 1;
            if let Some(class) = reflection.class_images[reflection.class(pattern)] {
                self.classes[class / 64] |= 1 << (class % 64);
            }
        }
        let Some(class_of) = &reflection.class_of else { return wave.keep(image, &self.classes) };
        let allowed =
            bits::members(wave.domain(image)).filter(|&pattern| bits::contains(&self.classes, class_of[pattern]));
        wave.keep(image, &bits::set_of(class_of.len(), allowed))
    }
}

impl Constraint for Mirror<'_> {
    fn propagate(&mut self, wave: &mut Wave, changed: &[u32]) -> Result<(), Conflict> {
        self.steps = 0;
        for cell in changed.iter().map(|&cell| cell as usize) {
            if let Some(image) = self.reflection.cell_images[cell] {
                self.reflect(cell, image, wave)?;
            }
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        self.steps
    }
}
