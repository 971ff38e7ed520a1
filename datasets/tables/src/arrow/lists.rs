//! Arrow's kinds of list, taken apart and put together alike.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, FixedSizeListArray, GenericListArray, OffsetSizeTrait};
use arrow_buffer::OffsetBuffer;
use arrow_schema::{ArrowError, DataType, FieldRef};

/// A list array's elements, without any that a slice of it has left behind.
pub struct Elements {
    pub field: FieldRef,
    pub values: ArrayRef,
    /// Where each list starts among the values, and then where the last ends.
    pub starts: Vec<usize>,
}

impl Elements {
    pub fn of(lists: &dyn Array) -> Self {
        match lists.data_type() {
            DataType::List(field) => Self::by_offsets(field, lists.as_list::<i32>()),
            DataType::LargeList(field) => Self::by_offsets(field, lists.as_list::<i64>()),
            _ => {
                let lists = lists.as_fixed_size_list();
                let (field, size, values, _) = lists.clone().into_parts();
                let starts: Vec<_> = (0..=lists.len()).map(|list| list * size as usize).collect();
                Self { field, values: values.slice(0, starts[lists.len()]), starts }
            }
        }
    }

    fn by_offsets<O: OffsetSizeTrait>(field: &FieldRef, lists: &GenericListArray<O>) -> Self {
        let first = lists.offsets()[0].as_usize();
        let starts: Vec<_> = lists.offsets().iter().map(|offset| offset.as_usize() - first).collect();
        Self { field: field.clone(), values: lists.values().slice(first, starts[lists.len()]), starts }
    }

    /// These elements as lists of the same kind as `model`, and null where it is.
    pub fn into_lists(self, model: &dyn Array) -> Result<ArrayRef, ArrowError> {
        let (lengths, nulls) = (self.starts.windows(2).map(|ends| ends[1] - ends[0]), model.nulls().cloned());
        Ok(match model.data_type() {
            DataType::List(_) => Arc::new(GenericListArray::<i32>::try_new(
                self.field,
                OffsetBuffer::from_lengths(lengths),
                self.values,
                nulls,
            )?),
            DataType::LargeList(_) => Arc::new(GenericListArray::<i64>::try_new(
                self.field,
                OffsetBuffer::from_lengths(lengths),
                self.values,
                nulls,
            )?),
            _ => Arc::new(FixedSizeListArray::try_new(
                self.field,
                model.as_fixed_size_list().value_length(),
                self.values,
                nulls,
            )?),
        })
    }
}
