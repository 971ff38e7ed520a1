//! The tables from which Python, Node and Ruby convert requests and results at run time.
//!
//! They are JSON, which all three can read as source. A shape is the name of a conversion, the name of a record,
//! `[shape]` for a list, or `{"each": shape}` for an object whose names are the user's.

use serde_json::{Map, Value, json};

use crate::model::{Contract, Field, Role, Shape};
use crate::names::Language;
use crate::text::each;

fn shape(of: &Shape) -> Value {
    json!(match of {
        Shape::List(item) if **item == Shape::Secret => "secrets",
        Shape::List(item) => return json!([shape(item)]),
        Shape::Map(item) => return json!({ "each": shape(item) }),
        Shape::Record(name) => name,
        Shape::Scheme => "WebhookScheme",
        Shape::Path => "path",
        Shape::Url => "url",
        Shape::Time { whole: false } => "time",
        Shape::Time { whole: true } => "whole_time",
        Shape::TimeAsText => "time_as_text",
        Shape::Span { whole: false } => "span",
        Shape::Span { whole: true } => "whole_span",
        Shape::Key => "key",
        Shape::Secret => "secret",
        Shape::Bytes => "bytes",
        Shape::Body => "body",
        Shape::Headers => "headers",
        _ => "plain",
    })
}

/// Each field's shape, under its path in the JSON.
fn shapes(fields: &[Field]) -> Map<String, Value> {
    let path = |field: &Field| each(&field.parents, |parent| format!("{parent}.")) + &field.name;
    fields.iter().map(|field| (path(field), shape(&field.shape))).collect()
}

fn table(rows: impl Iterator<Item = (String, Value)>) -> String {
    format!("{{\n{}}}", each(rows, |(name, row)| format!("    {name:?}: {row},\n")))
}

/// Each operation's `fields`, which of them are `required`, and its `result`.
pub fn operations(contract: &Contract, language: Language) -> String {
    table(contract.bridged().map(|operation| {
        let fields = contract.flat_fields(operation, language);
        let required: Vec<_> = fields.iter().filter(|field| field.required).map(|field| &field.name).collect();
        let row = json!({ "fields": shapes(&fields), "required": required, "result": shape(&operation.result.shape) });
        (operation.name.clone(), row)
    }))
}

/// Each record's `fields`, and which of them came `later` than its first release.
pub fn records(contract: &Contract, language: Language) -> String {
    table(contract.declared(Role::Settings).chain(contract.declared(Role::Result)).map(|record| {
        let [_, later] = contract.released_and_later(record, language);
        let later: Vec<_> = later.iter().map(|field| &field.name).collect();
        (record.name.clone(), json!({ "fields": shapes(&record.fields), "later": later }))
    }))
}
