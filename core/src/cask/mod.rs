//! CASK, a format of keys that a scanner can recognize.
