//! Groups people by the values of some columns.

use std::collections::BTreeMap;
use std::sync::Mutex;

use isomac::trim;

use super::delivered::RowOf;
use super::distinct::Distinct;
use super::report::{GroupSize, Groups, Place};
use super::{digest, leaves, lock, paired};
use crate::cells::{Cells, Layout};
use crate::names::fold;

pub struct Grouping {
    columns: Vec<usize>,
    names: Vec<String>,
    person: Option<String>,
    /// Each group with each of its people.
    members: Mutex<Distinct<(u64, u64)>>,
}

impl Grouping {
    /// Unset unless the table has all the columns `names`.
    pub fn of(layout: &Layout, names: &[String], person: Option<usize>) -> Option<Self> {
        let find = |name: &String| layout.names.iter().position(|column| fold(column) == fold(name));
        let columns: Vec<_> = names.iter().map(find).collect::<Option<_>>().filter(|_| !names.is_empty())?;
        let person = person.map(|column| layout.names[column].clone());
        Some(Self { columns, names: names.to_vec(), person, members: Mutex::default() })
    }

    /// A blank is a value, and a row that names no one is a person of its own.
    pub fn add(&self, cells: &dyn Cells, chunk: usize, rows: &[RowOf]) {
        let (mut members, mut path, mut start) = (Vec::new(), String::new(), 0);
        for record in rows.chunk_by(|one, next| one.0 == next.0) {
            let mut group = 0;
            for &column in &self.columns {
                for row in start..start + record.len() {
                    leaves::each(cells, row, column, &mut path, &mut |_, _, text| {
                        if !trim(text).is_empty() {
                            group = paired(group, digest(text.as_bytes()));
                        }
                    });
                }
                group = paired(group, 0);
            }
            let (number, person) = record[0];
            members.push((
                group,
                person.filter(|_| self.person.is_some()).unwrap_or_else(|| paired(chunk as u64, number)),
            ));
            start += record.len();
        }
        lock(&self.members).add(&mut members);
    }

    /// The groups, and how many people are in one of fewer than `min_group`.
    pub fn finish(self, place: Place, min_group: u64) -> (Groups, u64) {
        let mut members = std::mem::take(&mut *lock(&self.members)).finish();
        let mut sizes = BTreeMap::new();
        // Each member becomes a person with the size of one of their groups.
        for group in members.chunk_by_mut(|one, next| one.0 == next.0) {
            let size = group.len() as u64;
            *sizes.entry(size).or_insert(0) += 1;
            group.iter_mut().for_each(|member| *member = (member.1, size));
        }
        members.sort_unstable();
        members.dedup_by_key(|(person, _)| *person);
        let under = |size| members.iter().filter(|(_, smallest)| *smallest < size).count() as u64;
        let groups = Groups {
            place,
            columns: self.names,
            person: self.person,
            people: members.len() as u64,
            groups: sizes.values().sum(),
            k: sizes.keys().next().copied().unwrap_or(0),
            alone: under(2),
            under_5: under(5),
            under_11: under(11),
            sizes: sizes.into_iter().map(|(size, groups)| GroupSize { size, groups }).collect(),
        };
        (groups, under(min_group))
    }
}
