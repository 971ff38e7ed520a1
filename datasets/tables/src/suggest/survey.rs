//! Reads every row of every table into profiles. Files that are parts of one table share one.

use std::collections::{HashMap, HashSet};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use isomac::Result;
use isomac_files::{Progress, guarded, pool};

use super::lexicon::Sense;
use super::looks;
use super::profile::Profile;
use super::title::Title;
use crate::cells::{Naming, OpenTable};
use crate::discover::{file_name, table_paths};
use crate::format::split_name;
use crate::input::Input;
use crate::names::{Wanted, fold, is_below, shown};
use crate::{InputOptions, dates, header, read, shapes};

/// An object with more fields than this is a map, whose field names are data.
const MOST_FIELDS: usize = 200;

#[derive(Default)]
pub struct Survey {
    pub tables: Vec<Surveyed>,
    /// How many files of a folder are no tables, or are empty.
    pub left_out: usize,
}

pub struct Surveyed {
    /// The pattern under which its rules stand.
    pub pattern: String,
    /// Its name without an extension.
    pub name: String,
    pub has_paths: bool,
    pub columns: Vec<SurveyedColumn>,
}

pub struct SurveyedColumn {
    /// As a rule names it, which is by position where its own name won't do.
    pub rule_name: String,
    /// Empty where the table has no header.
    pub name: String,
    pub profile: Profile,
    /// Whether it is an object in some records, so that it can only be kept or dropped.
    pub is_object: bool,
}

fn wanted() -> Wanted {
    Wanted { may_guess: true, every_path: true, ..Wanted::default() }
}

impl Survey {
    pub fn of_files(path: &Path, options: &InputOptions, progress: &Progress) -> Result<Self> {
        let mut left_out = Vec::new();
        let paths = table_paths(&[path.to_owned()], options, &mut left_out)?;
        progress.expect(paths.iter().filter_map(|path| path.metadata().ok()).map(|file| file.len()).sum());
        let (mut survey, wanted) = (Self { left_out: left_out.len(), ..Self::default() }, wanted());
        let patterns = file_patterns(&paths);
        for (path, pattern) in paths.iter().zip(patterns) {
            let mut input = Input::new(path, options, &wanted, progress);
            input.threads = pool::thread_count(None);
            match guarded(|| survey.add_file(&input, &pattern)) {
                Err(_) if input.was_empty() && paths.len() > 1 => survey.left_out += 1,
                outcome => outcome.map_err(|error| error.at(input.name()))?,
            }
        }
        Ok(survey)
    }

    #[cfg(feature = "arrow")]
    pub fn of_frames(
        frames: Vec<(String, arrow_schema::SchemaRef, Vec<arrow_array::RecordBatch>)>,
        progress: &Progress,
    ) -> Result<Self> {
        let mut survey = Self::default();
        for (name, schema, batches) in frames {
            let batches = batches.into_iter().map(|batch| progress.advance(0).map(|()| batch));
            let table = crate::arrow::open_batches(schema, batches, &wanted());
            survey.add(Surveyed::read(table, glob::Pattern::escape(&name), name, pool::thread_count(None))?);
        }
        Ok(survey)
    }

    fn add_file(&mut self, input: &Input<'_>, pattern: &str) -> Result<()> {
        let tables = read::tables(input)?;
        let has_sheets = tables.len() > 1;
        for table in tables {
            let (pattern, name) =
                match table.layout.sheet.clone().filter(|sheet| has_sheets && shown(sheet) == sheet.trim()) {
                    Some(sheet) => (glob::Pattern::escape(&sheet), sheet),
                    None => (pattern.to_owned(), split_name(input.path).0),
                };
            self.add(Surveyed::read(table, pattern, name, input.threads)?);
        }
        Ok(())
    }

    fn add(&mut self, table: Surveyed) {
        let Some(same) = self.tables.iter_mut().find(|other| fold(&other.pattern) == fold(&table.pattern)) else {
            return self.tables.push(table);
        };
        for column in table.columns {
            match same.columns.iter_mut().find(|other| fold(&other.rule_name) == fold(&column.rule_name)) {
                Some(known) => known.profile.add(&column.profile),
                None => same.columns.push(column),
            }
        }
    }
}

/// Each file's own name, or one with `*` for its numbers where several differ only in those.
fn file_patterns(paths: &[PathBuf]) -> Vec<String> {
    let names: Vec<_> = paths.iter().map(|path| file_name(path)).collect();
    let masks: Vec<_> = names.iter().map(|name| mask(name)).collect();
    let mut is_usable = HashMap::new();
    let pattern = |(name, own): (&String, &String)| {
        let fits_only_its_own = || {
            let any_case = glob::MatchOptions { case_sensitive: false, ..glob::MatchOptions::new() };
            let pattern = glob::Pattern::new(own).unwrap_or_default();
            let fitting: Vec<_> =
                names.iter().zip(&masks).filter(|(name, _)| pattern.matches_with(name, any_case)).collect();
            fitting.iter().all(|(_, mask)| *mask == own)
                && (fitting.len() > 1 || is_data(&split_name(Path::new(name)).0))
        };
        if *is_usable.entry(own.clone()).or_insert_with(fits_only_its_own) {
            own.clone()
        } else {
            glob::Pattern::escape(name)
        }
    };
    names.iter().zip(&masks).map(pattern).collect()
}

/// A single digit is left, since `table1` and `table2` are seldom parts of one table.
fn mask(name: &str) -> String {
    let characters: Vec<char> = name.chars().collect();
    let runs = characters.chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit());
    let masked = |run: &[char]| match run {
        [first, _, ..] if first.is_ascii_digit() => "*".to_owned(),
        _ => glob::Pattern::escape(&String::from_iter(run)),
    };
    runs.map(masked).collect()
}

/// Whether a name is plainly a value, which a draft may not hold.
fn is_data(name: &str) -> bool {
    let longest_number = name.split(|c: char| !c.is_ascii_digit()).map(str::len).max().unwrap_or(0);
    shapes::is_identifier(name) || looks::holds_uuid(name) || dates::is_date(name.trim()) || longest_number >= 5
}

impl Surveyed {
    fn read(table: OpenTable<'_>, pattern: String, name: String, threads: NonZeroUsize) -> Result<Self> {
        let OpenTable { layout, chunks } = table;
        if layout.naming == Naming::HeaderRow {
            header::refuse_data(&layout.names)?;
        }
        let mut profiles = vec![Profile::default(); layout.names.len()];
        pool::in_order(
            chunks,
            threads,
            |_, chunk, found: &mut Vec<Profile>| {
                found.resize(layout.names.len(), Profile::default());
                chunk.visit(&mut |cells| {
                    found.iter_mut().enumerate().for_each(|(column, profile)| profile.read(cells, column));
                    Ok(())
                })
            },
            |found| {
                profiles.iter_mut().zip(found.drain(..)).for_each(|(profile, more)| profile.add(&more));
                Ok(())
            },
        )?;
        let has_paths = layout.naming == Naming::Paths;
        let folded: Vec<_> = layout.names.iter().map(|name| fold(name)).collect();
        let column = |(index, (name, profile)): (usize, (&String, Profile))| {
            let name = if layout.naming == Naming::Positions { "" } else { name.trim() };
            let is_unique = folded.iter().filter(|other| **other == folded[index]).count() == 1;
            let will_do = has_paths || (is_unique && !fold(name).is_empty() && !shapes::is_identifier(name));
            let rule_name = if will_do { name.to_owned() } else { format!("#{}", index + 1) };
            let is_object = has_paths && folded.iter().any(|other| is_below(other, &folded[index]));
            SurveyedColumn { rule_name, name: name.to_owned(), profile, is_object }
        };
        let columns: Vec<_> = layout.names.iter().zip(profiles).enumerate().skip(layout.margin).map(column).collect();
        if layout.naming == Naming::HeaderRow && header_is_a_row(&columns) {
            return Err(header::looks_like_data());
        }
        let columns = if has_paths { without_maps(columns) } else { columns };
        Ok(Self { pattern, name, has_paths, columns })
    }
}

/// Whether the names look like the values under them.
fn header_is_a_row(columns: &[SurveyedColumn]) -> bool {
    let is_known = |column: &SurveyedColumn| {
        Title::new(&column.name, false).words.iter().any(|word| word.sense.is_some_and(|sense| sense != Sense::Filler))
    };
    let is_alike = |column: &&SurveyedColumn| {
        let outline = looks::outline(&column.name);
        column.profile.mostly(|value| looks::outline(value) == outline)
    };
    let alike: Vec<_> = columns.iter().filter(is_alike).collect();
    let is_telling = |column: &&SurveyedColumn| column.name.bytes().filter(u8::is_ascii_digit).count() >= 3;
    columns.iter().any(|column| looks::is_opaque_key(&column.name) || looks::is_street_address(&column.name))
        || alike.iter().any(is_telling)
        || (!columns.iter().any(is_known)
            && (alike.len() == columns.len() || alike.iter().any(|column| looks::is_full_name(&column.name))))
}

/// Puts one column in the place of each object whose field names are data. At the top level such a field gets no
/// rule, and so stops the job.
fn without_maps(columns: Vec<SurveyedColumn>) -> Vec<SurveyedColumn> {
    let mut fields: HashMap<String, HashSet<String>> = HashMap::new();
    for column in &columns {
        for (dot, _) in column.name.match_indices('.') {
            let field = column.name[dot + 1..].split('.').next().unwrap_or_default();
            fields.entry(column.name[..dot].to_owned()).or_default().insert(field.to_owned());
        }
    }
    let is_key = |field: &str| {
        is_data(field)
            || field.contains('@')
            || looks::is_full_name(field) && !Title::new(field, false).words.iter().any(|word| word.sense.is_some())
    };
    let is_map = |object: &str| {
        let is_serial = |field: &&String| field.bytes().filter(u8::is_ascii_digit).count() >= 3;
        let fields = &fields[object];
        fields.len() > MOST_FIELDS
            || fields.iter().any(|field| is_key(field))
            || 2 * fields.iter().filter(is_serial).count() > fields.len()
    };
    let maps: HashSet<&str> = fields.keys().map(String::as_str).filter(|object| is_map(object)).collect();
    let mut kept: Vec<SurveyedColumn> = Vec::new();
    for mut column in columns {
        let map =
            column.name.match_indices('.').map(|(dot, _)| &column.name[..dot]).find(|object| maps.contains(object));
        if let Some(map) = map.map(str::to_owned) {
            column = SurveyedColumn { rule_name: map.clone(), name: map, profile: Profile::default(), is_object: true };
        }
        let is_new = !column.is_object || kept.iter().all(|other| other.name != column.name);
        if is_new && !shapes::is_identifier(&column.name) && !looks::holds_uuid(&column.name) {
            kept.push(column);
        }
    }
    kept
}
