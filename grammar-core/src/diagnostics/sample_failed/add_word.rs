//! Adds a sample's unknown word to a category that fits its place.

use rustc_hash::FxHashMap;

use crate::base::edit::Edit;
use crate::diagnostics::fixes::{Fixes, shorten};
use crate::diagnostics::probabilities::DIGITS;
use crate::model::{
    CategoryId, Expectation, Item, Production, ProductionId, Sample, Symbol, WordId,
};
use crate::notation::Weights;
use crate::parse::chart::ChartParser;
use crate::parse::failure::Sentence;
use crate::parse::forest::Count;

const MAX_OFFERED: usize = 8;
/// Each category that is tried costs a parse, so this bounds the words that they read in all.
const MAX_TRIED_WORDS: usize = 1_000;

/// A category of words, and the alternative that a new word would follow.
struct Host {
    category: CategoryId,
    last: ProductionId,
    /// Its word that the grammar uses least elsewhere, which stands in for the new one.
    typical: WordId,
}

pub(super) fn offer(fixes: &mut Fixes<'_>, sample: &Sample) -> Option<()> {
    let grammar = fixes.grammar;
    let is_tree = matches!(sample.expectation, Expectation::Tree(_));
    let sentence = Sentence::new(grammar, &sample.sentence, is_tree).ok()?;
    let (typed, rest) = sentence.words[sentence.known.len()..].split_first()?;
    let word = match typed.trim_end_matches(['.', '?', '!']) {
        bare if rest.is_empty() && !is_tree && !bare.is_empty() => bare,
        _ => typed,
    };
    let mut hosts = hosts(fixes);
    if let Expectation::Tree(brackets) = &sample.expectation {
        let before = brackets.split_once(&format!(" {word})"))?.0;
        let mother = before.rsplit('(').next()?;
        hosts.retain(|host| *grammar.names[host.category] == *mother);
    } else {
        keep_fitting(fixes, &sentence, &mut hosts);
    }
    for host in hosts.iter().take(MAX_OFFERED) {
        let name = (fixes.map.conventions(fixes.map[host.last].span.file))
            .name(&grammar.names[host.category]);
        let edits = add_word(fixes, host, word).unwrap_or_default();
        fixes.add(
            format!("Add “{}” to {name}", shorten(word)),
            edits,
            hosts.len() == 1,
        );
    }
    Some(())
}

fn hosts(fixes: &Fixes<'_>) -> Vec<Host> {
    let grammar = fixes.grammar;
    let words_of = |production: &Production| {
        let mut words = Vec::new();
        production.visit_daughters(&mut |daughter| {
            if let Symbol::Word(word) = daughter.symbol {
                words.push(word);
            }
        });
        words
    };
    let mut uses: FxHashMap<WordId, usize> = FxHashMap::default();
    for word in grammar.productions.values().flat_map(words_of) {
        *uses.entry(word).or_default() += 1;
    }
    let host = |category: CategoryId| {
        let is_lexical = fixes.analysis.is_lexical(category);
        let is_word = |&id: &ProductionId| {
            is_lexical
                || matches!(grammar.productions[id].items[..], [Item::Daughter(only)] if matches!(only.symbol, Symbol::Word(_)))
        };
        let productions = grammar.categories[category].productions.iter();
        let mut entries = productions.copied().filter(is_word);
        Some(Host {
            category,
            typical: entries
                .clone()
                .flat_map(|id| words_of(&grammar.productions[id]))
                .min_by_key(|word| uses[word])?,
            last: entries.next_back()?,
        })
    };
    grammar.categories.ids().filter_map(host).collect()
}

/// Keeps those with which the sentence gets furthest. If none can stand there, all are kept.
fn keep_fitting(fixes: &Fixes<'_>, sentence: &Sentence, hosts: &mut Vec<Host>) -> Option<()> {
    let (grammar, cancel, place) = (fixes.grammar, fixes.cancel, sentence.known.len());
    let mut parser = ChartParser::new(fixes.analysis.dfas().ok()?);
    let viable = parser
        .parse(&grammar.starts, &sentence.known, cancel)
        .ok()?
        .viable_words;
    (viable == place).then_some(())?;
    let expected = parser
        .expected(&grammar.starts, &sentence.known, cancel)
        .ok()?;
    let expected: rustc_hash::FxHashSet<_> = expected.into_iter().collect();
    hosts.iter().find(|host| expected.contains(&host.typical))?;
    hosts.retain(|host| expected.contains(&host.typical));

    let later = sentence.words[place + 1..].iter();
    let later: Vec<_> = later
        .map_while(|word| grammar.words.find(word.as_str()))
        .collect();
    let mut scores = Vec::new();
    for host in hosts.iter().take(MAX_TRIED_WORDS / sentence.words.len()) {
        let words = [&sentence.known[..], &[host.typical], &later].concat();
        let chart = parser.parse(&grammar.starts, &words, cancel).ok()?;
        let is_whole =
            words.len() == sentence.words.len() && chart.count(cancel).ok()? != Count::ZERO;
        scores.push((chart.viable_words, is_whole));
    }
    let best = *scores.iter().max()?;
    let mut scores = scores.into_iter();
    hosts.retain(|_| scores.next() == Some(best));
    Some(())
}

fn add_word(fixes: &Fixes<'_>, host: &Host, word: &str) -> Option<Vec<Edit>> {
    let grammar = fixes.grammar;
    let last = &fixes.map[host.last];
    let file = fixes.file(last.span.file);
    let (mut text, mut edits) = (file.word(word)?, Vec::new());
    let name = &*grammar.names[host.category];
    // The features of another word, and above all its meaning, are not the new one's.
    if fixes.map.with_features(last.category_span) != last.category_span {
        let rule = format!("{name} {} {text}", file.arrow());
        return Some(vec![file.add_below(last.span.end, &rule)]);
    }
    match file.weight(last) {
        Some(weight) if file.conventions.weights == Weights::Relative => {
            text = format!("{} {text}", weight.text(file.text))
        }
        // The new word gets an even share, and the others keep their proportions.
        Some(_) => {
            let sisters = &grammar.categories[host.category].productions;
            let share = 1.0 / (sisters.len() + 1) as f64;
            text = format!("{text} {}", file.weight_text(share, DIGITS));
            for &id in sisters {
                let sister = &fixes.map[id];
                let file = fixes.file(sister.span.file);
                if let Some(old) = grammar.productions[id]
                    .probability
                    .filter(|&old| old > 0.0 && file.conventions.weights == Weights::Probabilities)
                {
                    edits.push(file.set_weight(sister, old * (1.0 - share), DIGITS));
                }
            }
        }
        None => {}
    }
    edits.push(file.insert(file.extent(last).end, format!(" | {text}")));
    Some(edits)
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::fixes::fixture::{JSGF, check, titles};

    #[test]
    fn a_new_word_takes_no_other_words_features() {
        check(
            "g.fcfg",
            "Add “cat” to N",
            "S -> N\nN[SEM=<owl>] -> 'owl'\n#%ok $0cat",
            "S -> N\nN[SEM=<owl>] -> 'owl'\nN -> 'cat'\n#%ok cat",
        );
    }

    #[test]
    fn only_the_categories_that_fit_are_offered() {
        let rules = "S -> N V | A N V\nN -> 'saw' | 'owls'\nV -> 'saw' | 'hoot'\nA -> 'old'\n";
        for sample in ["%ok bats hoot", "%tree (S (N bats) (V hoot))"] {
            let expected = ["Add “bats” to N", "Allow sample-failed in this file"];
            assert_eq!(titles("g.psg", &format!("{rules}$0{sample}")), expected);
        }
        let after = rules.replace("'hoot'", "'hoot' | \"don't\"") + "%ok Owls don't.";
        check(
            "g.psg",
            "Add “don't” to V",
            &format!("{rules}$0%ok Owls don't."),
            &after,
        );
    }

    #[test]
    fn the_word_is_written_in_the_files_notation() {
        let after = "N -> 'a' [0.4] | 'b' [0.2667] | 'c' [0.3333]\n#%ok c";
        check(
            "g.pcfg",
            "Add “c” to N",
            "N -> 'a' [0.6] | 'b' [0.4]\n$0#%ok c",
            after,
        );
        check(
            "g.bnf",
            "Add “c” to <n>",
            "<n> ::= \"a\" ;\n$0#%ok c",
            "<n> ::= \"a\" | \"c\" ;\n#%ok c",
        );
        let text = |more: &str, cursor: &str| {
            format!("{JSGF}<n> = /3/ a | /2/ b {{B}}{more};\n{cursor}//%ok c+")
        };
        check(
            "g.jsgf",
            "Add “c+” to <n>",
            &text("", "$0"),
            &text(" | /2/ \"c+\"", ""),
        );
    }
}
