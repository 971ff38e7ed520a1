//! The flags that say how to read a table.

use isomac_operations::tables::InputOptions;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading")]
pub struct InputArgs {
    /// Such as utf-8, utf-16le, windows-1252 or cp850 [default: detected]
    #[arg(long, value_name = "NAME")]
    input_encoding: Option<String>,

    /// One character, or tab [default: detected]
    #[arg(short, long)]
    delimiter: Option<String>,

    /// The character that quotes a field, or none [default: "]
    #[arg(long, value_name = "CHARACTER")]
    quote: Option<String>,

    /// The character that makes a quote or a delimiter ordinary, such as backslash [default: none]
    #[arg(long, value_name = "CHARACTER")]
    escape: Option<String>,

    /// Spaces after a delimiter are no part of the field
    #[arg(long)]
    skip_spaces: bool,

    /// The format, such as jsonl, of files whose names don't tell it
    #[arg(long, value_name = "EXTENSION")]
    input_format: Option<String>,

    /// The first row is data; choose columns by position
    #[arg(long)]
    no_header: bool,

    /// How many lines come before the header [default: detected]
    #[arg(long, value_name = "N")]
    skip_rows: Option<usize>,

    /// How many rows of labels stand under the header, and are left out
    #[arg(long, value_name = "N")]
    label_rows: Option<usize>,

    /// A row of the columns' names, in another order, is data
    #[arg(long)]
    allow_second_header: bool,

    /// Allow any row to end in spare, empty fields
    #[arg(long)]
    trailing_separators: bool,

    /// A sheet of a workbook to take [default: all]
    #[arg(long = "sheet", value_name = "NAME")]
    sheets: Vec<String>,

    /// Read fixed-width text with these columns: id:6,ssn:11,name:30
    #[arg(long, value_name = "NAME:WIDTH,...")]
    fixed_width: Option<String>,

    /// The longest record, such as 64MiB [default: 16MiB]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_record_bytes: Option<usize>,

    /// How many times its size a gzip file may unpack to, past the first 64 MiB [default: 200]
    #[arg(long, value_name = "N")]
    max_expansion: Option<u64>,
}

impl From<InputArgs> for InputOptions {
    fn from(args: InputArgs) -> Self {
        Self {
            encoding: args.input_encoding,
            delimiter: args.delimiter,
            header: args.no_header.then_some(false),
            skip_rows: args.skip_rows,
            trailing_separators: args.trailing_separators.then_some(true),
            sheets: (!args.sheets.is_empty()).then_some(args.sheets),
            fixed_width: args.fixed_width,
            max_record_bytes: args.max_record_bytes,
            max_expansion: args.max_expansion,
            format: args.input_format,
            quote: args.quote,
            escape: args.escape,
            skip_spaces: args.skip_spaces.then_some(true),
            label_rows: args.label_rows,
            allow_second_header: args.allow_second_header.then_some(true),
        }
    }
}

fn parse_size(typed: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a number of bytes, or of KiB, MiB or GiB";
    let (number, unit) = typed.split_at(typed.bytes().take_while(u8::is_ascii_digit).count());
    let unit: usize = match unit.trim().to_ascii_lowercase().trim_end_matches(['i', 'b']) {
        "" => 1,
        "k" => 1 << 10,
        "m" => 1 << 20,
        "g" => 1 << 30,
        _ => return Err(EXPECTED),
    };
    number.parse().ok().and_then(|number| unit.checked_mul(number)).ok_or(EXPECTED)
}
