//! One schema for parts that were written at different times, or each from its own rows' values.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::types::Int32Type;
use arrow_array::{
    Array, ArrayRef, DictionaryArray, Float64Array, Int64Array, ListArray, StringArray, StructArray, make_array,
    new_null_array,
};
use arrow_schema::{DataType, Field, FieldRef, Fields, TimeUnit};
use isomac::{Error, ErrorCode, Result, Value};
use isomac_arrow::Values;

use crate::names::{fold, shown};

/// The columns of both, by name. Any of them may be null.
pub fn fields(known: &Fields, more: &Fields) -> Result<Fields> {
    let mut all: Vec<FieldRef> = known.to_vec();
    let mut taken = Vec::new();
    for field in more {
        let place = place_of(field.name(), &all, &taken).unwrap_or(all.len());
        let joined = common_field(all.get(place).unwrap_or(field), field)?;
        if place < all.len() {
            all[place] = joined
        } else {
            all.push(joined)
        }
        taken.push(place);
    }
    Ok(all.into())
}

/// For each of `all`, the array that has its name, in its type.
pub fn columns(all: &Fields, own: &Fields, arrays: &[ArrayRef]) -> Result<Vec<Option<ArrayRef>>> {
    let (mut columns, mut taken) = (vec![None; all.len()], Vec::new());
    for (field, array) in own.iter().zip(arrays) {
        let place = place_of(field.name(), all, &taken).ok_or_else(changed)?;
        let at_column = |error: Error| error.at(format_args!("column {:?}", shown(field.name())));
        columns[place] = Some(converted(array, all[place].data_type()).map_err(at_column)?);
        taken.push(place);
    }
    Ok(columns)
}

/// The first field of this name, or else of one like it, that is not `taken`.
fn place_of(name: &str, fields: &[FieldRef], taken: &[usize]) -> Option<usize> {
    let find =
        |fits: &dyn Fn(&str) -> bool| (0..fields.len()).find(|at| fits(fields[*at].name()) && !taken.contains(at));
    find(&|other| other == name).or_else(|| find(&|other| fold(other) == fold(name)))
}

fn common_field(one: &Field, other: &Field) -> Result<FieldRef> {
    let (model, rest) = if one.data_type().is_null() { (other, one) } else { (one, other) };
    let same_meaning = rest.data_type().is_null() || one.extension_type_name() == other.extension_type_name();
    let kind = common_type(model.data_type(), rest.data_type())?.filter(|_| same_meaning).ok_or_else(|| {
        ErrorCode::MalformedInput.error(format!(
            "the column {:?} is {} here and {} in an earlier part; write the parts again with one type, or name those \
             of each type as inputs of their own",
            shown(one.name()),
            other.data_type(),
            one.data_type()
        ))
    })?;
    Ok(Arc::new(model.clone().with_name(one.name()).with_data_type(kind).with_nullable(true)))
}

fn common_type(one: &DataType, other: &DataType) -> Result<Option<DataType>> {
    use DataType::{Dictionary, Float64, Int32, Int64, List, Null, Struct, Timestamp, Utf8};
    let both = |test: fn(&DataType) -> bool| test(one) && test(other);
    Ok(Some(match (one, other) {
        (_, Null) if *one != Null => return common_type(one, one),
        (Dictionary(..), Dictionary(..)) if both(is_text) => Dictionary(Box::new(Int32), Box::new(Utf8)),
        _ if one == other => one.clone(),
        (Struct(one), Struct(other)) => Struct(fields(&fields(&Fields::empty(), one)?, other)?),
        (List(one), List(other)) => List(common_field(one, other)?),
        (Timestamp(unit, zone), Timestamp(other_unit, other_zone)) if zone == other_zone => {
            Timestamp(*unit.max(other_unit), zone.clone())
        }
        _ if both(DataType::is_integer) => Int64,
        // A 32-bit float has rounded its IDs, which a wider type would hide.
        _ if both(|kind| kind.is_integer() || *kind == Float64) => Float64,
        // An integer and its decimal text have one pseudonym.
        _ if both(|kind| kind.is_integer() || is_text(kind)) => Utf8,
        _ => return Ok(None),
    }))
}

fn is_text(kind: &DataType) -> bool {
    kind.is_string() || matches!(kind, DataType::Dictionary(_, entries) if entries.is_string())
}

/// `array` in a type that [`common_type`] gave for it.
pub fn converted(array: &ArrayRef, kind: &DataType) -> Result<ArrayRef> {
    let integer = |value| if let Value::Integer(integer) = value { Some(integer) } else { None };
    Ok(match (array.data_type(), kind) {
        (own, _) if own == kind => array.clone(),
        (DataType::Null, _) => new_null_array(kind, array.len()),
        (DataType::Struct(own), DataType::Struct(all)) => {
            let found = columns(all, own, array.as_struct().columns())?.into_iter().zip(all);
            let members =
                found.map(|(found, field)| found.unwrap_or_else(|| new_null_array(field.data_type(), array.len())));
            Arc::new(
                StructArray::try_new(all.clone(), members.collect(), array.nulls().cloned()).map_err(|_| changed())?,
            )
        }
        (DataType::List(_), DataType::List(element)) => {
            let (_, offsets, values, nulls) = array.as_list::<i32>().clone().into_parts();
            let values = converted(&values, element.data_type())?;
            Arc::new(ListArray::try_new(element.clone(), offsets, values, nulls).map_err(|_| changed())?)
        }
        (DataType::Timestamp(own, _), DataType::Timestamp(unit, _)) => {
            let (ticks, factor) = (retyped(array, &DataType::Int64)?, per_second(*unit) / per_second(*own));
            retyped(&Int64Array::from(each(&ticks, |value| i64::try_from(integer(value)? * factor).ok())?), kind)?
        }
        (_, DataType::Int64) => Arc::new(Int64Array::from(each(array, |value| integer(value)?.try_into().ok())?)),
        (_, DataType::Float64) => {
            let exact = |value| integer(value).filter(|integer| integer.abs() < 1 << 53).map(|integer| integer as f64);
            Arc::new(Float64Array::from(each(array, exact)?))
        }
        (_, DataType::Utf8) => Arc::new(StringArray::from(each(array, text)?)),
        (_, DataType::Dictionary(_, entries)) if **entries == DataType::Utf8 => {
            Arc::new(each(array, text)?.iter().map(Option::as_deref).collect::<DictionaryArray<Int32Type>>())
        }
        _ => return Err(changed()),
    })
}

fn each<'a, T>(array: &'a ArrayRef, convert: impl Fn(Value<'a>) -> Option<T>) -> Result<Vec<Option<T>>> {
    let values = Values::new(array)?;
    let unfit = || ErrorCode::InvalidValue.error("a value doesn't fit the type that the column has in other parts");
    let one = |row| match values.get(row)? {
        Value::Null => Ok(None),
        value => convert(value).map(Some).ok_or_else(unfit),
    };
    (0..values.len()).map(one).collect()
}

fn text(value: Value<'_>) -> Option<String> {
    match value {
        Value::Text(text) => Some(text.to_owned()),
        Value::Integer(integer) => Some(integer.to_string()),
        _ => None,
    }
}

fn retyped(array: &dyn Array, kind: &DataType) -> Result<ArrayRef> {
    array.to_data().into_builder().data_type(kind.clone()).build().map(make_array).map_err(|_| changed())
}

fn per_second(unit: TimeUnit) -> i128 {
    match unit {
        TimeUnit::Second => 1,
        TimeUnit::Millisecond => 1_000,
        TimeUnit::Microsecond => 1_000_000,
        TimeUnit::Nanosecond => 1_000_000_000,
    }
}

pub fn changed() -> Error {
    ErrorCode::MalformedInput.error("the part doesn't fit the dataset's columns; it may have changed while it was read")
}
