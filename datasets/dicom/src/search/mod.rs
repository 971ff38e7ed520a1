//! Finds the values that a run erases from a file in the text that it keeps.

mod dates;
mod folded;
mod terms;

use dates::Day;
use dicom_core::VR;
use folded::{Edge, Folded, readings};

use crate::values;

/// A shorter word or number would match by chance.
const SHORTEST_WORD: usize = 3;
const SHORTEST_NUMBER: usize = 4;
/// From this length on, a value is found however it is punctuated, and a name inside a longer word.
const DISTINCT: usize = 6;
/// From this length on, an ID is found inside a longer number.
const DISTINCT_NUMBER: usize = 7;
/// A shorter word of an institution's name, or run of letters in binary data, says too little.
const SHORTEST_PART: usize = 5;

/// How surely a value identifies someone. A search looks for one rank and those above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// A name or ID that is also a term of the trade, such as Head.
    Term,
    /// Staff, places, devices and orders.
    Other,
    /// A word of the patient's name, an ID of the patient, a date or a UID.
    Patient,
    /// The patient's full name, or a long ID.
    Certain,
}

/// What an erased value is, which decides the forms in which it is sought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Identifier {
    PatientName,
    PatientId,
    StaffName,
    Institution,
    Address,
    Date,
    Uid,
    Other,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Sought {
    text: Vec<u8>,
    rank: Rank,
    has_gaps: bool,
    /// Whether it counts inside a longer word or number.
    anywhere: bool,
}

/// The erased values of one file, while they are gathered.
#[derive(Default)]
pub struct Gathering(Erased);

impl Gathering {
    /// Adds each value of an element. `charset` is the Specific Character Set.
    pub fn add(&mut self, identifier: Identifier, value: &[u8], charset: &[u8]) {
        for text in readings(value, charset) {
            for one in values::each(&text).filter(|one| !one.is_empty()) {
                self.add_one(identifier, one);
            }
        }
    }

    pub fn finish(self) -> Erased {
        let mut erased = self.0;
        erased.sought.sort_unstable();
        erased.sought.dedup();
        for sought in &erased.sought {
            erased.beginnings[usize::from(sought.text[0] % 32)] |= 1 << (sought.text[1] % 32);
        }
        erased.days.sort_unstable();
        erased.days.dedup();
        erased
    }

    fn add_one(&mut self, identifier: Identifier, value: &[u8]) {
        match identifier {
            Identifier::PatientName => self.add_name(value, Rank::Patient, Rank::Certain),
            Identifier::StaffName => self.add_name(value, Rank::Other, Rank::Other),
            Identifier::PatientId => self.add_id(value, Rank::Patient),
            Identifier::Other => self.add_id(value, Rank::Other),
            Identifier::Institution => {
                self.add_id(value, Rank::Other);
                for word in folded::words(value).filter(|word| word.len() >= SHORTEST_PART || is_acronym(word)) {
                    self.add_unless_term(word);
                }
            }
            Identifier::Address => {
                for line in value.split(|byte| b",;^\r\n".contains(byte)).filter(|line| line.len() >= SHORTEST_PART) {
                    self.add_unless_term(line);
                }
            }
            Identifier::Date => self.0.days.extend(Day::of_value(value)),
            Identifier::Uid => {
                let text: Vec<u8> = value.iter().copied().filter(u8::is_ascii_alphanumeric).collect();
                if text.len() >= DISTINCT {
                    self.0.sought.push(Sought { text, rank: Rank::Patient, has_gaps: true, anywhere: false });
                }
            }
        }
    }

    fn add_name(&mut self, name: &[u8], word_rank: Rank, full_rank: Rank) {
        // Its alphabetic, ideographic and phonetic forms.
        for form in name.split(|&byte| byte == b'=') {
            let words: Vec<&[u8]> = folded::words(form).filter(|word| !terms::is_filler(word)).collect();
            for word in &words {
                self.push(Folded::new(word), word_rank, DISTINCT);
            }
            if let [family @ [_, _, ..], given @ [_, _, ..], ..] = words[..] {
                for pair in [[family, given], [given, family]] {
                    self.push(Folded::new(&pair.join(&b' ')), full_rank, DISTINCT);
                }
            }
            // O'Neil and Van Dam are also written as one word.
            for part in form.split(|&byte| byte == b'^').filter(|part| folded::words(part).count() > 1) {
                self.push(Folded::new(part), word_rank, DISTINCT);
            }
        }
    }

    fn add_id(&mut self, id: &[u8], rank: Rank) {
        let folded = Folded::new(id);
        if rank == Rank::Other && terms::is_term(&folded.text) {
            return;
        }
        let is_long = folded.text.len() >= DISTINCT && folded.text.iter().any(u8::is_ascii_digit);
        let rank = if rank == Rank::Patient && is_long { Rank::Certain } else { rank };
        // People leave out the prefix and the leading zeros of MRN004471902.
        for number in folded.tokens().filter(|token| token[0].is_ascii_digit()) {
            let number = &number[number.iter().take_while(|&&digit| digit == b'0').count()..];
            if number.len() >= DISTINCT && number.len() < folded.text.len() {
                self.push(Folded::new(number), rank.min(Rank::Patient), DISTINCT_NUMBER);
            }
        }
        self.push(folded, rank, if is_long { DISTINCT_NUMBER } else { usize::MAX });
    }

    fn add_unless_term(&mut self, text: &[u8]) {
        let folded = Folded::new(text);
        if !terms::is_term(&folded.text) {
            self.push(folded, Rank::Other, usize::MAX);
        }
    }

    fn push(&mut self, folded: Folded, rank: Rank, anywhere_from: usize) {
        let has_gaps = folded.has_gaps(0..folded.text.len());
        let text = folded.text;
        let shortest = if text.iter().all(u8::is_ascii_digit) { SHORTEST_NUMBER } else { SHORTEST_WORD };
        if text.len() >= shortest && !terms::is_filler(&text) && text.iter().any(|&byte| byte != b'0') {
            let rank = if terms::is_term(&text) { Rank::Term } else { rank };
            self.0.sought.push(Sought { anywhere: text.len() >= anywhere_from, text, rank, has_gaps });
        }
    }
}

fn is_acronym(word: &[u8]) -> bool {
    word.iter().all(u8::is_ascii_uppercase)
}

/// The erased values of one file.
#[derive(Default)]
pub struct Erased {
    /// Sorted, so that those with one beginning stand together.
    sought: Vec<Sought>,
    /// A bit for the first two bytes of each, which rules out most places at once.
    beginnings: [u32; 32],
    days: Vec<Day>,
}

impl Erased {
    /// Whether `text` holds an erased value of the rank `least` or above.
    pub fn are_in_text(&self, text: &[u8], charset: &[u8], least: Rank) -> bool {
        readings(text, charset).any(|text| {
            let folded = Folded::new(&text);
            let mut starts = folded.text.array_windows().enumerate().filter(|(_, pair)| self.may_start_with(**pair));
            starts.any(|(start, _)| self.starts_at(&folded, start, least))
                || least <= Rank::Patient && dates::mentions(&folded, &self.days)
        })
    }

    /// The `text` of an element with a dummy for each value that holds an erased one, if any does.
    pub fn replace_in(&self, text: &[u8], vr: VR, charset: &[u8], least: Rank) -> Option<Vec<u8>> {
        if !self.are_in_text(text, charset, least) {
            return None;
        }
        // A defined term stays whatever lies inside it, as SECONDARY does for a Mr Second.
        let is_defined = |value: &[u8]| least > Rank::Term && terms::is_term(value);
        let mentions = |value: &[u8]| !is_defined(value) && self.are_in_text(value, charset, least);
        let dummy = values::dummy(vr);
        let old = values::split(vr, text, charset);
        let new: Vec<&[u8]> = old.iter().map(|&value| if mentions(value) { dummy } else { value }).collect();
        let others: Vec<&[u8]> = new.iter().copied().filter(|value| !is_defined(value)).collect();
        // An erased value may also be spread over several.
        match self.are_in_text(&others.join(&b'\\'), charset, least) {
            true => Some(dummy.to_vec()),
            false => (new != old).then(|| new.join(&b'\\')),
        }
    }

    /// Whether one of these numbers is a long ID or a date. Shorter ones, and fractions, match by chance.
    pub fn are_among_numbers(&self, numbers: &[u8]) -> bool {
        let is_long = |number: &&[u8]| number.len() >= DISTINCT_NUMBER && number.iter().all(u8::is_ascii_digit);
        values::each(numbers).filter(is_long).any(|number| self.are_in_text(number, &[], Rank::Patient))
    }

    /// Whether bytes of an unknown format hold an erased value as text, in one or two bytes a character.
    pub fn are_in_bytes(&self, bytes: &[u8], charset: &[u8]) -> bool {
        let has_mention = |bytes: &[u8]| {
            let runs = bytes.split(|byte| byte.is_ascii_control());
            // Among other bytes, a short run of letters is chance.
            let mut texts = runs.filter(|run| run.len() >= SHORTEST_PART || run.len() + 1 >= bytes.len());
            texts.any(|text| self.are_in_text(text, charset, Rank::Other))
        };
        has_mention(bytes) || has_mention(&bytes.iter().copied().filter(|&byte| byte != 0).collect::<Vec<_>>())
    }

    fn may_start_with(&self, [first, second]: [u8; 2]) -> bool {
        self.beginnings[usize::from(first % 32)] & 1 << (second % 32) != 0
    }

    fn starts_at(&self, folded: &Folded, start: usize, least: Rank) -> bool {
        let mut candidates = &self.sought[..];
        for (index, &byte) in folded.text[start..].iter().enumerate() {
            candidates = &candidates[candidates.partition_point(|sought| sought.text[index] < byte)..];
            candidates = &candidates[..candidates.partition_point(|sought| sought.text[index] == byte)];
            let (whole, longer) = candidates.split_at(candidates.partition_point(|one| one.text.len() == index + 1));
            if whole.iter().any(|sought| sought.rank >= least && sought.counts_at(folded, start)) {
                return true;
            }
            if longer.is_empty() {
                break;
            }
            candidates = longer;
        }
        false
    }
}

impl Sought {
    /// Its letters stand at `start`. Whether that is more than chance.
    fn counts_at(&self, folded: &Folded, start: usize) -> bool {
        let end = start + self.text.len();
        let stands_alone = folded.edges[start] != Edge::Joined && folded.edges[end] != Edge::Joined;
        match folded.has_gaps(start..end) {
            true => stands_alone && (self.has_gaps || self.text.len() >= DISTINCT),
            false => stands_alone || self.anywhere,
        }
    }
}
