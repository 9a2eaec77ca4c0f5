//! Which game a board written as text is of.

use crate::formats::puzzlink;
use crate::level::{Error, quoted};
use crate::registry::{Registry, Ruleset};

/// Of each family that can read `text`, the first ruleset that can. The others are variants of it.
pub fn readers<'a>(text: &str, registry: &'a Registry) -> Vec<&'a Ruleset> {
    let mut readers = Vec::<&Ruleset>::new();
    for ruleset in registry.newest() {
        let is_variant = readers.iter().any(|reader| reader.description.family == ruleset.description.family);
        if !is_variant && can_read(ruleset, text) {
            readers.push(ruleset);
        }
    }
    readers
}

pub fn can_read(ruleset: &Ruleset, text: &str) -> bool {
    ruleset.solver().is_ok_and(|solver| solver.recognises(text).is_ok())
}

/// Why the game that `text` looks most like cannot read it.
pub fn likeliest_error(text: &str, registry: &Registry) -> Error {
    let mut best = None::<(f64, &Ruleset)>;
    for ruleset in registry.newest() {
        let Ok(solver) = ruleset.solver() else { continue };
        let resemblance = solver.resemblance(text);
        if best.is_none_or(|(highest, _)| resemblance > highest) {
            best = Some((resemblance, ruleset));
        }
    }
    let Some((resemblance, ruleset)) = best else { return unnamed() };
    let Err(error) = ruleset.solver().and_then(|solver| solver.recognises(text)) else { return unnamed() };
    if !puzzlink::is_link(text) {
        return error.about(format!("read as {} (see --ruleset)", ruleset.name()));
    }
    match puzzlink::kind(text) {
        Some(kind) if resemblance == 0.0 => {
            let detail =
                format!("the link is to a {} puzzle, which no ruleset reads; give another link", quoted(&kind));
            Error::invalid("board", detail)
        }
        _ => error,
    }
}

pub fn unnamed() -> Error {
    Error::invalid("ruleset", "the file does not say which game this is; name it with --ruleset")
}

pub fn ambiguous(readers: &[&Ruleset]) -> Error {
    let flags: Vec<_> = readers.iter().map(|ruleset| format!("--ruleset {}", ruleset.name())).collect();
    Error::invalid("ruleset", format!("the board fits more than one game; say which with {}", flags.join(" or ")))
}
