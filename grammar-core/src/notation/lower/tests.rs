use expect_test::expect;

use super::*;
use crate::base::ids::Id;
use crate::base::source::{MAX_GRAMMAR_BYTES, NoImports};
use crate::model::{AffixMark, Expectation, Item, Symbol, Term};
use crate::notation::{ReadErrorKind, Unsupported};
use crate::testing::notation_of;

struct Folder<'a>(&'a [(&'a str, &'a str)]);

impl Importer for Folder<'_> {
    fn import(&self, _from: &str, path: &str) -> Result<Source, String> {
        let file = self.0.iter().find(|file| file.0 == path);
        file.map(|&(name, text)| Source::new(name, text))
            .ok_or("no such file".to_owned())
    }
}

fn read_folder(files: &[(&str, &str)]) -> (Grammar, SourceMap) {
    read(Source::new(files[0].0, files[0].1), &Folder(files), None)
}

#[track_caller]
fn read_clean(name: &str, text: &str) -> Grammar {
    let (grammar, map) = read(Source::new(name, text), &NoImports, None);
    assert!(map.errors.is_empty(), "{map:?}");
    grammar
}

/// Each production as the model has it, with words in `<>` and groups in `[]`.
fn model(grammar: &Grammar) -> String {
    let line = |production: &crate::model::Production| {
        let items = show(grammar, &production.items);
        let weight = production
            .probability
            .map(|p| format!(" {p}"))
            .unwrap_or_default();
        format!("{}:{items}{weight}\n", grammar.names[production.category])
    };
    grammar.productions.values().map(line).collect()
}

fn show(grammar: &Grammar, items: &[Item]) -> String {
    let show_item = |item: &Item| match item {
        Item::Daughter(daughter) => {
            let head = if daughter.is_marked_head { "^" } else { "" };
            match (daughter.symbol, grammar.name(daughter.symbol)) {
                (Symbol::Word(_), word) => format!(" {head}<{word}>"),
                (Symbol::Category(_), name) => format!(" {head}{name}"),
            }
        }
        Item::Group(group) => {
            let choices: Vec<_> = group
                .choices
                .iter()
                .map(|items| show(grammar, items))
                .collect();
            let optional = if group.is_optional { "?" } else { "" };
            let repeated = if group.is_repeated { "+" } else { "" };
            format!(" [{} ]{optional}{repeated}", choices.join(" /"))
        }
    };
    items.iter().map(show_item).collect()
}

#[test]
fn psg_notation() {
    let text = r#"
NP-->(Det) Adj* N′ # comment
# comment
   | (A B)+ {A, B C, ε}* 'New York'?
N' ⟶ ^N+ VP/NP PRP$ N̄ -NONE- \
     '#' 'o\'clock' "\\" '\n' [0.5] | ε|
"#;
    expect![[r#"
        NP: [ Det ]? [ Adj ]?+ N'
        NP: [ A B ]+ [ A / B C / ]?+ [ <New> <York> ]?
        N': [ ^N ]+ VP/NP PRP$ N̄ -NONE- <#> <o'clock> <\> <\n> 0.5
        N':
        N':
    "#]]
    .assert_eq(&model(&read_clean("g.psg", text)));
}

#[test]
fn nltk_notation() {
    let text = "% start A\nA->B -> E'+'T '\\' ε [0.1] [1.] X | 'a \\\n  b'\n%start \\\n A->B";
    let grammar = read_clean("g.cfg", text);
    expect![[r#"
        A->B: E <+> T <\> ε X 1
        A->B: <a> <b> 0
    "#]]
    .assert_eq(&model(&grammar));
    assert_eq!(&*grammar.names[grammar.starts[0]], "A->B");
}

#[test]
fn a_file_means_the_same_however_it_is_saved() {
    let clean = "S -> É 'é' \\\n A\nÉ -> 'a'\n#%ok a\n";
    for name in ["g.psg", "g.cfg"] {
        for saved in [
            clean.replace('\n', "\r\n"),
            clean.replace('\n', " \r"),
            clean.replace(' ', "\u{a0}\t"),
            clean.replacen('É', "E\u{301}", 1).replace('é', "e\u{301}"),
            format!("\u{feff}{clean}"),
        ] {
            let grammar = read_clean(name, &saved);
            assert_eq!(model(&grammar), "S: É <é> A\nÉ: <a>\n", "{saved:?}");
            assert_eq!(grammar.samples[0].sentence, "a");
        }
    }
}

#[test]
fn marks_meanings_and_production_text() {
    let text = "S -> A [0.5] @allow(cycle)  (B\t'x') \\\n C @prefix ; \\x. f(x)(A) | ε |";
    let (grammar, map) = read_folder(&[("g.psg", text)]);
    assert!(map.errors.is_empty());
    let texts: Vec<_> = grammar
        .productions
        .ids()
        .map(|id| map.production_text(&grammar, id))
        .collect();
    assert_eq!(texts, ["S -> A (B 'x') C", "S -> ε", "S -> "]);
    let first = grammar.productions.values().next().unwrap();
    assert_eq!(first.affix_mark, Some(AffixMark::Prefix));
    assert_eq!(map.text(map.allowed_on_production[0].1), "cycle");
    let name = |name: &str| Term::Name(name.into());
    let lambda = Term::Lambda("x".into());
    assert_eq!(
        *first.meaning,
        [
            name("f"),
            name("x"),
            Term::Apply,
            name("A"),
            Term::Apply,
            lambda
        ]
    );
}

#[test]
fn directives_and_samples() {
    let text = "
A -> B
%start B
#%bound 2 # why
%extern B
%readjust B A
%pied-pipe
#%okay not a sample
%ok 2 : the  C# \\
   book # why
%ok 10:30 is late
#%bad it's \\
%tree ( A (# #)(B′ -LRB-) ) # why
";
    let grammar = read_clean("g.psg", text);
    let [a, b] = ["A", "B"].map(|name| grammar.names.find(name).unwrap());
    assert_eq!(grammar.starts, [b]);
    assert!(grammar.categories[b].is_external);
    let settings = &grammar.directives;
    assert_eq!(settings.bound, Some(2));
    assert_eq!(settings.readjusted, Some(vec![b, a]));
    assert_eq!(
        (&settings.carriers, &settings.cleared),
        (&Some(vec![]), &None)
    );
    let samples = grammar
        .samples
        .iter()
        .map(|s| (&*s.sentence, s.expectation.clone()));
    assert_eq!(
        samples.collect::<Vec<_>>(),
        [
            ("the C# book", Expectation::Readings(2_u32.into())),
            ("10:30 is late", Expectation::Parses),
            ("it's \\", Expectation::Fails),
            ("# (", Expectation::Tree("(A (# #) (B' -LRB-))".to_owned())),
        ]
    );
}

#[test]
fn sound_alternatives_outlive_a_broken_one() {
    let (grammar, map) = read_folder(&[("g.psg", "S -> A | B ) | (C | D) | ‘e’\n | F")]);
    assert_eq!(map.errors.len(), 1);
    assert_eq!(model(&grammar), "S: A\nS: <e>\nS: F\n");
}

#[test]
fn each_import_is_read_once_and_the_main_file_decides() {
    let (grammar, map) = read_folder(&[
        (
            "g.psg",
            "%import 'a.cfg'\n%import 'b.psg'\n%import 'g.psg'\nS -> A B",
        ),
        ("a.cfg", "#%import 'b.psg'\n%start A\n#%ok a\nA -> ε"),
        ("b.psg", "%import 'a.cfg'\n%bound 1\n%ok a b\nB -> ε"),
    ]);
    assert!(map.errors.is_empty(), "{map:?}");
    assert_eq!(model(&grammar), "S: A B\nA: ε\nB:\n");
    assert_eq!(&*grammar.names[grammar.starts[0]], "S");
    assert_eq!(grammar.directives.bound, Some(1));
    assert_eq!(grammar.samples.len(), 1);
    assert_eq!(map.text(map.samples[0]), "%ok a b");
}

#[test]
fn the_size_limit_counts_imports() {
    let large = " ".repeat(MAX_GRAMMAR_BYTES - 10);
    let (grammar, map) = read_folder(&[("g.psg", "%import 'a'\nS -> 'a'"), ("a", &large)]);
    assert!(matches!(
        map.errors[..],
        [ReadError {
            kind: ReadErrorKind::Unsupported(Unsupported::TooLarge),
            ..
        }]
    ));
    assert_eq!(model(&grammar), "S: <a>\n");
}

#[test]
fn nesting_stops_at_the_limit() {
    for (before, open, close) in [
        ("", "(", ")"),
        ("", "{", "}*"),
        ("; ", "f(", ")"),
        ("; ", "\\x.", ""),
    ] {
        for (depth, is_refused) in [(256, false), (257, true), (100_000, true)] {
            let text = format!(
                "S -> {before}{}A{}",
                open.repeat(depth),
                close.repeat(depth)
            );
            let (_, map) = read_folder(&[("g.psg", &text)]);
            let names_limit = |fault: &ReadError| matches!(&fault.kind, ReadErrorKind::TooDeep(m) if m.contains("256"));
            assert_eq!(map.errors.len(), usize::from(is_refused), "{open} {depth}");
            assert!(map.errors.iter().all(names_limit));
        }
    }
}

#[test]
fn any_text_is_kept_whole_with_at_most_one_error_a_line() {
    let pieces = "S|A|名|ε|->|→|-|>|'|\"|'a'|‘|’|”|\\|\n|\n|\nS -> |\r| | |\u{feff}|(|)|{|}|,|*|+|^|;|.|[|]|[0.5]\
                  |#|%|#%|@allow|@|start|\n%ok |\n%tree |\n%import |\n%extern |:|2";
    let pieces: Vec<_> = pieces.split('|').chain(["|"]).collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        let text: String = (0..random.usize(..24))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        for name in ["g.psg", "g.cfg"] {
            let mut errors = Vec::new();
            let tree = notation_of(name).parse(&text, FileId::new(0), &mut errors);
            let pieced: String = tree.tokens.iter().map(|token| token.text(&text)).collect();
            assert_eq!(pieced, text);

            let source = Source::new(name, &text);
            let line = |fault: &ReadError| source.position(fault.span.range().start).line;
            assert!(errors.is_sorted_by(|a, b| line(a) < line(b)), "{text:?}");

            let (grammar, map) = read(source, &NoImports, None);
            assert!(
                map.errors
                    .iter()
                    .all(|fault| text.get(fault.span.range()).is_some())
            );
            for id in grammar.productions.ids() {
                assert!(
                    !map.production_text(&grammar, id).contains(['\n', '\r']),
                    "{text:?}"
                );
            }
        }
    }
}
