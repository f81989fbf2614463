//! Threads for one call.
//!
//! rayon's global pool outlives the call and hangs after `fork`, so it is never used. One thread
//! touches no pool, and more threads are joined before the call returns.
//!
//! Every closure reaches rayon as a trait object, at the cost of one indirect call for each job. Otherwise
//! rayon's scheduler would be compiled anew for each of them, and the closure itself several times.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};
use std::thread::{Builder, JoinHandle};

use rayon::slice::ParallelSliceMut;

use crate::platform::pages;
use crate::tuning::threads::{
    JOBS_PER_THREAD, MAX_COMPUTING, MAX_WAITING, MIN_WORK, MIN_WORK_EACH,
};

/// Whether any call has started a thread.
pub static HAS_STARTED_THREADS: AtomicBool = AtomicBool::new(false);

/// Runs work on the threads of the enclosing [`Workers::scoped`].
#[derive(Clone, Copy, Debug)]
pub struct Workers {
    count: usize,
}

impl Workers {
    pub const ONE: Self = Self { count: 1 };

    /// Runs `work`, a job on `items` items, with `threads` threads (0: one for each core).
    pub fn scoped<T: Send>(threads: usize, items: usize, work: impl FnOnce(Self) -> T + Send) -> T {
        let count = match items {
            ..MIN_WORK => 1,
            _ => capped(threads, MAX_COMPUTING).min(items / MIN_WORK_EACH),
        };
        Self::exactly(count, work)
    }

    /// Runs `work` with `count` threads, or on the caller's if the system gives no more.
    pub fn exactly<T: Send>(count: usize, work: impl FnOnce(Self) -> T + Send) -> T {
        let mut work = Some(work);
        let mut result = None;
        Self::install(count, &mut |workers| result = work.take().map(|work| work(workers)));
        result.expect("the work has run")
    }

    #[inline(never)]
    fn install(count: usize, work: &mut (dyn FnMut(Self) + Send)) {
        if count <= 1 {
            return work(Self::ONE);
        }
        let mut threads = Threads(Vec::new());
        let pool = threads.pool(count);
        match pool {
            Some(pool) => pool.install(|| work(Self { count })),
            None => work(Self::ONE),
        }
    }

    /// Runs `lead` on the caller's thread while `count` others each run `serve`, which `lead` must
    /// bring to an end. Does nothing if the system gives no threads.
    pub fn beside<T>(count: usize, serve: impl Fn() + Sync, lead: impl FnOnce() -> T) -> Option<T> {
        let mut threads = Threads(Vec::new());
        let pool = threads.pool(count)?;
        Some(pool.in_place_scope(|scope| {
            scope.spawn_broadcast(|_, _| serve());
            lead()
        }))
    }

    pub fn count(self) -> usize {
        self.count
    }

    pub fn join<A: Send, B: Send>(
        self,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        let mut first = Some(first);
        let mut second = Some(second);
        let mut first_result = None;
        let mut second_result = None;
        let mut run_first = || first_result = first.take().map(|first| first());
        let mut run_second = || second_result = second.take().map(|second| second());
        self.run_both(&mut run_first, &mut run_second);
        first_result.zip(second_result).expect("both have run")
    }

    #[inline(never)]
    fn run_both(self, first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
        if self.count == 1 {
            first();
            second();
        } else {
            rayon::join(first, second);
        }
    }

    /// `each(0)`, `each(1)` and so on up to `len`, in that order.
    #[allow(unsafe_code, reason = "zeroing a large list first would be a pass on one thread")]
    pub fn map<T: Send>(self, len: usize, each: impl Fn(usize) -> T + Send + Sync) -> Vec<T> {
        let mut items = pages::with_capacity(len);
        let jobs = if self.count == 1 { 1 } else { JOBS_PER_THREAD * self.count };
        let size = len.div_ceil(jobs);
        self.chunks(&mut items.spare_capacity_mut()[..len], size, move |number, slots| {
            let first = number * size;
            for (offset, slot) in slots.iter_mut().enumerate() {
                slot.write(each(first + offset));
            }
        });
        // SAFETY: `chunks` returns only once each of the first `len` slots has been written.
        unsafe { items.set_len(len) };
        items
    }

    /// Calls `each` with the number and the items of every chunk of `size` items.
    pub fn chunks<T: Send>(
        self,
        items: &mut [T],
        size: usize,
        each: impl Fn(usize, &mut [T]) + Sync,
    ) {
        if !items.is_empty() {
            self.chunks_from(0, items, size, &each);
        }
    }

    /// Halves the chunks until one is left, so that an idle thread can take over a half. `first` is the
    /// number of the first chunk in `items`.
    fn chunks_from<T: Send>(
        self,
        first: usize,
        items: &mut [T],
        size: usize,
        each: &(dyn Fn(usize, &mut [T]) + Sync),
    ) {
        if items.len() <= size {
            return each(first, items);
        }
        let half = items.len().div_ceil(size) / 2;
        let (left, right) = items.split_at_mut(half * size);
        let mut run_left = || self.chunks_from(first, left, size, each);
        let mut run_right = || self.chunks_from(first + half, right, size, each);
        self.run_both(&mut run_left, &mut run_right);
    }

    /// Calls `each` on every item, as a job of its own.
    pub fn each<T: Send>(self, items: &mut [T], each: impl Fn(&mut T) + Sync) {
        self.chunks(items, 1, |_, item| each(&mut item[0]));
    }

    /// Has up to `most` threads each fold some of the items into a state of its own. Which items
    /// those are is left to chance, so the states must be merged in a way that does not care.
    pub fn fold<T: Send, S: Send>(
        self,
        items: &mut [T],
        most: usize,
        start: impl Fn() -> S + Sync,
        step: impl Fn(&mut S, &mut T) + Sync,
    ) -> Vec<S> {
        let queue = Mutex::new(items.iter_mut());
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        self.map(self.count.min(most), |_| {
            let mut state = start();
            while let Some(item) = next() {
                step(&mut state, item);
            }
            state
        })
    }

    pub fn sort<T: Ord + Send>(self, items: &mut [T]) {
        if self.count == 1 { items.sort_unstable() } else { items.par_sort_unstable() }
    }
}

/// Threads that are joined when this is dropped.
///
/// `std::thread::scope` would not wait for them to leave the system, and would allocate a handle
/// for the caller's thread that valgrind reports as lost.
struct Threads(Vec<JoinHandle<()>>);

impl Threads {
    /// A pool on new threads, which must be dropped before they are.
    fn pool(&mut self, count: usize) -> Option<rayon::ThreadPool> {
        HAS_STARTED_THREADS.store(true, Relaxed);
        let builder = rayon::ThreadPoolBuilder::new().num_threads(count).spawn_handler(|worker| {
            self.0.push(Builder::new().spawn(|| worker.run())?);
            Ok(())
        });
        builder.build().ok()
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        self.0.drain(..).for_each(|thread| drop(thread.join()));
    }
}

/// The number of threads that an option asks for, where 0 means one for each core. It is capped, but high
/// enough for threads that wait for an oracle.
pub fn thread_count(threads: usize) -> usize {
    capped(threads, MAX_WAITING)
}

/// Asking the system for its cores reads files, so a modest count is taken as it is.
fn capped(threads: usize, most: usize) -> usize {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    match threads {
        0 => cores(),
        _ if threads <= most => threads,
        _ => threads.min(cores().max(most)),
    }
}
