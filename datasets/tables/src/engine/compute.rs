//! Computes the output columns for some rows.

use isomac::{Error, OptionName, Result, advice};

use super::batch::{Batch, Computed};
use super::counts::is_unreadable;
use super::plan::Plan;
use super::tally::Tally;
use super::{audit, hash, reword};
use crate::cells::Cells;
use crate::input::options::LABEL_ROWS;
use crate::rules::Transform;

/// Exports such as Qualtrics' have up to this many rows of labels under the header.
const USUAL_LABEL_ROWS: usize = 2;

/// `chunk_number` decides how many rows are sampled for leaks.
pub fn compute<'a>(plan: &'a Plan, cells: &'a dyn Cells, chunk_number: usize, tally: &mut Tally) -> Result<Batch<'a>> {
    tally.begin(plan, cells);
    if let Some(header) = &plan.second_header {
        tally.oddities.repeated_headers += header.count_in(cells)?;
    }
    let mut batch = Batch { plan, cells, columns: Vec::with_capacity(plan.outputs.len()) };
    for (index, (output, counts)) in plan.outputs.iter().zip(&mut tally.columns).enumerate() {
        let column = match output.transform.as_deref() {
            None => Ok(Computed::Copied),
            Some(Transform::Hash(pseudonymizer)) => hash::column(pseudonymizer, output, cells, counts),
            Some(Transform::Shift(shift)) => reword::shifted(shift, output, cells, counts),
            Some(Transform::Truncate(dates, precision)) => reword::truncated(dates, *precision, output, cells, counts),
            Some(Transform::Zip3) => reword::zip3(output, cells, counts),
            Some(Transform::Age(max)) => reword::capped(*max, output, cells, counts),
        };
        let column = column.map_err(|mut error| match error.take_index() {
            Some(row) => {
                let may_be_label = plan.may_have_labels && chunk_number == 0 && row < USUAL_LABEL_ROWS;
                batch.locate(with_way_out(error, may_be_label), row, index)
            }
            None => error,
        })?;
        batch.columns.push(column);
    }
    audit::sample(plan, cells, chunk_number, tally);
    Ok(batch)
}

fn with_way_out(error: Error, may_be_label: bool) -> Error {
    let code = error.code();
    if !is_unreadable(&error) || error.options().next().is_some() {
        return error;
    }
    let mut message =
        advice!(error, "; ", OptionName::setting("on_invalid").set_to("\"empty\""), " empties such values");
    if may_be_label {
        message = advice!(message, ", and ", LABEL_ROWS.set_to("N"), " leaves out rows of labels under the header");
    }
    code.advise(message)
}
