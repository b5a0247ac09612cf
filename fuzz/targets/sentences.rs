//! The input is a sentence file, and each of its lines is a sentence, a tape and each other view.
#![no_main]

use std::sync::LazyLock;

use grammar_core::{Document, Input, NoImports, ParseOptions, Source, decode};

static ENGLISH: LazyLock<Document> = LazyLock::new(|| {
    let text = include_str!("../../examples/english.psg");
    Document::read(Source::new("english.psg", text), &NoImports)
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = decode(bytes);
    paratax_fuzz::briefly(|cancel| {
        let _ = ENGLISH.test(Some(&text), true, cancel);
        for from in [
            None,
            Some(Input::Affixed),
            Some(Input::Tape),
            Some(Input::Coordinate),
        ] {
            let mut options = ParseOptions::default();
            options.from = from;
            let mut parser = ENGLISH.parser(&options).unwrap();
            text.lines()
                .take(3)
                .for_each(|line| _ = parser.parse(line, cancel));
        }
        for line in text.lines().take(3) {
            paratax_fuzz::choose(&ENGLISH, line, cancel);
        }
    });
});
