//! A run that is killed again and again ends as one that was left alone.

use std::process::Stdio;
use std::time::Duration;

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use crate::folder::{Folder, first_column};

#[test]
fn no_recorded_answer_is_asked_again() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    for flags in ["--algorithm random --seed 5", "--batch 4"] {
        let folder = Folder::with_grid(1500);
        let whole = folder.run(0, &format!("umst solve full.csv {flags} --json")).json();
        let script = |log: &str| {
            folder.write(log, "");
            folder.write("oracle.sh", &folder.read("lookup.sh").replace("asked", log));
            format!(
                "exec umst solve blank.csv {flags} --json --journal journal --oracle 'bash oracle.sh'"
            )
        };
        let mut recorded = Vec::new();
        let mut kills = 0;
        for attempt in 0..25 {
            let log = format!("asked-{attempt}");
            let mut run = folder
                .shell(&script(&log))
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .unwrap();
            // An answer follows its line in the log at once, so the kill falls around its write.
            let questions = 1 + rng.next_u64() as usize % 8;
            while folder.read(&log).lines().count() < questions && run.try_wait().unwrap().is_none()
            {
                std::thread::yield_now();
            }
            std::thread::sleep(Duration::from_micros(rng.next_u64() % 500));
            run.kill().unwrap();
            kills += usize::from(run.wait().unwrap().code().is_none());
            assert!(first_column(&folder.read(&log)).iter().all(|edge| !recorded.contains(edge)));
            let journal = folder.read("journal");
            recorded = first_column(&journal[..journal.rfind('\n').unwrap()]);
        }
        let last = folder.run(0, &script("asked-last")).json();
        assert!(
            first_column(&folder.read("asked-last")).iter().all(|edge| !recorded.contains(edge))
        );
        assert_eq!([&last["tree"], &last["answers"]], [&whole["tree"], &whole["answers"]]);
        assert_eq!(last["recalled"], recorded.len());
        assert!(kills > 0);
    }
}
