use crate::base::cancel::Cancel;
use crate::base::source::{FileId, NoImports, Source};
use crate::document::Document;
use crate::testing::{random_grammar, read};

#[test]
fn renaming_agrees_with_replacing_a_letter() {
    for seed in 0..100 {
        let text = random_grammar(seed) + "%start S\n%tree (S (S a) b)";
        let mut renamed = text.clone();
        let edits = read(&text).rename(FileId::MAIN, 0, "𝒩'").unwrap();
        for (span, new) in edits.iter().rev() {
            renamed.replace_range(span.range(), new);
        }
        assert_eq!(renamed, text.replace('S', "𝒩'"));
    }
}

#[test]
fn answers_about_broken_text_are_in_order_and_in_place() {
    let pieces: Vec<_> = "S~𝒩~S1~<a>~<g.a>~<~>~ -> ~ ::= ~ = ~|~;~'𝒶'~\"~(~)~{~/1/~\\~.~@~@allow(~#~/*~*/~%~\n%ok ~\
        \n#%tree (~\n//%tree (S ~\n%start ~public ~\nimport ~ ~ ~\n~\r\n~\r~\nS -> S S ; ~\n<a> = ~\n<a> ::= ~\nS[a=?x]/G -> ~ S[~a=~?x~, ~+b~]~]~/~/G~<f(?x)>~ S[b=c, d=[a='c']]"
        .split('~')
        .collect();
    let (mut random, cancel) = (fastrand::Rng::with_seed(1), Cancel::default());
    for name in ["g.psg", "g.cfg", "g.jsgf", "g.bnf", "g.fcfg", "g.fcfg"].repeat(300) {
        let text: String = (0..14)
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        let document = Document::read(Source::new(name, &*text), &NoImports);
        let roles = document.roles(0..text.len());
        assert!(roles.is_sorted_by(|a, b| a.0.end <= b.0.start), "{text:?}");
        for rules in document.outline(FileId::MAIN) {
            assert!(rules.left_side.end <= rules.span.end, "{text:?}");
        }
        for (fold, _) in document.folds() {
            assert!(text[fold.range()].contains(['\n', '\r']), "{text:?}");
        }
        for offset in (0..=text.len()).filter(|&offset| text.is_char_boundary(offset)) {
            if let Some(found) = document.complete(offset, &cancel).unwrap() {
                let bytes = found.span.range();
                assert!(bytes.start <= offset && offset <= bytes.end, "{text:?}");
                assert!(!text[bytes].contains(['\n', '\r']), "{text:?}");
            }
            if let Some(hover) = document.hover(offset) {
                assert!(hover.span.range().contains(&offset), "{text:?}");
            }
            let edits = document
                .rename(FileId::MAIN, offset, "New")
                .unwrap_or_default();
            assert!(edits.is_sorted_by(|a, b| a.0.end <= b.0.start), "{text:?}");
        }
    }
}
