//! A queue that holds each cell at most once. Adding one takes no branch.

#[derive(Clone, Debug)]
pub(super) struct Worklist {
    /// Longer than there are cells, so that the slot past the last is always free.
    ring: Vec<u32>,
    head: usize,
    tail: usize,
    is_listed: Vec<bool>,
}

impl Worklist {
    pub fn new(cells: usize) -> Self {
        Self { ring: vec![0; (cells + 1).next_power_of_two()], head: 0, tail: 0, is_listed: vec![false; cells] }
    }

    pub fn cells(&self) -> usize {
        self.is_listed.len()
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.head == self.tail
    }

    #[inline(always)]
    pub fn add(&mut self, cell: usize) {
        let mask = self.ring.len() - 1;
        let was_listed = self.is_listed[cell];
        self.ring[self.tail] = cell as u32;
        self.tail = (self.tail + usize::from(!was_listed)) & mask;
        self.is_listed[cell] = true;
    }

    #[inline(always)]
    pub fn take(&mut self) -> Option<usize> {
        if self.is_empty() {
            return None;
        }
        let cell = self.ring[self.head] as usize;
        self.head = (self.head + 1) & (self.ring.len() - 1);
        self.is_listed[cell] = false;
        Some(cell)
    }
}
