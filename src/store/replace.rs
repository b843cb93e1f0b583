//! Writes an output file so that it is replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::os::NewFile;

const BUFFER_SIZE: usize = 1 << 16;
/// A chain of more symlinks than this is taken for a loop.
const MAX_SYMLINKS: usize = 40;

/// If `write` fails or the process is killed, the old file is left as it was. A symlink is followed, and the old
/// file's permissions are kept. A device or a pipe is simply written to.
pub fn replace_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    // Opening it also checks that it may be written, which renaming over it would not.
    let old = match File::options().write(true).open(path) {
        Ok(file) => Some(file),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let mut permissions = None;
    if let Some(old) = old {
        let metadata = old.metadata()?;
        if !metadata.is_file() {
            return write_buffered(&old, write);
        }
        permissions = Some(metadata.permissions());
    }

    let target = follow_symlinks(path);
    let folder = target.parent().filter(|it| !it.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    let mut new = match NewFile::create(folder) {
        Ok(new) => new,
        // The file is writable but its folder is not, so nothing can be renamed over it. The next best thing is to make
        // all the contents in memory before overwriting it.
        Err(error) if permissions.is_some() && is_forbidden(&error) => {
            let mut contents = Vec::new();
            write(&mut contents)?;
            return fs::write(path, contents);
        }
        Err(error) => return Err(error),
    };
    write_buffered(new.file(), write)?;
    if let Some(permissions) = permissions {
        // A file system with no permissions of its own refuses this.
        new.file().set_permissions(permissions).ok();
    }
    new.replace(folder, &target)
}

fn is_forbidden(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem
    )
}

fn write_buffered(
    file: &File,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER_SIZE, file);
    write(&mut out)?;
    out.flush()
}

/// Unlike `canonicalize`, this works when the last link leads to a file that is not there yet.
fn follow_symlinks(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_SYMLINKS {
        let Ok(target) = fs::read_link(&path) else {
            break;
        };
        path.pop();
        path.push(target);
    }
    path
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_that_fails_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("golden.txt");
        replace_file(&path, |out| out.write_all(b"old")).unwrap();
        let result = replace_file(&path, |out| {
            out.write_all(&[b'x'; 2 * BUFFER_SIZE])?;
            Err(ErrorKind::StorageFull.into())
        });
        assert!(result.is_err());
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn a_symlink_and_the_permissions_are_kept() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("file");
        let link = folder.path().join("link");
        fs::write(&file, "old and longer").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        symlink("file", &link).unwrap();
        replace_file(&link, |out| out.write_all(b"new")).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&file).unwrap(), b"new");
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    }
}
