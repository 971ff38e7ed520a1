//! Ruby: a struct for each result, and the RBS signatures that give each function's keywords their types.

use crate::model::{Area, Contract, Field, Operation, Record, Role, Shape};
use crate::names::Language::Ruby;
use crate::text::{each, joined, wrapped};
use crate::{File, NOTICE, shapes};

const UNCHECKED: &str = "# rubocop:disable all\n";

pub fn files(contract: &Contract) -> Vec<File> {
    let structs = by_area(|area, indent| each(results(contract, area), |record| structure(contract, record, indent)));
    let signatures = by_area(|area, indent| {
        let functions = contract.bridged().filter(|operation| operation.area == area);
        each(functions, |operation| signature(contract, operation, indent))
            + &each(results(contract, area), |record| class(contract, record, indent))
    });
    let constants =
        "  ERROR_CODES: Hash[Symbol, Integer]\n  WEBHOOK_SCHEMES: Array[String]\n  REQUEST_SCHEMES: Array[String]\n";
    let source = format!("module Isomac\n{}{structs}{}end\n", names(contract), tables(contract));
    vec![
        (
            "bindings-c/ruby/lib/isomac/generated.rb".into(),
            format!("# {NOTICE}\n# frozen_string_literal: true\n{UNCHECKED}\n{source}"),
        ),
        (
            "bindings-c/ruby/sig/generated.rbs".into(),
            format!("# {NOTICE}\n\nmodule Isomac\n{constants}{signatures}end\n"),
        ),
    ]
}

/// The module as it was released. `Tables` is another name for `Table`.
fn module(area: Area) -> &'static str {
    ["Isomac", "Table", "Dicom", "Cask"][area as usize]
}

fn by_area(write: impl Fn(Area, &str) -> String) -> String {
    each(Area::ALL, |area| match area {
        Area::Common => write(area, "  "),
        _ => format!("\n  module {}{}  end\n", module(area), write(area, "    ")),
    })
}

fn results(contract: &Contract, area: Area) -> impl Iterator<Item = &Record> {
    contract.declared(Role::Result).filter(move |record| record.area == area)
}

fn qualified(contract: &Contract, name: &str) -> String {
    let (area, name) = (contract.record(name).area, contract.type_name(name, Ruby));
    if area == Area::Common { name } else { format!("{}::{name}", module(area)) }
}

fn names(contract: &Contract) -> String {
    let codes = each(&contract.errors, |code| format!("    {}: {}, # {}\n", code.name, code.number, code.about));
    let list = |choice| joined(&contract.choice(choice).values, " ", |(name, _)| name.clone());
    format!(
        "  # Each error's code and number.\n  ERROR_CODES = {{\n{codes}  }}.freeze\n\n  # The built-in schemes.\n  \
         WEBHOOK_SCHEMES = %w[{}].freeze\n  REQUEST_SCHEMES = %w[{}].freeze\n",
        list("WebhookSchemeName"),
        list("RequestSchemeName"),
    )
}

fn tables(contract: &Contract) -> String {
    let classes = each(contract.declared(Role::Result), |record| {
        format!("    {}: {},\n", record.name, qualified(contract, &record.name))
    });
    format!(
        "\n  OPERATIONS = {}.freeze\n\n  RECORDS = {}.freeze\n\n  CLASSES = {{\n{classes}  }}.freeze\n\n  \
         private_constant :OPERATIONS, :RECORDS, :CLASSES\n",
        shapes::operations(contract, Ruby).replace("\n}", "\n  }"),
        shapes::records(contract, Ruby).replace("\n}", "\n  }"),
    )
}

fn structure(contract: &Contract, record: &Record, indent: &str) -> String {
    let comment = format!("{indent}# ");
    let attributes = each(&record.fields, |field| {
        format!("{comment}@!attribute [r] {}\n{}", field.name, wrapped(&format!("{comment}  "), &field.about))
    });
    let [released, later] = contract.released_and_later(record, Ruby).map(|list| joined(list, " ", |f| f.name.clone()));
    let (about, name) = (wrapped(&comment, &record.about), contract.type_name(&record.name, Ruby));
    format!("\n{about}{indent}#\n{attributes}{indent}{name} = Record.define(%i[{released}], %i[{later}])\n")
}

fn class(contract: &Contract, record: &Record, indent: &str) -> String {
    let attributes = each(&record.fields, |field| {
        format!("{indent}  attr_reader {}: {}\n", field.name, output(contract, &field.shape, field.nullable))
    });
    format!("\n{indent}class {} < Struct[untyped]\n{attributes}{indent}end\n", contract.type_name(&record.name, Ruby))
}

fn signature(contract: &Contract, operation: &Operation, indent: &str) -> String {
    let function = contract.function(operation, Ruby);
    let arguments = function.arguments.iter().map(|field| format!("{} {}", input(&field.shape), field.name));
    let keyword = |field: &Field| match field.required {
        true => format!("{}: {}", field.name, input(&field.shape)),
        false => format!("?{}: {}?", field.name, input(&field.shape)),
    };
    let parameters = function.names.parameters.map_or_else(|| arguments.collect(), |own| vec![own]);
    let parameters = parameters.into_iter().chain(function.options.iter().map(keyword));
    let comment = format!("{indent}# ");
    let keywords = each(&function.options, |field| wrapped(&comment, &format!("+{}+: {}", field.name, field.about)));
    let is_job = matches!(operation.area, Area::Tables | Area::Dicom);
    format!(
        "\n{}{keywords}{indent}def self.{}: ({}){} -> {}\n",
        wrapped(&comment, &operation.about),
        contract.function_name(operation, Ruby).rsplit('.').next().unwrap_or_default(),
        joined(parameters, &format!(",\n{indent}    "), |parameter| parameter),
        if is_job { " ?{ (Integer done, Integer total) -> void }" } else { "" },
        output(contract, &operation.result.shape, operation.result.nullable),
    )
}

/// In the terms of sig/isomac.rbs.
fn input(shape: &Shape) -> String {
    let text = match shape {
        Shape::Text | Shape::Choice(_) => "name",
        Shape::Path => "path",
        Shape::Url | Shape::Bytes => "String",
        Shape::Boolean => "bool",
        Shape::Integer { .. } => "Integer",
        Shape::Number | Shape::Span { .. } => "Numeric",
        Shape::Time { .. } => "time",
        Shape::TimeAsText => "(Time | String)",
        Shape::Key => "Key",
        Shape::Secret => "secret",
        Shape::Headers => "headers",
        Shape::Scheme => "scheme",
        Shape::Record(_) | Shape::Object => "Hash[name, untyped]",
        Shape::List(item) => return format!("({0} | Array[{0}])", input(item)),
        Shape::Map(item) => return format!("Hash[name, {}]", input(item)),
        // A parsed body gets an error of its own.
        Shape::Body | Shape::TextOrTexts | Shape::Any => "untyped",
    };
    text.to_owned()
}

fn output(contract: &Contract, shape: &Shape, nullable: bool) -> String {
    let kind = match shape {
        Shape::Text | Shape::Url | Shape::Choice(_) => "String".to_owned(),
        Shape::Time { .. } => "Numeric".to_owned(),
        Shape::Headers => "Hash[String, String]".to_owned(),
        Shape::Object => "Hash[String, untyped]".to_owned(),
        Shape::Record(name) => qualified(contract, name),
        Shape::List(item) => format!("Array[{}]", output(contract, item, false)),
        Shape::Map(item) => format!("Hash[String, {}]", output(contract, item, false)),
        other => input(other),
    };
    kind + if nullable { "?" } else { "" }
}
