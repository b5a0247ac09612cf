//! The order of the searches and proofs, and each one's share of the budget.
//!
//! Two trees of one sentence first differ at some DFA state. Each state that offers a choice starts
//! as a *suspect*. Proofs clear suspects, and searches find sentences for the productions through
//! the rest. The work is *settled* when each such production has a sentence known to be its
//! shortest.
//!
//! 1. A brief enumeration, since most ambiguous grammars show it at once.
//! 2. If that found nothing, the LR(1) test, which can end the search.
//! 3. The overlap test on the coarsest over-approximation.
//! 4. Until settled, two rounds of: enumeration; overlap tests that keep ever more frames;
//!    sentential forms, with what is left of the round.
//!
//! What a stage does not use goes to the later ones. The shares are rules of thumb: they decide
//! what is found in time, never whether a verdict is right. The constants below give each as a
//! divisor.
//!
//! Take `S -> A 'x' | B 'y'`, with `A -> A 'a' | 'a'` and `B -> B 'a' | 'a'`. Stage 1 finds
//! nothing. Stage 2 fails, since one word cannot tell an A from a B. Stage 3 clears every suspect,
//! and as there is no center-embedding, the proof is [`Proof::FiniteState`].

use super::approximation::{Approximation, Bias};
use super::causes::Causes;
use super::enumeration::Enumeration;
use super::forms::SententialForms;
use super::overlap::Overlaps;
use super::{Grounds, Proof, lr};
use crate::base::budget::{Budget, Spent};
use crate::base::ids::Table;
use crate::facts::recursion::Class;
use crate::model::ProductionId;
use crate::model::dfas::RhsStateId;
use crate::search::Analysis;

/// Of the whole, for stage 1. Little, since an unambiguous grammar may use it all in vain.
const FIRST_ENUMERATION: usize = 100;
/// Of the whole, for stage 2. Much, since a proof ends the search.
const LR_TEST: usize = 3;
/// Of the whole, for stage 3.
const FIRST_OVERLAPS: usize = 10;
/// These divide every share of a round again. The short round comes first, so that an easy answer
/// does not wait for a hopeless stage.
const ROUNDS: [usize; 2] = [20, 1];
/// Of what is left, for a round's enumeration.
const ENUMERATION: usize = 3;
/// Of what is left, for a round's overlap tests, while they could still prove the whole grammar.
const OVERLAPS: usize = 2;
/// The same, once the grammar is known to be ambiguous.
const OVERLAPS_IF_AMBIGUOUS: usize = 8;
/// Of what is left of an overlap test, for one suspect, so that a hard one cannot starve the rest.
const ONE_SUSPECT: usize = 3;

/// The approximations keep fewer frames than this. Each one more multiplies their size.
const MOST_FRAMES_KEPT: u32 = 6;

pub(super) struct Schedule<'a> {
    analysis: &'a Analysis,
    pub causes: Causes<'a>,
    /// The states at which two trees might first differ.
    suspects: Vec<RhsStateId>,
    /// Every cause is known that shows in a sentence of fewer words than this.
    exhausted: u64,
}

impl<'a> Schedule<'a> {
    pub fn new(analysis: &'a Analysis, causes: Causes<'a>) -> Self {
        let dfas = causes.dfas;
        let reduced = causes.reduced;
        let has_choice = |&dot: &RhsStateId| {
            let choices = reduced.transitions[dot].len() + usize::from(dfas.is_accepting(dot));
            (dfas.category_transitions(dot))
                .any(|(_, after)| choices > 1 || dfas.states[after].can_have_words)
        };
        Self {
            analysis,
            suspects: reduced.states.iter().copied().filter(has_choice).collect(),
            causes,
            exhausted: 0,
        }
    }

    pub fn run(&mut self, budget: &mut Budget<'_>) -> Grounds {
        let whole = budget.left();
        budget.share(whole / FIRST_ENUMERATION, |budget| self.enumerate(budget));
        if self.causes.found.is_empty() {
            let dfas = self.causes.dfas;
            let reduced = self.causes.reduced;
            let starts = &self.analysis.grammar.starts;
            if budget.share(whole / LR_TEST, |budget| {
                lr::is_lr1(dfas, reduced, starts, budget)
            }) == Some(true)
            {
                return Grounds::Proved(Proof::Lr1);
            }
        }
        budget.share(whole / FIRST_OVERLAPS, |budget| {
            self.find_overlaps(0, Bias::Over, budget)
        });
        let mut forms = SententialForms::new(&self.causes);
        let mut kept = 0;
        for parts in ROUNDS {
            if self.is_settled() {
                break;
            }
            let share = budget.left() / ENUMERATION / parts;
            budget.share(share, |budget| self.enumerate(budget));
            let overlaps = if self.causes.found.is_empty() {
                OVERLAPS
            } else {
                OVERLAPS_IF_AMBIGUOUS
            };
            budget.share(budget.left() / parts / overlaps, |budget| {
                while kept < MOST_FRAMES_KEPT && !self.is_settled() {
                    self.find_overlaps(kept, Bias::Under, budget)?;
                    self.find_overlaps(kept, Bias::Over, budget)?;
                    kept += 1;
                }
                Ok(())
            });
            if !self.is_settled() {
                let suspects = &self.suspects;
                let causes = &mut self.causes;
                budget.share(budget.left() / parts, |budget| {
                    forms.search(suspects, causes, budget)
                });
            }
        }
        if !self.suspects.is_empty() || !self.causes.found.is_empty() {
            return Grounds::Searched {
                is_complete: self.is_settled(),
                exhausted: self.exhausted,
                forms: forms.tried(),
            };
        }
        Grounds::Proved(match self.analysis.recursion().class() {
            Class::CenterEmbedding => Proof::NoOverlap,
            _ => Proof::FiniteState,
        })
    }

    fn enumerate(&mut self, budget: &mut Budget<'_>) -> Result<(), Spent> {
        budget.spend(10 * self.causes.reduced.states.len())?;
        let mut enumeration = Enumeration::new(&self.causes, &self.suspects);
        let open = self.open_productions();
        while !self.has_shortest_of(&open) {
            enumeration.deepen(&mut self.causes, budget)?;
            self.exhausted = self.exhausted.max(enumeration.length);
        }
        Ok(())
    }

    /// Drops the states that the overlap test proves harmless, and parses its other findings.
    fn find_overlaps(
        &mut self,
        kept: u32,
        bias: Bias,
        budget: &mut Budget<'_>,
    ) -> Result<(), Spent> {
        let dfas = self.causes.dfas;
        let reduced = self.causes.reduced;
        let approximation =
            Approximation::new(dfas, reduced, self.analysis.recursion(), kept, bias);
        let mut overlaps = Overlaps::new(dfas, reduced, approximation);
        let mut is_harmless = Table::filled(dfas.states.len(), false);
        // From the bottom up, where the automata are small.
        let result = self
            .suspects
            .iter()
            .enumerate()
            .rev()
            .try_for_each(|(after, &dot)| {
                let share = budget.left() / (after + 1).min(ONE_SUSPECT);
                match budget.share(share, |budget| overlaps.find(dot, budget)) {
                    Some(Some(words)) => drop(self.causes.propose_rest(dot, &words, budget)?),
                    Some(None) => is_harmless[dot] = bias == Bias::Over,
                    None => {}
                }
                budget.spend(3)
            });
        self.suspects.retain(|&dot| !is_harmless[dot]);
        result
    }

    /// Whether every production is either proved harmless or has its shortest witness.
    fn is_settled(&self) -> bool {
        self.has_shortest_of(&self.open_productions())
    }

    fn has_shortest_of(&self, productions: &[ProductionId]) -> bool {
        let found = |production| self.causes.found.get(production);
        (productions.iter()).all(|p| found(p).is_some_and(|c| c.sentence_length <= self.exhausted))
    }

    /// The productions that have a shape through a suspect state.
    fn open_productions(&self) -> Vec<ProductionId> {
        let dfas = self.causes.dfas;
        let reduced = self.causes.reduced;
        let mut is_seen = Table::filled(dfas.states.len(), false);
        let mut pending = self.suspects.clone();
        let mut productions = Vec::new();
        while let Some(dot) = pending.pop() {
            if !std::mem::replace(&mut is_seen[dot], true) {
                productions.extend(dfas.states[dot].accepting.map(|shape| shape.production));
                pending.extend(reduced.transitions[dot].iter().map(|it| it.to));
            }
        }
        productions
    }
}
