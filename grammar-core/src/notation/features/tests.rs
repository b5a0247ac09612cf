use crate::base::cancel::Cancel;
use crate::base::edit;
use crate::base::source::{FileId, NoImports, Source};
use crate::diagnostics::fixture::check_file;
use crate::diagnostics::{CheckOptions, Code};
use crate::document::Document;
use crate::model::features::FeatureRule;
use crate::notation::format::format;
use crate::notation::{Notation, ReadErrorKind};

use super::FeatureNotation;

const ODD_BUT_RIGHT: &str = r#"
%start S[+top]/?x
A ->B
A[x=1]->B[]C[ y = 2 , ]'w'"it's"|
3-a_b/ B /C[x=-3] -> año[año.$=007, *slash*=B, z=None] |
(1) A[x=(2)[y->(1)], z -> (2)] -> B[x=C[]/D, y=?n[z=True]]
A[a='it\'s', b=r"\", c", c='''a'b''', d=u'\xe9', e=""] -> 'a b'
A[a=[1, b, [c=1]], b=(), c=(a), d=(?a + b, ), e={/}, f={?a+?b}, g=( [x=1]), h=(1)[2]] ->
A[a=<app(?a, ?b)>, b=<\P Q.all x.(P(x) -> -Q(x) <-> (x != @y))>, c=<\x.P(x)(j)>] ->
A[a=<exists e1 x.(see(e1,x) and not x = j2)>, b=<(\x.-P(x))(j)>, c=<a'b"]>] ->
A[x=1, \
  y=<a & \
  b>] \
  -> B \
  | C
# a comment \
"#;

fn read(text: &str) -> Document {
    Document::read(Source::new("g.fcfg", text), &NoImports)
}

fn rules(text: &str) -> Vec<FeatureRule> {
    let document = read(text);
    assert!(document.map.errors.is_empty(), "{:?}", document.map.errors);
    let features = document.grammar().features.as_ref().unwrap();
    features.rules.values().cloned().collect()
}

#[test]
fn what_nltk_loads_is_read_in_silence() {
    assert_eq!(rules(ODD_BUT_RIGHT).len(), 12);
    assert_eq!(rules(&ODD_BUT_RIGHT.replace('\n', "\r\n")).len(), 12);
}

#[test]
fn spellings_of_one_value_are_equal_and_others_are_not() {
    for (one, other, is_same) in [
        ("a=sg, b=1", "b=01, a='sg'", true),
        ("+a, -b", "a=1, b=False", true),
        ("a='\\x41\\n'", "a=\"A\\12\"", true),
        ("a=<app(?f,?g)>", "a=<?f(?g)>", true),
        (r"a=<\x y.see(x,y)>", r"a=<\y.\z.(see(y)(z))>", true),
        (r"a=<\x.P(x) & Q(x)>", r"a=<(\x.P(x)) & Q(x)>", true),
        (r"a=<\x.P(x)(j)>", r"a=<(\x.P(x))(j)>", true),
        ("a=<all x.P(x) | Q>", "a=<(forall y.P(y)) or Q>", true),
        ("a=<P -> Q -> R>", "a=<(P -> Q) -> R>", true),
        ("a=<P | Q & R <-> S>", "a=<(P | (Q ^ R)) iff S>", true),
        ("a=<x != y>", "a=<-(x = y)>", true),
        ("a=B[]/C", "a=[*type*=B, *slash*=C]", true),
        ("a=(1)[], b->(1)", "b=(7)[], a->(7)", true),
        ("a=(1)[], b->(1)", "a=[], b=[]", false),
        ("a=3", "a='3'", false),
        ("a=None", "a='None'", false),
        ("a=True", "a=true", false),
        ("a=<john>", "a=john", false),
        ("a=(b, c)", "a=(b + c)", false),
        ("a=(b)", "a=[b]", false),
    ] {
        let rules = rules(&format!("A[{one}] ->\nA[{other}] ->"));
        assert_eq!(rules[0] == rules[1], is_same, "{one} and {other}");
    }
}

#[test]
fn a_daughter_with_no_name_is_undefined_as_in_nltk() {
    let text =
        "A -> B [x=1] | B\n       ^ must touch\nA -> ?x\n     ^^ a name of its own\nB -> 'b'";
    crate::diagnostics::fixture::check_file("g.fcfg", crate::diagnostics::Code::Undefined, text);
}

#[test]
fn an_error_is_placed_inside_the_term() {
    let text = r"
A[NUM=3sg] -> B
      ^^^ Write '3sg'
A -> B[x=año]
         ^^^ Write 'año'
A -> B[x=a|b]
          ^ cannot be a choice
A -> B[x=1, x=2]
            ^ twice
A -> B[+ x]
        ^ must touch
A -> B[a-b=1]
        ^ hyphen
A -> B[x=1
         ^ line ends
A -> B[x=C/D]
          ^ needs its brackets
A -> B[*x*=1]
       ^^^ stars
A -> (1)B[x->(2)]
              ^ has this tag
A -> B [0.5]
        ^^^ no probabilities
A -> B[x='a\xz']
           ^^ backslash
A[m=<p(x)>] -> B
     ^ takes no argument
A[m=<(P & Q)(x)>] -> B
            ^ takes an argument
A[m=<\john.run(john)>] -> B
      ^^^^ one letter
A[m=<see(a & b)>] -> B
           ^ parentheses of its own
A[m=<P => Q>] -> B
        ^ closes the logic
A[m=<see(a>] -> B
          ^ the logic ends
A[m=<see(a)\>] -> B
            ^ a variable after
A[m=<see(a)] -> B
    ^ to close this logic
A -> (B)
     ^ no groups
A -> PRP$
        ^ only letters
";
    check_file("g.fcfg", Code::Syntax, text);
}

#[test]
fn what_only_nltk_refuses_is_read_with_a_warning() {
    let text = "\u{feff}A -> B
^ invisible
A->B
 ^^ a space before the arrow
A/B->B
   ^^ a space before the arrow
A -> B # why
       ^^^^^ a line of its own
A[x=( a, b)] -> B
     ^ before the first item
A[x=[ a]] -> B
     ^ before the first item
A[x=([a])] -> B
     ^^^ cannot hold a list
A -> X₁
     ^^ plain digits
  | B
  ^ must end in
#%start A # a comment to NLTK
";
    check_file("g.fcfg", Code::NotNltk, text);
    check_file(
        "g.fcfg",
        Code::Syntax,
        &text
            .lines()
            .filter(|it| !it.contains('^'))
            .collect::<Vec<_>>()
            .join("\n"),
    );
}

#[test]
fn a_broken_category_causes_only_its_own_diagnostic() {
    let lines = [
        "S[M=<?v(?n)>] -> NP[N=?x, M=?n] VP[N=?x, M=?v]/Adv",
        "NP[N=?x, M=<it>] -> N[N=?x]",
        "VP[N=sg, M=<run>]/Adv -> 'runs' Adv/Adv",
        "N[N=sg] -> 'it'",
        "Adv/Adv -> 'so'",
    ];
    let text = format!("% start S\n{}\n", lines.join("\n"));
    let codes = |text: &str| -> Vec<Code> {
        let report = read(text).check(&CheckOptions::default(), &Cancel::default());
        report
            .unwrap()
            .diagnostics
            .iter()
            .map(|it| it.code)
            .collect()
    };
    assert_eq!(codes(&text), []);
    for (at, sign) in text.match_indices([']', '=']) {
        let broken = format!("{}{}", &text[..at], &text[at + sign.len()..]);
        assert_eq!(codes(&broken), [Code::Syntax], "{broken}");
    }
}

#[test]
fn a_plus_merges_only_in_a_grammar_that_has_a_drs() {
    let rule = "S[m=<?a + ?b>, n=<?a+?b>] -> A[m=?a] A[m=?b]";
    assert_eq!(read(rule).map.errors.len(), 1);
    let text = format!("{rule}\nA[m=<DRS([x],[owl(x)])>] -> 'a'");
    check_file("g.fcfg", Code::Syntax, &text);
    check_file("g.fcfg", Code::UnboundVariable, &text);
    assert_eq!(
        read(&format!("{text}\nA[m=<P+Q)>] -> 'b'"))
            .map
            .errors
            .len(),
        1
    );
}

#[test]
fn the_start_is_the_last_declared_or_else_the_first_left_side() {
    for (text, start) in [
        ("A[x=1] -> B\nB[y=2] ->", Some("A[x=1]")),
        ("%start A\nA -> B\n% start B[y=2]/A", Some("B[y=2]/A")),
        ("A[x=] -> B\nB[y=2] ->", None),
    ] {
        let document = read(text);
        let written = document
            .map
            .feature_start
            .as_ref()
            .map(|it| &it.daughters[0].bytes);
        assert_eq!(
            written.map(|bytes| super::written::text_of(text, bytes)),
            start
        );
    }
}

#[test]
fn a_cfg_file_has_features_only_if_a_rule_shows_one() {
    for (text, has_features) in [
        ("S -> A[x=1]", true),
        ("S[+x] -> A", true),
        ("S -> A[0.5] | 'a[x=1]'\n# S -> A[x=1]", false),
        ("S -> A/B", false),
    ] {
        let document = Document::read(Source::new("g.cfg", text), &NoImports);
        assert_eq!(
            document.grammar().features.is_some(),
            has_features,
            "{text}"
        );
    }
}

/// The tokens are the text, errors lie in it, and formatting settles and keeps the rules.
fn assert_is_read_soundly(text: &str) {
    let mut errors = Vec::new();
    let tree = FeatureNotation.parse(text, FileId::MAIN, &mut errors);
    assert!(
        tree.tokens.iter().all(|token| token.start < token.end),
        "{text:?}"
    );
    let pieces: String = tree.tokens.iter().map(|token| token.text(text)).collect();
    assert_eq!(pieces, text);
    assert!(
        errors
            .iter()
            .all(|error| text.get(error.span.range()).is_some()),
        "{text:?}"
    );
    let formatted = |text: &str| {
        let layout = format(&Source::new("g.fcfg", text));
        edit::apply(
            text,
            &layout.unwrap_or_else(|why| panic!("{why}: {text:?}")).edits,
        )
    };
    let once = formatted(text);
    assert_eq!(formatted(&once), once, "{text:?}");
    let rules = |text: &str| -> Vec<_> {
        let document = read(text);
        let mentions = &document.map.feature_index().mentions;
        assert!(
            mentions.is_sorted_by(|a, b| a.span.end <= b.span.start),
            "{text:?}"
        );
        document
            .grammar()
            .features
            .as_ref()
            .unwrap()
            .rules
            .values()
            .cloned()
            .collect()
    };
    assert_eq!(rules(text), rules(&once), "{text:?}");
}

#[test]
fn every_prefix_is_read_soundly() {
    for (end, _) in ODD_BUT_RIGHT.char_indices() {
        assert_is_read_soundly(&ODD_BUT_RIGHT[..end]);
    }
}

#[test]
fn damaged_lines_are_read_soundly() {
    let signs: Vec<_> = "[]()<>{}=,+-/\\?'\"|#%*. \n\r\u{a0}\u{feff}é1x"
        .chars()
        .collect();
    let lines: Vec<_> = ODD_BUT_RIGHT.lines().collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let first = random.usize(..lines.len() - 1);
        let mut text: Vec<_> = lines[first..first + 2].join("\n").chars().collect();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..text.len());
            text.splice(at..at + random.usize(..2), random.choice(&signs).copied());
        }
        // The first rule keeps the text from being taken for another tool's.
        assert_is_read_soundly(&format!("S -> A\n{}", String::from_iter(text)));
    }
}

#[test]
fn deep_nesting_meets_a_limit() {
    for (opening, step) in [
        ("A[x=", "[x="),
        ("A[x=", "("),
        ("A[x=", "["),
        ("A", "/A"),
        ("A[x=<", "("),
        ("A[x=<", "-"),
        ("A[x=<", r"\x."),
        ("A[x=<", "P & "),
    ] {
        let document = read(&format!("S -> {opening}{}a>]", step.repeat(20_000)));
        let errors = &document.map.errors;
        assert!(
            matches!(&errors[..], [only] if only.kind.is_limit()),
            "{step}: {errors:?}"
        );
    }
}

#[test]
fn a_huge_line_is_not_read_again_and_again() {
    let text = format!("S -> {}", "A[x=<] ".repeat(100_000));
    let tree = FeatureNotation.parse(&text, FileId::MAIN, &mut Vec::new());
    assert!(tree.tokens.len() < 100);

    let features: String = (0..5000).map(|number| format!("f{number}=1, ")).collect();
    let document = read(&format!("S[{features}] -> {}", "'a' | ".repeat(5000)));
    assert!(matches!(
        document.map.errors[0].kind,
        ReadErrorKind::UnsupportedPart(_)
    ));
    let rules = &document.grammar().features.as_ref().unwrap().rules;
    assert!(rules.values().all(|rule| rule.mother.len() == 3));
}
