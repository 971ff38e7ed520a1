//! Pseudonyms, for one value and for packed batches.

use std::num::NonZeroUsize;
use std::sync::Arc;

use isomac::{Key, Options, Pseudonymizer};
use napi::Result;
use napi::bindgen_prelude::{Buffer, External};
use napi_derive::napi;

use crate::error::guarded;
use crate::task::{Promise, spawn};
use crate::{or_default, records};

/// JavaScript cuts pseudonyms out of longer strings, which is far quicker than making each one here.
/// A cut keeps its whole string alive, so those are short.
const PSEUDONYMS_PER_BLOCK: usize = 128;

/// The options of a pseudonymizer; see [`Options`].
#[napi(object, object_to_js = false)]
pub struct Settings {
    /// The hash.
    pub algorithm: Option<String>,
    /// Steps or a preset.
    pub normalize: Option<String>,
    /// The name of a subkey.
    pub domain: Option<String>,
    /// How the tag is written.
    pub encoding: Option<String>,
    /// The characters to keep.
    pub length: Option<u32>,
    /// Text in front.
    pub prefix: Option<String>,
    /// The most threads for a batch.
    pub threads: Option<u32>,
}

/// The pseudonyms of a batch.
#[napi(object, object_from_js = false)]
pub struct Column {
    /// Each value's [`isomac::Outcome`].
    pub outcomes: Buffer,
    /// The pseudonyms of the hashed values, back to back.
    pub blocks: Vec<String>,
    /// The length of one pseudonym, in UTF-16 units.
    pub width: u32,
}

/// Makes a pseudonymizer.
#[napi]
pub fn pseudonymizer_new(key: &External<Key>, settings: Settings) -> Result<External<Arc<Pseudonymizer>>> {
    guarded(|| {
        let options = Options {
            algorithm: or_default(settings.algorithm)?,
            normalize: or_default(settings.normalize)?,
            domain: settings.domain,
            encoding: or_default(settings.encoding)?,
            length: settings.length.map(|length| length as usize),
            prefix: settings.prefix.unwrap_or_default(),
            threads: settings.threads.and_then(|threads| NonZeroUsize::new(threads as usize)),
        };
        Ok(External::new(Arc::new(Pseudonymizer::new(key, &options)?)))
    })
}

/// The pseudonym of text.
#[napi]
pub fn pseudonym_of_text(pseudonymizer: &External<Arc<Pseudonymizer>>, text: String) -> Result<Option<String>> {
    guarded(|| pseudonymizer.one(&text))
}

/// The pseudonym of one packed value.
#[napi]
pub fn pseudonym_of_record(pseudonymizer: &External<Arc<Pseudonymizer>>, record: &[u8]) -> Result<Option<String>> {
    guarded(|| pseudonymizer.one(records::read(&mut { record })?))
}

/// Whether `pseudonym` is that of one packed value.
#[napi]
pub fn pseudonym_verify(
    pseudonymizer: &External<Arc<Pseudonymizer>>,
    record: &[u8],
    pseudonym: String,
) -> Result<bool> {
    guarded(|| pseudonymizer.verify(records::read(&mut { record })?, &pseudonym))
}

/// The pseudonyms of packed values, which begin at index `first` of the caller's.
#[napi]
pub fn pseudonyms(pseudonymizer: &External<Arc<Pseudonymizer>>, packed: &[u8], first: u32) -> Result<Column> {
    guarded(|| column(pseudonymizer, packed, first))
}

/// As [`pseudonyms`], off the event loop.
#[napi]
pub fn pseudonyms_async(pseudonymizer: &External<Arc<Pseudonymizer>>, packed: &[u8], first: u32) -> Promise<Column> {
    let (pseudonymizer, packed) = (Arc::clone(pseudonymizer), packed.to_vec());
    spawn(move || column(&pseudonymizer, &packed, first))
}

fn column(pseudonymizer: &Pseudonymizer, packed: &[u8], first: u32) -> isomac::Result<Column> {
    let (bytes, outcomes) = records::read_all(packed)
        .and_then(|values| pseudonymizer.many(&values))
        .map_err(|error| error.offset_by(first as usize))?
        .into_parts();
    let (width, prefix) = (pseudonymizer.width(), &pseudonymizer.options().prefix);
    let block = |bytes| str::from_utf8(bytes).expect("whole pseudonyms are text").to_owned();
    Ok(Column {
        outcomes: outcomes.into_iter().map(|outcome| outcome as u8).collect::<Vec<_>>().into(),
        blocks: bytes.chunks(width * PSEUDONYMS_PER_BLOCK).map(block).collect(),
        width: (width - prefix.len() + prefix.encode_utf16().count()) as u32,
    })
}
