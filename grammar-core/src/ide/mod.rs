//! What an editor asks about a place in the text. Offsets are bytes.

mod completion;
mod feature_completion;
mod feature_rename;
mod hints;
mod navigation;
mod offered_categories;
mod outline;
mod rename;
mod roles;
#[cfg(test)]
mod tests;

pub use completion::{Completion, CompletionKind, Completions};
pub use hints::Hint;
pub use navigation::Occurrence;
pub use outline::{Definition, Fold};
pub use rename::RenameError;
pub use roles::Role;
