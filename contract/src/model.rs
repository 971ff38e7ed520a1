//! The contract as the writers need it: operations, records and choices, and their names in each language.

use heck::{ToLowerCamelCase, ToUpperCamelCase};
use serde_json::Value;

use crate::names::{Language, Names, OperationNames};

/// What a field holds.
#[derive(Clone, PartialEq)]
pub enum Shape {
    Text,
    TextOrTexts,
    Path,
    Url,
    Boolean,
    /// `large` if it may pass 32 bits.
    Integer {
        large: bool,
    },
    Number,
    /// Unix seconds.
    Time {
        whole: bool,
    },
    /// RFC 3339.
    TimeAsText,
    /// Seconds.
    Span {
        whole: bool,
    },
    Key,
    /// A key, or the text of one as its vendor shows it.
    Secret,
    Bytes,
    /// Bytes that a signature covers.
    Body,
    Headers,
    /// A scheme's name or its definition.
    Scheme,
    /// A JSON object whose names are not ours.
    Object,
    Any,
    Choice(String),
    Record(String),
    List(Box<Shape>),
    Map(Box<Shape>),
}

impl Shape {
    /// What is left when lists and maps are opened.
    pub fn item(&self) -> &Self {
        match self {
            Self::List(item) | Self::Map(item) => item.item(),
            other => other,
        }
    }

    /// The name of the record or the choice in it.
    pub fn named_type(&self) -> Option<&str> {
        match self.item() {
            Self::Record(name) | Self::Choice(name) => Some(name),
            Self::Scheme => Some("WebhookScheme"),
            _ => None,
        }
    }
}

#[derive(Clone)]
pub struct Field {
    /// The record that declares it.
    pub owner: String,
    pub name: String,
    pub about: String,
    pub shape: Shape,
    pub required: bool,
    pub nullable: bool,
    /// The fields that lead to it in the request, where a language takes it beside their siblings.
    pub parents: Vec<String>,
}

impl Field {
    /// Whether a list in names.toml has it, as `name` or as `Owner.name`.
    pub fn is_among(&self, list: &[String]) -> bool {
        list.contains(&self.name) || list.contains(&format!("{}.{}", self.owner, self.name))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// An operation's whole request.
    Request,
    /// A part of a request, such as a rule.
    Settings,
    /// A result, or a part of one.
    Result,
}

/// The module that a function or a type belongs to.
#[derive(Clone, Copy, PartialEq)]
pub enum Area {
    Common,
    Tables,
    Dicom,
    Cask,
}

impl Area {
    pub const ALL: [Self; 4] = [Self::Common, Self::Tables, Self::Dicom, Self::Cask];

    pub fn name(self) -> &'static str {
        ["common", "tables", "dicom", "cask"][self as usize]
    }
}

pub struct Record {
    pub name: String,
    pub about: String,
    pub role: Role,
    pub area: Area,
    pub fields: Vec<Field>,
    /// The choice whose name may stand for the whole record, as an action does for a rule.
    pub shorthand: Option<String>,
}

pub struct Choice {
    pub name: String,
    pub about: String,
    pub area: Area,
    /// Each value, and what it means.
    pub values: Vec<(String, String)>,
}

pub struct Operation {
    pub name: String,
    pub about: String,
    pub area: Area,
    /// Its name in the common vocabulary, without the area.
    pub function: String,
    pub request: String,
    pub result: Field,
    /// Whether the languages reach it through a native call of their own, with types of their own.
    pub direct: bool,
}

pub struct ErrorCode {
    pub name: String,
    pub about: String,
    pub number: u64,
    pub is_rejection: bool,
}

pub struct Contract {
    pub schema: Value,
    pub names: Names,
    pub operations: Vec<Operation>,
    pub records: Vec<Record>,
    pub choices: Vec<Choice>,
    pub errors: Vec<ErrorCode>,
}

/// An operation as one language offers it.
pub struct Function {
    /// The fields that its hand-written function takes one by one, in order.
    pub arguments: Vec<Field>,
    /// All the other fields.
    pub options: Vec<Field>,
    pub options_type: String,
    pub names: OperationNames,
}

impl Contract {
    pub fn record(&self, name: &str) -> &Record {
        self.records.iter().find(|record| record.name == name).unwrap_or_else(|| panic!("there is no type {name}"))
    }

    pub fn choice(&self, name: &str) -> &Choice {
        self.choices.iter().find(|choice| choice.name == name).unwrap_or_else(|| panic!("there is no choice {name}"))
    }

    /// The operations that cross as JSON.
    pub fn bridged(&self) -> impl Iterator<Item = &Operation> {
        self.operations.iter().filter(|operation| !operation.direct)
    }

    /// The records that a language declares a type for.
    pub fn declared(&self, role: Role) -> impl Iterator<Item = &Record> {
        let is_direct = |name| self.operations.iter().any(|op| op.direct && op.result.shape.named_type() == Some(name));
        // Every language takes the parts of a `RulesRequest` among a job's options.
        let has_type = move |name| name != "RulesRequest" && !is_direct(name);
        self.records.iter().filter(move |record| record.role == role && has_type(record.name.as_str()))
    }

    /// A type's name in a language. Outside C#, the area is a module and so no part of the name.
    pub fn type_name(&self, name: &str, language: Language) -> String {
        let plain = if language == Language::CSharp { name } else { name.strip_prefix("Dicom").unwrap_or(name) };
        self.names.of_type(name, language).name.unwrap_or_else(|| plain.to_owned())
    }

    /// A result's fields as they were first released, in their order then, and those that came later.
    pub fn released_and_later<'a>(&self, record: &'a Record, language: Language) -> [Vec<&'a Field>; 2] {
        let Some(released) = self.names.of_type(&record.name, language).released else {
            return [record.fields.iter().collect(), Vec::new()];
        };
        let find = |name: &String| {
            let field = record.fields.iter().find(|field| field.name == *name);
            field.unwrap_or_else(|| panic!("{}.{name} was released, and must stay", record.name))
        };
        [released.iter().map(find).collect(), record.fields.iter().filter(|field| !field.is_among(&released)).collect()]
    }

    /// A request's fields as a language takes them, with some of its parts opened.
    pub fn flat_fields(&self, operation: &Operation, language: Language) -> Vec<Field> {
        let mut inline = self.names.of_operation(&operation.name, Some(language)).inline;
        inline.extend_from_slice(&self.names.languages[&language].inline);
        let fields = self.opened(&operation.request, &inline, &[]);
        for (index, field) in fields.iter().enumerate() {
            let is_unique = fields[..index].iter().all(|other| other.name != field.name);
            assert!(is_unique, "{language:?} would have two options {} in {}", field.name, operation.name);
        }
        fields
    }

    fn opened(&self, record: &str, inline: &[String], parents: &[String]) -> Vec<Field> {
        let open = |field: &Field| match &field.shape {
            Shape::Record(part) if inline.contains(part) => {
                self.opened(part, inline, &[parents, std::slice::from_ref(&field.name)].concat())
            }
            _ => vec![Field { parents: parents.to_vec(), ..field.clone() }],
        };
        self.record(record).fields.iter().flat_map(open).collect()
    }

    pub fn function(&self, operation: &Operation, language: Language) -> Function {
        let names = self.names.of_operation(&operation.name, Some(language));
        let mut options = self.flat_fields(operation, language);
        let required = options.iter().filter(|field| field.required).map(|field| field.name.clone()).collect();
        let take = |name: &String| match options.iter().position(|field| field.name == *name) {
            Some(index) => options.remove(index),
            None => panic!("names.toml: {} has no field {name}", operation.name),
        };
        let arguments = names.arguments.as_ref().unwrap_or(&required).iter().map(take).collect();
        options.retain(|field| !field.is_among(&self.names.languages[&language].apart));
        let stem = if language == Language::CSharp { &operation.name } else { &operation.function };
        let options_type = names.options.clone().unwrap_or_else(|| stem.to_upper_camel_case() + "Options");
        Function { arguments, options, options_type, names }
    }

    /// The name by which a program calls an operation, with its module or class.
    pub fn function_name(&self, operation: &Operation, language: Language) -> String {
        let own = self.names.of_operation(&operation.name, Some(language)).function;
        if own != self.names.of_operation(&operation.name, None).function || operation.direct {
            return own.unwrap_or_default();
        }
        let (area, function) = (operation.area.name(), &operation.function);
        let (module, function) = match language {
            Language::Python => (area.to_owned(), function.clone()),
            Language::Node => (area.to_owned(), function.to_lower_camel_case()),
            Language::CSharp => (area.to_upper_camel_case(), function.to_upper_camel_case()),
            Language::Ruby => (area.to_upper_camel_case(), function.clone()),
        };
        if operation.area == Area::Common { function } else { format!("{module}.{function}") }
    }

    /// Documentation, with the fields that it quotes in a language's own letter case.
    pub fn respelled(&self, about: &str, case: fn(&str) -> String) -> String {
        let is_field = |word| self.records.iter().flat_map(|record| &record.fields).any(|field| field.name == word);
        // A single word may as well be a value, such as `all`.
        let respell =
            |word: &str| if word.contains('_') && is_field(word.to_owned()) { case(word) } else { word.into() };
        about.split('`').map(respell).collect::<Vec<_>>().join("`")
    }
}
