//! What can be written at a cursor.

use std::ops::Range;

use crate::base::cancel::{Cancel, Cancelled};
use crate::base::limits::Stop;
use crate::base::source::{FileId, Span};
use crate::base::spelling::{is_name_char, is_space};
use crate::diagnostics::Code;
use crate::document::Document;
use crate::document::sample_pieces::{self, Piece};
use crate::notation::Notation;
use crate::notation::syntax::{DIRECTIVES, Kind, Setting, Statement, Token, directive_name};
use crate::parse::failure::Sentence;

const MARKS: [(&str, &str); 3] = [
    ("@prefix", "Puts the label before the phrase"),
    ("@postfix", "Puts the label after the phrase"),
    ("@allow", "Silences diagnostics on this alternative"),
];

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Completions {
    /// The text, on the cursor's line, that any of them replaces.
    pub span: Span,
    /// All that could stand there, whatever has been typed of it.
    pub items: Vec<Completion>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Completion {
    pub kind: CompletionKind,
    pub text: String,
    /// A few words about it. May be empty.
    pub detail: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CompletionKind {
    Category,
    Word,
    Directive,
    Mark,
    /// A diagnostic's code.
    Code,
    Feature,
    /// A feature's value.
    Value,
    /// A variable of a feature grammar's rule.
    Variable,
}

impl Completion {
    pub(super) fn new(
        kind: CompletionKind,
        text: impl Into<String>,
        detail: impl Into<String>,
    ) -> Self {
        let (text, detail) = (text.into(), detail.into());
        Self { kind, text, detail }
    }
}

type Offer = Option<(Range<usize>, Vec<Completion>)>;

/// The text around a cursor.
struct Cursor<'a> {
    text: &'a str,
    offset: usize,
    notation: &'static dyn Notation,
    /// The tokens that start before it on its line, with the lines that it continues.
    line: &'a [Token],
}

impl Document {
    /// What can be written at an offset of the main file: a category, a directive, a mark, a
    /// code, a feature, a value, a variable, or in a sample a word that can come next.
    pub fn complete(
        &self,
        offset: usize,
        cancel: &Cancel,
    ) -> Result<Option<Completions>, Cancelled> {
        let text = self.source(FileId::MAIN).text();
        let tokens = &self.map.tree(FileId::MAIN).tokens;
        if !text.is_char_boundary(offset) || self.program().is_some() {
            return Ok(None);
        }
        let before = &tokens[..tokens.partition_point(|token| (token.start as usize) < offset)];
        let mut lines = before.rsplit(|token| token.kind == Kind::LineEnd);
        let cursor = Cursor {
            text,
            offset,
            notation: self.map.notation(FileId::MAIN),
            line: lines.next().unwrap_or_default(),
        };
        let opening = (cursor.line.iter()).position(|token| token.kind == Kind::Directive);
        let directive = opening.map(|at| &cursor.line[at..]);
        let names = cursor.directives();
        let offer = match directive.map(|line| (directive_name(line[0].text(text)), line)) {
            _ if names.is_some() => names,
            _ if cursor.is_in_free_text() => None,
            Some(("ok" | "bad", line)) => self.in_sentence(&cursor, line, cancel)?,
            Some(("tree", line)) => self.in_tree(&cursor, line, cancel)?,
            Some(("import" | "bound", _)) => None,
            Some(("allow", _)) => Some((cursor.name(), codes())),
            _ => self.in_features(&cursor).or_else(|| self.in_rule(&cursor)),
        };
        Ok(offer.map(|(bytes, items)| Completions {
            span: Span::new(FileId::MAIN, bytes),
            items,
        }))
    }

    fn in_features(&self, cursor: &Cursor) -> Offer {
        let tokens = &self.map.tree(FileId::MAIN).tokens;
        let later =
            &tokens[tokens.partition_point(|token| (token.start as usize) < cursor.offset)..];
        let line_end = later.iter().find(|token| token.kind == Kind::LineEnd);
        let end = line_end.map_or(cursor.text.len(), |token| token.start as usize);
        let first = cursor
            .line
            .iter()
            .find(|token| !matches!(token.kind, Kind::Space | Kind::Directive))?;
        let slot = cursor
            .notation
            .slot(cursor.text, first.start as usize..end, cursor.offset)?;
        let items = self.offered_in_features(&slot);
        Some((slot.bytes, items))
    }

    fn in_rule(&self, cursor: &Cursor) -> Offer {
        if cursor.is_in_features() {
            return None;
        }
        let categories = || self.offered_categories(cursor.offset, false);
        if cursor.notation.conventions().brackets_names {
            return Some((cursor.bracketed_name()?, categories()));
        }
        if let Some(mark) = cursor.line.last().filter(|token| token.kind == Kind::Mark) {
            let marks =
                MARKS.map(|(text, detail)| Completion::new(CompletionKind::Mark, text, detail));
            return Some((mark.start as usize..mark.end as usize, marks.into()));
        }
        let mut backwards = cursor.line.iter().rev();
        let opener =
            backwards.find(|token| matches!(token.kind, Kind::Mark | Kind::CloseParen | Kind::Bar));
        if opener.is_some_and(|token| token.text(cursor.text) == "@allow") {
            return Some((cursor.name(), codes()));
        }
        Some((cursor.name(), categories()))
    }

    fn in_sentence(
        &self,
        cursor: &Cursor,
        line: &[Token],
        cancel: &Cancel,
    ) -> Result<Offer, Cancelled> {
        let piece = cursor.run(|c| !is_space(c));
        // The reader knows where a count ends and how lines are continued.
        let typed = &cursor.text[(line[0].start as usize).min(piece.start)..piece.start];
        let tree = cursor.notation.parse(typed, FileId::MAIN, &mut Vec::new());
        if let Some(Statement::Directive(directive)) = tree.statements.first()
            && let Setting::Ok { sentence, .. } | Setting::Bad(sentence) = &directive.setting
        {
            return Ok(Some((piece, self.next_words(sentence, false, cancel)?)));
        }
        Ok(None)
    }

    fn in_tree(
        &self,
        cursor: &Cursor,
        line: &[Token],
        cancel: &Cancel,
    ) -> Result<Offer, Cancelled> {
        let grammar = &self.analysis.grammar;
        let piece = cursor.run(|c| !is_space(c) && !matches!(c, '(' | ')'));
        if cursor.text[..piece.start].trim_end().ends_with('(') {
            return Ok(Some((piece, self.offered_categories(cursor.offset, true))));
        }
        let pieces = sample_pieces::of(&self.map, FileId::MAIN, line).into_iter();
        let words = pieces.filter_map(|before| match before {
            Piece::Word(span) if span.end as usize <= piece.start => Some(self.map.text(span)),
            _ => None,
        });
        let sentence = grammar.words.join(words);
        let sentence = sentence.replace("-LRB-", "(").replace("-RRB-", ")");
        let mut words = self.next_words(&sentence, true, cancel)?;
        for word in &mut words {
            word.text = word.text.replace('(', "-LRB-").replace(')', "-RRB-");
        }
        Ok(Some((piece, words)))
    }

    /// None where the grammar or the sentence passes a limit, which its diagnostic names.
    fn next_words(
        &self,
        typed: &str,
        exact: bool,
        cancel: &Cancel,
    ) -> Result<Vec<Completion>, Cancelled> {
        let grammar = &self.analysis.grammar;
        let expected = Sentence::new(grammar, typed, exact).and_then(|sentence| {
            let Some(words) = sentence.ids() else {
                return Ok(Vec::new());
            };
            self.analysis
                .chart_parser()?
                .expected(&grammar.starts, words, cancel)
        });
        let mut words: Vec<_> = match expected {
            Ok(words) => words
                .into_iter()
                .map(|word| &*grammar.words[word])
                .collect(),
            Err(Stop::Cancelled(cancelled)) => return Err(cancelled),
            Err(_) => Vec::new(),
        };
        words.sort_unstable();
        let offers = words.into_iter().filter(|word| !word.is_empty());
        Ok(offers
            .map(|word| Completion::new(CompletionKind::Word, word, ""))
            .collect())
    }
}

impl Cursor<'_> {
    /// After a `%` that starts a line. Each is spelled so that the file's own tool still loads it.
    fn directives(&self) -> Offer {
        let first = self.line.iter().find(|token| token.kind != Kind::Space)?;
        let start = first.start as usize;
        let (comment, name) = self.text[start..self.offset].split_once('%')?;
        if !matches!(comment, "" | "#" | "//") || !name.chars().all(is_name_char) {
            return None;
        }
        let offers = DIRECTIVES.iter().filter_map(|&(name, detail)| {
            let opening = self.notation.directive(comment, name)?;
            Some(Completion::new(CompletionKind::Directive, opening, detail))
        });
        Some((start..self.run(is_name_char).end, offers.collect()))
    }

    fn is_in_features(&self) -> bool {
        (self.line.last())
            .is_some_and(|token| matches!(token.kind, Kind::Features | Kind::BrokenFeatures))
    }

    /// Whether it is in a comment, a quoted word or the like.
    fn is_in_free_text(&self) -> bool {
        self.line.last().is_some_and(|token| match token.kind {
            Kind::Unclosed => !token.text(self.text).starts_with('<'),
            Kind::Comment | Kind::Header | Kind::Tag | Kind::Probability | Kind::Weight => true,
            Kind::Word | Kind::UnclosedWord | Kind::CurlyWord | Kind::Directive => true,
            _ => false,
        })
    }

    /// The characters around it that `fit`.
    fn run(&self, fit: impl Fn(char) -> bool) -> Range<usize> {
        let (before, after) = self.text.split_at(self.offset);
        before.trim_end_matches(&fit).len()..self.text.len() - after.trim_start_matches(&fit).len()
    }

    fn name(&self) -> Range<usize> {
        match self.line.last() {
            Some(token) if token.kind == Kind::Name => token.start as usize..token.end as usize,
            _ => self.offset..self.offset,
        }
    }

    /// From a `<` to its `>`, which may be missing. `None` in a word.
    fn bracketed_name(&self) -> Option<Range<usize>> {
        let (before, after) = self.text.split_at(self.offset);
        let opened = before.trim_end_matches(|c| !matches!(c, '<' | '>' | '"' | '\n' | '\r'));
        if !opened.ends_with('<') {
            let is_in_word = (self.line.last())
                .is_some_and(|token| matches!(token.kind, Kind::BareWord | Kind::Name));
            return (!is_in_word).then_some(self.offset..self.offset);
        }
        let end = match self.line.last() {
            Some(token) if token.kind == Kind::Name => token.end as usize,
            _ => self.offset + usize::from(after.starts_with('>')),
        };
        Some(opened.len() - 1..end)
    }
}

fn codes() -> Vec<Completion> {
    let offer = |code: &Code| Completion::new(CompletionKind::Code, code.name(), "");
    Code::ALL.iter().map(offer).collect()
}
