//! Pseudonymizes Arrow columns.
