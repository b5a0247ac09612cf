//! Reads JSGF's declarations and the left sides of its rules.

use rustc_hash::FxHashSet;

use super::{Jsgf, header};
use crate::base::spelling::{self, is_space};
use crate::notation::bracketed::expansion::{self, Habits};
use crate::notation::bracketed::{Parser, Refusal};
use crate::notation::syntax::cursor::{Cursor, Error, describe};
use crate::notation::syntax::{Kind, Rule, Statement, Token};

pub(super) fn parse(parser: &mut Parser<'_>) {
    let body = parser.directives(Some(
        "`%import` is not read in JSGF. Write `import <grammar.*>;`.",
    ));
    let mut body = &body[..];
    let Some(&first) = body.first() else {
        return;
    };
    let errors = parser.errors.len();
    let mut seen = Seen::default();
    while !body.is_empty() {
        let tokens;
        (tokens, body) = body.split_at(statement_len(body, parser.text));
        if let Err(refusal) = statement(parser, tokens, &mut seen) {
            parser.refuse(refusal);
        }
    }
    // A broken statement near the top may be the missing one.
    let is_top_broken = (parser.errors.get(errors))
        .is_some_and(|fault| seen.first_rule.is_none_or(|rule| fault.span.start < rule));
    let message = match (first.kind == Kind::Header, seen.has_name) {
        _ if is_top_broken => return,
        (true, true) => return,
        (true, false) => "Expected the grammar's name after the header, as in `grammar orders;`.",
        (false, true) => "Expected the header `#JSGF V1.0;` before this.",
        (false, false) => {
            "Expected `#JSGF V1.0;` and a name, as in `grammar orders;`, before this."
        }
    };
    parser.refuse(Error::at(first, message));
}

#[derive(Default)]
struct Seen {
    has_name: bool,
    first_rule: Option<u32>,
    rules: FxHashSet<String>,
}

/// A statement ends with its semicolon, or else where the next one plainly starts.
fn statement_len(body: &[Token], text: &str) -> usize {
    let kind = |index: usize| body.get(index).map(|token| token.kind);
    let is_public = |index: usize| body[index].text(text) == "public";
    let is_head = |index| {
        matches!(kind(index), Some(Kind::Name | Kind::Empty))
            && kind(index + 1) == Some(Kind::Arrow)
    };
    let ends_before = |&index: &usize| {
        let starts_line = || {
            let gap = body[index - 1].end as usize..body[index].start as usize;
            text[gap].contains(['\n', '\r'])
        };
        kind(index - 1) == Some(Kind::Semicolon)
            || (is_head(index) && !is_public(index - 1) && (index > 1 || starts_line()))
            || (is_public(index) && is_head(index + 1))
            || (is_declaration(body[0], text) && starts_line() && is_declaration(body[index], text))
    };
    (1..body.len()).find(ends_before).unwrap_or(body.len())
}

fn is_declaration(token: Token, text: &str) -> bool {
    token.kind == Kind::Header || matches!(token.text(text), "grammar" | "import")
}

fn statement(parser: &mut Parser<'_>, tokens: &[Token], seen: &mut Seen) -> Result<(), Refusal> {
    let (text, first, last) = (parser.text, tokens[0], tokens[tokens.len() - 1]);
    let is_ended = last.kind == Kind::Semicolon;
    let tokens = &tokens[..tokens.len() - usize::from(is_ended)];
    if tokens.is_empty() {
        return Err(Error::at(last, "Expected a rule before this `;`.").into());
    }
    let cursor = &mut Cursor::new(text, tokens, 0);
    if is_declaration(first, text) {
        let result = declaration(parser, cursor, seen);
        if result.is_err() {
            parser.broken(None, tokens);
        }
        result?;
        if cursor.peek().is_some() {
            parser.broken(None, &tokens[cursor.index..]);
            return Err(cursor.expected("`;`").into());
        }
    } else {
        rule(parser, cursor, seen)?;
    }
    match is_ended {
        true => Ok(()),
        false => Err(Error::at(last, "Expected `;` after this.").into()),
    }
}

fn declaration(
    parser: &mut Parser<'_>,
    cursor: &mut Cursor<'_>,
    seen: &mut Seen,
) -> Result<(), Refusal> {
    cursor.take();
    let (text, keyword) = (cursor.text, cursor.previous);
    match keyword.text(text) {
        "grammar" if std::mem::replace(&mut seen.has_name, true) => {
            return Err(Error::at(keyword, "Expected a rule: a file holds one grammar.").into());
        }
        "grammar" => {
            let name = cursor.expect(Kind::BareWord, "the grammar's name")?;
            parser.add(keyword, Statement::GrammarName(name));
        }
        "import" => {
            let what = "`<grammar.rule>` or `<grammar.*>`";
            let is_qualified = |token: &Token| {
                let name = spelling::unbracket(token.text(text));
                token.kind == Kind::Name
                    && name.contains('.')
                    && is_name(name.strip_suffix(".*").unwrap_or(name))
            };
            let name = cursor.peek().filter(is_qualified);
            let name = name.ok_or_else(|| cursor.expected(what))?;
            cursor.take();
            parser.add(keyword, Statement::Import(name));
        }
        _ => header::check(keyword, text)?,
    }
    Ok(())
}

fn rule(parser: &mut Parser<'_>, cursor: &mut Cursor<'_>, seen: &mut Seen) -> Result<(), Refusal> {
    let (text, tokens) = (cursor.text, cursor.tokens);
    let is_public = tokens[0].text(text) == "public" && cursor.take().is_some();
    let category = match left_side(cursor) {
        Ok(category) => category,
        Err(error) => {
            parser.broken(None, tokens);
            return Err(error.into());
        }
    };
    seen.first_rule.get_or_insert(tokens[0].start);
    let rule = Rule {
        category,
        is_public,
        alternatives: Vec::new(),
    };
    let name = describe(category.text(text));
    if cursor.kind() != Some(Kind::Arrow) {
        parser.add(category, Statement::Rule(rule));
        parser.broken(Some(category), &tokens[cursor.index..]);
        return Err(cursor.expected(&format!("`=` after {name}")).into());
    }
    let is_new = seen.rules.insert(spelling::nfc(category.text(text)).into());
    expansion::rule(parser, rule, &tokens[cursor.index..], &Jsgf)?;
    let message = format!(
        "Expected a new name, but {name} already has a rule. Join their alternatives with `|`."
    );
    match is_new {
        true => Ok(()),
        false => Err(Error::at(category, message).into()),
    }
}

fn left_side(cursor: &mut Cursor<'_>) -> Result<Token, Error> {
    let token = cursor.peek().unwrap_or(cursor.previous);
    let advice = match token.text(cursor.text) {
        "<NULL>" | "<VOID>" => "This name is reserved, so choose another.",
        "private" => "A rule is private unless it is marked `public`.",
        text if text.starts_with('#') => "A comment starts with `//`.",
        text if token.kind == Kind::Name && text.contains('.') => {
            "A rule is defined by its simple name, with no dot."
        }
        _ if token.kind == Kind::Name => {
            cursor.take();
            return check_item(token, cursor.text).map(|()| token);
        }
        _ => "",
    };
    Err(expansion::unclosed(token, cursor.text)
        .unwrap_or_else(|| cursor.expected_with("a rule such as `<name> = word;`", advice)))
}

fn is_name(name: &str) -> bool {
    !name.contains(|c| is_space(c) || c == '*') && name.split('.').all(|part| !part.is_empty())
}

impl Habits for Jsgf {
    const NO_ITEM: Option<&str> = Some(
        "Expected a word or a rule name after this. For an empty alternative, write `<NULL>`.",
    );
    const STRAY_ARROW: Option<&str> = None;

    fn is_word(&self, cursor: &Cursor<'_>, token: Token) -> Result<bool, Refusal> {
        check_item(token, cursor.text)?;
        Ok(false)
    }
}

fn check_item(token: Token, text: &str) -> Result<(), Error> {
    let written = token.text(text);
    if token.kind != Kind::Name || is_name(spelling::unbracket(written)) {
        return Ok(());
    }
    let message = format!(
        "Expected a rule name such as `<city>` or `<places.city>`, with no space or `*`, \
         but found {}.",
        describe(written)
    );
    Err(Error::at(token, message))
}
