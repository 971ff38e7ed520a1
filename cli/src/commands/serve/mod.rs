//! `isomac serve`

#[cfg(feature = "serve")]
mod service;

#[cfg(not(feature = "serve"))]
pub use absent::Args;
#[cfg(feature = "serve")]
pub use service::Args;

#[cfg(not(feature = "serve"))]
mod absent {
    use isomac::{ErrorCode, Result};

    use crate::console::{Console, Verdict};

    /// Serve pseudonyms over HTTP (not in this build)
    #[derive(clap::Args)]
    pub struct Args {
        #[arg(hide = true, allow_hyphen_values = true)]
        _ignored: Vec<String>,
    }

    impl Args {
        pub fn run(self, _: &Console) -> Result<Verdict> {
            Err(ErrorCode::UnknownOperation.error("this build has no service; build it with the feature serve"))
        }
    }
}
