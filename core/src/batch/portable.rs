//! One lane on the `sha2` crate, which runs anywhere and uses Arm's SHA instructions where it can.

use sha2::block_api::compress256;

use super::constants::OUTER_PADDING;
use super::lanes::{Lanes, block_count, write_block};
use super::{Block, Pads};

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Lanes<1> for Portable {
    type State = [u32; 8];

    fn splat(self, state: &[u32; 8]) -> [u32; 8] {
        *state
    }

    #[inline]
    fn compress(self, state: &mut [u32; 8], blocks: &[Block; 1]) {
        compress256(state, blocks);
    }

    #[inline]
    fn finish(self, inner: &[u32; 8], outer: &[u32; 8], [tag]: &mut [[u8; 32]; 1]) {
        let mut block = [0; 64];
        write_words(inner, &mut block[..32]);
        write_words(&OUTER_PADDING, &mut block[32..]);
        let mut state = *outer;
        compress256(&mut state, &[block]);
        write_words(&state, tag);
    }
}

pub(super) fn hash_one(pads: &Pads, message: &[u8]) -> [u8; 32] {
    let mut state = pads.inner;
    let (whole, _) = message.as_chunks();
    if !whole.is_empty() {
        compress256(&mut state, whole);
    }
    let mut block = [0; 64];
    for number in whole.len()..block_count(message.len()) {
        write_block(message, &(0..message.len()), number, &mut block);
        compress256(&mut state, &[block]);
    }
    let mut tags = [[0; 32]];
    Portable.finish(&state, &pads.outer, &mut tags);
    tags[0]
}

#[inline]
fn write_words(words: &[u32; 8], out: &mut [u8]) {
    for (word, bytes) in words.iter().zip(out.as_chunks_mut().0) {
        *bytes = word.to_be_bytes();
    }
}
