//! Accounts for every input: a row each in the report, and totals in the summary.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::folders::Places;
use super::inputs::Input;
use crate::refusal::Refusal;

/// What became of an input.
pub enum Outcome {
    Written(PathBuf),
    AlreadyDone(PathBuf),
    /// Another input of this run gave the same file.
    Duplicate(PathBuf),
    /// With its copy, unless it could not be read.
    Quarantined(Refusal, Option<PathBuf>),
    Skipped(Refusal),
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
}

impl Summary {
    pub(super) fn new(places: &Places, outcomes: &[Outcome]) -> Self {
        let [output, quarantine, report] =
            [&places.output, &places.quarantine, &places.report].map(|path| path.display().to_string());
        let mut summary = Self { files: outcomes.len(), output, quarantine, report, ..Self::default() };
        for outcome in outcomes {
            *match outcome {
                Outcome::Written(_) => &mut summary.written,
                Outcome::AlreadyDone(_) => &mut summary.already_done,
                Outcome::Duplicate(_) => &mut summary.duplicates,
                Outcome::Quarantined(..) => &mut summary.quarantined,
                Outcome::Skipped(_) => &mut summary.skipped,
            } += 1;
            if let Outcome::Quarantined(refusal, _) | Outcome::Skipped(refusal) = outcome {
                *summary.reasons.entry(refusal.reason.name()).or_default() += 1;
            }
        }
        summary
    }
}

pub fn write(out: impl Write, places: &Places, inputs: &[Input], outcomes: &[Outcome]) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    writeln!(out, "input,status,output,reason,detail")?;
    for (input, outcome) in inputs.iter().zip(outcomes) {
        let (status, path, refusal) = match outcome {
            Outcome::Written(path) => ("written", Some(path), None),
            Outcome::AlreadyDone(path) => ("already-done", Some(path), None),
            Outcome::Duplicate(path) => ("duplicate", Some(path), None),
            Outcome::Quarantined(refusal, copy) => ("quarantined", copy.as_ref(), Some(refusal)),
            Outcome::Skipped(refusal) => ("skipped", None, Some(refusal)),
        };
        let folder = if refusal.is_some() { &places.quarantine } else { &places.output };
        let within = path.and_then(|path| path.strip_prefix(folder).ok()).map(cell).unwrap_or_default();
        let (reason, detail) = refusal.map_or(("", ""), |refusal| (refusal.reason.name(), &refusal.detail));
        writeln!(out, "{}", [&cell(&input.relative), status, &within, reason, detail].map(quoted).join(","))?;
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
