//! Measuring by hand: the command lists edges, and the user fills in their weights.

use crate::folder::{Folder, numbers};

#[test]
fn filling_in_what_is_asked_replays_the_run_on_the_full_file() {
    for (command, most) in
        [("solve", 1), ("solve --algorithm random", 1), ("weight", 1), ("solve --batch 5", 5)]
    {
        let folder = Folder::with_grid(40);
        let whole = folder.run(0, &format!("umst {command} full.csv --json")).json();
        let full = folder.read("full.csv");
        let mut measured = Vec::new();
        let mut largest = 0;
        loop {
            let row = |(line, row): (u64, &str)| match line == 0 || measured.contains(&(line - 1)) {
                true => format!("{row}\n"),
                false => format!("{},\n", row.rsplit_once(',').unwrap().0),
            };
            folder.write("sheet.csv", &(0..).zip(full.lines()).map(row).collect::<String>());
            if measured == numbers(&whole["queried"]) {
                break;
            }
            let order = folder.run(3, &format!("umst {command} sheet.csv --json")).json();
            assert!(order.get("tree").is_none());
            largest = largest.max(numbers(&order["pending"]).len());
            measured.extend(numbers(&order["pending"]));
        }
        let last = folder.run(0, &format!("umst {command} sheet.csv --json")).json();
        assert_eq!([&last["tree"], &last["answers"]], [&whole["tree"], &whole["answers"]]);
        assert_eq!(largest, most);
    }
}

#[test]
fn the_optimum_needs_every_weight() {
    let folder =
        Folder::with(&[("sheet.csv", "source,target,lower,upper,weight\na,b,1,3,2\nb,c,1,3,\n")]);
    assert!(folder.run(3, "umst optimum sheet.csv").out.contains("edge 1: b - c"));
    folder.run(2, "umst solve sheet.csv --ratio").assert_says("edge 1");
}
