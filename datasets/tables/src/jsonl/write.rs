//! Writes JSON Lines: JSON input in its own shape, and any other as flat objects.

use isomac::Result;

use super::read::{Leaf, Record};
use super::tree::Node;
use crate::cells::{Cell, Kind, Layout, Native};
use crate::engine::{Batch, Plan};
use crate::names::{fold, is_below};

pub struct JsonWriter {
    /// Each output's name, quoted.
    names: Vec<String>,
    /// What becomes of a leaf at each of the layout's paths.
    fates: Vec<Fate>,
}

#[derive(Clone, Copy)]
enum Fate {
    Dropped,
    Copied,
    /// Replaced by the output with this index.
    Replaced(usize),
}

impl JsonWriter {
    pub fn new(layout: &Layout, plan: &Plan) -> Self {
        let mut fates = vec![Fate::Dropped; layout.names.len()];
        for (index, output) in plan.outputs.iter().enumerate().filter(|(_, output)| output.in_place) {
            fates[output.source] = if output.transform.is_some() { Fate::Replaced(index) } else { Fate::Copied };
        }
        let written: Vec<_> = plan.outputs.iter().map(|output| fold(&output.name)).collect();
        fates.extend(layout.containers.iter().map(|container| fold(container)).map(|container| {
            if written.iter().any(|name| is_below(name, &container)) { Fate::Copied } else { Fate::Dropped }
        }));
        Self { names: plan.outputs.iter().map(|output| quoted(&output.name)).collect(), fates }
    }

    pub fn encode(&self, batch: &Batch<'_>, out: &mut Vec<u8>) -> Result<()> {
        if let Native::Json(json) = batch.cells.native() {
            return json.records.iter().try_for_each(|record| self.record(record, batch, out));
        }
        for row in 0..batch.cells.rows() {
            out.push(b'{');
            for (index, name) in self.names.iter().enumerate() {
                start_field(name, out);
                write_cell(&batch.cell(row, index)?, out);
            }
            out.extend(b"}\n");
        }
        Ok(())
    }

    fn record(&self, record: &Record<'_>, batch: &Batch<'_>, out: &mut Vec<u8>) -> Result<()> {
        self.node(&record.tree, batch, out)?;
        // New columns go at the end of the outermost object.
        out.pop();
        for (index, output) in batch.plan.outputs.iter().enumerate().filter(|(_, output)| !output.in_place) {
            let rows: Vec<_> = record.rows.clone().take_while(|&row| batch.cells.has(row, output.source)).collect();
            start_field(&self.names[index], out);
            out.extend((rows.len() > 1).then_some(b'['));
            for &row in &rows {
                write_cell(&batch.cell(row, index)?, out);
                out.push(b',');
            }
            out.pop();
            out.extend((rows.len() > 1).then_some(b']'));
        }
        out.extend(b"}\n");
        Ok(())
    }

    /// Returns false if all of the node was dropped. Its name then goes too, as that may be data.
    fn node(&self, node: &Node<'_, Leaf<'_>>, batch: &Batch<'_>, out: &mut Vec<u8>) -> Result<bool> {
        let mut any = false;
        match node {
            Node::Leaf(leaf) => match (self.fates[leaf.path], leaf.row) {
                (Fate::Dropped, _) => return Ok(false),
                (Fate::Replaced(index), Some(row)) => write_cell(&batch.cell(row, index)?, out),
                _ => out.extend(leaf.json.bytes()),
            },
            Node::Object(fields) => {
                out.push(b'{');
                for (name, field) in fields {
                    let start = out.len();
                    start_field(name, out);
                    if self.node(field, batch, out)? { any = true } else { out.truncate(start) }
                }
                out.push(b'}');
            }
            Node::Array(elements) => {
                out.push(b'[');
                for element in elements {
                    let start = out.len();
                    out.extend(any.then_some(b','));
                    if self.node(element, batch, out)? { any = true } else { out.truncate(start) }
                }
                out.push(b']');
            }
        }
        Ok(any || matches!(node, Node::Leaf(_)))
    }
}

fn start_field(quoted_name: &str, out: &mut Vec<u8>) {
    if out.last() != Some(&b'{') {
        out.push(b',');
    }
    out.extend(quoted_name.bytes());
    out.push(b':');
}

fn write_cell(cell: &Cell<'_>, out: &mut Vec<u8>) {
    match cell.kind {
        Kind::Null => out.extend(b"null"),
        Kind::Number | Kind::Boolean | Kind::Json => out.extend(cell.text.bytes()),
        Kind::Text | Kind::Time => out.extend(quoted(&cell.text).bytes()),
    }
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
