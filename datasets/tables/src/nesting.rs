//! Which of an Arrow table's structs and lists are taken apart, so that rules reach the columns inside by path.

use arrow_schema::{DataType, FieldRef, SchemaRef};

use crate::names::{Wanted, fold};

pub struct Nesting {
    pub schema: SchemaRef,
    /// One for each of the schema's fields.
    pub branches: Vec<Branch>,
    /// The table's columns, in order.
    pub leaves: Vec<LeafField>,
}

pub enum Branch {
    /// With its index among the leaves. It may be a struct or a list that is kept or dropped whole.
    Leaf(usize),
    Struct(Vec<Branch>),
    List(Box<Branch>),
}

pub struct LeafField {
    pub path: String,
    pub field: FieldRef,
    /// The index of the schema's field that it is, or lies in.
    pub root: usize,
}

impl Nesting {
    pub fn new(schema: SchemaRef, wanted: &Wanted) -> Self {
        let mut nesting = Self { schema: schema.clone(), branches: Vec::new(), leaves: Vec::new() };
        for (root, field) in schema.fields().iter().enumerate() {
            let branch = nesting.branch(field, field.name().clone(), root, wanted);
            nesting.branches.push(branch);
        }
        nesting
    }

    pub fn is_flat(&self) -> bool {
        self.branches.iter().all(|branch| matches!(branch, Branch::Leaf(_)))
    }

    fn branch(&mut self, field: &FieldRef, path: String, root: usize, wanted: &Wanted) -> Branch {
        let folded = fold(&path);
        let is_entered = wanted.leads_into(&folded) || (wanted.every_path && !wanted.whole.contains(&folded));
        // A path passes through a list to its elements.
        let is_changed = wanted.names.contains(&folded) && !wanted.whole.contains(&folded);
        match field.data_type() {
            DataType::Struct(fields) if is_entered && !fields.is_empty() => {
                let inner = |field: &FieldRef| self.branch(field, format!("{path}.{}", field.name()), root, wanted);
                Branch::Struct(fields.iter().map(inner).collect())
            }
            DataType::List(element) | DataType::LargeList(element) | DataType::FixedSizeList(element, _)
                if is_entered || is_changed =>
            {
                Branch::List(Box::new(self.branch(element, path, root, wanted)))
            }
            _ => {
                self.leaves.push(LeafField { path, field: field.clone(), root });
                Branch::Leaf(self.leaves.len() - 1)
            }
        }
    }
}
