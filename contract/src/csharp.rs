//! C#: a class for each set of options and each result. Hand-written partial classes add to some.

use heck::ToUpperCamelCase;

use crate::model::{Contract, Field, Role, Shape};
use crate::names::Language::CSharp;
use crate::text::{each, joined, wrapped};
use crate::{File, NOTICE};

const MEMBER: &str = "        ";

struct Class {
    name: String,
    about: String,
    /// Where no operation gives a base, it is abstract and has the fields that all its children share.
    base: Option<String>,
    is_abstract: bool,
    fields: Vec<Field>,
}

pub fn files(contract: &Contract) -> Vec<File> {
    let records = |role| {
        contract.declared(role).map(|record| {
            let names = contract.names.of_type(&record.name, CSharp);
            let fields = record.fields.iter().filter(|field| !field.is_among(&names.by_hand)).cloned().collect();
            let name = contract.type_name(&record.name, CSharp);
            Class { name, about: record.about.clone(), base: names.base, is_abstract: false, fields }
        })
    };
    let options = contract.bridged().filter_map(|operation| {
        let function = contract.function(operation, CSharp);
        let about = format!("The options of `{}`.", contract.function_name(operation, CSharp));
        let (name, base, fields) = (function.options_type, function.names.base, function.options);
        (!fields.is_empty()).then_some(Class { name, about, base, is_abstract: false, fields })
    });
    let writer = Writer { contract };
    let sources = [
        ("Options", writer.classes(records(Role::Settings).chain(options).collect(), Writer::options)),
        ("Results", writer.classes(records(Role::Result).collect(), Writer::result)),
        ("Names", writer.names()),
    ];
    let file = |(name, source)| {
        let head = format!("// {NOTICE}\n\nusing System;\nusing System.Collections.Generic;\n");
        (format!("bindings-c/csharp/Isomac/Generated/{name}.cs"), format!("{head}\nnamespace Isomac\n{{\n{source}}}\n"))
    };
    sources.map(file).into()
}

struct Writer<'a> {
    contract: &'a Contract,
}

/// Writes a class's base list and members, given the fields that it doesn't inherit and whether it has children.
type Body<'a> = fn(&Writer<'a>, &Class, &[&Field], bool) -> String;

impl<'a> Writer<'a> {
    fn classes(&self, mut classes: Vec<Class>, body: Body<'a>) -> String {
        let has = |class: &Class, field: &Field| class.fields.iter().any(|other| other.name == field.name);
        for base in classes.iter().filter_map(|class| class.base.clone()).collect::<Vec<_>>() {
            if classes.iter().all(|class| class.name != base) {
                let children: Vec<_> = classes.iter().filter(|class| class.base.as_ref() == Some(&base)).collect();
                let shared = children[0].fields.iter().filter(|field| children.iter().all(|child| has(child, field)));
                let about = format!("What {} share.", joined(&children, " and ", |child| format!("`{}`", child.name)));
                classes.push(Class {
                    name: base,
                    about,
                    base: None,
                    is_abstract: true,
                    fields: shared.cloned().collect(),
                });
            }
        }
        joined(&classes, "\n", |class| {
            let base = classes.iter().find(|other| class.base.as_ref() == Some(&other.name));
            let own: Vec<_> = class.fields.iter().filter(|field| !base.is_some_and(|base| has(base, field))).collect();
            let has_children = classes.iter().any(|other| other.base.as_ref() == Some(&class.name));
            let kind = match (class.is_abstract, has_children) {
                (true, _) => "abstract ",
                (false, true) => "",
                (false, false) => "sealed ",
            };
            let (about, body) = (self.summary("    ", &class.about), body(self, class, &own, has_children));
            format!("{about}    public {kind}partial class {}{body}    }}\n", class.name)
        })
    }

    fn options(&self, class: &Class, fields: &[&Field], has_children: bool) -> String {
        let property = |field: &&Field| {
            let (name, about) = (field.name.to_upper_camel_case(), self.summary(MEMBER, &field.about));
            let optional = field.nullable || field.shape != Shape::Boolean;
            let one =
                format!("{about}{MEMBER}public {} {name} {{ get; set; }}\n", self.kind(&field.shape, optional, false));
            if field.shape != Shape::TextOrTexts {
                return one;
            }
            let about = self.summary(MEMBER, &format!("In place of `{name}`: a list, with one for each."));
            format!("{one}{about}{MEMBER}public IEnumerable<string> {name}ForEach {{ get; set; }}\n")
        };
        let entry = |field: &&Field| {
            let entry = format!("{{ {:?}, {} }}", field.name, sent(&field.shape, &field.name.to_upper_camel_case(), 0));
            let nest = |inner, parent| format!("{{ {parent:?}, new Fields {{ {inner} }} }}");
            format!("{MEMBER}    {},\n", field.parents.iter().rev().fold(entry, nest))
        };
        let (base, modifier, inherited) = match &class.base {
            Some(base) => (format!(" : {base}"), "override ", format!("{MEMBER}    base.ToFields(),\n")),
            None => (String::new(), if has_children { "virtual " } else { "" }, String::new()),
        };
        format!(
            "{base}\n    {{\n{}\n{MEMBER}internal {modifier}Fields ToFields() => new Fields\n{MEMBER}{{\n{inherited}{}{MEMBER}}};\n",
            each(fields, property),
            each(fields, entry),
        )
    }

    fn result(&self, class: &Class, fields: &[&Field], _: bool) -> String {
        let property = |field: &&Field| {
            let (kind, name) = (self.kind(&field.shape, field.nullable, true), field.name.to_upper_camel_case());
            let value = format!("Read({:?}, item0 => {})", field.name, self.received(&field.shape, field.nullable, 0));
            format!("{}{MEMBER}public {kind} {name} => {value};\n", self.summary(MEMBER, &field.about))
        };
        let (name, base) = (&class.name, class.base.as_deref().unwrap_or("Result"));
        format!(
            " : {base}\n    {{\n{MEMBER}internal {name}(object json) : base(json) {{ }}\n\n{}",
            each(fields, property)
        )
    }

    fn names(&self) -> String {
        let codes = each(&self.contract.errors, |code| {
            format!(
                "{}{MEMBER}{} = {},\n",
                self.summary(MEMBER, &code.about),
                code.name.to_upper_camel_case(),
                code.number
            )
        });
        let schemes = ["WebhookSchemeName", "RequestSchemeName"].map(|name| &self.contract.choice(name).values);
        let schemes = each(schemes.into_iter().flatten(), |(name, _)| {
            let about = self.summary(MEMBER, &format!("The scheme `{name}`."));
            format!("{about}{MEMBER}public const string {} = {name:?};\n", name.to_upper_camel_case())
        });
        format!(
            "{}    public enum ErrorCode\n    {{\n{codes}    }}\n\n{}    public static class SchemeNames\n    {{\n{schemes}    }}\n",
            self.summary("    ", "What went wrong. The codes are the same in every language, and never change."),
            self.summary("    ", "The names of the built-in webhook and request schemes."),
        )
    }

    fn summary(&self, indent: &str, about: &str) -> String {
        let about = self.contract.respelled(about, |name| name.to_upper_camel_case());
        let escaped = about.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let code =
            |(index, part): (usize, &str)| if index % 2 == 1 { format!("<c>{part}</c>") } else { part.to_owned() };
        wrapped(&format!("{indent}/// "), &format!("<summary>{}</summary>", each(escaped.split('`').enumerate(), code)))
    }

    fn kind(&self, shape: &Shape, optional: bool, is_result: bool) -> String {
        let value_type = match shape {
            Shape::Boolean => "bool",
            Shape::Integer { large: true } => "long",
            Shape::Integer { large: false } => "int",
            Shape::Number => "double",
            Shape::Time { .. } | Shape::TimeAsText => "DateTimeOffset",
            Shape::Span { .. } => "TimeSpan",
            other => return self.reference_type(other, is_result),
        };
        format!("{value_type}{}", if optional { "?" } else { "" })
    }

    fn reference_type(&self, shape: &Shape, is_result: bool) -> String {
        let list = if is_result { "IReadOnlyList" } else { "IEnumerable" };
        let text = match shape {
            Shape::List(item) => return format!("{list}<{}>", self.kind(item, false, is_result)),
            Shape::Map(item) => return format!("IReadOnlyDictionary<string, {}>", self.kind(item, false, is_result)),
            Shape::Record(name) => return self.contract.type_name(name, CSharp),
            Shape::Headers if is_result => "IReadOnlyDictionary<string, string>",
            Shape::Headers => "Headers",
            Shape::Object => "IReadOnlyDictionary<string, object>",
            Shape::Key | Shape::Secret => "Key",
            Shape::Bytes => "byte[]",
            Shape::Scheme => "WebhookScheme",
            Shape::Body | Shape::Any => "object",
            _ => "string",
        };
        text.to_owned()
    }

    /// The expression that turns the parsed JSON in `item{depth}` into a property's value.
    fn received(&self, shape: &Shape, nullable: bool, depth: usize) -> String {
        let (json, item) = (format!("item{depth}"), format!("item{}", depth + 1));
        let value = match shape {
            Shape::List(of) => format!("ListOf({json}, {item} => {})", self.received(of, false, depth + 1)),
            Shape::Map(of) => format!("MapOf({json}, {item} => {})", self.received(of, false, depth + 1)),
            Shape::Object => format!("MapOf({json}, {item} => {item})"),
            Shape::Headers => format!("MapOf({json}, {item} => (string){item}, StringComparer.OrdinalIgnoreCase)"),
            Shape::Record(name) => format!("new {}({json})", self.contract.type_name(name, CSharp)),
            Shape::Time { .. } => format!("TimeOf({json})"),
            Shape::Number => format!("Convert.ToDouble({json})"),
            Shape::Integer { large: false } => format!("(int)(long){json}"),
            other => return format!("({}){json}", self.kind(other, nullable, true)),
        };
        if nullable { format!("{json} == null ? default({}) : {value}", self.kind(shape, true, true)) } else { value }
    }
}

/// The expression that turns `value` into what a request's writer takes.
fn sent(shape: &Shape, value: &str, depth: usize) -> String {
    let item = format!("item{depth}");
    match shape {
        Shape::List(of) if sent(of, &item, depth + 1) != item => {
            format!("Fields.Each({value}, {item} => {})", sent(of, &item, depth + 1))
        }
        Shape::Map(of) => format!("Fields.ByName({value}, {item} => {})", sent(of, &item, depth + 1)),
        Shape::Key if depth > 0 => format!("Isomac.Key.Required({value})"),
        Shape::Record(_) => format!("{value}?.ToFields()"),
        Shape::Scheme => format!("{value}?.ToChoice()"),
        Shape::Headers => format!("{value}?.ToPairs()"),
        Shape::Body => format!("Isomac.Body.Optional({value})"),
        Shape::TextOrTexts if depth == 0 => format!("(object){value}ForEach ?? {value}"),
        Shape::Time { whole: true } => format!("{value}?.ToUnixTimeSeconds()"),
        Shape::TimeAsText => format!("{value}?.UtcDateTime.ToString(\"O\")"),
        Shape::Span { whole: true } => format!("(long?){value}?.TotalSeconds"),
        _ => value.to_owned(),
    }
}
