//! What a run has counted in one table.

use super::counts::Counts;
use super::plan::Plan;
use crate::cells::{Cells, Oddities};

#[derive(Default)]
pub struct Tally {
    pub rows: u64,
    pub oddities: Oddities,
    pub sampled: u64,
    /// Whether the sheet's name holds a value that was pseudonymized.
    pub sheet_echoes: bool,
    /// One for each of the plan's outputs, once there are rows.
    pub columns: Vec<Counts>,
}

impl Tally {
    pub(super) fn begin(&mut self, plan: &Plan, cells: &dyn Cells) {
        self.columns.resize(plan.outputs.len(), Counts::default());
        self.rows += cells.records() as u64;
        self.oddities += cells.oddities();
    }

    pub fn add(&mut self, other: &Self) {
        self.rows += other.rows;
        self.oddities += other.oddities;
        self.sampled += other.sampled;
        self.sheet_echoes |= other.sheet_echoes;
        self.columns.resize(other.columns.len().max(self.columns.len()), Counts::default());
        self.columns.iter_mut().zip(&other.columns).for_each(|(sum, counts)| sum.add(counts));
    }
}
