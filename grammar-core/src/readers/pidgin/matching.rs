//! Finds the rule to run. A cell is filled only when a pattern looks at it.

use super::machine::{Kind, Machine, NodeId, Shift};
use super::program::{NameId, Origin, Path, Pattern, RuleId, Step, Test, WINDOW};

/// What `1st`, `2nd` and `3rd` name.
pub(super) type Cells = [Option<NodeId>; WINDOW];

impl Machine<'_> {
    /// Shifts attention if the rule asks for that.
    pub(super) fn choose(&mut self) -> Option<RuleId> {
        let program = self.program;
        let start = program.start();
        let packets = (self.stack.last()).map_or(start.as_slice(), |active| &active.packets);
        let rules = packets.iter().flat_map(|&packet| program.rules_in(packet));
        let mut rules: Vec<_> = rules.copied().collect();
        rules.sort_by_key(|&id| (program.rules[id].priority, id));
        let (shifting, ordinary): (Vec<_>, Vec<_>) =
            (rules.into_iter()).partition(|&id| program.rules[id].pattern.shifts_attention);
        let (window, mut examined) = (self.window(), 0);
        let cells = self.cells_from(window);
        'rules: for id in ordinary {
            let pattern = &program.rules[id].pattern;
            if !self.passes(&pattern.stack, &cells) {
                continue;
            }
            for (index, tests) in pattern.cells.iter().enumerate() {
                if index == examined {
                    examined += 1;
                    self.fill(window + examined);
                    if let Some(rule) = self.shift_attention(&shifting, window + index) {
                        return Some(rule);
                    }
                }
                if !self.passes(tests, &cells) {
                    continue 'rules;
                }
            }
            return Some(id);
        }
        None
    }

    /// Only the first three cells draw attention, so no rule sees past the fifth.
    fn shift_attention(&mut self, rules: &[RuleId], cell: usize) -> Option<RuleId> {
        if cell >= WINDOW.min(self.input.len()) {
            return None;
        }
        let (program, cells) = (self.program, self.cells_from(cell));
        let mut rules = rules.iter().copied();
        let rule = rules.find(|&id| self.matches(&program.rules[id].pattern, &cells))?;
        self.fill(cell + program.rules[rule].pattern.cells.len());
        let depth = self.stack.len();
        self.shifts.push(Shift { cell, depth });
        Some(rule)
    }

    fn matches(&self, pattern: &Pattern, cells: &Cells) -> bool {
        (pattern.cells.iter().chain([&pattern.stack])).all(|tests| self.passes(tests, cells))
    }

    fn fill(&mut self, cells: usize) {
        self.filled = self.filled.max(cells).min(self.input.len());
    }

    pub(super) fn cells_from(&self, first: usize) -> Cells {
        std::array::from_fn(|index| self.input.get(first + index).copied())
    }

    pub(super) fn passes(&self, tests: &[Test], cells: &Cells) -> bool {
        let has = |path: &Path, feature: &NameId| {
            let node = self.follow(path, cells);
            node.is_some_and(|node| self.nodes[node].features.contains(feature))
        };
        tests.iter().all(|test| match test {
            Test::Has(path, feature) => has(path, feature),
            Test::Lacks(path, feature) => !has(path, feature),
            Test::HasAny(path, features) => features.iter().any(|feature| has(path, feature)),
            Test::Empty(cell) => cells[*cell].is_none(),
        })
    }

    pub(super) fn follow(&self, path: &Path, cells: &Cells) -> Option<NodeId> {
        let origin = match path.origin {
            Origin::Cell(cell) => cells[cell]?,
            Origin::Current => self.stack.last()?.node,
            Origin::Above(wanted) => self.stack.last()?.cyclic_above.filter(
                |&node| matches!(self.nodes[node].kind, Kind::Phrase(found, _) if found == wanted),
            )?,
        };
        path.steps.iter().try_fold(origin, |node, step| match step {
            Step::Daughter(role) => self.roles.get(&(node, *role)).copied(),
            Step::Binding => self.nodes[node].binding,
        })
    }
}
