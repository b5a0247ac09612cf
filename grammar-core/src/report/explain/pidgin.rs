//! Hover in a `.pidgin` file.

use super::Hover;
use super::page::{Page, quote};
use crate::base::prose::list;
use crate::model::Grammar;
use crate::readers::pidgin::program::{NameId, Named, Program, RuleId};

const MOST_NAMED: usize = 12;

pub(super) fn hover(grammar: &Grammar, program: &Program, offset: usize) -> Option<Hover> {
    let mention = program.mention_at(offset)?;
    let mut page = Page::default();
    let name = |name: NameId| quote(&program.names[name]);
    let names = |ids: &[NameId]| list(ids.iter().map(|&id| name(id)), 3 * MOST_NAMED, "and");
    match mention.named {
        Named::Rule(id) => {
            let rule = &program.rules[id];
            page.paragraph(format!(
                "**Rule** {}, with priority {}, in {}. Of the rules that match, the one with the \
                 lowest number runs.",
                quote(&rule.name),
                rule.priority,
                names(&rule.packets),
            ));
            if rule.pattern.shifts_attention {
                page.paragraph("It shifts attention: it runs before another rule sees its cell.");
            }
        }
        Named::Packet(packet) => {
            page.paragraph(format!("**Packet** {}", name(packet)));
            describe_packet(&mut page, program, packet);
        }
        Named::Feature(feature) => {
            page.paragraph(format!("**Feature** {}", name(feature)));
            if let Some(implied) = program.implied.get(&feature) {
                page.paragraph(format!("A word that has it also has {}.", names(implied)));
            }
            let words = grammar.words.iter();
            let words = words.filter(|&(word, _)| program.features_of(word).contains(&feature));
            let words: Vec<_> = words.map(|(_, word)| quote(word)).collect();
            page.paragraph(match words.is_empty() {
                true => "No word has it.".to_owned(),
                false => format!("Words: {}.", list(words.into_iter(), MOST_NAMED, "and")),
            });
        }
        Named::Cyclic(category) => page.paragraph(format!(
            "**Category** {}. Above the current node, rules see only the nearest node whose \
             category is in {}.",
            name(category),
            quote("%cyclic"),
        )),
        Named::Word(word) => page.paragraph(format!(
            "**Word** {}, with the features {}.",
            quote(&grammar.words[word]),
            names(&program.features_of(word)),
        )),
    }
    Some(Hover {
        span: mention.span,
        markdown: page.markdown(),
        text: page.text(),
    })
}

fn describe_packet(page: &mut Page, program: &Program, packet: NameId) {
    let activates = |&id: &RuleId| program.rules[id].activated().any(|it| it == packet);
    let activators: Vec<_> = program.rules.ids().filter(activates).collect();
    let activators = activators.iter().map(|&id| quote(&program.rules[id].name));
    page.paragraph(match activators.len() {
        _ if program.start() == Some(packet) => "It is active while the stack is empty.".to_owned(),
        0 => "No rule activates it.".to_owned(),
        _ => format!("Activated by {}.", list(activators, MOST_NAMED, "and")),
    });
    let mut rules: Vec<_> = (program
        .rules_in(packet)
        .iter()
        .map(|&id| &program.rules[id]))
    .collect();
    rules.sort_by_key(|rule| rule.priority);
    let rules = (rules.iter()).map(|rule| format!("{} ({})", quote(&rule.name), rule.priority));
    page.paragraph(match rules.len() {
        0 => "No rule is in it.".to_owned(),
        _ => format!(
            "Its rules, by priority: {}.",
            list(rules, MOST_NAMED, "and")
        ),
    });
}
