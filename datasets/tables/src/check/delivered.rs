//! The second pass: reads a table or a text of the delivery.

use std::collections::{BTreeMap, HashSet};
use std::sync::{Arc, Mutex};

use isomac::{Result, trim};
use isomac_files::pool;

use super::distinct::Distinct;
use super::groups::Grouping;
use super::hits::Target;
use super::leaves::{self, Leaf};
use super::originals::pseudonym_digest;
use super::report::Place;
use super::roles::{self, Role};
use super::scan::{Column, Scan, Spot};
use super::search::Searcher;
use super::source::{OriginalTable, Output};
use super::{CheckOptions, dates, digest, keys, lock};
use crate::Action;
use crate::cells::{Cells, Layout, OpenTable};
use crate::names::fold;
use crate::rules::Compiled;

/// A column that was never shifted shows it in its first chunks.
const CHUNKS_WITH_SHIFTS_TESTED: usize = 4;
/// An integer pseudonym with fewer digits is far likelier to be an original.
const FEWEST_PSEUDONYM_DIGITS: usize = 11;

pub struct DeliveredTable {
    pub place: Place,
    /// The index of the table that it was made from.
    pub original: Option<usize>,
    pub rows: u64,
    pub columns: Vec<DeliveredColumn>,
    pub targets: BTreeMap<(usize, Role), Target>,
    pub grouping: Option<Grouping>,
}

pub struct DeliveredColumn {
    pub searched: Column,
    pub rule: Option<Arc<Compiled>>,
    /// The action that should have made it. `Drop` is a column that should not be there.
    pub action: Action,
    pub key: Option<usize>,
    /// A key's distinct values, in order.
    pub values: Vec<u64>,
    /// How many of a key's values are no pseudonyms, and the first row with one.
    pub strays: Option<(u64, u64)>,
}

#[derive(Default)]
struct Piece {
    scan: Scan,
    rows: u64,
    /// The column and the row of each value of a key that is no pseudonym.
    strays: Vec<(usize, u64)>,
}

impl DeliveredTable {
    pub fn read(
        searcher: &Searcher,
        place: Place,
        original: Option<usize>,
        OpenTable { layout, chunks }: OpenTable<'_>,
        options: &CheckOptions,
    ) -> Result<Self> {
        let partner = original.map(|index| &searcher.originals.tables[index]);
        let outputs = outputs_of(&layout, partner);
        let column = |(name, output): (&String, &Option<usize>)| {
            DeliveredColumn::new(
                searcher,
                &place,
                name,
                partner,
                partner.zip(*output).map(|(table, at)| &table.outputs[at]),
            )
        };
        let mut columns: Vec<_> = layout.names.iter().zip(&outputs).map(column).collect();
        let asked =
            options.person.as_ref().and_then(|asked| layout.names.iter().position(|name| fold(name) == fold(asked)));
        let person = asked.map(|column| (column, true)).or_else(|| {
            let (output, is_known) = partner?.person?;
            Some((outputs.iter().position(|&at| at == Some(output))?, is_known))
        });
        let grouping =
            Grouping::of(&layout, &options.groups, person.filter(|(_, is_known)| *is_known).map(|(at, _)| at));
        let reader = Reader {
            searcher,
            columns: &columns,
            person: person.map(|(column, _)| column),
            values: columns.iter().map(|_| Mutex::default()).collect(),
        };
        let mut table =
            Self { place, original, rows: 0, columns: Vec::new(), targets: BTreeMap::new(), grouping: None };
        let mut strays = vec![None; columns.len()];
        pool::in_order(
            chunks,
            pool::thread_count(options.threads),
            |number, chunk, piece: &mut Piece| {
                chunk.visit(&mut |cells| {
                    let rows = reader.rows(cells, piece.rows);
                    grouping.iter().for_each(|grouping| grouping.add(cells, number, &rows));
                    reader.search(cells, number, &rows, piece);
                    piece.rows += cells.records() as u64;
                    Ok(())
                })
            },
            |piece| {
                for (column, row) in piece.strays.drain(..) {
                    strays[column].get_or_insert((0, table.rows + row + 1)).0 += 1;
                }
                table.add(&mut piece.scan, std::mem::take(&mut piece.rows));
                Ok(())
            },
        )?;
        let values = reader.values;
        for ((column, values), strays) in columns.iter_mut().zip(values).zip(strays) {
            (column.values, column.strays) = (std::mem::take(&mut *lock(&values)).finish(), strays);
        }
        Ok(Self { columns, grouping, ..table })
    }

    /// A file that is no table, as one column with no name and a row for each line.
    pub fn of_lines(searcher: &Searcher, place: Place, lines: impl Iterator<Item = Result<String>>) -> Result<Self> {
        let column = DeliveredColumn::new(searcher, &place, "", None, None);
        let mut table =
            Self { place, original: None, rows: 0, columns: Vec::new(), targets: BTreeMap::new(), grouping: None };
        let mut scan = Scan::default();
        for line in lines {
            scan.tried.resize(1, Default::default());
            scan.value(
                searcher,
                Spot { index: 0, column: &column.searched, row: 0, person: None },
                Leaf::Value,
                "",
                &line?,
            );
            table.add(&mut scan, 1);
        }
        Ok(Self { columns: vec![column], ..table })
    }

    fn add(&mut self, scan: &mut Scan, rows: u64) {
        for (column, by_role) in scan.tried.drain(..).enumerate() {
            for (role, tried) in Role::ALL.into_iter().zip(&by_role).filter(|(_, tried)| tried.values > 0) {
                self.targets.entry((column, role)).or_default().tried.add(tried);
            }
        }
        for hit in scan.hits.drain(..) {
            self.targets.entry((hit.column, hit.role)).or_default().add(hit, self.rows);
        }
        self.rows += rows;
    }
}

/// For each column, the index of the output that it should be.
fn outputs_of(layout: &Layout, original: Option<&OriginalTable>) -> Vec<Option<usize>> {
    let mut names: Vec<_> =
        original.iter().flat_map(|table| &table.outputs).map(|output| Some(fold(&output.name))).collect();
    let by_position =
        original.is_some_and(|table| !table.has_header) && layout.naming == crate::cells::Naming::Positions;
    let find = |(column, name): (usize, &String)| {
        if by_position {
            return column.checked_sub(layout.margin).filter(|&index| index < names.len());
        }
        // A name may stand twice.
        let name = fold(name.strip_prefix('\'').unwrap_or(name));
        let index = names
            .iter()
            .position(|other| other.as_deref().is_some_and(|other| other.trim_start_matches('\'') == name))?;
        names[index].take().map(|_| index)
    };
    layout.names.iter().enumerate().map(find).collect()
}

impl DeliveredColumn {
    fn new(
        searcher: &Searcher,
        place: &Place,
        name: &str,
        table: Option<&OriginalTable>,
        output: Option<&Output>,
    ) -> Self {
        let sources = &searcher.originals.sources;
        let name = output.map_or(name, |output| &output.name);
        let mut dropped = table.iter().filter(|_| output.is_none()).flat_map(|table| &table.dropped);
        let dropped = dropped.find(|&&at| fold(&sources[at].name) == fold(name)).map(|&at| &sources[at]);
        let rule = output
            .map(|output| &output.rule)
            .or(dropped.map(|source| &source.rule))
            .or(table.map(|table| &table.unlisted));
        let action =
            output.map_or(if dropped.is_some() { Action::Drop } else { Action::Keep }, |output| output.rule.action);
        let (role, key) = (Role::of(name), output.and_then(|output| output.key));
        let by_name = || {
            let subject = roles::subject_of(name, &place.table_name());
            let holds_keys = role == Role::Identifier || roles::is_person(&subject);
            let hashed = searcher.originals.keys.iter().filter_map(|key| key.source).filter(|_| holds_keys);
            let referred = hashed.filter(|&at| roles::refers_to(&subject, &sources[at].subject));
            referred.min_by_key(|&at| !sources[at].is_home)
        };
        let suspect = match key {
            Some(key) => searcher.originals.keys[key].source,
            None => output.and_then(|output| output.repeats).or_else(by_name),
        };
        let searched = Column { name: name.to_owned(), role, suspect };
        Self { searched, rule: rule.cloned(), action, key, values: Vec::new(), strays: None }
    }

    /// Whether none of the pseudonyms that the rules and the key give stands in it.
    pub fn lacks(&self, expected: &[u64]) -> bool {
        let expected: HashSet<_> = expected.iter().collect();
        !expected.is_empty()
            && !self.values.is_empty()
            && !expected.iter().any(|one| self.values.binary_search(one).is_ok())
    }
}

/// The record that a row of cells belongs to, counted from 0 in its chunk, and whose it is.
pub type RowOf = (u64, Option<u64>);

struct Reader<'a> {
    searcher: &'a Searcher,
    columns: &'a [DeliveredColumn],
    person: Option<usize>,
    values: Vec<Mutex<Distinct>>,
}

impl Reader<'_> {
    fn rows(&self, cells: &dyn Cells, records_before: u64) -> Vec<RowOf> {
        let (mut records, mut person) = (records_before, None);
        let of_row = |row| {
            if cells.begins_record(row) {
                records += 1;
                person = self
                    .person
                    .and_then(|at| pseudonym_digest(&cells.cell(row, at).ok()?.text, self.columns[at].action));
            }
            (records - 1, person)
        };
        (0..cells.rows()).map(of_row).collect()
    }

    fn search(&self, cells: &dyn Cells, chunk: usize, rows: &[RowOf], piece: &mut Piece) {
        piece.scan.tried.resize(self.columns.len(), Default::default());
        let (mut path, mut values) = (String::new(), Vec::new());
        for (index, column) in self.columns.iter().enumerate() {
            let pseudonymizer = column.key.and_then(|key| self.searcher.originals.keys[key].pseudonymizer());
            let skips_dates = column.action == Action::ShiftDate && chunk >= CHUNKS_WITH_SHIFTS_TESTED;
            for (row, &(record, person)) in rows.iter().enumerate() {
                leaves::each(cells, row, index, &mut path, &mut |leaf, inner, text| {
                    if let (Some(pseudonymizer), Leaf::Value) = (pseudonymizer, leaf) {
                        let (pseudonym, encoding) =
                            (keys::pseudonym_in(text, column.action), pseudonymizer.options().encoding);
                        if trim(pseudonym).is_empty() {
                            return;
                        }
                        values.push(digest(pseudonym.as_bytes()));
                        if !keys::has_form(pseudonym, pseudonymizer) {
                            piece.strays.push((index, record));
                        } else if !encoding.is_integer() || pseudonym.len() >= FEWEST_PSEUDONYM_DIGITS {
                            return;
                        }
                    } else if skips_dates && dates::iso(text).is_some() {
                        return;
                    }
                    let spot = Spot { index, column: &column.searched, row: record, person };
                    piece.scan.value(self.searcher, spot, leaf, inner, trim(text));
                });
            }
            if !values.is_empty() {
                lock(&self.values[index]).add(&mut values);
            }
        }
    }
}
