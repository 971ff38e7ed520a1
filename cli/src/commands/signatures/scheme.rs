//! The scheme that a command names: a built-in one, or a definition in a file.

use std::path::Path;

use isomac::schemes::{Named, request, webhook};
use isomac::{Result, text};

use crate::input;

pub const SCHEMES: &str = "github, stripe, slack, standard-webhooks, svix, shopify, twilio, gocardless, jwt, yubico, \
    duo, azure-apim, aws-v2, aws-v4, gcs-v4, or FILE.json with a webhook scheme of your own";

const MAX_DEFINITION_BYTES: u64 = 1 << 20;

pub enum Scheme {
    Webhook(Box<webhook::Scheme>),
    Jwt,
    Request(request::Scheme),
}

impl Scheme {
    pub fn load(typed: &str) -> Result<Self> {
        Ok(match choice(typed)? {
            webhook::Choice::Definition(definition) => {
                Self::Webhook(webhook::Scheme::new(&definition).map_err(|error| error.at(typed))?.into())
            }
            webhook::Choice::Name(name) => match name.parse()? {
                Named::Webhook(scheme) => Self::Webhook(scheme.clone().into()),
                Named::Jwt => Self::Jwt,
                Named::Request(scheme) => Self::Request(scheme),
            },
        })
    }
}

/// A scheme's name, or the definition in the file that `typed` names.
pub fn choice(typed: &str) -> Result<webhook::Choice> {
    if !typed.to_ascii_lowercase().ends_with(".json") {
        return Ok(webhook::Choice::Name(typed.to_owned()));
    }
    let bytes = input::read(Some(Path::new(typed)), MAX_DEFINITION_BYTES)?;
    let definition = text::decode(&bytes).and_then(|json| isomac_operations::parse(&json));
    definition.map(webhook::Choice::Definition).map_err(|error| error.at(typed))
}
