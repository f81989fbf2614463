//! An outside program, such as an oracle or a solver, that can be ended with all that it has started.

use std::io;
use std::process::{Child, ChildStderr, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

#[cfg(unix)]
use super::descendants;

/// Dropping this ends the program and its descendants, unless it was [let go](Self::let_go_if_ended).
pub struct ChildProcess {
    child: Child,
    must_be_ended: bool,
}

impl ChildProcess {
    /// Starts `command`, and returns pipes to its standard input and from its standard output.
    pub fn spawn(mut command: Command) -> io::Result<(Self, ChildStdin, ChildStdout)> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        #[cfg(unix)]
        let mut child = descendants::spawn_tracked(&mut command)?;
        #[cfg(not(unix))]
        let mut child = command.spawn()?;
        let input = child.stdin.take().expect("it is piped");
        let output = child.stdout.take().expect("it is piped");
        Ok((Self { child, must_be_ended: true }, input, output))
    }

    /// Its standard error, if the command asked for a pipe.
    pub fn take_stderr(&mut self) -> Option<ChildStderr> {
        self.child.stderr.take()
    }

    /// How it has ended, if it has.
    pub fn exit_status(&mut self) -> Option<ExitStatus> {
        self.child.try_wait().ok().flatten()
    }

    /// Waits for it to end by itself, for at most `patience` and only while `may_wait` says so.
    pub fn wait_for_exit(
        &mut self,
        patience: Duration,
        may_wait: impl Fn() -> bool,
    ) -> Option<ExitStatus> {
        let start = Instant::now();
        while self.exit_status().is_none() && start.elapsed() < patience && may_wait() {
            std::thread::sleep(Duration::from_millis(1));
        }
        self.exit_status()
    }

    /// Leaves its descendants alone if it has ended by itself, since it may have started a daemon on purpose.
    pub fn let_go_if_ended(&mut self) {
        if self.exit_status().is_some() {
            self.must_be_ended = false;
        }
    }

    /// Ends it and its descendants, and waits for that.
    pub fn end(&mut self) {
        if std::mem::take(&mut self.must_be_ended) {
            #[cfg(unix)]
            descendants::end(&mut self.child);
            _ = self.child.kill();
            _ = self.child.wait();
        }
    }
}

impl Drop for ChildProcess {
    fn drop(&mut self) {
        self.end();
        #[cfg(unix)]
        descendants::stop_tracking(&self.child);
    }
}

/// Kills whatever is left of every [`ChildProcess`], for a process that is about to die of a signal.
pub fn kill_all() {
    #[cfg(unix)]
    descendants::kill_all();
}

/// A command that has the system's shell run `line`.
#[cfg(unix)]
pub fn shell(line: &str) -> Command {
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", line]);
    shell
}

/// `cmd` reads its line by rules of its own, so the line must not be quoted as other arguments are.
/// With `/S` it takes off the outer quotes, and leaves all others.
#[cfg(windows)]
pub fn shell(line: &str) -> Command {
    let mut shell = Command::new("cmd");
    std::os::windows::process::CommandExt::raw_arg(&mut shell, format!("/S /C \"{line}\""));
    shell
}

/// Lets go of this process's standard input and output, so that they close when its child closes them.
pub fn release_pipes() {
    #[cfg(unix)]
    if let Ok(null) = std::fs::File::options().read(true).write(true).open("/dev/null") {
        _ = rustix::stdio::dup2_stdin(&null).and(rustix::stdio::dup2_stdout(&null));
    }
}
