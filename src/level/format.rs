//! The forms a level can take.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Format {
    #[default]
    Json,
    Text,
    Svg,
    Png,
    Tiled,
    Puzzlink,
}

impl std::fmt::Display for Format {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(formatter)
    }
}

impl Format {
    pub const ALL: [Self; 6] = [Self::Json, Self::Text, Self::Svg, Self::Png, Self::Tiled, Self::Puzzlink];

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Json | Self::Tiled => "application/json",
            Self::Text => "text/plain; charset=utf-8",
            Self::Svg => "image/svg+xml",
            Self::Png => "image/png",
            Self::Puzzlink => "text/uri-list",
        }
    }
}

/// What a format other than JSON shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum View {
    #[default]
    Board,
    Solution,
}
