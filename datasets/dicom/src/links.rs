//! The links file: which serial number stands for which invitation number.

use std::collections::{BTreeSet, HashMap};

use isomac::{ErrorCode, Result, Steps, trim};

use crate::Row;
use crate::refusal::{Reason, Refusable};

/// What the VR SH of Accession Number holds.
const VALID_SERIAL_LEN: usize = 16;
const MAX_SERIAL_LEN: usize = 64;

/// Invitation numbers and their serial numbers.
#[derive(Default)]
pub struct Links {
    /// Each invitation number's first line, and all its serial numbers.
    serials: HashMap<String, (u64, BTreeSet<String>)>,
    invitation_lengths: BTreeSet<usize>,
    /// For both sides of a match, since some systems save an accent apart from its letter.
    normalize: Steps,
    warnings: Vec<String>,
}

impl Links {
    /// Reads rows of an invitation number and a serial number. Further cells are ignored.
    pub fn from_rows(rows: impl IntoIterator<Item = Row>) -> Result<Self> {
        let mut links = Self { normalize: "nfc+trim".parse()?, ..Self::default() };
        let mut first_long_serial = None;
        for (line, cells) in rows {
            let invalid = |problem| ErrorCode::MalformedInput.error(format!("line {line}: {problem}"));
            let [invitation, serial] = [0, 1].map(|index| cells.get(index).map_or("", |cell| trim(cell)));
            if invitation.is_empty() || serial.is_empty() {
                return Err(invalid(
                    "a link needs an invitation number and a serial number; check the delimiter, and take out any title",
                ));
            }
            if !is_folder_name(serial) {
                return Err(invalid(
                    "a serial number names a folder, so it must be up to 64 ASCII letters, digits, spaces and _-+#., \
                     with no dot at either end; if this line is a header, skip it",
                ));
            }
            if serial.len() > VALID_SERIAL_LEN {
                first_long_serial.get_or_insert(line);
            }
            links.add(line, invitation, serial);
        }
        if links.serials.is_empty() {
            return Err(ErrorCode::MalformedInput.error("it holds no link"));
        }
        links.warnings.extend(first_long_serial.map(|line| {
            format!(
                "line {line} of the links has a serial number too long for a valid Accession Number (16 characters)"
            )
        }));
        Ok(links)
    }

    fn add(&mut self, line: u64, invitation: &str, serial: &str) {
        let invitation = self.normalize.apply(invitation);
        self.invitation_lengths.insert(invitation.len());
        let (first_line, serials) = self.serials.entry(invitation).or_insert((line, BTreeSet::new()));
        let is_repeat = !serials.is_empty();
        if is_repeat {
            let conflict =
                if serials.contains(serial) { "" } else { " with another serial number: its files go to quarantine" };
            self.warnings
                .push(format!("line {line} of the links repeats the invitation number of line {first_line}{conflict}"));
        }
        serials.insert(serial.to_owned());
    }

    pub(crate) fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The serial number of an exact match, or else the only one whose invitation number is in `accession`.
    pub(crate) fn serial(&self, accession: &str) -> Refusable<&str> {
        let accession = &self.normalize.apply(accession);
        if accession.is_empty() {
            return Err(Reason::NoLink.because("it has no Accession Number"));
        }
        let matches: BTreeSet<&String> = match self.serials.get(accession) {
            Some((_, serials)) => serials.iter().collect(),
            None => {
                let at = |start: usize| self.invitation_lengths.iter().map(move |length| start..start + length);
                let parts = (0..accession.len()).flat_map(at).filter_map(|range| accession.get(range));
                parts.filter_map(|part| self.serials.get(part)).flat_map(|(_, serials)| serials).collect()
            }
        };
        match (matches.first(), matches.len()) {
            (Some(serial), 1) => Ok(serial),
            (None, _) => Err(Reason::NoLink.because("its Accession Number holds no invitation number of the links")),
            (_, count) => {
                Err(Reason::AmbiguousLink.because(format!("its Accession Number fits {count} serial numbers")))
            }
        }
    }
}

fn is_folder_name(serial: &str) -> bool {
    serial.len() <= MAX_SERIAL_LEN
        && serial.bytes().all(|byte| byte.is_ascii_alphanumeric() || b" _-+#.".contains(&byte))
        && !serial.starts_with('.')
        && !serial.ends_with('.')
}
