//! The layered network of one phase of Dinic's algorithm.

use super::RangeNetwork;
use crate::structures::NONE;
use crate::structures::max_tree::MaxTree;
use crate::structures::sorted_index::counts_to_starts;

/// The senders and receivers by their distance in the residual network.
///
/// The senders of layer 0 are those with capacity left. A receiver is in the first layer that has a
/// sender with an arc to it. The senders that have a transfer to it, and are in no earlier layer, are in
/// the next. A phase removes the senders and receivers from which no path leads on.
pub struct Layers {
    /// The layer of each sender, or `NONE` if it has not been reached or has been removed.
    sender_layers: Vec<u32>,
    /// The receivers that have been reached, by layer and then by position. An index into this list is
    /// called a *slot*. The part of a range that is in one layer is thus a range of slots.
    receivers: Vec<u32>,
    /// The first slot of each layer, and the end of the last.
    layer_starts: Vec<usize>,
    /// The key in each slot whose receiver has not been removed.
    keys: MaxTree,
    /// For each sender, how many of its ranges have no receiver left for it.
    finished_ranges: Vec<u32>,
    /// Where the transfers to each receiver start, and where the last end.
    transfer_starts: Vec<u32>,
    /// For each receiver, the first of its transfers that may still lead to the next layer.
    next_transfers: Vec<u32>,
}

impl Layers {
    /// Finds the layers by breadth-first search.
    ///
    /// It does not stop at the first layer with a receiver that has capacity left. Using the longer
    /// paths too saves phases, and keeps the bound on their number.
    pub fn new(network: &RangeNetwork) -> Self {
        let transfer_starts = transfer_starts(network);
        let mut sender_layers = vec![NONE; network.senders.len()];
        let mut receivers = Vec::new();
        let mut layer_starts = vec![0];
        let mut unreached = network.keys.clone();
        let has_capacity = |&sender: &u32| network.senders[sender as usize].capacity > 0.0;
        let mut senders: Vec<u32> =
            (0..network.senders.len() as u32).filter(has_capacity).collect();
        senders.iter().for_each(|&sender| sender_layers[sender as usize] = 0);
        while !senders.is_empty() {
            let first_slot = receivers.len();
            for sender in senders.drain(..) {
                take_receivers(network, sender, &mut unreached, &mut receivers);
            }
            receivers[first_slot..].sort();
            let next_layer = layer_starts.len() as u32;
            layer_starts.push(receivers.len());
            for &receiver in &receivers[first_slot..] {
                let start = transfer_starts[receiver as usize] as usize;
                let end = transfer_starts[receiver as usize + 1] as usize;
                for transfer in &network.transfers[start..end] {
                    if sender_layers[transfer.sender as usize] == NONE {
                        sender_layers[transfer.sender as usize] = next_layer;
                        senders.push(transfer.sender);
                    }
                }
            }
        }
        let key = |&receiver: &u32| network.receivers[receiver as usize].key;
        Self {
            keys: MaxTree::new(receivers.iter().map(key)),
            finished_ranges: vec![0; sender_layers.len()],
            next_transfers: transfer_starts.clone(),
            sender_layers,
            receivers,
            layer_starts,
            transfer_starts,
        }
    }

    /// Whether a receiver with capacity left has been reached, so that the flow is not yet maximum.
    pub fn reach_spare_capacity(&self, network: &RangeNetwork) -> bool {
        self.reached_receivers().any(|receiver| network.receivers[receiver as usize].capacity > 0.0)
    }

    pub fn reached_receivers(&self) -> impl Iterator<Item = u32> {
        self.receivers.iter().copied()
    }

    pub fn unreached_senders(&self) -> impl Iterator<Item = u32> {
        (0..)
            .zip(&self.sender_layers)
            .filter(|&(_, &layer)| layer == NONE)
            .map(|(sender, _)| sender)
    }

    /// The slot and the position of the first receiver in a sender's layer to which it has an arc.
    pub fn next_receiver(&mut self, network: &RangeNetwork, sender: u32) -> Option<(usize, u32)> {
        let layer = self.sender_layers[sender as usize] as usize;
        let first_slot = self.layer_starts[layer];
        let in_layer = &self.receivers[first_slot..self.layer_starts[layer + 1]];
        let slot_of = |position| first_slot + count_below(in_layer, position);
        let finished = &mut self.finished_ranges[sender as usize];
        let sender = &network.senders[sender as usize];
        for range in &network.ranges[sender.ranges.clone()][*finished as usize..] {
            let slots = slot_of(range.start)..first_slot + in_layer.len();
            if let Some(slot) = self.keys.first_above(slots, sender.threshold)
                && self.receivers[slot] < range.end
            {
                return Some((slot, self.receivers[slot]));
            }
            *finished += 1;
        }
        None
    }

    /// The index of a transfer to `receiver` from a sender in the layer after that of `sender`.
    pub fn next_transfer(
        &mut self,
        network: &RangeNetwork,
        sender: u32,
        receiver: u32,
    ) -> Option<usize> {
        let next_layer = self.sender_layers[sender as usize] + 1;
        let end = self.transfer_starts[receiver as usize + 1];
        let next = &mut self.next_transfers[receiver as usize];
        while *next < end {
            let transfer = network.transfers[*next as usize];
            if transfer.amount > 0.0 && self.sender_layers[transfer.sender as usize] == next_layer {
                return Some(*next as usize);
            }
            *next += 1;
        }
        None
    }

    pub fn remove_sender(&mut self, sender: u32) {
        self.sender_layers[sender as usize] = NONE;
    }

    pub fn remove_receiver(&mut self, slot: usize) {
        self.keys.remove(slot);
    }
}

/// How many of some distinct, ascending `positions` are below `position`.
///
/// At most `gaps` numbers are missing among them, so only that many need to be searched. That saves
/// many cache misses in a layer that has nearly all receivers.
fn count_below(positions: &[u32], position: u32) -> usize {
    let Some(&last) = positions.last() else { return 0 };
    let gaps = last as usize + 1 - positions.len();
    let most = positions.len().min(position as usize);
    let least = most.min((position as usize).saturating_sub(gaps));
    least + positions[least..most].partition_point(|&other| other < position)
}

/// Where the transfers to each receiver start, and where the last end.
fn transfer_starts(network: &RangeNetwork) -> Vec<u32> {
    debug_assert!(network.transfers.is_sorted_by_key(|transfer| transfer.receiver));
    let mut starts = vec![0; network.receivers.len() + 1];
    network.transfers.iter().for_each(|transfer| starts[transfer.receiver as usize] += 1);
    counts_to_starts(&mut starts);
    starts
}

/// Moves all receivers to which `sender` has an arc from `unreached` to `reached`.
fn take_receivers(
    network: &RangeNetwork,
    sender: u32,
    unreached: &mut MaxTree,
    reached: &mut Vec<u32>,
) {
    let sender = &network.senders[sender as usize];
    for range in &network.ranges[sender.ranges.clone()] {
        let mut rest = range.start as usize..range.end as usize;
        while let Some(receiver) = unreached.first_above(rest.clone(), sender.threshold) {
            unreached.remove(receiver);
            reached.push(receiver as u32);
            rest.start = receiver + 1;
        }
    }
}
