//! The single attributes that the user keeps or removes, whatever the profile says.

use dicom_core::Tag;
use foldhash::HashSet;
use isomac::{ErrorCode, OptionName, Result, Spelling, advice};

use super::RECORD;
use crate::format::is_private;
use crate::policy::is_plumbing;
use crate::scope::{Scope, is_creator};
use crate::tag_list;

pub const KEEP: OptionName = OptionName::new("keep");
const REMOVE: OptionName = OptionName::new("remove");
const BY_CREATOR: &str = "0019,SIEMENS MR HEADER,0C";

#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub keep: Attributes,
    pub remove: Attributes,
}

#[derive(Clone, Debug, Default)]
pub struct Attributes {
    tags: HashSet<Tag>,
    /// Each one's group, its creator in upper case, and the low byte of its element.
    private: Vec<(u16, Vec<u8>, u8)>,
}

impl Overrides {
    pub fn parse(keep: &[String], remove: &[String]) -> Result<Self> {
        let (keep, remove) = (Attributes::parse(keep, "keep", KEEP)?, Attributes::parse(remove, "remove", REMOVE)?);
        let in_both = match keep.tags.intersection(&remove.tags).min() {
            Some(tag) => Some(tag.to_string()),
            None => keep.private.iter().any(|one| remove.private.contains(one)).then(|| "a private attribute".into()),
        };
        match in_both {
            Some(what) => Err(ErrorCode::InvalidArgument.advise(advice!(what, " is in both ", KEEP, " and ", REMOVE))),
            None => Ok(Self { keep, remove }),
        }
    }

    pub fn warnings(&self, spelling: Spelling) -> Vec<String> {
        let mut by_number: Vec<Tag> = self.keep.private_numbers().collect();
        by_number.sort_unstable();
        let warn = |tag: Tag| {
            let (group, low_byte) = (tag.group(), tag.element() & 0xFF);
            let risk =
                " by its number, which in another file can be another creator's attribute; name its creator, as in";
            advice!(KEEP, format!(" has the private {tag}{risk} {group:04X},CREATOR,{low_byte:02X}")).spelled(spelling)
        };
        by_number.into_iter().map(warn).collect()
    }
}

impl Attributes {
    fn parse(texts: &[String], verb: &str, option: OptionName) -> Result<Self> {
        let mut attributes = Self::default();
        for (index, text) in texts.iter().enumerate() {
            match (tag_list::parse(text), tag_list::parse_private(text)) {
                (Some(tag), _) if is_plumbing(tag) || RECORD.contains(&tag) => {
                    let message = advice!(option, format!(" cannot have {tag}: it is always rebuilt or left out"));
                    return Err(ErrorCode::InvalidArgument.advise(message));
                }
                (Some(tag), _) => _ = attributes.tags.insert(tag),
                (None, Some(private)) => attributes.private.push(private),
                (None, None) => {
                    let (number, forms) = (index + 1, tag_list::FORMS);
                    let message =
                        format!("tag {number} to {verb} is not valid; {forms}, and a private one as {BY_CREATOR}");
                    return Err(ErrorCode::InvalidArgument.error(message));
                }
            }
        }
        Ok(attributes)
    }

    pub fn is_empty(&self) -> bool {
        self.tags.is_empty() && self.private.is_empty()
    }

    pub fn has_private(&self) -> bool {
        !self.private.is_empty() || self.private_numbers().next().is_some()
    }

    pub fn has_tag(&self, tag: Tag) -> bool {
        self.tags.contains(&tag)
    }

    pub fn has(&self, tag: Tag, scope: &Scope<'_>) -> bool {
        self.has_tag(tag) || !is_creator(tag) && self.of_creator(tag, scope).any(|low| low == tag.element() as u8)
    }

    /// Whether `tag` names the creator without which one of these could not be read.
    pub fn needs_creator(&self, tag: Tag, scope: &Scope<'_>) -> bool {
        self.of_creator(tag, scope).next().is_some()
            || self.private_numbers().any(|number| Tag(number.group(), number.element() >> 8) == tag)
    }

    fn of_creator(&self, tag: Tag, scope: &Scope<'_>) -> impl Iterator<Item = u8> {
        let is_its =
            move |(group, name, _): &&(u16, Vec<u8>, u8)| *group == tag.group() && scope.creator(tag) == Some(name);
        self.private.iter().filter(is_its).map(|&(.., low_byte)| low_byte)
    }

    fn private_numbers(&self) -> impl Iterator<Item = Tag> {
        self.tags.iter().copied().filter(|&tag| is_private(tag) && !is_creator(tag))
    }
}
