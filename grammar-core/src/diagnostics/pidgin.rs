//! What `undefined`, `unreachable` and `duplicate` mean in a `.pidgin` file.

use std::collections::hash_map::Entry;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Check, Details, Findings, Related, duplicate, sample_failed, syntax, undefined, unknown_word,
    unreachable,
};
use crate::readers::pidgin::program::{NameId, Named, Program, START};

pub(super) const CHECKS: &[Check] = &[
    Check {
        run: same_patterns,
        ..duplicate::CHECK
    },
    sample_failed::CHECK,
    syntax::CHECK,
    Check {
        run: unknown_names,
        ..undefined::CHECK
    },
    unknown_word::CHECK,
    Check {
        run: idle_packets,
        ..unreachable::CHECK
    },
];

fn same_patterns(findings: &mut Findings<'_>) {
    let Some(program) = findings.document.program() else {
        return;
    };
    let mut seen = FxHashMap::default();
    for rule in program.rules.values() {
        let mut clash = None;
        for &packet in &rule.packets {
            match seen.entry((packet, rule.priority, &rule.pattern)) {
                Entry::Occupied(first) => clash = clash.or(Some((packet, *first.get()))),
                Entry::Vacant(place) => _ = place.insert(rule),
            }
        }
        let Some((packet, first)) = clash else {
            continue;
        };
        findings.at(rule.name_span, move || Details {
            message: format!(
                "{} has the same pattern and priority as {}, so in {} it never runs. \
                 Change its pattern, or remove one of them.",
                rule.name, first.name, program.names[packet]
            ),
            related: vec![Related {
                span: first.name_span,
                message: "This rule runs instead.".to_owned(),
            }],
            ..Details::default()
        });
    }
}

fn is_missing(program: &Program, packet: NameId) -> bool {
    program.rules_in(packet).is_empty() && !program.excused.contains(&packet)
}

fn lacks_start(program: &Program) -> bool {
    (program.start()).is_none_or(|start| is_missing(program, start))
}

fn unknown_names(findings: &mut Findings<'_>) {
    let Some(program) = findings.document.program() else {
        return;
    };
    if let Some(first) = program.rules.values().next()
        && lacks_start(program)
    {
        findings.at(first.name_span, || {
            format!("No rule is in the packet `{START}`, where every parse begins. Put the first rule in it.")
        });
    }
    for mention in &program.mentions {
        match mention.named {
            Named::Packet(packet) if is_missing(program, packet) => {
                findings.at(mention.span, move || unknown_packet(program, packet));
            }
            Named::Cyclic(category) if !program.cyclic.contains(&category) => {
                let name = findings.map.text(mention.span);
                findings.at(mention.span, move || {
                    format!("Rules see only a cyclic node above c. Add `%cyclic {name}`.")
                });
            }
            _ => {}
        }
    }
}

fn unknown_packet(program: &Program, packet: NameId) -> String {
    /// Keeps the advice quick in a huge file.
    const MAX_COMPARED: usize = 1000;
    let name = &*program.names[packet];
    let packets = program.rules.values().flat_map(|rule| &rule.packets);
    let others = (packets.take(MAX_COMPARED).map(|&id| &*program.names[id]))
        .filter(|other| other.len().max(name.len()) < 100);
    let nearest = others.map(|other| (strsim::osa_distance(name, other), other));
    let advice = (nearest.min())
        .filter(|&(distance, _)| distance <= name.chars().count() / 3)
        .map_or_else(
            || " Put a rule in it, or mend the name.".to_owned(),
            |(_, other)| format!(" Did you mean {other}?"),
        );
    format!("No rule is in the packet {name}.{advice}")
}

fn idle_packets(findings: &mut Findings<'_>) {
    let Some(program) = findings.document.program().filter(|it| !lacks_start(it)) else {
        return;
    };
    let mut reached: IndexSet<_> = program.excused.iter().copied().collect();
    reached.extend(program.start());
    let (mut next, mut rules) = (0, FxHashSet::default());
    while let Some(&packet) = reached.get_index(next) {
        next += 1;
        for &rule in program.rules_in(packet) {
            if rules.insert(rule) {
                reached.extend(program.rules[rule].activated());
            }
        }
    }
    for mention in program.mentions.iter().filter(|it| it.is_definition) {
        if let Named::Packet(packet) = mention.named
            && reached.insert(packet)
        {
            let name = &program.names[packet];
            findings.at(mention.span, move || {
                format!("The packet {name} is never activated by a rule that can run. Activate it, or remove it.")
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::diagnostics::fixture::check_file;

    #[test]
    fn unknown_packets_and_acyclic_nodes() {
        let fixture = "{RULE a IN start [** c; the vp above c is x] --> Activate verbs, nouns.}
                            ^^ Add `%cyclic vp`
                                                                 ^^^^^ Did you mean NOUN?
{RULE b IN verbs, noun --> Drop c.}";
        check_file("g.pidgin", Code::Undefined, fixture);
        let fixture = "{RULE a IN b --> Drop c.}\n      ^ where every parse begins";
        check_file("g.pidgin", Code::Undefined, fixture);
    }

    #[test]
    fn a_packet_that_only_idle_rules_activate_is_idle() {
        let fixture = "{RULE a IN start --> Activate p. Deactivate q.}
{RULE b IN p, q --> Drop c.}
{RULE c IN q --> Activate r.}
{RULE d IN r --> Activate q.}
           ^ R is never activated";
        let fixture = fixture.replace("p, q --> Drop c.}", "p, q --> Drop c.}\n              ^ Q");
        check_file("g.pidgin", Code::Unreachable, &fixture);
    }

    #[test]
    fn patterns_are_compared_in_one_packet_and_priority() {
        let fixture = "{RULE a IN p [=x, y] --> Drop c.}
{RULE b PRIORITY: 10 IN q, P [=Y; is x] --> Finish the parse.}
      ^ as a, so in P it never runs
{RULE c PRIORITY: 5 IN p [=x, y] --> Drop c.}
{RULE d IN r [=x, y] --> Drop c.}
{RULE e IN p [=x, y] [t] --> Drop c.}";
        check_file("g.pidgin", Code::Duplicate, fixture);
    }

    #[test]
    fn a_broken_block_costs_one_diagnostic() {
        let text = "{RULE a IN start [=x --> Activate p.}
                     ^^^ Expected `,`, `;` or `]`
{RULE b IN p [t] --> Attach 2nd to c as x.}
                            ^^^ not in view
{RULE c IN p [t] [t] [t] [t] --> Activate q.}
                         ^ only three cells
{RULE d IN q --> Drop c.
                       ^ `}` to close the rule
{WORD . =stop}
      ^ straight quotes
%start s
^^^^^^^^ Expected %cyclic
{RULE e IN q --> Activate p.}";
        check_file("g.pidgin", Code::Syntax, text);
        let lines = text.lines().filter(|line| !line.trim().starts_with('^'));
        let bare = lines.collect::<Vec<_>>().join("\n");
        check_file("g.pidgin", Code::Undefined, &bare);
        check_file("g.pidgin", Code::Unreachable, &bare);
    }

    #[test]
    fn samples_are_run() {
        let fixture = "{RULE a IN start [=*a] --> Create a new s node. Attach 1st to c as x. Finish the parse.}
{WORD a b}
%ok a
%tree (s (x a))
%bad b
%ok b
^^^^^ stuck at word 1, “b”
%bad a
^^^^^^ should not parse
%ok 2 : a
^^^^^^^^^ not 2
%tree (S a)
^^^^^^^^^^^ another tree: (S (X a))";
        check_file("g.pidgin", Code::SampleFailed, fixture);
    }
}
