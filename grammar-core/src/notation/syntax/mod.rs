//! What the syntax of all notations shares: tokens, a lossless tree, and the directives.

pub(super) mod cursor;
pub(super) mod directive;
pub(super) mod scan;
mod token;
mod tree;

pub(super) use cursor::{Error, MAX_NESTING, describe};
pub(crate) use directive::{DIRECTIVES, name as directive_name, nearest_directive};
pub(crate) use token::{Kind, Token};
pub(crate) use tree::{Alternative, Directive, Item, Rule, Setting, Statement, Tree};
