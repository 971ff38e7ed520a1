//! Reads the JSON Schema into the model.

use serde_json::Value;

use crate::model::{Area, Choice, Contract, ErrorCode, Field, Operation, Record, Role, Shape};
use crate::names::{Meaning, Names};

/// The schema as it is committed.
pub fn document() -> Value {
    let mut schema = isomac_operations::schema::document();
    let types = schema["$defs"].as_object_mut().into_iter().flat_map(|types| types.values_mut());
    let fields = types.filter_map(|schema| schema.get_mut("properties")?.as_object_mut());
    // A part's default would repeat each of its fields, as null.
    for field in fields.flat_map(|fields| fields.values_mut()).filter_map(Value::as_object_mut) {
        field.retain(|keyword, value| keyword != "default" || value.is_boolean());
    }
    schema
}

pub fn read(schema: Value, names: Names) -> Contract {
    let mut reader = Reader { types: &schema["$defs"], names: &names, records: Vec::new(), choices: Vec::new() };
    let operations = members(&schema["operations"]).map(|(name, pair)| reader.operation(name, pair)).collect();
    // Requests name these in text fields, so no field leads to them.
    for name in "Algorithm Encoding Step KeyFormat TimestampFormat WebhookSchemeName RequestSchemeName".split(' ') {
        reader.named(name, Role::Settings, Area::Common);
    }
    reader.named("Retain", Role::Settings, Area::Dicom);
    let errors = values(&schema["$defs"]["ErrorCode"]).into_iter().map(|(name, about)| ErrorCode {
        number: schema["errors"][&name]["number"].as_u64().unwrap_or_default(),
        is_rejection: schema["errors"][&name]["rejection"] == true,
        name,
        about,
    });
    let (errors, Reader { records, choices, .. }) = (errors.collect(), reader);
    Contract { schema, names, operations, records, choices, errors }
}

struct Reader<'a> {
    types: &'a Value,
    names: &'a Names,
    records: Vec<Record>,
    choices: Vec<Choice>,
}

impl Reader<'_> {
    fn operation(&mut self, name: &str, pair: &Value) -> Operation {
        let names = self.names.of_operation(name, None);
        let full_name = names.function.unwrap_or_else(|| name.replacen("table_", "tables_", 1));
        let in_area = |area: Area| Some((area, full_name.strip_prefix(area.name())?.strip_prefix(['_', '.'])?));
        let (area, function) = Area::ALL.into_iter().find_map(in_area).unwrap_or((Area::Common, &full_name));
        let request = referred(&pair["request"]).expect("a request is a struct");
        self.named(request, Role::Request, area);
        Operation {
            name: name.to_owned(),
            about: names.about.unwrap_or_else(|| about(&self.types[request])),
            area,
            function: function.to_owned(),
            request: request.to_owned(),
            result: self.field("", name, &pair["result"], Role::Result, area),
            direct: names.direct,
        }
    }

    fn field(&mut self, owner: &str, name: &str, schema: &Value, role: Role, area: Area) -> Field {
        let mut field = Field {
            owner: owner.to_owned(),
            name: name.to_owned(),
            about: about(schema),
            shape: self.shape(schema, role, area),
            required: items(&self.types[owner]["required"]).any(|required| required == name),
            nullable: items(&schema["type"])
                .chain(items(&schema["anyOf"]).map(|one| &one["type"]))
                .any(|t| t == "null"),
            parents: Vec::new(),
        };
        for (&meaning, fields) in &self.names.meanings {
            // A result's paths are plain text in every language.
            if field.is_among(fields) && (meaning, role) != (Meaning::Path, Role::Result) {
                field.shape = with_meaning(field.shape, meaning);
            }
        }
        field
    }

    fn shape(&mut self, schema: &Value, role: Role, area: Area) -> Shape {
        if let Some(name) = referred(schema) {
            return self.named(name, if role == Role::Request { Role::Settings } else { role }, area);
        }
        let forms: Vec<_> = items(&schema["anyOf"]).filter(|form| form["type"] != "null").collect();
        let kind = schema["type"].as_str().or_else(|| schema["type"][0].as_str());
        match (&forms[..], kind) {
            ([only], _) => self.shape(only, role, area),
            ([one, many], _) if one["type"] == "string" && many["items"]["type"] == "string" => Shape::TextOrTexts,
            (_, Some("string")) => Shape::Text,
            (_, Some("boolean")) => Shape::Boolean,
            (_, Some("number")) => Shape::Number,
            (_, Some("integer")) => {
                let has_64_bits = schema["format"].as_str().is_some_and(|format| format.ends_with("64"));
                Shape::Integer { large: has_64_bits || role == Role::Result }
            }
            (_, Some("array")) => Shape::List(self.shape(&schema["items"], role, area).into()),
            (_, Some("object")) => Shape::Map(self.shape(&schema["additionalProperties"], role, area).into()),
            ([], None) if members(schema).all(|(keyword, _)| keyword == "description") => Shape::Object,
            _ => Shape::Any,
        }
    }

    /// The shape of a named type, which joins the model when it is first met.
    fn named(&mut self, name: &str, role: Role, area: Area) -> Shape {
        let schema = &self.types[name];
        match name {
            "KeyRef" => Shape::Key,
            "Bytes" => Shape::Bytes,
            "Body" => Shape::Body,
            "Headers" => Shape::Headers,
            "SchemeChoice" => {
                self.named("WebhookScheme", role, Area::Common);
                Shape::Scheme
            }
            _ if schema["properties"].is_object() => self.record(name, role, area),
            _ if !values(schema).is_empty() => {
                match self.choices.iter_mut().find(|choice| choice.name == name) {
                    Some(known) if known.area != area => known.area = Area::Common,
                    Some(_) => {}
                    None => self.choices.push(Choice {
                        name: name.into(),
                        about: about(schema),
                        area,
                        values: values(schema),
                    }),
                }
                Shape::Choice(name.to_owned())
            }
            _ => self.shape(schema, role, area),
        }
    }

    fn record(&mut self, name: &str, role: Role, area: Area) -> Shape {
        let (types, known) = (self.types, self.records.iter().position(|record| record.name == name));
        let schema = &types[name];
        // What two areas share is common, and so is all that it holds.
        let area = if known.is_some_and(|index| self.records[index].area != area) { Area::Common } else { area };
        let fields = members(&schema["properties"]).map(|(field, schema)| self.field(name, field, schema, role, area));
        let (fields, shorthand) = (fields.collect(), referred(&schema["then"]).map(str::to_owned));
        match known.map(|index| &mut self.records[index]) {
            Some(record) => {
                assert!(record.role == role, "{name} is in both a request and a result; give each a type of its own");
                record.area = area;
            }
            None => {
                self.records.push(Record { name: name.into(), about: about(schema), role, area, fields, shorthand })
            }
        }
        Shape::Record(name.to_owned())
    }
}

fn with_meaning(shape: Shape, meaning: Meaning) -> Shape {
    match (shape, meaning) {
        (Shape::List(item), _) => Shape::List(with_meaning(*item, meaning).into()),
        (Shape::Text, Meaning::Path) => Shape::Path,
        (Shape::Text, Meaning::Url) => Shape::Url,
        (Shape::Text, Meaning::TimeAsText) => Shape::TimeAsText,
        (Shape::Key, Meaning::Secret) => Shape::Secret,
        (Shape::Number, Meaning::Time) => Shape::Time { whole: false },
        (Shape::Number, Meaning::Span) => Shape::Span { whole: false },
        (Shape::Integer { .. }, Meaning::Time) => Shape::Time { whole: true },
        (Shape::Integer { .. }, Meaning::Span) => Shape::Span { whole: true },
        (Shape::Integer { .. }, Meaning::Large | Meaning::Small) => Shape::Integer { large: meaning == Meaning::Large },
        (shape, _) => shape,
    }
}

pub fn members(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

pub fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn referred(schema: &Value) -> Option<&str> {
    schema["$ref"].as_str()?.strip_prefix("#/$defs/")
}

/// A choice's values with their descriptions, or nothing for another type.
fn values(schema: &Value) -> Vec<(String, String)> {
    let described = items(&schema["oneOf"]).filter_map(|one| Some((one["const"].as_str()?.to_owned(), about(one))));
    let lists = items(&schema["oneOf"]).chain([schema]).flat_map(|one| items(&one["enum"]));
    described.chain(lists.filter_map(|value| Some((value.as_str()?.to_owned(), String::new())))).collect()
}

/// A description on one line, with Rust's links as plain code.
fn about(schema: &Value) -> String {
    let words = schema["description"].as_str().unwrap_or_default().split_whitespace();
    words.collect::<Vec<_>>().join(" ").replace("[`", "`").replace("`]", "`")
}
