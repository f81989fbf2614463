//! The flow and the cut, against petgraph's flow on the listed arcs.

use petgraph::graph::{DiGraph, NodeIndex};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::*;

/// A random network, with the capacity for each name and the list of its arcs. The receivers have the
/// names below `receivers`, and the senders those that follow.
fn draw(seed: u64, receivers: u32) -> (RangeNetwork, Vec<u32>, Vec<(u32, u32)>) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut below = |count: u32| rng.next_u32() % count;
    let senders = below(receivers + 4);
    let capacities: Vec<u32> = (0..receivers + senders).map(|_| below(9)).collect();
    let capacity = |name: u32| f64::from(capacities[name as usize]);
    let keys: Vec<f64> = (0..receivers).map(|_| below(8).into()).collect();
    let receiver =
        |name: u32| Receiver { name, capacity: capacity(name), key: keys[name as usize] };
    let mut network = RangeNetwork::new((0..receivers).map(receiver).collect());
    let mut arcs = Vec::new();
    for sender in receivers..receivers + senders {
        let mut borders = [0; 4].map(|_| below(receivers + 1));
        borders.sort_unstable();
        let ranges = [borders[0]..borders[1], borders[2]..borders[3]];
        let threshold = f64::from(below(7));
        network.add_sender(sender, capacity(sender), threshold, &ranges);
        let reached = ranges.into_iter().flatten().filter(|&name| keys[name as usize] > threshold);
        arcs.extend(reached.map(|receiver| (sender, receiver)));
    }
    (network, capacities, arcs)
}

fn flow_by_petgraph(receivers: u32, capacities: &[u32], arcs: &[(u32, u32)]) -> u32 {
    let source = capacities.len() as u32;
    let sink = source + 1;
    let outer = (0..).zip(capacities).map(|(name, &capacity)| {
        if name < receivers { (name, sink, capacity) } else { (source, name, capacity) }
    });
    let inner = arcs.iter().map(|&(sender, receiver)| (sender, receiver, 100));
    let graph = DiGraph::<(), u32>::from_edges(outer.chain(inner).chain([(source, sink, 0)]));
    petgraph::algo::ford_fulkerson(&graph, NodeIndex::from(source), NodeIndex::from(sink)).0
}

#[test]
fn flow_and_cut_equal_petgraphs_flow() {
    for seed in 0..1000 {
        let receivers = seed as u32 % 50;
        let (network, capacities, arcs) = draw(seed, receivers);
        let expected = flow_by_petgraph(receivers, &capacities, &arcs);
        let MinimumCut { cover, flow } = network.minimum_cut();

        let cover_capacity: u32 = cover.iter().map(|&name| capacities[name as usize]).sum();
        assert_eq!(cover_capacity, expected, "seed {seed}");
        for (sender, receiver) in &arcs {
            assert!(cover.contains(sender) || cover.contains(receiver), "seed {seed}");
        }
        let mut left: Vec<f64> = capacities.iter().map(|&capacity| capacity.into()).collect();
        let mut total = 0.0;
        for (sender, receiver, amount) in flow {
            assert!(amount > 0.0 && arcs.contains(&(sender, receiver)), "seed {seed}");
            left[sender as usize] -= amount;
            left[receiver as usize] -= amount;
            total += amount;
        }
        assert_eq!(total, f64::from(expected), "seed {seed}");
        assert!(left.iter().all(|&capacity| capacity >= 0.0), "seed {seed}");
    }
}

/// This is what keeps the time near-linear on a path with chords.
#[test]
fn one_phase_is_enough_if_each_sender_has_one_whole_range() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut below = |count: u32| rng.next_u32() % count;
    for longest in [3, 30, 2000] {
        let receiver = |name| Receiver { name, capacity: f64::from(1 + below(9)), key: 1.0 };
        let mut network = RangeNetwork::new((0..2000).map(receiver).collect());
        for name in 2000..4000 {
            let start = below(2000);
            let range = start..(start + 1 + below(longest)).min(2000);
            network.add_sender(name, f64::from(1 + below(9)), 0.0, &[range]);
        }
        network.sort_senders();
        network.send_blocking_flow(&mut Layers::new(&network));
        assert!(!Layers::new(&network).reach_spare_capacity(&network), "ranges up to {longest}");
    }
}
