//! Turns alternatives into productions.

use std::collections::VecDeque;

use super::lowering::Lowering;
use crate::base::spelling::{self, is_space};
use crate::model::{AffixMark, CategoryId, Daughter, Group, Item, Items, Production, Symbol, Term};
use crate::notation::syntax::{self, Alternative, Kind, Rule, Token};
use crate::notation::{Origin, ReadErrorKind};

/// Only a production has a probability, so a group with weights becomes a category.
struct WeightedGroups<'t> {
    /// The rule that they stand in.
    rule: CategoryId,
    count: usize,
    waiting: VecDeque<(CategoryId, &'t [Alternative])>,
}

impl Lowering<'_> {
    pub fn rule(&mut self, rule: &Rule) {
        let category = self.category(rule.category);
        self.declared.first_category.get_or_insert(category);
        let mut groups = WeightedGroups {
            rule: category,
            count: 0,
            waiting: VecDeque::new(),
        };
        for alternative in &rule.alternatives {
            self.production(category, rule.category, alternative, &mut groups);
        }
        while let Some((group, alternatives)) = groups.waiting.pop_front() {
            for alternative in alternatives {
                self.production(group, alternatives[0].opener, alternative, &mut groups);
            }
        }
    }

    fn production<'t>(
        &mut self,
        category: CategoryId,
        left_side: Token,
        alternative: &'t Alternative,
        groups: &mut WeightedGroups<'t>,
    ) {
        let first_daughter = self.map.daughters.len();
        let mut items = self.items(&alternative.items, groups);
        // What has the weight 0 cannot be spoken.
        if let (Some(scope), Some(0.0)) = (&mut self.scope, alternative.probability) {
            items.insert(0, Symbol::Category(scope.void(self.grammar)).into());
            let end = alternative.opener.end;
            self.map
                .daughters
                .insert(first_daughter, self.span(&(end..end)));
        }
        let affix_mark = alternative
            .affix_mark
            .map(|mark| match mark.text(self.text) {
                "@prefix" => AffixMark::Prefix,
                _ => AffixMark::Postfix,
            });
        let id = self.grammar.add_production(Production {
            category,
            items,
            probability: alternative.probability,
            affix_mark,
            has_tag: alternative.has_tag,
            meaning: self.meaning(alternative),
        });
        let opener = alternative.opener.span(self.file);
        self.map.productions.push(Origin {
            span: (alternative.written.as_ref()).map_or(opener, |bytes| self.span(bytes)),
            category_span: left_side.span(self.file),
            opener,
            first_daughter: first_daughter as u32,
        });
        let codes = alternative
            .allowed
            .iter()
            .map(|code| (id, code.span(self.file)));
        self.map.allowed_on_production.extend(codes);
    }

    fn items<'t>(&mut self, written: &'t [syntax::Item], groups: &mut WeightedGroups<'t>) -> Items {
        let mut items = Items::with_capacity(written.len());
        for item in written {
            match item {
                &syntax::Item::Symbol { token, is_head } => match token.kind {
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
                } => {
                    let choices = choices.iter().map(|it| self.items(it, groups).into_vec());
                    items.push(Item::Group(Box::new(Group {
                        choices: choices.collect(),
                        is_optional: *is_optional,
                        is_repeated: *is_repeated,
                    })));
                }
                syntax::Item::Weighted(alternatives) => {
                    groups.count += 1;
                    let name = format!("{}{{{}}}", self.grammar.names[groups.rule], groups.count);
                    let group = self.grammar.new_category(name);
                    groups.waiting.push_back((group, alternatives));
                    items.push(self.daughter(
                        Symbol::Category(group),
                        alternatives[0].opener,
                        false,
                    ));
                }
            }
        }
        items
    }

    /// Adds each word between one pair of quotes.
    fn words(&mut self, token: Token, mut is_head: bool, items: &mut Items) {
        let written = token.text(self.text);
        let inside = match token.kind {
            Kind::Word | Kind::CurlyWord => self.conventions.quotes.unquote(written),
            _ => written.into(),
        };
        let mut words = inside.split(is_space).filter(|word| !word.is_empty());
        let first = words.next().unwrap_or_default();
        if first.is_empty() {
            self.error(token, ReadErrorKind::EmptyWord);
        } else if let Some(suspicion) = self.suspicion(token, &inside) {
            self.error(token, suspicion);
        } else if let Some(hidden) = written.chars().find(|&c| spelling::is_hidden(c)) {
            self.error(token, ReadErrorKind::HiddenCharacter(hidden));
        }
        for word in std::iter::once(first).chain(words) {
            let id = self.grammar.words.intern(&spelling::nfc(word));
            items.push(self.daughter(Symbol::Word(id), token, std::mem::take(&mut is_head)));
        }
    }

    /// A space just inside a quote suggests that the quote was meant to end something.
    fn suspicion(&self, token: Token, inside: &str) -> Option<ReadErrorKind> {
        let may_be_primes = !(self.conventions.has_primes || self.conventions.brackets_names)
            && token.text(self.text).starts_with('\'')
            && self.text[..token.start as usize].ends_with(char::is_alphanumeric);
        let is_suspicious = inside.starts_with(is_space)
            || inside.ends_with(is_space)
            || (may_be_primes
                && inside.starts_with('|')
                && inside.ends_with(char::is_alphanumeric));
        is_suspicious.then_some(ReadErrorKind::SuspiciousWord { may_be_primes })
    }

    fn daughter(&mut self, symbol: Symbol, token: Token, is_marked_head: bool) -> Item {
        self.map.daughters.push(token.span(self.file));
        Item::Daughter(Daughter {
            symbol,
            is_marked_head,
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
}
