//! Verifying pseudonyms against older keys too.
