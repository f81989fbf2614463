//! The part `repeated` of the bench: one graph that is solved again and again.

use std::ffi::{CString, c_char, c_int, c_void};
use std::mem::transmute;

use umst::ffi::options::{AlgorithmCode, COptions};
use umst::ffi::session::{umst_session_free, umst_session_new, umst_session_run};
use umst::ffi::subproblem::{umst_session_restart, umst_session_summary};

use crate::{c_options, compile, median};

/// The struct `Library` of `repeated.cpp`: five functions of the C interface, and the options.
#[repr(C)]
struct Library<'a>([*const (); 5], &'a COptions);

/// The type of `race` in `repeated.cpp`.
type Race = unsafe extern "C" fn(
    &Library,
    *const c_char,
    u32,
    c_int,
    usize,
    *mut [f64; 2],
    &mut [usize; 3],
) -> bool;

/// For each `Kind` in `repeated.cpp`: how the weights change from solve to solve, what umst is
/// compared with, and the numbers of cities.
const KINDS: [(&str, &str, &[u32]); 4] = [
    ("offsets by vertex", "Prim", &[50, 200, 1000, 3000]),
    ("offsets by edge", "Prim", &[200, 1000]),
    ("offsets that jump", "a fresh solve", &[200, 1000]),
    ("ten neighbours", "Kruskal", &[200, 3000]),
];

/// `file` is a TSPLIB file with coordinates, which takes the place of the random cities.
pub fn run(file: Option<&str>) {
    // SAFETY: the symbol is a function of that type.
    let race =
        unsafe { transmute::<*mut c_void, Option<Race>>(compile("c++", "repeated.cpp", c"race")) }
            .unwrap();
    let functions = [
        umst_session_new as *const (),
        umst_session_restart as *const (),
        umst_session_run as *const (),
        umst_session_summary as *const (),
        umst_session_free as *const (),
    ];
    let library = Library(functions, &c_options(AlgorithmCode::UmstCutWeight, 1));
    println!("\nCUT-WEIGHT in a Held-Karp ascent\n");
    println!("| steps | layout | cities | queried | peer | peer, ms | umst, ms | umst / peer |");
    println!("|---|---|---|---|---|---|---|---|");
    for (kind, (steps, peer, sizes)) in (0..).zip(KINDS) {
        let random = sizes.iter().flat_map(|&cities| [("uniform", cities), ("clusters", cities)]);
        for (layout, cities) in file.map_or_else(|| random.collect(), |file| vec![(file, 0)]) {
            let mut times = vec![[0.0; 2]; if (1..1000).contains(&cities) { 11 } else { 3 }];
            let name = CString::new(layout).unwrap();
            let mut counts = [0; 3];
            // SAFETY: these are the functions that it expects, and there is room for the times.
            let agree = unsafe {
                race(
                    &library,
                    name.as_ptr(),
                    cities,
                    kind,
                    times.len(),
                    times.as_mut_ptr(),
                    &mut counts,
                )
            };
            assert!(agree, "{layout} has no cities, or the trees differ in weight");
            let [theirs, ours] =
                [0, 1].map(|side| 1e3 * median(times.iter().map(|round| round[side])));
            let cities = counts[0];
            let share = 100.0 * counts[2] as f64 / counts[1] as f64;
            let ratio = ours / theirs;
            println!(
                "| {steps} | {layout} | {cities} | {share:.2}% | {peer} | {theirs:.1} | {ours:.1} | {ratio:.2} |"
            );
        }
    }
}
