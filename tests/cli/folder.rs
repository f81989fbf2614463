//! A scratch folder in which shell commands find `umst`.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_umst");

/// Two parallel edges that both need a query, and a bridge that needs none.
pub const PAIR: &str = "source,target,lower,upper,weight\na,b,1,3,2.9\na,b,2,4,2.1\nb,c,0,9,5\n";

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    #[track_caller]
    pub fn assert_says(&self, words: &str) -> &Self {
        assert!(self.err.contains(words), "no {words:?} in {self:?}");
        self
    }
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    /// Holds a grid as `full.csv`, the same without weights as `blank.csv`, and `lookup.sh`, an
    /// oracle that answers from `full.csv` and logs the edges in `asked`.
    pub fn with_grid(edges: usize) -> Self {
        let folder = Self::with(&[("lookup.sh", LOOKUP), ("asked", "")]);
        folder.run(0, &format!("umst generate grid --edges {edges} --width 1 -o full.csv"));
        folder.run(0, "cut -d, -f1-4 full.csv > blank.csv");
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn shell(&self, script: &str) -> Command {
        let binaries = Path::new(BINARY).parent().unwrap().display();
        let mut shell = Command::new("bash");
        shell.args(["-c", script]).current_dir(self.path("")).stdin(Stdio::null());
        shell.env("PATH", format!("{binaries}:{}", std::env::var("PATH").unwrap()));
        shell
    }

    /// Runs a script, which must end with this status. A pipeline fails if any of its commands
    /// does, or else `umst ... | tee file` would succeed whatever umst did.
    #[track_caller]
    pub fn run(&self, status: i32, script: &str) -> Run {
        let output = self.shell(&format!("set -o pipefail; {script}")).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        let run = Run { status: output.status.code().unwrap_or(-1), out, err };
        assert_eq!(run.status, status, "{script}: {run:?}");
        run
    }
}

const LOOKUP: &str = r#"weights=($(cut -d, -f5 full.csv))
while read -r edge ends; do
  echo "$edge" >> asked
  echo "${weights[edge + 1]}"
done
"#;

pub fn numbers(list: &Value) -> Vec<u64> {
    list.as_array().unwrap().iter().map(|number| number.as_u64().unwrap()).collect()
}

/// The number at the start of each line that has one.
pub fn first_column(text: &str) -> Vec<u64> {
    text.lines().filter_map(|line| line.split(['\t', ',']).next()?.parse().ok()).collect()
}
