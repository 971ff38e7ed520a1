//! HMACHasher's INI files, read as Python's configparser reads them.
//!
//! INI crates differ from configparser on quotes, inline comments, continuation lines and `%`, and
//! any such difference would change the passphrase. No error repeats a line, which may be the secret.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use isomac::{Error, ErrorCode, Key, Result, text, trim};
use zeroize::Zeroizing;

use crate::source::{Loaded, read_secret_file};

const DEFAULT_SECTION: &str = "DEFAULT";
/// configparser's own limit on `%(name)s` inside `%(name)s`.
const MAX_INTERPOLATION_DEPTH: usize = 10;
const MAX_VALUE_BYTES: usize = 1 << 20;

/// A parsed INI file.
pub struct Ini {
    path: PathBuf,
    sections: HashSet<String>,
    /// By section and lower-case option name.
    values: HashMap<(String, String), Zeroizing<String>>,
}

impl Ini {
    /// Reads the file at `path`.
    pub fn read(path: &Path) -> Result<Self> {
        let parse = || Self::parse(&text::decode(&read_secret_file(path)?)?);
        let ini = parse().map_err(|error| error.at(path.display()))?;
        Ok(Self { path: path.to_owned(), ..ini })
    }

    /// Parses the text of an INI file.
    pub fn parse(text: &str) -> Result<Self> {
        let mut ini = Self { path: "the INI file".into(), sections: HashSet::new(), values: HashMap::new() };
        let mut section = None;
        // The option that a more deeply indented line continues, and its own indent.
        let mut open: Option<((String, String), usize)> = None;
        let lines = text.split('\n').flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'));
        for (number, raw) in (1..).zip(lines) {
            let malformed = |cause: &str| ErrorCode::MalformedInput.error(format!("line {number} {cause}"));
            let line = trim(raw);
            if line.starts_with([';', '#']) {
                continue;
            }
            let indent = raw.chars().take_while(|c| trim(c.encode_utf8(&mut [0; 4])).is_empty()).count();
            let continued = open.as_ref().filter(|(_, depth)| line.is_empty() || indent > *depth);
            if let Some(value) = continued.and_then(|(name, _)| ini.values.get_mut(name)) {
                *value = Zeroizing::new([value.as_str(), line].join("\n"));
            } else if let Some(name) = section_name(line) {
                if !ini.sections.insert(name.to_owned()) && name != DEFAULT_SECTION {
                    return Err(malformed("repeats a section"));
                }
                (section, open) = (Some(name), None);
            } else if !line.is_empty() {
                let section = section.ok_or_else(|| malformed("comes before any [section]"))?;
                let (option, value) = line
                    .split_once(['=', ':'])
                    .filter(|(option, _)| !option.is_empty())
                    .ok_or_else(|| malformed("is not a [section], an option = value or a comment"))?;
                let name = (section.to_owned(), trim(option).to_lowercase());
                if ini.values.insert(name.clone(), Zeroizing::new(trim(value).to_owned())).is_some() {
                    return Err(malformed("repeats an option"));
                }
                open = Some((name, indent));
            }
        }
        Ok(ini)
    }

    /// An option's value, with `%%` and `%(name)s` resolved. `option` is in lower case.
    pub fn get(&self, section: &str, option: &str) -> Result<Option<Zeroizing<String>>> {
        let Some(raw) = self.raw(section, option) else {
            return Ok(None);
        };
        let mut value = Zeroizing::new(String::with_capacity(raw.len()));
        let mut budget = MAX_VALUE_BYTES;
        self.interpolate(section, raw, 1, &mut budget, &mut value)
            .map_err(|error| error.at(format_args!("{}: [{section}] {option}", self.path.display())))?;
        Ok(Some(value))
    }

    /// The key of `[secret] passphrase`.
    pub fn load(&self) -> Result<Loaded> {
        let missing = || ErrorCode::KeyUnavailable.error("has no [secret] passphrase").at(self.path.display());
        let passphrase = self.get("secret", "passphrase")?.ok_or_else(missing)?;
        let looks_decorated =
            passphrase.starts_with(['"', '\'']) || passphrase.contains(" ;") || passphrase.contains(" #");
        let note = "quotes and what looks like a comment are part of an INI passphrase, as in HMACHasher";
        Ok(Loaded {
            key: Key::passphrase(&passphrase),
            notes: Vec::from_iter(looks_decorated.then(|| note.to_owned())),
        })
    }

    fn raw(&self, section: &str, option: &str) -> Option<&str> {
        let within = |section: &str| self.values.get(&(section.to_owned(), option.to_owned()));
        self.sections.get(section)?;
        within(section).or_else(|| within(DEFAULT_SECTION)).map(|value| value.trim_end_matches('\n'))
    }

    fn interpolate(&self, section: &str, raw: &str, depth: usize, budget: &mut usize, out: &mut String) -> Result<()> {
        *budget = budget.checked_sub(raw.len()).ok_or_else(|| bad_value("grows past 1 MiB"))?;
        let mut rest = raw;
        while let Some((plain, after)) = rest.split_once('%') {
            if depth > MAX_INTERPOLATION_DEPTH {
                return Err(bad_value("refers to other options too deeply, or to itself"));
            }
            out.push_str(plain);
            if let Some(after) = after.strip_prefix('%') {
                out.push('%');
                rest = after;
                continue;
            }
            let (name, after) = reference(after).ok_or_else(|| bad_value("holds a lone %; write it as %%"))?;
            let referred = self.raw(section, &name.to_lowercase());
            let referred = referred.ok_or_else(|| bad_value("refers to an option that is not set; write a % as %%"))?;
            self.interpolate(section, referred, depth + 1, budget, out)?;
            rest = after;
        }
        out.push_str(rest);
        Ok(())
    }
}

fn section_name(line: &str) -> Option<&str> {
    Some(line.strip_prefix('[')?.rsplit_once(']')?.0).filter(|name| !name.is_empty())
}

/// Splits `(name)s…` into the name and what follows.
fn reference(text: &str) -> Option<(&str, &str)> {
    let (name, after) = text.strip_prefix('(')?.split_once(')')?;
    Some((name, after.strip_prefix('s')?))
}

fn bad_value(cause: &str) -> Error {
    ErrorCode::MalformedInput.error(cause)
}
