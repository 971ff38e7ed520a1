//! `isomac table explain`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use isomac::Result;
use isomac::explain::Difference;
use isomac_operations::tables::{self, TableExplain, TableExplanation};
use isomac_operations::{Context, parse};
use serde_json::{Map, Value};

use super::input_args::InputArgs;
use crate::console::{Console, Unit, Verdict};
use crate::key_args::KeyArgs;

/// Find out why a partner's pseudonyms don't join with yours
#[derive(clap::Args)]
#[command(after_help = "\
Exit status: 0 if some of their pseudonyms were reproduced, 1 if none was.

Examples:
  isomac table explain people.csv --column ssn --against partner.csv --key env:SECRET
  isomac table explain people.csv --column mrn --against partner.parquet --their-column id --rule-only")]
pub struct Args {
    /// The table that holds your originals, or a folder of tables
    #[arg(value_name = "MINE")]
    mine: PathBuf,

    /// Your column, by name or position from 1, and the steps that you use
    #[arg(short, long, value_name = "NAME[:STEPS]")]
    column: String,

    /// The table that holds their pseudonyms, or a folder of tables
    #[arg(long, value_name = "THEIRS")]
    against: PathBuf,

    /// Their column [default: the one with your column's name, or the only one]
    #[arg(long, value_name = "NAME")]
    their_column: Option<String>,

    /// How to read their table, as in a rules file's [input]: header=false, skip_rows=2, sheets=Patients
    #[arg(long, value_name = "NAME=VALUE", value_parser = input_setting)]
    their_input: Vec<(String, Value)>,

    #[command(flatten)]
    key: KeyArgs,

    /// A domain that they may have used
    #[arg(long, value_name = "NAME")]
    domain: Option<String>,

    /// Print the rules file alone, ready to run
    #[arg(long)]
    rule_only: bool,

    /// How many threads to use [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,

    #[command(flatten)]
    input: InputArgs,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        let their_input = Value::Object(Map::from_iter(self.their_input)).to_string();
        let mut request = TableExplain::default();
        request.mine = self.mine;
        request.against = self.against;
        request.column = self.column;
        request.their_column = self.their_column;
        request.key = Some(self.key.reference());
        request.domain = self.domain;
        request.input = self.input.into();
        request.their_input = parse(&their_input).map_err(|error| error.at("--their-input"))?;
        request.threads = self.threads;
        let explanation = console.with_progress(Unit::Bytes, |progress| {
            tables::explain(request, &Context { progress: Some(progress), ..Context::default() })
        })?;
        match &explanation.rule {
            Some(rule) if self.rule_only => console.result(&explanation, rule.trim_end())?,
            None if self.rule_only && !console.json => console.note(in_words(&explanation)),
            _ => console.result(&explanation, in_words(&explanation))?,
        }
        if !console.json {
            explanation.warnings.iter().for_each(|warning| console.warn(warning));
        }
        Ok(Verdict::done_if(explanation.matched && (explanation.rule.is_some() || !self.rule_only)))
    }
}

fn input_setting(typed: &str) -> Result<(String, Value), &'static str> {
    let (name, text) = typed.split_once('=').ok_or("expected NAME=VALUE, such as skip_rows=2")?;
    let name = name.replace('-', "_");
    let value = match text.parse() {
        Ok(Value::Array(items)) => items.into(),
        _ if name == "sheets" => [text].into(),
        Ok(value) => value,
        Err(_) => text.into(),
    };
    Ok((name, value))
}

fn in_words(explanation: &TableExplanation) -> String {
    let described = |summary: &str, differences: &[Difference]| {
        listed(summary, differences.iter().map(|difference| &difference.description))
    };
    let mut paragraphs = vec![described(&explanation.summary, &explanation.differences)];
    for rest in &explanation.rest {
        let rule = rest.rule.as_ref().and_then(|rule| rule.lines().last());
        let rule = rule.map(|line| format!("\n  Their rule is {line}")).unwrap_or_default();
        paragraphs.push(described(&rest.summary, &rest.differences) + &rule);
    }
    for (heading, items) in [("Ruled out:", &explanation.ruled_out), ("Worth a look:", &explanation.hints)] {
        paragraphs.extend((!items.is_empty()).then(|| listed(heading, items.iter())));
    }
    paragraphs
        .extend(explanation.rule.iter().map(|rule| format!("These rules make them join:\n\n{}", rule.trim_end())));
    paragraphs.join("\n\n")
}

fn listed<'a>(heading: &str, items: impl Iterator<Item = &'a String>) -> String {
    items.fold(heading.to_owned(), |text, item| format!("{text}\n  - {item}"))
}
