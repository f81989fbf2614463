//! Timing that is fair between solvers.

use std::error::Error;
use std::time::Instant;

use umst::Instance;

pub type Fallible<T> = Result<T, Box<dyn Error>>;

/// One run of a contestant: its time, and the weight of the forest that it found.
pub struct Timing {
    pub seconds: f64,
    pub weight: f64,
}

/// A solver that is ready to run on one instance. Each call solves it once.
pub type Contestant<'a> = Box<dyn FnMut() -> Fallible<Timing> + 'a>;

/// A contestant that times `find`, which returns the edges of a forest.
pub fn contestant<'a>(
    instance: &'a Instance,
    find: impl Fn() -> Fallible<Vec<u32>> + 'a,
) -> Contestant<'a> {
    Box::new(move || {
        let start = Instant::now();
        let tree = find()?;
        let seconds = start.elapsed().as_secs_f64();
        Ok(Timing {
            seconds,
            weight: tree.iter().map(|&edge| instance.weights[edge as usize]).sum(),
        })
    })
}

/// The median time of each contestant, after one round to warm up.
///
/// The contestants take turns, so that a time in which the machine is slow affects all of them
/// alike.
pub fn race(contestants: &mut [Contestant], rounds: u32) -> Fallible<Vec<Timing>> {
    let mut timings: Vec<Timing> =
        contestants.iter_mut().map(|run| run()).collect::<Fallible<_>>()?;
    let mut times = vec![Vec::new(); contestants.len()];
    for _ in 0..rounds {
        for (run, times) in contestants.iter_mut().zip(&mut times) {
            times.push(run()?.seconds);
        }
    }
    timings.iter_mut().zip(times).for_each(|(timing, times)| timing.seconds = median(times));
    Ok(timings)
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    f64::midpoint(times[(times.len() - 1) / 2], times[times.len() / 2])
}
