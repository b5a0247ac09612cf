//! A tree for LaTeX's `forest` package. It needs no other package and no option.

use super::{Matrix, MatrixValue, SketchKind, SketchNode};

/// Packing by rectangles keeps the words in order, and takes seconds where `fit=band` takes
/// minutes.
const OPENING: &str = "\\begin{forest}
for tree={parent anchor=south, child anchor=north, l sep=1.2em, l=0, fit=rectangle},
where n children=0{font=\\itshape}{}";

pub(super) fn draw(nodes: &[SketchNode]) -> String {
    let mut text = OPENING.to_owned();
    for (index, node) in nodes.iter().enumerate() {
        let is_lone_word = index > 0 && !node.is_phrase() && nodes[index - 1].daughters == [index];
        if is_lone_word {
            text.push(' ')
        } else {
            text += &format!("\n{}", "  ".repeat(node.level))
        }
        // The braces hide commas, equals signs and brackets from forest.
        text += &format!("[{{{}}}", content(node));
        let next_level = nodes.get(index + 1).map_or(0, |next| next.level);
        text += &"]".repeat(node.level + 1 - next_level);
    }
    text + "\n\\end{forest}"
}

fn content(node: &SketchNode) -> String {
    let label = label(node);
    let Some(features) = &node.features else {
        return label;
    };
    let features = matrix(features);
    format!(
        r"\begin{{tabular}}[t]{{@{{}}c@{{}}}}{{{label}}}\\{{\footnotesize{features}}}\end{{tabular}}"
    )
}

/// Each cell is in braces, or `\\` would take a `[` or `*` after it for its own.
fn matrix(features: &Matrix) -> String {
    let plain = |text: &str| escaped(text, "\\textquotesingle{}");
    let mut parts = Vec::new();
    if let Some(tag) = features.tag {
        parts.push(format!(r"{{\fboxsep=1pt\fbox{{\scriptsize {tag}}}}}"));
    }
    if let Some(name) = &features.name {
        parts.push(format!("{{{}}}", plain(name)));
    }
    if features.has_brackets() {
        let rows = features.rows.iter().map(|row| {
            let value = match &row.value {
                // A hyphen is too short to stand beside a plus sign.
                MatrixValue::Text(text) if text == "-" => "$-$".to_owned(),
                MatrixValue::Text(text) => plain(text),
                MatrixValue::Matrix(inner) => matrix(inner),
            };
            format!("{{{}}}&{{{value}}}", plain(&row.feature))
        });
        let rows = rows.collect::<Vec<_>>().join(r"\\");
        parts.push(format!(
            r"$\left[\begin{{tabular}}{{@{{}}l@{{\enspace}}l@{{}}}}{rows}\end{{tabular}}\right]$"
        ));
    }
    parts.join(r"\,")
}

fn label(node: &SketchNode) -> String {
    match node.kind {
        SketchKind::Empty => "$\\varepsilon$".to_owned(),
        SketchKind::Trace => "$\\tau$".to_owned(),
        SketchKind::Bound => {
            escaped(&node.label, "\\textquotesingle{}").replace('→', "$\\rightarrow$")
        }
        SketchKind::Elided => "\\dots".to_owned(),
        SketchKind::Word => escaped(&node.label, "\\textquotesingle{}"),
        SketchKind::Phrase(_) | SketchKind::Created(_) | SketchKind::Group => {
            let (base, superscript) = node.base_and_superscript();
            let base = escaped(base, "$'$");
            match superscript {
                "" => base,
                digits => format!("{base}\\textsuperscript{{{digits}}}"),
            }
        }
    }
}

fn escaped(label: &str, apostrophe: &str) -> String {
    let mut text = String::new();
    let mut characters = label.chars().peekable();
    while let Some(character) = characters.next() {
        // pdfLaTeX cannot read a combining mark, as in an X-bar label.
        let next = characters.peek().copied();
        if let Some(marked) = next.and_then(|mark| with_mark(character, mark)) {
            text += &marked;
            characters.next();
            continue;
        }
        match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => text.extend(['\\', character]),
            '\\' => text += "\\textbackslash{}",
            '^' => text += "\\textasciicircum{}",
            '~' => text += "\\textasciitilde{}",
            '`' => text += "\\textasciigrave{}",
            '<' => text += "\\textless{}",
            '>' => text += "\\textgreater{}",
            '|' => text += "\\textbar{}",
            // The default encoding has a straight double quote only in its typewriter font.
            '"' => text += "\\texttt{\\char34}",
            '\'' => text += apostrophe,
            // Two of these would join in a ligature.
            '-' | ',' if next == Some(character) => text.extend([character, '{', '}']),
            _ => text.push(character),
        }
    }
    text
}

fn with_mark(letter: char, mark: char) -> Option<String> {
    let accent = match mark {
        _ if !letter.is_ascii_alphabetic() => return None,
        // Many fonts would set a macron beside a capital.
        '\u{304}' | '\u{305}' => return Some(format!("$\\overline{{\\mbox{{{letter}}}}}$")),
        '\u{300}' => '`',
        '\u{301}' => '\'',
        '\u{302}' => '^',
        '\u{303}' => '~',
        '\u{306}' => 'u',
        '\u{307}' => '.',
        '\u{308}' => '"',
        '\u{30a}' => 'r',
        '\u{30c}' => 'v',
        '\u{323}' => 'd',
        '\u{327}' => 'c',
        '\u{331}' => 'b',
        _ => return None,
    };
    Some(format!("\\{accent}{{{letter}}}"))
}
