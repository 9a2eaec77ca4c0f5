//! `tiled`: a map of whole tiles, each beside tiles that its tile set allows.

pub mod r1;
