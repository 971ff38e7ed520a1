//! A bar chart of how many people are in groups of each size.

use super::markup::{Html, number, sized, tag, text};
use crate::Groups;

/// The greatest size in each bar, and its label.
const BARS: [(u64, &str); 8] = [
    (1, "1"),
    (2, "2"),
    (4, "3–4"),
    (10, "5–10"),
    (20, "11–20"),
    (100, "21–100"),
    (1000, "101–1,000"),
    (u64::MAX, "over 1,000"),
];
const STEP: f64 = 90.0;
const BAR_WIDTH: f64 = 64.0;
const BASE: f64 = 150.0;
const TALLEST: f64 = 125.0;

pub fn of(groups: &Groups) -> Html {
    let mut people = [0; BARS.len()];
    for size in &groups.sizes {
        people[BARS.partition_point(|(greatest, _)| *greatest < size.size)] += size.size * size.groups;
    }
    let most = people.into_iter().max().unwrap_or(0).max(1);
    let bar = |(at, (people, (greatest, label))): (usize, (u64, (u64, &str)))| {
        let middle = STEP * (at as f64 + 0.5);
        // A few people among millions must still show.
        let height = if people == 0 { 0.0 } else { (TALLEST * people as f64 / most as f64).max(2.0) };
        let rectangle = match greatest {
            ..5 => r#"rect class="bad""#,
            5..11 => r#"rect class="warn""#,
            _ => "rect",
        };
        let place = [("x", middle - BAR_WIDTH / 2.0), ("y", BASE - height), ("width", BAR_WIDTH), ("height", height)];
        let words = |y, words| sized("text", &[("x", middle), ("y", y)], [words]);
        tag(
            "g",
            [sized(rectangle, &place, []), words(BASE - height - 6.0, number(people)), words(BASE + 18.0, text(label))],
        )
    };
    let axis = sized("line", &[("x1", 0.0), ("x2", STEP * BARS.len() as f64), ("y1", BASE), ("y2", BASE)], []);
    let bars = people.into_iter().zip(BARS).enumerate().map(bar).chain([axis]);
    let picture = tag(r#"svg viewBox="0 0 720 176" role="img" aria-label="People by the size of their group""#, bars);
    tag("figure", [picture, tag("figcaption", [text("People, by the size of their group")])])
}
