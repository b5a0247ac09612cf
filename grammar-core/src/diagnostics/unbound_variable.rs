//! Variables in logic, tuples and sets that nothing fills in.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::fixes::shorten;
use super::unknown_feature::spelling::is_near;
use super::{Check, Code, Findings};
use crate::base::ids::Id;
use crate::model::ProductionId;
use crate::notation::features::index::{FeatureIndex, FeatureMention, TermId};

pub(super) const CHECK: Check = Check {
    code: Code::UnboundVariable,
    documentation: r"
A `?variable` in logic, a tuple or a set is filled in from a feature of the same rule that has it as its value. This one
has no such feature, so it stays in the result.

```fcfg
S[SEM=<?vp(?subj)>] -> NP[SEM=?np] VP[SEM=?vp]
```

Use the same name in both places.

```fcfg
S[SEM=<?vp(?np)>] -> NP[SEM=?np] VP[SEM=?vp]
```

**Fix:** use a daughter's variable that the rule leaves unused, if it has a near spelling or is the only one that fits.
",
    run,
};

/// A longer alternative gets no guess, since each of its variables may ask for one.
const MAX_MENTIONS_TO_SEARCH: usize = 1000;

/// One alternative of a line.
#[derive(Clone, Copy)]
struct Alternative<'a> {
    production: Option<ProductionId>,
    left: &'a [FeatureMention],
    right: &'a [FeatureMention],
    is_alone: bool,
}

fn run(findings: &mut Findings<'_>) {
    let map = findings.map;
    let is_filled_in = |it: &&FeatureMention| it.is_variable() && !it.binds();
    let bound = |part: &[FeatureMention]| -> FxHashSet<TermId> {
        part.iter()
            .filter(|it| it.binds())
            .map(|it| it.term)
            .collect()
    };
    for line in map.feature_index().lines() {
        if !line.iter().any(|it| is_filled_in(&it)) {
            continue;
        }
        let (left, mut rest) = line.split_at(line.partition_point(|it| it.is_on_left));
        // What the left side has as a value, a rule above may bind.
        let open = bound(left);
        let mut waiting = IndexMap::<_, _, FxBuildHasher>::default();
        for variable in left
            .iter()
            .filter(is_filled_in)
            .filter(|it| !open.contains(&it.term))
        {
            waiting.entry(variable.term).or_insert(variable);
        }
        let mut reported: FxHashSet<_> = waiting.keys().copied().collect();
        let productions = alternatives(findings, &line[0]);
        for &production in &productions {
            let right;
            (right, rest) = rest.split_at(rest.partition_point(|it| it.production == production));
            let alternative = Alternative {
                production,
                left,
                right,
                is_alone: productions.len() == 1,
            };
            let own = bound(right);
            waiting.retain(|term, variable| {
                if !own.contains(term) {
                    report(findings, variable, alternative);
                }
                own.contains(term)
            });
            for variable in right.iter().filter(is_filled_in) {
                let term = variable.term;
                if !own.contains(&term) && !open.contains(&term) && reported.insert(term) {
                    report(findings, variable, alternative);
                }
            }
        }
    }
}

/// Those of a mention's line, from its own on.
fn alternatives(findings: &Findings<'_>, mention: &FeatureMention) -> Vec<Option<ProductionId>> {
    let Some(first) = mention.production else {
        return vec![None];
    };
    let map = findings.map;
    let later = (first.index()..map.productions.len()).map(ProductionId::new);
    later
        .take_while(|&id| map[id].category_span == map[first].category_span)
        .map(Some)
        .collect()
}

fn report<'a>(
    findings: &mut Findings<'a>,
    variable: &'a FeatureMention,
    alternative: Alternative<'a>,
) {
    let map = findings.map;
    let index = map.feature_index();
    let name = move |mention: &FeatureMention| shorten(&index.terms[mention.term]);
    findings.add(variable.span, alternative.production, move || {
        let place = match alternative.production.filter(|_| !alternative.is_alone) {
            Some(id) => format!("the alternative {}", shorten(map.text(map[id].span))),
            None => "this rule".to_owned(),
        };
        let advice = match alternative.stand_in(index, variable) {
            Some(other) => format!("Did you mean {}?", name(other)),
            None => {
                let feature = variable.under.map_or("", |it| &index.terms[it]);
                format!(
                    "Give it to a daughter, as in [{}={}].",
                    shorten(feature),
                    name(variable)
                )
            }
        };
        format!(
            "Nothing in {place} gives {} a value, so it is never filled in. {advice}",
            name(variable)
        )
    });
    findings.with_fixes(move |fixes| {
        let Some(other) = alternative.stand_in(index, variable) else {
            return;
        };
        // The other alternatives may need the left side as it is.
        let (old, new) = if alternative.is_alone {
            (variable, other)
        } else {
            (other, variable)
        };
        let places = alternative.variables().filter(|it| it.term == old.term);
        let edits = places.map(|it| {
            fixes
                .here()
                .replace(it.span.start..it.span.end, &*index.terms[new.term])
        });
        let edits = edits.collect();
        fixes.add(
            format!("Change {} to {}", name(old), name(new)),
            edits,
            true,
        );
    });
}

impl<'a> Alternative<'a> {
    fn variables(self) -> impl Iterator<Item = &'a FeatureMention> {
        self.left
            .iter()
            .chain(self.right)
            .filter(|it| it.is_variable())
    }

    /// The unused variable that was probably meant.
    fn stand_in(
        self,
        index: &FeatureIndex,
        unbound: &FeatureMention,
    ) -> Option<&'a FeatureMention> {
        if self.left.len() + self.right.len() > MAX_MENTIONS_TO_SEARCH {
            return None;
        }
        let mut counts = FxHashMap::<_, usize>::default();
        self.variables()
            .for_each(|it| *counts.entry(it.term).or_default() += 1);
        let unused = self
            .right
            .iter()
            .filter(|it| it.binds() && counts[&it.term] == 1);
        let name = |mention: &FeatureMention| &index.terms[mention.term][1..];
        let near = unused.clone().find(|it| is_near(name(it), name(unbound)));
        let mut fitting = unused.filter(|it| index.family(it.under) == index.family(unbound.under));
        near.or(fitting.next().filter(|_| fitting.next().is_none()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::fixes::fixture;
    use crate::diagnostics::fixture::check_file;

    #[test]
    fn each_alternative_must_bind_the_left_side() {
        let text = "
S[m=<?f(?x, ?x)>] -> A[m=?f] A[m=?y, n=?n]
        ^^ Did you mean ?y?
S[m=(?a + ?b)] -> A[m=?a] A[m=?b] | A[m=?a] | 'w'
     ^^ the alternative 'w'
          ^^ the alternative A[m=?a] gives ?b
S[m={?a}] -> A[m=(?a), n=?n]
     ^^ as in [m=?a]
S -> A[m=<?g>]
          ^^ this rule
S[m=<DRS([],[?p])>] -> 'w'
             ^^ never filled in";
        check_file("g.fcfg", Code::UnboundVariable, text);
    }

    #[test]
    fn other_variables_are_left_alone() {
        let text = r"
S[m=<?f(@x, y)>, n=?n] -> A[m=[core=?f]]
S[m=<see(?x)>, arg=?x] -> 'w'
S[m=(?a, ?c)] -> A[m=[?a, b]]/?c";
        check_file("g.fcfg", Code::UnboundVariable, text);
    }

    #[test]
    fn the_fix_spares_the_other_alternatives() {
        let check = |title, before: &str, after: &str| {
            let whole = |rule| format!("{rule}\nA[m=<a>] -> 'a'");
            fixture::check("g.fcfg", title, &whole(before), &whole(after));
        };
        check(
            "Change ?sbj to ?subj",
            "S[m=<see($0?sbj, ?sbj)>] -> A[m=?subj] A[m=?obj]",
            "S[m=<see(?subj, ?subj)>] -> A[m=?subj] A[m=?obj]",
        );
        check(
            "Change ?y to ?x",
            "S[m=<$0?x>] -> A[m=?x] | A[m=?y] A",
            "S[m=<?x>] -> A[m=?x] | A[m=?x] A",
        );
    }
}
