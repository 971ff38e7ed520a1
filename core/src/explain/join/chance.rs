//! Tells a match from an accident. Among millions of tries, short pseudonyms are also hit by chance.

/// No search is long enough to hit a pseudonym of so many bits by chance.
const CERTAIN_BITS: u16 = 96;
/// Hits that are this unlikely by chance are worth following up.
pub(super) const WORTH_A_LOOK: f64 = 1e-6;
/// Hits that are this unlikely by chance are reported.
pub(super) const BEYOND_DOUBT: f64 = 1e-9;

/// The hits of one recipe.
#[derive(Clone, Copy, Default)]
pub(super) struct Evidence {
    pub tries: usize,
    /// How many distinct pseudonyms were hit.
    pub hits: usize,
    /// The length of the longest.
    pub bits: u16,
}

impl Evidence {
    /// Whether so many hits are rarer than `threshold`, where each try hits with the chance `density`.
    pub fn is_rarer_than(self, threshold: f64, density: f64) -> bool {
        let (expected, hits) = (self.tries as f64 * density, self.hits as f64);
        // Chernoff's bound on the tail of a Poisson distribution.
        let log_chance = || hits - expected + hits * (expected / hits).ln();
        self.bits >= CERTAIN_BITS || (hits > expected && log_chance() < threshold.ln())
    }
}
