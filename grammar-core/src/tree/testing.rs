//! Trees for tests.

use fastrand::Rng;

use super::{NodeId, Tree, TreeBuilder};
use crate::base::ids::Table;
use crate::document::Document;
use crate::model::{CategoryId, Grammar, Item, ProductionId, Symbol};
use crate::testing::{random_grammar, read};

/// Reads Penn brackets whose labels and words the grammar has.
pub(crate) fn tree(grammar: &Grammar, brackets: &str) -> Tree {
    let mut builder = TreeBuilder::default();
    for token in brackets.replace(')', " ) ").split_whitespace() {
        match token.strip_prefix('(') {
            Some(label) => builder.open(grammar.names.find(label).expect(label)),
            None if token == ")" => builder.close(),
            None => builder.word(grammar.words.find(token).expect(token)),
        }
    }
    builder.finish()
}

pub(crate) type Productions = Table<NodeId, Option<ProductionId>>;

/// Calls `check` on several thousand trees of random grammars.
pub(crate) fn for_random_trees(mut check: impl FnMut(&Document, &Tree, &Productions)) {
    let mut count = 0;
    for seed in 0..600 {
        let directives = ["", "%readjust A S B\n", "%pied-pipe B C\n"][seed as usize % 3];
        let document = read(&(random_grammar(seed) + directives));
        let grammar = &document.analysis.grammar;
        let mut random = Rng::with_seed(seed);
        for _ in 0..20 {
            let (mut builder, mut productions) = Default::default();
            if grow(
                grammar,
                grammar.starts[0],
                &mut random,
                &mut builder,
                &mut productions,
            ) {
                check(&document, &builder.finish(), &productions);
                count += 1;
            }
        }
    }
    assert!(count > 5_000, "only {count} trees");
}

/// Gives up on a large tree.
fn grow(
    grammar: &Grammar,
    category: CategoryId,
    random: &mut Rng,
    builder: &mut TreeBuilder,
    productions: &mut Productions,
) -> bool {
    let choice = random.choice(&grammar.categories[category].productions);
    let Some(&production) = choice.filter(|_| productions.len() < 80) else {
        return false;
    };
    builder.open(category);
    productions.push(Some(production));
    for daughter in random_shape(&grammar.productions[production].items, random) {
        match daughter {
            Symbol::Word(word) => {
                builder.word(word);
                productions.push(None);
            }
            Symbol::Category(inner) if grow(grammar, inner, random, builder, productions) => {}
            Symbol::Category(_) => return false,
        }
    }
    builder.close();
    true
}

pub(crate) fn random_shape(items: &[Item], random: &mut Rng) -> Vec<Symbol> {
    let mut shape = Vec::new();
    for item in items {
        match item {
            Item::Daughter(daughter) => shape.push(daughter.symbol),
            Item::Group(group) => {
                let most = if group.is_repeated { 3 } else { 1 };
                for _ in 0..random.u8(u8::from(!group.is_optional)..=most) {
                    let choice = &group.choices[random.usize(..group.choices.len())];
                    shape.extend(random_shape(choice, random));
                }
            }
        }
    }
    shape
}
