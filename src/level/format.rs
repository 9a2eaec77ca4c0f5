//! The forms a level can take.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// A form that a level can take. Each ruleset has some of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Format {
    #[default]
    /// The whole level.
    Json,
    /// The board as text.
    Text,
    /// A picture, animated where a solution has moves.
    Svg,
    /// A still picture.
    Png,
    /// A JSON map for the Tiled editor.
    Tiled,
    /// A puzz.link address.
    Puzzlink,
    /// A Sokoban level for other programs, with its outer wall.
    Xsb,
    /// A map for the Tiled editor, in its XML format.
    Tmx,
    /// A model for MagicaVoxel.
    Vox,
}

impl std::fmt::Display for Format {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(formatter)
    }
}

impl Format {
    pub(crate) const ALL: [Self; 9] =
        [Self::Json, Self::Text, Self::Svg, Self::Png, Self::Tiled, Self::Puzzlink, Self::Xsb, Self::Tmx, Self::Vox];

    /// Whether its bytes are not text.
    pub(crate) fn is_binary(self) -> bool {
        matches!(self, Self::Png | Self::Vox)
    }

    /// Whether two levels in this format cannot follow each other in one file.
    pub(crate) fn needs_own_file(self) -> bool {
        matches!(self, Self::Svg | Self::Png | Self::Tmx | Self::Vox)
    }

    /// Whether an Accept header may choose it. Browsers and many clients list XML and plain bytes, but expect JSON.
    pub(crate) fn is_negotiable(self) -> bool {
        !matches!(self, Self::Tmx | Self::Vox)
    }

    pub(crate) fn media_type(self) -> &'static str {
        match self {
            Self::Json | Self::Tiled => "application/json",
            Self::Text | Self::Xsb => "text/plain; charset=utf-8",
            Self::Svg => "image/svg+xml",
            Self::Png => "image/png",
            Self::Puzzlink => "text/uri-list",
            Self::Tmx => "application/xml",
            Self::Vox => "application/octet-stream",
        }
    }
}

/// What a format other than JSON shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum View {
    #[default]
    /// What a player is given.
    Board,
    /// The board with its solution.
    Solution,
}
