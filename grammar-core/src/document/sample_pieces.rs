//! Where the words and labels of samples stand, even in a sample that is half typed.

use crate::base::source::{FileId, Span};
use crate::notation::SourceMap;
use crate::notation::syntax::{Kind, Token, directive_name};

#[derive(Clone, Copy)]
pub(crate) enum Piece {
    Word(Span),
    Label(Span),
}

/// Whether a directive's first token opens a sample.
pub(crate) fn is_sample(opening: &str) -> bool {
    matches!(directive_name(opening), "ok" | "bad" | "tree")
}

pub(crate) fn of(map: &SourceMap, file: FileId, tokens: &[Token]) -> Vec<Piece> {
    let text = map.sources[file].text();
    let (mut pieces, mut is_tree, mut wants_label) = (Vec::new(), false, false);
    for &token in tokens {
        match token.kind {
            Kind::Directive => {
                (is_tree, wants_label) = (directive_name(token.text(text)) == "tree", false);
            }
            Kind::Text if !is_tree => pieces.push(Piece::Word(token.span(file))),
            Kind::Text => {
                let mut start = token.start as usize;
                for part in token.text(text).split_inclusive(['(', ')']) {
                    let len = part.trim_end_matches(['(', ')']).len();
                    let piece = if wants_label {
                        Piece::Label
                    } else {
                        Piece::Word
                    };
                    pieces.extend((len > 0).then(|| piece(Span::new(file, start..start + len))));
                    wants_label = part.ends_with('(');
                    start += part.len();
                }
            }
            _ => {}
        }
    }
    pieces
}
