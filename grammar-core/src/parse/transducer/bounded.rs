//! The grammar's trees within a limit, as DFAs of their own that have no center-embedding.
//!
//! Each annotated nonterminal becomes a category, once with words and once empty.

use smallvec::{SmallVec, smallvec};

use super::annotation::{AnnotatedId, Annotator, Limit, SisterWords};
use super::states::DottedItem;
use super::states::GuessedYield::{self, Coming, Empty};
use crate::base::limits::{MAX_BYTES, Stop};
use crate::facts::Facts;
use crate::model::dfas::merge::merge;
use crate::model::dfas::refine::{Outgoing, Refined, RefinedSymbol, Refinement, refine};
use crate::model::dfas::{Accepting, RhsDfas};
use crate::model::{CategoryId, Symbol};

/// Annotates every category, drops what passes `limit`, and merges the annotations that make no
/// difference.
pub(crate) fn within(
    facts: &Facts,
    limit: Limit,
    watch: &super::Watch<'_>,
) -> Result<Refined, Stop> {
    let grammar = &facts.grammar;
    let dfas = facts.dfas()?;
    super::refuse_cycles(facts, dfas, &grammar.starts)?;
    if limit == Limit::None {
        return Ok(merge(grammar, dfas, &grammar.starts, watch.cancel)?);
    }
    let mut annotator = Annotator::new(facts, dfas, limit);
    let roots = grammar.starts.iter().map(|&start| annotator.root(start));
    let roots: Vec<_> = roots
        .flat_map(|root| [(root, Coming), (root, Empty)])
        .collect();
    let check = |this: &Annotating<'_>, states| {
        if this.annotator.bytes() > MAX_BYTES {
            return Err(Stop::TooManyStates(watch.max_states));
        }
        watch.built(states)
    };
    let Refined { dfas, starts } =
        refine(grammar, &mut Annotating { dfas, annotator }, &roots, check)?;
    Ok(merge(grammar, &dfas, &starts, watch.cancel)?)
}

struct Annotating<'a> {
    dfas: &'a RhsDfas,
    annotator: Annotator<'a>,
}

impl Refinement for Annotating<'_> {
    type Nonterminal = (AnnotatedId, GuessedYield);
    type State = DottedItem;

    fn source(&self) -> &RhsDfas {
        self.dfas
    }

    fn origin(&self, (nonterminal, _): Self::Nonterminal) -> CategoryId {
        self.annotator.category(nonterminal)
    }

    fn starts(&self, (nonterminal, guess): Self::Nonterminal) -> SmallVec<[DottedItem; 2]> {
        let dot = self.dfas.starts[self.annotator.category(nonterminal)];
        smallvec![DottedItem {
            nonterminal,
            dot,
            guess
        }]
    }

    fn accepting(&self, item: DottedItem) -> Option<Accepting> {
        self.dfas.states[item.dot]
            .accepting
            .filter(|_| !item.guess.expects_words())
    }

    fn transitions(&mut self, item: DottedItem, transitions: &mut Outgoing<Self>) {
        let dfas = self.dfas;
        let left = item.guess.has_begun();
        for transition in &dfas.transitions[item.dot] {
            let mut add = |own: GuessedYield, right: bool, next: Option<DottedItem>| {
                let daughter = next.and_then(|_| match transition.symbol {
                    Symbol::Word(word) => Some(RefinedSymbol::Word(word)),
                    Symbol::Category(category) => {
                        let sides = SisterWords { left, right };
                        let id = self.annotator.daughter(item.nonterminal, sides, category)?;
                        Some(RefinedSymbol::Nonterminal((id, own)))
                    }
                });
                transitions.extend(daughter.zip(next));
            };
            let can_have_words =
                !matches!(transition.symbol, Symbol::Category(c) if !dfas.start(c).can_have_words);
            if can_have_words && item.guess.expects_words() {
                for more in [true, false] {
                    add(Coming, more, item.after_words(dfas, transition.to, more));
                }
            }
            if dfas.min_yield(transition.symbol) == 0 {
                let next = item.after_empty(dfas, transition.to);
                add(Empty, item.guess.expects_words(), next);
            }
        }
    }
}
