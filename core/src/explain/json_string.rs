//! JSON's string tokens.

use std::borrow::Cow;

/// The text of a string token. Most have no escape.
pub(super) fn unquote(token: &str) -> Option<Cow<'_, str>> {
    if token.bytes().any(|byte| byte == b'\\') {
        return serde_json::from_str::<String>(token).ok().map(Cow::Owned);
    }
    token.strip_prefix('"')?.strip_suffix('"').map(Cow::Borrowed)
}
