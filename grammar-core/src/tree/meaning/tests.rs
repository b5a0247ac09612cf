use crate::base::cancel::Cancel;
use crate::testing::read;
use crate::{Engine, Model, ParseOptions};

/// The first reading's meaning or the refusal, on which every engine and model must agree.
fn meaning(grammar: &str, sentence: &str) -> String {
    let document = read(grammar);
    let answers = [
        (Engine::Chart, None),
        (Engine::Auto, None),
        (Engine::Auto, Some(Model::Augmented)),
        (Engine::Auto, Some(Model::Incremental)),
    ]
    .map(|(engine, model)| {
        let options = ParseOptions {
            engine,
            model,
            ..ParseOptions::default()
        };
        let mut parser = document.parser(&options).unwrap();
        match parser.parse(sentence, &Cancel::default()) {
            Ok(report) => report.readings[0].meaning.clone().unwrap(),
            Err(why) => why.to_string(),
        }
    });
    assert!(answers.iter().all(|it| *it == answers[0]), "{answers:?}");
    answers[0].clone()
}

fn reduced(term: &str) -> String {
    meaning(&format!("S -> 'a' ; {term}"), "a")
}

#[test]
fn a_production_without_a_meaning_has_the_default() {
    let grammar = "S -> A B ; f(A)(B)\nA -> C\nC -> 'c'\nB -> 'b' C E\nE ->";
    assert_eq!(meaning(grammar, "c b c"), "f(c)(B(b)(c)(E))");
}

#[test]
fn no_variable_is_captured() {
    assert_eq!(reduced(r"\y. (\x. \y. x(y))(y)"), r"\y. \y1. y(y1)");
    assert_eq!(reduced(r"(\x. \y. x(y)(y1))(y)"), r"\y2. y(y2)(y1)");
    assert_eq!(
        reduced(r"f(x)(\x. x)(\x. \x. x)"),
        r"f(x)(\x. x)(\x. \x. x)"
    );
    let grammar = "S -> A B ; \\x. A(x)(\\B. B)(B)\nA -> 'x'\nB -> 'b'";
    assert_eq!(meaning(grammar, "x b"), r"\x1. x(x1)(\B. B)(b)");
}

#[test]
fn optional_and_repeated_daughters() {
    let lexicon = "\nA -> 'a' | 'b' | 'c'\nN -> 'n' | 'm'";
    for (rule, sentence, expected) in [
        ("A* N ; the(A(N))", "n", "the(n)"),
        ("A* N ; the(A(N))", "a b c n", "the(a(b(c(n))))"),
        ("A N* ; A(N)", "a", "a"),
        ("A N* ; A(N)", "a n m", "a(n)(m)"),
        ("(N) A N ; A(f(N1))(g(N2))", "a m", "a(f)(g(m))"),
        ("(N) A N ; A(f(N1))(g(N2))", "n a m", "a(f(n))(g(m))"),
        ("A* A ; f(A2)(A1)", "a b c", "f(c)(a)(b)"),
        ("{A N, N A} ; f(A1)(N2)", "n a", "f(n)"),
        ("A N* ; N", "a", "S"),
        ("A N* ; N", "a n m", "S(n)(m)"),
    ] {
        let grammar = format!("S -> {rule}{lexicon}");
        assert_eq!(meaning(&grammar, sentence), expected, "{rule}");
    }
}

#[test]
fn only_what_is_needed_is_reduced_and_within_limits() {
    let endless = r"(\x. x(x))(\x. x(x))";
    assert_eq!(reduced(&format!(r"(\x. a)({endless})")), "a");
    assert!(reduced(endless).contains("1,000,000 steps"));
    let document = read("S -> 'a' S ; f(S)(S) | 'a'");
    let mut parser = document.parser(&ParseOptions::default()).unwrap();
    let doubled = parser.parse(&"a ".repeat(60), &Cancel::default());
    assert!(doubled.unwrap_err().to_string().contains("too large"));
}

/// With de Bruijn indices, for reduction by the book.
#[derive(Clone, Debug, PartialEq)]
enum Simple {
    Constant(String),
    Variable(usize),
    Apply(Box<Simple>, Box<Simple>),
    Lambda(Box<Simple>),
}

impl Simple {
    fn read<'t>(text: &mut &'t str, scope: &mut Vec<&'t str>) -> Self {
        if let Some(rest) = text.strip_prefix('\\') {
            let (name, body) = rest.split_once(". ").unwrap();
            scope.push(name);
            *text = body;
            let body = Self::read(text, scope);
            scope.pop();
            return Self::Lambda(body.into());
        }
        let (name, rest) = text.split_at(text.find(['(', ')']).unwrap_or(text.len()));
        *text = rest;
        let mut term = match scope.iter().rev().position(|it| *it == name) {
            Some(index) => Some(Self::Variable(index)),
            None => (!name.is_empty()).then(|| Self::Constant(name.into())),
        };
        while let Some(rest) = text.strip_prefix('(') {
            *text = rest;
            let inner = Self::read(text, scope);
            *text = &text[1..];
            term = Some(match term {
                Some(function) => Self::Apply(function.into(), inner.into()),
                None => inner,
            });
        }
        term.unwrap()
    }

    fn map(&self, depth: usize, change: &dyn Fn(usize, usize) -> Self) -> Self {
        match self {
            Self::Constant(_) => self.clone(),
            Self::Variable(index) => change(*index, depth),
            Self::Apply(f, x) => {
                Self::Apply(f.map(depth, change).into(), x.map(depth, change).into())
            }
            Self::Lambda(body) => Self::Lambda(body.map(depth + 1, change).into()),
        }
    }

    fn step(&self) -> Option<Self> {
        match self {
            Self::Apply(f, x) => match &**f {
                Self::Lambda(body) => Some(body.map(0, &|index, depth| match index == depth {
                    true => x.map(0, &|i, d| Self::Variable(if i < d { i } else { i + depth })),
                    false => Self::Variable(index - usize::from(index > depth)),
                })),
                _ => (f.step().map(|f| Self::Apply(f.into(), x.clone())))
                    .or_else(|| Some(Self::Apply(f.clone(), x.step()?.into()))),
            },
            Self::Lambda(body) => Some(Self::Lambda(body.step()?.into())),
            _ => None,
        }
    }
}

fn random_term(random: &mut fastrand::Rng, depth: u32) -> String {
    let name = ["x", "y", "x1"][random.usize(..3)];
    let kind = if depth == 0 { 0 } else { random.u8(..6) };
    let mut part = || random_term(random, depth - 1);
    match kind {
        0 => name.to_owned(),
        1 | 2 => format!("\\{name}. {}", part()),
        _ => format!("({})({})", part(), part()),
    }
}

#[test]
fn reduction_agrees_with_substitution() {
    let simple = |mut text: &str| Simple::read(&mut text, &mut Vec::new());
    let mut renamed = 0;
    for seed in 0..1000 {
        let written = random_term(&mut fastrand::Rng::with_seed(seed), 5);
        let steps = std::iter::successors(Some(simple(&written)), Simple::step);
        let last = steps.take(12).last().unwrap();
        if last.step().is_none() {
            let found = reduced(&written);
            assert_eq!(simple(&found), last, "{written} gave {found}");
            renamed += usize::from(found.contains("\\y1"));
        }
    }
    assert!(renamed > 10, "{renamed}");
}
