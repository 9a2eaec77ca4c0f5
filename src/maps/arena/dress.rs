//! The second WFC, which gives each greyblock an asset of its own module.

use super::board::Dressed;
use super::modules::{Asset, ModuleSet};
use super::plan::Plan;
use crate::formats::Colour;
use crate::formats::raster::{colour_name, named_colour};
use crate::level::{Code, Error, Result, input, within};
use crate::wfc::{Budget, Model, Outcome, Random, Search, Topology, Weights, bits};

const MAX_AVOIDED: usize = 1024;

/// The assets of every module, and which of them may not be adjacent.
pub struct AssetRules {
    /// Each with its module.
    assets: Vec<(usize, Asset)>,
    /// For each asset, the set of those that it may not touch.
    avoided: Vec<Vec<u64>>,
}

impl AssetRules {
    pub fn new(module_set: &ModuleSet, avoid: &[[String; 2]]) -> Result<Self> {
        let mut assets = Vec::new();
        for (index, module) in module_set.modules.iter().enumerate() {
            let itself =
                module.assets.is_empty().then(|| Asset { name: module.name.clone(), colour: None, weight: None });
            assets.extend(module.assets.iter().cloned().chain(itself).map(|asset| (index, asset)));
        }
        let mut avoided = vec![bits::set_of(assets.len(), []); assets.len()];
        within("options.avoid", avoid.len(), 0..=MAX_AVOIDED)?;
        for (index, pair) in avoid.iter().enumerate() {
            let names = || assets.iter().map(|(_, asset)| asset.name.as_str());
            let find = |typed: &str| {
                let found: Vec<_> =
                    (0..assets.len()).filter(|&asset| input::same_name(typed, &assets[asset].1.name)).collect();
                let unknown = || Error::unknown("asset", typed, names()).at(format!("options.avoid[{index}]"));
                if found.is_empty() { Err(unknown()) } else { Ok(bits::set_of(assets.len(), found)) }
            };
            let sets = [find(pair[0].trim())?, find(pair[1].trim())?];
            for (own, others) in [(&sets[0], &sets[1]), (&sets[1], &sets[0])] {
                for asset in bits::members(own) {
                    avoided[asset].iter_mut().zip(others).for_each(|(word, others)| *word |= others);
                }
            }
        }
        Ok(Self { assets, avoided })
    }
}

pub fn dress(plan: &Plan, layout: &[u8], random: &mut Random, budget: &mut Budget) -> Result<Dressed> {
    let AssetRules { assets, avoided } = &plan.asset_rules;
    let model = Model::from_rule(assets.len(), 2, |_, first, second| !bits::contains(&avoided[first], second));
    let topology = Topology::grid(&[plan.size.width, plan.size.height], false);
    let weights: Vec<_> = assets.iter().map(|(_, asset)| asset.weight.unwrap_or(1.0)).collect();
    let mut search = Search::new(&model, &topology, Weights::new(&weights));
    for (cell, &piece) in layout.iter().enumerate() {
        let module = plan.module_set.pieces[usize::from(piece)].module;
        search.allow(cell, &bits::set_of(assets.len(), (0..assets.len()).filter(|&asset| assets[asset].0 == module)));
    }
    if search.collapse(random, budget)? != Outcome::Collapsed {
        let detail = "the layout cannot be dressed; give each module an asset that `avoid` does not name";
        return Err(Error::new(Code::Unsatisfiable, detail).at("options.avoid"));
    }
    let colour = |(module, asset): &(usize, Asset)| {
        let written = asset.colour.as_deref().unwrap_or(Colour::numbered(module + 10).fill);
        colour_name(named_colour(written).unwrap_or_default())
    };
    Ok(Dressed {
        legend: assets.iter().map(|(_, asset)| asset.name.clone()).collect(),
        colours: assets.iter().map(colour).collect(),
        cells: search.patterns().chunks(plan.size.width).map(<[_]>::to_vec).collect(),
    })
}
