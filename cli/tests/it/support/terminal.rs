//! A pseudo-terminal, for what the command does only in front of a person.
#![allow(unsafe_code)]

use std::fs::File;
use std::os::fd::FromRawFd;
use std::ptr::null_mut;

/// The person's end, to type into and read from, and the program's end.
pub fn open() -> (File, File) {
    let (mut person, mut program) = (0, 0);
    // SAFETY: the two pointers are to integers, and the name, settings and size may be null.
    assert_eq!(unsafe { libc::openpty(&mut person, &mut program, null_mut(), null_mut(), null_mut()) }, 0);
    // SAFETY: both descriptors were just opened, and nothing else owns them.
    let ends = unsafe { (File::from_raw_fd(person), File::from_raw_fd(program)) };
    // Unlike the originals, copies are not inherited by the processes that other tests start.
    (ends.0.try_clone().unwrap(), ends.1.try_clone().unwrap())
}
