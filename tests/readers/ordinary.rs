//! Ordinary tables, drawn at random, with the forest that each must give.
//!
//! What a release has read rightly must never be refused later. So a new rule for guessing has to
//! pass all of these, and a kind of table is only ever added here.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use crate::file;

const TREES: [&str; 12] =
    ["ash", "elm", "oak", "yew", "fir", "pine", "lime", "teak", "palm", "beech", "larch", "maple"];

const LABELS: [fn(usize) -> String; 9] = [
    |vertex| vertex.to_string(),
    |vertex| (vertex + 1).to_string(),
    |vertex| (1000 + 37 * vertex).to_string(),
    |vertex| format!("{}.{}", 287 + vertex / 3, 11 + vertex),
    |vertex| format!("0704.{:04}", vertex + 1),
    |vertex| format!("G{vertex:03}"),
    |vertex| TREES[vertex].into(),
    |vertex| format!("Well {}", vertex + 1),
    |vertex| format!("strain {} plasmid", vertex + 10),
];

const WEIGHTS: [fn(usize) -> String; 3] = [
    |draw| (20 + draw).to_string(),
    |draw| (20.0 + draw as f64 / 4.0).to_string(),
    |draw| format!("{:?}", draw as f64 / 4.0),
];

/// A header that has four cells is that of a table with an index.
const HEADERS: [&str; 11] = [
    "source,target,weight",
    "row,col,value",
    "id,neighbor,distance",
    "von,nach,km",
    "Gene_A,Gene_B,score",
    "level_0,level_1,0",
    ",variable,value",
    ",nearest,distance",
    ",,0",
    ",user,friend,km",
    ",from,to,length",
];

struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0.next_u64() as usize % bound
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// A connected graph, each item's nearest neighbour in its own set or in another, or a star.
    fn pairs(&mut self) -> Vec<[usize; 2]> {
        let shape = self.below(4);
        let n = 4 + self.below(5);
        let pair = |at: usize| match shape {
            0 if at + 1 < n => [self.below(at + 1), at + 1],
            0 | 1 => [at % n, (at + 1 + self.below(n - 1)) % n],
            2 => [at, n + self.below(3)],
            _ => [0, at + 1],
        };
        (0..if shape == 0 { 2 * n } else { n }).map(pair).collect()
    }
}

/// The weights of a minimum forest, ascending, by Kruskal's algorithm.
fn forest(mut edges: Vec<([usize; 2], f64)>) -> Vec<f64> {
    edges.sort_by(|one, other| one.1.total_cmp(&other.1));
    let mut component: Vec<usize> = (0..TREES.len()).collect();
    let joins = |(ends, _): &([usize; 2], f64)| {
        let [kept, merged] = ends.map(|end| component[end]);
        component.iter_mut().filter(|it| **it == merged).for_each(|it| *it = kept);
        kept != merged
    };
    edges.into_iter().filter(joins).map(|edge| edge.1).collect()
}

/// A table, and its edges.
fn table(seed: u64) -> (String, Vec<([usize; 2], f64)>) {
    let mut dice = Dice(Xoshiro256PlusPlus::seed_from_u64(seed));
    let label = dice.pick(&LABELS);
    let weight = dice.pick(&WEIGHTS);
    let header = (dice.below(2) == 0).then(|| dice.pick(&HEADERS));
    let has_weights = header.is_some() || dice.below(4) > 0;
    let may_use_blanks = !label(0).contains(' ') && header.is_none_or(|it| !it.starts_with(','));
    let delimiter = dice.pick(&[" ", ",", ";", "\t"][usize::from(!may_use_blanks)..]);
    let mut text = header.map_or(String::new(), |it| it.replace(',', delimiter) + "\n");
    let mut edges = Vec::new();
    for (row, ends) in dice.pairs().into_iter().enumerate() {
        let index = header.filter(|it| it.split(',').count() == 4).map(|_| row.to_string());
        let weight = has_weights.then(|| weight(dice.below(80)));
        edges.push((ends, weight.as_ref().map_or(1.0, |it| it.parse().unwrap())));
        let cells: Vec<String> = index.into_iter().chain(ends.map(label)).chain(weight).collect();
        text += &(cells.join(delimiter) + "\n");
    }
    (text, edges)
}

#[test]
fn an_ordinary_table_gives_its_forest() {
    for seed in 0..3000 {
        let (text, edges) = table(seed);
        let read = file(&text).read().instance;
        let found = umst::solve(&read.problem(), &umst::Options::default(), |_| f64::NAN).unwrap();
        let mut weights: Vec<f64> =
            found.tree.iter().map(|&it| read.weights[it as usize]).collect();
        weights.sort_by(f64::total_cmp);
        let vertices = (0..TREES.len()).filter(|it| edges.iter().any(|edge| edge.0.contains(it)));
        assert_eq!(
            (read.vertices as usize, read.edges()),
            (vertices.count(), edges.len()),
            "{text}"
        );
        assert_eq!(weights, forest(edges), "{text}");
    }
}
