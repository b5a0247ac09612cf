//! A tree as an indented outline, one phrase to a line.

use super::{Drawing, SketchNode, push_label};

pub(super) fn draw(nodes: &[SketchNode]) -> Drawing {
    let (mut lines, mut cells) = (Vec::new(), Vec::new());
    // For each level down to the current node, whether a sister is still to come.
    let mut continues: Vec<bool> = Vec::new();
    let mut pending = vec![(0, false)];
    while let Some((index, has_next_sister)) = pending.pop() {
        let node = &nodes[index];
        let mut line = String::new();
        if node.level > 0 {
            continues.truncate(node.level - 1);
            line.extend(
                continues
                    .iter()
                    .map(|&more| if more { "│  " } else { "   " }),
            );
            line.push_str(if has_next_sister {
                "├─ "
            } else {
                "└─ "
            });
            continues.push(has_next_sister);
        }
        cells.push(push_label(&mut line, lines.len(), &node.label));
        if let Some(features) = &node.features {
            line.push_str(&features.on_one_line());
        }
        match node.daughters[..] {
            [only] if nodes[only].daughters.is_empty() => {
                line.push_str(" ─ ");
                cells.push(push_label(&mut line, lines.len(), &nodes[only].label));
            }
            _ => {
                let from_last = node.daughters.iter().rev().enumerate();
                pending.extend(from_last.map(|(later, &daughter)| (daughter, later > 0)));
            }
        }
        lines.push(line);
    }
    let text = lines.join("\n");
    Drawing { text, cells }
}
