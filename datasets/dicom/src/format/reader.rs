//! Parses one level of a data set at a time, and checks the structure of all that lies below it.

use dicom_core::dictionary::VirtualVr;
use dicom_core::{Tag, VR};
use dicom_dictionary_std::tags;

use super::element::{ITEM, ITEM_END, SEQUENCE_END, UNDEFINED_LENGTH, dictionary_vr, has_long_length, vr_named};
use super::{Coding, Contents, DataSet, Element, FileBytes, MAX_COUNT, MAX_DEPTH, MAX_TEXT, Span, is_private};
use crate::refusal::{Reason, Refusable, Refusal};
use crate::values;

/// Enough for the top level of most files.
const USUAL_COUNT: usize = 512;

/// Where a data set lies: an item of a sequence, or the top level.
#[derive(Clone, Copy, Debug)]
pub struct SequenceItem {
    /// If it is delimited, it may end before this span does.
    pub span: Span,
    pub delimited: bool,
    pub encoding: Coding,
    pub depth: u8,
}

pub struct ElementReader<'a> {
    pub source: FileBytes<'a>,
}

impl ElementReader<'_> {
    pub fn data_set(&mut self, item: SequenceItem) -> Refusable<DataSet> {
        let DataSet(mut elements) = self.elements(item)?;
        // Readers disagree on which of two counts, so a rule could pass on one while people see the other.
        for [first, second] in elements.array_windows() {
            if first.tag == second.tag && !is_private(first.tag) && self.value(first)?.to_vec() != self.value(second)? {
                return Err(Reason::Malformed.because(format!("{} has two values in one data set", first.tag)));
            }
        }
        elements.dedup_by_key(|element| element.tag);
        Ok(DataSet(elements))
    }

    /// As `data_set`, but a tag may stand twice.
    pub fn elements(&mut self, item: SequenceItem) -> Refusable<DataSet> {
        let mut elements = Vec::with_capacity(if item.depth == 0 { USUAL_COUNT } else { 0 });
        self.walk_data_set(item, &mut |element| elements.push(element))?;
        elements.sort_by_key(|element| element.tag);
        Ok(DataSet(elements))
    }

    pub fn items(&mut self, sequence: &Element) -> Refusable<Vec<SequenceItem>> {
        let mut items = Vec::new();
        self.walk_items(sequence, &mut |item| items.push(item))?;
        Ok(items)
    }

    /// The whole value, which must be of a size for text.
    pub fn value(&mut self, element: &Element) -> Refusable<&[u8]> {
        if element.value.len() > MAX_TEXT {
            return Err(Reason::Limit.because(format!("{} holds over {} MiB of text", element.tag, MAX_TEXT >> 20)));
        }
        Ok(self.source.read(element.value)?)
    }

    /// The value of `tag` less its padding; empty if there is none.
    pub fn text(&mut self, set: &DataSet, tag: Tag) -> Refusable<Vec<u8>> {
        match set.get(tag) {
            Some(element) if element.shape == Contents::Value => Ok(values::unpadded(self.value(element)?).to_vec()),
            _ => Ok(Vec::new()),
        }
    }

    /// The value of `tag`, if it is one 16-bit number.
    pub fn number(&mut self, set: &DataSet, tag: Tag) -> Refusable<Option<u16>> {
        let Some(element) = set.get(tag).filter(|element| element.value.len() == 2) else { return Ok(None) };
        let bytes = self.take(element.value.start, element.value.end)?;
        Ok(Some(u16::from_le_bytes(element.encoding.order(bytes))))
    }

    /// The VR of the element at `at`, if it looks as though it states one.
    pub fn stated_vr(&mut self, at: u64) -> Refusable<Option<VR>> {
        Ok(self.source.read(Span::at(at + 4, 2))?.try_into().ok().and_then(vr_named))
    }

    /// Visits each fragment of encapsulated pixel data, and returns where that ends.
    pub fn walk_fragments(&mut self, pixels: &Element, visit: &mut dyn FnMut(Span)) -> Refusable<u64> {
        let Span { start: mut at, end: limit } = pixels.value;
        for _ in 0..=MAX_COUNT {
            match self.tag_and_length(at, limit, pixels.encoding)? {
                (SEQUENCE_END, 0) => return Ok(at + 8),
                (ITEM, length) if length != UNDEFINED_LENGTH => {
                    let fragment = self.within(Span::at(at + 8, length.into()), limit)?;
                    visit(fragment);
                    at = fragment.end;
                }
                _ => return Err(malformed("a fragment of pixel data should start", at)),
            }
        }
        Err(Reason::Limit.because(format!("its pixel data has over {MAX_COUNT} fragments")))
    }

    /// The element that starts at `at` and ends by `limit`.
    pub fn element(&mut self, at: u64, limit: u64, encoding: Coding, depth: u8) -> Refusable<Element> {
        let (tag, stated, length, start) = self.header(at, limit, encoding)?;
        let delimited = length == UNDEFINED_LENGTH;
        let value =
            if delimited { Span { start, end: limit } } else { self.within(Span::at(start, length.into()), limit)? };
        let known = dictionary_vr(tag);
        let mut element = Element { tag, stated, known, value, delimited, shape: Contents::Value, encoding, depth };
        if delimited && tag == tags::PIXEL_DATA {
            element.shape = Contents::Fragments;
            element.value.end = self.walk_fragments(&element, &mut |_| ())?;
        } else if delimited || element.has_vr(&[VR::SQ]) {
            element.shape = Contents::Items;
            element.value.end = self.walk_items(&element, &mut |_| ())?;
        } else if self.starts_like_items(&element)? {
            element.shape = match self.walk_items(&element, &mut |_| ()) {
                Ok(_) => Contents::Items,
                Err(refusal) if refusal.reason == Reason::Malformed => Contents::Opaque,
                Err(refusal) => return Err(refusal),
            };
        }
        Ok(element)
    }

    fn starts_like_items(&mut self, element: &Element) -> Refusable<bool> {
        let holds_samples = matches!(element.known, Some(VirtualVr::Px | VirtualVr::Ox | VirtualVr::Lt));
        Ok(!holds_samples
            && element.has_vr(&[VR::UN, VR::OB])
            && element.value.len() >= 8
            && self.tag_and_length(element.value.start, element.value.end, Coding::IMPLICIT)?.0 == ITEM)
    }

    fn walk_data_set(&mut self, item: SequenceItem, visit: &mut dyn FnMut(Element)) -> Refusable<u64> {
        let Span { start: mut at, end: limit } = item.span;
        for _ in 0..=MAX_COUNT {
            if !item.delimited && (at == limit || item.depth == 0 && self.is_zero(Span { start: at, end: limit })?) {
                return Ok(limit);
            }
            if item.delimited && self.tag_and_length(at, limit, item.encoding)?.0 == ITEM_END {
                return Ok(at + 8);
            }
            let element = self.element(at, limit, item.encoding, item.depth)?;
            at = element.value.end;
            visit(element);
        }
        Err(Reason::Limit.because(format!("a data set has over {MAX_COUNT} elements")))
    }

    fn walk_items(&mut self, sequence: &Element, visit: &mut dyn FnMut(SequenceItem)) -> Refusable<u64> {
        if sequence.depth == MAX_DEPTH {
            return Err(Reason::Limit.because(format!("its sequences are nested over {MAX_DEPTH} deep")));
        }
        // Inside UN, items are implicit and little-endian whatever lies around them (PS3.5 6.2.2).
        let declared = if sequence.stated == Some(VR::SQ) { sequence.encoding } else { Coding::IMPLICIT };
        let Span { start: mut at, end: limit } = sequence.value;
        for _ in 0..=MAX_COUNT {
            if !sequence.delimited && at == limit {
                return Ok(at);
            }
            let (delimited, span) = match self.tag_and_length(at, limit, declared)? {
                (SEQUENCE_END, _) if sequence.delimited => return Ok(at + 8),
                (ITEM, UNDEFINED_LENGTH) => (true, Span { start: at + 8, end: limit }),
                (ITEM, length) => (false, self.within(Span::at(at + 8, length.into()), limit)?),
                _ => return Err(malformed("an item of a sequence should start", at)),
            };
            let explicit = sequence.encoding.explicit && self.is_explicit(span, declared)?;
            let item =
                SequenceItem { span, delimited, encoding: Coding { explicit, ..declared }, depth: sequence.depth + 1 };
            at = self.walk_data_set(item, &mut |_| ())?;
            visit(item);
        }
        Err(Reason::Limit.because(format!("a sequence has over {MAX_COUNT} items")))
    }

    /// Some writers put explicit items in UN, or implicit ones in an explicit file.
    fn is_explicit(&mut self, item: Span, declared: Coding) -> Refusable<bool> {
        let Some(stated) = self.stated_vr(item.start)?.filter(|_| item.len() >= 8) else { return Ok(false) };
        if declared.explicit {
            return Ok(true);
        }
        // The two letters could also be the low bytes of a long length.
        let (tag, _) = self.tag_and_length(item.start, item.end, declared)?;
        Ok(dictionary_vr(tag) == Some(VirtualVr::Exact(stated)))
    }

    /// The tag, the stated VR, the length, and where the value starts.
    fn header(&mut self, at: u64, limit: u64, encoding: Coding) -> Refusable<(Tag, Option<VR>, u32, u64)> {
        let (tag, length) = self.tag_and_length(at, limit, encoding)?;
        if tag.group() == ITEM.group() {
            return Err(malformed("an item or a delimiter is out of place", at));
        }
        if !encoding.explicit {
            return Ok((tag, None, length, at + 8));
        }
        let vr = self.stated_vr(at)?.ok_or_else(|| malformed("an element has no valid VR", at))?;
        Ok(if has_long_length(vr) {
            (tag, Some(vr), u32::from_le_bytes(encoding.order(self.take(at + 8, limit)?)), at + 12)
        } else {
            (tag, Some(vr), u16::from_le_bytes(encoding.order(self.take(at + 6, limit)?)).into(), at + 8)
        })
    }

    fn tag_and_length(&mut self, at: u64, limit: u64, encoding: Coding) -> Refusable<(Tag, u32)> {
        let [a, b, c, d, length @ ..] = self.take::<8>(at, limit)?;
        let [group, element] = [[a, b], [c, d]].map(|half| u16::from_le_bytes(encoding.order(half)));
        Ok((Tag(group, element), u32::from_le_bytes(encoding.order(length))))
    }

    fn take<const N: usize>(&mut self, at: u64, limit: u64) -> Refusable<[u8; N]> {
        let span = self.within(Span::at(at, N as u64), limit)?;
        self.source.read(span)?.try_into().map_err(|_| truncated(at))
    }

    fn within(&self, span: Span, limit: u64) -> Refusable<Span> {
        match span.end {
            end if end <= limit => Ok(span),
            end if end > self.source.len() => Err(truncated(span.start)),
            _ => Err(malformed("a value runs past the item or sequence that holds it", span.start)),
        }
    }

    /// Some media pad a file with zeros to a whole block.
    fn is_zero(&mut self, mut rest: Span) -> Refusable<bool> {
        while !rest.is_empty() {
            let step = Span::at(rest.start, rest.len().min(8));
            if self.source.read(step)?.iter().any(|&byte| byte != 0) {
                return Ok(false);
            }
            rest.start = step.end;
        }
        Ok(true)
    }
}

fn malformed(what: &str, at: u64) -> Refusal {
    Reason::Malformed.because(format!("{what} at byte {at}"))
}

fn truncated(at: u64) -> Refusal {
    Reason::Malformed.because(format!("it is truncated: what starts at byte {at} runs past its end"))
}
