//! Lazy Kruskal: the edges come up by lower limit, an unknown one is queried only if it would join two
//! components, and it then comes up again under its weight.
//!
//! CUT-WEIGHT, the round of forced edges and the engine for items are all this algorithm.

use foldhash::HashMap;

use super::engine::Question;
use super::window::Window;

/// The edges in Kruskal's order, and the forest that they have made so far.
pub trait Candidates {
    type Edge: Copy;
    type Name;

    fn pop(&mut self) -> Option<Self::Edge>;

    fn put_back(&mut self, edge: Self::Edge);

    /// Drops an edge if the forest joins its ends, and returns whether it did.
    fn drop_if_spanned(&mut self, edge: Self::Edge) -> bool;

    /// The question that an edge needs before it can join the forest, if it needs one.
    fn question(&mut self, edge: Self::Edge) -> Option<Question<Self::Name>>;

    fn join(&mut self, edge: Self::Edge);

    /// Adds an edge to `speculative` unless it closes a cycle with that and the forest, and returns
    /// whether it did.
    fn speculate(&mut self, edge: Self::Edge, speculative: &mut Speculative) -> bool;

    /// The edge of an open question, unless its answer has no bearing on the others.
    fn edge_of(&self, question: &Question<Self::Name>) -> Option<Self::Edge>;
}

/// Appends new questions to the open ones: up to a batch if there is a `window`, and otherwise one if
/// none is open.
#[inline(always)]
pub fn ask<C: Candidates>(
    edges: &mut C,
    window: Option<&mut Window>,
    questions: &mut Vec<Question<C::Name>>,
) {
    match window {
        Some(window) => ask_batch(edges, window, questions),
        None if questions.is_empty() => questions.extend(next_question(edges)),
        None => {}
    }
}

#[inline(always)]
fn next_question<C: Candidates>(edges: &mut C) -> Option<Question<C::Name>> {
    loop {
        let edge = edges.pop()?;
        if !edges.drop_if_spanned(edge)
            && let question @ Some(_) = ask_or_join(edges, edge)
        {
            return question;
        }
    }
}

#[inline(always)]
fn ask_or_join<C: Candidates>(edges: &mut C, edge: C::Edge) -> Option<Question<C::Name>> {
    let question = edges.question(edge);
    if question.is_none() {
        edges.join(edge);
    }
    question
}

/// Runs ahead of the open questions. An edge whose ends would be apart even if all of those had light
/// answers is treated at once, since no answer can change that. Any other is put aside for a later pass.
/// So the batches ask what a plain run asks.
#[inline(never)]
fn ask_batch<C: Candidates>(
    edges: &mut C,
    window: &mut Window,
    questions: &mut Vec<Question<C::Name>>,
) {
    let mut aside = Vec::new();
    let mut speculative = Speculative::default();
    let open: Vec<C::Edge> = questions.iter().filter_map(|it| edges.edge_of(it)).collect();
    open.iter().for_each(|&edge| _ = edges.speculate(edge, &mut speculative));
    let mut is_any_open = !open.is_empty();
    window.begin_pass();
    while window.is_open()
        && let Some(edge) = edges.pop()
    {
        if edges.drop_if_spanned(edge) {
            continue;
        }
        if is_any_open && !edges.speculate(edge, &mut speculative) {
            window.count_aside(1);
            aside.push(edge);
        } else if let Some(question) = ask_or_join(edges, edge) {
            edges.speculate(edge, &mut speculative);
            window.count_question();
            questions.push(question);
            is_any_open = true;
        }
    }
    aside.into_iter().for_each(|edge| edges.put_back(edge));
}

/// The edges that a forest may yet gain before the next one comes up.
#[derive(Default)]
pub struct Speculative {
    /// In a graph: a union-find over the forest's components. It is a map, because a pass meets few of
    /// them, and clearing an array would take time for all.
    parents: HashMap<u32, u32>,
    /// In a matroid: the ids of the elements.
    pub ids: Vec<u32>,
}

impl Speculative {
    /// Joins two components of the forest, and returns whether they were apart.
    pub fn join(&mut self, components: [u32; 2]) -> bool {
        let [a, b] = components.map(|component| self.find(component));
        a != b && self.parents.insert(a, b).is_none()
    }

    fn find(&mut self, mut root: u32) -> u32 {
        while let Some(&parent) = self.parents.get(&root) {
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(root, grandparent);
            root = grandparent;
        }
        root
    }
}
