//! What a snippet must do, in no language yet.

use crate::explain::construction::Construction;
use crate::explain::step::Step;

/// One step of a snippet.
#[derive(Clone)]
pub(super) struct Line {
    pub comments: Vec<String>,
    pub step: Step,
}

/// A recipe less the steps that change nothing.
pub(super) struct Plan<'a> {
    /// `ISOMAC_KEY` holds the key's hex, since no variable could hold the key.
    pub binary_key: bool,
    pub key: Vec<Line>,
    pub message: Vec<Line>,
    pub construction: &'a Construction,
    /// Too long for a command's argument, where it is the HMAC's key.
    pub long_message: bool,
    pub tag: Vec<Line>,
}
