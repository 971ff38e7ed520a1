//! Small texts that may hold secrets: decoding them as editors save them, and reporting their faults.

use zeroize::Zeroizing;

use crate::{ErrorCode, Result};

/// The UTF-8 byte-order mark.
pub const BOM: &[u8] = b"\xEF\xBB\xBF";

/// Decodes UTF-8, or UTF-16 with a byte-order mark, and drops the mark.
///
/// Legacy code pages are refused: these files hold secrets and rules, where a guess would change
/// every pseudonym.
pub fn decode(bytes: &[u8]) -> Result<Zeroizing<String>> {
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, u16::from_be_bytes)?,
        _ => decode_utf8(bytes.strip_prefix(BOM).unwrap_or(bytes))?,
    };
    if text.contains('\0') {
        return Err(ErrorCode::IllFormedText
            .error("holds NUL bytes, as UTF-16 without a byte-order mark does; save it as UTF-8"));
    }
    Ok(text)
}

/// A message of serde's without the value that it quotes.
pub fn without_value(message: &str) -> String {
    let quotes_value =
        ["invalid type", "invalid value", "unknown variant"].iter().any(|kind| message.starts_with(kind));
    match message.rsplit_once(", expected ") {
        Some((_, expected)) if quotes_value => format!("expected {expected}"),
        _ => message.to_owned(),
    }
}

fn decode_utf8(bytes: &[u8]) -> Result<Zeroizing<String>> {
    str::from_utf8(bytes).map(|text| Zeroizing::new(text.to_owned())).map_err(|error| {
        let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
        ErrorCode::IllFormedText.error(format!("line {line} is not UTF-8; save the file as UTF-8"))
    })
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Zeroizing<String>> {
    let ill_formed = || ErrorCode::IllFormedText.error("is marked as UTF-16 but is not; save it as UTF-8");
    let (pairs, []) = bytes.as_chunks() else {
        return Err(ill_formed());
    };
    // Sized once, because growing would leave an unwiped copy behind.
    let mut text = Zeroizing::new(String::with_capacity(pairs.len() * 3));
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(character.map_err(|_| ill_formed())?);
    }
    Ok(text)
}
