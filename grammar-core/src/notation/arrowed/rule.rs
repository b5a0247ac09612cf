//! Reads one alternative: its items, probability, marks and meaning.

use super::meaning;
use crate::base::spelling;
use crate::notation::syntax::cursor::{Cursor, Error, describe};
use crate::notation::syntax::{Alternative, Item, Kind, Token};

/// Where the family's notations differ within an alternative.
#[derive(Clone, Copy, Default)]
pub(super) struct Habits {
    pub last_probability_wins: bool,
    pub has_primes: bool,
}

impl Habits {
    /// Reads up to the next bar or the line's end.
    pub fn alternative(self, cursor: &mut Cursor, opener: Token) -> Result<Alternative, Error> {
        let mut alternative = Alternative::after(opener);
        while let Some(token) = cursor.peek() {
            match token.kind {
                Kind::Bar => break,
                Kind::Probability
                    if alternative.probability.is_some() && !self.last_probability_wins =>
                {
                    return Err(cursor.expected("`|` before another probability"));
                }
                Kind::Probability => alternative.probability = Some(probability(cursor, token)?),
                Kind::Mark => mark(cursor, token, &mut alternative)?,
                Kind::Semicolon => alternative.meaning = meaning::parse(cursor)?,
                _ => {
                    alternative.items.push(self.item(cursor, 0)?);
                    let start = alternative.written.map_or(token.start, |bytes| bytes.start);
                    alternative.written = Some(start..cursor.end);
                }
            }
        }
        Ok(alternative)
    }

    fn item(self, cursor: &mut Cursor, depth: usize) -> Result<Item, Error> {
        let (choices, in_parentheses) = match cursor.kind() {
            Some(Kind::OpenParen) => (self.choices(cursor, Kind::CloseParen, depth)?, true),
            Some(Kind::OpenBrace) => (self.choices(cursor, Kind::CloseBrace, depth)?, false),
            _ => {
                let symbol = self.symbol(cursor)?;
                if !matches!(
                    cursor.kind(),
                    Some(Kind::Question | Kind::Star | Kind::Plus)
                ) {
                    return Ok(symbol);
                }
                (vec![vec![symbol]], false)
            }
        };
        let (is_optional, is_repeated) = match suffix(cursor)? {
            Some(Kind::Question) => (true, false),
            Some(Kind::Star) => (true, true),
            Some(_) => (false, true),
            None => (in_parentheses, false),
        };
        Ok(Item::Group {
            choices,
            is_optional,
            is_repeated,
        })
    }

    fn symbol(self, cursor: &mut Cursor) -> Result<Item, Error> {
        let is_head = cursor.take_if(Kind::Caret).is_some();
        match cursor.peek() {
            Some(token) if matches!(token.kind, Kind::Name | Kind::Word | Kind::CurlyWord) => {
                cursor.take();
                Ok(Item::Symbol { token, is_head })
            }
            _ if is_head => Err(cursor.expected("the head daughter after `^`")),
            Some(token) if token.kind == Kind::Empty => {
                cursor.take();
                Ok(Item::Symbol { token, is_head })
            }
            Some(token) if token.kind == Kind::UnclosedWord => {
                Err(self.unclosed_word(cursor, token))
            }
            _ => Err(not_an_item(cursor)),
        }
    }

    /// Reads from an opening bracket through its `closer`.
    fn choices(
        self,
        cursor: &mut Cursor,
        closer: Kind,
        depth: usize,
    ) -> Result<Vec<Vec<Item>>, Error> {
        cursor.take();
        let (opener, depth) = (cursor.previous, cursor.deeper(depth)?);
        if cursor.kind() == Some(closer) {
            return Err(not_an_item(cursor));
        }
        let (mut choices, mut items) = (Vec::new(), Vec::new());
        while cursor.take_if(closer).is_none() {
            match cursor.kind() {
                Some(Kind::Comma) if closer == Kind::CloseBrace => {
                    cursor.take();
                    choices.push(std::mem::take(&mut items));
                }
                None
                | Some(Kind::Bar | Kind::Comma | Kind::CloseParen | Kind::CloseBrace)
                | Some(Kind::Probability | Kind::Mark | Kind::Semicolon) => {
                    return Err(unclosed_group(cursor, opener));
                }
                Some(_) => items.push(self.item(cursor, depth)?),
            }
        }
        choices.push(items);
        Ok(choices)
    }

    fn unclosed_word(self, cursor: &Cursor, token: Token) -> Error {
        let text = token.text(cursor.text);
        let follows_name = cursor.previous.kind == Kind::Name && cursor.previous.end == token.start;
        let advice = if !text.starts_with(['\'', '"']) || text.contains(['’', '”']) {
            " Use straight quotes, ' or \", at both ends."
        } else if follows_name && !self.has_primes {
            " In an NLTK file a quote always opens a word, so a name cannot have a prime. \
         A word with an apostrophe goes in double quotes."
        } else {
            ""
        };
        let message = format!("Expected a closing quote for this word, but the line ends.{advice}");
        Error::at(token, message)
    }
}

fn suffix(cursor: &mut Cursor) -> Result<Option<Kind>, Error> {
    let is_suffix = |token: &Token| matches!(token.kind, Kind::Question | Kind::Star | Kind::Plus);
    let Some(sign) = cursor.peek().filter(is_suffix) else {
        return Ok(None);
    };
    let item_end = cursor.previous.end;
    cursor.take();
    // In `E -> E + T` the sign is surely meant as a word.
    let is_between_items = cursor.peek().is_some_and(|next| {
        next.start > sign.end && matches!(next.kind, Kind::Name | Kind::Word | Kind::OpenParen)
    });
    if sign.start > item_end && is_between_items {
        let text = sign.text(cursor.text);
        let message = format!(
            "Expected `{text}` to touch the item that it applies to, as in `A{text}`. \
             If it is a word, put it in quotes: '{text}'."
        );
        return Err(Error::at(sign, message));
    }
    Ok(Some(sign.kind))
}

fn probability(cursor: &mut Cursor, token: Token) -> Result<f64, Error> {
    let text = token.text(cursor.text);
    let number = text[1..text.len() - 1].trim_matches(spelling::is_space);
    let is_unsigned = number.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    if let Some(value) = number
        .parse()
        .ok()
        .filter(|p: &f64| is_unsigned && p.is_finite())
    {
        cursor.take();
        return Ok(value);
    }
    let advice = if number.contains(['=', '+']) {
        "For a grammar with features, end the file's name in .fcfg."
    } else if number.starts_with(|c: char| c.is_alphabetic() || c == '\'' || c == '"') {
        "An optional item goes in parentheses, as in `(A)`."
    } else {
        ""
    };
    Err(cursor.expected_with("a probability such as `[0.5]`", advice))
}

fn mark(cursor: &mut Cursor, token: Token, alternative: &mut Alternative) -> Result<(), Error> {
    match token.text(cursor.text) {
        "@prefix" | "@postfix" if alternative.affix_mark.is_some() => {
            return Err(cursor.expected("only one `@prefix` or `@postfix` on an alternative"));
        }
        "@prefix" | "@postfix" => alternative.affix_mark = cursor.take(),
        "@allow" => {
            cursor.take();
            cursor.expect(Kind::OpenParen, "`(` after `@allow`")?;
            loop {
                let code = cursor.expect(Kind::Name, "a diagnostic code such as `ambiguous`")?;
                alternative.allowed.push(code);
                if cursor.take_if(Kind::Comma).is_none() {
                    break;
                }
            }
            cursor.expect(Kind::CloseParen, "`,` or `)` after the code")?;
        }
        _ => return Err(cursor.expected("`@prefix`, `@postfix` or `@allow(…)`")),
    }
    Ok(())
}

fn not_an_item(cursor: &Cursor) -> Error {
    let found = cursor.peek().map_or("", |token| token.text(cursor.text));
    let advice = match cursor.kind() {
        Some(Kind::Arrow) => "Each rule needs a line of its own.".to_owned(),
        Some(Kind::Comma) => "Alternatives are separated by `|`, as in 'boy' | 'girl'.".to_owned(),
        Some(Kind::Backslash) => "To continue a rule, `\\` must end its line.".to_owned(),
        Some(Kind::Dot)
            if cursor
                .previous
                .text(cursor.text)
                .bytes()
                .all(|b| b.is_ascii_digit()) =>
        {
            "A probability goes in square brackets, as in `[0.5]`.".to_owned()
        }
        _ if found == "[" => "A probability is written as `[0.5]`.".to_owned(),
        _ if found == "`" => "A word goes in straight quotes, as in 'cat'.".to_owned(),
        _ if found == "∅" => "For the empty alternative, write nothing.".to_owned(),
        _ if describe(found).starts_with('`') => {
            format!("If it is a word, put it in quotes: '{found}'.")
        }
        _ => "Delete it.".to_owned(),
    };
    cursor.expected_with("a category or a quoted word", &advice)
}

fn unclosed_group(cursor: &Cursor, opener: Token) -> Error {
    let what = match opener.kind {
        Kind::OpenParen => "`)` to close `(`",
        _ => "`}` to close `{`",
    };
    let advice = match cursor.kind() {
        Some(Kind::Bar | Kind::Comma) => "A choice inside a rule is written `{A, B}`.",
        _ => "",
    };
    let mut error = cursor.expected_with(what, advice);
    if cursor.peek().is_none() {
        error.place = opener.start..opener.end;
    }
    error
}
