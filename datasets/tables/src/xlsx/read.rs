//! Reads each sheet of a workbook as a table.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Cursor;

use calamine::{Reader, Xlsx};
use isomac::{Advice, ErrorCode, Result, Value, advice};
use isomac_files::guarded_as;

use super::hidden::Hidden;
use super::package::{Package, Sheet};
use super::{MAX_CELLS, damaged, too_many_cells, values};
use crate::cells::{Cell, CellKind, Cells, Chunk, Layout, MAX_COLUMNS, OpenTable, Visitor, boxed, positions};
use crate::header::{self, SAMPLE_ROWS};
use crate::input::Input;
use crate::input::options::{NO_HEADER, SHEETS, SKIP_ROWS};
use crate::names::{fold, nearest, shown};

/// Shared strings let a small file stand for any amount of text.
const MAX_TEXT_BYTES: usize = 512 << 20;
const CHUNK_CELLS: usize = 32 << 10;

type Workbook = Xlsx<Cursor<Vec<u8>>>;
/// A row's number from 1, and its cells that are not empty, by column.
type SheetRow = (usize, Vec<(usize, Cell<'static>)>);

pub fn open<'a>(input: &'a Input<'a>) -> Result<Vec<OpenTable<'a>>> {
    guarded_as(damaged, || open_sheets(input))
}

fn open_sheets<'a>(input: &'a Input<'a>) -> Result<Vec<OpenTable<'a>>> {
    let file = Input::seekable(input.path)?;
    let size = file.metadata()?.len();
    let mut package = Package::open(file)?;
    let sheets = chosen_sheets(&package.sheets, input)?;
    let in_sheet = |sheet: &Sheet, error: isomac::Error| error.at(format_args!("sheet {:?}", shown(&sheet.name)));
    let (mut repacked, mut hidden) = (package.repack(sheets.len())?, Vec::new());
    for (number, sheet) in sheets.iter().enumerate() {
        let xml = package
            .part(&sheet.part)
            .and_then(|xml| xml.ok_or_else(damaged))
            .map_err(|error| in_sheet(sheet, error))?;
        hidden.push(Hidden::in_sheet(&xml).map_err(|error| in_sheet(sheet, error))?);
        repacked.add_sheet(number, &xml)?;
        input.progress.advance(0)?;
    }
    let mut workbook = Xlsx::new(repacked.finish()?).map_err(|_| damaged())?;
    let mut budget = Budget { cells: MAX_CELLS, text_bytes: MAX_TEXT_BYTES };
    let mut tables = Vec::new();
    for (number, (sheet, hidden)) in sheets.iter().zip(&hidden).enumerate() {
        let table = rows(&mut workbook, &number.to_string(), &mut budget, input)
            .and_then(|rows| table(sheet, hidden, rows, &mut budget, input));
        tables.extend(table.map_err(|error| in_sheet(sheet, error))?);
    }
    if tables.is_empty() {
        return Err(input.refuse_empty("the workbook is empty"));
    }
    input.progress.advance(size).map(|()| tables)
}

fn chosen_sheets(sheets: &[Sheet], input: &Input<'_>) -> Result<Vec<Sheet>> {
    let Some(wanted) = &input.options.sheets else { return Ok(sheets.to_vec()) };
    let names: Vec<String> = sheets.iter().map(|sheet| sheet.name.clone()).collect();
    if let Some(missing) = wanted.iter().find(|wanted| !names.iter().any(|name| fold(name) == fold(wanted))) {
        let hint = nearest(missing, &names).map(|near| format!("; did you mean {near:?}?")).unwrap_or_default();
        return Err(ErrorCode::InvalidArgument.error(format!("there is no sheet {:?}{hint}", shown(missing))));
    }
    Ok(sheets.iter().filter(|sheet| wanted.iter().any(|wanted| fold(&sheet.name) == fold(wanted))).cloned().collect())
}

struct Budget {
    cells: usize,
    text_bytes: usize,
}

impl Budget {
    fn spend(&mut self, cells: usize, text_bytes: usize) -> Result<()> {
        self.cells = self.cells.checked_sub(cells).ok_or_else(too_many_cells)?;
        let too_much = || ErrorCode::LimitExceeded.error("the workbook holds over 512 MiB of text; save it as CSV");
        self.text_bytes = self.text_bytes.checked_sub(text_bytes).ok_or_else(too_much)?;
        Ok(())
    }
}

fn rows(workbook: &mut Workbook, sheet: &str, budget: &mut Budget, input: &Input<'_>) -> Result<Vec<SheetRow>> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(|_| damaged())?;
    let formats: Vec<_> =
        reader.styles().iter().map(|style| Some(style.number_format.as_ref()?.format_code.clone())).collect();
    let mut like_ids: Vec<_> =
        formats.iter().map(|format| format.as_deref().is_some_and(values::is_like_an_id)).collect();
    let mut rows: BTreeMap<usize, Vec<_>> = BTreeMap::new();
    let (mut has_valueless, mut unreadable_rows) = (false, BTreeSet::new());
    while let Some((found, style)) = reader.next_cell_with_style_id().map_err(|_| damaged())? {
        let (row, column) = (found.get_position().0 as usize, found.get_position().1 as usize);
        let cell = values::cell(found.get_value(), formats.get(style).and_then(Option::as_deref));
        if column >= MAX_COLUMNS {
            return Err(damaged());
        }
        if matches!(found.get_value(), calamine::DataRef::Error(_)) {
            input.note("cells that hold an error, such as #N/A, are left empty");
            unreadable_rows.insert(row);
        }
        if cell.kind == CellKind::Number && like_ids.get_mut(style).is_some_and(std::mem::take) {
            input.note("numbers with a format such as \"P\"0000 are read bare, and not as they are shown");
        }
        has_valueless |= cell.text.is_empty();
        if !cell.text.is_empty() && row >= input.options.skip_rows.unwrap_or(0) {
            budget.spend(1, cell.text.len())?;
            rows.entry(row + 1).or_default().push((column, cell));
        }
        input.progress.advance(0)?;
    }
    drop(reader);
    let uncomputed = if has_valueless { rows_with_uncomputed_formulas(workbook, sheet)? } else { BTreeSet::new() };
    if !uncomputed.is_empty() {
        input.note("formulas with no stored result are left empty; open and save the workbook to compute them");
    }
    let is_lost = |row: &&usize| **row >= input.options.skip_rows.unwrap_or(0) && !rows.contains_key(&(**row + 1));
    match unreadable_rows.union(&uncomputed).filter(is_lost).count() {
        0 => {}
        lost => input.note(format!("rows left out because they hold only errors or formulas with no result: {lost}")),
    }
    for (number, cells) in &mut rows {
        cells.sort_by_key(|(column, _)| *column);
        if cells.windows(2).any(|pair| pair[0].0 == pair[1].0 && pair[0].1.text != pair[1].1.text) {
            let cause =
                format!("row {number}: two cells claim one place, and one would be lost; save the workbook again");
            return Err(ErrorCode::MalformedInput.error(cause));
        }
    }
    // The header is sought in the first rows only.
    Ok(rows.into_iter().skip_while(|(_, cells)| cells.iter().all(|(_, cell)| cell.text.trim().is_empty())).collect())
}

fn rows_with_uncomputed_formulas(workbook: &mut Workbook, sheet: &str) -> Result<BTreeSet<usize>> {
    let (mut reader, mut rows) = (workbook.worksheet_cells_reader(sheet).map_err(|_| damaged())?, BTreeSet::new());
    while let Some(cell) = reader.next_cell_with_formula().map_err(|_| damaged())? {
        if cell.formula.is_some() && cell.value == calamine::DataRef::Empty {
            rows.insert(cell.pos.0 as usize);
        }
    }
    Ok(rows)
}

/// What the output holds although someone who opens the workbook doesn't see it. The plan warns of columns.
fn unseen(sheet: &Sheet, hidden: &Hidden, rows: &[SheetRow]) -> Vec<Advice> {
    let count = rows.iter().filter(|(number, _)| hidden.rows.contains(number)).count();
    let rows =
        format!("rows that are hidden or filtered out in the workbook, and were written like the others: {count}");
    let whole = advice!("the hidden sheet was processed like the others; choose sheets with ", SHEETS);
    sheet.is_hidden.then_some(whole).into_iter().chain((count > 0).then(|| rows.into())).collect()
}

fn table<'a>(
    sheet: &Sheet,
    hidden: &Hidden,
    mut rows: Vec<SheetRow>,
    budget: &mut Budget,
    input: &Input<'_>,
) -> Result<Option<OpenTable<'a>>> {
    let sample: Vec<_> = rows.iter().take(SAMPLE_ROWS).map(|(_, cells)| texts(cells)).collect();
    let Some(first) = header::first_row(&sample, input)? else { return Ok(None) };
    let has_header = input.options.header != Some(false);
    rows.drain(..rows.len().min(first + usize::from(has_header) + header::label_rows(input)));
    let filled_width = |(_, cells): &SheetRow| {
        cells.iter().rfind(|(_, cell)| !cell.text.trim().is_empty()).map_or(0, |(last, _)| last + 1)
    };
    let names = match has_header {
        true => sample[first][..header::width(&sample[first])].to_vec(),
        false => positions(rows.iter().map(filled_width).max().unwrap_or(1)),
    };
    if let Some((number, _)) = rows.iter().find(|row| filled_width(row) > names.len()) {
        return Err(ErrorCode::MalformedInput.advise(advice!(
            format!("row {number}: a cell stands past the header's last column; give its column a name, or use "),
            SKIP_ROWS.set_to("N"),
            " if the header is further down, or ",
            NO_HEADER,
        )));
    }
    let starts = rows.iter().filter_map(|(_, cells)| Some(cells.first()?.0));
    let margin = starts.chain(sample[first].iter().position(|text| !text.is_empty())).min().unwrap_or(0);
    let stored: usize = rows.iter().map(|(_, cells)| cells.len()).sum();
    budget.spend((rows.len() * names.len()).saturating_sub(stored), 0)?;
    let (warnings, hidden) = (unseen(sheet, hidden, &rows), hidden.columns(names.len()));
    let (mut rows, rows_at_once) = (rows.into_iter(), CHUNK_CELLS.div_ceil(names.len()));
    let chunks = std::iter::from_fn(move || {
        Some(SheetRows(rows.by_ref().take(rows_at_once).collect())).filter(|chunk| !chunk.0.is_empty())
    });
    let naming = header::naming(input);
    Ok(Some(OpenTable {
        layout: Layout {
            names,
            naming,
            margin,
            sheet: Some(sheet.name.clone()),
            hidden,
            warnings,
            ..Layout::default()
        },
        chunks: boxed(chunks.map(Ok)),
    }))
}

fn texts(cells: &[(usize, Cell<'_>)]) -> Vec<String> {
    let mut texts = vec![String::new(); cells.last().map_or(0, |(last, _)| last + 1)];
    cells.iter().for_each(|(column, cell)| texts[*column] = cell.text.to_string());
    texts
}

struct SheetRows(Vec<SheetRow>);

impl SheetRows {
    fn stored(&self, row: usize, column: usize) -> &Cell<'static> {
        let cells = &self.0[row].1;
        cells.binary_search_by_key(&column, |(column, _)| *column).map_or(&Cell::NULL, |index| &cells[index].1)
    }
}

impl Chunk for SheetRows {
    fn visit(&self, visitor: &mut Visitor<'_>) -> Result<()> {
        visitor(self)
    }
}

impl Cells for SheetRows {
    fn rows(&self) -> usize {
        self.0.len()
    }

    fn value(&self, row: usize, column: usize) -> Result<Value<'_>> {
        let Cell { kind, text } = self.stored(row, column);
        match kind {
            CellKind::Null => Ok(Value::Null),
            CellKind::Number if text.len() > 15 && !text.contains('.') => Err(ErrorCode::InvalidValue.error(
                "a spreadsheet keeps only 15 digits of a number, so this ID is damaged; export the column as text",
            )),
            CellKind::Number => Ok(Value::Float(text.parse().unwrap_or(f64::INFINITY))),
            CellKind::Time if text.contains('T') => {
                Err(ErrorCode::InvalidValue.error("a time of day has no agreed text; store a date or text"))
            }
            _ => Ok(Value::Text(text)),
        }
    }

    fn cell(&self, row: usize, column: usize) -> Result<Cell<'_>> {
        let cell = self.stored(row, column);
        Ok(Cell::new(cell.kind, &*cell.text))
    }

    fn place(&self, row: usize) -> String {
        format!("row {}", self.0[row].0)
    }
}
