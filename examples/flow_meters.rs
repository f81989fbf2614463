//! Where to put flow meters in a water network, when the price of a site takes a survey to learn.
//!
//! The flow in each pipe is a sum of the districts' demands, so a set of meters determines all
//! demands exactly if its pipes' vectors form a basis. The cheapest such set is a minimum basis of
//! a linear matroid. Run it with `cargo run --example flow_meters`.

use umst::matroid::Linear;
use umst::{Options, Problem};

struct Site {
    name: &'static str,
    /// Which of the five districts draw their water through this pipe.
    feeds: [i64; 5],
    /// The desk estimate of the price of a meter here, in thousands.
    estimate: (f64, f64),
    /// The days that a survey takes, and the price that it would find.
    survey: (f64, f64),
}

const SITES: [Site; 9] = [
    Site { name: "works", feeds: [1, 1, 1, 1, 1], estimate: (2.0, 3.0), survey: (1.0, 2.4) },
    Site { name: "east main", feeds: [1, 1, 1, 0, 0], estimate: (5.0, 11.0), survey: (2.0, 6.0) },
    Site { name: "west main", feeds: [0, 0, 0, 1, 1], estimate: (8.0, 15.0), survey: (4.0, 13.0) },
    Site { name: "ridge main", feeds: [1, 1, 0, 0, 0], estimate: (4.0, 9.0), survey: (1.0, 8.5) },
    Site { name: "hilltop", feeds: [1, 0, 0, 0, 0], estimate: (3.0, 6.0), survey: (3.0, 4.0) },
    Site { name: "orchard", feeds: [0, 1, 0, 0, 0], estimate: (7.0, 12.0), survey: (2.0, 7.5) },
    Site { name: "old town", feeds: [0, 0, 1, 0, 0], estimate: (14.0, 30.0), survey: (5.0, 22.0) },
    Site { name: "harbour", feeds: [0, 0, 0, 1, 0], estimate: (6.0, 10.0), survey: (2.0, 9.0) },
    Site { name: "airport", feeds: [0, 0, 0, 0, 1], estimate: (12.0, 20.0), survey: (5.0, 16.0) },
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let pipes = Linear::new(&SITES.map(|site| site.feeds))?;
    let lower = SITES.map(|site| site.estimate.0);
    let upper = SITES.map(|site| site.estimate.1);
    let days = SITES.map(|site| site.survey.0);
    let problem = Problem::on_matroid(&pipes, &lower, &upper).with_costs(&days);

    let solution = umst::solve(&problem, &Options::default(), |site| {
        let Site { name, survey: (_, price), .. } = SITES[site as usize];
        println!("surveyed {name}: {price}");
        price
    })?;

    let chosen: Vec<&str> = solution.tree.iter().map(|&site| SITES[site as usize].name).collect();
    println!("meters at: {}", chosen.join(", "));
    let spent = solution.statistics.query_cost;
    let all = days.iter().sum::<f64>();
    println!("{spent} days of surveys, where surveying every site takes {all}");
    match umst::verify(&problem, &solution.tree, &solution.answers, 1)? {
        None => Ok(()),
        Some(witness) => Err(witness.to_string().into()),
    }
}
