//! FHIR references.

use jiff::civil::date;

use super::{KEEP, apply, with_rules};
use crate::support::formulas::date_shift;
use crate::support::{Text, hashed};

#[test]
fn microsofts_published_vectors() {
    let folder = with_rules(KEEP, "r = 'reference'");
    let run = apply(&folder, "r\n#p1\nPatient/example\nurn:oid:1.2.3.4.5\n").env("ISOMAC_KEY", "123");
    assert_eq!(
        run.succeeds().stdout,
        "r\n#a10e6bee4fbeb6a7804153c25688dd4dd7b9c2a005417136026350fc33ac609f\n\
         Patient/698d54f0494528a759f19c8e87a9f99e75a5881b9267ee3926bcf62c992d84ba\n\
         urn:oid:0543fb50485f58a47073f51aad1677607aec031c2c83c25ee7b040ade95cfbcc\n"
    );
}

#[test]
fn only_the_id_changes_and_what_is_no_reference_is_hashed_whole() {
    let folder = with_rules(KEEP, "r = 'reference'");
    for form in ["https://example.org/fhir/Patient/{}/_history/2", "urn:uuid:{}", "Patient?identifier=urn:mrn|{}"] {
        let found = apply(&folder, format!("r\n{}\n#\n", form.replace("{}", "p1"))).succeeds().stdout;
        assert_eq!(found, format!("r\n{}\n#\n", form.replace("{}", &hashed("p1"))));
    }
    for whole in ["Lee/Ann", "Patient?name=Lee", "https://example.org/Patient/p1/Observation/o1"] {
        let run = apply(&folder, format!("r\n{whole}\n")).succeeds();
        assert_eq!(run.stdout, format!("r\n{}\n", hashed(whole)));
        run.stderr.has("not FHIR references, which were hashed whole: 1");
    }
}

#[test]
fn a_reference_names_the_same_person_as_an_id() {
    let rules = |action: &str, steps: &str| {
        with_rules(
            KEEP,
            &format!("who = '{action}'\nseen = {{ action = 'shift-date', person = 'who', steps = '{steps}' }}"),
        )
    };
    let data = "who,seen\nPatient/p1,2020-05-01\n";
    let run = apply(&rules("reference", "reference-id"), data).succeeds();
    assert_eq!(
        run.stdout,
        format!("who,seen\nPatient/{},{}\n", hashed("p1"), date(2020, 5, 1) + date_shift("p1", 365))
    );
    run.stderr.lacks("warning");
    apply(&rules("pseudonymize", ""), data)
        .succeeds()
        .stderr
        .has("the action reference")
        .has("steps = \"reference-id\"");
}
