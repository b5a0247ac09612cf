//! Lists and numbers in English sentences.

/// `A`, `A and B`, `A, B and C`, or the first `most` and how many more.
pub(crate) fn list(
    items: impl ExactSizeIterator<Item = String>,
    most: usize,
    conjunction: &str,
) -> String {
    let left_out = items.len().saturating_sub(most);
    let mut items: Vec<String> = items.take(most).collect();
    if left_out > 0 {
        items.push(format!("{left_out} more"));
    }
    join(&items, conjunction)
}

pub(crate) fn join(items: &[String], conjunction: &str) -> String {
    match items.split_last() {
        Some((last, earlier @ [_, ..])) => format!("{} {conjunction} {last}", earlier.join(", ")),
        _ => items.concat(),
    }
}

/// `1 production`, `2 productions`.
pub(crate) fn counted(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
