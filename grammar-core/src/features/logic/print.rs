//! Logic as NLTK prints it.

use super::{Parsed, parse};
use crate::base::ids::{Id, Table};
use crate::model::features::{Cell, Operator, Spelling, Texts};
use crate::tree::meaning::{Term, TermId, Variable};
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt::Write;

/// As NLTK prints it. `variables` has the name of each free one.
pub(in crate::features) fn print(
    cells: &[Cell],
    texts: &Texts,
    variables: &[String],
    text: &mut String,
) {
    let Parsed { terms, root } = parse(cells);
    let mut printer = Printer {
        cells,
        terms: &terms,
        texts,
        variables,
        binders: binder_names(cells, texts, variables),
        text,
    };
    printer.term(root);
}

/// The name of the lambda at each place. One that would capture another variable gets a new number.
fn binder_names(cells: &[Cell], texts: &Texts, variables: &[String]) -> Vec<String> {
    let written = |place: usize| match cells[place] {
        Cell::Lambda(Spelling(name)) => &*texts[name],
        Cell::Variable(number) => &variables[number as usize],
        _ => "",
    };
    let mut captures = vec![false; cells.len()];
    let mut lambdas: Vec<usize> = Vec::new();
    let mut brackets = Vec::new();
    for (place, &cell) in cells.iter().enumerate() {
        let (name, between) = match cell {
            Cell::Variable(_) => (written(place), &lambdas[..]),
            Cell::Bound(distance) => {
                let own = lambdas.len() - 1 - distance as usize;
                (
                    if captures[lambdas[own]] {
                        ""
                    } else {
                        written(lambdas[own])
                    },
                    &lambdas[own + 1..],
                )
            }
            _ => ("", &[][..]),
        };
        for &lambda in between {
            captures[lambda] |= written(lambda) == name;
        }
        match cell {
            Cell::Lambda(_) => lambdas.push(place),
            Cell::Open => brackets.push(lambdas.len()),
            Cell::Close => lambdas.truncate(brackets.pop().unwrap_or_default()),
            _ => {}
        }
    }
    let taken: FxHashSet<_> = (0..cells.len()).map(written).collect();
    let mut last_numbers = FxHashMap::default();
    let name = |place: usize| {
        let old = written(place);
        if !captures[place] {
            return old.to_owned();
        }
        // Its letter says what kind of variable it is.
        let letter = &old[..1];
        let number = last_numbers.entry(letter).or_insert(0);
        loop {
            *number += 1;
            let fresh = format!("{letter}{number}");
            if !taken.contains(&*fresh) {
                return fresh;
            }
        }
    };
    (0..cells.len()).map(name).collect()
}

/// A term as NLTK's classes divide them.
#[derive(Clone, Copy)]
enum Form {
    Name,
    /// A lambda if it has no quantifier.
    Binder(Option<Operator>, Variable, TermId),
    Not(TermId),
    Binary(Operator, TermId, TermId),
    Apply(TermId, TermId),
}

struct Printer<'a> {
    cells: &'a [Cell],
    terms: &'a Table<TermId, Term>,
    texts: &'a Texts,
    variables: &'a [String],
    binders: Vec<String>,
    text: &'a mut String,
}

fn sign(operator: Operator) -> &'static str {
    match operator {
        Operator::Not => "-",
        Operator::Equals => "=",
        Operator::And => "&",
        Operator::Or => "|",
        Operator::Implies => "->",
        Operator::Iff => "<->",
        Operator::All => "all",
        Operator::Exists => "exists",
        Operator::Iota => "iota",
    }
}

impl Printer<'_> {
    fn operator(&self, id: TermId) -> Option<Operator> {
        match self.terms[id] {
            Term::Constant(name) => match self.cells[name.index()] {
                Cell::Operator(operator) => Some(operator),
                _ => None,
            },
            _ => None,
        }
    }

    fn form(&self, id: TermId) -> Form {
        use Operator::{All, Exists, Iota, Not};
        let (function, argument) = match self.terms[id] {
            Term::Lambda(variable, body) => return Form::Binder(None, variable, body),
            Term::Apply(function, argument) => (function, argument),
            Term::Constant(_) | Term::Variable(_) => return Form::Name,
        };
        match (
            self.operator(function),
            self.terms[function],
            self.terms[argument],
        ) {
            (Some(Not), ..) => Form::Not(argument),
            (quantifier @ Some(All | Exists | Iota), _, Term::Lambda(variable, body)) => {
                Form::Binder(quantifier, variable, body)
            }
            (_, Term::Apply(head, left), _) => match self.operator(head) {
                None | Some(Not | All | Exists | Iota) => Form::Apply(function, argument),
                Some(operator) => Form::Binary(operator, left, argument),
            },
            _ => Form::Apply(function, argument),
        }
    }

    fn term(&mut self, id: TermId) {
        match self.form(id) {
            Form::Name => self.name(id),
            Form::Not(inner) => {
                self.text.push('-');
                self.term(inner);
            }
            Form::Binary(operator, ..) => {
                self.text.push('(');
                self.operands(operator, id);
                self.text.push(')');
            }
            Form::Binder(quantifier, ..) => self.binders(quantifier, id),
            Form::Apply(..) => self.application(id),
        }
    }

    fn name(&mut self, id: TermId) {
        *self.text += match self.terms[id] {
            Term::Variable(variable) => &self.binders[variable.name.index()],
            Term::Constant(name) => match self.cells[name.index()] {
                Cell::Text(text) => &self.texts[text],
                Cell::Variable(number) => &self.variables[number as usize],
                _ => "",
            },
            _ => "",
        };
    }

    fn operands(&mut self, operator: Operator, id: TermId) {
        let Form::Binary(_, left, right) = self.form(id) else {
            return;
        };
        let is_associative = matches!(operator, Operator::And | Operator::Or);
        for (side, between) in [(left, sign(operator)), (right, "")] {
            match self.form(side) {
                Form::Binary(inner, ..) if is_associative && inner == operator => {
                    self.operands(operator, side)
                }
                _ => self.term(side),
            }
            if !between.is_empty() {
                let _ = write!(self.text, " {between} ");
            }
        }
    }

    fn binders(&mut self, quantifier: Option<Operator>, mut id: TermId) {
        *self.text += quantifier.map_or("\\", sign);
        let mut needs_space = quantifier.is_some();
        while let Form::Binder(inner, variable, body) = self.form(id)
            && inner == quantifier
        {
            self.text.extend([
                if needs_space { " " } else { "" },
                &self.binders[variable.name.index()],
            ]);
            needs_space = true;
            id = body;
        }
        self.text.push('.');
        self.term(id);
    }

    fn application(&mut self, mut head: TermId) {
        let mut arguments = Vec::new();
        while let Form::Apply(function, argument) = self.form(head) {
            arguments.push(argument);
            head = function;
        }
        if let Form::Name = self.form(head) {
            self.name(head);
            for (index, &argument) in arguments.iter().rev().enumerate() {
                self.text.push(if index == 0 { '(' } else { ',' });
                self.term(argument);
            }
            return self.text.push(')');
        }
        let is_enclosed = match self.form(head) {
            Form::Binder(None, _, body) => match self.form(body) {
                Form::Apply(function, _) => !matches!(self.form(function), Form::Name),
                Form::Binary(operator, ..) => operator == Operator::Equals,
                _ => true,
            },
            _ => false,
        };
        self.text.extend(std::iter::repeat_n(
            '(',
            arguments.len() - 1 + usize::from(is_enclosed),
        ));
        self.term(head);
        for (index, &argument) in arguments.iter().rev().enumerate() {
            *self.text += if index > 0 || is_enclosed { ")(" } else { "(" };
            self.term(argument);
            self.text.push(')');
        }
    }
}
