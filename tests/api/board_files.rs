//! Boards as people bring them: from spreadsheets, chats and other programs' collections.

use puzzlewave::Generator;
use serde_json::{Value, json};

use crate::harness::{Server, run};

struct Solved {
    lines: Vec<Value>,
    message: String,
    is_success: bool,
}

impl Solved {
    fn each(&self, field: &str) -> Value {
        self.lines.iter().map(|line| line[field].clone()).collect()
    }
}

fn solve_file(content: impl AsRef<[u8]>, flags: &[&str]) -> Solved {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, content).unwrap();
    let output = run(&[&["solve", file.path().to_str().unwrap()], flags].concat());
    let lines = String::from_utf8(output.stdout).unwrap();
    Solved {
        lines: lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect(),
        message: String::from_utf8(output.stderr).unwrap(),
        is_success: output.status.success(),
    }
}

fn solve(generator: &Generator, ruleset: &str, board: &str) -> Result<String, String> {
    generator.solve(&json!({"ruleset": ruleset, "board": board}).to_string()).map_err(|error| error.detail)
}

fn assert_alike(ruleset: &str, clean: &str, forms: &[&str]) {
    let generator = Generator::new();
    let expected = solve(&generator, ruleset, clean).unwrap();
    assert!(!expected.contains(r#""solutions":"none""#), "{clean}");
    for form in forms {
        assert_eq!(solve(&generator, ruleset, form).as_ref(), Ok(&expected), "{form}");
    }
}

#[test]
fn spreadsheets_are_read_in_every_dialect() {
    let flow = [
        "A,,\n,,\nA,B,B",
        "A;;\r\n;;\r\nA;B;B\r\n",
        "A\t\t\n\t\t\nA\tB\tB",
        "sep=;\n\"A\";\"\";\"\"\n;;\n\"A\";\"B\";\"B\"",
        "A,.,.,\n.,.,.,\nA,B,B,\n,,,",
        "3 3\nA,,,\n,,,\nA,B,B,",
        "Monday's board,,\nA,,\n,,\nA,B,B",
    ];
    assert_alike("flow", "A..\n...\nABB", &flow);
    assert_alike("nurikabe", "...\n.1.\n...", &[",,\n,1,\n,,", ";;\n;1;\n;;", "\t\t\n\t1\t\n\t\t"]);
    assert_alike("strimko", "A1 B.\nA. B.", &["A1;B.;\nA.;B.;", "\"A1\",\"B.\"\n\"A.\",\"B.\""]);
    assert_alike("maze", "@--\n---\n--D", &["@,,\n,,\n,,D"]);
    let refusal = solve(&Generator::new(), "flow", "A,,,\n,,,\nA,B,B,").unwrap_err();
    assert!(refusal.contains("`3 3` or `4 3`"), "{refusal}");
}

#[test]
fn titles_and_comments_are_skipped_but_holes_and_typos_are_not() {
    let forms = [
        "# made at home\n#A.A\nB..B",
        "Easy\n#A.A\nB..B\nAuthor: Ann",
        "// one\nLevel 1\n-------\n#A.A ; top\nB..B",
        "####\n# Level one\n####\n#A.A\nB..B",
        "# a note\n#\u{a0}A . A\nB . . B",
    ];
    assert_alike("flow", "#A.A\nB..B", &forms);
    assert_alike("nurikabe", "# # #\n# 1 ?\n? ? ?", &["# walls on top\n# # #\n# 1 ?\n? ? ?"]);
    let generator = Generator::new();
    assert!(solve(&generator, "nurikabe", "? q ?\n? 1 ?\n? ? ?").unwrap_err().contains("`q`"));
    assert!(solve(&generator, "nurikabe", "...\n.1.\n...\n\n...\n.1.\n...").unwrap_err().contains("2 boards"));
}

#[test]
fn links_are_read_as_they_are_shared() {
    let forms = [
        "https://puzz.link/p?nurikabe_play/3/2/2k",
        "<https://pzv.jp/p.html?nurikabe%2F3%2F2%2F2k=&fbclid=a>",
        "Try this (https://puzz.link/p?nurikabe/3/2/2k).",
        "https://puzz.link/p?nurikabe/3/2/2k.",
        "A small one\n[puzz.link/p?nurikabe/3/2/2k](https://puzz.link/p?nurikabe/3/2/2k)",
        "https://example.org/out?to=https%3A%2F%2Fpuzz.link%2Fp%3Fnurikabe%252F3%252F2%252F2k&from=chat",
        "https://puzz.link/p?type=editor&pzprv3/nurikabe/2/3/2%20.%20%23%20/.%20.%20.%20//",
        "pzprv3\nnurikabe\n2\n3\n2 . . \n. . . \n",
    ];
    assert_alike("nurikabe", "2..\n...", &forms);
    for cut in ["nurikabe/3/2/2g.", "https://puzz.link/p?nurikabe/3/2/2g\nj"] {
        assert!(solve(&Generator::new(), "nurikabe", cut).unwrap_err().contains("cut short"), "{cut}");
    }
}

#[test]
fn a_question_mark_clue_is_an_island_of_any_size() {
    let board = json!({"width": 3, "height": 1, "clues": [{"x": 0, "y": 0}, {"x": 2, "y": 0, "size": 1}]});
    assert_alike("nurikabe", "*.1", &["nurikabe/3/1/.g1", &board.to_string()]);
    let server = Server::start(&[]);
    let request = json!({"ruleset": "nurikabe", "board": "*..1", "solution": {"rows": ["..#."]}});
    assert_eq!(server.post("/v1/check", &request).json()["valid"], true);
    let request = json!({"ruleset": "nurikabe", "board": board});
    assert_eq!(server.post("/v1/hint", &request).json()["progress"]["rows"], json!([".#."]));
}

#[test]
fn solve_never_guesses_the_game() {
    let both = solve_file("1.1", &[]);
    assert!(both.message.contains("--ruleset flow or --ruleset nurikabe"), "{}", both.message);
    assert_eq!(solve_file("1.1\n2.2", &[]).each("ruleset"), json!(["flow"]));
    for (text, blamed) in [
        ("A..A\nB...", "read as flow"),
        ("3...\n..2.\n1..", "read as nurikabe"),
        ("A1 B.\nA. B", "read as strimko"),
        ("######\n#@$..#\n######", "1 boxes and 2 targets"),
        ("https://puzz.link/p?nurikabe/2/1/111", "more cells"),
        ("https://puzz.link/p?sudoku/4/4/1u", "no ruleset reads"),
    ] {
        let message = solve_file(text, &[]).message;
        assert!(message.contains(blamed), "{text}: {message}");
    }
}

#[test]
fn legacy_bytes_matter_only_in_a_board() {
    assert!(solve_file(b"Caf\xe9 cr\xe8me\nA..A\nB..B", &[]).is_success);
    assert!(solve_file(b"A..A\n\xe9..\xe9", &["--ruleset", "flow"]).message.contains("line 2 is not UTF-8"));
    assert!(solve_file(b"#####\n#@$\xe9#\n#####", &[]).message.contains("line 2 is not UTF-8"));
}

#[test]
fn a_tab_is_as_wide_as_the_walls_show() {
    let clean = "        ####\n#########  #\n#@$.       #\n############";
    assert_alike("sokoban", clean, &[&clean.replacen("        ", "\t", 1)]);
}

#[test]
fn each_level_of_a_collection_gets_a_line() {
    let sok = b"::::::::\n:: Set ::\n\nFirst\n#####\n#@$.#\n#####\nSolution\nR\n\nCaf\xe9\n\n#####\n#@$ #\n#####\n\n\
                ; Third\n######\n#@$ .#\n######\nAuthor: Ann\n";
    let solved = solve_file(sok, &[]);
    assert_eq!(solved.each("title"), json!(["First", "Café", "Third"]));
    assert_eq!(solved.each("number"), json!([1, 2, 3]));
    assert_eq!(solved.each("code"), json!([null, "invalid_request", null]));
    assert!(!solved.is_success && solved.message.contains("1 of 3 levels"), "{}", solved.message);

    let slc = b"<?xml version='1.0' encoding='windows-1251'?><SokobanLevels><LevelCollection>\
                <Level Id='\xc4\xe0'><L>#####</L><L>#@$.#</L><L>#####</L></Level>\
                <Level Id='2'><L>#####</L><L>#.$@#</L><L>#####</L></Level></LevelCollection></SokobanLevels>";
    assert_eq!(solve_file(slc, &[]).each("title"), json!(["Да", "2"]));
    let deep = format!("<?xml version='1.0'?>{}", "<a>".repeat(100_000));
    assert!(solve_file(deep, &[]).message.contains("32 deep"));

    let links = solve_file("One: https://puzz.link/p?numlin/3/1/1g1\nhttps://puzz.link/p?nurikabe/3/1/1g1\n", &[]);
    assert_eq!(links.each("ruleset"), json!(["flow", "nurikabe"]));
    assert_eq!(links.each("title"), json!(["One", null]));
}

#[test]
fn solve_reads_back_every_pack() {
    for (ruleset, size, format) in [
        ("flow", "5", "json"),
        ("flow", "5", "puzzlink"),
        ("flow-bridges", "6", "text"),
        ("strimko", "4", "text"),
        ("nurikabe", "6", "text"),
        ("nurikabe", "8x4", "text"),
        ("yin-yang", "6", "text"),
        ("field", "6", "text"),
        ("sokoban", "6", "text"),
        ("sokoban", "6", "xsb"),
    ] {
        let job = ["generate", "--ruleset", ruleset, "--size", size, "--seed", "1", "--count", "2", "--format", format];
        let solved = solve_file(run(&job).stdout, &[]);
        assert!(solved.is_success, "{ruleset} as {format}: {}", solved.message);
        assert_eq!(solved.each("number"), json!([1, 2]), "{ruleset} as {format}");
        assert!(solved.lines.iter().all(|line| line["solutions"] != "none"), "{ruleset} as {format}");
        if format == "xsb" {
            assert_eq!(solved.each("title"), json!(["Level 1", "Level 2"]));
        }
    }
}

#[test]
fn xsb_has_an_outer_wall_and_the_moves() {
    let server = Server::start(&[]);
    let path = "/v1/levels?ruleset=sokoban&seed=1";
    let moves = server.get(path).json()["solution"]["moves"].as_str().unwrap().to_owned();
    let board = server.get(&format!("{path}&format=xsb")).text();
    let rows: Vec<_> = board.lines().collect();
    assert!(rows.iter().all(|row| row.starts_with('#') && row.ends_with('#') && !row.contains('-')), "{board}");
    assert!([rows[0], rows[rows.len() - 1]].iter().all(|row| row.replace('#', "").is_empty()), "{board}");
    assert_eq!(server.get(&format!("{path}&format=xsb&view=solution")).text(), format!("{board}Solution: {moves}\n"));
    let request = json!({"ruleset": "sokoban", "board": board, "solution": moves});
    assert_eq!(server.post("/v1/check", &request).json()["valid"], true);
    let plain = server.send("GET", path, &[("accept", "text/plain")], b"").text();
    assert_eq!(plain, server.get(&format!("{path}&format=text")).text());
    server.get("/v1/levels?ruleset=maze&format=xsb").refuses("format", "no xsb format");
}

#[test]
fn a_level_may_have_a_fence_or_a_comment_round_it() {
    let request = json!({"ruleset": "sokoban", "board": "@$-."});
    for pasted in [format!("```json\n{request}\n```\n"), format!("// From the forum\n{request:#}\n")] {
        assert_eq!(solve_file(pasted, &[]).lines[0]["solution"]["moves"], "RR");
    }
}
