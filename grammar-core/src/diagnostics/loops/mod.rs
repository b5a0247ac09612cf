//! What the messages about loops have in common.

mod leads;

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::allowances::allow_line;
use super::copies::keep_one_copy;
use super::{Code, Details, Findings, Related, quote, repetition};
use crate::base::prose;
use crate::document::Document;
use crate::facts::recursion::{Kinds, Sides};
use crate::model::{Grammar, ProductionId};
use crate::notation::Conventions;
use crate::search::Analysis;
use crate::search::examples::{Example, Examples, Loop, LoopKind};
use crate::tree::Tree;

/// How many productions of a loop are shown.
const MAX_SHOWN: usize = 20;
/// How many of its category's other flagged productions a lead names.
const MAX_OTHERS_NAMED: usize = 3;

/// Reports each production on a loop that puts words on these `sides`, all with one budget for
/// their examples.
pub(super) fn flag_productions<'a>(
    findings: &mut Findings<'a>,
    sides: Sides,
    describe: fn(&Flag<'_>) -> Details,
) {
    let document = findings.document;
    let analysis = findings.analysis;
    let has_kind = |id| analysis.recursion().of_production(id).has(sides);
    let mut flagged: Vec<_> = (analysis.grammar.productions.ids())
        .filter(|&id| has_kind(id) && !findings.allows(id))
        .collect();
    let mut leads = FxHashMap::default();
    if !flagged.is_empty() && findings.lines_to_fix.is_none() {
        leads = leads::choose(analysis, sides, &flagged);
    }
    let grammar = &analysis.grammar;
    keep_one_copy(
        grammar,
        &mut flagged,
        |&id| id,
        |id| {
            let rank = leads.get(id).map_or(usize::MAX, |lead| lead.rank);
            (
                rank,
                analysis.distances()[grammar.productions[*id].category],
            )
        },
    );
    let examples = Rc::new(OnceCell::new());
    for id in flagged {
        let examples = Rc::clone(&examples);
        let lead = leads.remove(&id);
        findings.ranked(id, lead.as_ref().map(|lead| lead.rank), move || {
            let examples = examples.get_or_init(|| analysis.examples());
            describe(&Flag {
                others: lead
                    .map(|lead| other_rules(grammar, id, lead.others))
                    .unwrap_or_default(),
                ..Flag::new(document, examples, id)
            })
        });
        findings.with_fixes(move |fixes| {
            if matches!(sides, Sides::Left | Sides::Right) {
                repetition::offer(fixes, id);
            }
        });
    }
}

/// Leaves out further copies of one rule.
fn other_rules(
    grammar: &Grammar,
    lead: ProductionId,
    mut others: Vec<ProductionId>,
) -> Vec<ProductionId> {
    others.retain(|&id| grammar.written(id) != grammar.written(lead));
    others.dedup_by_key(|&mut id| grammar.written(id));
    others
}

/// A recursive production that is about to be shown.
pub(super) struct Flag<'a> {
    pub document: &'a Document,
    pub analysis: &'a Analysis,
    pub examples: &'a Examples<'a>,
    pub production: ProductionId,
    pub category: &'a str,
    pub kinds: Kinds,
    /// For a lead, its category's other flagged productions.
    others: Vec<ProductionId>,
}

/// The pieces of a message about a loop.
pub(super) struct Shown {
    /// `the loop S → CP VP, CP → C S`
    pub productions: String,
    /// `, as in: that [it rains] matters.` or just a full stop.
    pub ending: String,
    pub partner: Option<ProductionId>,
    sentence: Option<String>,
    related: Vec<Related>,
}

impl<'a> Flag<'a> {
    pub fn new(
        document: &'a Document,
        examples: &'a Examples<'a>,
        production: ProductionId,
    ) -> Self {
        let analysis = &document.analysis;
        let grammar = &analysis.grammar;
        Self {
            document,
            analysis,
            examples,
            production,
            category: grammar.bare_name(grammar.productions[production].category),
            kinds: analysis.recursion().of_production(production),
            others: Vec::new(),
        }
    }

    pub fn conventions(&self) -> &'static Conventions {
        let map = &self.document.map;
        map.conventions(map[self.production].span.file)
    }

    /// ` Also flagged: A, B, C and 2 more.`, or nothing.
    pub fn others(&self) -> String {
        if self.others.is_empty() {
            return String::new();
        }
        let quoted = (self.others.iter()).map(|&id| quote(self.document, id));
        let list = prose::list(quoted, MAX_OTHERS_NAMED, "and");
        format!(" Also flagged: {list}.")
    }

    /// The line that would silence the code in this production's file.
    pub fn allow_line(&self, code: Code) -> String {
        allow_line(self.conventions(), code)
    }

    pub fn show_loop(&self, kind: LoopKind) -> Shown {
        let Some(path) = self.examples.shortest_loop(self.production, kind) else {
            let first = quote(self.document, self.production);
            return self.show(format!("a loop too long to show, from {first},"), None);
        };
        let steps = path.steps.iter().take(MAX_SHOWN);
        let quoted: Vec<_> = steps
            .map(|step| quote(self.document, step.production))
            .collect();
        let mut productions = quoted.join(", ");
        if quoted.len() > 1 {
            productions.insert_str(0, "the loop ");
        }
        if path.steps.len() > MAX_SHOWN {
            productions += &format!(", … ({} more)", path.steps.len() - MAX_SHOWN);
        }
        // Going round a cycle adds nothing to see.
        let example = self.examples.round_loop(&path, 1).map(|mut example| {
            if kind == LoopKind::Cycle {
                example.marks.truncate(1);
            }
            example
        });
        Shown {
            partner: path.partner,
            related: self.others_on(&path, &quoted),
            ..self.show(productions, example)
        }
    }

    pub fn show(&self, productions: String, example: Option<Example>) -> Shown {
        let grammar = &self.analysis.grammar;
        Shown {
            productions,
            ending: (example.as_ref()).map_or(".".to_owned(), |example| as_in(grammar, example)),
            partner: None,
            sentence: example.map(|example| example.text(grammar)),
            related: Vec::new(),
        }
    }

    /// The partner comes first. `quoted` has the steps that are shown.
    fn others_on(&self, path: &Loop, quoted: &[String]) -> Vec<Related> {
        let grammar = &self.analysis.grammar;
        let mut seen = vec![grammar.written(self.production)];
        let mut related = Vec::new();
        let partner = path.partner.map(|id| (id, quote(self.document, id)));
        let partner = partner.iter().map(|(id, text)| (*id, text));
        let shown = path.steps.iter().map(|step| step.production).zip(quoted);
        for (id, text) in partner.chain(shown) {
            if !seen.contains(&grammar.written(id)) {
                seen.push(grammar.written(id));
                let role = match path.partner {
                    Some(partner) if partner == id => "is the right-recursive partner",
                    _ => "is on the same loop",
                };
                related.push(Related {
                    span: self.document.map[id].span,
                    message: format!("{text} {role}"),
                });
            }
        }
        related
    }
}

impl Shown {
    pub fn with_message(self, message: String) -> Details {
        Details {
            message,
            sentence: self.sentence,
            related: self.related,
            ..Details::default()
        }
    }
}

fn as_in(grammar: &Grammar, example: &Example) -> String {
    let phrase = match example.is_sentence {
        true => "sentence",
        false => grammar.name(example.tree.symbol(Tree::ROOT)),
    };
    if example.stand_ins.is_empty() && example.tree.words().next().is_none() {
        return format!(", as in the {phrase} with no words.");
    }
    let lead = match example.is_sentence {
        true => String::new(),
        false => format!(" this {phrase}"),
    };
    let note = match example.stand_ins[..] {
        [] => "",
        _ => " (with categories in place of words)",
    };
    let text = example.bracketed(grammar);
    let stop = if text.ends_with(['.', '?', '!']) {
        ""
    } else {
        "."
    };
    format!(", as in{lead}{note}: {text}{stop}")
}
