//! The flags that say how columns that are named without rules are pseudonymized.

use isomac_operations::PseudonymOptions;

#[derive(clap::Args)]
#[command(next_help_heading = "Pseudonyms (with --column or --all)")]
pub struct PseudonymArgs {
    /// Steps for the columns that name none
    #[arg(long, value_name = "STEPS")]
    normalize: Option<String>,

    /// A name that keeps these pseudonyms from joining with those of other domains
    #[arg(long, value_name = "NAME")]
    domain: Option<String>,

    /// The hash [default: sha256]
    #[arg(long)]
    algorithm: Option<String>,

    /// hex, hex-upper, base64, base64url, int63, int53 or uuid [default: hex]
    #[arg(long)]
    encoding: Option<String>,

    /// How many characters of each pseudonym to keep
    #[arg(long, value_name = "N")]
    length: Option<usize>,

    /// Text in front of each pseudonym
    #[arg(long, value_name = "TEXT")]
    prefix: Option<String>,
}

impl From<PseudonymArgs> for PseudonymOptions {
    fn from(PseudonymArgs { normalize, domain, algorithm, encoding, length, prefix }: PseudonymArgs) -> Self {
        Self { algorithm, normalize, domain, encoding, length, prefix }
    }
}
