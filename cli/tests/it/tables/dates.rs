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
