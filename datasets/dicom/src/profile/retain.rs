//! The profile's options, and the codes that record them.

use isomac::{ErrorCode, OptionName, Result, advice};

pub const RETAIN: OptionName = OptionName::new("retain");

/// A code of the scheme DCM and its meaning (PS3.16 CID 7050).
pub type Code = (&'static str, &'static str);

const BASIC_PROFILE: Code = ("113100", "Basic Application Confidentiality Profile");

const OPTIONS: [(Retain, &str, Code); 8] = [
    (Retain::DESCRIPTORS, "descriptors", ("113105", "Clean Descriptors Option")),
    (Retain::FULL_DATES, "full-dates", Retain::UNSHIFTED),
    (Retain::MODIFIED_DATES, "modified-dates", Retain::SHIFTED),
    (Retain::CHARACTERISTICS, "patient-characteristics", ("113108", "Retain Patient Characteristics Option")),
    (Retain::DEVICE, "device", ("113109", "Retain Device Identity Option")),
    (Retain::UIDS, "uids", ("113110", "Retain UIDs Option")),
    (Retain::SAFE_PRIVATE, "safe-private", ("113111", "Retain Safe Private Option")),
    (Retain::INSTITUTION, "institution", ("113112", "Retain Institution Identity Option")),
];

/// A set of options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Retain(u8);

impl Retain {
    pub const FULL_DATES: Self = Self(1);
    pub const MODIFIED_DATES: Self = Self(2);
    pub const CHARACTERISTICS: Self = Self(4);
    pub const DEVICE: Self = Self(8);
    pub const UIDS: Self = Self(16);
    pub const INSTITUTION: Self = Self(32);
    pub const SAFE_PRIVATE: Self = Self(64);
    pub const DESCRIPTORS: Self = Self(128);
    pub const ALL: Self = Self(u8::MAX);

    pub const UNSHIFTED: Code = ("113106", "Retain Longitudinal Temporal Information Full Dates Option");
    pub const SHIFTED: Code = ("113107", "Retain Longitudinal Temporal Information Modified Dates Option");

    pub fn parse(names: &[String]) -> Result<Self> {
        let mut retain = Self::default();
        for typed in crate::split_lists(names).map(|typed| typed.to_ascii_lowercase().replace('_', "-")) {
            let Some((option, ..)) = OPTIONS.iter().find(|(_, name, _)| *name == typed) else {
                let choices = OPTIONS.map(|(_, name, _)| name).join(", ");
                return Err(ErrorCode::InvalidArgument.advise(advice!(
                    "unknown option in ",
                    RETAIN,
                    "; use ",
                    choices
                )));
            };
            retain.0 |= option.0;
        }
        if retain.has(Self::FULL_DATES) && retain.has(Self::MODIFIED_DATES) {
            return Err(
                ErrorCode::InvalidArgument.advise(advice!(RETAIN, " takes full-dates or modified-dates, not both"))
            );
        }
        Ok(retain)
    }

    /// Whether the two sets share an option.
    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// The options whose codes a file records.
    pub fn recorded(is_recorded: impl Fn(Code) -> bool) -> Self {
        let recorded = OPTIONS.into_iter().filter(|&(.., code)| is_recorded(code));
        recorded.fold(Self::default(), |all, (option, ..)| all.with(option))
    }

    pub fn names(self) -> impl Iterator<Item = &'static str> {
        OPTIONS.into_iter().filter(move |(option, ..)| self.has(*option)).map(|(_, name, _)| name)
    }

    /// The codes of the profile and of these options.
    pub fn codes(self) -> Vec<Code> {
        let chosen = OPTIONS.into_iter().filter(|(option, ..)| self.has(*option));
        [BASIC_PROFILE].into_iter().chain(chosen.map(|(.., code)| code)).collect()
    }
}
