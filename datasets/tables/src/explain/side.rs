//! One site's column, from files or from values in memory.

use std::path::Path;

use isomac::explain::join::Column;
use isomac::{Error, ErrorCode, Key, Result, Value};
use isomac_files::{Progress, guarded};

use crate::cells::{Layout, Naming, OpenTable};
use crate::engine::{Header, is_unreadable};
use crate::input::Input;
use crate::names::fold;
use crate::rules::BoundRules;
use crate::{Action, InputOptions, Rules, discover, read};

/// The values of one column.
#[derive(Default)]
pub struct Side {
    pub(super) column: Column,
    /// How many values have no agreed text, such as a fraction, and the error of the first.
    pub(super) unreadable: u64,
    pub(super) first_error: Option<Error>,
    /// What the readers assumed or left out.
    pub(super) notes: Vec<String>,
}

/// The column that is looked for.
struct Sought<'a> {
    name: &'a str,
    /// Whether a table of one column has it, whatever that is called.
    or_the_only: bool,
    rules: BoundRules,
}

impl Side {
    /// Adds a row. One that cannot be read is counted, as it has no pseudonym.
    pub fn push(&mut self, value: Result<Value<'_>>) -> Result<()> {
        match value.and_then(|value| self.column.push(value)) {
            Err(error) if is_unreadable(&error) => {
                self.unreadable += 1;
                self.first_error.get_or_insert(error);
                Ok(())
            }
            other => other,
        }
    }

    /// The column `name` of a file, or of every file and sheet that has it. With `or_the_only`, a table of a
    /// single column may call it anything.
    pub fn read(
        path: &Path,
        name: &str,
        or_the_only: bool,
        options: &InputOptions,
        progress: &Progress,
    ) -> Result<Self> {
        // The rules only find the column, as a job's would, so their key is never used.
        let rules = Rules { columns: [(name.to_owned(), Action::Pseudonymize.into())].into(), ..Rules::default() };
        let rules = rules.compile(None, &mut |_, _| Key::generate())?.bind(&[], &[], false)?;
        let (wanted, sought) = (rules.wanted(), Sought { name, or_the_only, rules });
        let (mut side, mut lacking, mut is_found) = (Self::default(), None, false);
        let mut left_out = Vec::new();
        let paths = discover::table_paths(&[path.to_owned()], options, &mut left_out)?;
        side.notes.extend(left_out.iter().map(|warning| warning.spelled(progress.spelling())));
        for path in paths {
            progress.expect(path.metadata().map_or(0, |file| file.len()));
            let input = Input::new(&path, options, &wanted, progress);
            let read_all = || {
                for table in read::tables(&input)? {
                    match sought.place_in(&table.layout) {
                        Ok(column) => side.take(table, column, &sought).map(|()| is_found = true)?,
                        Err(error) if error.code() == ErrorCode::MissingColumn => {
                            lacking.get_or_insert(error.at(input.name()));
                        }
                        Err(error) => return Err(error),
                    }
                }
                Ok(())
            };
            guarded(read_all).map_err(|error| error.at(input.name()))?;
            side.notes.extend(input.take_notes().iter().map(|note| format!("{}: {note}", input.name())));
        }
        lacking.filter(|_| !is_found).map_or(Ok(side), Err)
    }

    fn take(&mut self, table: OpenTable<'_>, column: usize, sought: &Sought<'_>) -> Result<()> {
        // A bare list of pseudonyms has no header, so what was taken for one is its first row.
        let title = &table.layout.names[column];
        if sought.or_the_only && table.layout.naming == Naming::HeaderRow && could_be_a_pseudonym(title, sought.name) {
            self.push(Ok(Value::Text(title)))?;
        }
        for chunk in table.chunks {
            chunk?.visit(&mut |cells| {
                let mut rows = (0..cells.rows()).filter(|&row| cells.has(row, column));
                rows.try_for_each(|row| self.push(cells.value(row, column)).map_err(|error| error.at(cells.place(row))))
            })?;
        }
        Ok(())
    }

    pub(super) fn require_values(&self, whose: &str) -> Result<()> {
        match &self.first_error {
            _ if self.column.rows() > 0 => Ok(()),
            Some(error) => Err(error.clone().at(format_args!("no value of {whose} can be read"))),
            None => Err(ErrorCode::InvalidArgument.error(format!("{whose} has no values"))),
        }
    }
}

impl Sought<'_> {
    fn place_in(&self, layout: &Layout) -> Result<usize> {
        if self.or_the_only && layout.names.len() == layout.margin + 1 {
            return Ok(layout.margin);
        }
        let folded = layout.names.iter().map(|name| fold(name)).collect();
        Header { rules: &self.rules, layout, folded }.require(self.name)
    }
}

fn could_be_a_pseudonym(title: &str, name: &str) -> bool {
    let digits = title.bytes().filter(u8::is_ascii_digit).count();
    fold(title) != fold(name) && (digits >= 4 || (title.len() >= 22 && !title.contains(' ')))
}
