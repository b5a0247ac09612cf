//! States, stored strings and instructions, as the paper writes them.

use super::parser::{AugmentedParser, ControlState, Instruction, Stored};
use super::paths::PathId;
use super::places::DaughterPlace;
use crate::model::{CategoryId, Grammar};

pub(crate) struct PaperNotation<'a> {
    pub grammar: &'a Grammar,
    pub parser: &'a AugmentedParser<'a>,
}

impl PaperNotation<'_> {
    /// `(S VP NP)L`
    pub fn state(&self, state: ControlState) -> String {
        match state {
            ControlState::Initial => "S".to_owned(),
            ControlState::Left(path) => format!("({})L", self.path(path, None)),
            ControlState::Inside(path, place) => {
                let (number, _) = self.parser.places.rank((None, place));
                format!("({}){number}", self.path(path, None))
            }
            ControlState::Right(path) => format!("({})R", self.path(path, None)),
            ControlState::Final => "F".to_owned(),
        }
    }

    /// `S CP *`
    pub fn stored(&self, stored: Stored) -> String {
        let path = self.path(stored.mother, Some(stored.recurring));
        format!("{path} *{}", self.mark(stored.recurring, stored.place))
    }

    /// `[C that ]C`, with each word as `spell` gives it.
    pub fn read(&self, instruction: &Instruction<'_>, spell: fn(&str) -> String) -> String {
        if instruction.reads_boundary() {
            return "#".to_owned();
        }
        let words = instruction.words.iter();
        let mut words: Vec<_> = words
            .map(|&word| spell(&self.grammar.words[word]))
            .collect();
        let names = &self.grammar.names;
        let parts = [
            instruction.opens.map(|it| format!("[{}", names[it])),
            match words.len() {
                0 | 1 => words.pop(),
                _ => Some(format!("{{{}}}", words.join(", "))),
            },
            instruction.closes.map(|it| format!("]{}", names[it])),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// The categories from `top`, or else from the root, down.
    fn path(&self, path: PathId, top: Option<CategoryId>) -> String {
        let paths = &self.parser.paths;
        let mut links = Vec::new();
        for link in paths.upward(path).map(|path| paths.get(path)) {
            let mother = link.mother.filter(|_| Some(link.category) != top);
            links.push((link.category, mother));
            if mother.is_none() {
                break;
            }
        }
        let mut text = String::new();
        for (category, mother) in links.into_iter().rev() {
            text.extend(mother.map(|_| ' '));
            text += &self.grammar.names[category];
            text.extend(mother.map(|(_, place)| self.mark(category, place)));
        }
        text
    }

    /// `#2`, for a daughter that has several places in its mother.
    fn mark(&self, daughter: CategoryId, place: DaughterPlace) -> String {
        match self.parser.places.rank((Some(daughter), place)) {
            (_, 1) => String::new(),
            (number, _) => format!("#{number}"),
        }
    }
}
