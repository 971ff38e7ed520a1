//! The text inside lists, structs and maps.

use arrow_array::Array;
use arrow_array::cast::AsArray;
use arrow_schema::DataType;
use isomac::Value;
use isomac_arrow::Values;

/// How many values of one cell are looked at.
const MAX_VALUES: usize = 256;

/// The first texts that are nested in `array[row]`, a line each.
pub fn texts(array: &dyn Array, row: usize) -> String {
    let mut out = String::new();
    gather(array, row, &mut { MAX_VALUES }, &mut out);
    out
}

fn gather(array: &dyn Array, row: usize, left: &mut usize, out: &mut String) {
    if *left == 0 {
        return;
    }
    *left -= 1;
    let mut each =
        |elements: &dyn Array| (0..elements.len().min(MAX_VALUES)).for_each(|index| gather(elements, index, left, out));
    match array.data_type() {
        _ if array.is_null(row) => {}
        DataType::List(_) => each(&array.as_list::<i32>().value(row)),
        DataType::LargeList(_) => each(&array.as_list::<i64>().value(row)),
        DataType::FixedSizeList(..) => each(&array.as_fixed_size_list().value(row)),
        DataType::Map(..) => each(&array.as_map().value(row)),
        DataType::Struct(_) => array.as_struct().columns().iter().for_each(|field| gather(field, row, left, out)),
        _ => {
            if let Ok(Value::Text(text)) = Values::new(array).and_then(|values| values.get(row)) {
                out.extend([text, "\n"]);
            }
        }
    }
}
