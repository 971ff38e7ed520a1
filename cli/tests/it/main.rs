//! The command, tested from outside as its users run it. One binary holds all these tests, so it is linked once.

#[cfg(unix)]
mod faults;
mod frozen;
mod key;
mod mac;
mod support;
mod tables;
