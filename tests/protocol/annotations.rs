//! Semantic tokens and inlay hints.

use serde_json::{Value, json};

use crate::editor::{Editor, URI, range, result};
use crate::marked::{Buffer, each};

/// Each token as `text:type`, with `!` after a definition.
pub fn tokens(buffer: &mut Buffer, method: &str, params: Value) -> String {
    let answer = result(buffer.request(&format!("semanticTokens/{method}"), params));
    let data: Vec<u32> = serde_json::from_value(answer["data"].clone()).unwrap();
    let types = &buffer.editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let (mut line, mut column) = (0, 0);
    let described = data.chunks(5).map(|token| {
        line += token[0];
        column = token[1] + if token[0] == 0 { column } else { 0 };
        let text = buffer.excerpt(&range((line, column), (line, column + token[2])));
        let kind = types[token[3] as usize].as_str().unwrap();
        format!("{text}:{kind}{}", "!".repeat(token[4] as usize))
    });
    described.collect::<Vec<_>>().join(" ")
}

#[test]
fn tokens_tell_phrasal_from_lexical_and_stay_on_one_line() {
    each(
        "psg",
        "S -> '𝒶' 𝒩 ; f(𝒩)\r\n𝒩 -> 'a' [1] #𝒶\n%tree (S 𝒶(𝒩 a))",
        |buffer| {
            let last = "%tree:keyword S:type 𝒩:enumMember";
            let wanted = "S:type! ->:operator '𝒶':string 𝒩:enumMember f:variable 𝒩:enumMember \
                      𝒩:enumMember! ->:operator 'a':string [1]:number #𝒶:comment";
            assert_eq!(
                tokens(buffer, "full", json!({})),
                format!("{wanted} {last}")
            );
            assert_eq!(
                tokens(buffer, "range", json!({"range": range((2, 0), (3, 0))})),
                last
            );
        },
    );
    each(
        "jsgf",
        "grammar g;/*𝒶\r\n*/public <s> = public {𝒶};",
        |buffer| {
            let wanted = "grammar:keyword /*𝒶:comment */:comment public:keyword <s>:enumMember! \
                      =:operator public:string {𝒶}:macro";
            assert_eq!(tokens(buffer, "full", json!({})), wanted);
        },
    );
}

#[test]
fn hints_follow_phrasal_productions_until_they_are_turned_off() {
    each(
        "psg",
        "𝒮 -> 𝒮 '𝒶' | ^V 𝒮 | 'b' | V V @prefix\nV -> 'v'",
        |buffer| {
            let everywhere = json!({"range": range((0, 0), (2, 0))});
            let hints = buffer.ask("inlayHint", everywhere.clone());
            let edits = hints.iter().map(|hint| {
                let (at, label) = (&hint["position"], hint["label"].as_str().unwrap());
                json!({"range": {"start": at, "end": at}, "newText": format!("«{label}»")})
            });
            assert_eq!(
                buffer.edited(&buffer.text, &edits.collect()),
                "𝒮 -> 𝒮 '𝒶'«postfix · recurs left, center» | ^V 𝒮«prefix · recurs right» | 'b' | V V @prefix\nV -> 'v'"
            );
            assert!(
                buffer
                    .ask("inlayHint", json!({"range": range((1, 0), (2, 0))}))
                    .is_empty()
            );
            buffer.editor.configure(json!({"hints": false}));
            assert!(buffer.ask("inlayHint", everywhere).is_empty());
        },
    );
}

#[test]
fn only_what_the_client_can_refresh_is_refreshed() {
    let mut editor = Editor::with(json!({"workspace": {"inlayHint": {"refreshSupport": true}}}));
    editor.open(URI, "S -> 'a'");
    editor.diagnostics(URI, 1);
    editor.configure(json!({"hints": false}));
    editor.receive(|sent| sent["method"] == "workspace/inlayHint/refresh");
    editor.diagnostics(URI, 1);
    editor.quit();
    assert!(editor.unread.is_empty(), "{:?}", editor.unread);
}

#[test]
fn each_dialect_has_hints_and_lenses() {
    for (ending, text) in [
        ("cfg", "𝒮 -> 𝒮 '𝒶' | 'b'\n#%ok b 𝒶"),
        ("bnf", "<𝒮> ::= <𝒮> '𝒶' | 'b'\n#%ok b 𝒶"),
        (
            "jsgf",
            "#JSGF V1.0; grammar g; public <𝒮> = <𝒮> '𝒶' | b;\n//%ok b '𝒶'",
        ),
    ] {
        each(ending, text, |buffer| {
            let hints = buffer.ask("inlayHint", json!({"range": range((0, 0), (1, 0))}));
            assert_eq!(hints.len(), 1);
            assert_eq!(hints[0]["label"], "postfix · recurs left");
            assert!(text[..buffer.offset(text, &hints[0]["position"])].ends_with("'𝒶'"));
            buffer.editor.configure(json!({"exampleLenses": true}));
            let lenses = buffer.ask("codeLens", json!({}));
            assert_eq!(lenses[0]["command"]["arguments"][0]["start"], "𝒮");
            assert_eq!(lenses[1]["command"]["title"], "1 reading");
        });
    }
}
