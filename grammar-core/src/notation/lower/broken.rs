//! Notes what unreadable text seems to define and use, so that it causes only its own diagnostic.

use super::lowering::Lowering;
use crate::base::spelling;
use crate::model::CategoryId;
use crate::notation::RuleEnd;
use crate::notation::syntax::{Kind, Token};

impl Lowering<'_> {
    pub(super) fn broken(&mut self, category: Option<Token>, tokens: &[Token]) {
        let category = category.map(|token| self.guessed_category(token));
        let mut defined = Vec::from_iter(category);
        let mut uses = Vec::new();
        let (mut follows_name, errors) = (false, self.map.errors.len());
        for &token in tokens
            .iter()
            .filter(|token| !token.kind.is_trivia() && !token.kind.is_part_of_category())
        {
            match token.kind {
                Kind::Name => uses.push(self.guessed_category(token)),
                Kind::Arrow if follows_name => defined.extend(uses.last()),
                Kind::Word | Kind::UnclosedWord | Kind::Unclosed
                    if self.conventions.brackets_names =>
                {
                    let names = names_within(token, self.text);
                    uses.extend(names.map(|name| self.guessed_category(name)));
                }
                // A stray quote or bracket may have swallowed names.
                Kind::Word | Kind::UnclosedWord | Kind::Probability => {
                    let names = spelling::names_within(token.text(self.text));
                    uses.extend(names.map(|name| self.category_named(name)));
                }
                Kind::BrokenFeatures => {
                    let pieces = token.text(self.text).split(['/', '<', '>', '\'']);
                    let names = pieces.flat_map(spelling::names_within);
                    uses.extend(names.map(|name| self.category_named(name)));
                }
                _ => {}
            }
            follows_name = token.kind == Kind::Name;
        }
        // These names are only guesses, so they get no complaints of their own.
        self.map.errors.truncate(errors);
        if let Some(opening) = tokens.first().filter(|token| token.kind == Kind::Directive) {
            let opening = opening.text(self.text);
            self.declared.has_broken_import |= opening.ends_with("import");
            if opening.ends_with("extern") {
                defined.extend(&uses);
            }
        }
        if let (Some(category), None) = (category, self.declared.first_category) {
            self.early_lines.push((category, uses.clone()));
        }
        if self.conventions.rule_end != RuleEnd::Line {
            // An open comment may have swallowed whole rules.
            self.declared.has_broken_import |= tokens.iter().any(|token| {
                token.kind == Kind::Unclosed && token.text(self.text).contains(['\n', '\r'])
            });
            self.declared.has_broken_import |=
                (tokens.first()).is_some_and(|token| token.text(self.text) == "import");
        }
        for category in defined {
            self.grammar.categories[category].is_incomplete = true;
        }
        self.grammar.unread_uses.append(&mut uses);
    }

    fn guessed_category(&mut self, token: Token) -> CategoryId {
        let category = self.category(token);
        self.map
            .broken_mentions
            .push((category, token.span(self.file)));
        category
    }

    /// A broken line above the first rule is itself a rule, not a title, if it uses a category.
    pub(super) fn broken_first_rule(&self) -> Option<CategoryId> {
        let is_defined = |&id: &CategoryId| !self.grammar.categories[id].productions.is_empty();
        let mut lines = self.early_lines.iter();
        let first_rule = lines.find(|(_, uses)| uses.iter().any(is_defined));
        first_rule.map(|&(category, _)| category)
    }
}

/// What follows each `<` in a token that may have swallowed names.
fn names_within(token: Token, text: &str) -> impl Iterator<Item = Token> {
    let written = token.text(text);
    written.match_indices('<').filter_map(move |(at, _)| {
        let name = written[at + 1..].split(['<', '>', '"']).next()?.trim_end();
        let start = token.start as usize + at + 1;
        (!name.is_empty()).then(|| Token::new(Kind::Name, start, start + name.len()))
    })
}
