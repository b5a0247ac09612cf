//! What readjustment does with a production, shown on an example.

use super::Explainer;
use super::page::quote;
use crate::base::prose::list;
use crate::facts::readjustment::{Direction, Obstacle, Raising, obstacle, raisings};
use crate::facts::recursion::Kinds;
use crate::model::{CategoryId, ProductionId, Symbol};
use crate::tree::readjusted::readjust;
use crate::tree::{Tree, Visit};

/// How many ways of moving are described for one production.
const MAX_RAISINGS: usize = 2;
/// Two rounds of a loop show the flattening better, if they take no more words than this.
const SHORT_EXAMPLE_WORDS: usize = 12;
const MAX_EXAMPLE_WORDS: usize = 40;

impl Explainer<'_> {
    /// Returns the paper's names for the rules.
    pub(super) fn readjustment(&mut self, id: ProductionId) -> Option<String> {
        if self.analysis.recursion().of_production(id) == Kinds::default() {
            return None;
        }
        let raisings: Vec<Raising> = raisings(self.analysis, id).take(MAX_RAISINGS).collect();
        if raisings.is_empty() {
            let reason = self.obstacle(id);
            self.page
                .paragraph(format!("**Readjustment: none here.** {reason}"));
            return None;
        }
        for raising in &raisings {
            self.raising(id, raising);
        }
        let rules = raisings.iter().map(|raising| self.rule_name(raising));
        Some(format!(
            "{} (Langendoen 1975)",
            list(rules, MAX_RAISINGS, "and")
        ))
    }

    fn raising(&mut self, id: ProductionId, raising: &Raising) {
        let (piece, raised) = (
            self.quote_name(raising.piece),
            self.quote_name(raising.raised),
        );
        let direction = direction_name(raising.direction);
        let mover = match raising.carrier {
            Some(_) => format!("the {piece} that holds the inner one"),
            None => "the inner one".to_owned(),
        };
        let source = match raising.source {
            source if source == id => "its mother".to_owned(),
            source => self.quote_production(source),
        };
        self.page.paragraph(format!(
            "**Readjustment: to the {direction}.** Where one {raised} lies inside another, {mover} \
             moves out of {source}, so that nested phrases are spoken one after another."
        ));
        if let Some(lines) = self.example(raising) {
            self.page.display(lines);
        }
    }

    fn rule_name(&self, raising: &Raising) -> String {
        match (self.grammar.bare_name(raising.raised), raising.direction) {
            ("S", Direction::Right) => "embedded-sentence readjustment".to_owned(),
            ("NP", Direction::Right) => "embedded-noun-phrase readjustment".to_owned(),
            ("NP", Direction::Left) => "left-embedded-noun-phrase readjustment".to_owned(),
            (name, direction) => format!(
                "{} readjustment of {}",
                direction_name(direction),
                quote(name)
            ),
        }
    }

    /// A short sentence before and after readjustment, and its phrasing.
    fn example(&self, raising: &Raising) -> Option<[String; 3]> {
        let mother = self.grammar.productions[raising.source].category;
        let steps = raising.steps(self.analysis)?;
        let tries = [
            (2, SHORT_EXAMPLE_WORDS),
            (1, MAX_EXAMPLE_WORDS),
            (2, MAX_EXAMPLE_WORDS),
        ];
        tries.into_iter().find_map(|(rounds, most_words)| {
            let example = self.examples.through(&vec![&steps[..]; rounds])?;
            let before = example.tree;
            if !example.is_complete || before.words().count() > most_words {
                return None;
            }
            let after = readjust(self.analysis, &before);
            // A piece that only steps out of its mother shows no change without its brackets.
            [None, Some(mother)].into_iter().find_map(|also| {
                let [old, new] =
                    [&before, &after.tree].map(|tree| self.brackets(tree, raising.raised, also));
                (old != new).then(|| {
                    [
                        format!("before    {old}"),
                        format!("after     {new}"),
                        format!("phrasing  {}", after.phrasing),
                    ]
                })
            })
        })
    }

    /// The words, with brackets only around the raised category, its carriers and one other.
    fn brackets(&self, tree: &Tree, raised: CategoryId, also: Option<CategoryId>) -> String {
        let plan = self.analysis.readjustment();
        let is_shown = |category| {
            self.grammar.bare_name(category) == self.grammar.bare_name(raised)
                || plan.carries(category, raised)
                || Some(category) == also
        };
        let mut text = String::new();
        for visit in tree.walk() {
            match visit {
                Visit::Enter(node) => match tree.symbol(node) {
                    Symbol::Word(word) => text.extend([" ", &self.grammar.words[word]]),
                    Symbol::Category(category) if is_shown(category) => {
                        text.extend([" [", self.grammar.bare_name(category)]);
                    }
                    Symbol::Category(_) => {}
                },
                Visit::Leave(node) => {
                    text.extend(tree.category(node).is_some_and(is_shown).then_some(']'))
                }
            }
        }
        text.trim_start().to_owned()
    }

    fn obstacle(&self, id: ProductionId) -> String {
        let mother = self.grammar.productions[id].category;
        let name = |category| self.quote_name(category);
        match obstacle(self.analysis, id) {
            Obstacle::NothingRaised if !self.analysis.recursion().is_recursive(mother) => {
                "Repetition makes sisters, which are flat already.".to_owned()
            }
            Obstacle::NothingRaised => format!(
                "No category on this loop is raised; {} chooses those that are.",
                quote(&format!("{}readjust", self.conventions().directive_sign))
            ),
            Obstacle::NoPiece(raised) => format!(
                "Only a raised category, such as {}, or a phrase that carries one can move, and \
                 no daughter on this loop is either.",
                name(raised)
            ),
            Obstacle::Clause(raised) => format!(
                "A clause always lies between this {0} and any {0} above it, and nothing but a \
                 clause may leave a clause.",
                name(raised)
            ),
            Obstacle::CarrierStays(raised) => format!(
                "{0} would move in place of its {1}, but only when {1} is at one edge of it, and \
                 {0} is at the same edge of a longer phrase.",
                name(mother),
                name(raised)
            ),
            Obstacle::OnlyDaughter(piece) => {
                format!("Moving {} would leave its mother empty.", name(piece))
            }
            Obstacle::NotAtEdge(piece) if self.analysis.readjustment().turn(piece).is_some() => {
                format!(
                    "{} moves only as the first or last of several daughters.",
                    name(piece)
                )
            }
            Obstacle::NotAtEdge(piece) => format!(
                "{} moves only as a last daughter that ends with the phrase it carries, or as a \
                 first daughter that begins with it.",
                name(piece)
            ),
        }
    }
}

fn direction_name(direction: Direction) -> &'static str {
    match direction {
        Direction::Left => "left",
        Direction::Right => "right",
    }
}
