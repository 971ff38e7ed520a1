//! The options that say how to read a table, and their names for messages.

use isomac::{ErrorCode, OptionName, Result};
use serde::{Deserialize, Serialize};

pub const ALLOW_SECOND_HEADER: OptionName = OptionName::new("input.allow_second_header").set_to("true");
pub const DELIMITER: OptionName = OptionName::new("input.delimiter");
pub const ENCODING: OptionName = OptionName::new("input.encoding").flag("--input-encoding");
pub const ESCAPE: OptionName = OptionName::new("input.escape");
pub const FIXED_WIDTH: OptionName = OptionName::new("input.fixed_width");
pub const FORMAT: OptionName = OptionName::new("input.format").flag("--input-format");
pub const LABEL_ROWS: OptionName = OptionName::new("input.label_rows");
pub const MAX_EXPANSION: OptionName = OptionName::new("input.max_expansion");
pub const MAX_RECORD_BYTES: OptionName = OptionName::new("input.max_record_bytes");
pub const NO_HEADER: OptionName = OptionName::new("input.header").set_to("false").flag("--no-header");
pub const QUOTE: OptionName = OptionName::new("input.quote");
pub const SHEETS: OptionName = OptionName::new("input.sheets").flag("--sheet");
pub const SKIP_ROWS: OptionName = OptionName::new("input.skip_rows");
pub const SKIP_SPACES: OptionName = OptionName::new("input.skip_spaces").set_to("true");
pub const TRAILING_SEPARATORS: OptionName = OptionName::new("input.trailing_separators").set_to("true");

/// How to read files. What is unset is detected or has a default.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct InputOptions {
    /// The character encoding, such as `utf-8` or `windows-1252`.
    pub encoding: Option<String>,
    /// One character, or `tab`.
    pub delimiter: Option<String>,
    /// Whether the table has a header row. It has, unless it is fixed-width.
    pub header: Option<bool>,
    /// How many lines or rows come before the header.
    pub skip_rows: Option<usize>,
    /// Whether any row may have empty fields past the header's last.
    pub trailing_separators: Option<bool>,
    /// The sheets of a workbook to take; all if unset.
    pub sheets: Option<Vec<String>>,
    /// The columns of a fixed-width file, as `NAME:WIDTH,NAME:WIDTH`. A width counts characters, or bytes if it ends in `b`.
    pub fixed_width: Option<String>,
    /// The longest record in bytes; 16 MiB if unset.
    pub max_record_bytes: Option<usize>,
    /// How many times its own size a gzip file may unpack to, past the first 64 MiB; 200 if unset.
    pub max_expansion: Option<u64>,
    /// The extension, such as `jsonl`, of the files' format, where their own names don't tell it.
    pub format: Option<String>,
    /// The character that quotes a field, or `none`; `"` if unset.
    pub quote: Option<String>,
    /// The character, such as a backslash, that makes a quote, a delimiter or a line break ordinary.
    pub escape: Option<String>,
    /// Whether spaces after a delimiter are no part of the field.
    pub skip_spaces: Option<bool>,
    /// How many rows of labels stand under the header. They are left out.
    pub label_rows: Option<usize>,
    /// Whether a row of the columns' names, in another order, is data.
    pub allow_second_header: Option<bool>,
}

impl InputOptions {
    /// These options, with `fallback`'s where they are unset.
    #[must_use]
    pub fn or(self, fallback: Self) -> Self {
        Self {
            encoding: self.encoding.or(fallback.encoding),
            delimiter: self.delimiter.or(fallback.delimiter),
            header: self.header.or(fallback.header),
            skip_rows: self.skip_rows.or(fallback.skip_rows),
            trailing_separators: self.trailing_separators.or(fallback.trailing_separators),
            sheets: self.sheets.or(fallback.sheets),
            fixed_width: self.fixed_width.or(fallback.fixed_width),
            max_record_bytes: self.max_record_bytes.or(fallback.max_record_bytes),
            max_expansion: self.max_expansion.or(fallback.max_expansion),
            format: self.format.or(fallback.format),
            quote: self.quote.or(fallback.quote),
            escape: self.escape.or(fallback.escape),
            skip_spaces: self.skip_spaces.or(fallback.skip_spaces),
            label_rows: self.label_rows.or(fallback.label_rows),
            allow_second_header: self.allow_second_header.or(fallback.allow_second_header),
        }
    }

    pub(crate) fn record_limit(&self) -> Result<usize> {
        match self.max_record_bytes.unwrap_or(16 << 20) {
            // Offsets into a chunk are 32 bits.
            limit @ 1..=0x4000_0000 => Ok(limit),
            _ => Err(ErrorCode::InvalidArgument.error("the limit on a record must be between 1 byte and 1 GiB")),
        }
    }
}
