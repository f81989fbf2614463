//! Answering a session of either kind from a function, on the caller's thread.

use super::driven::Driven;
use crate::model::answer::Reply;
use crate::model::error::Error;

/// Calls `oracle` for one question after another, for as long as there are any. `watch` sees the session
/// before each batch is paid for, and can stop the run.
#[inline]
pub fn answer_in_turn<S: Driven, R: Reply, E: From<Error>>(
    session: &mut S,
    mut oracle: impl FnMut(S::Name) -> Result<R, E>,
    mut watch: impl FnMut(&S) -> Result<(), E>,
) -> Result<(), E> {
    while !session.try_ask()?.is_empty() {
        watch(session)?;
        while let Some(&name) = session.core().waiting().first() {
            session.tell(name, oracle(name)?)?;
        }
    }
    Ok(())
}
