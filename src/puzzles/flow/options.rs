//! The options of a Flow job, which every revision reads.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::level::Holes;

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = FlowOptions)]
pub struct Options {
    pub holes: Holes,
    /// The fewest flows.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 1)]
    pub min_flows: Option<usize>,
    /// The most flows.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 1)]
    pub max_flows: Option<usize>,
    /// The fewest cells in a flow, both ends included.
    #[schema(minimum = 3)]
    pub min_length: Option<usize>,
    /// The fewest bridges: 1 unless the ruleset has no bridge tile, or its weight is 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_bridges: Option<usize>,
}
