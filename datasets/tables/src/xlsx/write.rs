//! Writes tables as the sheets of a new workbook.

use std::io::Write;

use isomac::{Error, ErrorCode, Result};
use jiff::civil::{DateTime, Time, datetime};
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, XlsxError};

use super::{MAX_CELLS, too_many_cells};
use crate::cells::{Cell, CellKind, Layout, Naming};
use crate::engine::{Batch, Plan};

/// The digits that a spreadsheet's number holds exactly.
const EXACT_DIGITS: usize = 15;
/// Day 0 of Excel's calendar, for dates after its false 29 February 1900.
const SERIAL_EPOCH: DateTime = datetime(1899, 12, 30, 0, 0, 0, 0);
const FIRST_TRUE_SERIAL: f64 = 61.0;

/// A workbook in memory. Cells go to the sheet that was begun last.
pub struct WorkbookWriter {
    workbook: Workbook,
    formats: Formats,
    /// The sheet's width, and how many cells it has so far.
    width: usize,
    written: usize,
    total_cells: usize,
}

/// Adds the cells of a batch, row by row.
pub fn cells_of(batch: &Batch<'_>, cells: &mut Vec<Cell<'static>>) -> Result<()> {
    for row in batch.flat_rows()? {
        for (index, output) in batch.plan.outputs.iter().enumerate() {
            let cell = batch.cell(row, index)?;
            // A spreadsheet would round most integer pseudonyms, so all of them are text.
            let kind = if output.pseudonymizer().is_some() { CellKind::Text } else { cell.kind };
            cells.push(Cell::new(kind, cell.text.into_owned()));
        }
    }
    Ok(())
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

impl WorkbookWriter {
    pub fn new() -> Result<Self> {
        let mut workbook = Workbook::new();
        // A fixed time, so that a rerun gives the same bytes.
        let created = ExcelDateTime::from_ymd(2000, 1, 1).map_err(unwritable)?;
        workbook.set_properties(&DocProperties::new().set_creation_datetime(&created));
        Ok(Self { workbook, formats: Formats::new(), width: 1, written: 0, total_cells: 0 })
    }

    /// Adds a sheet with its header.
    pub fn begin_sheet(&mut self, layout: &Layout, plan: &Plan) -> Result<()> {
        (self.width, self.written) = (plan.outputs.len(), 0);
        let sheet = self.workbook.add_worksheet().set_name(layout.sheet.as_deref().unwrap_or("Sheet1"));
        let last_column = u16::try_from(self.width - 1).unwrap_or(u16::MAX);
        sheet.and_then(|sheet| sheet.set_column_range_width(0, last_column, 19)).map_err(unwritable)?;
        let mut header = plan.outputs.iter().filter(|_| layout.naming != Naming::Positions);
        header.try_for_each(|output| self.push(&Cell::new(CellKind::Text, &*output.name)))
    }

    /// Takes all of `cells`.
    pub fn append(&mut self, cells: &mut Vec<Cell<'static>>) -> Result<()> {
        self.total_cells += cells.len();
        if self.total_cells > MAX_CELLS {
            return Err(too_many_cells());
        }
        cells.drain(..).try_for_each(|cell| self.push(&cell))
    }

    pub fn finish(mut self, out: &mut dyn Write) -> Result<()> {
        Ok(out.write_all(&self.workbook.save_to_buffer().map_err(unwritable)?)?)
    }

    fn push(&mut self, cell: &Cell<'_>) -> Result<()> {
        let (row, column) = ((self.written / self.width) as u32, (self.written % self.width) as u16);
        self.written += 1;
        let (sheet, text) = (self.workbook.worksheets_mut().last_mut().expect("a sheet was begun"), &*cell.text);
        let is_exact = || text.contains('.') || text.trim_start_matches('-').len() <= EXACT_DIGITS;
        let number = (cell.kind == CellKind::Number && is_exact())
            .then(|| text.parse::<f64>().ok().filter(|number| number.is_finite()));
        let serial = (cell.kind == CellKind::Time).then(|| serial(text));
        let written = match (number.flatten(), serial.flatten()) {
            _ if text.is_empty() => return Ok(()),
            (Some(number), _) => sheet.write_number(row, column, number),
            (_, Some((days, true))) => sheet.write_number_with_format(row, column, days, &self.formats.date),
            (_, Some((days, false))) => sheet.write_number_with_format(row, column, days, &self.formats.time),
            _ if cell.kind == CellKind::Boolean => sheet.write_boolean(row, column, text == "true"),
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
