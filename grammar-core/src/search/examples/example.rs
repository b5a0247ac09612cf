//! A finished example, and its text.

use super::MAX_EXAMPLE_WORDS;
use crate::model::{Alphabet, Grammar, Symbol};
use crate::tree::{NodeId, Tree, Visit};

/// How many words are left on each side of an elision.
const KEPT_AT_EACH_END: usize = 10;

#[derive(Clone, Debug)]
pub(crate) struct Example {
    pub tree: Tree,
    /// The phrases that it is meant to show, each inside the one before.
    pub marks: Vec<NodeId>,
    /// The leaves that are categories in place of words, in order: undefined, or too long.
    pub stand_ins: Vec<NodeId>,
    /// Unset if it is only a phrase, as when no start category leads to it.
    pub is_sentence: bool,
    /// Whether `tree` is one that the grammar gives, with nothing left unexpanded.
    pub is_complete: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Open,
    Leaf(&'a str),
    Close,
}

impl Example {
    /// Its words, as a sentence is printed.
    pub fn text(&self, grammar: &Grammar) -> String {
        join(&self.tokens(grammar, &[]), &grammar.words)
    }

    /// Its words with the marks in square brackets, but for an outer one that is all of the example.
    pub fn bracketed(&self, grammar: &Grammar) -> String {
        let mut tokens = self.tokens(grammar, &self.marks);
        if self.marks.len() > 1
            && let [Token::Open, inner @ .., Token::Close] = &tokens[..]
        {
            tokens = inner.to_vec();
        }
        join(&tokens, &grammar.words)
    }

    fn tokens<'g>(&self, grammar: &'g Grammar, marks: &[NodeId]) -> Vec<Token<'g>> {
        let is_marked = |node| marks.binary_search(&node).is_ok();
        let mut tokens = Vec::with_capacity(32);
        for visit in self.tree.walk() {
            match visit {
                Visit::Enter(node) => {
                    tokens.extend(is_marked(node).then_some(Token::Open));
                    let symbol = self.tree.symbol(node);
                    if matches!(symbol, Symbol::Word(_))
                        || self.stand_ins.binary_search(&node).is_ok()
                    {
                        let name = grammar.name(symbol);
                        tokens.push(Token::Leaf(if name.is_empty() { "''" } else { name }));
                    }
                }
                Visit::Leave(node) => tokens.extend(is_marked(node).then_some(Token::Close)),
            }
        }
        tokens
    }
}

/// Even with categories for words, a long loop can pass the limit. Then only the ends of each
/// stretch between brackets are kept.
fn join(tokens: &[Token<'_>], alphabet: &Alphabet) -> String {
    let is_leaf = |token: &Token<'_>| matches!(token, Token::Leaf(_));
    let leaves = tokens.iter().filter(|token| is_leaf(token)).count();
    let kept = if leaves > MAX_EXAMPLE_WORDS {
        KEPT_AT_EACH_END
    } else {
        leaves
    };
    let mut shown = Vec::with_capacity(tokens.len());
    for stretch in tokens.chunk_by(|a, b| is_leaf(a) && is_leaf(b)) {
        if stretch.len() > 2 * kept + 1 {
            shown.extend(&stretch[..kept]);
            shown.push(Token::Leaf("…"));
            shown.extend(&stretch[stretch.len() - kept..]);
        } else {
            shown.extend(stretch);
        }
    }
    let mut text = String::with_capacity(8 * shown.len());
    let mut previous = Token::Open;
    for token in shown {
        if previous != Token::Open && token != Token::Close {
            text += alphabet.separator();
        }
        text += match token {
            Token::Open => "[",
            Token::Leaf(leaf) => leaf,
            Token::Close => "]",
        };
        previous = token;
    }
    text
}
