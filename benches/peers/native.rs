//! The C++ peers, which run in a process of their own.
//!
//! Their program is compiled when the benchmark runs, so that nothing else needs LEMON or Boost.

use std::cell::RefCell;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use umst::Instance;

use crate::race::{Contestant, Fallible, Timing};

const SOURCE: &str = include_str!("native.cpp");

pub struct Program(PathBuf);

impl Program {
    /// Compiles native.cpp with `$CXX`, unless an earlier run has compiled the same text with the
    /// same compiler.
    pub fn compile(with_boost: bool) -> Fallible<Self> {
        let compiler = std::env::var("CXX").unwrap_or("c++".into());
        let key = xxhash_rust::xxh3::xxh3_64(format!("{compiler}{with_boost}{SOURCE}").as_bytes());
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("peers-{key:x}"));
        if !path.exists() {
            let source = path.with_extension("cpp");
            std::fs::write(&source, SOURCE)?;
            let mut command = Command::new(&compiler);
            command.args(["-std=c++17", "-O3", "-DNDEBUG"]).args(with_boost.then_some("-DBOOST"));
            command.arg(source).arg("-o").arg(&path).arg("-llemon");
            if !command.status().is_ok_and(|status| status.success()) {
                return Err(format!(
                    "`{compiler}` could not build the peers: install a C++ compiler, LEMON and \
                     Boost (on Debian: g++ liblemon-dev libboost-graph-dev)"
                )
                .into());
            }
        }
        Ok(Self(path))
    }

    /// Starts the program and hands it the graph.
    pub fn serve(&self, instance: &Instance) -> Fallible<Server> {
        let mut child =
            Command::new(&self.0).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let mut requests = BufWriter::new(child.stdin.take().ok_or("no pipe to the peers")?);
        let replies = BufReader::new(child.stdout.take().ok_or("no pipe from the peers")?);
        requests.write_all(&instance.vertices.to_ne_bytes())?;
        requests.write_all(&(instance.edges() as u32).to_ne_bytes())?;
        for edge in 0..instance.edges() {
            requests.write_all(&instance.sources[edge].to_ne_bytes())?;
            requests.write_all(&instance.targets[edge].to_ne_bytes())?;
            requests.write_all(&instance.weights[edge].to_ne_bytes())?;
        }
        Ok(Server { child, pipes: RefCell::new((requests, replies)) })
    }
}

pub struct Server {
    child: Child,
    pipes: RefCell<(BufWriter<ChildStdin>, BufReader<ChildStdout>)>,
}

impl Server {
    pub fn contestant(&self, solver: &'static str) -> Contestant<'_> {
        Box::new(move || {
            let (requests, replies) = &mut *self.pipes.borrow_mut();
            writeln!(requests, "{solver}")?;
            requests.flush()?;
            let mut line = String::new();
            replies.read_line(&mut line)?;
            let (seconds, weight) =
                line.trim().split_once(' ').ok_or(format!("{solver} ended without an answer"))?;
            Ok(Timing { seconds: seconds.parse()?, weight: weight.parse()? })
        })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        drop(self.child.kill().and_then(|()| self.child.wait()));
    }
}
