//! Judges each column by its own values and name, and by its neighbours in the table.
//!
//! A column is kept only on evidence that it is harmless. A reason is written into the draft, so none quotes a value.

use super::lexicon::Sense;
use super::looks;
use super::profile::Profile;
use super::survey::{Surveyed, SurveyedColumn};
use super::title::{Title, any_of};
use super::verdict::{Identifier, JudgedColumn, JudgedTable, Verdict};
use crate::names::is_below;
use crate::shapes;

type Ruling = (Verdict, &'static str);

const KEY: Ruling = (Verdict::Hash(Identifier::Key), "an identifier");
const SSN: Ruling = (Verdict::Hash(Identifier::Ssn), "a social security number");
const EMAIL: Ruling = (Verdict::Hash(Identifier::Email), "an e-mail address");
const PHONE: Ruling = (Verdict::Hash(Identifier::Phone), "a telephone number");
const NAME: Ruling = (Verdict::Hash(Identifier::Name), "a name");
const DATE: Ruling = (Verdict::Date, "a date");
const PLACE: Ruling = (Verdict::Drop, "can narrow down who someone is");
const FREE_TEXT: Ruling = (Verdict::Drop, "free text can name anyone");
const CODE: Ruling = (Verdict::Keep, "a code or a category");
const MEASURE: Ruling = (Verdict::Keep, "a quantity");

const PEOPLE: [Sense; 3] = [Sense::Subject, Sense::Party, Sense::Role];

pub fn table<'a>(surveyed: &'a Surveyed) -> JudgedTable<'a> {
    let title = Title::new(&surveyed.name, false);
    let column = |column: &'a SurveyedColumn| {
        let own = Title::new(&column.name, surveyed.has_paths);
        let (verdict, reason) = if column.is_object {
            (Verdict::Undecided, "an object whose fields may be data; keep or drop it whole")
        } else {
            let profile = &column.profile;
            by_values(&own, profile).or_else(|| by_name(&own, &title, profile)).unwrap_or_else(|| without_name(profile))
        };
        JudgedColumn { surveyed: column, title: own, verdict, reason: reason.to_owned(), steps: "" }
    };
    let mut columns: Vec<_> = surveyed.columns.iter().map(column).collect();
    for index in 0..columns.len() {
        if let Some((verdict, reason)) = as_label(&columns, index, surveyed.has_paths) {
            columns[index].decide(verdict, reason);
        }
        if let Some(reason) = doubt(&columns[index]) {
            columns[index].decide(Verdict::Undecided, reason);
        }
    }
    JudgedTable { surveyed, title, columns, person: None }
}

/// Values that leave no doubt, whatever the column is called.
fn by_values(title: &Title, profile: &Profile) -> Option<Ruling> {
    let is_identifier_value = title.has_word(&["identifier"]) && !title.has_word(&["reference"]);
    // Eight digits can be a date by chance, and so can a version or a code with dots.
    let may_be_date = title.has(&[Sense::Date, Sense::Birth])
        || (!profile.mostly(looks::is_digits) && title.head() != Some(Sense::Code))
        || (profile.most_dates() == profile.filled && !title.has(&[Sense::Id, Sense::Code]));
    Some(if profile.always(looks::is_yes_or_no) {
        (Verdict::Keep, "a flag")
    } else if profile.mostly(shapes::is_reference) && !is_identifier_value {
        (Verdict::Reference, "a FHIR reference")
    } else if profile.mostly(looks::is_opaque_key)
        || profile.mostly(looks::is_ip_address) && title.head() != Some(Sense::Code)
    {
        KEY
    } else if profile.mostly(looks::is_encoded) {
        (Verdict::Drop, "encoded text can name anyone")
    } else if profile.mostly(|value| shapes::holds_ssn(value) && value.len() == 11) && !is_identifier_value {
        SSN
    } else if profile.mostly(|value| shapes::holds_email(value) && !value.contains(' ')) {
        EMAIL
    } else if 2 * profile.most_dates() > profile.filled && may_be_date {
        DATE
    } else if profile.mostly(looks::is_street_address) {
        PLACE
    } else {
        return None;
    })
}

fn by_name(title: &Title, table: &Title, profile: &Profile) -> Option<Ruling> {
    let (head, qualifier) = (title.head(), title.qualifier().and_then(|word| word.sense));
    let is_empty = profile.filled == 0;
    let is_numeric = is_empty || profile.always(looks::is_number);
    let is_of = |senses: &[Sense]| qualifier.is_some_and(|sense| senses.contains(&sense));
    let is_coded = head == Some(Sense::Code) && !title.has_word(&["code", "cd"])
        || head == Some(Sense::Id) && is_of(&[Sense::Code]);
    let is_quantity =
        head == Some(Sense::Measure) || title.words.first().is_some_and(|word| word.sense == Some(Sense::Measure));
    // Outside a vocabulary, codes repeat.
    let is_one_each = profile.filled >= 20 && profile.is_unique() && !table.has(&[Sense::Thing, Sense::Code]);
    if is_coded && !(is_one_each && table.has(&PEOPLE)) {
        return Some(CODE);
    }
    if let Some(ruling) = personal(title, profile) {
        return Some(ruling);
    }
    Some(match head {
        // `number_of_visits` and `value_as_number` are no keys.
        Some(Sense::Id)
            if title.has_word(&["number", "num"])
                && is_numeric
                && (title.has_word(&["value"]) || is_small(profile) && !is_of(&PEOPLE) && !profile.is_unique()) =>
        {
            MEASURE
        }
        Some(Sense::Id) if is_of(&[Sense::Thing]) && title.has_word(&["ref"]) => CODE,
        Some(Sense::Id) if title.has_word(&["reference"]) && !title.context.is_empty() => {
            (Verdict::Reference, "a FHIR reference")
        }
        Some(Sense::Id) if profile.mostly(|value| value.starts_with("http") || value.contains(' ')) => return None,
        Some(Sense::Id) => KEY,
        Some(Sense::Code) if is_of(&PEOPLE) || is_of(&[Sense::Entity]) && profile.is_unique() => KEY,
        Some(Sense::Code) if profile.is_unique() && table.has(&PEOPLE) && profile.filled > 1 => KEY,
        Some(Sense::Code) => CODE,
        Some(Sense::Name) if is_of(&[Sense::Thing, Sense::Code, Sense::Label]) => CODE,
        Some(Sense::Name) if qualifier.is_none() && title.qualifier().is_none() && is_about_things(title, table) => {
            CODE
        }
        Some(Sense::Name) if title.qualifier().is_none() || is_of(&PEOPLE) || is_of(&[Sense::Entity]) => NAME,
        Some(Sense::Name) if profile.mostly(looks::is_full_name) => NAME,
        Some(Sense::FreeText) => FREE_TEXT,
        Some(Sense::Label) if title.has(&[Sense::FreeText]) => FREE_TEXT,
        Some(Sense::Age) if is_empty || 2 * profile.ages > profile.filled && !title.has(&[Sense::Calendar]) => {
            (Verdict::Age, "few people are very old")
        }
        Some(Sense::Date) if is_empty => DATE,
        Some(Sense::Date) if profile.always(looks::is_time_of_day) => (Verdict::Keep, "a time of day"),
        Some(Sense::Date | Sense::Calendar) if profile.always(is_year) => (Verdict::Year, "a year"),
        Some(Sense::Date | Sense::Calendar) if !is_quantity => {
            (Verdict::Undecided, "may be a date or a part of one, which could give away a shift")
        }
        _ if is_quantity && is_numeric && !title.has(&[Sense::Age]) => MEASURE,
        Some(Sense::Subject | Sense::Party | Sense::Role | Sense::Entity) if profile.mostly(looks::is_full_name) => {
            NAME
        }
        Some(Sense::Entity) if is_of(&[Sense::Thing]) => CODE,
        Some(Sense::Subject | Sense::Party | Sense::Role | Sense::Entity) if is_empty || profile.mostly(is_token) => {
            KEY
        }
        Some(Sense::Thing)
            if !profile.mostly(looks::is_prose)
                && !(is_one_each && profile.mostly(|value| value.contains(' ')))
                && !is_serial(profile) =>
        {
            CODE
        }
        _ if title.has(&[Sense::Age]) => (Verdict::Undecided, "may be an age"),
        _ if title.has_word(&["url"])
            && (!profile.is_unique()
                || title.context.last().is_some_and(|words| words.iter().any(|word| word.text == "extension"))) =>
        {
            CODE
        }
        None if title.words.first().is_some_and(|word| matches!(word.text.as_str(), "is" | "has"))
            && is_small(profile) =>
        {
            (Verdict::Keep, "a flag")
        }
        None if is_of(&[Sense::Code]) && !profile.is_unique() => CODE,
        _ if title.has(&[Sense::Measure]) && is_numeric && !is_serial(profile) => MEASURE,
        _ => return None,
    })
}

/// Names that say whose the value is, wherever in them the word stands.
fn personal(title: &Title, profile: &Profile) -> Option<Ruling> {
    let head = title.head();
    // In `drug_cost` and `ip_count`, the last word counts.
    if head == Some(Sense::Measure) && !title.has(&[Sense::Birth])
        || head == Some(Sense::Date) && !title.has(&[Sense::Birth])
    {
        return None;
    }
    let is_name_part = head == Some(Sense::NamePart) && !title.has_word(&["source"])
        || head == Some(Sense::Name) && title.has(&[Sense::NamePart]);
    let in_name =
        title.context.last().is_some_and(|words| matches!(&words[..], [word] if word.sense == Some(Sense::Name)));
    Some(if title.has(&[Sense::Secret]) {
        (Verdict::Drop, "no recipient needs it")
    } else if title.has(&[Sense::Ssn]) {
        SSN
    } else if title.has(&[Sense::Email]) {
        EMAIL
    } else if title.has(&[Sense::Phone]) && !title.has_word(&["url"]) {
        if profile.values().any(shapes::holds_email) { KEY } else { PHONE }
    } else if title.has(&[Sense::Credential]) {
        KEY
    } else if title.has(&[Sense::Birth]) && head != Some(Sense::Measure) {
        birth(title, profile)
    } else if title.has(&[Sense::Zip]) && (profile.filled == 0 || 2 * profile.zips > profile.filled) {
        (Verdict::Zip, "a ZIP code")
    } else if head == Some(Sense::Id) && title.has_word(&["id", "key"]) || title.has_word(&["url"]) {
        return None;
    } else if title.has(&[Sense::Address, Sense::Zip, Sense::Coordinate])
        || title.lies_in(&[Sense::Address, Sense::Coordinate])
    {
        PLACE
    } else if title.has_word(&["long"]) && profile.mostly(looks::is_coordinate) {
        PLACE
    } else if (is_name_part || in_name) && !profile.always(looks::is_number) {
        NAME
    } else {
        return None;
    })
}

fn birth(title: &Title, profile: &Profile) -> Ruling {
    if profile.always(is_year) || (profile.filled == 0 && title.has_word(&["year", "yr", "yob"])) {
        (Verdict::Year, "a year of birth; the setting earliest merges the oldest")
    } else if profile.filled == 0 && (title.has(&[Sense::Date]) || title.has_word(&["dob"])) {
        DATE
    } else {
        (Verdict::Drop, "a detail of someone's birth")
    }
}

/// Whether a bare `name` is that of a drug, a product or the like.
fn is_about_things(title: &Title, table: &Title) -> bool {
    let words = title.context.last().unwrap_or(&table.words);
    any_of(words, &[Sense::Thing, Sense::Code]) && !any_of(words, &PEOPLE)
}

/// The values alone, where the name says nothing.
fn without_name(profile: &Profile) -> Ruling {
    let is_repetitive = 3 * profile.distinct() <= profile.filled;
    let is_fraction =
        |value: &str| !looks::is_digits(value.trim_start_matches('-')) && !shapes::is_damaged_id(value.as_bytes());
    if profile.filled == 0 {
        (Verdict::Undecided, "it is empty, and its name says nothing")
    } else if profile.mostly(looks::is_prose) && !is_repetitive {
        FREE_TEXT
    } else if profile.mostly(looks::is_coordinate) {
        (Verdict::Undecided, "may be coordinates")
    } else if profile.mostly(shapes::is_phone) {
        PHONE
    } else if profile.always(looks::is_number)
        && profile.mostly(is_fraction)
        && profile.always(|value| whole_digits(value) <= 4)
    {
        MEASURE
    } else if is_repetitive && profile.distinct() <= 12 && profile.always(|value| value.len() <= 2) {
        CODE
    } else {
        (Verdict::Undecided, "neither its name nor its values say what it is")
    }
}

/// A description is as harmless as the code that it spells out, and as telling as the reference that it names.
fn as_label(columns: &[JudgedColumn<'_>], index: usize, has_paths: bool) -> Option<Ruling> {
    let column = &columns[index];
    let is_open = column.verdict == Verdict::Undecided || column.reason == FREE_TEXT.1;
    if column.title.head() != Some(Sense::Label) || column.title.has(&[Sense::FreeText]) || !is_open {
        return None;
    }
    let is_code = |other: &&JudgedColumn<'_>| other.reason == CODE.1;
    // Each code has about one description, which free text beside a code does not.
    let spells_out = |code: &JudgedColumn<'_>| 2 * column.profile().distinct() <= 3 * code.profile().distinct();
    let neighbours: Vec<_> = match column.surveyed.name.rsplit_once('.').filter(|_| has_paths) {
        Some((object, _)) => {
            let is_beside =
                |field: &str| !field.contains('.') || field.starts_with("coding.") || field.starts_with("identifier.");
            let in_object = columns.iter().filter(|other| is_below(&other.surveyed.name, object));
            in_object.filter(|other| other.surveyed.name.get(object.len() + 1..).is_some_and(is_beside)).collect()
        }
        None => columns[index.saturating_sub(2)..columns.len().min(index + 2)].iter().collect(),
    };
    if has_paths && !column.title.context.is_empty() && neighbours.iter().any(|other| other.is_hashed()) {
        return Some((Verdict::Drop, "names what a reference points to"));
    }
    let is_about_codes =
        |code: &&JudgedColumn<'_>| code.title.has(&[Sense::Thing]) || code.title.has_word(&["code", "cd", "concept"]);
    neighbours
        .into_iter()
        .filter(is_code)
        .filter(is_about_codes)
        .any(spells_out)
        .then_some((Verdict::Keep, "the words for a code"))
}

/// Why a verdict that the name or most values gave cannot stand.
fn doubt(column: &JudgedColumn<'_>) -> Option<&'static str> {
    let profile = column.profile();
    let has_dates = || {
        profile.most_dates() > 0
            && profile
                .values()
                .any(|value| value.len() >= 8 && !looks::is_digits(value) && crate::dates::is_date(value))
    };
    match column.verdict {
        Verdict::Keep if profile.alarming > 0 => {
            Some("some values look like an address, a number or a key of someone's")
        }
        Verdict::Keep if profile.without_text > 0 => Some("its values cannot be looked at"),
        Verdict::Keep if has_dates() => Some("some values look like dates"),
        Verdict::Hash(_) | Verdict::Reference if 2 * profile.unhashable > profile.filled => {
            Some("is named like an identifier, but its values have no agreed text")
        }
        _ => None,
    }
}

fn is_year(value: &str) -> bool {
    value.parse().is_ok_and(|year: u16| (1800..2200).contains(&year)) && value.len() == 4
}

fn whole_digits(number: &str) -> usize {
    number.trim_start_matches(['-', '+']).bytes().take_while(u8::is_ascii_digit).count()
}

fn is_small(profile: &Profile) -> bool {
    profile.values().all(|value| whole_digits(value) <= 2 && value.len() <= 5)
}

/// One word with a digit in it, as most keys are.
fn is_token(value: &str) -> bool {
    !value.contains(' ') && value.contains(|c: char| c.is_ascii_digit())
}

/// Long numbers or tokens that hardly ever repeat.
fn is_serial(profile: &Profile) -> bool {
    profile.filled >= 20
        && profile.is_unique()
        && profile.mostly(|value| value.len() >= 6 && is_token(value) && !value.contains('.'))
}
