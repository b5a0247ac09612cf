//! `paratax.parse`: choosing among readings, guided runs, and the pieces of a failed sentence.

use serde_json::{Value, json};

use crate::editor::{Editor, URI, message, result};

const SENTENCE: &str = "a and a and a and a and a";

fn editor() -> Editor {
    let mut editor = Editor::bare();
    editor.open(URI, "S -> S And S | 'a'\nAnd -> 'and'\n");
    editor
}

fn parse(editor: &mut Editor, mut options: Value) -> Value {
    options["uri"] = json!(URI);
    options["sentence"] = json!(SENTENCE);
    editor.parse(options)
}

fn count(holder: &Value) -> u32 {
    holder["count"].as_str().unwrap().parse().unwrap()
}

fn phrase(choice: &Value) -> String {
    let label = choice["label"].as_str().unwrap();
    format!("{label}:{}-{}", choice["from"], choice["to"])
}

#[test]
fn with_and_without_divide_the_readings_as_each_choice_says() {
    let mut editor = editor();
    assert!(
        result(parse(&mut editor, json!({})))
            .get("choices")
            .is_none()
    );
    let all = result(parse(&mut editor, json!({"choices": true})));
    let choices = all["choices"].as_array().unwrap();
    // Each run of two, three or four conjuncts.
    assert_eq!((count(&all), choices.len()), (14, 4 + 3 + 2));
    for choice in choices {
        let [with, without] = ["with", "without"].map(|option| {
            count(&result(parse(
                &mut editor,
                json!({option: [phrase(choice)]}),
            )))
        });
        assert_eq!((with, without), (count(choice), 14 - count(choice)));
    }
}

#[test]
fn choices_lead_to_one_tree_that_can_be_kept_as_a_sample() {
    let mut editor = editor();
    let mut kept = Vec::new();
    let last = loop {
        let options = json!({"choices": true, "with": kept, "view": ["tree"]});
        let answer = result(parse(&mut editor, options));
        match answer["choices"].get(0) {
            Some(choice) => kept.push(phrase(choice)),
            None => break answer,
        }
        assert!(kept.len() <= 3, "{kept:?}");
    };
    assert_eq!(count(&last), 1);
    let reading = &last["readings"][0];
    let nodes = reading["nodes"].as_array().unwrap().iter();
    let nodes: Vec<_> = nodes
        .filter(|node| node["uri"] == URI)
        .map(phrase)
        .collect();
    assert!(
        kept.iter().all(|phrase| nodes.contains(phrase)),
        "{nodes:?}"
    );
    let sample = json!({"uri": URI, "tree": reading["tree"]});
    let edit = result(editor.execute("paratax.addSample", sample));
    let added = edit["changes"][URI][0]["newText"].as_str().unwrap();
    assert!(added.contains(reading["tree"].as_str().unwrap()), "{added}");
}

#[test]
fn choices_that_leave_no_reading_are_no_failure() {
    let answer = result(parse(&mut editor(), json!({"with": ["S:0-3", "S:2-5"]})));
    assert_eq!((count(&answer), &answer["failure"]), (0, &Value::Null));
    assert!(answer["note"].is_string());
}

#[test]
fn a_bad_phrase_or_a_parser_that_cannot_choose_is_refused() {
    let mut editor = editor();
    for (options, cause) in [
        (json!({"with": ["S:two"]}), "S:two"),
        (json!({"without": ["Gone:0-1"]}), "Gone"),
        (
            json!({"with": ["S:0-3"], "engine": "transducer"}),
            "transducer",
        ),
        (json!({"choices": true, "model": "augmented"}), "model"),
    ] {
        let response = parse(&mut editor, options);
        assert_eq!(response["error"]["code"], -32602, "{response}");
        assert!(message(&response["error"]).contains(cause), "{response}");
    }
}

#[test]
fn a_failure_has_its_pieces() {
    let answer = result(editor().parse(json!({"uri": URI, "sentence": "a and a owl and"})));
    let pieces = json!([
        {"label": "S", "from": 0, "to": 3},
        {"label": null, "from": 3, "to": 4},
        {"label": "And", "from": 4, "to": 5},
    ]);
    assert_eq!(answer["failure"]["pieces"], pieces);
}

#[test]
fn only_a_run_that_needs_the_chart_says_that_it_was_guided() {
    let mut editor = editor();
    let plain = result(editor.parse(json!({"uri": URI, "sentence": "a and a"})));
    assert_eq!(
        (&plain["engine"], plain.get("guided")),
        (&json!("transducer"), None)
    );

    // Each category can begin and end with every other, so a plain run has much to guess.
    let pairs = (0..40).flat_map(|mother| (0..40).map(move |daughter| (mother, daughter)));
    let rule = |(m, d)| format!("C{m} -> C{d} 'l{m}' | 'r{m}' C{d}\n");
    let tangle: String = pairs.map(rule).collect();
    editor.configure(json!({"ambiguity": "off"}));
    editor.change(URI, 2, &[json!({"text": tangle + "C1 -> 'a'"})]);
    let guided = result(editor.parse(json!({"uri": URI, "sentence": "r2 a l3 l0"})));
    assert_eq!(
        (&guided["engine"], &guided["guided"]),
        (&json!("transducer"), &json!(true))
    );
    assert_eq!(count(&guided), 2);
}
