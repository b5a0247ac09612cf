//! Lowers a file block by block, and after an edit only the blocks that changed.
//!
//! A block is a run of lines that reads the same whatever stands around it. One that holds only
//! sound rules is lowered into a small grammar of its own, which later versions of the file share.
//! Appending that costs no lexing, and one look-up for each distinct name. Any other block has
//! directives or broken lines, which concern the whole file, and is lowered each time.

use std::ops::Range;
use std::sync::Arc;

use super::Load;
use super::lowering::Lowering;
use crate::base::ids::Id;
use crate::base::source::{FileId, Source, Span};
use crate::model::{Grammar, ProductionId};
use crate::notation::syntax::{Statement, Tree};
use crate::notation::{Origin, ReadError, SourceMap};

/// More blocks make an edited one cheaper, but each looks its names up again.
const BLOCKS_PER_FILE: usize = 64;

#[derive(Debug)]
pub(crate) struct Block {
    bytes: Range<usize>,
    rules: Option<Arc<Rules>>,
}

#[derive(Debug, Default)]
struct Rules {
    grammar: Grammar,
    map: SourceMap,
    /// Where the block started when these spans were taken.
    start: u32,
}

/// Says whether a line that starts at some offset of a text can start a block.
type IsBoundary = fn(&str, usize) -> bool;

pub(in crate::notation) fn lower(
    load: &mut Load<'_>,
    file: FileId,
    source: &Source,
    is_boundary: IsBoundary,
    parse: impl Fn(Range<usize>, &mut Vec<ReadError>) -> Tree,
) {
    let text = source.text();
    let is_kept = load.earlier.is_some();
    let earlier = load.earlier.and_then(|map| {
        let (old_file, old) = map
            .sources
            .iter()
            .find(|(_, old)| old.name() == source.name())?;
        Some((old.text(), &map.files[old_file].blocks[..]))
    });
    let (old_text, old_blocks) = earlier.unwrap_or_default();
    let mut blocks = recut(old_text, old_blocks, text, is_boundary);
    let mut lowering = load.lowering(file, text);
    lowering.reserve(&blocks);
    for block in &mut blocks {
        if block.rules.is_none() {
            let mut errors = Vec::new();
            let tree = parse(block.bytes.clone(), &mut errors);
            if is_kept
                && tree
                    .statements
                    .iter()
                    .all(|it| matches!(it, Statement::Rule(_)))
            {
                let rules = lowering.apart(&tree, errors, block.bytes.start);
                block.rules = Some(Arc::new(rules));
            } else {
                lowering.map.errors.append(&mut errors);
                lowering.statements(&tree);
            }
        }
        if let Some(rules) = &block.rules {
            lowering.append(rules, block.bytes.start);
        }
    }
    let declared = lowering.finish();
    load.map.files[file].blocks = blocks;
    load.declare(source, declared);
}

/// The blocks of `text`. Those before and after what differs from `old` keep their rules.
fn recut(old: &str, old_blocks: &[Block], text: &str, is_boundary: IsBoundary) -> Vec<Block> {
    let is_cut =
        |at: usize| at == text.len() || (text[..at].ends_with('\n') && is_boundary(text, at));
    let keep = |block: &Block, start: usize| {
        let bytes = start..start + block.bytes.len();
        let is_same = text.get(bytes.clone()) == Some(&old[block.bytes.clone()]);
        // The first block may start anyhow, and the last end anyhow.
        let is_first = start == 0 && block.bytes.start == 0;
        let fits =
            is_same && (is_first || (block.bytes.start > 0 && is_cut(start))) && is_cut(bytes.end);
        fits.then(|| Block {
            bytes,
            rules: block.rules.clone(),
        })
    };
    let mut blocks: Vec<_> = (old_blocks.iter())
        .map_while(|block| keep(block, block.bytes.start))
        .collect();
    let mut start = blocks.last().map_or(0, |block| block.bytes.end);
    let moved = |block: &Block| (block.bytes.start + text.len()).checked_sub(old.len());
    let later: Vec<_> = (old_blocks[blocks.len()..].iter().rev())
        .map_while(|block| keep(block, moved(block).filter(|&at| at >= start)?))
        .collect();
    let end = later.last().map_or(text.len(), |block| block.bytes.start);
    let size = text.len() / BLOCKS_PER_FILE;
    while start < end {
        let mut line_starts = ((start + size).min(end)..end)
            .filter(|&at| text.as_bytes()[at] == b'\n')
            .map(|at| at + 1);
        let cut = line_starts.find(|&at| is_cut(at)).unwrap_or(end);
        blocks.push(Block {
            bytes: start..cut,
            rules: None,
        });
        start = cut;
    }
    blocks.extend(later.into_iter().rev());
    blocks
}

impl Lowering<'_> {
    /// Makes room for the rules that are known, and for a few more blocks.
    fn reserve(&mut self, blocks: &[Block]) {
        let room = |size: fn(&SourceMap) -> usize| {
            let known = blocks.iter().filter_map(|block| block.rules.as_ref());
            let known: usize = known.map(|rules| size(&rules.map)).sum();
            known + 4 * known / BLOCKS_PER_FILE
        };
        let productions = room(|map| map.productions.len());
        self.grammar.productions.reserve(productions);
        self.map.productions.reserve(productions);
        self.map.daughters.reserve(room(|map| map.daughters.len()));
    }

    fn apart(&self, tree: &Tree, errors: Vec<ReadError>, start: usize) -> Rules {
        let mut rules = Rules {
            start: start as u32,
            ..Rules::default()
        };
        rules.map.errors = errors;
        let Rules { grammar, map, .. } = &mut rules;
        Lowering::new(grammar, map, self.file, self.text, self.conventions).statements(tree);
        rules
    }

    fn append(&mut self, rules: &Rules, start: usize) {
        let file = self.file;
        let shift = (start as u32).wrapping_sub(rules.start);
        let moved = |span: Span| Span {
            file,
            start: span.start.wrapping_add(shift),
            end: span.end.wrapping_add(shift),
        };
        let map = &mut *self.map;
        let productions_before = map.productions.len();
        let daughters_before = map.daughters.len() as u32;
        let categories = self.grammar.append(&rules.grammar);
        if let Some(first) = rules.grammar.productions.values().next() {
            self.declared
                .first_category
                .get_or_insert(categories[first.category]);
        }
        map.productions
            .extend(rules.map.productions.values().map(|origin| Origin {
                span: moved(origin.span),
                category_span: moved(origin.category_span),
                opener: moved(origin.opener),
                first_daughter: daughters_before + origin.first_daughter,
            }));
        map.daughters
            .extend(rules.map.daughters.iter().copied().map(moved));
        for &(id, code) in &rules.map.allowed_on_production {
            let id = ProductionId::new(productions_before + id.index());
            map.allowed_on_production.push((id, moved(code)));
        }
        map.errors
            .extend(rules.map.errors.iter().map(|error| ReadError {
                span: moved(error.span),
                kind: error.kind.clone(),
            }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::source::NoImports;
    use crate::notation::lower::read;

    #[test]
    fn an_edit_lowers_only_its_own_block_again() {
        let text: String = (0..640).map(|n| format!("A{n:03} -> 'a' B\n")).collect();
        let version =
            |text: &str, earlier| read(Source::new("g.psg", text), &NoImports, Some(earlier)).1;
        let blank = SourceMap::default();
        let before = version(&text, &blank);
        let after = version(&text.replace("A333 ->", "A333 -> New |"), &before);
        let rules = |map: &SourceMap| {
            let blocks = map.files[FileId::MAIN].blocks.iter();
            Vec::from_iter(blocks.map(|block| Arc::as_ptr(block.rules.as_ref().unwrap())))
        };
        let (before, after) = (rules(&before), rules(&after));
        assert!(before.len() > 50);
        // A block that has grown may be cut in two.
        let new = after.iter().filter(|it| !before.contains(it)).count();
        assert!((1..=2).contains(&new), "{new}");
    }
}
