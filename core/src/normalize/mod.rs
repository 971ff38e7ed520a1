//! The steps that bring two spellings of one value to the same bytes.

mod ascii;
mod unicode;

use std::str::FromStr;
use std::{fmt, mem};

use crate::named::{find, named_enum, serde_as_text};
use crate::{Error, ErrorCode, Result};

named_enum! {
    /// One normalizing step. All follow Unicode 14.0, whatever the toolchain has.
    pub enum Step {
        /// Removes White_Space and U+001C to U+001F from both ends.
        Trim = "trim",
        /// Full upper-case mapping.
        Upper = "upper",
        /// Full lower-case mapping, with the final sigma.
        Lower = "lower",
        /// Canonical composition.
        Nfc = "nfc",
        /// Compatibility composition.
        Nfkc = "nfkc",
        /// Keeps only `0` to `9`.
        Digits = "digits",
        /// Removes the 32 ASCII punctuation marks.
        StripPunctuation = "strip-punctuation",
        /// Decomposes, removes non-spacing marks and composes again.
        StripAccents = "strip-accents",
        /// Turns each run of U+0020 into one.
        Squeeze = "squeeze",
    }
}

const PRESETS: [(&str, &[Step]); 4] = [
    ("ssn", &[Step::StripPunctuation, Step::Squeeze, Step::Trim]),
    ("name", &[Step::Upper, Step::Trim]),
    ("email", &[Step::Trim, Step::Lower]),
    ("none", &[]),
];

impl FromStr for Step {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self> {
        find(Self::ALL, Self::name, typed).map_err(|choices| {
            ErrorCode::UnknownStep.error(format!(
                "unknown step {typed:?}; join any of {choices} with +, or use a preset: ssn, name, email"
            ))
        })
    }
}

/// Steps in the order that they run. Parse them from `ssn` or `nfkc+trim+lower`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Steps {
    steps: Vec<Step>,
    ascii: ascii::Plan,
}

impl Steps {
    /// Whether values are left as they are.
    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    /// Runs the steps on `text`.
    pub fn apply(&self, text: &str) -> String {
        let mut scratch = Scratch::default();
        self.apply_unicode(text, &mut scratch);
        scratch.current
    }

    /// Appends the normalized `value` to `out`. Bytes that are not UTF-8 can take no step.
    #[inline(always)]
    pub(crate) fn append(&self, value: &[u8], out: &mut Vec<u8>, scratch: &mut Scratch) -> Result<()> {
        let start = out.len();
        if !self.ascii.append(value, out) && !self.is_empty() {
            out.truncate(start);
            return self.append_unicode(value, out, scratch);
        }
        Ok(())
    }

    fn append_unicode(&self, value: &[u8], out: &mut Vec<u8>, scratch: &mut Scratch) -> Result<()> {
        let text = str::from_utf8(value)
            .map_err(|_| ErrorCode::IllFormedText.error("the value is not UTF-8 text, so it cannot be normalized"))?;
        self.apply_unicode(text, scratch);
        out.extend_from_slice(scratch.current.as_bytes());
        Ok(())
    }

    fn apply_unicode(&self, text: &str, Scratch { current, next }: &mut Scratch) {
        text.clone_into(current);
        for &step in &self.steps {
            next.clear();
            unicode::append(step, current, next);
            mem::swap(current, next);
        }
    }
}

/// Buffers that a batch reuses, so that no value allocates.
#[derive(Default)]
pub(crate) struct Scratch {
    current: String,
    next: String,
}

impl FromIterator<Step> for Steps {
    fn from_iter<I: IntoIterator<Item = Step>>(steps: I) -> Self {
        let steps: Vec<_> = steps.into_iter().collect();
        Self { ascii: ascii::Plan::new(&steps), steps }
    }
}

impl FromStr for Steps {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self> {
        let mut steps = Vec::new();
        if !typed.is_empty() {
            for name in typed.split('+').map(str::trim) {
                match PRESETS.iter().find(|(preset, _)| preset.eq_ignore_ascii_case(name)) {
                    Some((_, preset)) => steps.extend_from_slice(preset),
                    None => steps.push(name.parse()?),
                }
            }
        }
        Ok(Self::from_iter(steps))
    }
}

impl fmt::Display for Steps {
    /// Presets are spelled out, so that equal steps print alike.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.steps.iter().map(|step| step.name()).collect::<Vec<_>>().join("+"))
    }
}

serde_as_text!(Steps);

/// `text` without the characters that the step `trim` removes.
pub fn trim(text: &str) -> &str {
    text.trim_matches(unicode::is_space)
}

/// Whether `value` is empty or only white space.
#[inline]
pub(crate) fn is_blank(value: &[u8]) -> bool {
    match value.first() {
        Some(byte) if byte.is_ascii_graphic() => false,
        _ => is_blank_text(value),
    }
}

#[cold]
fn is_blank_text(value: &[u8]) -> bool {
    str::from_utf8(value).is_ok_and(|text| trim(text).is_empty())
}
