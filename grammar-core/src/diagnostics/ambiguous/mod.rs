//! Some sentence has two trees.

mod leads;

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::allowances::allow_line;
use super::copies::keep_one_copy;
use super::fixes::{Fixes, sample, shorten};
use super::tree_room::TreeRoom;
use super::{Check, Code, Details, Findings, Related, quote};
use crate::base::cancel::Cancel;
use crate::document::Document;
use crate::document::judge::Judge;
use crate::model::{Expectation, Grammar, ProductionId, Symbol};
use crate::notation::SourceMap;
use crate::parse::forest::Count;
use crate::search::ambiguity::{Cause, Witness, Witnesses};
use crate::tree::{Tree, contrast, penn};

pub(super) const CHECK: Check = Check {
    code: Code::Ambiguous,
    documentation: "\
Some sentence has two trees, and this production stands at the topmost node where they differ.
Either it can split the same words in two ways, or it competes with another production, which is
given as a related location. The message has the shortest such sentence that was found, with
brackets where the readings differ. [Ambiguity](ambiguity.md) says how the search works.

```psg
E -> E '+' E | 'n'
```

Keep one of the groupings, or, where both are meant, add `@allow(ambiguous)` to each flagged production.
This keeps one:

```psg
E -> E '+' 'n' | 'n'
```

**Fixes:** add the sentence as a sample with its number of readings, or either reading as a `%tree` sample.",
    run,
};

fn run(findings: &mut Findings<'_>) {
    let &mut Findings {
        document,
        analysis,
        grammar,
        cancel,
        ..
    } = findings;
    let ambiguity = match findings.lines_to_fix {
        Some(_) => analysis.known_ambiguity(),
        None => {
            (analysis.ambiguity(findings.options.ambiguity, cancel, &|_| {})).unwrap_or_default()
        }
    };
    let Some(ambiguity) = ambiguity else {
        return;
    };
    let Some(mut witnesses) = ambiguity.witnesses(analysis) else {
        return;
    };
    let mut flagged: Vec<_> = (ambiguity.causes.iter())
        .map(|(&production, cause)| (production, cause))
        .filter(|&(production, _)| !findings.allows(production))
        .collect();
    keep_one_copy(
        grammar,
        &mut flagged,
        |flag| flag.0,
        |flag| flag.1.sentence_length,
    );
    let mut leads = FxHashMap::default();
    if findings.lines_to_fix.is_none() {
        leads = leads::choose(grammar, &flagged, &mut witnesses, cancel);
    }
    let shared = Rc::new(RefCell::new(Shared {
        witnesses,
        room: TreeRoom::default(),
    }));
    for (production, cause) in flagged {
        let for_message = Rc::clone(&shared);
        findings.ranked(production, leads.get(&production).copied(), move || {
            let witness = for_message.borrow_mut().witness(production, cause, cancel);
            let mut details = match witness {
                Some(witness) => describe(document, production, &witness),
                None => "This production gives a sentence two trees, too large to show."
                    .to_owned()
                    .into(),
            };
            details.message += &advice(&document.map, production);
            details
        });
        let for_fixes = Rc::clone(&shared);
        findings.with_fixes(move |fixes| {
            let witnesses = &mut for_fixes.borrow_mut().witnesses;
            if let Some(witness) = witnesses.build(production, cause, cancel) {
                offer_samples(fixes, &witness);
            }
        });
    }
}

/// What the flags of one check share.
struct Shared<'a> {
    witnesses: Witnesses<'a>,
    room: TreeRoom,
}

impl Shared<'_> {
    /// `None` if its trees are too large to show.
    fn witness(&mut self, id: ProductionId, cause: &Cause, cancel: &Cancel) -> Option<Witness> {
        let words = usize::try_from(cause.sentence_length).unwrap_or(usize::MAX);
        if !self.room.fits(words) {
            return None;
        }
        let witness = self.witnesses.build(id, cause, cancel)?;
        let nodes = witness.trees.iter().map(Tree::len).sum();
        self.room.take(nodes).then_some(witness)
    }
}

fn sentence_of(grammar: &Grammar, witness: &Witness) -> String {
    (grammar.words).join(witness.sentence.iter().map(|&symbol| grammar.name(symbol)))
}

fn advice(map: &SourceMap, production: ProductionId) -> String {
    let conventions = map.conventions(map[production].span.file);
    let allow = if conventions.has_marks {
        "`@allow(ambiguous)`".to_owned()
    } else {
        allow_line(conventions, Code::Ambiguous)
    };
    format!(" Rule out one reading, or add {allow} if both are meant.")
}

/// Offers only samples that pass.
fn offer_samples(fixes: &mut Fixes<'_>, witness: &Witness) {
    let grammar = fixes.grammar;
    // Labels that are not listed may give more readings.
    if grammar.unlisted().is_some()
        || witness
            .sentence
            .iter()
            .any(|symbol| matches!(symbol, Symbol::Category(_)))
    {
        return;
    }
    let sentence = sentence_of(grammar, witness);
    let mut judge = Judge::new(fixes.document, false);
    let outcome = judge.run(&sentence, &Expectation::Parses, fixes.cancel);
    let expectation = match outcome.map(|outcome| (outcome.fault, outcome.count)) {
        Ok((None, Some(Count::Finite(count)))) => Expectation::Readings(count),
        Ok((None, _)) => Expectation::Parses,
        _ => return,
    };
    let mut offer = |title: String, expectation| {
        let edits = sample::add(fixes.here(), &sentence, &expectation);
        fixes.offer(title, edits.unwrap_or_default());
    };
    offer(
        format!("Add “{}” as a sample", shorten(&sentence)),
        expectation,
    );
    let readings = contrast::contrast(grammar, witness.trees.each_ref());
    for (reading, tree) in readings.into_iter().flatten().zip(&witness.trees) {
        let title = format!("Add the reading “{}” as a sample", shorten(&reading));
        offer(title, Expectation::Tree(penn::write(grammar, tree)));
    }
}

fn describe(document: &Document, production: ProductionId, witness: &Witness) -> Details {
    let grammar = document.grammar();
    let sentence = sentence_of(grammar, witness);
    let subject = match sentence.is_empty() {
        true => "The empty sentence".to_owned(),
        false => format!("“{sentence}”"),
    };
    let [one, other] = contrast::contrast(grammar, witness.trees.each_ref()).unwrap_or_default();
    let mut related = Vec::new();
    let how = if grammar.written(witness.rival) == grammar.written(production) {
        format!("This production reads it both as “{one}” and as “{other}”.")
    } else {
        related.push(Related {
            span: document.map[witness.rival].span,
            message: format!("The rival production, which gives “{other}”"),
        });
        let rival = quote(document, witness.rival);
        format!("This production gives “{one}”, and {rival} gives “{other}”.")
    };
    Details {
        message: format!("{subject} is ambiguous: it has more than one reading. {how}"),
        sentence: Some(sentence),
        trees: witness
            .trees
            .iter()
            .map(|tree| penn::write(grammar, tree))
            .collect(),
        related,
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::fixes::fixture::{JSGF, check};

    #[test]
    fn the_witness_becomes_a_sample() {
        for (name, text, added) in [
            ("g.psg", "E -> $0E '+' E | 'n'\n", "\n%ok 2 : n + n + n\n"),
            (
                "g.cfg",
                "E -> $0E '+' E | 'n'\n#%ok n",
                "\n#%ok 2 : n + n + n",
            ),
            (
                "g.bnf",
                "\n<e> ::= $0<e> + <e> | n",
                "\n\n#%ok 2 : n + n + n\n",
            ),
            (
                "g.jsgf",
                &format!("{JSGF}<e> = $0<e> \"+\" <e> | n;\n\n"),
                "//%ok 2 : n + n + n\n",
            ),
        ] {
            check(
                name,
                "Add “n + n + n” as a sample",
                text,
                &(text.replace("$0", "") + added),
            );
        }
        let after = "E -> E '+' E | 'n'\n\n%tree (E (E (E n) + (E n)) + (E n))\n";
        check(
            "g.psg",
            "Add the reading “[n + n] + n” as a sample",
            "E -> $0E '+' E | 'n'\n",
            after,
        );
    }
}
