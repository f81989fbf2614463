//! The partition matroid.

use super::Matroid;
use crate::model::error::Error;

/// Each element has a class, and a set is independent if it has no more elements of any class than
/// that class's capacity.
#[derive(Clone, Debug)]
pub struct Partition {
    classes: Vec<u32>,
    capacities: Vec<usize>,
}

impl Partition {
    /// Element `e` is of class `classes[e]`, and class `c` has room for `capacities[c]` elements.
    ///
    /// # Errors
    ///
    /// If a class has no capacity.
    pub fn new(classes: &[u32], capacities: &[usize]) -> Result<Self, Error> {
        if let Some(element) = classes.iter().position(|&class| class as usize >= capacities.len())
        {
            return Err(Error::Usage(format!(
                "element {element}: class {} has no capacity: give one for each class, from 0",
                classes[element]
            )));
        }
        Ok(Self { classes: classes.to_vec(), capacities: capacities.to_vec() })
    }
}

impl Matroid for Partition {
    fn elements(&self) -> usize {
        self.classes.len()
    }

    fn is_independent(&self, set: &[u32]) -> bool {
        let mut taken = vec![0; self.capacities.len()];
        set.iter().map(|&element| self.classes[element as usize] as usize).all(|class| {
            taken[class] += 1;
            taken[class] <= self.capacities[class]
        })
    }
}
