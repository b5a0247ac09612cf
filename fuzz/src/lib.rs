//! What the fuzz targets do with a grammar: all that an editor or the command line would.

use std::sync::mpsc;
use std::time::Duration;

use grammar_core::{
    Cancel, CheckOptions, Document, Effort, ExportOptions, FileId, Format, FormatError,
    GenerateOptions, Model, NoImports, ParseOptions, Source, Span, View, decode, format_file,
};

/// Runs `work`, and cancels it soon, so that work that ignores cancelling shows as a timeout.
pub fn briefly(work: impl FnOnce(&Cancel)) {
    let cancel = &Cancel::default();
    let (done, wait) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let _ = wait.recv_timeout(Duration::from_millis(100));
            cancel.cancel();
        });
        work(cancel);
        drop(done);
    });
}

/// `name` decides the notation.
pub fn grammar(name: &str, bytes: &[u8]) {
    format(name, bytes);
    let document = Document::read(Source::new(name, decode(bytes)), &NoImports);
    briefly(|cancel| {
        check(&document, Effort::Off, cancel);
        edit(&document, cancel);
        parse(&document, cancel);
        // These are slow, so each takes only some of the inputs.
        match bytes.len() % 8 {
            0 => check(&document, Effort::Quick, cancel),
            1 => export(&document, cancel),
            _ => {}
        }
    });
}

fn format(name: &str, bytes: &[u8]) {
    match format_file(name, bytes) {
        Ok(once) => {
            let formatted = once.bytes.as_deref().unwrap_or(bytes);
            assert_eq!(format_file(name, formatted).unwrap().bytes, None);
        }
        Err(why) => assert!(!matches!(why, FormatError::Fragile)),
    }
}

fn assert_is_in_text(document: &Document, span: Span) {
    assert!(
        document
            .source(span.file())
            .text()
            .get(span.range())
            .is_some()
    );
}

fn check(document: &Document, ambiguity: Effort, cancel: &Cancel) {
    let mut options = CheckOptions::default();
    options.ambiguity = ambiguity;
    for found in document
        .check(&options, cancel)
        .into_iter()
        .flat_map(|r| r.diagnostics)
    {
        assert_is_in_text(document, found.span);
        found
            .related
            .iter()
            .for_each(|related| assert_is_in_text(document, related.span));
    }
}

fn edit(document: &Document, cancel: &Cancel) {
    let text = document.source(FileId::MAIN).text();
    let _ = (
        document.explain(None),
        document.outline(FileId::MAIN),
        document.folds(),
    );
    let _ = (
        document.roles(0..text.len()),
        document.hints(0..text.len(), cancel),
    );
    for (offset, _) in text.char_indices().step_by(1 + text.len() / 6) {
        let _ = (document.hover(offset), document.complete(offset, cancel));
        let renamed = document
            .rename(FileId::MAIN, offset, "New")
            .unwrap_or_default();
        renamed
            .iter()
            .for_each(|(span, _)| assert_is_in_text(document, *span));
    }
    for fix in document.fixes(0..text.len(), cancel).unwrap_or_default() {
        fix.edits
            .iter()
            .for_each(|edit| assert_is_in_text(document, edit.span));
    }
}

fn parse(document: &Document, cancel: &Cancel) {
    let mut few = GenerateOptions::default();
    few.count = 2;
    let generated = document
        .generate(&few, cancel)
        .ok()
        .and_then(|all| all.report().ok());
    let mut sentences = generated.map(|report| report.sentences).unwrap_or_default();
    sentences.extend(
        document
            .samples()
            .take(2)
            .map(|(sentence, _)| sentence.to_owned()),
    );
    for model in [None, Some(Model::Augmented), Some(Model::Incremental)] {
        let mut options = ParseOptions::default();
        options.view = vec![View::Tree, View::Svg, View::Latex];
        (options.model, options.max_readings, options.trace) = (model, 2, true);
        if let Ok(mut parser) = document.parser(&options) {
            sentences
                .iter()
                .for_each(|sentence| _ = parser.parse(sentence, cancel));
        }
    }
    for sentence in &sentences {
        choose(document, sentence, cancel);
    }
}

/// Asks for choices, and holds the first to its count, both kept and ruled out.
pub fn choose(document: &Document, sentence: &str, cancel: &Cancel) -> Option<()> {
    let parse = |with: &[String], without: &[String]| {
        let mut options = ParseOptions::default();
        options.choices = true;
        options.max_readings = 2;
        options.with = with.to_vec();
        options.without = without.to_vec();
        document.parser(&options).ok()?.parse(sentence, cancel).ok()
    };
    // Whatever the text is, it must be taken or refused as a phrase.
    parse(&[sentence.to_owned()], &[format!("{sentence}:0-1")]);
    let all = parse(&[], &[])?;
    let choice = all.choices.as_ref()?.first()?;
    let phrase = [format!("{}:{}-{}", choice.label, choice.from, choice.to)];
    let with = parse(&phrase, &[])?.count;
    let without = parse(&[], &phrase)?.count;
    assert_eq!(with, choice.count);
    let number = |count: &str| count.parse::<u128>().ok();
    assert_eq!(number(&all.count)?, number(&with)? + number(&without)?);
    Some(())
}

fn export(document: &Document, cancel: &Cancel) {
    let mut options = ExportOptions::default();
    options.max_states = 2000;
    use Format::{Affix, Att, Augmented, Coordinate, Dot, Jsgf, Nltk};
    for format in [Affix, Att, Augmented, Coordinate, Dot, Jsgf, Nltk] {
        let _ = document.export(format, &options, cancel, &|_| {});
    }
}
