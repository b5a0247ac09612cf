//! Mends the name, quotes it, or gives it a rule.

use super::advice::{Adviser, means_empty};
use super::{Use, bare_words};
use crate::diagnostics::fixes::{Fixes, shorten};
use crate::model::CategoryId;
use crate::notation::Weights;
use crate::notation::syntax::Kind;

/// The one word of a new rule. An empty rule would be easy to forget.
const PLACEHOLDER: &str = "TODO";

pub(super) fn offer(
    fixes: &mut Fixes<'_>,
    adviser: &Adviser<'_>,
    category: CategoryId,
    uses: &[Use],
) {
    let (grammar, file) = (fixes.grammar, fixes.here());
    let (name, written) = (&*grammar.names[category], fixes.map.text(uses[0].0));
    let places = || uses.iter().map(|(span, _)| span.start..span.end);
    let is_bare_daughter =
        |&(span, production): &Use| production.is_some() && fixes.map.with_features(span) == span;
    let is_always_bare_daughter = uses.iter().all(is_bare_daughter);
    let mut guess = adviser.guess(category, uses[0].1);
    if file.conventions.brackets_names {
        (guess.near, guess.may_be_word) = (adviser.nearest(name), false);
    }
    if is_always_bare_daughter && means_empty(name, file.conventions) {
        let empty = file.conventions.empty;
        let edits = places().map(|place| file.replace(place, empty)).collect();
        fixes.add(
            format!("Write {written} as the empty alternative"),
            edits,
            true,
        );
        guess.may_be_word = false;
    } else if let Some(near) = guess.near.and_then(|near| spell(fixes, near)) {
        let edits = places().map(|place| file.replace(place, &near)).collect();
        fixes.add(format!("Change to {}", shorten(&near)), edits, true);
    }
    let quote = |fixes: &mut Fixes<'_>| {
        if let Some(word) = file
            .word(written)
            .filter(|_| is_always_bare_daughter && !file.conventions.brackets_names)
        {
            let edits = places()
                .map(|place| bare_words::quote(file, place, &word))
                .collect();
            let is_preferred = guess.may_be_word && guess.near.is_none();
            fixes.add(
                format!("Quote {} as a word", shorten(written)),
                edits,
                is_preferred,
            );
            bare_words::offer(fixes, false);
        }
    };
    if guess.may_be_word {
        quote(fixes);
        create_rule(fixes, written);
    } else {
        create_rule(fixes, written);
        quote(fixes);
    }
}

/// How this file names a defined category, if it can.
fn spell(fixes: &Fixes<'_>, name: &str) -> Option<String> {
    let &Fixes { grammar, map, .. } = fixes;
    let file = fixes.here();
    let productions = &grammar.categories[grammar.names.find(name)?].productions;
    let defined = productions.first().map(|&id| map[id].category_span);
    let written = match defined {
        Some(span) if map.conventions(span.file).language == file.conventions.language => {
            map.text(span).to_owned()
        }
        _ => file.conventions.name(name),
    };
    if file.conventions.has_modules {
        // Another grammar's rule is in reach for certain only if this file already names it.
        let is_named = file
            .body
            .iter()
            .any(|token| token.kind == Kind::Name && token.text(file.text) == written);
        return is_named.then_some(written);
    }
    let mut errors = Vec::new();
    file.notation.parse(
        &format!("{written} {} {written}", file.arrow()),
        file.id,
        &mut errors,
    );
    errors.is_empty().then_some(written)
}

fn create_rule(fixes: &mut Fixes<'_>, name: &str) {
    let file = fixes.here();
    // It names a rule of another grammar.
    if file.conventions.has_modules && name.contains('.') {
        return;
    }
    let ending = match file.conventions.weights {
        Weights::Probabilities if fixes.grammar.is_weighted => " [1.0]",
        _ => file.conventions.terminator(),
    };
    let word = file.word(PLACEHOLDER).unwrap_or_default();
    let rule = format!("{name} {} {word}{ending}", file.arrow());
    let edit = match file.body.last() {
        Some(last) => file.add_below(last.end, &rule),
        None => file.add_at_end(&rule),
    };
    fixes.offer(format!("Create a rule for {}", shorten(name)), vec![edit]);
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::fixes::fixture::{JSGF, check};

    #[test]
    fn a_misspelt_name_is_mended_in_each_place() {
        check(
            "g.cfg",
            "Change to Noun",
            "S -> $0Nuon Nuon\nNoun -> 'a'",
            "S -> Noun Noun\nNoun -> 'a'",
        );
        let rule = "\n<noun list> ::= a";
        let (before, after) = (
            format!("<s> ::= $0<nuon list>{rule}"),
            format!("<s> ::= <noun list>{rule}"),
        );
        check("g.bnf", "Change to <noun list>", &before, &after);
        let text = |name: &str| format!("{JSGF}public <s> = {name};\n<city> = a;");
        check(
            "g.jsgf",
            "Change to <city>",
            &text("$0<ctiy>"),
            &text("<city>"),
        );
        check(
            "g.psg",
            "Write eps as the empty alternative",
            "S -> 'a' | $0eps",
            "S -> 'a' | ε",
        );
    }

    #[test]
    fn a_bare_word_is_quoted_as_the_file_quotes() {
        check(
            "g.cfg",
            "Quote hoot as a word",
            "S -> \"a\" $0hoot | hoot",
            "S -> \"a\" \"hoot\" | \"hoot\"",
        );
    }

    #[test]
    fn a_name_with_features_is_no_word() {
        use crate::diagnostics::fixes::fixture::titles;
        let offered = titles("g.fcfg", "S -> $0hoot[x=1]");
        assert_eq!(
            offered,
            ["Create a rule for hoot", "Allow undefined in this file"]
        );
        let title = "Write this list as quoted words, parted by |";
        check(
            "g.fcfg",
            title,
            "N[x=1] -> owl$0, cat",
            "N[x=1] -> 'owl' | 'cat'",
        );
    }

    #[test]
    fn a_new_rule_follows_the_last() {
        let title = "Create a rule for VP";
        check(
            "g.psg",
            title,
            "S → $0VP\n  | 'a' # c\n\n%ok a",
            "S → VP\n  | 'a' # c\nVP → 'TODO'\n\n%ok a",
        );
        check(
            "g.pcfg",
            title,
            "\nS -> $0VP [1.0] \\",
            "\nS -> VP [1.0] \\\n\nVP -> 'TODO' [1.0]",
        );
        let title = "Create a rule for <x>";
        check(
            "g.bnf",
            title,
            "<s> ::= a + $0<x>\n",
            "<s> ::= a + <x>\n<x> ::= TODO\n",
        );
        check(
            "g.jsgf",
            title,
            &format!("{JSGF}<s> = $0<x>;"),
            &format!("{JSGF}<s> = <x>;\n<x> = TODO;"),
        );
    }
}
