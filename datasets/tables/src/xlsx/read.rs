//! Reads each sheet of a workbook as a table.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek};

use calamine::{Reader, SheetType, SheetVisible, Xlsx};
use isomac::{Error, ErrorCode, Result, Value, advice};
use isomac_files::guarded_as;

use super::{MAX_CELLS, too_many_cells, values};
use crate::cells::{Cell, CellKind, Cells, Chunk, Layout, MAX_COLUMNS, OpenTable, Visitor, boxed, positions};
use crate::header::{self, SAMPLE_ROWS};
use crate::input::Input;
use crate::input::options::{NO_HEADER, SKIP_ROWS};
use crate::names::{fold, nearest};

const MAX_UNPACKED_BYTES: u64 = 512 << 20;
/// Shared strings let a small file stand for any amount of text.
const MAX_TEXT_BYTES: usize = 512 << 20;
const CHUNK_CELLS: usize = 32 << 10;

type Workbook = Xlsx<BufReader<File>>;
/// A row's number from 1, and its cells that are not empty, by column.
type SheetRow = (usize, Vec<(usize, Cell<'static>)>);

pub fn open<'a>(input: &'a Input<'a>) -> Result<Vec<OpenTable<'a>>> {
    guarded_as(damaged, || open_sheets(input))
}

fn open_sheets<'a>(input: &'a Input<'a>) -> Result<Vec<OpenTable<'a>>> {
    let mut file = input.file()?;
    let size = file.metadata()?.len();
    refuse_bomb(&file)?;
    file.rewind()?;
    let mut workbook = Xlsx::new(BufReader::new(file)).map_err(|_| damaged())?;
    let mut budget = Budget { cells: MAX_CELLS, text_bytes: MAX_TEXT_BYTES };
    let mut tables = Vec::new();
    for name in chosen_sheets(&workbook, input)? {
        let table =
            rows(&mut workbook, &name, &mut budget, input).and_then(|rows| table(&name, rows, &mut budget, input));
        tables.extend(table.map_err(|error| error.at(format_args!("sheet {name:?}")))?);
    }
    if tables.is_empty() {
        return Err(input.refuse_empty("the workbook is empty"));
    }
    input.progress.advance(size).map(|()| tables)
}

/// The sizes that the archive states refuse most at once; unpacking catches those that lie.
fn refuse_bomb(file: &File) -> Result<()> {
    let too_large = || ErrorCode::LimitExceeded.error("the workbook unpacks to over 512 MiB; save it as CSV");
    let mut archive = zip::ZipArchive::new(BufReader::new(file)).map_err(|_| damaged())?;
    let mut left = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|_| damaged())?;
        let stated = part.size();
        left = left.checked_sub(stated).ok_or_else(too_large)?;
        if io::copy(&mut part.take(stated + 1), &mut io::sink()).map_err(|_| damaged())? > stated {
            return Err(damaged());
        }
    }
    Ok(())
}

/// The library's own message is left out, because it can quote a cell.
fn damaged() -> Error {
    ErrorCode::MalformedInput
        .error("not an xlsx workbook that can be read: it is damaged, encrypted or of another format")
}

fn chosen_sheets(workbook: &Workbook, input: &Input<'_>) -> Result<Vec<String>> {
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let mut names: Vec<String> = sheets.clone().map(|sheet| sheet.name.clone()).collect();
    if let Some(wanted) = &input.options.sheets {
        if let Some(missing) = wanted.iter().find(|wanted| !names.iter().any(|name| fold(name) == fold(wanted))) {
            let hint = nearest(missing, &names).map(|near| format!("; did you mean {near:?}?")).unwrap_or_default();
            return Err(ErrorCode::InvalidArgument.error(format!("there is no sheet {missing:?}{hint}")));
        }
        names.retain(|name| wanted.iter().any(|wanted| fold(name) == fold(wanted)));
    }
    for sheet in sheets.filter(|sheet| sheet.visible != SheetVisible::Visible && names.contains(&sheet.name)) {
        input.note(format!("the hidden sheet {:?} is processed like the others", sheet.name));
    }
    Ok(names)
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
    let mut has_valueless = false;
    while let Some((found, style)) = reader.next_cell_with_style_id().map_err(|_| damaged())? {
        let (row, column) = (found.get_position().0 as usize, found.get_position().1 as usize);
        let cell = values::cell(found.get_value(), formats.get(style).and_then(Option::as_deref));
        if column >= MAX_COLUMNS {
            return Err(damaged());
        }
        if matches!(found.get_value(), calamine::DataRef::Error(_)) {
            input.note("cells that hold an error, such as #N/A, are left empty");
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
    if has_valueless && has_uncomputed_formula(workbook, sheet)? {
        input.note("formulas with no stored result are left empty; open and save the workbook to compute them");
    }
    rows.values_mut().for_each(|cells| cells.sort_by_key(|(column, _)| *column));
    Ok(rows.into_iter().collect())
}

fn has_uncomputed_formula(workbook: &mut Workbook, sheet: &str) -> Result<bool> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(|_| damaged())?;
    while let Some(cell) = reader.next_cell_with_formula().map_err(|_| damaged())? {
        if cell.formula.is_some() && cell.value == calamine::DataRef::Empty {
            return Ok(true);
        }
    }
    Ok(false)
}

fn table<'a>(
    sheet: &str,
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
    let (mut rows, rows_at_once) = (rows.into_iter(), CHUNK_CELLS.div_ceil(names.len()));
    let chunks = std::iter::from_fn(move || {
        Some(SheetRows(rows.by_ref().take(rows_at_once).collect())).filter(|chunk| !chunk.0.is_empty())
    });
    let naming = header::naming(input);
    Ok(Some(OpenTable {
        layout: Layout { names, naming, margin, sheet: Some(sheet.to_owned()), ..Layout::default() },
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
