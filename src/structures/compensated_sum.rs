//! A sum of floating-point numbers that also adds up its own rounding errors.

/// Kahan's summation, with Knuth's branch-free way to find each error.
#[derive(Clone, Copy, Default)]
pub struct CompensatedSum {
    /// The sum as ordinary floating-point addition gives it.
    pub plain: f64,
    /// The sum of the rounding errors in `plain`.
    error: f64,
}

impl CompensatedSum {
    #[inline]
    pub fn plus(self, term: f64) -> Self {
        let plain = self.plain + term;
        let rounded_term = plain - self.plain;
        let error = (self.plain - (plain - rounded_term)) + (term - rounded_term);
        Self { plain, error: self.error + error }
    }

    /// The sum, nearly as if it were rounded once.
    pub fn total(self) -> f64 {
        // The error of a sum that has overflowed is NaN.
        if self.error.is_finite() { self.plain + self.error } else { self.plain }
    }
}

/// A sum of weights that is infinite only if its true total is too large. A plain sum of
/// `MAX + MAX - MAX` would overflow on the way.
#[derive(Clone, Copy, Default)]
pub struct WeightSum {
    sum: CompensatedSum,
    /// The sum of the terms divided by `SCALE`. It cannot overflow, since there are fewer edges
    /// than that.
    scaled: CompensatedSum,
}

const SCALE: f64 = (1u64 << 32) as f64;

impl WeightSum {
    #[inline]
    pub fn plus(self, term: f64) -> Self {
        Self { sum: self.sum.plus(term), scaled: self.scaled.plus(term / SCALE) }
    }

    pub fn total(self) -> f64 {
        if self.sum.plain.is_finite() { self.sum.total() } else { self.scaled.total() * SCALE }
    }
}
