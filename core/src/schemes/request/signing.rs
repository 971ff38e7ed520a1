//! The step that all schemes share: from a string to sign and a secret to a signature.

use std::borrow::Cow;

use zeroize::Zeroizing;

use super::Signed;
use crate::schemes::clock::Validity;
use crate::schemes::{Headers, decode_secret, decode_signature, mismatch, not_a_signature};
use crate::{Algorithm, Encoding, Key, KeyFormat, Result, Tag, hmac};

/// How a secret becomes the HMAC key.
#[derive(Clone)]
pub(crate) enum KeyRule {
    Text,
    Base64,
    /// From `prefix` and the secret, by an HMAC of each part of `scope` in turn.
    Chain {
        prefix: &'static str,
        scope: String,
    },
}

/// All that goes into a signature but the secret.
pub(crate) struct Signing {
    pub canonical: String,
    pub string_to_sign: String,
    pub algorithm: Algorithm,
    pub encoding: Encoding,
    pub key_rule: KeyRule,
}

impl Signing {
    pub(super) fn plain(canonical: String, algorithm: Algorithm, encoding: Encoding) -> Self {
        Self { string_to_sign: canonical.clone(), canonical, algorithm, encoding, key_rule: KeyRule::Text }
    }

    fn tag(&self, secret: &Key) -> Result<Tag> {
        let key = match &self.key_rule {
            KeyRule::Text => Cow::Borrowed(secret),
            KeyRule::Base64 => decode_secret(secret, "", KeyFormat::Base64)?,
            KeyRule::Chain { prefix, scope } => Cow::Owned(chain(prefix, secret.expose(), scope)),
        };
        Ok(hmac(self.algorithm, &key, self.string_to_sign.as_bytes()))
    }

    pub(super) fn sign(self, secret: &Key) -> Result<Signed> {
        let signature = self.tag(secret)?.encode(self.encoding);
        let Self { canonical, string_to_sign, .. } = self;
        Ok(Signed { url: None, headers: Headers::default(), signature, canonical, string_to_sign, nonce: None })
    }
}

fn chain(prefix: &str, secret: &[u8], scope: &str) -> Key {
    let first = Key::from_bytes(&Zeroizing::new([prefix.as_bytes(), secret].concat()));
    scope.split('/').fold(first, |key, part| Key::from_bytes(hmac(Algorithm::Sha256, &key, part.as_bytes()).as_bytes()))
}

/// What a received request says of itself, before any key is tried.
pub(crate) struct Claim {
    pub signing: Signing,
    pub signature: String,
    pub validity: Validity,
    pub(super) key_id: String,
}

impl Claim {
    pub(super) fn signer(&self, keys: &[Key]) -> Result<usize> {
        let Signing { algorithm, encoding, .. } = self.signing;
        let tags = keys.iter().map(|key| self.signing.tag(key)).collect::<Result<Vec<_>>>()?;
        let offered = decode_signature(&self.signature, algorithm, encoding)
            .ok_or_else(|| not_a_signature(algorithm, encoding))?;
        tags.iter().position(|tag| tag.matches_bytes(&offered)).ok_or_else(mismatch)
    }
}
