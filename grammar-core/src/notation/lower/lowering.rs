//! Adds one file's statements to the grammar.

use std::ops::Range;

use super::directives::Declared;
use crate::base::source::{FileId, Span};
use crate::base::spelling;
use crate::model::{CategoryId, Grammar};
use crate::notation::syntax::{Statement, Token, Tree};
use crate::notation::{Conventions, ReadError, ReadErrorKind, SourceMap};

/// Says which category a name stands for, where each file has names of its own.
pub(crate) trait Scope {
    fn resolve(
        &mut self,
        written: &str,
        span: Span,
        grammar: &mut Grammar,
        errors: &mut Vec<ReadError>,
    ) -> CategoryId;

    /// The category that matches nothing and is no fault.
    fn void(&mut self, grammar: &mut Grammar) -> CategoryId;
}

pub(super) struct Lowering<'a> {
    pub grammar: &'a mut Grammar,
    pub map: &'a mut SourceMap,
    pub file: FileId,
    pub text: &'a str,
    pub conventions: &'static Conventions,
    pub scope: Option<&'a mut dyn Scope>,
    pub declared: Declared,
    /// What each broken line above the first rule seems to define and use.
    pub early_lines: Vec<(CategoryId, Vec<CategoryId>)>,
}

impl<'a> Lowering<'a> {
    pub fn new(
        grammar: &'a mut Grammar,
        map: &'a mut SourceMap,
        file: FileId,
        text: &'a str,
        conventions: &'static Conventions,
    ) -> Self {
        Self {
            grammar,
            map,
            file,
            text,
            conventions,
            scope: None,
            declared: Declared {
                file: Some(file),
                ..Declared::default()
            },
            early_lines: Vec::new(),
        }
    }

    pub fn statements(&mut self, tree: &Tree) {
        for statement in &tree.statements {
            self.map.declares_start |= self.file == FileId::MAIN && statement.names_start();
            match statement {
                Statement::Rule(rule) => self.rule(rule),
                Statement::Directive(directive) => self.directive(directive),
                Statement::GrammarName(_) | Statement::Import(_) => {}
                Statement::Broken { category, tokens } => {
                    self.broken(*category, &tree.tokens[tokens.clone()]);
                }
            }
        }
    }

    pub fn finish(mut self) -> Declared {
        self.declared.first_category = self.broken_first_rule().or(self.declared.first_category);
        self.declared
    }

    pub fn category(&mut self, token: Token) -> CategoryId {
        let written = token.text(self.text);
        match &mut self.scope {
            Some(scope) => scope.resolve(
                written,
                token.span(self.file),
                self.grammar,
                &mut self.map.errors,
            ),
            None if self.conventions.brackets_names => {
                self.category_named(&spelling::label(spelling::unbracket(written)))
            }
            None => self.category_named(written),
        }
    }

    pub fn category_named(&mut self, written: &str) -> CategoryId {
        self.grammar.category_named(&spelling::name(written))
    }

    pub fn span(&self, bytes: &Range<u32>) -> Span {
        Span {
            file: self.file,
            start: bytes.start,
            end: bytes.end,
        }
    }

    pub fn error(&mut self, token: Token, kind: ReadErrorKind) {
        let span = token.span(self.file);
        self.map.errors.push(ReadError { span, kind });
    }
}
