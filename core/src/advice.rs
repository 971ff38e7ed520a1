//! Messages that name options, which each front end spells in its own way.

use std::fmt;

/// How a front end writes the names of options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spelling {
    /// `skip_rows = 0`, as in a JSON request, Rust, C and a rules file.
    #[default]
    Request,
    /// `--skip-rows 0`.
    Command,
    /// `skip_rows=0`.
    Python,
    /// `skipRows: 0`.
    JavaScript,
    /// `SkipRows = 0`.
    CSharp,
    /// `skip_rows: 0`.
    Ruby,
}

/// An option that a message names, perhaps with the value to give it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OptionName {
    path: &'static str,
    flag: Flag,
    value: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Flag {
    LikeTheField,
    Named(&'static str),
    Absent,
}

impl OptionName {
    /// The field of a request at `path`, such as `input.skip_rows`. Its flag is named after the field: `--skip-rows`.
    pub const fn new(path: &'static str) -> Self {
        Self { path, flag: Flag::LikeTheField, value: None }
    }

    /// A setting that has no flag, such as a rule's `missing`. The command spells it as its file does.
    pub const fn setting(path: &'static str) -> Self {
        Self { path, flag: Flag::Absent, value: None }
    }

    /// Gives it a flag of another name, such as `--input-encoding`.
    #[must_use]
    pub const fn flag(self, flag: &'static str) -> Self {
        Self { flag: Flag::Named(flag), ..self }
    }

    /// Advises a value, written as JSON: `0`, `false` or `"empty"`. A flag stands for a boolean by itself.
    #[must_use]
    pub const fn set_to(self, value: &'static str) -> Self {
        Self { value: Some(value), ..self }
    }

    /// Its name in one front end, without the value.
    pub fn name(self, spelling: Spelling) -> String {
        match (spelling, self.flag) {
            (Spelling::Command, Flag::Named(flag)) => flag.to_owned(),
            (Spelling::Command, Flag::LikeTheField) => {
                format!("--{}", self.path.rsplit('.').next().unwrap_or_default().replace('_', "-"))
            }
            (Spelling::JavaScript, _) => capitalize(self.path, false),
            (Spelling::CSharp, _) => capitalize(self.path, true),
            _ => self.path.to_owned(),
        }
    }

    fn spelled(self, spelling: Spelling) -> String {
        if spelling == Spelling::Command && self.flag != Flag::Absent {
            return match self.value {
                None | Some("true" | "false") => self.name(spelling),
                Some(value) => format!("{} {}", self.name(spelling), value.trim_matches('"')),
            };
        }
        // Each library takes a section, such as `input`, in an argument of its own kind.
        match self.path.split_once('.') {
            Some((section, path)) => format!("the {section} option {}", Self { path, ..self }.assignment(spelling)),
            None => format!("`{}`", self.assignment(spelling)),
        }
    }

    fn assignment(self, spelling: Spelling) -> String {
        let name = self.name(spelling);
        match (self.value, spelling) {
            (None, _) => name,
            (Some("true"), Spelling::Python) => format!("{name}=True"),
            (Some("false"), Spelling::Python) => format!("{name}=False"),
            (Some(value), Spelling::Python) => format!("{name}={value}"),
            (Some(value), Spelling::JavaScript | Spelling::Ruby) => format!("{name}: {value}"),
            (Some(value), _) => format!("{name} = {value}"),
        }
    }
}

/// Turns `a_b.c_d` into `aB.cD`, or with `first_words_too` into `AB.CD`.
fn capitalize(path: &str, first_words_too: bool) -> String {
    let mut name = String::new();
    let mut upper = first_words_too;
    for letter in path.chars() {
        if letter != '_' {
            name.push(if upper { letter.to_ascii_uppercase() } else { letter });
        }
        upper = letter == '_' || (letter == '.' && first_words_too);
    }
    name
}

/// The text of an error or a warning, with the options in it kept apart. [`advice!`](crate::advice!) makes one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Advice {
    text: String,
    /// Each option, after the place in `text` where it stands.
    options: Vec<(usize, OptionName)>,
}

/// Joins texts, [`OptionName`]s, errors and other advice into one [`Advice`].
///
/// ```
/// use isomac::{ErrorCode, OptionName, Spelling, advice};
///
/// const SKIP_ROWS: OptionName = OptionName::new("input.skip_rows");
/// const NO_HEADER: OptionName = OptionName::new("input.header").set_to("false").flag("--no-header");
///
/// let error = ErrorCode::AmbiguousInput.advise(advice!("use ", NO_HEADER, " or ", SKIP_ROWS.set_to("0"))).at("a.csv");
/// assert_eq!(error.spelled(Spelling::Command), "a.csv: use --no-header or --skip-rows 0");
/// assert!(error.spelled(Spelling::JavaScript).ends_with(" or the input option skipRows: 0"));
/// assert_eq!(error.options().last().unwrap().name(Spelling::CSharp), "Input.SkipRows");
/// ```
#[macro_export]
macro_rules! advice {
    ($($part:expr),+ $(,)?) => {
        $crate::Advice::default()$(.then($part))+
    };
}

impl Advice {
    /// Adds a part at the end.
    #[must_use]
    pub fn then(mut self, part: impl Into<Self>) -> Self {
        let (part, start) = (part.into(), self.text.len());
        self.options.extend(part.options.into_iter().map(|(place, option)| (start + place, option)));
        self.text.push_str(&part.text);
        self
    }

    /// The options that it names, in order.
    pub fn options(&self) -> impl Iterator<Item = OptionName> {
        self.options.iter().map(|&(_, option)| option)
    }

    /// The text, with its options as one front end spells them.
    pub fn spelled(&self, spelling: Spelling) -> String {
        let mut text = self.text.clone();
        for (place, option) in self.options.iter().rev() {
            text.insert_str(*place, &option.spelled(spelling));
        }
        text
    }
}

impl From<String> for Advice {
    fn from(text: String) -> Self {
        Self { text, options: Vec::new() }
    }
}

impl From<&str> for Advice {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<OptionName> for Advice {
    fn from(option: OptionName) -> Self {
        Self { text: String::new(), options: vec![(0, option)] }
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelled(Spelling::default()))
    }
}
