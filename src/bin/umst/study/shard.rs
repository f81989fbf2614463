//! One process's share of a study.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt;
use std::str::FromStr;
use umst::structures::cold_sort;

/// The variables for a rank and the number of ranks: of Open MPI, of MPICH and Intel MPI, and of
/// srun. SLURM_NTASKS is not one, since a batch script has it too, though it runs only once.
const LAUNCHERS: [(&str, &str); 3] = [
    ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
    ("PMI_RANK", "PMI_SIZE"),
    ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS"),
];

/// Share number `index` of `count`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// The share that MPI or Slurm has given this process, or else the whole, and any reason.
    pub fn from_environment() -> Result<(Self, Vec<String>), String> {
        Self::from_variables(|name| std::env::var(name).ok())
            .map_err(|fault| format!("{fault}: give --shard I/N"))
    }

    fn from_variables(
        variable: impl Fn(&str) -> Option<String>,
    ) -> Result<(Self, Vec<String>), String> {
        let number = |name: &str| {
            let number = variable(name).and_then(|value| value.parse::<u32>().ok());
            number.map(|number| number as usize).ok_or(format!("{name} is not a whole number"))
        };
        let mut task = Self::WHOLE;
        let mut reasons = Vec::new();
        if let Some((rank, size)) = LAUNCHERS.into_iter().find(|(_, size)| variable(size).is_some())
        {
            if variable(rank).is_none_or(|rank| rank == "0") && is_inherited(size, &variable) {
                reasons.push(format!("{size} is only inherited from the shell of `srun --pty`"));
            } else {
                task = Self::new(number(rank)?, number(size)?)?;
                reasons.push(format!("{rank} is {} and {size} is {}", number(rank)?, task.count));
            }
        }
        if variable("SLURM_ARRAY_TASK_ID").is_none() {
            return Ok((task, reasons));
        }
        let id = number("SLURM_ARRAY_TASK_ID")?;
        let count = number("SLURM_ARRAY_TASK_COUNT")?;
        if number("SLURM_ARRAY_TASK_MAX")? + 1 != number("SLURM_ARRAY_TASK_MIN")? + count {
            return Err("the numbers of this Slurm array have gaps".into());
        }
        reasons.push(format!("SLURM_ARRAY_TASK_ID is {id} in an array of {count}"));
        let member = Self::new(id % count.max(1), count)?;
        Ok((Self::new(member.index * task.count + task.index, member.count * task.count)?, reasons))
    }

    /// Shard `count` is shard 0, so that a script may count from 0 or from 1.
    fn new(index: usize, count: usize) -> Result<Self, String> {
        if count == 0 || index > count {
            return Err(format!("there is no shard {index} of {count}"));
        }
        Ok(Self { index: index % count, count })
    }

    /// How many processes a launcher has started together with this one, itself included.
    pub fn ranks() -> usize {
        let size = LAUNCHERS.into_iter().find_map(|(_, size)| std::env::var(size).ok());
        size.and_then(|size| size.parse().ok()).unwrap_or(1)
    }

    /// For each job, whether it is this shard's. The longest job that is left goes to the shard that has
    /// the least work so far.
    pub(super) fn own_jobs(self, seconds: &[f64]) -> Vec<bool> {
        let mut order: Vec<usize> = (0..seconds.len()).collect();
        cold_sort::sort_by(&mut order, |&one, &other| seconds[other].total_cmp(&seconds[one]));
        let shards = (0..self.count.min(seconds.len())).map(|shard| Reverse((0_u64, shard)));
        let mut loads = BinaryHeap::from_iter(shards);
        let mut is_own = vec![false; seconds.len()];
        for job in order {
            let Reverse((nanoseconds, shard)) = &mut *loads.peek_mut().expect("a job has a shard");
            *nanoseconds = nanoseconds.saturating_add(1 + (seconds[job] * 1e9) as u64);
            is_own[job] = *shard == self.index;
        }
        is_own
    }

    /// For each job, whether it is this shard's when they are dealt round robin, as every release of umst can.
    pub(super) fn own_jobs_round_robin(self, jobs: usize) -> Vec<bool> {
        (0..jobs).map(|job| job % self.count == self.index).collect()
    }

    pub(super) fn others(self) -> impl Iterator<Item = Self> {
        (0..self.count).map(move |index| Self { index, ..self }).filter(move |&other| other != self)
    }

    /// Each shard has a file of its own, since appends from two machines may not be atomic.
    pub(super) fn file_name(self) -> String {
        match self {
            Self::WHOLE => "results.csv".into(),
            Self { index, count } => format!("results-{index}-of-{count}.csv"),
        }
    }
}

/// Whether the variable `size` comes from the shell of `srun --pty`. That shell is the step's first task,
/// and what is typed there is no task, unless it is started by an `mpirun` with ranks of its own.
fn is_inherited(size: &str, variable: impl Fn(&str) -> Option<String>) -> bool {
    let is_typed = variable("SLURM_PTY_PORT").is_some()
        && variable("SLURM_TASK_PID") != Some(std::process::id().to_string());
    let is_of_step =
        variable("SLURM_STEP_NUM_TASKS").is_none_or(|tasks| Some(tasks) == variable(size));
    // The launcher of MPICH and Intel MPI sets MPI_LOCALRANKID, and srun does not.
    is_typed && is_of_step && !size.starts_with("OMPI") && variable("MPI_LOCALRANKID").is_none()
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
            .map(|(shard, _)| shard)
    }

    #[test]
    fn launchers_give_each_process_its_share() {
        let step = "SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=4";
        let array = "SLURM_ARRAY_TASK_ID=2 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_COUNT=3";
        assert_eq!(shard("SLURM_PROCID=0 SLURM_NTASKS=4"), Ok(Shard::WHOLE));
        assert_eq!(shard(step), "1/4".parse());
        let mpi = format!("{step} OMPI_COMM_WORLD_RANK=5 OMPI_COMM_WORLD_SIZE=8");
        assert_eq!(shard(&mpi), "5/8".parse());
        assert_eq!(shard(&format!("{step} PMI_RANK=2 PMI_SIZE=3")), "2/3".parse());
        let typed = "SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=4 SLURM_PTY_PORT=7 SLURM_TASK_PID";
        assert_eq!(shard(&format!("{typed}=0")), Ok(Shard::WHOLE));
        assert_eq!(shard(&format!("{typed}={}", std::process::id())), "0/4".parse());
        assert_eq!(shard(&format!("{typed}=0 PMI_RANK=0 PMI_SIZE=4")), Ok(Shard::WHOLE));
        assert_eq!(shard("SLURM_PTY_PORT=7 PMI_SIZE=4"), Ok(Shard::WHOLE));
        assert_eq!(shard(&format!("{typed}=0 PMI_RANK=0 PMI_SIZE=2")), "0/2".parse());
        assert_eq!(
            shard(&format!("{typed}=0 PMI_RANK=0 PMI_SIZE=4 MPI_LOCALRANKID=0")),
            "0/4".parse()
        );
        assert_eq!(shard(&format!("{array} SLURM_ARRAY_TASK_MAX=3")), "2/3".parse());
        assert_eq!(shard(&format!("{array} SLURM_ARRAY_TASK_MAX=3 {step}")), "9/12".parse());
        assert!(shard(&format!("{array} SLURM_ARRAY_TASK_MAX=7")).unwrap_err().contains("gaps"));
    }
}
