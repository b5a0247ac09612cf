//! Adds a sample to a file.

use super::File;
use crate::base::edit::Edit;
use crate::base::spelling::is_space;
use crate::model::Expectation;
use crate::notation::ReadErrorKind;
use crate::notation::syntax::{Kind, Setting, Statement};

/// Why a sample cannot be written.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct BadSample(pub(crate) String);

/// No edit if the file has the sample already. A tree holds its own sentence.
pub(crate) fn add(
    file: &File<'_>,
    sentence: &str,
    expectation: &Expectation,
) -> Result<Vec<Edit>, BadSample> {
    let tidy = |text: &str| {
        let pieces: Vec<_> = text
            .split(is_space)
            .filter(|piece| !piece.is_empty())
            .collect();
        pieces.join(" ")
    };
    let sentence = tidy(sentence);
    let written = match expectation {
        Expectation::Parses => format!("ok {sentence}"),
        Expectation::Readings(count) => format!("ok {count} : {sentence}"),
        Expectation::Fails => format!("bad {sentence}"),
        Expectation::Tree(brackets) => format!("tree {}", tidy(brackets)),
    };
    let line = format!("{}{}", file.directive_sign(), written.trim_end());

    // A word such as `#` would be read as something else, so the line is read back.
    let mut errors = Vec::new();
    let tree = file.notation.parse(&line, file.id, &mut errors);
    if let Some(ReadErrorKind::Syntax(message)) = errors.pop().map(|fault| fault.kind) {
        return Err(BadSample(message));
    }
    let is_cut =
        (tree.tokens.iter()).any(|token| matches!(token.kind, Kind::Comment | Kind::Continuation));
    let read = match &tree.statements[..] {
        [Statement::Directive(directive)] if !is_cut => sample(&directive.setting),
        _ => None,
    };
    let is_tree = matches!(expectation, Expectation::Tree(_));
    let Some(read) = read.filter(|read| is_tree || (read.0 == sentence && read.1 == *expectation))
    else {
        let why = "Part of this sample would be read as a comment, a count or a continued line.";
        return Err(BadSample(why.to_owned()));
    };

    let mut last = None;
    for directive in file.directives() {
        match sample(&directive.setting) {
            Some(other) if other == read => return Ok(Vec::new()),
            Some(_) => last = Some(directive.written.end),
            None => {}
        }
    }
    Ok(vec![match last {
        Some(end) => file.add_below(end, &line),
        None => file.add_at_end(&line),
    }])
}

fn sample(setting: &Setting) -> Option<(&str, Expectation)> {
    Some(match setting {
        Setting::Ok { readings, sentence } => (
            sentence,
            readings
                .clone()
                .map_or(Expectation::Parses, Expectation::Readings),
        ),
        Setting::Bad(sentence) => (sentence, Expectation::Fails),
        Setting::Tree { brackets, sentence } => (sentence, Expectation::Tree(brackets.clone())),
        _ => return None,
    })
}
