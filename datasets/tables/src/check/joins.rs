//! Which key refers to which, as the originals show it.

use super::distinct::overlaps;
use super::keys::Key;
use super::roles::{self, Role};
use super::source::Originals;

/// A key, the key that it refers to, and how many originals they share.
pub struct Link {
    pub child: usize,
    pub parent: usize,
    pub shared: u64,
    /// Whether they are two names for one thing in one table, which their rules keep apart.
    pub is_parted: bool,
}

/// The likeliest parent has its table's own name, each value once, and the most values. It ends in the key's index.
type Rank = (bool, bool, u64, std::cmp::Reverse<usize>);

/// Gives each key at most one parent, and then frees the keys' originals.
pub fn link(originals: &mut Originals) -> Vec<Link> {
    let keys = &originals.keys;
    let shared = overlaps(&keys.iter().map(|key| &key.spelled[..]).collect::<Vec<_>>());
    let tables: Vec<_> = keys.iter().map(|key| originals.tables[key.table].place.table_name()).collect();
    let subjects: Vec<_> = keys.iter().zip(&tables).map(|(key, table)| roles::subject_of(&key.name, table)).collect();
    let source = |key: usize| keys[key].source.map(|source| &originals.sources[source]);
    let is_small = |key| source(key).is_some_and(|source| source.counts.numbers[1..4].iter().any(|it| it.count > 0));
    let rank = |key: usize| {
        let is_home = source(key).is_some_and(|source| source.is_home);
        (is_home, keys[key].spellings == keys[key].filled, keys[key].spellings, std::cmp::Reverse(key))
    };
    let mut best: Vec<Option<(bool, u64, Rank)>> = vec![None; keys.len()];
    for ((one, other), shared) in shared {
        let (child, parent) = if rank(one) < rank(other) { (one, other) } else { (other, one) };
        let (ours, theirs) = (&subjects[child], &subjects[parent]);
        let by_name = roles::refers_to(ours, theirs) || ours == theirs;
        // Keys that are counted from 1 overlap whatever they stand for, and so do given and family names.
        let by_values = shared * 2 >= keys[child].spellings
            && !is_small(child)
            && [child, parent].iter().all(|&key| source(key).is_none_or(|source| source.role != Role::Name));
        if (by_name || by_values) && is_old(&keys[child]) == is_old(&keys[parent]) {
            best[child] = best[child].max(Some((by_name, shared, rank(parent))));
        }
    }
    let link = |(child, best): (usize, Option<(bool, u64, Rank)>)| {
        let (by_name, shared, (_, _, _, std::cmp::Reverse(parent))) = best?;
        let is_twin = keys[child].table == keys[parent].table;
        Some(Link { child, parent, shared, is_parted: !by_name && is_twin && differ(&keys[child], &keys[parent]) })
    };
    let links = best.into_iter().enumerate().filter_map(link).collect();
    originals.keys.iter_mut().for_each(|key| key.spelled = Vec::new());
    links
}

/// Whether it is the column under the old key, which joins only its like.
fn is_old(key: &Key) -> bool {
    key.rule.old.as_ref().is_some_and(|(_, old)| std::sync::Arc::ptr_eq(old, &key.transform))
}

fn differ(one: &Key, other: &Key) -> bool {
    !differences(one, other).is_empty()
}

/// The settings in which two keys' rules differ.
pub fn differences(one: &Key, other: &Key) -> Vec<&'static str> {
    let Some((one, other)) = one.pseudonymizer().zip(other.pseudonymizer()) else { return Vec::new() };
    let (ours, theirs) = (one.options(), other.options());
    let settings = [
        ("key", one.key_fingerprint() != other.key_fingerprint()),
        ("domain", ours.domain != theirs.domain),
        ("steps", ours.normalize != theirs.normalize),
        ("algorithm", ours.algorithm != theirs.algorithm),
        ("encoding", ours.encoding != theirs.encoding),
        ("length", ours.length != theirs.length),
        ("prefix", ours.prefix != theirs.prefix),
    ];
    settings.into_iter().filter(|(_, differs)| *differs).map(|(name, _)| name).collect()
}
