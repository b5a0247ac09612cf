//! Features that can be read, but not as they were meant.

use rustc_hash::FxHashSet;

use super::fixes::shorten;
use super::{Check, Code, Findings};
use crate::base::source::Span;
use crate::notation::features::index::{
    Binding, FeatureIndex, FeatureMention, SLASH, TermId, TermKind,
};

pub(super) const CHECK: Check = Check {
    code: Code::SuspiciousFeature,
    documentation: r"
A feature can be read, but hardly as it was meant. `NUM?=n` is a feature called `NUM?` with the value `n`. It is flagged
if the grammar also has `NUM`, or the rule `?n`.

```fcfg
S -> N[NUM?=n] V[NUM=?n]
```

`AGR=?a[PER=3]` does not bind `?a` to the structure: the variable stands for the structure's name, as `NP` does in
`NP[PER=3]`. It is flagged unless the grammar has such names there. Give each part a variable or a value instead.

```fcfg
S -> N[AGR=[NUM=?n, PER=3]] V[AGR=[NUM=?n, PER=3]]
```

**Fix:** move the `?` after the `=`.
",
    run,
};

/// A feature such as `NUM?`, with its value.
pub(super) struct Misplaced<'a> {
    pub feature: &'a FeatureMention,
    value: &'a FeatureMention,
    /// The feature that was meant, if the grammar has it.
    pub meant: Option<TermId>,
}

pub(super) fn misplaced_marks(index: &FeatureIndex) -> Vec<Misplaced<'_>> {
    let mut found = Vec::new();
    if !index.terms.iter().any(|(_, term)| term.ends_with('?')) {
        return found;
    }
    let features: FxHashSet<_> = index.features().map(|it| it.term).collect();
    for line in index.lines() {
        let variables = line.iter().filter(|it| it.is_variable());
        let variables: FxHashSet<_> = variables.map(|it| &index.terms[it.term][1..]).collect();
        for (feature, value) in line.iter().zip(&line[1..]) {
            let Some(stem) = index.terms[feature.term].strip_suffix('?') else {
                continue;
            };
            let name = &*index.terms[value.term];
            let meant = index.find(stem).filter(|it| features.contains(it));
            if feature.is_feature()
                && value.kind == TermKind::String
                && value.under == Some(feature.term)
                && !stem.is_empty()
                && !name.starts_with('\'')
                && (meant.is_some() || variables.contains(name))
            {
                found.push(Misplaced {
                    feature,
                    value,
                    meant,
                });
            }
        }
    }
    found
}

fn run(findings: &mut Findings<'_>) {
    let map = findings.map;
    let index = map.feature_index();
    for Misplaced {
        feature,
        value,
        meant,
    } in misplaced_marks(index)
    {
        let span = Span {
            end: value.span.end,
            ..feature.span
        };
        let name = &*index.terms[feature.term];
        let mended = format!("{}=?{}", &name[..name.len() - 1], index.terms[value.term]);
        let shown = shorten(&mended);
        let title = format!("Change to {shown}");
        findings.add(span, feature.production, move || {
            format!(
                "This is a feature called {}, with no variable. For a variable, write {shown}.",
                shorten(name)
            )
        });
        findings.with_fixes(move |fixes| {
            let is_taken = index.features().any(|it| {
                Some(it.term) == meant && it.bracket == feature.bracket && it.shares_line(feature)
            });
            if !is_taken && !map.text(span).contains(['(', '{', '[']) {
                let edit = fixes.here().replace(span.start..span.end, mended);
                fixes.add(title, vec![edit], true);
            }
        });
    }

    let names = index.mentions.iter().filter(|it| it.kind == TermKind::Name);
    let mut named: FxHashSet<_> = names.map(|it| index.family(it.under)).collect();
    named.insert(index.family(Some(SLASH)));
    for mention in &index.mentions {
        if let TermKind::Variable(Binding::Name(feature)) = mention.kind
            && !named.contains(&index.family(Some(feature)))
        {
            findings.add(mention.span, mention.production, move || {
                let variable = shorten(&index.terms[mention.term]);
                format!(
                    "Before a bracket, {variable} stands only for the structure's name, so it does not \
                     pass on {}. Write {variable} alone, or give each feature in the bracket a variable.",
                    shorten(&index.terms[feature])
                )
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::fixes::fixture;
    use crate::diagnostics::fixture::check_file;

    #[test]
    fn a_misplaced_mark_needs_some_evidence() {
        let text = "
S -> A[NUM?=n] A[NUM=sg]
       ^^^^^^ write NUM=?n
S -> A[per? = p] A[x=?p]
       ^^^^^^^^ called per?
S -> A[aux?=yes, +NUM?, y=z]";
        check_file("g.fcfg", Code::SuspiciousFeature, text);
    }

    #[test]
    fn a_variable_may_name_a_gap_or_a_structure_that_has_names() {
        let text = "
S[AGR=?a] -> A[AGR=?a[PER=3]]
                   ^^ does not pass on AGR
S/?x[PER=3] -> A[of=?c[]]/?x
A[of=NP[]] -> 'a'";
        check_file("g.fcfg", Code::SuspiciousFeature, text);
    }

    #[test]
    fn the_fix_moves_the_mark() {
        let text = |feature: &str| format!("S[N=?n] -> A[{feature}]\nA[N=1] -> 'a'");
        fixture::check("g.fcfg", "Change to N=?n", &text("$0N?=n"), &text("N=?n"));
        let titles = fixture::titles("g.fcfg", &text("$0N?=n, N=1"));
        assert_eq!(titles, ["Allow suspicious-feature in this file"]);
    }

    #[test]
    fn it_is_not_also_an_unknown_feature() {
        let text = "S -> A[NUM?=n] B[NUM=?n]\nA[NUM=sg] -> 'a'\nB[NUM?=n] -> 'b'";
        check_file("g.fcfg", Code::UnknownFeature, text);
    }
}
