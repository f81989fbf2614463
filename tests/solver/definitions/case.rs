//! Small random instances, on graphs and on every kind of matroid.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use umst::matroid::{Dual, Graphic, Linear, Matroid, Partition, Uniform};
use umst::{Algorithm, Answer, Graph, Interval, Options, Problem, Solution};

pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn below(&mut self, end: usize) -> usize {
        (self.0.next_u64() % end as u64) as usize
    }

    pub fn unit(&mut self) -> f64 {
        (self.below(1 << 30) as f64 + 0.5) / f64::from(1 << 30)
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// Solved as a graph. `Graphic` is the same thing solved as a matroid.
    Graph(u32, Vec<u32>, Vec<u32>),
    Graphic(u32, Vec<u32>, Vec<u32>),
    Uniform(usize, usize),
    Partition(Vec<u32>, Vec<usize>),
    Linear(Vec<[i64; 3]>),
    Dual(Box<Kind>),
}

impl Kind {
    fn random(dice: &mut Dice, edges: usize) -> Self {
        let vertices = 2 + dice.below(4);
        let mut numbers = |end| (0..edges).map(|_| dice.below(end) as u32).collect::<Vec<_>>();
        let sources = numbers(vertices);
        let targets = numbers(vertices);
        match dice.below(12) {
            0 => Self::Graphic(vertices as u32, sources, targets),
            1 => Self::Uniform(edges, dice.below(edges + 1)),
            2 => Self::Partition(sources, (0..vertices).map(|_| dice.below(3)).collect()),
            3 => Self::Linear(
                (0..edges).map(|_| [0; 3].map(|_| dice.pick(&[-1, 0, 0, 1, 2]))).collect(),
            ),
            4 | 5 => Self::Dual(Box::new(Self::random(dice, edges))),
            _ => Self::Graph(vertices as u32, sources, targets),
        }
    }

    /// The library's matroid of this kind.
    pub fn matroid(&self) -> Box<dyn Matroid> {
        match self {
            Self::Graph(vertices, sources, targets) | Self::Graphic(vertices, sources, targets) => {
                Box::new(Graphic::new(Graph::new(*vertices, sources, targets)).unwrap())
            }
            Self::Uniform(elements, rank) => Box::new(Uniform::new(*elements, *rank)),
            Self::Partition(classes, room) => Box::new(Partition::new(classes, room).unwrap()),
            Self::Linear(vectors) => Box::new(Linear::new(vectors).unwrap()),
            Self::Dual(primal) => Box::new(Dual::new(Owned(primal.matroid()))),
        }
    }
}

struct Owned(Box<dyn Matroid>);

impl Matroid for Owned {
    fn elements(&self) -> usize {
        self.0.elements()
    }

    fn is_independent(&self, set: &[u32]) -> bool {
        self.0.is_independent(set)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Numbers {
    /// Few distinct numbers, some unbounded, with weights strictly inside.
    Tied,
    /// The same, with weights that may equal a limit.
    OnLimits,
    /// No two numbers are equal, so no rule for ties matters.
    Distinct,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub kind: Kind,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub weights: Vec<f64>,
    pub costs: Vec<f64>,
    pub predictions: Vec<f64>,
}

/// `count` cases of up to 8 edges, the same on every run.
pub fn cases(count: u64, numbers: Numbers) -> impl Iterator<Item = Case> {
    (0..count).map(move |seed| {
        let mut dice = Dice::new(seed);
        let edges = 2 + dice.below(7);
        Case::on(Kind::random(&mut dice, edges), edges, numbers, &mut dice)
    })
}

fn edge(dice: &mut Dice, span: usize, numbers: Numbers) -> [f64; 3] {
    let is_known = dice.below(7) == 0;
    if numbers == Numbers::Distinct {
        let lower = dice.unit();
        let width = if is_known { 0.0 } else { dice.unit() };
        return [lower, lower + width, lower + width * dice.unit()];
    }
    let lower = dice.below(span) as f64 - 2.0;
    if is_known {
        return [lower + dice.pick(&[0.0, 0.5]); 3];
    }
    let width = 1 + dice.below(span);
    let upper = lower + width as f64;
    let inside = lower + (1 + dice.below(2 * width - 1)) as f64 / 2.0;
    let weight = match numbers {
        Numbers::OnLimits => dice.pick(&[lower, inside, upper]),
        _ => dice.pick(&[lower + 0.5, inside, upper - 0.5]),
    };
    let mut or = |limit, unbounded| if dice.below(16) == 0 { unbounded } else { limit };
    [or(lower, f64::NEG_INFINITY), or(upper, f64::INFINITY), weight]
}

impl Case {
    pub fn on(kind: Kind, edges: usize, numbers: Numbers, dice: &mut Dice) -> Self {
        let span = dice.pick(&[2, 4, 8]);
        let rows: Vec<_> = (0..edges).map(|_| edge(dice, span, numbers)).collect();
        let [lower, upper, weights] = [0, 1, 2].map(|at| rows.iter().map(|row| row[at]).collect());
        let costs =
            (0..edges).map(|_| dice.pick(&[0.0, 0.5, 1.0, 1.0, 1.0, 1.5, 2.0, 5.0])).collect();
        Self { kind, lower, upper, weights, costs, predictions: vec![f64::NAN; edges] }
    }

    pub fn edges(&self) -> usize {
        self.lower.len()
    }

    pub fn with_unit_costs(self) -> Self {
        Self { costs: vec![1.0; self.edges()], ..self }
    }

    pub fn with_problem<T>(&self, work: impl FnOnce(&Problem) -> T) -> T {
        let matroid = self.kind.matroid();
        let problem = match &self.kind {
            Kind::Graph(vertices, sources, targets) => {
                Problem::new(Graph::new(*vertices, sources, targets), &self.lower, &self.upper)
            }
            _ => Problem::on_matroid(&*matroid, &self.lower, &self.upper),
        };
        work(&problem.with_costs(&self.costs).with_predictions(&self.predictions))
    }

    pub fn solve(&self, options: &Options) -> Solution {
        let oracle = |edge| self.weights[edge as usize];
        self.with_problem(|problem| umst::solve(problem, options, oracle)).unwrap()
    }

    pub fn limits(&self) -> Vec<Interval> {
        self.lower
            .iter()
            .zip(&self.upper)
            .map(|(&lower, &upper)| Interval { lower, upper })
            .collect()
    }

    pub fn answers(&self, edges: impl IntoIterator<Item = u32>) -> Vec<Answer> {
        let answer = |edge| Answer { edge, value: Interval::exact(self.weights[edge as usize]) };
        edges.into_iter().map(answer).collect()
    }

    /// The limits after these answers.
    pub fn learned(&self, answers: &[Answer]) -> Vec<Interval> {
        let mut limits = self.limits();
        answers.iter().for_each(|answer| limits[answer.edge as usize] = answer.value);
        limits
    }
}

/// The options for an algorithm in batches of `size`, or its plain ones if it takes no batches.
pub fn with_batch_if_allowed(algorithm: Algorithm, size: usize) -> Options {
    let mut batched = Options::new(algorithm);
    batched.batch = Some(size);
    if batched.check().is_ok() { batched } else { Options::new(algorithm) }
}

/// The options for the case with this number. Each algorithm has its turn, first plain and then in
/// batches of `size`.
pub fn options_in_turn(index: usize, size: usize) -> Options {
    let algorithm = Algorithm::ALL[index % Algorithm::ALL.len()];
    let is_plain = (index / Algorithm::ALL.len()).is_multiple_of(2);
    if is_plain { Options::new(algorithm) } else { with_batch_if_allowed(algorithm, size) }
}

pub fn ascending(edges: impl IntoIterator<Item = u32>) -> Vec<u32> {
    let mut edges: Vec<_> = edges.into_iter().collect();
    edges.sort();
    edges
}
