//! Finding and ending all that a child process has started, on Unix.
//!
//! Three things lead to a descendant, and each can fail alone: the child's process group, the chain of
//! parents, and a variable in the environment, which outlasts a parent. The last two need a list of processes.

use std::collections::HashSet;
use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rustix::io::Errno;
use rustix::process::{
    Pid, Signal, getpgid, kill_process, kill_process_group, test_kill_process_group,
};

use super::process_list::ProcessList;

/// The time that a process has to clean up between SIGTERM and SIGKILL.
const NOTICE: Duration = Duration::from_secs(1);

/// The children that are running, for [`kill_all`].
static TRACKED: Mutex<Vec<Pid>> = Mutex::new(Vec::new());

/// Starts `command` so that [`end`] can find its descendants.
pub fn spawn_tracked(command: &mut Command) -> io::Result<Child> {
    let has_terminal = std::fs::File::open("/dev/tty").is_ok();
    prepare(command, has_terminal, ProcessList::best);
    let mut tracked = tracked();
    let child = command.spawn()?;
    tracked.push(Pid::from_child(&child));
    Ok(child)
}

pub fn stop_tracking(child: &Child) {
    tracked().retain(|&pid| pid != Pid::from_child(child));
}

/// Sends SIGTERM to `child` and its descendants, and SIGKILL to those that outlast the notice.
pub fn end(child: &mut Child) {
    end_with(child, ProcessList::best());
}

/// Sends SIGKILL to all tracked children and their descendants.
pub fn kill_all() {
    kill_with(&tracked(), ProcessList::best());
}

/// At a terminal the child stays in our process group, or it could neither prompt the user nor be reached by
/// Ctrl-C. But where processes cannot be listed, a group of its own is the only way to its descendants.
fn prepare(command: &mut Command, has_terminal: bool, list: impl FnOnce() -> ProcessList) {
    command.env(marker(), "1");
    if !has_terminal || list() == ProcessList::Unavailable {
        command.process_group(0);
    }
}

fn end_with(child: &mut Child, list: ProcessList) {
    let group = Pid::from_child(child);
    let is_running = matches!(child.try_wait(), Ok(None));
    let mut family = living_family(&HashSet::from_iter(is_running.then_some(group)), list);
    terminate(group, family.as_ref());
    let start = Instant::now();
    while start.elapsed() < NOTICE {
        _ = child.try_wait();
        family = family.and_then(|family| living_family(&family, list));
        let has_ended = match &family {
            Some(family) => family.is_empty(),
            None => test_kill_process_group(group).is_err(),
        };
        if has_ended {
            break;
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    _ = kill_process_group(group, Signal::KILL);
    kill_family(family, list);
}

fn kill_with(children: &[Pid], list: ProcessList) {
    let family = living_family(&children.iter().copied().collect(), list);
    children.iter().for_each(|&group| _ = kill_process_group(group, Signal::KILL));
    kill_family(family, list);
}

/// A member may start a process just after the list was read, so it is read again until it shows no new one.
fn kill_family(mut family: Option<HashSet<Pid>>, list: ProcessList) {
    let mut killed = HashSet::new();
    while let Some(members) = family.filter(|members| !members.is_subset(&killed)) {
        let news = members.difference(&killed);
        let refusals = news.filter(|&&it| kill_process(it, Signal::KILL) == Err(Errno::PERM));
        // A process of another user, as under sudo, could go on starting new ones for ever.
        if refusals.count() > 0 {
            return;
        }
        killed.extend(&members);
        family = living_family(&members, list);
    }
}

/// Sends each process SIGTERM once. A second one would interrupt a handler that is writing its last
/// answers.
fn terminate(group: Pid, family: Option<&HashSet<Pid>>) {
    _ = kill_process_group(group, Signal::TERM);
    for &member in family.into_iter().flatten() {
        if getpgid(Some(member)) != Ok(group) {
            _ = kill_process(member, Signal::TERM);
        }
    }
}

/// Those of `known` that are still running, the processes with our marker, and the descendants of both.
fn living_family(known: &HashSet<Pid>, list: ProcessList) -> Option<HashSet<Pid>> {
    let running = list.read(&format!("{}=1", marker()))?;
    let members = running.iter().filter(|it| it.has_variable || known.contains(&it.pid));
    let mut family: HashSet<Pid> = members.map(|member| member.pid).collect();
    while let Some(child) = running.iter().find(|process| {
        process.parent.is_some_and(|parent| family.contains(&parent))
            && !family.contains(&process.pid)
    }) {
        family.insert(child.pid);
    }
    Some(family)
}

/// The name of an environment variable that only the descendants of this process have.
fn marker() -> String {
    format!("UMST_ORACLE_{}", std::process::id())
}

fn tracked() -> MutexGuard<'static, Vec<Pid>> {
    TRACKED.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader, Read};
    use std::process::Stdio;

    use super::*;
    use crate::platform::child::shell;

    /// A child, an orphan, a child without the marker, and one that ignores SIGTERM. Each reports that it
    /// is ready, and that it has survived if it lives to see the end of its input.
    const FAMILY: &str = r#"
        exec 3<&0
        work='echo ready; read line <&3; echo survived'
        sh -c "$work" &
        (sh -c "$work" &)
        env -i PATH="$PATH" sh -c "$work" &
        sh -c "trap '' TERM; $work" &
        wait"#;

    /// What the family writes after `end` was called on it. Its output closes once all of it has gone.
    fn output_after(end: impl Fn(&mut Child), has_terminal: bool, list: ProcessList) -> String {
        let mut command = shell(FAMILY);
        prepare(&mut command, has_terminal, || list);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        assert_eq!(output.by_ref().lines().take(4).count(), 4);
        end(&mut child);
        drop(child.stdin.take());
        child.wait().unwrap();
        io::read_to_string(output).unwrap()
    }

    /// This is one test, because all children of one process share the marker.
    #[test]
    fn descendants_are_ended_with_or_without_a_terminal_and_a_list() {
        for list in [ProcessList::best(), ProcessList::Ps, ProcessList::Unavailable] {
            assert_eq!(list.read("").is_some(), list != ProcessList::Unavailable, "{list:?}");
            for has_terminal in [false, true] {
                let end = |child: &mut Child| end_with(child, list);
                let kill = |child: &mut Child| kill_with(&[Pid::from_child(child)], list);
                assert_eq!(output_after(end, has_terminal, list), "", "{list:?} {has_terminal}");
                assert_eq!(output_after(kill, has_terminal, list), "", "{list:?} {has_terminal}");
            }
        }
    }
}
