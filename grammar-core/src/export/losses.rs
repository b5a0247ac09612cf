//! What an export leaves out besides readings.

use crate::base::prose::{join, list};
use crate::export::Format;
use crate::model::Grammar;

const MAX_NAMED: usize = 3;

/// Sentences to add to the export's note, each after a space.
pub(super) fn note(grammar: &Grammar, format: Format) -> String {
    let has_tags = grammar.productions.values().any(|one| one.has_tag);
    let has_no_weights = matches!(format, Format::Jsgf | Format::Coordinate);
    let lost = [
        (grammar.is_weighted && has_no_weights, "weights"),
        (has_tags, "tags"),
        (grammar.has_meanings, "meanings"),
    ];
    let lost = lost.iter().filter(|(is_lost, _)| *is_lost);
    let lost: Vec<_> = lost.map(|(_, what)| (*what).to_owned()).collect();
    let mut note = String::new();
    if !lost.is_empty() {
        note += &format!(" The {} are left out.", join(&lost, "and"));
    }
    if grammar.compiled.is_some() {
        note += " Its features are compiled in, but for those that are only handed up, such as meanings.";
    }
    if grammar.starts.len() > 1 && grammar.compiled.is_none() && format == Format::Jsgf {
        note += " One public rule stands for all of the grammar's.";
    }
    let gaps = grammar.gap_names();
    if !gaps.is_empty() {
        let names = list(gaps.into_iter(), MAX_NAMED, "or");
        note += &format!(" Whatever needs {names} is left out, for want of a rule.");
    }
    note
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::source::{NoImports, Source};
    use crate::document::Document;

    #[test]
    fn each_loss_is_named() {
        let text = "#JSGF V1.0; grammar g; public <s> = /2/ a {A} | /1/ <x>; public <t> = b;";
        let document = Document::read(Source::new("g.jsgf", text), &NoImports);
        assert_eq!(
            note(&document.analysis.grammar, Format::Jsgf),
            " The weights and tags are left out. One public rule stands for all of the grammar's. \
             Whatever needs x is left out, for want of a rule."
        );
        let plain = crate::testing::read("S -> 'a' [1.0]");
        assert_eq!(note(&plain.analysis.grammar, Format::Att), "");
    }
}
