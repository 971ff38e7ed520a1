//! Finds out why a tag does not match.
