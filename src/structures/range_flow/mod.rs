//! Maximum flow and minimum cut in a bipartite network whose arcs are never listed.
//!
//! Flow goes from *senders* to *receivers*, and each of those has a capacity. The receivers stand in a
//! row, and each has a key. A sender has some ranges of that row and a threshold, and may send any
//! amount to each receiver in its ranges whose key is above its threshold.
//!
//! ```text
//!     keys of the receivers:     5   2   7   4   9   6
//!     range of a sender:             └───────────┘
//!     arcs for threshold 4:              ↑       ↑
//! ```
//!
//! There can be quadratically many arcs. But Dinic's algorithm only ever needs *some* arc from a sender
//! to a receiver that it has not finished with, and a [`MaxTree`] finds one in logarithmic time. Only
//! the arcs that carry flow are stored.

mod layers;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::ops::Range;

use layers::Layers;

use super::NONE;
use super::max_tree::MaxTree;

pub struct Receiver {
    /// The caller's name for it.
    pub name: u32,
    /// How much more it can take.
    pub capacity: f64,
    pub key: f64,
}

struct Sender {
    name: u32,
    /// How much more it can send.
    capacity: f64,
    threshold: f64,
    /// Where its ranges are in [`RangeNetwork::ranges`].
    ranges: Range<usize>,
}

/// An arc that carries flow. Its ends are positions among the senders and the receivers.
#[derive(Clone, Copy)]
struct Transfer {
    sender: u32,
    receiver: u32,
    amount: f64,
}

pub struct RangeNetwork {
    receivers: Vec<Receiver>,
    senders: Vec<Sender>,
    /// The ranges of all senders.
    ranges: Vec<Range<u32>>,
    /// The keys of all receivers.
    keys: MaxTree,
    /// The flow so far. Between two phases it is sorted by receiver, and has no arc twice.
    transfers: Vec<Transfer>,
}

/// The result, in the caller's names.
pub struct MinimumCut {
    /// Senders and receivers of the least total capacity that include an end of every arc.
    pub cover: Vec<u32>,
    /// A maximum flow, as the sender, the receiver and the amount for each arc that carries some.
    pub flow: Vec<(u32, u32, f64)>,
}

impl RangeNetwork {
    /// A network with this row of receivers. All capacities must be finite.
    pub fn new(receivers: Vec<Receiver>) -> Self {
        let keys = MaxTree::new(receivers.iter().map(|receiver| receiver.key));
        Self { receivers, senders: Vec::new(), ranges: Vec::new(), keys, transfers: Vec::new() }
    }

    /// Adds a sender, unless it would have no arc. Its ranges should be ascending.
    pub fn add_sender(&mut self, name: u32, capacity: f64, threshold: f64, ranges: &[Range<u32>]) {
        let first = self.ranges.len();
        for Range { start, end } in ranges.iter().cloned() {
            if let Some(start) = self.keys.first_above(start as usize..end as usize, threshold) {
                self.ranges.push(start as u32..end);
            }
        }
        if self.ranges.len() > first {
            self.senders.push(Sender {
                name,
                capacity,
                threshold,
                ranges: first..self.ranges.len(),
            });
        }
    }

    pub fn minimum_cut(mut self) -> MinimumCut {
        self.sort_senders();
        loop {
            let mut layers = Layers::new(&self);
            if !layers.reach_spare_capacity(&self) {
                return self.into_cut(&layers);
            }
            self.send_blocking_flow(&mut layers);
        }
    }

    /// The first phase serves the senders in their order, each from its first receivers. If the senders
    /// whose ranges end first go first, that is earliest-deadline-first scheduling. It finds a maximum
    /// flow at once if each sender's arcs are one whole range, and otherwise leaves less to later phases.
    fn sort_senders(&mut self) {
        let ranges = &self.ranges;
        self.senders.sort_by_cached_key(|sender| {
            let own = &ranges[sender.ranges.clone()];
            (own[own.len() - 1].end, Reverse(own[0].start))
        });
        // Every phase reads the ranges in this order, so they should lie in it too.
        let unsorted = std::mem::take(&mut self.ranges);
        for sender in &mut self.senders {
            let first = self.ranges.len();
            self.ranges.extend_from_slice(&unsorted[sender.ranges.clone()]);
            sender.ranges = first..self.ranges.len();
        }
    }

    /// One phase of Dinic's algorithm: sends flow along the layers until they have no path left.
    fn send_blocking_flow(&mut self, layers: &mut Layers) {
        // For each sender, the transfer that it has added last, which further flow is added to.
        let mut newest = vec![NONE; self.senders.len()];
        for first in 0..self.senders.len() as u32 {
            self.send_from(first, layers, &mut newest);
        }
        self.transfers.retain(|transfer| transfer.amount > 0.0);
        self.transfers.sort_by_key(|transfer| (transfer.receiver, transfer.sender));
        self.transfers.dedup_by(|later, earlier| {
            let is_same_arc = later.receiver == earlier.receiver && later.sender == earlier.sender;
            if is_same_arc {
                earlier.amount += later.amount;
            }
            is_same_arc
        });
    }

    /// Sends all that the layers let the sender `first` send, by depth-first search.
    ///
    /// If a receiver is full, another sender may take back its transfer there and send that amount
    /// elsewhere. The search's path is a list of such transfers.
    fn send_from(&mut self, first: u32, layers: &mut Layers, newest: &mut [u32]) {
        let mut path: Vec<usize> = Vec::new();
        while self.senders[first as usize].capacity > 0.0 {
            let sender = path.last().map_or(first, |&transfer| self.transfers[transfer].sender);
            let Some((slot, receiver)) = layers.next_receiver(self, sender) else {
                layers.remove_sender(sender);
                if path.pop().is_none() {
                    return;
                }
                continue;
            };
            if self.receivers[receiver as usize].capacity > 0.0 {
                self.augment(first, &mut path, receiver, newest);
            } else if let Some(transfer) = layers.next_transfer(self, sender, receiver) {
                path.push(transfer);
            } else {
                layers.remove_receiver(slot);
            }
        }
    }

    /// Sends as much as fits from the sender `first` along `path` to the receiver `last`, and shortens
    /// the path to before the first transfer that this has emptied.
    ///
    /// The least of the amounts becomes exactly 0, so rounding cannot keep the search from ending.
    fn augment(&mut self, first: u32, path: &mut Vec<usize>, last: u32, newest: &mut [u32]) {
        let at_ends =
            self.senders[first as usize].capacity.min(self.receivers[last as usize].capacity);
        let amount = path.iter().map(|&step| self.transfers[step].amount).fold(at_ends, f64::min);
        self.senders[first as usize].capacity -= amount;
        self.receivers[last as usize].capacity -= amount;
        let mut sender = first;
        for &step in path.iter() {
            self.transfers[step].amount -= amount;
            let taken_back = self.transfers[step];
            self.add_transfer(Transfer { sender, receiver: taken_back.receiver, amount }, newest);
            sender = taken_back.sender;
        }
        self.add_transfer(Transfer { sender, receiver: last, amount }, newest);
        path.truncate(path.iter().take_while(|&&step| self.transfers[step].amount > 0.0).count());
    }

    fn add_transfer(&mut self, new: Transfer, newest: &mut [u32]) {
        let newest = &mut newest[new.sender as usize];
        match self.transfers.get_mut(*newest as usize) {
            Some(old) if old.receiver == new.receiver => old.amount += new.amount,
            _ => {
                *newest = self.transfers.len() as u32;
                self.transfers.push(new);
            }
        }
    }

    /// As in König's theorem, the cover is the senders that the last search has not reached, and the
    /// receivers that it has. Those are the same for every maximum flow.
    fn into_cut(self, layers: &Layers) -> MinimumCut {
        let sender = |position: u32| self.senders[position as usize].name;
        let receiver = |position: u32| self.receivers[position as usize].name;
        let senders = layers.unreached_senders().map(sender);
        let cover = senders.chain(layers.reached_receivers().map(receiver)).collect();
        let named = |arc: &Transfer| (sender(arc.sender), receiver(arc.receiver), arc.amount);
        MinimumCut { cover, flow: self.transfers.iter().map(named).collect() }
    }
}
