//! `isomac explain`

use isomac::explain::{Explanation, Language};
use isomac::schemes::{Named, request, webhook};
use isomac::{Algorithm, Encoding, Result};
use isomac_operations::Context;
use isomac_operations::signatures::{Body, Explain, explain};

use super::args::MessageArgs;
use super::scheme::{choice, schemes};
use crate::console::{Console, Verdict};
use crate::key_args::KeyArgs;

/// Find out why the other side's tag is not yours
#[derive(clap::Args)]
#[command(after_help = "\
Exit status: 0 if the tag was reproduced, 1 if not. That is a diagnosis: to trust a message, use verify.

Examples:
  isomac explain --key env:SECRET --text 'Hello, World!' --expect \\
    dXEH6g6yUJ/CESIczphLijdXC211hsIsRvQ3nIsEPhc=
  isomac explain stripe --key env:SECRET --body event.json --header 'Stripe-Signature: t=…,v1=…'")]
pub struct Args {
    #[arg(help = schemes())]
    scheme: Option<String>,

    /// The other side's tag, as it came. A scheme finds it in the headers
    #[arg(long, value_name = "TAG", allow_hyphen_values = true, required_unless_present = "scheme")]
    expect: Option<String>,

    #[command(flatten)]
    key: KeyArgs,

    #[command(flatten)]
    message: MessageArgs,

    /// The hash that you use [default: the scheme's, or sha256]
    #[arg(short, long)]
    algorithm: Option<Algorithm>,

    /// How you write a tag: hex, hex-upper, base64 or base64url [default: the scheme's, or hex]
    #[arg(short, long)]
    encoding: Option<Encoding>,

    /// How far from now a signed time may be [default: the scheme's own]
    #[arg(long, value_name = "SECONDS")]
    tolerance: Option<f64>,

    /// The snippet's language: python, ruby, node, csharp or openssl
    #[arg(short, long, default_value_t)]
    language: Language,

    /// Print the snippet alone, ready to run
    #[arg(long)]
    snippet: bool,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        let scheme = self.scheme.as_deref().map(choice).transpose()?;
        let named = match &scheme {
            Some(webhook::Choice::Name(name)) => Some(name.parse()?),
            _ => None,
        };
        let (tag, body) = match named {
            Some(Named::Jwt) => (Some(self.message.token(self.expect.as_deref())?), Vec::new()),
            Some(Named::Request(scheme)) => (self.expect, self.message.body(scheme == request::Scheme::Yubico)?),
            _ => (self.expect, self.message.body(true)?),
        };
        let request = Explain {
            key: self.key.reference(),
            message: Body::Blob(0),
            tag,
            scheme,
            headers: self.message.headers()?,
            url: self.message.url,
            method: self.message.method,
            algorithm: self.algorithm.map(|algorithm| algorithm.to_string()),
            encoding: self.encoding.map(|encoding| encoding.to_string()),
            now: self.message.now,
            tolerance: self.tolerance,
        };
        let explanation = explain(request, &Context { blobs: &[&body], ..Context::default() })?;

        let snippet = explanation.snippets.get(self.language.name()).map(|snippet| snippet.trim_end());
        let words = in_words(&explanation);
        if explanation.matched && snippet.is_none() {
            console.warn(format_args!(
                "there is no {} snippet, as it would lack the hash or show the key; try another --language",
                self.language
            ));
        }
        match snippet {
            Some(snippet) if self.snippet => console.result(&explanation, snippet)?,
            Some(snippet) => console.result(&explanation, format_args!("{words}\n\n{snippet}"))?,
            None if self.snippet && !console.json => console.note(words),
            None => console.result(&explanation, words)?,
        }
        Ok(Verdict::done_if(explanation.matched))
    }
}

fn in_words(explanation: &Explanation) -> String {
    let mut lines = vec![explanation.summary.clone()];
    lines.extend(explanation.differences.iter().map(|difference| format!("  - {}", difference.description)));
    for (heading, items) in [("\nRuled out:", &explanation.ruled_out), ("\nWorth a look:", &explanation.hints)] {
        lines.extend((!items.is_empty()).then(|| heading.to_owned()));
        lines.extend(items.iter().map(|item| format!("  - {item}")));
    }
    lines.join("\n")
}
