//! Where a tree that someone typed leaves the grammar.

use std::ops::Range;

use crate::base::ids::Table;
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{CategoryId, Grammar, Symbol};
use crate::tree::{NodeId, Tree};

pub(super) struct Fault {
    /// The token to blame, from 0.
    pub at: usize,
    pub why: String,
    /// The daughters that could stand there.
    pub expected: Vec<String>,
    pub unknown: Vec<String>,
}

impl Fault {
    pub fn new(at: usize, why: impl Into<String>) -> Self {
        Self {
            at,
            why: why.into(),
            expected: Vec::new(),
            unknown: Vec::new(),
        }
    }
}

pub(super) struct Judge<'a> {
    pub grammar: &'a Grammar,
    pub dfas: &'a RhsDfas,
    pub starts: &'a [CategoryId],
}

/// A daughter or an end that no shape has there. Only the earliest is put into words.
#[derive(Clone, Copy)]
pub(super) struct Misfit {
    pub at: usize,
    dot: RhsStateId,
    before: Option<Symbol>,
    daughter: Option<Symbol>,
}

impl Judge<'_> {
    pub fn root(&self, root: CategoryId) -> Result<(), Fault> {
        if self.starts.contains(&root) {
            return Ok(());
        }
        let name = |&category: &CategoryId| self.grammar.names[category].to_string();
        let why = format!(
            "{0} is not a start category; --start {0} allows it",
            name(&root)
        );
        Err(Fault {
            expected: self.starts.iter().map(name).collect(),
            ..Fault::new(0, why)
        })
    }

    /// Each daughter comes with its token. `end` is the token that ends the phrase, if one has.
    pub fn misfit(
        &self,
        mother: CategoryId,
        daughters: impl Iterator<Item = (Symbol, usize)>,
        end: Option<usize>,
    ) -> Option<Misfit> {
        let (mut dot, mut before) = (self.dfas.starts[mother], None);
        let misfit = |at, dot, before, daughter| Misfit {
            at,
            dot,
            before,
            daughter,
        };
        for (daughter, at) in daughters {
            match self.dfas.step(dot, daughter) {
                Some(next) => (dot, before) = (next, Some(daughter)),
                None => return Some(misfit(at, dot, before, Some(daughter))),
            }
        }
        let at = end.filter(|_| self.dfas.states[dot].accepting.is_none())?;
        Some(misfit(at, dot, before, None))
    }

    /// `places` has the first and the last token of each node.
    pub fn tree(&self, tree: &Tree, places: &Table<NodeId, Range<usize>>) -> Result<(), Fault> {
        (tree.category(Tree::ROOT)).map_or(Ok(()), |root| self.root(root))?;
        let misfits = tree.nodes().filter_map(|node| {
            let daughters = tree.daughters(node);
            let daughters = daughters.map(|d| (tree.symbol(d), places[d].start));
            self.misfit(tree.category(node)?, daughters, Some(places[node].end))
        });
        (misfits.min_by_key(|misfit| misfit.at)).map_or(Ok(()), |misfit| Err(self.fault(misfit)))
    }

    pub fn fault(&self, misfit: Misfit) -> Fault {
        let mother = &self.grammar.names[self.dfas.states[misfit.dot].category];
        let name = |symbol| match symbol {
            Symbol::Word(word) => format!("“{}”", self.grammar.words[word]),
            Symbol::Category(category) => self.grammar.names[category].to_string(),
        };
        let why = match (misfit.before.map(name), misfit.daughter.map(name)) {
            (None, None) => format!("{mother} cannot be empty"),
            (None, Some(first)) => format!("{mother} cannot start with {first}"),
            (Some(last), None) => format!("{mother} cannot end after {last}"),
            (Some(last), Some(next)) => format!("in {mother}, {next} cannot follow {last} here"),
        };
        let arcs = self.dfas.transitions[misfit.dot].iter();
        let mut expected: Vec<_> = arcs
            .map(|a| self.grammar.name(a.symbol).to_owned())
            .collect();
        expected.sort_unstable();
        expected.dedup();
        Fault {
            expected,
            ..Fault::new(misfit.at, why)
        }
    }
}
