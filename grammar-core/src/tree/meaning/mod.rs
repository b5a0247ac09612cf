//! Meanings: lambda terms, composed by the productions' own terms and reduced to normal form.

mod matching;
mod reduce;
mod template;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use reduce::{NormalToken, normalize};
pub(crate) use template::daughter_named;

use rustc_hash::FxHashMap;

use crate::base::cancel::Cancel;
use crate::base::ids::{Interner, Table, define_id};
use crate::base::limits::{MAX_TERM_VISITS, Stop};
use crate::model::dfas::RhsDfas;
use crate::model::{CategoryId, Grammar, ProductionId, Symbol};
use crate::tree::{Tree, Visit};
use template::Template;

define_id!(pub(crate) TermId);
define_id!(pub(crate) TermNameId);

/// A daughter's meaning has no free variable but a `missing` one, so composing captures nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Variable {
    pub name: TermNameId,
    /// The place of the daughter that it stands in for. `None` if the grammar binds it.
    missing: Option<u32>,
}

impl Variable {
    pub fn named(name: TermNameId) -> Self {
        Self {
            name,
            missing: None,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Term {
    Constant(TermNameId),
    Variable(Variable),
    Apply(TermId, TermId),
    Lambda(Variable, TermId),
}

/// Holds the terms of one reading. They share their parts.
pub(crate) struct Composer<'a> {
    grammar: &'a Grammar,
    terms: Table<TermId, Term>,
    names: Interner<TermNameId, Box<str>>,
    templates: FxHashMap<ProductionId, std::rc::Rc<Template>>,
    /// The steps spent on reducing so far, of every kind.
    visits: usize,
}

impl<'a> Composer<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            terms: Table::default(),
            names: Interner::default(),
            templates: FxHashMap::default(),
            visits: 0,
        }
    }

    /// The steps spent so far. It bounds the memory too.
    pub fn work(&self) -> usize {
        self.visits + self.terms.len() * size_of::<Term>()
    }

    /// A word or a category, as a name that means itself.
    pub fn constant(&mut self, symbol: Symbol) -> TermId {
        let name = self.name(self.grammar.name(symbol));
        self.terms.push(Term::Constant(name))
    }

    /// Stands in for the daughter at `place`, until [`Self::abstract_over`] binds it.
    pub fn missing(&mut self, category: CategoryId, place: usize) -> TermId {
        let name = self.name(&self.grammar.names[category].to_lowercase());
        let missing = Some(place as u32);
        self.terms.push(Term::Variable(Variable { name, missing }))
    }

    /// Leaves `body` as it is if `daughter` is not [`Self::missing`].
    pub fn abstract_over(&mut self, daughter: TermId, body: TermId) -> TermId {
        match self.terms[daughter] {
            Term::Variable(variable) => self.terms.push(Term::Lambda(variable, body)),
            _ => body,
        }
    }

    /// The meaning of a phrase that has this `shape`, and `daughters` with these meanings.
    pub fn phrase(&mut self, id: ProductionId, shape: &[Symbol], daughters: &[TermId]) -> TermId {
        let production = &self.grammar.productions[id];
        if production.meaning.is_empty() {
            return self.gather(production.category, daughters);
        }
        let template = self.templates.entry(id);
        let template =
            template.or_insert_with(|| Template::new(self.grammar, id, &mut self.names).into());
        template.clone().fill(self, shape, daughters)
    }

    /// The normal form, as text.
    pub fn text(&mut self, term: TermId, cancel: &Cancel) -> Result<String, Stop> {
        let tokens =
            reduce::normalize(&self.terms, term, MAX_TERM_VISITS, &mut self.visits, cancel)?;
        write::text(&self.names, &tokens)
    }

    /// The only one of `parts`, or else the category applied to them.
    fn gather(&mut self, category: CategoryId, parts: &[TermId]) -> TermId {
        if let [only] = parts {
            return *only;
        }
        let function = self.constant(Symbol::Category(category));
        (parts.iter()).fold(function, |function, &part| self.apply(function, part))
    }

    fn apply(&mut self, function: TermId, argument: TermId) -> TermId {
        self.terms.push(Term::Apply(function, argument))
    }

    fn name(&mut self, text: &str) -> TermNameId {
        (self.names.find(text)).unwrap_or_else(|| self.names.intern(text.into()))
    }
}

/// `None` if the grammar does not allow the tree.
pub(crate) fn of_tree(
    grammar: &Grammar,
    dfas: &RhsDfas,
    tree: &Tree,
    cancel: &Cancel,
) -> Result<Option<String>, Stop> {
    let mut composer = Composer::new(grammar);
    let mut finished = Vec::new();
    for visit in tree.walk() {
        cancel.check()?;
        let Visit::Leave(node) = visit else { continue };
        let term = match (tree.symbol(node), tree.shape(dfas, node)) {
            (word @ Symbol::Word(_), _) => composer.constant(word),
            (_, None) => return Ok(None),
            (_, Some(allowed)) => {
                let shape: Vec<_> = tree.daughters(node).map(|it| tree.symbol(it)).collect();
                let daughters = finished.split_off(finished.len() - shape.len());
                composer.phrase(allowed.production, &shape, &daughters)
            }
        };
        finished.push(term);
    }
    let text = finished.pop().map(|root| composer.text(root, cancel));
    text.transpose()
}
