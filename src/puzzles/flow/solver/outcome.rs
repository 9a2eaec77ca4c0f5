//! How a search with limited effort ends.

pub enum Outcome<Joining> {
    Found(Joining),
    /// There is no further joining.
    Exhausted,
    GaveUp,
}
