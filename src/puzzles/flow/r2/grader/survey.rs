//! Looks over the whole sheet for what direct steps cannot see.

use super::gaps;
use super::reach::Reach;
use super::rim::Rims;
use super::sheet::{Mark, Sheet};
use super::techniques::{NARROW_GAP, RIM_ROUTE};
use crate::family::Technique;

#[derive(Default)]
pub struct Survey {
    /// The two growing ends of each flow that is not yet joined.
    ends: Vec<[usize; 2]>,
    reach: Reach,
    rims: Rims,
}

impl Survey {
    /// The technique that shows that a settled sheet cannot be finished, if one does.
    pub fn fault(&mut self, sheet: &Sheet) -> Option<&'static Technique> {
        self.find_ends(sheet);
        self.reach
            .fault(sheet, &self.ends)
            .or_else(|| self.rims.must_cross(sheet, &self.ends).then_some(&RIM_ROUTE))
            .or_else(|| gaps::is_crowded(sheet, &self.ends).then_some(&NARROW_GAP))
    }

    /// The open links of a settled sheet that no flow can use.
    pub fn useless_links(&mut self, sheet: &Sheet) -> Vec<Mark> {
        self.find_ends(sheet);
        if self.reach.fault(sheet, &self.ends).is_some() { Vec::new() } else { self.reach.useless_links(sheet) }
    }

    fn find_ends(&mut self, sheet: &Sheet) {
        const NONE: usize = usize::MAX;
        self.ends.clear();
        self.ends.resize(sheet.image.dots.len(), [NONE; 2]);
        for (node, marks) in sheet.marks.iter().enumerate() {
            if marks.open != 0 && sheet.is_flow(marks.piece) {
                let pair = &mut self.ends[usize::from(marks.piece)];
                *pair = [node, pair[0]];
            }
        }
        self.ends.retain(|pair| pair[1] != NONE);
    }
}
