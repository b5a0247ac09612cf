//! The instructions of the augmented finite parser, one on each line.

use crate::base::cancel::Cancel;
use crate::base::limits::Stop;
use crate::export::Export;
use crate::readers::augmented::notation::PaperNotation;
use crate::readers::augmented::parser::AugmentedParser;
use crate::readers::augmented::places::DaughterPlaces;
use crate::readers::{MAX_TEXT_BYTES, Refusal};
use crate::search::Analysis;

pub(crate) fn write(
    analysis: &Analysis,
    max_states: usize,
    cancel: &Cancel,
    progress: &dyn Fn(usize),
) -> Result<Export, Refusal> {
    let grammar = &analysis.grammar;
    let places = DaughterPlaces::new(analysis.dfas().map_err(Stop::from)?);
    let mut parser = AugmentedParser::new(&places, &grammar.starts);
    let (mut text, mut count) = (String::new(), 0);
    let states = parser.list(max_states, cancel, progress, |parser, instruction| {
        let notation = PaperNotation { grammar, parser };
        let parts = [
            (instruction.erases).map(|stored| format!("E({})", notation.stored(stored))),
            (instruction.writes).map(|stored| format!("W({})", notation.stored(stored))),
            Some(notation.read(instruction, spell)).filter(|read| !read.is_empty()),
            Some(notation.state(instruction.to)),
        ];
        text += &notation.state(instruction.from);
        text += " ->";
        text.extend(parts.iter().flatten().flat_map(|part| [" ", part]));
        text.push('\n');
        count += 1;
        if text.len() > MAX_TEXT_BYTES {
            return Err(Refusal::TooManyInstructions);
        }
        Ok(())
    })?;
    Ok(Export {
        text,
        exact: true,
        note: match count {
            0 => "No instructions: the grammar has no sentence.".to_owned(),
            _ => format!("{count} instructions and {states} states. No reading is left out."),
        },
        ..Export::default()
    })
}

/// Quotes a word that could be taken for notation.
fn spell(word: &str) -> String {
    if word == "->" || word.contains(['[', ']', '{', '}', '(', ')', ',', '#', '"']) {
        format!("\"{}\"", word.replace('\\', "\\\\").replace('"', "\\\""))
    } else {
        word.to_owned()
    }
}
