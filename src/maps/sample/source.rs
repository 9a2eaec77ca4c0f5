//! A sample as a job writes it.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

use super::{Reading, Sample, tiled};
use crate::level::{Error, Result, Size, input};
use crate::maps::shared::r1;
use crate::wfc::Budget;

/// Rows of text, `{"png": BASE64}`, `{"tiled": MAP}`, or a name: `ruins`, `crypt`, `village`, `caves` or an operator's.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(transparent)]
#[schema(as = MapSample)]
pub struct SampleSource(pub Value);

impl SampleSource {
    /// Reads the sample, and leaves this canonical.
    pub fn resolve(&mut self, reading: Reading<'_>, budget: &mut Budget) -> Result<Sample> {
        let field = reading.field;
        if tiled::is_tiled(&self.0) {
            return tiled::read(&mut self.0, reading, budget).map_err(Error::without_fallback);
        }
        let sample = if self.0[0].is_array() {
            let rows: Vec<Vec<String>> = input::read_field(field, &self.0)?;
            let size = Size { width: rows[0].len(), height: rows.len() };
            if rows.iter().any(|row| row.len() != size.width) {
                return Err(Error::invalid(
                    field,
                    format!("the rows differ in length; give each {} names", size.width),
                ));
            }
            r1::Sample::new(field, size, &rows.concat(), "tiles", String::clone)?
        } else {
            let mut source: r1::SampleSource = input::read_field(field, &self.0)?;
            let sample = source.resolve(field, budget)?;
            self.0 = serde_json::to_value(source).map_err(Error::internal)?;
            sample
        };
        Ok(Sample { grid: reading.grid, ..Sample::from(&sample) })
    }
}
