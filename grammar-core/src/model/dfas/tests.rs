use super::{RhsDfas, RhsState};
use crate::base::ids::Id;
use crate::model::{CategoryId, ProductionId, Symbol};
use crate::parse::slow;
use crate::testing::{random_grammar, read};

fn productions(dfas: &RhsDfas, category: CategoryId, shape: &[Symbol]) -> Vec<ProductionId> {
    let accepting = dfas.accepting(category, shape.iter().copied());
    (accepting.into_iter())
        .flat_map(|accepting| accepting.productions(&dfas.later_productions))
        .collect()
}

#[test]
fn an_accepting_state_knows_every_production_that_allows_its_shape() {
    let mut shared = 0;
    for seed in 0..300 {
        let text = random_grammar(seed);
        let analysis = read(&text).analysis;
        let grammar = &analysis.grammar;
        for words in slow::strings(grammar, 3) {
            let shape: Vec<_> = words.iter().copied().map(Symbol::Word).collect();
            for (category, rules) in grammar.categories.iter() {
                let mut wanted = rules.productions.clone();
                wanted.retain(|&id| slow::allows_words(grammar, id, &words));
                let found = productions(analysis.dfas().unwrap(), category, &shape);
                assert_eq!(found, wanted, "{text}{words:?}");
                shared += usize::from(found.len() > 1);
            }
        }
    }
    assert!(shared > 100, "only {shared} shapes");
}

#[test]
fn a_refined_grammar_keeps_them() {
    let analysis = read("S -> S S | 'a' | 'a'+").analysis;
    let grammar = &analysis.grammar;
    let refined = analysis.within_coordination(0, &grammar.starts).unwrap();
    let shape = [Symbol::Word(grammar.words.find("a").unwrap())];
    let found = productions(&refined.dfas, refined.starts[0], &shape);
    assert_eq!(found, [1, 2].map(ProductionId::new));
}

#[test]
fn a_state_stays_small() {
    assert!(size_of::<RhsState>() <= 56);
}
