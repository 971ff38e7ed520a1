//! The languages that a snippet can be written in.

use std::str::FromStr;

use crate::named::{find, named_enum};
use crate::{Error, ErrorCode, Result};

named_enum! {
    /// What a snippet is written in.
    #[derive(Default)]
    pub enum Language {
        /// Python 3.9 or later.
        #[default]
        Python = "python",
        /// Ruby.
        Ruby = "ruby",
        /// JavaScript for Node.
        Node = "node",
        /// C#.
        CSharp = "csharp",
        /// A shell script, with openssl and GNU's tools.
        OpenSsl = "openssl",
    }
}

impl FromStr for Language {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self> {
        find(Self::ALL, Self::name, if typed.eq_ignore_ascii_case("c#") { "csharp" } else { typed })
            .map_err(|choices| ErrorCode::InvalidArgument.error(format!("unknown language; use one of {choices}")))
    }
}
