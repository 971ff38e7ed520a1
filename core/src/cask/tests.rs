//! What vectors cannot hold: streams, the system's randomness and sweeps.

use std::io::Read;

use rand::rngs::StdRng;
use rand::{Rng, RngExt, SeedableRng};

use super::*;

const CURRENT: &str = "__________________________________________8AQJJQABBMTESTABCDAAAAAAAA";
const DRAFT: &str = "xFLPv3MNBm6q607WSVO0LdzW0frQ3K3fNf-z9jq25QMA----JQQJTESTBAQSAAB6sX_c";

/// Gives at most so many bytes a read, as a pipe does.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
        let count = out.len().min(self.1);
        self.0.read(&mut out[..count])
    }
}

fn places(reader: impl Read) -> Vec<(u64, u64, u64)> {
    let mut found = Vec::new();
    let note = |finding: Finding| {
        found.push((finding.line, finding.column, finding.offset));
        Ok(())
    };
    Scanner::default().scan(reader, note).unwrap();
    found
}

#[test]
fn generated_keys_differ_and_never_print() {
    let [first, second] = [(); 2].map(|()| Cask::generate(&Spec::new("TEST")).unwrap());
    assert_ne!(first.expose()[..43], second.expose()[..43]);
    assert!((0..60).contains(&first.info().age_seconds(None)));
    assert!(!format!("{first:?} {:?}", first.info()).contains(&first.expose()[..8]));
}

#[test]
fn any_changed_character_spoils_a_draft_key() {
    for index in 0..DRAFT.len() {
        for replacement in (0..64).map(symbols::symbol).filter(|&other| !DRAFT[index..].starts_with(other)) {
            let changed = format!("{}{replacement}{}", &DRAFT[..index], &DRAFT[index + 1..]);
            assert_eq!(changed.parse::<Cask>().unwrap_err().code(), ErrorCode::InvalidCask);
        }
    }
}

#[test]
fn no_part_of_a_key_is_a_key() {
    for key in [CURRENT, DRAFT] {
        for cut in 1..=key.len() {
            for part in [&key[cut..], &key[..key.len() - cut]] {
                assert!(part.parse::<Cask>().is_err());
                assert_eq!(places(part.as_bytes()), []);
            }
        }
    }
}

#[test]
fn a_key_is_found_once_wherever_the_buffer_ends() {
    let buffer_end = 128 << 10;
    for key in [CURRENT, DRAFT] {
        for start in buffer_end - 240..buffer_end + 2 {
            let text = format!("\n\n{}{key}", "x".repeat(start - 2));
            assert_eq!(places(text.as_bytes()), [(3, start as u64 - 1, start as u64)]);
        }
    }
}

#[test]
fn every_key_planted_in_noise_is_found_at_its_place() {
    let mut random = StdRng::seed_from_u64(7);
    let (mut text, mut planted) = (String::new(), Vec::new());
    for line in 1..=400 {
        let mut spec = Spec::new("Te5-");
        spec.layout = Layout::ALL[random.random_range(0..2)];
        spec.data = ["QJJQ", "JQQJ", "AJQQ"][random.random_range(0..3)].repeat(random.random_range(0..=8));
        spec.bits = if spec.layout == Layout::Current && random.random() { 512 } else { 256 };
        let mut noise = vec![0; random.random_range(64..1500)];
        random.fill_bytes(&mut noise);
        let mut cask = Cask::generate_with(&spec, Some(&noise[..spec.bits / 8]), Some(1_800_000_000)).unwrap();
        if spec.layout == Layout::Draft && random.random() {
            let algorithm = [Algorithm::Sha256, Algorithm::Sha384][random.random_range(0..2)];
            cask = cask.hash(algorithm, b"", Some(1_800_000_000)).unwrap();
        }
        let noise = symbols::encode(&noise);
        planted.push((line, noise.len() as u64 + 1, (text.len() + noise.len()) as u64));
        text.extend([&noise, cask.expose(), "QJJQAB\r\n"]);
    }
    for size in [61, 4096, usize::MAX] {
        assert_eq!(places(Trickle(text.as_bytes(), size)), planted);
    }
    let utf16: Vec<u8> = "\u{FEFF}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let widened: Vec<_> = planted.iter().map(|&(line, column, offset)| (line, column, 2 + 2 * offset)).collect();
    assert_eq!(places(&utf16[..]), widened);
}
