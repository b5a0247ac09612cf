//! What the messages about useless categories have in common.

use super::allowances::is_allowed;
use super::{Code, Details, Findings, Related};
use crate::base::prose;
use crate::document::Document;
use crate::facts::usefulness::Cause;
use crate::model::{CategoryId, Grammar};

const MAX_RELATED: usize = 20;
const MAX_NAMES_IN_MESSAGE: usize = 5;

/// `A`, `A and B`, `A, B and C`, or the first few and how many more.
pub(super) fn names(grammar: &Grammar, categories: &[CategoryId]) -> String {
    let names = categories.iter().map(|&id| grammar.names[id].to_string());
    prose::list(names, MAX_NAMES_IN_MESSAGE, "and")
}

/// Reports a cause once, on the left side of its first rule. The other categories are related
/// locations, each said to be `state`.
pub(super) fn flag_cause<'a>(
    findings: &mut Findings<'a>,
    code: Code,
    cause: Cause,
    state: &'static str,
    message: fn(&Document, &Cause) -> String,
) {
    let &mut Findings {
        document,
        grammar,
        map,
        ..
    } = findings;
    let productions = |category: CategoryId| &grammar.categories[category].productions;
    let mut rules = cause
        .culprits
        .iter()
        .flat_map(|&category| productions(category));
    if rules.any(|&id| is_allowed(map, id, code)) {
        return;
    }
    let first = productions(cause.culprits[0])[0];
    findings.add(map[first].category_span, Some(first), move || {
        let others = cause.culprits[1..].iter().chain(&cause.affected);
        let related = others.take(MAX_RELATED).map(|&category| Related {
            span: map[productions(category)[0]].category_span,
            message: format!("{} {state}", grammar.names[category]),
        });
        Details {
            message: message(document, &cause),
            related: related.collect(),
            ..Details::default()
        }
    });
    if code == Code::Unreachable {
        findings.with_fixes(super::unreachable::make_start);
    }
}
