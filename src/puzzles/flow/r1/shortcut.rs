//! A quick search for a second solution, which spares most failed candidates the full proof: remove a
//! few neighbouring paths, and route them again one by one, each by its shortest way.
//!
//! It finds only real second solutions. Those that it misses may be judged too easy instead, which steers later fills.

use crate::level::Side;
use crate::puzzles::flow::layout::Layout;
use crate::puzzles::flow::network::Network;
use crate::wfc::{Budget, Stop};

const NONE: usize = usize::MAX;

struct Rerouter<'a> {
    network: &'a Network,
    paths: Vec<Vec<usize>>,
    owner: Vec<usize>,
    is_free: Vec<bool>,
    came_from: Vec<usize>,
    queue: Vec<usize>,
}

pub fn has_shortcut(network: &Network, layout: &Layout, budget: &mut Budget) -> Result<bool, Stop> {
    let paths: Vec<_> = layout.paths().iter().map(|path| network.nodes_along(path)).collect();
    let count = network.nodes.len();
    let mut owner = vec![NONE; count];
    paths.iter().enumerate().for_each(|(flow, path)| path.iter().for_each(|&node| owner[node] = flow));
    let neighbours = |flow: usize| {
        let nodes = paths[flow].iter().map(|&node| &network.nodes[node]);
        let mut flows: Vec<_> =
            nodes.flat_map(|node| Side::each(node.exits).map(|side| owner[node.next(side)])).collect();
        flows.sort_unstable();
        flows.dedup();
        flows.retain(|&other| other != flow);
        flows
    };
    let neighbours: Vec<_> = (0..paths.len()).map(neighbours).collect();
    let mut rerouter = Rerouter {
        network,
        paths,
        owner,
        is_free: vec![false; count],
        came_from: vec![NONE; count],
        queue: Vec::new(),
    };
    for (first, beside) in neighbours.iter().enumerate() {
        for &second in beside {
            if rerouter.finds_other_solution(&[first, second]) {
                return Ok(true);
            }
            let beside_second_only = neighbours[second].iter().filter(|flow| !beside.contains(flow));
            let mut thirds =
                beside.iter().chain(beside_second_only).filter(|&&third| third != first && third != second);
            if thirds.any(|&third| rerouter.finds_other_solution(&[first, second, third])) {
                return Ok(true);
            }
            budget.work(4 * count)?;
        }
    }
    Ok(false)
}

impl Rerouter<'_> {
    fn finds_other_solution(&mut self, flows: &[usize]) -> bool {
        self.set_free(flows, true);
        // Unless the first path takes a cell from another, nothing can change.
        let found = self.lay(flows[0]) == Some(true) && flows[1..].iter().all(|&flow| self.lay(flow).is_some());
        self.set_free(flows, false);
        found
    }

    fn set_free(&mut self, flows: &[usize], is_free: bool) {
        for path in flows.iter().map(|&flow| &self.paths[flow]) {
            path[1..path.len() - 1].iter().for_each(|&node| self.is_free[node] = is_free);
        }
    }

    /// Lays a flow by a shortest way over free nodes, and says whether it took another flow's.
    fn lay(&mut self, flow: usize) -> Option<bool> {
        let start = self.paths[flow][0];
        let goal = *self.paths[flow].last()?;
        self.queue.clear();
        self.queue.push(start);
        let mut done = 0;
        while let Some(&node) = self.queue.get(done).filter(|_| self.came_from[goal] == NONE) {
            let place = &self.network.nodes[node];
            for next in Side::each(place.exits).map(|side| place.next(side)) {
                if (self.is_free[next] || next == goal) && self.came_from[next] == NONE {
                    self.came_from[next] = node;
                    self.queue.push(next);
                }
            }
            done += 1;
        }
        let mut node = self.came_from[goal];
        let mut takes_other_cell = false;
        while node != NONE && node != start {
            self.is_free[node] = false;
            takes_other_cell |= self.owner[node] != flow;
            node = self.came_from[node];
        }
        self.queue.iter().for_each(|&node| self.came_from[node] = NONE);
        (node == start).then_some(takes_other_cell)
    }
}
