//! Reads a value in angle brackets: first-order logic with lambdas, by precedence climbing.

use std::ops::Range;

use super::scanner::{Scanner, error};
use super::written::{LogicPiece, ValueKind, text_of};
use crate::base::spelling::is_space;
use crate::model::features::Operator;
use crate::notation::syntax::scan::{layout, run_len};
use crate::notation::syntax::{Error, Kind, describe};

type Term = Vec<LogicPiece>;

/// How many bytes to each side are searched for a sign that the grammar uses DRS notation.
const DRS_REACH: usize = 32 << 10;

/// The longer first.
const SIGNS: [&str; 17] = [
    "<->", "<=>", "->", "=>", "==", "!=", "\\", ".", "(", ")", ",", "-", "!", "&", "^", "|", "=",
];

/// The tightest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Lambda,
    Not,
    Application,
    Equals,
    Quantifier,
    And,
    Or,
    Implies,
    Iff,
    Whole,
}

fn connective(token: &str) -> Option<(Operator, Level)> {
    Some(match token {
        "=" | "==" | "!=" => (Operator::Equals, Level::Equals),
        "&" | "^" | "and" => (Operator::And, Level::And),
        "|" | "or" => (Operator::Or, Level::Or),
        "->" | "=>" | "implies" => (Operator::Implies, Level::Implies),
        "<->" | "<=>" | "iff" => (Operator::Iff, Level::Iff),
        _ => return None,
    })
}

fn quantifier(token: &str) -> Option<Operator> {
    match token {
        "all" | "forall" => Some(Operator::All),
        "exists" | "exist" | "some" => Some(Operator::Exists),
        "iota" => Some(Operator::Iota),
        _ => None,
    }
}

fn is_name(token: &str) -> bool {
    let is_keyword = token == "not" || connective(token).is_some() || quantifier(token).is_some();
    !token.is_empty() && !is_keyword && !SIGNS.contains(&token)
}

/// One letter, and perhaps digits.
fn is_variable(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name[1..].bytes().all(|byte| byte.is_ascii_digit())
}

fn is_individual(name: &str) -> bool {
    is_variable(name) && name.starts_with(char::is_lowercase)
}

/// Reads from `<` through `>`.
pub(super) fn read(outer: &mut Scanner<'_>) -> Result<ValueKind, Error> {
    let start = outer.at + 1;
    let end = closer(outer.text, start).ok_or_else(|| {
        let message = "Expected `>` to close this logic, but the line ends.";
        error(outer.at as u32..start as u32, message, "")
    })?;
    outer.at = end + 1;
    let inside = &outer.text[start..end];
    if inside.contains('[') && inside.contains("DRS") {
        return Ok(drs(inside, start));
    }
    // To the reader below, whose text ends here, this would look like a continuation.
    if inside.trim_end_matches([' ', '\t']).ends_with('\\') {
        let message = "Expected a variable after `\\`, but the logic ends.";
        return Err(error(end as u32..end as u32 + 1, message, ""));
    }
    let mut reader = LogicReader {
        scanner: Scanner {
            depth: outer.depth,
            ..Scanner::new(&outer.text[..end], start)
        },
        binders: Vec::new(),
    };
    let text = outer.text;
    let read = reader.whole();
    // Two of those structures are merged with `+`, which plain logic takes for part of a name.
    let has_merge = match &read {
        Ok(term) => term.iter().any(|piece| {
            matches!(piece, LogicPiece::Variable(name) if text_of(text, name).contains('+'))
        }),
        Err(error) => text_of(text, &error.place).starts_with('+'),
    };
    if (read.is_err() && inside.contains("([")) || (has_merge && is_near_drs(text, start)) {
        return Ok(drs(inside, start));
    }
    Ok(ValueKind::Logic(without_old_application(read?, text)))
}

fn is_near_drs(text: &str, at: usize) -> bool {
    let is_boundary = |&at: &usize| text.is_char_boundary(at);
    let start = (at.saturating_sub(DRS_REACH)..at).find(is_boundary);
    let end = (at..=text.len().min(at + DRS_REACH)).rfind(is_boundary);
    let near = &text[start.unwrap_or(at)..end.unwrap_or(at)];
    near.contains("DRS(") || (near.contains("([") && near.contains("],["))
}

/// The first `>` on the line that does not follow `-`.
fn closer(text: &str, mut at: usize) -> Option<usize> {
    loop {
        at += text[at..].find(['>', '\\', '\n', '\r'])?;
        match layout(&text[at..]) {
            Some((Kind::Continuation, len)) => at += len,
            Some(_) => return None,
            None if text[at..].starts_with('>') && !text[..at].ends_with('-') => return Some(at),
            None => at += 1,
        }
    }
}

fn drs(inside: &str, start: usize) -> ValueKind {
    let variable = |(at, _): (usize, &str)| {
        let len = 1 + run_len(&inside[at + 1..], |c| c.is_ascii_alphanumeric() || c == '_');
        (start + at) as u32..(start + at + len) as u32
    };
    ValueKind::Drs(inside.match_indices('?').map(variable).collect())
}

/// `app(?a,?b)` is an old spelling of `?a(?b)`.
fn without_old_application(term: Term, text: &str) -> Term {
    use LogicPiece::{Close, Constant, Open, Variable};
    let is_plain = |bytes: &Range<u32>| {
        let name = text_of(text, bytes).strip_prefix('?');
        name.is_some_and(|name| name.bytes().all(|byte| byte.is_ascii_lowercase()))
    };
    match &term[..] {
        [
            Constant(name),
            Open,
            Variable(function),
            Close,
            Open,
            Variable(argument),
            Close,
        ] if text_of(text, name) == "app" && is_plain(function) && is_plain(argument) => {
            vec![
                Variable(function.clone()),
                Open,
                Variable(argument.clone()),
                Close,
            ]
        }
        _ => term,
    }
}

fn apply(mut function: Term, argument: Term) -> Term {
    if let Some(LogicPiece::Lambda(_)) = function.first() {
        function.insert(0, LogicPiece::Open);
        function.push(LogicPiece::Close);
    }
    function.push(LogicPiece::Open);
    function.extend(argument);
    function.push(LogicPiece::Close);
    function
}

fn operate(operator: Operator, argument: Term) -> Term {
    apply(vec![LogicPiece::Operator(operator)], argument)
}

struct LogicReader<'a> {
    /// Its text stops before the closing `>`.
    scanner: Scanner<'a>,
    /// The variables that are bound here, the innermost last.
    binders: Vec<&'a str>,
}

impl<'a> LogicReader<'a> {
    /// Empty at the end.
    fn peek(&mut self) -> &'a str {
        self.scanner.skip_spaces();
        let rest = self.scanner.rest();
        let sign_at = |at: usize| SIGNS.into_iter().find(|sign| rest[at..].starts_with(sign));
        sign_at(0).unwrap_or_else(|| {
            let mut ends = rest.char_indices();
            let end = ends
                .find(|&(at, c)| is_space(c) || (!c.is_alphanumeric() && sign_at(at).is_some()));
            &rest[..end.map_or(rest.len(), |(at, _)| at)]
        })
    }

    fn take(&mut self) -> Range<u32> {
        let len = self.peek().len();
        self.scanner.at += len;
        self.scanner.since(self.scanner.at - len)
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.peek() == sign && self.scanner.eat(sign)
    }

    fn expected(&mut self, what: &str, advice: &str) -> Error {
        let found = self.peek();
        let at = self.scanner.at as u32;
        if found.is_empty() {
            let is_arrow = self.scanner.text.ends_with('=');
            let advice = if is_arrow {
                "A `>` closes the logic, so write `->` or `<->`."
            } else {
                advice
            };
            return error(
                at..at + 1,
                &format!("Expected {what}, but the logic ends."),
                advice,
            );
        }
        let message = format!("Expected {what}, but found {}.", describe(found));
        error(at..at + found.len() as u32, &message, advice)
    }

    fn whole(&mut self) -> Result<Term, Error> {
        let term = self.term(Level::Whole)?;
        match self.peek() {
            "" => Ok(term),
            "-" => Err(self.expected("`>`", "A name in logic cannot have a hyphen. Use `_`.")),
            ")" => Err(self.expected("`>`", "No `(` is open here.")),
            _ => Err(self.expected("`>`", "An argument goes in parentheses, as in `?f(?x)`.")),
        }
    }

    /// Takes in every operator that binds tighter than `outer`.
    fn term(&mut self, outer: Level) -> Result<Term, Error> {
        let depth = self.scanner.depth;
        self.scanner.descend()?;
        let mut term = self.operand()?;
        loop {
            let next = self.peek();
            if next == "(" && Level::Application <= outer {
                if !self.takes_arguments(&term) {
                    let advice = "Only a lambda, a predicate or an application takes an argument.";
                    return Err(self.expected("an operator", advice));
                }
                term = self.arguments(term)?;
            } else if let Some((operator, level)) = connective(next).filter(|it| it.1 < outer) {
                self.take();
                // What has been read sinks one level deeper.
                self.scanner.descend()?;
                term = apply(operate(operator, term), self.term(level)?);
                if next == "!=" {
                    term = operate(Operator::Not, term);
                }
            } else {
                self.scanner.depth = depth;
                return Ok(term);
            }
        }
    }

    fn takes_arguments(&self, term: &[LogicPiece]) -> bool {
        match term {
            [LogicPiece::Operator(_), ..] => false,
            [LogicPiece::Variable(name)] => !is_individual(text_of(self.scanner.text, name)),
            &[LogicPiece::Bound(distance)] => {
                !is_individual(self.binders[self.binders.len() - 1 - distance as usize])
            }
            _ => true,
        }
    }

    fn operand(&mut self) -> Result<Term, Error> {
        let token = self.peek();
        if self.eat("\\") {
            self.binding(None)
        } else if let Some(operator) = quantifier(token) {
            self.take();
            self.binding(Some(operator))
        } else if self.eat("-") || self.eat("!") || self.eat("not") {
            Ok(operate(Operator::Not, self.term(Level::Not)?))
        } else if self.eat("(") {
            let inner = self.term(Level::Whole)?;
            if !self.eat(")") {
                return Err(self.expected("`)`", ""));
            }
            Ok(inner)
        } else if is_name(token) {
            self.name()
        } else {
            Err(self.expected("a term", ""))
        }
    }

    /// With its arguments, which bind tighter than anything.
    fn name(&mut self) -> Result<Term, Error> {
        let bytes = self.take();
        let name = text_of(self.scanner.text, &bytes);
        let is_applied = self.peek() == "(";
        if is_applied && is_individual(name) {
            let message = format!(
                "{} is a variable for an individual, so it takes no argument.",
                describe(name)
            );
            return Err(error(bytes, &message, "Use a capital, or a longer name."));
        }
        let binder = self.binders.iter().rev().position(|&bound| bound == name);
        let head = vec![match binder {
            Some(distance) => LogicPiece::Bound(distance as u32),
            None if is_variable(name) || name.starts_with(['?', '@']) => {
                LogicPiece::Variable(bytes)
            }
            None => LogicPiece::Constant(bytes),
        }];
        if is_applied {
            self.arguments(head)
        } else {
            Ok(head)
        }
    }

    fn arguments(&mut self, mut function: Term) -> Result<Term, Error> {
        self.take();
        loop {
            function = apply(function, self.term(Level::Application)?);
            if self.eat(")") {
                return Ok(function);
            }
            if !self.eat(",") {
                let advice = connective(self.peek())
                    .map(|_| "Such an argument needs parentheses of its own.");
                return Err(self.expected("`,` or `)`", advice.unwrap_or_default()));
            }
        }
    }

    /// What follows a backslash or a quantifier.
    fn binding(&mut self, quantifier: Option<Operator>) -> Result<Term, Error> {
        let mut variables = Vec::new();
        while variables.is_empty() || is_name(self.peek()) {
            if !is_variable(self.peek()) {
                let advice = "Only one letter, with any digits, can be bound, and a full stop ends the list.";
                return Err(self.expected("a variable such as `x` or `P`", advice));
            }
            self.scanner.descend()?;
            let name = self.peek();
            self.binders.push(name);
            variables.push(self.take());
        }
        self.eat(".");
        let mut term = self.term(quantifier.map_or(Level::Lambda, |_| Level::Quantifier))?;
        for variable in variables.into_iter().rev() {
            self.binders.pop();
            self.scanner.depth -= 1;
            term.insert(0, LogicPiece::Lambda(variable));
            if let Some(operator) = quantifier {
                term = operate(operator, term);
            }
        }
        Ok(term)
    }
}
