//! Reads the right side of a JSGF or BNF rule.

use super::{Parser, Refusal};
use crate::notation::syntax::cursor::{Cursor, Error, describe};
use crate::notation::syntax::{Alternative, Item, Kind, Rule, Statement, Token};

/// Where the family's notations differ within a right side.
pub(crate) trait Habits {
    /// The error for an alternative with no item, unless that is allowed.
    const NO_ITEM: Option<&str>;
    /// The advice for an arrow among the items, unless it is taken for a word.
    const STRAY_ARROW: Option<&str>;

    /// Whether the cursor's next token is a sign that stands for itself. It may also be refused.
    fn is_word(&self, cursor: &Cursor<'_>, token: Token) -> Result<bool, Refusal>;
}

/// Reads from the arrow that starts `tokens`. Gives the first fault, and keeps what is sound.
pub(crate) fn rule<H: Habits>(
    parser: &mut Parser<'_>,
    mut rule: Rule,
    tokens: &[Token],
    habits: &H,
) -> Result<(), Refusal> {
    let cursor = &mut Cursor::new(parser.text, tokens, 0);
    let (mut result, mut broken) = (Ok(()), Vec::new());
    while let Some(opener) = cursor.take() {
        let first = cursor.index;
        let read = alternative(cursor, opener, habits, 0).and_then(|read| match cursor.kind() {
            None | Some(Kind::Bar) => Ok(read),
            Some(_) => Err(not_an_item::<H>(cursor)),
        });
        match read {
            Ok(alternative) => rule.alternatives.push(alternative),
            Err(refusal) => {
                result = result.and(Err(refusal));
                skip_alternative(cursor, first);
                broken.push(&tokens[first..cursor.index]);
            }
        }
    }
    let weighed = normalize_weights(&mut rule.alternatives);
    let category = rule.category;
    parser.add(category, Statement::Rule(rule));
    for tokens in broken {
        parser.broken(Some(category), tokens);
    }
    result.and(weighed.map_err(Refusal::from))
}

fn skip_alternative(cursor: &mut Cursor<'_>, first: usize) {
    cursor.index = first;
    let mut depth = 0_usize;
    while let Some(kind) = cursor.kind() {
        match kind {
            Kind::Bar if depth == 0 => return,
            Kind::Arrow => depth = usize::MAX / 2,
            _ if closer_of(kind).is_some() => depth += 1,
            _ if is_closer(kind) => depth = depth.saturating_sub(1),
            _ => {}
        }
        cursor.take();
    }
}

fn closer_of(kind: Kind) -> Option<(Kind, char)> {
    match kind {
        Kind::OpenParen => Some((Kind::CloseParen, ')')),
        Kind::OpenBracket => Some((Kind::CloseBracket, ']')),
        Kind::OpenBrace => Some((Kind::CloseBrace, '}')),
        _ => None,
    }
}

fn is_closer(kind: Kind) -> bool {
    matches!(
        kind,
        Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace
    )
}

/// Reads up to a bar, a closing bracket or the rule's end. A weight is left as it was written.
fn alternative<H: Habits>(
    cursor: &mut Cursor<'_>,
    opener: Token,
    habits: &H,
    depth: usize,
) -> Result<Alternative, Refusal> {
    let mut alternative = Alternative::after(opener);
    if cursor.kind() == Some(Kind::Weight) {
        alternative.probability = Some(weight(cursor)?);
    }
    let first = cursor.index;
    let is_inside = |token: &Token| token.kind != Kind::Bar && !is_closer(token.kind);
    while let Some(token) = cursor.peek().filter(is_inside) {
        alternative.items.push(item(cursor, token, habits, depth)?);
        let start = alternative.written.map_or(token.start, |bytes| bytes.start);
        alternative.written = Some(start..cursor.previous.end);
    }
    let tokens = &cursor.tokens[first..cursor.index];
    alternative.has_tag = tokens.iter().any(|token| token.kind == Kind::Tag);
    if let Some(message) = H::NO_ITEM.filter(|_| alternative.items.is_empty()) {
        return Err(Error::at(cursor.previous, message).into());
    }
    Ok(alternative)
}

fn item<H: Habits>(
    cursor: &mut Cursor<'_>,
    token: Token,
    habits: &H,
    depth: usize,
) -> Result<Item, Refusal> {
    let is_bare_word = habits.is_word(cursor, token)?;
    let item = match token.kind {
        kind if closer_of(kind).is_some() => group(cursor, token, habits, depth)?,
        Kind::BareWord if token.text(cursor.text).starts_with(['“', '„', '‘']) => {
            let message = "Expected straight quotes, as in \"cat\", but this one is curly.";
            return Err(Error::at(token, message).into());
        }
        kind if is_bare_word
            || matches!(kind, Kind::Name | Kind::Word | Kind::BareWord | Kind::Empty) =>
        {
            cursor.take();
            let is_head = false;
            Item::Symbol { token, is_head }
        }
        _ => return Err(not_an_item::<H>(cursor)),
    };
    while cursor.take_if(Kind::Tag).is_some() {}
    let is_sign = |token: &Token| matches!(token.kind, Kind::Question | Kind::Star | Kind::Plus);
    let Some(sign) = cursor.peek().filter(is_sign) else {
        return Ok(item);
    };
    if habits.is_word(cursor, sign)? {
        return Ok(item);
    }
    cursor.take();
    while cursor.take_if(Kind::Tag).is_some() {}
    let (choices, is_optional, is_repeated) = match item {
        // Some BNF has `{A}+` for once or more.
        Item::Group { choices, .. } if token.kind == Kind::OpenBrace => (choices, false, false),
        Item::Group {
            choices,
            is_optional,
            is_repeated,
        } => (choices, is_optional, is_repeated),
        single => (vec![vec![single]], false, false),
    };
    Ok(Item::Group {
        choices,
        is_optional: is_optional || sign.kind != Kind::Plus,
        is_repeated: is_repeated || sign.kind != Kind::Question,
    })
}

fn group<H: Habits>(
    cursor: &mut Cursor<'_>,
    bracket: Token,
    habits: &H,
    depth: usize,
) -> Result<Item, Refusal> {
    let mut opener = cursor.take();
    let (mut alternatives, depth) = (Vec::new(), cursor.deeper(depth)?);
    while let Some(before) = opener {
        alternatives.push(alternative(cursor, before, habits, depth)?);
        opener = cursor.take_if(Kind::Bar);
    }
    if let Some((closer, shown)) = closer_of(bracket.kind)
        && cursor.take_if(closer).is_none()
    {
        let what = format!("`{shown}` to close `{}`", bracket.text(cursor.text));
        return Err(match cursor.peek() {
            Some(_) => cursor.expected(&what).into(),
            None => Error::at(bracket, format!("Expected {what}, but the rule ends.")).into(),
        });
    }
    normalize_weights(&mut alternatives)?;
    let is_weighted = alternatives.len() > 1 && alternatives[0].probability.is_some();
    Ok(Item::Group {
        choices: match is_weighted {
            true => vec![vec![Item::Weighted(alternatives)]],
            false => alternatives.into_iter().map(|one| one.items).collect(),
        },
        is_optional: bracket.kind != Kind::OpenParen,
        is_repeated: bracket.kind == Kind::OpenBrace,
    })
}

/// Turns the weights of sister alternatives into probabilities, or drops them if they are faulty.
fn normalize_weights(alternatives: &mut [Alternative]) -> Result<(), Error> {
    let weights = || alternatives.iter().filter_map(|one| one.probability);
    let Some(most) = weights().reduce(f64::max) else {
        return Ok(());
    };
    // Scaled first, so that the sum cannot overflow.
    let sum: f64 = weights().map(|weight| weight / most).sum();
    let error = |culprit: &Alternative, message: &str| Error {
        place: (culprit.written.clone()).unwrap_or(culprit.opener.start..culprit.opener.end),
        ..Error::at(culprit.opener, message)
    };
    let result = match alternatives.iter().find(|one| one.probability.is_none()) {
        Some(culprit) => Err(error(
            culprit,
            "Expected a weight such as `/1/` here: if one alternative has a weight, all must.",
        )),
        None if most == 0.0 => Err(error(
            &alternatives[0],
            "Expected at least one of these alternatives to have a weight above 0.",
        )),
        None => Ok(()),
    };
    for one in alternatives {
        let weight = one.probability.filter(|_| result.is_ok());
        one.probability = weight.map(|weight| weight / most / sum);
    }
    result
}

fn not_an_item<H: Habits>(cursor: &Cursor<'_>) -> Refusal {
    let token = cursor.peek().unwrap_or(cursor.previous);
    if let Some(error) = unclosed(token, cursor.text) {
        return error.into();
    }
    let found = token.text(cursor.text);
    let advice = match (token.kind, H::STRAY_ARROW) {
        (Kind::Weight, _) => "A weight goes at the start of its alternative.".to_owned(),
        (Kind::Tag, _) => "A tag goes after the item that it belongs to.".to_owned(),
        (Kind::Arrow, Some(advice)) => advice.to_owned(),
        _ if found == "/" => "A weight is written as `/2/`.".to_owned(),
        _ => format!("If it is a word, put it in quotes: \"{found}\"."),
    };
    let error = cursor.expected_with("a word or a rule name", &advice);
    error.into()
}

/// The error for a token that lacks its end.
pub(crate) fn unclosed(token: Token, text: &str) -> Option<Error> {
    let written = token.text(text);
    let (what, len) = match (token.kind, written.as_bytes()[0]) {
        (Kind::UnclosedWord, _) => ("a closing quote for this word".to_owned(), written.len()),
        (Kind::Unclosed, b'<') => (format!("`>` after {}", describe(written)), written.len()),
        (Kind::Unclosed, b'{') => ("`}` to close this tag".to_owned(), 1),
        (Kind::Unclosed, b'(') => ("`*)` to close this comment".to_owned(), 2),
        (Kind::Unclosed, _) => ("`*/` to close this comment".to_owned(), 2),
        _ => return None,
    };
    Some(Error {
        place: token.start..token.start + len as u32,
        ..Error::at(token, format!("Expected {what}."))
    })
}

/// A number as Java writes it, between slashes.
fn weight(cursor: &mut Cursor<'_>) -> Result<f64, Error> {
    let written = cursor.peek().map_or("", |token| token.text(cursor.text));
    let number = written.trim_matches('/').trim();
    let number = number.strip_suffix(['f', 'F', 'd', 'D']).unwrap_or(number);
    let weight = number.parse().ok();
    let weight = weight.filter(|weight: &f64| weight.is_finite() && weight.is_sign_positive());
    let weight = weight.ok_or_else(|| cursor.expected("a weight such as `/2/` or `/0.5/`"))?;
    cursor.take();
    Ok(weight)
}
