use crate::base::cancel::Cancel;
use crate::base::ids::Id;
use crate::base::source::{FileId, NoImports, Source};
use crate::diagnostics::fixture::check_file;
use crate::diagnostics::{CheckOptions, Code};
use crate::document::Document;
use crate::testing::notation_of;

const TOP: &str = "#JSGF V1.0;\ngrammar g;\n";

fn codes(name: &str, text: &str) -> Vec<Code> {
    let document = Document::read(Source::new(name, text), &NoImports);
    let report = document.check(&CheckOptions::default(), &Cancel::default());
    report.unwrap().diagnostics.iter().map(|d| d.code).collect()
}

#[test]
fn jsgf_faults() {
    let rules = r#"
<a> = x | | y;
        ^ write `<NULL>`
<b> = /2/ x | y;
              ^ all must
<c> = (/0/ x | /0/ y);
           ^ above 0
<d> = /-1/ x;
      ^^^^ a weight such as
<e> = x /1/ y;
        ^^^ start of its alternative
<f> = (x;
      ^ `)` to close
<g> = {tag} x;
      ^^^^^ after the item
<h> = x y
        ^ Expected `;`
public <h> = z;
       ^^^ already has a rule
<VOID> = x;
^^^^^^ reserved
<i> = <two words>;
      ^^^^^^^^^^^ no space
<j> ::= x;
    ^^ `=` after `<j>`
<k> = x**;
        ^ in quotes
import <polite>;
       ^^^^^^^^ `<grammar.rule>`
<l> = x {open;
        ^ close this tag"#;
    check_file("g.jsgf", Code::Syntax, &format!("{TOP}{rules}"));
    check_file("g.jsgf", Code::Syntax, "grammar g;\n^^^^^^^ header");
    check_file("g.jsgf", Code::Syntax, "#JSGF V1.0;\n^^^^^^^^^^ name");
    let unknown = "#JSGF V1.0 Klingon;\n^^^^^^^^^^^^^^^^^^ not known\n// é";
    check_file("g.jsgf", Code::Unsupported, unknown);
}

#[test]
fn a_broken_rule_is_the_only_complaint() {
    for rules in [
        "public <a> = (<b>;\n<b> = x;",
        "public <a> = <b>\n<b> = x;",
        "public <a> <b>;\n<b> = x;",
        "public <a> = \"x <b>;\n<b> = x;",
        "public <a> = <b x;\n<b> = x;",
        "public <a> = <b>;\n/* open\n<b> = x;",
        "# note\npublic <a> = x;",
        "import polite.*;\npublic <a> = <please>;",
    ] {
        let text = format!("{TOP}{rules}");
        assert_eq!(codes("g.jsgf", &text), [Code::Syntax], "{text}");
    }
    for text in [
        "<a> ::= (<b>\n<b> ::= \"x\"",
        "<a> ::= <b>\n<b> = \"x\"",
        "<a> ::= <b>\n\n<b> \"x\"",
    ] {
        assert_eq!(codes("g.bnf", text), [Code::Syntax], "{text}");
    }
}

#[test]
fn bnf_does_not_guess() {
    for fixture in [
        "<a> ::= begin { <a> } end\n              ^ such as `begin`",
        "<a> ::= \"x\" + <a>\n            ^ write \"+\"",
        "<a> ::= <a>+<a> | \"x\"\n           ^ write \"+\"",
        "<a> ::= \"a\" | ... | \"z\"\n              ^^^ Ranges",
        "<a> ::= [a-z]\n        ^ Ranges",
        "<a> ::= \"x\" ; note\n            ^ comment",
        "<a> ::= \"x\", <a>\n           ^ Commas",
        "<a> ::= x | # | y\n            ^^^^^ comment",
        "a ::= \"x\"\n^ angle brackets",
        "<a b> ::= <a_b>\n          ^^^^^ one category",
    ] {
        check_file("g.bnf", Code::Unsupported, fixture);
    }
}

#[test]
fn any_text_is_kept_whole() {
    let pieces = "<a>,<b>,<a> = ,\n<b> ::= ,<g.a>,<NULL>,<VOID>,<,>,名,x,ε,=,;,;,|,(,),[,],{,},*,+,?,/,/1/,\
                  /0/,/*,*/,(*,//,\",',\\, , ,\n,\r,\u{feff},#,%,#JSGF,grammar ,public ,import ,\
                  //%ok ,#%start ,//%tree ,//%import ,.";
    let pieces: Vec<_> = pieces.split(',').collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..4000 {
        let text: String = (0..random.usize(..20))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        for name in ["g.jsgf", "g.bnf"] {
            let tree = notation_of(name).parse(&text, FileId::new(0), &mut Vec::new());
            let pieced: String = tree.tokens.iter().map(|token| token.text(&text)).collect();
            assert_eq!(pieced, text);

            let document = Document::read(Source::new(name, &text), &NoImports);
            let report = document.check(&CheckOptions::default(), &Cancel::default());
            for diagnostic in report.unwrap().diagnostics {
                assert!(text.get(diagnostic.span.range()).is_some(), "{text:?}");
            }
        }
    }
}
