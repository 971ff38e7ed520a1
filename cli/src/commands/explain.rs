//! `isomac explain`

use isomac::{ErrorCode, Result};

use crate::console::{Console, Verdict};

#[derive(clap::Args)]
#[command(hide = true)]
pub struct Args {}

impl Args {
    pub fn run(self, _: &Console) -> Result<Verdict> {
        Err(ErrorCode::UnknownOperation.error("isomac explain is not built yet"))
    }
}
