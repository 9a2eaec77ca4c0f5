//! The experiments' plots, as SVG.

use std::collections::BTreeSet;
use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use super::mean_and_deviation;
use super::spread::{STATISTICS, Series};
use crate::level::{Error, Result};

const COLOURS: [RGBColor; 5] = [
    RGBColor(37, 99, 235),
    RGBColor(234, 119, 16),
    RGBColor(22, 148, 90),
    RGBColor(200, 40, 120),
    RGBColor(90, 90, 110),
];
/// Samples of a density along one axis.
const GRID: usize = 28;
/// t-SNE takes time with the square of this.
const MAX_POINTS: usize = 500;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

/// `names` go in a legend, in the order of `COLOURS`.
fn figure<'a>(
    size: (u32, u32),
    names: impl Iterator<Item = &'a str>,
    draw: impl FnOnce(&Area<'_>) -> Drawn,
) -> Result<String> {
    let mut svg = String::new();
    let paint = |area: Area<'_>| {
        area.fill(&WHITE)?;
        for ((name, colour), line) in names.zip(COLOURS).zip(0..) {
            area.draw_text(
                name,
                &("sans-serif", 18).into_font().color(&colour),
                (size.0 as i32 - 150, 20 + 22 * line),
            )?;
        }
        draw(&area.margin(10, 10, 10, 160))?;
        area.present()
    };
    paint(SVGBackend::with_string(&mut svg, size).into_drawing_area()).map_err(Error::internal)?;
    Ok(svg)
}

/// An axis with no name has no labels either.
fn chart<'a, 'b>(area: &'a Area<'b>, [x, y]: [Range<f64>; 2], names: [&str; 2], ticks: usize) -> Drawn<Chart<'a, 'b>> {
    let mut chart =
        ChartBuilder::on(area).margin(3).x_label_area_size(36).y_label_area_size(48).build_cartesian_2d(x, y)?;
    let [across, up] = names.map(|name| if name.is_empty() { 0 } else { ticks });
    let mut mesh = chart.configure_mesh();
    mesh.disable_mesh()
        .x_labels(across)
        .y_labels(up)
        .x_desc(names[0])
        .y_desc(names[1])
        .label_style(("sans-serif", 13))
        .draw()?;
    Ok(chart)
}

fn span(values: impl Iterator<Item = f64>, min_margin: f64) -> Range<f64> {
    let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
    let margin = ((high - low) / 20.0).max(min_margin);
    low - margin..high + margin
}

/// Each value's Gaussian kernel at each step of the grid. The width is Scott's, but bridges whole numbers.
fn kernels(values: &[f64], span: &Range<f64>) -> Vec<[f64; GRID]> {
    let min_width = if values.iter().all(|value| value.fract() == 0.0) { 0.5 } else { 0.0 };
    let scott_width = mean_and_deviation(values).1 * (values.len() as f64).powf(-0.2);
    let half_step = at(span, 0.5) - span.start;
    let width = scott_width.max(min_width).max(half_step);
    let kernel =
        |value: f64, step: usize| (-0.5 * ((at(span, step as f64 + 0.5) - value) / width).powi(2)).exp() / width;
    values.iter().map(|&value| std::array::from_fn(|step| kernel(value, step))).collect()
}

fn at(span: &Range<f64>, step: f64) -> f64 {
    span.start + (span.end - span.start) * step / GRID as f64
}

/// Each statistic's density on the diagonal, and each pair's below it.
pub fn corner(series: &[Series]) -> Result<String> {
    let spans: Vec<_> = (0..6).map(|index| span(series.iter().flat_map(|series| series.column(index)), 0.8)).collect();
    let kernels: Vec<Vec<_>> = series
        .iter()
        .map(|series| (0..6).map(|index| kernels(&series.column(index), &spans[index])).collect())
        .collect();
    figure((1300, 1100), series.iter().map(|series| series.name.as_str()), |area| {
        let panels = area.split_evenly((6, 6));
        for (row, column) in (0..6).flat_map(|row| (0..=row).map(move |column| (row, column))) {
            let across = &spans[column];
            let up = if row == column { &(0.0..1.05) } else { &spans[row] };
            let names = [STATISTICS[column], if row == column { "" } else { STATISTICS[row] }];
            let mut chart = chart(&panels[6 * row + column], [across.clone(), up.clone()], names, 4)?;
            for (kernels, colour) in kernels.iter().zip(COLOURS) {
                let density = |cell: usize| -> f64 {
                    let pairs = kernels[column].iter().zip(&kernels[row]);
                    pairs.map(|(x, y)| x[cell % GRID] * if row == column { 1.0 } else { y[cell / GRID] }).sum()
                };
                let densities: Vec<_> = (0..if row == column { GRID } else { GRID * GRID }).map(density).collect();
                let peak = densities.iter().copied().fold(0.0, f64::max);
                let shares = densities.iter().map(|density| density / peak).enumerate();
                if row == column {
                    let curve: Vec<_> = shares.map(|(step, share)| (at(across, step as f64 + 0.5), share)).collect();
                    chart.draw_series([PathElement::new(curve, colour.stroke_width(2))])?;
                    continue;
                }
                chart.draw_series(shares.filter(|&(_, share)| share > 0.04).map(|(cell, share)| {
                    let corner = |past| (at(across, (cell % GRID + past) as f64), at(up, (cell / GRID + past) as f64));
                    Rectangle::new([corner(0), corner(1)], colour.mix((share * 60.0).round() / 100.0).filled())
                }))?;
            }
        }
        Ok(())
    })
}

/// As in the paper, levels with the same six figures are one point.
pub fn tsne(series: &[Series]) -> Result<String> {
    let deviation =
        |index| mean_and_deviation(&series.iter().flat_map(|series| series.column(index)).collect::<Vec<_>>()).1;
    let scales: [f64; 6] = std::array::from_fn(|index| deviation(index).max(1e-9));
    let mut points = Vec::<(usize, [f64; 6])>::new();
    for (index, series) in series.iter().enumerate() {
        let mut seen = BTreeSet::new();
        let distinct = series.rows.iter().filter(|row| seen.insert(row.map(f64::to_bits))).take(MAX_POINTS);
        points.extend(distinct.map(|row| (index, std::array::from_fn(|at| row[at] / scales[at]))));
    }
    let squared =
        |(_, a): &(usize, [f64; 6]), (_, b): &(usize, [f64; 6])| a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum();
    // It needs three neighbours for each unit of perplexity.
    let places: Vec<f64> = match (points.len() - 1) / 3 {
        0 => (0..2 * points.len()).map(|index| (index / 2) as f64).collect(),
        max_perplexity => {
            bhtsne::tSNE::new(&points).perplexity(max_perplexity.min(30) as f64).epochs(600).exact(squared).embedding()
        }
    };
    figure((860, 700), series.iter().map(|series| series.name.as_str()), |area| {
        let spans = [0, 1].map(|axis| span(places.iter().copied().skip(axis).step_by(2), 0.1));
        let dot = |(place, (index, _)): (&[f64], &(usize, _))| {
            Circle::new((place[0], place[1]), 4, COLOURS[*index].mix(0.55).filled())
        };
        chart(area, spans, ["t-SNE 1", "t-SNE 2"], 0)?.draw_series(places.chunks(2).zip(&points).map(dot)).map(drop)
    })
}

/// Each method's name, and its mean fitness by epoch.
pub fn curves(curves: &[(&str, Vec<(f64, f64)>)]) -> Result<String> {
    let points = || curves.iter().flat_map(|(_, curve)| curve);
    figure((860, 460), curves.iter().map(|&(name, _)| name), |area| {
        let spans = [0.0..points().map(|point| point.0).fold(1.0, f64::max), span(points().map(|point| point.1), 0.01)];
        let lines = curves
            .iter()
            .zip(COLOURS)
            .map(|((_, curve), colour)| PathElement::new(curve.clone(), colour.stroke_width(2)));
        chart(area, spans, ["epoch", "best fitness"], 8)?.draw_series(lines).map(drop)
    })
}
