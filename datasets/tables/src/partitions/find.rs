//! Tells a dataset's folder from others, and lists its parts.

use std::fs::{self, File};
use std::io::Read;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use isomac::{Error, ErrorCode, Result};

use super::paths::{is_partition, key_and_value, shown};
use super::{Dataset, Key, Part};
use crate::InputOptions;
use crate::format::{FileKind, Format, split_name};
use crate::names::fold;

/// What Spark, Dask and PyArrow leave beside the parts.
const MARKERS: [&str; 3] = ["_SUCCESS", "_metadata", "_common_metadata"];
/// Formats that keep old parts, with deleted rows, beside those that count.
const LOGS: [(&str, &str); 2] = [("_delta_log", "a Delta table"), (".hoodie", "a Hudi table")];

impl Dataset {
    /// The parts in the partitions of `folder`, or else those directly in it.
    pub fn find(folder: &Path, options: &InputOptions) -> Result<Self> {
        let format = format_of(folder, options)?;
        let mut dataset = Self { format, keys: Vec::new(), parts: Vec::new(), strays: 0 };
        let mut paths = Vec::new();
        _ = walk(folder, &mut |path| {
            match part_format(&path, options) {
                Some(own) if own.kind == format.kind => paths.push(path),
                _ => dataset.strays += 1,
            }
            ControlFlow::<()>::Continue(())
        })?;
        paths.into_iter().try_for_each(|path| dataset.add(folder, path))?;
        Ok(dataset)
    }

    fn add(&mut self, folder: &Path, path: PathBuf) -> Result<()> {
        let mut values = Vec::new();
        for step in path.parent().and_then(|parent| parent.strip_prefix(folder).ok()).into_iter().flatten() {
            let (name, value) = key_and_value(step)?;
            let key = self.keys.iter().position(|key| fold(&key.name) == fold(&name)).unwrap_or_else(|| {
                self.keys.push(Key { name, is_integer: true });
                self.keys.len() - 1
            });
            // As a number, 007 would lose its zeros, and get another pseudonym.
            let is_integer = |text: &str| text.parse::<i64>().is_ok_and(|integer| integer.to_string() == text);
            self.keys[key].is_integer &= value.as_deref().is_none_or(is_integer);
            values.push((key, value));
        }
        self.parts.push(Part { path, number: self.parts.len() + 1, values });
        Ok(())
    }
}

/// The format of the dataset's first part.
pub fn format_of(folder: &Path, options: &InputOptions) -> Result<Format> {
    if let Some(kind) = unreadable_kind(folder) {
        return Err(ErrorCode::InvalidArgument.error(kind));
    }
    first_format(folder, options)?
        .ok_or_else(|| ErrorCode::InvalidArgument.error("the folder holds no Parquet or delimited part"))
}

fn first_format(folder: &Path, options: &InputOptions) -> Result<Option<Format>> {
    // A stray text file, such as a README, must not set the format.
    let mut weak = None;
    let found = walk(folder, &mut |path| match part_format(&path, options) {
        Some(format) if format.kind != FileKind::Delimited(None) => ControlFlow::Break(format),
        format => {
            weak = weak.or(format);
            ControlFlow::Continue(())
        }
    })?;
    Ok(found.break_value().or(weak))
}

/// Why the folder's files are not its table, if they aren't.
pub fn unreadable_kind(folder: &Path) -> Option<String> {
    let (_, kind) = LOGS.iter().find(|(log, _)| folder.ancestors().any(|above| above.join(log).is_dir()))?;
    Some(format!("this is {kind}, whose files can hold deleted rows; export it, or read it as a DataFrame"))
}

/// Whether `folder` has partitions with parts that we read.
pub fn is_partitioned(folder: &Path, options: &InputOptions) -> Result<bool> {
    Ok(entries(folder)?.iter().any(|path| is_partition_folder(path)) && first_format(folder, options)?.is_some())
}

/// Whether `folder` holds the pieces of one table, and not tables of their own.
pub fn holds_only_parts(folder: &Path, options: &InputOptions) -> bool {
    let Ok(entries) = entries(folder) else { return false };
    let kind = |path: &PathBuf| part_format(path, options).map(|format| format.kind);
    let is_numbered = |path: &PathBuf| {
        let name = split_name(path).0;
        let number = ["part-", "part.", "part_", "data_"].iter().find_map(|prefix| name.strip_prefix(prefix));
        // Hive's begin with six digits, and PyArrow's with a random number.
        let is_drawn = |length| name.split(['-', '_']).next().is_some_and(|start| start.len() == length);
        number.is_some_and(|number| number.starts_with(|c: char| c.is_ascii_digit()))
            || (is_drawn(6) && name.starts_with("000"))
            || (is_drawn(32) && name.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'-'))
    };
    let is_marked = MARKERS.iter().any(|marker| folder.join(marker).is_file())
        || Format::named(&split_name(folder).1).is_some()
        || entries.iter().all(is_numbered);
    is_marked
        && entries.first().and_then(kind).is_some_and(|first| entries.iter().all(|path| kind(path) == Some(first)))
}

/// Visits, in order of path, all that is in the partitions of `folder`, or else directly in it.
fn walk<T>(folder: &Path, visit: &mut dyn FnMut(PathBuf) -> ControlFlow<T>) -> Result<ControlFlow<T>> {
    let mut ahead = entries(folder)?;
    // Files beside the outermost partitions are tables of their own.
    if ahead.iter().any(|path| is_partition_folder(path)) {
        ahead.retain(|path| is_partition_folder(path));
    }
    ahead.reverse();
    while let Some(path) = ahead.pop() {
        if is_partition_folder(&path) {
            if path.is_symlink() && path.canonicalize().is_ok_and(|target| leads_back(&path, &target)) {
                return Err(ErrorCode::InvalidArgument.error("a link leads back into its own folder").at(shown(&path)));
            }
            ahead.extend(entries(&path)?.into_iter().rev());
        } else if let ControlFlow::Break(found) = visit(path) {
            return Ok(ControlFlow::Break(found));
        }
    }
    Ok(ControlFlow::Continue(()))
}

fn leads_back(link: &Path, target: &Path) -> bool {
    link.ancestors().skip(1).any(|above| above.canonicalize().is_ok_and(|above| above == target))
}

fn is_partition_folder(path: &Path) -> bool {
    path.file_name().is_some_and(is_partition) && path.is_dir()
}

/// What is in `folder`, in order of name, but for hidden files and the writer's own notes.
fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> =
        entries.map_err(|error| Error::from(error).at(format_args!("cannot read {}", shown(folder))))?;
    paths.retain(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        !name.starts_with(['.', '_']) || (name.starts_with('_') && is_partition_folder(path))
    });
    paths.sort();
    Ok(paths)
}

fn part_format(path: &Path, options: &InputOptions) -> Option<Format> {
    // Hive and Athena give their parts no extension.
    let is_parquet = || {
        let mut start = [0; 4];
        File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == *b"PAR1"
    };
    let format = match options.format.as_deref() {
        _ if !path.is_file() => None,
        Some(extension) => Format::named(extension.trim_start_matches('.')),
        None => Format::named(&split_name(path).1).or_else(|| Format::named("parquet").filter(|_| is_parquet())),
    };
    format.filter(|format| matches!(format.kind, FileKind::Parquet | FileKind::Delimited(_)))
}
