//! The current layout: secret, `QJJQ`, `A`, size, data length, kind, provider, data, `AA`, time.

use zeroize::Zeroizing;

use super::{Fault, Info, Layout, Spec, symbols};
use crate::Result;

pub const MARK: &str = "QJJQ";
pub const MAX_DATA: usize = 40;
/// From the mark to the provider's signature.
const HEAD: usize = 12;
/// `AA` and the time.
const TAIL: usize = 8;
pub const MAX_FROM_MARK: usize = HEAD + MAX_DATA + TAIL;
const FIRST_YEAR: i16 = 2025;

pub fn write(spec: &Spec, secret: &[u8], now: i64) -> Result<Zeroizing<String>> {
    let (size, units) = (symbols::symbol(spec.bits / 256), symbols::symbol(spec.data.len() / 4));
    let Spec { provider, data, .. } = spec;
    let (kind, time) = (spec.kind.unwrap_or('A'), symbols::write_time(now, FIRST_YEAR)?);
    let public = format!("{MARK}A{size}{units}{kind}{provider}{data}AA{time}");
    Ok(Zeroizing::new([symbols::encode(secret).as_str(), &public].concat()))
}

/// The bits of a key's secret, which its length settles: the two sizes' lengths don't overlap.
fn bits(text: &str) -> usize {
    if text.len() <= secret_characters(256) + MAX_FROM_MARK { 256 } else { 512 }
}

fn secret_characters(bits: usize) -> usize {
    bits.div_ceil(24) * 4
}

pub fn is_marked(text: &str) -> bool {
    text.get(secret_characters(bits(text))..).is_some_and(|public| public.starts_with(MARK))
}

/// How many characters a key has before and from its mark, by what `public` declares.
pub fn extent(public: &[u8]) -> Option<(usize, usize)> {
    let (size, units) = (symbols::number(*public.get(5)?)?, symbols::number(*public.get(6)?)?);
    (matches!(size, 1 | 2) && units * 4 <= MAX_DATA).then(|| (secret_characters(size * 256), HEAD + units * 4 + TAIL))
}

/// Reads marked text that holds only base64url characters.
pub fn read(text: &str) -> Result<Info, Fault> {
    let bits = bits(text);
    let (secret, public) = text.split_at(secret_characters(bits));
    if extent(public.as_bytes()) != Some((secret.len(), public.len())) {
        return Err("its length is not the one that it declares");
    }
    let (data, tail) = public[HEAD..].split_at(public.len() - HEAD - TAIL);
    let padded_with_zeros = symbols::decode(secret)?[bits / 8..].iter().all(|&byte| byte == 0);
    if !padded_with_zeros || &public[4..5] != "A" || !tail.starts_with("AA") {
        return Err("a padding or reserved bit is set");
    }
    let created = symbols::read_time(&tail[2..], FIRST_YEAR)?;
    let info = Info::of_key(text, Layout::Current, &public[8..HEAD], data, created);
    Ok(Info { kind: public.chars().nth(7), bits, ..info })
}
