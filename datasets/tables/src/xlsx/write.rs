//! Writes tables as the sheets of a new workbook.

use std::io::Write;
use std::num::NonZeroUsize;

use isomac::{Error, ErrorCode, Result};
use jiff::civil::{DateTime, Time, datetime};
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

use super::{MAX_CELLS, too_many_cells};
use crate::cells::{Cell, Kind, Naming, Table};
use crate::engine::{Batch, Plan, Tally, transform};

/// The digits that a spreadsheet's number holds exactly.
const EXACT_DIGITS: usize = 15;
/// Day 0 of Excel's calendar, for dates after its false 29 February 1900.
const SERIAL_EPOCH: DateTime = datetime(1899, 12, 30, 0, 0, 0, 0);
const FIRST_TRUE_SERIAL: f64 = 61.0;

pub fn write(out: &mut dyn Write, tables: Vec<Table<'_>>, plans: &[Plan], threads: NonZeroUsize) -> Result<Vec<Tally>> {
    let mut workbook = Workbook::new();
    // A fixed time, so that a rerun gives the same bytes.
    workbook.set_properties(
        &DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1).map_err(unwritable)?),
    );
    let mut cells = 0;
    let mut tallies = Vec::new();
    for (table, plan) in tables.into_iter().zip(plans) {
        let name = table.layout.sheet.clone().unwrap_or_else(|| "Sheet1".to_owned());
        let sheet = workbook.add_worksheet().set_name(&name).map_err(unwritable)?;
        let writer = SheetWriter { sheet, formats: Formats::new(), width: plan.outputs.len(), written: 0 };
        tallies.push(
            writer.fill(table, plan, threads, &mut cells).map_err(|error| error.at(format_args!("sheet {name:?}")))?,
        );
    }
    out.write_all(&workbook.save_to_buffer().map_err(unwritable)?)?;
    Ok(tallies)
}

struct Formats {
    text: Format,
    date: Format,
    time: Format,
}

impl Formats {
    fn new() -> Self {
        let [text, date, time] =
            ["@", "yyyy-mm-dd", "yyyy-mm-dd hh:mm:ss"].map(|code| Format::new().set_num_format(code));
        Self { text, date, time }
    }
}

struct SheetWriter<'a> {
    sheet: &'a mut Worksheet,
    formats: Formats,
    width: usize,
    written: usize,
}

impl SheetWriter<'_> {
    fn fill(mut self, table: Table<'_>, plan: &Plan, threads: NonZeroUsize, total_cells: &mut usize) -> Result<Tally> {
        self.sheet
            .set_column_range_width(0, u16::try_from(self.width - 1).unwrap_or(u16::MAX), 19)
            .map_err(unwritable)?;
        if table.layout.naming != Naming::Positions {
            plan.outputs.iter().try_for_each(|output| self.push(&Cell::new(Kind::Text, &*output.name)))?;
        }
        let collect = |batch: Batch<'_>, cells: &mut Vec<Cell<'static>>| {
            for row in batch.flat_rows()? {
                for index in 0..plan.outputs.len() {
                    cells.push(batch.cell(row, index).map(|cell| Cell::new(cell.kind, cell.text.into_owned()))?);
                }
            }
            Ok(())
        };
        transform(table.chunks, plan, threads, collect, |cells| {
            *total_cells += cells.len();
            if *total_cells > MAX_CELLS {
                return Err(too_many_cells());
            }
            cells.drain(..).try_for_each(|cell| self.push(&cell))
        })
    }

    fn push(&mut self, cell: &Cell<'_>) -> Result<()> {
        let (row, column) = ((self.written / self.width) as u32, (self.written % self.width) as u16);
        self.written += 1;
        let (sheet, text) = (&mut *self.sheet, &*cell.text);
        let is_exact = || text.contains('.') || text.trim_start_matches('-').len() <= EXACT_DIGITS;
        let number = (cell.kind == Kind::Number && is_exact())
            .then(|| text.parse::<f64>().ok().filter(|number| number.is_finite()));
        let serial = (cell.kind == Kind::Time).then(|| serial(text));
        let written = match (number.flatten(), serial.flatten()) {
            _ if text.is_empty() => return Ok(()),
            (Some(number), _) => sheet.write_number(row, column, number),
            (_, Some((days, true))) => sheet.write_number_with_format(row, column, days, &self.formats.date),
            (_, Some((days, false))) => sheet.write_number_with_format(row, column, days, &self.formats.time),
            _ if cell.kind == Kind::Boolean => sheet.write_boolean(row, column, text == "true"),
            _ => sheet.write_string_with_format(row, column, text, &self.formats.text),
        };
        written.map(drop).map_err(|error| unwritable(error).at(format_args!("row {}", row + 1)))
    }
}

/// A time as Excel's count of days, and whether it is at midnight. One with an offset stays text.
fn serial(text: &str) -> Option<(f64, bool)> {
    let has_offset = text.split_once('T').is_some_and(|(_, clock)| clock.contains(['+', '-', 'Z']));
    let time: DateTime = text.parse().ok().filter(|_| !has_offset)?;
    let days = time.duration_since(SERIAL_EPOCH).as_secs_f64() / 86_400.0;
    (days >= FIRST_TRUE_SERIAL).then_some((days, time.time() == Time::midnight()))
}

fn unwritable(error: XlsxError) -> Error {
    match error {
        XlsxError::RowColumnLimitError => {
            ErrorCode::LimitExceeded.error("a sheet holds at most 1,048,576 rows and 16,384 columns")
        }
        XlsxError::MaxStringLengthExceeded => ErrorCode::LimitExceeded.error("a cell holds at most 32,767 characters"),
        other => ErrorCode::InvalidValue.error(format!("cannot be written as xlsx: {other}")),
    }
}
