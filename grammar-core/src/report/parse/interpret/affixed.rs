//! From an affixed string to its trees, by parsing it with the starred grammar.

use rustc_hash::FxHashMap;

use crate::base::cancel::Cancel;
use crate::base::ids::{Id, Table};
use crate::base::limits::Stop;
use crate::base::spelling;
use crate::export::ExportOptions;
use crate::facts::starred::{Star, StarId, StarItem, StarSymbol, Starred};
use crate::model::dfas::RhsDfas;
use crate::model::{Category, CategoryId, Grammar, Group, Item, Items, Production, Symbol};
use crate::parse::failure::Sentence;
use crate::search::Analysis;
use crate::tree::{Tree, TreeBuilder, Visit};

/// What a category of the starred grammar is in the original tree.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Phrase(CategoryId),
    Lead,
    /// A label has a category of its own, so that it is never taken for a word spelled like it.
    Label,
}

pub(crate) struct Interpreter {
    /// Its first words are the original's, with the same ids.
    pub grammar: Grammar,
    pub dfas: RhsDfas,
    origins: Table<CategoryId, Origin>,
}

impl Interpreter {
    pub fn new(analysis: &Analysis, starts: &[CategoryId], cancel: &Cancel) -> Result<Self, Stop> {
        let original = &analysis.grammar;
        let starred = Starred::new(
            analysis,
            starts,
            ExportOptions::default().max_states,
            cancel,
        )?;
        let mut grammar = Grammar {
            words: original.words.clone(),
            starts: starred.roots.iter().copied().map(category_of).collect(),
            ..Grammar::default()
        };
        let mut origins: Table<CategoryId, _> = Table::default();
        let mut add_category = |grammar: &mut Grammar, origin| {
            let category = origins.push(origin);
            grammar.names.intern(category.index().to_string().into());
            grammar.categories.push(Category::default())
        };
        for (_, star) in starred.stars.iter() {
            let origin = match star {
                Star::Phrase(variant) => Origin::Phrase(variant.category),
                Star::Lead(..) => Origin::Lead,
            };
            add_category(&mut grammar, origin);
        }
        let mut labels = FxHashMap::default();
        for rule in &starred.rules {
            cancel.check()?;
            let mut items: Items = rule.items.iter().map(item).collect();
            if let Some(label) = rule.label {
                let category = *labels.entry(label.category).or_insert_with(|| {
                    let category = add_category(&mut grammar, Origin::Label);
                    let words = original.names[label.category].split_whitespace();
                    let words = words.map(|word| Symbol::Word(grammar.words.intern(word)));
                    let items = words.map(Item::from).collect();
                    add_production(&mut grammar, category, items, 1.0);
                    category
                });
                let place = if label.is_prefix { 0 } else { items.len() };
                items.insert(place, Item::from(Symbol::Category(category)));
            }
            let probability = rule.label.map_or(1.0, |label| label.probability);
            add_production(&mut grammar, category_of(rule.star), items, probability);
        }
        for (_, name) in original.names.iter() {
            grammar.words.intern(name);
        }
        Ok(Self {
            dfas: RhsDfas::new(&grammar)?,
            grammar,
            origins,
        })
    }

    /// Splits it as a sentence is split. A label's primes may be typed in any of their forms.
    pub fn split(&self, original: &Grammar, typed: &str, exact: bool) -> Result<Sentence, Stop> {
        let mut text = String::with_capacity(typed.len() + 1);
        for piece in typed.split(spelling::is_space) {
            let name = spelling::name(piece);
            let is_label =
                original.words.find(piece).is_none() && original.names.find(&*name).is_some();
            text += if is_label { &name } else { piece };
            text.push(' ');
        }
        Sentence::new(&self.grammar, &text, exact)
    }

    /// The original tree that a tree of the starred grammar stands for.
    pub fn unstar(&self, starred: &Tree) -> Tree {
        let mut tree = TreeBuilder::default();
        let mut is_in_label = false;
        for visit in starred.walk() {
            let (Visit::Enter(node) | Visit::Leave(node)) = visit;
            let is_entered = visit == Visit::Enter(node);
            match starred.symbol(node) {
                Symbol::Word(word) if is_entered && !is_in_label => tree.word(word),
                Symbol::Word(_) => {}
                Symbol::Category(star) => match self.origins[star] {
                    Origin::Phrase(category) if is_entered => tree.open(category),
                    Origin::Phrase(_) => tree.close(),
                    Origin::Lead => {}
                    Origin::Label => is_in_label = is_entered,
                },
            }
        }
        tree.finish()
    }
}

fn category_of(star: StarId) -> CategoryId {
    CategoryId::new(star.index())
}

fn item(run: &StarItem) -> Item {
    let one = |part: &StarSymbol| match *part {
        StarSymbol::Word(word) => Item::from(Symbol::Word(word)),
        StarSymbol::Star(star) => Item::from(Symbol::Category(category_of(star))),
    };
    match run {
        StarItem::One(part) => one(part),
        StarItem::Loop(parts) => Item::Group(Box::new(Group {
            choices: parts.iter().map(|part| vec![one(part)]).collect(),
            is_optional: true,
            is_repeated: true,
        })),
    }
}

fn add_production(grammar: &mut Grammar, category: CategoryId, items: Items, probability: f64) {
    grammar.add_production(Production {
        probability: Some(probability),
        ..Production::new(category, items)
    });
}
