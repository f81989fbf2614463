//! Ending a run on items with an error, and not with an abort, when memory runs out.
//!
//! The few lists that grow with the answers are enlarged by calls that can fail. The many small ones, such as
//! those of the rows, are not. Their bytes are counted here instead, and now and then the system is asked
//! whether there is room for as many again.

use crate::model::error::Error;
use crate::platform::memory::{attempt, is_available};
use crate::tuning::items::{MIN_BYTES_PER_CHECK, RESULT_BYTES_PER_ITEM, UNCHECKED_BYTES_PER_ITEM};

/// The session puts in the number of its answers.
pub const OUT_OF_MEMORY: Error = Error::OutOfMemory { answers: 0 };

pub struct MemoryMeter {
    items: u64,
    /// The bytes that may still be taken before the next check.
    unchecked: u64,
    /// Memory that is never touched. It is given back when the run stops, so that its result can be built.
    for_result: Vec<u8>,
}

impl MemoryMeter {
    pub fn new(items: u32) -> Self {
        Self { items: items.into(), unchecked: 0, for_result: Vec::new() }
    }

    /// Counts `bytes` that are about to be taken, and fails if they may not be there.
    #[inline]
    pub fn take(&mut self, bytes: u64) -> Result<(), Error> {
        match self.unchecked.checked_sub(bytes) {
            Some(left) => self.unchecked = left,
            None => self.check(bytes)?,
        }
        Ok(())
    }

    /// Makes the next `take` ask the system, since memory has been taken that was not counted.
    pub fn invalidate(&mut self) {
        self.unchecked = 0;
    }

    /// Frees the memory for the result. If the run goes on, its next `take` sets that aside again.
    pub fn release(&mut self) {
        self.for_result = Vec::new();
        self.invalidate();
    }

    #[cold]
    fn check(&mut self, bytes: u64) -> Result<(), Error> {
        let result = usize::try_from(RESULT_BYTES_PER_ITEM * self.items).unwrap_or(usize::MAX);
        let step = MIN_BYTES_PER_CHECK + UNCHECKED_BYTES_PER_ITEM * self.items;
        // The second step is for the lists with an entry for each item, any of which may double meanwhile.
        if !attempt(|| self.for_result.try_reserve_exact(result)) || !is_available(bytes + 2 * step)
        {
            return Err(OUT_OF_MEMORY);
        }
        self.unchecked = step;
        Ok(())
    }
}
