//! Turns alternatives into productions.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::Lowering;
use crate::base::spelling::{self, is_space};
use crate::model::{AffixMark, CategoryId, Daughter, Group, Item, Production, Symbol, Term};
use crate::notation::syntax::{self, Alternative, Dialect, Kind, ReadErrorKind, Rule, Token};

/// Only a production has a probability, so a JSGF group with weights becomes a category.
#[derive(Default)]
pub(super) struct WeightedGroups {
    /// The rule that they stand in, and how many it has had.
    rule: Option<(CategoryId, usize)>,
    waiting: VecDeque<(CategoryId, Vec<Alternative>)>,
}

impl Lowering<'_, '_> {
    pub(super) fn rule(&mut self, rule: Rule) {
        let category = self.category(rule.category);
        self.declared.first_category.get_or_insert(category);
        self.weighted_groups.rule = Some((category, 0));
        self.productions(category, rule.category, rule.alternatives);
        while let Some((group, alternatives)) = self.weighted_groups.waiting.pop_front() {
            self.productions(group, alternatives[0].opener, alternatives);
        }
    }

    fn productions(&mut self, category: CategoryId, name: Token, alternatives: Vec<Alternative>) {
        for mut alternative in alternatives {
            let mut items = self.items(std::mem::take(&mut alternative.items));
            // In JSGF, what has the weight 0 cannot be spoken.
            if let (Some(scopes), Some(0.0)) = (&mut self.scopes, alternative.probability) {
                let void = Symbol::Category(scopes.void(self.grammar));
                let end = alternative.opener.end as usize;
                items.insert(
                    0,
                    self.daughter(void, Token::new(Kind::Name, end, end), false),
                );
            }
            let opener = self.span(alternative.opener);
            let production = Production {
                category,
                items,
                span: (alternative.written.clone()).map_or(opener, |bytes| self.span_of(bytes)),
                category_span: self.span(name),
                opener,
                probability: alternative.probability,
                affix_mark: alternative
                    .affix_mark
                    .map(|mark| match mark.text(self.text) {
                        "@prefix" => AffixMark::Prefix,
                        _ => AffixMark::Postfix,
                    }),
                has_tag: alternative.written.as_ref().is_some_and(|bytes| {
                    let first = self.tags.partition_point(|&tag| tag < bytes.start);
                    self.tags.get(first).is_some_and(|tag| bytes.contains(tag))
                }),
                allowed: alternative
                    .allowed
                    .iter()
                    .map(|&code| self.code(code))
                    .collect(),
                meaning: self.meaning(&alternative),
            };
            self.grammar.is_weighted |= production.probability.is_some();
            self.grammar.has_meanings |= !production.meaning.is_empty();
            let id = self.grammar.productions.push(production);
            self.grammar.categories[category].productions.push(id);
        }
    }

    fn items(&mut self, written: Vec<syntax::Item>) -> Vec<Item> {
        let mut items = Vec::with_capacity(written.len());
        for item in written {
            match item {
                syntax::Item::Symbol { token, is_head } => match token.kind {
                    Kind::Empty => {}
                    Kind::Name => {
                        let symbol = Symbol::Category(self.category(token));
                        items.push(self.daughter(symbol, token, is_head));
                    }
                    _ => self.words(token, is_head, &mut items),
                },
                syntax::Item::Group {
                    choices,
                    is_optional,
                    is_repeated,
                } => items.push(Item::Group(Group {
                    choices: choices
                        .into_iter()
                        .map(|choice| self.items(choice))
                        .collect(),
                    is_optional,
                    is_repeated,
                })),
                syntax::Item::Weighted(alternatives) => {
                    items.extend(self.weighted_group(alternatives));
                }
            }
        }
        items
    }

    fn weighted_group(&mut self, alternatives: Vec<Alternative>) -> Option<Item> {
        let (rule, count) = self.weighted_groups.rule.as_mut()?;
        *count += 1;
        let name = format!("{}{{{count}}}", self.grammar.names[*rule]);
        let (group, bracket) = (self.grammar.new_category(name), alternatives[0].opener);
        self.weighted_groups
            .waiting
            .push_back((group, alternatives));
        Some(self.daughter(Symbol::Category(group), bracket, false))
    }

    /// Adds each word between one pair of quotes.
    fn words(&mut self, token: Token, mut is_head: bool, items: &mut Vec<Item>) {
        let written = token.text(self.text);
        let inside = match token.kind {
            Kind::Word | Kind::CurlyWord => spelling::unquote(written, self.dialect),
            _ => written.into(),
        };
        let mut words = inside.split(is_space).filter(|word| !word.is_empty());
        let first = words.next().unwrap_or_default();
        if first.is_empty() {
            self.fault(token, ReadErrorKind::EmptyWord);
        } else if let Some(suspicion) = self.suspicion(token, &inside) {
            self.fault(token, suspicion);
        } else if let Some(hidden) = written.chars().find(|&c| spelling::is_hidden(c)) {
            self.fault(token, ReadErrorKind::HiddenCharacter(hidden));
        }
        for word in std::iter::once(first).chain(words) {
            let (word, known) = (spelling::nfc(word), &mut self.grammar.words);
            let id = known
                .find(&*word)
                .unwrap_or_else(|| known.intern(word.into()));
            items.push(self.daughter(Symbol::Word(id), token, std::mem::take(&mut is_head)));
        }
    }

    /// A space just inside a quote suggests that the quote was meant to end something.
    fn suspicion(&self, token: Token, inside: &str) -> Option<ReadErrorKind> {
        let may_be_primes = self.dialect == Dialect::Nltk
            && token.text(self.text).starts_with('\'')
            && self.text[..token.start as usize].ends_with(char::is_alphanumeric);
        let is_suspicious = inside.starts_with(is_space)
            || inside.ends_with(is_space)
            || (may_be_primes
                && inside.starts_with('|')
                && inside.ends_with(char::is_alphanumeric));
        is_suspicious.then_some(ReadErrorKind::SuspiciousWord { may_be_primes })
    }

    fn daughter(&self, symbol: Symbol, token: Token, is_marked_head: bool) -> Item {
        Item::Daughter(Daughter {
            symbol,
            is_marked_head,
            span: self.span(token),
        })
    }

    fn meaning(&self, alternative: &Alternative) -> Box<[Term<Box<str>>]> {
        let name = |token: &Token| spelling::name(token.text(self.text)).into();
        let steps = alternative.meaning.iter().map(|step| match step {
            Term::Name(token) => Term::Name(name(token)),
            Term::Apply => Term::Apply,
            Term::Lambda(token) => Term::Lambda(name(token)),
        });
        steps.collect()
    }

    /// NLTK gives probability 0 to an alternative that has none beside others that do.
    pub(super) fn zero_missing_probabilities(&mut self, first_production: usize) {
        let productions = &mut self.grammar.productions;
        let weighted: FxHashSet<_> = (productions.values().skip(first_production))
            .filter_map(|production| production.probability.map(|_| production.category))
            .collect();
        for id in productions.ids().skip(first_production) {
            if weighted.contains(&productions[id].category) {
                productions[id].probability.get_or_insert(0.0);
            }
        }
    }
}
