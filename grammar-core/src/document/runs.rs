//! Where each category's rules follow one another in a file.

use crate::base::source::{FileId, Span};
use crate::document::Document;
use crate::document::mentions::left_side;
use crate::model::CategoryId;
use crate::notation::RuleEnd;
use crate::notation::syntax::{Kind, Statement, Token};

#[derive(Debug)]
pub(crate) struct Run {
    pub category: CategoryId,
    pub left_side: Span,
    pub end: u32,
}

impl Document {
    pub(crate) fn runs(&self, file: FileId) -> &[Run] {
        let find_all = || {
            self.map
                .sources
                .ids()
                .map(|file| self.find_runs(file))
                .collect()
        };
        &self.runs.get_or_init(find_all)[file]
    }

    fn find_runs(&self, file: FileId) -> Vec<Run> {
        let mentions = self.mentions();
        let tree = self.map.tree(file);
        let mut runs: Vec<Run> = Vec::new();
        for statement in &tree.statements {
            let Some(name) = left_side(statement) else {
                continue;
            };
            let Some(mention) = mentions.mention_at(file, name.start as usize) else {
                continue;
            };
            let end = match statement {
                Statement::Rule(rule) => rule.alternatives.last().map(|last| {
                    (last.written.as_ref()).map_or(last.opener.end, |written| written.end)
                }),
                Statement::Broken { tokens, .. } => (tree.tokens[tokens.clone()].iter())
                    .rfind(|token| !token.kind.is_trivia())
                    .map(|token| token.end),
                _ => None,
            };
            let end = end.unwrap_or(name.end).max(name.end);
            match runs
                .last_mut()
                .filter(|run| run.category == mention.category)
            {
                Some(run) => run.end = run.end.max(end),
                None => runs.push(Run {
                    category: mention.category,
                    left_side: name.span(file),
                    end,
                }),
            }
        }
        let spans_lines = self.map.conventions(file).rule_end != RuleEnd::Line;
        for run in &mut runs {
            run.end = end_of_rule(&tree.tokens, run.end, spans_lines);
        }
        runs
    }
}

/// Takes in what follows a rule's last item: its marks and meaning, or its semicolon.
fn end_of_rule(tokens: &[Token], end: u32, spans_lines: bool) -> u32 {
    let after = tokens[tokens.partition_point(|token| token.start < end)..].iter();
    let rest = after.take_while(|token| match spans_lines {
        true => token.kind.is_trivia() || token.kind == Kind::Semicolon,
        false => token.kind != Kind::LineEnd,
    });
    let last = rest.filter(|token| !token.kind.is_trivia()).last();
    last.map_or(end, |token| token.end)
}
