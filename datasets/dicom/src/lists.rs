//! The format of the lists that are built in: rows under `[headings]`, and comments after `#`.

/// Each row of `text`, after its heading.
pub fn rows(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut heading = "";
    let lines = text.lines().filter_map(|line| line.split('#').next()).map(str::trim);
    lines.filter(|line| !line.is_empty()).filter_map(move |line| match line.strip_prefix('[') {
        Some(rest) => {
            heading = rest.trim_end_matches(']');
            None
        }
        None => Some((heading, line)),
    })
}
