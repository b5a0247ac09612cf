//! Marcus's (1978) deterministic parser: a reader of `.pidgin` files, and their interpreter.

mod actions;
pub(crate) mod machine;
mod matching;
pub(crate) mod program;
pub(crate) mod read;
mod samples;
#[cfg(test)]
mod tests;
pub(crate) mod views;
