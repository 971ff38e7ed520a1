//! C#'s and Ruby's declarations of the C ABI, from the header that cbindgen writes.

use heck::ToUpperCamelCase;

use crate::model::Contract;
use crate::text::{each, joined};
use crate::{File, NOTICE, c, read};

/// These can take long, so Ruby lets other threads run meanwhile.
const BLOCKING: [&str; 5] = ["key_load", "hmac_file", "pseudonymize_many", "call", "answer"];

/// A C type and a name, as in `const char *format`. The type has no `struct`, and no `isomac_`.
struct Item {
    kind: String,
    name: String,
}

impl Item {
    fn list(text: &str, separator: char) -> Vec<Self> {
        text.split(separator).filter_map(Self::parse).collect()
    }

    fn parse(text: &str) -> Option<Self> {
        let (kind, name) = text.split_at(text.trim_end().rfind([' ', '*'])? + 1);
        Some(Self { kind: kind.replace("struct ", "").replace("isomac_", "").trim().into(), name: name.trim().into() })
    }

    /// The name and the length of `bytes[LENGTH]`.
    fn as_array(&self) -> Option<(&str, &str)> {
        self.name.strip_suffix(']')?.split_once("[ISOMAC_")
    }
}

#[derive(Default)]
struct Header {
    constants: Vec<(String, String)>,
    handles: Vec<String>,
    structs: Vec<(String, Vec<Item>)>,
    functions: Vec<(Item, Vec<Item>)>,
}

impl Header {
    fn read() -> Self {
        let (mut header, mut pending) = (Self::default(), String::new());
        let source = read(c::HEADER);
        let (_, declarations) = source.split_once("\n};").expect("the status numbers end");
        for line in declarations.lines().map(str::trim) {
            if let Some((name, value)) = line.strip_prefix("#define ISOMAC_").and_then(|rest| rest.split_once(' ')) {
                header.constants.push((name.to_owned(), value.to_owned()));
            } else if !["//", "#", "extern"].iter().any(|start| line.starts_with(start)) {
                pending += line;
                if line.ends_with(';') && pending.contains('{') == pending.contains('}') {
                    header.add(std::mem::take(&mut pending).trim_end_matches(';'));
                }
            }
        }
        header
    }

    fn add(&mut self, declaration: &str) {
        if let Some((name, body)) =
            declaration.strip_prefix("typedef struct isomac_").and_then(|rest| rest.split_once(' '))
        {
            match body.strip_prefix('{').and_then(|body| body.split_once('}')) {
                Some((fields, _)) => self.structs.push((name.to_owned(), Item::list(fields, ';'))),
                None => self.handles.push(name.to_owned()),
            }
        } else if let Some((function, parameters)) = declaration.trim_end_matches(')').split_once('(') {
            self.functions.extend(Item::parse(function).map(|function| (function, Item::list(parameters, ','))));
        }
    }
}

pub fn files(_: &Contract) -> Vec<File> {
    let header = Header::read();
    vec![
        ("bindings-c/csharp/Isomac/Generated/Native.cs".to_owned(), csharp(&header)),
        ("bindings-c/ruby/lib/isomac/generated_native.rb".to_owned(), ruby(&header)),
    ]
}

fn ruby(header: &Header) -> String {
    let value = |kind: &str| match kind {
        "status" => ":int32".to_owned(),
        "kind" | "outcome" | "spelling" => ":uint8".to_owned(),
        "size_t" | "double" | "void" | "char" => format!(":{kind}"),
        _ if kind.contains('*') => ":pointer".to_owned(),
        _ => format!(":{}", kind.trim_end_matches("_t")),
    };
    let structs = each(&header.structs, |(name, fields)| {
        let fields = joined(fields, ", ", |field| match field.as_array() {
            Some((name, length)) => format!("{name}: [{}, {length}]", value(&field.kind)),
            None => format!("{}: {}", field.name, value(&field.kind)),
        });
        format!("\n    class {} < Struct\n      layout {fields}\n    end\n", name.to_upper_camel_case())
    });
    let functions = each(&header.functions, |(function, parameters)| {
        let blocking = BLOCKING.iter().any(|name| function.name == format!("isomac_{name}"));
        let kinds = joined(parameters.iter().enumerate(), ", ", |(index, parameter)| {
            let has_length = parameters.get(index + 1).is_some_and(|next| next.name.ends_with("length"));
            // While other threads run, a call gets only memory that none of them can change.
            match parameter.kind.as_str() {
                "const char *" | "const void *" if !blocking => {
                    if has_length { ":buffer_in" } else { ":string" }.into()
                }
                kind => value(kind),
            }
        });
        let result = if function.kind == "const char *" { ":string".to_owned() } else { value(&function.kind) };
        format!("    attach_function :{}, [{kinds}], {result}, blocking: {blocking}\n", function.name)
    });
    let constants = each(&header.constants, |(name, value)| format!("    {name} = {value}\n"));
    format!(
        "# {NOTICE}\n# frozen_string_literal: true\n# rubocop:disable all\n\nmodule Isomac\n  module Native\n{constants}{structs}\n{functions}  end\nend\n"
    )
}

fn csharp(header: &Header) -> String {
    let pascal = |name: &str| if name == "tag" { "TagBuffer".to_owned() } else { name.to_upper_camel_case() };
    let value = |kind: &str| match kind {
        "status" | "int32_t" => "int".to_owned(),
        "int64_t" | "uint64_t" => "long".to_owned(),
        "size_t" => "UIntPtr".to_owned(),
        "double" | "void" => kind.to_owned(),
        _ if kind.contains('*') => "IntPtr".to_owned(),
        _ => pascal(kind),
    };
    let argument = |function: &Item, parameter: &Item| {
        let target = parameter.kind.trim_start_matches("const ").trim_end_matches([' ', '*']);
        let is_handle = header.handles.iter().any(|handle| handle == target);
        match (parameter.kind.matches('*').count(), parameter.kind.starts_with("const "), target) {
            _ if function.name.ends_with("_free") || parameter.kind.ends_with("*const *") => "IntPtr".to_owned(),
            (0, ..) => value(target),
            (1, ..) if is_handle => format!("{}Handle", pascal(target)),
            (2, ..) if is_handle => format!("out {}Handle", pascal(target)),
            (2, ..) => "out IntPtr".to_owned(),
            // A stream takes any part of an array.
            _ if function.name == "isomac_stream_update" => "byte*".to_owned(),
            (_, true, "char" | "void") => "byte[]".to_owned(),
            (_, false, "char") => "[Out] byte[]".to_owned(),
            _ if parameter.name == "outcomes" => "[Out] Outcome[]".to_owned(),
            (_, is_input, _) => format!("{} {}", if is_input { "ref" } else { "out" }, value(target)),
        }
    };
    let enums = each(["KIND", "OUTCOME", "SPELLING"], |group| {
        let own = header.constants.iter().filter_map(|(name, value)| Some((name.strip_prefix(group)?, value)));
        let values = joined(own, ", ", |(name, value)| format!("{} = {value}", pascal(name)));
        format!("    internal enum {} : byte {{ {values} }}\n\n", pascal(group))
    });
    let structs = each(&header.structs, |(name, fields)| {
        let fields = each(fields, |field| match field.as_array() {
            Some((name, length)) => format!("        public fixed byte {}[Native.{}];\n", pascal(name), pascal(length)),
            None => format!("        public {} {};\n", value(&field.kind), pascal(&field.name)),
        });
        format!("    internal unsafe struct {}\n    {{\n{fields}    }}\n\n", pascal(name))
    });
    let handles = each(&header.handles, |name| {
        let free = format!("        protected override void Free() => Native.isomac_{name}_free(handle);");
        format!("    internal sealed class {}Handle : Handle\n    {{\n{free}\n    }}\n\n", pascal(name))
    });
    let constants =
        each(&header.constants, |(name, value)| format!("        public const int {} = {value};\n", pascal(name)));
    let functions = each(&header.functions, |(function, parameters)| {
        let parameters =
            joined(parameters, ", ", |parameter| format!("{} @{}", argument(function, parameter), parameter.name));
        let import = "        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]";
        format!("\n{import}\n        public static extern {} {}({parameters});\n", value(&function.kind), function.name)
    });
    format!(
        "// {NOTICE}\n\nusing System;\nusing System.Runtime.InteropServices;\n\n// Native code assigns the fields.\n\
         #pragma warning disable 649\n\nnamespace Isomac\n{{\n{enums}{structs}{handles}    \
         internal static unsafe partial class Native\n    {{\n{constants}{functions}    }}\n}}\n"
    )
}
