//! What the search for ambiguity found. Hover never waits for one, so it may have nothing to say.

use super::Explainer;
use super::page::quote;
use crate::base::cancel::Cancel;
use crate::model::ProductionId;
use crate::search::ambiguity::Verdict;
use crate::tree::{Tree, contrast, drawing};

/// Larger trees would push the rest out of a pop-up.
const MAX_DRAWN_NODES: usize = 80;

impl Explainer<'_> {
    pub(super) fn verdict(&mut self) {
        let Some(ambiguity) = self.plain.analysis.known_ambiguity() else {
            return;
        };
        let verdict = match ambiguity.verdict() {
            Verdict::Ambiguous => "It is **ambiguous**.",
            Verdict::Unambiguous => "It is **unambiguous**.",
            Verdict::Unknown => "Whether it is ambiguous is **unknown**.",
        };
        self.page
            .paragraph(format!("{verdict} {}", ambiguity.note_quoting(quote)));
    }

    /// Gives back the two rival phrases, to be drawn last.
    pub(super) fn ambiguity(&mut self, id: ProductionId) -> Vec<Tree> {
        let witness = self.analysis.known_ambiguity().and_then(|ambiguity| {
            let cause = ambiguity.causes.get(&id)?;
            ambiguity
                .witnesses(self.analysis)?
                .build(id, cause, &Cancel::default())
        });
        let Some(witness) = witness else {
            return Vec::new();
        };
        let contrast = contrast::contrast(self.grammar, witness.trees.each_ref());
        let [one, other] = contrast.unwrap_or_default().map(|words| quote(&words));
        let rival = match self.grammar.written(witness.rival) == self.grammar.written(id) {
            true => "also".to_owned(),
            false => format!("{} gives", self.quote_production(witness.rival)),
        };
        self.page.paragraph(format!(
            "It is **ambiguous**: it gives {one}, and {rival} {other}."
        ));
        let forks = contrast::divergence(witness.trees.each_ref())
            .into_iter()
            .flatten();
        forks
            .zip(&witness.trees)
            .map(|(fork, tree)| tree.subtree(fork))
            .collect()
    }

    pub(super) fn rival_phrases(&mut self, phrases: &[Tree]) {
        if !phrases.is_empty() && phrases.iter().all(|phrase| phrase.len() <= MAX_DRAWN_NODES) {
            self.page.paragraph("The two readings:");
            for phrase in phrases {
                let drawn = drawing::draw(self.grammar, phrase);
                self.page.display(drawn.lines().map(str::to_owned));
            }
        }
    }
}
