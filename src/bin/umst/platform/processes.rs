//! Starting a command so that it can be ended with all that it has started.

use std::process::{Child, Command};

/// A command for the shell, which [`end`] can end.
pub fn shell(command: &str) -> Command {
    set_apart(plain_shell(command))
}

/// In a process group of its own, the command is easily ended whole. At a terminal it stays in
/// ours, or it could neither prompt the user nor be reached by Ctrl-C.
#[cfg_attr(not(unix), allow(unused_mut))]
pub fn set_apart(mut command: Command) -> Command {
    #[cfg(unix)]
    {
        command.env(unix::mark(), "1");
        if std::fs::File::open("/dev/tty").is_err() {
            std::os::unix::process::CommandExt::process_group(&mut command, 0);
        }
    }
    command
}

#[cfg(unix)]
pub fn plain_shell(command: &str) -> Command {
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", command]);
    shell
}

/// `cmd` reads its line by rules of its own, so the command must not be quoted as other arguments are.
/// With `/S` it takes off the outer quotes, and leaves all others.
#[cfg(windows)]
pub fn plain_shell(command: &str) -> Command {
    let mut shell = Command::new("cmd");
    std::os::windows::process::CommandExt::raw_arg(&mut shell, format!("/S /C \"{command}\""));
    shell
}

/// Lets go of this process's standard input and output, so that they close when its child closes them.
pub fn release_pipes() {
    #[cfg(unix)]
    if let Ok(null) = std::fs::File::options().read(true).write(true).open("/dev/null") {
        _ = rustix::stdio::dup2_stdin(&null).and(rustix::stdio::dup2_stdout(&null));
    }
}

/// Ends a command that was [set apart](set_apart), and its descendants.
pub fn end(child: &mut Child) {
    #[cfg(unix)]
    unix::end_family(child);
    _ = child.kill();
    _ = child.wait();
}

/// Ends whatever is left of all the commands that [`shell`] has started, where the system lists it.
pub fn end_all() {
    #[cfg(unix)]
    unix::kill_marked();
}

#[cfg(unix)]
mod unix {
    use std::collections::HashSet;
    use std::fs;
    use std::process::Child;
    use std::time::{Duration, Instant};

    use rustix::process::{
        Pid, Signal, getpgid, kill_process, kill_process_group, test_kill_process_group,
    };

    /// The time that a process has to clean up between SIGTERM and SIGKILL.
    const NOTICE: Duration = Duration::from_secs(1);

    /// An environment variable by which a descendant is known even after its parent has gone.
    pub fn mark() -> String {
        format!("UMST_ORACLE_{}", std::process::id())
    }

    pub fn end_family(child: &mut Child) {
        let group = Pid::from_child(child);
        let start = Instant::now();
        let mut family = HashSet::from_iter(matches!(child.try_wait(), Ok(None)).then_some(group));
        let send = |family: &HashSet<Pid>, signal| {
            _ = kill_process_group(group, signal);
            // A second SIGTERM would interrupt a handler that is writing its last answers.
            let outside = family.iter().filter(|&&member| getpgid(Some(member)) != Ok(group));
            outside.for_each(|&member| _ = kill_process(member, signal));
        };
        let can_list = update(&mut family);
        send(&family, Signal::TERM);
        while start.elapsed() < NOTICE {
            _ = child.try_wait();
            update(&mut family);
            if if can_list { family.is_empty() } else { test_kill_process_group(group).is_err() } {
                break;
            }
            std::thread::sleep(Duration::from_millis(5));
        }
        send(&family, Signal::KILL);
    }

    pub fn kill_marked() {
        let mut family = HashSet::new();
        update(&mut family);
        family.iter().for_each(|&member| _ = kill_process(member, Signal::KILL));
    }

    /// Drops the members that have ended, and adds the processes that bear the mark or descend from
    /// a member. Returns false on a system without Linux's `/proc`.
    fn update(family: &mut HashSet<Pid>) -> bool {
        let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
        let numbers = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
        let living: Vec<(Pid, Option<Pid>)> = numbers.filter_map(with_parent).collect();
        let mark = format!("{}=1", mark());
        let is_member = |&pid: &Pid| family.contains(&pid) || has_variable(pid, &mark);
        *family = living.iter().map(|&(pid, _)| pid).filter(is_member).collect();
        while let Some(&(child, _)) = living.iter().find(|(pid, parent)| {
            parent.is_some_and(|parent| family.contains(&parent)) && !family.contains(pid)
        }) {
            family.insert(child);
        }
        !living.is_empty()
    }

    /// A process and its parent, unless it has ended.
    fn with_parent(number: i32) -> Option<(Pid, Option<Pid>)> {
        let status = fs::read(format!("/proc/{number}/stat")).ok()?;
        // The state and the parent follow the name, which is in parentheses and may hold anything.
        let status = String::from_utf8_lossy(&status);
        let mut fields = status.rsplit_once(')')?.1.split_whitespace();
        fields.next().filter(|&state| state != "Z")?;
        Some((Pid::from_raw(number)?, Pid::from_raw(fields.next()?.parse().ok()?)))
    }

    fn has_variable(pid: Pid, variable: &str) -> bool {
        let environment = fs::read(format!("/proc/{}/environ", pid.as_raw_nonzero()));
        environment
            .is_ok_and(|all| all.split(|&byte| byte == 0).any(|one| one == variable.as_bytes()))
    }
}
