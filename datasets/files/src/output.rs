//! An output file that appears whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use isomac::Result;
use tempfile::{Builder, TempPath};

use crate::io_error;

/// A file that takes its name only when committed. Until then an older file of that name stays whole.
///
/// On Linux it has no name at all, so even a killed process leaves nothing. Elsewhere, and on file
/// systems without that feature, a kill leaves a hidden `.isomac-*.partial` beside the target.
#[derive(Debug)]
pub struct AtomicFile {
    file: File,
    target: PathBuf,
    staging: Staging,
}

#[derive(Debug)]
enum Staging {
    #[cfg(target_os = "linux")]
    Unnamed,
    Hidden(TempPath),
    /// A pipe or a device, which can only be written as it is.
    Direct,
}

impl AtomicFile {
    /// Starts the file that will become `path`, whose folder must exist.
    pub fn create(path: &Path) -> Result<Self> {
        Self::open(path).map_err(io_error("write", path))
    }

    /// As [`Self::create`], for a file that only its owner can read, from before its first byte.
    pub fn create_private(path: &Path) -> Result<Self> {
        let private = Self::create(path)?;
        #[cfg(unix)]
        if !matches!(private.staging, Staging::Direct) {
            let owner_only = std::os::unix::fs::PermissionsExt::from_mode(0o600);
            private.file.set_permissions(owner_only).map_err(io_error("write", path))?;
        }
        Ok(private)
    }

    /// The open file, for copies inside the kernel.
    pub fn as_file(&self) -> &File {
        &self.file
    }

    /// Flushes to the disk, then takes the name, replacing any older file.
    pub fn commit(self) -> Result<()> {
        self.sync()?;
        let target = self.target.clone();
        self.replace().map_err(io_error("write", &target))
    }

    /// Flushes to the disk, which is where a full one may first be noticed.
    pub fn sync(&self) -> Result<()> {
        match self.staging {
            Staging::Direct => Ok(()),
            _ => self.file.sync_data().map_err(io_error("write", &self.target)),
        }
    }

    /// Takes the name `path`, on the same file system, unless it is taken. It does not flush to the
    /// disk. If the name is taken, the file comes back so that another can be tried.
    pub fn commit_new(mut self, path: &Path) -> Result<Option<Self>> {
        let linked = match self.staging {
            #[cfg(target_os = "linux")]
            Staging::Unnamed => unnamed::link(&self.file, path),
            Staging::Hidden(hidden) => match hidden.persist_noclobber(path) {
                Ok(()) => return Ok(None),
                Err(failure) => {
                    self.staging = Staging::Hidden(failure.path);
                    Err(failure.error)
                }
            },
            Staging::Direct => Err(io::Error::other("it is not a regular file")),
        };
        match linked {
            Ok(()) => Ok(None),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Ok(Some(self)),
            Err(error) => Err(io_error("write", path)(error)),
        }
    }

    fn open(path: &Path) -> io::Result<Self> {
        let older = fs::metadata(path).ok();
        if older.as_ref().is_some_and(|older| !older.is_file()) {
            let file = OpenOptions::new().write(true).open(path)?;
            return Ok(Self { file, target: path.to_owned(), staging: Staging::Direct });
        }
        // Through a symbolic link, it is the file that is replaced and not the link.
        let target = if older.is_some() { fs::canonicalize(path)? } else { path.to_owned() };
        let (file, staging) = stage(folder_of(&target))?;
        if let Some(older) = older {
            file.set_permissions(older.permissions())?;
        }
        Ok(Self { file, target, staging })
    }

    fn replace(self) -> io::Result<()> {
        let hidden = match self.staging {
            Staging::Direct => return Ok(()),
            Staging::Hidden(hidden) => hidden,
            #[cfg(target_os = "linux")]
            Staging::Unnamed => match unnamed::link(&self.file, &self.target) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                    hidden().make_in(folder_of(&self.target), |name| unnamed::link(&self.file, name))?.into_temp_path()
                }
                linked => return linked,
            },
        };
        drop(self.file);
        Ok(hidden.persist(&self.target)?)
    }
}

fn stage(folder: &Path) -> io::Result<(File, Staging)> {
    #[cfg(target_os = "linux")]
    if let Some(file) = unnamed::create(folder) {
        return Ok((file, Staging::Unnamed));
    }
    // The builder's own error would name the hidden file, not the user's.
    fs::metadata(folder)?;
    let create = |name: &Path| OpenOptions::new().read(true).write(true).create_new(true).open(name);
    let (file, name) = hidden().make_in(folder, create)?.into_parts();
    Ok((file, Staging::Hidden(name)))
}

fn hidden() -> Builder<'static, 'static> {
    let mut builder = Builder::new();
    builder.prefix(".isomac-").suffix(".partial");
    builder
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        let file = File::from(open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
        // Without /proc, the file could never be given its name.
        descriptor_path(&file).exists().then_some(file)
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(linkat(CWD, descriptor_path(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn descriptor_path(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Seek for AtomicFile {
    fn seek(&mut self, position: io::SeekFrom) -> io::Result<u64> {
        self.file.seek(position)
    }
}
