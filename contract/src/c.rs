//! C's status numbers, which stand in the header that cbindgen writes.

use crate::model::Contract;
use crate::text::each;
use crate::{File, read};

pub const HEADER: &str = "bindings-c/include/isomac.h";

pub fn files(contract: &Contract) -> Vec<File> {
    let codes = each(&contract.errors, |code| {
        format!(",\n    // {}\n    ISOMAC_ERROR_{} = {}", code.about, code.name.to_uppercase(), code.number)
    });
    let header = read(HEADER);
    let (before, rest) = header.split_once("ISOMAC_OK = 0").expect("the header has the status numbers");
    let (_, after) = rest.split_once("\n};").expect("the status numbers end");
    vec![(HEADER.to_owned(), format!("{before}ISOMAC_OK = 0{codes}\n}};{after}"))]
}
