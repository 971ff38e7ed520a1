//! The private attributes that are known to be safe, by their creators.

mod csa;
mod ge;
mod siemens_protocol;

use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use dicom_core::VR;
use foldhash::HashMap;

use crate::lists;
use crate::losses::Loss;

/// The most bytes of a block that is rebuilt.
pub const MAX_BLOCK: u64 = 4 << 20;

/// PET files have these blocks even where a tool has dropped their creators: the start of the
/// Manufacturer, the group, and the creator of its first block.
pub const IMPLIED_CREATORS: [(&str, u16, &str); 3] = [
    ("GE", 0x0009, "GEMS_PETD_01"),
    ("SIEMENS", 0x0071, "SIEMENS MED PT"),
    ("PHILIPS", 0x7053, "PHILIPS PET PRIVATE GROUP"),
];

/// A binary block that mixes what research needs with dates, UIDs and names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packed {
    Csa,
    SiemensProtocol,
    GeProtocol,
    GeUserData,
}

impl Packed {
    /// A new block with only the listed fields of `block`, or `None` if it doesn't parse.
    pub fn rebuild(self, block: &[u8]) -> Option<Vec<u8>> {
        let mut rebuilt = match self {
            Self::Csa => csa::rebuild(block),
            Self::SiemensProtocol => siemens_protocol::rebuild(block),
            Self::GeProtocol => ge::rebuild_protocol(block),
            Self::GeUserData => ge::rebuild_user_data(block),
        }?;
        rebuilt.resize(rebuilt.len().next_multiple_of(2), 0);
        Some(rebuilt)
    }
}

/// The blocks that a job rebuilt last. The files of a series mostly have the same ones.
#[derive(Default)]
pub struct RecentBlocks(Mutex<Vec<Arc<RebuiltBlock>>>);

struct RebuiltBlock {
    kind: Packed,
    old: Vec<u8>,
    new: Option<Vec<u8>>,
}

impl RecentBlocks {
    const COUNT: usize = 8;

    /// What [`Packed::rebuild`] gives.
    pub fn rebuild(&self, kind: Packed, block: &[u8]) -> Option<Vec<u8>> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let recent = lock().clone();
        let found = recent.into_iter().find(|known| known.kind == kind && known.old == block);
        let found =
            found.unwrap_or_else(|| Arc::new(RebuiltBlock { kind, old: block.into(), new: kind.rebuild(block) }));
        let mut recent = lock();
        recent.retain(|known| !Arc::ptr_eq(known, &found));
        recent.insert(0, found.clone());
        recent.truncate(Self::COUNT);
        found.new.clone()
    }
}

/// What the lists say of an attribute.
#[derive(Clone, Copy, Debug)]
pub struct SafeAttribute {
    pub vr: VR,
    pub packed: Option<Packed>,
    /// What a series loses without it.
    pub needed_for: Option<Loss>,
}

/// The attributes of one creator, by the low bytes of their elements.
pub type SafeBlock = [Option<SafeAttribute>; 256];

static BLOCKS: LazyLock<HashMap<(u16, Vec<u8>), SafeBlock>> = LazyLock::new(|| {
    let mut blocks: HashMap<_, SafeBlock> = HashMap::default();
    for (heading, row) in lists::rows(include_str!("standard.txt")).chain(lists::rows(include_str!("additions.txt"))) {
        let (group, creator) = heading.split_once(' ').expect("a heading has a group and a creator");
        let group = u16::from_str_radix(group, 16).expect("a group is in hex");
        let block = blocks.entry((group, creator.to_ascii_uppercase().into())).or_insert([None; 256]);
        for entry in row.split_whitespace() {
            let (element, attribute) = parse_entry(entry).expect("the lists hold attributes");
            block[usize::from(element)] = Some(attribute);
        }
    }
    blocks
});

/// The safe attributes of a `creator`, which is given in upper case.
pub fn safe_block(group: u16, creator: &[u8]) -> Option<&'static SafeBlock> {
    BLOCKS.get(&(group, creator.to_vec()))
}

fn parse_entry(entry: &str) -> Option<(u8, SafeAttribute)> {
    let mut parts = entry.split(':');
    let element = u8::from_str_radix(parts.next()?, 16).ok()?;
    let (vr, packed) = match parts.next()? {
        "csa" => (VR::OB, Some(Packed::Csa)),
        "siemens-protocol" => (VR::OB, Some(Packed::SiemensProtocol)),
        "ge-protocol" => (VR::OB, Some(Packed::GeProtocol)),
        "ge-user-data" => (VR::OB, Some(Packed::GeUserData)),
        vr => (vr.parse().ok()?, None),
    };
    let needed_for = match parts.next() {
        None => None,
        Some("diffusion") => Some(Loss::Diffusion),
        Some("mosaic") => Some(Loss::Mosaic),
        Some("scaling") => Some(Loss::Scaling),
        Some("suv") => Some(Loss::Suv),
        Some("timing") => Some(Loss::SliceTiming),
        Some(_) => return None,
    };
    Some((element, SafeAttribute { vr, packed, needed_for }))
}
