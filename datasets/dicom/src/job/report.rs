//! Accounts for every input: a row each in the report, and totals in the summary.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::folders::JobPaths;
use super::inputs::InputFile;
use crate::refusal::Refusal;

/// What became of an input.
pub enum Fate {
    /// With its path, and the refusal that a release has overruled.
    Delivered(Arrival, PathBuf, Option<Box<Refusal>>),
    /// With its copy, unless it could not be read.
    Quarantined(Refusal, Option<PathBuf>),
    Skipped(Refusal),
}

/// How an output came to be in the folder.
pub enum Arrival {
    Written,
    AlreadyDone,
    /// Another input of this run gave the same file.
    Duplicate,
}

impl Fate {
    pub fn release(&self) -> Option<&Refusal> {
        match self {
            Self::Delivered(.., released) => released.as_deref(),
            _ => None,
        }
    }
}

/// The totals of a folder job. Each input is in one of the five counts.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "DicomSummary"))]
#[non_exhaustive]
pub struct Summary {
    /// All the inputs.
    pub files: usize,
    /// Written by this run.
    pub written: usize,
    /// In the output folder already, byte for byte.
    pub already_done: usize,
    /// Gave the same file as another input.
    pub duplicates: usize,
    /// Held back.
    pub quarantined: usize,
    /// Hidden files, DICOMDIRs and what is not a file.
    pub skipped: usize,
    /// How many files were quarantined or skipped for each reason.
    pub reasons: BTreeMap<&'static str, usize>,
    /// The output folder.
    pub output: String,
    /// The quarantine folder, which exists only once something is in it.
    pub quarantine: String,
    /// The report.
    pub report: String,
    /// What the user should know before handing the output over.
    pub warnings: Vec<String>,
    /// Of the files in the output, those that are there because their series was released.
    pub released: usize,
    /// For each thing that research may need, such as `diffusion` or `suv`, how many series lost it.
    /// The warnings say which option keeps it.
    pub lost: BTreeMap<&'static str, usize>,
}

impl Summary {
    pub(super) fn new(places: &JobPaths, outcomes: &[Fate]) -> Self {
        let [output, quarantine, report] =
            [&places.output, &places.quarantine, &places.report].map(|path| path.display().to_string());
        let mut summary = Self { files: outcomes.len(), output, quarantine, report, ..Self::default() };
        for outcome in outcomes {
            *match outcome {
                Fate::Delivered(Arrival::Written, ..) => &mut summary.written,
                Fate::Delivered(Arrival::AlreadyDone, ..) => &mut summary.already_done,
                Fate::Delivered(Arrival::Duplicate, ..) => &mut summary.duplicates,
                Fate::Quarantined(..) => &mut summary.quarantined,
                Fate::Skipped(_) => &mut summary.skipped,
            } += 1;
            summary.released += usize::from(outcome.release().is_some());
            if let Fate::Quarantined(refusal, _) | Fate::Skipped(refusal) = outcome {
                *summary.reasons.entry(refusal.reason.name()).or_default() += 1;
            }
        }
        summary
    }
}

pub fn write(out: impl Write, places: &JobPaths, inputs: &[InputFile], outcomes: &[Fate]) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    writeln!(out, "input,status,output,reason,detail,series")?;
    for (input, outcome) in inputs.iter().zip(outcomes) {
        let (status, path, refusal) = match outcome {
            Fate::Delivered(Arrival::Written, path, _) => ("written", Some(path), None),
            Fate::Delivered(Arrival::AlreadyDone, path, _) => ("already-done", Some(path), None),
            Fate::Delivered(Arrival::Duplicate, path, _) => ("duplicate", Some(path), None),
            Fate::Quarantined(refusal, copy) => ("quarantined", copy.as_ref(), Some(refusal)),
            Fate::Skipped(refusal) => ("skipped", None, Some(refusal)),
        };
        let folder = if refusal.is_some() { &places.quarantine } else { &places.output };
        let within = path.and_then(|path| path.strip_prefix(folder).ok()).map(cell).unwrap_or_default();
        let reason = refusal.map(|refusal| refusal.reason.name()).or(outcome.release().map(|_| "released"));
        let cause = refusal.or(outcome.release());
        let detail = cause.map_or("", |cause| &cause.detail);
        let series = cause.and_then(|cause| cause.series.as_deref()).unwrap_or_default();
        let cells = [&cell(&input.relative), status, &within, reason.unwrap_or_default(), detail, series];
        writeln!(out, "{}", cells.map(quoted).join(","))?;
    }
    out.flush()
}

fn quoted(cell: &str) -> String {
    if cell.contains([',', '"', '\r', '\n']) { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell.to_owned() }
}

/// A relative path that a spreadsheet won't take for a formula, and that still leads to the file.
fn cell(path: &Path) -> String {
    let text = path.display().to_string();
    let is_formula = text.starts_with(|first: char| "=+-@".contains(first) || first.is_whitespace());
    if is_formula { format!("./{text}") } else { text }
}
