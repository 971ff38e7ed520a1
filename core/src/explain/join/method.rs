//! A way from bytes to a digest: a key, a hash, and how the one goes into the other.

use zeroize::Zeroizing;

use super::column::Texts;
use super::targets::Targets;
use crate::batch::BatchMac;
use crate::explain::change::{Rarity, Stage};
use crate::explain::construction::{Construction, Shape};
use crate::explain::difference::{Difference, Kind};
use crate::explain::key_changes::distinct_keys;
use crate::{Algorithm, Hmac, Key, Result};

/// No costlier method would get a sample worth the name.
const MAX_COST: usize = 16;
/// What may stand between a salt and a value.
const SEPARATORS: [&str; 5] = [":", "|", "_", "-", "."];

pub(super) struct Method {
    pub construction: Construction,
    /// The key before any domain.
    pub key: Key,
    pub in_domain: bool,
    pub differences: Vec<Difference>,
    pub cost: usize,
    engine: Engine,
}

enum Engine {
    Batch(BatchMac),
    Hmac(Box<Hmac>),
    /// The construction itself, with this key.
    Other(Key),
}

/// A key as a construction takes it, at a further cost and with a further difference.
struct Keying {
    key: Key,
    in_domain: bool,
    cost: usize,
    difference: Option<Difference>,
}

impl Method {
    /// Every method whose digest is long enough for their pseudonyms, by rising handicap.
    pub fn all(secret: &[u8], key_stages: &[Stage], domain: Option<&str>, targets: &Targets) -> Result<Vec<Self>> {
        let keys = distinct_keys(secret, key_stages);
        let ours = Algorithm::default();
        let mut methods = Vec::new();
        for &algorithm in Algorithm::ALL.iter().filter(|algorithm| targets.may_be_part_of(algorithm.tag_len())) {
            let changes = usize::from(algorithm != ours && !targets.may_be_all_of(algorithm.tag_len()));
            for construction in Construction::shapes_of(algorithm, ours, changes) {
                let shape = construction.shape;
                // A plain hash has no key to vary.
                for (route, key) in keys.iter().take(if shape == Shape::Plain { 1 } else { keys.len() }) {
                    for keying in keyings(shape, key, domain) {
                        let cost = cost_in_tables(&construction) + route.cost + keying.cost;
                        if cost > MAX_COST {
                            continue;
                        }
                        let of_key = route.legs(key_stages).into_iter().filter_map(|leg| leg.difference);
                        let all = of_key.chain(&construction.differences).chain(&keying.difference);
                        methods.push(Self {
                            differences: all.map(Difference::of_values).collect(),
                            engine: Engine::new(&construction, keying.key)?,
                            construction: construction.clone(),
                            key: key.clone(),
                            in_domain: keying.in_domain,
                            cost,
                        });
                    }
                }
            }
        }
        methods.sort_by_key(Self::handicap);
        Ok(methods)
    }

    /// Each unit halves the sample on which the method is tried, for being unlikely or for being slow.
    pub fn handicap(&self) -> usize {
        self.cost + self.slowness()
    }

    /// About how many doublings of time it takes over a batch of HMAC-SHA256.
    fn slowness(&self) -> usize {
        use Algorithm::{Md5, Sha1, Sha3_256, Sha3_384, Sha3_512, Sha224, Sha256};
        let of_hash = match self.construction.algorithm {
            Sha1 | Sha224 | Sha256 => 2,
            Md5 => 3,
            Sha3_256 | Sha3_384 | Sha3_512 => 5,
            _ => 4,
        };
        match self.construction.shape {
            _ if matches!(self.engine, Engine::Batch(_)) => 0,
            Shape::Hmac => of_hash,
            Shape::Swapped => of_hash + 1,
            _ => of_hash - 1,
        }
    }

    /// Calls `consume` with the index and the digest of each message.
    #[inline]
    pub fn digests(&self, messages: &Texts, tags: &mut Vec<[u8; 32]>, mut consume: impl FnMut(usize, &[u8])) {
        let numbered = messages.iter().enumerate();
        match &self.engine {
            Engine::Batch(mac) => {
                tags.resize(messages.len(), [0; 32]);
                mac.many(&messages.bytes, &messages.spans, tags);
                tags.iter().enumerate().for_each(|(index, tag)| consume(index, tag));
            }
            Engine::Hmac(mac) => {
                numbered.for_each(|(index, message)| consume(index, Hmac::clone(mac).update(message).tag().as_bytes()));
            }
            Engine::Other(key) => {
                numbered.for_each(|(index, message)| consume(index, self.construction.digest(key, message).as_bytes()));
            }
        }
    }
}

impl Engine {
    fn new(construction: &Construction, key: Key) -> Result<Self> {
        Ok(match (construction.shape, construction.algorithm) {
            (Shape::Hmac, Algorithm::Sha256) => Self::Batch(BatchMac::new(&key)?),
            (Shape::Hmac, algorithm) => Self::Hmac(Box::new(Hmac::new(algorithm, &key))),
            _ => Self::Other(key),
        })
    }
}

/// Plain and salted hashes, and a cut-off digest of another hash, are likelier in a table than in a signature.
fn cost_in_tables(construction: &Construction) -> usize {
    match construction.shape {
        Shape::Swapped => construction.cost,
        Shape::Hmac => construction.cost.min(Rarity::Unusual as usize),
        Shape::Plain | Shape::KeyThenMessage | Shape::MessageThenKey => construction.cost - 2,
    }
}

fn keyings(shape: Shape, key: &Key, domain: Option<&str>) -> Vec<Keying> {
    let mut keyings = vec![Keying { key: key.clone(), in_domain: false, cost: 0, difference: None }];
    match (shape, domain) {
        (Shape::Hmac, Some(name)) => {
            keyings[0].cost = 1;
            keyings[0].difference = Some(Difference::new(Kind::Key, "no-domain", "They use no domain."));
            keyings.push(Keying {
                key: key.subkey(&format!("domain:{name}")),
                in_domain: true,
                cost: 0,
                difference: None,
            });
        }
        (Shape::KeyThenMessage | Shape::MessageThenKey, _) => keyings.extend(SEPARATORS.map(|separator| {
            let mut parts = [key.expose(), separator.as_bytes()];
            parts.rotate_left(usize::from(shape == Shape::MessageThenKey));
            let words = format!("They put {separator:?} between the key and the value.");
            Keying {
                key: Key::from_bytes(&Zeroizing::new(parts.concat())),
                in_domain: false,
                cost: Rarity::Common as usize,
                difference: Some(Difference::new(Kind::Construction, "separator", words)),
            }
        })),
        _ => {}
    }
    keyings
}
