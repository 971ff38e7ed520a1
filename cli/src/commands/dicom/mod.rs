//! `isomac dicom`

mod allowlist;
mod deidentify;
mod job;
mod validate;

pub use allowlist::expand_legacy_flags;
use isomac::{Key, Result};
use isomac_operations::Context;

use crate::console::{Console, Unit, Verdict};

/// De-identify DICOM files, or check that they are
#[derive(clap::Args)]
#[command(after_help = "Example:\n  isomac dicom deidentify scans shared --key env:SECRET")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Deidentify(deidentify::Args),
    Allowlist(allowlist::Args),
    Validate(validate::Args),
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        match self.command {
            Command::Deidentify(args) => args.run(console),
            Command::Allowlist(args) => args.run(console),
            Command::Validate(args) => args.run(console),
        }
    }
}

fn watch<Request, Reply>(
    console: &Console,
    keys: &[Key],
    request: Request,
    operation: fn(Request, &Context<'_>) -> Result<Reply>,
) -> Result<Reply> {
    console.with_progress(Unit::Files, |progress| {
        operation(request, &Context { keys, progress: Some(progress), ..Context::default() })
    })
}
