//! Stopping before the query that costs too much.

use crate::algorithms::engine::Question;
use crate::model::name::Name;
use crate::session::answers::Answers;
use crate::structures::compensated_sum::CompensatedSum;

/// How many of `questions`, from the first on, a budget allows. One that a recalled answer covers
/// counts towards the total, but is never held back, since it needs no new query.
#[inline]
pub fn affordable<N: Name>(budget: f64, questions: &[Question<N>], answers: &Answers<N>) -> usize {
    if budget == f64::INFINITY {
        return questions.len();
    }
    let mut spent = answers.totals.cost;
    let allowed = questions.iter().take_while(|question| {
        spent = spent.plus(question.cost);
        is_within(spent, budget) || answers.covers(question)
    });
    allowed.count()
}

/// Costs and budgets are written in decimal, where three times 0.1 is 0.3. In binary, the costs
/// together, the budget and the sum may each be off by half a unit in the last place, which the
/// slack covers. The plain sum counts too, because a budget may be an earlier run's `query_cost`.
fn is_within(spent: CompensatedSum, budget: f64) -> bool {
    spent.plain <= budget || spent.total() - budget <= 2.0 * f64::EPSILON * budget
}
