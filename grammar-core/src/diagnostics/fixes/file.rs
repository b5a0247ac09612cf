//! Writes words, rules and directives as one file does, and finds places for them.

use std::cell::OnceCell;
use std::ops::Range;

use crate::base::edit::{self, Edit};
use crate::base::source::FileId;
use crate::notation::syntax::{Directive, Kind, Statement, Token, Tree};
use crate::notation::{Conventions, Notation, SourceMap};

pub(crate) struct File<'a> {
    pub id: FileId,
    pub notation: &'static dyn Notation,
    pub conventions: &'static Conventions,
    pub text: &'a str,
    pub tree: &'a Tree,
    /// The tokens of rules and declarations, without layout.
    pub body: Vec<Token>,
    line_end: &'static str,
    /// The quote of its first quoted word.
    quote: Option<char>,
    pub has_bare_words: bool,
    /// What would put each line's bare words in quotes. Many diagnostics may ask.
    pub quotings: OnceCell<Vec<LineEdits>>,
}

/// The bytes of a line, and edits to it.
pub(crate) type LineEdits = (Range<u32>, Vec<Edit>);

impl<'a> File<'a> {
    pub fn new(map: &'a SourceMap, id: FileId, tree: &'a Tree) -> Self {
        let text = map.sources[id].text();
        let lines = tree.tokens.split(|token| token.kind == Kind::LineEnd);
        let body = lines.flat_map(|line| {
            line.iter()
                .take_while(|token| token.kind != Kind::Directive)
        });
        let body: Vec<_> = body
            .filter(|token| !token.kind.is_trivia())
            .copied()
            .collect();
        let first_word = body.iter().find(|token| token.kind == Kind::Word);
        Self {
            id,
            notation: map.notation(id),
            conventions: map.conventions(id),
            text,
            line_end: edit::line_end(text),
            quote: first_word.and_then(|word| word.text(text).chars().next()),
            has_bare_words: body.iter().any(|token| token.kind == Kind::BareWord),
            quotings: OnceCell::new(),
            tree,
            body,
        }
    }

    pub fn slice(&self, bytes: Range<u32>) -> &str {
        &self.text[bytes.start as usize..bytes.end as usize]
    }

    pub fn replace(&self, bytes: Range<u32>, text: impl Into<String>) -> Edit {
        Edit::new(self.id, bytes, text)
    }

    pub fn insert(&self, at: u32, text: impl Into<String>) -> Edit {
        self.replace(at..at, text)
    }

    pub fn tokens_from(&self, offset: u32) -> &[Token] {
        let tokens = &self.tree.tokens;
        &tokens[tokens.partition_point(|token| token.start < offset)..]
    }

    pub fn tokens_before(&self, offset: u32) -> &[Token] {
        &self.tree.tokens[..self.tree.tokens.len() - self.tokens_from(offset).len()]
    }

    /// The tokens of [`Self::body`] that start within `bytes`.
    pub fn body_in(&self, bytes: Range<u32>) -> &[Token] {
        let index = |at: u32| self.body.partition_point(|token| token.start < at);
        &self.body[index(bytes.start)..index(bytes.end)]
    }

    /// The line around an offset, with its continuations and without its end.
    pub fn line(&self, offset: u32) -> Range<u32> {
        let is_end = |token: &&Token| token.kind == Kind::LineEnd;
        let mark = if self.text.starts_with('\u{feff}') {
            '\u{feff}'.len_utf8()
        } else {
            0
        };
        let before = self.tokens_before(offset).iter().rfind(is_end);
        let after = self.tokens_from(offset).iter().find(is_end);
        before.map_or(mark as u32, |end| end.end)
            ..after.map_or(self.text.len() as u32, |end| end.start)
    }

    pub fn directives(&self) -> impl DoubleEndedIterator<Item = &Directive> {
        (self.tree.statements.iter()).filter_map(|statement| match statement {
            Statement::Directive(directive) => Some(directive),
            _ => None,
        })
    }

    /// What starts a directive. In another tool's file, that tool must take it for a comment.
    pub fn directive_sign(&self) -> &'static str {
        let first = self.directives().next();
        let is_commented =
            first.is_some_and(|first| self.slice(first.written.clone()).starts_with('#'));
        match self.conventions.directive_sign {
            "%" if is_commented => "#%",
            usual => usual,
        }
    }

    /// Adds a line above the rules.
    pub fn add_at_top(&self, line: &str) -> Edit {
        let declared = (self.tree.statements.iter().rev()).find_map(|statement| match statement {
            Statement::GrammarName(name) | Statement::Import(name) => Some(name.end),
            _ => None,
        });
        match (declared, self.body.first()) {
            (Some(end), _) => self.add_below(end, line),
            (None, Some(first)) if first.kind == Kind::Header => self.add_below(first.end, line),
            (None, first) => {
                let start = self.line(first.map_or(0, |token| token.start)).start;
                self.insert(start, format!("{line}{}", self.line_end))
            }
        }
    }

    /// Adds a line under the one that an offset lies in.
    pub fn add_below(&self, offset: u32, line: &str) -> Edit {
        let end = self.line(offset).end;
        // A backslash that ends the file would draw the new line into its rule.
        let is_open = (self.tokens_before(end).last()).is_some_and(|last| {
            last.kind == Kind::Continuation && !last.text(self.text).ends_with(['\n', '\r'])
        });
        self.insert(end, self.line_end.repeat(1 + usize::from(is_open)) + line)
    }

    /// Adds a line at the file's end, after a blank one.
    pub fn add_at_end(&self, line: &str) -> Edit {
        let (text, line_end) = (self.text, self.line_end);
        let ends = text[text.trim_end().len()..].matches(line_end).count();
        let missing = if text.is_empty() {
            0
        } else {
            2_usize.saturating_sub(ends)
        };
        self.insert(
            text.len() as u32,
            format!("{}{line}{line_end}", line_end.repeat(missing)),
        )
    }

    /// A word as this file would write it, if its notation can.
    pub fn word(&self, word: &str) -> Option<String> {
        let is_plain = word.starts_with(char::is_alphanumeric)
            && word
                .chars()
                .all(|c| c.is_alphanumeric() || "'-_".contains(c))
            && !matches!(word, "ε" | "public" | "grammar" | "import");
        let is_bare =
            self.conventions.prefers_bare_words || (self.has_bare_words && self.quote.is_none());
        if is_plain && is_bare {
            return Some(word.to_owned());
        }
        let quotes = self.conventions.quotes;
        quotes.quote(word, self.quote.unwrap_or(quotes.usual))
    }

    /// The arrow that it has first, if its notation's tool reads that.
    pub fn arrow(&self) -> &str {
        let arrows = self.conventions.arrows;
        let first = self.body.iter().find(|token| token.kind == Kind::Arrow);
        let first = first.map(|token| token.text(self.text));
        first
            .filter(|arrow| arrows.contains(arrow))
            .unwrap_or(arrows[0])
    }
}
