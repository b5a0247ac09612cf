//! The grammar's trees within a limit, as shapes of their own with no center-embedding.

use smallvec::{SmallVec, smallvec};

use super::annotation::{AnnotatedId, Annotator, Limit, SisterWords};
use super::states::{DottedItem, GuessedYield};
use crate::base::limits::{MAX_BYTES, Stop};
use crate::facts::Facts;
use crate::model::dfas::merge::merge;
use crate::model::dfas::refine::{Refined, RefinedSymbol, Refinement, refine};
use crate::model::dfas::{Accepting, RhsDfas};
use crate::model::{CategoryId, Symbol};

/// Labels every category, drops what passes `limit`, and merges the labels that make no difference.
pub(crate) fn within(
    facts: &Facts,
    limit: Limit,
    watch: &super::Watch<'_>,
) -> Result<Refined, Stop> {
    let (grammar, dfas) = (&facts.grammar, facts.dfas()?);
    super::refuse_cycles(facts, dfas, &grammar.starts)?;
    if limit == Limit::None {
        return Ok(merge(grammar, dfas, &grammar.starts, watch.cancel)?);
    }
    let mut annotator = Annotator::new(facts, dfas, limit);
    let roots = grammar.starts.iter().map(|&start| annotator.root(start));
    let roots: Vec<_> = roots
        .flat_map(|root| [(root, GuessedYield::Coming), (root, GuessedYield::Empty)])
        .collect();
    let annotated = refine(
        grammar,
        &mut Annotating { dfas, annotator },
        &roots,
        |this, states| match this.annotator.bytes() > MAX_BYTES {
            true => Err(Stop::TooManyStates(watch.max_states)),
            false => watch.built(states),
        },
    )?;
    Ok(merge(
        grammar,
        &annotated.dfas,
        &annotated.starts,
        watch.cancel,
    )?)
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

    fn transitions(
        &mut self,
        item: DottedItem,
        transitions: &mut Vec<(RefinedSymbol<Self::Nonterminal>, DottedItem)>,
    ) {
        let (dfas, left) = (self.dfas, item.guess.has_begun());
        for transition in &dfas.transitions[item.dot] {
            let mut add = |own: GuessedYield, right: bool, next: Option<DottedItem>| {
                let daughter = next.and_then(|_| match transition.symbol {
                    Symbol::Word(word) => Some(RefinedSymbol::Word(word)),
                    Symbol::Category(category) => {
                        let nonterminal = self.annotator.daughter(
                            item.nonterminal,
                            SisterWords { left, right },
                            category,
                        )?;
                        Some(RefinedSymbol::Nonterminal((nonterminal, own)))
                    }
                });
                transitions.extend(daughter.zip(next));
            };
            let can_have_words =
                !matches!(transition.symbol, Symbol::Category(c) if !dfas.start(c).can_have_words);
            if can_have_words && item.guess.expects_words() {
                for more in [true, false] {
                    add(
                        GuessedYield::Coming,
                        more,
                        item.after_words(dfas, transition.to, more),
                    );
                }
            }
            if dfas.min_yield(transition.symbol) == 0 {
                add(
                    GuessedYield::Empty,
                    item.guess.expects_words(),
                    item.after_empty(dfas, transition.to),
                );
            }
        }
    }
}
