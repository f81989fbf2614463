//! Keywords as the options of a run.

use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use umst::Options;

use crate::errors::{InputError, to_exception};

/// `None` stands for the default.
pub fn options(keywords: &Bound<'_, PyDict>) -> PyResult<Options> {
    let mut options = Options::default();
    for (name, value) in keywords.iter().filter(|(_, value)| !value.is_none()) {
        let name = name.to_string();
        let py = keywords.py();
        set(&mut options, &name, &value).map_err(|error| {
            if error.is_instance_of::<PyOverflowError>(py) {
                InputError::new_err(format!("`{name}` is negative or too large"))
            } else if error.is_instance_of::<PyTypeError>(py) {
                PyTypeError::new_err(format!("`{name}`: {}", error.value(py)))
            } else {
                error
            }
        })?;
    }
    Ok(options)
}

fn set(options: &mut Options, name: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
    match name {
        "algorithm" => {
            options.algorithm = value.extract::<String>()?.parse().map_err(to_exception)?
        }
        "seed" => options.seed = value.extract()?,
        "threads" => options.threads = value.extract()?,
        "batch" => options.batch = Some(value.extract()?),
        "trust" => options.trust = Some(value.extract()?),
        "tolerance" => options.tolerance = value.extract()?,
        "budget" => options.budget = value.extract()?,
        "max_excess" => options.max_excess = Some(value.extract()?),
        "max_relative_excess" => options.max_relative_excess = Some(value.extract()?),
        "soft_limits" => options.soft_limits = value.extract()?,
        "max_violations" => options.max_violations = value.extract()?,
        "new_limits" => options.new_limits = value.extract()?,
        "min_samples" => options.min_samples = value.extract()?,
        "threshold" => options.threshold = Some(value.extract()?),
        "checks" => options.bound_checks = value.extract()?,
        "journal" => options.journal = Some(value.extract()?),
        "journal_key" => options.journal_key = value.extract()?,
        "maximize" => return Err(PyTypeError::new_err("this is a keyword of umst.Problem")),
        _ => return Err(PyTypeError::new_err("there is no such option: see help(umst.Options)")),
    }
    Ok(())
}
