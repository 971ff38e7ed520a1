//! Everything that the search knows a partner to do to a value, with how likely each is.

use std::num::NonZeroU16;

use unicode_normalization::UnicodeNormalization;

use super::column::Distinct;
use super::edit::{self, Edit};
use crate::explain::change::Rarity;
use crate::explain::difference::{Difference, Kind};
use crate::explain::message_changes;
use crate::explain::step::Step as ByteStep;
use crate::{DateOrder, Step, Steps};

const COMMON: usize = Rarity::Common as usize;
const UNUSUAL: usize = Rarity::Unusual as usize;
const RARE: usize = Rarity::Rare as usize;
const REMOTE: usize = Rarity::Remote as usize;
/// One of many alike, such as one country code among all.
const ONE_OF_MANY: usize = REMOTE + 2;

/// The order in which edits are made. A treatment has at most one of each stage.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    /// The steps that the question names.
    Given,
    Unwrapping,
    UnicodeForm,
    Accents,
    Characters,
    Squeezing,
    Trimming,
    Spelling,
    Date,
    Case,
    Shortening,
    Framing,
    Ending,
    CharacterSet,
}

pub(super) struct Variation {
    pub stage: Stage,
    /// Each unit halves the sample on which it is tried.
    pub cost: usize,
    pub edit: Edit,
    /// The given steps are no difference.
    pub difference: Option<Difference>,
}

const DATE_PATTERNS: [(usize, &[&str]); 3] = [
    (COMMON, &["YYYYMMDD", "MM/DD/YYYY", "DD/MM/YYYY", "YYYY-MM-DD 00:00:00"]),
    (UNUSUAL, &["M/D/YYYY", "D/M/YYYY", "DD.MM.YYYY", "DD-MM-YYYY", "MM-DD-YYYY", "YYYY/MM/DD", "YYYY-MM-DDT00:00:00"]),
    (
        REMOTE,
        &[
            "MMDDYYYY",
            "DDMMYYYY",
            "YYMMDD",
            "MM/DD/YY",
            "M/D/YY",
            "DD/MM/YY",
            "DD.MM.YY",
            "D.M.YYYY",
            "YYYY.MM.DD",
            "YYYY-M-D",
            "DDMONYYYY",
            "DD-MON-YYYY",
            "DD-MON-YY",
            "DD-Mon-YYYY",
            "DD Mon YYYY",
            "D Mon YYYY",
            "Mon D, YYYY",
            "Mon DD, YYYY",
            "YYYY-MM-DD 00:00:00.000",
            "YYYY-MM-DDT00:00:00Z",
            "YYYY-MM-DDT00:00:00.000Z",
            "MM/DD/YYYY 00:00:00",
            "DD/MM/YYYY 00:00:00",
            "DD.MM.YYYY 00:00:00",
            "M/D/YYYY 12:00:00 AM",
        ],
    ),
];

const COUNTRY_CODES: [u16; 50] = [
    1, 7, 20, 27, 30, 31, 32, 33, 34, 36, 39, 40, 41, 43, 44, 45, 46, 47, 48, 49, 51, 52, 54, 55, 56, 57, 60, 61, 62,
    63, 64, 65, 66, 81, 82, 84, 86, 90, 91, 92, 234, 254, 351, 353, 358, 380, 420, 852, 971, 972,
];

/// The variations that could matter to `mine`, in the order of their stages.
pub(super) fn all(mine: &Distinct, given: &Steps, domain: Option<&str>) -> Vec<Variation> {
    let probe: Vec<&str> = mine.probe().filter_map(|value| str::from_utf8(value).ok()).collect();
    let mut list = List(Vec::new());
    if !given.is_empty() {
        list.0.push(Variation { stage: Stage::Given, cost: 0, edit: Edit::Ours(given.clone()), difference: None });
    }
    list.characters();
    list.numbers(&probe);
    list.telephone_numbers(&probe);
    list.dates(&probe);
    list.cases();
    list.lengths();
    list.frames(domain);
    list.character_sets();
    list.0.sort_by_key(|variation| variation.stage);
    list.0
}

struct List(Vec<Variation>);

impl List {
    fn add(&mut self, stage: Stage, cost: usize, code: &'static str, words: &str, edit: Edit) {
        self.0.push(Variation { stage, cost, edit, difference: Some(Difference::new(Kind::Message, code, words)) });
    }

    fn ours(&mut self, stage: Stage, cost: usize, step: Step, words: &str) {
        self.add(stage, cost, step.name(), words, Edit::Ours(Steps::from_iter([step])));
    }

    fn characters(&mut self) {
        use Stage::{Accents, Characters, Squeezing, Trimming, UnicodeForm, Unwrapping};
        self.ours(Unwrapping, COMMON, Step::Unwrap, "Their values lack the guard that a spreadsheet put on yours.");
        self.ours(Unwrapping, COMMON, Step::ReferenceId, "They hash only the id in a FHIR reference.");
        self.ours(UnicodeForm, UNUSUAL, Step::Nfc, "They compose accents (Unicode NFC).");
        self.ours(UnicodeForm, RARE, Step::Nfkc, "They compose accents and unify look-alikes (Unicode NFKC).");
        let decompose = Edit::Text(|text| Some(text.nfd().collect()));
        self.add(UnicodeForm, RARE, "nfd", "They decompose accents (Unicode NFD).", decompose);
        self.ours(Accents, COMMON, Step::StripAccents, "They remove accents.");
        self.ours(Characters, COMMON, Step::StripPunctuation, "They remove punctuation.");
        self.ours(Characters, UNUSUAL, Step::Digits, "They keep only the digits.");
        self.ours(Characters, UNUSUAL, Step::Letters, "They keep only the letters.");
        let unhyphenate = Edit::Text(|text| Some(text.replace('-', "")));
        self.add(Characters, RARE, "strip-hyphens", "They remove hyphens, and no other punctuation.", unhyphenate);
        let only_ascii = Edit::Text(|text| Some(text.replace(|c: char| !c.is_ascii_alphanumeric(), "")));
        self.add(Characters, REMOTE, "ascii-only", "They keep only the letters A to Z and the digits.", only_ascii);
        self.ours(Squeezing, COMMON, Step::Squeeze, "They turn each run of spaces into one.");
        self.ours(Trimming, COMMON, Step::Trim, "They remove white space around the value.");
        self.ours(Trimming, UNUSUAL, Step::StripSpaces, "They remove all white space.");
        let trim_end = Edit::Text(|text| Some(text.trim_end_matches(' ').into()));
        self.add(Trimming, RARE, "trim-end", "They remove only the spaces at the end, as SQL's RTRIM does.", trim_end);
        let trim_spaces = Edit::Text(|text| Some(text.trim_matches(' ').into()));
        self.add(Trimming, REMOTE, "trim-spaces", "They trim spaces but no tabs, as SQL's TRIM does.", trim_spaces);
    }

    fn numbers(&mut self, probe: &[&str]) {
        use Stage::Spelling;
        self.ours(Spelling, COMMON, Step::Number, "They hash the value as a number, with no leading zeros and no .0.");
        let words = "They write a whole number with .0, as pandas does in a column with gaps.";
        self.add(Spelling, COMMON, "float", words, Edit::Text(edit::as_float));
        let unpad = Edit::Text(|text| Some(text.trim_start_matches('0').into()));
        self.add(Spelling, RARE, "lost-zeros", "They drop leading zeros, also before letters.", unpad);
        self.add(Spelling, UNUSUAL, "ssn-hyphens", "They write nine digits as NNN-NN-NNNN.", Edit::Text(edit::as_ssn));
        let numbers = probe.iter().map(|text| text.trim().trim_end_matches(".0")).filter(|text| edit::is_digits(text));
        let widest = numbers.map(str::len).max().unwrap_or(0);
        for width in 2..=20 {
            let cost = match width {
                _ if width == widest => COMMON,
                6..=10 => UNUSUAL,
                _ => RARE,
            };
            let words = format!("They pad a number with zeros to {width} digits.");
            self.add(Spelling, cost, "padded-zeros", &words, Edit::PadWithZeros(width));
        }
    }

    fn telephone_numbers(&mut self, probe: &[&str]) {
        let could_be_one = |text: &&str| {
            let digits = text.bytes().filter(u8::is_ascii_digit).count();
            (7..=15).contains(&digits) && !text.starts_with(char::is_alphabetic)
        };
        if !probe.iter().any(could_be_one) {
            return;
        }
        for code in COUNTRY_CODES.into_iter().filter_map(NonZeroU16::new) {
            let cost = if matches!(code.get(), 1 | 44) { RARE } else { ONE_OF_MANY };
            let words = format!("They write a telephone number as + and digits, with {code} as the country code.");
            self.ours(Stage::Spelling, cost, Step::Phone(code), &words);
        }
    }

    fn dates(&mut self, probe: &[&str]) {
        use DateOrder::{DayFirst, MonthFirst};
        let [day_first, month_first] =
            [DayFirst, MonthFirst].map(|order| probe.iter().map(|text| edit::date_in(text, order)).collect::<Vec<_>>());
        let count = |dates: &[Option<_>]| dates.iter().flatten().count();
        // Some numbers of eight digits are dates by chance.
        if 4 * count(&day_first).max(count(&month_first)) <= probe.len() {
            return;
        }
        let orders: &[_] = if day_first == month_first {
            &[(DayFirst, Step::Date, "")]
        } else {
            &[
                (DayFirst, Step::DateDayFirst, ", with your day taken to come first"),
                (MonthFirst, Step::DateMonthFirst, ", with your month taken to come first"),
            ]
        };
        for &(order, step, reading) in orders {
            self.ours(Stage::Date, COMMON, step, &format!("They write a date as YYYY-MM-DD{reading}."));
            for (cost, patterns) in DATE_PATTERNS {
                for pattern in patterns {
                    let words = format!("They write a date as {pattern}{reading}.");
                    self.add(Stage::Date, cost, "date-spelling", &words, Edit::Date(order, pattern));
                }
            }
        }
    }

    fn cases(&mut self) {
        self.ours(Stage::Case, COMMON, Step::Upper, "They upper-case the value.");
        self.ours(Stage::Case, COMMON, Step::Lower, "They lower-case the value.");
        let mut add = |cost, code, words, edit| self.add(Stage::Case, cost, code, words, Edit::Text(edit));
        let words = "They upper-case one letter for one, as C# and most SQL databases do, so ß does not become SS.";
        add(UNUSUAL, "simple-upper", words, |text| Some(text.chars().map(edit::simple_upper).collect()));
        let words = "They upper-case as C#'s ToUpperInvariant does, which leaves ß and ı as they are.";
        add(RARE, "simple-upper", words, |text| {
            Some(text.chars().map(|c| if c == 'ı' { c } else { edit::simple_upper(c) }).collect())
        });
        let words = "They upper-case only a to z, as SQLite and SQL in the C locale do.";
        add(UNUSUAL, "ascii-upper", words, |text| Some(text.to_ascii_uppercase()));
        add(REMOTE, "turkish-upper", "They upper-case in a Turkish locale, where i becomes İ.", |text| {
            Some(text.chars().map(|c| if c == 'i' { 'İ' } else { edit::simple_upper(c) }).collect())
        });
        let words = "They lower-case one letter for one, as C# and most SQL databases do, with no final sigma.";
        add(RARE, "simple-lower", words, |text| Some(text.chars().map(edit::simple_lower).collect()));
        let words = "They lower-case only A to Z, as SQLite and SQL in the C locale do.";
        add(RARE, "ascii-lower", words, |text| Some(text.to_ascii_lowercase()));
        add(RARE, "title-case", "They begin each word with a capital, and lower-case the rest.", |text| {
            Some(edit::title_case(text, |before| !before.is_alphabetic()))
        });
    }

    fn lengths(&mut self) {
        for count in (1..=20).filter_map(NonZeroU16::new) {
            let cost = if count.get() <= 10 { REMOTE } else { ONE_OF_MANY };
            let words = format!("They keep no more than the first {count} of the value's characters.");
            self.ours(Stage::Shortening, cost, Step::First(count), &words);
        }
        for width in [8, 10, 12, 15, 16, 20, 25, 30, 32, 40, 50] {
            let words = format!("They pad the value with spaces to {width} characters, as a CHAR column does.");
            self.add(Stage::Framing, ONE_OF_MANY, "padded-spaces", &words, Edit::PadWithSpaces(width));
        }
    }

    fn frames(&mut self, domain: Option<&str>) {
        let mut frame = |stage, cost, code, words: &str, before: &str, after: &str| {
            self.add(stage, cost, code, words, Edit::Bytes(vec![ByteStep::Frame(vec![before.into(), after.into()])]));
        };
        frame(Stage::Framing, REMOTE, "stray-space", "Their value starts with a space.", " ", "");
        frame(Stage::Framing, REMOTE, "stray-space", "Their value ends in a space.", "", " ");
        frame(Stage::Framing, REMOTE, "quoted", "They hash the value with double quotes around it.", "\"", "\"");
        for lead in domain.iter().flat_map(|domain| [":", "|", ""].map(|mark| format!("{domain}{mark}"))) {
            let words = format!("They put {lead:?} in front of the value.");
            frame(Stage::Framing, RARE, "domain-in-value", &words, &lead, "");
        }
        for (cost, what, ending) in [
            (COMMON, "a newline at its end, as echo adds", "\n"),
            (RARE, "CRLF at its end", "\r\n"),
            (RARE, "a carriage return at its end, left over from a Windows file", "\r"),
        ] {
            frame(Stage::Ending, cost, "final-newline", &format!("They hash the value with {what}."), "", ending);
        }
    }

    fn character_sets(&mut self) {
        let stage = Stage::CharacterSet;
        self.0.extend(message_changes::character_sets().changes.into_iter().map(|change| Variation {
            stage,
            cost: change.rarity as usize,
            edit: Edit::Bytes(change.steps),
            difference: Some(change.difference.of_values()),
        }));
        let words = "They encode the value as Windows-1252, as SQL Server's varchar does.";
        self.add(stage, RARE, "windows-1252", words, Edit::Encode(edit::windows_1252));
        let words = "They encode the value as UTF-16LE behind a byte-order mark (Python's utf-16).";
        self.add(stage, REMOTE, "utf-16", words, Edit::Bytes(vec![ByteStep::Utf16, ByteStep::prepend([0xFF, 0xFE])]));
        self.add(stage, REMOTE, "utf-16", "They encode the value as UTF-16BE.", Edit::Encode(edit::utf16_big_endian));
        let words = "They encode the value as UTF-16BE behind a byte-order mark (Java's UTF-16).";
        self.add(
            stage,
            REMOTE,
            "utf-16",
            words,
            Edit::Encode(|text| edit::utf16_big_endian(&format!("\u{FEFF}{text}"))),
        );
    }
}
