//! Turns a solve into a grade and a score.

use super::sheet::Sheet;
use crate::family::Grade;

pub fn grade(sheet: &Sheet) -> Grade {
    let grade = Grade::of(sheet.steps.iter().copied(), sheet.is_finished());
    let length = sheet.marks.len() as f64 / sheet.image.dots.len() as f64;
    Grade { score: Some((10.0 * length).round() / 10.0), ..grade }
}
