//! A request's values, read into one buffer instead of a string each.

use std::fmt;
use std::ops::Range;

use isomac::Value;
use isomac_operations::json_float;
use serde::de::{Deserialize, DeserializeSeed, Deserializer, IgnoredAny, SeqAccess, Visitor};

/// No setting allows a larger batch, so later values are only counted.
pub const MOST_VALUES: usize = 1 << 20;

#[derive(Default)]
pub struct Values {
    text: String,
    cells: Vec<Cell>,
    count: usize,
}

enum Cell {
    Text(Range<usize>),
    Typed(Value<'static>),
}

impl Values {
    /// Reads a single value in place of a list.
    pub fn one<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut values = Self { count: 1, ..Self::default() };
        Append(&mut values).deserialize(deserializer)?;
        Ok(values)
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn get(&self, index: usize) -> isomac::Result<Value<'_>> {
        match &self.cells[index] {
            Cell::Text(range) => Ok(Value::Text(&self.text[range.clone()])),
            Cell::Typed(Value::Float(float)) => json_float(*float),
            Cell::Typed(value) => Ok(*value),
        }
    }
}

impl<'de> Deserialize<'de> for Values {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(List)
    }
}

struct List;

impl<'de> Visitor<'de> for List {
    type Value = Values;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Values, A::Error> {
        let mut values = Values::default();
        while match values.count < MOST_VALUES {
            true => list.next_element_seed(Append(&mut values))?.is_some(),
            false => list.next_element::<IgnoredAny>()?.is_some(),
        } {
            values.count += 1;
        }
        Ok(values)
    }
}

struct Append<'a>(&'a mut Values);

impl Append<'_> {
    fn typed<E>(self, value: impl Into<Value<'static>>) -> Result<(), E> {
        self.0.cells.push(Cell::Typed(value.into()));
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for Append<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl Visitor<'_> for Append<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string, a number, a boolean or null")
    }

    fn visit_str<E>(self, text: &str) -> Result<(), E> {
        let start = self.0.text.len();
        self.0.text.push_str(text);
        self.0.cells.push(Cell::Text(start..self.0.text.len()));
        Ok(())
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        self.typed(Value::Null)
    }

    fn visit_bool<E>(self, boolean: bool) -> Result<(), E> {
        self.typed(boolean)
    }

    fn visit_i64<E>(self, integer: i64) -> Result<(), E> {
        self.typed(integer)
    }

    fn visit_u64<E>(self, integer: u64) -> Result<(), E> {
        self.typed(integer)
    }

    fn visit_f64<E>(self, float: f64) -> Result<(), E> {
        self.typed(float)
    }
}
