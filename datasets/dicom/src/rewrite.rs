//! Carries out a policy on a parsed file, at every depth, and plans the output.

use dicom_core::{Tag, VR};
use dicom_dictionary_std::tags;
use isomac::{Pseudonymizer, UidMapper};

use crate::format::{
    Coding, Contents, DataSet, DicomFile, Element, ElementReader, OutputPlan, PlannedFile, SequenceItem, Span, charset,
};
use crate::policy::{Erasure, Policy, Treatment};
use crate::private::{MAX_BLOCK, Packed, RecentBlocks};
use crate::profile::Code;
use crate::refusal::{Reason, Refusable};
use crate::scope::Scope;
use crate::search::{Erased, Rank};
use crate::values;

/// Bytes of an unknown format are searched in steps of this size, which overlap by the length of a long name.
const SEARCH_STEP: u64 = 1 << 20;
const SEARCH_OVERLAP: u64 = 256;

/// An attribute that the job adds at the top level.
pub enum Addition {
    Text(Tag, VR, Vec<u8>),
    /// The method's codes, after those items of an earlier tool that stay.
    Codes {
        earlier_stay: Vec<bool>,
        codes: Vec<Code>,
    },
}

impl Addition {
    fn tag(&self) -> Tag {
        match self {
            Self::Text(tag, ..) => *tag,
            Self::Codes { .. } => tags::DEIDENTIFICATION_METHOD_CODE_SEQUENCE,
        }
    }
}

/// What the treatments need for one file. One whose part is missing erases the value.
#[derive(Default)]
pub struct Replacements<'a> {
    pub uids: Option<&'a UidMapper>,
    pub patients: Option<&'a Pseudonymizer>,
    pub shift_days: Option<i64>,
    /// Whether times of day stay even without a shift.
    pub keeps_times: bool,
    pub serial: &'a str,
    pub erased: Erased,
    pub blocks: Option<&'a RecentBlocks>,
    /// For the file meta.
    pub instance_uid: &'a [u8],
    /// In the order of their tags.
    pub additions: Vec<Addition>,
}

#[derive(Default)]
pub struct Rewritten {
    pub plan: OutputPlan,
    /// Whether it holds text that cannot be read without Specific Character Set.
    pub needs_charset: bool,
    /// Whether a value that would have stayed held an erased one.
    pub lost_label: bool,
    /// Whether a vendor's block went because it could not be rebuilt.
    pub lost_block: bool,
    /// Each Patient ID, and its pseudonym.
    pub patients: Vec<(String, String)>,
}

impl Rewritten {
    pub fn into_output(self, file: DicomFile<'_>) -> PlannedFile<'_> {
        PlannedFile { plan: self.plan, source: file.reader.source }
    }
}

pub fn rewrite(file: &mut DicomFile<'_>, policy: &dyn Policy, with: &Replacements<'_>) -> Refusable<Rewritten> {
    let if_uid = |uid| if values::is_uid(uid) { uid } else { &[] };
    let plan = OutputPlan::new(&file.syntax, if_uid(&file.class_uid), if_uid(with.instance_uid));
    let mut rewriter =
        Rewriter { reader: &mut file.reader, policy, with, out: Rewritten { plan, ..Rewritten::default() } };
    let scope = Scope::default();
    let scope = scope.enter(rewriter.reader, &file.top, false)?;
    rewriter.data_set(&file.top, &with.additions, &scope, file.syntax.encoding)?;
    Ok(rewriter.out)
}

/// The text of an identifier, which must not be guessed: a wrong guess is a wrong link or pseudonym.
pub fn decode_identifier(tag: Tag, value: &[u8], terms: &[u8]) -> Refusable<String> {
    charset::decode(values::unpadded(value), terms)
        .ok_or_else(|| Reason::Malformed.because(format!("{tag} is not valid text in the file's character set")))
}

/// What a treatment comes to for one value.
enum Effect {
    Stays,
    Becomes(Vec<u8>),
    Goes(Erasure),
}

impl Effect {
    fn new_value(value: Option<Vec<u8>>, otherwise: Erasure) -> Self {
        value.map_or(Self::Goes(otherwise), Self::Becomes)
    }
}

struct Rewriter<'a, 'source> {
    reader: &'a mut ElementReader<'source>,
    policy: &'a dyn Policy,
    with: &'a Replacements<'a>,
    out: Rewritten,
}

/// In its methods, `coding` is that of the output.
impl Rewriter<'_, '_> {
    fn data_set(&mut self, set: &DataSet, additions: &[Addition], scope: &Scope<'_>, coding: Coding) -> Refusable<()> {
        let mut additions = additions.iter().peekable();
        for element in &set.0 {
            while let Some(addition) = additions.next_if(|addition| addition.tag() <= element.tag) {
                self.add(addition, set, scope, coding)?;
            }
            let element = scope.typed(self.reader, element)?;
            match self.effect(&element, scope)? {
                Effect::Stays => self.keep(&element, scope, coding)?,
                Effect::Becomes(value) => self.out.plan.value(element.tag, element.vr(), &value, coding),
                Effect::Goes(erasure) => self.erase(&element, erasure, scope, coding)?,
            }
            self.out.plan.check_size()?;
        }
        additions.try_for_each(|addition| self.add(addition, set, scope, coding))
    }

    fn effect(&mut self, element: &Element, scope: &Scope<'_>) -> Refusable<Effect> {
        let with = self.with;
        Ok(match self.policy.treatment(element, scope) {
            Treatment::Supersede => Effect::Goes(Erasure::Remove),
            Treatment::Erase(erasure) => Effect::Goes(erasure),
            Treatment::Keep => Effect::Stays,
            Treatment::SearchText(least) => self.search_text(element, scope, least)?,
            Treatment::SearchBytes => self.search_bytes(element, scope)?,
            Treatment::KeepNumbers => self.keep_numbers(element, scope)?,
            Treatment::KeepGradient => match values::is_gradient_comment(values::unpadded(self.reader.value(element)?))
            {
                true => Effect::Stays,
                false => Effect::Goes(Erasure::Remove),
            },
            Treatment::Rebuild { block, or_search } => self.rebuild(element, scope, block, or_search)?,
            treatment @ (Treatment::KeyUid | Treatment::KeepUid) => {
                let stays =
                    if treatment == Treatment::KeepUid { values::is_uid } else { values::unkeyed_in(element.tag) };
                let value = self.reader.value(element)?;
                Effect::new_value(with.uids.map(|mapper| values::keyed_uids(value, mapper, stays)), Erasure::Empty)
            }
            Treatment::Pseudonym => {
                let id = decode_identifier(element.tag, self.reader.value(element)?, &scope.charset)?;
                let pseudonym = with.patients.and_then(|patients| patients.one(&id).ok()?);
                self.out.patients.extend(pseudonym.clone().map(|pseudonym| (id, pseudonym)));
                Effect::new_value(pseudonym.map(Vec::from), Erasure::Empty)
            }
            Treatment::Shift(otherwise) => {
                let value = self.reader.value(element)?;
                let days = with.shift_days.or((with.keeps_times && element.vr() == VR::TM).then_some(0));
                let shifted = days.and_then(|days| values::shifted(element.vr(), value, days));
                let is_needed = |value: &Vec<u8>| !value.is_empty() || otherwise != Erasure::RequiredDummy;
                Effect::new_value(shifted.filter(is_needed), otherwise)
            }
            Treatment::Serial => Effect::Becomes(with.serial.into()),
        })
    }

    fn search_text(&mut self, element: &Element, scope: &Scope<'_>, least: Rank) -> Refusable<Effect> {
        let text = values::unpadded(self.reader.value(element)?);
        let Some(cleaned) = self.with.erased.replace_in(text, element.vr(), &scope.charset, least) else {
            return Ok(Effect::Stays);
        };
        self.out.lost_label = true;
        Ok(Effect::Becomes(cleaned))
    }

    fn search_bytes(&mut self, element: &Element, scope: &Scope<'_>) -> Refusable<Effect> {
        for start in (element.value.start..element.value.end).step_by(SEARCH_STEP as usize) {
            let step = Span { start, end: element.value.end.min(start + SEARCH_STEP + SEARCH_OVERLAP) };
            if self.with.erased.are_in_bytes(self.reader.source.read(step)?, &scope.charset) {
                self.out.lost_label = true;
                return Ok(Effect::Goes(Erasure::Empty));
            }
        }
        Ok(Effect::Stays)
    }

    fn keep_numbers(&mut self, element: &Element, scope: &Scope<'_>) -> Refusable<Effect> {
        if !element.holds_text() {
            // Where the file states no VR, only the list says that these bytes are numbers.
            return if element.stated == Some(element.vr()) {
                Ok(Effect::Stays)
            } else {
                self.search_bytes(element, scope)
            };
        }
        let text = self.reader.value(element)?;
        if values::are_numbers(text) && !self.with.erased.are_among_numbers(text) {
            return Ok(Effect::Stays);
        }
        self.out.lost_label = true;
        Ok(Effect::Goes(Erasure::Remove))
    }

    fn rebuild(&mut self, element: &Element, scope: &Scope<'_>, block: Packed, or_search: bool) -> Refusable<Effect> {
        let rebuilt = match self.with.blocks.filter(|_| element.value.len() <= MAX_BLOCK) {
            Some(recent) => recent.rebuild(block, self.reader.value(element)?),
            None => None,
        };
        if rebuilt.is_none() && or_search {
            return self.search_bytes(element, scope);
        }
        self.out.lost_block |= rebuilt.is_none() && !element.value.is_empty();
        Ok(Effect::new_value(rebuilt, Erasure::Remove))
    }

    fn keep(&mut self, element: &Element, scope: &Scope<'_>, coding: Coding) -> Refusable<()> {
        if element.shape == Contents::Items {
            return self.sequence(element, false, scope, coding);
        }
        if element.holds_text() {
            let value = self.reader.value(element)?;
            self.out.needs_charset |= !charset::is_plain(value);
            if let Some(text) = values::without_residue(value) {
                self.out.plan.value(element.tag, element.vr(), text, coding);
                return Ok(());
            }
        }
        self.out.plan.copy(element, &mut self.reader.source, coding)
    }

    fn erase(&mut self, element: &Element, erasure: Erasure, scope: &Scope<'_>, coding: Coding) -> Refusable<()> {
        let vr = element.vr();
        let value = match (erasure, element.shape) {
            (Erasure::Remove, _) => return Ok(()),
            (Erasure::Dummy | Erasure::RequiredDummy, Contents::Items) => {
                return self.sequence(element, true, scope, coding);
            }
            (Erasure::RequiredDummy, _) => values::dummy(vr),
            (Erasure::Dummy, _) if !element.value.is_empty() => values::dummy(vr),
            _ => &[],
        };
        self.out.plan.value(element.tag, vr, value, coding);
        Ok(())
    }

    /// A dummy has only the first item. UN becomes SQ, unless that would take a change of byte order.
    fn sequence(&mut self, element: &Element, is_dummy: bool, scope: &Scope<'_>, outer: Coding) -> Refusable<()> {
        let items = self.reader.items(element)?;
        let same_order = items.iter().all(|item| item.encoding.big_endian == outer.big_endian);
        let inner = if same_order { outer } else { Coding::IMPLICIT };
        let sequence = self.out.plan.open_sequence(element.tag, element.delimited, outer, inner);
        for item in items.into_iter().take(if is_dummy { 1 } else { usize::MAX }) {
            self.item(item, is_dummy, scope, inner)?;
        }
        self.out.plan.close(sequence)
    }

    fn item(&mut self, item: SequenceItem, is_dummy: bool, outer: &Scope<'_>, coding: Coding) -> Refusable<()> {
        let unclosed = self.out.plan.open_item(item.delimited, coding);
        let set = self.reader.data_set(item)?;
        let scope = outer.enter(self.reader, &set, is_dummy)?;
        self.data_set(&set, &[], &scope, coding)?;
        self.out.plan.close(unclosed)
    }

    fn add(&mut self, addition: &Addition, set: &DataSet, scope: &Scope<'_>, coding: Coding) -> Refusable<()> {
        let (earlier_stay, codes) = match addition {
            Addition::Codes { earlier_stay, codes } => (earlier_stay, codes),
            Addition::Text(tag, vr, text) => {
                self.out.needs_charset |= !charset::is_plain(text);
                self.out.plan.value(*tag, *vr, text, coding);
                return Ok(());
            }
        };
        let sequence = self.out.plan.open_sequence(addition.tag(), false, coding, coding);
        if let Some(earlier) = set.get(addition.tag()).filter(|earlier| earlier.shape == Contents::Items) {
            for (item, _) in self.reader.items(earlier)?.into_iter().zip(earlier_stay).filter(|(_, stays)| **stays) {
                self.item(item, false, scope, coding)?;
            }
        }
        let plan = &mut self.out.plan;
        for (value, meaning) in codes {
            let item = plan.open_item(false, coding);
            plan.value(tags::CODE_VALUE, VR::SH, value.as_bytes(), coding);
            plan.value(tags::CODING_SCHEME_DESIGNATOR, VR::SH, b"DCM", coding);
            plan.value(tags::CODE_MEANING, VR::LO, meaning.as_bytes(), coding);
            plan.close(item)?;
        }
        plan.close(sequence)
    }
}
