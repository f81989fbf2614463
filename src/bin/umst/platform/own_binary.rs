//! The file of the running program. A study starts it again and again, and meanwhile a new build may
//! replace it or `cargo clean` remove it.

use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, Mutex, PoisonError};

use tempfile::TempPath;

/// On Linux this leads to the running program, whatever has become of its name.
const LINK: &str = "/proc/self/exe";

/// An open file keeps its content when its name is given to another.
static OPEN_FILE: LazyLock<Option<Mutex<File>>> = LazyLock::new(|| {
    let file = File::open(LINK).or_else(|_| File::open(std::env::current_exe()?));
    file.ok().map(Mutex::new)
});

/// Opens the file now, before anything has had the time to replace it.
pub fn hold() {
    LazyLock::force(&OPEN_FILE);
}

pub fn read() -> io::Result<Vec<u8>> {
    let file =
        OPEN_FILE.as_ref().ok_or_else(|| io::Error::other("umst cannot read its own file"))?;
    let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A path from which this very build can be started, for as long as this value lives.
pub enum OwnBinary {
    Existing(PathBuf),
    Copied(TempPath),
}

impl OwnBinary {
    /// For a child that this process starts itself.
    pub fn for_child() -> io::Result<Self> {
        if Path::new(LINK).exists() { Ok(Self::Existing(LINK.into())) } else { Self::as_file() }
    }

    /// An ordinary file, which another program such as valgrind can open too. It is the original while that
    /// is in its place, and otherwise a temporary copy.
    pub fn as_file() -> io::Result<Self> {
        match std::env::current_exe() {
            Ok(path) if is_running_file(&path) => Ok(Self::Existing(path)),
            _ => {
                let mut copy = tempfile::Builder::new().prefix("umst-").tempfile()?;
                io::Write::write_all(&mut copy, &read()?)?;
                #[cfg(unix)]
                fs::set_permissions(&copy, std::os::unix::fs::PermissionsExt::from_mode(0o700))?;
                Ok(Self::Copied(copy.into_temp_path()))
            }
        }
    }

    pub fn path(&self) -> &Path {
        match self {
            Self::Existing(path) => path,
            Self::Copied(path) => path,
        }
    }

    /// Whether the path still leads to this build.
    pub fn is_intact(&self) -> bool {
        matches!(self, Self::Copied(_)) || is_running_file(self.path())
    }

    pub fn command(&self) -> Command {
        #[cfg_attr(not(unix), allow(unused_mut))]
        let mut command = Command::new(self.path());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::arg0(&mut command, "umst");
        command
    }
}

#[cfg(unix)]
fn is_running_file(path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;

    // A program may be run by users who cannot read it. Then there is nothing to compare or to copy.
    let Some(file) = &*OPEN_FILE else { return true };
    let identity = |file: fs::Metadata| (file.dev(), file.ino());
    let running = file.lock().unwrap_or_else(PoisonError::into_inner).metadata();
    fs::metadata(path).is_ok_and(|found| running.map(identity).ok() == Some(identity(found)))
}

/// Windows does not let a build overwrite a running program.
#[cfg(not(unix))]
fn is_running_file(path: &Path) -> bool {
    fs::metadata(path).is_ok()
}
