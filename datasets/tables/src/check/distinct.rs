//! Sets of digests, kept as sorted lists: half the memory of a hash set, and quick to intersect.

use std::collections::BTreeMap;

/// Below this many items, sorting repeats away saves nothing worth the time.
const FIRST_SORT: usize = 1 << 21;

#[derive(Default)]
pub struct Distinct<T = u64> {
    items: Vec<T>,
    /// How many items were left by the last sort.
    sorted: usize,
}

impl<T: Ord + Copy> Distinct<T> {
    /// Takes all of `items`.
    pub fn add(&mut self, items: &mut Vec<T>) {
        items.dedup();
        self.items.append(items);
        if self.items.len() > FIRST_SORT.max(self.sorted * 3) {
            self.sort();
        }
    }

    /// Each item once, in order.
    pub fn finish(mut self) -> Vec<T> {
        self.sort();
        self.items.shrink_to_fit();
        self.items
    }

    fn sort(&mut self) {
        self.items[self.sorted..].sort_unstable();
        // The stable sort merges two runs in one pass.
        self.items.sort();
        self.items.dedup();
        self.sorted = self.items.len();
    }
}

/// How many digests each two of the sorted `sets` share, by their indexes with the lower first.
pub fn overlaps(sets: &[&[u64]]) -> BTreeMap<(usize, usize), u64> {
    let mut rests: Vec<_> = sets.iter().copied().enumerate().filter(|(_, set)| !set.is_empty()).collect();
    // Many digests are in the same sets, so pairs are counted once for each such company.
    let (mut companies, mut company) = (BTreeMap::<Vec<usize>, u64>::new(), Vec::new());
    while rests.len() > 1 {
        let least = rests.iter().map(|(_, rest)| rest[0]).min().unwrap_or_default();
        company.clear();
        rests.retain_mut(|(index, rest)| {
            if rest[0] == least {
                company.push(*index);
                *rest = &rest[1..];
            }
            !rest.is_empty()
        });
        if company.len() > 1 {
            match companies.get_mut(&company) {
                Some(count) => *count += 1,
                None => _ = companies.insert(company.clone(), 1),
            }
        }
    }
    let mut shared = BTreeMap::new();
    for (company, count) in companies {
        for (at, &one) in company.iter().enumerate() {
            company[at + 1..].iter().for_each(|&other| *shared.entry((one, other)).or_default() += count);
        }
    }
    shared
}
