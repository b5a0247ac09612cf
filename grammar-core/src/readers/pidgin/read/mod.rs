//! Reads a `.pidgin` file. A block with a fault is left out, and the rest still work.

mod actions;
mod cursor;
mod lexer;
mod rule;

use super::program::{Mention, Named, Program};
use crate::base::source::Source;
use crate::base::spelling::nfc;
use crate::model::{Alphabet, Grammar};
use crate::notation::registry::{self, Language};
use crate::notation::syntax::directive_name;
use crate::notation::{ReadError, SourceMap, lower};
use cursor::{Cursor, fault};
use lexer::{Kind, Token};

pub(crate) const LANGUAGE: Language = Language {
    id: "pidgin",
    endings: &["pidgin"],
};

pub(crate) fn claims(source: &Source) -> bool {
    LANGUAGE.endings.contains(&&*source.ending()) && registry::require_text(source).is_ok()
}

/// The grammar has only the program's words and samples.
pub(crate) fn read(source: Source) -> (Program, (Grammar, SourceMap)) {
    let mut words = Alphabet::default();
    let mut errors = Vec::new();
    let (program, directives) = read_program(source.text(), &mut words, &mut errors);
    let (grammar, map) = lower::read_directives(source, &directives, errors);
    (program, (Grammar { words, ..grammar }, map))
}

/// Also gives the text with all but its samples and `%allow` lines blanked, since those are
/// written as in any grammar.
fn read_program(
    text: &str,
    words: &mut Alphabet,
    errors: &mut Vec<ReadError>,
) -> (Program, String) {
    let mut program = Program::default();
    let mut shared = String::new();
    let tokens = lexer::tokens(text, 0);
    let is_boundary = |before: &Token, after: &Token| {
        before.is("}") || after.is("{") || [before.kind, after.kind].contains(&Kind::Directive)
    };
    for block in tokens.chunk_by(|before, after| !is_boundary(before, after)) {
        let first = block[0];
        if first.kind == Kind::Directive {
            let outcome = directive(first, &mut program, &mut shared);
            errors.extend(outcome.err());
            continue;
        }
        let mentions = program.mentions.len();
        let mut cursor = Cursor {
            program: &mut program,
            rest: block,
            previous: first.span,
            cells: 0,
        };
        if let Err(fault) = cursor.block(words) {
            errors.push(fault);
            program.mentions.truncate(mentions);
            for token in block.iter().filter(|token| token.kind == Kind::Name) {
                let name = program.intern(token.text);
                program.excused.insert(name);
            }
        }
    }
    for line in tokens.iter().filter(|token| token.kind == Kind::Directive) {
        mention_sample_words(*line, words, &mut program);
    }
    program.mentions.sort_by_key(|mention| mention.span);
    (program, shared)
}

fn mention_sample_words(line: Token, words: &Alphabet, program: &mut Program) {
    let tokens = lexer::tokens(&line.text[1..], line.span.start + 1);
    if !(tokens.first()).is_some_and(|name| ["ok", "bad", "tree"].contains(&name.text)) {
        return;
    }
    for pair in tokens.windows(2).filter(|pair| !pair[0].is("(")) {
        let typed = nfc(pair[1].text);
        let word = (words.find(&typed)).or_else(|| words.find(&typed.to_lowercase()));
        program.mentions.extend(word.map(|word| Mention {
            named: Named::Word(word),
            span: pair[1].span,
            is_definition: false,
        }));
    }
}

fn directive(line: Token, program: &mut Program, shared: &mut String) -> Result<(), ReadError> {
    let name = directive_name(line.text);
    let len = name
        .find(|c: char| !c.is_alphabetic())
        .unwrap_or(name.len());
    match name.split_at(len) {
        ("ok" | "bad" | "tree" | "allow", _) => {
            let gap = line.span.start as usize - shared.len();
            shared.extend(std::iter::repeat_n('\n', gap));
            shared.push_str(line.text);
            Ok(())
        }
        ("cyclic", rest) => {
            let mut cursor = Cursor {
                program,
                rest: &lexer::tokens(rest, line.span.end - rest.len() as u32),
                previous: line.span,
                cells: 0,
            };
            loop {
                let written = cursor.name("a category")?;
                let category = cursor.program.intern(written);
                cursor.mention(Named::Cyclic(category), true);
                cursor.program.cyclic.insert(category);
                if !cursor.takes(",") && cursor.rest.is_empty() {
                    return Ok(());
                }
            }
        }
        _ => Err(fault(
            line.span,
            "Expected %cyclic, %ok, %bad, %tree or %allow. A comment starts with `#`.",
        )),
    }
}

impl Cursor<'_> {
    fn block(&mut self, words: &mut Alphabet) -> Result<(), ReadError> {
        if !self.takes("{") {
            return Err(self.expected("`{RULE`, `{AS RULE`, `{WORD` or `{FEATURE`"));
        }
        if self.takes("rule") {
            self.rule(false)
        } else if self.takes("as rule") {
            self.rule(true)
        } else if self.takes("word") {
            self.entry(words)
        } else if self.takes("feature") {
            let feature = self.feature(true)?;
            self.expect("=")?;
            let implied = self.features(true)?;
            self.expect("}")?;
            let known = self.program.implied.entry(feature).or_default();
            known.extend(implied);
            Ok(())
        } else {
            Err(self.expected("`RULE`, `AS RULE`, `WORD` or `FEATURE`"))
        }
    }

    /// `went gone *go =verb}`. A word that is given no root is its own.
    fn entry(&mut self, words: &mut Alphabet) -> Result<(), ReadError> {
        let mut spellings = Vec::new();
        while let Some(written) = self.word() {
            let word = words.intern(&nfc(written));
            self.mention(Named::Word(word), true);
            spellings.push((word, written));
            self.takes(",");
        }
        if spellings.is_empty() {
            return Err(self.expected("a word (punctuation goes in straight quotes: \".\")"));
        }
        let mut features = Vec::new();
        if self.sees("*") {
            features.push(self.feature(true)?);
        }
        if self.takes("=") {
            features.extend(self.features(true)?);
        }
        if !self.takes("}") {
            return Err(self.expected("`*root`, `=features` or `}`, in that order"));
        }
        let program = &mut *self.program;
        let has_root = (features.iter()).any(|&name| program.names[name].starts_with('*'));
        for (word, written) in spellings {
            let root = (!has_root).then(|| program.intern(&format!("*{written}")));
            let known = program.lexicon.entry(word).or_default();
            known.extend(root.iter().chain(&features));
        }
        Ok(())
    }
}
