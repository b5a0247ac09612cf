//! Which diagnostics lead, and which are shown.

use std::collections::BTreeSet;

use super::{Code, Diagnostic, Severity};
use crate::CheckReport;
use crate::base::cancel::Cancel;
use crate::diagnostics::CheckOptions;
use crate::document::Document;
use crate::facts::oracle::{Oracle, varied_grammar};
use crate::facts::recursion::Sides;
use crate::model::{CategoryId, ProductionId};
use crate::search::ambiguity::Effort;
use crate::testing::read;

const KINDS: [(Code, Sides); 4] = [
    (Code::LeftRecursion, Sides::Left),
    (Code::RightRecursion, Sides::Right),
    (Code::CenterEmbedding, Sides::Center),
    (Code::Cycle, Sides::Empty),
];

fn check(document: &Document, adjust: impl FnOnce(&mut CheckOptions)) -> CheckReport {
    let mut options = CheckOptions {
        ambiguity: Effort::Off,
        ..CheckOptions::default()
    };
    adjust(&mut options);
    document.check(&options, &Cancel::default()).unwrap()
}

fn leads(report: &CheckReport, code: Code) -> impl Iterator<Item = &Diagnostic> {
    (report.diagnostics.iter()).filter(move |found| found.code == code && found.lead)
}

fn lead_productions(text: &str, code: Code) -> Vec<String> {
    let report = check(&read(text), |options| {
        if code == Code::Ambiguous {
            options.ambiguity = Effort::Quick;
        }
    });
    let productions = leads(&report, code).map(|found| found.production.clone().unwrap());
    productions.collect()
}

fn production_at(document: &Document, span: crate::base::source::Span) -> ProductionId {
    let mut productions = document.map.productions.iter();
    productions.find(|(_, one)| one.span == span).unwrap().0
}

/// Whether a reached loop with words on just these sides avoids all of `avoided`.
fn has_loop(
    document: &Document,
    oracle: &Oracle<'_>,
    sides: Sides,
    avoided: &BTreeSet<CategoryId>,
) -> bool {
    let grammar = &document.analysis.grammar;
    let mut origins = grammar.reached().into_iter();
    origins.any(|origin| {
        let mut seen = BTreeSet::new();
        let mut pending = vec![(origin, Sides::Empty)];
        while let Some((mother, so_far)) = pending.pop() {
            for &(id, daughter, own) in &oracle.steps {
                let before = so_far.has_words_before() || own.has_words_before();
                let after = so_far.has_words_after() || own.has_words_after();
                let next = (daughter, Sides::new(before, after));
                if grammar.productions[id].category == mother
                    && !avoided.contains(&daughter)
                    && seen.insert(next)
                {
                    pending.push(next);
                }
            }
        }
        seen.contains(&(origin, sides))
    })
}

/// Ten categories with few loops of their own, so that there is something to choose.
fn tangled_grammar(seed: u64) -> Document {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut text = String::new();
    for mother in 0..10 {
        text += &format!("C{mother} -> 'w'");
        for _ in 0..random.usize(1..=3) {
            let daughter = (mother + random.usize(1..10)) % 10;
            text += &match random.u8(..7) {
                0..3 => format!(" | C{daughter} 'a'"),
                3..6 => format!(" | 'b' C{daughter}"),
                _ => format!(" | C{daughter}"),
            };
        }
        text.push('\n');
    }
    read(&text)
}

#[test]
fn every_reached_loop_passes_through_a_lead_and_no_lead_is_spare() {
    let mut most_leads = 0;
    let documents = (0..400)
        .map(varied_grammar)
        .chain((0..60).map(tangled_grammar));
    for document in documents {
        let grammar = &document.analysis.grammar;
        let text = document.source(crate::base::source::FileId::MAIN).text();
        let oracle = Oracle::new(grammar);
        let report = check(&document, |_| {});
        for (code, sides) in KINDS {
            let ids: Vec<_> = leads(&report, code)
                .map(|found| production_at(&document, found.span))
                .collect();
            let category_of = |&id: &ProductionId| grammar.productions[id].category;
            let chosen: BTreeSet<_> = ids.iter().map(category_of).collect();
            assert_eq!(chosen.len(), ids.len(), "{code:?}\n{text}");
            assert!(chosen.iter().all(|one| grammar.reached().contains(one)));
            assert!(
                !has_loop(&document, &oracle, sides, &chosen),
                "{code:?}\n{text}"
            );
            for &id in &ids {
                let mut fewer = chosen.clone();
                fewer.remove(&category_of(&id));
                let mut repetitions = document.analysis.recursion().empty_repetitions().iter();
                let repeats = repetitions.any(|step| step.mother == category_of(&id));
                let is_needed = (sides == Sides::Empty && repeats)
                    || has_loop(&document, &oracle, sides, &fewer);
                assert!(is_needed, "{code:?}\n{text}");
            }
            most_leads = most_leads.max(ids.len());
        }
    }
    assert!(most_leads >= 3);
}

#[test]
fn a_lead_has_its_categorys_shortest_loop() {
    for document in (0..200)
        .map(varied_grammar)
        .chain((0..30).map(tangled_grammar))
    {
        let grammar = &document.analysis.grammar;
        let oracle = Oracle::new(grammar);
        let report = check(&document, |_| {});
        for (code, sides) in &KINDS[..2] {
            let length = |id| {
                let loops = oracle.loops(id).into_iter();
                loops.filter_map(|loops| loops.get(sides).copied()).min()
            };
            for found in leads(&report, *code) {
                let id = production_at(&document, found.span);
                let sisters = &grammar.categories[grammar.productions[id].category].productions;
                let shortest = sisters.iter().copied().filter_map(length).min();
                assert_eq!(length(id), shortest, "{found:?}");
            }
        }
    }
}

#[test]
fn the_nearest_category_leads_unless_a_further_one_does_for_several() {
    let code = Code::RightRecursion;
    let ring = "%start U\nS -> 'a' T | 'x'\nT -> 'b' U\nU -> 'c' S";
    assert_eq!(lead_productions(ring, code), ["U -> 'c' S"]);
    let hub = "S -> A B C\nA -> 'a' H\nB -> 'b' H\nC -> 'c' H\nH -> 'x' | 'h' A | 'h' B | 'h' C";
    assert_eq!(lead_productions(hub, code), ["H -> 'h' A"]);
}

#[test]
fn allowing_a_lead_promotes_the_next() {
    let code = Code::RightRecursion;
    let text = "S -> 'a' T | 'b' S @allow(right-recursion) | 'x'\nT -> 'b' S";
    assert_eq!(lead_productions(text, code), ["S -> 'a' T"]);
    let text = text.replace("T |", "T @allow(right-recursion) |");
    assert_eq!(lead_productions(&text, code), ["T -> 'b' S"]);
    let rivals = "S -> A @allow(ambiguous) | B\nA -> 'x'\nB -> 'x'";
    assert_eq!(lead_productions(rivals, Code::Ambiguous), ["S -> B"]);
}

#[test]
fn a_lead_names_three_others_and_counts_the_rest() {
    let text = "S -> S 'a' 'a' | S 'b' | S 'c' | S 'd' | S 'e' | S 'f' | 'x'";
    let report = check(&read(text), |_| {});
    let others = "Also flagged: S → S 'a' 'a', S → S 'c', S → S 'd' and 2 more.";
    for (index, found) in report.diagnostics.iter().enumerate() {
        assert_eq!(found.lead, index == 1);
        assert_eq!(found.message.contains(others), found.lead, "{found:?}");
    }
}

/// Very ambiguous, but with no recursion, so that the search soon ends.
fn layered_grammar(seed: u64) -> Document {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut text = String::new();
    let words = ["'a'", "'b'", "'c'", "'a' 'b'"];
    for (category, daughters) in [("S", ["A", "B", "'a'", "'c'"]), ("A", words), ("B", words)] {
        for _ in 0..if category == "S" { 10 } else { 3 } {
            text += &format!("{category} ->");
            for _ in 0..random.usize(1..=3) {
                text += &format!(" {}", daughters[random.usize(..4)]);
            }
            text.push('\n');
        }
    }
    read(&text)
}

#[test]
fn ambiguous_leads_are_few_short_and_no_rivals() {
    let mut followers = 0;
    for seed in 0..12 {
        let document = layered_grammar(seed);
        let grammar = &document.analysis.grammar;
        let report = check(&document, |options| options.ambiguity = Effort::Quick);
        let category =
            |found: &Diagnostic| grammar.productions[production_at(&document, found.span)].category;
        let words =
            |found: &Diagnostic| found.sentence.as_ref().unwrap().split_whitespace().count();
        let is_rival = |one: &Diagnostic, other: &Diagnostic| {
            one.related.iter().any(|rival| rival.span == other.span)
        };
        for found in (report.diagnostics.iter()).filter(|found| found.code == Code::Ambiguous) {
            let mut own: Vec<_> = leads(&report, Code::Ambiguous).collect();
            own.retain(|lead| category(lead) == category(found));
            let has_rival = (own.iter()).any(|lead| is_rival(lead, found) || is_rival(found, lead));
            let is_outdone = own.len() == 3 && own.iter().all(|lead| words(lead) <= words(found));
            assert!(own.len() <= 3, "seed {seed}");
            if found.lead {
                assert!(!has_rival, "seed {seed}");
            } else {
                assert!(has_rival || is_outdone, "seed {seed}");
                followers += 1;
            }
        }
    }
    assert!(followers > 10);
}

#[test]
fn leads_fill_the_caps_and_the_totals_stay_true() {
    let document = read("S -> 'a' T | 'b' T | 'c' S | U\nT -> 'd' S\nU -> 'e' U | 'x'");
    let shown = |report: &CheckReport| -> Vec<_> {
        let total = report.totals[0];
        assert_eq!(
            (report.totals.len(), total.findings, total.flags),
            (1, 2, 5)
        );
        let all = report.diagnostics.iter();
        all.map(|found| found.production.clone().unwrap()).collect()
    };
    let capped = check(&document, |options| options.max_per_code = Some(2));
    assert_eq!(shown(&capped), ["S -> 'c' S", "U -> 'e' U"]);
    assert!(capped.omitted[0].message.starts_with("3 more") && !capped.omitted[0].lead);
    let capped = check(&document, |options| options.max_per_code = Some(1));
    assert!(capped.omitted[0].lead);
    let findings = check(&document, |options| options.max_findings = Some(9));
    assert_eq!(shown(&findings), ["S -> 'c' S", "U -> 'e' U"]);
    let findings = check(&document, |options| options.max_findings = Some(1));
    assert_eq!(shown(&findings), ["S -> 'c' S"]);
}

#[test]
fn a_denied_flag_leads_even_where_nothing_reaches_it() {
    let document = read("S -> 'x'\nT -> T 'a' | T 'b' | 'c'");
    let code = Code::LeftRecursion;
    assert_eq!(leads(&check(&document, |_| {}), code).count(), 0);
    let denied = check(&document, |options| options.deny = vec![code]);
    let severities: Vec<_> = leads(&denied, code).map(|found| found.severity).collect();
    assert_eq!(severities, [Severity::Error; 2]);
}

#[test]
fn past_the_budget_every_loop_is_still_covered() {
    const RUNGS: usize = 1_200;
    let rung = |i| format!("A{i} -> 'a' A{} | 'x'\nA{0} -> 'b' A{i}\n", i + 1);
    let document = read(&(0..RUNGS).map(rung).collect::<String>());
    let report = check(&document, |options| options.max_findings = Some(usize::MAX));
    let names: BTreeSet<_> = leads(&report, Code::RightRecursion)
        .filter_map(|found| found.production.as_ref()?.split(' ').next())
        .collect();
    let has_lead = |i: usize| names.contains(&*format!("A{i}"));
    assert!((0..RUNGS).all(|i| has_lead(i) || has_lead(i + 1)));
}

#[test]
fn one_huge_rule_is_not_repeated_in_every_flag() {
    let size = |errors: usize| {
        let words: String = (0..errors).map(|i| format!(" | B{i}")).collect();
        let rules: String = (0..errors).map(|i| format!("B{i} -> 'x'\n")).collect();
        let choices: String = (0..errors).map(|i| format!(", 'w{i}'")).collect();
        let padding = " 'p'".repeat(4 * errors);
        let texts = [
            format!("S -> {{'x'{choices}}}{words}\n{rules}"),
            format!(
                "S -> 'a'{}\nE ->\n{}",
                " E".repeat(7 * errors),
                "%bad a\n".repeat(errors)
            ),
            format!("S -> A{padding}\nA -> 'x'{words}\n{rules}"),
        ];
        texts.map(|text| {
            let report = check(&read(&text), |options| options.ambiguity = Effort::Quick);
            assert!(report.diagnostics.len() >= errors);
            let size = |found: &Diagnostic| found.message.len() + found.trees.concat().len();
            report.diagnostics.iter().map(size).sum::<usize>()
        })
    };
    for (small, large) in size(150).into_iter().zip(size(300)) {
        assert!(2 * large < 5 * small, "{small} {large}");
    }
}
