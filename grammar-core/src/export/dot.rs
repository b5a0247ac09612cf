//! The transducer as a Graphviz picture.

use std::fmt::Write;

use indexmap::IndexMap;

use crate::base::ids::Id;
use crate::model::Grammar;
use crate::parse::transducer::explicit::{ExplicitTransducer, ExplicitTransition};
use crate::parse::transducer::tape::{self, TapeToken};

/// With Graphviz 2.43, a transducer of 750 arrows takes seconds to lay out, and one of 1,300 takes
/// half a minute.
const MAX_ARROWS: usize = 1_000;
/// It counts a label's lines in 16 bits, and crashes past them.
const MAX_LABEL_LINES: usize = 32_767;
/// Its scanner refuses a longer stretch of a quoted string.
const MAX_LINE_BYTES: usize = 16_000;

pub(crate) struct Picture {
    pub text: String,
    /// Why Graphviz cannot draw it, and what to do.
    pub warning: Option<String>,
}

#[derive(Default)]
struct Size {
    arrows: usize,
    label_lines: usize,
    line_bytes: usize,
}

/// Arcs between the same two states share one arrow, with a line for each.
///
/// `is_limited` says that a smaller depth would give a smaller transducer.
pub(crate) fn write(
    grammar: &Grammar,
    transducer: &ExplicitTransducer,
    is_limited: bool,
) -> Picture {
    let mut size = Size::default();
    let mut text = "digraph transducer {\n  rankdir=LR;\n  node [shape=circle];\n".to_owned();
    if let Some(end) = transducer.end {
        let _ = writeln!(
            text,
            "  start [shape=point];\n  start -> 0;\n  {} [shape=doublecircle];",
            end.index()
        );
    }
    for arcs in transducer.transitions.chunk_by(|a, b| a.from == b.from) {
        let mut arrows: IndexMap<_, Vec<String>> = IndexMap::new();
        for arc in arcs {
            arrows.entry(arc.to).or_default().push(label(grammar, arc));
        }
        for (to, lines) in arrows {
            size.add(&lines);
            let (from, to) = (arcs[0].from.index(), to.index());
            let _ = writeln!(text, "  {from} -> {to} [label=\"{}\"];", lines.join("\\n"));
        }
    }
    Picture {
        text: text + "}\n",
        warning: size.warning(is_limited),
    }
}

impl Size {
    fn add(&mut self, lines: &[String]) {
        self.arrows += 1;
        self.label_lines = self.label_lines.max(lines.len());
        self.line_bytes = (lines.iter().map(String::len)).fold(self.line_bytes, usize::max);
    }

    fn warning(&self, is_limited: bool) -> Option<String> {
        if self.label_lines > MAX_LABEL_LINES {
            Some(format!(
                "Graphviz cannot draw this: one arrow has {} labels, and its limit is \
                 {MAX_LABEL_LINES}. Export a grammar with fewer words, or use --to att.",
                self.label_lines
            ))
        } else if self.line_bytes > MAX_LINE_BYTES {
            Some(format!(
                "Graphviz may refuse this: one label has {} bytes, and it reads about \
                 {MAX_LINE_BYTES}. Shorten the longest word or name.",
                self.line_bytes
            ))
        } else if self.arrows > MAX_ARROWS {
            let smaller = if is_limited {
                "a smaller --depth"
            } else {
                "a smaller grammar"
            };
            Some(format!(
                "Graphviz is unlikely to draw this: it has {} arrows, and past {MAX_ARROWS} the \
                 layout can take minutes or never end. Try {smaller}, or use --to att.",
                self.arrows
            ))
        } else {
            None
        }
    }
}

fn label(grammar: &Grammar, arc: &ExplicitTransition) -> String {
    let mut label = match (arc.reads, arc.writes) {
        (_, Some(TapeToken::Word(word))) => grammar.words[word].to_string(),
        (None, None) => "ε".to_owned(),
        (reads, writes) => {
            let reads = reads.map_or("ε", |word| &grammar.words[word]);
            format!("{reads} : {}", tape::write(grammar, writes.as_slice()))
        }
    };
    if arc.probability != 1.0 {
        let _ = write!(label, " / {}", arc.probability);
    }
    // Graphviz reads backslash escapes and HTML entities in any label.
    label
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}
