//! What the words in a column's name say of it.

use std::collections::HashMap;
use std::sync::LazyLock;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sense {
    /// Marks a key: `id`, `number`.
    Id,
    /// A document or an account that belongs to one person.
    Credential,
    Ssn,
    Email,
    Phone,
    /// Whom a study's rows are about.
    Subject,
    /// Whom the rows may be about, where there is no subject.
    Party,
    /// Someone else who appears in a row.
    Role,
    /// An event, a place or an organization that has a key of its own.
    Entity,
    Name,
    /// A part of a person's name: `first`, `maiden`.
    NamePart,
    /// An address or a part of one that is smaller than a state.
    Address,
    Zip,
    Coordinate,
    /// What no recipient needs and anyone can be known by: a photo, a password.
    Secret,
    FreeText,
    /// The words for a code: `description`, `display`.
    Label,
    Date,
    /// `year`, `month` and `day`, which may be parts of a date or units.
    Calendar,
    Birth,
    Age,
    /// Says that a column holds codes, and makes `…_id` a code too.
    Code,
    /// What a vocabulary names: a drug, a diagnosis, a product.
    Thing,
    Measure,
    /// Says nothing by itself: `source`, `value`.
    Filler,
    /// Known only so that it is not taken apart: `valid` does not end in `id`.
    Other,
}

const WORDS: [(Sense, &str); 26] = [
    (
        Sense::Id,
        "id ids identifier uid uuid guid oid key pk fk ref reference no nr num number nbr nummer numero token hash",
    ),
    (
        Sense::Credential,
        "mrn passport license licence drivers driver account acct iban card pan npi dea udi serial lot vin plate imei mac ip \
         nhs nino ein tin cpf dni nif bsn aadhaar policy badge username login handle barcode accession medicare hrf",
    ),
    (Sense::Ssn, "ssn ssid socsec socialsecurity"),
    (Sense::Email, "email mail"),
    (Sense::Phone, "phone telephone tel telefon telefono mobile cell cellphone fax pager msisdn telecom"),
    (
        Sense::Subject,
        "patient person subject pat pt subj usubj participant respondent individual bene beneficiary paciente",
    ),
    (
        Sense::Party,
        "member customer cust client user student employee emp subscriber resident donor case applicant people kunde kunden",
    ),
    (
        Sense::Role,
        "provider prov practitioner physician doctor nurse surgeon clinician caregiver prescriber attending referrer author owner \
         manager supervisor boss reports assignee staff teacher agent rep mother father parent child spouse partner guardian kin contact recipient sender \
         requester performer recorder holder guarantor employer by",
    ),
    (
        Sense::Entity,
        "encounter visit admission hadm stay episode appointment claim order invoice transaction session specimen sample \
         organization organisation org facility hospital clinic site location company school payer plan sponsor insurance \
         household record rec response event",
    ),
    (Sense::Name, "name names nom nombre naam nome"),
    (
        Sense::NamePart,
        "first last middle given family maiden surname forename nickname alias initials fname lname mname vorname nachname \
         prenom apellido",
    ),
    (
        Sense::Address,
        "address addr street city town suburb village county district borough neighborhood neighbourhood birthplace residence \
         postal postcode tract apartment apt house plz adresse strasse straße ort ville rue direccion ciudad geohash prefix suffix",
    ),
    (Sense::Zip, "zip zipcode"),
    (Sense::Coordinate, "lat latitude lon lng longitude coordinate coord coords gps geo easting northing"),
    (Sense::Secret, "password passwd secret photo picture avatar signature fingerprint cvv pin"),
    (
        Sense::FreeText,
        "note notes comment comments remark remarks bemerkung memo narrative snippet message feedback div sig transcript",
    ),
    (Sense::Label, "description desc descr display text label title term synonym abbreviation"),
    (
        Sense::Date,
        "date datetime timestamp time dt dttm dtc ts start stop end at on epoch created updated modified dod datum fecha",
    ),
    (Sense::Calendar, "year yr month day"),
    (Sense::Birth, "birth born dob birthday yob geburt nacimiento naissance"),
    (Sense::Age, "age alter edad"),
    (
        Sense::Code,
        "code cd coding concept vocabulary domain class type kind category status system unit units uom version relationship \
         department schedule language currency country state region gender sex race ethnicity marital smoker smoking religion severity \
         criticality priority intent use mode method route modality modifier specialty speciality flag indicator profile \
         icd cpt hcpcs loinc snomed rxnorm ndc atc drg stage grade arm outcome disposition ownership qualifier operator \
         resourcetype",
    ),
    (
        Sense::Thing,
        "drug medication medicine vaccine ingredient dose diagnosis dx condition disease procedure measurement observation \
         test lab allergy reaction symptom cause reason device product item service cohort definition table field variable \
         bodysite anatomic course genre",
    ),
    (
        Sense::Measure,
        "amount cost costs price charge paid payment payments fee total sum balance outstanding revenue expenses income salary \
         coverage covered uncovered adjustments transfers copay coinsurance deductible discount tax count quantity qty size \
         dispenses refills supply utilization score rating rate ratio percent pct avg average mean min max low high range \
         weight height length bmi bp sbp dbp systolic diastolic glucose cholesterol creatinine result pressure pulse temperature level levels duration days months years hours minutes seconds \
         frequency period integer sequence seq rank offset numerator denominator gap unique bytes",
    ),
    (Sense::Filler, "source value as string raw orig original src detail details data info line p"),
    (
        Sense::Other,
        "valid invalid fluid acid lipid covid medicaid opioid steroid thyroid grid hybrid liquid solid rapid void avoid android \
         humid bid update candidate validate percentage average dosage usage image page package mileage storage message \
         capacity electricity velocity toxicity specificity estate lifetime runtime overtime monkey turkey preference \
         difference discount of is has url content",
    ),
];

static SENSES: LazyLock<HashMap<&str, Sense>> = LazyLock::new(|| {
    // A word that is listed twice has its first sense.
    WORDS.iter().rev().flat_map(|(sense, words)| words.split_whitespace().map(|word| (word, *sense))).collect()
});

/// The sense of a word in lower case, or of its singular.
pub fn sense(word: &str) -> Option<Sense> {
    SENSES.get(word).or_else(|| SENSES.get(word.strip_suffix('s').filter(|singular| singular.len() > 3)?)).copied()
}
