//! Whether an editor has a file's text where the server has it.
//!
//! An editor decodes a closed file by its own guess. Editors agree on valid UTF-8, on UTF-16 that
//! has a byte-order mark, and on dropping such a mark. In any other file they agree only on a
//! line's ASCII start: after `’`, which is one byte in Windows-1252, an editor may count one, two or
//! three. They also differ on whether a lone CR ends a line.

use std::ops::Range;

use grammar_core::decode;

/// ESC, SO and SI, with which ISO 2022 changes what the next bytes mean.
const SHIFTS: [char; 3] = ['\u{1b}', '\u{e}', '\u{f}'];

/// Why an editor might misplace or miswrite an edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Doubt {
    Encoding,
    LineEnds,
}

pub(super) struct Decoding<'a> {
    text: &'a str,
    /// The stretches that every editor places alike, in order. `None` if that is the whole file.
    agreed: Option<Vec<Range<usize>>>,
    first_lone_return: Option<usize>,
}

impl<'a> Decoding<'a> {
    /// Text that the editor has decoded itself.
    pub(super) fn of_text(text: &'a str) -> Self {
        let mut returns = text.match_indices('\r').map(|(at, _)| at);
        Self {
            text,
            agreed: None,
            first_lone_return: returns.find(|&at| !text[at..].starts_with("\r\n")),
        }
    }

    /// `None` if `text` is not what the server makes of `bytes`.
    pub(super) fn of_file(text: &'a str, bytes: &[u8]) -> Option<Self> {
        if decode(bytes) != text {
            return None;
        }
        let agreed = if text.contains('\0') {
            // UTF-32, or UTF-16 with no mark.
            Some(Vec::new())
        } else if is_unicode(text, bytes) && !text.contains(SHIFTS) {
            None
        } else {
            Some(ascii_starts(text, bytes))
        };
        Some(Self {
            agreed,
            ..Self::of_text(text)
        })
    }

    pub(super) fn doubt(&self, replaced: Range<usize>, new: &str) -> Option<Doubt> {
        if self.first_lone_return.is_some_and(|at| at < replaced.end) {
            return Some(Doubt::LineEnds);
        }
        let agreed = self.agreed.as_ref()?;
        let is_agreed = |offset: usize| {
            let line = agreed.get(agreed.partition_point(|line| line.end < offset));
            line.is_some_and(|line| line.start <= offset)
        };
        // The editor writes the new text in the encoding that it guessed.
        let is_safe = new.is_ascii()
            && self.text[replaced.clone()].is_ascii()
            && is_agreed(replaced.start)
            && is_agreed(replaced.end);
        (!is_safe).then_some(Doubt::Encoding)
    }
}

fn is_unicode(text: &str, bytes: &[u8]) -> bool {
    let is_utf16 = |order: fn(u16) -> [u8; 2]| {
        let units = std::iter::once(0xfeff).chain(text.encode_utf16());
        units.flat_map(order).eq(bytes.iter().copied())
    };
    bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes) == text.as_bytes()
        || is_utf16(u16::to_le_bytes)
        || is_utf16(u16::to_be_bytes)
}

/// The stretch of `text` at each line's start that is the same ASCII in `bytes`, with both its ends.
fn ascii_starts(text: &str, bytes: &[u8]) -> Vec<Range<usize>> {
    let byte_lines = bytes.split(|&byte| byte == b'\n');
    let is_utf16 = bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff");
    if is_utf16 || byte_lines.clone().count() != text.split('\n').count() {
        return Vec::new();
    }
    let mut starts = Vec::new();
    let mut start = 0;
    for (line, raw) in text.split('\n').zip(byte_lines) {
        let is_plain = |byte: u8| byte.is_ascii() && !SHIFTS.contains(&char::from(byte));
        let pairs = line.bytes().zip(raw);
        let length = (pairs.take_while(|&(ours, &its)| ours == its && is_plain(its))).count();
        // In a damaged file, an editor may take the mark for text.
        if !raw.starts_with("\u{feff}".as_bytes()) {
            starts.push(start..start + length);
        }
        start += line.len() + 1;
    }
    starts
}
