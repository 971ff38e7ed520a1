//! Binds rules to one table's header.

use std::sync::Arc;

use isomac::{ErrorCode, Result, Step, Steps};

use super::lookup::Header;
use crate::cells::{Layout, Naming};
use crate::names::{fold, is_below, position, shown};
use crate::rules::{Compiled, Transform};
use crate::{Action, CompiledRules};

/// The columns that a table's output has, and how each is made.
pub struct Plan {
    pub outputs: Vec<Output>,
    pub dropped: Vec<String>,
    /// The names of the rules that found their column.
    pub matched: Vec<String>,
    pub warnings: Vec<String>,
    pub note: Option<&'static str>,
    /// The name of a workbook's sheet, which is carried over.
    pub sheet: Option<String>,
}

pub struct Output {
    pub name: String,
    pub action: Action,
    /// The input column, or the first of `parts`.
    pub source: usize,
    /// Whether this takes the place of `source`, rather than being a column of its own.
    pub in_place: bool,
    /// `None` for a copy.
    pub transform: Option<Arc<Transform>>,
    /// The columns that are hashed as one.
    pub parts: Vec<(usize, Steps)>,
    pub person: Option<usize>,
}

impl Plan {
    /// With `one_of_many`, a table may lack a listed column, provided that a misspelled name cannot
    /// let a column through: that is, unless unlisted columns are kept.
    pub fn new(rules: &CompiledRules, layout: &Layout, one_of_many: bool) -> Result<Self> {
        let header = Header { rules, layout, folded: layout.names.iter().map(|name| fold(name)).collect() };
        let all_optional = one_of_many && rules.unlisted.action != Action::Keep;
        let mut own: Vec<Option<&Compiled>> = vec![None; layout.names.len()];
        let mut combined = Vec::new();
        let mut matched = Vec::new();
        for rule in &rules.columns {
            let required = !rule.optional && (!all_optional || header.has_kept_object_above(rule));
            let found = if rule.from.is_empty() {
                header.claim(rule, required, &mut own)?
            } else {
                header.parts(rule, required)?.map(|parts| combined.push((&**rule, parts))).is_some()
            };
            matched.extend(found.then(|| rule.name.clone()));
        }
        let mut plan = Self {
            outputs: Vec::new(),
            dropped: Vec::new(),
            matched,
            warnings: Vec::new(),
            note: None,
            sheet: layout.sheet.clone(),
        };
        let mut undecided = Vec::new();
        for (column, name) in layout.names.iter().enumerate().skip(layout.margin) {
            for (rule, parts) in combined.iter().filter(|(_, parts)| parts[0].0 == column) {
                plan.add(&header, rule, &rule.name, column, parts)?;
            }
            let consumed = combined.iter().any(|(_, parts)| parts.iter().any(|(part, _)| *part == column));
            match own[column].or_else(|| header.inherited(column)).or((!consumed).then_some(&rules.unlisted)) {
                Some(rule) if rule.action == Action::Error => undecided.push(format!("{:?}", shown(name))),
                Some(rule) if rule.action != Action::Drop => plan.add(&header, rule, name, column, &[])?,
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
        plan.refuse_mixed_shapes(&header, &own)?;
        plan.refuse_unreached_paths(&header)?;
        if plan.matched.is_empty() && !rules.columns.is_empty() && rules.unlisted.action != Action::Keep {
            // Nothing confirms that these names are a header, so none of them is shown.
            return Err(ErrorCode::MissingColumn.error("the table has none of the columns that the rules name"));
        }
        plan.check(&header, &undecided)?;
        Ok(plan)
    }

    /// The input columns that the computed ones are made from, in order.
    #[cfg(feature = "arrow")]
    pub fn reads(&self) -> Vec<usize> {
        let computed = self.outputs.iter().filter(|output| output.transform.is_some());
        let sources = computed
            .flat_map(|output| output.parts.iter().map(|part| part.0).chain([output.source]).chain(output.person));
        sources.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }

    fn add(
        &mut self,
        header: &Header<'_>,
        rule: &Compiled,
        name: &str,
        source: usize,
        parts: &[(usize, Steps)],
    ) -> Result<()> {
        let person = rule.person.as_deref().map(|person| header.require(person)).transpose()?;
        let output = |name: String, in_place, transform| Output {
            name,
            action: rule.action,
            source,
            in_place,
            transform,
            parts: parts.to_vec(),
            person,
        };
        self.outputs.push(output(name.to_owned(), parts.is_empty(), rule.transform.clone()));
        if let Some((old_name, old)) = &rule.old {
            let old_name = old_name.clone().unwrap_or_else(|| format!("{}_old", name.trim()));
            self.outputs.push(output(old_name, false, Some(old.clone())));
        }
        Ok(())
    }

    fn check(&mut self, header: &Header<'_>, undecided: &[String]) -> Result<()> {
        if header.layout.naming == Naming::HeaderRow && self.named_nothing() {
            crate::header::refuse_data(&header.layout.names)?;
            self.note =
                Some("the first row was taken for the header and is not hashed; if it is data, use --no-header");
        }
        if !undecided.is_empty() {
            let more = if undecided.len() > 20 { " and more" } else { "" };
            let listed = undecided[..undecided.len().min(20)].join(", ");
            return Err(
                ErrorCode::InvalidRules.error(format!("no rule says what happens to the columns {listed}{more}"))
            );
        }
        if self.outputs.is_empty() {
            return Err(ErrorCode::InvalidRules.error("the rules leave no column to write"));
        }
        for added in self.outputs.iter().filter(|output| !output.in_place) {
            if self.outputs.iter().filter(|other| fold(&other.name) == fold(&added.name)).count() > 1 {
                return Err(
                    ErrorCode::DuplicateColumn.error(format!("the new column {:?} would stand twice", added.name))
                );
            }
        }
        self.warnings = self.outputs.iter().filter_map(|output| self.shift_warning(output)).collect();
        Ok(())
    }

    /// A rule for `person.name` must not let a record through whose `person` is the name itself.
    fn refuse_mixed_shapes(&self, header: &Header<'_>, own: &[Option<&Compiled>]) -> Result<()> {
        let guarded = header
            .rules
            .columns
            .iter()
            .filter(|rule| header.layout.naming == Naming::Paths && rule.action != Action::Keep);
        for rule in guarded {
            let is_above = |output: &&Output| {
                own[output.source].is_none() && is_below(&fold(&rule.name), &header.folded[output.source])
            };
            if let Some(output) = self.outputs.iter().filter(|output| output.transform.is_none()).find(is_above) {
                return Err(ErrorCode::InvalidRules.error(format!(
                    "{:?} is a plain value in some records, which the rule for {:?} would miss; keep or drop it by name",
                    output.name, rule.name
                )));
            }
        }
        Ok(())
    }

    /// Only JSON Lines has paths. Elsewhere a rule for `person.name` must not be passed over while `person` is kept.
    fn refuse_unreached_paths(&self, header: &Header<'_>) -> Result<()> {
        let is_passed_over = |rule: &&Arc<Compiled>| rule.action != Action::Keep && !self.matched.contains(&rule.name);
        for rule in header.rules.columns.iter().filter(|_| header.layout.naming != Naming::Paths).filter(is_passed_over)
        {
            let holds_it =
                |output: &&Output| rule.inputs().any(|name| is_below(&fold(name), &header.folded[output.source]));
            if let Some(output) = self.outputs.iter().filter(|output| output.transform.is_none()).find(holds_it) {
                return Err(ErrorCode::InvalidRules.error(format!(
                    "the rule for {:?} cannot reach inside the kept column {:?}; drop that column, or flatten it first",
                    rule.name, output.name
                )));
            }
        }
        Ok(())
    }

    /// Whether every column was chosen by position, so that no name has confirmed the header.
    fn named_nothing(&self) -> bool {
        self.matched.iter().all(|name| position(name).is_some())
    }

    /// Two spellings of an ID that share a pseudonym must share a shift, or intervals break.
    fn shift_warning(&self, date: &Output) -> Option<String> {
        let Transform::Shift { steps, .. } = date.transform.as_deref()? else { return None };
        let person = self.outputs.iter().find(|output| output.in_place && Some(output.source) == date.person)?;
        let Transform::Hash(pseudonymizer) = person.transform.as_deref()? else { return None };
        let theirs = &pseudonymizer.options().normalize;
        (steps.is_empty() && !theirs.is_empty() && *theirs != Steps::from_iter([Step::Trim])).then(|| {
            format!(
                "column {:?} is shifted by {:?} as it is spelled; if spellings vary, give the rule steps = \"{theirs}\"",
                date.name, person.name
            )
        })
    }
}
