//! The steps, and their names.

use std::fmt;
use std::num::NonZeroU16;
use std::str::FromStr;

use crate::named::{find, serde_as_text};
use crate::{Error, ErrorCode, Result};

/// One normalizing step. All follow Unicode 14.0, whatever the toolchain has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Step {
    /// Removes White_Space and U+001C to U+001F from both ends.
    Trim,
    /// Full upper-case mapping.
    Upper,
    /// Full lower-case mapping, with the final sigma.
    Lower,
    /// Canonical composition.
    Nfc,
    /// Compatibility composition.
    Nfkc,
    /// Keeps only `0` to `9`.
    Digits,
    /// Removes the 32 ASCII punctuation marks.
    StripPunctuation,
    /// Decomposes, removes non-spacing marks and composes again.
    StripAccents,
    /// Turns each run of U+0020 into one.
    Squeeze,
    /// Removes what `Trim` does, from everywhere.
    StripSpaces,
    /// Keeps only letters.
    Letters,
    /// Undoes a spreadsheet's guard: `="007"` and `'007` give `007`.
    Unwrap,
    /// Gives a plain decimal one spelling: `007`, `+7` and `7.0` give `7`.
    Number,
    /// The id in a FHIR reference.
    ReferenceId,
    /// A date as `YYYY-MM-DD`. One whose day and month could be swapped is an error.
    Date,
    /// As `Date`, reading `01/02/2024` as 1 February.
    DateDayFirst,
    /// As `Date`, reading `01/02/2024` as 2 January.
    DateMonthFirst,
    /// The first so many code points.
    First(NonZeroU16),
    /// `+` and digits, with this country code where the number has none.
    Phone(NonZeroU16),
}

impl Step {
    /// Every step that takes no number.
    pub const ALL: &[Self] = &[
        Self::Trim,
        Self::Upper,
        Self::Lower,
        Self::Nfc,
        Self::Nfkc,
        Self::Digits,
        Self::StripPunctuation,
        Self::StripAccents,
        Self::Squeeze,
        Self::StripSpaces,
        Self::Letters,
        Self::Unwrap,
        Self::Number,
        Self::ReferenceId,
        Self::Date,
        Self::DateDayFirst,
        Self::DateMonthFirst,
    ];

    /// The usual spelling, without any number.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Trim => "trim",
            Self::Upper => "upper",
            Self::Lower => "lower",
            Self::Nfc => "nfc",
            Self::Nfkc => "nfkc",
            Self::Digits => "digits",
            Self::StripPunctuation => "strip-punctuation",
            Self::StripAccents => "strip-accents",
            Self::Squeeze => "squeeze",
            Self::StripSpaces => "strip-spaces",
            Self::Letters => "letters",
            Self::Unwrap => "unwrap",
            Self::Number => "number",
            Self::ReferenceId => "reference-id",
            Self::Date => "date",
            Self::DateDayFirst => "date-day-first",
            Self::DateMonthFirst => "date-month-first",
            Self::First(_) => "first",
            Self::Phone(_) => "phone",
        }
    }

    fn numbered(typed: &str) -> Option<Self> {
        let (name, digits) = typed.split_once(['-', '_'])?;
        let number: NonZeroU16 = digits.parse().ok().filter(|_| !digits.starts_with(['0', '+']))?;
        match name.to_ascii_lowercase().as_str() {
            "first" => Some(Self::First(number)),
            "phone" if digits.len() <= 3 => Some(Self::Phone(number)),
            _ => None,
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::First(number) | Self::Phone(number) => write!(f, "{}-{number}", self.name()),
            _ => f.write_str(self.name()),
        }
    }
}

impl FromStr for Step {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self> {
        Self::numbered(typed).map_or_else(|| find(Self::ALL, Self::name, typed), Ok).map_err(|choices| {
            ErrorCode::UnknownStep.error(format!(
                "unknown step {typed:?}; join any of {choices}, first-N, phone-N with +, or use a preset: ssn, name, email"
            ))
        })
    }
}

serde_as_text!(Step);
