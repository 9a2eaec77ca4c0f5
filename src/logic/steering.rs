//! Steers the weight of some tiles until fills hold a wanted number of them.
//!
//! A bound on a count bites only in a search's last cells, too late to be met. So a generator makes free fills first,
//! tells a [`WeightFactor`] what each held, and multiplies those tiles' weights by it.

use std::ops::RangeInclusive;

/// How far a factor moves after a fill that missed.
#[derive(Clone, Copy)]
pub enum Step {
    /// By the same ratio each time.
    Fixed(f64),
    /// By this ratio at first, and by its square root after each overshoot.
    Bisecting(f64),
    /// By the square of the ratio by which the fill missed.
    Proportional,
}

#[derive(Clone)]
pub struct WeightFactor {
    pub value: f64,
    limits: RangeInclusive<f64>,
    step: Step,
    last_had_too_many: Option<bool>,
}

impl WeightFactor {
    pub fn new(value: f64, limits: RangeInclusive<f64>, step: Step) -> Self {
        Self { value, limits, step, last_had_too_many: None }
    }

    /// Says whether `count` is as `wanted`, and if not, moves towards that.
    pub fn accepts(&mut self, count: usize, wanted: &RangeInclusive<usize>) -> bool {
        if wanted.contains(&count) {
            return true;
        }
        let has_too_many = count >= *wanted.start();
        let has_overshot = self.last_had_too_many.replace(has_too_many) == Some(!has_too_many);
        match &mut self.step {
            &mut Step::Fixed(ratio) => self.multiply(if has_too_many { 1.0 / ratio } else { ratio }),
            Step::Bisecting(ratio) => {
                if has_overshot {
                    *ratio = ratio.sqrt();
                }
                let moved = if has_too_many { self.value / *ratio } else { self.value * *ratio };
                self.set(moved);
            }
            Step::Proportional => {
                let nearest = if has_too_many { wanted.end() } else { wanted.start() };
                let ratio = (nearest + 1) as f64 / (count + 1) as f64;
                self.multiply(ratio * ratio);
            }
        }
        false
    }

    pub fn multiply(&mut self, ratio: f64) {
        self.set(self.value * ratio);
    }

    fn set(&mut self, value: f64) {
        self.value = value.clamp(*self.limits.start(), *self.limits.end());
    }
}
