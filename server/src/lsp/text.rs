//! Text as the protocol counts it: lines, and columns in the agreed encoding.

use ropey::{Rope, str_utils};
use tower_lsp::lsp_types::{Position, PositionEncodingKind, Range, TextDocumentContentChangeEvent};

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

impl From<Encoding> for PositionEncodingKind {
    fn from(encoding: Encoding) -> Self {
        match encoding {
            Encoding::Utf8 => Self::UTF8,
            Encoding::Utf16 => Self::UTF16,
        }
    }
}

/// One file's text. Cheap to clone.
#[derive(Clone, Debug)]
pub(super) struct Text {
    rope: Rope,
    encoding: Encoding,
}

impl Text {
    pub(super) fn new(text: &str, encoding: Encoding) -> Self {
        Self {
            rope: Rope::from_str(text),
            encoding,
        }
    }

    pub(super) fn contents(&self) -> String {
        String::from(&self.rope)
    }

    pub(super) fn line_count(&self) -> usize {
        self.rope.len_lines()
    }

    pub(super) fn same_lines(&self, other: &Self) -> SameLines {
        let ropes = [&self.rope, &other.rope];
        let fewest = self.line_count().min(other.line_count());
        // Lines are slow to compare, so first skip the rope's chunks that the edit left alone.
        let [one, two] = ropes.map(Rope::chunks);
        let surely = self
            .rope
            .byte_to_line(same_bytes(one, two))
            .saturating_sub(1);
        let [one, two] = ropes.map(|rope| rope.lines_at(surely));
        let before = surely + one.zip(two).take_while(|(a, b)| a == b).count();

        let [one, two] = ropes.map(|rope| rope.chunks_at_byte(rope.len_bytes()).0.reversed());
        let first_line = self
            .rope
            .byte_to_line(self.rope.len_bytes() - same_bytes(one, two));
        let surely = self.line_count().saturating_sub(first_line + 2);
        let [one, two] = ropes.map(|rope| rope.lines_at(rope.len_lines() - surely).reversed());
        let after = surely + one.zip(two).take_while(|(a, b)| a == b).count();
        SameLines {
            before,
            after: after.min(fewest - before),
        }
    }

    pub(super) fn apply(&mut self, change: &TextDocumentContentChangeEvent) {
        let Some(range) = change.range else {
            self.rope = Rope::from_str(&change.text);
            return;
        };
        let (one, other) = (self.char_at(range.start), self.char_at(range.end));
        let start = one.min(other);
        self.rope.remove(start..one.max(other));
        self.rope.insert(start, &change.text);
    }

    /// The byte offset of a position.
    pub(super) fn offset(&self, position: Position) -> usize {
        self.rope.char_to_byte(self.char_at(position))
    }

    /// The range of a stretch of bytes.
    pub(super) fn range(&self, bytes: std::ops::Range<usize>) -> Range {
        Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    /// The bytes of a range, whose ends may come in either order.
    pub(super) fn bytes(&self, range: Range) -> std::ops::Range<usize> {
        let (one, other) = (self.offset(range.start), self.offset(range.end));
        one.min(other)..one.max(other)
    }

    /// `contents` is this same text.
    pub(super) fn walker<'a>(&self, contents: &'a str) -> Walker<'a> {
        Walker {
            text: contents,
            encoding: self.encoding,
            offset: 0,
            position: Position::default(),
        }
    }

    pub(super) fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.rope.len_bytes());
        // Most lines start in the same chunk, and then one descent of the rope is enough.
        let (chunk, chunk_start, _, first_line) = self.rope.chunk_at_byte(offset);
        let lines = str_utils::byte_to_line_idx(chunk, offset - chunk_start);
        let line_start = str_utils::line_to_byte_idx(chunk, lines);
        let before = chunk.get(line_start..offset - chunk_start);
        if let Some(before) = before.filter(|before| lines > 0 && before.is_ascii()) {
            return Position::new((first_line + lines) as u32, before.len() as u32);
        }
        let char = self.rope.byte_to_char(offset);
        let line = self.rope.char_to_line(char);
        let column = self.units_before(char) - self.units_before(self.rope.line_to_char(line));
        Position::new(line as u32, column as u32)
    }

    /// A position past the end of its line or of the text means that end, and one inside a
    /// character means the character's start.
    fn char_at(&self, position: Position) -> usize {
        let number = position.line as usize;
        let Some(line) = self.rope.get_line(number) else {
            return self.rope.len_chars();
        };
        let backwards = line.chars_at(line.len_chars()).reversed();
        let line_end = backwards.take_while(|c| matches!(c, '\n' | '\r')).count();
        let line = line.slice(..line.len_chars() - line_end);
        let units = position.character as usize;
        let column = match self.encoding {
            Encoding::Utf8 => line.byte_to_char(units.min(line.len_bytes())),
            Encoding::Utf16 => line.utf16_cu_to_char(units.min(line.len_utf16_cu())),
        };
        self.rope.line_to_char(number) + column
    }

    fn units_before(&self, char: usize) -> usize {
        match self.encoding {
            Encoding::Utf8 => self.rope.char_to_byte(char),
            Encoding::Utf16 => self.rope.char_to_utf16_cu(char),
        }
    }
}

/// How many lines two texts share at their starts, and how many more at their ends.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct SameLines {
    pub(super) before: usize,
    pub(super) after: usize,
}

fn same_bytes<'a>(
    one: impl Iterator<Item = &'a str>,
    other: impl Iterator<Item = &'a str>,
) -> usize {
    let same = one
        .zip(other)
        .take_while(|(a, b)| std::ptr::eq(*a, *b) || a == b);
    same.map(|(chunk, _)| chunk.len()).sum()
}

/// Finds many positions in one pass.
pub(super) struct Walker<'a> {
    text: &'a str,
    encoding: Encoding,
    offset: usize,
    position: Position,
}

impl Walker<'_> {
    /// The position of an offset, which is not before the last and not inside a line end.
    pub(super) fn to(&mut self, offset: usize) -> Position {
        let mut chars = self.text[self.offset..offset].chars().peekable();
        while let Some(char) = chars.next() {
            match (char, self.encoding) {
                ('\r', _) if chars.peek() == Some(&'\n') => {}
                ('\r' | '\n', _) => self.position = Position::new(self.position.line + 1, 0),
                (_, Encoding::Utf8) => self.position.character += char.len_utf8() as u32,
                (_, Encoding::Utf16) => self.position.character += char.len_utf16() as u32,
            }
        }
        self.offset = offset;
        self.position
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_same_lines_are_those_that_comparing_each_line_finds() {
        let lines = (0..900).map(|n| format!("A -> {}{}", n % 7, ["\n", "\r\n", "\r"][n % 3]));
        let old = Text::new(&lines.collect::<String>(), Encoding::Utf8);
        let length = old.rope.len_chars();
        for (start, insertion) in (0..=length)
            .step_by(37)
            .chain([length])
            .zip(["", "\n", "x", "\r", "a\nb"].iter().cycle())
        {
            let mut new = old.clone();
            new.rope.remove(start..(start + start % 3).min(length));
            new.rope.insert(start, insertion);
            let [one, two] = [&old, &new].map(|text| Vec::from_iter(text.rope.lines()));
            let before = one.iter().zip(&two).take_while(|(a, b)| a == b).count();
            let from_end = one[before..].iter().rev().zip(two[before..].iter().rev());
            let after = from_end.take_while(|(a, b)| a == b).count();
            assert_eq!(old.same_lines(&new), SameLines { before, after }, "{start}");
        }
    }

    /// Each place where a cursor can stand, found by walking the text.
    fn places(text: &str, encoding: Encoding) -> Vec<(Position, usize)> {
        let mut at = Position::default();
        let mut places = vec![(at, 0)];
        for (offset, char) in text.char_indices() {
            at = match (char, encoding) {
                ('\r', _) if text[offset..].starts_with("\r\n") => continue,
                ('\r' | '\n', _) => Position::new(at.line + 1, 0),
                (_, Encoding::Utf8) => {
                    Position::new(at.line, at.character + char.len_utf8() as u32)
                }
                (_, Encoding::Utf16) => {
                    Position::new(at.line, at.character + char.len_utf16() as u32)
                }
            };
            places.push((at, offset + char.len_utf8()));
        }
        places
    }

    fn plain_offset(text: &str, encoding: Encoding, position: Position) -> usize {
        let places = places(text, encoding);
        places.iter().rfind(|(at, _)| *at <= position).unwrap().1
    }

    #[test]
    fn positions_across_many_chunks_are_those_of_a_walk() {
        let pieces = ["a", "word ", "é", "𝔸", "\n", "\r\n", "x\ry"];
        let picked = (0..4000).map(|at: usize| pieces[at * at / 11 % pieces.len()]);
        let picked: Vec<_> = picked.collect();
        let contents = picked.concat();
        for encoding in [Encoding::Utf8, Encoding::Utf16] {
            let text = Text::new(&contents, encoding);
            let mut walker = text.walker(&contents);
            let mut offset = 0;
            for piece in &picked {
                offset += piece.len();
                assert_eq!(text.position(offset), walker.to(offset), "{offset}");
            }
        }
    }

    #[test]
    fn random_edits_agree_with_a_plain_string() {
        const PIECES: [&str; 10] = [
            "a", "é", "名", "𝒩", "\n", "\r", "\r\n", "\u{c}", "\u{85}", "\u{2028}",
        ];
        let mut seed = 1_u64;
        let mut below = |bound: usize| {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1);
            (seed >> 33) as usize % bound
        };
        for encoding in [Encoding::Utf8, Encoding::Utf16] {
            let (mut text, mut plain) = (Text::new("", encoding), String::new());
            for _ in 0..2000 {
                let ends = [(); 2].map(|()| Position::new(below(8) as u32, below(12) as u32));
                let new: String = (0..below(7)).map(|_| PIECES[below(PIECES.len())]).collect();
                let [one, other] = ends.map(|end| plain_offset(&plain, encoding, end));
                plain.replace_range(one.min(other)..one.max(other), &new);
                text.apply(&TextDocumentContentChangeEvent {
                    range: Some(Range::new(ends[0], ends[1])),
                    range_length: None,
                    text: new,
                });
                assert_eq!(text.contents(), plain);
                let mut walker = text.walker(&plain);
                for (position, offset) in places(&plain, encoding) {
                    assert_eq!(text.offset(position), offset);
                    assert_eq!(text.position(offset), position);
                    assert_eq!(walker.to(offset), position);
                }
            }
        }
    }
}
