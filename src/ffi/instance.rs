//! Instances from the generators and from files.

use std::collections::BTreeMap;
use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;
use std::str::FromStr;
use std::sync::{Mutex, PoisonError};

use super::pointers::{CText, Owned, check_reserved, cleared_output, required};
use super::problem::CProblem;
use super::status::{Fault, Status, guard};
use super::strings::{c_lines, c_string};
use crate::Instance;
use crate::generate::Recipe;

/// A problem with its true weights. The library allocates it, and it owns its arrays, so it must
/// outlive every session on `problem`.
#[repr(C)]
pub struct CInstance {
    /// What a solver may see. Copy the struct to change a field.
    pub problem: CProblem,
    /// The true weight of each edge, or NAN where it has not been measured.
    pub weights: *const f64,
    /// What the reader assumed or left out, one line for each note, or "".
    pub notes: *const c_char,
}

struct InstanceData {
    instance: Instance,
    _notes: CString,
    /// The labels that have been asked for, as C strings. Most callers want few or none.
    labels: Mutex<BTreeMap<u32, CString>>,
}

type OwnedInstance = Owned<CInstance, InstanceData>;

pub(super) fn publish(instance: Instance, notes: &[String]) -> *mut CInstance {
    let problem = CProblem::from(&instance);
    let notes = c_lines(notes);
    let view = CInstance { problem, weights: instance.weights.as_ptr(), notes: notes.as_ptr() };
    OwnedInstance::publish(view, InstanceData { instance, _notes: notes, labels: Mutex::default() })
}

/// The value that a string spells, if there is a string.
///
/// # Safety
///
/// `first` must be NULL or a terminated string.
pub(super) unsafe fn parsed<T: FromStr<Err: ToString>>(
    first: *const c_char,
    name: &str,
) -> Result<Option<T>, Fault> {
    // SAFETY: the caller vouches for the string, which is parsed at once.
    let text = unsafe { CText::new(first) }.optional(name)?;
    text.map(|text| text.parse().map_err(Fault::usage)).transpose()
}

/// Describes an instance to generate. Start from zeros. The names are those of `umst generate`,
/// and the message for a wrong one lists them all.
#[repr(C)]
pub struct CRecipe {
    /// The kind of graph: "random", "grid", "complete" and others. "grid+high", "grid+low" and
    /// "grid+mixed" add outliers.
    pub family: *const c_char,
    /// The number of edges. A family that cannot have just so many comes close.
    pub edges: usize,
    /// Each interval's width as a share of its weight, unless the family has limits of its own.
    /// At 0 every edge is known.
    pub width: f64,
    /// Where the weights lie in their intervals: "uniform" (or NULL), "extremal" or "drawn".
    pub placement: *const c_char,
    /// "unit", "uniform", "heavy-tailed", or NULL for the family's own.
    pub costs: *const c_char,
    /// Whether to add predictions.
    pub predictions: bool,
    /// From 0, where the predictions are right, to 1, where they say nothing.
    pub prediction_error: f64,
    /// The seed of every random choice.
    pub seed: u64,
    /// Zero.
    pub reserved: [u64; 8],
}

/// Generates an instance, to release with `umst_instance_free`, on `threads` threads (0: one for
/// each core). The same recipe always gives the same instance.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_generate(
    recipe: Option<&CRecipe>,
    threads: usize,
    instance: Option<&mut MaybeUninit<*mut CInstance>>,
) -> Status {
    guard(|| {
        let instance = cleared_output(instance, "instance")?;
        let given = required(recipe, "recipe")?;
        check_reserved(&given.reserved, "recipe")?;
        // SAFETY: by the header's rules each is NULL or a string.
        let family = unsafe { parsed::<String>(given.family, "recipe.family") }?;
        // SAFETY: likewise.
        let placement = unsafe { parsed(given.placement, "recipe.placement") }?;
        // SAFETY: likewise.
        let costs = unsafe { parsed(given.costs, "recipe.costs") }?;
        let defaults = Recipe::named(&required(family, "recipe.family")?, given.edges)?;
        let recipe = Recipe {
            width: given.width,
            placement: placement.unwrap_or(defaults.placement),
            costs,
            prediction_error: given.predictions.then_some(given.prediction_error),
            seed: given.seed,
            ..defaults
        };
        *instance = publish(recipe.generate(threads)?, &[]);
        Ok(())
    })
}

/// Stores the name that the file gave to `vertex`, or else its number. The instance owns it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_instance_label(
    instance: *const CInstance,
    vertex: u32,
    label: Option<&mut MaybeUninit<*const c_char>>,
) -> Status {
    guard(|| {
        let label = required(label, "label")?;
        // SAFETY: by the header's rules it is NULL or a live instance, and all come from `publish`.
        let data = required(unsafe { OwnedInstance::data(instance) }, "instance")?;
        let vertices = data.instance.vertices;
        if vertex >= vertices {
            return Err(Fault::usage(format!(
                "there is no vertex {vertex}: the {vertices} vertices are numbered from 0"
            )));
        }
        let mut labels = data.labels.lock().unwrap_or_else(PoisonError::into_inner);
        let text = labels.entry(vertex).or_insert_with(|| c_string(&data.instance.label(vertex)));
        label.write(text.as_ptr());
        Ok(())
    })
}

/// Releases an instance, with its arrays and labels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_instance_free(instance: *mut CInstance) {
    // SAFETY: by the header's rules it is NULL or a live instance, and all come from `publish`.
    unsafe { OwnedInstance::release(instance) }
}
