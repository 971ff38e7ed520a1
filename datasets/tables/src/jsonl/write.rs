//! Writes JSON Lines: JSON input in its own shape, and any other as flat objects.

use isomac::Result;

use crate::cells::{Cell, CellKind, Content, Layout, Leaf, Native, Node, Record};
use crate::engine::{Batch, Plan};
use crate::names::{fold, is_below};

type Nodes<'a> = [Node<'a, Leaf<'a>>];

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
            return json.records.iter().try_for_each(|record| self.record(record, json.nodes, batch, out));
        }
        for row in batch.flat_rows()? {
            out.push(b'{');
            for (index, name) in self.names.iter().enumerate() {
                start_field(name, out);
                write_cell(batch, row, index, out)?;
            }
            out.extend(b"}\n");
        }
        Ok(())
    }

    fn record(&self, record: &Record, nodes: &Nodes<'_>, batch: &Batch<'_>, out: &mut Vec<u8>) -> Result<()> {
        self.node(nodes, record.root, batch, out)?;
        // New columns go at the end of the outermost object.
        out.pop();
        for (index, output) in batch.plan.outputs.iter().enumerate().filter(|(_, output)| !output.in_place) {
            let rows: Vec<_> = record.rows.clone().take_while(|&row| batch.cells.has(row, output.source)).collect();
            start_field(&self.names[index], out);
            out.extend((rows.len() > 1).then_some(b'['));
            for &row in &rows {
                write_cell(batch, row, index, out)?;
                out.push(b',');
            }
            out.pop();
            out.extend((rows.len() > 1).then_some(b']'));
        }
        out.extend(b"}\n");
        Ok(())
    }

    /// Returns false if all of the node was dropped. Its name then goes too, as that may be data.
    fn node(&self, nodes: &Nodes<'_>, index: usize, batch: &Batch<'_>, out: &mut Vec<u8>) -> Result<bool> {
        let (is_object, end) = match &nodes[index].content {
            Content::Container { is_object, end } => (*is_object, *end),
            Content::Leaf(leaf) => return self.leaf(leaf, batch, out),
        };
        out.push(if is_object { b'{' } else { b'[' });
        let (mut member, mut any) = (index + 1, false);
        while member < end {
            let start = out.len();
            if is_object {
                start_field(nodes[member].name, out)
            } else {
                out.extend(any.then_some(b','))
            }
            if self.node(nodes, member, batch, out)? {
                any = true
            } else {
                out.truncate(start)
            }
            member = nodes[member].end(member);
        }
        out.push(if is_object { b'}' } else { b']' });
        Ok(any)
    }

    fn leaf(&self, leaf: &Leaf<'_>, batch: &Batch<'_>, out: &mut Vec<u8>) -> Result<bool> {
        match (self.fates[leaf.path], leaf.row) {
            (Fate::Dropped, _) => return Ok(false),
            (Fate::Replaced(index), Some(row)) => write_cell(batch, row, index, out)?,
            _ => out.extend_from_slice(leaf.json.as_bytes()),
        }
        Ok(true)
    }
}

fn start_field(quoted_name: &str, out: &mut Vec<u8>) {
    if out.last() != Some(&b'{') {
        out.push(b',');
    }
    out.extend_from_slice(quoted_name.as_bytes());
    out.push(b':');
}

fn write_cell(batch: &Batch<'_>, row: usize, index: usize, out: &mut Vec<u8>) -> Result<()> {
    if let Some(pseudonym) = batch.columns[index].pseudonym(row).filter(|text| !needs_escapes(text)) {
        write_bare(pseudonym, out);
        return Ok(());
    }
    let Cell { kind, text } = batch.cell(row, index)?;
    match kind {
        CellKind::Null => out.extend(b"null"),
        CellKind::Number | CellKind::Boolean | CellKind::Json => out.extend_from_slice(text.as_bytes()),
        CellKind::Text | CellKind::Time if needs_escapes(text.as_bytes()) => {
            out.extend_from_slice(quoted(&text).as_bytes())
        }
        CellKind::Text | CellKind::Time => write_bare(text.as_bytes(), out),
    }
    Ok(())
}

fn write_bare(text: &[u8], out: &mut Vec<u8>) {
    out.push(b'"');
    out.extend_from_slice(text);
    out.push(b'"');
}

/// With no early exit, so that it is vectorized.
fn needs_escapes(text: &[u8]) -> bool {
    text.iter().fold(false, |found, &byte| found | (byte < b' ') | (byte == b'"') | (byte == b'\\'))
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
