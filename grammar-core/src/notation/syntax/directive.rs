//! Reads a line that starts with `%` or `#%`.

use super::cursor::{Cursor, Error, curly_quotes, describe};
use super::{Directive, Kind, Setting, Token};
use crate::base::spelling::{self, is_space};

/// Each directive's name, and what it is for.
pub(crate) const DIRECTIVES: [(&str, &str); 12] = [
    ("start", "Names the start category"),
    ("import", "Adds another file's rules"),
    ("extern", "Names categories that are defined elsewhere"),
    ("bound", "Sets the transducer's zigzag bound"),
    ("specifier", "Names more specifiers"),
    ("readjust", "Names the categories that readjustment raises"),
    ("pied-pipe", "Names the carriers that move with them"),
    ("clear", "Names categories to clear"),
    ("allow", "Silences diagnostics in this file"),
    ("ok", "A sentence that must parse"),
    ("bad", "A sentence that must not parse"),
    ("tree", "A tree that its words must have"),
];

pub(crate) fn is_known(name: &str) -> bool {
    DIRECTIVES.iter().any(|(known, _)| *known == name)
}

/// The name in a directive's first token.
pub(crate) fn name(opening: &str) -> &str {
    opening.trim_start_matches(|c| matches!(c, '#' | '/' | '%' | '\\') || is_space(c))
}

pub(crate) fn parse(cursor: &mut Cursor) -> Result<Directive, Error> {
    cursor.take();
    let opening = cursor.previous;
    let setting = match name(opening.text(cursor.text)) {
        "start" => Setting::Start(cursor.expect(Kind::Name, "the start category")?),
        "import" => Setting::Import(path(cursor)?),
        "extern" => Setting::Extern(names(cursor, "a category")?),
        "bound" => Setting::Bound(bound(cursor)?),
        "specifier" => Setting::Specifier(names(cursor, "a category")?),
        "readjust" => Setting::Readjust(names_or_none(cursor)?),
        "pied-pipe" => Setting::PiedPipe(names_or_none(cursor)?),
        "clear" => Setting::Clear(names_or_none(cursor)?),
        "allow" => Setting::Allow(names(cursor, "a diagnostic code such as `ambiguous`")?),
        "ok" => ok(&rest_of_line(cursor)),
        "bad" => Setting::Bad(rest_of_line(cursor)),
        "tree" => tree(rest_of_line(cursor)).map_err(|message| Error {
            is_limit: false,
            place: opening.start..cursor.previous.end,
            message: message.to_owned(),
        })?,
        unknown => return Err(Error::at(opening, unknown_name(unknown))),
    };
    if cursor.peek().is_some() {
        return Err(cursor.expected("the line to end"));
    }
    let written = opening.start..cursor.end;
    Ok(Directive { written, setting })
}

/// The directive that a name may be a misspelling of.
pub(crate) fn nearest_directive(name: &str) -> Option<&'static str> {
    let is_near = |known: &&str| {
        name.len() < 20 && strsim::osa_distance(&name.to_lowercase(), known) <= known.len() / 3
    };
    DIRECTIVES.into_iter().map(|(name, _)| name).find(is_near)
}

fn unknown_name(name: &str) -> String {
    let found = describe(&format!("%{name}"));
    let advice = match nearest_directive(name) {
        Some(known) => format!("Did you mean `%{known}`?"),
        None => format!(
            "There are %{}. A comment starts with `#`.",
            DIRECTIVES.map(|(name, _)| name).join(", %")
        ),
    };
    format!("Expected a directive, but found {found}. {advice}")
}

fn path(cursor: &mut Cursor) -> Result<Token, Error> {
    match cursor.peek() {
        Some(token) if token.kind == Kind::CurlyWord => Err(curly_quotes(token, cursor.text)),
        _ => cursor.expect(Kind::Word, "a path in quotes, such as \"lexicon.psg\""),
    }
}

fn bound(cursor: &mut Cursor) -> Result<u32, Error> {
    let number = cursor
        .peek()
        .and_then(|token| token.text(cursor.text).parse().ok());
    let bound =
        number.ok_or_else(|| cursor.expected(&format!("a number from 0 to {}", u32::MAX)))?;
    cursor.take();
    Ok(bound)
}

fn names(cursor: &mut Cursor, what: &str) -> Result<Vec<Token>, Error> {
    let mut names = vec![cursor.expect(Kind::Name, what)?];
    while cursor.peek().is_some() {
        cursor.take_if(Kind::Comma);
        names.push(cursor.expect(Kind::Name, what)?);
    }
    Ok(names)
}

fn names_or_none(cursor: &mut Cursor) -> Result<Vec<Token>, Error> {
    match cursor.peek() {
        Some(_) => names(cursor, "a category"),
        None => Ok(Vec::new()),
    }
}

fn rest_of_line(cursor: &mut Cursor) -> String {
    let text = cursor.text;
    let pieces = std::iter::from_fn(|| cursor.take()).map(|token| token.text(text));
    pieces.collect::<Vec<_>>().join(" ")
}

/// A count needs a space after its colon, so that `10:30 is late` stays a sentence.
fn ok(line: &str) -> Setting {
    let counted = line.split_once(':').filter(|(count, sentence)| {
        count.trim_end().bytes().all(|byte| byte.is_ascii_digit())
            && (count.ends_with(' ') || sentence.is_empty() || sentence.starts_with(' '))
    });
    let counted =
        counted.and_then(|(count, sentence)| Some((count.trim_end().parse().ok()?, sentence)));
    let (readings, sentence) = counted.unzip();
    Setting::Ok {
        readings,
        sentence: sentence.unwrap_or(line).trim_start().to_owned(),
    }
}

/// Checks Penn brackets, and spells them as a reading's tree is spelled.
fn tree(line: String) -> Result<Setting, &'static str> {
    let spaced = line.replace('(', " ( ").replace(')', " ) ");
    let mut pieces = spaced.split_whitespace();
    let (mut brackets, mut words, mut depth) = (String::new(), Vec::new(), 0_usize);
    if !line.starts_with('(') {
        return Err("Expected a tree in parentheses, such as (S (NP owls) (VP hoot)).");
    }
    while let Some(piece) = pieces.next() {
        if depth == 0 && !brackets.is_empty() {
            return Err("Expected the line to end after the tree's last `)`.");
        }
        if depth > 0 && piece != ")" {
            brackets.push(' ');
        }
        brackets += &spelling::nfc(piece);
        match piece {
            "(" => {
                let label = pieces.next().filter(|label| !matches!(*label, "(" | ")"));
                brackets += &spelling::name(label.ok_or("Expected a category after each `(`.")?);
                depth += 1;
            }
            ")" => depth -= 1,
            word => words.push(word.replace("-LRB-", "(").replace("-RRB-", ")")),
        }
    }
    if depth > 0 {
        return Err("Expected `)` to close the tree, but the line ends.");
    }
    let sentence = words.join(" ");
    Ok(Setting::Tree { brackets, sentence })
}
