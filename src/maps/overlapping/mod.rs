//! `overlapping`: a map in which every n×n window occurs somewhere in a sample.

mod patterns;
pub mod r1;

pub use self::patterns::PatternOptions;
