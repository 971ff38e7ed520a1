//! Node: TypeScript declarations of the options, results and choices.

use heck::ToLowerCamelCase;

use crate::model::{Area, Contract, Field, Role, Shape};
use crate::names::Language::Node;
use crate::text::{each, joined, wrapped};
use crate::{File, NOTICE, shapes};

const UNCHECKED: &str = "// biome-ignore-all format: generated\n// biome-ignore-all lint: generated\n";
const IMPORTS: &str = "import type * as js from \"../kinds.js\";\nimport type * as common from \"./common.js\";\n";

pub fn files(contract: &Contract) -> Vec<File> {
    let modules = Area::ALL.map(|area| (area.name(), Module { contract, area }.source()));
    let files = modules.into_iter().chain([("shapes", tables(contract))]);
    let file = |(name, source)| {
        (format!("bindings-node/js/generated/{name}.ts"), format!("// {NOTICE}\n{UNCHECKED}\n{source}"))
    };
    files.map(file).collect()
}

fn tables(contract: &Contract) -> String {
    let rejections = contract.errors.iter().filter(|code| code.is_rejection);
    format!(
        "export const OPERATIONS = {};\n\nexport const RECORDS = {};\n\nexport const REJECTIONS: string[] = [{}];\n",
        shapes::operations(contract, Node),
        shapes::records(contract, Node),
        joined(rejections, ", ", |code| format!("{:?}", code.name)),
    )
}

fn union<'a>(name: &str, values: impl Iterator<Item = &'a String>) -> String {
    // A hash has other usual spellings too, such as `SHA-256`.
    let open = if name == "Algorithm" { "\n  | (string & {})" } else { "" };
    format!("export type {name} ={}{open};\n", each(values, |value| format!("\n  | {value:?}")))
}

struct Module<'a> {
    contract: &'a Contract,
    area: Area,
}

impl Module<'_> {
    fn source(&self) -> String {
        let Self { contract, area } = *self;
        let choices = contract.choices.iter().filter(|choice| choice.area == area).map(|choice| {
            let values = choice.values.iter().map(|(value, _)| value);
            self.comment("", &choice.about) + &union(&contract.type_name(&choice.name, Node), values)
        });
        let records = contract.declared(Role::Settings).chain(contract.declared(Role::Result));
        let records = records.filter(|record| record.area == area).map(|record| {
            self.interface(&contract.type_name(&record.name, Node), &record.about, &record.fields, record.role)
        });
        let options = contract.bridged().filter(|operation| operation.area == area).filter_map(|operation| {
            let function = contract.function(operation, Node);
            let about = format!("The options of `{}`.", contract.function_name(operation, Node));
            let interface = self.interface(&function.options_type, &about, &function.options, Role::Settings);
            (!function.options.is_empty()).then_some(interface)
        });
        let constants = (area == Area::Common).then(|| self.constants()).into_iter().flatten();
        IMPORTS.to_owned() + &each(constants.chain(choices).chain(records).chain(options), |text| format!("\n{text}"))
    }

    fn constants(&self) -> [String; 4] {
        let errors = &self.contract.errors;
        let rejections = errors.iter().filter(|code| code.is_rejection).map(|code| &code.name);
        let list = |constant: &str, choice: &str| {
            let names = joined(&self.contract.choice(choice).values, ", ", |(name, _)| format!("{name:?}"));
            format!(
                "/** The built-in schemes of this kind. */\nexport const {constant}: readonly {choice}[] = [{names}];\n"
            )
        };
        [
            self.comment("", "What went wrong. A code never changes, and is the same in every language.")
                + &union("ErrorCode", errors.iter().map(|code| &code.name)),
            self.comment("", "Why a signature or token was refused.") + &union("VerificationCode", rejections),
            list("WEBHOOK_SCHEMES", "WebhookSchemeName"),
            list("REQUEST_SCHEMES", "RequestSchemeName"),
        ]
    }

    fn comment(&self, indent: &str, about: &str) -> String {
        let about = self.contract.respelled(about, |name| name.to_lower_camel_case()).replace("*/", "*\\/");
        let line = wrapped(indent, &format!("/** {about} */"));
        if line.lines().count() == 1 {
            line
        } else {
            format!("{indent}/**\n{}{indent} */\n", wrapped(&format!("{indent} * "), &about))
        }
    }

    fn interface(&self, name: &str, about: &str, fields: &[Field], role: Role) -> String {
        let property = |field: &Field| {
            let chosen = self.contract.names.typescript.iter().find(|(_, fields)| field.is_among(fields));
            let kind = chosen.map_or_else(|| self.kind(&field.shape, role), |(kind, _)| kind.clone());
            let declaration = match role {
                Role::Result if field.nullable => format!(": {kind} | null"),
                _ if role == Role::Result || field.required => format!(": {kind}"),
                _ => format!("?: {kind} | undefined"),
            };
            format!("{}  {}{declaration};\n", self.comment("  ", &field.about), field.name.to_lower_camel_case())
        };
        format!("{}export interface {name} {{\n{}}}\n", self.comment("", about), each(fields, property))
    }

    fn qualified(&self, name: &str, area: Area) -> String {
        format!("{}{}", if area == self.area { "" } else { "common." }, self.contract.type_name(name, Node))
    }

    fn kind(&self, shape: &Shape, role: Role) -> String {
        let is_result = role == Role::Result;
        let text = match shape {
            Shape::Url | Shape::Time { .. } | Shape::Headers if is_result => match shape {
                Shape::Url => "string",
                Shape::Headers => "Record<string, string>",
                _ => "number",
            },
            Shape::Text => "string",
            Shape::TextOrTexts => "string | readonly string[]",
            Shape::Path => "js.Path",
            Shape::Url => "string | URL",
            Shape::Boolean => "boolean",
            Shape::Integer { .. } | Shape::Number | Shape::Span { .. } => "number",
            Shape::Time { .. } => "js.Time",
            Shape::TimeAsText => "Date | string",
            Shape::Key => "js.Key",
            Shape::Secret => "js.Secret",
            Shape::Bytes | Shape::Body => "js.Data",
            Shape::Headers => "js.HeadersLike",
            Shape::Scheme => "common.WebhookSchemeName | common.RequestSchemeName | \"jwt\" | common.WebhookScheme",
            Shape::Object => "Record<string, unknown>",
            Shape::Any => "unknown",
            Shape::Choice(name) => return self.qualified(name, self.contract.choice(name).area),
            Shape::Record(name) => {
                let record = self.contract.record(name);
                let shorthand = record.shorthand.iter().map(|choice| self.kind(&Shape::Choice(choice.clone()), role));
                return each(shorthand, |choice| choice + " | ") + &self.qualified(name, record.area);
            }
            Shape::List(item) if is_result => return format!("Array<{}>", self.kind(item, role)),
            Shape::List(item) => return format!("{0} | ReadonlyArray<{0}>", self.kind(item, role)),
            Shape::Map(item) if is_result => return format!("Record<string, {}>", self.kind(item, role)),
            Shape::Map(item) => return format!("Readonly<Record<string, {}>>", self.kind(item, role)),
        };
        text.to_owned()
    }
}
