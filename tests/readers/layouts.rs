//! Random graphs, written in every layout. Each is read as that graph or refused, and seldom refused.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use umst::io::{ReadOptions, read_from};

/// Connected, with no loops or parallel edges. Each edge has its smaller end first.
struct Graph {
    vertices: usize,
    edges: Vec<(usize, usize, f64)>,
    delimiter: &'static str,
}

impl Graph {
    fn random(seed: u64, is_complete: bool) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut below = |bound: usize| rng.next_u64() as usize % bound;
        let vertices = 3 + below(6);
        let scale = [1.0, 4.0][below(2)];
        let mut edges = Vec::new();
        for j in 1..vertices {
            let parent = below(j);
            for i in 0..j {
                if is_complete || i == parent || below(3) == 0 {
                    edges.push((i, j, (1 + below(12)) as f64 / scale));
                }
            }
        }
        edges.sort_by_cached_key(|_| below(100));
        Self { vertices, edges, delimiter: [" ", "\t", ",", ";"][below(4)] }
    }

    fn weight(&self, i: usize, j: usize) -> Option<f64> {
        self.edges.iter().find(|edge| (edge.0, edge.1) == (i.min(j), i.max(j))).map(|edge| edge.2)
    }

    fn neighbours(&self, i: usize) -> impl Iterator<Item = (usize, f64)> {
        (0..self.vertices).filter_map(move |j| Some((j, self.weight(i, j)?)))
    }

    /// `~` stands for the delimiter.
    fn list(&self, top: &str, row: fn(usize, usize, f64) -> String) -> String {
        let top = top
            .replace('N', &self.vertices.to_string())
            .replace('M', &self.edges.len().to_string());
        let rows: String =
            self.edges.iter().map(|&(i, j, weight)| row(i, j, weight) + "\n").collect();
        (top + &rows).replace('~', self.delimiter)
    }

    fn matrix(&self, top: &str, is_labelled: bool, has: fn(usize, usize) -> bool) -> String {
        let names: String = (0..self.vertices).map(|j| format!("~p{j}")).collect();
        let row = |i: usize| {
            let numbers = (0..self.vertices)
                .filter(|&j| has(i, j))
                .map(|j| self.weight(i, j).unwrap_or(0.0).to_string());
            is_labelled
                .then(|| format!("p{i}"))
                .into_iter()
                .chain(numbers)
                .collect::<Vec<_>>()
                .join("~")
                + "\n"
        };
        let rows: String = (0..self.vertices).map(row).collect();
        (top.replace('N', &self.vertices.to_string()).replace('H', &names) + &rows)
            .replace('~', self.delimiter)
    }

    fn metis(&self) -> String {
        let row = |i| {
            self.neighbours(i).map(|(j, weight)| format!("{} {weight} ", j + 1)).collect::<String>()
                + "\n"
        };
        format!(
            "{} {} 1\n{}",
            self.vertices,
            self.edges.len(),
            (0..self.vertices).map(row).collect::<String>()
        )
    }

    fn ligra(&self) -> String {
        let arcs: Vec<_> =
            (0..self.vertices).flat_map(|i| self.neighbours(i).map(move |arc| (i, arc))).collect();
        let offsets = (0..self.vertices).map(|i| arcs.partition_point(|arc| arc.0 < i) as f64);
        let numbers = offsets
            .chain(arcs.iter().map(|arc| arc.1.0 as f64))
            .chain(arcs.iter().map(|arc| arc.1.1));
        let numbers: String = numbers.map(|number| format!("{number}\n")).collect();
        format!("WeightedAdjacencyGraph\n{}\n{}\n{numbers}", self.vertices, arcs.len())
    }
}

/// Writes many graphs with `write`, which numbers their vertices from `first`. Returns the share
/// that is refused.
#[must_use]
fn refused(is_complete: bool, first: usize, write: impl Fn(&Graph) -> String) -> f64 {
    let is_refused = |&seed: &u64| {
        let graph = Graph::random(seed, is_complete);
        let text = write(&graph);
        let Ok(input) = read_from(text.as_bytes(), &ReadOptions::default()) else { return true };
        let read = input.instance;
        let vertex = |end: u32| {
            read.label(end).trim_start_matches('p').parse::<usize>().expect(&text) - first
        };
        // A first row that may be an edge stays one, with a note, if the forest does not take it.
        let doubted = usize::from(
            input.notes.iter().any(|note| note.contains("--skip"))
                && read.edges() > graph.edges.len(),
        );
        let tree =
            umst::solve(&read.problem(), &umst::Options::default(), |_| f64::NAN).unwrap().tree;
        for edge in (doubted..read.edges()).chain(tree.into_iter().map(|edge| edge as usize)) {
            let weight = graph.weight(vertex(read.sources[edge]), vertex(read.targets[edge]));
            assert_eq!(weight, Some(read.weights[edge]), "{text}");
        }
        assert_eq!(
            (read.vertices as usize, read.edges() - doubted),
            (graph.vertices, graph.edges.len()),
            "{text}"
        );
        false
    };
    (0..200).filter(is_refused).count() as f64 / 200.0
}

#[test]
fn lists_are_read_as_they_were_written() {
    let named = |i, j, weight| format!("p{i}~p{j}~{weight}");
    for top in ["", "0~1~2\n", "V1~V2~V3\n", "from~to~km\n", "Our survey of the valley\n", "N~M\n"]
    {
        assert_eq!(refused(false, 0, |graph| graph.list(top, named)), 0.0, "{top}");
    }
    let numbered = |i: usize, j: usize, weight| format!("{}~{}~{weight}", i + 1, j + 1);
    for top in [
        "",
        "i~j~x\n",
        "Gene_A~Gene_B~score\n",
        "N~M\n",
        "N\nM\n",
        "M\n",
        "N~N~M\n",
        "Survey\nN~M\n",
    ] {
        assert_eq!(refused(false, 1, |graph| graph.list(top, numbered)), 0.0, "{top}");
    }
    // Three counts may be an edge, so the file is refused if that edge would change the forest. The other
    // 46 of the 200 files must stay readable.
    assert!(refused(false, 1, |graph| graph.list("N~M~2\n", numbered)) <= 0.77);
    // This title may be an edge only if spaces part the cells.
    let with_spaces = (0..200).filter(|&seed| Graph::random(seed, false).delimiter == " ").count();
    let share = refused(false, 1, |graph| graph.list("Survey of 2026\n", numbered));
    assert_eq!(share, with_spaces as f64 / 200.0);
}

#[test]
fn printed_and_benchmark_graphs_are_read_as_they_were_written() {
    type Writer = fn(&Graph) -> String;
    let writers: [(usize, Writer); 5] = [
        (0, |graph| graph.list("", |i, j, weight| format!("{i}~{j}~{{'weight': {weight}}}"))),
        (0, |graph| graph.list("", |i, j, weight| format!("  ({i}, {j})\t{weight}"))),
        (0, |graph| graph.list("WeightedEdgeArray\n", |i, j, weight| format!("{i} {j} {weight}"))),
        (0, Graph::ligra),
        (1, Graph::metis),
    ];
    for (first, write) in writers {
        assert_eq!(refused(false, first, write), 0.0);
    }
}

#[test]
fn matrices_are_read_as_they_were_written() {
    let forms: [fn(usize, usize) -> bool; 5] =
        [|_, _| true, |i, j| j < i, |i, j| j <= i, |i, j| j > i, |i, j| j >= i];
    for (form, has) in forms.into_iter().enumerate() {
        for (top, is_labelled) in [
            ("", false),
            ("", true),
            ("N\n", true),
            ("N\n", false),
            ("H\n", true),
            ("Title\nkmH\n", true),
        ] {
            // Only three items are few enough to pass for edges.
            let most = if is_labelled { 0.0 } else { 0.25 };
            let share = refused(true, 0, |graph| graph.matrix(top, is_labelled, has));
            assert!(share <= most, "form {form} below {top:?}: {share}");
        }
    }
}
