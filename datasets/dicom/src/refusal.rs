//! Why a file is not passed on.

use isomac::{Error, ErrorCode};

pub type Refusable<T> = Result<T, Refusal>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Unreadable,
    NotDicom,
    Malformed,
    Limit,
    Unsupported,
    Modality,
    BurnedIn,
    NoLink,
    AmbiguousLink,
    Dicomdir,
    Hidden,
    NotAFile,
}

impl Reason {
    pub fn name(self) -> &'static str {
        match self {
            Self::Unreadable => "unreadable",
            Self::NotDicom => "not-dicom",
            Self::Malformed => "malformed",
            Self::Limit => "limit",
            Self::Unsupported => "unsupported",
            Self::Modality => "modality",
            Self::BurnedIn => "burned-in",
            Self::NoLink => "no-link",
            Self::AmbiguousLink => "ambiguous-link",
            Self::Dicomdir => "dicomdir",
            Self::Hidden => "hidden",
            Self::NotAFile => "not-a-file",
        }
    }

    /// `detail` may name a tag or an offset, never a value.
    pub fn because(self, detail: impl Into<String>) -> Refusal {
        Refusal { reason: self, detail: detail.into(), series: None }
    }
}

#[derive(Clone, Debug)]
pub struct Refusal {
    pub reason: Reason,
    pub detail: String,
    /// The Series Instance UID by which a person can release the file. It goes into the report alone.
    pub series: Option<String>,
}

impl From<std::io::Error> for Refusal {
    fn from(error: std::io::Error) -> Self {
        Reason::Unreadable.because(format!("it cannot be read: {error}"))
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        let code = match refusal.reason {
            Reason::Unreadable => ErrorCode::Io,
            Reason::NotDicom | Reason::Malformed | Reason::Unsupported => ErrorCode::MalformedInput,
            Reason::Limit => ErrorCode::LimitExceeded,
            _ => ErrorCode::UnsafeOutput,
        };
        code.error(format!("the file is refused ({}): {}", refusal.reason.name(), refusal.detail))
    }
}
