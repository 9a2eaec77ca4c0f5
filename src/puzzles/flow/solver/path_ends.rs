//! The pieces of path drawn so far, kept as what lies at the far end of each. It knows no geometry.

/// A node that has all its links.
const FULL: u16 = u16::MAX;
/// Values from here on name a flow, and those below a node.
const FIRST_FLOW: u16 = 1 << 15;

/// For each node that ends a piece: the piece's other end, or its flow if that end is a dot. A node with no link is its
/// own other end, and a dot starts as the end of its flow.
#[derive(Clone)]
pub struct PathEnds(Vec<u16>);

/// What undoes a link.
#[derive(Clone, Copy, Default)]
pub struct Undo([u16; 2]);

impl PathEnds {
    /// `dots` has, for each node, the flow whose dot it is.
    pub fn new(dots: impl Iterator<Item = Option<u16>>) -> Self {
        Self((0..).zip(dots).map(|(node, dot)| dot.map_or(node, |flow| FIRST_FLOW + flow)).collect())
    }

    /// Whether these are the two open ends of one flow.
    #[inline]
    pub fn complete_a_flow(&self, one: u16, other: u16) -> bool {
        let far = self.0[usize::from(one)];
        (FIRST_FLOW..FULL).contains(&far) && far == self.0[usize::from(other)]
    }

    /// Links two nodes, unless that would branch a path, close a loop or mix two flows.
    #[inline]
    pub fn link(&mut self, one: u16, other: u16) -> Option<Undo> {
        let far = [self.0[usize::from(one)], self.0[usize::from(other)]];
        let mixes_flows = far[0] >= FIRST_FLOW && far[1] >= FIRST_FLOW && far[0] != far[1];
        if far[0] == FULL || far[1] == FULL || far[0] == other || mixes_flows {
            return None;
        }
        self.0[usize::from(one)] = FULL;
        self.0[usize::from(other)] = FULL;
        self.set_far_end(far[0], far[1]);
        self.set_far_end(far[1], far[0]);
        Some(Undo(far))
    }

    /// Takes back the latest link.
    #[inline]
    pub fn unlink(&mut self, one: u16, other: u16, Undo(far): Undo) {
        self.set_far_end(far[0], one);
        self.set_far_end(far[1], other);
        self.0[usize::from(one)] = far[0];
        self.0[usize::from(other)] = far[1];
    }

    #[inline]
    fn set_far_end(&mut self, end: u16, far: u16) {
        if end < FIRST_FLOW {
            self.0[usize::from(end)] = far;
        }
    }
}
