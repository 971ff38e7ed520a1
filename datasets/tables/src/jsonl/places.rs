//! Numbers the places where fields stand, so that a path is spelled and folded once and not once a record.

use std::borrow::Cow;
use std::collections::HashMap;

use isomac::{ErrorCode, Result};

use super::scalar::unquote;
use crate::names::fold;

/// Every path is held in full, so without a limit one long name above many fields could fill the memory.
const MAX_PATH_BYTES: usize = 1024;

/// The place of a record itself.
pub const ROOT: usize = 0;

pub struct Places<'a> {
    places: Vec<Place<'a>>,
    by_name: HashMap<(usize, &'a str), usize>,
    latest: usize,
}

#[derive(Default)]
struct Place<'a> {
    parent: usize,
    quoted: &'a str,
    name: Cow<'a, str>,
    path_bytes: usize,
    /// The field that came next last time, and most likely does again.
    next: usize,
}

impl Default for Places<'_> {
    fn default() -> Self {
        Self { places: vec![Place::default()], by_name: HashMap::new(), latest: ROOT }
    }
}

impl<'a> Places<'a> {
    /// The place of the field with this quoted name, in the object at `parent`.
    #[inline]
    pub fn field(&mut self, parent: usize, quoted: &'a str) -> Result<usize> {
        let mut place = self.places[self.latest].next;
        if (self.places[place].parent, self.places[place].quoted) != (parent, quoted) {
            place = self.find_or_add(parent, quoted)?;
            self.places[self.latest].next = place;
        }
        self.latest = place;
        Ok(place)
    }

    /// The dotted path, as the file spells it.
    pub fn spelled(&self, place: usize) -> String {
        self.names(place).join(".")
    }

    pub fn folded(&self, place: usize) -> String {
        self.names(place).into_iter().map(fold).collect::<Vec<_>>().join(".")
    }

    fn names(&self, place: usize) -> Vec<&str> {
        let upwards = std::iter::successors(Some(place), |&place| Some(self.places[place].parent));
        let mut names: Vec<_> =
            upwards.take_while(|&place| place != ROOT).map(|place| &*self.places[place].name).collect();
        names.reverse();
        names
    }

    fn find_or_add(&mut self, parent: usize, quoted: &'a str) -> Result<usize> {
        if let Some(&place) = self.by_name.get(&(parent, quoted)) {
            return Ok(place);
        }
        let name = unquote(quoted)?;
        let path_bytes = self.places[parent].path_bytes + usize::from(parent != ROOT) + name.len();
        if path_bytes > MAX_PATH_BYTES {
            return Err(ErrorCode::LimitExceeded.error(format!(
                "a path is over {MAX_PATH_BYTES} bytes; keep or drop as a whole an object whose field names are data"
            )));
        }
        self.by_name.insert((parent, quoted), self.places.len());
        self.places.push(Place { parent, quoted, name, path_bytes, next: ROOT });
        Ok(self.places.len() - 1)
    }
}

/// Something that is worked out once for each place.
#[derive(Default)]
pub struct ByPlace<T>(Vec<Option<T>>);

impl<T: Copy> ByPlace<T> {
    #[inline]
    pub fn get_or(&mut self, place: usize, work_out: impl FnOnce() -> Result<T>) -> Result<T> {
        if place >= self.0.len() {
            self.0.resize(place + 1, None);
        }
        match self.0[place] {
            Some(known) => Ok(known),
            None => Ok(*self.0[place].insert(work_out()?)),
        }
    }
}
