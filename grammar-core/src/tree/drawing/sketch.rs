//! What a picture shows, before it has a layout.

use std::ops::Range;

use super::Matrix;
use crate::model::Grammar;
use crate::tree::coordinate::{self, ViewEvent};
use crate::tree::{NodeId, Tree, Visit};

/// Levels below this are elided.
const MAX_LEVELS: usize = 100;

pub(crate) struct Sketch {
    /// In preorder. A phrase always has a daughter.
    pub nodes: Vec<SketchNode>,
}

pub(crate) struct SketchNode {
    pub label: String,
    pub kind: SketchKind,
    /// The positions in the sentence of its words.
    pub words: Range<usize>,
    /// What the pictures show under the label.
    pub(super) features: Option<Matrix>,
    pub(super) level: usize,
    pub(super) daughters: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SketchKind {
    Phrase(NodeId),
    /// A group of the coordinate view. Its label ends in `^` and digits.
    Group,
    /// A phrase of the deterministic parser, with the index of the rule that created it, or a
    /// word's role.
    Created(Option<usize>),
    Word,
    Empty,
    Trace,
    /// A trace whose label says what it is bound to.
    Bound,
    Elided,
}

impl SketchNode {
    pub fn is_phrase(&self) -> bool {
        !self.daughters.is_empty()
    }

    /// The label, and the part of it that is raised.
    pub(super) fn base_and_superscript(&self) -> (&str, &str) {
        let parts = (self.label.rsplit_once('^')).filter(|_| self.kind == SketchKind::Group);
        parts.unwrap_or((&self.label, ""))
    }
}

impl Sketch {
    pub fn of_tree(grammar: &Grammar, tree: &Tree) -> Self {
        let mut builder = SketchBuilder::default();
        for visit in tree.walk() {
            let (Visit::Enter(node) | Visit::Leave(node)) = visit;
            let name = grammar.name(tree.symbol(node));
            match (visit, tree.category(node)) {
                (Visit::Enter(_), Some(_)) => builder.open(name, SketchKind::Phrase(node)),
                (Visit::Enter(_), None) => builder.leaf(name, SketchKind::Word),
                (Visit::Leave(_), Some(_)) => builder.close(),
                (Visit::Leave(_), None) => {}
            }
        }
        builder.finish()
    }

    pub fn of_coordinate_view(grammar: &Grammar, tree: &Tree) -> Self {
        let mut builder = SketchBuilder::default();
        coordinate::walk(grammar, tree, |piece| match piece {
            ViewEvent::Open(label, node) => {
                builder.open(label, node.map_or(SketchKind::Group, SketchKind::Phrase))
            }
            ViewEvent::Word(word) => builder.leaf(word, SketchKind::Word),
            ViewEvent::Trace => builder.leaf(coordinate::TRACE, SketchKind::Trace),
            ViewEvent::Close => builder.close(),
        });
        builder.finish()
    }
}

#[derive(Default)]
pub(crate) struct SketchBuilder {
    nodes: Vec<SketchNode>,
    /// The open phrases that are shown.
    path: Vec<usize>,
    /// How many more are open below them.
    hidden: usize,
    words: usize,
}

impl SketchBuilder {
    pub fn open(&mut self, label: &str, kind: SketchKind) {
        match self.add(label, kind) {
            Some(index) => self.path.push(index),
            None => self.hidden += 1,
        }
    }

    pub fn leaf(&mut self, label: &str, kind: SketchKind) {
        self.add(label, kind);
        self.words += usize::from(kind == SketchKind::Word);
    }

    pub fn close(&mut self) {
        if self.hidden > 0 {
            self.hidden -= 1;
            return;
        }
        if !self.has_daughter() {
            self.push("ε", SketchKind::Empty);
        }
        if let Some(index) = self.path.pop() {
            self.nodes[index].words.end = self.words;
        }
    }

    pub fn finish(self) -> Sketch {
        Sketch { nodes: self.nodes }
    }

    fn has_daughter(&self) -> bool {
        (self.path.last()).is_some_and(|&mother| self.nodes[mother].is_phrase())
    }

    /// `None` if it lies too deep to be shown.
    fn add(&mut self, label: &str, kind: SketchKind) -> Option<usize> {
        if self.path.len() < MAX_LEVELS {
            return Some(self.push(label, kind));
        }
        if !self.has_daughter() {
            self.push("…", SketchKind::Elided);
        }
        None
    }

    fn push(&mut self, label: &str, kind: SketchKind) -> usize {
        let index = self.nodes.len();
        if let Some(&mother) = self.path.last() {
            self.nodes[mother].daughters.push(index);
        }
        self.nodes.push(SketchNode {
            label: printable(label),
            kind,
            words: self.words..self.words + usize::from(kind == SketchKind::Word),
            features: None,
            level: self.path.len(),
            daughters: Vec::new(),
        });
        index
    }
}

pub(super) fn printable(text: &str) -> String {
    text.replace(is_unprintable, "\u{fffd}")
}

/// A terminal would obey it instead of showing it, or XML forbids it.
fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}')
}
