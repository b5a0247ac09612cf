//! Reads the term after `;`: names, `f(x)` and `\x. body`.

use crate::model::Term;
use crate::notation::syntax::cursor::{Cursor, Error};
use crate::notation::syntax::{Kind, Token};

/// Reads from the semicolon to the next bar or the line's end.
pub(super) fn parse(cursor: &mut Cursor) -> Result<Vec<Term<Token>>, Error> {
    cursor.take();
    if cursor.peek().is_none() {
        let advice = "A rule does not end in a semicolon.";
        return Err(cursor.expected_with("a meaning after `;`", advice));
    }
    let mut steps = Vec::new();
    term(cursor, 0, &mut steps)?;
    let advice = match cursor.kind() {
        None | Some(Kind::Bar) => return Ok(steps),
        Some(Kind::Probability | Kind::Mark) => "Probabilities and marks go before the `;`.",
        Some(Kind::Name) => "Application is written `f(x)`.",
        Some(_) => "",
    };
    Err(cursor.expected_with("the meaning to end", advice))
}

fn term(cursor: &mut Cursor, depth: usize, steps: &mut Vec<Term<Token>>) -> Result<(), Error> {
    if cursor.take_if(Kind::Backslash).is_some() {
        let depth = cursor.deeper(depth)?;
        let variable = cursor.expect(Kind::Name, "a variable after `\\`")?;
        cursor.expect(Kind::Dot, "`.` after the variable, as in `\\x. f(x)`")?;
        term(cursor, depth, steps)?;
        steps.push(Term::Lambda(variable));
        return Ok(());
    }
    if cursor.take_if(Kind::OpenParen).is_some() {
        rest_of_parentheses(cursor, depth, steps)?;
    } else {
        let name = cursor.expect(Kind::Name, "a meaning: a name, `f(x)` or `\\x. body`")?;
        steps.push(Term::Name(name));
    }
    while cursor.take_if(Kind::OpenParen).is_some() {
        rest_of_parentheses(cursor, depth, steps)?;
        steps.push(Term::Apply);
    }
    Ok(())
}

fn rest_of_parentheses(
    cursor: &mut Cursor,
    depth: usize,
    steps: &mut Vec<Term<Token>>,
) -> Result<(), Error> {
    term(cursor, cursor.deeper(depth)?, steps)?;
    if cursor.take_if(Kind::CloseParen).is_some() {
        return Ok(());
    }
    let advice = match cursor.kind() {
        Some(Kind::Comma) => "Two arguments are written `f(x)(y)`.",
        _ => "",
    };
    Err(cursor.expected_with("`)` in the meaning", advice))
}
