//! dicom-pseudon's method: only listed attributes stay, and a serial number replaces the accession number.

use std::collections::{BTreeSet, HashSet};
use std::sync::{Mutex, PoisonError};

use dicom_core::{Tag, VR};
use dicom_dictionary_std::tags;
use isomac::{Algorithm, ErrorCode, Hmac, Key, Result, UidMapper};
use isomac_files::Progress;

use crate::format::{DicomFile, Element, FileBytes, PlannedFile, is_private, keyword};
use crate::job::{self, Delivery, Destination, Folders, Listing, Summary, inputs};
use crate::links::{Accessions, Linkage};
use crate::policy::{EMPTY, Policy, REMOVE, Treatment, uid_treatment};
use crate::record::MethodRecord;
use crate::refusal::Refusable;
use crate::rewrite::{Replacements, decode_identifier, rewrite};
use crate::scope::Scope;
use crate::screen::{self, Screen};
use crate::survey::Survey;
use crate::{Links, Row, tag_list, values};

/// No secret: a UID that is made under it tells only what its file does.
const CONTENT_KEY: &str = "isomac/v1 UID of a file's content";

/// The attributes that may stay.
#[derive(Clone, Debug, Default)]
pub struct AllowList(HashSet<Tag>);

impl AllowList {
    /// Reads one tag a row, in one cell or two. Further cells are taken for comments.
    pub fn from_rows(rows: impl IntoIterator<Item = Row>) -> Result<Self> {
        let parse = |(line, cells): Row| {
            parse_row(&cells).ok_or_else(|| {
                let advice = tag_list::FORMS;
                ErrorCode::MalformedInput.error(format!("line {line} is not one tag; {advice}, and skip a header"))
            })
        };
        Ok(Self(tag_list::with_creators(rows.into_iter().map(parse).collect::<Result<Vec<_>>>()?)))
    }

    /// A slip in a tag, or a failed export, silently drops attributes that were meant to stay.
    fn warnings(&self) -> impl Iterator<Item = String> {
        let unknown: BTreeSet<_> = self.0.iter().filter(|&&tag| !is_private(tag) && keyword(tag).is_none()).collect();
        let empty = self.0.is_empty().then(|| "the allow-list is empty, so little but the pixels stays".to_owned());
        let warn = |tag| format!("the allow-list has {tag}, which is not in the DICOM dictionary");
        unknown.into_iter().map(warn).chain(empty)
    }

    pub(crate) fn has(&self, tag: Tag) -> bool {
        self.0.contains(&tag)
    }

    pub(crate) fn keeps_instance_uid(&self) -> bool {
        self.0.contains(&tags::SOP_INSTANCE_UID) || self.0.contains(&tags::MEDIA_STORAGE_SOP_INSTANCE_UID)
    }
}

fn parse_row(cells: &[String]) -> Option<Tag> {
    let cells: Vec<&str> = cells.iter().map(|cell| cell.trim()).filter(|cell| !cell.is_empty()).collect();
    let leading = |count| Some((tag_list::parse(&cells.get(..count)?.join(","))?, cells.get(count)));
    let (tag, next) = leading(1).or_else(|| leading(2))?;
    // A second tag on the row would be lost without a word.
    let is_tag = |cell: &&str| {
        let first_half = cell.trim_start_matches('(').get(..4);
        cell.starts_with(['(', '0']) && first_half.and_then(tag_list::half).is_some()
    };
    (!next.is_some_and(is_tag)).then_some(tag)
}

/// What a reader needs to show the pixels.
fn describes_pixels(tag: Tag) -> bool {
    matches!(
        tag,
        Tag(0x0028, 0x0002 | 0x0004 | 0x0006 | 0x0008 | 0x0010 | 0x0011 | 0x0034)
            | Tag(0x0028, 0x0100..=0x0103 | 0x0106 | 0x0107 | 0x0121)
            | Tag(0x0028, 0x1101..=0x1103 | 0x1201..=0x1203 | 0x2000 | 0x2002)
            | Tag(0x7FE0, 0x0008 | 0x0009 | 0x0010)
    )
}

/// What the patient, study, series and image modules require, if only empty.
fn is_required(tag: Tag) -> bool {
    matches!(
        tag,
        Tag(0x0008, 0x0020 | 0x0030 | 0x0090)
            | Tag(0x0010, 0x0010 | 0x0020 | 0x0030 | 0x0040)
            | Tag(0x0020, 0x000D | 0x000E | 0x0010 | 0x0011 | 0x0013 | 0x0020)
    )
}

pub(crate) struct AllowPolicy<'a> {
    pub allowed: &'a AllowList,
    pub keys_uids: bool,
    pub keeps_charset: bool,
}

impl Policy for AllowPolicy<'_> {
    fn choose(&self, element: &Element, _: &Scope<'_>) -> Treatment {
        let is_allowed = self.allowed.0.contains(&element.tag);
        match element.tag {
            tags::PATIENT_IDENTITY_REMOVED | tags::DEIDENTIFICATION_METHOD => Treatment::Supersede,
            tags::ACCESSION_NUMBER if is_allowed || element.depth == 0 => Treatment::Serial,
            tags::SPECIFIC_CHARACTER_SET if self.keeps_charset => Treatment::Keep,
            tag if is_allowed || describes_pixels(tag) => Treatment::Keep,
            tag if is_private(tag) || element.known.is_none() => REMOVE,
            tag if self.keys_uids && element.vr() == VR::UI => uid_treatment(tag),
            tag if is_required(tag) => EMPTY,
            _ => REMOVE,
        }
    }
}

/// Pseudonymizes a folder by an allow-list and links.
pub struct AllowListJob {
    allowed: AllowList,
    links: Links,
    uids: Option<UidMapper>,
    content_uids: UidMapper,
    screen: Screen,
}

impl AllowListJob {
    /// With a `key`, the UIDs that are not allowed are keyed instead of emptied or dropped.
    /// The `modalities` are MR and CT if unset.
    pub fn new(allowed: AllowList, links: Links, key: Option<&Key>, modalities: Option<&[String]>) -> Result<Self> {
        let (uids, content_uids) = (key.map(UidMapper::new).transpose()?, UidMapper::new(&Key::text(CONTENT_KEY))?);
        Ok(Self { allowed, links, uids, content_uids, screen: Screen::new(modalities)? })
    }

    /// Releases series that a person has looked at, as [`Deidentifier::releasing`](crate::Deidentifier::releasing) does.
    pub fn releasing(mut self, series: &[String]) -> Result<Self> {
        self.screen.release(series).map(|()| self)
    }

    /// Writes `SERIAL/N.dcm`, numbered from 1 in the order of the inputs' paths.
    pub fn folder(&self, folders: &Folders, progress: &Progress) -> Result<Summary> {
        let listing = Listing::of(folders)?;
        let linkage = self.links.link(&accessions(&listing, progress)?);
        let mut summary = job::run(listing, self.screen.released(), progress, &|source| self.plan(source, &linkage))?;
        summary.warnings.extend_from_slice(self.links.warnings());
        summary.warnings.extend(self.allowed.warnings());
        Ok(summary)
    }

    fn plan(&self, source: FileBytes<'static>, linkage: &Linkage<'_>) -> Refusable<Delivery> {
        let mut file = DicomFile::parse(source)?;
        let released = self.screen.check(&mut file)?;
        let mut policy = AllowPolicy { allowed: &self.allowed, keys_uids: self.uids.is_some(), keeps_charset: false };
        let erased = Survey::of(&mut file, &policy)?.erased;
        screen::check_jpeg(&mut file, &erased)?;
        let serial = linkage.serial(&accession(&mut file)?)?;
        let instance_uid = match &self.uids {
            _ if self.allowed.keeps_instance_uid() => file.instance_uid.clone(),
            Some(mapper) => values::keyed_uids(&file.instance_uid, mapper, values::unkeyed_in(tags::SOP_INSTANCE_UID)),
            None => Vec::new(),
        };
        let replacements = Replacements {
            uids: self.uids.as_ref(),
            serial,
            instance_uid: &instance_uid,
            additions: MethodRecord::read(&mut file)?.after_allow_list(released.is_some(), &erased),
            ..Replacements::default()
        };
        let mut rewritten = rewrite(&mut file, &policy, &replacements)?;
        if rewritten.needs_charset {
            policy.keeps_charset = true;
            rewritten = rewrite(&mut file, &policy, &replacements)?;
        }
        // The file meta must have a UID. Without a key, one made from the original could be traced back.
        if !values::is_uid(&instance_uid) {
            let mut content = Hmac::new(Algorithm::Sha256, &Key::text(CONTENT_KEY));
            let mut draft = PlannedFile { plan: rewritten.plan, source: file.reader.source };
            draft.write_to(&mut content)?;
            file.reader.source = draft.source;
            let uid = self.content_uids.uid(content.tag().as_bytes());
            rewritten = rewrite(&mut file, &policy, &Replacements { instance_uid: uid.as_bytes(), ..replacements })?;
        }
        Ok(Delivery {
            output: rewritten.into_output(file),
            destination: Destination::Numbered(serial.into()),
            released,
        })
    }
}

/// Whether an invitation number fits one accession number or several shows only once all files are read.
fn accessions(listing: &Listing, progress: &Progress) -> Result<Accessions> {
    let found = Mutex::new(Accessions::default());
    let note = |source| -> Refusable<()> {
        let mut file = DicomFile::parse(source)?;
        let (accession, patient_id) = (accession(&mut file)?, file.text(tags::PATIENT_ID)?);
        found.lock().unwrap_or_else(PoisonError::into_inner).add(accession, &patient_id);
        Ok(())
    };
    inputs::map(&listing.inputs, listing.threads, |_, input| {
        // A file that cannot be read is accounted for when its turn comes.
        if !input.is_hidden() {
            let _ = input.open().and_then(note);
        }
        progress.advance(0)
    })?;
    Ok(found.into_inner().unwrap_or_else(PoisonError::into_inner))
}

fn accession(file: &mut DicomFile<'_>) -> Refusable<String> {
    let (accession, charset) = (file.text(tags::ACCESSION_NUMBER)?, file.text(tags::SPECIFIC_CHARACTER_SET)?);
    decode_identifier(tags::ACCESSION_NUMBER, &accession, &charset)
}
