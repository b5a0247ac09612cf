//! Features that are asked for and never given, and misspelt ones that are given and never read.

pub(super) mod spelling;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::fixes::{Fixes, shorten};
use super::suspicious_feature::misplaced_marks;
use super::{Check, Code, Details, Findings, Related, Severity};
use crate::notation::ReadErrorKind;
use crate::notation::features::index::{FeatureIndex, FeatureMention, TermId};
use spelling::Speller;

pub(super) const CHECK: Check = Check {
    code: Code::UnknownFeature,
    documentation: r"
A daughter has a feature that no rule gives its category. A phrase that lacks a feature matches any value, so this
one has no effect. It is a warning if the category has a feature with a near spelling, and otherwise information. Each
category and feature is reported once, with its other uses as related places.

```fcfg
S -> N[NUM=sg] 'hoots'
N[num=sg] -> 'owl'
```

Mend the name, give the feature on a left side, or remove it.

```fcfg
S -> N[NUM=sg] 'hoots'
N[NUM=sg] -> 'owl'
```

A feature inside a value is flagged if no left side has it anywhere. A left side's feature is flagged if it is written
only once, and the category's other rules have a near spelling. Two names are near if they differ in case or by one
letter, and never stand in one bracket.

**Fixes:** change the name to the near one, or the near one to it if nothing reads that.
",
    run,
};

/// How many further uses are given as related places.
const MAX_RELATED: usize = 20;

/// What a feature belongs to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Owner {
    Category(TermId),
    /// The values of this family of features.
    Value(TermId),
}

fn owner(index: &FeatureIndex, feature: &FeatureMention) -> Owner {
    index
        .family(feature.under)
        .map_or(Owner::Category(feature.category), Owner::Value)
}

fn run(findings: &mut Findings<'_>) {
    let grammar = findings.document.grammar();
    let map = findings.map;
    let index = map.feature_index();
    // A missing file may give any feature.
    if map
        .errors
        .iter()
        .any(|it| matches!(it.kind, ReadErrorKind::MissingImport { .. }))
    {
        return;
    }
    let misplaced = misplaced_marks(index);
    let suspicious: FxHashSet<_> = misplaced.iter().map(|it| it.feature.span).collect();
    let features = index.features().filter(|it| !suspicious.contains(&it.span));
    let written = features.clone().map(|it| (it, it.term));
    let meant = misplaced
        .iter()
        .filter_map(|it| Some((it.feature, it.meant?)));
    let mut given = FxHashMap::<_, IndexSet<_, FxBuildHasher>>::default();
    for (feature, term) in written.chain(meant).filter(|it| it.0.is_on_left) {
        given.entry(owner(index, feature)).or_default().insert(term);
    }
    let given_anywhere: FxHashSet<_> = given.values().flatten().copied().collect();
    let given_to = |owner| given.get(&owner).into_iter().flatten().copied();
    let is_fully_read = |owner| match owner {
        Owner::Category(name) => grammar.names.find(&*index.terms[name]).is_some_and(|id| {
            !grammar.categories[id].productions.is_empty() && !grammar.categories[id].is_incomplete
        }),
        Owner::Value(_) => !grammar.has_unread_text,
    };

    let mut unknown = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
    for feature in features.clone().filter(|it| !it.is_on_left) {
        let owner = owner(index, feature);
        let is_given = match owner {
            Owner::Category(_) => given
                .get(&owner)
                .is_some_and(|it| it.contains(&feature.term)),
            Owner::Value(_) => given_anywhere.contains(&feature.term),
        };
        if !is_given && is_fully_read(owner) {
            unknown
                .entry((owner, feature.term))
                .or_default()
                .push(feature);
        }
    }
    let speller = Speller::new(index);
    for ((owner, feature), uses) in unknown {
        let near = speller.nearest(feature, given_to(owner));
        report_ungiven(findings, uses, near);
    }

    for feature in features.filter(|it| it.is_on_left && !grammar.has_unread_text) {
        // Of two names that are each written once, neither is plainly the slip.
        let sisters = given_to(owner(index, feature));
        if speller.places(feature.term).len() == 1
            && let Some(near) = speller.nearest(feature.term, sisters)
            && speller.places(near).len() > 1
        {
            report_unread(findings, feature, near);
        }
    }
}

/// In quotes, since a feature may be called `to`.
fn name(index: &FeatureIndex, term: TermId) -> String {
    format!("“{}”", shorten(&index.terms[term]))
}

fn report_ungiven<'a>(
    findings: &mut Findings<'a>,
    uses: Vec<&'a FeatureMention>,
    near: Option<TermId>,
) {
    let index = findings.map.feature_index();
    let first = uses[0];
    let to_fix = near
        .filter(|_| findings.wants_fixes(first.span))
        .map(|near| (near, uses.clone()));
    findings.add(first.span, first.production, move || {
        let feature = name(index, first.term);
        let whom = match first.under {
            Some(_) => "anything".to_owned(),
            None => shorten(&index.terms[first.category]),
        };
        let advice = match near.map(|near| name(index, near)) {
            Some(near) if first.under.is_some() => format!("Did you mean {near}?"),
            Some(near) => format!("The rules for {whom} have {near}: use one spelling."),
            None => "Give it on a left side, or remove it here.".to_owned(),
        };
        let related = uses[1..].iter().take(MAX_RELATED).map(|it| Related {
            span: it.span,
            message: format!("{feature} is also asked for here"),
        });
        Details {
            message: format!(
                "No rule gives {whom} the feature {feature}, so it has no effect here. {advice}"
            ),
            related: related.collect(),
            ..Details::default()
        }
    });
    if near.is_none() {
        findings.with_severity(Severity::Information);
    }
    if let Some((near, uses)) = to_fix {
        findings.with_fixes(move |fixes| offer_either_spelling(fixes, &uses, near));
    }
}

/// The rarer spelling is the likelier slip.
fn offer_either_spelling(fixes: &mut Fixes<'_>, uses: &[&FeatureMention], near: TermId) {
    let index = fixes.map.feature_index();
    let feature = uses[0].term;
    let places = |term| index.features().filter(move |it| it.term == term);
    let rivals: Vec<_> = places(near)
        .filter(|it| owner(index, it) == owner(index, uses[0]))
        .collect();
    let is_unread = rivals.iter().all(|it| it.is_on_left);
    let is_rival_the_slip = is_unread && places(near).count() < places(feature).count();
    respell(fixes, uses, near, !is_rival_the_slip);
    if is_unread {
        respell(fixes, &rivals, feature, is_rival_the_slip);
    }
}

fn respell(fixes: &mut Fixes<'_>, places: &[&FeatureMention], new: TermId, is_preferred: bool) {
    let index = fixes.map.feature_index();
    let Some(old) = places.first() else {
        return;
    };
    let edit = |it: &&FeatureMention| {
        fixes
            .file(it.span.file)
            .replace(it.span.start..it.span.end, &*index.terms[new])
    };
    let edits = places.iter().map(edit).collect();
    let title = format!("Change {} to {}", name(index, old.term), name(index, new));
    fixes.add(title, edits, is_preferred);
}

fn report_unread<'a>(findings: &mut Findings<'a>, feature: &'a FeatureMention, near: TermId) {
    let index = findings.map.feature_index();
    findings.add(feature.span, feature.production, move || {
        let near = name(index, near);
        format!(
            "The feature {} is written only here, so nothing reads it, and this rule lacks {near}, \
             which others like it have. Did you mean {near}?",
            name(index, feature.term)
        )
    });
    findings.with_fixes(move |fixes| respell(fixes, &[feature], near, true));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::fixes::fixture;
    use crate::diagnostics::fixture::{check_file, diagnostics};

    fn severities(text: &str) -> Vec<Severity> {
        let found = diagnostics("g.fcfg", Code::UnknownFeature, text);
        found.iter().map(|it| it.severity).collect()
    }

    #[test]
    fn each_category_and_feature_is_reported_once() {
        let text = "
% start S[TENSE=past]
          ^^^^^ Give it on a left side
S -> N[NUN=?n] V[NUN=?n] N[NUN=sg] Undefined[x=1]
       ^^^ The rules for N have “NUM”
                 ^^^ No rule gives V the feature “NUN”
N[NUM=sg] -> 'n'
V -> 'v'";
        check_file("g.fcfg", Code::UnknownFeature, text);
    }

    #[test]
    fn only_a_near_spelling_is_a_warning() {
        let (warning, note) = (Severity::Warning, Severity::Information);
        for (asked, given, severity) in [
            ("+TO", "+to", warning),
            ("PERS=3", "PER=3", warning),
            ("CSAE=a", "CASE=a", warning),
            ("AGR=[NUN=a]", "AGR=[NUM=a]", warning),
            ("CASE=a", "NUM=a", note),
            ("ARG1=a", "ARG2=a", note),
            ("+N", "+V", note),
            ("subj=a, sub=a", "sub=a", note),
        ] {
            let text = format!("S -> A[{asked}]\nA[{given}] -> 'a'");
            assert_eq!(severities(&text), [severity], "{text}");
        }
    }

    #[test]
    fn a_nested_feature_may_come_from_anywhere() {
        let text = "S -> A[AGR=[NUM=sg]]\nA[AGR=?a] -> B[HEAD=?a]\nB[HEAD=[NUM=sg]] -> 'b'";
        assert_eq!(severities(text), []);
    }

    #[test]
    fn a_broken_rule_may_give_it() {
        assert_eq!(severities("S -> A[x=[y=1]]\nA[x=[y=] -> 'a'\nA -> 'b'"), []);
    }

    #[test]
    fn a_slip_on_a_left_side_is_told_by_its_sisters() {
        let text = "
S -> N[NUM=sg]
N[NUM=sg, rare=1] -> 'owl'
N[NMU=pl, rate=1] -> 'owls' | 'mice'
  ^^^ Did you mean “NUM”?
N[NUM=sg, NUMB=1] -> 'cat'";
        check_file("g.fcfg", Code::UnknownFeature, text);
    }

    #[test]
    fn either_spelling_can_be_mended() {
        let text = |asked: &str, given: &str| {
            format!(
                "S -> P[+{asked}] P[-{}]\nP[+{given}] -> 'to'",
                asked.replace("$0", "")
            )
        };
        fixture::check(
            "g.fcfg",
            "Change “TO” to “to”",
            &text("$0TO", "to"),
            &text("to", "to"),
        );
        fixture::check(
            "g.fcfg",
            "Change “to” to “TO”",
            &text("$0TO", "to"),
            &text("TO", "TO"),
        );
        let text = |name: &str| format!("S -> N[NUM=a]\nN[NUM=a] -> 'a'\nN[{name}=b] -> 'b'");
        fixture::check(
            "g.fcfg",
            "Change “Num” to “NUM”",
            &text("$0Num"),
            &text("NUM"),
        );
    }
}
