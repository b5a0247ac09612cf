//! What features mean: unification, and compiling a feature grammar to the plain model.
//!
//! # The technique
//!
//! As in NLTK, a phrase's *label* depends only on its own subtree: a rule unifies each daughter with
//! a label, and puts the bindings into its left side. So the labels, up to the names of variables,
//! are the categories of a context-free grammar with the same trees.
//!
//! ```text
//! S -> N[NUM=?n] V[NUM=?n]          S -> N[NUM=sg] V[NUM=sg]
//! N[NUM=sg] -> 'owl'                S -> N[NUM=pl] V[NUM=pl]
//! N[NUM=pl] -> 'owls'               and the same entries
//! V[NUM=sg] -> 'hoots'
//! V[NUM=pl] -> 'hoot'
//! ```
//!
//! Most grammars have finitely many labels, once their meanings are set aside. Then the *closure* is
//! that whole grammar, and every analysis and engine runs on it unchanged. Otherwise it is a part,
//! in which all that is found is real but nothing can be proved; and each sentence is parsed with a
//! grammar of just the labels that it needs.
//!
//! # The parts, in the order in which to read them
//!
//! | Module | Has |
//! |---|---|
//! | `heap`, `store`, `logic` | Unification, and the values that come of it |
//! | `set_aside`, `rules`, `quick_check` | The features that parsing can do without, the rules that are left, and a short cut |
//! | `machine`, `chart` | The steps over daughters, and the search for phrases |
//! | `plain`, `compile` | The plain grammar that a search gives |
//! | `evaluate`, `print` | One tree's labels in full |
//! | `clash`, `obstacle` | Why a sentence fails, and why a rule never applies |

mod chart;
pub(crate) mod clash;
pub(crate) mod compile;
mod evaluate;
mod heap;
mod logic;
mod machine;
#[cfg(test)]
pub(crate) mod naive;
pub(crate) mod obstacle;
mod plain;
mod print;
mod quick_check;
mod rules;
mod set_aside;
mod store;

pub(crate) use evaluate::Featured;
pub(crate) use plain::{Plain, PlainLabel, label_text};
pub(crate) use rules::Rules;
