//! Reads one category, with its features and their values, as NLTK does.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::scanner::{Refusal, Scanner, error};
use super::written::{Feature, Structure, Value, ValueKind, text_of};
use super::{logic, string};
use crate::base::spelling::is_space;
use crate::model::features::Sequence;
use crate::notation::nltk::lines::is_word_char;
use crate::notation::syntax::Error;
use crate::notation::syntax::scan::{layout, run_len};

/// Up to this many features, a repeated one is found without a set.
const FEW_FEATURES: usize = 64;

/// The category that starts at `at`.
pub(super) fn category(text: &str, at: usize) -> Result<Structure, Error> {
    StructureReader::new(text, at).structure()
}

/// The same, with the first thing in it that NLTK would not read.
pub(super) fn category_and_refusal(
    text: &str,
    at: usize,
) -> Result<(Structure, Option<Refusal>), Error> {
    let mut reader = StructureReader::new(text, at);
    Ok((reader.structure()?, reader.scanner.refusal))
}

pub(super) fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-') || (!c.is_ascii() && is_word_char(c))
}

/// The length of the name that starts `rest`. An arrow ends it.
pub(super) fn name_len(rest: &str) -> usize {
    let len = run_len(rest, is_name_char);
    if rest[len..].starts_with('>') {
        return rest[..len].trim_end_matches('-').len();
    }
    len
}

/// The length of the `(1)` that starts `rest`, or 0.
pub(super) fn tag_len(rest: &str) -> usize {
    let Some(inside) = rest.strip_prefix('(') else {
        return 0;
    };
    let digits = run_len(inside, |c| c.is_ascii_digit());
    if digits > 0 && inside[digits..].starts_with(')') {
        digits + 2
    } else {
        0
    }
}

pub(super) fn feature_name_len(rest: &str) -> usize {
    let len = run_len(rest, |c| {
        !is_space(c)
            && !matches!(
                c,
                '(' | ')' | '<' | '>' | '"' | '\'' | '-' | '=' | '[' | ']' | ','
            )
    });
    let is_continued = rest[..len].ends_with('\\') && layout(&rest[len - 1..]).is_some();
    len - usize::from(is_continued)
}

pub(super) fn is_identifier_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

struct StructureReader<'a> {
    scanner: Scanner<'a>,
    /// Those of this category so far.
    tags: FxHashSet<&'a str>,
    has_tagged_list: bool,
}

impl<'a> StructureReader<'a> {
    fn new(text: &'a str, at: usize) -> Self {
        Self {
            scanner: Scanner::new(text, at),
            tags: FxHashSet::default(),
            has_tagged_list: false,
        }
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        self.scanner.descend()?;
        let result = read(self);
        self.scanner.depth -= 1;
        result
    }

    fn structure(&mut self) -> Result<Structure, Error> {
        let start = self.scanner.at;
        let mut structure = Structure {
            tag: self.tag(),
            ..Structure::default()
        };
        if let Some(tag) = &structure.tag {
            if !self.tags.insert(text_of(self.scanner.text, tag)) {
                let message = "This category has this tag already.";
                return Err(error(tag.clone(), message, "Give it another number."));
            }
            self.scanner.skip_spaces();
        }
        structure.name = self.name();
        if self.scanner.eat("[") {
            structure.features = self.features()?;
        } else if structure.name.is_none() {
            return Err(self.scanner.expected("a category", ""));
        }
        if self.scanner.eat_spaced("/") {
            structure.gap = Some(Box::new(self.nested(Self::structure)?));
        }
        structure.bytes = self.scanner.since(start);
        self.refuse_repeats(&structure)?;
        Ok(structure)
    }

    /// Gives its digits.
    fn tag(&mut self) -> Option<Range<u32>> {
        let start = self.scanner.at as u32;
        let len = tag_len(self.scanner.rest());
        self.scanner.at += len;
        (len > 0).then(|| start + 1..start + len as u32 - 1)
    }

    fn name(&mut self) -> Option<Range<u32>> {
        let start = self.scanner.at;
        let sign = usize::from(self.scanner.rest().starts_with('?'));
        let len = name_len(&self.scanner.rest()[sign..]);
        (len > 0).then(|| {
            self.scanner.at += sign + len;
            let name = &self.scanner.text[start..self.scanner.at];
            if name.contains(|c: char| !c.is_ascii() && !is_word_char(c)) {
                self.scanner
                    .refuse(start, "a name has only letters, plain digits, `_` and `-`");
            }
            self.scanner.since(start)
        })
    }

    /// Reads through the closing bracket.
    fn features(&mut self) -> Result<Vec<Feature>, Error> {
        let mut features = Vec::new();
        loop {
            self.scanner.skip_spaces();
            if self.scanner.eat("]") {
                return Ok(features);
            }
            features.push(self.feature()?);
            self.scanner.skip_spaces();
            if !self.scanner.eat(",") && !self.scanner.rest().starts_with(']') {
                return Err(self.after_value("`,` or `]`"));
            }
        }
    }

    fn after_value(&self, what: &str) -> Error {
        let rest = self.scanner.rest();
        let advice = if self.scanner.is_at_line_end() {
            "To go on in the next line, end this one with `\\`."
        } else if rest.starts_with('|') {
            "A value cannot be a choice. Write a rule for each, or leave the feature out."
        } else if rest.starts_with('/') {
            "As a value, a category needs its brackets, as in `B[]/C`."
        } else {
            ""
        };
        self.scanner.expected(what, advice)
    }

    fn feature(&mut self) -> Result<Feature, Error> {
        let start = self.scanner.at;
        let is_true = !self.scanner.rest().starts_with("+=") && self.scanner.eat("+");
        let has_sign = is_true || self.scanner.eat("-");
        let sign = self.scanner.since(start);
        let len = feature_name_len(self.scanner.rest());
        if len == 0 {
            let advice = if has_sign {
                "The sign must touch the name."
            } else {
                ""
            };
            let what = if has_sign {
                "a feature"
            } else {
                "a feature or `]`"
            };
            return Err(self.scanner.expected(what, advice));
        }
        self.scanner.at += len;
        let name = sign.end..self.scanner.at as u32;
        let written = text_of(self.scanner.text, &name);
        if written.starts_with('*')
            && written.ends_with('*')
            && !matches!(written, "*type*" | "*slash*")
        {
            let message = "Only `*type*` and `*slash*` may stand between stars.";
            return Err(error(name, message, "Remove the stars."));
        }
        let value = if has_sign {
            Value {
                bytes: sign,
                kind: ValueKind::Boolean(is_true),
            }
        } else if self.scanner.eat_spaced("->") {
            self.reference()?
        } else if self.scanner.eat_spaced("=") {
            if written == "*slash*" {
                self.gap_as_value()?
            } else {
                self.value()?
            }
        } else {
            return Err(self.no_equals_sign(written));
        };
        Ok(Feature { name, value })
    }

    fn gap_as_value(&mut self) -> Result<Value, Error> {
        let gap = self.nested(Self::structure)?;
        Ok(Value {
            bytes: gap.bytes.clone(),
            kind: ValueKind::Structure(Box::new(gap)),
        })
    }

    fn no_equals_sign(&mut self, name: &str) -> Error {
        self.scanner.skip_spaces();
        let advice = if self.scanner.rest().starts_with('-') {
            "A feature's name cannot have a hyphen. Use `_`.".to_owned()
        } else if name.contains(':') {
            "A feature is written `NUM=sg`, with no colon.".to_owned()
        } else if name.parse::<f64>().is_ok() {
            "A feature grammar has no probabilities.".to_owned()
        } else {
            "A feature is written `NUM=sg`, or `+AUX`.".to_owned()
        };
        self.scanner.expected("`=` and a value", &advice)
    }

    fn reference(&mut self) -> Result<Value, Error> {
        let bytes = (self.tag()).ok_or_else(|| self.scanner.expected("a tag such as `(1)`", ""))?;
        if !self.tags.contains(text_of(self.scanner.text, &bytes)) {
            let message = if self.has_tagged_list {
                "Paratax lets a tag share a structure, but not a list."
            } else {
                "No structure earlier in this category has this tag."
            };
            let advice = "To share a value, use a variable such as `?a`.";
            return Err(error(bytes, message, advice));
        }
        Ok(Value {
            bytes,
            kind: ValueKind::Reference,
        })
    }

    fn refuse_repeats(&self, structure: &Structure) -> Result<(), Error> {
        let name_of = |feature: &Feature| text_of(self.scanner.text, &feature.name);
        let features = &structure.features;
        let mut seen = FxHashSet::default();
        for (index, feature) in features.iter().enumerate() {
            let name = name_of(feature);
            let is_repeated = if features.len() > FEW_FEATURES {
                !seen.insert(name)
            } else {
                let earlier = features[..index].iter();
                (earlier.filter(|it| it.name.len() == name.len())).any(|it| name_of(it) == name)
            };
            if is_repeated
                || (name == "*type*" && structure.name.is_some())
                || (name == "*slash*" && structure.gap.is_some())
            {
                let message = "This feature is given twice in one bracket.";
                return Err(error(feature.name.clone(), message, "Remove one."));
            }
        }
        Ok(())
    }

    fn value(&mut self) -> Result<Value, Error> {
        let start = self.scanner.at;
        let rest = self.scanner.rest();
        let kind = if let Some(bracket) = self.list_bracket() {
            self.has_tagged_list |= bracket > start;
            self.scanner.at = bracket;
            self.nested(|this| this.sequence("]", Sequence::List, Sequence::List))?
        } else if self.opens_structure() {
            ValueKind::Structure(Box::new(self.nested(Self::structure)?))
        } else if let Some(quoted) = string::read(&mut self.scanner)? {
            ValueKind::Quoted(quoted.into())
        } else if rest.starts_with('<') {
            logic::read(&mut self.scanner)?
        } else if rest.starts_with('{') {
            self.nested(|this| this.sequence("}", Sequence::Set, Sequence::Union))?
        } else if rest.starts_with('(') {
            self.nested(|this| this.sequence(")", Sequence::Tuple, Sequence::Concatenation))?
        } else {
            self.plain_value()?
        };
        Ok(Value {
            bytes: self.scanner.since(start),
            kind,
        })
    }

    fn opens_structure(&self) -> bool {
        let rest = self.after_tag().rest();
        let rest = rest.strip_prefix('?').unwrap_or(rest);
        rest[name_len(rest)..].starts_with('[')
    }

    fn after_tag(&self) -> Scanner<'a> {
        let tag = tag_len(self.scanner.rest());
        let mut ahead = Scanner::new(self.scanner.text, self.scanner.at + tag);
        if tag > 0 {
            ahead.skip_spaces();
        }
        ahead
    }

    /// Where a list opens, if one does here. A list's tag is passed over.
    fn list_bracket(&self) -> Option<usize> {
        let mut ahead = self.after_tag();
        let bracket = ahead.at;
        if !ahead.eat("[") {
            return None;
        }
        ahead.skip_spaces();
        let has_sign = ahead.eat("+") || ahead.eat("-");
        let len = feature_name_len(ahead.rest());
        ahead.at += len;
        let is_list = if len == 0 {
            has_sign || !ahead.eat("]")
        } else {
            !(has_sign || ahead.eat_spaced("=") || ahead.eat_spaced("->"))
        };
        is_list.then_some(bracket)
    }

    /// A variable, a number or a word.
    fn plain_value(&mut self) -> Result<ValueKind, Error> {
        let start = self.scanner.at;
        let is_variable = self.scanner.eat("?");
        let fits = |c: char| is_name_char(c) || c == '.';
        let Some(bytes) = self.scanner.run(fits) else {
            let rest = self.scanner.rest();
            return Err(if is_variable {
                self.scanner.expected("a variable's name", "")
            } else if rest.starts_with(['‘', '’', '“', '”']) {
                self.scanner.expected("a value", "Use straight quotes.")
            } else if rest.starts_with('+') {
                self.scanner
                    .expected("a value", "For true, put `+` before the feature.")
            } else {
                self.scanner.expected("a value", "")
            });
        };
        let word = text_of(self.scanner.text, &bytes);
        let is_identifier =
            word.chars().all(is_identifier_char) && !word.starts_with(|c: char| c.is_ascii_digit());
        let digits = word.strip_prefix('-').unwrap_or(word);
        match word {
            _ if is_variable && is_identifier => Ok(ValueKind::Variable),
            _ if is_variable => {
                let message =
                    "A variable's name has only ASCII letters, digits and `_`, and no digit first.";
                Err(error(self.scanner.since(start), message, "Rename it."))
            }
            "None" => Ok(ValueKind::None),
            "True" | "False" => Ok(ValueKind::Boolean(word == "True")),
            _ if is_identifier => Ok(ValueKind::Bare),
            "-" => Err(error(
                bytes,
                "Expected a value, but found `-`.",
                "For false, put `-` before the feature.",
            )),
            _ if digits.bytes().all(|byte| byte.is_ascii_digit()) => Ok(ValueKind::Integer),
            _ => {
                let message = "Without quotes, a value has only ASCII letters, digits and `_`, and no digit first.";
                let word: String = word.chars().take(40).collect();
                Err(error(bytes, message, &format!("Write '{word}'.")))
            }
        }
    }

    /// Reads from an opening bracket through `closer`. With a `+` in it, it is `joined`.
    fn sequence(
        &mut self,
        closer: &str,
        plain: Sequence,
        joined: Sequence,
    ) -> Result<ValueKind, Error> {
        self.scanner.at += 1;
        let opened = self.scanner.at;
        let mut kind = plain;
        let mut values = Vec::new();
        let is_empty = plain != Sequence::List && self.scanner.eat_spaced("/");
        loop {
            self.scanner.skip_spaces();
            if self.scanner.eat(closer) {
                return Ok(ValueKind::Sequence(kind, values));
            }
            if is_empty {
                return Err(self.scanner.expected(&format!("`{closer}`"), ""));
            }
            let is_reference = plain == Sequence::List && self.scanner.eat_spaced("->");
            let is_spaced = values.is_empty() && self.scanner.at > opened;
            if is_spaced && !is_reference && !self.opens_structure() {
                self.scanner
                    .refuse(opened, "no space may stand before the first item");
            }
            let start = self.scanner.at;
            let is_list = self.list_bracket().is_some();
            values.push(if is_reference {
                self.reference()?
            } else {
                self.value()?
            });
            if is_list && plain != Sequence::List {
                self.scanner
                    .refuse(start, "a tuple or a set cannot hold a list");
            }
            self.scanner.skip_spaces();
            if plain != joined && self.scanner.eat("+") {
                kind = joined;
            } else if !self.scanner.eat(",") && !self.scanner.rest().starts_with(closer) {
                return Err(self.after_value(&format!("`,` or `{closer}`")));
            }
        }
    }
}
