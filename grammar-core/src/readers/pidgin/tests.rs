use super::machine::{Kind, Machine};
use super::views::Piece;
use crate::base::cancel::Cancel;
use crate::base::limits::RequestError;
use crate::base::source::{FileId, NoImports, Source};
use crate::diagnostics::CheckOptions;
use crate::document::Document;
use crate::parse::failure::{Failure, Sentence};
use crate::{ParseOptions, ParseReport, View};

const PARSIFAL: &str = include_str!("../../../../examples/parsifal.pidgin");
const PASSIVE: &str = "The meeting was scheduled for Wednesday.";
const RAISED: &str = "The meeting was believed to have been scheduled for Wednesday.";

fn read(text: &str) -> Document {
    Document::read(Source::new("test.pidgin", text), &NoImports)
}

fn parse(text: &str, sentence: &str) -> Result<ParseReport, RequestError> {
    let options = ParseOptions {
        trace: true,
        view: vec![View::Tree, View::Svg, View::Latex],
        ..ParseOptions::default()
    };
    (read(text).parser(&options)?).parse(sentence, &Cancel::default())
}

fn failure(text: &str, sentence: &str) -> Failure {
    parse(text, sentence).unwrap().failure.unwrap()
}

/// The stack and the buffer after the rule first runs.
fn state_after(sentence: &str, rule: &str) -> [String; 2] {
    let report = parse(PARSIFAL, sentence).unwrap();
    let mut rows = report.readings[0].trace.iter();
    let row = rows.find(|row| row["rule"].to_string() == rule).unwrap();
    ["stack", "buffer"].map(|column| row[column].to_string())
}

#[test]
fn the_example_is_clean_and_its_samples_use_every_rule() {
    let cancel = Cancel::default();
    for text in [
        PARSIFAL,
        &format!("\u{feff}{}", PARSIFAL.replace('\n', "\r\n")),
    ] {
        let document = read(text);
        let report = document.check(&CheckOptions::default(), &cancel).unwrap();
        assert!(report.diagnostics.is_empty(), "{:#?}", report.diagnostics);
        assert_eq!(document.test(None, true, &cancel).unwrap().unused, []);
    }
}

#[test]
fn traces_have_the_papers_bindings() {
    for (sentence, wanted) in [
        ("John should have scheduled the meeting.", &[][..]),
        (PASSIVE, &["the meeting"]),
        (RAISED, &["the meeting", "the meeting"]),
        ("John seems to like Mary.", &["John"]),
        ("John seems to be certain to win.", &["John", "John"]),
    ] {
        let report = parse(PARSIFAL, sentence).unwrap();
        let traces = report.readings[0].traces.iter().flatten();
        let bound: Vec<_> = traces.map(|it| it.bound_to.as_deref().unwrap()).collect();
        assert_eq!(bound, wanted, "{sentence}");
    }
}

#[test]
fn figures_4_and_6() {
    let rest = "[NP: the meeting] [AUX: was] / CPOOL SS-FINAL | (VP) [scheduled] / CPOOL SUBJ-VERB";
    let [stack, buffer] = state_after(PASSIVE, "MAIN-VERB");
    assert_eq!(stack, format!("(S DECL MAJOR) {rest}"));
    assert_eq!(buffer, "[PP: for Wednesday] | [.]");
    let [stack, buffer] = state_after(PASSIVE, "PASSIVE-TRACE");
    assert_eq!(stack, format!("(S DECL MAJOR NP-PREPOSED) {rest}"));
    assert_eq!(buffer, "[NP: t → the meeting] | [PP: for Wednesday] | [.]");
}

#[test]
fn figures_9_10_and_11() {
    let rest = "[NP: the meeting] [AUX: was] / CPOOL SS-FINAL | (VP) [believed] / CPOOL";
    let [stack, buffer] = state_after(RAISED, "MAIN-VERB");
    assert_eq!(stack, format!("(S DECL MAJOR) {rest} SUBJ-VERB"));
    assert_eq!(buffer, "[to] | [have]");
    let above = format!("(S DECL MAJOR NP-PREPOSED) {rest}");
    let [stack, buffer] = state_after(RAISED, "PASSIVE-TRACE");
    assert_eq!(stack, format!("{above} SUBJ-VERB"));
    assert_eq!(buffer, "[NP: t → the meeting] | [to] | [have]");
    let [stack, buffer] = state_after(RAISED, "INFINITIVE-CLAUSE");
    let lower = "(S SEC INF-S) [NP: t → the meeting] / CPOOL PARSE-AUX";
    assert_eq!(stack, format!("{above} SS-VP THAT-COMP INF-COMP | {lower}"));
    assert_eq!(buffer, "[to] | [have]");
}

#[test]
fn figure_12() {
    let document = read(PARSIFAL);
    let grammar = &document.analysis.grammar;
    let program = document.program().unwrap();
    let sentence = Sentence::new(grammar, RAISED, false).unwrap();
    let mut machine = Machine::new(grammar, program, &sentence);
    let root = machine.run(&Cancel::default(), &mut |_, _| Ok(()));
    let root = root.unwrap().unwrap();
    assert_eq!(
        machine.brackets(root),
        "(S (NP (DET the) (NOUN meeting)) (AUX (PASSIVE was)) (VP (VERB believed) \
         (NP (S (NP (TRACE)) (AUX (TO to) (PERF have) (PASSIVE been)) (VP (VERB scheduled) \
         (NP (TRACE)) (PP (PREP for) (NP (NAME Wednesday))))))) (FINALPUNC .))"
    );
    let phrases = (machine.nodes.values()).filter(|node| matches!(node.kind, Kind::Phrase(..)));
    let features: Vec<_> = phrases.map(|node| program.spell(&node.features)).collect();
    assert_eq!(
        features.join(", "),
        "S DECL MAJOR NP-PREPOSED, NP DEF DET NS, AUX PAST PASSIVE, VP COMPLETE, NP TRACE, \
         S SEC INF-S NP-PREPOSED, AUX INF PERF PASSIVE, PP, NP NS TIME DOW, VP COMPLETE, \
         NP TRACE, NP COMP"
    );
    let traces = machine.walk(root).filter_map(|piece| match piece {
        Piece::Trace(trace) => Some(trace),
        _ => None,
    });
    let traces: Vec<_> = traces.collect();
    let subject = machine.nodes[root].daughters[0].1;
    assert_eq!(machine.nodes[traces[0]].binding, Some(subject));
    assert_eq!(machine.nodes[traces[1]].binding, Some(traces[0]));
}

#[test]
fn a_trace_cannot_pass_a_specified_subject() {
    let failure = failure(PARSIFAL, "Mary seems John to like.");
    assert_eq!((failure.position, failure.unknown.len()), (3, 0));
    let buffer = "The buffer holds [NP: t → Mary] [NP: John] [to].";
    assert!(failure.message.contains(buffer), "{}", failure.message);
}

#[test]
fn the_garden_path_shows_the_word_and_the_structure() {
    let sentence = "The cotton clothing is made of grows in Mississippi.";
    let failure = failure(PARSIFAL, sentence);
    assert_eq!((failure.position, failure.unknown.len()), (7, 0));
    for part in [
        "word 7, “grows”",
        "(S (NP (DET the) (NOUN cotton) (NOUN clothing)) (AUX (PASSIVE is)) (VP (VERB made)",
    ] {
        assert!(failure.message.contains(part), "{}", failure.message);
    }
}

#[test]
fn unknown_words_are_named() {
    let failure = failure(PARSIFAL, "John likes red owls.");
    assert_eq!(failure.position, 3);
    assert_eq!(failure.unknown, ["red", "owls"]);
}

#[test]
fn a_loop_names_its_rules_and_can_be_cancelled() {
    let text = "{RULE open IN start --> Create a new s node. Activate p.}
        {RULE ping IN p --> Deactivate p. Activate q.}
        {RULE pong IN q --> Create a new s node. Activate p.}";
    let message = parse(text, "").unwrap_err().to_string();
    assert!(message.ends_with("keep running: ping, pong"), "{message}");
    let (document, cancel) = (read(text), Cancel::default());
    cancel.cancel();
    let mut parser = document.parser(&ParseOptions::default()).unwrap();
    let outcome = parser.parse("", &cancel);
    assert!(matches!(outcome, Err(RequestError::Cancelled)));
}

#[test]
fn a_rule_cannot_overstep_the_machine() {
    let (s, np) = ("Create a new s node.", "Create a new np node.");
    let bind = "Set the binding of c to";
    for (actions, why) in [
        (format!("{s} Drop c."), "into a full buffer"),
        ("Drop c.".to_owned(), "the stack is empty"),
        (format!("{s} Finish the parse."), "before everything"),
        (format!("{s} {bind} c."), "to itself"),
        (format!("{s} {bind} 1st. {bind} 2nd."), "already set"),
        (format!("{s} {np} {np} {bind} the s above c."), "not there"),
        (
            format!("{s} {}", "Attach 2nd to c as x.".repeat(2)),
            "twice",
        ),
    ] {
        let text = format!("%cyclic s, np\n{{WORD a}} {{RULE r IN start [t][t][t] --> {actions}}}");
        let message = failure(&text, "a a a").message;
        assert!(message.contains(why), "{actions} {message}");
    }
}

#[test]
fn a_deep_sentence_needs_no_deep_call_stack() {
    let sentence = format!("John seems {}to win.", "to seem ".repeat(20_000));
    let document = read(PARSIFAL);
    let mut parser = document.parser(&ParseOptions::default()).unwrap();
    let report = parser.parse(&sentence, &Cancel::default()).unwrap();
    assert_eq!(report.readings[0].traces.as_ref().unwrap().len(), 20_001);
}

#[test]
fn damaged_text_gets_answers() {
    let (mut random, cancel) = (fastrand::Rng::with_seed(1978), Cancel::default());
    let pieces = [
        "",
        "{",
        "}",
        "\"",
        "→",
        "é",
        "\n%",
        "\\\n",
        "[t]",
        " Drop c. ",
        "*",
    ];
    for _ in 0..40 {
        let mut text = PARSIFAL.to_owned();
        for _ in 0..random.usize(1..8) {
            let at = random.usize(..text.len() - 9);
            let range = at..at + random.usize(..9);
            if text.get(range.clone()).is_some() {
                text.replace_range(range, pieces[random.usize(..pieces.len())]);
            }
        }
        let document = read(&text);
        let report = document.check(&CheckOptions::default(), &cancel).unwrap();
        let offset = random.usize(..text.len());
        let spans = (report.diagnostics.iter().map(|found| found.span))
            .chain(document.hover(offset).map(|hover| hover.span))
            .chain(document.definitions_at(FileId::MAIN, offset));
        for span in spans {
            assert!(text.get(span.range()).is_some(), "{span:?} in {text}");
        }
    }
}

#[test]
fn hover_and_definitions() {
    let text = "%ok Went.\n{RULE open IN start [=verb] --> Activate p.}\n{RULE next IN p -->}
        {FEATURE *go =verb} {WORD went *go =past}";
    let document = read(text);
    for (cursor, hover, definition) in [
        ("p.}", "Activated by open.", "p -->"),
        ("Went", "*GO, PAST and VERB", "went *go"),
        ("verb]", "Words: went.", "verb}"),
        ("open", "priority 10", "open"),
    ] {
        let offset = text.find(cursor).unwrap();
        let shown = document.hover(offset).unwrap().markdown.replace('`', "");
        assert!(shown.contains(hover), "{shown}");
        let found = document.definitions_at(FileId::MAIN, offset);
        let starts: Vec<_> = found.iter().map(|span| span.range().start).collect();
        assert_eq!(starts, [text.find(definition).unwrap()]);
    }
}
