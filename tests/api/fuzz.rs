//! Mutates good input to each parser of ours. Whatever comes, the answer is a result or a caller's
//! error: never a panic, and never an internal error. `PROPTEST_CASES=1000000 cargo test fuzz` goes on for longer.

use std::sync::LazyLock;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{Value, json};

use puzzlewave::{Code, Error, Format, Generator, View};

static GENERATOR: LazyLock<Generator> = LazyLock::new(Generator::new);

const SPLINTERS: &[&str] = &[
    "",
    "0",
    "1",
    "9",
    "255",
    "65536",
    "18446744073709551616",
    "-",
    "+",
    ".",
    "e9",
    " ",
    "\n",
    "\r",
    "\t",
    "\0",
    "é",
    "×",
    "𝟗",
    "\u{feff}",
    "\u{2028}",
    "\u{a0}",
    "#",
    "@",
    "$",
    "*",
    "(",
    ")",
    "|",
    ";",
    ",",
    "/",
    "?",
    "%",
    "\"",
    "<",
    ">",
    "&",
    "x",
    "z",
    "A",
    "D",
];

fn mutated(seeds: &'static [&'static str]) -> impl Strategy<Value = String> {
    let edit = (any::<Index>(), 0_usize..4, select(SPLINTERS), any::<Option<Index>>());
    (select(seeds), vec(edit, 1..5)).prop_map(|(seed, edits)| {
        let mut text: Vec<_> = seed.chars().collect();
        for (at, cut, splinter, copied) in edits {
            let at = at.index(text.len() + 1);
            let put: Vec<_> = match copied {
                Some(from) => text[from.index(text.len() + 1)..].iter().copied().take(1 + cut * cut).collect(),
                None => splinter.chars().collect(),
            };
            text.splice(at..(at + cut / 2).min(text.len()), put);
        }
        text.into_iter().collect()
    })
}

/// The limits are low, so that no case is slow.
fn holds<T>(mut request: Value, work: impl FnOnce(&Generator, &str) -> Result<T, Error>) {
    request["limits"] = json!({"timeout_ms": 5, "max_backtracks": 200});
    if let Err(error) = work(&GENERATOR, &request.to_string()) {
        assert!(error.code != Code::Internal && !error.detail.is_empty(), "{error:?}");
    }
}

fn make(job: Value) {
    holds(job, |generator, job| generator.generate(job)?.render(Format::Svg, View::Solution));
}

fn json_or_text(text: String) -> Value {
    serde_json::from_str(&text).unwrap_or(text.into())
}

const TILESET: &str = r#"<set unique="False"><tiles><tile name="a" symmetry="L" weight="0.5"/><tile name="b" symmetry="X"/></tiles>
<neighbors><neighbor left="a 1" right="b"/><neighbor left="b" right="b 0"/></neighbors><subsets><subset name="s"><tile name="b"/></subset></subsets></set>"#;
const DEFINITION: &str = r#"{"tiles": [{"name": "a", "sockets": ["x", "y", "x", "x"], "turns": true, "weight": 2}, {"name": "b"}],
"neighbors": [{"left": "a 1", "right": "b"}], "example": [["a 2", "b"], ["b", "b"]]}"#;

proptest! {
    #[test]
    fn sizes(size in mutated(&["9", "9x7", " 12 X 4.0 ", r#"{"width": 9, "height": 7}"#])) {
        let size = json_or_text(size);
        for name in ["flow", "maze", "nurikabe"] {
            holds(json!({"ruleset": name, "size": size}), Generator::generate);
        }
    }

    #[test]
    fn boards_as_text(
        board in mutated(&["A..A\nB..B", "3 3\n. A .\nB + B\n# A #", "2??\n?#?\nx?1", "A1 B. B.\nA. C3 B.\nC. A. C.", "3o?\n???"]),
        ruleset in select(&["flow", "flow-bridges", "nurikabe", "nurikabe-orb", "yin-yang", "strimko"][..]),
    ) {
        holds(json!({"ruleset": ruleset, "board": board}), Generator::hint);
    }

    #[test]
    fn xsb_and_lurd(
        board in mutated(&["; 1\n #####\n##@$.#\n# *  #\n######\nTitle: x", "6#|#@$-.#|2(3#)", "@-#\n--D"]),
        moves in mutated(&["rR", "2(rl)D"]),
        ruleset in select(&["sokoban", "maze"][..]),
    ) {
        holds(json!({"ruleset": ruleset, "board": board}), Generator::solve);
        holds(json!({"ruleset": ruleset, "board": board, "progress": moves}), Generator::hint);
    }

    #[test]
    fn puzzlink(
        link in mutated(&["nurikabe/5/5/l4g4m4g4l", "numlin/5/5/1i2342k1l3i4", "yinyang/6/6/f00926a00916", "nurikabe/9/9/-10z+100"]),
        ruleset in select(&["flow", "nurikabe", "yin-yang"][..]),
    ) {
        holds(json!({"ruleset": ruleset, "board": format!("https://puzz.link/p?{link}")}), Generator::solve);
    }

    #[test]
    fn tilesets(tileset in mutated(&[TILESET, DEFINITION])) {
        let tileset = json_or_text(tileset);
        make(json!({"ruleset": "tiled", "size": 3, "seed": 1, "options": {"tileset": tileset}}));
    }

    #[test]
    fn examples(frames in mutated(&["@-D -@D\n--- ---\n#-- #--"]), grid in mutated(&[". . .\n. S .\n. a> 1\n. . ."])) {
        make(json!({"ruleset": "spacetime", "size": 3, "seed": 1, "options": {"examples": frames, "steps": 5}}));
        make(json!({"ruleset": "arena", "size": 8, "seed": 1, "options": {"examples": grid, "epochs": 1, "population": 2}}));
    }
}
