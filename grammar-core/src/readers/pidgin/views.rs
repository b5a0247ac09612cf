//! The parser's state and its tree, as text.

use indexmap::IndexSet;

use super::machine::{Kind, Machine, NodeId};
use super::program::{NameId, RuleId};
use crate::parse::failure::Failure;

/// Keep a row of a trace, and a message, short whatever the sentence.
const SHOWN_ENTRIES: usize = 6;
const SHOWN_WORDS: usize = 12;
const SHOWN_PIECES: usize = 150;

/// One step of a left-to-right walk. A word stands in a phrase that is named after its role.
#[derive(Clone, Copy)]
pub(crate) enum Piece<'a> {
    Open(&'a str, Option<RuleId>),
    Word(usize),
    Trace(NodeId),
    Close,
}

impl<'a> Machine<'a> {
    pub fn walk(&self, top: NodeId) -> impl Iterator<Item = Piece<'a>> {
        let names = &self.program.names;
        let mut entering: Option<(Option<NameId>, NodeId)> = Some((None, top));
        let mut open: Vec<(NodeId, usize)> = Vec::new();
        std::iter::from_fn(move || {
            loop {
                if let Some((role, node)) = entering.take() {
                    open.push((node, 0));
                    return Some(match self.nodes[node].kind {
                        Kind::Phrase(category, rule) => Piece::Open(&names[category], Some(rule)),
                        Kind::Word(_) => Piece::Open(role.map_or("WORD", |r| &names[r]), None),
                    });
                }
                let (id, next) = open.last_mut()?;
                let (id, index) = (*id, std::mem::replace(next, *next + 1));
                let node = &self.nodes[id];
                match (node.kind, node.daughters.get(index)) {
                    (_, Some(&(role, daughter))) => entering = Some((Some(role), daughter)),
                    (Kind::Word(position), _) if index == 0 => return Some(Piece::Word(position)),
                    _ if index == 0 && self.is_trace(id) => return Some(Piece::Trace(id)),
                    _ => return open.pop().map(|_| Piece::Close),
                }
            }
        })
    }

    /// Penn brackets.
    pub fn brackets(&self, top: NodeId) -> String {
        self.write(self.walk(top))
    }

    fn write(&self, pieces: impl Iterator<Item = Piece<'a>>) -> String {
        let escape = |text: &str| text.replace('(', "-LRB-").replace(')', "-RRB-");
        let written = pieces.map(|piece| match piece {
            Piece::Open(label, _) => format!(" ({}", escape(label)),
            Piece::Word(position) => format!(" {}", escape(&self.sentence.words[position])),
            Piece::Trace(_) => " (TRACE)".to_owned(),
            Piece::Close => ")".to_owned(),
        });
        written.collect::<String>().trim_start().to_owned()
    }

    fn words_in(&self, pieces: impl Iterator<Item = Piece<'a>>) -> Vec<&'a str> {
        let words = pieces.filter_map(|piece| match piece {
            Piece::Word(position) => Some(&*self.sentence.words[position]),
            _ => None,
        });
        words.collect()
    }

    pub fn words(&self, node: NodeId) -> String {
        self.words_in(self.walk(node)).join(" ")
    }

    fn first_words(&self, node: NodeId) -> String {
        let mut pieces = self.walk(node);
        let mut words = self.words_in(pieces.by_ref().take(SHOWN_PIECES));
        if words.len() > SHOWN_WORDS || pieces.next().is_some() {
            words.truncate(SHOWN_WORDS);
            words.push("…");
        }
        words.join(" ")
    }

    /// `t → the meeting`.
    pub fn trace_label(&self, trace: NodeId) -> String {
        match self.ultimate_binding(trace) {
            end if end == trace => "t".to_owned(),
            end => format!("t → {}", self.first_words(end)),
        }
    }

    fn summary(&self, id: NodeId) -> String {
        let inside = match self.is_trace(id) {
            true => self.trace_label(id),
            false => self.first_words(id),
        };
        match self.nodes[id].kind {
            Kind::Word(_) => inside,
            Kind::Phrase(category, _) => {
                let text = format!("{}: {inside}", &self.program.names[category]);
                text.trim_end_matches([':', ' ']).to_owned()
            }
        }
    }

    /// The current node comes last. Each has its features, its daughters and its packets.
    pub fn stack_entries(&self) -> Vec<String> {
        let hidden = self.stack.len().saturating_sub(SHOWN_ENTRIES);
        let entries = self.stack.iter().enumerate().skip(hidden).map(|(at, one)| {
            let node = &self.nodes[one.node];
            let mut text = format!("({})", self.program.spell(&node.features));
            let earlier = node.daughters.len().saturating_sub(SHOWN_ENTRIES);
            text += if earlier > 0 { " …" } else { "" };
            let below = self.stack.get(at + 1).map(|below| below.node);
            for &(_, daughter) in &node.daughters[earlier..] {
                if Some(daughter) != below {
                    text += &format!(" [{}]", self.summary(daughter));
                }
            }
            if !one.packets.is_empty() {
                text += &format!(" / {}", self.program.spell(&one.packets));
            }
            text
        });
        let more = (hidden > 0).then(|| format!("{hidden} more"));
        more.into_iter().chain(entries).collect()
    }

    /// `»` marks the cell that attention has shifted to.
    pub fn buffer_cells(&self) -> Vec<String> {
        let cells = self.input.iter().take(self.filled).enumerate();
        let cells = cells.map(|(cell, &node)| {
            let is_marked = cell > 0 && cell == self.window();
            let mark = if is_marked { "»" } else { "" };
            format!("{mark}[{}]", self.summary(node))
        });
        cells.collect()
    }

    pub(super) fn stuck(&self, why: &str) -> Failure {
        let words = &self.sentence.words;
        let waiting = self.input.iter().skip(self.window());
        let mut pieces = waiting.flat_map(|&node| self.walk(node));
        let position = pieces.find_map(|piece| match piece {
            Piece::Word(position) => Some(position),
            _ => None,
        });
        let place = match position {
            Some(at) => format!("word {}, “{}”", at + 1, words[at]),
            None => "the end of the sentence".to_owned(),
        };
        let mut message = format!("The parser is stuck at {place}: {why}.");
        if !self.stack.is_empty() {
            message += &format!(" It cannot undo what it has built: {}.", self.committed());
        }
        if self.filled > 0 {
            message += &format!(" The buffer holds {}.", self.buffer_cells().join(" "));
        }
        if let Some(current) = self.stack.last().filter(|one| !one.packets.is_empty()) {
            let packets = self.program.spell(&current.packets).replace(' ', ", ");
            message += &format!(" Active packets: {packets}.");
        }
        if !self.program.excused.is_empty() {
            message += " The cause may be that some of the grammar could not be read.";
        }
        Failure {
            position: position.unwrap_or(words.len()) + 1,
            expected: Vec::new(),
            unknown: Vec::new(),
            pieces: Vec::new(),
            clash: None,
            message,
        }
    }

    /// The last trees on the stack.
    fn committed(&self) -> String {
        let tops: Vec<_> = self.stack.iter().filter(|one| !one.is_attached).collect();
        let hidden = tops.len().saturating_sub(SHOWN_ENTRIES);
        let trees = tops[hidden..].iter().map(|top| {
            let mut pieces = self.walk(top.node);
            let text = self.write(pieces.by_ref().take(SHOWN_PIECES));
            text + pieces.next().map_or("", |_| " …")
        });
        let more = (hidden > 0).then(|| "…".to_owned());
        more.into_iter().chain(trees).collect::<Vec<_>>().join(" ")
    }

    pub(super) fn unknown_words(&self) -> Failure {
        let is_known = |word: &str| self.grammar.words.find(word).is_some();
        let (words, at) = (&self.sentence.words, self.sentence.known.len());
        let unknown: IndexSet<_> = words.iter().filter(|word| !is_known(word)).collect();
        Failure {
            position: at + 1,
            expected: Vec::new(),
            unknown: unknown.into_iter().cloned().collect(),
            pieces: Vec::new(),
            clash: None,
            message: format!("Word {}, “{}”, is not in the lexicon.", at + 1, words[at]),
        }
    }
}
