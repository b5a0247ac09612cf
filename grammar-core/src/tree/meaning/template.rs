//! A production's written meaning, with its names resolved, ready to take daughters.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::matching::ItemNfa;
use super::{Composer, Term, TermId, TermNameId, Variable};
use crate::base::ids::Interner;
use crate::model::{CategoryId, Grammar, ProductionId, Symbol, Term as Written};

pub(super) struct Template {
    category: CategoryId,
    pattern: ItemNfa,
    /// In postfix order.
    steps: Vec<TemplateStep>,
}

enum TemplateStep {
    Leaf(Term),
    /// Every daughter of a category.
    Category(Symbol),
    /// The daughters at one written place.
    Place(usize),
    Apply,
    Lambda(Variable),
}

/// A name stands for no meaning if its daughter is left out, and for several if it is repeated.
type Meanings = SmallVec<[TermId; 2]>;

/// Splits `NP` or `NP2` into a category and its number. `count` says how often one is written.
pub(crate) fn daughter_named(
    name: &str,
    count: impl Fn(&str) -> Option<usize>,
) -> Option<(&str, Option<usize>)> {
    let digits = name.bytes().rev().take(9).take_while(u8::is_ascii_digit);
    (0..=digits.count()).find_map(|digits| {
        let (category, number) = name.split_at(name.len() - digits);
        let (count, number) = (count(category)?, number.parse().ok());
        let is_counted = |number: usize| count > 1 && (1..=count).contains(&number);
        (digits == 0 || number.is_some_and(is_counted)).then_some((category, number))
    })
}

impl Template {
    pub fn new(
        grammar: &Grammar,
        id: ProductionId,
        names: &mut Interner<TermNameId, Box<str>>,
    ) -> Self {
        let production = &grammar.productions[id];
        let pattern = ItemNfa::new(&production.items);
        let mut places: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (place, &symbol) in pattern.written.iter().enumerate() {
            if let Symbol::Category(category) = symbol {
                let name = &grammar.names[category];
                places.entry(name).or_default().push(place);
            }
        }
        let mut steps = Vec::new();
        // The first step of each term that is not yet part of another, and each name's free uses.
        let mut starts = Vec::new();
        let mut free: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (index, written) in production.meaning.iter().enumerate() {
            let step = match written {
                Written::Name(name) => {
                    starts.push(index);
                    free.entry(name).or_default().push(index);
                    match daughter_named(name, |it| places.get(it).map(Vec::len)) {
                        Some((category, Some(number))) => {
                            TemplateStep::Place(places[category][number - 1])
                        }
                        Some((category, _)) => {
                            TemplateStep::Category(pattern.written[places[category][0]])
                        }
                        None => TemplateStep::Leaf(Term::Constant(names.intern(name.clone()))),
                    }
                }
                Written::Apply => {
                    starts.pop();
                    TemplateStep::Apply
                }
                Written::Lambda(name) => {
                    let variable = Variable {
                        name: names.intern(name.clone()),
                        missing: None,
                    };
                    let body = starts.last().copied().unwrap_or_default();
                    let uses = free.entry(name).or_default();
                    while let Some(bound) = uses.pop_if(|at| *at >= body) {
                        steps[bound] = TemplateStep::Leaf(Term::Variable(variable));
                    }
                    TemplateStep::Lambda(variable)
                }
            };
            steps.push(step);
        }
        Self {
            category: production.category,
            pattern,
            steps,
        }
    }

    pub fn fill(&self, composer: &mut Composer, shape: &[Symbol], daughters: &[TermId]) -> TermId {
        let mut by_category: FxHashMap<Symbol, Meanings> = FxHashMap::default();
        for (&symbol, &daughter) in shape.iter().zip(daughters) {
            by_category.entry(symbol).or_default().push(daughter);
        }
        let mut by_place: FxHashMap<usize, Meanings> = FxHashMap::default();
        if self
            .steps
            .iter()
            .any(|it| matches!(it, TemplateStep::Place(_)))
        {
            for (place, &daughter) in self.pattern.places(shape).into_iter().zip(daughters) {
                by_place.entry(place).or_default().push(daughter);
            }
        }
        let mut values: Vec<Meanings> = Vec::new();
        for step in &self.steps {
            let mut pop = || values.pop().unwrap_or_default();
            let value = match *step {
                TemplateStep::Leaf(term) => smallvec![composer.terms.push(term)],
                TemplateStep::Category(symbol) => {
                    by_category.get(&symbol).cloned().unwrap_or_default()
                }
                TemplateStep::Place(place) => by_place.get(&place).cloned().unwrap_or_default(),
                TemplateStep::Apply => {
                    let arguments = pop();
                    apply_all(composer, pop(), arguments)
                }
                TemplateStep::Lambda(variable) => {
                    let body = composer.gather(self.category, &pop());
                    smallvec![composer.terms.push(Term::Lambda(variable, body))]
                }
            };
            values.push(value);
        }
        composer.gather(self.category, &values.pop().unwrap_or_default())
    }
}

/// Functions `f g` and arguments `x y` give `f(g(x)(y))`. A side with none drops out.
fn apply_all(composer: &mut Composer, functions: Meanings, arguments: Meanings) -> Meanings {
    if arguments.is_empty() {
        return functions;
    }
    (functions.into_iter().rev()).fold(arguments, |arguments, function| {
        let applied = |function, argument| composer.apply(function, argument);
        smallvec![arguments.into_iter().fold(function, applied)]
    })
}
