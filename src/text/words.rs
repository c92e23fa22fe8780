//! Small helps for writing messages.

use std::borrow::Cow;
use std::fmt::Display;

/// `a`, `a and b`, `a, b and c`. A long list ends with how many more there are.
pub fn list<T: Display>(items: impl IntoIterator<Item = T>, conjunction: &str) -> String {
    const SHOWN: usize = 8;
    let mut items = items.into_iter();
    let mut words: Vec<String> = items.by_ref().take(SHOWN).map(|item| item.to_string()).collect();
    if let more @ 1.. = items.count() {
        words.push(format!("{more} more"));
    }
    list_all(words, conjunction)
}

/// The same, however long it is.
pub fn list_all<T: Display>(items: impl IntoIterator<Item = T>, conjunction: &str) -> String {
    let words: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match words.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => words.concat(),
    }
}

/// `{a, b}` or `∅`. Members that would take it past `length` characters give way to their number.
pub fn braces(members: impl ExactSizeIterator<Item = String>, length: usize) -> String {
    let (all, mut room) = (members.len(), length);
    let fits = |member: &String| {
        room.checked_sub(member.chars().count() + 2).map(|left| room = left).is_some()
    };
    let mut shown: Vec<String> = members.take_while(fits).collect();
    if shown.len() < all {
        shown.push(format!("… +{}", thousands(all - shown.len())));
    }
    if all == 0 { "∅".into() } else { format!("{{{}}}", shown.join(", ")) }
}

/// With its first letter in upper case.
pub fn capitalized(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// `1 error`, `2 errors`.
pub fn count(n: usize, noun: &str) -> String {
    format!("{} {noun}{}", thousands(n), if n == 1 { "" } else { "s" })
}

/// `10,000`.
pub fn thousands(n: usize) -> String {
    if n < 1000 { n.to_string() } else { format!("{},{:03}", thousands(n / 1000), n % 1000) }
}

/// `₁₂`.
pub fn subscript(n: u32) -> String {
    n.to_string()
        .chars()
        .filter_map(|digit| char::from_u32('₀' as u32 + digit.to_digit(10)?))
        .collect()
}

/// At most `length` characters, the last of which is `…` if some were cut.
pub fn shorten(text: &str, length: usize) -> Cow<'_, str> {
    if text.chars().nth(length).is_none() {
        return text.into();
    }
    text.chars().take(length.saturating_sub(1)).chain(['…']).collect()
}

/// The candidate that `word` is most like, in any letter case.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = shorten(word, 60).to_lowercase();
    let distance = |candidate: &str| strsim::osa_distance(&word, &candidate.to_lowercase());
    candidates.into_iter().min_by_key(|candidate| distance(candidate))
}

/// Replaces what would steer a terminal, or reorder the text on it, by a visible sign.
pub fn printable(text: &str) -> Cow<'_, str> {
    let sign = |c: char| match c {
        '\n' | '\t' => c,
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32).unwrap_or('\u{fffd}'),
        '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => c,
    };
    if text.chars().all(|c| sign(c) == c) { text.into() } else { text.chars().map(sign).collect() }
}
