//! The columns and rows that someone who opens a sheet doesn't see. A filter and a collapsed group
//! mark theirs as hidden too.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use isomac::Result;

use super::xml;

/// In characters and in points: too small to show anything.
const NARROWEST_COLUMN: f64 = 0.5;
const LOWEST_ROW: f64 = 2.0;

#[derive(Default)]
pub struct Hidden {
    /// The columns, from 1, that have settings of their own, and whether they are hidden.
    columns: Vec<(RangeInclusive<usize>, bool)>,
    other_columns: bool,
    /// From 1.
    pub rows: HashSet<usize>,
}

impl Hidden {
    pub fn in_sheet(sheet: &[u8]) -> Result<Self> {
        let (mut hidden, mut row) = (Self::default(), 0_usize);
        xml::each_element(sheet, "row", |element| {
            let is_under = |size, least: f64| element.number::<f64>(size).is_some_and(|size| size < least);
            match element.name() {
                "sheetFormatPr" => hidden.other_columns = is_under("defaultColWidth", NARROWEST_COLUMN),
                "col" => {
                    if let Some(first) = element.number("min") {
                        let is_hidden = element.is_set("hidden") || is_under("width", NARROWEST_COLUMN);
                        hidden.columns.push((first..=element.number("max").unwrap_or(first), is_hidden));
                    }
                }
                "row" => {
                    row = element.number("r").unwrap_or(row.saturating_add(1));
                    hidden.rows.extend((element.is_set("hidden") || is_under("ht", LOWEST_ROW)).then_some(row));
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok(hidden)
    }

    /// The indexes of the hidden ones among the first `width` columns.
    pub fn columns(&self, width: usize) -> Vec<usize> {
        let is_hidden = |index: &usize| {
            let own = self.columns.iter().rfind(|(numbers, _)| numbers.contains(&(index + 1)));
            own.map_or(self.other_columns, |(_, is_hidden)| *is_hidden)
        };
        (0..width).filter(is_hidden).collect()
    }
}
