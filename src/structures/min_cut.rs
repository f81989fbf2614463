//! Maximum flow and minimum cut, by Dinic's algorithm without recursion.

use fixedbitset::FixedBitSet;

use super::NONE;
use super::sorted_index::counts_to_starts;

pub const SOURCE: u32 = 0;
pub const SINK: u32 = 1;

/// An acyclic network under construction.
pub struct Network {
    nodes: u32,
    arcs: Vec<([u32; 2], f64)>,
}

impl Network {
    pub fn new() -> Self {
        Self { nodes: 2, arcs: Vec::new() }
    }

    pub fn add_node(&mut self) -> u32 {
        self.nodes += 1;
        self.nodes - 1
    }

    /// Every path from the source to the sink must have an arc of finite capacity.
    pub fn add_arc(&mut self, from: u32, to: u32, capacity: f64) {
        self.arcs.push(([from, to], capacity));
    }

    pub fn maximum_flow(self) -> MaximumFlow {
        let mut residual = Residual::new(self);
        loop {
            let distance = residual.distances();
            if distance[SINK as usize] == NONE {
                return MaximumFlow { residual, distance };
            }
            // Letting paths of any length end at the sink saves phases, and keeps their bound.
            let leads_on = |from: u32, _, to: u32| {
                to == SINK || distance[to as usize] == distance[from as usize] + 1
            };
            residual.block(leads_on, |_, _| ());
        }
    }
}

pub struct MaximumFlow {
    residual: Residual,
    distance: Vec<u32>,
}

impl MaximumFlow {
    /// Whether a node is on the source's side of a minimum cut.
    pub fn is_with_source(&self, node: u32) -> bool {
        self.distance[node as usize] != NONE
    }

    /// Splits the flow into paths, and gives `each` the second node of a path, its last node but
    /// one, and its amount.
    pub fn paths(mut self, each: impl FnMut([u32; 2], f64)) {
        let forward = std::mem::take(&mut self.residual.forward);
        let arcs = &mut self.residual.arcs;
        for arc in forward.ones() {
            arcs[arc].room = arcs[arcs[arc].reverse as usize].room;
        }
        self.residual.block(|_, arc, _| forward[arc], each);
    }
}

#[derive(Clone, Copy, Default)]
struct Arc {
    to: u32,
    reverse: u32,
    room: f64,
}

/// The residual network, with the arcs of each node side by side.
struct Residual {
    starts: Vec<u32>,
    arcs: Vec<Arc>,
    forward: FixedBitSet,
}

impl Residual {
    fn new(network: Network) -> Self {
        let mut starts = vec![0; network.nodes as usize + 1];
        network.arcs.iter().flat_map(|(ends, _)| ends).for_each(|&end| starts[end as usize] += 1);
        let len = counts_to_starts(&mut starts);
        let mut arcs = vec![Arc::default(); len];
        let mut forward = FixedBitSet::with_capacity(len);
        let mut next = starts.clone();
        for ([from, to], room) in network.arcs {
            let out = next[from as usize];
            let back = next[to as usize];
            arcs[out as usize] = Arc { to, reverse: back, room };
            arcs[back as usize] = Arc { to: from, reverse: out, room: 0.0 };
            forward.insert(out as usize);
            next[from as usize] += 1;
            next[to as usize] += 1;
        }
        Self { starts, arcs, forward }
    }

    /// The number of arcs with room from the source to each node, not passing the sink.
    fn distances(&self) -> Vec<u32> {
        let mut distance = vec![NONE; self.starts.len() - 1];
        distance[SOURCE as usize] = 0;
        let mut queue = std::collections::VecDeque::from([SOURCE as usize]);
        while let Some(node) = queue.pop_front() {
            for arc in &self.arcs[self.starts[node] as usize..self.starts[node + 1] as usize] {
                if arc.room > 0.0 && distance[arc.to as usize] == NONE {
                    distance[arc.to as usize] = distance[node] + 1;
                    queue.extend((arc.to != SINK).then_some(arc.to as usize));
                }
            }
        }
        distance
    }

    /// Augments until every path along `usable(from, arc, to)` has a full arc.
    fn block(
        &mut self,
        usable: impl Fn(u32, usize, u32) -> bool,
        mut each: impl FnMut([u32; 2], f64),
    ) {
        let mut next = self.starts.clone();
        let mut path: Vec<usize> = Vec::new();
        loop {
            let node = path.last().map_or(SOURCE, |&arc| self.arcs[arc].to);
            if node == SINK {
                let inner =
                    [path[0], path[path.len().saturating_sub(2)]].map(|arc| self.arcs[arc].to);
                each(inner, self.augment(&mut path));
                continue;
            }
            let end = self.starts[node as usize + 1];
            let found = (next[node as usize]..end).find(|&index| {
                let arc = self.arcs[index as usize];
                arc.room > 0.0 && usable(node, index as usize, arc.to)
            });
            next[node as usize] = found.unwrap_or(end);
            if let Some(arc) = found {
                path.push(arc as usize);
            } else if path.pop().is_some() {
                next[path.last().map_or(SOURCE, |&arc| self.arcs[arc].to) as usize] += 1;
            } else {
                return;
            }
        }
    }

    /// Sends all that fits along `path`, and shortens it to before its first full arc. That arc's
    /// room becomes exactly 0, so rounding cannot keep the search from ending.
    fn augment(&mut self, path: &mut Vec<usize>) -> f64 {
        let amount = path.iter().map(|&arc| self.arcs[arc].room).fold(f64::INFINITY, f64::min);
        for &arc in path.iter() {
            let reverse = self.arcs[arc].reverse as usize;
            self.arcs[arc].room -= amount;
            self.arcs[reverse].room += amount;
        }
        path.truncate(path.iter().take_while(|&&arc| self.arcs[arc].room > 0.0).count());
        amount
    }
}

#[cfg(test)]
mod tests {
    use petgraph::graph::{DiGraph, NodeIndex};
    use rand_xoshiro::Xoshiro256PlusPlus;
    use rand_xoshiro::rand_core::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn flow_and_cut_equal_petgraphs_flow() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..500 {
            let nodes = 4 + rng.next_u32() % 20;
            let mut network = Network::new();
            let mut arcs = Vec::new();
            let order: Vec<u32> = [SOURCE]
                .into_iter()
                .chain((2..nodes).map(|_| network.add_node()))
                .chain([SINK])
                .collect();
            for (i, &from) in order.iter().enumerate() {
                for &to in &order[i + 1..] {
                    let capacity = rng.next_u32() % 9;
                    if rng.next_u32() % 3 == 0 || to == SINK {
                        network.add_arc(from, to, capacity.into());
                        arcs.push((from, to, capacity));
                    }
                }
            }
            let graph = DiGraph::<(), u32>::from_edges(&arcs);
            let (expected, _) =
                petgraph::algo::ford_fulkerson(&graph, NodeIndex::new(0), NodeIndex::new(1));
            let flow = network.maximum_flow();
            let cut =
                arcs.iter().filter(|arc| flow.is_with_source(arc.0) && !flow.is_with_source(arc.1));
            assert_eq!(cut.map(|arc| arc.2).sum::<u32>(), expected);
            let mut total = 0.0;
            flow.paths(|_, amount| total += amount);
            assert_eq!(total, f64::from(expected));
        }
    }
}
