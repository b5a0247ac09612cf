//! Random feature grammars, and the simplest way to count their trees: build every derivation, unify
//! by overwriting, and collect the different ones.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

pub(crate) const WORDS: [&str; 2] = ["a", "b"];
const NAMES: [&str; 3] = ["S", "A", "B"];
const SLASH: &str = "/";

#[derive(Clone)]
enum Pattern {
    Atom(String),
    Variable(String),
    Structure(BTreeMap<&'static str, Pattern>),
}

#[derive(Clone)]
enum Daughter {
    Word(&'static str),
    Category(usize, Pattern),
}

#[derive(Clone)]
struct Rule {
    name: usize,
    mother: Pattern,
    daughters: Vec<Daughter>,
}

pub(crate) struct NaiveGrammar(Vec<Rule>);

type Node = Rc<RefCell<Value>>;

#[derive(Clone)]
enum Value {
    /// With its name, while it is a rule's own.
    Free(Option<String>),
    Link(Node),
    Atom(String),
    Structure(BTreeMap<&'static str, Node>),
}

fn random_value(random: &mut fastrand::Rng, may_nest: bool) -> Pattern {
    match random.u8(0..8) {
        0 if may_nest => {
            let feature = ["p", "q"][random.usize(0..2)];
            Pattern::Structure([(feature, random_value(random, false))].into())
        }
        0..=3 => Pattern::Atom(random.u8(1..3).to_string()),
        _ => Pattern::Variable(["?x", "?x", "?y"][random.usize(0..3)].to_owned()),
    }
}

fn random_features(random: &mut fastrand::Rng) -> BTreeMap<&'static str, Pattern> {
    let mut features = BTreeMap::new();
    for feature in ["f", "g"] {
        if random.u8(0..5) < 2 {
            features.insert(feature, random_value(random, true));
        }
    }
    if random.u8(0..12) == 0 {
        features.insert(SLASH, Pattern::Structure(BTreeMap::new()));
    }
    features
}

impl NaiveGrammar {
    /// No category derives itself without a word. With `has_meanings`, each rule builds a value that
    /// nothing tests.
    pub fn random(random: &mut fastrand::Rng, has_meanings: bool) -> Self {
        let mut rules: Vec<Rule> = Vec::new();
        for number in 0..random.usize(5..11) {
            let name = number % NAMES.len();
            let mut meaning = BTreeMap::from([("rule", Pattern::Atom(number.to_string()))]);
            let is_last = name + 1 == NAMES.len();
            let len = if is_last {
                random.usize(0..3)
            } else {
                random.usize(1..4)
            };
            let mut daughters = Vec::new();
            for place in ["one", "two", "three"].into_iter().take(len) {
                let has_word = daughters.iter().any(|it| matches!(it, Daughter::Word(_)));
                let lowest = if has_word { 0 } else { name + 1 };
                if lowest == NAMES.len() || random.u8(0..5) < 2 {
                    daughters.push(Daughter::Word(WORDS[random.usize(0..2)]));
                    continue;
                }
                let mut features = random_features(random);
                if has_meanings {
                    features.insert("sem", Pattern::Variable(format!("?{place}")));
                    meaning.insert(place, Pattern::Variable(format!("?{place}")));
                }
                daughters.push(Daughter::Category(
                    random.usize(lowest..NAMES.len()),
                    Pattern::Structure(features),
                ));
            }
            // A twin has the same bare names, so that the two may or may not give one tree.
            for _ in 0..1 + usize::from(random.u8(0..3) == 0) {
                let mut mother = random_features(random);
                mother.extend(has_meanings.then(|| ("sem", Pattern::Structure(meaning.clone()))));
                rules.push(Rule {
                    name,
                    mother: Pattern::Structure(mother),
                    daughters: daughters.clone(),
                });
            }
        }
        rules.push(rules[random.usize(0..rules.len())].clone());
        Self(rules)
    }

    pub fn text(&self) -> String {
        let mut text = "% start S\n".to_owned();
        for rule in &self.0 {
            text += &format!("{}{} ->", NAMES[rule.name], write(&rule.mother));
            for daughter in &rule.daughters {
                text += &match daughter {
                    Daughter::Word(word) => format!(" '{word}'"),
                    Daughter::Category(name, pattern) => {
                        format!(" {}{}", NAMES[*name], write(pattern))
                    }
                };
            }
            text.push('\n');
        }
        text
    }

    /// `None` if that would take more than a few thousand derivations.
    pub fn count(&self, words: &[&str]) -> Option<usize> {
        let mut left = 3000;
        let has_no_gap = |label: &Node| matches!(&*label.borrow(), Value::Structure(it) if !it.contains_key(SLASH));
        let trees = self.trees(0, words, &mut left);
        (left > 0).then(|| trees.iter().filter(|(_, label)| has_no_gap(label)).count())
    }

    /// Each derivation, written with its rules' instances, and its label.
    fn trees(&self, name: usize, words: &[&str], left: &mut usize) -> Vec<(String, Node)> {
        let mut trees = Vec::new();
        for rule in self.0.iter().filter(|rule| rule.name == name) {
            for row in self.rows(&rule.daughters, words, left) {
                trees.extend(apply(rule, &row));
            }
        }
        let mut seen = BTreeSet::new();
        trees.retain(|(tree, _)| seen.insert(tree.clone()));
        trees
    }

    fn rows(
        &self,
        daughters: &[Daughter],
        words: &[&str],
        left: &mut usize,
    ) -> Vec<Vec<(String, Node)>> {
        match daughters {
            [] if words.is_empty() => vec![Vec::new()],
            [Daughter::Word(word), rest @ ..] if words.first() == Some(word) => {
                self.rows(rest, &words[1..], left)
            }
            [Daughter::Category(name, _), rest @ ..] => {
                let mut rows = Vec::new();
                for end in 0..=words.len() {
                    let others = self.rows(rest, &words[end..], left);
                    let firsts = if others.is_empty() {
                        Vec::new()
                    } else {
                        self.trees(*name, &words[..end], left)
                    };
                    *left = left.saturating_sub(firsts.len() * others.len());
                    if *left == 0 {
                        return Vec::new();
                    }
                    for first in firsts {
                        rows.extend(
                            others
                                .iter()
                                .map(|other| [std::slice::from_ref(&first), other].concat()),
                        );
                    }
                }
                rows
            }
            _ => Vec::new(),
        }
    }
}

fn write(pattern: &Pattern) -> String {
    match pattern {
        Pattern::Atom(text) | Pattern::Variable(text) => text.clone(),
        Pattern::Structure(features) => {
            let own = features.iter().filter(|(feature, _)| **feature != SLASH);
            let own: Vec<_> = own
                .map(|(feature, value)| format!("{feature}={}", write(value)))
                .collect();
            format!(
                "[{}]{}",
                own.join(", "),
                if features.contains_key(SLASH) {
                    "/B"
                } else {
                    ""
                }
            )
        }
    }
}

fn apply(rule: &Rule, row: &[(String, Node)]) -> Option<(String, Node)> {
    let mut scope = HashMap::new();
    let mut patterns = Vec::new();
    let mut tree = format!("({}", NAMES[rule.name]);
    let mut found = row.iter();
    for daughter in &rule.daughters {
        match daughter {
            Daughter::Word(word) => tree += word,
            Daughter::Category(_, pattern) => {
                let (subtree, label) = found.next()?;
                unify(&build(pattern, &mut scope), &copy(label, &mut Vec::new())).then_some(())?;
                patterns.push(pattern);
                tree += subtree;
            }
        }
    }
    let mut variables = Vec::new();
    for pattern in patterns.into_iter().chain([&rule.mother]) {
        tree += &show(&build(pattern, &mut scope), &mut Vec::new(), &mut variables);
    }
    Some((
        tree + ")",
        copy(&build(&rule.mother, &mut scope), &mut Vec::new()),
    ))
}

fn node(value: Value) -> Node {
    Rc::new(RefCell::new(value))
}

fn build(pattern: &Pattern, scope: &mut HashMap<String, Node>) -> Node {
    match pattern {
        Pattern::Atom(text) => node(Value::Atom(text.clone())),
        Pattern::Variable(name) => scope
            .entry(name.clone())
            .or_insert_with(|| node(Value::Free(Some(name.clone()))))
            .clone(),
        Pattern::Structure(features) => node(Value::Structure(
            features
                .iter()
                .map(|(&feature, value)| (feature, build(value, scope)))
                .collect(),
        )),
    }
}

fn end_of_links(link: &Node) -> Node {
    match &*link.borrow() {
        Value::Link(next) => end_of_links(next),
        _ => link.clone(),
    }
}

fn copy(original: &Node, copies: &mut Vec<(Node, Node)>) -> Node {
    let original = end_of_links(original);
    if let Some((_, known)) = copies
        .iter()
        .find(|(other, _)| Rc::ptr_eq(other, &original))
    {
        return known.clone();
    }
    let new = node(Value::Free(None));
    copies.push((original.clone(), new.clone()));
    let value = match original.borrow().clone() {
        Value::Structure(features) => Value::Structure(
            features
                .iter()
                .map(|(&it, value)| (it, copy(value, copies)))
                .collect(),
        ),
        Value::Free(_) => Value::Free(None),
        other => other,
    };
    *new.borrow_mut() = value;
    new
}

fn unify(one: &Node, other: &Node) -> bool {
    let (one, other) = (end_of_links(one), end_of_links(other));
    let values = (one.borrow().clone(), other.borrow().clone());
    let (loser, winner) = match values {
        _ if Rc::ptr_eq(&one, &other) => return true,
        // Of two names for one variable, the first in the rule stays.
        (Value::Free(mine), Value::Free(theirs))
            if theirs.is_some() && (mine.is_none() || theirs < mine) =>
        {
            (one, other)
        }
        (_, Value::Free(_)) => (other, one),
        (Value::Free(_), _) => (one, other),
        (Value::Atom(mine), Value::Atom(theirs)) => return mine == theirs,
        (Value::Structure(mine), Value::Structure(theirs))
            if mine.contains_key(SLASH) == theirs.contains_key(SLASH) =>
        {
            *other.borrow_mut() = Value::Link(one.clone());
            *one.borrow_mut() =
                Value::Structure(theirs.clone().into_iter().chain(mine.clone()).collect());
            return mine
                .iter()
                .all(|(feature, value)| theirs.get(feature).is_none_or(|it| unify(value, it)));
        }
        _ => return false,
    };
    *loser.borrow_mut() = Value::Link(winner);
    true
}

fn show(value: &Node, structures: &mut Vec<Node>, variables: &mut Vec<Node>) -> String {
    let value = end_of_links(value);
    let place = |seen: &[Node]| seen.iter().position(|it| Rc::ptr_eq(it, &value));
    let inside = value.borrow().clone();
    match inside {
        Value::Atom(text) | Value::Free(Some(text)) => text,
        Value::Structure(features) => {
            if let Some(place) = place(structures) {
                return format!("#{place}");
            }
            structures.push(value.clone());
            let features = features
                .iter()
                .map(|(feature, it)| format!("{feature}={},", show(it, structures, variables)));
            format!("[{}]", features.collect::<String>())
        }
        _ => {
            variables.extend(place(variables).is_none().then(|| value.clone()));
            format!("?{}", place(variables).unwrap_or_default())
        }
    }
}
