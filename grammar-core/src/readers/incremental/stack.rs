//! Carries out one run on a stack of {category, needed, meaning}.

use super::{Advance, Operation};
use crate::base::cancel::Cancel;
use crate::base::limits::Stop;
use crate::model::dfas::RhsDfas;
use crate::model::{CategoryId, Grammar, ProductionId, Symbol};
use crate::tree::meaning::{Composer, TermId};

/// A production in one of its shapes, and the meanings of the daughters found so far.
struct InvokedRule {
    category: CategoryId,
    production: ProductionId,
    shape: Vec<Symbol>,
    found: Vec<TermId>,
}

pub(crate) struct Incomplete {
    rule: InvokedRule,
    /// The functions that Clear has composed with its meaning, outermost first.
    composed: Vec<InvokedRule>,
    /// How many words had been read when it was invoked.
    pub invoked_at: usize,
    /// As a trace shows it, until it changes.
    text: Option<String>,
}

pub(crate) struct Stack<'a> {
    grammar: &'a Grammar,
    composer: Composer<'a>,
    operations: std::iter::Peekable<std::slice::Iter<'a, Operation>>,
    /// One for each Invoke-rule to come.
    rules: std::vec::IntoIter<InvokedRule>,
    /// From the bottom. Only the top entry can be complete.
    pub incomplete: Vec<Incomplete>,
    complete: Option<(Symbol, TermId)>,
    pub words_read: usize,
    pub probability: f64,
}

/// What a step did.
#[derive(Clone, Copy)]
pub(crate) struct TraceStep {
    pub name: &'static str,
    /// The production of the incomplete entry that it put on the stack, or took off.
    pub opened: Option<ProductionId>,
    pub closed: Option<ProductionId>,
}

impl<'a> Stack<'a> {
    pub fn new(grammar: &'a Grammar, dfas: &RhsDfas, run: &'a [Operation]) -> Self {
        let ends = run
            .iter()
            .filter_map(|it| dfas.states[it.ends()?].accepting);
        Self {
            grammar,
            composer: Composer::new(grammar),
            operations: run.iter().peekable(),
            rules: rules(dfas, run).into_iter(),
            incomplete: Vec::new(),
            complete: None,
            words_read: 0,
            probability: ends.map(|shape| shape.probability).product(),
        }
    }

    /// `None` when the run is over.
    pub fn step(&mut self) -> Option<TraceStep> {
        let (mut opened, mut closed) = (None, None);
        let name = match *self.operations.next()? {
            Operation::Shift(word) => {
                self.words_read += 1;
                let word = Symbol::Word(word);
                self.complete = Some((word, self.composer.constant(word)));
                // A production of one word is a lexical entry, which Shift looks up itself.
                let is_entry = |it: &&Operation| {
                    matches!(it, Operation::Invoke(Advance { is_last: true, .. }))
                };
                if self.operations.next_if(is_entry).is_some() {
                    self.invoke();
                }
                "shift"
            }
            Operation::Invoke(_) => {
                opened = self.invoke();
                "invoke"
            }
            Operation::Combine(_) => {
                let entry = self.incomplete.pop()?;
                let production = entry.rule.production;
                closed = (!self.feed(entry)).then_some(production);
                "combine"
            }
            Operation::Clear(_) => {
                let (mut top, bottom) = (self.incomplete.pop()?, self.incomplete.pop()?);
                closed = Some(bottom.rule.production);
                top.composed = bottom.composed;
                top.composed.push(bottom.rule);
                top.text = None;
                self.incomplete.push(top);
                "clear"
            }
            Operation::Accept => return None,
        };
        Some(TraceStep {
            name,
            opened,
            closed,
        })
    }

    fn invoke(&mut self) -> Option<ProductionId> {
        let rule = self.rules.next()?;
        let production = rule.production;
        let entry = Incomplete {
            rule,
            composed: Vec::new(),
            invoked_at: self.words_read,
            text: None,
        };
        self.feed(entry).then_some(production)
    }

    /// Gives `entry` the complete one, if any, and puts it on top. True if it needs more.
    fn feed(&mut self, mut entry: Incomplete) -> bool {
        (entry.rule.found).extend(self.complete.take().map(|it| it.1));
        entry.text = None;
        if !entry.needed().is_empty() {
            self.incomplete.push(entry);
            return true;
        }
        let category = entry.composed.first().unwrap_or(&entry.rule).category;
        let meaning = entry.meaning(&mut self.composer, &[]);
        self.complete = Some((Symbol::Category(category), meaning));
        false
    }

    /// The meaning of the top entry, if that is complete.
    pub fn meaning(&mut self, cancel: &Cancel) -> Result<Option<String>, Stop> {
        let text = (self.complete).map(|(_, term)| self.composer.text(term, cancel));
        text.transpose()
    }

    /// Each entry as `{category, needed, meaning}`, from the bottom.
    pub fn texts(&mut self, cancel: &Cancel) -> Result<Vec<String>, Stop> {
        let mut texts = Vec::new();
        for entry in &mut self.incomplete {
            if entry.text.is_none() {
                let meaning = entry.meaning_so_far(&mut self.composer);
                let meaning = self.composer.text(meaning, cancel)?;
                entry.text = Some(format!("{{{}, {meaning}}}", entry.syntax(self.grammar)));
            }
            texts.extend(entry.text.clone());
        }
        if let (Some((symbol, _)), Some(meaning)) = (self.complete, self.meaning(cancel)?) {
            texts.push(format!(
                "{{{}, nil, {meaning}}}",
                label(self.grammar, symbol)
            ));
        }
        Ok(texts)
    }

    pub fn work(&self) -> usize {
        self.composer.work()
    }
}

impl Incomplete {
    pub fn production(&self) -> ProductionId {
        self.rule.production
    }

    /// Its category and what it needs: `VP, NP PP`.
    pub fn syntax(&self, grammar: &Grammar) -> String {
        let mut category = grammar.names[self.rule.category].to_string();
        if let Some(erased) = self.composed.first() {
            category += &format!(" completing {}", grammar.names[erased.category]);
        }
        let needed: Vec<_> = self.needed().iter().map(|&it| label(grammar, it)).collect();
        format!("{category}, {}", needed.join(" "))
    }

    fn needed(&self) -> &[Symbol] {
        &self.rule.shape[self.rule.found.len()..]
    }

    /// What it would mean if the needed daughters meant `rest`.
    fn meaning(&self, composer: &mut Composer, rest: &[TermId]) -> TermId {
        let mut apply = |rule: &InvokedRule, rest: &[TermId]| {
            composer.phrase(rule.production, &rule.shape, &[&rule.found, rest].concat())
        };
        let own = apply(&self.rule, rest);
        (self.composed.iter().rev()).fold(own, |inner, rule| apply(rule, &[inner]))
    }

    /// A function of the needed categories. What a needed word means is already known.
    fn meaning_so_far(&self, composer: &mut Composer) -> TermId {
        let stand_in = |(place, &symbol)| match symbol {
            Symbol::Category(category) => composer.missing(category, place),
            word => composer.constant(word),
        };
        let rest: Vec<_> = self.needed().iter().enumerate().map(stand_in).collect();
        let body = self.meaning(composer, &rest);
        (rest.iter().rev()).fold(body, |body, &it| composer.abstract_over(it, body))
    }
}

fn label(grammar: &Grammar, symbol: Symbol) -> String {
    match symbol {
        Symbol::Category(_) => grammar.name(symbol).to_owned(),
        Symbol::Word(_) => format!("“{}”", grammar.name(symbol)),
    }
}

/// The rule that each Invoke-rule chooses. The search settles it only when its phrase ends.
fn rules(dfas: &RhsDfas, run: &[Operation]) -> Vec<InvokedRule> {
    let (mut chosen, mut open) = (Vec::new(), Vec::new());
    for &operation in run {
        let (index, daughter) = match (operation, &open[..]) {
            (Operation::Invoke(advance), _) => {
                open.push(chosen.len());
                chosen.push((advance.to, Vec::new()));
                (open.len() - 1, advance.daughter)
            }
            (Operation::Combine(advance), _) => (open.len() - 1, advance.daughter),
            (Operation::Clear(_), &[_, top]) => {
                let (dot, _) = chosen[top];
                (0, Some(Symbol::Category(dfas.states[dot].category)))
            }
            _ => continue,
        };
        let (dot, shape) = &mut chosen[open[index]];
        shape.extend(daughter);
        if let Some(end) = operation.ends() {
            *dot = end;
            open.remove(index);
        }
    }
    let rule = |(dot, shape)| {
        let end = &dfas.states[dot];
        Some(InvokedRule {
            category: end.category,
            production: end.accepting?.production,
            shape,
            found: Vec::new(),
        })
    };
    chosen.into_iter().filter_map(rule).collect()
}
