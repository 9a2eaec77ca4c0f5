//! Each search against brute force, on small boards with holes and bridges.

use super::graph::Graph;
use super::outcome::Outcome;
use super::prover::{Goal, Prover};
use super::region::Region;
use super::shapes::Fill;
use super::sweep::Sweep;
use super::sweep_plan::Orientation;
use super::*;
use crate::family::Solutions;
use crate::level::{Side, Size};
use crate::puzzles::flow::board::CellContent;
use crate::puzzles::flow::layout::Layout;
use crate::puzzles::flow::network::Network;
use crate::wfc::{Budget, Random};

const BOARDS: usize = 1500;

/// A board with every way to join its pairs, each as the links of the nodes.
struct Case {
    network: Network,
    joinings: Vec<Vec<u8>>,
}

impl Case {
    fn random(random: &mut Random) -> Self {
        let size = Size { width: 2 + random.index(5), height: 2 + random.index(4) };
        let mut cells: Vec<_> = (0..size.cells()).collect();
        random.shuffle(&mut cells);
        let flows = size.cells() / 14 + 1 + random.index(2);
        let dots = (0..2 * flows).map(|dot| CellContent::End(dot / 2));
        let holes = vec![CellContent::Hole; random.index(3)];
        let mut contents = vec![CellContent::Open; size.cells()];
        for (content, &cell) in dots.chain(holes).zip(&cells) {
            contents[cell] = content;
        }
        let inner = cells.iter().rev().filter(|&&cell| size.around(cell).count() == 4).take(random.index(3));
        for &cell in inner {
            if contents[cell] == CellContent::Open {
                contents[cell] = CellContent::Bridge;
            }
        }
        let mut case = Self { network: Network::new(size, &contents), joinings: Vec::new() };
        case.join_from(0, &mut vec![0; case.network.nodes.len()]);
        case
    }

    fn join_from(&mut self, flow: u16, links: &mut [u8]) {
        match self.network.nodes.iter().position(|node| node.dot == Some(flow)) {
            Some(dot) => self.extend(flow, dot, links),
            None => self.joinings.push(links.to_vec()),
        }
    }

    fn extend(&mut self, flow: u16, at: usize, links: &mut [u8]) {
        for side in Side::each(self.network.nodes[at].exits) {
            let next = self.network.nodes[at].next(side);
            let dot = self.network.nodes[next].dot;
            if links[next] == 0 && dot.is_none_or(|dot| dot == flow) {
                links[at] ^= side.bit();
                links[next] = side.opposite().bit();
                if dot.is_some() {
                    self.join_from(flow + 1, links)
                } else {
                    self.extend(flow, next, links)
                }
                links[at] ^= side.bit();
                links[next] = 0;
            }
        }
    }

    fn solutions(&self) -> Vec<Layout> {
        let nodes = &self.network.nodes;
        let is_full = |links: &&Vec<u8>| links.iter().zip(nodes).all(|(&links, node)| Side::count(links) == node.links);
        self.joinings.iter().filter(is_full).map(|links| self.network.layout(links.iter().copied())).collect()
    }
}

fn cases() -> impl Iterator<Item = Case> {
    let mut random = Random::new(b"solver");
    (0..BOARDS).map(move |_| Case::random(&mut random))
}

#[test]
fn finding_and_counting_agree_with_brute_force() {
    let budget = &mut Budget::unlimited();
    let mut touching = 0;
    let mut bridged = 0;
    for case in cases() {
        let network = &case.network;
        let solutions = case.solutions();
        match find(network, budget).unwrap() {
            Some(found) => assert!(solutions.contains(&found)),
            None => assert_eq!(solutions, []),
        }
        if let Some(taut) = only_taut_solution(network, budget).unwrap() {
            assert_eq!(complete(network, &[], budget).unwrap(), Some(taut));
        }
        for solution in solutions.iter().take(2) {
            let expected = if solutions.len() == 1 { Solutions::Unique } else { Solutions::Multiple };
            assert_eq!(count(network, solution, budget).unwrap(), expected);
            touching += usize::from(!network.keeps_apart(solution));
            bridged += usize::from(network.nodes.len() > network.size.cells());
        }
    }
    assert!(touching > 20 && bridged > 2, "{touching} touching and {bridged} bridged solutions");
}

#[test]
fn a_sweep_in_any_orientation_finds_a_rival_if_there_is_one() {
    let budget = &mut Budget::unlimited();
    for (index, case) in cases().enumerate() {
        let region = Region::whole(&case.network);
        let mut sweep = Sweep::new(&region, Fill::Partial, Orientation::nth(index));
        let mut effort = usize::MAX;
        let mut found = Vec::new();
        while let Outcome::Found(links) = sweep.next(&mut effort, budget).unwrap() {
            assert!(case.joinings.contains(&links));
            found.push(case.network.layout(links.into_iter()));
        }
        assert_eq!(found.is_empty(), case.joinings.is_empty());
        for solution in case.solutions() {
            assert_eq!(found.iter().any(|other| *other != solution), case.joinings.len() > 1);
        }
    }
}

#[test]
fn a_window_keeps_the_rest_of_the_solution() {
    let budget = &mut Budget::unlimited();
    for (index, case) in cases().enumerate() {
        let Some(solution) = case.solutions().pop() else { continue };
        let known: Vec<_> = case.network.nodes.iter().map(|node| solution.links[node.cell] & node.exits).collect();
        let window = Region::window(&case.network, &known, 1..5, 0..3);
        let mut sweep = Sweep::new(&window, Fill::Partial, Orientation::nth(index));
        let mut effort = usize::MAX;
        while let Outcome::Found(links) = sweep.next(&mut effort, budget).unwrap() {
            assert!(case.joinings.contains(&links));
        }
    }
}

/// Whether the prover finds a joining besides the `known` edges.
fn has_other(graph: &Graph, goal: Goal, known: &[usize]) -> bool {
    let mut budget = Budget::unlimited();
    let mut prover = Prover::new(graph, goal, u64::MAX, &mut budget);
    prover.forbid(known);
    matches!(prover.find().unwrap(), Outcome::Found(_))
}

#[test]
fn the_prover_agrees_with_brute_force() {
    for case in cases() {
        let network = &case.network;
        let solutions = case.solutions();
        let Some(solution) = solutions.first() else { continue };
        let is_link = |&(node, side): &(usize, Side)| solution.links[network.nodes[node].cell] & side.bit() != 0;
        let known: Vec<_> =
            network.edges().enumerate().filter(|(_, edge)| is_link(edge)).map(|(edge, _)| edge).collect();
        let graph = Graph::of(network);
        assert_eq!(has_other(&graph, Goal::TautJoining, &known), case.joinings.len() > 1);
        assert_eq!(has_other(&graph, Goal::Solution, &known), solutions.len() > 1);
    }
}

#[test]
fn the_prover_needs_no_square_grid() {
    let mut random = Random::new(b"graphs");
    for _ in 0..300 {
        // A path through every node, cut into two flows, with more edges anywhere.
        let mut order: Vec<_> = (0..8).collect();
        random.shuffle(&mut order);
        let mut dots = vec![None; order.len()];
        for (place, flow) in [(0, 0), (3, 0), (4, 1), (7, 1)] {
            dots[order[place]] = Some(flow);
        }
        let mut edges = [0, 1, 2, 4, 5, 6].map(|place| [order[place], order[place + 1]]).to_vec();
        let known: Vec<_> = (0..edges.len()).collect();
        for _ in 0..random.index(9) {
            let [one, other] = [random.index(8), random.index(8)];
            if one != other && !edges.contains(&[one, other]) && !edges.contains(&[other, one]) {
                edges.push([one, other]);
            }
        }
        let graph = Graph::new(dots, edges);
        let joinings = path_lengths(&graph, &[order[0], order[4]], order[0], &mut [false; 8]);
        assert_eq!(has_other(&graph, Goal::TautJoining, &known), joinings.len() > 1);
        let solutions = joinings.iter().filter(|&&length| length == known.len()).count();
        assert_eq!(has_other(&graph, Goal::Solution, &known), solutions > 1);
    }
}

/// The number of links in each way to go on from `at` and join the flows that start at `starts`.
fn path_lengths(graph: &Graph, starts: &[usize], at: usize, is_used: &mut [bool]) -> Vec<usize> {
    let Some(&start) = starts.first() else { return vec![0] };
    let mut lengths = Vec::new();
    for next in graph.neighbours[at].iter().map(|next| next.node).filter(|&next| next != start) {
        if graph.dots[next] == graph.dots[start] {
            lengths.extend(path_lengths(graph, &starts[1..], starts.get(1).copied().unwrap_or(0), is_used));
        } else if graph.dots[next].is_none() && !std::mem::replace(&mut is_used[next], true) {
            lengths.extend(path_lengths(graph, starts, next, is_used));
            is_used[next] = false;
        }
    }
    lengths.into_iter().map(|length| length + 1).collect()
}
