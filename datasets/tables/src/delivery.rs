//! The files that one set of rules covers, and how each is read and ruled.

use std::path::Path;

use isomac::Result;
use isomac_files::Progress;

use crate::cells::Layout;
use crate::discover::file_name;
use crate::format::FileKind;
use crate::input::Input;
use crate::names::Wanted;
use crate::rules::BoundRules;
use crate::{CompiledRules, InputOptions, read};

pub struct Delivery<'a> {
    rules: &'a CompiledRules,
    /// The caller's own, which outrank the rules'.
    options: &'a InputOptions,
    files: usize,
    /// The names of all files, and of their sheets where it matters whether a pattern fits any.
    names: Vec<String>,
}

/// How to read one file.
pub struct Reading {
    pub options: InputOptions,
    pub wanted: Wanted,
}

impl<'a> Delivery<'a> {
    pub fn new(rules: &'a CompiledRules, files: &[&Path], options: &'a InputOptions) -> Self {
        let names = files.iter().map(|path| file_name(path)).collect();
        let mut delivery = Self { rules, options, files: files.len(), names };
        for path in files {
            if rules.needs_more_names(&delivery.names) {
                // A file that cannot be read says so in its turn.
                delivery.names.extend(delivery.sheets_of(path).unwrap_or_default());
            }
        }
        delivery
    }

    pub fn has_several_files(&self) -> bool {
        self.files > 1
    }

    pub fn reading(&self, path: &Path) -> Result<Reading> {
        let rules = self.rules.bind(&[&file_name(path)], &self.names, false)?;
        let options = self.options.clone().or(rules.input.clone());
        // A workbook's headers are found before its sheets' names have chosen their rules.
        let wanted = if is_workbook(path, &options) { Wanted::by(self.rules.all_columns()) } else { rules.wanted() };
        Ok(Reading { options, wanted })
    }

    /// The rules of a table that was read from `path`.
    pub fn rules_of(&self, path: &Path, layout: &Layout, has_other_sheets: bool) -> Result<BoundRules> {
        let names = [&file_name(path), layout.sheet.as_deref().unwrap_or_default()];
        self.rules.bind(&names, &self.names, self.has_several_files() || has_other_sheets)
    }

    fn sheets_of(&self, path: &Path) -> Result<Vec<String>> {
        let (Reading { options, wanted }, progress) = (self.reading(path)?, Progress::default());
        if !is_workbook(path, &options) {
            return Ok(Vec::new());
        }
        let input = Input::new(path, &options, &wanted, &progress);
        Ok(read::tables(&input)?.into_iter().filter_map(|table| table.layout.sheet).collect())
    }
}

fn is_workbook(path: &Path, options: &InputOptions) -> bool {
    read::format_of(path, options).is_ok_and(|format| format.kind == FileKind::Xlsx)
}
