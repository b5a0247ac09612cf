//! Reduces logic. Connectives and quantifiers are constants of the lambda calculus, so
//! the reducer for meanings serves here too.

mod print;

pub(super) use print::print;

use crate::base::cancel::Cancel;
use crate::base::ids::{Id, Table};
use crate::base::limits::Stop;
use crate::features::store::{Fault, MAX_CELLS, MAX_DEPTH};
use crate::model::features::Cell;
use crate::tree::meaning::{NormalToken, Term, TermId, TermNameId, Variable, normalize};

/// What one reduction may visit: about ten milliseconds of work.
const MAX_VISITS: usize = 1_000_000;

/// A term whose names are the places of their cells.
struct Parsed {
    terms: Table<TermId, Term>,
    root: TermId,
}

#[derive(Default)]
struct Bracket {
    /// How many lambdas were open before it.
    outer_lambdas: usize,
    so_far: Option<TermId>,
}

fn parse(cells: &[Cell]) -> Parsed {
    let mut terms = Table::with_capacity(cells.len());
    let mut lambdas: Vec<Variable> = Vec::new();
    let mut brackets = vec![Bracket::default()];
    for (place, &cell) in cells.iter().chain([&Cell::Close]).enumerate() {
        let name = TermNameId::new(place);
        let term = match cell {
            Cell::Lambda(_) => {
                lambdas.push(Variable::named(name));
                continue;
            }
            Cell::Open => {
                brackets.push(Bracket {
                    outer_lambdas: lambdas.len(),
                    so_far: None,
                });
                continue;
            }
            Cell::Close => {
                let bracket = brackets.pop().unwrap_or_default();
                let body = bracket.so_far.expect("a bracket holds a term");
                let own = lambdas.drain(bracket.outer_lambdas..).rev();
                own.fold(body, |body, variable| {
                    terms.push(Term::Lambda(variable, body))
                })
            }
            Cell::Bound(distance) => terms.push(Term::Variable(
                lambdas[lambdas.len() - 1 - distance as usize],
            )),
            _ => terms.push(Term::Constant(name)),
        };
        let Some(Bracket { so_far, .. }) = brackets.last_mut() else {
            return Parsed { terms, root: term };
        };
        *so_far = Some(so_far.map_or(term, |function| terms.push(Term::Apply(function, term))));
    }
    unreachable!("the last bracket closes")
}

/// The normal form, which nests at most [`MAX_DEPTH`] deep.
pub(super) fn reduce(cells: &[Cell]) -> Result<Vec<Cell>, Fault> {
    let Parsed { terms, root } = parse(cells);
    let tokens = match normalize(&terms, root, MAX_VISITS, &mut 0, &Cancel::default()) {
        Ok(tokens) if tokens.len() <= MAX_CELLS => tokens,
        Err(Stop::MeaningTooSlow | Stop::MeaningTooLarge) => return Err(Fault::NoNormalForm),
        _ => return Err(Fault::TooLarge),
    };
    let mut lambdas = Vec::new();
    let mut brackets = Vec::new();
    let mut normal = Vec::with_capacity(tokens.len());
    for (place, token) in tokens.into_iter().enumerate() {
        normal.push(match token {
            NormalToken::Constant(name) => cells[name.index()],
            NormalToken::Lambda(name) => {
                lambdas.push(place as u32);
                cells[name.index()]
            }
            NormalToken::Variable(lambda) => {
                Cell::Bound((lambdas.len() - lambdas.partition_point(|&it| it <= lambda)) as u32)
            }
            NormalToken::Open => {
                brackets.push(lambdas.len());
                Cell::Open
            }
            NormalToken::Close => {
                lambdas.truncate(brackets.pop().unwrap_or_default());
                Cell::Close
            }
        });
        if brackets.len() + lambdas.len() > MAX_DEPTH {
            return Err(Fault::TooLarge);
        }
    }
    Ok(normal)
}
