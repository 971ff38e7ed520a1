//! `isomac completions`

use clap::CommandFactory;
use clap_complete::Shell;
use isomac::Result;

use crate::console::{Console, Verdict};

/// Print a script that completes isomac's commands and flags in a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(isomac completions bash)")]
pub struct Args {
    /// The shell
    shell: Shell,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut crate::Arguments::command(), "isomac", &mut script);
        console.print(String::from_utf8_lossy(&script).trim_end())?;
        Ok(Verdict::Done)
    }
}
