//! Binds rules to one table's header.

use std::sync::Arc;

use isomac::{Advice, ErrorCode, Pseudonymizer, Result, Step, Steps, advice};

use super::lookup::Header;
use super::spellings::Spellings;
use crate::cells::{Layout, Naming};
use crate::input::options::NO_HEADER;
use crate::names::{fold, is_below, position, shown};
use crate::rules::{BoundRules, Compiled, Missing, Transform};
use crate::second_header::SecondHeader;
use crate::{Action, InputOptions, shapes};

/// The columns that a table's output has, and how each is made.
pub struct Plan {
    pub outputs: Vec<OutputColumn>,
    pub dropped: Vec<String>,
    /// The rules that found their column.
    pub matched: Vec<Arc<Compiled>>,
    pub warnings: Vec<Advice>,
    pub note: Option<Advice>,
    /// The name of a workbook's sheet, which is carried over.
    pub sheet: Option<String>,
    /// Unset where there is no header, or the reader looks for a second one itself.
    pub second_header: Option<SecondHeader>,
    /// Whether the format is one in which rows of labels can stand under the header.
    pub may_have_labels: bool,
}

pub struct OutputColumn {
    pub name: String,
    pub rule: Arc<Compiled>,
    /// The input column, or the first of `parts`.
    pub source: usize,
    /// Whether this takes the place of `source`, rather than being a column of its own.
    pub in_place: bool,
    /// `None` for a copy.
    pub transform: Option<Arc<Transform>>,
    /// What is hashed: one column, or several as one.
    pub parts: Vec<Part>,
    /// The column that says whose date it is, and its values that name no one.
    pub person: Option<(usize, Missing)>,
}

/// An input column that is hashed.
#[derive(Clone)]
pub struct Part {
    pub column: usize,
    pub steps: Steps,
    pub spellings: Spellings,
    pub is_float32: bool,
}

impl OutputColumn {
    /// The input columns that it is computed from, which are none for a copy.
    #[cfg(feature = "arrow")]
    pub fn reads(&self) -> impl Iterator<Item = usize> {
        let (own, person) =
            (self.transform.as_ref().map(|_| self.source), self.person.as_ref().map(|(column, _)| *column));
        self.parts.iter().map(|part| part.column).chain(own).chain(person)
    }

    pub fn pseudonymizer(&self) -> Option<&Pseudonymizer> {
        match self.transform.as_deref()? {
            Transform::Hash(pseudonymizer) => Some(pseudonymizer),
            _ => None,
        }
    }
}

/// Each input column's own rule.
type Own<'a> = [Option<&'a Arc<Compiled>>];

impl Plan {
    /// One of many tables may lack a listed column, provided that a misspelled name cannot let a column through:
    /// that is, unless unlisted columns are kept.
    pub fn new(rules: &BoundRules, layout: &Layout, options: &InputOptions) -> Result<Self> {
        let header = Header { rules, layout, folded: layout.names.iter().map(|name| fold(name)).collect() };
        let all_optional = rules.one_of_many && rules.unlisted.action != Action::Keep;
        let has_names = layout.naming != Naming::Positions;
        let mut plan = Self {
            outputs: Vec::new(),
            dropped: Vec::new(),
            matched: Vec::new(),
            warnings: layout.warnings.clone(),
            note: None,
            sheet: layout.sheet.clone(),
            second_header: (has_names && layout.dialect.is_none())
                .then(|| SecondHeader::unlike(&layout.names, options)),
            may_have_labels: has_names && (layout.dialect.is_some() || layout.sheet.is_some()),
        };
        let mut own = vec![None; layout.names.len()];
        let mut combined = Vec::new();
        for rule in &rules.columns {
            let required = !rule.optional && (!all_optional || header.has_kept_object_above(rule));
            let found = if rule.from.is_empty() {
                header.claim(rule, required, &mut own)?
            } else {
                header.parts(rule, required)?.map(|parts| combined.push((rule, parts))).is_some()
            };
            plan.matched.extend(found.then(|| rule.clone()));
        }
        let mut unruled = Vec::new();
        for (column, name) in layout.names.iter().enumerate().skip(layout.margin) {
            for (rule, parts) in combined.iter().filter(|(_, parts)| parts[0].0 == column) {
                plan.add(&header, &own, rule, column, parts)?;
            }
            let consumed = combined.iter().any(|(_, parts)| parts.iter().any(|(part, _)| *part == column));
            match own[column].or_else(|| header.inherited(column)).or((!consumed).then_some(&rules.unlisted)) {
                Some(rule) if rule.action == Action::Error => unruled.push(format!("{:?}", shown(name))),
                Some(rule) if rule.action != Action::Drop => plan.add(&header, &own, rule, column, &[])?,
                // The field names inside an object that nobody asked for may be data themselves.
                _ => plan.dropped.push(match shown(name).split_once('.') {
                    Some((object, _)) if layout.naming == Naming::Paths && own[column].is_none() => {
                        format!("{object}.*")
                    }
                    _ => name.clone(),
                }),
            }
        }
        plan.dropped.dedup();
        plan.refuse_leaks(&header, &own)?;
        plan.refuse_mistakes(&header, &unruled)?;
        plan.warn(layout);
        Ok(plan)
    }

    pub fn require_outputs(&self) -> Result<()> {
        if self.outputs.is_empty() {
            return Err(ErrorCode::InvalidRules.error("the rules leave no column to write"));
        }
        Ok(())
    }

    /// The input columns that the computed ones are made from, in order.
    #[cfg(feature = "arrow")]
    pub fn reads(&self) -> Vec<usize> {
        self.outputs
            .iter()
            .flat_map(OutputColumn::reads)
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .collect()
    }

    /// `from` is empty unless the rule makes one column of several.
    fn add(
        &mut self,
        header: &Header<'_>,
        own: &Own<'_>,
        rule: &Arc<Compiled>,
        source: usize,
        from: &[(usize, Steps)],
    ) -> Result<()> {
        let person = rule.person.as_deref().map(|person| header.require(person)).transpose()?.map(|column| {
            let theirs = own[column].iter().flat_map(|rule| rule.missing.values());
            (column, Missing::of(theirs.chain(rule.missing.values())))
        });
        let part = |column, steps: &Steps| Part {
            column,
            steps: steps.clone(),
            spellings: Spellings::after(steps),
            is_float32: header.layout.is_float32(column),
        };
        let parts: Vec<_> = match rule.transform.as_deref() {
            Some(Transform::Hash(pseudonymizer)) if from.is_empty() => {
                vec![part(source, &pseudonymizer.options().normalize)]
            }
            _ => from.iter().map(|(column, steps)| part(*column, steps)).collect(),
        };
        let output = |name: String, in_place, transform| OutputColumn {
            name,
            rule: rule.clone(),
            source,
            in_place,
            transform,
            parts: parts.clone(),
            person: person.clone(),
        };
        let name = if from.is_empty() { &header.layout.names[source] } else { &rule.name };
        self.outputs.push(output(name.clone(), from.is_empty(), rule.transform.clone()));
        if let Some((old_name, old)) = &rule.old {
            let old_name = old_name.clone().unwrap_or_else(|| format!("{}_old", name.trim()));
            self.outputs.push(output(old_name, false, Some(old.clone())));
        }
        Ok(())
    }

    fn kept(&self) -> impl Iterator<Item = &OutputColumn> {
        self.outputs.iter().filter(|output| output.transform.is_none())
    }

    /// Refuses to keep a column that a rule was probably meant to change.
    fn refuse_leaks(&self, header: &Header<'_>, own: &Own<'_>) -> Result<()> {
        let refuse = |message| Err(ErrorCode::InvalidRules.error(message));
        let changes = |rule: &&Arc<Compiled>| rule.action != Action::Keep;
        let is_passed_over = |rule: &&Arc<Compiled>| !self.matched.iter().any(|matched| Arc::ptr_eq(matched, rule));
        for rule in header.rules.columns.iter().filter(changes) {
            let paths: Vec<_> = rule.inputs().map(|name| fold(name)).collect();
            let holds_it =
                |output: &&OutputColumn| paths.iter().any(|path| is_below(path, &header.folded[output.source]));
            for output in self.kept().filter(holds_it) {
                let (rule_name, name) = (&rule.name, &output.name);
                // A rule for `person.name` must not let a record through whose `person` is the name itself.
                if header.layout.is_json() && own[output.source].is_none() {
                    return refuse(format!(
                        "{name:?} is a plain value in some records, which the rule for {rule_name:?} would miss; keep or drop it by name"
                    ));
                }
                if !header.layout.is_json() && is_passed_over(&rule) {
                    return refuse(format!(
                        "the rule for {rule_name:?} cannot reach inside the kept column {name:?}; drop that column, or flatten it first"
                    ));
                }
            }
        }
        for rule in header.rules.idle.iter().filter(changes) {
            let is_its_column = |output: &&OutputColumn| {
                let folded = &header.folded[output.source];
                Arc::ptr_eq(&output.rule, &header.rules.unlisted)
                    && rule
                        .inputs()
                        .map(|name| fold(name))
                        .any(|name| name == *folded || is_below(&name, folded) || is_below(folded, &name))
            };
            if let Some(output) = self.kept().find(is_its_column) {
                return refuse(format!(
                    "no table's name fits the pattern {:?}, so the column {:?} would be kept; mend the pattern, or keep the column by name",
                    rule.pattern.as_deref().unwrap_or_default(),
                    output.name
                ));
            }
        }
        Ok(())
    }

    fn refuse_mistakes(&mut self, header: &Header<'_>, unruled: &[String]) -> Result<()> {
        let rules = header.rules;
        if self.matched.is_empty() && !rules.columns.is_empty() && rules.unlisted.action != Action::Keep {
            // Nothing confirms that these names are a header, so none of them is shown.
            return Err(ErrorCode::MissingColumn.error("the table has none of the columns that the rules name"));
        }
        let is_unconfirmed = self.matched.iter().all(|rule| position(&rule.name).is_some());
        if header.layout.naming == Naming::HeaderRow && is_unconfirmed {
            crate::header::refuse_data(&header.layout.names)?;
            self.note = Some(advice!(
                "the first row was taken for the header and is not hashed; if it is data, use ",
                NO_HEADER
            ));
        }
        if !unruled.is_empty() {
            let more = if unruled.len() > 20 { " and more" } else { "" };
            let listed = unruled[..unruled.len().min(20)].join(", ");
            return Err(
                ErrorCode::InvalidRules.error(format!("no rule says what happens to the columns {listed}{more}"))
            );
        }
        for added in self.outputs.iter().filter(|output| !output.in_place) {
            if self.outputs.iter().filter(|other| fold(&other.name) == fold(&added.name)).count() > 1 {
                return Err(
                    ErrorCode::DuplicateColumn.error(format!("the new column {:?} would stand twice", added.name))
                );
            }
        }
        Ok(())
    }

    fn warn(&mut self, layout: &Layout) {
        let hidden = self.kept().filter(|output| layout.hidden.contains(&output.source));
        let hidden =
            hidden.map(|output| format!("column {:?} is hidden in the workbook, and was kept", shown(&output.name)));
        let mut warnings: Vec<_> =
            hidden.chain(self.outputs.iter().filter_map(|output| self.shift_warning(output))).collect();
        // A schema can have been made from a file whose first row was data.
        let like_data = self.outputs.iter().filter(|output| shapes::is_identifier(&output.name)).count();
        if like_data > 0 && layout.dialect.is_none() && layout.sheet.is_none() {
            warnings.push(format!("columns whose own name looks like someone's identifier, and was kept: {like_data}"));
        }
        self.warnings.extend(warnings.into_iter().map(Advice::from));
    }

    /// Two spellings of an ID that share a pseudonym must share a shift, or intervals break.
    fn shift_warning(&self, date: &OutputColumn) -> Option<String> {
        let (Transform::Shift(shift), (column, _)) = (date.transform.as_deref()?, date.person.as_ref()?) else {
            return None;
        };
        let person = self.outputs.iter().find(|output| output.in_place && output.source == *column)?;
        let reference = (person.rule.action == Action::Reference).then_some(Step::ReferenceId);
        let theirs = Steps::from_iter(
            reference.into_iter().chain(person.pseudonymizer()?.options().normalize.as_slice().iter().copied()),
        );
        (shift.steps.is_empty() && !theirs.is_empty() && theirs != Steps::from_iter([Step::Trim])).then(|| {
            format!(
                "column {:?} is shifted by {:?} as it is spelled; if spellings vary, give the rule steps = \"{theirs}\"",
                date.name, person.name
            )
        })
    }
}
