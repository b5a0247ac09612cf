//! A normal form as text. A variable keeps its name unless it would capture another use of it.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::TermNameId;
use super::reduce::NormalToken;
use crate::base::ids::Interner;
use crate::base::limits::{MAX_MEANING_BYTES, Stop};

/// Where each constant and each lambda's variable is used, and where each lambda ends.
#[derive(Default)]
struct Uses {
    constants: FxHashMap<TermNameId, Vec<usize>>,
    variables: FxHashMap<usize, Vec<usize>>,
    ends: FxHashMap<usize, usize>,
}

impl Uses {
    fn new(tokens: &[NormalToken]) -> Self {
        let mut uses = Self::default();
        let (mut depth, mut open) = (0, Vec::new());
        for (at, &token) in tokens.iter().enumerate() {
            match token {
                NormalToken::Constant(name) => uses.constants.entry(name).or_default().push(at),
                NormalToken::Variable(by) => {
                    uses.variables.entry(by as usize).or_default().push(at)
                }
                NormalToken::Lambda(_) => open.push((at, depth)),
                NormalToken::Open => depth += 1,
                NormalToken::Close => {
                    while let Some((lambda, _)) = open.pop_if(|it| it.1 == depth) {
                        uses.ends.insert(lambda, at);
                    }
                    depth -= 1;
                }
            }
        }
        (uses.ends).extend(open.into_iter().map(|it| (it.0, tokens.len())));
        uses
    }
}

fn is_used(uses: Option<&Vec<usize>>, body: &Range<usize>) -> bool {
    let next = uses.and_then(|uses| uses.get(uses.partition_point(|&at| at < body.start)));
    next.is_some_and(|at| body.contains(at))
}

pub(super) fn text(
    names: &Interner<TermNameId, Box<str>>,
    tokens: &[NormalToken],
) -> Result<String, Stop> {
    let uses = Uses::new(tokens);
    let mut chosen: FxHashMap<usize, Cow<str>> = FxHashMap::default();
    // For each name, the lambdas that took it, outermost first.
    let mut takers: FxHashMap<Cow<str>, Vec<usize>> = FxHashMap::default();
    let mut last_numbers: FxHashMap<TermNameId, usize> = FxHashMap::default();
    let mut text = String::new();
    for (at, &token) in tokens.iter().enumerate() {
        match token {
            NormalToken::Constant(name) => text += &names[name],
            NormalToken::Variable(lambda) => text += &chosen[&(lambda as usize)],
            NormalToken::Open => text.push('('),
            NormalToken::Close => text.push(')'),
            NormalToken::Lambda(written) => {
                let body = at..uses.ends[&at];
                let mut name = Cow::from(&*names[written]);
                loop {
                    let around = takers.entry(name.clone()).or_default();
                    while around.pop_if(|lambda| uses.ends[lambda] < at).is_some() {}
                    let variable = around.last().and_then(|it| uses.variables.get(it));
                    let constant = names.find(&*name).and_then(|it| uses.constants.get(&it));
                    if !is_used(variable, &body) && !is_used(constant, &body) {
                        around.push(at);
                        break;
                    }
                    let number = last_numbers.entry(written).or_default();
                    *number += 1;
                    // A name's primes come last.
                    let stem = names[written].trim_end_matches('\'');
                    name = format!("{stem}{number}{}", &names[written][stem.len()..]).into();
                }
                text.extend(["\\", &name, ". "]);
                chosen.insert(at, name);
            }
        }
        if text.len() > MAX_MEANING_BYTES {
            return Err(Stop::MeaningTooLarge);
        }
    }
    Ok(text)
}
