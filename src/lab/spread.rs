//! How Flow's six statistics are spread over many levels.

use serde_json::{Value, json};

use super::{File, NewBar, Report, level, mean_and_deviation, plots, table};
use crate::level::{Error, Result, Seed, input};
use crate::registry::Registry;
use crate::service::Settings;
use crate::wfc::Budget;

pub const STATISTICS: [&str; 6] = ["longest", "shortest", "range", "mean", "std_dev", "flow_count"];

/// A named set of levels, each as a row of [`STATISTICS`].
pub struct Series {
    pub name: String,
    pub rows: Vec<[f64; 6]>,
}

impl Series {
    pub fn column(&self, index: usize) -> Vec<f64> {
        self.rows.iter().map(|row| row[index]).collect()
    }
}

pub fn row(stats: &Value) -> Result<[f64; 6]> {
    let values: Vec<_> = STATISTICS.iter().filter_map(|&name| stats[name].as_f64()).collect();
    values.try_into().map_err(|_| Error::invalid("ruleset", "only Flow has these statistics; name a Flow ruleset"))
}

/// The levels are those of the seeds `SEED/1`, `SEED/2` and so on.
pub fn of_job(
    mut job: Value,
    count: usize,
    settings: &Settings,
    registry: &Registry,
    new_bar: NewBar,
) -> Result<Report> {
    let planned = registry.plan(&job, &mut Budget::unlimited())?;
    let seed: Seed = input::read(&input::take_field(&mut job, "seed").unwrap_or(json!("spread")))?;
    let measure = |number| {
        job["seed"] = seed.numbered(number).into();
        row(&level(&job, registry, &mut settings.resolve_limits(planned.limits)?.budget())?["stats"])
    };
    let rows = new_bar(count, "levels").wrap_iter(1..=count).map(measure).collect::<Result<_>>()?;
    let series = [Series { name: planned.ruleset.description.name.clone(), rows }];
    let summary = |(index, name): (usize, &str)| {
        let mut values = series[0].column(index);
        values.sort_by(f64::total_cmp);
        let (mean, deviation) = mean_and_deviation(&values);
        let figures = [mean, deviation, values[0], values[count / 2], values[count - 1]];
        [name.to_owned()].into_iter().chain(figures.map(|figure| format!("{figure:.2}"))).collect()
    };
    let heading = ["Statistic", "Mean", "Deviation", "Least", "Median", "Most"];
    Ok(Report { tables: table(&heading, STATISTICS.into_iter().enumerate().map(summary)), files: files(&series)? })
}

/// The figures as CSV, and their two plots.
pub fn files(series: &[Series]) -> Result<Vec<File>> {
    let mut csv = csv::Writer::from_writer(Vec::new());
    csv.serialize(("series", "level", STATISTICS)).map_err(Error::internal)?;
    for Series { name, rows } in series {
        (1..).zip(rows).try_for_each(|(level, row)| csv.serialize((name, level, row))).map_err(Error::internal)?;
    }
    Ok(vec![
        ("spread.csv", csv.into_inner().map_err(Error::internal)?),
        ("corner.svg", plots::corner(series)?.into()),
        ("tsne.svg", plots::tsne(series)?.into()),
    ])
}
