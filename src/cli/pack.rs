//! `puzzlewave generate --count`: a pack, with a progress bar.

use std::path::Path;

use super::files::{self, Output};
use super::progress;
use crate::formats::collection_entry;
use crate::level::{Error, Format, Result, View};
use crate::registry::Registry;
use crate::service::{Pack, Settings};
use crate::wfc::Budget;

/// Pictures go to numbered files in the folder `output`, and other formats one after another.
pub fn write(
    mut pack: Pack,
    (format, view): (Format, View),
    output: Option<&Path>,
    settings: &Settings,
    registry: &Registry,
) -> Result<()> {
    let folder = match (format, output) {
        (Format::Svg | Format::Png, None) => {
            return Err(Error::invalid("output", "each picture needs a file; name a folder with --output"));
        }
        (Format::Svg | Format::Png, Some(folder)) => Some(files::make_folder(folder)?),
        _ => None,
    };
    let bar = progress::bar(pack.count, "levels");
    let mut together = Output::new(output);
    while let Some(planned) = pack.next_job(registry, &mut Budget::unlimited())? {
        let made = planned.generate(&mut settings.resolve_limits(planned.limits)?.budget());
        let new = made.and_then(|level| Ok(pack.accept(&level.json)?.then_some(level.json)));
        let Some(level) =
            new.map_err(|error| error.about(format!("after {} of {} levels", pack.delivered(), pack.count)))?
        else {
            continue;
        };
        let bytes = planned.ruleset.render(&level, format, view, &mut Budget::unlimited())?;
        let is_read = match folder {
            Some(folder) => {
                Output::new(Some(&folder.join(format!("{:04}.{format}", pack.delivered())))).write(&bytes)?
            }
            None => bar.suspend(|| together.write(&collection_entry(format, pack.delivered(), &bytes)))?,
        };
        if !is_read {
            break;
        }
        bar.inc(1);
    }

    Ok(())
}
