//! The greyblocks of which an arena is built, and their rotations.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::formats::raster::named_colour;
use crate::level::{Error, Result, Side, Tiles, input, quoted, within};

pub const MAX_HEIGHT: usize = 7;
/// So that a set of pieces is one word.
const MAX_PIECES: usize = 64;
const MAX_ASSETS: usize = 256;
/// Each is a quarter turn anticlockwise from the last.
const FACINGS: [(Side, char); 4] = [(Side::Right, '>'), (Side::Up, '^'), (Side::Left, '<'), (Side::Down, 'v')];

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = ArenaModule)]
pub struct Module {
    pub name: String,
    /// A short name for the examples.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub symbol: Option<String>,
    /// The level of its top. The ground is 0.
    #[serde(default)]
    #[schema(maximum = 7)]
    pub height: usize,
    /// Stairs rise by one level, to `height`, in the way that they face.
    #[serde(default)]
    pub stairs: bool,
    /// Whether it has four turns that differ. Stairs always have.
    #[serde(default)]
    pub rotatable: bool,
    /// Left out, the role of its name, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub role: Option<Role>,
    /// What it can be dressed as. Left out, only as itself.
    #[serde(default)]
    pub assets: Vec<Asset>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = ArenaRole)]
pub enum Role {
    /// Fills the empty cells of an example.
    Air,
    Spawn,
    /// Rings every example and every arena. Nobody walks on it or sees past it.
    Border,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = ArenaAsset)]
pub struct Asset {
    pub name: String,
    /// `#rrggbb`, for pictures.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub colour: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weight: Option<f64>,
}

/// A module in one of its turns.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[schema(as = ArenaPiece)]
pub struct Piece {
    /// An index into the job's `modules`.
    pub module: usize,
    /// How an example writes it.
    pub token: String,
    pub height: usize,
    pub stairs: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<String>, example = "up")]
    pub facing: Option<Side>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub role: Option<Role>,
}

/// A job's modules, their pieces (one for each rotation), and the piece that has each role.
pub struct ModuleSet {
    pub modules: Vec<Module>,
    /// A module's rotations are consecutive, in the order of `FACINGS`.
    pub pieces: Vec<Piece>,
    pub air: u8,
    pub spawn: u8,
    pub border: u8,
}

impl ModuleSet {
    /// Leaves `modules` canonical, with air, spawn and border added where they are missing.
    pub fn new(modules: &mut Vec<Module>) -> Result<Self> {
        within("options.modules", modules.len(), 1..=MAX_PIECES)?;
        let mut with_role = [0; 3];
        for (role, name, symbol) in
            [(Role::Air, "air", "."), (Role::Spawn, "spawn", "S"), (Role::Border, "border", "#")]
        {
            with_role[role as usize] = find_or_add(modules, role, name, symbol)?;
        }
        let mut pieces = Vec::new();
        for index in 0..modules.len() {
            check(modules, index).map_err(|error| error.inside(&format!("options.modules[{index}]")))?;
            let Module { height, stairs, rotatable, role, .. } = modules[index];
            let short = modules[index].symbol.as_ref().unwrap_or(&modules[index].name);
            let piece = |facing, token| Piece { module: index, token, height, stairs, facing, role };
            if stairs || rotatable {
                pieces.extend(FACINGS.map(|(side, arrow)| piece(Some(side), format!("{short}{arrow}"))));
            } else {
                pieces.push(piece(None, short.clone()));
            }
        }
        let asset_count: usize = modules.iter().map(|module| module.assets.len().max(1)).sum();
        if pieces.len() > MAX_PIECES || asset_count > MAX_ASSETS {
            let detail = format!("use at most {MAX_PIECES} modules, each turn counted, and {MAX_ASSETS} assets");
            return Err(Error::invalid("options.modules", detail));
        }
        let [air, spawn, border] = with_role.map(|module| pieces.partition_point(|piece| piece.module < module) as u8);
        let module_set = Self { modules: modules.clone(), pieces, air, spawn, border };
        let ambiguous =
            (0..).zip(&module_set.pieces).find(|(index, piece)| module_set.piece(&piece.token) != Ok(*index));
        if let Some((_, Piece { module, token, .. })) = ambiguous {
            let detail =
                format!("{} would mean both a turn of this module and another module; rename one", quoted(token));
            return Err(Error::invalid(format!("options.modules[{module}]"), detail));
        }
        Ok(module_set)
    }

    fn first_turn(&self, module: usize) -> usize {
        self.pieces.partition_point(|piece| piece.module < module)
    }

    /// The piece a quarter turn anticlockwise.
    pub fn turned(&self, piece: usize) -> usize {
        let first = self.first_turn(self.pieces[piece].module);
        if self.pieces[piece].facing.is_some() { first + (piece - first + 1) % 4 } else { piece }
    }

    /// A module's name, and for one that turns, how many quarter turns anticlockwise from facing right.
    pub fn name(&self, piece: usize) -> String {
        let Piece { module, facing, .. } = self.pieces[piece];
        let name = &self.modules[module].name;
        facing.map_or_else(|| name.clone(), |_| format!("{name} {}", piece - self.first_turn(module)))
    }

    /// The piece for a module's name or symbol, with an arrow if it turns. Nothing, or `.`, is air.
    pub fn piece(&self, token: &str) -> Result<u8> {
        let named = |typed: &str| {
            let exact =
                self.modules.iter().position(|module| module.symbol.as_deref() == Some(typed) || module.name == typed);
            exact.or_else(|| self.modules.iter().position(|module| input::same_name(typed, &module.name)))
        };
        let turned = |(turns, &(_, arrow)): (usize, &(Side, char))| {
            let first = self.first_turn(named(token.strip_suffix(arrow)?)?);
            Some(first + if self.pieces[first].facing.is_some() { turns } else { 0 })
        };
        let plain = named(token).map(|module| self.first_turn(module));
        match plain.or_else(|| FACINGS.iter().enumerate().find_map(turned)) {
            Some(piece) => Ok(piece as u8),
            None if matches!(token, "" | ".") => Ok(self.air),
            None => Err(Error::unknown("module", token, self.pieces.iter().map(|piece| piece.token.as_str()))),
        }
    }
}

fn find_or_add(modules: &mut Vec<Module>, role: Role, name: &str, symbol: &str) -> Result<usize> {
    let holders: Vec<_> = (0..modules.len()).filter(|&index| modules[index].role == Some(role)).collect();
    if let Some(second) = holders.get(1) {
        let detail = format!("two modules have the role `{name}`; keep it on one");
        return Err(Error::invalid(format!("options.modules[{second}].role"), detail));
    }
    let is_named = |module: &Module| module.role.is_none() && input::same_name(&module.name, name);
    let index = holders.first().copied().or_else(|| modules.iter().position(is_named)).unwrap_or(modules.len());
    if index == modules.len() {
        let symbol =
            Some(symbol.to_owned()).filter(|symbol| modules.iter().all(|other| other.symbol.as_ref() != Some(symbol)));
        let height = if role == Role::Border { 2 } else { 0 };
        let name = name.to_owned();
        modules.push(Module { name, symbol, height, stairs: false, rotatable: false, role: None, assets: Vec::new() });
    }
    modules[index].role = Some(role);
    Ok(index)
}

fn check(modules: &[Module], index: usize) -> Result<()> {
    let module = &modules[index];
    for (field, word) in [("name", Some(&module.name)), ("symbol", module.symbol.as_ref())] {
        let Some(word) = word else { continue };
        let is_taken = modules[..index].iter().any(|other| other.name == *word || other.symbol.as_ref() == Some(word));
        if is_taken || !is_word(word) {
            let detail = format!("{} is taken, or is not one word of 1 to 32 characters; choose another", quoted(word));
            return Err(Error::invalid(field, detail));
        }
    }
    within("height", module.height, usize::from(module.stairs)..=MAX_HEIGHT)?;
    if module.role.is_some() && (module.stairs || module.rotatable) {
        return Err(Error::invalid("role", "air, spawn and border do not turn; leave out `stairs` and `rotatable`"));
    }
    for (index, Asset { name, colour, weight }) in module.assets.iter().enumerate() {
        let has_weight = weight.is_none_or(|weight| weight > 0.0 && Tiles::check_weight(weight).is_ok());
        if !(is_word(name) && has_weight && colour.as_ref().is_none_or(|colour| named_colour(colour).is_some())) {
            let detail =
                "an asset has a `name` of one word, a `colour` like #86b261, and a `weight` of 0.000001 to 1000000";
            return Err(Error::invalid(format!("assets[{index}]"), detail));
        }
    }
    Ok(())
}

fn is_word(text: &str) -> bool {
    (1..=32).contains(&text.chars().count())
        && !text.contains(|c: char| c.is_whitespace() || c.is_control() || c == ',')
}
