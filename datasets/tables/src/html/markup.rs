//! HTML in which every text is escaped, since only literals can be tags.

use std::fmt::Display;

#[derive(Clone, Default)]
pub struct Html(String);

pub fn text(text: impl Display) -> Html {
    let mut escaped = String::new();
    for character in text.to_string().chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            // These would turn the rest of a line around.
            '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => escaped.push('\u{FFFD}'),
            _ if character.is_control() => escaped.push('\u{FFFD}'),
            _ => escaped.push(character),
        }
    }
    Html(escaped)
}

/// `opening` is the tag's name and any attributes, such as `td class="n"`.
pub fn tag(opening: &'static str, inner: impl IntoIterator<Item = Html>) -> Html {
    sized(opening, &[], inner)
}

/// As [`tag`], with more attributes whose values are numbers.
pub fn sized(opening: &'static str, numbers: &[(&'static str, f64)], inner: impl IntoIterator<Item = Html>) -> Html {
    let name = opening.split(' ').next().unwrap_or_default();
    let numbers: String = numbers.iter().map(|(attribute, number)| format!(" {attribute}=\"{number:.0}\"")).collect();
    Html(format!("<{opening}{numbers}>{}</{name}>", String::from(Html::from_iter(inner))))
}

/// A number with commas between its thousands.
pub fn number(number: u64) -> Html {
    let digits = number.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    text(groups.join(","))
}

/// A cell of a table.
pub enum Cell {
    Words(Html),
    Count(Option<u64>),
}

/// A column that holds counts is set to the right, and one that holds nothing is left out.
pub fn table(headings: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>) -> Html {
    let rows: Vec<_> = rows.into_iter().collect();
    let is_filled = |cell: &Cell| match cell {
        Cell::Words(words) => !words.0.is_empty(),
        Cell::Count(count) => count.is_some(),
    };
    let columns: Vec<_> = (0..headings.len()).filter(|&at| rows.iter().any(|row| is_filled(&row[at]))).collect();
    let heading = |&at: &usize| {
        let is_count = matches!(rows[0][at], Cell::Count(_));
        tag(if is_count { r#"th class="n""# } else { "th" }, [text(headings[at])])
    };
    let cell = |cell: &Cell| match cell {
        Cell::Words(words) => tag("td", [words.clone()]),
        Cell::Count(count) => tag(r#"td class="n""#, count.map(number)),
    };
    let body = rows.iter().map(|row| tag("tr", columns.iter().map(|&at| cell(&row[at]))));
    tag("table", [tag("thead", [tag("tr", columns.iter().map(heading))]), tag("tbody", body)])
}

impl FromIterator<Html> for Html {
    fn from_iter<Parts: IntoIterator<Item = Html>>(parts: Parts) -> Self {
        Self(parts.into_iter().map(|part| part.0).collect())
    }
}

impl From<Html> for String {
    fn from(html: Html) -> Self {
        html.0
    }
}
