//! How delimited text is written.

/// How a file is written, which its output keeps.
#[derive(Clone)]
pub struct Dialect {
    pub syntax: Syntax,
    pub conventions: Conventions,
    pub line_ending: &'static str,
    pub bom: bool,
    /// Whether Excel's `sep=` line comes first.
    pub sep_line: bool,
    /// The header's fields with their quotes.
    pub raw_header: Vec<String>,
}

impl Dialect {
    pub fn plain(syntax: Syntax) -> Self {
        let conventions = Conventions::OURS;
        Self { syntax, conventions, line_ending: "\n", bom: false, sep_line: false, raw_header: Vec::new() }
    }
}

/// What a program does with the oddities of a CSV file.
#[derive(Clone, Copy)]
pub struct Conventions {
    /// Pass over a `sep=` line and title rows.
    pub finds_header: bool,
    /// Read `"Jo" Doe` as one value. It is still refused if the quotes span lines or fields.
    pub text_after_quote: bool,
    /// Turn every line break inside a field into LF.
    pub unifies_line_breaks: bool,
    /// Give each row the header's width, and drop rows of empty fields.
    pub evens_rows: bool,
    /// Keep the input's own quotes and line ending, or else write minimal quotes and this line ending.
    pub rewrites_with: Option<&'static str>,
}

impl Conventions {
    pub const OURS: Self = Self {
        finds_header: true,
        text_after_quote: false,
        unifies_line_breaks: false,
        evens_rows: true,
        rewrites_with: None,
    };
}

/// The characters that give a file its structure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Syntax {
    pub delimiter: u8,
    pub quote: Option<u8>,
    /// Makes a delimiter, a quote, a line break or itself ordinary. Before anything else it is ordinary itself.
    pub escape: Option<u8>,
    /// Whether the spaces that begin a field are no part of it.
    pub skips_spaces: bool,
}

/// Where a field ends.
pub enum FieldEnd {
    At(usize),
    /// The field ends here, but its closing quote came earlier.
    AfterQuote(usize),
    Unclosed,
}

impl Syntax {
    /// That of RFC 4180, with any delimiter.
    pub const fn standard(delimiter: u8) -> Self {
        Self { delimiter, quote: Some(b'"'), escape: None, skips_spaces: false }
    }

    pub fn is_standard(self) -> bool {
        self == Self::standard(self.delimiter)
    }

    /// Whether `byte` must be quoted or escaped to be part of a value.
    pub fn is_special(self, byte: u8) -> bool {
        self.ends_field(byte) || Some(byte) == self.quote || Some(byte) == self.escape
    }

    /// Whether a reader would pass over the start of this value, or all of it, unless it is quoted.
    pub fn would_skip(self, value: &str) -> bool {
        self.skips_spaces && (value.starts_with(' ') || (value.is_empty() && self.delimiter == b' '))
    }

    pub fn ends_field(self, byte: u8) -> bool {
        byte == self.delimiter || byte == b'\n' || byte == b'\r'
    }

    /// Reads the field at `start` a byte at a time, and gives `keep` each byte of its value. The standard
    /// syntax has a faster reader.
    pub fn read_field(self, bytes: &[u8], start: usize, mut keep: impl FnMut(u8)) -> FieldEnd {
        let spaces = |from: usize| bytes[from..].iter().take_while(|&&byte| self.skips_spaces && byte == b' ').count();
        let mut at = start + spaces(start);
        let mut in_quotes = self.quote.is_some() && bytes.get(at).copied() == self.quote;
        at += usize::from(in_quotes);
        let mut closed_at = None;
        while let Some(&byte) = bytes.get(at).filter(|&&byte| in_quotes || !self.ends_field(byte)) {
            let is_quote = in_quotes && Some(byte) == self.quote;
            let escapes = |next: u8| (Some(byte) == self.escape && self.is_special(next)) || (is_quote && next == byte);
            at += 1;
            match bytes.get(at) {
                Some(&next) if escapes(next) => {
                    keep(next);
                    at += 1;
                }
                _ if is_quote => {
                    at += if self.delimiter == b' ' { 0 } else { spaces(at) };
                    (in_quotes, closed_at) = (false, Some(at));
                }
                _ => keep(byte),
            }
        }
        match closed_at {
            _ if in_quotes => FieldEnd::Unclosed,
            Some(closed_at) if closed_at != at => FieldEnd::AfterQuote(at),
            _ => FieldEnd::At(at),
        }
    }

    /// The value of a field that stands in the file as `raw`.
    pub fn unescape(self, raw: &str) -> String {
        let mut value = Vec::with_capacity(raw.len());
        self.read_field(raw.as_bytes(), 0, |byte| value.push(byte));
        // Only ASCII was taken out, so nothing is replaced.
        String::from_utf8_lossy(&value).into_owned()
    }
}
