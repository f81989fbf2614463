//! The few sentences with which the report opens.

use super::contest::{COST, Contest, Metric, TIME, by_cost, by_time};
use super::curves::time_exponent;
use crate::study::compare::compare_versions;
use crate::study::history::builds;
use crate::study::row::ResultRow;
use crate::study::statistics::{Estimate, geometric_mean, groups, mean};
use crate::study::summary::has_comparable_ratio;
use crate::study::tolerance::Tolerance;
use crate::study::words::{Facet, count, plural, three_digits};
use umst::structures::cold_sort;

/// What solvers are ranked by, and the words for it.
struct Ranking {
    figure: Metric,
    /// A smaller lead does not count, since chance can give it on every instance, as through the layout of code.
    least_lead: f64,
    measure: &'static str,
    best: &'static str,
    verb: &'static str,
    as_much: &'static str,
}

const BY_COST: Ranking = Ranking {
    figure: COST,
    least_lead: 0.0,
    measure: "query cost",
    best: "the one with the lowest query cost",
    verb: "pays",
    as_much: "as much",
};
const BY_TIME: Ranking = Ranking {
    figure: TIME,
    least_lead: 0.03,
    measure: "time",
    best: "the fastest",
    verb: "takes",
    as_much: "as long",
};

/// `rows` are the newest of `all`.
pub fn sentences(rows: &[&ResultRow], all: &[ResultRow]) -> Vec<String> {
    let finished: Vec<&ResultRow> = rows.iter().copied().filter(|row| !row.has_failed()).collect();
    let cheapest = by_cost(rows).first().and_then(|contest| winner(contest, &BY_COST));
    let fastest = by_time(rows).first().and_then(|contest| winner(contest, &BY_TIME));
    let later = [Some(growth(&finished)), cheapest, fastest, change(all)];
    queries(&finished).into_iter().chain(later.into_iter().flatten()).collect()
}

/// A sentence for each algorithm, with the share of the edges that it queries and its mean ratio.
fn queries(rows: &[&ResultRow]) -> Vec<String> {
    let algorithms =
        groups(rows.iter().filter(|row| has_comparable_ratio(row)), |row| &row.run.algorithm)
            .into_iter();
    let sentences = algorithms.filter_map(|(algorithm, rows)| {
        let instances = groups(rows, |row| row.run.instance().work_key());
        let outcomes = || instances.iter().map(|(_, rows)| &rows[0].outcome);
        let share = 100.0 * mean(outcomes().map(|outcome| outcome.queries / outcome.edges.max(1) as f64));
        let ratio = mean(outcomes().map(|outcome| outcome.ratio));
        let instances = plural(instances.len(), "instance");
        (share + ratio).is_finite().then(|| {
            let share = three_digits(share);
            format!("“{algorithm}” queries {share}% of the edges and pays {ratio:.3} times the optimum, as means over {instances}.")
        })
    });
    sentences.collect()
}

/// Names the solver that fails least and then has the least geometric mean, if its lead exceeds the noise.
fn winner(contest: &Contest, ranking: &Ranking) -> Option<String> {
    let factors = contest.factors(ranking.figure);
    let finite =
        |solver: usize| factors[solver].iter().copied().filter(|factor| factor.is_finite());
    let failures = |solver: usize| contest.instances.len() - finite(solver).count();
    let score = |solver: usize| geometric_mean(finite(solver));
    let mut order: Vec<usize> = (0..factors.len()).collect();
    cold_sort::sort_by(&mut order, |&a, &b| {
        failures(a).cmp(&failures(b)).then(score(a).total_cmp(&score(b)))
    });
    let (&first, others) = order.split_first().filter(|&(&first, _)| score(first).is_finite())?;
    let is_beaten = |other: usize| {
        failures(other) > failures(first)
            || leads(&factors[first], &factors[other], ranking.least_lead)
    };
    let Ranking { best, verb, as_much, .. } = ranking;
    let name = |solver: usize| &contest.solvers[solver].0;
    let field =
        format!("Of {} solvers on {}", factors.len(), plural(contest.instances.len(), "instance"));
    if let Some(&rival) = others.iter().find(|&&other| !is_beaten(other)) {
        return Some(format!(
            "{field}, the lead of “{}” over “{}” in {} is within the noise.",
            name(first),
            name(rival),
            ranking.measure
        ));
    }
    let next = others[0];
    let factor = score(others[0]) / score(first);
    let gap = match failures(next) > failures(first) {
        true => format!("is out of the running on {}", plural(failures(next), "instance")),
        false if factor >= 10.0 => format!("{verb} {} times {as_much}", count(factor.round())),
        false => format!("{verb} {factor:.3} times {as_much}"),
    };
    Some(format!("{field}, {best} is “{}”; the next, “{}”, {gap}.", name(first), name(next)))
}

/// Whether the confidence interval of the mean lead, over the instances that both have solved, is above `least`.
fn leads(first: &[f64], other: &[f64], least: f64) -> bool {
    let logs = first.iter().zip(other).map(|(first, other)| (other / first).ln());
    let lead = Estimate::of_mean(&logs.filter(|log| log.is_finite()).collect::<Vec<_>>());
    lead.value - lead.margin > least.ln_1p()
}

/// A sentence on how the time grows with the edges.
fn growth(rows: &[&ResultRow]) -> String {
    let name = |row: &&ResultRow| {
        (
            row.run.instance_name(&[Facet::Size]),
            row.run.ranked_name(&[]),
            row.outcome.machine.clone(),
        )
    };
    let fits = groups(rows.iter().copied(), name).into_iter().filter_map(
        |((instance, solver, _), rows)| Some((time_exponent(&rows)?, instance, solver)),
    );
    let fits: Vec<_> = fits.collect();
    match fits.iter().max_by(|one, other| one.0.value.total_cmp(&other.0.value)) {
        None => "No instance has several sizes, so nothing shows how time grows.".into(),
        Some((only, ..)) if fits.len() == 1 => {
            format!("Time grows as the edges to the power {only}.")
        }
        Some((most, instance, solver)) => format!(
            "Time grows as the edges to the power {} on average. The steepest is {most}, for “{solver}” on {instance}.",
            Estimate::of_mean(&fits.iter().map(|fit| fit.0.value).collect::<Vec<_>>())
        ),
    }
}

/// A sentence on whether the newest version is worse than the earlier ones.
fn change(all: &[ResultRow]) -> Option<String> {
    let builds = builds(all);
    let [_, (last, _)] = builds.last_chunk()?;
    let comparison =
        compare_versions(&all.iter().collect::<Vec<_>>(), Tolerance::default()).ok()?;
    let headings = |lists: &[String]| {
        let headings = lists.iter().filter_map(|list| list.lines().next());
        headings.map(|line| line.trim_end_matches(':')).collect::<Vec<_>>().join("; ")
    };
    Some(match (&comparison.regressions[..], &comparison.uncompared[..]) {
        ([], []) => format!("Nothing in {last} is worse than in the earlier versions."),
        ([], uncompared) => {
            format!("{last} could be compared only in part: it has {}.", headings(uncompared))
        }
        (worse, _) => {
            let is_one_suite = all.iter().all(|row| row.run.suite == all[0].run.suite);
            let last = if is_one_suite { last } else { "The newest version of a suite" };
            format!("{last} is worse than before, as `umst compare` lists: {}.", headings(worse))
        }
    })
}
