//! Tables II, III, V and VI of the puzzle paper, with its own figures in brackets.

use std::time::Instant;

use serde_json::json;

use super::baselines::{Algorithm, FlowBoards, StrimkoGrids};
use super::spread::{self, STATISTICS, Series};
use super::{Report, mean_and_deviation, table};
use crate::level::Result;
use crate::registry::Registry;
use crate::wfc::Random;

const SIDES: [usize; 3] = [4, 5, 6];
const LEVELS: usize = 100;
/// By algorithm, and then by size or statistic. Times are in seconds.
const TABLE_II: [[f64; 3]; 3] = [[16.96, 41.74, 51.80], [7.81, 75.09, 1376.04], [26.52, 163.53, 1053.87]];
const TABLE_III: [[usize; 3]; 3] = [[1560, 1592, 1457], [1779, 7639, 114_728], [1706, 2392, 4009]];
const TABLE_V: [[f64; 3]; 3] = [[0.14, 0.16, 0.23], [1.70, 4.38, 13.68], [60.85, 274.35, 4106.51]];
const TABLE_VI: [[f64; 6]; 3] =
    [[9.95, 3.21, 6.74, 5.34, 2.39, 6.96], [7.67, 3.03, 4.64, 4.41, 1.62, 8.3], [10.48, 3.25, 7.23, 5.60, 2.60, 6.67]];

/// The milliseconds of each run, by algorithm and size.
type Times = [[Vec<f64>; 3]; 3];

fn timed<T>(times: &mut Vec<f64>, work: impl FnOnce() -> T) -> T {
    let started = Instant::now();
    let result = work();
    times.push(started.elapsed().as_secs_f64() * 1e3);
    result
}

fn by_size(title: &str, cell: impl Fn(usize, usize) -> String) -> String {
    let row = |algorithm: Algorithm| {
        [algorithm.name().to_owned()].into_iter().chain((0..3).map(|size| cell(algorithm as usize, size))).collect()
    };
    table(&[title, "4x4", "5x5", "6x6"], Algorithm::ALL.map(row))
}

fn time_table(title: &str, times: &Times, paper: [[f64; 3]; 3]) -> String {
    by_size(title, |algorithm, size| {
        let (mean, deviation) = mean_and_deviation(&times[algorithm][size]);
        format!("{mean:.1} ± {deviation:.1} ms ({} s)", paper[algorithm][size])
    })
}

pub fn strimko(runs: usize) -> Result<Report> {
    let mut times = Times::default();
    let mut used = [[0; 3]; 3];
    let random = &mut Random::new(b"strimko");
    for (size, side) in SIDES.into_iter().enumerate().cycle().take(3 * runs) {
        let grids = StrimkoGrids::new(side, 50 * LEVELS, random)?;
        for algorithm in Algorithm::ALL {
            let row = algorithm as usize;
            used[row][size] += timed(&mut times[row][size], || grids.fill(algorithm, LEVELS, random))?;
        }
    }
    let grids = |row: usize, size: usize| format!("{} ({})", used[row][size] * 10 / runs, TABLE_III[row][size]);
    let tables =
        time_table("II: 100 Strimko levels", &times, TABLE_II) + &by_size("III: grids for 1,000 levels", grids);
    Ok(Report { tables, files: Vec::new() })
}

pub fn flow(runs: usize, count: usize, registry: &Registry) -> Result<Report> {
    let mut times = Times::default();
    let random = &mut Random::new(b"flow");
    for (size, side) in SIDES.into_iter().enumerate().cycle().take(3 * runs) {
        let boards = FlowBoards::new(registry, side)?;
        for algorithm in Algorithm::ALL {
            timed(&mut times[algorithm as usize][size], || boards.levels(algorithm, LEVELS, random))?;
        }
    }
    let boards = FlowBoards::new(registry, 6)?;
    let series = |algorithm: Algorithm| {
        let levels = boards.levels(algorithm, count, random)?;
        let rows = levels.iter().map(|stats| spread::row(&json!(stats))).collect::<Result<_>>()?;
        Ok(Series { name: algorithm.name().to_owned(), rows })
    };
    let series = Algorithm::ALL.into_iter().map(series).collect::<Result<Vec<_>>>()?;
    let means = |(series, paper): (&Series, [f64; 6])| {
        let cell = |index: usize| format!("{:.2} ({:.2})", mean_and_deviation(&series.column(index)).0, paper[index]);
        [series.name.clone()].into_iter().chain((0..6).map(cell)).collect()
    };
    let heading = [&["VI: means at 6x6"][..], &STATISTICS].concat();
    let tables =
        time_table("V: 100 Flow levels", &times, TABLE_V) + &table(&heading, series.iter().zip(TABLE_VI).map(means));
    Ok(Report { tables, files: spread::files(&series)? })
}
