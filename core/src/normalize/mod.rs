//! The steps that bring two spellings of one value to the same bytes.

mod ascii;
mod forms;
mod step;
mod unicode;

use std::str::FromStr;
use std::{fmt, mem};

pub use step::Step;

use crate::named::serde_as_text;
use crate::{Error, ErrorCode, Result, Value};

const PRESETS: [(&str, &[Step]); 4] = [
    ("ssn", &[Step::StripPunctuation, Step::Squeeze, Step::Trim]),
    ("name", &[Step::Upper, Step::Trim]),
    ("email", &[Step::Trim, Step::Lower]),
    ("none", &[]),
];

/// Steps in the order that they run. Parse them from `ssn` or `nfkc+trim+lower`.
///
/// ```
/// let steps: isomac::Steps = "strip-accents+name".parse()?;
/// assert_eq!(steps.try_apply(" Zoë Strauß ")?, "ZOE STRAUSS");
/// # Ok::<(), isomac::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Steps {
    steps: Vec<Step>,
    /// Unset where a step has no fast path.
    ascii: Option<ascii::Plan>,
}

impl Steps {
    /// Whether values are left as they are.
    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    /// The steps in order, with presets spelled out.
    pub fn as_slice(&self) -> &[Step] {
        &self.steps
    }

    /// Runs the steps on `text`. Where a date step cannot read it, the result is empty.
    pub fn apply(&self, text: &str) -> String {
        self.try_apply(text).unwrap_or_default()
    }

    /// Runs the steps on `text`, and fails where a date step cannot read it.
    pub fn try_apply(&self, text: &str) -> Result<String> {
        let mut scratch = Normalizer::default();
        self.apply_unicode(text, &mut scratch).map(|()| scratch.current)
    }

    /// Appends the normalized `value` to `out`. Bytes that are not UTF-8 can take no step.
    #[inline(always)]
    pub(crate) fn append(&self, value: &[u8], out: &mut Vec<u8>, scratch: &mut Normalizer) -> Result<()> {
        let start = out.len();
        if let Some(plan) = &self.ascii
            && (plan.append(value, out) || self.is_empty())
        {
            return Ok(());
        }
        out.truncate(start);
        self.append_unicode(value, out, scratch)
    }

    fn append_unicode(&self, value: &[u8], out: &mut Vec<u8>, scratch: &mut Normalizer) -> Result<()> {
        let text = str::from_utf8(value)
            .map_err(|_| ErrorCode::IllFormedText.error("the value is not UTF-8 text, so it cannot be normalized"))?;
        self.apply_unicode(text, scratch)?;
        out.extend_from_slice(scratch.current.as_bytes());
        Ok(())
    }

    fn apply_unicode(&self, text: &str, Normalizer { current, next }: &mut Normalizer) -> Result<()> {
        text.clone_into(current);
        for &step in &self.steps {
            next.clear();
            unicode::append(step, current, next)?;
            mem::swap(current, next);
        }
        Ok(())
    }
}

impl Default for Steps {
    fn default() -> Self {
        Self::from_iter([])
    }
}

/// Normalizes many values into a caller's buffer, with no allocation for each.
#[derive(Default)]
pub struct Normalizer {
    current: String,
    next: String,
}

impl Normalizer {
    /// Appends the bytes that `value` has after `steps`, and says whether it has any: null has none.
    #[inline]
    pub fn append(&mut self, steps: &Steps, value: &Value<'_>, out: &mut Vec<u8>) -> Result<bool> {
        let mut buffer = [0; _];
        let Some(bytes) = value.bytes(&mut buffer)? else { return Ok(false) };
        steps.append(bytes, out, self).map(|()| true)
    }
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
        f.write_str(&self.steps.iter().map(Step::to_string).collect::<Vec<_>>().join("+"))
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
