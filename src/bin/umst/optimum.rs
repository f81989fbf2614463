//! `umst optimum`.

use std::time::Instant;

use umst::{Answer, Instance, Interval};

use crate::exit::Exit;
use crate::input::InputArgs;
use crate::output::Output;
use crate::record::{Forest, ResultRecord};

const NAME: &str = "optimum";

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    source: InputArgs,
    #[command(flatten)]
    output: Output,
}

pub fn run(Args { source, output }: Args) -> Result<(), Exit> {
    output.check([&source.file].into_iter())?;
    let instance = source.load()?;
    let unmeasured = (0..).zip(&instance.weights).filter(|(_, weight)| weight.is_nan());
    let pending: Vec<u32> = unmeasured.map(|(edge, _)| edge).collect();
    if !pending.is_empty() {
        output
            .deliver(
                &instance,
                &ResultRecord { pending, ..ResultRecord::new(NAME, &instance, Vec::new()) },
            )
            .outcome?;
        return Err(Exit::Pending);
    }
    let record = ResultRecord { intervals: source.widening(), ..find(&instance, source.threads)? };
    output.deliver(&instance, &record).outcome
}

fn find(instance: &Instance, threads: usize) -> Result<ResultRecord, Exit> {
    let start = Instant::now();
    let optimum = umst::optimum(&instance.problem(), &instance.weights, threads)?;
    let seconds = start.elapsed().as_secs_f64();
    let weight = |edge: u32| instance.weights[edge as usize];
    let answer = |&edge: &u32| Answer { edge, value: Interval::exact(weight(edge)) };
    let is_on_limit = |&&edge: &&u32| {
        [instance.lower[edge as usize], instance.upper[edge as usize]].contains(&weight(edge))
    };
    Ok(ResultRecord {
        seconds,
        query_cost: optimum.cost,
        on_limit: optimum.queries.iter().filter(is_on_limit).count(),
        forest: Some(Forest::certain(instance, optimum.tree)),
        forced: Some(optimum.forced),
        ..ResultRecord::new(NAME, instance, optimum.queries.iter().map(answer).collect())
    })
}
