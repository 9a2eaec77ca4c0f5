use std::collections::{HashSet, VecDeque};

use proptest::collection::vec;
use proptest::prelude::*;

use super::rules::*;
use super::{any_solution, assignment, solve, text};
use crate::level::{Side, Size};
use crate::wfc::{Budget, Random};

fn shortest_by_trying_everything(room: &Room, start: &Position) -> Option<usize> {
    let mut seen = HashSet::new();
    let mut queue = VecDeque::from([(start.clone(), 0)]);
    while let Some((position, moves)) = queue.pop_front() {
        if room.is_solved(&position) {
            return Some(moves);
        }
        let next = Side::ALL.into_iter().filter_map(|side| room.step(&position, side));
        queue.extend(next.filter(|next| seen.insert((next.player, next.boxes.clone()))).map(|next| (next, moves + 1)));
    }
    None
}

proptest! {
    #[test]
    fn the_solver_agrees_with_trying_every_move(
        inner in Just(vec![6, 7, 8, 11, 12, 13, 16, 17, 18]).prop_shuffle(),
        walls in vec(0_usize..25, 0..4),
        boxes in 1_usize..4,
    ) {
        let mut frame = vec![FLOOR; 25];
        walls.iter().for_each(|&cell| frame[cell] = WALL);
        (0..boxes).for_each(|index| (frame[inner[index]], frame[inner[3 + index]]) = (BOX, TARGET));
        frame[inner[8]] = PLAYER;
        let room = Room::of(Size::square(5), &frame);
        let start = Position::of(&frame).unwrap();
        let route = solve::solve(&room, &start, &mut Budget::unlimited()).unwrap();
        prop_assert_eq!(route.as_ref().map(|route| route.moves.len()), shortest_by_trying_everything(&room, &start));
        let any = any_solution::find(&room, &start, &mut Budget::unlimited()).unwrap();
        prop_assert_eq!(any.is_some(), route.is_some());
        if let Some(route) = route {
            prop_assert!(room.is_solved(&room.replay(start, &route.moves)[route.moves.len()]));
        }
    }
}

/// Tight rooms, so that boxes freeze on targets and fence off corrals.
#[test]
fn the_search_from_both_ends_prunes_no_solution() {
    let mut random = Random::new(b"tight rooms");
    let mut solvable = 0;
    for _ in 0..3000 {
        let size = Size { width: 6, height: 5 };
        let mut frame: Vec<_> = (0..size.cells()).map(|_| if random.index(6) == 0 { WALL } else { FLOOR }).collect();
        for symbol in [BOX, BOX, BOX_ON_TARGET, BOX_ON_TARGET, TARGET, TARGET, PLAYER] {
            let is_free = |&cell: &usize| frame[cell] == FLOOR && (symbol != BOX || size.around(cell).count() == 4);
            let free: Vec<_> = (0..size.cells()).filter(is_free).collect();
            frame[free[random.index(free.len())]] = symbol;
        }
        let room = Room::of(size, &frame);
        let start = Position::of(&frame).unwrap();
        let moves = any_solution::find(&room, &start, &mut Budget::unlimited()).unwrap();
        let route = solve::solve(&room, &start, &mut Budget::unlimited()).unwrap();
        assert_eq!(moves.is_some(), route.is_some(), "{frame:?}");
        if let Some(moves) = moves {
            assert!(room.is_solved(&room.replay(start, &moves)[moves.len()]));
            solvable += 1;
        }
    }
    assert!(solvable > 100, "{solvable}");
}

#[test]
fn boxes_do_not_share_their_nearest_goal() {
    assert_eq!(assignment::least_total(&[&[1, 9, 9], &[1, 2, 9], &[2, 3, 7]]), 10);
    assert_eq!(assignment::least_total(&[&[4, 1, 3], &[2, 0, 5], &[3, 2, 2]]), 5);
    assert_eq!(assignment::least_total(&[]), 0);
}

#[test]
fn xsb_reads_the_same_however_it_is_kept() {
    let read = |text: &str| text::read_rows(&text::read_board(text).unwrap().rows, 0).unwrap();
    let clean = read("-####-\n##@-##\n#-$-.#\n######\n");
    for text in [
        " ####\n##@ ##\n# $ .#\n######",
        "; 12\r\n\r\n ####\r\n##@ ##\r\n# $ .#  \r\n######\r\nTitle: A start\r\nAuthor: us\r\n",
        "Level 1\n'Bob'\n-----\n\n   ####\n  ##p_##\n  #_b_.#\n  ######\nComment:\n...\nComment-End:\n",
        "12.\n ####\n##@ ##\n# $ .#\n######",
        "#1\n-4#|2#@-2#|#-$-.#|3(2#)|",
        "Start\n-----\n ####\n##@ ##\n# $ .#\n######\n------",
        "#########\n# Start #\n#########\n ####\n##@ ##\n# $ .#\n######",
        "### Start ###\n\n\t ####\n\t##@\u{a0}##\n\t# $ .# // boxes\n\t######",
        "sep=;\n;#;#;#;#;\n#;#;@;;#;#\n#;;$;;.;#\n#;#;#;#;#;#",
        "<SokobanLevels><Level Id='a'><L> ####</L><L>##@ ##</L><L># $ .#</L><L>######</L></Level></SokobanLevels>",
        " ####\n\n##@ ##\n\n# $ .#\n\n######",
    ] {
        assert_eq!(read(text), clean, "{text}");
    }
    let refusal = |text: &str| text::read_board(text).and_then(|board| board.open(true).map(drop)).unwrap_err().detail;
    assert!(refusal("###\n#@#\n\n###\n#@#").contains("2 levels"));
    assert!(refusal("#####\n#@$x#\n#####").contains("`#@$x#`"));
    assert!(refusal("#####\n#@$.#\n# x #\n#####").contains("`# x #`"));
    assert!(refusal("#####\n#@$.#\nnotes\n#####").contains("line 3 breaks the board"));
    assert!(refusal("-@$.-\n\t--#--").contains("line 2 has a tab"));
    assert!(refusal("99#|#@$.#").contains("1 to 64"));
}

#[test]
fn lurd_has_runs_and_limits() {
    let read = |moves| text::read_moves(moves, "solution");
    assert_eq!(read("2(r2U)\n l").unwrap(), read("ruuruul").unwrap());
    for broken in ["2(r", "r)", "3", "0r", "99(99(99r))", "rx"] {
        assert!(read(broken).is_err(), "{broken}");
    }
}
