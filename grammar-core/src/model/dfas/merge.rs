//! Minimizes refined DFAs: merges the copies of a category that have the same trees, and the
//! states from which the same daughters can follow.

use smallvec::{SmallVec, smallvec};

use super::refine::{Outgoing, Refined, RefinedSymbol, Refinement, refine};
use super::{Accepting, RhsDfas, RhsStateId};
use crate::base::cancel::{Cancel, Cancelled};
use crate::base::ids::{Lists, Table};
use crate::base::partition;
use crate::model::{CategoryId, Grammar, Symbol};

/// The result keeps probabilities, but a merged state has the productions of only one of its class.
pub(crate) fn merge(
    grammar: &Grammar,
    dfas: &RhsDfas,
    starts: &[CategoryId],
    cancel: &Cancel,
) -> Result<Refined, Cancelled> {
    let mut merged = merge_once(grammar, dfas, starts, cancel)?;
    // Merged daughters can join two transitions into one, which shows more states to be alike.
    loop {
        let again = merge_once(grammar, &merged.dfas, &merged.starts, cancel)?;
        if again.dfas.states.len() >= merged.dfas.states.len() {
            return Ok(merged);
        }
        merged = again;
    }
}

fn merge_once(
    grammar: &Grammar,
    dfas: &RhsDfas,
    starts: &[CategoryId],
    cancel: &Cancel,
) -> Result<Refined, Cancelled> {
    let mut users = Vec::new();
    for dot in dfas.states.ids() {
        users.extend(dfas.transitions[dot].iter().map(|it| (it.to, dot)));
        users.extend(
            dfas.category_transitions(dot)
                .map(|it| (dfas.starts[it.0], dot)),
        );
    }
    let describe = |id: RhsStateId, classes: &Table<RhsStateId, u32>| {
        let daughter = |symbol| match symbol {
            Symbol::Category(category) => {
                RefinedSymbol::Nonterminal(classes[dfas.starts[category]])
            }
            Symbol::Word(word) => RefinedSymbol::Word(word),
        };
        let mut transitions: Vec<_> = (dfas.transitions[id].iter())
            .map(|it| (daughter(it.symbol), classes[it.to]))
            .collect();
        transitions.sort_unstable();
        let dot = &dfas.states[id];
        let weight = |shape: Accepting| grammar.is_weighted.then_some(shape.probability.to_bits());
        (
            dfas.origins[dot.category],
            dot.accepting.map(weight),
            transitions,
        )
    };
    let users = Lists::group(dfas.states.len(), &users);
    let representatives = partition::merge(dfas.states.len(), &users, describe, cancel)?;
    let roots: Vec<_> = starts
        .iter()
        .map(|&start| representatives[dfas.starts[start]])
        .collect();
    refine(
        grammar,
        &mut Merged {
            dfas,
            representatives,
        },
        &roots,
        |_, _| cancel.check(),
    )
}

struct Merged<'a> {
    dfas: &'a RhsDfas,
    representatives: Table<RhsStateId, RhsStateId>,
}

impl Refinement for Merged<'_> {
    type Nonterminal = RhsStateId;
    type State = RhsStateId;

    fn source(&self) -> &RhsDfas {
        self.dfas
    }

    fn origin(&self, copy: RhsStateId) -> CategoryId {
        self.dfas.origins[self.dfas.states[copy].category]
    }

    fn starts(&self, copy: RhsStateId) -> SmallVec<[RhsStateId; 2]> {
        smallvec![copy]
    }

    fn accepting(&self, dot: RhsStateId) -> Option<Accepting> {
        self.dfas.states[dot].accepting
    }

    fn transitions(&mut self, dot: RhsStateId, transitions: &mut Outgoing<Self>) {
        transitions.extend(self.dfas.transitions[dot].iter().map(|transition| {
            let daughter = match transition.symbol {
                Symbol::Category(category) => {
                    RefinedSymbol::Nonterminal(self.representatives[self.dfas.starts[category]])
                }
                Symbol::Word(word) => RefinedSymbol::Word(word),
            };
            (daughter, self.representatives[transition.to])
        }));
    }
}
