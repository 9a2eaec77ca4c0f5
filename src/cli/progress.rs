//! Progress bars, which show only on a terminal.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::wfc::{Budget, Progress};

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid")
}

/// Clears itself when it is dropped.
pub fn bar(total: usize, unit: &str) -> ProgressBar {
    let template = format!("{{wide_bar}} {{pos}}/{{len}} {unit}, {{eta}} left");
    ProgressBar::new(total as u64).with_style(style(&template)).with_finish(ProgressFinish::AndClear)
}

/// Shows a job's steps if it counts them, and else its backtracks, until the budget is dropped.
pub fn show(budget: &mut Budget) {
    let bar = bar(0, "steps");
    budget.observe(move |Progress { backtracks, steps, .. }| match steps {
        Some((done, total)) => bar.update(|state| {
            state.set_len(total);
            state.set_pos(done);
        }),
        None => {
            bar.set_style(style("{spinner} {elapsed}, {human_pos} backtracks"));
            bar.set_position(backtracks);
        }
    });
}
