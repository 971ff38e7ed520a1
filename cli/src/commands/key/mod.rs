//! `isomac key`

mod hash;
mod inspect;
mod new;
mod scan;

use isomac::Result;
use isomac::cask::{Info, Manager, Role};

use crate::console::{Console, Verdict};

/// Make a key, inspect one, or find leaked ones
#[derive(clap::Args)]
#[command(after_help = "Example:\n  isomac key new -o study.key")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    New(new::Args),
    Inspect(inspect::Args),
    Scan(scan::Args),
    Hash(hash::Args),
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        match self.command {
            Command::New(args) => args.run(console),
            Command::Inspect(args) => args.run(console),
            Command::Scan(args) => args.run(console),
            Command::Hash(args) => args.run(console),
        }
    }
}

fn role(info: &Info) -> &'static str {
    match info.role {
        Role::Key => "key",
        Role::Hash => "hash",
    }
}

fn manager(info: &Info) -> Option<&'static str> {
    info.managed_by.map(|manager| match manager {
        Manager::User => "user",
        Manager::Service => "service",
    })
}

fn age(seconds: i64) -> String {
    let (count, unit) = match seconds {
        ..0 => return "dated in the future".to_owned(),
        0..3600 => (seconds / 60, "minute"),
        3600..86_400 => (seconds / 3600, "hour"),
        _ => (seconds / 86_400, "day"),
    };
    format!("{count} {unit}{} old", if count == 1 { "" } else { "s" })
}
