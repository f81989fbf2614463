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

#[test]
fn every_primitive_gives_the_serial_result() {
    for threads in [1, 2, 3, 7] {
        for len in [0, 1, 2, 5, 113, 50_001] {
            Workers::exactly(threads, |workers| {
                let expected: Vec<String> = (0..len).map(|index| index.to_string()).collect();
                assert_eq!(workers.map(len, |index| index.to_string()), expected);

                let mut numbers = vec![0; len];
                workers.chunks(&mut numbers, 3, |number, chunk| chunk.fill(number + 1));
                assert!(numbers.into_iter().eq((0..len).map(|index| index / 3 + 1)));

                let mut scattered = workers.map(len, |index| index * 7919 % 1000);
                let mut expected = scattered.clone();
                expected.sort_unstable();
                workers.sort(&mut scattered);
                assert_eq!(scattered, expected);

                assert_eq!(workers.join(|| len, || "second"), (len, "second"));
            });
        }
    }
}
