//! A result in words, for people.

use std::io::{self, Write};

use umst::{Instance, Interval};

use crate::record::{Forest, ResultRecord};

/// A tree with more edges than this is left to `--tree` and `--json`.
const MOST_LISTED: usize = 20;

pub fn write(out: &mut dyn Write, instance: &Instance, record: &ResultRecord) -> io::Result<()> {
    let vertices = record.vertices as usize;
    let edges = record.edges;
    writeln!(out, "graph    {}, {}", count(vertices, "vertex", "vertices"), count_edges(edges))?;
    queries(out, record)?;
    if let Some(forest) = &record.forest {
        writeln!(out, "time     {:.3} s", record.seconds)?;
        tree(out, instance, forest)?;
    }
    if !record.pending.is_empty() {
        writeln!(out, "measure  {} next", count_edges(record.pending.len()))?;
        for &edge in &record.pending {
            let index = edge as usize;
            let limits = Interval { lower: instance.lower[index], upper: instance.upper[index] };
            writeln!(out, "  {}, within {limits}", describe(instance, edge))?;
        }
        writeln!(out, "Fill in the `weight` column for these, and run the same command again.")?;
    }
    Ok(())
}

/// An edge's number and the labels of its ends, with nothing in them that a terminal would obey.
pub fn describe(instance: &Instance, edge: u32) -> String {
    let [source, target] = [&instance.sources, &instance.targets]
        .map(|ends| instance.label(ends[edge as usize]).replace(char::is_control, " "));
    format!("edge {edge}: {source} - {target}")
}

fn queries(out: &mut dyn Write, record: &ResultRecord) -> io::Result<()> {
    let asked = record.queried.len();
    let cost = number(record.query_cost);
    write!(out, "queries  {asked} by {}, at cost {cost}", record.algorithm)?;
    if let Some(rounds) = record.rounds {
        write!(out, ", in {}", count(rounds, "round", "rounds"))?;
    }
    if let Some(recalled) = record.recalled {
        write!(out, "; {recalled} from the journal")?;
    }
    if let Some(violations) = &record.violations {
        write!(out, "; {} outside the limits", violations.len())?;
    }
    let absent = record.answers.iter().filter(|answer| answer.value.is_absent()).count();
    if absent > 0 {
        write!(out, "; {absent} found no edge")?;
    }
    if record.on_limit > 0 {
        write!(out, "; {} on a limit, where no ratio is guaranteed", record.on_limit)?;
    }
    writeln!(out)?;
    record.comparison.as_ref().map_or(Ok(()), |least| {
        writeln!(out, "ratio    {:.3} to the optimum of {}", least.ratio, number(least.optimum))
    })
}

fn tree(out: &mut dyn Write, instance: &Instance, forest: &Forest) -> io::Result<()> {
    if let Some(weight) = forest.tree_weight {
        writeln!(out, "weight   {}", number(weight))?;
    }
    let components = count(forest.components, "component", "components");
    write!(out, "forest   {} in {components}, ", count_edges(forest.tree.len()))?;
    let worse = if instance.maximize { "light" } else { "heavy" };
    match forest.max_excess {
        _ if forest.certain => writeln!(out, "certainly {}", best(instance))?,
        0.0 => writeln!(
            out,
            "{} unless an edge that was never asked is outside its limits too",
            best(instance)
        )?,
        excess if !forest.is_budget_spent => {
            writeln!(out, "NOT certain, but at most {excess} too {worse}")?
        }
        f64::INFINITY => writeln!(out, "NOT certain: the budget is spent, and no bound holds")?,
        excess => writeln!(out, "NOT certain: the budget is spent; at most {excess} too {worse}")?,
    }
    if forest.tree.len() > MOST_LISTED {
        return writeln!(out, "  --tree FILE or --json lists them");
    }
    forest.tree.iter().try_for_each(|&edge| writeln!(out, "  {}", describe(instance, edge)))
}

pub fn best(instance: &Instance) -> &'static str {
    if instance.maximize { "maximum" } else { "minimum" }
}

pub fn count_edges(edges: usize) -> String {
    count(edges, "edge", "edges")
}

fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}

/// A sum to 15 digits, which hides the rounding of its terms.
fn number(sum: f64) -> String {
    let rounded: f64 = format!("{sum:.14e}").parse().unwrap_or(sum);
    let shown = format!("{:?}", if rounded.is_finite() { rounded } else { sum });
    shown.trim_end_matches(".0").to_owned()
}
