//! Wraps the core's pseudonyms as an array, without a copy of their bytes.

use std::sync::Arc;

use arrow_array::builder::make_view;
use arrow_array::cast::AsArray;
use arrow_array::{ArrayRef, GenericStringArray, OffsetSizeTrait, StringViewArray};
use arrow_buffer::{BooleanBuffer, Buffer, NullBuffer, OffsetBuffer};
use arrow_schema::{ArrowError, DataType};
use isomac::{ErrorCode, Outcome, Pseudonymizer, Pseudonyms, Result, Value};
use memmap2::MmapMut;

/// The furthest that a 32-bit offset reaches.
const MAX_OFFSET: usize = i32::MAX as usize;

/// The size in bytes from which an output is worth huge pages.
const HUGE_FROM: usize = 4 << 20;

/// Arrow's three ways to hold text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// 32-bit offsets, so at most 2 GiB an array.
    Utf8,
    /// 64-bit offsets.
    LargeUtf8,
    /// Views, as Polars keeps text.
    Utf8View,
}

impl Layout {
    /// The layout that is closest to a column of this type.
    pub fn like(data_type: &DataType) -> Self {
        match data_type {
            DataType::LargeUtf8 | DataType::LargeBinary => Self::LargeUtf8,
            DataType::Utf8View | DataType::BinaryView => Self::Utf8View,
            _ => Self::Utf8,
        }
    }

    /// The type of the arrays that [`Self::array`] gives.
    pub fn data_type(self) -> DataType {
        match self {
            Self::Utf8 => DataType::Utf8,
            Self::LargeUtf8 => DataType::LargeUtf8,
            Self::Utf8View => DataType::Utf8View,
        }
    }

    /// An array of the pseudonyms of `count` values that are looked up by index.
    pub fn pseudonymize<'a>(
        self,
        pseudonymizer: &Pseudonymizer,
        count: usize,
        value: impl Fn(usize) -> Result<Value<'a>> + Sync,
    ) -> Result<ArrayRef> {
        let width = pseudonymizer.width();
        let Some(mut pages) = huge_pages(count * width) else {
            return self.array(pseudonymizer.many_by(count, value)?, width);
        };
        let mut outcomes = vec![Outcome::Null; count];
        let written = pseudonymizer.fill(value, &mut pages, &mut outcomes)?;
        self.wrap(Buffer::from(bytes::Bytes::from_owner(pages).slice(..written)), &outcomes, width)
    }

    /// An array of `pseudonyms`, which came from a pseudonymizer of this `width`.
    pub fn array(self, pseudonyms: Pseudonyms, width: usize) -> Result<ArrayRef> {
        let (bytes, outcomes) = pseudonyms.into_parts();
        self.wrap(Buffer::from_vec(bytes), &outcomes, width)
    }

    fn wrap(self, bytes: Buffer, outcomes: &[Outcome], width: usize) -> Result<ArrayRef> {
        let array = match self {
            Self::Utf8 if bytes.len() > MAX_OFFSET => {
                return Err(ErrorCode::LimitExceeded
                    .error("the pseudonyms pass the 2 GiB of one Arrow string array; use smaller batches"));
            }
            Self::Utf8 => with_offsets::<i32>(bytes, outcomes, width),
            Self::LargeUtf8 => with_offsets::<i64>(bytes, outcomes, width),
            // This way checks the UTF-8 in one pass, and not view by view.
            Self::Utf8View if bytes.len() <= MAX_OFFSET => with_offsets::<i32>(bytes, outcomes, width)
                .map(|array| Arc::new(StringViewArray::from(array.as_string::<i32>())) as ArrayRef),
            Self::Utf8View => with_views(&bytes, outcomes, width),
        };
        array.map_err(|error| ErrorCode::Internal.error(format!("pseudonyms made no valid array: {error}")))
    }
}

/// Room for a large output. With ordinary pages, the faults would cost a third as much as the hashing.
fn huge_pages(len: usize) -> Option<MmapMut> {
    let pages = (len >= HUGE_FROM).then(|| MmapMut::map_anon(len).ok())??;
    // It is only advice, which a system may decline.
    #[cfg(target_os = "linux")]
    let _ = pages.advise(memmap2::Advice::HugePage);
    Some(pages)
}

fn nulls(outcomes: &[Outcome]) -> Option<NullBuffer> {
    let valid = || BooleanBuffer::collect_bool(outcomes.len(), |index| outcomes[index] != Outcome::Null);
    outcomes.contains(&Outcome::Null).then(|| valid().into())
}

fn with_offsets<O: OffsetSizeTrait>(bytes: Buffer, outcomes: &[Outcome], width: usize) -> Result<ArrayRef, ArrowError> {
    let lengths = outcomes.iter().map(|&outcome| if outcome == Outcome::Hashed { width } else { 0 });
    Ok(Arc::new(GenericStringArray::<O>::try_new(OffsetBuffer::from_lengths(lengths), bytes, nulls(outcomes))?))
}

fn with_views(bytes: &Buffer, outcomes: &[Outcome], width: usize) -> Result<ArrayRef, ArrowError> {
    let block_len = MAX_OFFSET / width * width;
    let blocks: Vec<Buffer> = (0..bytes.len())
        .step_by(block_len)
        .map(|start| bytes.slice_with_length(start, block_len.min(bytes.len() - start)))
        .collect();
    let (mut block, mut offset) = (0, 0);
    let views = outcomes.iter().map(|&outcome| {
        if outcome != Outcome::Hashed {
            return 0;
        }
        if offset == block_len {
            (block, offset) = (block + 1, 0);
        }
        let view = make_view(&blocks[block][offset..offset + width], block as u32, offset as u32);
        offset += width;
        view
    });
    let views: Vec<u128> = views.collect();
    Ok(Arc::new(StringViewArray::try_new(views.into(), blocks, nulls(outcomes))?))
}
