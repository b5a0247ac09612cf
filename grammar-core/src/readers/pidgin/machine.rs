//! The active node stack and the buffer, and the loop that runs rules on them.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::program::{NameId, Program, RuleId, WINDOW};
use crate::base::cancel::Cancel;
use crate::base::ids::{Table, define_id};
use crate::base::limits::RequestError;
use crate::model::Grammar;
use crate::parse::failure::{Failure, Sentence};

define_id!(pub(crate) NodeId);

const BASE_STEPS: usize = 1000;
const STEPS_PER_WORD: usize = 100;
const MAX_NODES: usize = 4_000_000;
/// The rules of this many last steps are blamed for a loop.
const BLAMED_STEPS: usize = 200;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    /// With its position in the sentence.
    Word(usize),
    /// With its category, and the rule that created it.
    Phrase(NameId, RuleId),
}

#[derive(Debug)]
pub(crate) struct Node {
    pub kind: Kind,
    pub features: Vec<NameId>,
    /// Each with its role.
    pub daughters: Vec<(NameId, NodeId)>,
    pub binding: Option<NodeId>,
    /// Further along the chain of bindings, so that a long chain is not walked again and again.
    pub(super) shortcut: Option<NodeId>,
}

/// A node on the stack.
pub(super) struct Active {
    pub node: NodeId,
    pub packets: Vec<NameId>,
    pub cyclic_above: Option<NodeId>,
    pub is_attached: bool,
}

/// Attention rests on a later cell until the stack is this deep again.
pub(super) struct Shift {
    pub cell: usize,
    pub depth: usize,
}

pub(crate) struct Machine<'a> {
    pub grammar: &'a Grammar,
    pub program: &'a Program,
    pub sentence: &'a Sentence,
    pub nodes: Table<NodeId, Node>,
    /// The rules that have run, in order.
    pub history: Vec<RuleId>,
    /// The last daughter of each node in each role.
    pub(super) roles: FxHashMap<(NodeId, NameId), NodeId>,
    pub(super) stack: Vec<Active>,
    /// The buffer, and then the words that no rule has looked at.
    pub(super) input: VecDeque<NodeId>,
    /// How much of `input` is in the buffer.
    pub(super) filled: usize,
    pub(super) shifts: Vec<Shift>,
    pub(super) is_finished: bool,
}

impl<'a> Machine<'a> {
    pub fn new(grammar: &'a Grammar, program: &'a Program, sentence: &'a Sentence) -> Self {
        let mut known = FxHashMap::default();
        let word = |(position, &word)| {
            let features = known.entry(word);
            let features = features.or_insert_with(|| program.features_of(word));
            Node::new(Kind::Word(position), features.clone())
        };
        let nodes: Table<_, _> = sentence.known.iter().enumerate().map(word).collect();
        Self {
            grammar,
            program,
            sentence,
            input: nodes.ids().collect(),
            nodes,
            history: Vec::new(),
            roles: FxHashMap::default(),
            stack: Vec::new(),
            filled: 0,
            shifts: Vec::new(),
            is_finished: false,
        }
    }

    /// Gives the root of the tree, or says where the parser is stuck. `watch` sees each step.
    pub fn run(
        &mut self,
        cancel: &Cancel,
        watch: &mut dyn FnMut(&Self, RuleId) -> Result<(), RequestError>,
    ) -> Result<Result<NodeId, Failure>, RequestError> {
        if self.sentence.ids().is_none() {
            return Ok(Err(self.unknown_words()));
        }
        let limit = BASE_STEPS + STEPS_PER_WORD * self.sentence.words.len();
        while !self.is_finished {
            cancel.check().map_err(|_| RequestError::Cancelled)?;
            if self.history.len() == limit {
                return Err(self.looping(&format!("{limit} steps for this sentence")));
            }
            if self.nodes.len() > MAX_NODES {
                return Err(self.looping("4,000,000 nodes"));
            }
            let Some(rule) = self.choose() else {
                return Ok(Err(self.stuck("no active rule matches")));
            };
            self.history.push(rule);
            if let Err(why) = self.perform(rule) {
                let name = &self.program.rules[rule].name;
                return Ok(Err(self.stuck(&format!("the rule {name} {why}"))));
            }
            self.restore_attention();
            watch(self, rule)?;
        }
        Ok(Ok(self.stack[0].node))
    }

    /// Where the three cells that rules see begin.
    pub(super) fn window(&self) -> usize {
        self.shifts.last().map_or(0, |shift| shift.cell)
    }

    /// Words that were seen only in building the phrase count as unseen again.
    fn restore_attention(&mut self) {
        let depth = self.stack.len();
        while let Some(shift) = self.shifts.pop_if(|shift| depth <= shift.depth) {
            let is_phrase = |&cell: &usize| self.position(self.input[cell]).is_none();
            let last = (shift.cell..self.filled).rfind(is_phrase);
            let kept = last.unwrap_or(shift.cell) + 1;
            self.filled = self.filled.min(kept).min(self.window() + WINDOW);
        }
    }

    pub(super) fn position(&self, node: NodeId) -> Option<usize> {
        match self.nodes[node].kind {
            Kind::Word(position) => Some(position),
            Kind::Phrase(..) => None,
        }
    }

    /// A phrase with no daughters that is bound, or labelled as a trace.
    pub(super) fn is_trace(&self, id: NodeId) -> bool {
        let node = &self.nodes[id];
        let is_labelled = || (node.features.iter()).any(|&it| &*self.program.names[it] == "TRACE");
        let is_empty = self.position(id).is_none() && node.daughters.is_empty();
        is_empty && (node.binding.is_some() || is_labelled())
    }

    /// The end of a chain of bindings.
    pub fn ultimate_binding(&self, mut node: NodeId) -> NodeId {
        while let Some(next) = self.nodes[node].shortcut {
            node = next;
        }
        node
    }

    fn looping(&self, limit: &str) -> RequestError {
        let last = &self.history[self.history.len().saturating_sub(BLAMED_STEPS)..];
        let mut rules: IndexSet<_> = last.iter().copied().collect();
        rules.sort();
        let names: Vec<_> = (rules.iter().map(|&id| &*self.program.rules[id].name)).collect();
        RequestError::Limit(format!(
            "the parser passes its limit of {limit}; these rules keep running: {}",
            names.join(", ")
        ))
    }
}

impl Node {
    pub(super) fn new(kind: Kind, features: Vec<NameId>) -> Self {
        Self {
            kind,
            features,
            daughters: Vec::new(),
            binding: None,
            shortcut: None,
        }
    }
}
