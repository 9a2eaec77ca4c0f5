//! Table II and Figure 10 of the genetic paper.

use std::time::Instant;

use serde_json::{Value, json};

use super::{NewBar, Report, level, mean_and_deviation, plots, table};
use crate::formats::Picture;
use crate::level::{Result, View};
use crate::registry::Registry;
use crate::wfc::Budget;

/// Each with the paper's fitness.
const METHODS: [(&str, f64); 5] =
    [("genetic_wfc", 1.45), ("no_reencode", 1.36), ("ga", 1.44), ("ga_penalized", 1.36), ("wfc_only", 1.32)];
pub const SWEEP_FILE: &str = "arena-sweep.png";
const SWEPT: [f64; 4] = [-1.0, -0.5, 0.5, 1.0];

pub fn methods(runs: usize, epochs: usize, registry: &Registry, new_bar: NewBar) -> Result<Report> {
    let bar = new_bar(runs * METHODS.len(), "arenas");
    let mut rows = Vec::new();
    let mut curves = Vec::new();
    for (method, paper) in METHODS {
        let started = Instant::now();
        let job = |seed| json!({"ruleset": "arena", "seed": seed, "options": {"method": method, "epochs": epochs}});
        let levels = bar.wrap_iter(0..runs).map(|seed| level(&job(seed), registry, &mut Budget::unlimited()));
        let levels: Vec<Value> = levels.collect::<Result<_>>()?;
        let over_runs = |path: &str| {
            let values: Vec<_> = levels.iter().filter_map(|level| level["stats"].pointer(path)?.as_f64()).collect();
            (!values.is_empty()).then(|| mean_and_deviation(&values))
        };
        let point = |index| {
            let (epoch, _) = over_runs(&format!("/curve/{index}/0"))?;
            let (fitness, _) = over_runs(&format!("/curve/{index}/1"))?;
            Some((epoch, fitness))
        };
        let curve: Vec<_> = (0..).map_while(point).collect();
        let early = curve.iter().rfind(|&&(epoch, _)| epoch <= 1000.0).map_or(f64::NAN, |&(_, fitness)| fitness);
        let scores = ["/fitness", "/novelty", "/safety", "/complexity"].into_iter().filter_map(over_runs);
        let mut row = vec![format!("`{method}`"), format!("{paper}")];
        row.extend(scores.map(|(mean, deviation)| format!("{mean:.3} ({deviation:.3})")));
        row.extend([format!("{early:.3}"), format!("{:.1}", started.elapsed().as_secs_f64() / runs as f64)]);
        rows.push(row);
        curves.push((method, curve));
    }
    let heading = ["Method", "Paper", "Fitness", "Novelty", "Safety", "Complexity", "By epoch 1,000", "Seconds"];
    Ok(Report { tables: table(&heading, rows), files: vec![("arena-curves.svg", plots::curves(&curves)?.into())] })
}

/// Safety rises down the picture and complexity across it, with novelty at 0.5.
pub fn sweep(epochs: usize, registry: &Registry, new_bar: NewBar) -> Result<Report> {
    let mut pictures = Vec::new();
    let weights = SWEPT.into_iter().flat_map(|safety| SWEPT.map(|complexity| (safety, complexity)));
    for (safety, complexity) in new_bar(16, "arenas").wrap_iter(weights) {
        let fitness = json!({"novelty": 0.5, "safety": safety, "complexity": complexity});
        let planned = registry.plan(
            &json!({"ruleset": "arena", "seed": 0, "options": {"fitness": fitness, "epochs": epochs}}),
            &mut Budget::unlimited(),
        )?;
        let picture = planned.ruleset.picture(&planned.generate(&mut Budget::unlimited())?.json, View::Board)?;
        pictures.push((format!("safety {safety}, complexity {complexity}"), picture));
    }
    Ok(Report {
        tables: String::new(),
        files: vec![(SWEEP_FILE, Picture::sheet(pictures, SWEPT.len()).png(&mut Budget::unlimited())?)],
    })
}
