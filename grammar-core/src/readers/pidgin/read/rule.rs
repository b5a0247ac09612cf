//! Reads a rule's heading and its pattern.

use super::cursor::{Cursor, fault};
use crate::base::ids::Id;
use crate::notation::ReadError;
use crate::readers::pidgin::program::{
    Named, Origin, Path, Pattern, Rule, RuleId, Step, Test, WINDOW,
};

const DEFAULT_PRIORITY: u32 = 10;
const CELLS: [&str; WINDOW] = ["1st", "2nd", "3rd"];
/// Each test keeps its own copy of its path.
const MAX_STEPS: usize = 16;

impl Cursor<'_> {
    pub(super) fn rule(&mut self, shifts_attention: bool) -> Result<(), ReadError> {
        let id = RuleId::new(self.program.rules.len());
        let name = self.name("the rule's name")?.into();
        let name_span = self.previous;
        self.mention(Named::Rule(id), true);
        let mut priority = DEFAULT_PRIORITY;
        if self.takes("priority") {
            self.takes(":");
            let what = "a whole number as the priority";
            let number = self.name(what)?.parse();
            priority = number.map_err(|_| fault(self.previous, format!("Expected {what}.")))?;
            self.takes(".");
        }
        self.expect("IN")?;
        let packets = self.packets(true)?;
        let pattern = self.pattern(shifts_attention)?;
        self.cells = pattern.cells.len();
        let actions = self.actions()?;
        for &packet in &packets {
            self.program.packets.entry(packet).or_default().push(id);
        }
        self.program.rules.push(Rule {
            name,
            name_span,
            priority,
            packets,
            pattern,
            actions,
        });
        Ok(())
    }

    fn pattern(&mut self, shifts_attention: bool) -> Result<Pattern, ReadError> {
        let mut pattern = Pattern {
            shifts_attention,
            ..Pattern::default()
        };
        while self.takes("[") {
            if self.takes("**") {
                self.expect("c")?;
                self.cells = 0;
                self.takes(";");
                pattern.stack.extend(self.description(Origin::Current)?);
            } else if pattern.cells.len() == WINDOW {
                let message = "A pattern can see only three cells of the buffer.";
                return Err(fault(self.previous, message));
            } else {
                let cell = pattern.cells.len();
                self.cells = cell + 1;
                pattern.cells.push(self.description(Origin::Cell(cell))?);
            }
        }
        if shifts_attention && pattern.cells.is_empty() {
            return Err(self.expected("the pattern of the cell that attention shifts to"));
        }
        if !self.takes("-->") {
            return Err(self.expected("`[` or `-->`"));
        }
        for tests in pattern.cells.iter_mut().chain([&mut pattern.stack]) {
            tests.sort();
            tests.dedup();
        }
        Ok(pattern)
    }

    /// Up to and with the closing bracket.
    fn description(&mut self, subject: Origin) -> Result<Vec<Test>, ReadError> {
        let mut tests = Vec::new();
        while !self.takes("]") {
            if self.takes("=") || self.takes("is") {
                tests.extend(self.predicate(subject.into())?);
            } else if let Origin::Cell(cell) = subject
                && self.takes("empty")
            {
                tests.push(Test::Empty(cell));
            } else if ["the", "c"]
                .iter()
                .chain(&CELLS)
                .any(|word| self.sees(word))
            {
                tests.extend(self.condition()?);
            } else if !self.takes("t") {
                return Err(self.expected("a test such as `=verb`, `is not verb` or `t`"));
            }
            if !self.takes(";") && !self.sees("]") {
                return Err(self.expected("`,`, `;` or `]`"));
            }
        }
        Ok(tests)
    }

    /// `the aux of c is not passive`.
    pub(super) fn condition(&mut self) -> Result<Vec<Test>, ReadError> {
        let path = self.path()?;
        self.expect("is")?;
        self.predicate(path)
    }

    fn predicate(&mut self, path: Path) -> Result<Vec<Test>, ReadError> {
        if self.takes("any of") {
            let mut features = self.features(false)?;
            features.sort();
            return Ok(vec![Test::HasAny(path, features)]);
        }
        let test = match self.takes("not") {
            true => Test::Lacks,
            false => Test::Has,
        };
        let features = self.features(false)?.into_iter();
        Ok(features.map(|one| test(path.clone(), one)).collect())
    }

    pub(super) fn path(&mut self) -> Result<Path, ReadError> {
        let mut steps = Vec::new();
        let origin = loop {
            if steps.len() > MAX_STEPS {
                let message = format!("A node can be at most {MAX_STEPS} steps away.");
                return Err(fault(self.previous, message));
            } else if let Some(cell) = self.cell()? {
                break Origin::Cell(cell);
            } else if self.takes("c") {
                break Origin::Current;
            } else if self.takes("the binding of") {
                steps.push(Step::Binding);
            } else if self.takes("the") {
                let written = self.name("a role or a category")?;
                let name = self.program.intern(written);
                if self.sees("above") {
                    self.mention(Named::Cyclic(name), false);
                    self.expect("above c")?;
                    break Origin::Above(name);
                }
                self.expect("of")?;
                steps.push(Step::Daughter(name));
            } else {
                return Err(self.expected("a node, such as `c`, `1st` or `the np of c`"));
            }
        };
        steps.reverse();
        Ok(Path { origin, steps })
    }

    pub(super) fn cell(&mut self) -> Result<Option<usize>, ReadError> {
        match CELLS.iter().position(|name| self.takes(name)) {
            Some(cell) if cell >= self.cells => {
                let message = format!(
                    "The {} cell is not in view here. Give it a description first, such as `[t]`.",
                    CELLS[cell]
                );
                Err(fault(self.previous, message))
            }
            cell => Ok(cell),
        }
    }
}
