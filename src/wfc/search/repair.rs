//! Erases the choices in a patch, and keeps the rest.
//!
//! The trail undoes only in order, so every later choice must be made again. That is cheap when
//! the patch is recent. An old patch is set aside instead, and all such patches are erased in one
//! pass when the rest of the board is done; otherwise time would grow with the square of the area.

use super::{Choice, Search};
use crate::wfc::stall::Stall;
use crate::wfc::{Budget, Random, Stop};

/// The maximum number of choices to replay for one patch.
pub(super) const RECENT: usize = 400;
/// How often to erase only the new choices in a patch, before another pass erases the kept ones.
const LOCAL_TRIES: usize = 4;

impl Search<'_> {
    pub(super) fn repair(&mut self, stall: &mut Stall, random: &mut Random, budget: &mut Budget) -> Result<(), Stop> {
        let has_local_tries_left = stall.times_erased_here() < LOCAL_TRIES;
        let Some(patch) = stall.patch(self.patch_topology) else {
            self.undo(self.pinned);
            self.forget_choices();
            return self.rank_all(random, budget);
        };
        budget.work(patch.len() + self.choices.len())?;
        let mut is_inside = vec![false; self.wave.cells()];
        patch.iter().for_each(|&cell| is_inside[cell] = true);
        let inside = |choice: &Choice| is_inside[choice.cell as usize];
        let oldest = self.choices.iter().position(inside).unwrap_or(self.choices.len());
        if self.choices.len() - oldest > RECENT || (!has_local_tries_left && self.kept.iter().any(inside)) {
            self.chooser.set_aside.resize(self.wave.cells(), false);
            for cell in stall.widened(self.patch_topology) {
                self.chooser.set_aside[cell] = true;
                self.heap.touch(cell);
            }
            return Ok(());
        }
        let later = self.choices.split_off(oldest);
        if let Some(first) = later.first() {
            self.undo(first.before);
        }
        for choice in later.iter().filter(|choice| !inside(choice)) {
            let before = self.wave.mark();
            if !self.choose(choice.cell as usize, choice.pattern as usize, budget)? {
                self.choices.pop();
                self.undo(before);
            }
        }
        Ok(())
    }

    /// The caller ranks every cell anew afterwards.
    pub(super) fn erase_set_aside(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let set_aside = std::mem::take(&mut self.chooser.set_aside);
        self.kept.append(&mut self.choices);
        self.kept.retain(|choice| !set_aside[choice.cell as usize]);
        // In the order of memory, which is much the fastest.
        self.kept.sort_unstable_by_key(|choice| choice.cell);
        self.wave.undo(self.pinned, |_| ());
        let assigned =
            self.kept.iter().try_for_each(|choice| self.wave.assign(choice.cell as usize, choice.pattern as usize));
        // They held before, but a constraint may notice more when they come in another order.
        if assigned.is_err() || !self.settle(budget)? {
            budget.restart()?;
            self.wave.undo(self.pinned, |_| ());
            self.kept.clear();
        }
        Ok(())
    }
}
