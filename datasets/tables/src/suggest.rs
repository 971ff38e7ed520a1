//! Drafts a rules file from a table's column names and the shape of its values.

use std::fmt::Write;
use std::path::Path;

use isomac::Result;
use isomac_files::Progress;

use crate::cells::{Naming, OpenTable};
use crate::dates::{self, DateReader, Precision};
use crate::input::Input;
use crate::names::{Wanted, fold};
use crate::{DateOrder, InputOptions, shapes};

const SAMPLE_ROWS: usize = 500;

const PREAMBLE: &str = r#"# A starting point, guessed from column names and a sample of the values. Check every line:
# a column that is kept can still identify someone, alone or together with others.

unlisted = "error"

[keys.default]
source = "env:ISOMAC_KEY"
"#;

/// A starter rules file for the table at `path`, as TOML. It holds no value of the table.
pub fn suggest(path: &Path, options: &InputOptions) -> Result<String> {
    let (wanted, progress) = (Wanted { may_guess: true, ..Wanted::default() }, Progress::default());
    let input = Input::new(path, options, &wanted, &progress);
    let mut toml = format!("{PREAMBLE}{}\n[columns]\n", input_section(options));
    let mut listed = Vec::new();
    for table in crate::read::tables(&input).map_err(|error| error.at(input.name()))? {
        let margin = table.layout.margin;
        let columns = sample(table).map_err(|error| error.at(input.name()))?;
        for (position, (name, values)) in (1..).zip(&columns).skip(margin) {
            let folded = fold(name);
            let is_unique = columns.iter().filter(|(other, _)| fold(other) == folded).count() == 1;
            let name = if is_unique && !folded.is_empty() { name.trim().to_owned() } else { format!("#{position}") };
            if !listed.contains(&fold(&name)) && !shapes::is_identifier(&name) {
                let (rule, reason) = guess(&folded, values);
                let _ = writeln!(toml, "{} = {rule}  # {reason}", quoted(&name));
                listed.push(fold(&name));
            }
        }
    }
    Ok(toml)
}

/// The options that were needed to read the table, so that the rules run without them.
fn input_section(options: &InputOptions) -> String {
    let mut settings = serde_json::to_value(options).unwrap_or_default();
    let settings = settings.as_object_mut().into_iter().flatten().filter(|(_, value)| !value.is_null());
    let lines: String = settings.map(|(name, value)| format!("{name} = {value}\n")).collect();
    if lines.is_empty() { lines } else { format!("\n[input]\n{lines}") }
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7F}', "\\u007F")
}

/// Each column's name and its first values that are not blank.
fn sample(mut table: OpenTable<'_>) -> Result<Vec<(String, Vec<String>)>> {
    if table.layout.naming == Naming::HeaderRow {
        crate::header::refuse_data(&table.layout.names)?;
    }
    let mut columns: Vec<_> = table.layout.names.into_iter().map(|name| (name, Vec::new())).collect();
    let mut rows = 0;
    while rows < SAMPLE_ROWS
        && let Some(chunk) = table.chunks.next()
    {
        chunk?.visit(&mut |cells| {
            let taken = cells.rows().min(SAMPLE_ROWS - rows);
            for (column, (_, values)) in columns.iter_mut().enumerate() {
                let texts = (0..taken).filter_map(|row| Some(cells.cell(row, column).ok()?.text.trim().to_owned()));
                values.extend(texts.filter(|text| !text.is_empty() && !dates::is_missing_mark(text)));
            }
            rows += taken;
            Ok(())
        })?;
    }
    Ok(columns)
}

fn guess(name: &str, values: &[String]) -> (String, &'static str) {
    let words: Vec<_> = name.split(|c: char| !c.is_alphabetic()).collect();
    let joined = words.concat();
    let called = |whole: &[&str], parts: &[&str]| {
        words.iter().any(|word| whole.contains(word)) || parts.iter().any(|part| joined.contains(part))
    };
    let mostly = |test: &dyn Fn(&str) -> bool| 2 * values.iter().filter(|value| test(value)).count() > values.len();
    let hashed = |steps: &str| format!(r#"{{ action = "pseudonymize", steps = "{steps}" }}"#);
    let plain = |action: &str| quoted(action);
    let is_prose = mostly(&|value| value.split_whitespace().count() > 4);
    if is_prose || called(&["note", "notes", "remarks"], &["comment"]) {
        (plain("drop"), "free text can name anyone")
    } else if called(&["ssn"], &["socialsec"]) || mostly(&shapes::holds_ssn) {
        (hashed("ssn"), "looks like an SSN")
    } else if called(&["mail"], &["email"]) || mostly(&shapes::holds_email) {
        (hashed("email"), "looks like an e-mail address")
    } else if called(&["dob", "born"], &["birthd", "ofbirth"]) && (values.is_empty() || mostly(&dates::is_date)) {
        (year_rule(values), "looks like a birth date")
    } else if mostly(&dates::is_date) {
        (year_rule(values), "a date; shift-date would keep the intervals")
    } else if called(&["tel", "fax", "cell"], &["phone", "mobile"]) || mostly(&shapes::is_phone) {
        (hashed("digits"), "looks like a phone number")
    } else if called(&["first", "last", "middle", "given", "family"], &["name"]) {
        (hashed("name"), "looks like a name")
    } else if called(&["zip", "addr"], &["address", "street", "postcode", "postal", "zipcode", "birth"]) {
        (plain("drop"), "can narrow down who someone is")
    } else if called(&["id", "mrn", "passport", "iban", "account", "patient"], &["patientid", "userid", "customerid"]) {
        (hashed("trim"), "looks like an identifier")
    } else if values.iter().any(|value| shapes::holds_email(value) || shapes::holds_ssn(value)) {
        (plain("drop"), "some values hold an e-mail address or an SSN")
    } else {
        (plain("keep"), "nothing was recognized")
    }
}

/// Names the order too, if the sample allows only one.
fn year_rule(values: &[String]) -> String {
    let reads = |order| {
        values.iter().all(|value| {
            DateReader { order: Some(order), ..DateReader::default() }
                .truncate(value, Precision::Year(None), &mut String::new())
                .is_ok()
        })
    };
    match (reads(DateOrder::DayFirst), reads(DateOrder::MonthFirst)) {
        (true, false) => r#"{ action = "year", order = "day-first" }"#.to_owned(),
        (false, true) => r#"{ action = "year", order = "month-first" }"#.to_owned(),
        _ => quoted("year"),
    }
}
