//! Whether a sentence does what its sample says.

use rustc_hash::FxHashSet;

use super::machine::Machine;
use super::program::{Program, RuleId};
use crate::base::cancel::Cancel;
use crate::base::limits::RequestError;
use crate::model::{Expectation, Grammar};
use crate::parse::failure::Sentence;
use crate::parse::forest::Count;
use crate::search::samples::Outcome;

impl Program {
    /// Adds to `used` the rules that run for a sample that should parse, and does.
    pub fn judge(
        &self,
        grammar: &Grammar,
        typed: &str,
        expectation: &Expectation,
        exact: bool,
        used: &mut FxHashSet<RuleId>,
        cancel: &Cancel,
    ) -> Result<Outcome, RequestError> {
        let is_tree = matches!(expectation, Expectation::Tree(_));
        let sentence = Sentence::new(grammar, typed, exact || is_tree)?;
        let mut machine = Machine::new(grammar, self, &sentence);
        let parsed = machine.run(cancel, &mut |_, _| Ok(()))?;
        let count = Count::Finite(u8::from(parsed.is_ok()).into());
        let should_fail = expectation.is_failure();
        let fault = match parsed {
            Err(_) if should_fail => None,
            Err(failure) => Some(format!("This sample has no reading. {}", failure.message)),
            Ok(_) if should_fail => {
                Some("This sample should not parse, but it has 1 reading.".to_owned())
            }
            Ok(root) => {
                used.extend(&machine.history);
                let tree = machine.brackets(root);
                match expectation {
                    Expectation::Readings(number) if *number != 1u8.into() => {
                        Some(format!("This sample has 1 reading, not {number}."))
                    }
                    Expectation::Tree(wanted) if wanted.to_uppercase() != tree.to_uppercase() => {
                        Some(format!("The parser builds another tree: {tree}"))
                    }
                    _ => None,
                }
            }
        };
        Ok(Outcome {
            count: Some(count),
            fault,
            ..Outcome::default()
        })
    }
}
