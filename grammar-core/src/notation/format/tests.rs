use super::*;
use crate::base::source::NoImports;
use crate::document::Document;
use crate::notation::ReadErrorKind;
use crate::testing::notation_of;

fn formatted(name: &str, text: &str) -> String {
    let edits = Source::new(name, text).format();
    edit::apply(
        text,
        &edits.unwrap_or_else(|why| panic!("{why}: {name} {text:?}")),
    )
}

#[test]
fn arrows_bars_and_comments_line_up_in_each_block() {
    let text = "  S->NP   VP # one  \n# between\n名詞句 → ( Det )  {A ,B}+   \n|'a  b'[0.5];f( x )\n \t\n  %ok a   b \nN->'n'|  \\\n'm'";
    let expected = "\
S      -> NP VP  # one
# between
名詞句 → (Det) {A, B}+
       | 'a  b' [0.5] ; f(x)

%ok a   b
N -> 'n' | \\
     'm'
";
    assert_eq!(formatted("g.psg", text), expected);
    assert_eq!(
        formatted("g.psg", "S->A B#x\nAa->B#y\n"),
        "S  -> A B  #x\nAa -> B    #y\n"
    );
}

#[test]
fn a_column_that_comments_already_share_is_kept() {
    let expected = "S -> A    # x\nA -> 'a'  # y\n\nB -> A      # z\n";
    assert_eq!(
        formatted("g.psg", &expected.replace("B -> A", "B->A  ")),
        expected
    );
}

#[test]
fn angled_rules_keep_their_lines() {
    let jsgf = "#JSGF V1.0;\n grammar g ;\n\npublic  <a>=[ x ]  <b> ;\n<b>=/1/y{ t }\n|/2/(z\n|w\n);\n<c> =\nq |\nr;\n";
    let expected = "\
#JSGF V1.0;
grammar g;

public <a> = [x] <b>;
<b>        = /1/ y{ t }
           | /2/ (z
             | w
             );
<c>        =
    q |
    r;
";
    assert_eq!(formatted("g.jsgf", jsgf), expected);
    let bnf = " <a b>::={ <c> }\r\n|\"x\"\r\n<c>  ::= 'y'";
    let expected = "<a b> ::= { <c> }\r\n        | \"x\"\r\n<c>   ::= 'y'\r\n";
    assert_eq!(formatted("g.bnf", bnf), expected);
}

#[test]
fn a_broken_line_is_left_as_it_is() {
    let text = "S->A\n  Longer  ->  ( \\\n  B  \nAb->'a'\n";
    assert_eq!(
        formatted("g.psg", text),
        "S  -> A\n  Longer  ->  ( \\\n  B  \nAb -> 'a'\n"
    );
    assert_eq!(formatted("g.psg", "S  ->  'a  "), "S  ->  'a  ");
    for declaration in ["grammar a{", "grammar {", "import <a.*> {"] {
        let text = format!("#JSGF V1.0;\n{declaration}\nimp::= <c>;\n");
        assert_eq!(formatted("g.jsgf", &text), text);
    }
}

#[test]
fn what_is_odd_in_nltk_keeps_its_meaning() {
    for text in [
        "S -> N' V'\n",
        "S -> A->B\n",
        "\u{feff}S -> 'a' \\",
        "S->A -> 'a \\\n  b'\n",
    ] {
        assert_eq!(formatted("g.cfg", text), text);
    }
}

#[test]
fn a_very_long_name_moves_no_other_arrow() {
    let text = format!("{} -> A\nA -> 'a'\n", "S".repeat(41));
    assert_eq!(formatted("g.psg", &text), text);
}

/// Mostly sound rules, with random white space and now and then a stray piece.
fn untidy(language: &str, seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let (heads, items, end) = match language {
        "psg" => (
            "S ->,Long' →,名詞 -->,|",
            "S,A *,'a',\"𐌰\",( A ),( A 'b' ) +,^ A,ε,|,| A [0.5] |,| A ; f ( x ) |,@prefix |,\\\n",
            "",
        ),
        "nltk" => (
            "S ->,Long ->,名詞 ->",
            "S,A,'a',\"𐌰\",'\\',A->B,|,[0.5],\\\n",
            "",
        ),
        "jsgf" => (
            "public <s> =,<long> =,<名詞> =,<a> \n =",
            "<s>,a,\"𐌰  b\",( a | b ) *,[ a ],a {t},| a,\n a,/* c\n */ a,( /1/ a | /2/ b )",
            ";",
        ),
        "bnf" if seed.is_multiple_of(2) => (
            "<s> ::=,<long one> ::=",
            "<s>,\"a\",'𐌰',{ <s> },[ \"a\" ],<s>*,|,\n,(* c *)",
            "",
        ),
        _ => ("<s> ::=,<long one> ::=", "<s>,a,+,;,-,|,\n", ""),
    };
    let strays =
        "(,),',;,\\,#,# c ,// c ,*,->,=,%ok a  b,#%ok a,//%ok a,%start S,\u{feff},\r,\n,\n\n,/*";
    let pick = |random: &mut fastrand::Rng, list: &'static str| {
        let all: Vec<_> = list.split(',').collect();
        all[random.usize(..all.len())]
    };
    let mut pieces = Vec::new();
    for _ in 0..random.usize(1..6) {
        pieces.push(pick(&mut random, heads));
        for _ in 0..random.usize(1..5) {
            let list = if random.u8(..10) == 0 { strays } else { items };
            pieces.push(pick(&mut random, list));
        }
        pieces.extend([end, "\n"]);
    }
    pieces.truncate(pieces.len() - random.usize(..2));
    let mut text = String::new();
    for piece in pieces.iter().flat_map(|piece| piece.split(' ')) {
        text.extend([piece, pick(&mut random, ", , , ,   ,\t,\u{a0}")]);
    }
    if language == "jsgf" {
        text.insert_str(0, "#JSGF V1.0;\ngrammar g;\n");
    }
    text.replace('\n', pick(&mut random, "\n,\n,\r\n,\r"))
}

/// All that a text means, without its places.
fn meaning(name: &str, text: &str) -> Vec<String> {
    let document = Document::read(Source::new(name, text), &NoImports);
    let grammar = &document.analysis.grammar;
    let mut facts = vec![format!(
        "{:?} {:?} {:?}",
        grammar.names, grammar.words, grammar.starts
    )];
    facts.extend(grammar.productions.values().map(|one| format!("{one:?}")));
    let allowed = document.map.allowed_on_production.iter();
    facts.extend(allowed.map(|&(id, code)| format!("{id:?} {}", document.map.text(code))));
    facts.extend(grammar.samples.iter().map(|sample| sample.sentence.clone()));
    let errors = document
        .map
        .errors
        .iter()
        .filter(|fault| !matches!(fault.kind, ReadErrorKind::Refused(_)));
    facts.extend(errors.map(|fault| format!("{:?}", std::mem::discriminant(&fault.kind))));
    facts
}

#[test]
fn formatting_is_stable_and_keeps_the_tokens_and_the_grammar() {
    for name in ["g.psg", "g.cfg", "g.jsgf", "g.bnf"] {
        let notation = notation_of(name);
        let (mut changed, mut sound) = (0, 0);
        for seed in 0..1000 {
            let text = untidy(notation.conventions().language.id, seed);
            let once = formatted(name, &text);
            let context = format!("{name} {seed}\n{text:?}\n{once:?}");
            assert_eq!(formatted(name, &once), once, "{context}");
            assert_eq!(
                text.replace(is_space, ""),
                once.replace(is_space, ""),
                "{context}"
            );
            let ((before, errors), (after, later_faults)) =
                (read(&text, notation), read(&once, notation));
            assert!(
                substance(&text, &before).eq(substance(&once, &after)),
                "{context}"
            );
            assert_eq!(meaning(name, &text), meaning(name, &once), "{context}");
            // With no fault, NLTK loads it.
            assert!(!errors.is_empty() || later_faults.is_empty(), "{context}");
            changed += usize::from(once != text);
            sound += usize::from(errors.is_empty());
        }
        assert!(changed > 500 && sound > 60, "{name}: {changed} {sound}");
    }
}
