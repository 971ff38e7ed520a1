//! What is asked.

use crate::schemes::{Clock, Message, Named, request, webhook};
use crate::{Algorithm, Encoding, Key, KeyFormat};

/// How the message should have been signed.
#[derive(Clone, Copy)]
pub enum Scheme<'a> {
    /// A webhook scheme, built in or not.
    Webhook(&'a webhook::Scheme),
    /// A token, given as the tag or the body.
    Jwt,
    /// A request scheme.
    Request(request::Scheme),
}

impl From<Named> for Scheme<'_> {
    fn from(named: Named) -> Self {
        match named {
            Named::Webhook(scheme) => Self::Webhook(scheme),
            Named::Jwt => Self::Jwt,
            Named::Request(scheme) => Self::Request(scheme),
        }
    }
}

/// What our side has, and how it would sign. Differences are told from that.
#[derive(Clone)]
#[non_exhaustive]
pub struct Question<'a> {
    /// The secret, as it was typed.
    pub key: &'a Key,
    /// How we read the secret; as the scheme does, or else as text, if unset.
    pub key_format: Option<KeyFormat>,
    /// The message is the body. The rest matters only under a scheme.
    pub message: Message<'a>,
    /// The other side's tag. A scheme finds it in the message.
    pub tag: Option<&'a str>,
    /// The scheme, if there is one.
    pub scheme: Option<Scheme<'a>>,
    /// Our hash; the scheme's, or else SHA-256, if unset.
    pub algorithm: Option<Algorithm>,
    /// How we write a tag; as the scheme does, or else in hex, if unset.
    pub encoding: Option<Encoding>,
    /// How a scheme's timestamp is judged.
    pub clock: Clock,
}

impl<'a> Question<'a> {
    /// A question with nothing else set.
    pub fn new(key: &'a Key, body: &'a [u8]) -> Self {
        let (message, clock) = (Message { body, ..Message::default() }, Clock::default());
        Self { key, key_format: None, message, tag: None, scheme: None, algorithm: None, encoding: None, clock }
    }
}
