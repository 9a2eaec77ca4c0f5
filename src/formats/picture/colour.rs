//! The colours that every game's pictures share.

/// A fill colour, and the text colour that can be read on it.
#[derive(Clone, Copy)]
pub struct Colour {
    pub fill: &'static str,
    pub ink: &'static str,
}

impl Colour {
    pub const BACKGROUND: &str = "#141a2b";
    pub const FLOOR: &str = "#232b45";
    pub const WALL: &str = "#6b7699";

    /// One of sixteen colours that differ in lightness as well as in hue.
    pub fn numbered(index: usize) -> Self {
        const DARK: &str = Colour::BACKGROUND;
        const LIGHT: &str = "#ffffff";
        const PALETTE: [(&str, &str); 16] = [
            ("#e8434f", LIGHT),
            ("#3b82f6", LIGHT),
            ("#fbd23c", DARK),
            ("#1fa971", LIGHT),
            ("#fb8f2e", DARK),
            ("#5fdcf0", DARK),
            ("#9d5cf0", LIGHT),
            ("#f9a3cd", DARK),
            ("#a9e24b", DARK),
            ("#a8683a", LIGHT),
            ("#e4e8f2", DARK),
            ("#d43aa8", LIGHT),
            ("#12899c", LIGHT),
            ("#b4b2fb", DARK),
            ("#858a22", LIGHT),
            ("#f3cfa3", DARK),
        ];
        let (fill, ink) = PALETTE[index % PALETTE.len()];
        Self { fill, ink }
    }
}
