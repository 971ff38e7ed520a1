//! Writes delimited text.

use isomac::Result;

use super::Dialect;
use crate::cells::{Kind, Layout, Naming, Native};
use crate::engine::{Batch, Output, Plan};
use crate::rules::Transform;
use crate::shapes::needs_spreadsheet_guard;

pub struct CsvWriter {
    dialect: Dialect,
    spreadsheet_safe: bool,
    /// How each output column's cells are written.
    methods: Vec<Method>,
    /// Whether kept fields can be copied with the quotes that they had.
    copies_raw: bool,
}

#[derive(Clone, Copy)]
enum Method {
    /// The input's own bytes, from this column.
    Raw(usize),
    /// Pseudonyms that can hold nothing to quote.
    Bare,
    Checked,
}

impl CsvWriter {
    pub fn new(layout: &Layout, plan: &Plan, dialect: Dialect, spreadsheet_safe: bool) -> Self {
        let same_delimiter = layout.dialect.as_ref().is_some_and(|input| input.delimiter == dialect.delimiter);
        let copies_raw = same_delimiter && !dialect.like_python && !spreadsheet_safe;
        let method = |output: &Output| match output.transform.as_deref() {
            None if copies_raw => Method::Raw(output.source),
            Some(Transform::Hash(pseudonymizer))
                if !spreadsheet_safe
                    && !needs_quotes(&pseudonymizer.options().prefix, dialect.delimiter)
                    && !b"+/=-_".contains(&dialect.delimiter) =>
            {
                Method::Bare
            }
            _ => Method::Checked,
        };
        Self { methods: plan.outputs.iter().map(method).collect(), dialect, spreadsheet_safe, copies_raw }
    }

    /// All that comes before the rows.
    pub fn start(&self, layout: &Layout, plan: &Plan) -> Vec<u8> {
        let Dialect { delimiter, line_ending, .. } = self.dialect;
        let mut out = if self.dialect.bom { isomac::text::BOM.to_vec() } else { Vec::new() };
        if self.dialect.sep_line {
            out.extend(format!("sep={}{line_ending}", char::from(delimiter)).bytes());
        }
        if layout.naming != Naming::Positions {
            for output in &plan.outputs {
                match self.dialect.raw_header.get(output.source) {
                    Some(raw) if self.copies_raw && output.in_place => out.extend(raw.bytes()),
                    _ => self.field(&output.name, true, &mut out),
                }
                out.push(delimiter);
            }
            out.pop();
            out.extend(line_ending.bytes());
        }
        out
    }

    pub fn encode(&self, batch: &Batch<'_>, out: &mut Vec<u8>) -> Result<()> {
        let csv = match batch.cells.native() {
            Native::Csv(csv) => Some(csv),
            _ => None,
        };
        let Dialect { delimiter, line_ending, like_python, .. } = self.dialect;
        for row in batch.flat_rows()? {
            let start = out.len();
            let length = csv.filter(|_| like_python).map_or(self.methods.len(), |csv| csv.length_in_file(row));
            for index in 0..length {
                match (self.methods.get(index), csv) {
                    (Some(Method::Raw(column)), Some(csv)) => out.extend_from_slice(csv.raw(row, *column)),
                    (Some(Method::Bare), _) => match batch.columns[index].bytes(row) {
                        // The usual width is copied in line, without a call.
                        usual if usual.len() == 64 => out.extend_from_slice(&usual[..64]),
                        other => out.extend_from_slice(other),
                    },
                    (Some(_), _) => {
                        let cell = batch.cell(row, index)?;
                        self.field(&cell.text, cell.kind == Kind::Text, out);
                    }
                    (None, _) => {}
                }
                out.push(delimiter);
            }
            out.pop();
            // Readers skip a blank line, so a lone empty field is quoted unless it came as one.
            if out.len() == start && !csv.is_some_and(|csv| csv.length_in_file(row) == 1 && csv.raw(row, 0).is_empty())
            {
                out.extend_from_slice(b"\"\"");
            }
            out.extend_from_slice(line_ending.as_bytes());
        }
        Ok(())
    }

    fn field(&self, text: &str, is_text: bool, out: &mut Vec<u8>) {
        let guard = if self.spreadsheet_safe && is_text && needs_spreadsheet_guard(text) { "'" } else { "" };
        // A spreadsheet may split on another delimiter than ours, which would start a new cell mid-field.
        let splittable = self.spreadsheet_safe && text.contains([',', ';', '\t']);
        if splittable || needs_quotes(text, self.dialect.delimiter) {
            out.extend(format!("\"{guard}{}\"", text.replace('"', "\"\"")).bytes());
        } else {
            out.extend_from_slice(guard.as_bytes());
            out.extend_from_slice(text.as_bytes());
        }
    }
}

fn needs_quotes(text: &str, delimiter: u8) -> bool {
    text.bytes().any(|byte| byte == delimiter || matches!(byte, b'"' | b'\n' | b'\r'))
}
