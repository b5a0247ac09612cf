//! Finds, replaces and removes the text of alternatives.

use std::ops::Range;

use super::File;
use crate::base::edit::Edit;
use crate::notation::syntax::{Kind, Token};
use crate::notation::{Origin, RuleEnd, Weights};

impl File<'_> {
    /// An alternative's tokens, with its weight, probability, marks and meaning.
    pub fn alternative(&self, origin: &Origin) -> &[Token] {
        let start = origin.opener.end;
        if self.conventions.rule_end != RuleEnd::Line {
            return self.body_in(start..origin.span.end);
        }
        let mut after = self.tokens_from(start).iter();
        let end = after.find(|token| matches!(token.kind, Kind::Bar | Kind::LineEnd));
        self.body_in(start..end.map_or(self.text.len() as u32, |token| token.start))
    }

    /// The bytes of [`Self::alternative`].
    pub fn extent(&self, origin: &Origin) -> Range<u32> {
        let (tokens, start) = (self.alternative(origin), origin.opener.end);
        (tokens.first().zip(tokens.last()))
            .map_or(start..start, |(first, last)| first.start..last.end)
    }

    /// The probability or weight that counts for an alternative.
    pub fn weight(&self, origin: &Origin) -> Option<Token> {
        let tokens = self.alternative(origin);
        let weight = tokens.first().filter(|token| token.kind == Kind::Weight);
        let probability = || tokens.iter().rfind(|token| token.kind == Kind::Probability);
        weight.or_else(probability).copied()
    }

    /// A probability or weight to so many significant digits, with no exponent, which NLTK refuses.
    pub fn weight_text(&self, value: f64, digits: usize) -> String {
        let value = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
        match self.conventions.weights {
            Weights::Relative => format!("/{value}/"),
            _ if value.fract() == 0.0 => format!("[{value:.1}]"),
            _ => format!("[{value}]"),
        }
    }

    pub fn set_weight(&self, origin: &Origin, value: f64, digits: usize) -> Edit {
        let text = self.weight_text(value, digits);
        match self.weight(origin) {
            Some(old) => self.replace(old.start..old.end, text),
            None => self.insert(origin.span.end, format!(" {text}")),
        }
    }

    pub fn set_alternative(&self, origin: &Origin, text: &str) -> Edit {
        let extent = self.extent(origin);
        let space = if extent.is_empty() { " " } else { "" };
        self.replace(extent, format!("{space}{text}"))
    }

    /// Removes the marked ones of a category's productions, which are in file order.
    pub fn remove(&self, origins: &[(&Origin, bool)]) -> Vec<Edit> {
        let (mut edits, mut cuts) = (Vec::new(), Vec::new());
        for rule in origins.chunk_by(|one, other| one.0.category_span == other.0.category_span) {
            let ((first, is_first_removed), (last, _)) = (rule[0], rule[rule.len() - 1]);
            let first_kept = rule.iter().position(|&(_, is_removed)| !is_removed);
            match first_kept {
                None => cuts.extend(self.rule_frame(first, last)),
                // The arrow needs an alternative after it, so the next one moves up.
                Some(index) if is_first_removed => {
                    edits.push(self.set_alternative(first, self.slice(self.extent(rule[index].0))));
                }
                Some(_) => {}
            }
            for (index, &(origin, is_removed)) in rule.iter().enumerate() {
                let is_emptied = is_removed || (is_first_removed && first_kept == Some(index));
                if is_emptied && (index > 0 || first_kept.is_none()) {
                    cuts.push(origin.opener.start..origin.opener.end);
                    cuts.push(self.extent(origin));
                }
            }
        }
        cuts.sort_by_key(|cut| (cut.start, cut.end));
        cuts.dedup_by(|next, cut| {
            let is_joined = self
                .slice(cut.end..next.start)
                .chars()
                .all(|c| c.is_whitespace() || c == '\\');
            if is_joined {
                cut.end = next.end;
            }
            is_joined
        });
        edits.extend(
            cuts.into_iter()
                .map(|cut| self.replace(self.with_layout(cut), "")),
        );
        edits
    }

    /// A rule's left side, and the semicolon that ends it.
    fn rule_frame(&self, first: &Origin, last: &Origin) -> Vec<Range<u32>> {
        let name = first.category_span;
        let is_public = |token: &&Token| Some(token.text(self.text)) == self.conventions.public;
        let public = self.body_in(0..name.start).last().filter(is_public);
        let next = self.body_in(self.extent(last).end..u32::MAX).first();
        let semicolon = next.filter(|token| {
            self.conventions.rule_end != RuleEnd::Line && token.kind == Kind::Semicolon
        });
        let signs = public
            .into_iter()
            .chain(semicolon)
            .map(|token| token.start..token.end);
        let tag = self.tokens_before(name.start).last();
        let parts = tag.into_iter().chain(self.tokens_from(name.end).first());
        let parts = parts.filter(|token| token.kind.is_part_of_category());
        let parts = parts.map(|token| token.start..token.end);
        signs
            .chain(parts)
            .chain(std::iter::once(name.start..name.end))
            .collect()
    }

    /// Widens a cut, so that it leaves no stray space and no empty line.
    fn with_layout(&self, cut: Range<u32>) -> Range<u32> {
        let is_solid = |token: &&Token| !matches!(token.kind, Kind::Space | Kind::Continuation);
        let before = self.tokens_before(cut.start).iter().rfind(is_solid);
        let after = self.tokens_from(cut.end).iter().find(is_solid);
        let last_end = self.body_in(0..cut.start).last().map_or(0, |last| last.end);
        match (before, after) {
            // The semicolon moves up to what is left of its rule.
            (_, Some(after))
                if after.kind == Kind::Semicolon
                    && self.slice(last_end..cut.start).trim().is_empty() =>
            {
                last_end..cut.end
            }
            (Some(before), _) if before.kind != Kind::LineEnd => before.end..cut.end,
            (_, Some(after)) if after.kind != Kind::LineEnd => cut.start..after.start,
            _ => self.line(cut.start).start..after.map_or(self.text.len() as u32, |end| end.end),
        }
    }
}
