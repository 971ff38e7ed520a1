//! All the way from a value to their pseudonym, and the settings with which we go the same way.

use super::answer::Settings;
use super::column::Distinct;
use super::method::Method;
use super::question::Question;
use super::treatment::Treatment;
use super::variations::Stage;
use super::writing::{Style, Writing};
use crate::explain::construction::Shape;
use crate::explain::difference::{Difference, Kind};
use crate::{Key, KeyFormat, Normalizer, Options, Pseudonymizer, Value};

pub(super) struct Recipe<'a> {
    pub treatment: Treatment<'a>,
    pub method: &'a Method,
    pub writing: Writing<'a>,
}

impl Recipe<'_> {
    pub fn differences(&self, question: &Question<'_>) -> Vec<Difference> {
        let mut all = self.method.differences.clone();
        if !question.steps.is_empty() && !self.treatment.has(Stage::Given) {
            let words = format!("They do not use your steps, {}.", question.steps);
            all.push(Difference::new(Kind::Message, "other-steps", words));
        }
        all.extend(self.treatment.picks.iter().filter_map(|pick| pick.difference.clone()));
        all.extend(self.writing.differences());
        all
    }

    pub fn settings(&self, question: &Question<'_>, mine: &Distinct) -> Option<Settings> {
        let (key_format, options) = self.options(question)?;
        let (mut normalizer, mut out) = (Normalizer::default(), Vec::new());
        let has_invalid = mine.values.iter().any(|value| {
            out.clear();
            normalizer.append(&options.normalize, &Value::Bytes(value), &mut out).is_err()
        });
        Some(Settings { key_format, options, has_invalid })
    }

    /// The key format and the options that compute the same, if there are any.
    pub fn options(&self, question: &Question<'_>) -> Option<(KeyFormat, Options)> {
        let (Shape::Hmac, Style::Ours(encoding)) = (self.method.construction.shape, self.writing.style) else {
            return None;
        };
        let options = Options {
            algorithm: self.method.construction.algorithm,
            normalize: self.treatment.steps()?,
            domain: question.domain.clone().filter(|_| self.method.in_domain),
            encoding,
            length: self.writing.length,
            prefix: str::from_utf8(self.writing.prefix).ok()?.to_owned(),
            threads: None,
        };
        Pseudonymizer::new(&self.method.key, &options).ok()?;
        Some((self.key_format(question)?, options))
    }

    fn key_format(&self, question: &Question<'_>) -> Option<KeyFormat> {
        let secret = question.secret.expose();
        // Only `raw` keeps the line ending of a key's file, so no other format is known to see this secret.
        let is_raw_line = question.key_format == KeyFormat::Raw && secret.ends_with(b"\n");
        let others = [KeyFormat::Text, KeyFormat::Passphrase, KeyFormat::Hex, KeyFormat::Base64];
        let mut formats = [question.key_format].into_iter().chain(others.into_iter().filter(|_| !is_raw_line));
        formats.find(|&format| Key::new(secret, format).is_ok_and(|key| key.expose() == self.method.key.expose()))
    }
}
