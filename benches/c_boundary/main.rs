//! Times the C interface. An argument chooses one of three parts:
//!
//! - `small`: small calls, beside a plain Kruskal in C++.
//! - `repeated [FILE]`: one graph solved again and again, beside Prim. FILE is a TSPLIB file of cities.
//! - `large`: a million edges, beside `umst::solve` on the same threads and allocator.
//!
//! The part `huge` runs only if it is named. It compares 10⁸ edges with 10⁶, and needs 6 GB.
//!
//! `cargo bench --bench c_boundary` uses mimalloc, as the binary does. With `UMST_SYSTEM_ALLOCATOR`
//! set it uses the system's, as a C program does.

#![allow(unsafe_code, reason = "it loads C code, and chooses its allocator when it starts")]

mod repeated;

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::mem::{MaybeUninit, transmute};
use std::process::Command;
use std::sync::LazyLock;
use std::time::Instant;

use mimalloc::MiMalloc;
use umst::ffi::options::{AlgorithmCode, COptions, umst_options_new, umst_options_set_threads};
use umst::ffi::problem::CProblem;
use umst::ffi::result::umst_result_free;
use umst::ffi::solve::umst_solve;
use umst::ffi::status::Status;
use umst::generate::{Family, Recipe};
use umst::{Instance, Options};

const EDGES: usize = 1_000_000;
const SAMPLES: usize = 11;

unsafe extern "C" {
    fn getenv(name: *const c_char) -> *const c_char;
    fn dlopen(path: *const c_char, flags: c_int) -> *mut c_void;
    fn dlsym(library: *mut c_void, name: *const c_char) -> *mut c_void;
}

// The allocator reads this, so it must not use `std::env`, which would allocate.
static USES_SYSTEM: LazyLock<bool> = LazyLock::new(|| {
    // SAFETY: the name is a terminated string, and nothing here changes the environment.
    !unsafe { getenv(c"UMST_SYSTEM_ALLOCATOR".as_ptr()) }.is_null()
});

/// The system's allocator or mimalloc, as `UMST_SYSTEM_ALLOCATOR` says.
struct ChosenAllocator;

#[global_allocator]
static ALLOCATOR: ChosenAllocator = ChosenAllocator;

fn allocator() -> &'static dyn GlobalAlloc {
    if *USES_SYSTEM { &System } else { &MiMalloc }
}

// SAFETY: every call goes unchanged to one allocator, which is the same for the whole process.
unsafe impl GlobalAlloc for ChosenAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the contract is the caller's.
        unsafe { allocator().alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the contract is the caller's.
        unsafe { allocator().alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the contract is the caller's.
        unsafe { allocator().realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the contract is the caller's.
        unsafe { allocator().dealloc(block, layout) }
    }
}

/// The type of `count_queries` in `large_calls.c`.
type Caller = unsafe extern "C" fn(*const (), *const (), &CProblem, &COptions, *const f64) -> usize;

/// The type of `race` in `small_calls.cpp`.
type Race = unsafe extern "C" fn(*const (), *const (), u32, u32, usize, *mut [f64; 2]) -> usize;

/// Compiles a source file of this folder, and returns the address of its `function`.
fn compile(compiler: &str, source: &str, function: &CStr) -> *mut c_void {
    let path = format!("{}/{source}.so", env!("CARGO_TARGET_TMPDIR"));
    let compiled = Command::new(compiler)
        .args(["-O2", "-Wall", "-Wextra", "-shared", "-fPIC", "-Iinclude"])
        .args([&format!("benches/c_boundary/{source}"), "-o", &path])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .status();
    assert!(
        compiled.is_ok_and(|status| status.success()),
        "this bench needs the compiler `{compiler}`"
    );
    const RTLD_NOW: c_int = 2;
    // SAFETY: both names are terminated strings.
    unsafe {
        let library = dlopen(CString::new(&*path).unwrap().as_ptr(), RTLD_NOW);
        assert!(!library.is_null(), "cannot load {path}");
        dlsym(library, function.as_ptr())
    }
}

fn median(times: impl Iterator<Item = f64>) -> f64 {
    let mut times: Vec<f64> = times.collect();
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

fn c_options(algorithm: AlgorithmCode, threads: usize) -> Box<COptions> {
    let mut place = MaybeUninit::uninit();
    assert_eq!(umst_options_new(algorithm as c_int, Some(&mut place)), Status::UmstOk);
    // SAFETY: the call worked, so it stored a box.
    let mut options = unsafe { Box::from_raw(place.assume_init()) };
    assert_eq!(umst_options_set_threads(Some(&mut options), threads), Status::UmstOk);
    options
}

/// The median milliseconds of a solve that is called from Rust, and of one from C. The two take
/// turns, so that a change in the machine's speed affects both alike.
fn compare(instance: &Instance, threads: usize, caller: Caller) -> [f64; 2] {
    let weights = &instance.weights;
    let mut options = Options::default();
    options.threads = threads;
    let from_rust = || {
        let solution = umst::solve(&instance.problem(), &options, |edge| weights[edge as usize]);
        solution.unwrap().answers.len()
    };
    let problem = CProblem::from(instance);
    let c_options = c_options(AlgorithmCode::UmstBalance, threads);
    let solve = umst_solve as *const ();
    let release = umst_result_free as *const ();
    // SAFETY: these are the functions that the caller expects, and the instance outlives the call.
    let from_c = || unsafe { caller(solve, release, &problem, &c_options, weights.as_ptr()) };

    let queries = from_rust();
    let time = |call: &dyn Fn() -> usize| {
        let start = Instant::now();
        assert_eq!(call(), queries);
        start.elapsed().as_secs_f64() * 1e3
    };
    let samples = (0..SAMPLES).map(|_| (time(&from_rust), time(&from_c)));
    <[Vec<f64>; 2]>::from(samples.unzip()).map(|times| median(times.into_iter()))
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    let runs = |part: &str| arguments.first().map_or(part != "huge", |named| named == part);
    println!("With {}", if *USES_SYSTEM { "the system allocator" } else { "mimalloc" });
    if runs("small") {
        small_calls();
    }
    if runs("repeated") {
        repeated::run(arguments.get(1).map(String::as_str));
    }
    if runs("large") {
        large_calls();
    }
    if runs("huge") {
        huge_calls();
    }
}

fn small_calls() {
    let address = compile("c++", "small_calls.cpp", c"race");
    // SAFETY: the symbol is a function of that type.
    let race = unsafe { transmute::<*mut c_void, Option<Race>>(address) }.unwrap();
    println!("\nBALANCE in small calls\n");
    println!("| vertices | edges | Kruskal, µs | umst, µs | umst / Kruskal |");
    println!("|---|---|---|---|---|");
    for (vertices, reach) in [(20, 20), (50, 50), (20, 5), (200, 5)] {
        let mut times = [[0.0; 2]; 2 * SAMPLES - 1];
        let solve = umst_solve as *const ();
        let release = umst_result_free as *const ();
        // SAFETY: these are the functions that it expects, and there is room for the times.
        let edges =
            unsafe { race(solve, release, vertices, reach, times.len(), times.as_mut_ptr()) };
        assert!(edges > 0, "the trees differ in weight");
        let [plain, ours] = [0, 1].map(|side| median(times.iter().map(|round| round[side])));
        println!("| {vertices} | {edges} | {plain:.1} | {ours:.1} | {:.2} |", ours / plain);
    }
}

fn caller() -> Caller {
    let address = compile("cc", "large_calls.c", c"count_queries");
    // SAFETY: the symbol is a function of that type.
    unsafe { transmute::<*mut c_void, Option<Caller>>(address) }.unwrap()
}

/// Compares the time for each edge at 10⁶ and at 10⁸ edges. The two sizes take turns, so that a
/// change in the machine's speed affects both alike.
fn huge_calls() {
    let instances =
        [EDGES, 100 * EDGES].map(|edges| Recipe::new(Family::Random, edges).generate(0).unwrap());
    let caller = caller();
    let solve = umst_solve as *const ();
    let release = umst_result_free as *const ();
    println!("\n| threads | 10⁶ edges, ns each | 10⁸ edges, ns each | ratio |\n|---|---|---|---|");
    for threads in [1, 2] {
        let options = c_options(AlgorithmCode::UmstBalance, threads);
        let time = |instance: &Instance| {
            let problem = CProblem::from(instance);
            let start = Instant::now();
            // SAFETY: these are the functions that the caller expects, and the instance outlives the call.
            let queries =
                unsafe { caller(solve, release, &problem, &options, instance.weights.as_ptr()) };
            assert!(queries > 0);
            start.elapsed().as_secs_f64() * 1e9 / instance.edges() as f64
        };
        let round = |_| (median((0..SAMPLES).map(|_| time(&instances[0]))), time(&instances[1]));
        let [small, huge] =
            <[Vec<f64>; 2]>::from((0..3).map(round).unzip()).map(|it| median(it.into_iter()));
        println!("| {threads} | {small:.1} | {huge:.1} | {:.2} |", huge / small);
    }
}

fn large_calls() {
    let caller = caller();
    println!("\n{EDGES} edges, median of {SAMPLES} calls\n");
    println!("| instance | width | threads | Rust, ms | C, ms | C / Rust |");
    println!("|---|---|---|---|---|---|");
    for (family, width) in [(Family::Random, 0.065), (Family::Grid, 0.065), (Family::Random, 0.5)] {
        let mut recipe = Recipe::new(family, EDGES);
        recipe.width = width;
        let instance = recipe.generate(0).unwrap();
        for threads in [1, 2] {
            let [rust, c] = compare(&instance, threads, caller);
            println!("| {family} | {width} | {threads} | {rust:.1} | {c:.1} | {:.2} |", c / rust);
        }
    }
}
