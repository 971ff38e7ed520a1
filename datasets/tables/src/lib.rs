//! Pseudonymizes tables.
