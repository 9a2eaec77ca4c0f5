//! The puzzle paper's measures of a Flow level.

use serde::Serialize;
use utoipa::ToSchema;

use super::board::Solution;
use crate::family::Grade;

/// Lengths count cells, both ends included.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = FlowStats)]
pub struct Stats {
    pub flow_count: usize,
    /// In the order of `endpoints`.
    pub lengths: Vec<usize>,
    pub longest: usize,
    pub shortest: usize,
    pub range: usize,
    pub mean: f64,
    /// The population form.
    pub std_dev: f64,
    #[serde(flatten)]
    pub grade: Grade,
}

impl Stats {
    pub fn of(solution: &Solution, grade: Grade) -> Self {
        let lengths: Vec<_> = solution.paths.iter().map(Vec::len).collect();
        let longest = lengths.iter().copied().max().unwrap_or(0);
        let shortest = lengths.iter().copied().min().unwrap_or(0);
        let count = lengths.len() as f64;
        let mean = lengths.iter().sum::<usize>() as f64 / count;
        let squares: f64 = lengths.iter().map(|&length| (length as f64 - mean) * (length as f64 - mean)).sum();
        let rounded = |value: f64| (value * 1e4).round() / 1e4;
        Self {
            flow_count: lengths.len(),
            lengths,
            longest,
            shortest,
            range: longest - shortest,
            mean: rounded(mean),
            std_dev: rounded((squares / count).sqrt()),
            grade,
        }
    }
}
