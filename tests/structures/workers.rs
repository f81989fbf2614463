//! How many threads a call starts.

use umst::structures::workers::{Workers, thread_count};

#[test]
fn a_huge_count_of_threads_is_capped() {
    let cores = std::thread::available_parallelism().unwrap().get();
    for threads in [1_000_000, usize::MAX] {
        assert_eq!(Workers::scoped(threads, 1 << 30, Workers::count), cores.max(16));
        assert_eq!(thread_count(threads), cores.max(1024));
    }
    assert_eq!(Workers::scoped(7, 1 << 30, Workers::count), 7);
    assert_eq!([thread_count(0), thread_count(200)], [cores, 200]);
}
