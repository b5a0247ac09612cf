//! Normal-order reduction by Crégut's (1990) machine, which finds the normal form if there is one.
//!
//! Nothing is substituted or copied: a term is paired with the scope that gives its variables
//! their values, so no variable can be captured.

use super::{Term, TermId, TermNameId, Variable};
use crate::base::cancel::Cancel;
use crate::base::ids::{Table, define_id};
use crate::base::limits::{MAX_REDUCTIONS, Stop};

define_id!(ScopeId);

/// A normal form, in written order.
#[derive(Clone, Copy)]
pub(crate) enum NormalToken {
    Constant(TermNameId),
    /// The index of the token that binds it.
    Variable(u32),
    /// Binds as far as the bracket that closes around it.
    Lambda(TermNameId),
    Open,
    Close,
}

#[derive(Clone, Copy)]
enum Value {
    Delayed(TermId, Option<ScopeId>),
    /// The variable of the lambda at this token.
    Bound(u32),
}

struct Scope {
    variable: Variable,
    value: Value,
    outer: Option<ScopeId>,
}

struct Reducer<'a> {
    terms: &'a Table<TermId, Term>,
    scopes: Table<ScopeId, Scope>,
    tokens: Vec<NormalToken>,
    /// For the term at hand, the first last.
    arguments: Vec<Value>,
    reductions: usize,
    visits: usize,
    max_visits: usize,
    cancel: &'a Cancel,
}

/// Adds its work to `visits`.
pub(crate) fn normalize(
    terms: &Table<TermId, Term>,
    term: TermId,
    max_visits: usize,
    visits: &mut usize,
    cancel: &Cancel,
) -> Result<Vec<NormalToken>, Stop> {
    let mut reducer = Reducer {
        terms,
        scopes: Table::default(),
        tokens: Vec::new(),
        arguments: Vec::new(),
        reductions: 0,
        visits: 0,
        max_visits,
        cancel,
    };
    reducer.write_head(Value::Delayed(term, None))?;
    // The arguments still to write, and `None` for each bracket to close.
    let mut pending = Vec::new();
    loop {
        pending.extend(reducer.arguments.drain(..).map(Some));
        match pending.pop() {
            Some(Some(argument)) => {
                reducer.tokens.push(NormalToken::Open);
                pending.push(None);
                reducer.write_head(argument)?;
            }
            Some(None) => reducer.tokens.push(NormalToken::Close),
            None => break,
        }
    }
    *visits += reducer.visits;
    Ok(reducer.tokens)
}

impl Reducer<'_> {
    /// Writes the lambdas and the name that `value` starts with, and leaves its `arguments`.
    fn write_head(&mut self, mut value: Value) -> Result<(), Stop> {
        let head = loop {
            self.spend()?;
            let (term, scope) = match value {
                Value::Bound(lambda) => break NormalToken::Variable(lambda),
                Value::Delayed(term, scope) => (term, scope),
            };
            value = match self.terms[term] {
                Term::Constant(name) => break NormalToken::Constant(name),
                Term::Variable(_) => self.look_up(term, scope)?,
                Term::Apply(function, argument) => {
                    // Looking up now keeps chains of variables from growing.
                    let argument = self.look_up(argument, scope)?;
                    self.arguments.push(argument);
                    Value::Delayed(function, scope)
                }
                Term::Lambda(variable, body) => {
                    let inner = Scope {
                        variable,
                        value: self.take_argument(variable)?,
                        outer: scope,
                    };
                    Value::Delayed(body, Some(self.scopes.push(inner)))
                }
            };
        };
        self.tokens.push(head);
        Ok(())
    }

    /// A lambda that has no argument is part of the normal form.
    fn take_argument(&mut self, variable: Variable) -> Result<Value, Stop> {
        let Some(argument) = self.arguments.pop() else {
            self.tokens.push(NormalToken::Lambda(variable.name));
            return Ok(Value::Bound(self.tokens.len() as u32 - 1));
        };
        self.reductions += 1;
        if self.reductions > MAX_REDUCTIONS {
            return Err(Stop::MeaningTooSlow);
        }
        Ok(argument)
    }

    /// A variable's value, or any other term as it stands.
    fn look_up(&mut self, term: TermId, mut scope: Option<ScopeId>) -> Result<Value, Stop> {
        let Term::Variable(variable) = self.terms[term] else {
            return Ok(Value::Delayed(term, scope));
        };
        while let Some(id) = scope {
            if self.scopes[id].variable == variable {
                return Ok(self.scopes[id].value);
            }
            self.spend()?;
            scope = self.scopes[id].outer;
        }
        unreachable!("a name that no lambda binds is a constant")
    }

    fn spend(&mut self) -> Result<(), Stop> {
        self.visits += 1;
        if self.visits > self.max_visits {
            return Err(Stop::MeaningTooLarge);
        }
        Ok(self.cancel.check()?)
    }
}
