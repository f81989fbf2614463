//! One process's share of a study.

use std::fmt;
use std::str::FromStr;

/// Takes every `count`-th job, from job `index` on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// The share that Open MPI or Slurm has given this process, or else the whole.
    pub fn from_environment() -> Result<Self, String> {
        Self::from_variables(|name| std::env::var(name).ok())
            .map_err(|fault| format!("{fault}: give --shard I/N"))
    }

    fn from_variables(variable: impl Fn(&str) -> Option<String>) -> Result<Self, String> {
        let number = |name: &str| {
            let number = variable(name).and_then(|value| value.parse::<u32>().ok());
            number.map(|number| number as usize).ok_or(format!("{name} is not a whole number"))
        };
        // Not SLURM_NTASKS, which a batch script has too, though it runs only once.
        let launchers = [
            ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
            ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS"),
        ];
        let task = match launchers.into_iter().find(|(_, size)| variable(size).is_some()) {
            Some((rank, size)) => Self::new(number(rank)?, number(size)?)?,
            None => Self::WHOLE,
        };
        if variable("SLURM_ARRAY_TASK_ID").is_none() {
            return Ok(task);
        }
        let (id, count) = (number("SLURM_ARRAY_TASK_ID")?, number("SLURM_ARRAY_TASK_COUNT")?);
        if number("SLURM_ARRAY_TASK_MAX")? + 1 != number("SLURM_ARRAY_TASK_MIN")? + count {
            return Err("the numbers of this Slurm array have gaps".into());
        }
        let member = Self::new(id % count.max(1), count)?;
        Self::new(member.index * task.count + task.index, member.count * task.count)
    }

    /// Shard `count` is shard 0, so that a script may count from 0 or from 1.
    fn new(index: usize, count: usize) -> Result<Self, String> {
        if count == 0 || index > count {
            return Err(format!("there is no shard {index} of {count}"));
        }
        Ok(Self { index: index % count, count })
    }

    pub(super) fn takes(self, job: usize) -> bool {
        job % self.count == self.index
    }

    /// Each shard has a file of its own, since appends from two machines may not be atomic.
    pub(super) fn file_name(self) -> String {
        match self {
            Self::WHOLE => "results.csv".into(),
            Self { index, count } => format!("results-{index}-of-{count}.csv"),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
        let (index, count) = numbers.ok_or("give two whole numbers, such as 3/8")?;
        Self::new(index, count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shard(environment: &str) -> Result<Shard, String> {
        let pairs = || environment.split(' ').filter_map(|pair| pair.split_once('='));
        Shard::from_variables(|name| Some(pairs().find(|(key, _)| *key == name)?.1.into()))
    }

    #[test]
    fn launchers_give_each_process_its_share() {
        let step = "SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=4";
        let array = "SLURM_ARRAY_TASK_ID=2 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_COUNT=3";
        assert_eq!(shard("SLURM_PROCID=0 SLURM_NTASKS=4"), Ok(Shard::WHOLE));
        assert_eq!(shard(step), "1/4".parse());
        let mpi = format!("{step} OMPI_COMM_WORLD_RANK=5 OMPI_COMM_WORLD_SIZE=8");
        assert_eq!(shard(&mpi), "5/8".parse());
        assert_eq!(shard(&format!("{array} SLURM_ARRAY_TASK_MAX=3")), "2/3".parse());
        assert_eq!(shard(&format!("{array} SLURM_ARRAY_TASK_MAX=3 {step}")), "9/12".parse());
        assert!(shard(&format!("{array} SLURM_ARRAY_TASK_MAX=7")).unwrap_err().contains("gaps"));
    }
}
