//! Writing a scheme's headers, and reading them back.

use super::{Fields, Part, Scheme};
use crate::schemes::{Headers, malformed};
use crate::{Error, Result};

#[derive(Clone, Debug)]
pub(super) struct HeaderRule {
    pub name: String,
    pub synonym: Option<&'static str>,
    /// Whether this is the header with the signature.
    pub signs: bool,
    /// One template, or where the header is a list, one for each kind of item.
    pub items: Vec<Vec<Part>>,
}

impl HeaderRule {
    fn value<'a>(&self, headers: &'a Headers) -> Result<&'a str> {
        match self.synonym {
            Some(synonym) if headers.get(&self.name)?.is_none() && headers.get(synonym)?.is_some() => {
                headers.required(synonym)
            }
            _ => headers.required(&self.name),
        }
    }
}

impl Scheme {
    pub(super) fn write(&self, rule: &HeaderRule, fields: &Fields<'_>, signatures: &[String]) -> String {
        let mut items = Vec::new();
        for item in &rule.items {
            let times = if item.contains(&Part::Signature) { signatures.len() } else { 1 };
            items.extend(signatures[..times].iter().map(|signature| fields.render(item, signature)));
        }
        items.join(self.separator.as_deref().unwrap_or_default())
    }

    pub(super) fn read<'a>(&self, headers: &'a Headers) -> Result<Fields<'a>> {
        let mut fields = Fields::default();
        for rule in &self.headers {
            if !self.read_header(rule, rule.value(headers)?, &mut fields) {
                let form = Fields { id: Some("…"), timestamp: Some("…"), ..Fields::default() };
                let form = self.write(rule, &form, &["…".to_owned()]);
                return Err(malformed(format!("the header {} is not in the form {form}", rule.name)));
            }
        }
        if fields.conflict {
            return Err(malformed("the headers hold two different timestamps or identifiers"));
        }
        Ok(fields)
    }

    /// As `read`, for a diagnosis: a signature in the wrong form is taken whole, and `tag` stands in for
    /// the signature's header. It comes with what `read` had to complain of.
    pub(crate) fn read_loosely<'a>(
        &self,
        headers: &'a Headers,
        tag: Option<&'a str>,
    ) -> Result<(Fields<'a>, Option<Error>)> {
        let mut fields = Fields::default();
        for rule in &self.headers {
            let value = tag.filter(|_| rule.signs).map_or_else(|| rule.value(headers), Ok)?;
            match self.separator.as_deref().filter(|_| rule.signs) {
                Some(separator) => {
                    value.split(separator).for_each(|item| _ = self.read_header(rule, item.trim(), &mut fields));
                }
                None => _ = self.read_header(rule, value, &mut fields),
            }
            if rule.signs && fields.signatures.is_empty() {
                fields.signatures.push(value);
            }
        }
        let lacks = |part: Part, found: Option<&str>| self.signed.contains(&part) && found.is_none();
        if fields.conflict || lacks(Part::Id, fields.id) || lacks(Part::Timestamp, fields.timestamp) {
            return Err(malformed("the headers do not hold the one timestamp or identifier that this scheme signs"));
        }
        Ok((fields, self.read(headers).err()))
    }

    /// Adds what `value` holds to `fields`, and says whether it holds all that it should.
    fn read_header<'a>(&self, rule: &HeaderRule, value: &'a str, fields: &mut Fields<'a>) -> bool {
        let separator = self.separator.as_deref().filter(|_| rule.signs);
        let found = rule.items.iter().filter(|item| match separator {
            Some(separator) => value.split(separator).filter_map(|listed| fields.capture(item, listed)).count() > 0,
            None => fields.capture(item, value).is_some(),
        });
        found.count() == rule.items.len()
    }
}
