//! Grammar text, and places in it.

use std::ops::Range;
use std::sync::OnceLock;

use crate::base::ids::define_id;

/// The most that a grammar may hold, with its imports.
pub const MAX_GRAMMAR_BYTES: usize = 64 << 20;

define_id! {
    /// One of a document's files.
    pub FileId
}

impl FileId {
    /// The file that the document was read from, rather than one that it imports.
    pub const MAIN: Self = Self(0);
}

/// A stretch of one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub(crate) file: FileId,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) fn new(file: FileId, bytes: Range<usize>) -> Self {
        Self {
            file,
            start: bytes.start as u32,
            end: bytes.end as u32,
        }
    }

    /// The file that it lies in.
    pub fn file(self) -> FileId {
        self.file
    }

    /// Its byte offsets in that file's text.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A line and a column, both from 1, the column in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// The text of one file.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    index: OnceLock<TextIndex>,
}

impl Source {
    /// `name` is a path or a URI. Its ending decides the notation.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            index: OnceLock::new(),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its name without any folders.
    pub(crate) fn file_name(&self) -> &str {
        self.name.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    /// In lower case, without its dot.
    pub(crate) fn ending(&self) -> String {
        let (_, ending) = self.name.rsplit_once('.').unwrap_or_default();
        ending.to_ascii_lowercase()
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where a byte offset lies. LF, CRLF and CR end a line.
    pub fn position(&self, offset: usize) -> Position {
        let (bytes, offset) = (self.text.as_bytes(), offset.min(self.text.len()));
        let index = self.index.get_or_init(|| TextIndex::new(&self.text));
        let line = index.line_starts.partition_point(|&start| start <= offset);
        let chars = index.chars_before(bytes, offset)
            - index.chars_before(bytes, index.line_starts[line - 1]);
        let is_after_bom = line == 1 && chars > 0 && self.text.starts_with('\u{feff}');
        Position {
            line,
            column: chars + 1 - usize::from(is_after_bom),
        }
    }
}

/// Finds a position without a pass over its line, which may be the whole file.
#[derive(Clone, Debug)]
struct TextIndex {
    line_starts: Vec<usize>,
    /// How many characters come before each block of bytes.
    chars_by_block: Vec<usize>,
}

impl TextIndex {
    const BLOCK: usize = 256;

    fn new(text: &str) -> Self {
        let totals = text.as_bytes().chunks(Self::BLOCK).scan(0, |total, block| {
            *total += count_chars(block);
            Some(*total)
        });
        Self {
            line_starts: line_starts(text),
            chars_by_block: std::iter::once(0).chain(totals).collect(),
        }
    }

    fn chars_before(&self, bytes: &[u8], offset: usize) -> usize {
        let block = offset / Self::BLOCK;
        self.chars_by_block[block] + count_chars(&bytes[block * Self::BLOCK..offset])
    }
}

/// Counts the bytes that start a character.
fn count_chars(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
}

fn line_starts(text: &str) -> Vec<usize> {
    // A search for one character at a time is many times faster than a test of each byte.
    let after = |end: char| text.match_indices(end).map(|(at, _)| at + 1);
    let after_lone_returns = after('\r').filter(|&at| !text[at..].starts_with('\n'));
    let mut starts: Vec<_> = std::iter::once(0).chain(after('\n')).collect();
    starts.extend(after_lone_returns);
    starts.sort_unstable();
    starts
}

/// Fetches the files that `%import` names.
pub trait Importer {
    /// The file at `path`, relative to the one named `from`, or why it cannot be read.
    ///
    /// Files are told apart by name, so one file must always get the same name.
    fn import(&self, from: &str, path: &str) -> Result<Source, String>;
}

/// An [`Importer`] for text that has no files around it.
#[derive(Clone, Copy, Debug)]
pub struct NoImports;

impl Importer for NoImports {
    fn import(&self, _from: &str, _path: &str) -> Result<Source, String> {
        Err("this grammar is not in a folder".to_owned())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_agree_with_counting() {
        let long = "é𐌰a".repeat(200);
        let lines = [
            format!("{long}\r\n"),
            "\r".into(),
            "a\u{2028}b\n".into(),
            long,
        ];
        let source = Source::new("g.psg", format!("\u{feff}{}", lines.concat()));
        let mut start = '\u{feff}'.len_utf8();
        for (line, text) in (1..).zip(&lines) {
            for (column, (offset, _)) in (1..).zip(text.char_indices()) {
                assert_eq!(source.position(start + offset), Position { line, column });
            }
            start += text.len();
        }
        assert_eq!(source.position(start).column, 601);
    }
}
