//! Revision 2 of `dungeon`. Where a fault is measured, revision 1 shows that the measure finds it.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use serde_json::{Value, json};

use crate::harness::{Server, with};

type Point = (i64, i64);

const STEPS: [Point; 4] = [(1, 0), (0, 1), (-1, 0), (0, -1)];

struct Dungeon {
    level: Value,
    width: i64,
    height: i64,
    rows: Vec<String>,
}

impl Dungeon {
    fn new(server: &Server, job: Value) -> Self {
        let level = server.job(&with(&json!({"ruleset": "dungeon", "limits": {"timeout_ms": 30000}}), job)).json();
        let rows: Vec<String> = serde_json::from_value(level["board"]["rows"].clone()).unwrap();
        Self { width: rows[0].len() as i64, height: rows.len() as i64, rows, level }
    }

    /// Wall outside the map.
    fn at(&self, (x, y): Point) -> u8 {
        self.rows.get(y as usize).and_then(|row| row.as_bytes().get(x as usize)).copied().unwrap_or(b'#')
    }

    fn is_floor(&self, point: Point) -> bool {
        self.at(point) != b'#'
    }

    fn points(&self) -> impl Iterator<Item = Point> {
        (0..self.height).flat_map(|y| (0..self.width).map(move |x| (x, y)))
    }

    fn all(&self, symbol: u8) -> Vec<Point> {
        self.points().filter(|&point| self.at(point) == symbol).collect()
    }

    fn neighbours(&self, (x, y): Point) -> Vec<Point> {
        STEPS.into_iter().map(|(dx, dy)| (x + dx, y + dy)).filter(|&next| self.is_floor(next)).collect()
    }

    fn dead_ends(&self) -> usize {
        self.points().filter(|&point| self.is_floor(point) && self.neighbours(point).len() < 2).count()
    }

    fn steps_from(&self, start: Point) -> BTreeMap<Point, u64> {
        let mut steps = BTreeMap::from([(start, 0)]);
        let mut queue = VecDeque::from([start]);
        while let Some(point) = queue.pop_front() {
            let further = steps[&point] + 1;
            for next in self.neighbours(point) {
                steps.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    further
                });
            }
        }
        steps
    }

    /// The longest straight line with wall all along one side, and floor all along the other.
    fn longest_face(&self) -> usize {
        let length = |(x, y): Point, (dx, dy): Point| {
            let along = (0..).map(|step| (x + step * dy, y + step * dx));
            along.take_while(|&(x, y)| self.is_floor((x, y)) && !self.is_floor((x + dx, y + dy))).count()
        };
        self.points().flat_map(|point| STEPS.map(|step| length(point, step))).max().unwrap()
    }

    /// The ends of corridors that are two cells wide, and run at least four cells straight at the map's edge.
    fn wide_ends_at_edge(&self) -> usize {
        let is_end = |&((x, y), (dx, dy)): &(Point, Point)| {
            let at = |ahead: i64, across: i64| (x + ahead * dx + across * dy, y + ahead * dy + across * dx);
            let row = |ahead| [-1, 0, 1, 2].map(|across| self.is_floor(at(ahead, across)));
            let (far_x, far_y) = at(6, 0);
            let is_near_edge = !(0..self.width).contains(&far_x) || !(0..self.height).contains(&far_y);
            is_near_edge && row(1)[1..3] == [false; 2] && (-3..=0).all(|ahead| row(ahead) == [false, true, true, false])
        };
        self.points().flat_map(|point| STEPS.map(|step| (point, step))).filter(is_end).count()
    }

    #[track_caller]
    fn assert_sound(&self) {
        let shown = format!("{}\n{}", self.level["job"], self.rows.join("\n"));
        assert_eq!(self.level["job"]["revision"], 2);
        let floor: Vec<_> = self.points().filter(|&point| self.is_floor(point)).collect();
        let is_inner = |&(x, y): &Point| x > 0 && y > 0 && x < self.width - 1 && y < self.height - 1;
        assert!(floor.iter().all(is_inner) && self.dead_ends() == 0, "{shown}");
        let [entrances, exits, doors] = [b'<', b'>', b'+'].map(|symbol| self.all(symbol));
        assert!(entrances.len() == 1 && exits.len() == 1, "{shown}");
        let steps = self.steps_from(entrances[0]);
        assert_eq!(steps.len(), floor.len(), "{shown}");
        assert_eq!(self.level["stats"]["path_length"], steps[&exits[0]]);
        assert!(2 * steps[&exits[0]] as i64 >= self.width.max(self.height), "{shown}");
        assert_eq!(self.level["stats"]["doors"], doors.len());
        for door in doors {
            let is_framed = matches!(self.neighbours(door)[..], [one, other] if one.0 == other.0 || one.1 == other.1);
            assert!(is_framed, "{door:?} in {shown}");
        }
    }
}

fn sample(name: &str) -> Value {
    let path = format!("{}/config/rulesets/samples/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap().lines().collect()
}

#[test]
fn every_style_and_size_is_one_piece_with_no_dead_end() {
    let server = Server::start(&[]);
    for style in ["ruins", "crypt", "village", "caves"] {
        for (seed, size) in ["12x12", "12x12", "13x90", "90x12", "40x30"].into_iter().enumerate() {
            Dungeon::new(&server, json!({"size": size, "seed": seed, "options": {"styles": [style]}})).assert_sound();
        }
    }
    Dungeon::new(&server, json!({"size": 96, "seed": 1})).assert_sound();
    assert!(Dungeon::new(&server, json!({"revision": 1, "seed": 1})).dead_ends() > 0);
}

#[test]
fn caves_show_no_straight_seam_or_edge() {
    let server = Server::start(&[]);
    for seed in 0..5 {
        let [old, new] = [1, 2].map(|revision| {
            let job = json!({"revision": revision, "seed": seed, "options": {"styles": ["caves", ["."]]}});
            Dungeon::new(&server, job).longest_face()
        });
        assert!(new <= 14 && old > 14, "seed {seed}: {old} and {new} cells");
    }
}

#[test]
fn segments_are_irregular_and_their_bounds_are_tight() {
    let dungeon = Dungeon::new(&Server::start(&[]), json!({"size": "90x50", "seed": 3}));
    let board = &dungeon.level["board"];
    let mut styles = BTreeSet::new();
    for (index, segment) in board["segments"].as_array().unwrap().iter().enumerate() {
        let is_member = |&(x, y): &Point| board["segment_map"][y as usize][x as usize] == index;
        let (xs, ys): (Vec<_>, Vec<_>) = dungeon.points().filter(is_member).unzip();
        let [[x, width], [y, height]] = [&xs, &ys].map(|values| {
            let least = *values.iter().min().unwrap();
            [least, values.iter().max().unwrap() + 1 - least]
        });
        assert_eq!(*segment, json!({"x": x, "y": y, "width": width, "height": height, "style": segment["style"]}));
        assert!(10 * (xs.len() as i64) < 9 * width * height, "{segment} is nearly a rectangle");
        styles.insert(segment["style"].as_u64());
    }
    assert_eq!(styles.len(), 4);
}

#[test]
fn samples_whose_corridors_never_end_still_make_dungeons() {
    let server = Server::start(&[]);
    let wide_stripes = json!(["###..###"]);
    let stripes = [".", ",", "#.", "####.####", "###..###"].map(|row| json!({"rows": [row]}));
    let grid_of_rooms = json!(["#####", "#,,,#", "#,,,#", "#,,,#"]);
    for style in stripes.into_iter().chain([grid_of_rooms, sample("crypt")]) {
        for size in ["12x12", "40x20"] {
            Dungeon::new(&server, json!({"size": size, "seed": 1, "options": {"styles": [style]}})).assert_sound();
        }
    }
    for seed in 0..3 {
        let [old, new] = [1, 2].map(|revision| {
            let options = json!({"styles": [wide_stripes, ["##..#"]]});
            Dungeon::new(&server, json!({"revision": revision, "seed": seed, "options": options}))
        });
        new.assert_sound();
        assert!(old.wide_ends_at_edge() > 0 && new.wide_ends_at_edge() == 0, "{}", new.rows.join("\n"));
    }
}

#[test]
fn a_style_is_the_same_in_every_form() {
    let server = Server::start(&[]);
    let rows_of = |style: Value| {
        let dungeon = Dungeon::new(&server, json!({"size": "40x20", "seed": 1, "options": {"styles": [style]}}));
        assert_eq!(server.job(&dungeon.level["job"]).json(), dungeon.level);
        dungeon.rows
    };
    assert_eq!(rows_of(json!(" Crypt")), rows_of(sample("dungeon/crypt")));
    let rows = [".......", ".#####.", ".#,,,#.", ".#,,,+.", ".#,,,#.", ".#####.", "......."];
    let word = |symbol| ["wall", "Floor", "inside", "door"]["#.,+".find(symbol).unwrap()];
    let words: Vec<Vec<_>> = rows.iter().map(|row| row.chars().map(word).collect()).collect();
    let clean = rows_of(json!(rows));
    assert!(clean.concat().contains('+'));
    assert_eq!(rows_of(json!(words)), clean);
    assert_eq!(rows_of(json!(rows.join("\r\n") + "\r\n")), clean);
}

#[test]
fn a_finished_dungeon_can_be_a_style() {
    let server = Server::start(&[]);
    let first = Dungeon::new(&server, json!({"size": "30x20", "seed": 1, "options": {"styles": ["crypt"]}}));
    Dungeon::new(&server, json!({"size": "30x20", "seed": 2, "options": {"styles": [first.rows]}})).assert_sound();
}

#[test]
fn a_style_that_cannot_be_used_is_named() {
    let server = Server::start(&[]);
    let reply = |styles| server.job(&json!({"ruleset": "dungeon", "size": 12, "options": {"styles": styles}}));
    reply(json!([])).refuses("options.styles", "1 to 16");
    reply(json!(["caves", "cript"])).refuses("options.styles[1]", "`crypt`");
    reply(json!([["##", "##"]])).refuses("options.styles[0]", "all wall");
    reply(json!([["#.", ".x"]])).refuses("options.styles[0]", "`x`");
}

#[test]
fn styles_with_hardly_any_floor_get_rooms() {
    let server = Server::start(&[]);
    let thin = json!([["#####,,##", "#########"], ["##,####,", "######.#", "#,######"]]);
    for (size, styles) in [(12, json!([["##", "#."]])), (30, thin)] {
        Dungeon::new(&server, json!({"size": size, "seed": 130, "options": {"styles": styles}})).assert_sound();
    }
}
