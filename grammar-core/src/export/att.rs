//! The transducer in OpenFst's text format, with weights in the tropical or log semiring.

use std::fmt::Write;

use indexmap::IndexSet;

use crate::base::ids::Id;
use crate::base::limits::RequestError;
use crate::model::Grammar;
use crate::parse::transducer::explicit::ExplicitTransducer;
use crate::parse::transducer::tape;

const EPSILON: &str = "<eps>";

/// The transducer, and one table for both its input and its output labels.
pub(crate) fn write(
    grammar: &Grammar,
    transducer: &ExplicitTransducer,
) -> Result<(String, String), RequestError> {
    if grammar.names.find(&EPSILON[1..]).is_some() {
        let why = "the postfix of the category eps> would be OpenFst's <eps>; rename it";
        return Err(RequestError::Usage(why.to_owned()));
    }
    let mut symbols = IndexSet::from([EPSILON.to_owned()]);
    let mut text = String::new();
    for arc in &transducer.transitions {
        let _ = write!(text, "{}\t{}", arc.from.index(), arc.to.index());
        let reads = arc.reads.map(|word| match &*grammar.words[word] {
            reserved if reserved.trim_start_matches('\\') == EPSILON => format!("\\{reserved}"),
            word => word.to_owned(),
        });
        let writes = arc.writes.map(|token| tape::write(grammar, &[token]));
        for label in [reads, writes] {
            text.extend(["\t", label.as_deref().unwrap_or(EPSILON)]);
            symbols.extend(label);
        }
        let _ = match arc.probability {
            1.0 => writeln!(text),
            0.0 => writeln!(text, "\tInfinity"),
            probability => writeln!(text, "\t{}", -probability.ln()),
        };
    }
    text.extend(transducer.end.map(|end| format!("{}\n", end.index())));
    let rows = symbols
        .iter()
        .enumerate()
        .map(|(number, label)| format!("{label}\t{number}\n"));
    Ok((text, rows.collect()))
}
