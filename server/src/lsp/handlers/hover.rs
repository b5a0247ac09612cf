//! `textDocument/hover`.

use grammar_core::Cancel;
use tower_lsp::lsp_types::{self, HoverContents, MarkupContent, MarkupKind, Position, Range};

use super::examples;
use crate::lsp::markdown;
use crate::lsp::snapshot::Snapshot;

pub(in crate::lsp) struct Hover {
    range: Range,
    contents: MarkupContent,
    /// The category whose examples belong in it, for a client that cannot follow a link to them.
    pub(in crate::lsp) to_illustrate: Option<String>,
}

pub(in crate::lsp) fn hover(snapshot: &Snapshot, position: Position) -> Option<Hover> {
    let offset = snapshot.text.offset(position);
    let found = snapshot.document().hover(offset)?;
    let can = snapshot.abilities;
    let (kind, value) = if can.markdown_hover {
        (
            MarkupKind::Markdown,
            markdown::without_links(&found.markdown),
        )
    } else {
        (MarkupKind::PlainText, found.text)
    };
    let mut hover = Hover {
        range: snapshot.text.range(found.span.range()),
        contents: MarkupContent { kind, value },
        to_illustrate: None,
    };
    // The span's middle, since its start may also be the end of a name before it.
    let middle = found.span.range().start.midpoint(found.span.range().end);
    if let Some(rules) = examples::category_at(snapshot, middle) {
        if can.markdown_hover && can.follows_command_links {
            let command = examples::command(snapshot, &rules.category);
            hover.add(&markdown::command_link(&command));
        } else if !rules.is_lexical {
            // A lexical category's hover lists its words already.
            hover.to_illustrate = Some(rules.category);
        }
    }
    Some(hover)
}

/// A category's examples, as the last part of a hover.
pub(in crate::lsp) fn illustration(
    snapshot: &Snapshot,
    category: &str,
    cancel: &Cancel,
) -> Option<String> {
    let lines = examples::lines(snapshot, category, cancel).ok()?;
    let lines: Vec<_> = lines.iter().map(|line| markdown::one_line(line)).collect();
    let text = lines.join("\n  ");
    Some(if snapshot.abilities.markdown_hover {
        markdown::code_block(&text)
    } else {
        text
    })
}

impl Hover {
    pub(in crate::lsp) fn add(&mut self, part: &str) {
        self.contents.value.extend(["\n\n", part]);
    }
}

impl From<Hover> for lsp_types::Hover {
    fn from(hover: Hover) -> Self {
        Self {
            contents: HoverContents::Markup(hover.contents),
            range: Some(hover.range),
        }
    }
}
