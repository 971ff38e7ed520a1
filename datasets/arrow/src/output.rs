//! Wraps the core's pseudonyms as an array, without a copy of their bytes.

use std::sync::Arc;

use arrow_array::builder::make_view;
use arrow_array::{ArrayRef, GenericStringArray, OffsetSizeTrait, StringViewArray};
use arrow_buffer::{BooleanBuffer, Buffer, NullBuffer, OffsetBuffer};
use arrow_schema::{ArrowError, DataType};
use isomac::{ErrorCode, Outcome, Pseudonyms, Result};

/// The furthest that a 32-bit offset reaches.
const MAX_OFFSET: usize = i32::MAX as usize;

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

    /// An array of `pseudonyms`, which came from a pseudonymizer of this `width`.
    pub fn array(self, pseudonyms: Pseudonyms, width: usize) -> Result<ArrayRef> {
        let (bytes, outcomes) = pseudonyms.into_parts();
        let bytes = Buffer::from_vec(bytes);
        let array = match self {
            Self::Utf8 if bytes.len() > MAX_OFFSET => {
                return Err(ErrorCode::LimitExceeded
                    .error("the pseudonyms pass the 2 GiB of one Arrow string array; use smaller batches"));
            }
            Self::Utf8 => with_offsets::<i32>(bytes, &outcomes, width),
            Self::LargeUtf8 => with_offsets::<i64>(bytes, &outcomes, width),
            Self::Utf8View => with_views(&bytes, &outcomes, width),
        };
        array.map_err(|error| ErrorCode::Internal.error(format!("pseudonyms made no valid array: {error}")))
    }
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
