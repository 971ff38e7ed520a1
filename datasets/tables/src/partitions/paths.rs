//! Partitions as they stand in paths.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use isomac::{ErrorCode, Result};
use percent_encoding::percent_decode;

use crate::format::{Format, split_name};

const NULL: &str = "__HIVE_DEFAULT_PARTITION__";

fn split(name: &OsStr) -> Option<(&[u8], &[u8])> {
    let name = name.as_encoded_bytes();
    let sign = name.iter().position(|&byte| byte == b'=').filter(|&sign| sign > 0)?;
    Some((&name[..sign], &name[sign + 1..]))
}

/// Whether a folder of this name is `key=value`.
pub fn is_partition(name: &OsStr) -> bool {
    split(name).is_some()
}

/// The key of a partition's folder, and its value unless that is null.
pub fn key_and_value(name: &OsStr) -> Result<(String, Option<String>)> {
    let decoded = |escaped| percent_decode(escaped).decode_utf8().ok().map(String::from);
    let (key, value) = split(name)
        .and_then(|(key, value)| decoded(key).zip(decoded(value)))
        .ok_or_else(|| ErrorCode::IllFormedText.error("the name of a partition's folder is not UTF-8"))?;
    Ok((key, (value != NULL).then_some(value)))
}

/// A path for a message or a report, without the values of its partitions.
pub fn shown(path: &Path) -> String {
    let is_file = path.is_file() || (!path.is_dir() && Format::named(&split_name(path).1).is_some());
    let folders = path.iter().count() - usize::from(is_file);
    if !path.iter().take(folders).any(is_partition) {
        return path.display().to_string();
    }
    let step = |(depth, name): (usize, &OsStr)| match split(name).filter(|_| depth < folders) {
        Some((key, _)) => format!("{}=*", String::from_utf8_lossy(key)).into(),
        None => name.to_owned(),
    };
    path.iter().enumerate().map(step).collect::<PathBuf>().display().to_string()
}

/// The name of the nearest folder, from `folder` up, that is not a partition.
pub fn dataset_name(folder: &Path) -> String {
    let nearest = |path: &Path| {
        let name = path.ancestors().map_while(Path::file_name).find(|name| !is_partition(name))?;
        Some(name.to_string_lossy().into_owned())
    };
    nearest(folder).or_else(|| nearest(&folder.canonicalize().ok()?)).unwrap_or_else(|| "table".to_owned())
}
