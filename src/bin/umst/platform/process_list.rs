//! The processes that are running on a Unix system, from `/proc` or else from `ps`.

use std::fs;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use rustix::process::Pid;

pub struct ListedProcess {
    pub pid: Pid,
    pub parent: Option<Pid>,
    /// Whether its environment has the entry that was asked for.
    pub has_variable: bool,
}

/// Where the list comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ProcessList {
    Proc,
    /// macOS and the BSDs have no `/proc`.
    Ps,
    Unavailable,
}

impl ProcessList {
    /// The best source that works on this system.
    pub fn best() -> Self {
        static BEST: LazyLock<ProcessList> = LazyLock::new(|| {
            let mut sources = [ProcessList::Proc, ProcessList::Ps].into_iter();
            sources.find(|source| source.read("").is_some()).unwrap_or(ProcessList::Unavailable)
        });
        *BEST
    }

    /// All processes that have not ended, or `None` if they cannot be listed. `variable` is an entry of an
    /// environment, such as `NAME=1`.
    pub fn read(self, variable: &str) -> Option<Vec<ListedProcess>> {
        let processes = match self {
            Self::Proc => from_proc(variable)?,
            Self::Ps => from_ps(variable)?,
            Self::Unavailable => return None,
        };
        // A list without this process is of another format, or of another container.
        let own = rustix::process::getpid();
        processes.iter().any(|process| process.pid == own).then_some(processes)
    }
}

fn from_proc(variable: &str) -> Option<Vec<ListedProcess>> {
    let describe = |entry: fs::DirEntry| {
        let pid = parse_pid(entry.file_name().to_str()?)?;
        let status = fs::read(entry.path().join("stat")).ok()?;
        let status = String::from_utf8_lossy(&status);
        // The state and the parent follow the name, which is in parentheses and may hold anything.
        let mut fields = status.rsplit_once(')')?.1.split_whitespace();
        fields.next().filter(|state| is_alive(state))?;
        let parent = parse_pid(fields.next()?);
        let environment = fs::read(entry.path().join("environ")).unwrap_or_default();
        let has_variable = environment.split(|&byte| byte == 0).any(|it| it == variable.as_bytes());
        Some(ListedProcess { pid, parent, has_variable })
    };
    Some(fs::read_dir("/proc").ok()?.flatten().filter_map(describe).collect())
}

/// The option `e` adds the environment to the command, and `ww` keeps the line from being cut.
fn from_ps(variable: &str) -> Option<Vec<ListedProcess>> {
    let mut ps = Command::new("/bin/ps");
    ps.args(["axeww", "-o", "pid=", "-o", "ppid=", "-o", "stat=", "-o", "command="]);
    let output = ps.stdin(Stdio::null()).output().ok()?;
    let describe = |line: &str| {
        let mut fields = line.split_whitespace();
        let pid = parse_pid(fields.next()?)?;
        let parent = parse_pid(fields.next()?);
        fields.next().filter(|state| is_alive(state))?;
        Some(ListedProcess { pid, parent, has_variable: fields.any(|word| word == variable) })
    };
    Some(String::from_utf8_lossy(&output.stdout).lines().filter_map(describe).collect())
}

fn parse_pid(text: &str) -> Option<Pid> {
    Pid::from_raw(text.parse().ok().filter(|&number: &i32| number > 0)?)
}

/// A zombie has ended, and only waits for its parent to notice.
fn is_alive(state: &str) -> bool {
    !state.starts_with('Z')
}
