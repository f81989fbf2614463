//! How much memory a session holds, by a count of the bytes that its thread has allocated.

#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use umst::generate::{Family, Recipe};
use umst::{Algorithm, Options, Session, Subproblem};

thread_local! {
    static HELD: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HELD.set(HELD.get() + layout.size() as isize);
        PEAK.set(PEAK.get().max(HELD.get()));
        // SAFETY: the contract is the caller's.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        HELD.set(HELD.get() - layout.size() as isize);
        // SAFETY: the contract is the caller's.
        unsafe { System.dealloc(block, layout) }
    }
}

#[test]
fn repeated_solves_take_at_most_24_bytes_an_edge() {
    let mut instance = Recipe::new(Family::Complete, 200_000).generate(1).unwrap();
    instance.upper.fill(f64::INFINITY);
    let edges = instance.edges();
    let vertices = instance.vertices as usize;
    for by_edge in [false, true] {
        let mut penalties = vec![0.0; vertices];
        let mut offsets = vec![0.0; edges];
        let before = HELD.get();
        PEAK.set(before);
        let mut session =
            Session::new(&instance.problem(), &Options::new(Algorithm::CutWeight)).unwrap();
        for _ in 0..40 {
            session.run(|edge| instance.weights[edge as usize]).unwrap();
            let tree = session.summary().tree;
            let ends = [&instance.sources, &instance.targets];
            let step = instance.weights[tree[0] as usize] / 4.0;
            for vertex in tree.iter().flat_map(|&edge| ends.map(|ends| ends[edge as usize])) {
                penalties[vertex as usize] += step;
            }
            for (edge, offset) in offsets.iter_mut().enumerate() {
                *offset = ends.iter().map(|ends| penalties[ends[edge] as usize]).sum();
            }
            let mut subproblem = Subproblem::default();
            match by_edge {
                true => subproblem.offsets = Some(&offsets),
                false => subproblem.vertex_offsets = Some(&penalties),
            }
            session.restart(&subproblem).unwrap();
        }
        let bytes = (PEAK.get() - before) as f64 / edges as f64;
        println!("offsets by edge: {by_edge}, {bytes:.1} bytes an edge");
        assert!(bytes <= 24.0);
    }
}

#[test]
fn the_bounds_of_a_single_solve_keep_no_memory() {
    let instance = Recipe::new(Family::Random, 100_000).generate(1).unwrap();
    let mut session = Session::new(&instance.problem(), &Options::default()).unwrap();
    let before = HELD.get();
    session.bounds().unwrap();
    assert_eq!(HELD.get(), before);
}
