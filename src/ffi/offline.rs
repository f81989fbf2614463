//! The optimum and the verifier, which need no oracle.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::pointers::{Owned, array, cleared_output, required};
use super::problem::{CProblem, CheckedProblem};
use super::result::{CAnswer, read_answers};
use super::status::{Status, guard};
use super::strings::copy_text;
use super::subproblem::CSubproblem;
use crate::{Answer, AsProblem, Error, Optimum, Problem, Subproblem, Witness};

/// A pair of edges of which every solution queries one, and its share of their costs.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct CFlow {
    /// An edge of the tree.
    pub tree_edge: u32,
    /// An edge whose cycle holds it.
    pub other_edge: u32,
    /// No edge's amounts add up to more than its cost.
    pub amount: f64,
}

/// A cheapest set of queries, with its proof: the costs of the forced edges and the amounts of
/// the flow add up to `cost`. The library allocates it, and it owns its arrays.
#[repr(C)]
pub struct COptimum {
    /// The edges of a minimum spanning forest.
    pub tree: *const u32,
    /// Their number.
    pub tree_size: usize,
    /// The queries that prove it minimum.
    pub queries: *const u32,
    /// Their number.
    pub query_count: usize,
    /// Their total cost.
    pub cost: f64,
    /// The queries that every solution makes.
    pub forced: *const u32,
    /// Their number.
    pub forced_count: usize,
    /// A lower bound on the cost of the other queries.
    pub flow: *const CFlow,
    /// The number of its pairs.
    pub flow_count: usize,
}

type OwnedOptimum = Owned<COptimum, (Optimum, Vec<CFlow>)>;

fn publish(optimum: Optimum) -> *mut COptimum {
    let flow: Vec<CFlow> = (optimum.flow.iter())
        .map(|pair| CFlow {
            tree_edge: pair.tree_edge,
            other_edge: pair.other_edge,
            amount: pair.amount,
        })
        .collect();
    let view = COptimum {
        tree: optimum.tree.as_ptr(),
        tree_size: optimum.tree.len(),
        queries: optimum.queries.as_ptr(),
        query_count: optimum.queries.len(),
        cost: optimum.cost,
        forced: optimum.forced.as_ptr(),
        forced_count: optimum.forced.len(),
        flow: flow.as_ptr(),
        flow_count: flow.len(),
    };
    OwnedOptimum::publish(view, (optimum, flow))
}

/// Finds the cheapest queries, given all `count` weights in advance, one for each edge, on
/// `threads` threads (0: one for each core). Release `*optimum` with `umst_optimum_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_find_optimum(
    problem: Option<&CProblem>,
    weights: *const f64,
    count: usize,
    threads: usize,
    optimum: Option<&mut MaybeUninit<*mut COptimum>>,
) -> Status {
    guard(|| {
        let optimum = cleared_output(optimum, "optimum")?;
        // SAFETY: by the header's rules the arrays are valid and unchanged during the call.
        let input = unsafe { CheckedProblem::new(problem) }?;
        // SAFETY: likewise.
        let weights = unsafe { array(weights, count, "weights") }?;
        *optimum = publish(input.unless_matroid_failed(crate::optimum(
            &input.problem(),
            weights,
            threads,
        ))?);
        Ok(())
    })
}

/// Releases an optimum and its arrays.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_optimum_free(optimum: *mut COptimum) {
    // SAFETY: by the header's rules it is NULL or a live optimum, and all come from `publish`.
    unsafe { OwnedOptimum::release(optimum) }
}

/// The verifier's verdict. Every value but `UMST_WITNESS_NONE` is a refusal.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WitnessKind {
    /// The answers prove the tree minimum.
    UmstWitnessNone = 0,
    /// `edge` closes a cycle in the tree.
    UmstWitnessCycle = 1,
    /// `edge` joins two parts that the tree leaves apart.
    UmstWitnessNotSpanning = 2,
    /// `edge`, in the tree, may be heavier than `other_edge`, which could replace it. With
    /// `maximize` it may be lighter.
    UmstWitnessExchange = 3,
    /// `edge` is fixed in and not in the tree, or fixed out and in it.
    UmstWitnessFixed = 4,
    /// `edge` is in the tree, but its answer was infinite.
    UmstWitnessAbsent = 5,
}

/// Why the verifier refuses a tree. Fields that do not apply are 0 or "".
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct CWitness {
    /// The verdict.
    pub kind: WitnessKind,
    /// The edge at fault.
    pub edge: u32,
    /// In an exchange: the edge outside the tree.
    pub other_edge: u32,
    /// In an exchange: the most that `edge` can weigh, or with `maximize` that `other_edge` can.
    pub upper: f64,
    /// In an exchange: the least that `other_edge` can weigh, or with `maximize` that `edge` can.
    pub lower: f64,
    /// The same as a sentence.
    pub text: [c_char; 256],
}

impl From<Option<Witness>> for CWitness {
    fn from(witness: Option<Witness>) -> Self {
        let text = copy_text(&witness.as_ref().map(Witness::to_string).unwrap_or_default());
        let plain = |kind, edge| Self { kind, edge, other_edge: 0, upper: 0.0, lower: 0.0, text };
        match witness {
            None => plain(WitnessKind::UmstWitnessNone, 0),
            Some(Witness::Cycle { edge }) => plain(WitnessKind::UmstWitnessCycle, edge),
            Some(Witness::NotSpanning { edge }) => plain(WitnessKind::UmstWitnessNotSpanning, edge),
            Some(Witness::Absent { edge }) => plain(WitnessKind::UmstWitnessAbsent, edge),
            Some(Witness::Fixed { edge }) => plain(WitnessKind::UmstWitnessFixed, edge),
            Some(
                Witness::Exchange { tree_edge, other_edge, upper, lower }
                | Witness::Heavier { tree_edge, other_edge, upper, lower },
            ) => Self {
                other_edge,
                upper,
                lower,
                ..plain(WitnessKind::UmstWitnessExchange, tree_edge)
            },
        }
    }
}

/// Checks, independently of the solver, whether `answers` prove `tree` minimum, on `threads`
/// threads (0: one for each core). `UMST_OK` means that the check ran: the verdict is
/// `witness->kind`. Answers for one edge that contradict each other are `UMST_ERROR_ANSWER`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_verify(
    problem: Option<&CProblem>,
    tree: *const u32,
    tree_size: usize,
    answers: *const CAnswer,
    answer_count: usize,
    threads: usize,
    witness: Option<&mut MaybeUninit<CWitness>>,
) -> Status {
    // SAFETY: the rules for the arguments are the same.
    unsafe {
        umst_verify_subproblem(
            problem,
            None,
            tree,
            tree_size,
            answers,
            answer_count,
            threads,
            witness,
        )
    }
}

/// Like `umst_verify`, for the minimum forests of a subproblem: with its offsets, and among those that keep
/// to its fixed edges. The answers have no offsets, while the limits in the witness do. The cutoff is
/// ignored. `subproblem` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_verify_subproblem(
    problem: Option<&CProblem>,
    subproblem: Option<&CSubproblem>,
    tree: *const u32,
    tree_size: usize,
    answers: *const CAnswer,
    answer_count: usize,
    threads: usize,
    witness: Option<&mut MaybeUninit<CWitness>>,
) -> Status {
    let tree = (tree, tree_size);
    let answers = (answers, answer_count);
    // SAFETY: by the header's rules the arrays are valid and unchanged during the call.
    unsafe {
        verify_with(verify_within_limits, problem, subproblem, tree, answers, threads, witness)
    }
}

/// Like `umst_verify_subproblem`, for a run with soft limits. It checks that the tree is minimum for the answers,
/// wherever they lie, and for all weights of the other edges that are within their limits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_verify_soft(
    problem: Option<&CProblem>,
    subproblem: Option<&CSubproblem>,
    tree: *const u32,
    tree_size: usize,
    answers: *const CAnswer,
    answer_count: usize,
    threads: usize,
    witness: Option<&mut MaybeUninit<CWitness>>,
) -> Status {
    let tree = (tree, tree_size);
    let answers = (answers, answer_count);
    // SAFETY: by the header's rules the arrays are valid and unchanged during the call.
    unsafe { verify_with(crate::verify_soft, problem, subproblem, tree, answers, threads, witness) }
}

/// A function with the arguments of [`crate::verify_soft`].
type Verifier =
    fn(&Problem, Option<&Subproblem>, &[u32], &[Answer], usize) -> Result<Option<Witness>, Error>;

fn verify_within_limits(
    problem: &Problem,
    subproblem: Option<&Subproblem>,
    tree: &[u32],
    answers: &[Answer],
    threads: usize,
) -> Result<Option<Witness>, Error> {
    match subproblem {
        Some(subproblem) => crate::verify_subproblem(problem, subproblem, tree, answers, threads),
        None => crate::verify(problem, tree, answers, threads),
    }
}

/// Reads the arguments of a function that verifies, and stores what `verify` finds.
///
/// # Safety
///
/// The arrays, and those of the problem and the subproblem, must be valid and unchanged during the call.
unsafe fn verify_with(
    verify: Verifier,
    problem: Option<&CProblem>,
    subproblem: Option<&CSubproblem>,
    (tree, tree_size): (*const u32, usize),
    (answers, answer_count): (*const CAnswer, usize),
    threads: usize,
    witness: Option<&mut MaybeUninit<CWitness>>,
) -> Status {
    guard(|| {
        let witness = required(witness, "witness")?;
        // SAFETY: the caller vouches for the arrays.
        let input = unsafe { CheckedProblem::new(problem) }?;
        // SAFETY: likewise.
        let tree = unsafe { array(tree, tree_size, "tree") }?;
        // SAFETY: likewise.
        let answers = unsafe { read_answers(answers, answer_count) }?;
        let problem = input.problem();
        // SAFETY: likewise.
        let subproblem = subproblem.map(|it| unsafe { it.checked(&problem) }).transpose()?;
        let verdict = verify(&problem, subproblem.as_ref(), tree, &answers, threads);
        witness.write(input.unless_matroid_failed(verdict)?.into());
        Ok(())
    })
}
