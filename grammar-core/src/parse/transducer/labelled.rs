//! The grammar's trees within a limit, as shapes of their own with no center-embedding.

use smallvec::{SmallVec, smallvec};

use super::states::{Place, Words};
use super::turns::{AnnotatedId, Limit, Sides, Turns};
use crate::base::limits::{MAX_BYTES, Stop};
use crate::facts::Facts;
use crate::model::dfas::merge::merge;
use crate::model::dfas::refine::{Daughter, Refined, Refinement, refine};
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
    let mut turns = Turns::new(facts, dfas, limit);
    let roots = grammar.starts.iter().map(|&start| turns.root(start));
    let roots: Vec<_> = roots
        .flat_map(|root| [(root, Words::Coming), (root, Words::None)])
        .collect();
    let labelled = refine(
        grammar,
        &mut Labelling { dfas, turns },
        &roots,
        |this, states| match this.turns.bytes() > MAX_BYTES {
            true => Err(Stop::TooManyStates(watch.max_states)),
            false => watch.built(states),
        },
    )?;
    Ok(merge(
        grammar,
        &labelled.dfas,
        &labelled.starts,
        watch.cancel,
    )?)
}

struct Labelling<'a> {
    dfas: &'a RhsDfas,
    turns: Turns<'a>,
}

impl Refinement for Labelling<'_> {
    type Copy = (AnnotatedId, Words);
    type State = Place;

    fn source(&self) -> &RhsDfas {
        self.dfas
    }

    fn origin(&self, (phrase, _): Self::Copy) -> CategoryId {
        self.turns.category(phrase)
    }

    fn starts(&self, (phrase, words): Self::Copy) -> SmallVec<[Place; 2]> {
        let dot = self.dfas.starts[self.turns.category(phrase)];
        smallvec![Place { phrase, dot, words }]
    }

    fn shape(&self, place: Place) -> Option<Accepting> {
        self.dfas.states[place.dot]
            .shape
            .filter(|_| !place.words.is_owed())
    }

    fn transitions(&mut self, place: Place, arcs: &mut Vec<(Daughter<Self::Copy>, Place)>) {
        let (dfas, left) = (self.dfas, place.words.has_begun());
        for arc in &dfas.transitions[place.dot] {
            let mut add = |own: Words, right: bool, next: Option<Place>| {
                let daughter = next.and_then(|_| match arc.symbol {
                    Symbol::Word(word) => Some(Daughter::Word(word)),
                    Symbol::Category(category) => {
                        let phrase =
                            self.turns
                                .daughter(place.phrase, Sides { left, right }, category)?;
                        Some(Daughter::Copy((phrase, own)))
                    }
                });
                arcs.extend(daughter.zip(next));
            };
            let can_have_words =
                !matches!(arc.symbol, Symbol::Category(c) if !dfas.start(c).can_have_words);
            if can_have_words && place.words.is_owed() {
                for more in [true, false] {
                    add(Words::Coming, more, place.after_words(dfas, arc.to, more));
                }
            }
            if dfas.min_yield(arc.symbol) == 0 {
                add(
                    Words::None,
                    place.words.is_owed(),
                    place.after_empty(dfas, arc.to),
                );
            }
        }
    }
}
