//! Writes tables in the format that the output's name asks for.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::Path;

use isomac::{Error, ErrorCode, Result};
use isomac_files::AtomicFile;

use crate::cells::{Chunks, Layout, Table};
use crate::csv::{CsvWriter, Dialect};
use crate::engine::{Batch, Plan, Tally, transform};
use crate::format::{Format, Kind};
use crate::gzip::pack;
use crate::jsonl::JsonWriter;

/// Where and how to write one input's tables.
pub struct Output<'a> {
    /// `None` is standard output.
    pub path: Option<&'a Path>,
    pub format: Format,
    /// Whether the input's extension is of the same format, so that its delimiter is kept.
    pub same_format: bool,
    pub spreadsheet_safe: bool,
    pub threads: NonZeroUsize,
}

impl Output<'_> {
    pub fn write(&self, tables: Vec<Table<'_>>, plans: &[Plan]) -> Result<Vec<Tally>> {
        if tables.len() > 1 && self.format.kind != Kind::Xlsx {
            let count = tables.len();
            return Err(ErrorCode::AmbiguousInput.error(format!(
                "the workbook has {count} sheets, and this output holds one; choose it with --sheet, or write xlsx"
            )));
        }
        let Some(path) = self.path else {
            let mut out = Named { inner: io::stdout(), name: "standard output".to_owned() };
            let tallies = self.write_to(&mut out, tables, plans)?;
            return Ok(out.flush().map(|()| tallies)?);
        };
        let mut out = Named { inner: AtomicFile::create(path)?, name: path.display().to_string() };
        let tallies = self.write_to(&mut out, tables, plans)?;
        out.inner.commit().map(|()| tallies)
    }

    fn write_to(&self, out: &mut (dyn Write + Send), mut tables: Vec<Table<'_>>, plans: &[Plan]) -> Result<Vec<Tally>> {
        #[cfg(feature = "formats")]
        if self.format.kind == Kind::Xlsx {
            return crate::xlsx::write(out, tables, plans, self.threads);
        }
        let (Table { layout, chunks }, plan) = (tables.swap_remove(0), &plans[0]);
        let tally = match self.format.kind {
            Kind::Delimited(promised) => {
                let writer = CsvWriter::new(&layout, plan, self.dialect(&layout, promised), self.spreadsheet_safe);
                self.text(out, &writer.start(&layout, plan), chunks, plan, &|batch, text| writer.encode(batch, text))
            }
            Kind::JsonLines => {
                let writer = JsonWriter::new(&layout, plan);
                self.text(out, &[], chunks, plan, &|batch, text| writer.encode(batch, text))
            }
            #[cfg(feature = "formats")]
            Kind::Parquet | Kind::Xlsx => crate::parquet::write(out, Table { layout, chunks }, plan, self.threads),
            #[cfg(not(feature = "formats"))]
            Kind::Parquet | Kind::Xlsx => Err(crate::format::not_built()),
        };
        Ok(vec![tally?])
    }

    fn dialect(&self, layout: &Layout, promised: Option<u8>) -> Dialect {
        match (layout.dialect.clone(), promised) {
            (Some(dialect), Some(delimiter)) if !self.same_format && !dialect.like_python => {
                Dialect { delimiter, ..dialect }
            }
            (Some(dialect), _) => dialect,
            (None, _) => Dialect::plain(promised.unwrap_or(b',')),
        }
    }

    /// Under gzip each piece is a member of its own, so that all cores compress.
    fn text(
        &self,
        out: &mut (dyn Write + Send),
        start: &[u8],
        chunks: Chunks<'_>,
        plan: &Plan,
        encode: &Encode<'_>,
    ) -> Result<Tally> {
        let mut first = Vec::new();
        if self.format.gzip {
            pack(start, &mut first)?
        } else {
            first.extend(start)
        }
        out.write_all(&first)?;
        let encode = |batch: Batch<'_>, (piece, unpacked): &mut (Vec<u8>, Vec<u8>)| {
            if !self.format.gzip {
                return encode(&batch, piece);
            }
            unpacked.clear();
            encode(&batch, unpacked)?;
            pack(unpacked, piece)
        };
        transform(chunks, plan, self.threads, encode, |(piece, _)| {
            out.write_all(piece)?;
            piece.clear();
            Ok(())
        })
    }
}

type Encode<'a> = dyn Fn(&Batch<'_>, &mut Vec<u8>) -> Result<()> + Sync + 'a;

/// A writer whose errors say where it was writing.
struct Named<W> {
    inner: W,
    name: String,
}

impl<W> Named<W> {
    fn explain(&self, error: io::Error) -> io::Error {
        match error.kind() {
            io::ErrorKind::Interrupted => error,
            _ => Error::from(error).at(format_args!("cannot write {}", self.name)).into(),
        }
    }
}

impl<W: Write> Write for Named<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.inner.write(bytes).map_err(|error| self.explain(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush().map_err(|error| self.explain(error))
    }
}
