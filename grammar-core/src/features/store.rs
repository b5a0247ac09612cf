//! From the heap back to cells. Variables are numbered as they are met, so two labels that differ
//! only in their names get the same cells.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::heap::{Heap, Value, ValueId, indices};
use super::logic;
use crate::base::limits::with_commas;
use crate::model::features::{Cell, Sequence, value_end};

/// How deep a value may nest, so that code may recurse over one.
pub(super) const MAX_DEPTH: usize = 400;
pub(super) const MAX_CELLS: usize = 1_000_000;

/// Why a rule's left side gets no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Fault {
    #[error(
        "builds a value that passes the limit of {MAX_DEPTH} levels or {} parts",
        with_commas(MAX_CELLS)
    )]
    TooLarge,
    #[error(
        "builds logic whose reduction passes the limit on steps, and which may have no normal form"
    )]
    NoNormalForm,
    #[error("uses a variable in logic whose value is not logic, and so not in angle brackets")]
    NotLogic,
}

pub(super) struct Store<'h> {
    heap: &'h Heap,
    pub cells: Vec<Cell>,
    /// The origin of each cell, if they are wanted.
    pub origins: Option<Vec<u32>>,
    /// What each variable's number stands for.
    pub variables: Vec<Option<ValueId>>,
    /// The number of each variable, and the place of each structure.
    numbers: FxHashMap<ValueId, u32>,
    /// Whether to reduce logic in which nothing was replaced.
    pub reduces: bool,
    /// Inside a tuple or a set, a structure is written out each time.
    sequences_open: usize,
    pub deepest: usize,
    has_met_variable: bool,
}

/// `None` if it has a variable, even a bound one.
pub(super) fn constant(heap: &Heap, id: ValueId) -> Option<Vec<Cell>> {
    let mut store = Store::new(heap);
    store.add(id).ok()?;
    (!store.has_met_variable).then_some(store.cells)
}

impl<'h> Store<'h> {
    pub fn new(heap: &'h Heap) -> Self {
        Self {
            heap,
            cells: Vec::with_capacity(64),
            origins: None,
            variables: Vec::new(),
            numbers: FxHashMap::default(),
            reduces: false,
            sequences_open: 0,
            deepest: 0,
            has_met_variable: false,
        }
    }

    pub fn add(&mut self, id: ValueId) -> Result<(), Fault> {
        self.value(id, 0)
    }

    /// A variable that stands nowhere else.
    pub fn add_blank(&mut self) {
        self.cells.push(Cell::Variable(self.variables.len() as u32));
        self.variables.push(None);
    }

    /// What is added next shares no structure with what was added before.
    pub fn forget_structures(&mut self) {
        let values = &self.heap.values;
        self.numbers
            .retain(|&id, _| matches!(values[id], Value::Free));
    }

    fn variable(&mut self, id: ValueId) -> Cell {
        self.has_met_variable = true;
        Cell::Variable(*self.numbers.entry(id).or_insert_with(|| {
            self.variables.push(Some(id));
            self.variables.len() as u32 - 1
        }))
    }

    fn value(&mut self, link: ValueId, depth: usize) -> Result<(), Fault> {
        if depth > MAX_DEPTH || self.cells.len() > MAX_CELLS {
            return Err(Fault::TooLarge);
        }
        self.deepest = self.deepest.max(depth);
        let heap = self.heap;
        let id = heap.resolve(link);
        self.has_met_variable |= id != link && !matches!(heap.values[id], Value::Structure(_));
        let place = self.cells.len();
        if let Some(origins) = &mut self.origins {
            origins.resize(place, 0);
            origins.push(heap.origins[id]);
        }
        match &heap.values[id] {
            Value::Free | Value::Link(_) => {
                let cell = self.variable(id);
                self.cells.push(cell);
            }
            &Value::Atom(cell) => self.cells.push(cell),
            Value::Structure(range) => {
                if self.sequences_open == 0 {
                    let first = *self.numbers.entry(id).or_insert(place as u32);
                    if first as usize != place {
                        self.cells.push(Cell::Shared(first));
                        return Ok(());
                    }
                }
                self.cells.push(Cell::Structure(range.len() as u32));
                for &(feature, value) in &heap.pairs[indices(range)] {
                    self.cells.push(Cell::Feature(feature));
                    self.value(value, depth + 1)?;
                }
            }
            Value::Sequence(Sequence::List, range) => {
                self.cells
                    .push(Cell::Sequence(Sequence::List, range.len() as u32));
                for &part in &heap.parts[indices(range)] {
                    self.value(part, depth + 1)?;
                }
            }
            Value::Sequence(kind, range) => self.collection(*kind, range, depth)?,
            Value::Logic(range) => self.logic(range, depth)?,
        }
        Ok(())
    }

    /// A tuple or a set, perhaps still in parts.
    fn collection(
        &mut self,
        kind: Sequence,
        range: &Range<u32>,
        depth: usize,
    ) -> Result<(), Fault> {
        let place = self.cells.len();
        self.sequences_open += 1;
        for &part in &self.heap.parts[indices(range)] {
            self.value(part, depth + 1)?;
        }
        self.sequences_open -= 1;
        let written = self.cells.split_off(place);
        let mut parts = split(&written);
        let mut kind = kind;
        if let Some(whole) = joined_kind(kind) {
            parts = spliced(parts, kind);
            if !parts
                .iter()
                .any(|part| matches!(part[0], Cell::Variable(_)))
            {
                parts = spliced(parts, whole);
                kind = whole;
            }
        }
        if matches!(kind, Sequence::Set | Sequence::Union) {
            parts.sort_unstable();
            parts.dedup();
        }
        if parts.len() > 1 || joined_kind(kind).is_none() {
            self.cells.push(Cell::Sequence(kind, parts.len() as u32));
        }
        self.cells.extend(parts.concat());
        Ok(())
    }

    fn logic(&mut self, range: &Range<u32>, depth: usize) -> Result<(), Fault> {
        let mut term = Vec::with_capacity(range.len());
        let was_replaced = self.substitute(range, depth, &mut term)?;
        if was_replaced || self.reduces {
            term = logic::reduce(&term)?;
        }
        self.cells.push(Cell::Logic(term.len() as u32));
        for cell in term {
            let cell = match cell {
                Cell::Variable(number) => self.variable(ValueId::of_variable(number)),
                other => other,
            };
            self.cells.push(cell);
        }
        Ok(())
    }

    /// Says whether any variable had a value. Those values are closed terms, so nothing is captured.
    fn substitute(
        &mut self,
        range: &Range<u32>,
        depth: usize,
        term: &mut Vec<Cell>,
    ) -> Result<bool, Fault> {
        if depth > MAX_DEPTH || term.len() > MAX_CELLS {
            return Err(Fault::TooLarge);
        }
        let heap = self.heap;
        let mut was_replaced = false;
        for &cell in &heap.logic[indices(range)] {
            let Cell::Variable(number) = cell else {
                term.push(cell);
                continue;
            };
            self.has_met_variable = true;
            let id = heap.resolve(ValueId::of_variable(number));
            match &heap.values[id] {
                Value::Free => term.push(Cell::Variable(crate::base::ids::Id::index(id) as u32)),
                Value::Logic(inner) => {
                    term.push(Cell::Open);
                    self.substitute(inner, depth + 1, term)?;
                    term.push(Cell::Close);
                    was_replaced = true;
                }
                _ => return Err(Fault::NotLogic),
            }
        }
        Ok(was_replaced)
    }
}

/// What a concatenation or a union becomes.
fn joined_kind(kind: Sequence) -> Option<Sequence> {
    match kind {
        Sequence::Concatenation => Some(Sequence::Tuple),
        Sequence::Union => Some(Sequence::Set),
        _ => None,
    }
}

/// Values that stand one after another.
pub(super) fn split(mut cells: &[Cell]) -> Vec<&[Cell]> {
    let mut values = Vec::new();
    while !cells.is_empty() {
        let (value, rest) = cells.split_at(value_end(cells, 0));
        values.push(value);
        cells = rest;
    }
    values
}

/// Replaces each part of this kind with its own parts.
fn spliced(parts: Vec<&[Cell]>, kind: Sequence) -> Vec<&[Cell]> {
    let mut flat = Vec::new();
    for part in parts {
        match part[0] {
            Cell::Sequence(inner, _) if inner == kind => flat.extend(split(&part[1..])),
            _ => flat.push(part),
        }
    }
    flat
}
