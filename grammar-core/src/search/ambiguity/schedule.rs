//! The order of the searches and proofs, and each one's share of the budget.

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

const MOST_FRAMES_KEPT: u32 = 6;

pub(super) struct Schedule<'a> {
    analysis: &'a Analysis,
    pub causes: Causes<'a>,
    /// The dots at which two trees might first differ.
    suspects: Vec<RhsStateId>,
    /// Every cause is known that shows in a sentence of fewer words than this.
    exhausted: u64,
}

impl<'a> Schedule<'a> {
    pub fn new(analysis: &'a Analysis, causes: Causes<'a>) -> Self {
        let dfas = causes.dfas;
        let reduced = causes.reduced;
        let has_choice = |&dot: &RhsStateId| {
            let ways = reduced.transitions[dot].len() + usize::from(dfas.is_accepting(dot));
            (dfas.category_transitions(dot))
                .any(|(_, after)| ways > 1 || dfas.states[after].can_have_words)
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
        // Most ambiguous grammars show it at once, and then need no attempt at LR(1).
        budget.share(whole / 100, |budget| self.enumerate(budget));
        if self.causes.found.is_empty() {
            let dfas = self.causes.dfas;
            let reduced = self.causes.reduced;
            let starts = &self.analysis.grammar.starts;
            if budget.share(whole / 3, |budget| {
                lr::is_lr1(dfas, reduced, starts, budget)
            }) == Some(true)
            {
                return Grounds::Proved(Proof::Lr1);
            }
        }
        budget.share(whole / 10, |budget| {
            self.find_overlaps(0, Bias::Over, budget)
        });
        let mut forms = SententialForms::new(&self.causes);
        let mut kept = 0;
        // Short rounds first, so that an easy answer does not wait for a hopeless stage.
        for parts in [20, 1] {
            if self.is_settled() {
                break;
            }
            budget.share(budget.left() / 3 / parts, |budget| self.enumerate(budget));
            let share = budget.left() / parts / if self.causes.found.is_empty() { 2 } else { 8 };
            budget.share(share, |budget| {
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

    /// Drops the dots that the overlap test proves harmless, and parses its other findings.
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
        // From the bottom up, where the automata are small. No one dot may take all that is left.
        let result = self
            .suspects
            .iter()
            .enumerate()
            .rev()
            .try_for_each(|(after, &dot)| {
                let share = budget.left() / (after + 1).min(3);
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

    /// The productions that have a shape through a suspect dot.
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
