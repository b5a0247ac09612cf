//! Keeps the slow diagnostics on screen while an edit is checked, so that they do not flicker.
//!
//! They may no longer be true, so each says that it is being checked, and one on an edited line
//! goes at once.

use std::collections::HashSet;

use tower_lsp::lsp_types::Diagnostic;

use crate::lsp::text::{SameLines, Text};

#[derive(Default)]
pub(super) struct Held {
    /// The text that their ranges refer to.
    text: Option<Text>,
    diagnostics: Vec<Diagnostic>,
}

impl Held {
    /// Holds what only the full check finds.
    pub(super) fn new(text: &Text, cheap: &[Diagnostic], all: &[Diagnostic]) -> Self {
        let cheap_codes: HashSet<_> = cheap.iter().map(|diagnostic| &diagnostic.code).collect();
        let slow = all.iter().filter(|diagnostic| {
            diagnostic.code.is_some() && !cheap_codes.contains(&diagnostic.code)
        });
        // Their related places would go stale.
        let diagnostics = slow.map(|diagnostic| Diagnostic {
            related_information: None,
            ..diagnostic.clone()
        });
        Self {
            text: Some(text.clone()),
            diagnostics: diagnostics.collect(),
        }
    }

    pub(super) fn moved_to(mut self, new: &Text) -> Self {
        let Some(old) = self.text.as_ref().filter(|_| !self.diagnostics.is_empty()) else {
            return Self::default();
        };
        let (old_lines, new_lines) = (old.line_count(), new.line_count());
        let SameLines { before, after } = old.same_lines(new);
        self.diagnostics.retain_mut(|Diagnostic { range, .. }| {
            if range.start.line as usize >= old_lines - after {
                for end in [&mut range.start, &mut range.end] {
                    end.line = (end.line as usize + new_lines - old_lines) as u32;
                }
                return true;
            }
            (range.end.line as usize) < before
        });
        self.text = Some(new.clone());
        self
    }

    pub(super) fn marked(&self) -> impl Iterator<Item = Diagnostic> {
        self.diagnostics.iter().map(|diagnostic| Diagnostic {
            message: format!("{} (Checking again…)", diagnostic.message),
            ..diagnostic.clone()
        })
    }
}
