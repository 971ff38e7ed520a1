//! Carries out a policy on a parsed file, at every depth, and plans the output.

use dicom_core::{Tag, VR};
use dicom_dictionary_std::tags;
use isomac::{Pseudonymizer, UidMapper};

use crate::format::{DataSet, DicomFile, Element, Encoding, Output, Plan, Reader, Shape, charset};
use crate::mentions::Mentions;
use crate::policy::{Action, Erasure, Policy};
use crate::profile::Code;
use crate::refusal::{Reason, Refusable};
use crate::values;

/// An attribute that the job adds at the top level.
pub enum Addition {
    Text(Tag, VR, String),
    Codes(Tag, Vec<Code>),
}

impl Addition {
    fn tag(&self) -> Tag {
        let (Self::Text(tag, ..) | Self::Codes(tag, _)) = self;
        *tag
    }
}

/// What the actions need for one file. An action whose part is missing erases the value.
#[derive(Default)]
pub struct Replacements<'a> {
    pub uids: Option<&'a UidMapper>,
    pub patients: Option<&'a Pseudonymizer>,
    pub shift_days: Option<i64>,
    pub serial: &'a str,
    pub mentions: Mentions,
    /// For the file meta.
    pub instance_uid: &'a [u8],
    /// In the order of their tags.
    pub additions: Vec<Addition>,
}

pub struct Rewritten {
    plan: Plan,
    /// Whether it holds text that cannot be read without Specific Character Set.
    pub needs_charset: bool,
}

impl Rewritten {
    pub fn into_output(self, file: DicomFile<'_>) -> Output<'_> {
        Output { plan: self.plan, source: file.reader.source }
    }
}

pub fn rewrite(file: &mut DicomFile<'_>, policy: &dyn Policy, with: &Replacements<'_>) -> Refusable<Rewritten> {
    let if_uid = |uid| if values::is_uid(uid) { uid } else { &[] };
    let plan = Plan::new(&file.syntax, if_uid(&file.class_uid), if_uid(with.instance_uid));
    let mut rewriter = Rewriter { reader: &mut file.reader, policy, with, plan, needs_charset: false };
    let outside = Place { encoding: file.syntax.encoding, charset: &[], in_dummy: false };
    rewriter.data_set(&file.top, &with.additions, outside)?;
    Ok(Rewritten { plan: rewriter.plan, needs_charset: rewriter.needs_charset })
}

/// The text of an identifier, which must not be guessed: a wrong guess is a wrong link or pseudonym.
pub fn decode_identifier(tag: Tag, value: &[u8], terms: &[u8]) -> Refusable<String> {
    charset::decode(values::unpadded(value), terms)
        .ok_or_else(|| Reason::Malformed.because(format!("{tag} is not valid text in the file's character set")))
}

#[derive(Clone, Copy)]
struct Place<'a> {
    /// Of the output.
    encoding: Encoding,
    charset: &'a [u8],
    in_dummy: bool,
}

struct Rewriter<'a, 'source> {
    reader: &'a mut Reader<'source>,
    policy: &'a dyn Policy,
    with: &'a Replacements<'a>,
    plan: Plan,
    needs_charset: bool,
}

impl Rewriter<'_, '_> {
    fn data_set(&mut self, set: &DataSet, additions: &[Addition], outer: Place<'_>) -> Refusable<()> {
        let own_charset = self.reader.text(set, tags::SPECIFIC_CHARACTER_SET)?;
        let place = Place { charset: if own_charset.is_empty() { outer.charset } else { &own_charset }, ..outer };
        let mut additions = additions.iter().peekable();
        for element in &set.0 {
            while let Some(addition) = additions.next_if(|addition| addition.tag() <= element.tag) {
                self.add(addition, place.encoding)?;
            }
            self.element(element, place)?;
            self.plan.check_size()?;
        }
        additions.try_for_each(|addition| self.add(addition, place.encoding))
    }

    fn element(&mut self, element: &Element, place: Place<'_>) -> Refusable<()> {
        let with = self.with;
        let action = self.policy.action(element, place.in_dummy);
        let replacement = match action {
            Action::Supersede => return Ok(()),
            Action::Erase(erasure) => return self.erase(element, erasure, place),
            Action::KeepUnlessNamed if with.mentions.are_in(self.reader.value(element)?, place.charset) => {
                Err(Erasure::Dummy)
            }
            Action::Keep | Action::KeepUnlessNamed => return self.keep(element, place),
            Action::KeyUid | Action::KeepUid => {
                let stays = if action == Action::KeepUid { values::is_uid } else { values::is_standard_uid };
                let value = self.reader.value(element)?;
                with.uids.map(|mapper| values::keyed_uids(value, mapper, stays)).ok_or(Erasure::Empty)
            }
            Action::Pseudonym => {
                let id = decode_identifier(element.tag, self.reader.value(element)?, place.charset)?;
                with.patients.and_then(|patients| patients.one(&id).ok()?).map(Vec::from).ok_or(Erasure::Empty)
            }
            Action::Shift(otherwise) => {
                let value = self.reader.value(element)?;
                with.shift_days.and_then(|days| values::shifted(element.vr(), value, days)).ok_or(otherwise)
            }
            Action::Serial => Ok(with.serial.into()),
        };
        match replacement {
            Ok(value) => self.plan.value(element.tag, element.vr(), &value, place.encoding),
            Err(erasure) => self.erase(element, erasure, place)?,
        }
        Ok(())
    }

    fn keep(&mut self, element: &Element, place: Place<'_>) -> Refusable<()> {
        if element.shape == Shape::Items {
            return self.sequence(element, usize::MAX, place);
        }
        if element.holds_text() {
            let value = self.reader.value(element)?;
            self.needs_charset |= !charset::is_plain(value);
            if let Some(text) = values::without_residue(value) {
                self.plan.value(element.tag, element.vr(), text, place.encoding);
                return Ok(());
            }
        }
        self.plan.copy(element, &mut self.reader.source, place.encoding)
    }

    fn erase(&mut self, element: &Element, erasure: Erasure, place: Place<'_>) -> Refusable<()> {
        let vr = element.vr();
        match (erasure, element.shape) {
            (Erasure::Remove, _) => {}
            (Erasure::Dummy, Shape::Items) => self.sequence(element, 1, Place { in_dummy: true, ..place })?,
            (Erasure::Dummy, _) if !element.value.is_empty() => {
                self.plan.value(element.tag, vr, values::dummy(vr), place.encoding);
            }
            _ => self.plan.value(element.tag, vr, &[], place.encoding),
        }
        Ok(())
    }

    /// Writes the first `most` items. UN becomes SQ, unless that would take a change of byte order.
    fn sequence(&mut self, element: &Element, most: usize, outer: Place<'_>) -> Refusable<()> {
        let items = self.reader.items(element)?;
        let same_order = items.iter().all(|item| item.encoding.big_endian == outer.encoding.big_endian);
        let inner = Place { encoding: if same_order { outer.encoding } else { Encoding::IMPLICIT }, ..outer };
        let sequence = self.plan.open_sequence(element.tag, element.delimited, outer.encoding, inner.encoding);
        for item in items.into_iter().take(most) {
            let unclosed = self.plan.open_item(item.delimited, inner.encoding);
            let set = self.reader.data_set(item)?;
            self.data_set(&set, &[], inner)?;
            self.plan.close(unclosed)?;
        }
        self.plan.close(sequence)
    }

    fn add(&mut self, addition: &Addition, encoding: Encoding) -> Refusable<()> {
        match addition {
            Addition::Text(tag, vr, text) => self.plan.value(*tag, *vr, text.as_bytes(), encoding),
            Addition::Codes(tag, codes) => {
                let sequence = self.plan.open_sequence(*tag, false, encoding, encoding);
                for (value, meaning) in codes {
                    let item = self.plan.open_item(false, encoding);
                    self.plan.value(tags::CODE_VALUE, VR::SH, value.as_bytes(), encoding);
                    self.plan.value(tags::CODING_SCHEME_DESIGNATOR, VR::SH, b"DCM", encoding);
                    self.plan.value(tags::CODE_MEANING, VR::LO, meaning.as_bytes(), encoding);
                    self.plan.close(item)?;
                }
                self.plan.close(sequence)?;
            }
        }
        Ok(())
    }
}
