//! Shifting and coarsening dates.

use jiff::civil::date;

use super::{KEEP, apply, with_rules};
use crate::support::formulas::date_shift;
use crate::support::{Text, hashed};

const SHIFT: &str = r#"{ action = "shift-date", person = "id" }"#;

#[test]
fn shifts_keep_the_spelling_and_the_time() {
    let (day_first, month_first) = (r#", order = "day-first""#, r#", order = "month-first""#);
    for (spelling, order) in [
        ("%Y-%m-%d", ""),
        ("%Y/%m/%d %H:%M", ""),
        ("%Y-%m-%dT%H:%M:%S.123+02:00", ""),
        ("%Y%m%d", ""),
        ("%Y%m%d%H%M%S", ""),
        ("%d.%m.%Y", day_first),
        ("%m/%d/%Y %I:%M %p", month_first),
        ("%-m/%-d/%Y", month_first),
        ("%d/%m/%y", day_first),
        ("%d-%b-%Y", ""),
        ("%d%^b%Y:%H:%M:%S", ""),
        ("%B %-d, %Y", ""),
    ] {
        let (mut data, mut expected) = (String::from("id;seen\n"), String::from("seen\n"));
        for number in 0..20 {
            let (person, when) = (format!(" P{number} "), date(2023, 1 + number % 4, 1 + number).at(14, 5, 9, 0));
            data += &format!("{person};{}\n", when.strftime(spelling));
            expected += &format!("{}\n", (when + date_shift(&person, 500)).strftime(spelling));
        }
        let rules = format!("id = 'drop'\nseen = {{ action = 'shift-date', person = 'id', range = 500{order} }}");
        assert_eq!(apply(&with_rules(KEEP, &rules), data).succeeds().stdout, expected);
    }
}

#[test]
fn a_date_with_no_person_is_removed_and_steps_settle_the_person() {
    let run = |steps: &str| {
        let id = "id = { action = 'pseudonymize', steps = 'ssn' }";
        let folder = with_rules(KEEP, &format!("{id}\nseen = {{ action = 'shift-date', person = 'id'{steps} }}"));
        apply(&folder, "id,seen\n,2024-01-01\n1-2,2024-01-01\n").succeeds()
    };
    let done = run(", steps = 'ssn'");
    assert_eq!(done.stdout, format!("id,seen\n,\n{},{}\n", hashed("12"), date(2024, 1, 1) + date_shift("12", 365)));
    done.stderr.has("names no person: 1").lacks("as it is spelled");
    run("").stderr.has("as it is spelled");
}

#[test]
fn dates_that_are_refused() {
    for (date, action, cause) in [
        ("01/02/2024", SHIFT, r#"order = "day-first""#),
        ("05/05/2024", SHIFT, r#"order = "day-first""#),
        ("01/02/2024", "'month'", r#"order = "day-first""#),
        ("13/02/2024", "{ action = 'month', order = 'month-first' }", "not a date"),
        ("2023-02-29", "'year'", "not a date"),
        ("01-Feb-80", "'year'", "century"),
        ("2024-01-01 planted", SHIFT, "not a date"),
        ("2024-01-01 - 2024-01-05", SHIFT, "not a date"),
    ] {
        let message = apply(&with_rules(KEEP, &format!("seen = {action}")), format!("id,seen\n1,{date}\n")).refusal();
        message.has(r#"line 2, column "seen""#).has(cause).lacks(date);
    }
}

#[test]
fn placeholders_are_not_shifted_and_are_counted() {
    let placeholders = [
        "1900-01-01",
        "9999-12-31",
        "9999-12-31 23:59:59.997",
        "0001-01-01T00:00:00",
        "1753-01-01",
        "1899-12-30",
        "12/31/9999",
        "01/01/1900",
        "0000-00-00",
        "0000-00-00 00:00:00",
        "1900-01-00",
        "99991231",
        "2099-12-31",
        "31-Dec-4712",
        "2222-02-22",
        "1970-01-01T00:00:00Z",
        "1970-01-01 00:00:00",
        "1969-12-31T19:00:00-05:00",
        "1970-01-01T01:00:00.000+01:00",
    ];
    let folder =
        with_rules(KEEP, "id = 'drop'\nseen = { action = 'shift-date', person = 'id', placeholders = ['2222-02-22'] }");
    let rows: String = placeholders.iter().enumerate().map(|(person, date)| format!("P{person},{date}\n")).collect();
    let run = apply(&folder, format!("id,seen\n{rows}A,1900-01-02\n")).succeeds();
    assert_eq!(run.stdout, format!("seen\n{}\n{}\n", placeholders.join("\n"), date(1900, 1, 2) + date_shift("A", 365)));
    run.stderr.has("placeholder dates, which stay as they are: 19");
    for (year, time) in [(1970, "T00:00:00-05:00"), (1970, " 09:30"), (2150, "")] {
        let shifted = date(year, 1, 1) + date_shift("A", 365);
        assert_eq!(
            apply(&folder, format!("id,seen\nA,{year}-01-01{time}\n")).succeeds().stdout,
            format!("seen\n{shifted}{time}\n")
        );
    }
    apply(&folder, "id,seen\nA,0000-00-00 Planted\n").refusal().has("line 2").lacks("Planted");
}

#[test]
fn a_date_that_may_be_a_placeholder_is_warned_of() {
    let folder = with_rules(KEEP, &format!("id = 'drop'\nseen = {SHIFT}"));
    let run = |row: fn(i32) -> String| {
        apply(&folder, format!("id,seen\n{}", (0..100).map(row).collect::<String>())).succeeds().stderr
    };
    let common = run(|number| format!("P{number},{}-07-04\n", if number % 4 == 0 { 2050 } else { 1910 + number }));
    common.has("one date is far too common, in at least 25 rows").lacks("2050");
    run(|number| format!("P{},{}-07-04\n", number.min(50), 1910 + number.min(50))).lacks("warning");
    run(|number| format!("P{number},{}-01-01\n", 1961 + number)).has("Unix, SAS or Stata count, which were shifted: 1");
}

#[test]
fn year_and_month_take_partial_dates() {
    let folder = with_rules(KEEP, "a = 'year'\nb = 'month'\nc = { action = 'year', earliest = 1981 }");
    for (written, month) in [
        ("1980", "1980"),
        ("1980-03", "1980-03"),
        ("03/1980", "1980-03"),
        ("Mar 1980", "1980-03"),
        ("1980-03-00", "1980-03"),
    ] {
        let found = apply(&folder, format!("a,b,c\n{written},{written},{written}\n")).succeeds().stdout;
        assert_eq!(found, format!("a,b,c\n1980,{month},1981\n"));
    }
    apply(&folder, "a,b,c\n1980-13,,\n").refusal().has("on_invalid");
}

#[test]
fn a_setting_gives_two_digit_years_their_century() {
    let data = "dob\n10/23/64\n10/23/29\n10/23/30\n";
    apply(&with_rules(KEEP, "dob = 'year'"), "dob\n10/23/64\n").refusal().has("two_digit_years_from");
    let folder = with_rules(KEEP, "dob = { action = 'year', two_digit_years_from = 1930 }");
    assert_eq!(apply(&folder, data).succeeds().stdout, "dob\n1964\n2029\n1930\n");
}
