//! Sentences drawn by the grammar's weights.
//!
//! A draw that grows too long or passes the bound is dropped, which leaves the odds among the
//! rest as they were. Only when many in a row are dropped do the choices lean toward the shortest.

use super::Halt;
use super::binary::{BinaryRuleId, EMPTY, NonterminalId, ShortestYield, TOO_LONG};
use super::bound::{AnnotatedCategory, BoundKeeper};
use super::weighted::WeightedGrammar;
use crate::base::cancel::Cancel;
use crate::model::dfas::RhsDfas;
use crate::model::{CategoryId, Symbol, WordId};
use crate::parse::transducer::annotation::SisterWords;
use crate::search::Analysis;
use crate::tree::{TreeBuilder, degrees};

/// How much longer than twice the shortest sentence a draw may grow.
const SPARE_WORDS: u32 = 1_000;
const SPARE_STEPS: u64 = 100_000;
/// Draws by the weights alone, before any leans toward the shortest choices.
const FAIR_DRAWS: u32 = 100;
/// Each leans further, and the last takes only the shortest.
const LEANING_DRAWS: u32 = 20;
/// For all the draws of one sentence but the last, and again for that.
pub(super) const MAX_STEPS: u64 = 20_000_000;
/// Annotations only save work, so they are forgotten when they fill this.
const MAX_ANNOTATION_BYTES: usize = 64 << 20;

#[derive(Clone, Copy)]
enum DrawTask {
    Phrase(NonterminalId, AnnotatedCategory),
    Word(WordId),
    Close,
}

pub(crate) struct Random<'a> {
    analysis: &'a Analysis,
    dfas: &'a RhsDfas,
    weighted: WeightedGrammar,
    bound: Option<u32>,
    keeper: BoundKeeper<'a>,
    dice: SplitMix64,
    /// The tasks of this draw that are done, in order, and those to come, in reverse.
    done: Vec<DrawTask>,
    pending: Vec<DrawTask>,
    row: Vec<NonterminalId>,
    /// The words drawn, and the fewest that the pending tasks can give.
    words: u64,
    steps: u64,
    max_words: u64,
    max_steps: u64,
    /// Whether a sister may yet turn out to have words, and so add a turn.
    is_in_doubt: bool,
    /// Whether a draw has been dropped for its length.
    pub has_overrun: bool,
    /// How many sentences were not drawn by the weights alone.
    pub leaned: usize,
}

impl<'a> Random<'a> {
    pub fn new(
        analysis: &'a Analysis,
        dfas: &'a RhsDfas,
        starts: &[CategoryId],
        bound: Option<u32>,
        seed: u64,
    ) -> Self {
        Self {
            analysis,
            dfas,
            weighted: WeightedGrammar::new(analysis, starts),
            bound,
            keeper: BoundKeeper::new(analysis, dfas, bound),
            dice: SplitMix64(seed),
            done: Vec::new(),
            pending: Vec::new(),
            row: Vec::new(),
            words: 0,
            steps: 0,
            max_words: 0,
            max_steps: 0,
            is_in_doubt: false,
            has_overrun: false,
            leaned: 0,
        }
    }

    pub fn max_words(&self) -> u32 {
        (2 * self.weighted.min_yield(self.weighted.root) + SPARE_WORDS).min(TOO_LONG - 1)
    }

    /// `None` if no sentence has a probability above 0.
    pub fn next(&mut self, cancel: &Cancel) -> Result<Option<Vec<WordId>>, Halt> {
        let Some(ShortestYield { words, steps, .. }) = self.weighted.yields[self.weighted.root]
        else {
            return Ok(None);
        };
        if words == TOO_LONG {
            return Err(Halt::TooManyWords);
        }
        self.max_words = self.max_words().into();
        self.steps = 0;
        for attempt in 1..FAIR_DRAWS + LEANING_DRAWS {
            let lean = f64::from(attempt.saturating_sub(FAIR_DRAWS)) / f64::from(LEANING_DRAWS);
            self.max_steps = (self.steps + 4 * u64::from(steps) + SPARE_STEPS).min(MAX_STEPS);
            if self.draw(lean, cancel)? {
                self.leaned += usize::from(lean > 0.0);
                return Ok(Some(self.sentence()));
            }
            self.has_overrun |= self.words > self.max_words;
        }
        // The shortest tree has no category inside itself, so it is within every bound.
        self.max_steps = self.steps + MAX_STEPS;
        if !self.draw(1.0, cancel)? {
            return Err(Halt::TooManySteps);
        }
        self.leaned += 1;
        Ok(Some(self.sentence()))
    }

    fn sentence(&self) -> Vec<WordId> {
        let word = |task: &DrawTask| match task {
            DrawTask::Word(word) => Some(*word),
            _ => None,
        };
        self.done.iter().filter_map(word).collect()
    }

    /// False if the draw is dropped. With chance `lean`, a longer choice yields to the shortest.
    fn draw(&mut self, lean: f64, cancel: &Cancel) -> Result<bool, Halt> {
        if self.keeper.bytes() > MAX_ANNOTATION_BYTES {
            self.keeper = BoundKeeper::new(self.analysis, self.dfas, self.bound);
        }
        self.done.clear();
        self.pending.clear();
        self.is_in_doubt = false;
        self.words = self.weighted.min_yield(self.weighted.root).into();
        let mut is_alive = self.expand(self.weighted.root, None, lean);
        while is_alive && let Some(task) = self.pending.pop() {
            if self.bound.is_some() || matches!(task, DrawTask::Word(_)) {
                self.done.push(task);
            }
            if let DrawTask::Phrase(head, annotated) = task {
                cancel.check()?;
                self.pending.push(DrawTask::Close);
                // An empty tree can be exponentially large.
                let stays_empty = lean == 1.0 && self.weighted.min_yield(head) == 0;
                is_alive = stays_empty || self.expand(head, Some(annotated), lean);
            }
        }
        Ok(is_alive
            && self
                .bound
                .is_none_or(|k| !self.is_in_doubt || self.zigzag() <= k))
    }

    /// Draws a phrase's daughters. False if that passes a limit or the bound.
    fn expand(
        &mut self,
        mut head: NonterminalId,
        mother: Option<AnnotatedCategory>,
        lean: f64,
    ) -> bool {
        self.row.clear();
        self.words -= u64::from(self.weighted.min_yield(head));
        let mut before = 0;
        while head != EMPTY {
            let rule = self.choose(head, lean);
            let [daughter, next] = self.weighted.binary.rules[rule].parts;
            self.row.push(daughter);
            self.words += u64::from(self.weighted.min_yield(daughter));
            before += u64::from(self.weighted.min_yield(daughter));
            self.steps += 1;
            if self.words > self.max_words || self.steps > self.max_steps {
                return false;
            }
            head = next;
        }
        let mut after = 0;
        for &daughter in self.row.iter().rev() {
            let own = u64::from(self.weighted.min_yield(daughter));
            before -= own;
            let sides = SisterWords {
                left: before > 0,
                right: after > 0,
            };
            after += own;
            let task = match self.weighted.symbol(daughter) {
                None => continue,
                Some(Symbol::Word(word)) => DrawTask::Word(word),
                Some(Symbol::Category(category)) => {
                    self.is_in_doubt |=
                        own == 0 && mother.is_some_and(AnnotatedCategory::counts_turns);
                    // More words on a side never take a turn away, so a refusal here is final.
                    let annotated = match mother {
                        Some(mother) => self.keeper.daughter(mother, sides, category),
                        None => Some(self.keeper.root(category)),
                    };
                    let Some(annotated) = annotated else {
                        return false;
                    };
                    DrawTask::Phrase(daughter, annotated)
                }
            };
            self.pending.push(task);
        }
        true
    }

    fn choose(&mut self, head: NonterminalId, lean: f64) -> BinaryRuleId {
        let choices = &self.weighted.choices[head];
        let last = choices.len() - 1;
        if last == 0 {
            return choices[0].rule;
        }
        let mark = self.dice.roll() * choices[last].threshold;
        let drawn = choices[choices[..last].partition_point(|choice| choice.threshold <= mark)];
        match self.weighted.yields[head] {
            Some(ShortestYield {
                words,
                rule: Some(shortest),
                ..
            }) if lean == 1.0 || (lean > 0.0 && drawn.words > words && self.dice.roll() < lean) => {
                shortest
            }
            _ => drawn.rule,
        }
    }

    fn zigzag(&self) -> u32 {
        let mut tree = TreeBuilder::default();
        for task in &self.done {
            match *task {
                DrawTask::Phrase(_, annotated) => tree.open(annotated.category),
                DrawTask::Word(word) => tree.word(word),
                DrawTask::Close => tree.close(),
            }
        }
        degrees::measure(self.analysis, &tree.finish()).zigzag
    }
}

/// SplitMix64, written out since a library may change what a seed gives.
struct SplitMix64(u64);

impl SplitMix64 {
    /// At least 0 and less than 1.
    fn roll(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mut bits = self.0;
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((bits ^ (bits >> 31)) >> 11) as f64 / (1_u64 << 53) as f64
    }
}
