//! Writes a file whole or not at all: beside its place first, and then into it in one step.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use errfloor_curves::disk;
use errfloor_curves::results::is_result_file;
use tempfile::NamedTempFile;

use crate::error::{Error, Result, refuse};

const WRITABLE_FOLDER: &str = "choose a folder that exists and is writable";
/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

/// Refuses, before any work, a path that could not be written. It leaves the disk as it was.
pub fn check(path: &Path) -> Result<()> {
    let target = target(path);
    let probe = match OpenOptions::new().write(true).open(&target) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
        _ if path.as_os_str().to_string_lossy().ends_with(['/', std::path::MAIN_SEPARATOR]) => {
            Err(io::ErrorKind::IsADirectory.into())
        }
        _ => draft(&target).map(drop),
    };
    probe.map_err(|cause| Error::Unwritable { path: path.to_owned(), cause, fix: WRITABLE_FOLDER })
}

/// Refuses a file that is there, unless it is empty or begins as an earlier one of its `kind` does.
pub fn check_replaceable(path: &Path, starts: &[&str], kind: &str) -> Result<()> {
    let Ok(found) = fs::metadata(path) else { return Ok(()) };
    if !found.is_file() {
        refuse!("{} is not a plain file; choose another name", path.display());
    }
    let longest = starts.iter().map(|start| start.len()).max().unwrap_or(0);
    let mut head = Vec::new();
    let read = File::open(path).and_then(|file| file.take(longest as u64).read_to_end(&mut head));
    let is_earlier = read.is_ok() && starts.iter().any(|start| head.starts_with(start.as_bytes()));
    if found.len() > 0 && (!is_earlier || is_result_file(path)) {
        refuse!(
            "{} exists and is not an earlier {kind}, so it is left alone; choose another name or remove it",
            path.display()
        );
    }
    Ok(())
}

/// Writes a file over any of that name, whose permissions it keeps.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    write(path, bytes, |draft, target| {
        if let Ok(earlier) = fs::metadata(target) {
            draft.as_file().set_permissions(earlier.permissions())?;
        }
        Ok(draft.persist(target).map(drop)?)
    })
}

/// Writes a file unless the name is taken.
pub fn create(path: &Path, bytes: &[u8]) -> Result<()> {
    write(path, bytes, |draft, target| Ok(draft.persist_noclobber(target).map(drop)?))
}

fn write(
    path: &Path,
    bytes: &[u8],
    publish: impl FnOnce(NamedTempFile, &Path) -> io::Result<()>,
) -> Result<()> {
    let target = target(path);
    let written = draft(&target).and_then(|mut draft| {
        draft.as_file_mut().write_all(bytes)?;
        disk::where_offered(draft.as_file().sync_all())?;
        publish(draft, &target)
    });
    let fix = "any earlier file of that name is intact, so make room or choose another folder";
    written.map_err(|cause| Error::Unwritable { path: path.to_owned(), cause, fix })
}

/// A symbolic link stays one, and the file behind it is written.
fn target(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.with_file_name(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS).last().unwrap_or_default()
}

/// A hidden file in the same folder, with the permissions of any new file. It is removed unless it is published.
fn draft(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    tempfile::Builder::new().prefix(".errfloor-").make_in(folder, |path| fs::File::create_new(path))
}
