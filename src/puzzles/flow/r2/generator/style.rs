//! The ranges of what a player would notice in published levels: Flow Free's at 10x10, and Numberlink's at 10x10 and
//! 15x15. Unless a field says otherwise, it is a share of the cells, flows or dots that it counts. Repairing
//! wears down what is hard to have, such as a long shortest flow, so those ranges lie a little beyond the published.

/// A measure's least value, its quartiles and its greatest, leaving out freaks.
pub type Quartiles = [f64; 5];

pub struct Style {
    /// A factor on the cost of dots that lie otherwise than wanted.
    pub placing: f64,
    /// As a share of the usual number.
    pub flows: Quartiles,
    /// As a share of the mean length, like `length_deviation`.
    pub shortest: Quartiles,
    pub length_deviation: Quartiles,
    pub corners: Quartiles,
    pub direct_flows: Quartiles,
    /// Between a pair's dots, as a share of the mean length.
    pub distance: Quartiles,
    pub rim_dots: Quartiles,
    pub dots_beside_dots: Quartiles,
    pub dots_diagonal_to_dots: Quartiles,
    pub symmetric_dots: Quartiles,
}

pub const FLOW_FREE: Style = Style {
    placing: 1.0,
    flows: [0.8, 0.9, 0.98, 1.02, 1.15],
    shortest: [0.2, 0.25, 0.3, 0.35, 0.5],
    length_deviation: [0.42, 0.56, 0.64, 0.74, 0.95],
    corners: [0.22, 0.27, 0.32, 0.36, 0.4],
    direct_flows: [0.33, 0.5, 0.56, 0.64, 0.78],
    distance: [0.45, 0.53, 0.58, 0.63, 0.72],
    rim_dots: [0.1, 0.2, 0.25, 0.33, 0.42],
    dots_beside_dots: [0.48, 0.61, 0.69, 0.8, 0.93],
    dots_diagonal_to_dots: [0.17, 0.33, 0.4, 0.52, 0.7],
    symmetric_dots: [0.0, 0.0, 0.1, 0.2, 0.4],
};

pub const NUMBERLINK: Style = Style {
    placing: 1.0,
    flows: [0.8, 0.93, 1.0, 1.1, 1.3],
    shortest: [0.25, 0.42, 0.53, 0.63, 0.8],
    length_deviation: [0.18, 0.3, 0.39, 0.5, 0.8],
    corners: [0.16, 0.23, 0.27, 0.31, 0.4],
    direct_flows: [0.0, 0.12, 0.28, 0.44, 0.65],
    distance: [0.36, 0.48, 0.55, 0.62, 0.75],
    rim_dots: [0.0, 0.13, 0.24, 0.33, 0.5],
    dots_beside_dots: [0.1, 0.36, 0.5, 0.67, 1.0],
    dots_diagonal_to_dots: [0.0, 0.0, 0.22, 0.42, 0.6],
    symmetric_dots: [0.0, 0.25, 0.45, 0.7, 1.0],
};

/// Published boards of this side, and larger ones, keep their dots further from the rim and from one another.
pub const LARGE_SIDE: f64 = 14.0;

pub const LARGE_NUMBERLINK: Style = Style {
    placing: 2.0,
    corners: [0.2, 0.26, 0.29, 0.33, 0.38],
    flows: [0.88, 0.93, 0.98, 1.04, 1.25],
    direct_flows: [0.0, 0.08, 0.2, 0.36, 0.55],
    distance: [0.33, 0.42, 0.48, 0.55, 0.66],
    rim_dots: [0.0, 0.0, 0.08, 0.15, 0.3],
    dots_beside_dots: [0.0, 0.1, 0.36, 0.56, 0.9],
    dots_diagonal_to_dots: [0.0, 0.0, 0.0, 0.25, 0.5],
    symmetric_dots: [0.1, 0.4, 0.7, 1.0, 1.0],
    ..NUMBERLINK
};
