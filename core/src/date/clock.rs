//! The time of day that may follow a date.

/// What follows a date is copied, so it must be a time of day and can hide no name or second date.
pub fn is_time_of_day(text: &str) -> bool {
    fn digits(text: &str, allowed: impl Fn(usize) -> bool) -> Option<&str> {
        let count = text.bytes().take_while(u8::is_ascii_digit).count();
        allowed(count).then(|| &text[count..])
    }
    fn colon_pair(text: &str) -> Option<&str> {
        digits(text.strip_prefix(':')?, |count| count == 2)
    }
    fn word<'a>(text: &'a str, words: &[&str]) -> &'a str {
        let rest = text.strip_prefix([' ', '\u{202F}']).unwrap_or(text);
        let starts = |word: &&&str| rest.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        words.iter().find(starts).map_or(text, |word| &rest[word.len()..])
    }
    let after_clock = || {
        let spaced = text.trim_start_matches([',', ' ', 'T', ':', '_']);
        let with_colons = digits(spaced, |count| count == 1 || count == 2).and_then(colon_pair);
        let compact = || digits(text.strip_prefix('T').unwrap_or(text), |count| count == 4 || count == 6);
        let rest = with_colons.map(|rest| colon_pair(rest).unwrap_or(rest)).or_else(compact)?;
        let fraction = rest.strip_prefix(['.', ',']).and_then(|rest| digits(rest, |count| (1..=9).contains(&count)));
        let rest = word(word(fraction.unwrap_or(rest), &["am", "pm"]), &["z", "utc", "gmt"]);
        match rest.trim_start_matches(' ').strip_prefix(['+', '-']) {
            Some(offset) => {
                digits(offset, |count| count == 2 || count == 4).map(|rest| colon_pair(rest).unwrap_or(rest))
            }
            None => Some(rest),
        }
    };
    text.is_empty() || after_clock() == Some("")
}
