//! Binds rules to one table's header.

use std::sync::Arc;

use isomac::{Error, ErrorCode, Result, Step, Steps};

use crate::cells::{Layout, Naming};
use crate::names::{fold, is_below, nearest, position, shown};
use crate::rules::{Compiled, Transform};
use crate::{Action, CompiledRules};

/// The columns that a table's output has, and how each is made.
pub struct Plan {
    pub outputs: Vec<Output>,
    pub dropped: Vec<String>,
    /// The names of the rules that found their column.
    pub matched: Vec<String>,
    pub warnings: Vec<String>,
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
            let required = !(rule.optional || all_optional);
            let found = if rule.from.is_empty() {
                header.claim(rule, required, &mut own)?
            } else {
                header.parts(rule, required)?.map(|parts| combined.push((&**rule, parts))).is_some()
            };
            matched.extend(found.then(|| rule.name.clone()));
        }
        let mut plan = Self { outputs: Vec::new(), dropped: Vec::new(), matched, warnings: Vec::new() };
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

struct Header<'a> {
    rules: &'a CompiledRules,
    layout: &'a Layout,
    folded: Vec<String>,
}

impl<'a> Header<'a> {
    /// The column with this name, with an alias of the rule of this name, or at this position.
    fn find(&self, name: &str) -> Result<Option<usize>> {
        let mut spellings = vec![fold(name)];
        let rule = self.rules.columns.iter().find(|rule| fold(&rule.name) == spellings[0]);
        spellings.extend(rule.iter().flat_map(|rule| &rule.aliases).map(|alias| fold(alias)));
        let mut found = (0..self.folded.len()).filter(|&column| spellings.contains(&self.folded[column]));
        match (found.next(), found.next()) {
            (Some(first), Some(second)) => Err(ErrorCode::DuplicateColumn.error(format!(
                "the column {name:?} stands twice, at positions {} and {}; choose by position instead",
                first + 1,
                second + 1
            ))),
            (None, _) if self.layout.naming != Naming::Paths => Ok(position(name)
                .and_then(|position| position.checked_sub(1))
                .filter(|column| (self.layout.margin..self.folded.len()).contains(column))),
            (named, _) => Ok(named),
        }
    }

    fn require(&self, name: &str) -> Result<usize> {
        self.find(name)?.ok_or_else(|| self.missing(name))
    }

    /// Notes `rule` as its column's own, and says whether it applies to anything.
    fn claim(&self, rule: &'a Compiled, required: bool, own: &mut [Option<&'a Compiled>]) -> Result<bool> {
        let Some(column) = self.find(&rule.name)? else {
            let covers = (0..own.len()).any(|column| self.covers(rule, column).is_some());
            return if required && !covers { Err(self.missing(&rule.name)) } else { Ok(covers) };
        };
        match own[column].replace(rule) {
            Some(other) => {
                Err(ErrorCode::InvalidRules.error(format!("{:?} and {:?} are the same column", other.name, rule.name)))
            }
            None => Ok(true),
        }
    }

    fn parts(&self, rule: &Compiled, required: bool) -> Result<Option<Vec<(usize, Steps)>>> {
        if !required && rule.from.iter().all(|(name, _)| matches!(self.find(name), Ok(None))) {
            return Ok(None);
        }
        rule.from.iter().map(|(name, steps)| Ok((self.require(name)?, steps.clone()))).collect::<Result<_>>().map(Some)
    }

    /// If `rule` keeps or drops a JSON object that holds `column`, the length of that object's path.
    fn covers(&self, rule: &Compiled, column: usize) -> Option<usize> {
        let paths = std::iter::once(&rule.name).chain(&rule.aliases).map(|name| fold(name));
        let applies = self.layout.naming == Naming::Paths && rule.transform.is_none();
        applies.then(|| paths.filter(|path| is_below(&self.folded[column], path)).map(|path| path.len()).max())?
    }

    fn inherited(&self, column: usize) -> Option<&'a Compiled> {
        let covering = self.rules.columns.iter().filter_map(|rule| Some((self.covers(rule, column)?, &**rule)));
        covering.max_by_key(|(depth, _)| *depth).map(|(_, rule)| rule)
    }

    fn missing(&self, name: &str) -> Error {
        let count = self.folded.len();
        let hint = match nearest(name, &self.layout.names) {
            _ if position(name).is_some() => format!("positions run from {} to {count}", self.layout.margin + 1),
            _ if self.layout.naming == Naming::Positions => "with no header, choose columns by position".to_owned(),
            Some(near) => format!("did you mean {near:?}?"),
            None if count == 1 => "only one column was found, so check --delimiter and --skip-rows".to_owned(),
            None => format!("none of the {count} names is like it"),
        };
        ErrorCode::MissingColumn.error(format!("there is no column {name:?}; {hint}"))
    }
}
