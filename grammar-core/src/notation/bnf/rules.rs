//! Reads BNF. It has no standard, so a sign that could be either a word or notation is refused.

use rustc_hash::FxHashMap;

use crate::base::spelling;
use crate::notation::bracketed::expansion::{self, Habits};
use crate::notation::bracketed::{Parser, Refusal};
use crate::notation::syntax::cursor::{Cursor, Error, describe};
use crate::notation::syntax::{Kind, Rule, Statement, Token};

/// Arrows of other notations, which would otherwise pass for words of the rule above.
const OTHER_ARROWS: [&str; 7] = [":=", "::", ":", "=", "->", "→", "=>"];

/// How a file writes its words.
struct Style {
    first_bare_word: Option<Token>,
    has_quoted_words: bool,
}

pub(super) fn parse(parser: &mut Parser<'_>) {
    let body = &parser.directives(None);
    let rules = rules(body, parser.text);
    let right_sides = || {
        let sound = rules.iter().filter(|tokens| has_head(tokens));
        sound.flat_map(|tokens| &tokens[2..]).copied()
    };
    let style = Style {
        first_bare_word: right_sides().find(|token| token.kind == Kind::BareWord),
        has_quoted_words: right_sides().any(|token| token.kind == Kind::Word),
    };
    for tokens in rules {
        if let Err(refusal) = rule(parser, tokens, &style) {
            parser.refuse(refusal);
        }
    }
    refuse_clashing_names(parser, body);
}

fn has_head(tokens: &[Token]) -> bool {
    matches!(tokens, [name, arrow, ..] if name.kind == Kind::Name && arrow.kind == Kind::Arrow)
}

/// A rule runs up to the next line that starts with something and an arrow.
fn rules<'a>(body: &'a [Token], text: &str) -> Vec<&'a [Token]> {
    let gap = |index: usize| &text[body[index - 1].end as usize..body[index].start as usize];
    let starts_rule = |&index: &usize| {
        let (first, second) = (body[index], body.get(index + 1));
        let has_arrow = second.is_some_and(|second| {
            let is_other = OTHER_ARROWS.contains(&second.text(text));
            second.kind == Kind::Arrow || (is_other && first.kind == Kind::Name)
        });
        let follows_opener = matches!(body[index - 1].kind, Kind::Bar | Kind::Arrow);
        let is_own_arrow = second.is_some_and(|second| second.kind == Kind::Arrow);
        let is_at_margin = gap(index).ends_with(['\n', '\r']);
        let starts_line = gap(index).contains(['\n', '\r']);
        let follows_semicolon = body[index - 1].kind == Kind::Semicolon;
        (is_own_arrow && (starts_line || follows_semicolon))
            || (has_arrow && is_at_margin)
            // After a blank line, a name at the margin is a rule that still lacks its arrow.
            || (first.kind == Kind::Name
                && is_at_margin
                && !follows_opener
                && gap(index).lines().count() > 1)
    };
    let mut bounds = vec![0];
    bounds.extend((1..body.len()).filter(starts_rule));
    bounds.extend((!body.is_empty()).then_some(body.len()));
    let rules = bounds.windows(2).map(|pair| &body[pair[0]..pair[1]]);
    rules.collect()
}

fn rule(parser: &mut Parser<'_>, tokens: &[Token], style: &Style) -> Result<(), Refusal> {
    let (text, category) = (parser.text, tokens[0]);
    let rule = Rule {
        category,
        is_public: false,
        alternatives: Vec::new(),
    };
    if has_head(tokens) {
        let last = tokens[tokens.len() - 1];
        let is_ended = last.kind == Kind::Semicolon && style.first_bare_word.is_none();
        let right_side = &tokens[1..tokens.len() - usize::from(is_ended)];
        expansion::rule(parser, rule, right_side, style)?;
        return style.check_comments(parser, tokens);
    }
    let cursor = &mut Cursor::new(text, tokens, 0);
    let name = describe(category.text(text));
    if cursor.take_if(Kind::Name).is_some() {
        parser.add(category, Statement::Rule(rule));
        parser.broken(Some(category), &tokens[1..]);
        return Err(cursor.expected(&format!("`::=` after {name}")).into());
    }
    parser.broken(None, tokens);
    let has_arrow = tokens.get(1).is_some_and(|next| next.kind == Kind::Arrow);
    if has_arrow && category.kind == Kind::BareWord {
        let message = format!(
            "Names without angle brackets are not read. Put {name} in them wherever it occurs."
        );
        return Err(Refusal::Unsupported(Error::at(category, message)));
    }
    let error = expansion::unclosed(category, text)
        .unwrap_or_else(|| cursor.expected("a rule such as `<name> ::= \"word\"`"));
    Err(error.into())
}

/// `<noun phrase>` and `<noun_phrase>` would become one category.
fn refuse_clashing_names(parser: &mut Parser<'_>, body: &[Token]) {
    let mut spellings = FxHashMap::default();
    for &token in body.iter().filter(|token| token.kind == Kind::Name) {
        let written = spelling::name(spelling::unbracket(token.text(parser.text)));
        let spaced = written.split_whitespace().collect::<Vec<_>>().join(" ");
        let first = spellings.entry(spelling::label(&spaced));
        let first = first.or_insert_with(|| Some(spaced.clone()));
        if let Some(other) = first.take_if(|first| *first != spaced) {
            let message = format!(
                "<{spaced}> and <{other}> are read as one category. Rename one if they differ."
            );
            parser.refuse(Refusal::Unsupported(Error::at(token, message)));
        }
    }
}

impl Style {
    fn is_all_bare(&self) -> bool {
        self.first_bare_word.is_some() && !self.has_quoted_words
    }

    /// Where no word has quotes, a `#` after an item may well be one.
    fn check_comments(&self, parser: &Parser<'_>, rule: &[Token]) -> Result<(), Refusal> {
        for item in rule.iter().filter(|_| self.is_all_bare()) {
            let after = (parser.tokens).partition_point(|token| token.start < item.end);
            let mut after = parser.tokens[after..].iter();
            if let Some(&next) = after.find(|token| token.kind != Kind::Space)
                && next.kind == Kind::Comment
                && next.text(parser.text).starts_with('#')
            {
                let message = "This is read as a comment, but `#` could be a word, since no word \
                               here has quotes. Write \"#\" for the word, or `//` for a comment.";
                return Err(Refusal::Unsupported(Error::at(next, message)));
            }
        }
        Ok(())
    }
}

impl Habits for Style {
    const NO_ITEM: Option<&str> = None;
    const STRAY_ARROW: Option<&str> = Some("Each rule starts on a line of its own.");

    fn is_word(&self, cursor: &Cursor<'_>, token: Token) -> Result<bool, Refusal> {
        let text = token.text(cursor.text);
        let refuse = |message| Err(Refusal::Unsupported(Error::at(token, message)));
        let next = cursor.tokens.get(cursor.index + 1);
        let follows_item = cursor.previous.end == token.start;
        let precedes_item = next.is_some_and(|next| {
            next.start == token.end && matches!(next.kind, Kind::Name | Kind::Word)
        });
        let is_between_items = follows_item && next.is_some_and(|next| next.start == token.end);
        let is_notation = match token.kind {
            Kind::BareWord
                if text.contains("..") || text == "…" || (text == "-" && is_between_items) =>
            {
                return refuse(format!(
                    "Ranges are not read. List each word, or write \"{text}\" if this is one."
                ));
            }
            Kind::BareWord if text == "," && self.has_quoted_words => {
                let message = "Commas between items are not read. Remove this one, or write \",\" \
                               if it is a word.";
                return refuse(message.to_owned());
            }
            Kind::Semicolon if self.is_all_bare() => return Ok(true),
            Kind::Semicolon => false,
            Kind::Question | Kind::Star | Kind::Plus if !follows_item && self.is_all_bare() => {
                return Ok(true);
            }
            Kind::Question | Kind::Star | Kind::Plus => follows_item && !precedes_item,
            Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace => true,
            _ => return Ok(false),
        };
        let quote = format!("If it is a word, write \"{text}\".");
        match self.first_bare_word {
            None if is_notation => Ok(false),
            Some(bare) if is_notation => refuse(format!(
                "`{text}` could be a word or notation, since this file has words without quotes, \
                 such as {}. Ranges are not read. {quote} Otherwise put every word in quotes.",
                describe(bare.text(cursor.text))
            )),
            _ if token.kind == Kind::Semicolon => refuse(format!(
                "`;` could be a word, the rule's end or a comment. {quote} \
                 A comment after a rule starts with `#`."
            )),
            _ => refuse(format!(
                "`{text}` could be a word or notation. {quote} Otherwise let it touch only the \
                 item before it, as in `<item>{text}`."
            )),
        }
    }
}
