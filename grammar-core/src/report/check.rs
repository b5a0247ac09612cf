//! A grammar's diagnostics, class and ambiguity verdict.

use crate::base::cancel::{Cancel, Cancelled};
use crate::diagnostics::{CheckOptions, Code, Diagnostic, Findings, Total, checks, run_checks};
use crate::document::Document;
use crate::facts::recursion::Class;
use crate::features::compile::Patience;
use crate::search::ambiguity::{Ambiguity, Effort, Verdict};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckReport {
    pub class: Class,
    /// False if any text was not read, or the start leads to a category with no rule. Then the
    /// class is that of the rest, and the verdict is never [`Verdict::Unambiguous`].
    pub complete: bool,
    pub ambiguity: Verdict,
    /// The verdict's grounds in plain words: the proof, or how far the search went.
    pub ambiguity_note: String,
    /// In file order.
    pub diagnostics: Vec<Diagnostic>,
    /// For each file and code that passed `max_per_code`: one line that says how many were left
    /// out, placed on the first of them.
    pub omitted: Vec<Diagnostic>,
    /// Counts what no cap has cut down. The worst severity comes first.
    pub totals: Vec<Total>,
    /// Whether the grammar passes a limit on its size, its nesting or a category's shapes.
    pub is_past_limit: bool,
}

impl Document {
    /// Searches for ambiguity, telling `progress` how far it is, from 0 to 1.
    ///
    /// The result is kept, so [`Document::check`] with the same effort does not search again.
    pub fn search_ambiguity(
        &self,
        effort: Effort,
        cancel: &Cancel,
        progress: &dyn Fn(f64),
    ) -> Result<Verdict, Cancelled> {
        let plain = self.plain(Patience::Full, cancel)?;
        let ambiguity = plain.analysis.ambiguity(effort, cancel, progress)?;
        Ok(ambiguity.map_or(Verdict::Unknown, |found| self.verdict(Some(found)).0))
    }

    /// The first error that can cost a sentence a reading. It is far cheaper than a whole check.
    pub fn first_error(&self) -> Option<Diagnostic> {
        let options = CheckOptions {
            ambiguity: Effort::Off,
            samples: false,
            max_per_code: Some(1),
            ..CheckOptions::default()
        };
        let cancel = Cancel::default();
        let mut findings = Findings::new(self, &options, &cancel);
        let codes = [Code::Syntax, Code::Undefined, Code::Unsupported];
        for check in checks(self)
            .iter()
            .filter(|check| codes.contains(&check.code))
        {
            findings.run(check).ok()?;
        }
        let errors = findings.show().ok()?.diagnostics.into_iter();
        errors.min_by_key(|error| (error.span.file, error.span.start, error.code))
    }

    /// Whether any rule was read.
    pub fn has_rules(&self) -> bool {
        let grammar = &self.analysis.grammar;
        let has_program = self
            .program()
            .is_some_and(|program| program.rules.len() > 0);
        has_program || grammar.productions.len() > 0
    }

    /// Whether some of the text was left unread, for passing the limit on size or on nesting.
    pub fn is_past_limit(&self) -> bool {
        self.map.errors.iter().any(|fault| fault.kind.is_limit())
    }

    /// Says what is wrong with the grammar, and how it recurs.
    pub fn check(&self, options: &CheckOptions, cancel: &Cancel) -> Result<CheckReport, Cancelled> {
        cancel.check()?;
        let plain = self.plain(options.patience(), cancel)?;
        let ambiguity = plain
            .analysis
            .ambiguity(options.ambiguity, cancel, &|_| {})?;
        let shown = run_checks(self, options, cancel)?;
        let is_pidgin = self.program().is_some();
        let (ambiguity, ambiguity_note) = self.verdict(ambiguity);
        Ok(CheckReport {
            class: if is_pidgin {
                Class::Deterministic
            } else {
                plain.analysis.class()
            },
            complete: self.analysis.is_complete(),
            ambiguity,
            ambiguity_note,
            diagnostics: shown.diagnostics,
            omitted: shown.omitted,
            totals: shown.totals,
            is_past_limit: !is_pidgin
                && (self.is_past_limit() || options.too_many_shapes(&self.analysis).is_some()),
        })
    }

    /// With its grounds.
    fn verdict(&self, ambiguity: Option<&Ambiguity>) -> (Verdict, String) {
        let grammar = &self.analysis.grammar;
        if self.program().is_some() {
            let note = "The deterministic parser builds at most one tree.";
            if grammar.has_unread_text {
                let note = format!("{note} This leaves out the text that could not be read.");
                return (Verdict::Unknown, note);
            }
            return (Verdict::Unambiguous, note.to_owned());
        }
        match ambiguity {
            Some(found) => (found.verdict(), found.note()),
            None => (
                Verdict::Unknown,
                "No search for ambiguity was made.".to_owned(),
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::source::{Importer, Source};
    use crate::testing::read;

    fn options(max_per_code: Option<usize>) -> CheckOptions {
        CheckOptions {
            ambiguity: Effort::Off,
            max_per_code,
            ..CheckOptions::default()
        }
    }

    /// Each diagnostic as `file:line code`.
    fn places(document: &Document, diagnostics: &[Diagnostic]) -> Vec<String> {
        let place = |found: &Diagnostic| {
            let source = document.source(found.span.file());
            let line = source.position(found.span.range().start).line;
            format!("{}:{line} {}", source.name(), found.code.name())
        };
        diagnostics.iter().map(place).collect()
    }

    struct Imports(&'static str);

    impl Importer for Imports {
        fn import(&self, _from: &str, path: &str) -> Result<Source, String> {
            Ok(Source::new(path, self.0))
        }
    }

    #[test]
    fn allow_silences_one_alternative_or_one_file() {
        let main = "%import 'b'\n%allow right-recursion
S -> 'a' S | B
   | S 'b' @allow(left-recursion, center-embedding)
   | S 'c' @allow(center-embedding)";
        let document = Document::read(Source::new("a", main), &Imports("B -> 'b' B | 'b'"));
        let report = document.check(&options(None), &Cancel::default()).unwrap();
        let expected = ["a:5 left-recursion", "b:1 right-recursion"];
        assert_eq!(places(&document, &report.diagnostics), expected);
        assert_eq!(report.class, Class::CenterEmbedding);
    }

    #[test]
    fn the_limit_holds_for_each_file_and_code() {
        let main = "%import 'b'\nS -> 'a' S\n | 'b' S\n | 'c' S\n | B\nX -> 'x'";
        let document = Document::read(Source::new("a", main), &Imports("B -> 'b' B | 'b'"));
        let report = document
            .check(&options(Some(1)), &Cancel::default())
            .unwrap();
        let expected = [
            "a:2 right-recursion",
            "a:6 unreachable",
            "b:1 right-recursion",
        ];
        assert_eq!(places(&document, &report.diagnostics), expected);
        assert_eq!(places(&document, &report.omitted), ["a:3 right-recursion"]);
        assert!(
            report.omitted[0]
                .message
                .starts_with("2 more right-recursion")
        );
    }

    #[test]
    fn a_proof_says_what_it_leaves_out() {
        let note = |name, text| {
            let document = Document::read(Source::new(name, text), &crate::base::source::NoImports);
            let report = document.check(&CheckOptions::default(), &Cancel::default());
            report.unwrap().ambiguity_note
        };
        let gap = note("g.psg", "S -> S S Name | 'a'\nLost -> Other\n%extern Name");
        assert!(gap.ends_with(" whatever needs Name, which has no rule here."));
        let void = note("g.jsgf", "#JSGF V1.0; grammar g; public <s> = a | <VOID>;");
        assert!(void.starts_with("No sentence") && !void.contains("leaves out"));
    }

    #[test]
    fn stops_when_cancelled() {
        let cancel = Cancel::default();
        cancel.cancel();
        assert!(read("S -> 'a'").check(&options(None), &cancel).is_err());
    }
}
