//! Output files that are replaced whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::io::is_standard_stream;

/// The most symbolic links that are followed, as on Linux.
const MOST_LINKS: usize = 40;

/// The *drafts*: temporary files that will replace an output once they are complete. They are listed so
/// that a process which ends early can remove them.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Gives `write` a buffered stream, and puts what it wrote at `path` only if it succeeds.
///
/// A symbolic link is followed and stays a link, and an existing file keeps its permissions.
/// Standard output (`-`), a device or a pipe cannot be replaced and is written directly. If its
/// reader has gone, as `head` does, that is not an error.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("tree.csv");
/// umst::io::replace_file(&path, |out| writeln!(out, "whole"))?;
/// let failed = umst::io::replace_file(&path, |out| {
///     writeln!(out, "half")?;
///     Err(std::io::Error::other("no more"))
/// });
/// assert!(failed.is_err());
/// assert_eq!(std::fs::read_to_string(&path)?, "whole\n");
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
///
/// If `write` fails, or the file or its folder cannot be written. The error leaves it to the
/// caller to name the path.
pub fn replace_file(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    write_to(path.as_ref(), Box::new(write))
}

/// The caller's function is boxed, so that all that follows is compiled once and not for every caller.
type Writing<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

fn write_to(path: &Path, write: Writing<'_>) -> io::Result<()> {
    let streamed = match destination(path)? {
        Destination::File(target) => return replace(&target, write),
        Destination::StandardOutput => buffered(io::stdout().lock(), write),
        // Appending keeps what `>>` has already put behind a descriptor.
        Destination::Stream => buffered(OpenOptions::new().append(true).open(path)?, write),
    };
    streamed
        .or_else(|error| if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}

enum Destination {
    /// A regular file, which may not exist yet, with links followed.
    File(PathBuf),
    StandardOutput,
    Stream,
}

fn destination(path: &Path) -> io::Result<Destination> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        if is_standard_stream(&path) || path == Path::new("/dev/stdout") {
            return Ok(Destination::StandardOutput);
        }
        // A descriptor may lead to a regular file, but replacing that would cut the descriptor off.
        let folder = fs::canonicalize(folder_of(&path))?;
        let is_descriptor = folder.starts_with("/proc") || folder == Path::new("/dev/fd");
        match fs::symlink_metadata(&path) {
            _ if is_descriptor => return Ok(Destination::Stream),
            Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&path)?),
            Ok(found) if !found.is_file() => return Ok(Destination::Stream),
            _ => return Ok(Destination::File(path)),
        }
    }
    Err(io::Error::other("the symbolic links form a loop"))
}

/// Writes beside `path` and renames, which is atomic within a folder.
fn replace(path: &Path, write: Writing<'_>) -> io::Result<()> {
    // A rename would get past a file's write protection, so try to open it first.
    let permissions = match OpenOptions::new().write(true).open(path) {
        Ok(old) => Some(old.metadata()?.permissions()),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let mut entry = DraftEntry(None);
    // Created like any file, it gets the usual permissions and not a temporary file's private ones.
    let draft = tempfile::Builder::new()
        .prefix(".umst-")
        .make_in(folder_of(path), |at| entry.create(at))?;
    permissions.map_or(Ok(()), |permissions| draft.as_file().set_permissions(permissions))?;
    buffered(draft.as_file(), write)?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}

/// A draft's place in [`DRAFTS`], which it gives up when this is dropped.
struct DraftEntry(Option<PathBuf>);

impl DraftEntry {
    fn create(&mut self, path: &Path) -> io::Result<File> {
        let mut drafts = drafts();
        let file = File::create_new(path)?;
        drafts.push(self.0.insert(path.to_owned()).clone());
        Ok(file)
    }
}

impl Drop for DraftEntry {
    fn drop(&mut self) {
        drafts().retain(|draft| Some(draft) != self.0.as_ref());
    }
}

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the drafts, and lets no new one be begun. The process must end next.
#[cfg(feature = "cli")]
pub fn remove_drafts() {
    // The lock is held only for an instant, but perhaps by this very thread, if it ran out of memory.
    let locked = (0..100).find_map(|_| {
        DRAFTS
            .try_lock()
            .inspect_err(|_| std::thread::sleep(std::time::Duration::from_millis(5)))
            .ok()
    });
    if let Some(drafts) = locked {
        drafts.iter().for_each(|draft| _ = fs::remove_file(draft));
        std::mem::forget(drafts);
    }
}

fn buffered(out: impl Write, write: Writing<'_>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    write(&mut out)?;
    out.flush()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
