//! A whole program around the steps: its inputs, its digest, and the helpers that it turns out to need.

use super::language::Language;
use super::plan::{Line, Plan};
use super::steps;
use crate::Algorithm;
use crate::explain::construction::Shape;
use crate::explain::step::Step;

/// What a program needs above it, if its body holds the first text.
type Needs = &'static [(&'static str, &'static str)];

const PYTHON: Needs = &[
    ("base64.", "import base64"),
    ("hashlib.", "import hashlib"),
    ("hmac.", "import hmac"),
    ("json.", "import json"),
    ("os.environ", "import os"),
    ("re.sub(", "import re"),
    ("re.findall(", "import re"),
    ("sys.", "import sys"),
    ("unicodedata.", "import unicodedata"),
    ("urllib.", "import urllib.parse"),
];

const RUBY: Needs = &[
    ("JSON.", r#"require "json""#),
    ("OpenSSL::", r#"require "openssl""#),
    ("URI.", r#"require "uri""#),
    (
        "sorted(",
        "\ndef sorted(value)\n  return value.map { |item| sorted(item) } if value.is_a?(Array)\n  \
         value.is_a?(Hash) ? value.sort.to_h.transform_values { |item| sorted(item) } : value\nend",
    ),
];

const NODE: Needs = &[
    ("crypto.", r#"const crypto = require("node:crypto");"#),
    ("fs.", r#"const fs = require("node:fs");"#),
    ("bytes(", r#"const bytes = (text) => Buffer.from(text, "latin1");"#),
    ("chars(", r#"const chars = (buffer) => buffer.toString("latin1");"#),
    (
        ", sorted)",
        "const sorted = (_, value) =>\n  value && typeof value === \"object\" && !Array.isArray(value)\n    \
         ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))\n    : value;",
    ),
];

const CSHARP: Needs = &[
    ("Bytes(", "static byte[] Bytes(string text) => text.Select(c => (byte)c).ToArray();"),
    ("Chars(", "static string Chars(byte[] data) => new string(data.Select(b => (char)b).ToArray());"),
    (
        "FromHex(",
        "static byte[] FromHex(string text) => Regex.Matches(Regex.Replace(text, \"[\\\\s-]\", \"\"), \"..\")\n    \
         .Cast<Match>().Select(pair => Convert.ToByte(pair.Value, 16)).ToArray();",
    ),
    (
        "FromBase64(",
        "static byte[] FromBase64(string text)\n{\n    \
         text = Regex.Replace(text, \"[\\\\s=]\", \"\").Replace('-', '+').Replace('_', '/');\n    \
         return Convert.FromBase64String(text.PadRight((text.Length + 3) / 4 * 4, '='));\n}",
    ),
];

const CSHARP_USINGS: &str = "using System;\nusing System.IO;\nusing System.Linq;\nusing System.Security.Cryptography;\n\
    using System.Text;\nusing System.Text.RegularExpressions;";

/// The program, unless the language lacks the hash.
pub(super) fn write(plan: &Plan<'_>, language: Language) -> Option<String> {
    let mark = if matches!(language, Language::Node | Language::CSharp) { "//" } else { "#" };
    let program = match language {
        Language::OpenSsl => shell(plan)?,
        Language::CSharp => {
            let body = statements(plan, language, mark)?;
            let main = format!("{}\n\nstatic void Main()\n{{\n{}\n}}", needed(CSHARP, &body), indented(&body, "    "));
            format!("{CSHARP_USINGS}\n\nstatic class Program\n{{\n{}\n}}", indented(&main, "    "))
        }
        _ => {
            let body = statements(plan, language, mark)?;
            format!("{}\n\n{body}", needed([PYTHON, RUBY, NODE][language as usize], &body))
        }
    };
    let key = if plan.binary_key { "the key's hex" } else { "the key" };
    let inputs = [
        (uses_key(plan), format!("{key} from ISOMAC_KEY")),
        (!is_given(plan), "the message from standard input".into()),
    ];
    let inputs: Vec<_> = inputs.into_iter().filter_map(|(used, words)| used.then_some(words)).collect();
    let reads = if inputs.is_empty() { String::new() } else { format!(" It reads {}.", inputs.join(" and ")) };
    Some(format!("{mark} Prints their tag.{reads}\n{program}\n"))
}

fn uses_key(plan: &Plan<'_>) -> bool {
    plan.construction.shape != Shape::Plain
}

/// Whether the message stands in the program.
fn is_given(plan: &Plan<'_>) -> bool {
    matches!(plan.message.first(), Some(Line { step: Step::Frame(pieces), .. }) if pieces.len() == 1)
}

fn needed(needs: Needs, body: &str) -> String {
    let mut lines: Vec<_> = needs.iter().filter(|(used, _)| body.contains(used)).map(|&(_, line)| line).collect();
    lines.dedup();
    lines.join("\n")
}

fn indented(text: &str, by: &str) -> String {
    text.lines()
        .map(|line| if line.is_empty() { String::new() } else { format!("{by}{line}") })
        .collect::<Vec<_>>()
        .join("\n")
}

fn statements(plan: &Plan<'_>, language: Language, mark: &str) -> Option<String> {
    let (declare, end, key, message, print) = match language {
        Language::Python => {
            ("", "", r#"os.environ["ISOMAC_KEY"].encode()"#, "sys.stdin.buffer.read()", "print(tag.decode())")
        }
        Language::Ruby => ("", "", r#"ENV.fetch("ISOMAC_KEY").b"#, "$stdin.binmode.read", r#"print tag, "\n""#),
        Language::Node => {
            ("let ", ";", "Buffer.from(process.env.ISOMAC_KEY)", "fs.readFileSync(0)", "console.log(tag.toString());")
        }
        _ => (
            "byte[] ",
            ";",
            r#"Encoding.UTF8.GetBytes(Environment.GetEnvironmentVariable("ISOMAC_KEY") ?? "")"#,
            "input.ToArray()",
            "Console.WriteLine(Chars(tag));",
        ),
    };
    let mut out = Vec::new();
    let block = |out: &mut Vec<String>, name: &str, source: Option<&str>, lines: &[Line]| {
        out.extend(source.map(|source| format!("{declare}{name} = {source}{end}")));
        for (index, line) in lines.iter().enumerate() {
            out.extend(line.comments.iter().map(|comment| format!("{mark} {comment}")));
            let declare = if source.is_none() && index == 0 { declare } else { "" };
            out.push(format!("{declare}{name} = {}{end}", steps::code(&line.step, language, name)?));
        }
        Some(())
    };
    if uses_key(plan) {
        block(&mut out, "key", Some(key), &plan.key)?;
    }
    if language == Language::CSharp && !is_given(plan) {
        out.push("var input = new MemoryStream();\nConsole.OpenStandardInput().CopyTo(input);".to_owned());
    }
    block(&mut out, "message", (!is_given(plan)).then_some(message), &plan.message)?;
    out.extend(plan.construction.differences.iter().map(|difference| format!("{mark} {}", difference.description)));
    block(&mut out, "tag", Some(&digest(plan, language)?), &plan.tag)?;
    out.push(print.to_owned());
    Some(out.join("\n"))
}

fn digest(plan: &Plan<'_>, language: Language) -> Option<String> {
    let hash = hash_name(plan.construction.algorithm, language)?;
    let join = |a, b| match language {
        Language::Node => format!("Buffer.concat([{a}, {b}])"),
        Language::CSharp => format!("{a}.Concat({b}).ToArray()"),
        _ => format!("{a} + {b}"),
    };
    let (key, data) = match plan.construction.shape {
        Shape::Hmac => (Some("key"), "message".to_owned()),
        Shape::Swapped => (Some("message"), "key".to_owned()),
        Shape::Plain => (None, "message".to_owned()),
        Shape::KeyThenMessage => (None, join("key", "message")),
        Shape::MessageThenKey => (None, join("message", "key")),
    };
    Some(match (language, key) {
        (Language::Python, Some(key)) => format!(r#"hmac.digest({key}, {data}, "{hash}")"#),
        (Language::Python, None) => format!("hashlib.{hash}({data}).digest()"),
        (Language::Ruby, Some(key)) => format!(r#"OpenSSL::HMAC.digest("{hash}", {key}, {data})"#),
        (Language::Ruby, None) => format!(r#"OpenSSL::Digest.digest("{hash}", {data})"#),
        (Language::Node, Some(key)) => format!(r#"crypto.createHmac("{hash}", {key}).update({data}).digest()"#),
        (Language::Node, None) => format!(r#"crypto.createHash("{hash}").update({data}).digest()"#),
        (_, Some(key)) => format!("new HMAC{hash}({key}).ComputeHash({data})"),
        (_, None) => format!("{hash}.Create().ComputeHash({data})"),
    })
}

fn hash_name(algorithm: Algorithm, language: Language) -> Option<String> {
    use Algorithm::{Blake2b, Blake2s, Md5, Sha1, Sha256, Sha384, Sha512};
    match (language, algorithm) {
        (Language::Python, _) => Some(algorithm.name().replace('-', "_")),
        (Language::CSharp, Md5 | Sha1 | Sha256 | Sha384 | Sha512) => Some(algorithm.name().to_uppercase()),
        (Language::CSharp, _) => None,
        (_, Blake2b | Blake2s) => Some(format!("{algorithm}{}", algorithm.tag_len() * 8)),
        _ => Some(algorithm.to_string()),
    }
}

fn shell(plan: &Plan<'_>) -> Option<String> {
    let pipeline = |source: Option<String>, lines: &[Line]| {
        let mut filters: Vec<_> = source.into_iter().collect();
        for line in lines {
            let comments: String = line.comments.iter().map(|comment| format!("# {comment}\n")).collect();
            filters.push(comments + &steps::code(&line.step, Language::OpenSsl, "")?);
        }
        Some(filters.join(" |\n"))
    };
    let function = |name, body: String| format!("{name}() {{\n{}\n}}", indented(&body, "  "));
    let mut out = vec!["export LC_ALL=C\nhex() { od -An -v -tx1 | tr -d ' \\n'; }".to_owned()];
    if uses_key(plan) {
        out.push(function("key", pipeline(Some(r#"printf %s "$ISOMAC_KEY""#.into()), &plan.key)?));
    }
    out.push(function("message", pipeline((!is_given(plan)).then(|| "cat".into()), &plan.message)?));
    out.extend(plan.construction.differences.iter().map(|difference| format!("# {}", difference.description)));

    let hash = format!("openssl dgst -{} -binary", hash_name(plan.construction.algorithm, Language::OpenSsl)?);
    let keyed = |key: &str, data| {
        let warning = "# Other users of this machine can see openssl's arguments.";
        format!("{warning}\nhexkey=$({key} | hex)\n{data} | {hash} -mac HMAC -macopt \"hexkey:$hexkey\"")
    };
    let digest = match plan.construction.shape {
        Shape::Hmac => keyed("key", "message"),
        // HMAC hashes a long key first, and so can we.
        Shape::Swapped if plan.long_message => keyed(&format!("message | {hash}"), "key"),
        Shape::Swapped => keyed("message", "key"),
        Shape::Plain => format!("message | {hash}"),
        Shape::KeyThenMessage => format!("{{ key; message; }} | {hash}"),
        Shape::MessageThenKey => format!("{{ message; key; }} | {hash}"),
    };
    out.extend([pipeline(Some(digest), &plan.tag)?, "echo".to_owned()]);
    Some(out.join("\n"))
}
